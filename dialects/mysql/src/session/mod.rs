//! Following the `SET` statements that change how later text is read.

mod cache;
mod expression;
mod plan;
mod settings;
mod value;
mod variables;
mod warning;

use crate::routines::{Segment, first_statement};
use crate::{Family, MySql};
use cache::Plans;
use expression::Operation;
use plan::{Assignment, Target};
use settings::Unusable;
use value::Value;
use variables::Variables;
pub use warning::{SessionWarning, SessionWarningKind};

/// Keeps a connection's session up to date from the queries that are sent on it.
///
/// It follows top-level `SET`s of `sql_mode`, `character_set_client`, `NAMES` and `CHARACTER SET`,
/// also by way of user variables. It remembers at most 256 variables of up to 1,024 bytes each.
///
/// It takes `DEFAULT` for the session that it began with, and does not see what `EXECUTE`, an
/// `INSERT` or a trigger assigns. A guard must refuse such statements, or ask the server after them.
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
    plans: Plans<S>,
}

#[derive(Clone, Debug)]
struct State<S> {
    session: S,
    /// What `DEFAULT` goes back to.
    initial: S,
    variables: Variables,
    is_pseudo_replica: bool,
}

impl<S: Family> SessionTracker<S> {
    /// The most warnings that one query gives.
    const MAX_WARNINGS: usize = 100;

    /// Starts from the session that the connection opened with. It allocates nothing until the
    /// first `SET`.
    #[inline]
    pub fn new(session: S) -> Self {
        let state = State {
            session,
            initial: session,
            variables: Variables::default(),
            is_pseudo_replica: false,
        };
        Self { state, plans: Plans::new() }
    }

    /// The session that the next query is read under.
    #[inline]
    pub fn session(&self) -> &S {
        &self.state.session
    }

    /// For changes that no query shows, such as a new connection character set.
    pub fn session_mut(&mut self) -> &mut S {
        &mut self.state.session
    }

    /// Takes note of a reset of the connection: the modes are again those that it began with, and
    /// user variables are gone.
    pub fn reset(&mut self) {
        let State { session, initial, variables, is_pseudo_replica } = &mut self.state;
        session.set_mode_bits(initial.mode_bits());
        (*variables, *is_pseudo_replica) = Default::default();
    }

    /// Takes note of a query, which may hold several statements, as if the server ran it.
    /// Returns up to 100 warnings about `SET`s that were not followed.
    pub fn feed(&mut self, query: &(impl AsRef<[u8]> + ?Sized)) -> Vec<SessionWarning> {
        let (query, mut start, mut warnings) = (query.as_ref(), 0, Vec::new());
        while let rest @ [_, ..] = &query[start..] {
            let (segment, semicolon) = first_statement(self.session(), rest);
            for mut warning in self.run(segment, &rest[..semicolon.start]) {
                warning.span = warning.span.start + start..warning.span.end + start;
                warnings.push(warning);
            }
            warnings.truncate(Self::MAX_WARNINGS);
            start += semicolon.end;
        }
        warnings
    }

    /// Runs `text` if it is a `SET` that was seen a short while ago, which takes no lexing.
    #[inline]
    pub(crate) fn run_again(&mut self, text: &[u8]) -> Option<Vec<SessionWarning>> {
        let assignments = self.plans.get(&self.state.session, text)?;
        Some(self.state.assign(text, assignments))
    }

    /// Runs a statement that is no `SET`.
    #[inline]
    pub(crate) fn forget_assigned(&mut self, session: &S, text: &[u8]) {
        self.state.variables.forget_assigned(session, text, false);
    }

    /// Runs one statement.
    #[inline]
    pub(crate) fn run(&mut self, segment: Segment, text: &[u8]) -> Vec<SessionWarning> {
        match segment {
            Segment::Set => return self.run_again(text).unwrap_or_else(|| self.run_new_set(text)),
            Segment::Other => {
                self.state.variables.forget_assigned(&self.state.session, text, false)
            }
            _ => {}
        }
        Vec::new()
    }

    fn run_new_set(&mut self, text: &[u8]) -> Vec<SessionWarning> {
        let session = self.state.session;
        let Some(mut assignments) = plan::plan(&session, session.habits(), text) else {
            self.state.variables = Variables::default(); // It may have changed any of them.
            let detail = format!("it is over the limit of {} tokens", plan::MAX_TOKENS);
            return vec![SessionWarning {
                kind: SessionWarningKind::TooComplex,
                span: 0..text.len(),
                detail,
            }];
        };
        assignments.iter_mut().for_each(|assignment| self.state.resolve(assignment));
        let warnings = self.state.assign(text, &assignments);
        self.plans.keep(session, text, assignments);
        warnings
    }
}

impl<S: Family> State<S> {
    /// Looks a constant name up once, rather than each time that its plan runs.
    fn resolve(&self, assignment: &mut Assignment) {
        let [Operation::Constant(value @ (Value::Text(_) | Value::Word(_)))] =
            &mut assignment.value.0[..]
        else {
            return;
        };
        let resolved = match assignment.target {
            Target::SqlMode => settings::mode(value, &self.initial, false).map(Value::Mode),
            Target::Charset { .. } => {
                settings::charset(value, None, [&self.session; 2]).map(Value::Charset)
            }
            _ => return,
        };
        if let Ok(resolved) = resolved {
            *value = resolved;
        }
    }

    /// Every right side is read before any takes effect, and one refusal stops them all.
    fn assign(&mut self, text: &[u8], assignments: &[Assignment]) -> Vec<SessionWarning> {
        self.variables.forget_assigned(&self.session, text, true);
        let (mut session, mut is_pseudo_replica) = (self.session, self.is_pseudo_replica);
        let mut seen = self.session;
        let (mut warnings, mut stored, mut last_stored) = (Vec::new(), Vec::new(), None);
        for Assignment { target, value, span } in assignments {
            let value = value.evaluate(&seen, &self.variables);
            let outcome = match target {
                Target::Variable(name) => {
                    // One variable, as in a dump, needs no list.
                    stored.extend(last_stored.replace((name, value)));
                    continue;
                }
                Target::PseudoReplicaMode => {
                    is_pseudo_replica = settings::is_on(&value);
                    continue;
                }
                Target::PassingMode => settings::mode(&value, &self.initial, false)
                    .map(|bits| seen.set_mode_bits(bits)),
                Target::SqlMode => settings::mode(&value, &self.initial, self.is_pseudo_replica)
                    .map(|bits| session.set_mode_bits(bits)),
                Target::Charset { collation } => {
                    settings::charset(&value, collation.as_deref(), [&self.session, &self.initial])
                        .map(|charset| session.set_client_charset(charset))
                }
            };
            let (kind, detail) = match outcome {
                Ok(()) => continue,
                Err(Unusable::Refused(why)) => (SessionWarningKind::Refused, why),
                Err(Unusable::Unknown(what)) => (SessionWarningKind::UnknownValue, what.to_owned()),
            };
            warnings.push(SessionWarning { kind, span: span.clone(), detail });
            if kind == SessionWarningKind::Refused {
                return warnings;
            }
        }
        (self.session, self.is_pseudo_replica) = (session, is_pseudo_replica);
        for (name, value) in stored.into_iter().chain(last_stored) {
            self.variables.set(name, value);
        }
        warnings
    }
}
