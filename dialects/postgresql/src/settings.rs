//! The settings of a session that change how its text is read.

use lexql_core::ByteClasses;

use crate::{Encoding, Version, classes};

/// The setting `backslash_quote`: whether `\'` is allowed in an escape string.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BackslashQuote {
    /// Unless a byte of a character can look like a backslash in the client's encoding.
    #[default]
    SafeEncoding,
    /// Always.
    On,
    /// Never.
    Off,
}

/// A PostgreSQL session: the server's version, the two settings for strings, and the client's encoding.
///
/// The default is 18 with the server's defaults and UTF8. As a string it is `postgresql`, maybe with
/// a version, and then any settings and an encoding after commas.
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
    /// Kept up to date by the setters, because the lexer asks for every token.
    pub(crate) classes: &'static ByteClasses,
    version: Version,
    encoding: Encoding,
    standard_conforming_strings: bool,
    backslash_quote: BackslashQuote,
}

impl PostgreSql {
    /// A session with the server's defaults and UTF8.
    pub const fn new(version: Version) -> Self {
        let (encoding, backslash_quote) = (Encoding::UTF8, BackslashQuote::SafeEncoding);
        Self {
            classes: classes::of(encoding, version),
            version,
            encoding,
            standard_conforming_strings: true,
            backslash_quote,
        }
    }

    /// The server's version.
    #[inline]
    pub const fn version(&self) -> Version {
        self.version
    }

    /// The client's encoding.
    #[inline]
    pub const fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// This session with another encoding.
    #[must_use]
    pub const fn with_encoding(self, encoding: Encoding) -> Self {
        Self { encoding, classes: classes::of(encoding, self.version), ..self }
    }

    /// Whether a backslash in a `'` string without a prefix is plain.
    #[inline]
    pub const fn standard_conforming_strings(&self) -> bool {
        self.standard_conforming_strings
    }

    /// This session with that setting on or off.
    #[must_use]
    pub const fn with_standard_conforming_strings(self, standard_conforming_strings: bool) -> Self {
        Self { standard_conforming_strings, ..self }
    }

    /// Whether `\'` is allowed in an escape string.
    pub const fn backslash_quote(&self) -> BackslashQuote {
        self.backslash_quote
    }

    /// This session with another value of that setting.
    #[must_use]
    pub const fn with_backslash_quote(self, backslash_quote: BackslashQuote) -> Self {
        Self { backslash_quote, ..self }
    }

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
