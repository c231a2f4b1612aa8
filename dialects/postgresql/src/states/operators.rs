//! Operators, which users can define from any run of operator bytes.

use lexql_core::{CustomStep, Fault, Mark};

use crate::classes::RARE_OPERATORS;

const MAX_LEN: usize = 63;
/// The state among the signs that an operator has dropped. Without it, each would read them all again.
const DROPPED_SIGNS: u8 = 0;

pub(super) fn operator(rest: &[u8]) -> CustomStep {
    let (mut run, mut without_signs, mut has_rare) = (0, 1, false);
    loop {
        match rest[run..] {
            [b'-', b'-', ..] | [b'/', b'*', ..] => break,
            [b'+' | b'-', ..] => {}
            [b'*' | b'/' | b'<' | b'>' | b'=', ..] => without_signs = run + 1,
            [byte, ..] if RARE_OPERATORS.contains(&byte) => has_rare = true,
            _ => break,
        }
        run += 1;
    }
    let len = if has_rare { run } else { without_signs };
    let step = if len > MAX_LEN {
        CustomStep::fault(Fault::LongOperator, len)
    } else {
        CustomStep::mark(mark(&rest[..len]), len)
    };
    if len < run { step.then(DROPPED_SIGNS) } else { step }
}

pub(super) fn dropped_sign(rest: &[u8]) -> CustomStep {
    let step = CustomStep::mark(mark(&rest[..1]), 1);
    match rest[1..] {
        [b'-', b'-', ..] => step,
        [b'+' | b'-', ..] => step.then(DROPPED_SIGNS),
        _ => step,
    }
}

/// An operator has a mark of its own where it means what that does in other dialects.
fn mark(text: &[u8]) -> Mark {
    match text {
        b"+" => Mark::Plus,
        b"-" => Mark::Minus,
        b"*" => Mark::Star,
        b"/" => Mark::Slash,
        b"%" => Mark::Percent,
        b"<" => Mark::Less,
        b">" => Mark::Greater,
        b"=" => Mark::Equal,
        b"<=" => Mark::LessEqual,
        b">=" => Mark::GreaterEqual,
        b"<>" | b"!=" => Mark::NotEqual,
        b"=>" => Mark::FatArrow,
        b"||" => Mark::Concat,
        b"&" => Mark::Ampersand,
        b"|" => Mark::Pipe,
        b"~" => Mark::Tilde,
        b"?" => Mark::Question,
        b"<<" => Mark::ShiftLeft,
        b">>" => Mark::ShiftRight,
        b"->" => Mark::Arrow,
        b"->>" => Mark::LongArrow,
        _ => Mark::Operator,
    }
}
