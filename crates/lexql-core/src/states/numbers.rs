//! Numbers, and strings of hex or binary digits.

use crate::scan;
use crate::states::{marks, quotes, words};
use crate::stream::{InputStream, Step};
use crate::token::{NameOrigin, Tag};
use crate::{ByteFlags, Dialect, Fault, Kind, Mark, State, Syntax, Warning};

#[inline]
pub(crate) fn number_ident<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    let start = s.at.offset;
    s.at.offset += 1;
    skip_digits(s);
    if d.classes().is(s.peek(0), ByteFlags::WORD) {
        return digits_then_word(d, s, start);
    }
    // A whole number is common enough to be worth sparing it the jump.
    if s.peek(0) == b'.' {
        Step::Goto(State::IntOrReal)
    } else {
        Step::Emit(Tag::of(Kind::Integer))
    }
}

/// `0x1f`, `0b1`, `1e3`, or a name such as `1st`.
fn digits_then_word<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>, start: usize) -> Step {
    let prefixed = &s.input[start..s.at.offset] == b"0";
    let digits = s.at.offset + 1;
    let digits_end = match s.peek(0) {
        b'x' if prefixed => hex_end(d, s, digits),
        b'b' if prefixed => bits_end(s.input, digits),
        _ if take_exponent(s) => return Step::Emit(Tag::of(Kind::Real)),
        _ if d.syntax().contains(Syntax::STRICT_NUMBERS) => return Step::Goto(State::IdentStart),
        _ => {
            s.at.offset += 1;
            words::ident_start(d, s);
            return Step::Emit(Tag::of_name(NameOrigin::Number));
        }
    };
    s.at.offset = digits_end;
    if digits_end > digits && !d.classes().is(s.peek(0), ByteFlags::WORD) {
        Step::Emit(Tag::of(Kind::Blob))
    } else {
        Step::Goto(State::IdentStart)
    }
}

#[inline]
pub(crate) fn int_or_real<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    if s.peek(0) != b'.' || is_at_dot_dot(d, s) {
        return Step::Emit(Tag::of(Kind::Integer));
    }
    s.at.offset += 1;
    Step::Goto(State::Real)
}

#[inline]
fn is_at_dot_dot<D: Dialect + ?Sized>(d: &D, s: &InputStream<'_>) -> bool {
    d.syntax().contains(Syntax::DOT_DOT) && s.peek(1) == b'.'
}

#[inline]
pub(crate) fn real_or_point<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    if is_at_dot_dot(d, s) {
        return s.take(2, Tag::of_mark(Mark::DotDot));
    } else if !s.peek(1).is_ascii_digit() {
        return Step::Goto(State::IdentSep);
    }
    s.at.offset += 1;
    Step::Goto(State::Real)
}

#[inline]
pub(crate) fn real<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    skip_digits(s);
    if matches!(s.peek(0), b'e' | b'E') {
        return real_exponent(d, s);
    }
    Step::Emit(Tag::of(Kind::Real))
}

/// With no digit in the exponent, the server forgets the number and returns the next byte.
fn real_exponent<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    if take_exponent(s) {
        return Step::Emit(Tag::of(Kind::Real));
    }
    s.at.offset += exponent_prefix_len(s);
    if s.peek(0) == 0 || d.syntax().contains(Syntax::STRICT_NUMBERS) {
        return Step::Emit(Tag::of_fault(Fault::MalformedNumber));
    }
    let tag = match marks::character(d, s) {
        // The byte was not reached as an operator, so no grammar takes it for one.
        Step::Emit(tag) if matches!(tag.mark(), Some(Mark::Equal | Mark::Less | Mark::Greater)) => {
            Tag::of_mark(Mark::Other)
        }
        Step::Emit(tag) => tag,
        Step::Goto(_) => {
            super::comments::line_comment(d, s);
            Tag::of(Kind::Comment)
        }
    };
    Step::Emit(tag.with_warning(Warning::DroppedNumber))
}

pub(crate) fn hex_number<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    match hex_string_end(d, s, s.at.offset + 1) {
        Ok(end) => s.take_to(end, Tag::of(Kind::Blob)),
        Err(_) => malformed_string(d, s, Fault::MalformedHex),
    }
}

pub(crate) fn bin_number<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    let end = bits_end(s.input, s.at.offset + 1);
    if s.byte(end) == b'\'' {
        return s.take_to(end + 1, Tag::of(Kind::Blob));
    }
    malformed_string(d, s, Fault::MalformedBits)
}

/// The fault covers what the client takes for the string, so that both go on in step.
fn malformed_string<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>, fault: Fault) -> Step {
    quotes::string(d, s);
    Step::Emit(Tag::of_fault(fault))
}

#[inline]
pub(crate) fn ident_or_blob<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    if s.peek(1) == b'\'' { blob(d, s) } else { Step::Goto(State::Ident) }
}

fn blob<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    match hex_string_end(d, s, s.at.offset + 2) {
        Ok(end) => s.take_to(end, Tag::of(Kind::Blob)),
        Err(digits_end) => {
            let stop = scan::find_any(s.isa, s.input, digits_end, [b'\'', 0]);
            s.take_to(stop + usize::from(s.byte(stop) == b'\''), Tag::of_fault(Fault::MalformedHex))
        }
    }
}

fn hex_end<D: Dialect + ?Sized>(d: &D, s: &InputStream<'_>, from: usize) -> usize {
    let mut end = scan::hex_end(s.isa, s.input, from);
    while end < s.input.len() && d.classes().is(s.byte(end), ByteFlags::HEX_DIGIT) {
        end = scan::hex_end(s.isa, s.input, end + 1);
    }
    end
}

/// The end of pairs of hex digits and a closing quote, or else the end of the digits.
fn hex_string_end<D: Dialect + ?Sized>(
    d: &D,
    s: &InputStream<'_>,
    digits: usize,
) -> Result<usize, usize> {
    let end = hex_end(d, s, digits);
    if s.byte(end) == b'\'' && (end - digits).is_multiple_of(2) { Ok(end + 1) } else { Err(end) }
}

#[inline]
pub(crate) fn number<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    let start = s.at.offset;
    let mut kind = if s.peek(0) == b'.' { Kind::Real } else { Kind::Integer };
    s.at.offset += 1;
    skip_digits(s);
    if s.peek(0) == b'.' && kind == Kind::Integer {
        kind = Kind::Real;
        s.at.offset += 1;
        skip_digits(s);
    }
    if d.classes().is(s.peek(0), ByteFlags::WORD) {
        s.at.offset = start;
        return number_with_letters(d, s);
    }
    Step::Emit(Tag::of(kind))
}

/// A number with separators, a hex prefix or an exponent, or one that a word touches.
fn number_with_letters<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    let digit = |byte: u8| byte.is_ascii_digit() || byte == b'_';
    let mut tag = Tag::of(Kind::Integer);
    if matches!(s.rest(), [b'0', b'x' | b'X', first, ..] if first.is_ascii_hexdigit()) {
        s.at.offset = scan::hex_end(s.isa, s.input, s.at.offset + 2);
        s.skip_while(|byte| byte.is_ascii_hexdigit() || byte == b'_');
    } else {
        s.at.offset += usize::from(s.peek(0) != b'.');
        s.skip_while(digit);
        if s.peek(0) == b'.' {
            tag = Tag::of(Kind::Real);
            s.at.offset += 1;
            s.skip_while(digit);
        }
        if take_exponent(s) {
            tag = Tag::of(Kind::Real);
            s.skip_while(digit);
        }
    }
    let end = d.classes().run_end(s.input, s.at.offset, ByteFlags::WORD);
    s.take_to(end, if end > s.at.offset { Tag::of_fault(Fault::MalformedNumber) } else { tag })
}

#[inline]
pub(crate) fn number_or_point(s: &mut InputStream<'_>) -> Step {
    if s.peek(1).is_ascii_digit() { Step::Goto(State::Number) } else { Step::Goto(State::IdentSep) }
}

/// Takes `e`, an optional sign and digits, or nothing.
fn take_exponent(s: &mut InputStream<'_>) -> bool {
    let prefix = exponent_prefix_len(s);
    let found = matches!(s.peek(0), b'e' | b'E') && s.peek(prefix).is_ascii_digit();
    if found {
        s.at.offset += prefix;
        skip_digits(s);
    }
    found
}

fn exponent_prefix_len(s: &InputStream<'_>) -> usize {
    1 + usize::from(matches!(s.peek(1), b'+' | b'-'))
}

#[inline]
fn skip_digits(s: &mut InputStream<'_>) {
    s.skip_while(|byte| byte.is_ascii_digit());
}

fn bits_end(input: &[u8], from: usize) -> usize {
    from + input[from..].iter().take_while(|byte| matches!(byte, b'0' | b'1')).count()
}
