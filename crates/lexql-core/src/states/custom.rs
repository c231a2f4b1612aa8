//! The state that calls a dialect's own code, for tokens that the built-in states cannot read.
//! PostgreSQL reads `E'a\n'` and user-defined operators such as `@>` this way.

use crate::custom::Outcome;
use crate::stream::{InputStream, Pending, Step};
use crate::tag::Tag;
use crate::{Dialect, Fault, MAX_INPUT_BYTES, State};

/// Asks [`Dialect::own_state`] for the next token, and applies its answer to the stream.
///
/// This state also reports input that is too long, so that the common states need no check for it.
pub(crate) fn custom<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    let start = stream.at.offset;
    let bytes_left = stream.rest().len();
    let answer = match std::mem::take(&mut stream.at.pending) {
        Pending::TooLong => {
            stream.at.next_state = State::End;
            return stream.take_to(MAX_INPUT_BYTES, Tag::of_fault(Fault::InputTooLong));
        }
        // The previous token asked for this state, but the input has ended.
        _ if bytes_left == 0 => return Step::Goto(State::Eol),
        Pending::Own(state) => dialect.own_state(Some(state), stream.neighbours(start..start)),
        Pending::Nothing => dialect.own_state(None, stream.neighbours(start..start)),
    };
    // The dialect wants the token after this one too, in its own state of this number.
    if let Some(state) = answer.next_state {
        stream.at.next_state = State::Custom;
        stream.at.pending = Pending::Own(state);
    }
    let outcome = match (answer.outcome, dialect.classes().first_state(stream.peek(0))) {
        // The class map leads back to the dialect, which is now asked without a pending state.
        (Outcome::ByClassMap, State::Custom) => {
            dialect.own_state(None, stream.neighbours(start..start)).outcome
        }
        (Outcome::ByClassMap, state) => Outcome::Defer(state),
        (outcome, _) => outcome,
    };
    match outcome {
        // The length is clamped, so that no dialect can stall the lexer or pass the end.
        Outcome::Token { tag, len } => stream.take(len.clamp(1, bytes_left), tag),
        Outcome::Defer(state) => Step::Goto(state),
        // Asking a third time could loop for ever.
        Outcome::ByClassMap => Step::Goto(State::Illegal),
    }
}
