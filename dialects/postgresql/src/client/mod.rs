//! How `psql` splits a script into statements.
//!
//! The scanner of `lexql-script` finds the `;` outside quotes, comments and parentheses. This
//! module answers its questions about everything that is particular to `psql`:
//!
//! | File | Handles | Example |
//! | --- | --- | --- |
//! | `commands` | meta-commands | `\connect shop` |
//! | `branches` | conditional blocks | `\if :is_new` |
//! | `query` | the effects of a query that is sent | `SET NAMES 'gbk' \; SELECT 1` |
//! | `quotes` | strings that do not start with a plain `'` | `E'it\'s'`, `$$;$$` |
//! | `routines` | bodies in which a `;` does not end the statement | `BEGIN ATOMIC SELECT 1; END` |
//! | `copy` | statements that are followed by lines of data | `COPY t FROM stdin` |
//! | `dumps` | the statements that `pg_dump` writes | `ALTER SEQUENCE s OWNED BY t.id` |
//!
//! `arguments` reads those of a meta-command, `words` picks out the words that `routines` looks at,
//! and `state` holds what lasts from one statement to the next.

mod arguments;
mod branches;
mod commands;
mod copy;
mod dumps;
mod omissible;
mod query;
mod quotes;
mod routines;
mod server_log;
mod state;
mod words;

use lexql_script::client::{
    Client, ClientRules, Context, Ending, Form, Origin, Setting, Statement, Step, Stop, Wait,
};
use lexql_script::{Notice, NoticeKind, ScriptDialect};

use crate::session::Parameter;
use crate::{Encoding, PostgreSql};
use branches::Reach;
use query::Query;
use routines::RoutineTracker;
use state::PsqlState;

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
            // An empty statement has no strings, so it needs no warning.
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

    /// Whether the `;` after `statement` is inside the body of a function or procedure, or in a
    /// branch of `\if` that is left out of the statement.
    #[inline]
    fn stays_open(&mut self, statement: &Statement<'_>, script: &mut Context) -> bool {
        let mut is_joined = false;
        if let Some(state) = script.recall::<PsqlState>() {
            if state.branches.drops_text() {
                return true;
            }
            // An earlier `;` was inside the body, so only the text after that one is new.
            if let Some(segment) = statement.later_segment() {
                state.routine.read(self, segment);
                return state.routine.stays_open_at_semicolon();
            }
            is_joined = state.is_joined;
        }
        // After a `\;`, a routine can start anywhere in the text.
        if !is_joined && !routines::may_be_routine(statement.bytes()) {
            return false;
        }
        let mut routine = RoutineTracker::default();
        routine.read(self, statement.bytes());
        let stays_open = routine.stays_open_at_semicolon();
        // The tracker is kept for the next `;`, or for the warning that `run` gives.
        if stays_open || routine.is_misread() {
            PsqlState::of(script).routine = routine;
        }
        stays_open
    }

    /// Tracks what a query that `psql` sends does to the session and to the lines after it.
    #[inline]
    fn run(&mut self, statement: &Statement<'_>, script: &mut Context) {
        if script.recall::<PsqlState>().is_some() {
            return run_with_state(self, statement, script);
        }
        // Without any state, no `\if` is open, no `\;` was seen, and `AUTOCOMMIT` is on.
        if query::may_affect_later_text(statement.bytes()) {
            let is_joined = false;
            let query = Query::parse(self, statement.bytes(), is_joined);
            if !query.has_no_effect() {
                query.send(self, Reach::Taken, script);
                // A later `\g` with no statement before it sends this query again.
                PsqlState::of(script).last_query = query;
            }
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
        if server_log::starts_like_log(text) {
            return Some(Origin::Log);
        }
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

/// Does the work of [`Client::run`] once a command or a statement has left some state.
fn run_with_state(session: &mut PostgreSql, statement: &Statement<'_>, script: &mut Context) {
    let text = statement.bytes();
    let state = PsqlState::of(script);
    let reach = state.branches.reach();
    let begins_transaction = state.is_autocommit_off && query::needs_transaction(session, text);
    let query =
        Query::parse(session, text, state.is_joined).beginning_transaction(begins_transaction);
    // After `\gdesc` or `\parse`, the server parses the statement but does not run it.
    let is_run = !state.is_only_parsed && !query.has_no_effect();
    // The tracker has seen the whole statement only if a `;` ends it.
    if statement.ending() != Ending::Terminator
        && let Some(segment) = statement.later_segment()
    {
        state.routine.read(session, segment);
    }
    let routine_notice = state.routine.notice(session, text);
    let branch_warning = state.branches.end_statement();
    state.forget_statement();
    // `send` sets this again if the query changes `standard_conforming_strings`.
    state.changed_string_setting = false;

    if let Some(notice) = routine_notice {
        script.notify(notice);
    }
    if let Some(message) = branch_warning {
        script.notify(Notice::new(NoticeKind::DoubtfulCommand, 0..text.len(), message));
    }
    if is_run {
        query.send(session, reach, script);
    }
    if reach != Reach::Skipped {
        // A later `\g` with no statement before it sends this query again.
        PsqlState::of(script).last_query = query;
    }
}
