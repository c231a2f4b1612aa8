//! The tokens that the iterator has read ahead, so that it runs at nearly the speed of batches.

use super::fill::{Until, last_significant};
use crate::scan::BLOCK;
use crate::stream::InputStream;
use crate::token::{NameOrigin, Tag};
use crate::{ByteFlags, Checkpoint, Dialect, Kind, Mark, State, Syntax, Token};

const SLOTS: usize = 4 * BLOCK;
/// So many tokens are read one by one after each start or rewind. A caller that wants only a few,
/// or goes back often, then pays for no more.
const SLOW_START: u8 = 4;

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
    pub(crate) fn new() -> Self {
        Self { slots: None, next: 0, len: 0, start: Checkpoint::START, slow_start: SLOW_START }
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
        let last = taken.last().map(|token| token.tag);
        // Reading ahead stops at every `next_state` but those of a qualified name in a window.
        let is_word = |at| {
            d.syntax().contains(Syntax::QUALIFIED_NAMES)
                && d.classes().is(s.byte(at), ByteFlags::WORD)
        };
        let (dot, name) = (Tag::of_mark(Mark::Dot), Tag::of(Kind::Name));
        let by_bytes = Tag::of_name(NameOrigin::Bytes);
        let next_state = if next.tag == dot
            && (last == Some(by_bytes) || last == Some(name) && is_word(next.end()))
        {
            State::IdentSep
        } else if last == Some(dot)
            && (next.tag == name || next.tag == by_bytes)
            && is_word(next.start())
        {
            d.syntax().after_dot()
        } else {
            State::Start
        };
        let earlier = self.start.previous;
        let previous = if d.looks_behind() { last_significant(taken, earlier) } else { earlier };
        let open_flags = next.tag.0 & Tag::IN_VERSION_COMMENT;
        Checkpoint {
            offset: next.start(),
            next_state,
            open_flags,
            previous: Tag(previous.0 & !Tag::IN_VERSION_COMMENT),
            ..self.start
        }
    }
}
