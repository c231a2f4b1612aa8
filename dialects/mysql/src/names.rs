//! Maps tokens to the server's own numbers and names for them.
//!
//! The server is finer than [`Kind`]: `1` is a `NUM`, `3000000000` a `LONG_NUM`, and `<=` is `LE`.
//! Digests are made of the numbers, and `Token::server_name` returns the names.

use lexql_core::{Dialect, Kind, Mark, NameOrigin, Syntax, Token, Warning};

use crate::keyword;

/// The number of each token. That of a single character, such as `(`, is its byte.
#[allow(dead_code)]
pub(crate) mod number {
    include!(concat!(env!("OUT_DIR"), "/token_numbers.rs"));
}

/// The name of each token, by its number.
static NAMES: &[&str] = include!(concat!(env!("OUT_DIR"), "/token_names.rs"));
/// The number of each keyword, by the keyword's index.
static KEYWORD_NUMBERS: &[u16] = include!(concat!(env!("OUT_DIR"), "/keyword_numbers.rs"));

/// Returns the server's name for the token with this number.
pub(crate) fn name(number: u16) -> &'static str {
    NAMES[usize::from(number)]
}

/// Returns the server's number for `token`, whose bytes are `text`. That of a lexical error is
/// `ABORT_SYM`.
#[inline(always)]
pub(crate) fn number_of(session: &impl Dialect, token: Token, text: &[u8]) -> u16 {
    use number::*;
    if let Some(id) = token.keyword() {
        if id == keyword::NOT && session.syntax().contains(Syntax::HIGH_NOT_PRECEDENCE) {
            // The grammar has a second token for the `NOT` that binds as tightly as `!`.
            return NOT2_SYM;
        }
        // Only the keyword of another dialect can lie outside the table.
        return KEYWORD_NUMBERS.get(id.index()).copied().unwrap_or(ABORT_SYM);
    }
    if let Some(mark) = token.mark() {
        // Such a token can be longer than its character: `1.e(` means `(`, and `!!` means `!`.
        let dropped_number = token.warning() == Some(Warning::DroppedNumber);
        let byte = if dropped_number { text.last() } else { text.first() };
        let character = byte.map_or(ABORT_SYM, |&byte| byte.into());
        // The remainder changes no index, but saves a bounds check.
        let operator = OPERATORS[mark as usize % OPERATORS.len()];
        return if operator == SINGLE_CHARACTER { character } else { operator };
    }
    number_by_kind(session, token, text)
}

/// Returns the number of a token that is not a keyword, an operator or punctuation.
fn number_by_kind(session: &impl Dialect, token: Token, text: &[u8]) -> u16 {
    use number::*;
    match (token.kind(), text) {
        (Kind::Name, _) if needs_no_conversion(session, token, text) => IDENT,
        (Kind::Name | Kind::QuotedName, _) => IDENT_QUOTED,
        (Kind::String, [b'n' | b'N', ..]) => NCHAR_STRING,
        (Kind::String, [b'$', ..]) => DOLLAR_QUOTED_STRING_SYM,
        (Kind::String, _) => TEXT_STRING,
        (Kind::Integer, _) => integer_number(text),
        // The only letter in a number is the `e` of an exponent, as in `1e3`.
        (Kind::Real, _) if text.iter().any(u8::is_ascii_alphabetic) => FLOAT_NUM,
        (Kind::Real, _) => DECIMAL_NUM,
        (Kind::Blob, [b'b' | b'B', ..] | [b'0', b'b', ..]) => BIN_NUM,
        (Kind::Blob, _) => HEX_NUM,
        (Kind::Parameter, _) => PARAM_MARKER,
        (Kind::Introducer, _) => UNDERSCORE_CHARSET,
        (Kind::AtName, _) => LEX_HOSTNAME,
        (Kind::Hint, _) => HINT,
        _ => ABORT_SYM,
    }
}

/// Whether the server knows that an unquoted identifier needs no conversion to UTF-8. It then calls
/// it `IDENT`, and otherwise `IDENT_QUOTED`.
///
/// In a multi-byte character set it assumes the worst, except where it reads bytes, as after `@@`.
/// In any other it checks for ASCII, but misses the byte after leading digits, as in `1é`.
fn needs_no_conversion(session: &impl Dialect, token: Token, text: &[u8]) -> bool {
    let checked = match token.name_origin() {
        NameOrigin::Bytes => return text.is_ascii(),
        // It started like a number, as `1st` does. Skip the digits and the byte after them.
        NameOrigin::Number => {
            let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
            text.get(digits + 1..).unwrap_or_default()
        }
        _ => text,
    };
    !session.classes().is_multi_byte() && checked.is_ascii()
}

/// Returns the token of an integer literal, which depends on the smallest type that holds it.
fn integer_number(digits: &[u8]) -> u16 {
    // The low four bits of an ASCII digit are its value.
    let push_digit =
        |value: u64, digit: &u8| value.checked_mul(10)?.checked_add(u64::from(digit & 0xf));
    match digits.iter().try_fold(0, push_digit) {
        Some(value) if i32::try_from(value).is_ok() => number::NUM,
        Some(value) if i64::try_from(value).is_ok() => number::LONG_NUM,
        Some(_) => number::ULONGLONG_NUM,
        None => number::DECIMAL_NUM,
    }
}

/// The entry in [`OPERATORS`] for a token whose number is just its byte.
const SINGLE_CHARACTER: u16 = 0;

/// The number of each operator, indexed by its [`Mark`].
static OPERATORS: [u16; 64] = {
    use number::*;
    let mut numbers = [SINGLE_CHARACTER; _];
    numbers[Mark::Equal as usize] = EQ;
    numbers[Mark::NotEqual as usize] = NE;
    numbers[Mark::NullSafeEqual as usize] = EQUAL_SYM;
    numbers[Mark::Less as usize] = LT;
    numbers[Mark::LessEqual as usize] = LE;
    numbers[Mark::Greater as usize] = GT_SYM;
    numbers[Mark::GreaterEqual as usize] = GE;
    numbers[Mark::ShiftLeft as usize] = SHIFT_LEFT;
    numbers[Mark::ShiftRight as usize] = SHIFT_RIGHT;
    numbers[Mark::LogicalAnd as usize] = AND_AND_SYM;
    numbers[Mark::LogicalOr as usize] = OR2_SYM;
    numbers[Mark::Concat as usize] = OR_OR_SYM;
    numbers[Mark::Assign as usize] = SET_VAR;
    numbers[Mark::Arrow as usize] = JSON_SEPARATOR_SYM;
    numbers[Mark::LongArrow as usize] = JSON_UNQUOTED_SEPARATOR_SYM;
    numbers
};
