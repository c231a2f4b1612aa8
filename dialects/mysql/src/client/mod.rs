//! The rules by which the `mysql` client splits a script, for any dialect of the [`Family`].
//!
//! The client runs some lines itself, and never sends them to the server:
//!
//! ```sql
//! DELIMITER $$
//! CREATE PROCEDURE p() BEGIN DO 1; END$$
//! SELECT 1\G
//! ```
//!
//! [`MySql`] has these rules already. Another dialect of the family calls the functions here from
//! its own [`Client`], and adds what differs.

mod backslash;
mod commands;
mod frame;
mod named;
mod omissible;
mod patterns;
mod statements;
mod stops;
mod tracking;

use lexql_script::ScriptDialect;
use lexql_script::client::{
    Client, ClientRules, Context, Form, Frame, Origin, Setting, Statement, Step, Stop, Wait,
};

use crate::family::mode_names;
use crate::{Charset, Family, MySql};
pub use frame::frame;
#[doc(hidden)]
pub use omissible::can_omit;
pub use patterns::{DUMP_FORMS, doubt, recognise};
pub use statements::{run, stays_open};
pub use stops::{RULES, at_stop};

/// Switches the session to UTF-8. If it had another character set, this returns the statement that
/// does the same on a server. It implements [`Client::use_utf8`].
pub fn use_utf8(session: &mut impl Family) -> Option<&'static str> {
    if [Charset::UTF8MB4, Charset::UTF8MB3].contains(&session.client_charset()) {
        return None;
    }
    session.set_client_charset(Charset::UTF8MB4);
    Some("SET NAMES utf8mb4;")
}

/// Lists the parts of the session that a script can change. It implements [`Client::settings`].
pub fn settings(session: &impl Family) -> Vec<(&'static str, Setting)> {
    vec![
        ("sql_mode", Setting::Names(mode_names(session, session.mode_bits()).collect())),
        ("charset", Setting::Name(session.client_charset().name())),
    ]
}

impl Client for MySql {
    #[inline]
    fn rules(&mut self) -> ClientRules {
        RULES
    }

    #[inline]
    fn at_stop(&mut self, stop: &Stop<'_>, script: &mut Context) -> Result<Step, Wait> {
        at_stop(self, stop, script)
    }

    #[inline]
    fn stays_open(&mut self, statement: &Statement<'_>, script: &mut Context) -> bool {
        stays_open(self, statement, script)
    }

    #[inline]
    fn run(&mut self, statement: &Statement<'_>, script: &mut Context) {
        run(self, statement, script);
    }

    fn use_utf8(&mut self) -> Option<&'static str> {
        use_utf8(self)
    }

    fn settings(&mut self) -> Vec<(&'static str, Setting)> {
        settings(self)
    }

    fn frame(&mut self, statement: &[u8], has_terminator: &dyn Fn() -> bool) -> Frame {
        frame(statement, has_terminator)
    }

    fn doubt(&mut self, text: &[u8]) -> Option<&'static str> {
        doubt(text)
    }

    fn recognise(&mut self, text: &[u8]) -> Option<Origin> {
        recognise(text)
    }

    fn can_omit(&mut self, command: &[u8]) -> bool {
        can_omit(command)
    }

    fn dump_forms(&mut self) -> &'static [Form] {
        DUMP_FORMS
    }
}

impl ScriptDialect for MySql {
    #[inline]
    fn client(&mut self) -> &mut dyn Client {
        self
    }
}
