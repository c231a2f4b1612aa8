//! What follows `@`, and parameters.

use lexql_keywords::KeywordFlags;

use crate::stream::{InputStream, Step};
use crate::token::{NameOrigin, Tag};
use crate::{ByteFlags, Dialect, Fault, Kind, Mark, State, Syntax, scan};

/// The state after a first or second `@`, which `next` follows.
#[inline]
fn after_at_sign(is_second: bool, next: u8) -> State {
    match (is_second, next) {
        (false, b'\'' | b'"') | (_, b'`') => State::Start,
        (false, b'@') => State::SystemVar,
        (false, _) => State::Hostname,
        (true, _) => State::IdentOrKeyword,
    }
}

#[inline]
pub(crate) fn user_end(s: &mut InputStream<'_>) -> Step {
    s.at.next_state = after_at_sign(false, s.peek(1));
    s.take(1, Tag::of_mark(Mark::At))
}

#[inline]
pub(crate) fn hostname<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    let common = scan::common_word_end(s.isa, s.input, s.at.offset);
    s.take_to(d.classes().run_end(s.input, common, ByteFlags::HOSTNAME), Tag::of(Kind::AtName))
}

#[inline]
pub(crate) fn system_var(s: &mut InputStream<'_>) -> Step {
    s.at.next_state = after_at_sign(true, s.peek(1));
    s.take(1, Tag::of_mark(Mark::At))
}

pub(crate) fn ident_or_keyword<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    let start = s.at.offset;
    let common = scan::common_word_end(s.isa, s.input, start);
    let end = d.classes().run_end(s.input, common, ByteFlags::WORD);
    if end == start {
        return Step::Emit(Tag::of_fault(Fault::MalformedVariable));
    }
    if s.byte(end) == b'.' {
        s.at.next_state = State::IdentSep;
    }
    let word = &s.input[start..end];
    let probed = scan::with_chunk(s.input, start, |chunk| d.keywords().probe(chunk, word.len()));
    let tag = Tag(d.keywords().confirm(probed, word));
    let is_called = d.syntax().contains(Syntax::QUALIFIED_BY_BYTES) && s.byte(end) == b'(';
    let is_name = tag.kind() == Kind::Name
        || tag.keyword_flags().contains(KeywordFlags::FUNCTION) && !is_called;
    s.take_to(end, if is_name { Tag::of_name(NameOrigin::Bytes) } else { tag })
}

#[inline]
pub(crate) fn numbered_parameter(s: &mut InputStream<'_>) -> Step {
    s.at.offset += 1;
    s.skip_while(|byte| byte.is_ascii_digit());
    Step::Emit(Tag::of(Kind::Parameter))
}

/// `::` and the part in brackets are Tcl's namespaces and array elements.
pub(crate) fn named_parameter<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    let (parameter, malformed) =
        (Tag::of(Kind::Parameter), Tag::of_fault(Fault::MalformedVariable));
    let mut has_name = false;
    s.at.offset += 1;
    loop {
        match s.peek(0) {
            byte if d.classes().is(byte, ByteFlags::WORD) => {
                has_name = true;
                s.at.offset += 1;
            }
            b':' if s.peek(1) == b':' => s.at.offset += 2,
            b'(' if has_name => {
                s.skip_while(|byte| !matches!(byte, b')' | 0 | b'\t'..=b'\r' | b' '));
                return if s.peek(0) == b')' { s.take(1, parameter) } else { s.take(0, malformed) };
            }
            _ => return Step::Emit(if has_name { parameter } else { malformed }),
        }
    }
}
