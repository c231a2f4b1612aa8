//! A name with its qualifiers, such as `shop.orders`.

use std::borrow::Cow;
use std::ops::Range;
use std::string::FromUtf8Error;

use lexql_core::{Dialect, Kind, Syntax, Token};

/// No database has names of more parts than `server.database.schema.table`.
pub const MAX_PARTS: usize = 4;

/// The tokens of a name's parts, without the dots between them. An omitted part, as in `shop..t`,
/// is the token of a dot. Of a name with too many parts, the first three and the last are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name {
    parts: [Token; MAX_PARTS],
    len: u8,
}

impl Name {
    /// A name of one part.
    #[inline]
    pub fn new(part: Token) -> Self {
        Self { parts: [part; MAX_PARTS], len: 1 }
    }

    /// A name of two parts.
    pub(crate) fn qualified(qualifier: Token, last: Token) -> Self {
        Self { parts: [qualifier, last, last, last], len: 2 }
    }

    /// Its parts, in order. There is at least one.
    #[inline]
    pub fn parts(&self) -> &[Token] {
        &self.parts[..usize::from(self.len)]
    }

    /// The parts before the last dot.
    pub(crate) fn qualifiers(&self) -> &[Token] {
        &self.parts[..usize::from(self.len) - 1]
    }

    /// The part after the last dot.
    #[inline]
    pub fn last(&self) -> Token {
        self.parts[usize::from(self.len) - 1]
    }

    /// Its bytes in the statement, from its first part to its last.
    pub fn span(&self) -> Range<usize> {
        self.parts[0].start().min(self.last().start())..self.last().end()
    }

    /// What the server takes `part` for: it is unquoted, decoded, and in lower case if the server
    /// folds it. Bytes that cannot be decoded become U+FFFD.
    pub fn decode_part<'a>(dialect: &dyn Dialect, text: &'a [u8], part: Token) -> Cow<'a, str> {
        let syntax = dialect.syntax();
        let value = match part.kind() {
            // A dot stands for the omitted part of `shop..t`.
            Kind::Mark => return Cow::Borrowed(""),
            // A keyword that serves as an identifier is folded like any unquoted one.
            Kind::Keyword if syntax.contains(Syntax::LOWER_CASE_IDENTIFIERS) => {
                return dialect.decode_lossy(part.text(text)).to_ascii_lowercase().into();
            }
            _ => dialect.parser_value(part, text),
        };
        // With `UTF8_VALUES` the value is UTF-8 already. Otherwise it has the session's character
        // set. Borrowed bytes are copied only if they must be.
        match value {
            Some(Cow::Borrowed(bytes)) if syntax.contains(Syntax::UTF8_VALUES) => {
                str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed)
            }
            Some(Cow::Owned(bytes)) if syntax.contains(Syntax::UTF8_VALUES) => {
                let lossy =
                    |error: FromUtf8Error| String::from_utf8_lossy(error.as_bytes()).into_owned();
                String::from_utf8(bytes).unwrap_or_else(lossy).into()
            }
            Some(Cow::Borrowed(bytes)) => dialect.decode_lossy(bytes),
            Some(Cow::Owned(bytes)) => dialect.decode_lossy(&bytes).into_owned().into(),
            // A variable that stands for a name has no value, so it is shown as it is written.
            None => dialect.decode_lossy(part.text(text)),
        }
    }
}

/// The parts before the last dot of a name that is being read.
#[derive(Debug)]
pub(crate) struct Qualifiers {
    parts: [Token; MAX_PARTS],
    len: usize,
}

impl Default for Qualifiers {
    fn default() -> Self {
        Self { parts: [Token::UNSET; MAX_PARTS], len: 0 }
    }
}

impl Qualifiers {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.len = 0;
    }

    /// Adds a part, unless that would leave no room for the last one.
    #[inline]
    pub(crate) fn push(&mut self, part: Token) {
        if self.len < MAX_PARTS - 1 {
            self.parts[self.len] = part;
            self.len += 1;
        }
    }

    /// The whole name.
    #[inline]
    pub(crate) fn with_last(&self, last: Token) -> Name {
        let part = |index| if index < self.len { self.parts[index] } else { last };
        Name { parts: std::array::from_fn(part), len: self.len as u8 + 1 }
    }
}
