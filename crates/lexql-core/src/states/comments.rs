//! Blanks, comments, hints and the end of the input.

use crate::stream::{InputStream, Step};
use crate::token::Tag;
use crate::{ByteFlags, Dialect, Fault, Kind, Mark, State, Syntax, Warning, scan};

#[inline(always)]
pub(crate) fn blanks<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    // Runs of blanks are too short for a kernel to pay.
    let end = d.classes().run_end(s.input, s.at.offset + 1, ByteFlags::BLANK);
    s.take_to(end, Tag::of(Kind::Blank))
}

#[inline(always)]
pub(crate) fn line_comment(s: &mut InputStream<'_>) -> Step {
    let end = scan::find_either(s.isa, s.input, s.at.offset + 1, b'\n', 0);
    s.take_to(end, Tag::of(Kind::Comment))
}

pub(crate) fn long_comment<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    let syntax = d.syntax();
    let open_ended = syntax.contains(Syntax::OPEN_ENDED_COMMENTS);
    if s.peek(1) != b'*' || open_ended && s.peek(2) == 0 {
        return s.take(1, Tag::of_mark(Mark::Slash));
    }
    if s.peek(2) == b'!' && syntax.contains(Syntax::VERSION_COMMENTS) {
        return version_comment(d, s);
    }
    let comment = Tag::of(Kind::Comment);
    match comment_end(s, s.at.offset + 2, syntax.contains(Syntax::NUL_ENDS_TEXT)) {
        Ok(end) => s.take_to(end, comment),
        Err(stop) if open_ended => s.take_to(stop, comment.with_warning(Warning::UnclosedComment)),
        Err(stop) => s.take_to(stop, Tag::of_fault(Fault::UnclosedComment)),
    }
}

fn version_comment<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    const OPENER: usize = "/*!".len();
    let after = &s.rest()[OPENER..];
    let digits = match after.iter().take(6).take_while(|byte| byte.is_ascii_digit()).count() {
        6 if d.syntax().contains(Syntax::SIX_DIGIT_VERSIONS)
            && d.classes().is(s.peek(OPENER + 6), ByteFlags::BLANK) =>
        {
            6
        }
        5 | 6 => 5,
        _ => 0,
    };
    let version = after[..digits].iter().fold(0, |n, digit| n * 10 + u32::from(digit - b'0'));
    if version <= d.version_number() {
        s.at.open_flags = Tag::IN_VERSION_COMMENT;
        return s.take(OPENER + digits, Tag::of(Kind::VersionOpen));
    }
    match skipped_version_comment_end(s, s.at.offset + OPENER) {
        Some(end) => s.take_to(end, Tag::of(Kind::Comment)),
        None => s.take_to(s.input.len(), Tag::of_fault(Fault::UnclosedComment)),
    }
}

/// Comments nest one deep in a version comment that is skipped.
fn skipped_version_comment_end(s: &InputStream<'_>, mut at: usize) -> Option<usize> {
    loop {
        at = scan::find_either(s.isa, s.input, at, b'*', b'/');
        at = match (*s.input.get(at)?, s.byte(at + 1)) {
            (b'*', b'/') => return Some(at + 2),
            (b'/', b'*') => comment_end(s, at + 2, false).ok()?,
            _ => at + 1,
        };
    }
}

/// The offset after the first `*/` from `body` on, or else where the search stopped.
fn comment_end(s: &InputStream<'_>, body: usize, nul_ends: bool) -> Result<usize, usize> {
    // Banners are full of stars, so look for the slash.
    let mut from = body;
    loop {
        let at = scan::find_either(s.isa, s.input, from, b'/', if nul_ends { 0 } else { b'/' });
        if s.byte(at) != b'/' {
            return Err(at);
        } else if at > body && s.byte(at - 1) == b'*' {
            return Ok(at + 1);
        }
        from = at + 1;
    }
}

#[inline(always)]
pub(crate) fn end_long_comment(s: &mut InputStream<'_>) -> Step {
    if s.at.open_flags == 0 || s.peek(1) != b'/' {
        return s.take(1, Tag::of_mark(Mark::Star));
    }
    s.at.open_flags = 0;
    s.take(2, Tag::of(Kind::VersionClose))
}

pub(crate) fn hint<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    if d.classes().is(s.peek(0), ByteFlags::BLANK) {
        s.at.next_state = State::Hint;
        return Step::Goto(State::Skip);
    }
    if !s.rest().starts_with(b"/*+") {
        return Step::Goto(State::Start); // The text or the session changed under a checkpoint.
    }
    match comment_end(s, s.at.offset + "/*+".len(), false) {
        Ok(end) => s.take_to(end, Tag::of(Kind::Hint)),
        Err(stop) => s.take_to(stop, Tag::of_fault(Fault::UnclosedHint)),
    }
}

#[inline(always)]
pub(crate) fn end_of_input(s: &mut InputStream<'_>) -> Step {
    let left = s.rest().len();
    if left > 1 {
        s.take(1, Tag::of_fault(Fault::NulByte))
    } else if s.at.open_flags != 0 {
        s.at.open_flags = 0;
        s.take(left, Tag::of_fault(Fault::UnclosedVersionComment))
    } else if left == 1 {
        s.take(1, Tag::of(Kind::Blank)) // The `00` that ends a C string.
    } else {
        Step::Goto(State::End)
    }
}
