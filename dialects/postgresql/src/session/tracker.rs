//! Applies changes to a session as the server does.
//!
//! Settings are transactional. `ROLLBACK` undoes a `SET`, `ROLLBACK TO` undoes those after the
//! savepoint, and a `SET LOCAL` lasts until the transaction ends in either way. A statement that
//! the server rejects aborts the transaction, which undoes the same.

use std::fmt;
use std::ops::Range;

use lexql_core::ParseNameError;

use super::change::{Change, Outcome};
use super::parameter::Parameter;
use super::transaction::{Status, Transaction};
use crate::PostgreSql;

/// The changes of one query, each with the span of its statement.
#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    pub(crate) changes: Vec<(Change, Range<usize>)>,
    /// The server runs several statements in one transaction, even without `BEGIN`.
    pub(crate) has_several_statements: bool,
}

/// Why a change was not applied, or may have been applied wrongly.
#[derive(Debug)]
pub(crate) enum Problem {
    BadValue(ParseNameError),
    /// The server rejects the statement for this reason.
    Rejected(&'static str),
    UnknownValue(Parameter),
    /// It is not known whether the statement is run.
    MayNotRun,
    /// It is not known which transaction or savepoint the statement is in.
    UnknownTransaction,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadValue(error) => {
                write!(f, "the server rejects this value, so nothing changes: {error}")
            }
            Self::Rejected(reason) => write!(
                f,
                "the server rejects this statement and aborts its transaction, because {reason}; \
                 correct or remove it"
            ),
            Self::UnknownValue(parameter) => write!(
                f,
                "this value cannot be known without a server, so lexql keeps the old {}; \
                 use a constant",
                parameter.name()
            ),
            Self::MayNotRun => f.write_str(
                "this changes how later text is read only if its branch is taken, so lexql keeps \
                 the old settings; move it out of the \\if",
            ),
            Self::UnknownTransaction => f.write_str(
                "the settings after this depend on a transaction or savepoint that lexql cannot \
                 track; set them again here",
            ),
        }
    }
}

/// The problems of a [`Request`], each with the span of its statement.
type Problems = Vec<(Problem, Range<usize>)>;

/// The earlier settings that a session can return to.
#[derive(Clone, Debug)]
pub(crate) struct Tracker {
    /// The settings at the start of the script, which `DEFAULT`, `RESET` and `\connect` restore.
    initial: PostgreSql,
    /// The transaction that is open.
    transaction: Option<Transaction>,
    /// If `transaction` may be wrong: the earliest settings that a `ROLLBACK` could restore.
    doubted_since: Option<PostgreSql>,
    /// Whether a transaction goes on after an error, as with `psql`'s `ON_ERROR_ROLLBACK`.
    pub(crate) survives_errors: bool,
}

impl Tracker {
    pub(crate) fn new(initial: PostgreSql) -> Self {
        Self { initial, transaction: None, doubted_since: None, survives_errors: false }
    }

    pub(crate) fn begin_unless_open(&mut self, session: &PostgreSql) {
        self.transaction.get_or_insert_with(|| Transaction::begin(*session, Status::Open));
    }

    /// Records that a transaction or a savepoint may have begun or ended unseen.
    pub(crate) fn doubt_transaction(&mut self, session: &PostgreSql) {
        let earliest = self.transaction.as_ref().map_or(*session, |open| open.after_rollback);
        self.doubted_since.get_or_insert(earliest);
    }

    /// Does to `session` what the server would.
    pub(crate) fn run(&mut self, session: &mut PostgreSql, request: &Request) -> Problems {
        let mut problems = Problems::new();
        // The server parses the whole query first. A syntax error is not lexql's to report, unless
        // it aborts a transaction.
        let mut changes = request.changes.iter();
        if let Some((_, span)) = changes.find(|(change, _)| *change == Change::SyntaxError) {
            if self.status() == Some(Status::Open) {
                problems.push((Problem::Rejected("it has a syntax error"), span.clone()));
                self.abort(session);
            }
            return problems;
        }
        for (change, span) in &request.changes {
            // In an aborted transaction the server rejects any other statement, and with it the
            // rest of the query.
            let recovers =
                matches!(change, Change::End { .. } | Change::RollbackTo(_) | Change::Connect);
            if self.status() == Some(Status::Aborted) && !recovers {
                break;
            }
            if request.has_several_statements && self.transaction.is_none() {
                self.transaction = Some(Transaction::begin(*session, Status::Implicit));
            }
            if self.depends_on_doubted_transaction(session, change) {
                problems.push((Problem::UnknownTransaction, span.clone()));
            }
            if let Change::Unknown(parameter) = change {
                problems.push((Problem::UnknownValue(*parameter), span.clone()));
            } else if let Err(problem) = self.apply(session, change) {
                problems.push((problem, span.clone()));
                self.abort(session);
                break;
            }
        }
        // A transaction that no `BEGIN` opened commits at the end of its query.
        if let Some(implicit) = self.transaction.take_if(|open| open.status == Status::Implicit) {
            *session = implicit.after_commit;
        }
        problems
    }

    /// Handles a request that may or may not be sent. It changes no setting, and reports each
    /// statement that could.
    pub(crate) fn pass_over(&mut self, session: &PostgreSql, request: &Request) -> Problems {
        let mut problems = Problems::new();
        for (change, span) in &request.changes {
            let could_change = match change {
                Change::Set { parameter, value, .. } => {
                    let value = value.as_deref().unwrap_or(parameter.get(&self.initial));
                    parameter.set(*session, value).ok() != Some(*session)
                }
                Change::Unknown(_) => true,
                Change::ResetAll | Change::DiscardAll | Change::Connect => *session != self.initial,
                // These change no setting now, but may change what a later `ROLLBACK` restores.
                Change::Begin | Change::Savepoint(_) | Change::Release(_) => {
                    self.doubt_transaction(session);
                    false
                }
                // `COMMIT`, `ROLLBACK` or an error can bring back earlier settings, which
                // matters only if those differ from the current ones.
                _ => {
                    self.doubt_transaction(session);
                    self.doubted_since != Some(*session)
                }
            };
            if could_change {
                problems.push((Problem::MayNotRun, span.clone()));
            }
        }
        problems
    }

    fn status(&self) -> Option<Status> {
        Some(self.transaction.as_ref()?.status)
    }

    /// Whether the settings after `change` would be others if the transaction were tracked wrongly.
    fn depends_on_doubted_transaction(&self, session: &PostgreSql, change: &Change) -> bool {
        // These are the earliest settings that a rollback could restore, or `None` without doubt.
        // A `ROLLBACK TO` a savepoint that may have been forgotten raises a doubt of its own, and
        // so does a statement such as `ROLLBACK TO :name`.
        let mut earliest = self.doubted_since;
        if let (Change::RollbackTo(name), Some(transaction)) = (change, &self.transaction)
            && transaction.has_forgotten_savepoints
            && transaction.find_savepoint(name).is_none()
        {
            earliest.get_or_insert(transaction.after_rollback);
        } else if *change == Change::UnknownControl {
            earliest = earliest.or(self.transaction.as_ref().map(|open| open.after_rollback));
        }
        let Some(earliest) = earliest else { return false };
        match change {
            // `SET LOCAL` works only inside a transaction, and `DISCARD ALL` only outside one.
            Change::Set { is_local, .. } => *is_local,
            Change::DiscardAll => *session != self.initial,
            Change::End { outcome: Outcome::Rollback, .. }
            | Change::RollbackTo(_)
            | Change::UnknownControl => *session != earliest,
            _ => false,
        }
    }

    /// Applies one change, unless the server rejects it.
    fn apply(&mut self, session: &mut PostgreSql, change: &Change) -> Result<(), Problem> {
        match (change, &mut self.transaction) {
            (Change::Set { parameter, value, is_local }, _) => {
                let value = value.as_deref().unwrap_or(parameter.get(&self.initial));
                self.set(session, *parameter, value, *is_local).map_err(Problem::BadValue)?;
            }
            (Change::ResetAll, Some(transaction)) => {
                *session = self.initial;
                transaction.after_commit = self.initial;
            }
            (Change::DiscardAll, Some(_)) => {
                return Err(Problem::Rejected("DISCARD ALL cannot run inside one"));
            }
            (Change::ResetAll | Change::DiscardAll, None) | (Change::Connect, _) => {
                *session = self.initial;
                self.transaction = None;
            }
            (Change::Begin, None) => self.begin_unless_open(session),
            // This makes the implicit transaction of `SET a = 1 \; BEGIN` outlast its query.
            (Change::Begin, Some(transaction)) => transaction.status = Status::Open,
            (
                Change::Savepoint(_)
                | Change::RollbackTo(_)
                | Change::Release(_)
                | Change::End { and_chain: true, .. },
                Some(Transaction { status: Status::Implicit, .. }),
            ) => return Err(Problem::Rejected("no BEGIN comes before it")),
            (Change::End { outcome, and_chain }, Some(transaction)) => {
                *session = transaction.settings_after(*outcome);
                self.transaction = and_chain.then(|| Transaction::begin(*session, Status::Open));
            }
            (Change::Savepoint(name), Some(transaction)) => transaction.save(name, *session),
            (Change::RollbackTo(name) | Change::Release(name), Some(transaction)) => {
                match transaction.find_savepoint(name) {
                    Some(index) if matches!(change, Change::Release(_)) => {
                        transaction.release(index)
                    }
                    Some(index) => *session = transaction.roll_back(index),
                    // In these two cases the server may have a savepoint that is not listed here.
                    None if transaction.has_forgotten_savepoints => self.doubt_transaction(session),
                    None if self.doubted_since.is_some() => {}
                    None => return Err(Problem::Rejected("there is no such savepoint")),
                }
            }
            (Change::UnknownControl, _) => self.doubt_transaction(session),
            // The others do nothing outside a transaction.
            _ => {}
        }
        Ok(())
    }

    /// Does what an error does to the transaction, if one is open.
    fn abort(&mut self, session: &mut PostgreSql) {
        match &mut self.transaction {
            Some(transaction) if transaction.status == Status::Implicit => {
                *session = transaction.after_rollback;
                self.transaction = None;
            }
            Some(transaction) if !self.survives_errors => *session = transaction.abort(),
            _ => {}
        }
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
            let request = Request { changes: vec![(change, 0..0)], has_several_statements: false };
            assert!(tracker.run(&mut session, &request).is_empty());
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
