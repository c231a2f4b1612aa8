//! Groups of queries that differ only in their data.

use std::borrow::Cow;
use std::fmt;
use std::ops::{ControlFlow, Range};

use lexql_outline::MAX_DEPTH;
use twox_hash::XxHash3_128;

use super::shown::{Classified, Shown, classify_tokens};
use crate::{Dialect, Kind, Mark, Token};

/// What a [`fingerprint`] gives. It displays as its hash, in 32 hex digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint<'a> {
    hash: [u8; 16],
    text: &'a str,
}

impl<'a> Fingerprint<'a> {
    /// The XXH3-128 of the text. It is quick, and no defence against someone who wants a collision.
    pub const fn hash(&self) -> [u8; 16] {
        self.hash
    }

    /// The folded query, which is as safe to log as a [redacted](super::redact()) one.
    pub const fn text(&self) -> &'a str {
        self.text
    }
}

impl fmt::Display for Fingerprint<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", u128::from_be_bytes(self.hash))
    }
}

/// lexql's own key for grouping queries, which no server has: the [redacted](super::redact()) tokens
/// with keywords in upper case, without signs, and with lists of values and of like rows folded.
/// Its text is kept in `buffer`. `None` if the query has a fault.
///
/// ```
/// use lexql::PostgreSql;
/// use lexql::guard::fingerprint;
///
/// let mut buffer = String::new();
/// let found = fingerprint(&PostgreSql::default(), "select a from t where b in (1,-2, $1);", &mut buffer);
/// assert_eq!(found.unwrap().text(), "SELECT a FROM t WHERE b IN (...)");
/// ```
pub fn fingerprint<'b>(
    dialect: &impl Dialect,
    query: &(impl AsRef<[u8]> + ?Sized),
    buffer: &'b mut String,
) -> Option<Fingerprint<'b>> {
    buffer.clear();
    Folder::new(buffer).fold(dialect, query.as_ref())?;
    Some(Fingerprint { hash: XxHash3_128::oneshot(buffer.as_bytes()).to_be_bytes(), text: buffer })
}

/// A list in parentheses or brackets that is still open.
struct OpenList {
    /// The offset of its opener in the folded text.
    start: usize,
    has_only_values: bool,
    /// The list that it follows after a comma, as one row follows another.
    previous_row: Option<Range<usize>>,
}

/// Writes the folded text. Users store its hash, so its rules cannot change freely.
struct Folder<'t> {
    text: &'t mut String,
    open_lists: Vec<OpenList>,
    /// The lists that are open inside those. They are not folded, which bounds the memory.
    excess_depth: usize,
    /// Where the last closed list stands in the text.
    last_list: Range<usize>,
    /// Where the signs start that the text ends with.
    signs_start: Option<usize>,
    /// A `+` or `-` that came next would be no sign.
    ends_with_operand: bool,
}

impl<'t> Folder<'t> {
    fn new(text: &'t mut String) -> Self {
        Self {
            text,
            open_lists: Vec::new(),
            excess_depth: 0,
            last_list: 0..0,
            signs_start: None,
            ends_with_operand: false,
        }
    }

    /// Folds `query` into the text. `None` if it has a lexical error.
    fn fold(mut self, dialect: &impl Dialect, query: &[u8]) -> Option<()> {
        // Nearly every query is its own UTF-8, and then no token needs to be decoded.
        let whole =
            dialect.decode(query).filter(|whole| whole.as_bytes() == query).unwrap_or_default();
        let mut has_error = false;
        let _ = classify_tokens(dialect, query, |Classified { token, span, shown }| {
            match (shown, token.kind()) {
                (Shown::FinalPlaceholder, _) => {
                    has_error = token.fault().is_some();
                    self.add_value();
                    return ControlFlow::Break(());
                }
                (Shown::Space | Shown::Nothing, _)
                | (_, Kind::VersionOpen | Kind::VersionClose) => {}
                (Shown::Placeholder, _) | (_, Kind::Parameter) => self.add_value(),
                (Shown::Itself, _) => {
                    let token_text = match whole.get(span.clone()) {
                        Some(token_text) => Cow::Borrowed(token_text),
                        None => dialect.decode_lossy(&query[span]),
                    };
                    self.add(token, &token_text);
                }
            }
            ControlFlow::Continue(())
        });
        self.text.truncate(self.text.trim_end_matches([';', ' ']).len());
        (!has_error).then_some(())
    }

    /// Appends `token_text`, after a space where one belongs.
    #[inline]
    fn append(&mut self, token_text: &str) {
        let is_joined_to_next = matches!(self.text.as_bytes(), [] | [.., b'(' | b'[' | b'.']);
        if !is_joined_to_next && !matches!(token_text.as_bytes(), [b',' | b')' | b']' | b'.']) {
            self.text.push(' ');
        }
        // Most operators are one byte, which is quicker to push than to copy.
        match token_text.as_bytes() {
            &[byte @ ..=0x7f] => self.text.push(char::from(byte)),
            _ => self.text.push_str(token_text),
        }
    }

    /// Appends a `?`, which takes the place of any signs before it.
    fn add_value(&mut self) {
        if let Some(start) = self.signs_start.take() {
            self.text.truncate(start);
        }
        self.append("?");
        self.ends_with_operand = true;
    }

    /// Appends a token that is no literal.
    #[inline]
    fn add(&mut self, token: Token, token_text: &str) {
        let Some(mark) = token.mark() else { return self.add_word(token, token_text) };
        let is_closer = matches!(mark, Mark::RightParen | Mark::RightBracket);
        let is_sign = matches!(mark, Mark::Plus | Mark::Minus) && !self.ends_with_operand;
        self.signs_start = is_sign.then_some(self.signs_start.unwrap_or(self.text.len()));
        self.ends_with_operand = is_closer;
        if let Some(list) = self.open_lists.last_mut() {
            list.has_only_values &= is_sign || is_closer || mark == Mark::Comma;
        }

        let follows_row = self.last_list.end + 1 == self.text.len() && self.text.ends_with(',');
        self.append(token_text);
        let start = self.text.len() - token_text.len();
        match mark {
            Mark::LeftParen | Mark::LeftBracket if self.open_lists.len() == MAX_DEPTH => {
                self.excess_depth += 1;
            }
            Mark::LeftParen | Mark::LeftBracket => {
                let previous_row = follows_row.then(|| self.last_list.clone());
                self.open_lists.push(OpenList { start, has_only_values: true, previous_row });
            }
            _ if is_closer && self.excess_depth > 0 => self.excess_depth -= 1,
            _ if is_closer => self.close_list(start),
            _ => {}
        }
    }

    /// Appends an identifier as it is, or a keyword in upper case.
    #[inline]
    fn add_word(&mut self, token: Token, token_text: &str) {
        // A `NULL` that starts an item of a list is a value.
        if token_text.eq_ignore_ascii_case("NULL") && self.text.ends_with(['(', '[', ',']) {
            return self.add_value();
        }
        self.signs_start = None;
        self.ends_with_operand = !token.is_reserved();
        if let Some(list) = self.open_lists.last_mut() {
            list.has_only_values = false;
        }
        self.append(token_text);
        if token.kind() == Kind::Keyword && token_text.bytes().any(|byte| byte.is_ascii_lowercase())
        {
            let start = self.text.len() - token_text.len();
            self.text[start..].make_ascii_uppercase();
        }
    }

    /// Folds `(?, ?)` into `(...)`, and drops a row that equals the one before it.
    fn close_list(&mut self, closer_start: usize) {
        let Some(list) = self.open_lists.pop() else { return };
        let contents = list.start + 1..closer_start;
        let ends_with_value =
            self.text.get(contents.clone()).is_some_and(|text| text.ends_with('?'));
        if list.has_only_values && ends_with_value {
            self.text.replace_range(contents, "...");
        }
        self.last_list = list.start..self.text.len();
        if let Some(previous_row) = list.previous_row
            && self.text.get(previous_row.clone()) == Some(&self.text[list.start..])
        {
            self.text.truncate(previous_row.end);
            self.last_list = previous_row;
        }
    }
}
