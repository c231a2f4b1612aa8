//! Defines [`MariaDb`], a session with its settings, and implements [`Dialect`] for it.
//!
//! It wraps a MySQL session, and passes on to that whatever the two servers do alike.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use lexql_core::{
    ByteClasses, Dialect, KeywordId, KeywordTable, Neighbours, ParseNameError, Syntax, Token, Usage,
};
use lexql_keywords::Features;
use lexql_mysql::{Family, Habits, MySql};

use crate::{Charset, SqlMode, Version, classes, keyword, token_names, usage};

const KEYWORDS: KeywordTable<'static> = include!(concat!(env!("OUT_DIR"), "/keyword_table.rs"));

/// The rules that MariaDB has in every mode, beyond those of MySQL.
const OWN_RULES: Syntax = Syntax::DOT_DOT
    .union(Syntax::STRICT_NUMBERS)
    .union(Syntax::LONGEST_COMPARISONS)
    .union(Syntax::NO_ARROWS)
    .union(Syntax::QUALIFIED_BY_BYTES)
    .union(Syntax::M_VERSION_COMMENTS)
    .union(Syntax::GREEDY_SIX_DIGIT_VERSIONS)
    .union(Syntax::SKIP_VERSIONS_50700_TO_99999);

/// A MariaDB session: the server's version, `sql_mode` and the client's character set.
///
/// The default is the newest 11.8 with no modes and utf8mb4. Its string form is
/// `mariadb[:version]`, followed by any modes, a character set and `prepare`, each after a comma.
///
/// ```
/// use lexql_mariadb::{Charset, MariaDb, SqlMode, Version};
///
/// let session = MariaDb::new(Version::V10_11).with_sql_mode(SqlMode::ANSI_QUOTES).with_charset(Charset::GBK);
/// assert_eq!(session.to_string(), "mariadb:10.11,ANSI_QUOTES,gbk");
/// ```
#[derive(Clone, Copy)]
pub struct MariaDb {
    /// This holds the character set, and the modes and switches that both servers have.
    pub(crate) mysql: MySql,
    sql_mode: SqlMode,
    version: Version,
    /// The class map for the character set and modes. It is stored, because the lexer asks for it
    /// at every token.
    classes: &'static ByteClasses,
    /// The features of the keyword table that belong to other versions or modes. It is stored for
    /// the same reason.
    disabled_features: Features,
}

impl MariaDb {
    /// A session with no modes and utf8mb4.
    pub fn new(version: Version) -> Self {
        let mut session = Self {
            mysql: MySql::new(lexql_mysql::Version::V8_0),
            sql_mode: SqlMode::empty(),
            version,
            classes: Charset::UTF8MB4.classes(),
            disabled_features: Features::empty(),
        };
        // This computes the real values of the last two fields.
        session.set_sql_mode(SqlMode::empty());
        session
    }

    /// The server's version.
    pub const fn version(&self) -> Version {
        self.version
    }

    /// What `AnyDialect::stand_in` returns for this session.
    #[doc(hidden)]
    pub const fn stand_in(&self) -> Option<&'static str> {
        self.version.stand_in()
    }

    /// The modes, including those that a combination mode such as `ANSI` implies.
    pub const fn sql_mode(&self) -> SqlMode {
        self.sql_mode
    }

    /// Replaces the modes, as `SET sql_mode` does.
    pub fn set_sql_mode(&mut self, sql_mode: SqlMode) {
        self.sql_mode = sql_mode.expanded();
        self.mysql.set_mode_bits(self.sql_mode.bits());
        self.disabled_features = !keyword_feature(self.version, self.sql_mode);
        // The class map depends on the modes too.
        self.set_charset(self.charset());
    }

    /// This session with other modes.
    #[must_use]
    pub fn with_sql_mode(mut self, sql_mode: SqlMode) -> Self {
        self.set_sql_mode(sql_mode);
        self
    }

    /// The client's character set.
    pub const fn charset(&self) -> Charset {
        self.mysql.charset()
    }

    /// Changes the client's character set, as `SET NAMES` does. MariaDB has no gb18030, so that
    /// changes nothing.
    pub fn set_charset(&mut self, charset: Charset) {
        let Some(maps) = classes::class_maps(charset) else { return };
        self.mysql.set_charset(charset);
        self.classes =
            if self.sql_mode.contains(SqlMode::MSSQL) { &maps.mssql } else { &maps.default };
    }

    /// This session with another character set.
    #[must_use]
    pub fn with_charset(mut self, charset: Charset) -> Self {
        self.set_charset(charset);
        self
    }

    /// Whether text is read as a prepared statement, in which `?` is a parameter.
    pub const fn prepare(&self) -> bool {
        self.mysql.prepare()
    }

    /// This session, reading text as a prepared statement or as a plain query.
    #[must_use]
    pub fn with_prepare(self, prepare: bool) -> Self {
        Self { mysql: self.mysql.with_prepare(prepare), ..self }
    }

    /// A session of MySQL 8.0 with this one's character set and the modes that both have.
    pub const fn nearest_mysql(&self) -> MySql {
        self.mysql
    }
}

/// Returns the one feature of the keyword table that holds for this version and these modes.
/// `build.rs` assigns the same bits.
fn keyword_feature(version: Version, sql_mode: SqlMode) -> Features {
    const FIRST_DEFAULT_BIT: u32 = 1;
    const FIRST_ORACLE_BIT: u32 = 7;
    let first_bit =
        if sql_mode.contains(SqlMode::ORACLE) { FIRST_ORACLE_BIT } else { FIRST_DEFAULT_BIT };
    Features::from_bits_retain(1 << (first_bit + version.keyword_run()))
}

impl Default for MariaDb {
    fn default() -> Self {
        Self::new(Version::default())
    }
}

impl Dialect for MariaDb {
    #[inline]
    fn classes(&self) -> &ByteClasses {
        self.classes
    }

    #[inline]
    fn keywords(&self) -> KeywordTable<'_> {
        KEYWORDS.without(self.disabled_features)
    }

    #[inline]
    fn syntax(&self) -> Syntax {
        self.mysql.syntax().difference(Syntax::DOLLAR_QUOTES).union(OWN_RULES)
    }

    fn version_number(&self) -> u32 {
        self.version.number()
    }

    /// The lexer asks this only for a word between `.` and `(`. Four functions stay keywords there,
    /// as in `oracle_schema.TRIM(a)`.
    fn is_keyword_here(&self, word: KeywordId, _: Neighbours<'_>) -> bool {
        matches!(word, keyword::REPLACE | keyword::SUBSTR | keyword::SUBSTRING | keyword::TRIM)
    }

    #[inline]
    fn looks_behind(&self) -> bool {
        false
    }

    /// The introducers are MySQL's, such as `_latin1'a'`, with `_filename` and without `_gb18030`.
    fn is_introducer(&self, name: &[u8]) -> bool {
        name.eq_ignore_ascii_case(b"filename")
            || (self.mysql.is_introducer(name) && !name.eq_ignore_ascii_case(b"gb18030"))
    }

    fn server_name(&self, token: Token, text: &[u8]) -> &str {
        token_names::own_name(self.keywords(), self.sql_mode, token, text)
            .unwrap_or_else(|| self.mysql.server_name(token, text))
    }

    fn decode<'a>(&self, bytes: &'a [u8]) -> Option<Cow<'a, str>> {
        self.mysql.decode(bytes)
    }

    fn charset_name(&self) -> Option<&str> {
        self.mysql.charset_name()
    }

    fn decode_introduced<'a>(&self, name: &[u8], bytes: &'a [u8]) -> Option<Cow<'a, str>> {
        self.mysql.decode_introduced(name, bytes)
    }

    fn encode<'a>(&self, text: &'a str) -> Option<Cow<'a, [u8]>> {
        self.mysql.encode(text)
    }

    fn decode_lossy<'a>(&self, bytes: &'a [u8]) -> Cow<'a, str> {
        self.mysql.decode_lossy(bytes)
    }

    fn usage(&self) -> &Usage {
        usage::for_session(self.version, self.sql_mode)
    }
}

impl Family for MariaDb {
    fn known_modes(&self) -> impl Iterator<Item = (&'static str, u64)> {
        SqlMode::all().iter_names().map(|(name, mode)| (name, mode.bits()))
    }

    fn mode_bits(&self) -> u64 {
        self.sql_mode.bits()
    }

    fn set_mode_bits(&mut self, bits: u64) {
        self.set_sql_mode(SqlMode::from_bits_truncate(bits));
    }

    fn client_charset(&self) -> Charset {
        self.charset()
    }

    fn set_client_charset(&mut self, charset: Charset) {
        self.set_charset(charset);
    }

    /// Parses the name of a character set, and rejects one that only MySQL has.
    fn charset_named(&self, name: &str) -> Result<Charset, ParseNameError> {
        let charset = name.parse()?;
        if classes::is_supported(charset) {
            return Ok(charset);
        }
        let supported = Charset::all().filter(|&charset| classes::is_supported(charset));
        Err(ParseNameError::new("character set", name, supported.map(Charset::name)))
    }

    fn collation_table(&self) -> &'static str {
        include_str!("../tables/mariadb-collations.tsv")
    }

    /// Tells the shared client and session tracker where MariaDB's statements differ from MySQL's.
    #[inline]
    fn habits(&self) -> Habits {
        let mut habits =
            Habits::COMPOUND_STATEMENTS | Habits::SET_STATEMENT | Habits::ALL_OR_NULL_MODES;
        habits.set(Habits::PL_SQL | Habits::NULL_IS_EMPTY, self.sql_mode.contains(SqlMode::ORACLE));
        habits.set(Habits::EMPTY_IS_NULL, self.sql_mode.contains(SqlMode::EMPTY_STRING_IS_NULL));
        habits
    }
}

impl PartialEq for MariaDb {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.mysql, self.sql_mode, self.version) == (other.mysql, other.sql_mode, other.version)
    }
}

impl Eq for MariaDb {}

impl Hash for MariaDb {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.mysql, self.sql_mode, self.version).hash(state);
    }
}

impl FromStr for MariaDb {
    type Err = ParseNameError;

    fn from_str(text: &str) -> Result<Self, ParseNameError> {
        let (head, options) = text.split_once(',').unwrap_or((text, ""));
        let (name, version) = match head.trim().split_once(':') {
            Some((name, version)) => (name, Some(version)),
            None => (head.trim(), None),
        };
        if !name.eq_ignore_ascii_case("mariadb") {
            return Err(ParseNameError::new("dialect", name, ["mariadb"]));
        }
        let mut session = match version {
            Some(version) => Self::new(version.parse()?),
            None => Self::default(),
        };
        // This applies the modes and the character set, and returns only the option `prepare`.
        let prepare = session.take_options(options)?;
        Ok(session.with_prepare(prepare))
    }
}

impl fmt::Display for MariaDb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "mariadb:{}", self.version)?;
        self.write_options(f)
    }
}

impl fmt::Debug for MariaDb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "MariaDb({self})")
    }
}
