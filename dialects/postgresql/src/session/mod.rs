//! Following the statements that change how later text is read, and the transactions around them.

mod parameter;
mod statement;

use std::collections::VecDeque;

use lexql_core::ParseNameError;

use crate::PostgreSql;
pub(crate) use parameter::Parameter;
pub(crate) use statement::{Change, read};

/// Past so many the oldest is forgotten, which bounds the memory and the search.
const MAX_SAVEPOINTS: usize = 256;

/// The session in force, and the one that a commit leaves.
type Sessions = [PostgreSql; 2];

#[derive(Clone, Debug)]
pub(crate) struct Tracker {
    /// What `DEFAULT` goes back to.
    initial: PostgreSql,
    transaction: Option<Transaction>,
}

#[derive(Clone, Debug)]
struct Transaction {
    before: PostgreSql,
    lasting: PostgreSql,
    savepoints: VecDeque<(Vec<u8>, Sessions)>,
}

impl Tracker {
    pub(crate) fn new(initial: PostgreSql) -> Self {
        Self { initial, transaction: None }
    }

    /// Does to `session` what the server would.
    pub(crate) fn apply(
        &mut self,
        session: &mut PostgreSql,
        change: Change,
    ) -> Result<(), ParseNameError> {
        let find = |open: &Transaction, name: &[u8]| {
            open.savepoints.iter().rposition(|(known, _)| known == name)
        };
        match (change, &mut self.transaction) {
            (Change::Set { parameter, value, is_local }, open) => {
                let value = value.as_deref().unwrap_or(parameter.get(&self.initial));
                let changed = parameter.set(*session, value)?;
                *session = if is_local && open.is_none() { *session } else { changed };
                if let (Some(open), false) = (open, is_local) {
                    open.lasting = parameter.set(open.lasting, value)?;
                }
            }
            (Change::ResetAll, Some(open)) => {
                (*session, open.lasting) = (self.initial, self.initial)
            }
            (Change::ResetAll | Change::Connect, open) => (*session, *open) = (self.initial, None),
            (Change::Begin, open @ None) => {
                *open = Some(Transaction {
                    before: *session,
                    lasting: *session,
                    savepoints: VecDeque::new(),
                })
            }
            (Change::End { commits, chains }, Some(open)) => {
                *session = if commits { open.lasting } else { open.before };
                self.transaction = None;
                return if chains { self.apply(session, Change::Begin) } else { Ok(()) };
            }
            (Change::Savepoint(name), Some(open)) => {
                open.savepoints.drain(..usize::from(open.savepoints.len() == MAX_SAVEPOINTS));
                open.savepoints.push_back((name, [*session, open.lasting]));
            }
            (Change::RollbackTo(name), Some(open)) => {
                if let Some(at) = find(open, &name) {
                    [*session, open.lasting] = open.savepoints[at].1;
                    open.savepoints.truncate(at + 1);
                }
            }
            (Change::Release(name), Some(open)) => {
                open.savepoints.truncate(find(open, &name).unwrap_or(usize::MAX))
            }
            _ => {}
        }
        Ok(())
    }
}
