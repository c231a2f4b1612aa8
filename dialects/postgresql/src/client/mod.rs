//! How `psql` splits a script into statements.
//!
//! The scanner of `lexql-script` finds the `;` outside quotes, comments and parentheses. This
//! module answers its questions about everything that is particular to `psql`:
//!
//! | File | Handles | Example |
//! | --- | --- | --- |
//! | `commands` | meta-commands | `\connect shop` |
//! | `quotes` | strings that do not start with a plain `'` | `E'it\'s'`, `$$;$$` |
//! | `routines` | bodies in which a `;` does not end the statement | `BEGIN ATOMIC SELECT 1; END` |
//! | `copy` | statements that are followed by lines of data | `COPY t FROM stdin` |
//! | `dumps` | the statements that `pg_dump` writes | `ALTER SEQUENCE s OWNED BY t.id` |
//!
//! `words` picks out the words that `routines` and `copy` look at, and `state` holds what lasts
//! from one statement to the next.

mod commands;
mod copy;
mod dumps;
mod omissible;
mod quotes;
mod routines;
mod state;
mod words;

use std::ops::Range;

use lexql_script::client::{
    Client, ClientRules, Context, Form, Origin, Setting, Statement, Step, Stop, Wait,
};
use lexql_script::{Notice, NoticeKind, ScriptDialect};

use crate::session::{self, Parameter};
use crate::{Encoding, PostgreSql};
use routines::RoutineTracker;
use state::{PsqlState, change_session};

impl Client for PostgreSql {
    /// The scanner stops at `\` and `$`, and at the quote of `E'`, `B'`, `X'` and `U&'`.
    #[inline]
    fn rules(&mut self) -> ClientRules {
        ClientRules::new()
            .without_lexer()
            .with_parentheses()
            .with_stops(br"\$")
            .with_string_prefixes(b"eEbBxX&")
    }

    /// Says what starts at one of the stops in [`rules`](Self::rules), or at the first byte of a
    /// statement.
    #[inline]
    fn at_stop(&mut self, stop: &Stop<'_>, script: &mut Context) -> Result<Step, Wait> {
        let step = match stop.rest()[0] {
            b'\\' => return commands::at_backslash(self, stop, script),
            b';' => return Ok(Step::pass()),
            b'$' => quotes::at_dollar(self, stop)?,
            b'\'' => quotes::at_single_quote(self, stop),
            _ => Step::pass(),
        };
        if !stop.is_begun() {
            warn_if_string_setting_is_stale(stop, script);
        }
        Ok(step)
    }

    /// Whether the `;` after `statement` is inside the body of a function or procedure.
    #[inline]
    fn stays_open(&mut self, statement: &Statement<'_>, script: &mut Context) -> bool {
        // An earlier `;` was inside the body, so only the text after that one is new.
        if let Some(segment) = statement.later_segment() {
            let routine = &mut PsqlState::of(script).routine;
            routine.read(self, segment);
            return routine.is_in_body();
        }
        // After a `\;`, a routine can start anywhere in the text.
        let is_joined = script.recall::<PsqlState>().is_some_and(|state| state.is_joined);
        if !is_joined && !routines::may_be_routine(statement.bytes()) {
            return false;
        }
        let mut routine = RoutineTracker::default();
        routine.read(self, statement.bytes());
        if routine.is_in_body() {
            PsqlState::of(script).routine = routine;
        }
        routine.is_in_body()
    }

    /// Tracks what a query that `psql` sends does to the session and to the lines after it.
    #[inline]
    fn run(&mut self, statement: &Statement<'_>, script: &mut Context) {
        let mut is_joined = false;
        if let Some(state) = script.recall::<PsqlState>() {
            is_joined = state.is_joined;
            state.forget_last_query();
        }
        if is_joined || may_affect_later_text(statement.bytes()) {
            run_query(self, statement.bytes(), is_joined, script);
        }
    }

    fn use_utf8(&mut self) -> Option<&'static str> {
        if self.encoding().is_utf8() {
            return None;
        }
        *self = self.with_encoding(Encoding::UTF8);
        Some("SET client_encoding = 'UTF8';")
    }

    fn settings(&mut self) -> Vec<(&'static str, Setting)> {
        let mut settings = Vec::with_capacity(Parameter::ALL.len());
        for parameter in Parameter::ALL {
            // Every dialect reports its encoding under the same name.
            let name = if parameter == Parameter::Encoding { "charset" } else { parameter.name() };
            settings.push((name, Setting::Name(parameter.get(self))));
        }
        settings
    }

    fn recognise(&mut self, text: &[u8]) -> Option<Origin> {
        dumps::looks_like_dump(text).then_some(Origin::Script)
    }

    fn can_omit(&mut self, command: &[u8]) -> bool {
        omissible::can_omit(command)
    }

    fn dump_forms(&mut self) -> &'static [Form] {
        dumps::DUMP_FORMS
    }
}

impl ScriptDialect for PostgreSql {
    #[inline]
    fn client(&mut self) -> &mut dyn Client {
        self
    }
}

/// Warns if a statement starts on the line of one that changed `standard_conforming_strings`.
///
/// `psql` reads that setting once for each line. So in
/// `SET standard_conforming_strings = off; SELECT 'a\'b';` it ends the string at the second quote,
/// and the server at the third. lexql goes by the server.
#[inline]
fn warn_if_string_setting_is_stale(stop: &Stop<'_>, script: &mut Context) {
    let has_changed =
        script.recall::<PsqlState>().is_some_and(|state| state.changed_string_setting);
    if has_changed && !stop.starts_line_but_for_comments() {
        let message = "psql uses the new standard_conforming_strings only from the next line on; \
            start this statement on a new line";
        script.notify(Notice::new(NoticeKind::DoubtfulCommand, 0..1, message));
    }
}

/// Returns false if the first two letters are those of `INSERT`, `UPDATE`, `CREATE`, `ALTER` or
/// `DROP`. These change no setting and read no data, so most of a dump is never tokenized.
#[inline]
fn may_affect_later_text(statement: &[u8]) -> bool {
    let [first, second, ..] = statement else { return true };
    let start = [first.to_ascii_lowercase(), second.to_ascii_lowercase()];
    !matches!(&start, b"in" | b"up" | b"cr" | b"al" | b"dr")
}

/// Tracks the effects of one query, which holds several statements if it `is_joined` with `\;`.
fn run_query(session: &mut PostgreSql, query: &[u8], is_joined: bool, script: &mut Context) {
    // The server parses all statements of a query before it runs the first.
    let before = *session;
    if is_joined {
        for span in routines::split_joined(&before, query) {
            run_statement(session, &before, query, span, script);
        }
    } else {
        run_statement(session, &before, query, 0..query.len(), script);
    }
    if session.standard_conforming_strings() != before.standard_conforming_strings() {
        PsqlState::of(script).changed_string_setting = true;
    }
}

/// Tracks the effect of the statement at `span` of `query`: a `COPY` announces lines of data, and a
/// `SET` or the like changes `session`. The statement is tokenized with the settings `parsed_with`.
#[inline]
fn run_statement(
    session: &mut PostgreSql,
    parsed_with: &PostgreSql,
    query: &[u8],
    span: Range<usize>,
    script: &mut Context,
) {
    let statement = &query[span.clone()];
    if let Some(format) = copy::inline_data_format(parsed_with, statement) {
        script.expect_data(format.end_marker());
        PsqlState::of(script).copied_formats.push(format);
    } else if let Some(change) = session::parse_change(parsed_with, statement) {
        change_session(session, change, span, script);
    }
}
