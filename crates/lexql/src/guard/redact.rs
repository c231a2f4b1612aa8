//! A query with its data taken out.

use std::ops::{ControlFlow, Range};

use lexql_outline::{Outline, QuotedMeaning, may_quote_strings};

use crate::{Dialect, Kind, Lexer, Token, Warning};

/// What may be shown of a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shown {
    /// Its own text.
    Itself,
    /// A space, for a comment.
    Space,
    /// Nothing, because it is the prefix of the literal after it: the `N` of `N'a'`.
    Nothing,
    /// A `?`, for a literal.
    Placeholder,
    /// A `?` and nothing further, because no token after a lexical error can be trusted.
    FinalPlaceholder,
}

/// Puts `query` in `redacted` with `?` for each literal, and a blank for each comment and hint. A
/// fault is a `?` after which nothing is written, because logs cut queries short.
///
/// The buffer is cleared first. The result is in the session's character set, and keeps all names.
///
/// ```
/// use lexql::Sqlite;
/// use lexql::guard::redact;
///
/// let mut redacted = Vec::new();
/// redact(&Sqlite::default(), r#"SELECT "a" FROM t WHERE b = "Ann" OR c = 'cut sh"#, &mut redacted);
/// assert_eq!(redacted, br#"SELECT "a" FROM t WHERE b = ? OR c = ?"#);
/// ```
pub fn redact(dialect: &impl Dialect, query: &(impl AsRef<[u8]> + ?Sized), redacted: &mut Vec<u8>) {
    write(dialect, query.as_ref(), redacted);
}

fn write(dialect: &impl Dialect, query: &[u8], redacted: &mut Vec<u8>) {
    redacted.clear();
    let mut redactor = Redactor { query, redacted, written: 0 };
    let flow = if may_quote_strings(dialect, query) {
        redactor.add_outlined_tokens(dialect)
    } else {
        redactor.add_tokens(dialect)
    };
    if flow.is_continue() {
        redactor.copy_up_to(query.len());
    }
}

/// Copies a query, and replaces what must not be shown. `Break` says that nothing more may be written.
struct Redactor<'a> {
    query: &'a [u8],
    redacted: &'a mut Vec<u8>,
    /// The text before this offset has been dealt with.
    written: usize,
}

impl Redactor<'_> {
    /// Where no quoted identifier can be a string, the kind of each token is enough.
    fn add_tokens(&mut self, dialect: &impl Dialect) -> ControlFlow<()> {
        for token in Lexer::new(dialect, self.query).filter(|token| token.kind() != Kind::Blank) {
            self.add(token.span(), Shown::of(token, self.query, QuotedMeaning::Identifier))?;
        }
        ControlFlow::Continue(())
    }

    /// In `WHERE name = "Ann"`, only the outline knows that `"Ann"` may be a string.
    fn add_outlined_tokens(&mut self, dialect: &dyn Dialect) -> ControlFlow<()> {
        let mut previous_end = 0;
        for item in Outline::new(dialect, self.query) {
            self.add_comments(dialect, previous_end..item.token.start())?;
            self.add(item.token.span(), Shown::of(item.token, self.query, item.quoted))?;
            previous_end = item.token.end();
        }
        self.add_comments(dialect, previous_end..self.query.len())
    }

    /// Replaces all but whitespace in `gap`, which lies between two significant tokens.
    #[inline]
    fn add_comments(&mut self, dialect: &dyn Dialect, gap: Range<usize>) -> ControlFlow<()> {
        // No comment is as short as a single byte, unless it ends the query.
        if gap.len() <= 1 && gap.end < self.query.len() {
            return ControlFlow::Continue(());
        }
        let tokens = Lexer::new(dialect, &self.query[gap.clone()]);
        for token in tokens.filter(|token| token.kind() != Kind::Blank) {
            self.add(gap.start + token.start()..gap.start + token.end(), Shown::Space)?;
        }
        ControlFlow::Continue(())
    }

    #[inline]
    fn add(&mut self, span: Range<usize>, shown: Shown) -> ControlFlow<()> {
        if shown == Shown::Itself {
            return ControlFlow::Continue(());
        }
        self.copy_up_to(span.start);
        self.written = span.end;
        let replacement: &[u8] = match shown {
            Shown::Itself | Shown::Nothing => b"",
            // With a space after them, two minus signs would start a comment.
            Shown::Space if self.redacted.ends_with(b"--") => b"/**/",
            Shown::Space => b" ",
            Shown::Placeholder | Shown::FinalPlaceholder => b"?",
        };
        self.redacted.extend_from_slice(replacement);
        if shown == Shown::FinalPlaceholder {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn copy_up_to(&mut self, end: usize) {
        self.redacted.extend_from_slice(&self.query[self.written..end]);
    }
}

impl Shown {
    /// What may be shown of `token`, which is no whitespace. `quoted` is its meaning if it is `"a"`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn of(token: Token, query: &[u8], quoted: QuotedMeaning) -> Self {
        match token.kind() {
            Kind::Comment | Kind::Hint => Self::Space,
            _ if token.is_flawed() && token.warning() != Some(Warning::StrayByte) => {
                Self::FinalPlaceholder
            }
            Kind::String | Kind::Integer | Kind::Real | Kind::Blob => Self::Placeholder,
            Kind::QuotedName if quoted != QuotedMeaning::Identifier => Self::Placeholder,
            Kind::Name if is_truncated_number(token, query) => Self::FinalPlaceholder,
            Kind::Keyword if token.span().len() == 1 && query.get(token.end()) == Some(&b'\'') => {
                Self::Nothing
            }
            _ => Self::Itself,
        }
    }
}

/// Where a log truncates `4111e+3` before the digits of its exponent, `4111e` is an identifier.
#[inline]
fn is_truncated_number(identifier: Token, query: &[u8]) -> bool {
    if query.len() - identifier.end() > 1 {
        return false;
    }
    let rest = &query[identifier.start()..];
    let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
    digits > 0 && matches!(rest[digits..], [b'e' | b'E'] | [b'e' | b'E', b'+' | b'-'])
}
