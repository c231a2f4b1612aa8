//! Tells the data of a query from the rest, for redaction and fingerprints.

use std::ops::{ControlFlow, Range};

use lexql_outline::{Item, Outline, QuotedMeaning};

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

/// A token that is no whitespace, and what may be shown of it.
pub(super) struct Classified {
    /// Its own offsets may count from the middle of the query.
    pub(super) token: Token,
    /// Its bytes in the query.
    pub(super) span: Range<usize>,
    pub(super) shown: Shown,
}

/// Visits each token of `query` but whitespace, until `visit` breaks.
#[inline]
pub(super) fn classify_tokens(
    dialect: &impl Dialect,
    query: &[u8],
    mut visit: impl FnMut(Classified) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let mut outlined_len = 0;
    // The outline takes longer than the lexer, so it is read only as far as it is needed.
    if dialect.usage().outline().names_fall_back_to_strings
        && let Some(last_quote) = memchr::memrchr(b'"', query)
    {
        outlined_len = classify_by_outline(dialect, query, last_quote, &mut visit)?;
    }
    classify_by_kind(dialect, query, outlined_len..query.len(), &mut visit)
}

/// Visits the tokens of `range`, in which no quoted identifier can be a string.
#[inline]
fn classify_by_kind(
    dialect: &(impl Dialect + ?Sized),
    query: &[u8],
    range: Range<usize>,
    visit: &mut impl FnMut(Classified) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let text = &query[range.clone()];
    for token in Lexer::new(dialect, text).filter(|token| token.kind() != Kind::Blank) {
        let span = range.start + token.start()..range.start + token.end();
        visit(Classified {
            token,
            span,
            shown: Shown::of(token, text, QuotedMeaning::Identifier),
        })?;
    }
    ControlFlow::Continue(())
}

/// In `WHERE name = "Ann"`, only the outline knows that `"Ann"` may be a string. This visits the
/// tokens up to the byte at `last_quote`, and returns the offset at which it has stopped.
fn classify_by_outline(
    dialect: &dyn Dialect,
    query: &[u8],
    last_quote: usize,
    visit: &mut impl FnMut(Classified) -> ControlFlow<()>,
) -> ControlFlow<(), usize> {
    let mut end = 0;
    for Item { token, quoted, .. } in Outline::new(dialect, query) {
        // The outline passes over comments.
        if !query[end..token.start()].iter().all(u8::is_ascii_whitespace) {
            classify_by_kind(dialect, query, end..token.start(), visit)?;
        }
        visit(Classified { token, span: token.span(), shown: Shown::of(token, query, quoted) })?;
        end = token.end();
        // After `)`, SQLite's lexer would have to know what came before: `) OVER w`.
        if end > last_quote && token.mark().is_none() {
            break;
        }
    }
    ControlFlow::Continue(end)
}

impl Shown {
    /// What may be shown of `token`, which is no whitespace. `quoted` is its meaning if it is `"a"`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn of(token: Token, query: &[u8], quoted: QuotedMeaning) -> Self {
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
