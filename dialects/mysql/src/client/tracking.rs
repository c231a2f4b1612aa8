//! Keeps the script's session tracker, which both `SET` statements and client commands update.

use lexql_script::client::Context;
use lexql_script::{Notice, NoticeKind};

use crate::{Family, SessionTracker, SessionWarning};

/// Calls `change` on the script's tracker, copies the resulting session to `session`, and reports
/// the warnings that `change` returns. The tracker is made when it is first needed.
#[inline]
pub(super) fn with_tracker<S: Family>(
    session: &mut S,
    script: &mut Context,
    change: impl FnOnce(&mut SessionTracker<S>) -> Vec<SessionWarning>,
) {
    let tracker = script.remember(|| SessionTracker::new(*session));
    // The tracker has a copy of the session, which may have changed since the last call.
    *tracker.session_mut() = *session;
    let warnings = change(tracker);
    *session = *tracker.session();
    report(warnings, script);
}

/// Runs `text` if it is a `SET` that the tracker has seen lately, and returns whether it was. A
/// dump repeats a few of those, either bare or as `/*!40101 SET ... */`.
#[inline]
pub(super) fn run_cached_set<S: Family>(
    session: &mut S,
    text: &[u8],
    script: &mut Context,
) -> bool {
    if !matches!(text, [b'/', ..] | [b'S', b'E', b'T', ..]) {
        return false;
    }
    let Some(tracker) = script.recall::<SessionTracker<S>>() else { return false };
    // The tracker works on its own copy of the session, so copy it there and back.
    *tracker.session_mut() = *session;
    let Some(warnings) = tracker.run_cached_set(text) else { return false };
    *session = *tracker.session();
    report(warnings, script);
    true
}

#[inline]
fn report(warnings: Vec<SessionWarning>, script: &mut Context) {
    for warning in warnings {
        script.notify(Notice::new(NoticeKind::Session, warning.span(), warning));
    }
}
