//! The one loop that defines the language. The states live in [`crate::states`].

use crate::states::{comments, marks, numbers, own, quotes, variables, words};
use crate::stream::{InputStream, Step};
use crate::token::Tag;
use crate::{Dialect, Kind, Mark, State, Token};

/// Moves from state to state until one ends a token. `None` at the end of the input.
/// `trace` is told each state.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub(crate) fn lex_one_token<D: Dialect + ?Sized>(
    d: &D,
    s: &mut InputStream<'_>,
    mut trace: impl FnMut(State),
) -> Option<Token> {
    let start = s.at.offset;
    let open_flags = s.at.open_flags;
    // Nearly every token begins in Start, and a test is cheaper than a second jump by table.
    let mut state = match std::mem::replace(&mut s.at.next_state, State::Start) {
        State::Start => {
            trace(State::Start);
            first_state(d, s)
        }
        pending => pending,
    };
    let tag = loop {
        trace(state);
        let step = match state {
            State::Start => Step::Goto(first_state(d, s)),
            State::Skip => comments::blanks(d, s),

            State::Ident => words::ident(d, s),
            State::IdentSep => words::ident_sep(d, s),
            State::IdentStart => words::ident_start(d, s),
            State::Qualified => words::qualified(d, s),
            State::IdentOrHex => words::ident_or_quoted(s, State::HexNumber),
            State::IdentOrBin => words::ident_or_quoted(s, State::BinNumber),
            State::IdentOrNchar => words::ident_or_quoted(s, State::String),
            State::IdentOrBlob => numbers::ident_or_blob(d, s),
            State::IdentOrByteOrderMark => words::ident_or_byte_order_mark(s),
            State::IdentOrDollarQuotedText => quotes::dollar_quoted(d, s),

            State::NumberIdent => numbers::number_ident(d, s),
            State::IntOrReal => numbers::int_or_real(d, s),
            State::RealOrPoint => numbers::real_or_point(d, s),
            State::Real => numbers::real(d, s),
            State::HexNumber => numbers::hex_number(d, s),
            State::BinNumber => numbers::bin_number(d, s),
            State::Number => numbers::number(d, s),
            State::NumberOrPoint => numbers::number_or_point(s),

            State::String => quotes::string(d, s),
            State::StringOrDelimiter => quotes::string_or_delimiter(d),
            State::UserVariableDelimiter => quotes::quoted_name(d, s),
            State::BracketName => quotes::bracket_name(d, s),
            State::DoublingBracketName => quotes::take_quote(d, s, Kind::QuotedName, b']'),

            State::Escape => marks::escape(d, s),
            State::Char => marks::character(d, s),
            State::Semicolon => s.take(1, Tag::of_mark(Mark::Semicolon)),
            State::CmpOp => marks::comparison(d, s, false),
            State::LongCmpOp => marks::comparison(d, s, true),
            State::Bool => marks::boolean(d, s),
            State::SetVar => marks::set_var(s),
            State::Operator => marks::operator(s),
            State::Illegal => marks::illegal(s),

            State::UserEnd => variables::user_end(s),
            State::Hostname => variables::hostname(d, s),
            State::SystemVar => variables::system_var(s),
            State::IdentOrKeyword => variables::ident_or_keyword(d, s),
            State::NumberedParameter => variables::numbered_parameter(s),
            State::NamedParameter => variables::named_parameter(d, s),

            State::Comment => comments::line_comment(d, s),
            State::LongComment => comments::long_comment(d, s),
            State::EndLongComment => comments::end_long_comment(s),
            State::Hint => comments::hint(d, s),
            State::Eol => comments::end_of_input(s),
            State::End => return None,

            State::Custom => own::custom(d, s),
        };
        match step {
            Step::Goto(next) => state = next,
            Step::Emit(tag) => break tag,
        }
    };
    if d.looks_behind() && !tag.is_trivia() {
        s.at.previous = tag;
    }
    Some(Token { start: start as u32, end: s.at.offset as u32, tag: tag.with(open_flags) })
}

/// The observer for a caller that does not trace states. With one function in place of a closure at
/// each call, WebAssembly holds one copy of the machine for each dialect.
#[inline]
pub(crate) fn ignore_state(_: State) {}

#[inline]
fn first_state<D: Dialect + ?Sized>(d: &D, s: &InputStream<'_>) -> State {
    s.input.get(s.at.offset).map_or(State::Eol, |&byte| d.classes().first_state(byte))
}
