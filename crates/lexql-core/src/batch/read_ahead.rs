//! The tokens that the iterator has read ahead, so that it runs at nearly the speed of batches.

use super::hand_over::{Until, last_significant};
use crate::scan::BLOCK;
use crate::states::variables;
use crate::stream::InputStream;
use crate::token::{NameOrigin, Tag};
use crate::{ByteFlags, Checkpoint, Dialect, Mark, State, Syntax, Token};

const SLOTS: usize = 4 * BLOCK;
/// So many tokens are read one by one after each start or rewind. A caller that wants only a few,
/// or goes back often, then pays for no more.
const SLOW_START: u8 = 2;

#[derive(Clone, Debug)]
pub(crate) struct ReadAhead {
    /// `None` until it is needed, which spares a lexer that is soon dropped from clearing it.
    slots: Option<[Token; SLOTS]>,
    next: usize,
    len: usize,
    /// The state before the first slot.
    start: Checkpoint,
    slow_start: u8,
}

impl ReadAhead {
    #[inline(always)]
    pub(crate) fn new(start: Checkpoint) -> Self {
        Self { slots: None, next: 0, len: 0, start, slow_start: SLOW_START }
    }

    /// The next token, if it has been read.
    #[inline(always)]
    pub(crate) fn peek(&self) -> Option<Token> {
        self.slots.as_ref().filter(|_| self.next < self.len).map(|slots| slots[self.next % SLOTS])
    }

    #[inline(always)]
    pub(crate) fn next<D: Dialect>(&mut self, d: &D, s: &mut InputStream<'_>) -> Option<Token> {
        // Field by field, so that the token stays in registers.
        let (start, end, tag) = match &self.slots {
            Some(slots) if self.next < self.len => {
                let token = &slots[self.next % SLOTS];
                self.next += 1;
                (token.start, token.end, token.tag)
            }
            _ => self.read(d, s).map(|token| (token.start, token.end, token.tag))?,
        };
        Some(Token { start, end, tag })
    }

    #[inline(never)]
    fn read<D: Dialect>(&mut self, d: &D, s: &mut InputStream<'_>) -> Option<Token> {
        (self.next, self.len) = (0, 0);
        if s.has_ended() {
            return None;
        } else if self.slow_start > 0 || s.at.next_state != State::Start {
            self.slow_start = self.slow_start.saturating_sub(1);
            return d.lex_one_token(s);
        }
        self.start = s.at;
        let slots = self.slots.get_or_insert([Token::UNSET; SLOTS]);
        (self.next, self.len) = (1, d.lex_batch(s, slots, Until::FullOrPending));
        slots[..self.len].first().copied()
    }

    /// Forgets what was read ahead.
    #[inline]
    pub(crate) fn clear(&mut self) {
        (self.next, self.len, self.slow_start) = (0, 0, SLOW_START);
    }

    /// The state before the next token that the caller will get.
    #[inline]
    pub(crate) fn checkpoint<D: Dialect>(&self, d: &D, s: &InputStream<'_>) -> Checkpoint {
        let (Some(slots), Some(next)) = (&self.slots, self.peek()) else { return s.at };
        let taken = &slots[..self.next];
        let next_state = state_between(d, s, taken, next);
        let earlier = self.start.previous;
        let previous = if d.looks_behind() { last_significant(taken, earlier) } else { earlier };
        let open_flags = next.tag.0 & Tag::IN_VERSION_COMMENT;
        Checkpoint { offset: next.start(), next_state, open_flags, previous, ..self.start }
    }
}

/// The `next_state` after the tokens that were `taken`. Reading ahead stops at every one but those
/// after `@`, and those of a qualified name in a window.
fn state_between<D: Dialect>(d: &D, s: &InputStream<'_>, taken: &[Token], next: Token) -> State {
    let is_at_sign = |token: &&Token| {
        token.mark() == Some(Mark::At) && variables::is_at_sign(d.classes(), s.byte(token.start()))
    };
    if let signs @ 1.. = taken.iter().rev().take(2).take_while(is_at_sign).count() {
        return variables::after_at_sign(signs == 2, s.byte(next.start()));
    }
    let has_qualified_names =
        d.syntax().contains(Syntax::QUALIFIED_NAMES) && d.classes().plain_text().has_plain_dots();
    let Some(&last) = taken.last().filter(|_| has_qualified_names) else { return State::Start };
    let is_word = |at| d.classes().is(s.byte(at), ByteFlags::WORD);
    let is_dot = |token: Token| token.tag.outside_version_comment() == Tag::of_mark(Mark::Dot);
    let is_name = |token: Token, origin| {
        token.tag.outside_version_comment() == Tag::of_name(origin) && is_word(token.start())
    };
    if is_dot(next)
        && (is_name(last, NameOrigin::Bytes)
            || is_name(last, NameOrigin::Word) && is_word(next.end()))
    {
        State::IdentSep
    } else if is_dot(last) && is_word(next.start()) {
        d.syntax().after_dot()
    } else {
        State::Start
    }
}
