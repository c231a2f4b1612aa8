//! Where the batch path calls the machine. Out of line, that leaves the registers to the windows.

use super::window::Window;
use crate::stream::InputStream;
use crate::tag::Tag;
use crate::{ByteFlags, Dialect, Mark, State, Token, machine, shortcut};

/// Most version comments have fewer tokens, and more of them are unusual than windows can bear.
const SHORT_VERSION_COMMENT: usize = 16;

/// Runs the machine until a window is likely to pay again. Returns the count of tokens, and whether
/// filling must stop.
#[inline(never)]
pub(super) fn take_unusual<D: Dialect + ?Sized>(
    d: &D,
    stream: &mut InputStream<'_>,
    slots: &mut [Token],
) -> (usize, bool) {
    let (mut s, mut len, mut in_version_comment) = (*stream, 0, 0);
    let is_done = loop {
        let Some(slot) = slots.get_mut(len) else { break true };
        let Some(token) = machine::lex_one_token(d, &mut s, machine::ignore_state) else {
            break true;
        };
        (*slot, len) = (token, len + 1);
        in_version_comment = if s.at.open_flags == 0 { 0 } else { in_version_comment + 1 };
        // Comments come in runs, and so do statements in version comments.
        let is_between = token.is_trivia() || token.tag == Tag::of_mark(Mark::Semicolon);
        if s.at.next_state == State::Start
            && !(1..SHORT_VERSION_COMMENT).contains(&in_version_comment)
            && (!is_between || d.classes().is(s.peek(0), ByteFlags::WORD))
        {
            break false;
        }
    };
    stream.at = s.at;
    (len, is_done)
}

/// Fills `slots` without windows.
#[inline(never)]
pub(super) fn take_all<D: Dialect + ?Sized>(
    d: &D,
    stream: &mut InputStream<'_>,
    slots: &mut [Token],
) -> usize {
    let (mut s, mut len) = (*stream, 0);
    for slot in slots {
        let Some(token) = shortcut::next_token(d, &mut s) else { break };
        (*slot, len) = (token, len + 1);
    }
    stream.at = s.at;
    len
}

/// Lets the machine read each of a window's `tokens` that is in doubt. If it parts
/// ways with the masks, returns how many of the tokens hold, and moves the stream past those.
#[inline(never)]
pub(super) fn reread<D: Dialect + ?Sized>(
    d: &D,
    stream: &mut InputStream<'_>,
    tokens: &mut [Token],
    window: Window,
) -> Option<usize> {
    let (mut s, base, mut index, mut doubts) = (*stream, tokens[0].start(), 0, window.doubts);
    while doubts != 0 {
        let (doubt, settled) = (base + doubts.trailing_zeros() as usize, index);
        index = window.index_of(doubts.trailing_zeros());
        // Beside a dot the machine may be in another state than `Start`.
        let is_dot = |token: &Token| token.tag.outside_version_comment() == Tag::of_mark(Mark::Dot);
        while index > settled && (is_dot(&tokens[index - 1]) || is_dot(&tokens[index])) {
            index -= 1;
        }
        s.at.offset = tokens[index].start();
        if d.looks_behind() {
            s.at.previous = last_significant(&tokens[settled..index], s.at.previous);
        }
        while s.at.offset <= doubt || s.at.next_state != State::Start {
            let guess = tokens[index];
            tokens[index] =
                machine::lex_one_token(d, &mut s, machine::ignore_state).unwrap_or(guess);
            index += 1;
            let may_go_on = s.at.next_state == State::Start || index < tokens.len();
            if s.at.offset != guess.end() || s.at.open_flags != stream.at.open_flags || !may_go_on {
                stream.at = s.at;
                return Some(index);
            }
        }
        doubts &= u64::MAX << (s.at.offset - base);
    }
    if d.looks_behind() {
        stream.at.previous = last_significant(&tokens[index..], s.at.previous);
    }
    None
}

/// The tag of the last token that is no trivia, or else `earlier`.
#[inline]
pub(super) fn last_significant(tokens: &[Token], earlier: Tag) -> Tag {
    let last = tokens.iter().rfind(|token| !token.is_trivia());
    last.map_or(earlier, |token| token.tag.outside_version_comment())
}
