//! What a query does when `psql` sends it: to the session, and to the lines after it.
//!
//! A query is one statement, or several that are joined with `\;`. It is parsed first and sent
//! later, because `\g` alone sends the last query again, and `\gdesc` does not run it at all.

use std::ops::Range;

use lexql_script::client::Context;
use lexql_script::{Notice, NoticeKind};

use super::branches::Reach;
use super::copy::{self, CopyFormat};
use super::routines;
use super::state::PsqlState;
use crate::PostgreSql;
use crate::session::{self, Change, Request, Tracker};

/// A query with more changes than this is not tracked when `\g` sends it again. That keeps the time
/// linear.
const MAX_REPEATED_CHANGES: usize = 100;

/// The effects of a query.
#[derive(Clone, Debug, Default)]
pub(super) struct Query {
    request: Request,
    /// The format of each block of data that it reads from the script.
    data: Vec<CopyFormat>,
    /// Whether `psql` sends `BEGIN` before it, as it does while `AUTOCOMMIT` is off.
    begins_transaction: bool,
}

impl Query {
    /// Parses `text`, which holds several statements if it `is_joined` with `\;`. The server parses
    /// them all before it runs the first, so all are read under `session`.
    pub(super) fn parse(session: &PostgreSql, text: &[u8], is_joined: bool) -> Self {
        let mut query = Self::default();
        if is_joined {
            let spans = routines::split_joined(session, text);
            query.request.has_several_statements = spans.len() > 1;
            for span in spans {
                query.add_statement(session, text, span);
            }
        } else if may_affect_later_text(text) {
            query.add_statement(session, text, 0..text.len());
        }
        query
    }

    fn add_statement(&mut self, session: &PostgreSql, text: &[u8], span: Range<usize>) {
        let statement = &text[span.clone()];
        if let Some(format) = copy::statement_data(session, statement) {
            self.data.push(format);
        } else if let Some(change) = session::parse_change(session, statement) {
            self.request.changes.push((change, span));
        }
    }

    /// The query that a meta-command such as `\encoding gbk` stands for.
    pub(super) fn of_change(change: Change, span: Range<usize>) -> Self {
        let request = Request { changes: vec![(change, span)], has_several_statements: false };
        Self { request, ..Self::default() }
    }

    /// The query that `\copy` sends.
    pub(super) fn of_copy(data: Option<CopyFormat>) -> Self {
        Self { data: data.into_iter().collect(), ..Self::default() }
    }

    pub(super) fn beginning_transaction(self, begins_transaction: bool) -> Self {
        Self { begins_transaction, ..self }
    }

    #[inline]
    pub(super) fn has_no_effect(&self) -> bool {
        self.request.changes.is_empty() && self.data.is_empty() && !self.begins_transaction
    }

    /// Tracks what the query does if it is sent from text with this `reach`.
    pub(super) fn send(&self, session: &mut PostgreSql, reach: Reach, script: &mut Context) {
        if reach == Reach::Skipped {
            return;
        }
        for format in &self.data {
            format.announce(reach, script);
        }
        if self.request.changes.is_empty() && !self.begins_transaction {
            return;
        }
        let had_standard_strings = session.standard_conforming_strings();
        let tracker = script.remember(|| Tracker::new(*session));
        let problems = if reach == Reach::Unknown {
            // It may not be sent, so the settings stay, and each possible change gives a warning.
            tracker.pass_over(session, &self.request)
        } else {
            if self.begins_transaction {
                tracker.begin_unless_open(session);
            }
            tracker.run(session, &self.request)
        };
        for (problem, span) in problems {
            script.notify(Notice::new(NoticeKind::Session, span, problem));
        }
        if session.standard_conforming_strings() != had_standard_strings {
            // `psql` notices this only on the next line, so a further statement here is warned of.
            PsqlState::of(script).changed_string_setting = true;
        }
    }

    /// Tracks what the query does if the `\g` at `span` sends it again.
    pub(super) fn send_again(
        &mut self,
        session: &mut PostgreSql,
        reach: Reach,
        span: Range<usize>,
        script: &mut Context,
    ) {
        if self.request.changes.len() > MAX_REPEATED_CHANGES {
            self.request.changes.clear();
            let message = format!(
                "this repeats over {MAX_REPEATED_CHANGES} changes of the session, which are not \
                 tracked again; write the query out"
            );
            script.notify(Notice::new(NoticeKind::Session, span.clone(), message));
        }
        // Warnings must point at the `\g`, because the text of the query has been passed.
        for (_, change_span) in &mut self.request.changes {
            change_span.clone_from(&span);
        }
        self.send(session, reach, script);
    }
}

/// Returns false if the first two letters are those of `INSERT`, `UPDATE`, `CREATE`, `ALTER` or
/// `DROP`. These change no setting and read no data, so most of a dump is never tokenized.
#[inline]
pub(super) fn may_affect_later_text(statement: &[u8]) -> bool {
    let [first, second, ..] = statement else { return true };
    let start = [first.to_ascii_lowercase(), second.to_ascii_lowercase()];
    !matches!(&start, b"in" | b"up" | b"cr" | b"al" | b"dr")
}

/// Whether `psql` sends `BEGIN` before `query` while `AUTOCOMMIT` is off. It does not before the
/// statements that begin or end a transaction, or that cannot run inside one.
pub(super) fn needs_transaction(session: &PostgreSql, query: &[u8]) -> bool {
    // Each is a sequence of words, in which `A|B` means either, and `[A]` is optional.
    const EXCEPTIONS: [&str; 9] = [
        "ABORT|BEGIN|START|COMMIT|END|ROLLBACK|VACUUM",
        "PREPARE TRANSACTION",
        "DISCARD ALL",
        "ALTER SYSTEM",
        "CREATE DATABASE|TABLESPACE",
        "CREATE [UNIQUE] INDEX CONCURRENTLY",
        "DROP|REINDEX DATABASE|SYSTEM|TABLESPACE",
        "DROP|REINDEX INDEX CONCURRENTLY",
        "REINDEX TABLE CONCURRENTLY",
    ];
    let mut cursor = lexql_core::Cursor::new(session, query);
    // `CLUSTER t` can run in a transaction, and a bare `CLUSTER` cannot.
    if cursor.eat("CLUSTER") {
        return cursor.peek().is_some();
    }
    !EXCEPTIONS.into_iter().any(|start| cursor.at(start))
}
