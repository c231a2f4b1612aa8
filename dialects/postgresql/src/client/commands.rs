//! Reads the meta-commands of `psql`, which start with a backslash.
//!
//! ```sql
//! \connect shop
//! SELECT 1 \gset
//! \echo 'a\b' \\ SELECT 2;
//! ```
//!
//! It finds where each command ends, and tracks those that change how the rest of the script is
//! read. It opens no file and runs no program, so `\i` and `\!` do nothing.

use std::mem;

use lexql_script::client::{Context, Step, Stop, Wait};
use lexql_script::{Notice, NoticeKind};

use super::arguments::{Argument, ArgumentReader, is_whitespace, joined};
use super::branches::{Conditional, Reach};
use super::copy;
use super::query::Query;
use super::state::PsqlState;
use crate::PostgreSql;
use crate::session::{Change, Parameter, Tracker, parse_bool};

/// The names of some commands, with a space between them.
struct Names(&'static str);

impl Names {
    fn contains(&self, name: &[u8]) -> bool {
        self.0.split(' ').any(|known| known.as_bytes() == name)
    }
}

/// These end the statement before them and send it, as `;` does.
const SEND_QUERY: Names = Names("g gx gset gexec gdesc crosstabview watch parse sendpipeline");
/// These send it only to be parsed, so it has no effect.
const ONLY_PARSE_QUERY: Names = Names("gdesc parse");
/// The argument of these is the rest of the line, backslashes included.
const TAKE_WHOLE_LINE: Names = Names("copy ! h help sf sf+ sv sv+ ef ev unrestrict");
/// These take the rest of the line if it starts with `|`, as in `\o | less`. For `\g` and `\gx`,
/// options in parentheses may come first.
const TAKE_PIPE: Names = Names("g gx o out w write");
/// Later statements depend on these, so a script that is written from the pieces must keep them.
const AFFECT_LATER_STATEMENTS: Names = Names(
    "c connect encoding restrict unrestrict copy if elif else endif set unset getenv prompt cd \
    bind bind_named close_prepared startpipeline endpipeline syncpipeline flush flushrequest \
    getresults",
);
/// The remaining commands, apart from the families that [`exists`] knows by their first letter.
const OTHERS: Names = Names(
    "r reset q quit a C conninfo copyright e edit echo errverbose f H html i include ir \
    include_relative p print password pset qecho s setenv t T timing warn x ?",
);

/// Reads what starts with the backslash at `stop`, and tracks its effect.
pub(super) fn at_backslash(
    session: &mut PostgreSql,
    stop: &Stop<'_>,
    script: &mut Context,
) -> Result<Step, Wait> {
    let state = PsqlState::of(script);
    // `\;` and `\:` are no commands. They put a `;` or `:` into the query that `psql` ignores.
    if let Some(escaped @ (b';' | b':')) = stop.byte(1)? {
        // In a skipped branch inside a statement, the two bytes are left out with the rest.
        if state.branches.drops_text() {
            return Ok(state.branches.command_step(br"\;".len()));
        }
        state.is_joined |= escaped == b';';
        return Ok(Step::escape());
    }

    let name_end = stop.find(1, |byte| is_whitespace(byte) || byte == b'\\')?;
    let name = canonical_name(&stop.rest()[1..name_end]);
    if let Some(message) = rejection(name, state) {
        let step = state.branches.command_step(stop.line()?.len());
        script.notify(Notice::new(NoticeKind::DoubtfulCommand, 0..name_end, message));
        return Ok(step);
    }

    let command = Command::read(session, stop, name)?;
    if command.is_needed(state) {
        // A script that is written from the pieces has only the commands that are recorded here.
        script.replay(command.text);
    }
    Ok(command.run(session, stop.is_begun(), script))
}

/// `\copy` is the only command that may be written in any case.
fn canonical_name(name: &[u8]) -> &[u8] {
    if name.eq_ignore_ascii_case(b"copy") { b"copy" } else { name }
}

/// Whether `psql` has this command. Any name that starts with `d`, `l` or `z` counts, because those
/// commands come in many variants, such as `\dtS+`.
fn exists(name: &[u8]) -> bool {
    let lists = [SEND_QUERY, TAKE_WHOLE_LINE, TAKE_PIPE, AFFECT_LATER_STATEMENTS, OTHERS];
    matches!(name, [b'd' | b'l' | b'z', ..]) || lists.iter().any(|list| list.contains(name))
}

/// Returns the warning if `psql` would reject the command.
fn rejection(name: &[u8], state: &PsqlState) -> Option<&'static str> {
    const UNKNOWN: &str =
        "psql has no such meta-command, and ignores the rest of the line; check the spelling";
    const RESTRICTED: &str = "psql rejects meta-commands between \\restrict and \\unrestrict, \
        and ignores the rest of the line; remove this one";

    if !exists(name) {
        return Some(UNKNOWN);
    }
    if state.restrict_key.is_some() && name != b"unrestrict" {
        return Some(RESTRICTED);
    }
    state.branches.rejection(Conditional::named(name)?)
}

/// A meta-command that `psql` accepts.
struct Command<'a> {
    /// Its name, without the backslash.
    name: &'a [u8],
    /// Its text, from the backslash to the end of the last argument.
    text: &'a [u8],
    /// The bytes that it takes up in the script: its text, and the `\\` that may end it.
    len: usize,
    arguments: Vec<Argument>,
}

impl<'a> Command<'a> {
    /// Finds the end of the command at `stop`, whose `name` has been read.
    fn read(session: &PostgreSql, stop: &Stop<'a>, name: &'a [u8]) -> Result<Self, Wait> {
        let mut reader = ArgumentReader::new(session, stop, 1 + name.len());
        if matches!(name, b"g" | b"gx") {
            reader.skip_options()?;
        }
        let takes_line = TAKE_WHOLE_LINE.contains(name)
            || (TAKE_PIPE.contains(name) && reader.peek()? == Some(b'|'));
        let arguments = reader.read_all()?;
        let end = if takes_line { stop.line()?.len() } else { reader.offset() };
        let text = stop.rest()[..end].trim_ascii_end();
        // A `\\` belongs to the command, and SQL may follow it: `\echo a \\ SELECT 1`.
        let len = if stop.has(end, br"\\")? { end + 2 } else { text.len() };
        Ok(Self { name, text, len, arguments })
    }

    /// Whether a script that is written from the pieces must keep the command.
    fn is_needed(&self, state: &PsqlState) -> bool {
        match self.name {
            // In a skipped branch inside a statement, only `\if` and its like do anything.
            name if state.branches.drops_text() => Conditional::named(name).is_some(),
            // Without it `psql` would run the rest, or miss the `\endif`.
            b"q" | b"quit" => state.branches.is_in_block(),
            // Otherwise it is known whether the statement is discarded, and the pieces show that.
            b"r" | b"reset" => state.branches.reach() == Reach::Unknown,
            name => SEND_QUERY.contains(name) || AFFECT_LATER_STATEMENTS.contains(name),
        }
    }

    /// Tracks the effect of the command, and returns what the scanner must do with it. `is_begun`
    /// says whether a statement is open.
    fn run(&self, session: &mut PostgreSql, is_begun: bool, script: &mut Context) -> Step {
        if let Some(conditional) = Conditional::named(self.name) {
            return self.run_conditional(conditional, is_begun, script);
        }
        let state = PsqlState::of(script);
        if state.branches.drops_text() {
            // This is a skipped branch inside a statement, where not even `\g` ends that statement.
            return state.branches.command_step(self.len);
        }
        let reach = state.branches.reach();
        let span = 0..self.text.len();
        match (self.name, reach) {
            (name, _) if SEND_QUERY.contains(name) => {
                self.send_query(session, is_begun, script);
                return Step::send(self.len);
            }
            (b"q" | b"quit", Reach::Taken) => return Step::quit(self.len),
            (b"r" | b"reset", Reach::Taken) => {
                state.forget_statement();
                state.branches.end_statement();
                return Step::cancel(self.len);
            }
            (b"r" | b"reset", Reach::Unknown) if is_begun => self.warn(
                "psql discards the statement before this only if the branch is taken, so lexql \
                 keeps it; end the statement before the \\if",
                script,
            ),
            (b"c" | b"connect", _) => {
                Query::of_change(Change::Connect, span).send(session, reach, script);
            }
            // Without an argument, it only shows the encoding.
            (b"encoding", _) if !self.arguments.is_empty() => {
                Query::of_change(self.encoding_change(), span).send(session, reach, script);
            }
            (b"copy", _) => {
                let query = Query::of_copy(copy::command_data(session, &self.text[1..]));
                query.beginning_transaction(state.is_autocommit_off).send(session, reach, script);
            }
            // Until `\unrestrict` with the same key, `rejection` refuses every other command.
            (b"restrict", Reach::Taken) => state.restrict_key = self.key().map(<[u8]>::to_vec),
            (b"unrestrict", Reach::Taken) if state.restrict_key.as_deref() == self.key() => {
                state.restrict_key = None;
            }
            (b"set" | b"unset" | b"getenv" | b"prompt", Reach::Taken | Reach::Unknown) => {
                self.set_variable(session, reach, script);
            }
            _ => {}
        }
        Step::command(self.len)
    }

    /// Handles `\if`, `\elif`, `\else` and `\endif`.
    fn run_conditional(&self, command: Conditional, is_begun: bool, script: &mut Context) -> Step {
        let state = PsqlState::of(script);
        let mut warnings = Vec::new();
        let warn = |message| warnings.push(message);
        let step = state.branches.run(command, &self.arguments, self.len, is_begun, warn);
        // The command has ended a skipped branch, and discards the statement that began in it.
        if step == Step::cancel(self.len) {
            state.forget_statement();
        }
        for message in warnings {
            self.warn(message, script);
        }
        step
    }

    /// Handles `\g` and the like. With no statement before it, it sends the last query again, so
    /// after a `COPY ... FROM stdin` more data follows.
    fn send_query(&self, session: &mut PostgreSql, is_begun: bool, script: &mut Context) {
        let state = PsqlState::of(script);
        let is_only_parsed = ONLY_PARSE_QUERY.contains(self.name);
        let reach = state.branches.reach();
        if is_begun {
            // The scanner now ends the statement and calls `Client::run`, which reads this flag.
            state.is_only_parsed = is_only_parsed;
        } else if !is_only_parsed && reach != Reach::Skipped {
            // The query is part of `script`, so it is moved out while both are borrowed.
            let mut query = mem::take(&mut state.last_query);
            query.send_again(session, reach, 0..self.text.len(), script);
            PsqlState::of(script).last_query = query;
        }
    }

    /// Returns what `\encoding value` does.
    fn encoding_change(&self) -> Change {
        let parameter = Parameter::Encoding;
        match joined(&self.arguments[..1], "") {
            Some(value) => Change::Set { parameter, value: Some(value), is_local: false },
            None => Change::Unknown(parameter),
        }
    }

    /// Returns the key of `\restrict key` or `\unrestrict key`.
    fn key(&self) -> Option<&[u8]> {
        Some(&self.arguments.first()?.value)
    }

    /// Tracks the two variables that decide what a transaction holds, as in `\set AUTOCOMMIT off`.
    fn set_variable(&self, session: &PostgreSql, reach: Reach, script: &mut Context) {
        // `\prompt` has the name last, and the others have it first.
        let variable =
            if self.name == b"prompt" { self.arguments.last() } else { self.arguments.first() };
        let Some(variable @ (b"AUTOCOMMIT" | b"ON_ERROR_ROLLBACK")) =
            variable.map(|variable| &variable.value[..])
        else {
            return;
        };
        let value = match (self.name, reach) {
            (b"set", Reach::Taken) => joined(&self.arguments[1..], ""),
            (b"unset", Reach::Taken) => Some("off".to_owned()),
            _ => None,
        };
        let tracker = script.remember(|| Tracker::new(*session));
        // The value is computed, or the command may not run. So from here on it is not known which
        // statements are in a transaction.
        let Some(value) = value else { return tracker.doubt_transaction(session) };
        let is_on = match parse_bool(&value) {
            Ok(is_on) => is_on,
            // `\set AUTOCOMMIT` without a value turns it on.
            Err(_) if value.is_empty() => true,
            // A script is not interactive.
            Err(_) if variable != b"AUTOCOMMIT" && value.eq_ignore_ascii_case("interactive") => {
                false
            }
            Err(_) => {
                return self.warn(
                    "psql rejects this value, and keeps the old one; write on or off",
                    script,
                );
            }
        };
        if variable == b"AUTOCOMMIT" {
            PsqlState::of(script).is_autocommit_off = !is_on;
        } else {
            tracker.survives_errors = is_on;
        }
    }

    fn warn(&self, message: &str, script: &mut Context) {
        script.notify(Notice::new(NoticeKind::DoubtfulCommand, 0..self.text.len(), message));
    }
}

#[cfg(test)]
mod tests {
    use lexql_script::Script;

    use crate::PostgreSql;

    fn statements(script: &str) -> Vec<String> {
        let pieces = Script::new(&PostgreSql::default(), script).map(Result::unwrap);
        let statements = pieces.filter(|piece| piece.is_statement());
        statements.map(|piece| String::from_utf8_lossy(piece.bytes()).into_owned()).collect()
    }

    #[test]
    fn a_double_backslash_outside_quotes_ends_a_command() {
        assert_eq!(statements(r"\echo 'a\\b' \\ SELECT 1"), ["SELECT 1"]);
    }

    #[test]
    fn some_commands_take_the_whole_line() {
        assert!(statements(r"\! echo \\ SELECT 1").is_empty());
        assert!(statements(r"\o | cat \\ SELECT 1").is_empty());
    }

    #[test]
    fn quit_is_ignored_until_the_right_key_ends_a_restriction() {
        assert_eq!(statements("\\restrict a\n\\unrestrict b\n\\q\nSELECT 1"), ["SELECT 1"]);
        assert!(statements("\\restrict a\n\\unrestrict a\n\\q\nSELECT 1").is_empty());
    }
}
