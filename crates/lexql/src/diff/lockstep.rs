//! The fast paths of a diff, which advance both sides over many buffered tokens at once.
//!
//! Most of a script, such as the `(1, 'a'), (2, 'b')` of a dump, is plainly the same on both sides
//! and is skipped here. A token that these quick tests cannot vouch for is left to `classify`.

use std::hint::select_unpredictable;

use lexql_core::Syntax;
use lexql_core::internal::KindSet;

use super::aliases::IdentifierStrings;
use super::change::{differs_in_not_precedence, loses_free_labels, may_be_spaced_call};
use super::integers::MIN_WIDE_INTEGER_BYTES;
use super::pair::Pair;
use super::side::Side;
use super::text::{
    bytes_of, has_standard_literals, is_invariant, is_simple_string, starts_folding,
};
use super::values::is_plain_utf8;
use crate::script::ScriptDialect;
use crate::script::shared::SharedText;
use crate::{Dialect, Kind, Token};

/// The kinds of tokens that have no value to decode.
const VALUELESS: KindSet =
    KindSet::of(&[Kind::Blank, Kind::Comment, Kind::Integer, Kind::Real, Kind::Mark]);
/// The kinds of tokens that a parser never sees.
const TRIVIA: KindSet =
    KindSet::of(&[Kind::Blank, Kind::Comment, Kind::VersionOpen, Kind::VersionClose]);

/// What is known of the text under the buffered tokens. It is worked out once for each batch.
#[derive(Debug, Default)]
pub(super) struct Lockstep {
    /// The other fields hold up to this offset of the script.
    checked_until: u64,
    /// Both sides decode the text as UTF-8, and it hides no `LIKE` pattern with a backslash.
    is_text_plain: bool,
    /// On both sides, a quoted token without escapes stands for the text between its quotes.
    has_standard_literals: bool,
    /// Which strings may be identifiers in the statement that starts at `statement_start`.
    identifier_strings: IdentifierStrings,
    statement_start: Option<u64>,
}

impl Lockstep {
    /// Skips the buffered tokens of both sides, up to the first that may differ.
    #[inline]
    pub(super) fn skip_alike<A: ScriptDialect, B: ScriptDialect, R>(
        &mut self,
        from: &mut Side<A>,
        to: &mut Side<B>,
        script: &SharedText<R>,
    ) {
        let from_buffer = from.buffered();
        let to_buffer = to.buffered();
        let Some(&from_last) = from_buffer.tokens.last() else { return };
        let Some(&to_last) = to_buffer.tokens.last() else { return };
        let buffered_until = from_buffer.end_of(from_last).min(to_buffer.end_of(to_last));
        if buffered_until > self.checked_until {
            let text = bytes_of(script, from.offset()..buffered_until);
            self.check_text(from.session(), to.session(), text);
            self.checked_until = buffered_until;
        }
        if self.statement_start != Some(from.piece_span().start) {
            let text = from.piece_text(script);
            let pair = Pair { from: from.session(), to: to.session(), text };
            self.identifier_strings = IdentifierStrings::of(pair);
            self.statement_start = Some(from.piece_span().start);
        }

        let test = QuickTest {
            from: from.session(),
            to: to.session(),
            text: from.piece_text(script),
            is_text_plain: self.is_text_plain,
            has_standard_literals: self.has_standard_literals,
            ignores_keyword_context: ignores_keyword_context(from.session(), to.session()),
            identifier_strings: self.identifier_strings,
        };
        let mut previous = from.previous;
        let mut alike = 0;
        for (&from_token, &to_token) in from_buffer.tokens.iter().zip(to_buffer.tokens) {
            let ends_together = from_buffer.end_of(from_token) == to_buffer.end_of(to_token);
            if !ends_together || !test.is_alike(previous, from_token, to_token) {
                break;
            }
            previous =
                select_unpredictable(from_token.is_one_of(TRIVIA), previous, Some(from_token));
            alike += 1;
        }
        from.skip(alike);
        to.skip(alike);
    }

    #[inline]
    fn check_text(&mut self, from: &impl Dialect, to: &impl Dialect, text: &[u8]) {
        self.has_standard_literals = has_standard_literals(from) && has_standard_literals(to);
        self.is_text_plain =
            is_plain_utf8(from, to, text) && !has_unflagged_backslash(from, to, text);
    }
}

/// Whether `text` has a backslash that no token is flagged for, because it is an escape in the
/// strings of neither side. It may still be one in a `LIKE` pattern.
fn has_unflagged_backslash(from: &impl Dialect, to: &impl Dialect, text: &[u8]) -> bool {
    !(from.syntax() | to.syntax()).contains(Syntax::BACKSLASH_ESCAPES)
        && memchr::memchr(b'\\', text).is_some()
}

/// Whether a word that is the same sort of keyword on both sides means the same wherever it stands.
#[inline]
fn ignores_keyword_context(from: &impl Dialect, to: &impl Dialect) -> bool {
    !differs_in_not_precedence(from.syntax(), to.syntax())
        && !loses_free_labels(from.usage(), to.usage())
}

/// Compares the tokens of one batch without decoding their values.
struct QuickTest<'a, A, B> {
    from: &'a A,
    to: &'a B,
    /// The text of the tokens of `from`.
    text: &'a [u8],
    /// See [`Lockstep`].
    is_text_plain: bool,
    /// See [`Lockstep`].
    has_standard_literals: bool,
    /// See [`ignores_keyword_context`].
    ignores_keyword_context: bool,
    identifier_strings: IdentifierStrings,
}

impl<A: Dialect, B: Dialect> QuickTest<'_, A, B> {
    /// Whether two tokens of the same bytes surely mean the same.
    #[inline]
    fn is_alike(&self, previous: Option<Token>, from_token: Token, to_token: Token) -> bool {
        // They have the same kind, or are the same operator, and neither has escapes.
        let is_same = from_token.is_unescaped_like(to_token);
        // A longer number may be an integer beyond 63 bits, which `classify` must check.
        let is_short = from_token.span().len() < MIN_WIDE_INTEGER_BYTES;
        if is_same & is_short & from_token.is_one_of(VALUELESS) {
            return true;
        }
        match from_token.kind() {
            Kind::Blank | Kind::Comment | Kind::Mark => is_same,
            // A number with a dot is surely no such integer, however long it is.
            Kind::Real => is_same && from_token.text(self.text).contains(&b'.'),
            Kind::String if !is_same || self.may_depend_on_context(previous, from_token) => false,
            Kind::String if self.has_standard_literals => self.decodes_alike(from_token),
            Kind::String => is_simple_string(from_token.text(self.text)),
            Kind::Keyword => {
                self.ignores_keyword_context
                    && to_token.kind() == Kind::Keyword
                    && from_token.is_reserved() == to_token.is_reserved()
            }
            Kind::Name => {
                is_same
                    && self.decodes_alike(from_token)
                    && !may_be_spaced_call(self.text, from_token)
            }
            Kind::QuotedName if self.has_standard_literals => {
                is_same
                    && self.decodes_alike(from_token)
                    && !self.may_be_string(from_token)
                    && !starts_folding(self.from.syntax(), self.to.syntax())
            }
            _ => false,
        }
    }

    /// Whether `string` may be the second of `'a' 'b'`, an identifier, or that of `ESCAPE ''`.
    #[inline]
    fn may_depend_on_context(&self, previous: Option<Token>, string: Token) -> bool {
        let is_telling =
            |token: Token| token.kind() == Kind::String || token.is_word(self.text, "ESCAPE");
        previous.is_some_and(is_telling) || self.identifier_strings.may_include(previous, string)
    }

    /// Whether the bytes of `token` are surely the same characters on both sides.
    #[inline]
    fn decodes_alike(&self, token: Token) -> bool {
        self.is_text_plain || token.text(self.text).iter().all(is_invariant)
    }

    /// Whether `from` may read a quoted identifier as a string, as SQLite may with `"a"`.
    #[inline]
    fn may_be_string(&self, identifier: Token) -> bool {
        self.from.usage().outline().names_fall_back_to_strings
            && identifier.text(self.text).starts_with(b"\"")
    }
}

/// Advances through a long region, such as the one that a `\'` starts, and only counts its tokens.
/// It stops where both sides end a token at the same offset, or one has no more tokens buffered.
#[inline]
pub(super) fn take_until_aligned<A: ScriptDialect, B: ScriptDialect>(
    from: &mut Side<A>,
    to: &mut Side<B>,
) {
    let from_buffer = from.buffered();
    let to_buffer = to.buffered();
    let mut from_taken = 0;
    let mut to_taken = 0;
    let mut from_end = from.offset();
    let mut to_end = to.offset();
    while from_end != to_end
        && let Some(&from_token) = from_buffer.tokens.get(from_taken)
        && let Some(&to_token) = to_buffer.tokens.get(to_taken)
    {
        // The side that is behind takes a token. Which one that is changes too often for a branch.
        let is_from_behind = from_end < to_end;
        from_end = select_unpredictable(is_from_behind, from_buffer.end_of(from_token), from_end);
        to_end = select_unpredictable(is_from_behind, to_end, to_buffer.end_of(to_token));
        from_taken += usize::from(is_from_behind);
        to_taken += usize::from(!is_from_behind);
    }
    from.take_without_readings(from_taken);
    to.take_without_readings(to_taken);
}
