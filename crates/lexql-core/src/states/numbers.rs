//! The states for numbers.
//!
//! There are two families. In MySQL and MariaDB an identifier may start with digits, as `1st` does,
//! so `number_ident` has to find out which it is reading. In SQLite, `number` allows `1_000`, and a
//! letter that touches a number is a lexical error.

use crate::states::{comments, hex_and_bits, operators, words};
use crate::stream::{InputStream, Step};
use crate::tag::Tag;
use crate::{ByteFlags, Dialect, Fault, Kind, Mark, NameOrigin, State, Syntax, Warning, scan};

/// Reads what starts with a digit in MySQL's family: a number, or an identifier such as `1st`.
#[inline]
pub(crate) fn number_ident<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    let start = stream.at.offset;
    stream.at.offset += 1;
    skip_digits(stream);
    if dialect.classes().is(stream.peek(0), ByteFlags::WORD) {
        return digits_then_letter(dialect, stream, start);
    }
    // `IntOrReal` would find an integer too, but integers are common enough to spare them the jump.
    if stream.peek(0) == b'.' {
        Step::Goto(State::IntOrReal)
    } else {
        Step::Emit(Tag::of(Kind::Integer))
    }
}

/// Goes on at the letter after the digits from `start` on. The token is `0x1f`, `0b1` or `1e3`, or
/// else an identifier such as `1st`, `0x` or `0x1g`.
fn digits_then_letter<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &mut InputStream<'_>,
    start: usize,
) -> Step {
    let follows_zero = &stream.input[start..stream.at.offset] == b"0";
    let digits_start = stream.at.offset + 1;
    let digits_end = match stream.peek(0) {
        b'x' if follows_zero => hex_and_bits::hex_end(dialect, stream, digits_start),
        b'b' if follows_zero => hex_and_bits::bits_end(stream.input, digits_start),
        _ => return exponent_or_identifier(dialect, stream),
    };
    stream.at.offset = digits_end;
    let has_digits = digits_end > digits_start;
    // Without digits, or with more word bytes after them, the whole word is an identifier.
    // `IdentStart` reads the rest of it, and looks up no keyword.
    if has_digits && !dialect.classes().is(stream.peek(0), ByteFlags::WORD) {
        Step::Emit(Tag::of(Kind::Blob))
    } else {
        Step::Goto(State::IdentStart)
    }
}

/// Goes on at the letter of `1e3`, which is a number, or of `1st`, which is an identifier.
#[inline]
fn exponent_or_identifier<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    if skip_exponent(stream) {
        return Step::Emit(Tag::of(Kind::Real));
    }
    // MariaDB reads the rest as an ordinary word that cannot be a keyword.
    if dialect.syntax().contains(Syntax::STRICT_NUMBERS) {
        return Step::Goto(State::IdentStart);
    }
    // MySQL consumes one byte here, even if that is the first of a multi-byte character.
    stream.at.offset += 1;
    // This moves past the rest of the word, and prepares for a dot as in `1st.a`. Only its tag is
    // replaced, because MySQL's name for the token depends on how it was read.
    words::ident_start(dialect, stream);
    Step::Emit(Tag::of_name(NameOrigin::Number))
}

/// Goes on after the leading digits of a number, which is an integer unless a decimal point
/// follows.
#[inline]
pub(crate) fn int_or_real<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    if stream.peek(0) != b'.' || starts_dot_dot(dialect, stream) {
        return Step::Emit(Tag::of(Kind::Integer));
    }
    stream.at.offset += 1;
    Step::Goto(State::Real)
}

/// Whether the `.` at the stream's position starts a range operator, as in MariaDB's `1..5`.
#[inline]
fn starts_dot_dot<D: Dialect + ?Sized>(dialect: &D, stream: &InputStream<'_>) -> bool {
    dialect.syntax().contains(Syntax::DOT_DOT) && stream.peek(1) == b'.'
}

/// Reads what starts with `.` in MySQL's family: `.5`, MariaDB's `..`, or the dot of `` `t`.a ``.
#[inline]
pub(crate) fn real_or_point<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &mut InputStream<'_>,
) -> Step {
    if starts_dot_dot(dialect, stream) {
        return stream.take(2, Tag::of_mark(Mark::DotDot));
    }
    if !stream.peek(1).is_ascii_digit() {
        return Step::Goto(State::IdentSep);
    }
    stream.at.offset += 1;
    Step::Goto(State::Real)
}

/// Goes on after a decimal point, and reads the fraction and the exponent: the `5e3` of `1.5e3`.
#[inline]
pub(crate) fn real<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    skip_digits(stream);
    if matches!(stream.peek(0), b'e' | b'E') {
        return real_exponent(dialect, stream);
    }
    Step::Emit(Tag::of(Kind::Real))
}

/// Goes on at the `e` after a fraction. An exponent without digits is a lexical error in MariaDB,
/// but in MySQL only at the end of the input.
fn real_exponent<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    if skip_exponent(stream) {
        return Step::Emit(Tag::of(Kind::Real));
    }
    stream.at.offset += exponent_prefix_len(stream);
    if stream.peek(0) == 0 || dialect.syntax().contains(Syntax::STRICT_NUMBERS) {
        return Step::Emit(Tag::of_fault(Fault::MalformedNumber));
    }
    drop_number(dialect, stream)
}

/// After an exponent without digits, MySQL forgets the number and returns the next character:
/// `1.e(` is the one token `(`.
#[inline]
fn drop_number<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    let tag = match operators::character(dialect, stream) {
        // These are operators only if a comparison state reads them. The grammar does not accept
        // the bare characters.
        Step::Emit(tag) if matches!(tag.mark(), Some(Mark::Equal | Mark::Less | Mark::Greater)) => {
            Tag::of_mark(Mark::Other)
        }
        Step::Emit(tag) => tag,
        // `character` passes on to another state only at a `--` comment.
        Step::Goto(_) => {
            comments::line_comment(dialect, stream);
            Tag::of(Kind::Comment)
        }
    };
    Step::Emit(tag.with_warning(Warning::DroppedNumber))
}

/// Reads a number as SQLite does. This handles `1`, `1.5` and `.5`, and starts over in
/// [`number_with_letters`] if a letter or `_` follows.
#[inline]
pub(crate) fn number<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    let start = stream.at.offset;
    let mut kind = if stream.peek(0) == b'.' { Kind::Real } else { Kind::Integer };
    stream.at.offset += 1;
    skip_digits(stream);
    if stream.peek(0) == b'.' && kind == Kind::Integer {
        kind = Kind::Real;
        stream.at.offset += 1;
        skip_digits(stream);
    }
    if dialect.classes().is(stream.peek(0), ByteFlags::WORD) {
        stream.at.offset = start;
        return number_with_letters(dialect, stream);
    }
    Step::Emit(Tag::of(kind))
}

/// Reads SQLite's `1_000`, `0x1f` or `1e3`. Any word that still touches the number becomes part of
/// a lexical error, as in `1st`.
fn number_with_letters<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    let has_separators = !dialect.syntax().contains(Syntax::NO_DIGIT_SEPARATORS);
    let is_hex =
        matches!(stream.rest(), [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit());
    let kind = if is_hex {
        // The kernel passes the digits quickly, but stops at the separator of `0xff_ff`.
        stream.at.offset = scan::hex_end(stream.isa, stream.input, stream.at.offset + "0x".len());
        stream.skip_while(|byte| byte.is_ascii_hexdigit() || (has_separators && byte == b'_'));
        if dialect.syntax().contains(Syntax::WORD_MAY_FOLLOW_HEX) {
            return Step::Emit(Tag::of(Kind::Integer));
        }
        Kind::Integer
    } else {
        skip_decimal(stream, has_separators)
    };
    let word_end = dialect.classes().run_end(stream.input, stream.at.offset, ByteFlags::WORD);
    let touches_word = word_end > stream.at.offset;
    let tag = if touches_word { Tag::of_fault(Fault::MalformedNumber) } else { Tag::of(kind) };
    stream.take_to(word_end, tag)
}

/// Moves past a number such as `1_000.000_1e1_0`, and says whether it is an integer or a real.
#[inline]
fn skip_decimal(stream: &mut InputStream<'_>, has_separators: bool) -> Kind {
    let is_digit_or_separator =
        |byte: u8| byte.is_ascii_digit() || (has_separators && byte == b'_');
    let mut kind = Kind::Integer;
    // The first byte is part of the number, whichever byte the class map has sent here.
    stream.at.offset += usize::from(stream.peek(0) != b'.');
    stream.skip_while(is_digit_or_separator);
    if stream.peek(0) == b'.' {
        kind = Kind::Real;
        stream.at.offset += 1;
        stream.skip_while(is_digit_or_separator);
    }
    if skip_exponent(stream) {
        kind = Kind::Real;
        stream.skip_while(is_digit_or_separator);
    }
    kind
}

/// Chooses the state for what starts with `.` in SQLite: the number `.5`, or the dot of `t.a`.
#[inline]
pub(crate) fn number_or_point(stream: &mut InputStream<'_>) -> Step {
    let is_number = stream.peek(1).is_ascii_digit();
    Step::Goto(if is_number { State::Number } else { State::IdentSep })
}

/// Moves past a complete exponent such as `e-10`, and says whether there was one.
fn skip_exponent(stream: &mut InputStream<'_>) -> bool {
    let prefix_len = exponent_prefix_len(stream);
    let is_exponent =
        matches!(stream.peek(0), b'e' | b'E') && stream.peek(prefix_len).is_ascii_digit();
    if is_exponent {
        stream.at.offset += prefix_len;
        skip_digits(stream);
    }
    is_exponent
}

/// The length of the `e`, `e+` or `e-` at the stream's position.
fn exponent_prefix_len(stream: &InputStream<'_>) -> usize {
    1 + usize::from(matches!(stream.peek(1), b'+' | b'-'))
}

#[inline]
fn skip_digits(stream: &mut InputStream<'_>) {
    stream.skip_while(|byte| byte.is_ascii_digit());
}

#[cfg(test)]
mod tests {
    use crate::states::show_tokens;

    #[test]
    fn a_letter_after_digits_makes_an_identifier_only_in_mysql() {
        assert_eq!(show_tokens("mysql", "1st 0x 0x1g"), "name«1st» name«0x» name«0x1g»");
        assert_eq!(show_tokens("mysql", "1e3 0x1f 0b1"), "real«1e3» blob«0x1f» blob«0b1»");
        assert_eq!(show_tokens("sqlite", "1st"), "MalformedNumber«1st»");
        assert_eq!(show_tokens("sqlite", "1_000 0x1f"), "integer«1_000» integer«0x1f»");
    }

    #[test]
    fn mysql_drops_a_number_whose_exponent_has_no_digits() {
        assert_eq!(show_tokens("mysql", "1.e("), "LeftParen«1.e(» (dropped-number)");
        assert_eq!(show_tokens("mysql", "1.e"), "MalformedNumber«1.e»");
        assert_eq!(show_tokens("mariadb", "1.e("), "MalformedNumber«1.e» LeftParen«(»");
    }

    #[test]
    fn two_dots_are_an_operator_in_mariadb() {
        assert_eq!(show_tokens("mariadb", "1..5"), "integer«1» DotDot«..» integer«5»");
        assert_eq!(show_tokens("mysql", "1..5"), "real«1.» real«.5»");
    }
}
