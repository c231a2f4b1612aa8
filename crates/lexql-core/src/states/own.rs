//! The states that a dialect brings itself.

use crate::custom::Outcome;
use crate::stream::{InputStream, Pending, Step};
use crate::token::Tag;
use crate::{Dialect, Fault, State};

pub(crate) fn custom<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    let (start, left) = (s.at.offset, s.rest().len());
    let step = match std::mem::take(&mut s.at.pending) {
        Pending::TooLong => {
            s.at.next_state = State::End;
            return s.take_to(crate::MAX_INPUT_BYTES, Tag::of_fault(Fault::InputTooLong));
        }
        _ if left == 0 => return Step::Goto(State::Eol),
        Pending::Own(state) => d.own_state(Some(state), s.neighbours(start..start)),
        Pending::Nothing => d.own_state(None, s.neighbours(start..start)),
    };
    if let Some(state) = step.then {
        (s.at.next_state, s.at.pending) = (State::Custom, Pending::Own(state));
    }
    let outcome = match (step.outcome, d.classes().first_state(s.peek(0))) {
        (Outcome::ByClassMap, State::Custom) => {
            d.own_state(None, s.neighbours(start..start)).outcome
        }
        (Outcome::ByClassMap, state) => Outcome::Defer(state),
        (outcome, _) => outcome,
    };
    match outcome {
        Outcome::Token(tag, len) => s.take(len.clamp(1, left), tag),
        Outcome::Defer(state) => Step::Goto(state),
        Outcome::ByClassMap => Step::Goto(State::Illegal),
    }
}
