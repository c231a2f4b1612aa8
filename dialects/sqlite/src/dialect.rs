//! Defines [`Sqlite`] and its class map, and implements [`Dialect`] for it.

use std::fmt;
use std::str::FromStr;

use lexql_core::{
    ByteClasses, ByteFlags, Dialect, FeedRules, KeywordId, KeywordTable, Neighbours,
    ParseNameError, State, Syntax, Token, Usage,
};
use lexql_keywords::Features;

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

/// SQLite 3.55.
///
/// Its string form is `sqlite` or `sqlite:3.55.0`, followed by an option such as `,OMIT_WINDOWFUNC`
/// for each [feature that is left out](Omit).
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
    omitted: Omit,
}

impl Sqlite {
    /// A build that leaves out these features.
    #[must_use]
    pub const fn with_omitted(self, omitted: Omit) -> Self {
        Self { omitted }
    }

    /// The features that are left out.
    pub const fn omitted(&self) -> Omit {
        self.omitted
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
        Syntax::OPEN_ENDED_COMMENTS.union(Syntax::NUL_ENDS_TEXT)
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
        const VERSIONS: [&str; 4] = ["sqlite", "sqlite:3", "sqlite:3.55", "sqlite:3.55.0"];
        let mut parts = text.split(',').map(str::trim);
        let version = parts.next().unwrap_or_default();
        if !VERSIONS.iter().any(|known| known.eq_ignore_ascii_case(version)) {
            return Err(ParseNameError::new("SQLite version", version, VERSIONS));
        }
        let mut omitted = Omit::empty();
        for option in parts.filter(|option| !option.is_empty()) {
            omitted |= Omit::from_option(option).ok_or_else(|| {
                let what = "SQLite option (SQLite has no modes or character sets)";
                ParseNameError::new(what, option, omit::OPTIONS.iter().copied())
            })?;
        }
        Ok(Self { omitted })
    }
}

impl fmt::Display for Sqlite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("sqlite")?;
        for (name, _) in self.omitted.iter_names() {
            write!(f, ",OMIT_{name}")?;
        }
        Ok(())
    }
}
