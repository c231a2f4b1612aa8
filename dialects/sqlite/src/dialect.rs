//! Defines [`Sqlite`] and its class map, and implements [`Dialect`] for it.

use std::fmt;
use std::str::FromStr;

use lexql_core::{
    ByteClasses, ByteFlags, Dialect, FeedRules, KeywordId, KeywordTable, Neighbours,
    ParseNameError, State, Syntax, Token, Usage,
};
use lexql_keywords::Features;

use crate::version::Version;
use crate::{Omit, omit, token_names, usage, window_keywords};

const KEYWORDS: KeywordTable<'static> = include!(concat!(env!("OUT_DIR"), "/keywords.rs"));

/// SQLite's default limit on the length of a statement, `SQLITE_MAX_SQL_LENGTH`.
const MAX_SQL_BYTES: usize = 1_000_000_000;

/// What each byte can start and continue, where that differs from standard SQL.
static CLASSES: ByteClasses = ByteClasses::builder()
    .flags(b"$", ByteFlags::WORD)
    // A vertical tab continues whitespace but cannot start it.
    .state(b"\x0b", State::Illegal)
    // This is the first byte of a UTF-8 byte order mark, which counts as whitespace.
    .state(b"\xef", State::IdentOrByteOrderMark)
    .state(b"xX", State::IdentOrBlob)
    // This is the machine's state for a quoted identifier.
    .state(b"`", State::UserVariableDelimiter)
    .state(b"[", State::BracketName)
    .state(b"?", State::NumberedParameter)
    .state(b"$@:#", State::NamedParameter)
    .build();

/// A build of SQLite, from 3.35 on. The default is 3.55.
///
/// Its string form is `sqlite`, maybe with a version as in `sqlite:3.40.1`, followed by an option
/// such as `,OMIT_WINDOWFUNC` for each [feature that is left out](Omit).
///
/// ```
/// use lexql_sqlite::{Omit, Sqlite};
///
/// let sqlite: Sqlite = "sqlite,OMIT_CTE".parse()?;
/// assert_eq!(sqlite.omitted(), Omit::CTE);
/// # Ok::<(), lexql_core::ParseNameError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sqlite {
    version: Version,
    omitted: Omit,
}

impl Sqlite {
    /// A build that leaves out these features.
    #[must_use]
    pub const fn with_omitted(self, omitted: Omit) -> Self {
        Self { omitted, ..self }
    }

    /// The features that are left out.
    pub const fn omitted(&self) -> Omit {
        self.omitted
    }

    /// What `AnyDialect::stand_in` returns for this session.
    #[doc(hidden)]
    pub fn stand_in(&self) -> Option<&'static str> {
        (self.version != Version::KNOWN).then_some("sqlite:3.55")
    }
}

impl Dialect for Sqlite {
    #[inline]
    fn classes(&self) -> &ByteClasses {
        &CLASSES
    }

    #[inline]
    fn keywords(&self) -> KeywordTable<'_> {
        // `build.rs` gives each flag of `Omit` the bit of its feature.
        KEYWORDS.without(Features::from_bits_retain(self.omitted.bits()))
    }

    #[inline]
    fn syntax(&self) -> Syntax {
        Syntax::OPEN_ENDED_COMMENTS.union(Syntax::NUL_ENDS_TEXT).union(self.version.syntax())
    }

    /// The number has the form of `sqlite3_libversion_number`, without the patch release: 3040000
    /// for 3.40.1.
    fn version_number(&self) -> u32 {
        self.version.number()
    }

    fn is_keyword_here(&self, keyword: KeywordId, neighbours: Neighbours<'_>) -> bool {
        window_keywords::is_keyword_here(self, keyword, neighbours)
    }

    fn server_name(&self, token: Token, text: &[u8]) -> &str {
        token_names::server_name(KEYWORDS, token, text)
    }

    fn feed_rules(&self) -> FeedRules {
        FeedRules::new().with_max_len(MAX_SQL_BYTES).with_final_semicolon("TK_SEMI")
    }

    fn usage(&self) -> &Usage {
        &usage::USAGE
    }
}

impl FromStr for Sqlite {
    type Err = ParseNameError;

    fn from_str(text: &str) -> Result<Self, ParseNameError> {
        let mut parts = text.split(',').map(str::trim);
        let head = parts.next().unwrap_or_default();
        // The version `3` stands for the default one.
        let (name, version) = head.split_once(':').unwrap_or((head, "3"));
        if !name.eq_ignore_ascii_case("sqlite") {
            return Err(ParseNameError::new("dialect", name, ["sqlite"]));
        }
        let version = version.parse()?;
        let mut omitted = Omit::empty();
        for option in parts.filter(|option| !option.is_empty()) {
            omitted |= Omit::from_option(option).ok_or_else(|| {
                let what = "SQLite option (SQLite has no modes or character sets)";
                ParseNameError::new(what, option, omit::OPTIONS.iter().copied())
            })?;
        }
        Ok(Self { version, omitted })
    }
}

impl fmt::Display for Sqlite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("sqlite")?;
        if self.version != Version::KNOWN {
            write!(f, ":{}", self.version)?;
        }
        for (name, _) in self.omitted.iter_names() {
            write!(f, ",OMIT_{name}")?;
        }
        Ok(())
    }
}
