//! Decides which tokens of a query hold data and must be hidden, for redaction and fingerprints.
//!
//! The kind of a token nearly always decides. The exception is SQLite, which reads `"Ann"` in
//! `WHERE name = "Ann"` as a string if there is no such column. There the outline decides.
//! Passwords and the rows of a `COPY` are data by their position, whatever tokens they are made of.

use std::ops::{ControlFlow, Range};

use lexql_core::internal::WordSet;
use lexql_core::{Passwords, PhraseKind};
use lexql_outline::{Item, Outline, QuotedMeaning};

use super::copy_rows::{is_stdin, rows_start};
use crate::{Dialect, Kind, Lexer, Token, Warning};

/// What may be shown of a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shown {
    /// Its own text.
    Itself,
    /// A space, for a comment.
    Space,
    /// Nothing, because another token has the `?`: the `N` of `N'a'`, or the rest of a password.
    Nothing,
    /// A `?`, for a literal.
    Placeholder,
    /// A `?` and nothing further, because no token after a lexical error can be trusted.
    FinalPlaceholder,
}

/// A token other than whitespace, and what may be shown of it.
pub(super) struct Classified {
    /// The token's own offsets may count from the middle of the query, so use `span` for those.
    pub(super) token: Token,
    /// Its bytes in the query.
    pub(super) span: Range<usize>,
    pub(super) shown: Shown,
}

/// Calls `visit` with each token of `query` except whitespace, until `visit` breaks. Returns where
/// the rows of a `COPY … FROM stdin` start, if it has met one.
#[inline]
pub(super) fn classify_tokens(
    dialect: &impl Dialect,
    query: &[u8],
    mut visit: impl FnMut(Classified) -> ControlFlow<()>,
) -> Option<usize> {
    let mut positions = DataPositions::new(dialect, query);
    // This is the offset up to which the outline has visited the tokens, or `Break` once `visit`
    // has asked to stop.
    let mut outlined = ControlFlow::Continue(0);
    // The outline takes longer than the lexer, so it is read only as far as it is needed.
    if dialect.usage().outline().names_fall_back_to_strings
        && let Some(last_quote) = memchr::memrchr(b'"', query)
    {
        outlined = classify_by_outline(dialect, query, last_quote, &mut positions, &mut visit);
    }
    if let ControlFlow::Continue(len) = outlined {
        let _ = classify_by_kind(dialect, query, len..query.len(), &mut positions, &mut visit);
    }
    positions.rows_start
}

/// Tracks the positions at which any token is data.
struct DataPositions<'a> {
    dialect: &'a dyn Dialect,
    query: &'a [u8],
    passwords: Passwords<'a>,
    password_phrases: &'a WordSet,
    /// Whether a word has gone by that may lead up to a password or to rows. Until then no other
    /// token needs a look, and the values of a dump's `INSERT` get none.
    is_alert: bool,
    has_sought_rows: bool,
    rows_start: Option<usize>,
}

impl<'a> DataPositions<'a> {
    #[inline]
    fn new(dialect: &'a dyn Dialect, query: &'a [u8]) -> Self {
        Self {
            dialect,
            query,
            passwords: Passwords::new(dialect, query),
            password_phrases: dialect.usage().outline().phrases(PhraseKind::Password),
            is_alert: false,
            has_sought_rows: false,
            rows_start: None,
        }
    }

    /// Hides the next token if it is a part of a password or of a row.
    #[inline(always)]
    fn hide_if_data(&mut self, mut classified: Classified) -> Classified {
        if !self.is_alert
            && matches!(classified.token.kind(), Kind::Name | Kind::Keyword | Kind::QuotedName)
        {
            let word = &self.query[classified.span.clone()];
            self.is_alert = self.password_phrases.may_start_with(word) || is_stdin(word);
        }
        if self.is_alert {
            self.examine(classified.span.clone(), &mut classified.shown);
        }
        classified
    }

    /// Changes `shown` if the token at `span` is data.
    #[inline]
    fn examine(&mut self, span: Range<usize>, shown: &mut Shown) {
        // A comment or a lexical error is hidden already.
        if matches!(shown, Shown::Space | Shown::FinalPlaceholder) {
            return;
        }
        if self.rows_start.is_some_and(|start| span.start >= start) {
            *shown = Shown::FinalPlaceholder;
        } else if let Some(password) = self.passwords.around(span.clone()) {
            *shown = if span.start == password.start { Shown::Placeholder } else { Shown::Nothing };
        } else if is_stdin(&self.query[span.clone()]) && !self.has_sought_rows {
            // The search lexes the whole query, so it runs only once, at the first `stdin`.
            self.has_sought_rows = true;
            self.rows_start = rows_start(self.dialect, self.query);
        }
    }
}

/// Visits the tokens of `range`, in which no quoted identifier can be a string.
#[inline]
fn classify_by_kind(
    dialect: &(impl Dialect + ?Sized),
    query: &[u8],
    range: Range<usize>,
    positions: &mut DataPositions<'_>,
    visit: &mut impl FnMut(Classified) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let text = &query[range.clone()];
    for token in Lexer::new(dialect, text).filter(|token| token.kind() != Kind::Blank) {
        let span = range.start + token.start()..range.start + token.end();
        let shown = Shown::of(token, text, QuotedMeaning::Identifier);
        visit(positions.hide_if_data(Classified { token, span, shown }))?;
    }
    ControlFlow::Continue(())
}

/// In `WHERE name = "Ann"`, only the outline knows that `"Ann"` may be a string. This visits the
/// tokens up to the byte at `last_quote`, and returns the offset at which it has stopped.
fn classify_by_outline(
    dialect: &dyn Dialect,
    query: &[u8],
    last_quote: usize,
    positions: &mut DataPositions<'_>,
    visit: &mut impl FnMut(Classified) -> ControlFlow<()>,
) -> ControlFlow<(), usize> {
    let mut end = 0;
    for Item { token, quoted, .. } in Outline::new(dialect, query) {
        // The outline skips comments, so the text between its tokens is lexed here.
        if !query[end..token.start()].iter().all(u8::is_ascii_whitespace) {
            classify_by_kind(dialect, query, end..token.start(), positions, visit)?;
        }
        let shown = Shown::of(token, query, quoted);
        visit(positions.hide_if_data(Classified { token, span: token.span(), shown }))?;
        end = token.end();
        // The rest is lexed afresh, so this must not stop after punctuation: in `) OVER w`, SQLite
        // takes `OVER` for a keyword only because of the `)`.
        if end > last_quote && token.mark().is_none() {
            break;
        }
    }
    ControlFlow::Continue(end)
}

impl Shown {
    /// Decides what may be shown of `token`, which is not whitespace. If it is a quoted identifier,
    /// `quoted` says whether the server may read it as a string.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn of(token: Token, query: &[u8], quoted: QuotedMeaning) -> Self {
        match token.kind() {
            Kind::Comment | Kind::Hint => Self::Space,
            // A stray byte, such as a control character, does not cast doubt on the tokens after
            // it.
            _ if token.is_flawed() && token.warning() != Some(Warning::StrayByte) => {
                Self::FinalPlaceholder
            }
            Kind::String | Kind::Integer | Kind::Real | Kind::Blob => Self::Placeholder,
            Kind::QuotedName if quoted != QuotedMeaning::Identifier => Self::Placeholder,
            Kind::Name if is_truncated_number(token, query) => Self::FinalPlaceholder,
            // The `N` of `N'a'`, which PostgreSQL reads as a keyword of its own.
            Kind::Keyword if token.span().len() == 1 && query.get(token.end()) == Some(&b'\'') => {
                Self::Nothing
            }
            _ => Self::Itself,
        }
    }
}

/// Whether `identifier` is the start of a number at the end of a truncated query. If a log truncates
/// `4111e+3` before the digits of its exponent, MySQL reads `4111e` as an identifier.
#[inline]
fn is_truncated_number(identifier: Token, query: &[u8]) -> bool {
    if query.len() - identifier.end() > 1 {
        return false;
    }
    let rest = &query[identifier.start()..];
    let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
    digits > 0 && matches!(rest[digits..], [b'e' | b'E'] | [b'e' | b'E', b'+' | b'-'])
}
