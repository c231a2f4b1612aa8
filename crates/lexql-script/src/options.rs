//! How a script is read.

use encoding_rs::Encoding;
use lexql_core::{InstructionSet, ParseNameError};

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
    /// The client's rules, and a limit of 1 GiB for a statement, which no server goes beyond.
    #[inline]
    pub fn new() -> Self {
        Self {
            raw: false,
            routines: false,
            is_utf8: false,
            max_statement: 1 << 30,
            encoding: None,
            isa: InstructionSet::best(),
        }
    }

    /// Takes the whole input for one statement, byte for byte as the server would get it: no
    /// client cuts it, and nothing is unpacked or converted.
    pub fn with_raw(self, raw: bool) -> Self {
        Self { raw, ..self }
    }

    /// Keeps the body of a routine, trigger or event whole without another terminator, as the
    /// server does when a driver sends it.
    pub fn with_routines(self, routines: bool) -> Self {
        Self { routines, ..self }
    }

    /// Says that the text is UTF-8 whatever the session or a `SET NAMES` says, as a `str` is.
    /// Nothing is then converted.
    pub fn with_utf8(self, is_utf8: bool) -> Self {
        Self { is_utf8, ..self }
    }

    /// Whether it was [said](Self::with_utf8) to be UTF-8.
    #[doc(hidden)]
    pub fn is_utf8(&self) -> bool {
        self.is_utf8
    }

    /// Refuses a statement of more than `bytes`, counted up to its terminator. Any limit above
    /// 4,000,000,000 counts as that.
    pub fn with_max_statement(self, bytes: usize) -> Self {
        Self { max_statement: bytes.min(4_000_000_000), ..self }
    }

    /// Converts a stream without a byte-order mark from this encoding to UTF-8, as UTF-16 is.
    /// This is for dialects that have no character sets; give the others their own instead.
    /// [`Script`](super::Script) converts nothing.
    ///
    /// # Errors
    /// If `label` is not a name from the WHATWG Encoding Standard, such as `windows-1252`.
    pub fn with_encoding(self, label: &str) -> Result<Self, ParseNameError> {
        let common = ["windows-1250", "windows-1251", "windows-1252", "shift_jis", "gbk", "euc-kr"];
        let encoding = Encoding::for_label_no_replacement(label.as_bytes())
            .ok_or_else(|| ParseNameError::new("encoding", label, common))?;
        Ok(Self { encoding: (encoding != encoding_rs::UTF_8).then_some(encoding), ..self })
    }

    /// Uses these kernels instead of the best ones. The pieces are the same.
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
