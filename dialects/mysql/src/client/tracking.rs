//! Keeps the script's session tracker, for statements and commands alike.

use lexql_script::client::Context;
use lexql_script::{Notice, NoticeKind};

use crate::{Family, SessionTracker, SessionWarning};

/// Lets `change` work on the script's tracker, which is made when it is first needed.
#[inline]
pub(super) fn track<S: Family>(
    session: &mut S,
    script: &mut Context,
    change: impl FnOnce(&mut SessionTracker<S>) -> Vec<SessionWarning>,
) {
    let tracker = script.remember(|| SessionTracker::new(*session));
    *tracker.session_mut() = *session;
    let warnings = change(tracker);
    *session = *tracker.session();
    report(warnings, script);
}

#[inline]
pub(super) fn report(warnings: Vec<SessionWarning>, script: &mut Context) {
    for warning in warnings {
        script.notify(Notice::new(NoticeKind::Session, warning.span(), warning));
    }
}
