//! Blanks, comments, hints and the end of the input.

use crate::search::{CommentSearch, Found, line_comment_end};
use crate::stream::{InputStream, Step};
use crate::token::Tag;
use crate::{ByteFlags, Dialect, Fault, Kind, Mark, State, Syntax, Warning};

#[inline]
pub(crate) fn blanks<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    // Runs of blanks are too short for a kernel to pay.
    let end = d.classes().run_end(s.input, s.at.offset + 1, ByteFlags::BLANK);
    s.take_to(end, Tag::of(Kind::Blank))
}

#[inline]
pub(crate) fn line_comment<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    s.take_to(line_comment_end(d.syntax(), s.isa, s.input, s.at.offset + 1), Tag::of(Kind::Comment))
}

pub(crate) fn long_comment<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    let syntax = d.syntax();
    let open_ended = syntax.contains(Syntax::OPEN_ENDED_COMMENTS);
    if s.peek(1) != b'*' || open_ended && s.peek(2) == 0 {
        return s.take(1, Tag::of_mark(Mark::Slash));
    }
    if s.peek(2) == b'!' && syntax.contains(Syntax::VERSION_COMMENTS) {
        return version_comment(d, s, "/*!".len());
    } else if syntax.contains(Syntax::M_VERSION_COMMENTS) && s.rest().starts_with(b"/*M!") {
        return version_comment(d, s, "/*M!".len());
    }
    let comment = Tag::of(Kind::Comment);
    let search = CommentSearch::new(
        s.at.offset + 2,
        syntax.comment_depth(),
        syntax.contains(Syntax::NUL_ENDS_TEXT),
    );
    let unclosed =
        if open_ended { comment.with_warning(Warning::UnclosedComment) } else { UNCLOSED };
    take_comment(s, search, comment, unclosed)
}

const UNCLOSED: Tag = Tag::of_fault(Fault::UnclosedComment);

fn take_comment(
    s: &mut InputStream<'_>,
    mut search: CommentSearch,
    closed: Tag,
    unclosed: Tag,
) -> Step {
    let is_closed = search.advance(s.isa, s.input, true) == Found::Closer;
    s.take_to(search.at, if is_closed { closed } else { unclosed })
}

fn version_comment<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>, opener: usize) -> Step {
    let syntax = d.syntax();
    let after = &s.rest()[opener..];
    let may_have_six = syntax.contains(Syntax::GREEDY_SIX_DIGIT_VERSIONS)
        || syntax.contains(Syntax::SIX_DIGIT_VERSIONS)
            && d.classes().is(s.peek(opener + 6), ByteFlags::BLANK);
    let digits = match after.iter().take(6).take_while(|byte| byte.is_ascii_digit()).count() {
        6 if may_have_six => 6,
        5 | 6 => 5,
        _ => 0,
    };
    let version = after[..digits].iter().fold(0, |n, digit| n * 10 + u32::from(digit - b'0'));
    let is_foreign = syntax.contains(Syntax::SKIP_VERSIONS_50700_TO_99999)
        && opener == "/*!".len()
        && (50_700..100_000).contains(&version);
    if version <= d.version_number() && !is_foreign {
        s.at.open_flags = Tag::IN_VERSION_COMMENT;
        return s.take(opener + digits, Tag::of(Kind::VersionOpen));
    }
    // Comments nest one deep in a version comment that is skipped.
    take_comment(
        s,
        CommentSearch::new(s.at.offset + opener, 2, false),
        Tag::of(Kind::Comment),
        UNCLOSED,
    )
}

#[inline]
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
    let search = CommentSearch::new(s.at.offset + "/*+".len(), 1, false);
    take_comment(s, search, Tag::of(Kind::Hint), Tag::of_fault(Fault::UnclosedHint))
}

#[inline]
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
