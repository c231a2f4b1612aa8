//! The iterator's fast path, which is small enough to be inlined into its caller's loop.
//!
//! It reads the [plain](crate::plain_text) tokens, such as all those of
//! `SELECT a, 1.5, 'x' FROM t`, one at a time. It has no rules of its own: where a neighbouring
//! byte could change a token, as in `<=`, `1e3` or `'it''s'`, a function here returns `None`, and
//! the machine reads that token.

use std::hint::cold_path;

use crate::plain_text::{Route, Shortcut};
use crate::states::words;
use crate::stream::{InputStream, Step};
use crate::tag::Tag;
use crate::{ByteFlags, Dialect, Kind, State, Syntax, Token, machine, scan};

/// Reads the next token. It is the one that [`machine::lex_one_token`] would give.
#[inline(always)]
pub(crate) fn next_token<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &mut InputStream<'_>,
) -> Option<Token> {
    let start = stream.at.offset;
    // A state other than `Start` means that the previous token has decided how this one is read.
    let plain = match stream.at.next_state {
        State::Start => plain_token(dialect, stream),
        _ => {
            cold_path();
            rest_of_qualified_identifier(dialect, stream)
        }
    };
    if let Some(PlainToken { end, tag }) = plain {
        stream.at.offset = end;
        // As in the machine, the dialect's hooks may ask for the last significant token, and a
        // token in a version comment gets the flag that says so.
        if dialect.looks_behind() && !tag.is_trivia() {
            stream.at.previous = tag;
        }
        let tag = tag.with(stream.at.open_flags);
        return Some(Token { start: start as u32, end: end as u32, tag });
    }
    cold_path();
    if stream.has_ended() {
        return None;
    }
    // The machine works on a copy, and its token is copied field by field, so that the caller's
    // loop can keep both in registers.
    let mut copy = *stream;
    let token = run_machine(dialect, &mut copy);
    stream.at = copy.at;
    token.map(|token| Token { start: token.start, end: token.end, tag: token.tag })
}

/// Keeps the machine out of line, so that only the fast path is inlined.
#[inline(never)]
fn run_machine<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Option<Token> {
    machine::lex_one_token(dialect, stream, machine::ignore_state)
}

/// A token that starts at the stream's position, and that the fast path could read.
#[derive(Clone, Copy)]
struct PlainToken {
    end: usize,
    tag: Tag,
}

/// Reads a plain token, by the route that the dialect's table has for its first byte.
#[inline(always)]
fn plain_token<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &mut InputStream<'_>,
) -> Option<PlainToken> {
    let classes = dialect.classes();
    let start = stream.at.offset;
    let first = *stream.input.get(start)?;
    let shortcut = classes.plain_text().shortcut(first);
    let route = shortcut.route;
    // The processor predicts a chain of tests better than the indirect jump of a `match`.
    if route.contains(Route::WHITESPACE) {
        Some(PlainToken { end: whitespace_end(dialect, stream), tag: Tag::of(Kind::Blank) })
    } else if route.contains(Route::PUNCTUATION) {
        Some(PlainToken { end: start + 1, tag: shortcut.tag() })
    } else if route.contains(Route::WORD) {
        word(dialect, stream, shortcut)
    } else if route.contains(Route::QUOTE) {
        quote(dialect, stream, start, shortcut)
    } else if route.contains(Route::NUMBER) {
        number(dialect, stream, shortcut)
    } else if !route.contains(Route::OPERATOR) || !can_end_at(dialect, stream, shortcut, start + 1)
    {
        None
    } else if first == b'.' {
        // In MySQL's family, this state also makes the `select` of `` `t`.select `` an identifier,
        // by setting the stream's `next_state`.
        emitted_token(words::ident_sep(dialect, stream), stream)
    } else {
        Some(PlainToken { end: start + 1, tag: shortcut.tag() })
    }
}

/// Reads the `.` or the `b` of MySQL's `a.b`, for which the previous token has set a `next_state`.
/// Any other `next_state` is left to the machine.
#[inline(always)]
fn rest_of_qualified_identifier<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &mut InputStream<'_>,
) -> Option<PlainToken> {
    if !dialect.syntax().contains(Syntax::QUALIFIED_NAMES) {
        return None;
    }
    match std::mem::replace(&mut stream.at.next_state, State::Start) {
        State::IdentSep => emitted_token(words::ident_sep(dialect, stream), stream),
        State::IdentStart => emitted_token(words::ident_start(dialect, stream), stream),
        other => {
            stream.at.next_state = other;
            None
        }
    }
}

/// The token that one of the machine's states has just ended, if `step` says that it has.
#[inline(always)]
fn emitted_token(step: Step, stream: &InputStream<'_>) -> Option<PlainToken> {
    match step {
        Step::Emit(tag) => Some(PlainToken { end: stream.at.offset, tag }),
        Step::Goto(_) => None,
    }
}

/// Whether a token whose first byte has this `shortcut` surely ends at `end`, because the byte
/// there cannot extend or change it. `1` can end before `,`, but not before `.` or `e`.
#[inline(always)]
fn can_end_at<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &InputStream<'_>,
    shortcut: &Shortcut,
    end: usize,
) -> bool {
    let next = stream.input.get(end);
    next.is_none_or(|&next| dialect.classes().plain_text().can_end_before(shortcut, next))
}

/// The end of the whitespace that starts at the stream's position.
#[inline(always)]
fn whitespace_end<D: Dialect + ?Sized>(dialect: &D, stream: &InputStream<'_>) -> usize {
    let mut end = stream.at.offset + 1;
    while let Some(&byte) = stream.input.get(end)
        && dialect.classes().is(byte, ByteFlags::BLANK)
    {
        // A second whitespace byte is likely to start an indent, so skip up to eight at once.
        end += stream.input[end..].first_chunk().map_or(1, |&chunk| leading_repeats(chunk, byte));
    }
    end
}

/// How many bytes at the start of `chunk` are `byte`.
#[inline(always)]
fn leading_repeats(chunk: [u8; 8], byte: u8) -> usize {
    let differences = u64::from_le_bytes(chunk) ^ u64::from_le_bytes([byte; 8]);
    differences.trailing_zeros() as usize / 8
}

/// Reads a keyword or an identifier of ASCII letters, digits and `_`. It also reads the first part
/// of `a.b`, and a string such as `N'a'`.
#[inline(always)]
fn word<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &mut InputStream<'_>,
    shortcut: &Shortcut,
) -> Option<PlainToken> {
    let start = stream.at.offset;
    let end = scan::common_word_end(stream.isa, stream.input, start);
    if !can_end_at(dialect, stream, shortcut, end) {
        cold_path();
        // The byte after the word may change it. This path handles only a `'` and a `.` there.
        match stream.byte(end) {
            // The word is the lone `N` of `N'a'`. The machine reads `x'41'` and `b'1'`.
            b'\''
                if end == start + 1
                    && dialect.classes().first_state(stream.peek(0)) == State::IdentOrNchar =>
            {
                return national_string(dialect, stream, end);
            }
            // The dialect has given `.` a role of its own, such as continuing a word.
            b'.' if !dialect.classes().plain_text().has_plain_dots() => return None,
            b'.' => {
                // In MySQL the `order` of `order.id` is an identifier, and this call also sets the
                // stream's `next_state` for the dot. Any other dot, as in `t.*` or SQLite's `t.a`,
                // leaves the word as it is, so it is looked up below.
                if words::expect_qualifying_dot(dialect, stream, end) {
                    return Some(PlainToken { end, tag: Tag::of(Kind::Name) });
                }
            }
            // The word may go on, as in `a$b` or `café`, or start a literal such as `U&'a'`.
            _ => return None,
        }
    }
    // One hash lookup gives the tag of a keyword or an identifier. It is final unless it has an
    // `UNSETTLED` bit: the lookup must be confirmed, as for a keyword of 16 bytes or more, or the
    // keyword depends on its context, as MySQL's `count` does on a `(` after it.
    let tag = words::probe_keyword(dialect, stream.input, start, end - start);
    if tag.0 & words::UNSETTLED != 0 {
        cold_path();
        let mut token = Token { start: start as u32, end: end as u32, tag };
        // This corrects `token.tag` by the word's text and the bytes after it. It returns false if
        // only the machine can decide: for SQLite's `WINDOW`, or for the `SELECT` of `SELECT /*+`.
        let is_settled = words::settle_by_bytes(dialect, &mut token, stream.input);
        return is_settled.then_some(PlainToken { end, tag: token.tag });
    }
    Some(PlainToken { end, tag })
}

/// Reads MySQL's `N'a'`, whose opening quote is at the offset `open`.
#[inline(always)]
fn national_string<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &InputStream<'_>,
    open: usize,
) -> Option<PlainToken> {
    let shortcut = dialect.classes().plain_text().shortcut(b'\'');
    let end = quote(dialect, stream, open, shortcut)?.end;
    // A dialect may read `'` in a state that the fast path does not know.
    let has_plain_strings = shortcut.route.contains(Route::QUOTE);
    has_plain_strings.then_some(PlainToken { end, tag: Tag::of(Kind::String) })
}

/// Reads the string or quoted identifier that opens at the offset `open`, unless it holds a
/// backslash, a NUL byte or a doubled quote.
#[inline(always)]
fn quote<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &InputStream<'_>,
    open: usize,
    shortcut: &Shortcut,
) -> Option<PlainToken> {
    let classes = dialect.classes();
    let opener = stream.byte(open);
    let closer = if opener == b'[' { b']' } else { opener };
    let stop = scan::find_any(stream.isa, stream.input, open + 1, [closer, b'\\', 0]);
    let end = stop + 1;
    let is_plain = stream.input.get(stop) == Some(&closer)
        && can_end_at(dialect, stream, shortcut, end)
        // In a character set such as GBK, the byte that was found may be half of a character.
        && (!classes.has_ascii_trails() || stream.input[open..stop].is_ascii())
        // In PostgreSQL, `""` is a lexical error, and a string can continue on the next line.
        && !(dialect.syntax().contains(Syntax::CONTINUED_STRINGS)
            && (stop == open + 1 || classes.continuation(stream.input, end).is_some()));
    // The opening quote and the session decide the kind: `"a"` depends on `ANSI_QUOTES`.
    let tags = classes.plain_text().tags(dialect.syntax());
    is_plain.then(|| PlainToken { end, tag: Tag(tags[usize::from(opener)].into()) })
}

/// Reads an integer such as `12`, or a decimal with digits on both sides of its point: `1.5`.
#[inline(always)]
fn number<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &InputStream<'_>,
    shortcut: &Shortcut,
) -> Option<PlainToken> {
    let integer_end = digits_end(stream.input, stream.at.offset + 1);
    if can_end_at(dialect, stream, shortcut, integer_end) {
        return Some(PlainToken { end: integer_end, tag: Tag::of(Kind::Integer) });
    }
    cold_path();
    // The machine reads `1e3`, `0x1f` and `1st`, and any number before a `.` to which the dialect
    // has given a role of its own.
    if stream.byte(integer_end) != b'.' || !dialect.classes().plain_text().has_plain_dots() {
        return None;
    }
    let fraction_start = integer_end + 1;
    let end = digits_end(stream.input, fraction_start);
    // It also reads `1.`, `1..5` and `1.5e3`.
    let is_plain = end > fraction_start && can_end_at(dialect, stream, shortcut, end);
    is_plain.then_some(PlainToken { end, tag: Tag::of(Kind::Real) })
}

/// The end of the ASCII digits from `start` on.
#[inline(always)]
fn digits_end(input: &[u8], start: usize) -> usize {
    let mut end = start;
    while input.get(end).is_some_and(u8::is_ascii_digit) {
        end += 1;
    }
    end
}
