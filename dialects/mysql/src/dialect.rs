//! A MySQL session, and the answers that it gives the lexer.
//!
//! The session decides what text means: `"a"` is a string by default, but an identifier when its
//! `sql_mode` has `ANSI_QUOTES`.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use lexql_core::{
    ByteClasses, Dialect, DynTokens, FeedStep, KeywordTable, ParseNameError, Syntax, Token, Usage,
};

use crate::{Charset, Family, Habits, SqlMode, Version, keyword, names, usage};

/// The keywords of every version.
pub(crate) const KEYWORDS: KeywordTable<'static> =
    include!(concat!(env!("OUT_DIR"), "/keyword_table.rs"));

/// The rules that every session has.
const FIXED_SYNTAX: Syntax = Syntax::QUALIFIED_NAMES
    .union(Syntax::INTRODUCERS)
    .union(Syntax::DASH_COMMENT_NEEDS_BLANK)
    .union(Syntax::VERSION_COMMENTS);

/// The rules that depend on the version, the modes or `prepare`.
const VARIABLE_SYNTAX: Syntax = Syntax::BACKSLASH_ESCAPES
    .union(Syntax::ANSI_QUOTES)
    .union(Syntax::PIPES_AS_CONCAT)
    .union(Syntax::IGNORE_SPACE)
    .union(Syntax::HIGH_NOT_PRECEDENCE)
    .union(Syntax::PARAMETER_MARKERS)
    .union(Syntax::NO_ARROWS)
    .union(Syntax::SIX_DIGIT_VERSIONS)
    .union(Syntax::DOLLAR_QUOTES);

/// A MySQL session: the server's version, `sql_mode` and the client's character set.
///
/// The default is the newest 8.4 with no modes and utf8mb4. As a string it is `mysql`, maybe with
/// a version, and then any modes, a character set and `prepare` after commas.
///
/// ```
/// use lexql_mysql::{Charset, MySql, SqlMode, Version};
///
/// let session = MySql::new(Version::V8_0).with_sql_mode(SqlMode::ANSI_QUOTES).with_charset(Charset::GBK);
/// assert_eq!(session.to_string(), "mysql:8.0,ANSI_QUOTES,gbk");
/// assert_eq!("mysql:8.0,ansi_quotes,GBK".parse(), Ok(session));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct MySql {
    charset: Charset,
    sql_mode: SqlMode,
    version: Version,
    /// The setters keep this up to date, because the lexer asks for it at every token.
    syntax: Syntax,
}

impl MySql {
    /// A session with no modes and utf8mb4.
    pub const fn new(version: Version) -> Self {
        let mut syntax = Syntax::BACKSLASH_ESCAPES;
        if version.is_from(8, 1) {
            syntax = syntax.union(Syntax::DOLLAR_QUOTES).union(Syntax::SIX_DIGIT_VERSIONS);
        }
        if !version.is_from(5, 7) {
            // 5.6 has no JSON operators `->` and `->>`.
            syntax = syntax.union(Syntax::NO_ARROWS);
        }
        Self { charset: Charset::UTF8MB4, sql_mode: SqlMode::empty(), version, syntax }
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

    /// The modes, with those that `ANSI` and `TRADITIONAL` imply.
    pub const fn sql_mode(&self) -> SqlMode {
        self.sql_mode
    }

    /// Replaces the modes, as `SET sql_mode` does. Those that the version lacks are dropped.
    pub fn set_sql_mode(&mut self, sql_mode: SqlMode) {
        let known = SqlMode::known_in(self.version);
        self.sql_mode = (sql_mode & known).expanded() & known;
        let on = |mode| self.sql_mode.contains(mode);
        self.syntax.set(Syntax::ANSI_QUOTES, on(SqlMode::ANSI_QUOTES));
        self.syntax.set(Syntax::PIPES_AS_CONCAT, on(SqlMode::PIPES_AS_CONCAT));
        self.syntax.set(Syntax::IGNORE_SPACE, on(SqlMode::IGNORE_SPACE));
        self.syntax.set(Syntax::HIGH_NOT_PRECEDENCE, on(SqlMode::HIGH_NOT_PRECEDENCE));
        self.syntax.set(Syntax::BACKSLASH_ESCAPES, !on(SqlMode::NO_BACKSLASH_ESCAPES));
    }

    /// This session with other modes.
    #[must_use]
    pub fn with_sql_mode(mut self, sql_mode: SqlMode) -> Self {
        self.set_sql_mode(sql_mode);
        self
    }

    /// The client's character set.
    pub const fn charset(&self) -> Charset {
        self.charset
    }

    /// Changes the client's character set, as `SET NAMES` does.
    pub fn set_charset(&mut self, charset: Charset) {
        self.charset = charset;
    }

    /// This session with another character set.
    #[must_use]
    pub const fn with_charset(self, charset: Charset) -> Self {
        Self { charset, ..self }
    }

    /// Whether text is read as a prepared statement, in which `?` is a parameter.
    pub const fn prepare(&self) -> bool {
        self.syntax.contains(Syntax::PARAMETER_MARKERS)
    }

    /// Reads text as a prepared statement, or not.
    pub fn set_prepare(&mut self, prepare: bool) {
        self.syntax.set(Syntax::PARAMETER_MARKERS, prepare);
    }

    /// This session for prepared statements, or not.
    #[must_use]
    pub fn with_prepare(mut self, prepare: bool) -> Self {
        self.set_prepare(prepare);
        self
    }
}

impl Default for MySql {
    fn default() -> Self {
        Self::new(Version::default())
    }
}

impl Dialect for MySql {
    #[inline]
    fn classes(&self) -> &ByteClasses {
        self.charset.classes_in(self.version)
    }

    #[inline]
    fn keywords(&self) -> KeywordTable<'_> {
        KEYWORDS.without(self.version.other_epochs())
    }

    #[inline]
    fn syntax(&self) -> Syntax {
        // This is spelled out so that the rules that never change compile away.
        self.syntax.intersection(VARIABLE_SYNTAX).union(FIXED_SYNTAX)
    }

    fn version_number(&self) -> u32 {
        self.version.number()
    }

    fn is_introducer(&self, name: &[u8]) -> bool {
        Charset::named(name).is_some() || Charset::is_wide(name)
    }

    #[inline]
    fn server_name(&self, token: Token, text: &[u8]) -> &str {
        // 5.7 has its own names for some keywords. That of `NOT` depends on the modes instead.
        if let Some(id) = token.keyword()
            && self.version.is_5_7()
            && id != keyword::NOT
            && let Some(keyword) = self.keywords().get(id)
        {
            return keyword.server_name();
        }
        names::name(names::number_of(self, token, text))
    }

    fn decode<'a>(&self, bytes: &'a [u8]) -> Option<Cow<'a, str>> {
        self.charset.decode(bytes)
    }

    fn charset_name(&self) -> Option<&str> {
        Some(self.charset.name())
    }

    fn decode_introduced<'a>(&self, name: &[u8], bytes: &'a [u8]) -> Option<Cow<'a, str>> {
        let Some(charset) = Charset::named(name) else {
            // A character set that no session can have, as in `_utf16'a'`, is not a `Charset`.
            return Charset::decode_wide(name, bytes).map(Cow::Owned);
        };
        if charset == Charset::BINARY {
            return None; // `_binary'a'` is bytes, and no text.
        }
        charset.decode(bytes)
    }

    fn encode<'a>(&self, text: &'a str) -> Option<Cow<'a, [u8]>> {
        self.charset.encode(text)
    }

    fn decode_lossy<'a>(&self, bytes: &'a [u8]) -> Cow<'a, str> {
        self.charset.decode_lossy(bytes)
    }

    fn feed_step(&self, token: Token, input: &[u8]) -> FeedStep {
        // The server's parser gets `WITH ROLLUP` as one token.
        if token.keyword() == Some(keyword::WITH)
            && let Some(next) = DynTokens::after(self, input, token).next()
            && next.keyword() == Some(keyword::ROLLUP)
        {
            return FeedStep::terminal("WITH_ROLLUP_SYM", next.end());
        }
        FeedStep::unchanged()
    }

    fn usage(&self) -> &Usage {
        if self.version.is_5_7() { &usage::USAGE_IN_5_7 } else { &usage::USAGE_FROM_8_0 }
    }

    #[inline]
    fn looks_behind(&self) -> bool {
        false
    }
}

impl Family for MySql {
    fn known_modes(&self) -> impl Iterator<Item = (&'static str, u64)> {
        SqlMode::known_in(self.version).iter_names().map(|(name, mode)| (name, mode.bits()))
    }

    fn mode_bits(&self) -> u64 {
        self.sql_mode.bits()
    }

    fn set_mode_bits(&mut self, bits: u64) {
        self.set_sql_mode(SqlMode::from_bits_truncate(bits));
    }

    fn client_charset(&self) -> Charset {
        self.charset
    }

    fn set_client_charset(&mut self, charset: Charset) {
        self.charset = charset;
    }

    fn charset_named(&self, name: &str) -> Result<Charset, ParseNameError> {
        let is_utf8mb4 = self.sql_mode.contains(SqlMode::INTERPRET_UTF8_AS_UTF8MB4)
            && name.eq_ignore_ascii_case("utf8");
        if is_utf8mb4 { Ok(Charset::UTF8MB4) } else { name.parse() }
    }

    fn collation_table(&self) -> &'static str {
        if self.version.is_5_7() {
            include_str!("../tables/mysql-collations-5.7.tsv")
        } else {
            include_str!("../tables/mysql-collations.tsv")
        }
    }

    #[inline]
    fn habits(&self) -> Habits {
        let mut habits = Habits::empty();
        habits.set(Habits::COMMENTS_BEFORE_COMMANDS, self.version.is_from(8, 1));
        habits.set(Habits::COMMANDS_OFF, self.version.is_from(9, 4));
        habits
    }
}

/// Parses a dialect string, such as `mysql` or `mysql:8.0,ANSI_QUOTES,gbk`.
impl FromStr for MySql {
    type Err = ParseNameError;

    fn from_str(text: &str) -> Result<Self, ParseNameError> {
        let (head, options) = text.split_once(',').unwrap_or((text, ""));
        let (name, version) = match head.trim().split_once(':') {
            Some((name, version)) => (name, Some(version)),
            None => (head.trim(), None),
        };
        if !name.eq_ignore_ascii_case("mysql") {
            return Err(ParseNameError::new("dialect", name, ["mysql"]));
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

impl fmt::Display for MySql {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "mysql:{}", self.version)?;
        self.write_options(f)
    }
}

impl fmt::Debug for MySql {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "MySql({self})")
    }
}
