//! An open transaction and its savepoints, with the settings that each can restore.

use std::collections::VecDeque;

use super::change::Outcome;
use crate::PostgreSql;

/// Beyond this many savepoints the oldest is forgotten, which bounds the memory and the search.
const MAX_SAVEPOINTS: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    /// It holds the statements of one query that has no `BEGIN`, and ends with that query.
    Implicit,
    Open,
    /// A statement has failed. The server rejects all others until one rolls back or ends it.
    Aborted,
}

/// The settings that each way of ending a transaction, or a part of it, would leave.
#[derive(Clone, Debug)]
pub(super) struct Transaction {
    pub(super) status: Status,
    /// The settings at `BEGIN`.
    pub(super) after_rollback: PostgreSql,
    /// The settings at `BEGIN` with each `SET` since then, but with no `SET LOCAL`.
    pub(super) after_commit: PostgreSql,
    /// The oldest comes first.
    savepoints: VecDeque<Savepoint>,
    pub(super) has_forgotten_savepoints: bool,
}

/// What `ROLLBACK TO name` restores.
#[derive(Clone, Debug)]
struct Savepoint {
    name: Vec<u8>,
    session: PostgreSql,
    after_commit: PostgreSql,
}

impl Transaction {
    pub(super) fn begin(session: PostgreSql, status: Status) -> Self {
        Self {
            status,
            after_rollback: session,
            after_commit: session,
            savepoints: VecDeque::new(),
            has_forgotten_savepoints: false,
        }
    }

    /// Returns the settings after it ends. The `COMMIT` of an aborted transaction rolls it back.
    pub(super) fn settings_after(&self, outcome: Outcome) -> PostgreSql {
        if outcome == Outcome::Commit && self.status != Status::Aborted {
            self.after_commit
        } else {
            self.after_rollback
        }
    }

    /// Handles an error, and returns the settings after it: those of the last savepoint.
    pub(super) fn abort(&mut self) -> PostgreSql {
        self.status = Status::Aborted;
        self.savepoints.back().map_or(self.after_rollback, |savepoint| savepoint.session)
    }

    /// Handles `SAVEPOINT name`.
    pub(super) fn save(&mut self, name: &[u8], session: PostgreSql) {
        if self.savepoints.len() == MAX_SAVEPOINTS {
            self.savepoints.pop_front();
            self.has_forgotten_savepoints = true;
        }
        let name = name.to_vec();
        self.savepoints.push_back(Savepoint { name, session, after_commit: self.after_commit });
    }

    /// Returns the index of the newest savepoint with this name, which hides any older one.
    pub(super) fn find_savepoint(&self, name: &[u8]) -> Option<usize> {
        self.savepoints.iter().rposition(|savepoint| savepoint.name == name)
    }

    /// Handles `ROLLBACK TO`, which keeps that savepoint and drops the later ones. Returns the
    /// settings after it.
    pub(super) fn roll_back(&mut self, index: usize) -> PostgreSql {
        self.status = Status::Open;
        self.savepoints.truncate(index + 1);
        self.after_commit = self.savepoints[index].after_commit;
        self.savepoints[index].session
    }

    /// Handles `RELEASE`, which drops that savepoint and the later ones.
    pub(super) fn release(&mut self, index: usize) {
        self.savepoints.truncate(index);
    }
}
