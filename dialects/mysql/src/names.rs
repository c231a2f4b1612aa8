//! The server's numbers and names for tokens.

use lexql_core::{Dialect, Kind, Mark, NameOrigin, Syntax, Token, Warning};

use crate::keyword;

/// The number of each token. That of a character token is its byte.
#[allow(dead_code)]
pub(crate) mod number {
    include!(concat!(env!("OUT_DIR"), "/token_numbers.rs"));
}

static NAMES: &[&str] = include!(concat!(env!("OUT_DIR"), "/token_names.rs"));
static KEYWORD_NUMBERS: &[u16] = include!(concat!(env!("OUT_DIR"), "/keyword_numbers.rs"));

pub(crate) fn name(number: u16) -> &'static str {
    NAMES[usize::from(number)]
}

#[inline(always)]
pub(crate) fn number_of(session: &impl Dialect, token: Token, text: &[u8]) -> u16 {
    use number::*;
    if let Some(id) = token.keyword() {
        if id == keyword::NOT && session.syntax().contains(Syntax::HIGH_NOT_PRECEDENCE) {
            return NOT2_SYM;
        }
        return KEYWORD_NUMBERS.get(id.index()).copied().unwrap_or(ABORT_SYM);
    }
    if let Some(mark) = token.mark() {
        // Of `1.e(` the last byte counts, and of `!!` the first.
        let dropped_number = token.warning() == Some(Warning::DroppedNumber);
        let byte = if dropped_number { text.last() } else { text.first() };
        let character = byte.map_or(ABORT_SYM, |&byte| byte.into());
        return Some(OPERATORS[mark as usize % OPERATORS.len()])
            .filter(|&number| number != 0)
            .unwrap_or(character);
    }
    number_by_kind(session, token, text)
}

fn number_by_kind(session: &impl Dialect, token: Token, text: &[u8]) -> u16 {
    use number::*;
    match (token.kind(), text) {
        (Kind::Name, _) if is_plain_ident(session, token, text) => IDENT,
        (Kind::Name | Kind::QuotedName, _) => IDENT_QUOTED,
        (Kind::String, [b'n' | b'N', ..]) => NCHAR_STRING,
        (Kind::String, [b'$', ..]) => DOLLAR_QUOTED_STRING_SYM,
        (Kind::String, _) => TEXT_STRING,
        (Kind::Integer, _) => integer(text),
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

/// Whether the server knows that the name needs no conversion.
fn is_plain_ident(session: &impl Dialect, token: Token, text: &[u8]) -> bool {
    let counted = match token.name_origin() {
        NameOrigin::Bytes => return text.is_ascii(),
        NameOrigin::Number => {
            let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
            text.get(digits + 1..).unwrap_or_default()
        }
        _ => text,
    };
    !session.classes().is_multi_byte() && counted.is_ascii()
}

fn integer(digits: &[u8]) -> u16 {
    let add = |value: u64, digit: &u8| value.checked_mul(10)?.checked_add(u64::from(digit & 15));
    match digits.iter().try_fold(0, add) {
        Some(value) if i32::try_from(value).is_ok() => number::NUM,
        Some(value) if i64::try_from(value).is_ok() => number::LONG_NUM,
        Some(_) => number::ULONGLONG_NUM,
        None => number::DECIMAL_NUM,
    }
}

/// By mark. 0 for one that is a character token.
static OPERATORS: [u16; 64] = {
    use number::*;
    let mut numbers = [0; _];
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
