//! The rules of the `mariadb` client: those of `mysql`, with its sandbox and its `--`.

use lexql_mysql::client as family;
use lexql_script::ScriptDialect;
use lexql_script::client::{
    Client, ClientRules, Context, Ending, Form, Frame, Origin, Setting, Statement, Step, Stop, Wait,
};

use crate::MariaDb;

const SANDBOX: &[u8] = b"sandbox";

/// What only this client finds where no statement is begun.
fn own_step(stop: &Stop<'_>, script: &Context) -> Result<Option<Step>, Wait> {
    Ok(match stop.rest() {
        _ if stop.has(0, script.terminator())? => None,
        [b'-', ..] if stop.has(1, b"-")? => Some(Step::remark(stop.line()?.len())),
        [b'\\', ..] if stop.has(1, b"-")? => Some(Step::command(2)),
        [b's' | b'S', ..] if matches!(stop.byte(1)?, Some(b'a' | b'A')) && stop.starts_line() => {
            let end = stop.find(0, |byte| !byte.is_ascii_alphabetic())?;
            let next = stop.find(end, |byte| !matches!(byte, b' ' | b'\t' | b'\r'))?;
            let is_alone = stop.rest()[..end].eq_ignore_ascii_case(SANDBOX)
                && matches!(stop.byte(next)?, None | Some(b'\n'));
            is_alone.then_some(Step::command(end))
        }
        _ => None,
    })
}

impl Client for MariaDb {
    #[inline]
    fn rules(&mut self) -> ClientRules {
        family::RULES
    }

    #[inline]
    fn at_stop(&mut self, stop: &Stop<'_>, script: &mut Context) -> Result<Step, Wait> {
        let own = if stop.is_begun() { None } else { own_step(stop, script)? };
        own.map_or_else(|| family::at_stop(self, stop, script), Ok)
    }

    #[inline]
    fn stays_open(&mut self, statement: &Statement<'_>, script: &mut Context) -> bool {
        family::stays_open(self, statement, script)
    }

    #[inline]
    fn run(&mut self, statement: &Statement<'_>, script: &mut Context) {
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
        let is_own = text.starts_with(b"/*M!") || text.starts_with(b"-- MariaDB dump");
        is_own.then_some(Origin::Script).or_else(|| family::recognise(text))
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
