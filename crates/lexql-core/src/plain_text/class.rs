//! The eight bits that describe a byte to the [batch path](crate::batch).
//!
//! That path turns each bit into a mask over a window of 64 bytes, and every mask costs time. So
//! there are only eight, and the rarer classes are combinations of bits that no byte would
//! otherwise have together. For example, no quote is a digit, so `QUOTE | DIGIT` can stand for `"`.

use super::byte_facts::ByteFacts;
use crate::State;

/// The byte is always a token by itself, as `(` and `,` are.
pub(crate) const PUNCTUATION: u8 = 0;
pub(crate) const WORD: u8 = 1;
pub(crate) const WHITESPACE: u8 = 1 << 1;
pub(crate) const QUOTE: u8 = 1 << 2;
pub(crate) const DIGIT: u8 = 1 << 3;
pub(crate) const DOT: u8 = 1 << 4;
/// The byte may make one token with an operator byte that follows, as `<` does in `<=`.
pub(crate) const JOINS: u8 = 1 << 5;
/// Only the machine can read a token that starts with the byte, such as MySQL's `@`.
pub(crate) const NEEDS_MACHINE: u8 = 1 << 6;
/// No window goes past the byte, even inside quotes. A backslash is such a byte.
pub(crate) const STOP: u8 = 1 << 7;

/// No window goes past the byte outside quotes. As with a dot, the token before it may depend on
/// it.
pub(crate) const STOP_IN_CODE: u8 = NEEDS_MACHINE | DOT;
/// The byte is likely to make one token with a word that follows, as in `:id`.
pub(crate) const SIGIL: u8 = NEEDS_MACHINE | DIGIT;
/// Before an operator byte, the byte is likely to open a comment: `--` or `/*`.
pub(crate) const OPENS_COMMENT: u8 = JOINS | DIGIT;
/// The byte is a letter that makes one string with a `'` that follows, as in `N'a'`.
///
/// It only borrows the `STOP` bit. The batch path ignores that bit in a `WORD` byte, so such a
/// letter stops no window.
pub(crate) const PREFIX: u8 = WORD | STOP;

// `DIGIT` and `DOT` tell the kinds of quote apart. `'` has neither.
pub(crate) const DOUBLE_QUOTE: u8 = QUOTE | DIGIT;
pub(crate) const BACKTICK: u8 = QUOTE | DOT;
pub(crate) const LEFT_BRACKET: u8 = DOUBLE_QUOTE | BACKTICK;
pub(crate) const RIGHT_BRACKET: u8 = LEFT_BRACKET | WHITESPACE;

/// Whether `class` has all of `bits`.
pub(super) const fn has(class: u8, bits: u8) -> bool {
    class & bits == bits
}

/// The class of an ASCII byte.
pub(super) const fn of(facts: ByteFacts) -> u8 {
    // Even inside quotes, a NUL byte may end the text and a backslash may escape the closing quote.
    if matches!(facts.byte, 0 | b'\\') {
        return STOP_IN_CODE | STOP;
    }
    if has_several_roles(facts) {
        return STOP_IN_CODE;
    }
    // `_` may start an introducer, such as `_utf8mb4`.
    let starts_plain_token = facts.plain_tag().is_some() && facts.byte != b'_';
    let machine_bit = if starts_plain_token { 0 } else { NEEDS_MACHINE };
    if facts.byte.is_ascii_digit() {
        WORD | DIGIT | machine_bit
    } else if facts.is_word() {
        of_letter(facts) | machine_bit
    } else if facts.is_whitespace() {
        WHITESPACE | machine_bit
    } else if matches!(facts.state, State::Comment) {
        // The byte opens a line comment, as MySQL's `#` does, and the masks know no comments.
        STOP_IN_CODE
    } else if facts.is_operator() {
        of_operator_byte(facts, starts_plain_token)
    } else if starts_plain_token {
        of_plain_symbol(facts)
    } else {
        of_unusual_symbol(facts)
    }
}

/// Whether a dialect has given the byte roles that the masks cannot combine, for example by letting
/// `-` continue a word.
const fn has_several_roles(facts: ByteFacts) -> bool {
    let roles = facts.is_word() as u8
        + facts.is_whitespace() as u8
        + facts.is_operator() as u8
        + can_extend_words(facts.byte) as u8;
    roles > 1
}

/// Whether `byte` can change a word or a number just before it, as in `t.a`, `1.5` and `x'41'`.
const fn can_extend_words(byte: u8) -> bool {
    matches!(byte, b'.' | b'\'')
}

/// The class of a word byte that is not a digit.
const fn of_letter(facts: ByteFacts) -> u8 {
    if facts.is_intercepted {
        // The dialect may join the letter with an operator byte, as in PostgreSQL's `U&'a'`.
        WORD | JOINS
    } else if matches!(facts.state, State::IdentOrNchar) {
        // This is MySQL's `N` or `n`. After it comes an ordinary string, which the masks can read.
        // The `x` of `x'41'` and the `b` of `b'1'` stay plain `WORD` bytes, because the machine
        // must check their digits. It is asked about any other word that touches a quote.
        PREFIX
    } else {
        WORD
    }
}

/// The class of a byte that can be part of a longer operator.
const fn of_operator_byte(facts: ByteFacts, starts_plain_token: bool) -> u8 {
    match (facts.state, facts.byte) {
        // SQLite's `:` starts `:id`, and joins in `$a::b`. These bits include those of
        // `OPENS_COMMENT`, so the batch path leaves sigils out when it looks for comments.
        (State::NamedParameter, b':') => SIGIL | JOINS,
        (_, b'-' | b'/') if starts_plain_token => OPENS_COMMENT,
        // The masks cannot treat a byte as both a quote and an operator.
        (_, b'"' | b'`') => NEEDS_MACHINE | JOINS,
        _ if starts_plain_token => JOINS,
        _ => NEEDS_MACHINE | JOINS,
    }
}

/// The class of a dot, a quote or punctuation that the fast paths can read.
const fn of_plain_symbol(facts: ByteFacts) -> u8 {
    match (facts.state, facts.byte) {
        (_, b'.') => DOT,
        (_, b'\'') => QUOTE,
        (_, b'"') => DOUBLE_QUOTE,
        (_, b'`') => BACKTICK,
        (State::BracketName, _) => LEFT_BRACKET,
        _ => PUNCTUATION,
    }
}

/// The class of a symbol whose token only the machine can read, such as `@` or `?`.
const fn of_unusual_symbol(facts: ByteFacts) -> u8 {
    // The dialect reads `.` or `'` in its own way, so the token before it is in doubt too.
    if can_extend_words(facts.byte) {
        STOP_IN_CODE
    } else if matches!(facts.state, State::NumberedParameter | State::NamedParameter) {
        SIGIL
    } else {
        NEEDS_MACHINE
    }
}

/// The class of all bytes from 0x80 up. They stop a window even inside quotes if the second byte
/// of a character can look like ASCII, as in GBK.
pub(super) const fn beyond_ascii(has_ascii_trails: bool) -> u8 {
    if has_ascii_trails { STOP_IN_CODE | STOP } else { STOP_IN_CODE }
}

/// In a dialect with `[identifier]`, makes `]` the closing quote. If `]` has another role too, the
/// masks cannot pair the two, and `[` is left to the machine instead.
pub(super) const fn pair_square_brackets(classes: &mut [u8]) {
    const LEFT: usize = b'[' as usize;
    const RIGHT: usize = b']' as usize;
    if classes[LEFT] != LEFT_BRACKET {
        return;
    }
    if matches!(classes[RIGHT], PUNCTUATION | NEEDS_MACHINE) {
        classes[RIGHT] = RIGHT_BRACKET;
    } else {
        classes[LEFT] = STOP_IN_CODE;
    }
}
