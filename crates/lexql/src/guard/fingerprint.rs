//! Computes a key that is the same for queries that differ only in their literals.
//!
//! The query is normalized, and the normalized text is hashed:
//!
//! ```text
//! select a from t where b in (1, -2)           SELECT a FROM t WHERE b IN (...)
//! insert into t values (1, f()), (2, f());     INSERT INTO t VALUES (?, f ())
//! ```
//!
//! Users store the hashes, so the normalized text must not change between releases.

use std::borrow::Cow;
use std::fmt;
use std::ops::{ControlFlow, Range};

use lexql_outline::MAX_DEPTH;
use twox_hash::XxHash3_128;

use super::literals::{Classified, Shown, classify_tokens};
use crate::{Dialect, Kind, Mark, Token};

/// The normalized text of a query and its hash, as [`fingerprint`] returns them. It displays as the
/// hash, in 32 hex digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint<'a> {
    hash: [u8; 16],
    text: &'a str,
}

impl<'a> Fingerprint<'a> {
    /// The XXH3-128 hash of the text. It is not cryptographic, so an attacker can make collisions.
    pub const fn hash(&self) -> [u8; 16] {
        self.hash
    }

    /// The normalized query. Like a [redacted](super::redact()) one, it has no literals, comments or
    /// passwords. Unlike that, it keeps an identifier that touches a string, as in `SELECT 'a'b`.
    pub const fn text(&self) -> &'a str {
        self.text
    }
}

impl fmt::Display for Fingerprint<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", u128::from_be_bytes(self.hash))
    }
}

/// Computes lexql's own key for grouping queries. It matches no server's digest.
///
/// The query is [redacted](super::redact()), its keywords are put in upper case, and the signs of
/// its literals are dropped. A list of values collapses to `(...)`, and equal rows to one row. The
/// normalized text is written to `buffer`. Returns `None` if the query has a lexical error.
///
/// ```
/// use lexql::PostgreSql;
/// use lexql::guard::fingerprint;
///
/// let mut buffer = String::new();
/// let found = fingerprint(&PostgreSql::default(), "select a from t where b in (1,-2, $1);", &mut buffer);
/// assert_eq!(found.unwrap().text(), "SELECT a FROM t WHERE b IN (...)");
/// ```
#[doc(alias = "normalize")]
pub fn fingerprint<'b>(
    dialect: &impl Dialect,
    query: &(impl AsRef<[u8]> + ?Sized),
    buffer: &'b mut String,
) -> Option<Fingerprint<'b>> {
    buffer.clear();
    normalize(dialect, query.as_ref(), buffer).ok()?;
    Some(Fingerprint { hash: XxHash3_128::oneshot(buffer.as_bytes()).to_be_bytes(), text: buffer })
}

/// The reason why a query has no fingerprint.
struct LexicalError;

/// Writes the normalized form of `query` to `text`, which must be empty.
fn normalize(dialect: &impl Dialect, query: &[u8], text: &mut String) -> Result<(), LexicalError> {
    // Nearly every query is already UTF-8, and then its tokens can be sliced out of this without
    // decoding. For any other query this is empty.
    let utf8_query =
        dialect.decode(query).filter(|decoded| decoded.as_bytes() == query).unwrap_or_default();
    let mut writer = NormalizedWriter::new(text);
    let mut has_error = false;
    classify_tokens(dialect, query, |Classified { token, span, shown }| {
        match (shown, token.kind()) {
            (Shown::FinalPlaceholder, _) => {
                // The rest of the query is hidden. If that is not for a lexical error, but for the
                // rows of a `COPY` for example, the text so far is still a fingerprint.
                has_error = token.fault().is_some();
                writer.add_value();
                return ControlFlow::Break(());
            }
            // The code inside `/*!50003 … */` counts, but its delimiters do not.
            (Shown::Space | Shown::Nothing, _) | (_, Kind::VersionOpen | Kind::VersionClose) => {}
            (Shown::Placeholder, _) | (_, Kind::Parameter) => writer.add_value(),
            (Shown::Itself, _) => {
                let token_text = match utf8_query.get(span.clone()) {
                    Some(token_text) => Cow::Borrowed(token_text),
                    None => dialect.decode_lossy(&query[span]),
                };
                match token.mark() {
                    Some(mark) => writer.add_punctuation(mark, &token_text),
                    None => writer.add_word(token, &token_text),
                }
            }
        }
        ControlFlow::Continue(())
    });
    // `SELECT 1` and `SELECT 1;` get the same fingerprint.
    text.truncate(text.trim_end_matches([';', ' ']).len());
    if has_error { Err(LexicalError) } else { Ok(()) }
}

/// A list whose `(` or `[` has been written, but not yet its `)` or `]`.
struct OpenList {
    /// The offset of its `(` or `[` in the normalized text.
    start: usize,
    /// Whether it has held nothing but literals, their signs and commas so far.
    has_only_values: bool,
    /// The span of the list before it, if only a comma separates them: `VALUES (1), (2)`.
    previous_row: Option<Range<usize>>,
}

/// Writes the normalized text token by token. When a list closes, it rewrites the end of the text.
struct NormalizedWriter<'t> {
    text: &'t mut String,
    /// The open lists, outermost first. There are at most [`MAX_DEPTH`], which bounds the memory.
    open_lists: Vec<OpenList>,
    /// How many more lists are open beyond that limit. They are never collapsed.
    excess_depth: usize,
    /// The span of the list that was closed last.
    last_list: Range<usize>,
    /// If the text ends with unary signs, as `a = - -` does, its length before them.
    signs_start: Option<usize>,
    /// Whether the last token ends an operand, so that a `+` or `-` after it is binary.
    ends_with_operand: bool,
}

impl<'t> NormalizedWriter<'t> {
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

    /// Appends a space and `token_text`. There is no space inside parentheses or square brackets,
    /// before a comma, or around a dot: `f (t.a, b)`.
    #[inline]
    fn append(&mut self, token_text: &str) {
        let is_joined_to_next = matches!(self.text.as_bytes(), [] | [.., b'(' | b'[' | b'.']);
        if !is_joined_to_next && !matches!(token_text.as_bytes(), [b',' | b')' | b']' | b'.']) {
            self.text.push(' ');
        }
        // Most operators are one byte, which is quicker to push than to copy.
        match token_text.as_bytes() {
            &[byte] if byte.is_ascii() => self.text.push(char::from(byte)),
            _ => self.text.push_str(token_text),
        }
    }

    /// Appends a `?` for a literal or parameter, and removes its signs: `a = -1` becomes `a = ?`.
    fn add_value(&mut self) {
        if let Some(start) = self.signs_start.take() {
            self.text.truncate(start);
        }
        self.append("?");
        self.ends_with_operand = true;
    }

    /// Appends an identifier or variable as it is written, or a keyword in upper case.
    #[inline]
    fn add_word(&mut self, token: Token, token_text: &str) {
        // In `(1, NULL)` it is a value like any other, but in `a IS NULL` it stays.
        if token_text.eq_ignore_ascii_case("NULL") && self.text.ends_with(['(', '[', ',']) {
            return self.add_value();
        }
        self.signs_start = None;
        // The `-` of `SELECT -1` is a sign, and that of `a -1` is a subtraction.
        self.ends_with_operand = !token.is_reserved();
        self.keep_list_expanded();
        self.append(token_text);
        if token.kind() == Kind::Keyword && token_text.bytes().any(|byte| byte.is_ascii_lowercase())
        {
            let start = self.text.len() - token_text.len();
            self.text[start..].make_ascii_uppercase();
        }
    }

    /// Appends an operator or punctuation, and tracks the signs and lists that it starts or ends.
    #[inline]
    fn add_punctuation(&mut self, mark: Mark, token_text: &str) {
        let is_closer = matches!(mark, Mark::RightParen | Mark::RightBracket);
        let is_sign = matches!(mark, Mark::Plus | Mark::Minus) && !self.ends_with_operand;
        if is_sign {
            self.signs_start.get_or_insert(self.text.len());
        } else {
            self.signs_start = None;
        }
        self.ends_with_operand = is_closer;
        if !is_sign && !is_closer && mark != Mark::Comma {
            self.keep_list_expanded();
        }

        let len_before = self.text.len();
        self.append(token_text);
        let token_start = self.text.len() - token_text.len();
        if matches!(mark, Mark::LeftParen | Mark::LeftBracket) {
            let previous_row = self.row_before_comma(len_before);
            self.open_list(token_start, previous_row);
        } else if is_closer {
            self.close_list(token_start);
        }
    }

    /// Notes that the innermost list holds more than values, so that it is not collapsed.
    #[inline]
    fn keep_list_expanded(&mut self) {
        if let Some(list) = self.open_lists.last_mut() {
            list.has_only_values = false;
        }
    }

    /// The span of the last list, if the text up to `end` ends with that list and a comma.
    #[inline]
    fn row_before_comma(&self, end: usize) -> Option<Range<usize>> {
        if self.last_list.end + 1 == end && self.text.as_bytes()[..end].ends_with(b",") {
            Some(self.last_list.clone())
        } else {
            None
        }
    }

    /// Starts a list whose `(` or `[` has just been written at `start`.
    #[inline]
    fn open_list(&mut self, start: usize, previous_row: Option<Range<usize>>) {
        if self.open_lists.len() == MAX_DEPTH {
            self.excess_depth += 1;
        } else {
            self.open_lists.push(OpenList { start, has_only_values: true, previous_row });
        }
    }

    /// Ends the list whose `)` or `]` has just been written at `closer_start`. It collapses `(?, ?)`
    /// to `(...)`, and `(?, a), (?, a)` to `(?, a)`.
    fn close_list(&mut self, closer_start: usize) {
        if self.excess_depth > 0 {
            self.excess_depth -= 1;
            return;
        }
        // A stray `)` closes nothing, and stays as it is.
        let Some(list) = self.open_lists.pop() else { return };
        let contents = list.start + 1..closer_start;
        // An empty list has no value to collapse, so `f()` stays apart from `f(1)`.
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

#[cfg(all(test, feature = "sqlite"))]
mod tests {
    use super::*;
    use crate::Sqlite;

    fn normalized(query: &str) -> String {
        fingerprint(&Sqlite::default(), query, &mut String::new()).unwrap().text().to_owned()
    }

    #[test]
    fn a_unary_sign_belongs_to_its_literal() {
        assert_eq!(normalized("select - -1, a -1, -a"), "SELECT ?, a - ?, - a");
    }

    #[test]
    fn only_a_list_of_values_collapses() {
        assert_eq!(normalized("(1, -2, null)"), "(...)");
        assert_eq!(normalized("(1, a is null)"), "(?, a IS NULL)");
        assert_eq!(normalized("((1), 2)"), "((...), ?)");
        assert_eq!(normalized("f()"), "f ()");
    }

    #[test]
    fn a_row_that_equals_the_one_before_it_is_dropped() {
        assert_eq!(normalized("values (1, a), (2, a), (3, b);"), "VALUES (?, a), (?, b)");
    }

    #[test]
    fn a_query_with_a_lexical_error_has_no_fingerprint() {
        assert_eq!(fingerprint(&Sqlite::default(), "SELECT 'a", &mut String::new()), None);
    }
}
