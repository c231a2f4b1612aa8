//! The short way through the commonest tokens, small enough to live in a caller's loop.
//!
//! It has no rules of its own. It takes what the batch path's table calls plain, one token at a
//! time, and leaves all else to the machine's states.

use std::hint::cold_path;

use crate::plain_text::{Route, Shortcut};
use crate::states::words;
use crate::stream::{InputStream, Step};
use crate::token::Tag;
use crate::{ByteFlags, Dialect, Kind, State, Syntax, Token, machine, scan};

/// The token that [`machine::lex_one_token`] would give.
#[inline(always)]
pub(crate) fn next_token<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Option<Token> {
    let start = s.at.offset;
    let plain = match s.at.next_state {
        State::Start => plain_token(d, s),
        _ => {
            cold_path();
            qualified_part(d, s)
        }
    };
    if let Some((end, tag)) = plain {
        s.at.offset = end;
        if d.looks_behind() && !tag.is_trivia() {
            s.at.previous = tag;
        }
        return Some(Token {
            start: start as u32,
            end: end as u32,
            tag: tag.with(s.at.open_flags),
        });
    }
    cold_path();
    if s.has_ended() {
        return None;
    }
    // On a copy, so that the caller's loop can keep the stream in registers.
    let mut copy = *s;
    let token = by_machine(d, &mut copy);
    s.at = copy.at;
    token.map(|token| Token { start: token.start, end: token.end, tag: token.tag })
}

#[inline(never)]
fn by_machine<D: Dialect + ?Sized>(d: &D, stream: &mut InputStream<'_>) -> Option<Token> {
    machine::lex_one_token(d, stream, machine::ignore_state)
}

/// A token's end and tag, or `None` if something unusual touches it.
type Plain = Option<(usize, Tag)>;

#[inline(always)]
fn plain_token<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Plain {
    let (classes, start) = (d.classes(), s.at.offset);
    let first = *s.input.get(start)?;
    let shortcut = classes.plain_text().shortcut(first);
    let route = shortcut.route;
    // Tests in a row are predicted better than one jump by table.
    if route.contains(Route::BLANK) {
        Some((blanks_end(d, s), Tag::of(Kind::Blank)))
    } else if route.contains(Route::LONE_MARK) {
        Some((start + 1, shortcut.tag()))
    } else if route.contains(Route::WORD) {
        word(d, s, shortcut)
    } else if route.contains(Route::QUOTE) {
        quote(d, s, start, shortcut)
    } else if route.contains(Route::NUMBER) {
        number(d, s, shortcut)
    } else if !route.contains(Route::MARK) || !ends_at(d, s, shortcut, start + 1) {
        None
    } else if first == b'.' {
        taken(words::ident_sep(d, s), s)
    } else {
        Some((start + 1, shortcut.tag()))
    }
}

/// The `.` or the name after the first part of `a.b`.
#[inline(always)]
fn qualified_part<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Plain {
    if !d.syntax().contains(Syntax::QUALIFIED_NAMES) {
        return None;
    }
    match std::mem::replace(&mut s.at.next_state, State::Start) {
        State::IdentSep => taken(words::ident_sep(d, s), s),
        State::IdentStart => taken(words::ident_start(d, s), s),
        other => {
            s.at.next_state = other;
            None
        }
    }
}

#[inline(always)]
fn taken(step: Step, s: &InputStream<'_>) -> Plain {
    if let Step::Emit(tag) = step { Some((s.at.offset, tag)) } else { None }
}

#[inline(always)]
fn ends_at<D: Dialect + ?Sized>(
    d: &D,
    s: &InputStream<'_>,
    shortcut: &Shortcut,
    end: usize,
) -> bool {
    s.input.get(end).is_none_or(|&next| d.classes().plain_text().ends(shortcut, next))
}

#[inline(always)]
fn blanks_end<D: Dialect + ?Sized>(d: &D, s: &InputStream<'_>) -> usize {
    let mut at = s.at.offset + 1;
    while let Some(&byte) = s.input.get(at)
        && d.classes().is(byte, ByteFlags::BLANK)
    {
        // A second blank is likely to start an indent.
        at += s.input[at..].first_chunk().map_or(1, |&bytes| {
            (u64::from_le_bytes(bytes) ^ u64::from_le_bytes([byte; 8])).trailing_zeros() as usize
                / 8
        });
    }
    at
}

#[inline(always)]
fn word<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>, shortcut: &Shortcut) -> Plain {
    let start = s.at.offset;
    let end = scan::common_word_end(s.isa, s.input, start);
    if !ends_at(d, s, shortcut, end) {
        cold_path();
        match s.byte(end) {
            b'\''
                if end == start + 1
                    && d.classes().first_state(s.peek(0)) == State::IdentOrNchar =>
            {
                let string = d.classes().plain_text().shortcut(b'\'');
                let (end, _) = quote(d, s, end, string)?;
                return string.route.contains(Route::QUOTE).then_some((end, Tag::of(Kind::String)));
            }
            b'.' if !d.classes().plain_text().has_plain_dots() => return None,
            b'.' if words::qualifies(d, s, end) => return Some((end, Tag::of(Kind::Name))),
            b'.' => {}
            _ => return None,
        }
    }
    let tag = Tag(scan::with_chunk(s.input, start, |chunk| d.keywords().probe(chunk, end - start)));
    if tag.0 & words::UNSETTLED != 0 {
        cold_path();
        let mut token = Token { start: start as u32, end: end as u32, tag };
        return words::settle_by_bytes(d, &mut token, s.input).then_some((end, token.tag));
    }
    Some((end, tag))
}

#[inline(always)]
fn quote<D: Dialect + ?Sized>(
    d: &D,
    s: &InputStream<'_>,
    open: usize,
    shortcut: &Shortcut,
) -> Plain {
    let (classes, opener) = (d.classes(), s.byte(open));
    let closer = if opener == b'[' { b']' } else { opener };
    let stop = scan::find_any(s.isa, s.input, open + 1, [closer, b'\\', 0]);
    let is_plain = s.input.get(stop) == Some(&closer)
        && ends_at(d, s, shortcut, stop + 1)
        && (!classes.has_ascii_trails() || s.input[open..stop].is_ascii())
        && !(d.syntax().contains(Syntax::CONTINUED_STRINGS)
            && (stop == open + 1 || classes.continuation(s.input, stop + 1).is_some()));
    let tags = classes.plain_text().tags(d.syntax());
    is_plain.then(|| (stop + 1, Tag(tags[usize::from(opener)].into())))
}

#[inline(always)]
fn number<D: Dialect + ?Sized>(d: &D, s: &InputStream<'_>, shortcut: &Shortcut) -> Plain {
    let digits_end = |mut at: usize| {
        while s.input.get(at).is_some_and(u8::is_ascii_digit) {
            at += 1;
        }
        at
    };
    let end = digits_end(s.at.offset + 1);
    if ends_at(d, s, shortcut, end) {
        return Some((end, Tag::of(Kind::Integer)));
    }
    cold_path();
    let has_point = s.byte(end) == b'.' && d.classes().plain_text().has_plain_dots();
    let last = has_point.then(|| digits_end(end + 1))?;
    (last > end + 1 && ends_at(d, s, shortcut, last)).then_some((last, Tag::of(Kind::Real)))
}
