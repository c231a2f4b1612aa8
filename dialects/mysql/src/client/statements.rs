//! Decides what happens when the scanner reaches the end of a statement.
//!
//! The `;` in `CREATE PROCEDURE p() BEGIN DO 1;` may leave the statement open, and a finished
//! statement such as `SET NAMES gbk` may change the session.

use lexql_script::client::{Context, Ending, Statement};
use lexql_script::{Notice, NoticeKind};

use super::named;
use super::tracking::{run_cached_set, with_tracker};
use crate::routines::{BlockTracker, Segment, is_one_routine};
use crate::{Family, SessionTracker};

/// Whether the `;` after `statement` is inside a routine that the user wants kept whole. It
/// implements [`Client::stays_open`](lexql_script::client::Client::stays_open).
#[inline]
pub fn stays_open(session: &impl Family, statement: &Statement<'_>, script: &mut Context) -> bool {
    script.keeps_routines()
        && script.terminator() == b";"
        && track_last_segment(session, statement, script) == Segment::Open
}

/// Gives the script's block tracker the part of `statement` that it has not seen yet.
fn track_last_segment(
    session: &impl Family,
    statement: &Statement<'_>,
    script: &mut Context,
) -> Segment {
    let blocks = script.remember(BlockTracker::default);
    if statement.later_segment().is_none() {
        *blocks = BlockTracker::default(); // A new statement starts.
    }
    blocks.track(session, statement.later_segment().unwrap_or(statement.bytes()))
}

/// Applies a finished statement to the session, and warns if it ends inside a routine. It
/// implements [`Client::run`](lexql_script::client::Client::run).
#[inline]
pub fn run<S: Family>(session: &mut S, statement: &Statement<'_>, script: &mut Context) {
    let text = statement.bytes();
    let has_terminator = statement.ending() == Ending::Terminator;
    // A `SET` that a dump repeats is applied from a cache, and needs none of the checks below.
    if run_cached_set(session, text, script) {
        return;
    }
    // A real comment is never the start of a statement, so this is text such as `--note`.
    if text.starts_with(b"--") {
        let message = "this is sent as SQL, because `--` opens a comment only before whitespace; \
                       put a space after the first two dashes";
        script.notify(Notice::new(NoticeKind::DoubtfulCommand, 0.."--".len(), message));
    }
    if has_terminator && named::run_terminated_command(session, text, script) {
        return;
    }
    let terminator_is_semicolon = script.terminator() == b";";
    if !terminator_is_semicolon && memchr::memchr(b';', text).is_some() {
        // After `DELIMITER $$` the client may send several statements at once.
        // The body of a routine is only stored, so a `SET` in it changes nothing now.
        if !is_one_routine(session, text) {
            with_tracker(session, script, |tracker| tracker.feed(text));
        }
        return;
    }
    let segment = match statement.later_segment() {
        // `stays_open` kept this routine whole, and has found its end.
        Some(_) if has_terminator => return,
        // It was kept open, and `\g` or the end of the script came before another `;`.
        Some(_) => track_last_segment(session, statement, script),
        None => BlockTracker::default().track(session, text),
    };
    match segment {
        Segment::Set => with_tracker(session, script, |tracker| tracker.run_set(text)),
        Segment::Other => {
            // `SELECT a INTO @old` makes `@old` unknown. Without a tracker, no variable is known.
            if let Some(tracker) = script.recall::<SessionTracker<S>>() {
                tracker.forget_assigned(session, text);
            }
        }
        Segment::Open if terminator_is_semicolon => {
            script.notify(open_routine_notice(session, statement));
        }
        Segment::Open | Segment::Closed | Segment::Insert => {}
    }
}

/// Describes a statement that ends inside the body of a routine: either a `;` ends it too early, or
/// an `END` is missing.
fn open_routine_notice(session: &impl Family, statement: &Statement<'_>) -> Notice {
    let text = statement.bytes();
    if statement.ending() != Ending::Terminator {
        return Notice::missing_end(session, text);
    }
    let message = "a `;` ends the statement here, inside the body of a routine";
    Notice::new(NoticeKind::RoutineCutOpen, text.len()..text.len(), message)
}
