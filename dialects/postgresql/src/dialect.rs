//! A PostgreSQL session as a dialect.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use lexql_core::{
    ByteClasses, CustomStep, Dialect, FeedStep, KeywordTable, Neighbours, ParseNameError, Syntax,
    Token, Usage,
};
use lexql_keywords::Features;

use crate::session::Parameter;
use crate::{PostgreSql, Version, feed, names, states, usage, value};

const KEYWORDS: KeywordTable<'static> = include!(concat!(env!("OUT_DIR"), "/keyword_table.rs"));

const SYNTAX: Syntax = Syntax::NESTED_COMMENTS
    .union(Syntax::NUL_ENDS_TEXT)
    .union(Syntax::CR_ENDS_COMMENTS)
    .union(Syntax::CONTINUED_STRINGS)
    .union(Syntax::LOWER_CASE_IDENTIFIERS)
    .union(Syntax::UTF8_VALUES)
    .union(Syntax::BLOB_VALUES)
    .union(Syntax::DOT_DOT);

impl PostgreSql {
    /// As [`Token::value`], but what the parser is [fed](lexql_core::Feed): the Unicode escapes of
    /// `U&'…'` and `U&"…"` are decoded, by the `UESCAPE` after them. `None` also if those are bad.
    pub fn fed_value<'a>(
        &self,
        token: Token,
        input: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Option<Cow<'a, [u8]>> {
        self.parser_value(token, input.as_ref())
    }
}

impl Dialect for PostgreSql {
    #[inline]
    fn classes(&self) -> &ByteClasses {
        self.classes
    }

    #[inline]
    fn keywords(&self) -> KeywordTable<'_> {
        KEYWORDS.without(Features::from_bits_retain(!1u32.wrapping_shl(self.version().major())))
    }

    #[inline]
    fn syntax(&self) -> Syntax {
        if self.standard_conforming_strings() {
            SYNTAX
        } else {
            SYNTAX.union(Syntax::BACKSLASH_ESCAPES)
        }
    }

    fn version_number(&self) -> u32 {
        self.version().major() * 10_000
    }

    #[inline]
    fn own_state(&self, state: Option<u8>, around: Neighbours<'_>) -> CustomStep {
        states::read(self, state, around)
    }

    #[inline]
    fn looks_behind(&self) -> bool {
        false
    }

    fn server_name(&self, token: Token, text: &[u8]) -> &str {
        names::name(self, token, text)
    }

    fn unquote<'a>(&self, token: Token, text: &'a [u8]) -> Cow<'a, [u8]> {
        value::of(self, token, text)
    }

    fn decode<'a>(&self, bytes: &'a [u8]) -> Option<Cow<'a, str>> {
        self.encoding().decode(bytes)
    }

    fn encode<'a>(&self, text: &'a str) -> Option<Cow<'a, [u8]>> {
        self.encoding().encode(text)
    }

    fn decode_lossy<'a>(&self, bytes: &'a [u8]) -> Cow<'a, str> {
        self.encoding().decode_lossy(bytes)
    }

    fn feed_step(&self, token: Token, input: &[u8]) -> FeedStep {
        feed::step(self, token, input)
    }

    fn parser_value<'a>(&self, token: Token, input: &'a [u8]) -> Option<Cow<'a, [u8]>> {
        if feed::has_unicode_escapes(token, input) {
            feed::decode(self, token, input).map(|(value, _)| value.into())
        } else {
            token.value(self, input)
        }
    }

    fn usage(&self) -> &Usage {
        &usage::USAGE
    }
}

impl FromStr for PostgreSql {
    type Err = ParseNameError;

    fn from_str(text: &str) -> Result<Self, ParseNameError> {
        let mut parts = text.split(',').map(str::trim);
        let head = parts.next().unwrap_or_default();
        let (name, version) = head.split_once(':').unwrap_or((head, "18"));
        if !name.eq_ignore_ascii_case("postgresql") {
            return Err(ParseNameError::new("dialect", name, ["postgresql"]));
        }
        // A minor release changes no token.
        let major = version
            .split_once('.')
            .filter(|(_, minor)| minor.parse::<u8>().is_ok())
            .map_or(version, |(major, _)| major);
        let unknown =
            || ParseNameError::new("PostgreSQL version", version, ["15", "16", "17", "18"]);
        let session = Self::new(major.parse().ok().and_then(Version::new).ok_or_else(unknown)?);
        parts.filter(|option| !option.is_empty()).try_fold(session, |session, option| {
            let (name, value) =
                option.split_once('=').unwrap_or((Parameter::Encoding.name(), option));
            let unknown =
                || ParseNameError::new("setting", name, Parameter::ALL.map(Parameter::name));
            Parameter::named(name.trim().as_bytes()).ok_or_else(unknown)?.set(session, value.trim())
        })
    }
}

impl fmt::Display for PostgreSql {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "postgresql:{}", self.version().major())?;
        let mut changed = Parameter::ALL
            .into_iter()
            .filter(|parameter| parameter.get(self) != parameter.get(&Self::default()));
        changed.try_for_each(|parameter| match parameter {
            Parameter::Encoding => write!(f, ",{}", self.encoding()),
            _ => write!(f, ",{}={}", parameter.name(), parameter.get(self)),
        })
    }
}

impl fmt::Debug for PostgreSql {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PostgreSql({self})")
    }
}
