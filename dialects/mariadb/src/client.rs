//! How the `mariadb` client splits a script into statements.
//!
//! It follows the rules of `mysql`, with two additions between statements. `--` opens a comment
//! even with no space after it. And `sandbox`, or `\-`, is a command, which forbids the commands
//! that touch the file system.

use lexql_mysql::client as family;
use lexql_script::ScriptDialect;
use lexql_script::client::{
    Client, ClientRules, Context, Ending, Form, Frame, Origin, Setting, Statement, Step, Stop, Wait,
};

use crate::MariaDb;

const SANDBOX: &[u8] = b"sandbox";

/// Recognizes what only this client has, at a stop where no statement has begun.
fn between_statements(stop: &Stop<'_>, script: &Context) -> Result<Option<Step>, Wait> {
    // After `DELIMITER --`, those bytes are the terminator.
    if stop.has(0, script.terminator())? {
        return Ok(None);
    }
    Ok(match stop.rest() {
        // `--text` is a comment up to the end of the line, which the server never gets.
        [b'-', ..] if stop.has(1, b"-")? => Some(Step::remark(stop.line()?.len())),
        [b'\\', ..] if stop.has(1, b"-")? => Some(Step::command(br"\-".len())),
        [b's' | b'S', ..] if is_sandbox_line(stop)? => Some(Step::command(SANDBOX.len())),
        _ => None,
    })
}

/// Whether the word at `stop`, which starts with an `s`, is `sandbox` and is alone on its line.
#[inline]
fn is_sandbox_line(stop: &Stop<'_>) -> Result<bool, Wait> {
    // The second letter rules out `SELECT` and `SET` at once.
    if !matches!(stop.byte(1)?, Some(b'a' | b'A')) || !stop.starts_line() {
        return Ok(false);
    }
    let word_end = stop.find(0, |byte| !byte.is_ascii_alphabetic())?;
    let next = stop.find(word_end, |byte| !matches!(byte, b' ' | b'\t' | b'\r'))?;
    Ok(stop.rest()[..word_end].eq_ignore_ascii_case(SANDBOX)
        && matches!(stop.byte(next)?, None | Some(b'\n')))
}

impl Client for MariaDb {
    #[inline]
    fn rules(&mut self) -> ClientRules {
        family::RULES
    }

    #[inline]
    fn at_stop(&mut self, stop: &Stop<'_>, script: &mut Context) -> Result<Step, Wait> {
        if !stop.is_begun()
            && let Some(step) = between_statements(stop, script)?
        {
            return Ok(step);
        }
        family::at_stop(self, stop, script)
    }

    #[inline]
    fn stays_open(&mut self, statement: &Statement<'_>, script: &mut Context) -> bool {
        family::stays_open(self, statement, script)
    }

    #[inline]
    fn run(&mut self, statement: &Statement<'_>, script: &mut Context) {
        // `sandbox;` is a command too, which is only known at its terminator.
        if statement.bytes().eq_ignore_ascii_case(SANDBOX)
            && statement.ending() == Ending::Terminator
        {
            return script.take_as_command();
        }
        family::run(self, statement, script);
    }

    fn use_utf8(&mut self) -> Option<&'static str> {
        family::use_utf8(self)
    }

    fn settings(&mut self) -> Vec<(&'static str, Setting)> {
        family::settings(self)
    }

    fn frame(&mut self, statement: &[u8], has_terminator: &dyn Fn() -> bool) -> Frame {
        family::frame(statement, has_terminator)
    }

    fn doubt(&mut self, text: &[u8]) -> Option<&'static str> {
        family::doubt(text)
    }

    fn recognise(&mut self, text: &[u8]) -> Option<Origin> {
        if text.starts_with(b"/*M!") || text.starts_with(b"-- MariaDB dump") {
            return Some(Origin::Script);
        }
        family::recognise(text)
    }

    fn can_omit(&mut self, command: &[u8]) -> bool {
        family::can_omit(command)
    }

    fn dump_forms(&mut self) -> &'static [Form] {
        family::DUMP_FORMS
    }
}

impl ScriptDialect for MariaDb {
    #[inline]
    fn client(&mut self) -> &mut dyn Client {
        self
    }
}
