//! The state that both statements and meta-commands change: that of `psql`, and the session.

use std::ops::Range;

use lexql_script::client::Context;
use lexql_script::{Notice, NoticeKind};

use super::copy::CopyFormat;
use super::routines::RoutineTracker;
use crate::PostgreSql;
use crate::session::{Change, Tracker};

/// What `psql` keeps from one statement to the next.
///
/// Most scripts never need it, so it is allocated on first use. Code that only reads it calls
/// [`Context::recall`], which does not allocate.
#[derive(Clone, Debug, Default)]
pub(super) struct PsqlState {
    /// The nesting of the routine that is being read, as of the last `;` in its body.
    pub(super) routine: RoutineTracker,
    /// Whether the query that is being read holds a `\;`, as in `SELECT 1 \; SELECT 2;`.
    pub(super) is_joined: bool,
    /// The format of each `COPY ... FROM stdin` in the last query. If `\g` sends that query again,
    /// each reads another block of data.
    pub(super) copied_formats: Vec<CopyFormat>,
    /// Whether the last query changed `standard_conforming_strings`.
    pub(super) changed_string_setting: bool,
    /// The key of the `\restrict` that is in force.
    pub(super) restrict_key: Option<Vec<u8>>,
}

impl PsqlState {
    /// Returns the state for this script, and creates it if there is none yet.
    #[inline]
    pub(super) fn of(script: &mut Context) -> &mut Self {
        script.remember(Self::default)
    }

    /// Clears what holds for one query only. It is called whenever a query is sent.
    #[inline]
    pub(super) fn forget_last_query(&mut self) {
        self.is_joined = false;
        self.copied_formats.clear();
        self.changed_string_setting = false;
    }
}

/// Applies `change` to the session. If its value is unknown or invalid, warns at `span` instead.
pub(super) fn change_session(
    session: &mut PostgreSql,
    change: Change,
    span: Range<usize>,
    script: &mut Context,
) {
    if let Change::Unknown(parameter) = change {
        let name = parameter.name();
        let message = format!(
            "this value cannot be known without a server, so lexql keeps the old {name}; \
            use a constant"
        );
        script.notify(Notice::new(NoticeKind::Session, span, message));
        return;
    }
    let tracker = script.remember(|| Tracker::new(*session));
    if let Err(error) = tracker.apply(session, change) {
        let message = format!("the server rejects this value, so nothing changes: {error}");
        script.notify(Notice::new(NoticeKind::Session, span, message));
    }
}
