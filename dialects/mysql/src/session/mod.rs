//! Tracks the `SET` statements that change how later text is tokenized.
//!
//! After `SET sql_mode = 'ANSI_QUOTES'`, for example, `"a"` is an identifier and no longer a
//! string.
//!
//! A `SET` is handled in two steps. `plan` parses it into a list of assignments, which `cache`
//! keeps for the next time. `state` then runs the list: `expression` evaluates each right side, and
//! `settings` checks the value as the server would.

mod cache;
mod expression;
mod function;
mod plan;
mod settings;
mod state;
mod tokens;
mod value;
mod variables;
mod warning;

use crate::routines::{Segment, first_statement};
use crate::{Family, MySql};
use cache::PlanCache;
use state::State;
use variables::{StatementType, Variables};
pub use warning::{SessionWarning, SessionWarningKind};

/// Keeps a connection's session up to date from the queries that are sent on it.
///
/// It tracks top-level `SET`s of `sql_mode`, `character_set_client`, `NAMES` and `CHARACTER SET`,
/// also by way of user variables. It remembers at most 256 variables of up to 1,024 bytes each.
///
/// It assumes that `DEFAULT` means the session that it began with, and does not see what `EXECUTE`,
/// an `INSERT` or a trigger assigns. A guard must refuse such statements, or ask the server after
/// them.
///
/// ```
/// use lexql_mysql::{Charset, MySql, SessionTracker, SqlMode};
///
/// let mut tracker = SessionTracker::new(MySql::default());
/// tracker.feed("SET @old = @@sql_mode, sql_mode = 'ANSI_QUOTES', NAMES gbk");
/// assert_eq!(tracker.session().sql_mode(), SqlMode::ANSI_QUOTES);
/// tracker.feed("SET sql_mode = @old");
/// assert_eq!(*tracker.session(), MySql::default().with_charset(Charset::GBK));
/// ```
#[derive(Clone, Debug)]
pub struct SessionTracker<S = MySql> {
    state: State<S>,
    plans: PlanCache<S>,
}

impl<S: Family> SessionTracker<S> {
    /// The most warnings that one query gives.
    const MAX_WARNINGS: usize = 100;

    /// Starts from the session that the connection opened with. It allocates nothing until the
    /// first `SET`.
    #[inline]
    pub fn new(session: S) -> Self {
        Self { state: State::new(session), plans: PlanCache::new() }
    }

    /// The session that the next query is read under.
    #[inline]
    pub fn session(&self) -> &S {
        &self.state.session
    }

    /// Lets you make changes that no query shows, such as a new connection character set.
    pub fn session_mut(&mut self) -> &mut S {
        &mut self.state.session
    }

    /// Applies a reset of the connection: the modes are again those that it began with, and user
    /// variables are gone.
    pub fn reset(&mut self) {
        self.state.reset();
    }

    /// Applies a query, which may hold several statements, as if the server ran it.
    /// Returns up to 100 warnings about `SET`s that were not applied.
    pub fn feed(&mut self, query: &(impl AsRef<[u8]> + ?Sized)) -> Vec<SessionWarning> {
        let query = query.as_ref();
        let mut warnings = Vec::new();
        let mut start = 0;
        while start < query.len() {
            let rest = &query[start..];
            let statement = first_statement(self.session(), rest);
            let text = &rest[..statement.terminator.start];
            match statement.last_segment {
                Segment::Set => {
                    for mut warning in self.run_set(text) {
                        // The span counts from the statement, and must count from the query.
                        warning.span = start + warning.span.start..start + warning.span.end;
                        warnings.push(warning);
                    }
                    warnings.truncate(Self::MAX_WARNINGS);
                }
                Segment::Other => {
                    // A statement such as `SELECT a INTO @old` makes a variable unknown.
                    let session = self.state.session;
                    self.forget_assigned(&session, text);
                }
                // An `INSERT` is not searched, for speed, and the body of a routine is not tracked.
                Segment::Insert | Segment::Closed | Segment::Open => {}
            }
            start += statement.terminator.end;
        }
        warnings
    }

    /// Forgets the user variables that `text` may assign. It is a statement other than `SET`.
    #[inline]
    pub(crate) fn forget_assigned(&mut self, session: &S, text: &[u8]) {
        self.state.variables.forget_assigned(session, text, StatementType::Other);
    }

    /// Runs one `SET` statement.
    #[inline]
    pub(crate) fn run_set(&mut self, text: &[u8]) -> Vec<SessionWarning> {
        self.run_cached_set(text).unwrap_or_else(|| self.run_new_set(text))
    }

    /// Runs `text` without tokenizing it, if it is a `SET` that was seen a short while ago.
    #[inline]
    pub(crate) fn run_cached_set(&mut self, text: &[u8]) -> Option<Vec<SessionWarning>> {
        let plan = self.plans.get(&self.state.session, text)?;
        Some(self.state.run_plan(text, plan))
    }

    /// Parses a `SET`, runs it, and caches its plan.
    fn run_new_set(&mut self, text: &[u8]) -> Vec<SessionWarning> {
        let session = self.state.session;
        let Ok(mut plan) = plan::plan(&session, session.habits(), text) else {
            self.state.variables = Variables::default(); // It may have changed any of them.
            return vec![too_long_warning(text)];
        };
        for assignment in &mut plan {
            self.state.resolve_constant(assignment);
        }
        let warnings = self.state.run_plan(text, &plan);
        self.plans.insert(session, text, plan);
        warnings
    }
}

fn too_long_warning(text: &[u8]) -> SessionWarning {
    let limit = plan::MAX_TOKENS;
    SessionWarning {
        kind: SessionWarningKind::TooComplex,
        span: 0..text.len(),
        detail: format!("it is over the limit of {limit} tokens; split it into several statements"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use SessionWarningKind::{Refused, UnknownValue};

    #[track_caller]
    fn assert_tracks(query: &str, session: &str, warnings: &[SessionWarningKind]) {
        let mut tracker = SessionTracker::new(MySql::default());
        let kinds: Vec<_> = tracker.feed(query).iter().map(SessionWarning::kind).collect();
        assert_eq!(tracker.session().to_string(), session);
        assert_eq!(kinds, warnings);
    }

    #[test]
    fn right_sides_see_the_session_from_before_the_statement() {
        assert_tracks("SET sql_mode = 4, @old = @@sql_mode; SET sql_mode = @old", "mysql:8.4", &[]);
    }

    #[test]
    fn a_refused_value_cancels_the_whole_statement() {
        assert_tracks("SET NAMES gbk, sql_mode = 'NO_SUCH_MODE'", "mysql:8.4", &[Refused]);
        assert_tracks("SET NAMES gbk COLLATE latin1_bin", "mysql:8.4", &[Refused]);
    }

    #[test]
    fn an_unknown_value_skips_only_its_own_assignment() {
        assert_tracks("SET NAMES gbk, sql_mode = @unset", "mysql:8.4,gbk", &[UnknownValue]);
    }

    #[test]
    fn retired_modes_are_dropped_only_for_a_replica() {
        // 260 is ANSI_QUOTES (4) with 5.7's POSTGRESQL (256).
        assert_tracks("SET sql_mode = 260", "mysql:8.4", &[Refused]);
        let replayed = "SET pseudo_replica_mode = 1; SET sql_mode = 260";
        assert_tracks(replayed, "mysql:8.4,ANSI_QUOTES", &[]);
    }
}
