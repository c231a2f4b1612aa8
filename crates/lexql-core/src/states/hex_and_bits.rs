//! The states for strings of hexadecimal or binary digits: `x'41'` and `b'1'`.

use crate::states::quotes;
use crate::stream::{InputStream, Step};
use crate::tag::Tag;
use crate::{ByteFlags, Dialect, Fault, Kind, State, scan};

/// Reads MySQL's `x'41'` from its opening quote on.
pub(crate) fn hex_number<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    let digits_start = stream.at.offset + 1;
    let digits_end = hex_end(dialect, stream, digits_start);
    if closes_hex_string(stream, digits_start, digits_end) {
        return stream.take_to(digits_end + 1, Tag::of(Kind::Blob));
    }
    take_malformed_string(dialect, stream, Fault::MalformedHex)
}

/// Reads MySQL's `b'1'` from its opening quote on.
pub(crate) fn bin_number<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    let digits_end = bits_end(stream.input, stream.at.offset + 1);
    if stream.byte(digits_end) == b'\'' {
        return stream.take_to(digits_end + 1, Tag::of(Kind::Blob));
    }
    take_malformed_string(dialect, stream, Fault::MalformedBits)
}

/// Makes a lexical error of the whole string at the stream's position. The client takes it for an
/// ordinary string, so the lexer and the splitter then agree on where the next token starts.
fn take_malformed_string<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &mut InputStream<'_>,
    error: Fault,
) -> Step {
    // This call only moves the stream past the string. The error replaces its tag.
    quotes::string(dialect, stream);
    Step::Emit(Tag::of_fault(error))
}

/// Reads what starts with `x` in SQLite: a blob literal if a quote follows, or else a word.
#[inline]
pub(crate) fn ident_or_blob<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &mut InputStream<'_>,
) -> Step {
    if stream.peek(1) == b'\'' { blob(dialect, stream) } else { Step::Goto(State::Ident) }
}

/// Reads SQLite's `x'41'`. A malformed one reaches to the next quote, even if that is doubled.
fn blob<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    let digits_start = stream.at.offset + "x'".len();
    let digits_end = hex_end(dialect, stream, digits_start);
    if closes_hex_string(stream, digits_start, digits_end) {
        return stream.take_to(digits_end + 1, Tag::of(Kind::Blob));
    }
    // The error includes the closing quote. Without one, it stops at a NUL byte or the end.
    let stop = scan::find_any(stream.isa, stream.input, digits_end, [b'\'', 0]);
    let end = if stream.byte(stop) == b'\'' { stop + 1 } else { stop };
    stream.take_to(end, Tag::of_fault(Fault::MalformedHex))
}

/// Whether the digits between the two offsets make whole bytes, and a closing quote follows them.
#[inline]
fn closes_hex_string(stream: &InputStream<'_>, digits_start: usize, digits_end: usize) -> bool {
    stream.byte(digits_end) == b'\'' && (digits_end - digits_start).is_multiple_of(2)
}

/// The end of the hexadecimal digits from `start` on. The kernel knows the usual digits, and the
/// class map can add more, as MariaDB's does for the character set keybcs2.
pub(super) fn hex_end<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &InputStream<'_>,
    start: usize,
) -> usize {
    let mut end = scan::hex_end(stream.isa, stream.input, start);
    while end < stream.input.len() && dialect.classes().is(stream.byte(end), ByteFlags::HEX_DIGIT) {
        end = scan::hex_end(stream.isa, stream.input, end + 1);
    }
    end
}

/// The end of the binary digits from `start` on.
pub(super) fn bits_end(input: &[u8], start: usize) -> usize {
    start + input[start..].iter().take_while(|byte| matches!(byte, b'0' | b'1')).count()
}

#[cfg(test)]
mod tests {
    use crate::states::show_tokens;

    #[test]
    fn a_hex_string_needs_whole_bytes() {
        assert_eq!(show_tokens("mysql", "x'41' x'4'"), "blob«x'41'» MalformedHex«x'4'»");
    }

    #[test]
    fn a_doubled_quote_continues_a_malformed_string_only_in_mysql() {
        assert_eq!(show_tokens("mysql", "x'g''a'"), "MalformedHex«x'g''a'»");
        assert_eq!(show_tokens("sqlite", "x'g''a'"), "MalformedHex«x'g'» string«'a'»");
    }
}
