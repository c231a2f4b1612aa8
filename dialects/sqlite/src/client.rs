//! The rules of the `sqlite3` shell.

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

    #[inline]
    fn at_stop(&mut self, stop: &Stop<'_>, _: &mut Context) -> Result<Step, Wait> {
        if !matches!(stop.rest()[0], b'.' | b'#') || stop.is_begun() || !stop.is_at_column_one() {
            return Ok(Step::pass());
        }
        let line = stop.line()?.trim_ascii_end();
        Ok(match line {
            [b'#', ..] => Step::remark(line.len()),
            _ if quits(&line[1..]) => Step::quit(line.len()),
            _ => Step::command(line.len()),
        })
    }

    #[inline]
    fn stays_open(&mut self, statement: &Statement<'_>, _: &mut Context) -> bool {
        triggers::is_open(statement)
    }

    #[inline]
    fn run(&mut self, statement: &Statement<'_>, script: &mut Context) {
        if statement.ending() == Ending::Script && triggers::is_open(statement) {
            script.notify(Notice::missing_end(self, statement.bytes()));
        }
    }

    fn frame(&mut self, statement: &[u8], _: &dyn Fn() -> bool) -> Frame {
        // Only the very first byte of a line makes a command or a comment.
        Frame::new(if matches!(statement, [b'.' | b'#', ..]) { " " } else { "" }, ";\n")
    }

    fn doubt(&mut self, text: &[u8]) -> Option<&'static str> {
        let ([b'g' | b'G', b'o' | b'O', rest @ ..] | [b'/', rest @ ..]) = text else { return None };
        let is_alone = matches!(
            rest.iter().find(|byte| !matches!(byte, b' ' | b'\t' | b'\r')),
            None | Some(b'\n')
        );
        is_alone.then_some("only older shells take this line for the end of a statement; write `;`")
    }

    fn recognise(&mut self, text: &[u8]) -> Option<Origin> {
        let is_pragma = text.get(..7).is_some_and(|start| start.eq_ignore_ascii_case(b"PRAGMA "));
        (is_pragma || matches!(text, [b'.', b'a'..=b'z', b'a'..=b'z', ..]))
            .then_some(Origin::Script)
    }

    fn dump_forms(&mut self) -> &'static [Form] {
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

/// The shell takes the start of a command's name for it. `.e` alone is `.echo`.
fn quits(command: &[u8]) -> bool {
    let name = command.trim_ascii_start().split(u8::is_ascii_whitespace).next().unwrap_or_default();
    !name.is_empty() && b"quit".starts_with(name) || name.len() > 1 && b"exit".starts_with(name)
}

impl ScriptDialect for Sqlite {
    #[inline]
    fn client(&mut self) -> &mut dyn Client {
        self
    }
}
