//! Applies changes to a session as the server does.
//!
//! Settings are transactional. `ROLLBACK` undoes a `SET`, `ROLLBACK TO` undoes those after the
//! savepoint, and a `SET LOCAL` lasts until the transaction ends in either way.

use std::collections::VecDeque;

use lexql_core::ParseNameError;

use super::change::{Change, Outcome};
use super::parameter::Parameter;
use crate::PostgreSql;

/// Beyond this many savepoints the oldest is forgotten, which bounds the memory and the search.
const MAX_SAVEPOINTS: usize = 256;

/// The earlier settings that a session can return to.
#[derive(Clone, Debug)]
pub(crate) struct Tracker {
    /// The settings at the start of the script, which `DEFAULT`, `RESET` and `\connect` restore.
    initial: PostgreSql,
    /// The transaction that is open.
    transaction: Option<Transaction>,
}

impl Tracker {
    pub(crate) fn new(initial: PostgreSql) -> Self {
        Self { initial, transaction: None }
    }

    /// Does to `session` what the server would. It fails if the server would reject the value.
    pub(crate) fn apply(
        &mut self,
        session: &mut PostgreSql,
        change: Change,
    ) -> Result<(), ParseNameError> {
        match (change, &mut self.transaction) {
            (Change::Set { parameter, value, is_local }, _) => {
                let value = value.as_deref().unwrap_or(parameter.get(&self.initial));
                self.set(session, parameter, value, is_local)?;
            }
            (Change::ResetAll, Some(transaction)) => {
                *session = self.initial;
                transaction.after_commit = self.initial;
            }
            (Change::ResetAll, None) | (Change::Connect, _) => {
                *session = self.initial;
                self.transaction = None;
            }
            (Change::Begin, None) => self.transaction = Some(Transaction::begin(*session)),
            (Change::End { outcome, and_chain }, Some(transaction)) => {
                *session = match outcome {
                    Outcome::Commit => transaction.after_commit,
                    Outcome::Rollback => transaction.after_rollback,
                };
                self.transaction = and_chain.then(|| Transaction::begin(*session));
            }
            (Change::Savepoint(name), Some(transaction)) => transaction.save(name, *session),
            (Change::RollbackTo(name), Some(transaction)) => transaction.roll_back(&name, session),
            (Change::Release(name), Some(transaction)) => transaction.release(&name),
            // `BEGIN` does nothing inside a transaction, and the others do nothing outside one.
            _ => {}
        }
        Ok(())
    }

    /// Handles `SET [LOCAL] parameter = value`.
    fn set(
        &mut self,
        session: &mut PostgreSql,
        parameter: Parameter,
        value: &str,
        is_local: bool,
    ) -> Result<(), ParseNameError> {
        let changed = parameter.set(*session, value)?;
        match &mut self.transaction {
            // Outside a transaction, `SET LOCAL` checks its value but has no effect.
            None if is_local => return Ok(()),
            Some(transaction) if !is_local => {
                transaction.after_commit = parameter.set(transaction.after_commit, value)?;
            }
            _ => {}
        }
        *session = changed;
        Ok(())
    }
}

/// The settings that each way of ending a transaction, or a part of it, would leave.
#[derive(Clone, Debug)]
struct Transaction {
    /// The settings at `BEGIN`.
    after_rollback: PostgreSql,
    /// The settings at `BEGIN` with each `SET` since then, but with no `SET LOCAL`.
    after_commit: PostgreSql,
    /// The oldest comes first.
    savepoints: VecDeque<Savepoint>,
}

/// What `ROLLBACK TO name` restores.
#[derive(Clone, Debug)]
struct Savepoint {
    name: Vec<u8>,
    session: PostgreSql,
    after_commit: PostgreSql,
}

impl Transaction {
    fn begin(session: PostgreSql) -> Self {
        Self { after_rollback: session, after_commit: session, savepoints: VecDeque::new() }
    }

    /// Handles `SAVEPOINT name`.
    fn save(&mut self, name: Vec<u8>, session: PostgreSql) {
        if self.savepoints.len() == MAX_SAVEPOINTS {
            self.savepoints.pop_front();
        }
        self.savepoints.push_back(Savepoint { name, session, after_commit: self.after_commit });
    }

    /// Handles `ROLLBACK TO name`, which keeps that savepoint and drops the later ones.
    fn roll_back(&mut self, name: &[u8], session: &mut PostgreSql) {
        let Some(index) = self.find_savepoint(name) else { return };
        let savepoint = &self.savepoints[index];
        *session = savepoint.session;
        self.after_commit = savepoint.after_commit;
        self.savepoints.truncate(index + 1);
    }

    /// Handles `RELEASE name`, which drops that savepoint and the later ones.
    fn release(&mut self, name: &[u8]) {
        if let Some(index) = self.find_savepoint(name) {
            self.savepoints.truncate(index);
        }
    }

    /// Returns the index of the newest savepoint with this name, which hides any older one.
    fn find_savepoint(&self, name: &[u8]) -> Option<usize> {
        self.savepoints.iter().rposition(|savepoint| savepoint.name == name)
    }
}

#[cfg(test)]
mod tests {
    use super::super::change::parse_change;
    use super::*;
    use crate::Encoding;

    fn encoding_after(script: &str) -> Encoding {
        let mut session = PostgreSql::default();
        let mut tracker = Tracker::new(session);
        for statement in script.split(';') {
            let change = parse_change(&session, statement.as_bytes()).unwrap();
            tracker.apply(&mut session, change).unwrap();
        }
        session.encoding()
    }

    #[test]
    fn a_rollback_undoes_a_set() {
        assert_eq!(encoding_after("BEGIN; SET NAMES 'gbk'; COMMIT"), Encoding::GBK);
        assert_eq!(encoding_after("BEGIN; SET NAMES 'gbk'; ROLLBACK"), Encoding::UTF8);
        let script = "BEGIN; SET NAMES 'gbk'; SAVEPOINT a; SET NAMES 'big5'; ROLLBACK TO a; END";
        assert_eq!(encoding_after(script), Encoding::GBK);
    }

    #[test]
    fn set_local_holds_only_inside_a_transaction() {
        assert_eq!(encoding_after("BEGIN; SET LOCAL NAMES 'gbk'"), Encoding::GBK);
        assert_eq!(encoding_after("BEGIN; SET LOCAL NAMES 'gbk'; COMMIT"), Encoding::UTF8);
        assert_eq!(encoding_after("SET LOCAL NAMES 'gbk'"), Encoding::UTF8);
    }
}
