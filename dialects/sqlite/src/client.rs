//! How the `sqlite3` shell splits a script into statements.
//!
//! A statement ends at `;`, unless that is inside a trigger. Between statements, a line whose first
//! byte is `.` is a command of the shell, and one whose first byte is `#` is a comment:
//!
//! ```sql
//! .mode csv
//! SELECT 1;
//! ```

use lexql_script::client::{
    Client, ClientRules, Context, Ending, Form, Frame, Origin, Statement, Step, Stop, Wait,
};
use lexql_script::{Notice, ScriptDialect};

use crate::{Sqlite, triggers};

impl Client for Sqlite {
    #[inline]
    fn rules(&mut self) -> ClientRules {
        ClientRules::new().without_lexer()
    }

    /// Recognizes a line that is a dot-command or a `#` comment.
    #[inline]
    fn at_stop(&mut self, stop: &Stop<'_>, _: &mut Context) -> Result<Step, Wait> {
        if !matches!(stop.rest()[0], b'.' | b'#') || stop.is_begun() || !stop.is_at_column_one() {
            return Ok(Step::pass());
        }
        let line = stop.line()?.trim_ascii_end();
        Ok(match line {
            [b'#', ..] => Step::remark(line.len()),
            _ if is_quit_command(&line[1..]) => Step::quit(line.len()),
            _ => Step::command(line.len()),
        })
    }

    #[inline]
    fn stays_open(&mut self, statement: &Statement<'_>, _: &mut Context) -> bool {
        triggers::is_open(statement)
    }

    /// Reports a trigger that is still open at the end of the script. No statement changes how
    /// SQLite tokenizes, so there is no session to track.
    #[inline]
    fn run(&mut self, statement: &Statement<'_>, script: &mut Context) {
        if statement.ending() == Ending::Script && triggers::is_open(statement) {
            script.notify(Notice::missing_end(self, statement.bytes()));
        }
    }

    fn frame(&mut self, statement: &[u8], _: &dyn Fn() -> bool) -> Frame {
        // A space keeps the shell from taking such a statement for a command or a comment.
        let indent = if matches!(statement, [b'.' | b'#', ..]) { " " } else { "" };
        Frame::new(indent, ";\n")
    }

    /// Warns about `GO` or `/` alone on a line, which older shells take for a `;`.
    fn doubt(&mut self, text: &[u8]) -> Option<&'static str> {
        let rest = match text {
            [b'g' | b'G', b'o' | b'O', rest @ ..] | [b'/', rest @ ..] => rest,
            _ => return None,
        };
        let next = rest.iter().find(|byte| !matches!(byte, b' ' | b'\t' | b'\r'));
        let is_alone = matches!(next, None | Some(b'\n'));
        is_alone.then_some("only older shells take this line for the end of a statement; write `;`")
    }

    /// A `PRAGMA`, or a dot-command such as `.mode`, is a sure sign of a script for SQLite.
    fn recognise(&mut self, text: &[u8]) -> Option<Origin> {
        const PRAGMA: &[u8] = b"PRAGMA ";
        let is_pragma =
            text.get(..PRAGMA.len()).is_some_and(|start| start.eq_ignore_ascii_case(PRAGMA));
        let is_dot_command = matches!(text, [b'.', b'a'..=b'z', b'a'..=b'z', ..]);
        (is_pragma || is_dot_command).then_some(Origin::Script)
    }

    fn can_omit(&mut self, command: &[u8]) -> bool {
        can_omit(command)
    }

    fn dump_forms(&mut self) -> &'static [Form] {
        // These tell a table filter how a dump's statements relate to tables. `?` is the name that
        // decides whether a statement is kept, `*` skips tokens, and `[A]` is optional.
        const FORMS: &[Form] = &[
            // A dump restores each AUTOINCREMENT counter as a row of this table.
            Form::definition("DELETE FROM sqlite_sequence"),
            Form::table("INSERT INTO sqlite_sequence|\"sqlite_sequence\" * VALUES ( ?"),
            Form::table("REPLACE INTO ?"),
            Form::table("CREATE TEMP|VIRTUAL TABLE [IF] [NOT] [EXISTS] ?"),
            Form::session("PRAGMA|END"),
        ];
        FORMS
    }
}

/// Whether `command`, a line without its dot, is `.quit` or `.exit`. The shell accepts any prefix
/// of a command's name, but `.e` alone means `.echo`.
fn is_quit_command(command: &[u8]) -> bool {
    let name = command.trim_ascii_start().split(u8::is_ascii_whitespace).next().unwrap_or_default();
    match name {
        b"" | b"e" => false,
        _ => b"quit".starts_with(name) || b"exit".starts_with(name),
    }
}

/// The dot-commands that only show something, or change how results and errors are shown.
const DISPLAY_COMMANDS: &str = "bail changes databases echo eqp explain fullschema header headers \
    help indexes indices mode nullvalue print prompt schema separator show stats tables timer width";

/// Whether the statements do the same without `text`, which is a dot-command or a terminator. They
/// do without `.mode csv`, and do not without `.read a.sql` or `.import a.csv t`. A command that is
/// abbreviated or not listed is taken to do work.
fn can_omit(text: &[u8]) -> bool {
    let Some(command) = text.strip_prefix(b".") else { return true };
    let name = command.trim_ascii_start().split(u8::is_ascii_whitespace).next().unwrap_or_default();
    is_quit_command(command) || DISPLAY_COMMANDS.split(' ').any(|listed| listed.as_bytes() == name)
}

impl ScriptDialect for Sqlite {
    #[inline]
    fn client(&mut self) -> &mut dyn Client {
        self
    }
}
