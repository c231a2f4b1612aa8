//! Operators and punctuation.

use crate::stream::{InputStream, Step};
use crate::token::Tag;
use crate::{ByteFlags, Dialect, Fault, Kind, Mark, State, Syntax, Warning};

/// The tag of each byte as a character token.
static CHARACTER_TAGS: [Tag; 256] = {
    let mut tags = [Tag(0); 256];
    let mut byte = 0;
    while byte < tags.len() {
        let tag = Tag::of_mark(Mark::of_byte(byte as u8));
        let visible = (byte as u8).is_ascii_graphic();
        tags[byte] = if visible { tag } else { tag.with_warning(Warning::StrayByte) };
        byte += 1;
    }
    tags
};

#[inline]
fn take_character(s: &mut InputStream<'_>) -> Step {
    s.take(1, CHARACTER_TAGS[usize::from(s.peek(0))])
}

#[inline]
fn take_mark(s: &mut InputStream<'_>, len: usize, mark: Mark) -> Step {
    s.take(len, Tag::of_mark(mark))
}

#[inline]
pub(crate) fn character<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    match s.peek(0) {
        b'-' => match (s.peek(1), s.peek(2)) {
            (b'-', next) if dashes_start_comment(d, next) => Step::Goto(State::Comment),
            _ if d.syntax().contains(Syntax::NO_ARROWS) => take_mark(s, 1, Mark::Minus),
            (b'>', b'>') => take_mark(s, 3, Mark::LongArrow),
            (b'>', _) => take_mark(s, 2, Mark::Arrow),
            _ => take_mark(s, 1, Mark::Minus),
        },
        b'?' if d.syntax().contains(Syntax::PARAMETER_MARKERS)
            && !d.classes().is(s.peek(1), ByteFlags::WORD) =>
        {
            s.take(1, Tag::of(Kind::Parameter))
        }
        _ => take_character(s),
    }
}

pub(crate) fn escape<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    let null = (s.peek(1) == b'N').then(|| d.keywords().lookup("NULL")).flatten();
    s.take(
        s.rest().len().min(2),
        null.map_or(Tag::of_mark(Mark::Other), |null| Tag(null.payload())),
    )
}

/// Whether `--` before `next` starts a comment.
#[inline]
pub fn dashes_start_comment<D: Dialect + ?Sized>(d: &D, next: u8) -> bool {
    !d.syntax().contains(Syntax::DASH_COMMENT_NEEDS_BLANK)
        || d.classes().is(next, ByteFlags::SPACE_OR_CONTROL)
}

/// MySQL takes a run of comparison marks first and asks what they spell afterwards.
#[inline]
pub(crate) fn comparison<D: Dialect + ?Sized>(
    d: &D,
    s: &mut InputStream<'_>,
    up_to_three: bool,
) -> Step {
    if !matches!(s.peek(1), b'<' | b'>' | b'=' | b'!') {
        return take_character(s);
    }
    let takes_longest = d.syntax().contains(Syntax::LONGEST_COMPARISONS);
    let has_third = if takes_longest {
        s.rest().starts_with(b"<=>")
    } else {
        matches!(s.peek(2), b'>' | b'=' | b'!')
    };
    let len = if up_to_three && has_third { 3 } else { 2 };
    let mark = match &s.rest()[..len] {
        b"<=" => Mark::LessEqual,
        b">=" => Mark::GreaterEqual,
        b"<>" | b"!=" => Mark::NotEqual,
        b"<=>" => Mark::NullSafeEqual,
        b"<<" => Mark::ShiftLeft,
        b">>" => Mark::ShiftRight,
        _ if takes_longest => return take_character(s),
        // The character tokens `=`, `<` and `>` are not the operators.
        _ => {
            let mark = if s.peek(0) == b'!' { Mark::Bang } else { Mark::Other };
            return s.take(len, Tag::of_mark(mark).with_warning(Warning::DroppedMarks));
        }
    };
    take_mark(s, len, mark)
}

#[inline]
pub(crate) fn boolean<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    match (s.peek(0), s.peek(1)) {
        (b'&', b'&') => take_mark(s, 2, Mark::LogicalAnd),
        (b'|', b'|') if d.syntax().contains(Syntax::PIPES_AS_CONCAT) => {
            take_mark(s, 2, Mark::Concat)
        }
        (b'|', b'|') => take_mark(s, 2, Mark::LogicalOr),
        _ => take_character(s),
    }
}

#[inline]
pub(crate) fn set_var(s: &mut InputStream<'_>) -> Step {
    if s.peek(1) == b'=' { take_mark(s, 2, Mark::Assign) } else { take_character(s) }
}

#[inline]
pub(crate) fn operator(s: &mut InputStream<'_>) -> Step {
    let mark = match (s.peek(0), s.peek(1)) {
        (b'=', b'=') => Mark::Equal,
        (b'<', b'=') => Mark::LessEqual,
        (b'>', b'=') => Mark::GreaterEqual,
        (b'<', b'>') | (b'!', b'=') => Mark::NotEqual,
        (b'<', b'<') => Mark::ShiftLeft,
        (b'>', b'>') => Mark::ShiftRight,
        (b'|', b'|') => Mark::Concat,
        (b'!', _) => return illegal(s),
        _ => return take_character(s),
    };
    take_mark(s, 2, mark)
}

#[inline]
pub(crate) fn illegal(s: &mut InputStream<'_>) -> Step {
    s.take(1, Tag::of_fault(if s.peek(0) == 0 { Fault::NulByte } else { Fault::IllegalByte }))
}
