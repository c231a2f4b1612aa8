//! The read-only policy for scripts: each statement passes the guard, and the client does nothing
//! but send them.

use super::advice::Advice;
use super::diagnostic::{Finding, Sink};
use super::location::Location;
use super::registry::{self, Rule};
use super::reporter::Reporter;
use crate::Dialect;
use crate::guard::{ReadOnly, Reason, Refusal};
use crate::script::PieceKind;

/// Reports each part of the current piece that is not a read-only query, a plain comment or a `;`.
pub(super) fn check(guard: &ReadOnly, reporter: &mut Reporter<'_, impl Dialect>) {
    let piece = reporter.piece;
    let message = "not read-only: this is a client command or its data, not a query";
    let client_command = Finding::new(registry::READ_ONLY_COMMAND, &message);
    for embedded_command in piece.asides() {
        reporter.report(client_command, embedded_command.span());
    }
    match piece.kind() {
        PieceKind::Statement => {
            if let Err(refusal) = guard.check(piece.session(), piece.sent()) {
                report_refusal(&refusal, reporter);
            }
        }
        // A version comment that this server skips stands between statements. Another version of
        // the server would run it. Other refusals are ignored, because comments are never a query.
        PieceKind::Trivia => {
            if let Err(refusal) = guard.check(piece.session(), piece.sent())
                && matches!(refusal.reason(), Reason::HiddenCode | Reason::FlawedToken)
            {
                report_refusal(&refusal, reporter);
            }
        }
        // Other terminators do more than send: `\gexec` runs the result, and `\g file` writes it.
        PieceKind::Terminator if piece.bytes() == b";" => {}
        _ => reporter.report(client_command, 0..piece.bytes().len()),
    }
}

/// A caller who passes one raw query must not take an empty input for a harmless one.
pub(super) fn report_missing_query(sink: &mut dyn Sink) {
    let finding = Finding::new(registry::READ_ONLY_NO_QUERY, &"not read-only: there is no query");
    sink.report(finding, &mut Location::of_empty_script);
}

/// Reports the guard's refusal under the rule for its reason.
fn report_refusal(refusal: &Refusal, reporter: &mut Reporter<'_, impl Dialect>) {
    let reason = refusal.reason();
    let message = format_args!("not read-only: {reason}");
    let mut finding = Finding::new(rule_for(reason), &message);
    if reason == Reason::Function {
        finding = finding.with_advice(Advice::AllowFunction);
    }
    reporter.report_sent(finding, refusal.span());
}

fn rule_for(reason: Reason) -> Rule {
    match reason {
        Reason::SecondStatement => registry::READ_ONLY_SECOND_STATEMENT,
        Reason::FlawedToken => registry::READ_ONLY_FLAWED_TOKEN,
        Reason::HiddenCode => registry::READ_ONLY_HIDDEN_CODE,
        Reason::NotAQuery => registry::READ_ONLY_NOT_A_QUERY,
        Reason::Malformed => registry::READ_ONLY_MALFORMED,
        Reason::Into => registry::READ_ONLY_INTO,
        Reason::Locking => registry::READ_ONLY_LOCKING,
        Reason::Assignment => registry::READ_ONLY_ASSIGNMENT,
        Reason::Sequence => registry::READ_ONLY_SEQUENCE,
        Reason::Function => registry::READ_ONLY_FUNCTION,
        Reason::TooDeep => registry::READ_ONLY_TOO_DEEP,
    }
}
