//! Defines [`PostgreSql`], which holds the settings that change how text is tokenized.

use lexql_core::ByteClasses;

use crate::{Encoding, Version, classes};

/// The setting `backslash_quote`: whether `\'` is allowed in an escape string.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BackslashQuote {
    /// It is allowed unless a byte of a multi-byte character can look like a backslash in the
    /// client's encoding, as in SJIS.
    #[default]
    SafeEncoding,
    /// It is always allowed.
    On,
    /// It is never allowed.
    Off,
}

/// A PostgreSQL session: the server's version, the two settings for strings, and the client's encoding.
///
/// The default is version 18 with the server's defaults and UTF8. Its string form is
/// `postgresql[:version]`, followed by any settings and an encoding, each after a comma.
///
/// ```
/// use lexql_postgresql::{Encoding, PostgreSql};
///
/// let session: PostgreSql = "postgresql:15,standard_conforming_strings=off,sjis".parse()?;
/// assert_eq!((session.standard_conforming_strings(), session.encoding()), (false, Encoding::SJIS));
/// # Ok::<(), lexql_core::ParseNameError>(())
/// ```
#[derive(Clone, Copy)]
pub struct PostgreSql {
    /// The class map for `version` and `encoding`. It is stored, because the lexer asks for it at
    /// every token.
    pub(crate) classes: &'static ByteClasses,
    version: Version,
    encoding: Encoding,
    standard_conforming_strings: bool,
    backslash_quote: BackslashQuote,
}

impl PostgreSql {
    /// A session with the server's defaults and UTF8.
    pub const fn new(version: Version) -> Self {
        let encoding = Encoding::UTF8;
        Self {
            classes: classes::class_map(encoding, version),
            version,
            encoding,
            standard_conforming_strings: true,
            backslash_quote: BackslashQuote::SafeEncoding,
        }
    }

    /// The server's version.
    #[inline]
    pub const fn version(&self) -> Version {
        self.version
    }

    /// What `AnyDialect::stand_in` returns for this session.
    #[doc(hidden)]
    pub const fn stand_in(&self) -> Option<&'static str> {
        self.version.stand_in()
    }

    /// The client's encoding.
    #[inline]
    pub const fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// This session with another encoding.
    #[must_use]
    pub const fn with_encoding(self, encoding: Encoding) -> Self {
        Self { encoding, classes: classes::class_map(encoding, self.version), ..self }
    }

    /// Whether a backslash is an ordinary character in a string without a prefix, as in `'C:\'`.
    #[inline]
    pub const fn standard_conforming_strings(&self) -> bool {
        self.standard_conforming_strings
    }

    /// This session with `standard_conforming_strings` on or off. From version 19 on, it stays on.
    #[must_use]
    pub const fn with_standard_conforming_strings(self, is_on: bool) -> Self {
        let standard_conforming_strings = is_on || self.version.has_only_standard_strings();
        Self { standard_conforming_strings, ..self }
    }

    /// Whether `\'` is allowed in an escape string.
    pub const fn backslash_quote(&self) -> BackslashQuote {
        self.backslash_quote
    }

    /// This session with another value of `backslash_quote`.
    #[must_use]
    pub const fn with_backslash_quote(self, backslash_quote: BackslashQuote) -> Self {
        Self { backslash_quote, ..self }
    }

    /// The fields to compare and to hash. `classes` is left out, because it follows from them.
    const fn fields(&self) -> (Version, Encoding, bool, BackslashQuote) {
        (self.version, self.encoding, self.standard_conforming_strings, self.backslash_quote)
    }
}

impl Default for PostgreSql {
    fn default() -> Self {
        Self::new(Version::default())
    }
}

impl PartialEq for PostgreSql {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.fields() == other.fields()
    }
}

impl Eq for PostgreSql {}

impl std::hash::Hash for PostgreSql {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.fields().hash(state);
    }
}
