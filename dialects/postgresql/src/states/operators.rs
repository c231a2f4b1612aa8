//! Reads operators. Users can define their own, so almost any run of operator characters is one.
//!
//! The server has two exceptions. A run ends where `--` or `/*` starts a comment. And an operator
//! of several characters cannot end in `+` or `-`, unless it holds a character that no operator of
//! standard SQL has. So `a<=-1` holds `<=` and `-`, but `a!=-1` holds the operator `!=-`.

use lexql_core::{CustomStep, Fault, Mark};

use crate::classes::NON_STANDARD_OPERATOR_BYTES;

/// The server rejects an operator that is longer than an identifier can be.
const MAX_OPERATOR_BYTES: usize = 63;

/// The state for the signs that are left of a run, such as the `-+-` of `*-+-`. Each is a token.
/// Without this state each would scan the rest of the run again, which takes quadratic time.
const IN_TRAILING_SIGNS: u8 = 0;

/// Reads the operator at the start of a run of operator characters.
pub(super) fn operator(rest: &[u8]) -> CustomStep {
    let mut run_len = 0;
    let mut len_without_trailing_signs = 1;
    let mut may_end_in_sign = false;
    loop {
        match rest[run_len..] {
            [b'-', b'-', ..] | [b'/', b'*', ..] => break,
            // A sign extends the run, but cannot be the end of a standard operator.
            [b'+' | b'-', ..] => {}
            [b'*' | b'/' | b'<' | b'>' | b'=', ..] => len_without_trailing_signs = run_len + 1,
            [byte, ..] if NON_STANDARD_OPERATOR_BYTES.contains(&byte) => may_end_in_sign = true,
            _ => break,
        }
        run_len += 1;
    }
    let len = if may_end_in_sign { run_len } else { len_without_trailing_signs };
    let step = if len > MAX_OPERATOR_BYTES {
        CustomStep::fault(Fault::LongOperator, len)
    } else {
        CustomStep::mark(classify(&rest[..len]), len)
    };
    // `then` makes `states::read` pass the next token to `trailing_sign`.
    if len < run_len { step.then(IN_TRAILING_SIGNS) } else { step }
}

/// Reads one of the signs that [`operator`] left, and stays in that state if another follows.
pub(super) fn trailing_sign(rest: &[u8]) -> CustomStep {
    let step = CustomStep::mark(classify(&rest[..1]), 1);
    match rest[1..] {
        // A comment starts, which ends the run.
        [b'-', b'-', ..] => step,
        [b'+' | b'-', ..] => step.then(IN_TRAILING_SIGNS),
        _ => step,
    }
}

/// Returns the [`Mark`] for an operator. It has a specific one only if it means the same as in
/// other dialects. `^` is a power here and XOR in MySQL, so it has none.
fn classify(text: &[u8]) -> Mark {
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
