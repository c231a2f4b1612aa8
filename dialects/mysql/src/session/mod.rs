//! Following the `SET` statements that change how later text is read.

mod grammar;
mod plan;
mod value;
mod variables;

use std::fmt;
use std::ops::Range;

use lexql_core::Mark;
use lexql_core::internal::FirstTokens;

use crate::{Charset, MySql, Routines, Segment, SqlMode};
use plan::{Assignment, Planner, Target};
use value::Value;
use variables::Variables;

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
pub struct SessionTracker {
    session: MySql,
    /// What `DEFAULT` goes back to.
    initial: MySql,
    variables: Variables,
    planner: Option<Box<Planner>>,
}

impl SessionTracker {
    /// The most warnings that one query gives.
    const MAX_WARNINGS: usize = 100;

    /// Starts from the session that the connection opened with. It allocates nothing until the
    /// first `SET`.
    #[inline]
    pub fn new(session: MySql) -> Self {
        Self { session, initial: session, variables: Variables::default(), planner: None }
    }

    /// The session that the next query is read under.
    #[inline]
    pub fn session(&self) -> &MySql {
        &self.session
    }

    /// For changes that no query shows, such as a new connection character set.
    pub fn session_mut(&mut self) -> &mut MySql {
        &mut self.session
    }

    /// Takes note of a query, which may hold several statements, as if the server ran it.
    /// Returns up to 100 warnings about `SET`s that were not followed.
    pub fn feed(&mut self, query: &(impl AsRef<[u8]> + ?Sized)) -> Vec<SessionWarning> {
        let query = query.as_ref();
        let mut warnings = Vec::new();
        let mut routines = Routines::default();
        let mut start = 0;
        while start < query.len() {
            let rest = &query[start..];
            let end = memchr::memchr(b';', rest)
                .and_then(|_| {
                    FirstTokens::new(&self.session, rest)
                        .find(|t| t.mark() == Some(Mark::Semicolon))
                })
                .map_or(rest.len()..rest.len(), |semicolon| semicolon.span());
            let statement = &rest[..end.start];
            let segment = routines.follow(&self.session, statement);
            warnings.extend(self.run(segment, statement, start));
            warnings.truncate(Self::MAX_WARNINGS);
            start += end.end;
        }
        warnings
    }

    /// Runs the text up to one `;`, which stands at `offset` in its query.
    #[doc(hidden)]
    #[inline]
    pub fn run(&mut self, segment: Segment, text: &[u8], offset: usize) -> Vec<SessionWarning> {
        let mut warnings = Vec::new();
        if let Segment::Set | Segment::Other = segment {
            self.variables.forget_assigned(&self.session, text, segment == Segment::Set);
        }
        if segment == Segment::Set {
            self.run_set(text, offset, &mut warnings);
        }
        warnings
    }

    fn run_set(&mut self, statement: &[u8], offset: usize, warnings: &mut Vec<SessionWarning>) {
        let mut warn = |kind, span: Range<usize>, detail: String| {
            warnings.push(SessionWarning {
                kind,
                span: span.start + offset..span.end + offset,
                detail,
            });
        };
        let planner = self.planner.get_or_insert_default();
        let assignments = match planner.plan(&self.session, statement) {
            Ok(assignments) => assignments,
            Err(limit) => {
                self.variables = Variables::default(); // It may have changed any of them.
                return warn(SessionWarningKind::TooComplex, 0..statement.len(), limit);
            }
        };

        // Every right side is read before any takes effect, and one refusal stops them all.
        let mut session = self.session;
        let mut stored = Vec::new();
        for Assignment { target, value, span } in assignments {
            let value = value.evaluate(&self.session, &self.variables);
            let outcome = match target {
                Target::Variable(name) => {
                    stored.push((name, value));
                    continue;
                }
                Target::SqlMode => mode_of(&value, &self.initial).map(|m| session.set_sql_mode(m)),
                Target::Charset { collation } => charset_of(&value, &self.initial)
                    .and_then(|charset| check_collation(charset, collation.as_deref()))
                    .map(|charset| session.set_charset(charset)),
            };
            match outcome {
                Ok(()) => {}
                Err(Unusable::Refused(why)) => {
                    return warn(SessionWarningKind::Refused, span.clone(), why);
                }
                Err(Unusable::Unknown(what)) => {
                    warn(SessionWarningKind::UnknownValue, span.clone(), what.to_owned());
                }
            }
        }
        self.session = session;
        for (name, value) in stored {
            self.variables.set(name, value);
        }
    }
}

enum Unusable {
    /// The server refuses it, for this reason.
    Refused(String),
    /// Only a server could tell the value of this setting.
    Unknown(&'static str),
}

fn refused(why: impl ToString) -> Unusable {
    Unusable::Refused(why.to_string())
}

fn mode_of(value: &Value, initial: &MySql) -> Result<SqlMode, Unusable> {
    match value {
        Value::Default => Ok(initial.sql_mode()),
        Value::Mode(mode) => Ok(*mode),
        // No server was asked about an unused bit or a blank at the end, and one may take them.
        Value::Number(bits) if bits & 1 << 4 != 0 => Err(Unusable::Unknown("sql_mode")),
        Value::Text(list) if list.ends_with(b" ") => Err(Unusable::Unknown("sql_mode")),
        Value::Number(bits) => {
            SqlMode::from_bits(*bits).ok_or_else(|| refused(format!("{bits} is no sql_mode")))
        }
        Value::Null => Err(refused("sql_mode cannot be NULL")),
        _ => {
            let list = value.text().ok_or(Unusable::Unknown("sql_mode"))?;
            let unknown = |name: &str| refused(format!("it has no mode `{}`", name.escape_debug()));
            SqlMode::from_names(String::from_utf8_lossy(&list).split(',')).map_err(unknown)
        }
    }
}

fn charset_of(value: &Value, initial: &MySql) -> Result<Charset, Unusable> {
    let unknown = Unusable::Unknown("character set");
    match value {
        Value::Default => Ok(initial.charset()),
        Value::Charset(charset) => Ok(*charset),
        // A number names one of the server's collations.
        Value::Number(_) => Err(unknown),
        Value::Null => Err(refused("the client's character set cannot be NULL")),
        _ => String::from_utf8_lossy(&value.text().ok_or(unknown)?).parse().map_err(refused),
    }
}

/// A collation's name starts with that of its character set.
fn check_collation(charset: Charset, collation: Option<&[u8]>) -> Result<Charset, Unusable> {
    let owner = |collation: &[u8]| Charset::named(collation.split(|&byte| byte == b'_').next()?);
    match collation {
        Some(collation) if owner(collation) != Some(charset) => {
            Err(refused(format!("the collation is not one of {charset}")))
        }
        _ => Ok(charset),
    }
}

/// Why a `SET` was not followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SessionWarningKind {
    /// The server refuses the whole statement, so the session is still right.
    Refused,
    /// Only a server could tell the value. The old one is kept, and may be wrong now.
    UnknownValue,
    /// The statement is past a limit. The session is kept, and may be wrong now.
    TooComplex,
}

/// A `SET` that a [`SessionTracker`] did not follow.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SessionWarning {
    kind: SessionWarningKind,
    span: Range<usize>,
    detail: String,
}

impl SessionWarning {
    /// Why it was not followed.
    pub fn kind(&self) -> SessionWarningKind {
        self.kind
    }

    /// The bytes of the value, or of the statement, in the query.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

impl fmt::Display for SessionWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let detail = &self.detail;
        match self.kind {
            SessionWarningKind::Refused => {
                write!(f, "the server refuses this SET, so it changes nothing: {detail}")
            }
            SessionWarningKind::UnknownValue => {
                write!(
                    f,
                    "this value cannot be known without a server, so the old {detail} is kept"
                )
            }
            SessionWarningKind::TooComplex => write!(f, "this SET is not followed: {detail}"),
        }
    }
}
