//! The state of `psql` that both statements and meta-commands change.

use lexql_script::client::Context;

use super::branches::Branches;
use super::query::Query;
use super::routines::RoutineTracker;

/// What `psql` keeps from one statement to the next.
///
/// Most scripts never need it, so it is allocated on first use. Code that only reads it calls
/// [`Context::recall`], which does not allocate.
#[derive(Clone, Debug, Default)]
pub(super) struct PsqlState {
    /// The routine that is being read, as of its last `;`. It is kept only if that `;` is inside
    /// its body, for `psql` or for the server.
    pub(super) routine: RoutineTracker,
    /// Whether the query that is being read holds a `\;`, as in `SELECT 1 \; SELECT 2;`.
    pub(super) is_joined: bool,
    /// Whether the command that ends that query has the server only parse it, as `\gdesc` does.
    pub(super) is_only_parsed: bool,
    /// What `\g` sends if no statement has begun.
    pub(super) last_query: Query,
    /// Whether the last query changed `standard_conforming_strings`.
    pub(super) changed_string_setting: bool,
    /// The key of the `\restrict` that is in force.
    pub(super) restrict_key: Option<Vec<u8>>,
    pub(super) is_autocommit_off: bool,
    pub(super) branches: Branches,
}

impl PsqlState {
    /// Returns the state for this script, and creates it if there is none yet.
    #[inline]
    pub(super) fn of(script: &mut Context) -> &mut Self {
        script.remember(Self::default)
    }

    /// Clears what holds for one statement only, when that is sent or discarded.
    #[inline]
    pub(super) fn forget_statement(&mut self) {
        self.routine = RoutineTracker::default();
        self.is_joined = false;
        self.is_only_parsed = false;
    }
}
