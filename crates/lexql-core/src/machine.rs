//! The state machine that defines how SQL is tokenized. Each state is a function in
//! [`crate::states`].
//!
//! The fast paths in [`crate::shortcut`] and [`crate::batch`] have no rules of their own. They
//! must give the same tokens as this loop, and they call it for anything unusual.

use crate::states::operators::ComparisonLen;
use crate::states::{comments, custom, hex_and_bits, numbers, operators, quotes, variables, words};
use crate::stream::{InputStream, Step};
use crate::tag::Tag;
use crate::{Dialect, Kind, Mark, State, Token};

/// Reads the next token, by moving from state to state until one of them ends it. It returns `None`
/// at the end of the input. `trace` is called with each state that is entered.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub(crate) fn lex_one_token<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &mut InputStream<'_>,
    mut trace: impl FnMut(State),
) -> Option<Token> {
    let start = stream.at.offset;
    // A token is in a version comment if one is open where it starts, even if it closes it.
    let open_flags = stream.at.open_flags;
    // Nearly every token begins in Start, and a comparison is cheaper than a second indirect jump.
    let mut state = match std::mem::replace(&mut stream.at.next_state, State::Start) {
        State::Start => {
            trace(State::Start);
            first_state(dialect, stream)
        }
        pending => pending,
    };
    let tag = loop {
        trace(state);
        let step = match state {
            State::Start => Step::Goto(first_state(dialect, stream)),
            State::Skip => comments::whitespace(dialect, stream),

            State::Ident => words::ident(dialect, stream),
            State::IdentSep => words::ident_sep(dialect, stream),
            State::IdentStart => words::ident_start(dialect, stream),
            State::Qualified => words::qualified(dialect, stream),
            State::IdentOrHex => words::ident_or_quoted(stream, State::HexNumber),
            State::IdentOrBin => words::ident_or_quoted(stream, State::BinNumber),
            State::IdentOrNchar => words::ident_or_quoted(stream, State::String),
            State::IdentOrBlob => hex_and_bits::ident_or_blob(dialect, stream),
            State::IdentOrByteOrderMark => words::ident_or_byte_order_mark(stream),
            State::IdentOrDollarQuotedText => quotes::dollar_quoted(dialect, stream),

            State::NumberIdent => numbers::number_ident(dialect, stream),
            State::IntOrReal => numbers::int_or_real(dialect, stream),
            State::RealOrPoint => numbers::real_or_point(dialect, stream),
            State::Real => numbers::real(dialect, stream),
            State::HexNumber => hex_and_bits::hex_number(dialect, stream),
            State::BinNumber => hex_and_bits::bin_number(dialect, stream),
            State::Number => numbers::number(dialect, stream),
            State::NumberOrPoint => numbers::number_or_point(stream),

            State::String => quotes::string(dialect, stream),
            State::StringOrDelimiter => quotes::string_or_delimiter(dialect),
            State::UserVariableDelimiter => quotes::quoted_identifier(dialect, stream),
            State::BracketName => quotes::bracket_identifier(dialect, stream),
            State::DoublingBracketName => {
                quotes::take_quote(dialect, stream, Kind::QuotedName, b']')
            }

            State::Escape => operators::escape(dialect, stream),
            State::Char => operators::character(dialect, stream),
            State::Semicolon => stream.take(1, Tag::of_mark(Mark::Semicolon)),
            State::CmpOp => operators::comparison(dialect, stream, ComparisonLen::UpToTwo),
            State::LongCmpOp => operators::comparison(dialect, stream, ComparisonLen::UpToThree),
            State::Bool => operators::boolean(dialect, stream),
            State::SetVar => operators::set_var(stream),
            State::Operator => operators::operator(stream),
            State::Illegal => operators::illegal(stream),

            State::UserEnd => variables::user_end(stream),
            State::Hostname => variables::hostname(dialect, stream),
            State::SystemVar => variables::system_var(stream),
            State::IdentOrKeyword => variables::ident_or_keyword(dialect, stream),
            State::NumberedParameter => variables::numbered_parameter(stream),
            State::NamedParameter => variables::named_parameter(dialect, stream),

            State::Comment => comments::line_comment(dialect, stream),
            State::LongComment => comments::long_comment(dialect, stream),
            State::EndLongComment => comments::end_long_comment(stream),
            State::Hint => comments::hint(dialect, stream),
            State::Eol => comments::end_of_input(stream),
            State::End => return None,

            State::Custom => custom::custom(dialect, stream),
        };
        match step {
            Step::Goto(next) => state = next,
            Step::Emit(tag) => break tag,
        }
    };
    if dialect.looks_behind() && !tag.is_trivia() {
        stream.at.previous = tag;
    }
    Some(Token { start: start as u32, end: stream.at.offset as u32, tag: tag.with(open_flags) })
}

/// The observer for a caller that does not trace states. With one function in place of a closure at
/// each call, WebAssembly holds one copy of the machine for each dialect.
#[inline]
pub(crate) fn ignore_state(_: State) {}

/// The state that the class map has for the next byte.
#[inline]
fn first_state<D: Dialect + ?Sized>(dialect: &D, stream: &InputStream<'_>) -> State {
    stream
        .input
        .get(stream.at.offset)
        .map_or(State::Eol, |&byte| dialect.classes().first_state(byte))
}
