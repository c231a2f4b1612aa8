//! The states for operators and punctuation, such as `(`, `<=`, `||` and `->>`.

use crate::stream::{InputStream, Step};
use crate::tag::Tag;
use crate::{ByteFlags, Dialect, Fault, Kind, Mark, State, Syntax, Warning};

/// The tag of each byte when it is a token by itself. An invisible byte gets a warning.
static CHARACTER_TAGS: [Tag; 256] = {
    let mut tags = [Tag(0); 256];
    let mut byte = 0;
    while byte < tags.len() {
        let tag = Tag::of_mark(Mark::of_byte(byte as u8));
        let is_visible = (byte as u8).is_ascii_graphic();
        tags[byte] = if is_visible { tag } else { tag.with_warning(Warning::StrayByte) };
        byte += 1;
    }
    tags
};

/// Makes a token of the next byte alone.
#[inline]
fn take_character(stream: &mut InputStream<'_>) -> Step {
    stream.take(1, CHARACTER_TAGS[usize::from(stream.peek(0))])
}

#[inline]
fn take_operator(stream: &mut InputStream<'_>, len: usize, operator: Mark) -> Step {
    stream.take(len, Tag::of_mark(operator))
}

/// Reads a token of one byte, such as `(`. A `-` may instead start `--`, `->` or `->>`, and a `?`
/// is a parameter in a prepared statement.
#[inline]
pub(crate) fn character<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    match stream.peek(0) {
        b'-' => match (stream.peek(1), stream.peek(2)) {
            (b'-', next) if dashes_start_comment(dialect, next) => Step::Goto(State::Comment),
            _ if dialect.syntax().contains(Syntax::NO_ARROWS) => {
                take_operator(stream, 1, Mark::Minus)
            }
            (b'>', b'>') => take_operator(stream, 3, Mark::LongArrow),
            (b'>', _) => take_operator(stream, 2, Mark::Arrow),
            _ => take_operator(stream, 1, Mark::Minus),
        },
        // A `?` that touches a word, as in `?a` or `?1`, is no parameter to MySQL.
        b'?' if dialect.syntax().contains(Syntax::PARAMETER_MARKERS)
            && !dialect.classes().is(stream.peek(1), ByteFlags::WORD) =>
        {
            stream.take(1, Tag::of(Kind::Parameter))
        }
        _ => take_character(stream),
    }
}

/// Reads a backslash and the byte after it. MySQL 5.7 and MariaDB take `\N` for the keyword `NULL`.
/// Any other pair is a token that their grammars do not use.
pub(crate) fn escape<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    let len = stream.rest().len().min(2);
    if stream.peek(1) == b'N'
        && let Some(null) = dialect.keywords().lookup("NULL")
    {
        return stream.take(len, Tag::of_keyword(null));
    }
    take_operator(stream, len, Mark::Other)
}

/// Whether `--` starts a comment when the byte `next` follows it. MySQL needs whitespace or a
/// control character there, so that `5--1` is a subtraction.
#[inline]
pub fn dashes_start_comment<D: Dialect + ?Sized>(dialect: &D, next: u8) -> bool {
    !dialect.syntax().contains(Syntax::DASH_COMMENT_NEEDS_BLANK)
        || dialect.classes().is(next, ByteFlags::SPACE_OR_CONTROL)
}

/// How many characters a comparison operator can have. That depends on its first one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ComparisonLen {
    UpToTwo,
    /// It starts with `<`, and so may be `<=>`.
    UpToThree,
}

/// Reads what starts with `<`, `>`, `=` or `!` in MySQL's family.
///
/// MySQL consumes a run of those characters first, and then asks what they spell. If that is no
/// operator, it returns the first character and silently drops the others: `!!a` is `!a`. MariaDB
/// takes the longest operator instead, and drops nothing.
#[inline]
pub(crate) fn comparison<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &mut InputStream<'_>,
    max_len: ComparisonLen,
) -> Step {
    if !matches!(stream.peek(1), b'<' | b'>' | b'=' | b'!') {
        return take_character(stream);
    }
    let takes_longest = dialect.syntax().contains(Syntax::LONGEST_COMPARISONS);
    // Only a run that starts with `<` can have a third character, and that is never another `<`.
    let has_third = if takes_longest {
        stream.rest().starts_with(b"<=>")
    } else {
        matches!(stream.peek(2), b'>' | b'=' | b'!')
    };
    let len = if max_len == ComparisonLen::UpToThree && has_third { 3 } else { 2 };
    let operator = match &stream.rest()[..len] {
        b"<=" => Mark::LessEqual,
        b">=" => Mark::GreaterEqual,
        b"<>" | b"!=" => Mark::NotEqual,
        b"<=>" => Mark::NullSafeEqual,
        b"<<" => Mark::ShiftLeft,
        b">>" => Mark::ShiftRight,
        _ if takes_longest => return take_character(stream),
        _ => {
            // The grammar has terminals of their own for the operators `=`, `<` and `>`. It does
            // not accept the bare characters that the server returns here.
            let first = if stream.peek(0) == b'!' { Mark::Bang } else { Mark::Other };
            return stream.take(len, Tag::of_mark(first).with_warning(Warning::DroppedMarks));
        }
    };
    take_operator(stream, len, operator)
}

/// Reads MySQL's `&&` or `||`, or else a single `&` or `|`.
#[inline]
pub(crate) fn boolean<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    match (stream.peek(0), stream.peek(1)) {
        (b'&', b'&') => take_operator(stream, 2, Mark::LogicalAnd),
        (b'|', b'|') if dialect.syntax().contains(Syntax::PIPES_AS_CONCAT) => {
            take_operator(stream, 2, Mark::Concat)
        }
        (b'|', b'|') => take_operator(stream, 2, Mark::LogicalOr),
        _ => take_character(stream),
    }
}

/// Reads the `:=` of MySQL's `@total := 1`, or else a single `:`.
#[inline]
pub(crate) fn set_var(stream: &mut InputStream<'_>) -> Step {
    if stream.peek(1) == b'=' {
        take_operator(stream, 2, Mark::Assign)
    } else {
        take_character(stream)
    }
}

/// Reads the longest operator that starts with `=`, `<`, `>`, `!` or `|`, as SQLite does. A `!`
/// by itself is a lexical error.
#[inline]
pub(crate) fn operator(stream: &mut InputStream<'_>) -> Step {
    let operator = match (stream.peek(0), stream.peek(1)) {
        (b'=', b'=') => Mark::Equal,
        (b'<', b'=') => Mark::LessEqual,
        (b'>', b'=') => Mark::GreaterEqual,
        (b'<', b'>') | (b'!', b'=') => Mark::NotEqual,
        (b'<', b'<') => Mark::ShiftLeft,
        (b'>', b'>') => Mark::ShiftRight,
        (b'|', b'|') => Mark::Concat,
        (b'!', _) => return illegal(stream),
        _ => return take_character(stream),
    };
    take_operator(stream, 2, operator)
}

/// Reports a byte that starts no token, such as `^` in SQLite.
#[inline]
pub(crate) fn illegal(stream: &mut InputStream<'_>) -> Step {
    let error = if stream.peek(0) == 0 { Fault::NulByte } else { Fault::IllegalByte };
    stream.take(1, Tag::of_fault(error))
}

#[cfg(test)]
mod tests {
    use crate::states::show_tokens;

    #[test]
    fn mysql_needs_whitespace_after_the_dashes_of_a_comment() {
        assert_eq!(show_tokens("mysql", "--1"), "Minus«-» Minus«-» integer«1»");
        assert_eq!(show_tokens("mysql", "-- 1"), "comment«-- 1»");
        assert_eq!(show_tokens("sqlite", "--1"), "comment«--1»");
    }

    #[test]
    fn each_server_treats_a_run_of_comparison_characters_in_its_own_way() {
        assert_eq!(show_tokens("mysql", "!!"), "Bang«!!» (dropped-marks)");
        assert_eq!(show_tokens("mysql", "=="), "Other«==» (dropped-marks)");
        assert_eq!(show_tokens("mariadb", "=="), "Equal«=» Equal«=»");
        assert_eq!(show_tokens("sqlite", "== !"), "Equal«==» IllegalByte«!»");
    }
}
