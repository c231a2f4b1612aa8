//! Implements [`Dialect`] for a PostgreSQL session, and the session's string form, such as
//! `postgresql:16,backslash_quote=off,SJIS`.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use lexql_core::{
    ByteClasses, CustomStep, Dialect, FeedStep, KeywordTable, Neighbours, ParseNameError, Syntax,
    Token, Usage,
};
use lexql_keywords::Features;

use crate::session::Parameter;
use crate::{PostgreSql, Version, feed, states, token_names, usage, value};

const KEYWORDS: KeywordTable<'static> = include!(concat!(env!("OUT_DIR"), "/keyword_table.rs"));

/// The name with which a dialect string starts.
const NAME: &str = "postgresql";

/// The rules that no setting changes.
const SYNTAX: Syntax = Syntax::NESTED_COMMENTS
    .union(Syntax::NUL_ENDS_TEXT)
    .union(Syntax::CR_ENDS_COMMENTS)
    .union(Syntax::CONTINUED_STRINGS)
    .union(Syntax::LOWER_CASE_IDENTIFIERS)
    .union(Syntax::UTF8_VALUES)
    .union(Syntax::BLOB_VALUES)
    .union(Syntax::DOT_DOT);

impl PostgreSql {
    /// Returns the value of `token` as the parser is [fed](lexql_core::Feed) it.
    ///
    /// Unlike [`Token::value`], it decodes the Unicode escapes of `U&'…'` and `U&"…"`, and obeys a
    /// `UESCAPE` clause after them. It also returns `None` if one of those escapes is invalid.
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
        // `build.rs` tags the keywords of version N with the feature in bit N.
        let this_version = 1u32.wrapping_shl(self.version().keyword_column());
        KEYWORDS.without(Features::from_bits_retain(!this_version))
    }

    #[inline]
    fn syntax(&self) -> Syntax {
        if self.standard_conforming_strings() {
            SYNTAX
        } else {
            SYNTAX.union(Syntax::BACKSLASH_ESCAPES)
        }
    }

    /// The number has the form of `server_version_num`: 180000 for version 18.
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
        token_names::server_name(self, token, text)
    }

    fn unquote<'a>(&self, token: Token, text: &'a [u8]) -> Cow<'a, [u8]> {
        value::token_value(self, token, text)
    }

    fn decode<'a>(&self, bytes: &'a [u8]) -> Option<Cow<'a, str>> {
        self.encoding().decode(bytes)
    }

    fn encode<'a>(&self, text: &'a str) -> Option<Cow<'a, [u8]>> {
        self.encoding().encode(text)
    }

    fn charset_name(&self) -> Option<&str> {
        Some(self.encoding().name())
    }

    fn decode_lossy<'a>(&self, bytes: &'a [u8]) -> Cow<'a, str> {
        self.encoding().decode_lossy(bytes)
    }

    fn feed_step(&self, token: Token, input: &[u8]) -> FeedStep {
        feed::step(self, token, input)
    }

    fn parser_value<'a>(&self, token: Token, input: &'a [u8]) -> Option<Cow<'a, [u8]>> {
        if feed::has_unicode_escapes(token, input) {
            feed::decode_unicode_token(self, token, input).map(|decoded| decoded.value.into())
        } else {
            token.value(self, input)
        }
    }

    fn usage(&self) -> &Usage {
        if self.version().has_only_standard_strings() {
            &usage::USAGE_FROM_19
        } else {
            &usage::USAGE
        }
    }
}

impl FromStr for PostgreSql {
    type Err = ParseNameError;

    fn from_str(text: &str) -> Result<Self, ParseNameError> {
        let (head, options) = text.split_at(head_len(text));
        let mut session = match head.trim().split_once(':') {
            Some((name, version)) if name.eq_ignore_ascii_case(NAME) => {
                Self::new(Version::parse(version)?)
            }
            None if head.trim().eq_ignore_ascii_case(NAME) => Self::default(),
            _ => return Err(ParseNameError::new("dialect", head.trim(), [NAME])),
        };
        for option in options.split(',').map(str::trim).filter(|option| !option.is_empty()) {
            session = with_option(session, option)?;
        }
        Ok(session)
    }
}

/// Returns the length of the name and the version in a dialect string. They end at the first comma,
/// except that `SELECT version()` has commas of its own: `16.4 on x86_64, compiled by gcc, 64-bit`.
fn head_len(text: &str) -> usize {
    let next_comma = |start: usize| text[start..].find(',').map_or(text.len(), |len| start + len);
    let first_comma = next_comma(0);
    let rest = text[first_comma..].to_ascii_lowercase();
    if !rest.starts_with(", compiled by ") {
        return first_comma;
    }
    // The head ends at the comma after `64-bit`, or without that, after the compiler's name.
    let word_size = rest.find(", 64-bit").or_else(|| rest.find(", 32-bit"));
    next_comma(first_comma + word_size.unwrap_or(0) + ",".len())
}

/// Applies one option of a dialect string: `parameter=value`, or the name of an encoding.
fn with_option(session: PostgreSql, option: &str) -> Result<PostgreSql, ParseNameError> {
    let (name, value) = option.split_once('=').unwrap_or((Parameter::Encoding.name(), option));
    match Parameter::named(name.trim().as_bytes()) {
        Some(parameter) => parameter.set(session, value.trim()),
        None => Err(ParseNameError::new("setting", name, Parameter::ALL.map(Parameter::name))),
    }
}

/// Writes the string form, with only those settings that differ from the default.
impl fmt::Display for PostgreSql {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "postgresql:{}", self.version().major())?;
        for parameter in Parameter::ALL {
            let value = parameter.get(self);
            if value == parameter.get(&Self::default()) {
                continue;
            }
            match parameter {
                Parameter::Encoding => write!(f, ",{value}")?,
                _ => write!(f, ",{}={value}", parameter.name())?,
            }
        }
        Ok(())
    }
}

impl fmt::Debug for PostgreSql {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PostgreSql({self})")
    }
}
