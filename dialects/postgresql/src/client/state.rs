//! What statements and commands both change.

use std::ops::Range;

use lexql_script::client::Context;
use lexql_script::{Notice, NoticeKind};

use super::outer::{Block, Outer};
use crate::PostgreSql;
use crate::session::{Change, Tracker};

/// What `psql` keeps between statements. Most scripts never need it.
#[derive(Clone, Debug, Default)]
pub(super) struct Memory {
    pub(super) outer: Outer,
    /// The statement that is being read holds a `\;`.
    pub(super) is_joined: bool,
    /// The data that the last statement read, and would read again.
    pub(super) last_blocks: Vec<Block>,
    /// The last statement changed `standard_conforming_strings`.
    pub(super) has_new_strings: bool,
    pub(super) restrict_key: Option<Vec<u8>>,
}

/// Changes the session, or says at `span` why not.
pub(super) fn apply(
    session: &mut PostgreSql,
    change: Change,
    span: Range<usize>,
    script: &mut Context,
) {
    let message = match change {
        Change::Unknown(parameter) => format!(
            "this value cannot be known without a server, so the old {} is kept",
            parameter.name()
        ),
        _ => match script.remember(|| Tracker::new(*session)).apply(session, change) {
            Ok(()) => return,
            Err(error) => format!("the server refuses this, so it changes nothing: {error}"),
        },
    };
    script.notify(Notice::new(NoticeKind::Session, span, message));
}
