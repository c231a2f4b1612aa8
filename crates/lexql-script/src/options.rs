//! The options for reading a script: its encoding, its limits, and whether routines stay whole.

use encoding_rs::Encoding;
use lexql_core::{InstructionSet, ParseNameError};

/// No server accepts a longer statement.
const DEFAULT_MAX_STATEMENT_BYTES: usize = 1 << 30;
/// The offsets of tokens have 32 bits, and the scanner reads a little past the limit.
const HIGHEST_MAX_STATEMENT_BYTES: usize = 4_000_000_000;

/// Options for reading a script.
///
/// ```
/// use lexql::MySql;
/// use lexql::script::{Script, ScriptOptions};
///
/// let sql = "CREATE PROCEDURE p() BEGIN SELECT 1; END; CALL p();";
/// let options = ScriptOptions::new().with_routines(true);
/// assert_eq!(Script::with_options(&MySql::default(), sql, options).statements().count(), 2);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct ScriptOptions {
    pub(crate) raw: bool,
    pub(crate) routines: bool,
    pub(crate) is_utf8: bool,
    pub(crate) max_statement: usize,
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) isa: InstructionSet,
}

impl ScriptOptions {
    /// Creates the default options: the script is split by the client's rules, and a statement may
    /// have 1 GiB, which is the most that any server accepts.
    #[inline]
    pub fn new() -> Self {
        Self {
            raw: false,
            routines: false,
            is_utf8: false,
            max_statement: DEFAULT_MAX_STATEMENT_BYTES,
            encoding: None,
            isa: InstructionSet::best(),
        }
    }

    /// Takes the whole input for one statement, byte for byte as the server would get it. No client
    /// splits it, and nothing is decompressed or converted.
    pub fn with_raw(self, raw: bool) -> Self {
        Self { raw, ..self }
    }

    /// Keeps the body of a routine, trigger or event in one statement, even without a `DELIMITER`.
    /// The server does the same when a driver sends it.
    pub fn with_routines(self, routines: bool) -> Self {
        Self { routines, ..self }
    }

    /// Declares that the text is UTF-8, as a `str` is, whatever the session or a `SET NAMES` says.
    /// Nothing is then converted.
    pub fn with_utf8(self, is_utf8: bool) -> Self {
        Self { is_utf8, ..self }
    }

    /// Returns whether the text was [declared](Self::with_utf8) to be UTF-8.
    #[doc(hidden)]
    pub fn is_utf8(&self) -> bool {
        self.is_utf8
    }

    /// Refuses a statement of more than `bytes`, counted up to its terminator. Any limit above
    /// 4,000,000,000 counts as that.
    pub fn with_max_statement(self, bytes: usize) -> Self {
        Self { max_statement: bytes.min(HIGHEST_MAX_STATEMENT_BYTES), ..self }
    }

    /// Converts a stream from this encoding to UTF-8, unless it has a byte-order mark.
    ///
    /// This is for dialects that have no character sets, such as SQLite. For the others, set the
    /// session's character set instead. [`Script`](super::Script) converts nothing.
    ///
    /// # Errors
    /// Fails if `label` is not a name from the WHATWG Encoding Standard, such as `windows-1252`.
    pub fn with_encoding(self, label: &str) -> Result<Self, ParseNameError> {
        let suggestions =
            ["windows-1250", "windows-1251", "windows-1252", "shift_jis", "gbk", "euc-kr"];
        let encoding = Encoding::for_label_no_replacement(label.as_bytes())
            .ok_or_else(|| ParseNameError::new("encoding", label, suggestions))?;
        let needs_conversion = encoding != encoding_rs::UTF_8;
        Ok(Self { encoding: needs_conversion.then_some(encoding), ..self })
    }

    /// Uses this instruction set instead of the best that the processor has. The pieces are the
    /// same.
    pub fn with_instruction_set(self, instruction_set: InstructionSet) -> Self {
        Self { isa: instruction_set, ..self }
    }
}

impl Default for ScriptOptions {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}
