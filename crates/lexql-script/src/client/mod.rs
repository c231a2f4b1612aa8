//! The rules of a client: the program that cuts a script up and sends its statements.
//!
//! One scanner serves every dialect. It takes quotes and comments from the dialect's class map,
//! skips 64 bytes at a time, and asks the [`Client`] only at a stop.
//!
//! ```
//! use lexql::dialect::{ByteClasses, KeywordTable};
//! use lexql::script::client::{Client, ClientRules, Context, Step, Stop, Wait};
//! use lexql::script::{Script, ScriptDialect};
//! use lexql::{Dialect, Sqlite};
//!
//! /// SQLite, with a shell for which `/` on a line of its own ends a statement too.
//! #[derive(Clone)]
//! struct OldShell(Sqlite);
//!
//! impl Dialect for OldShell {
//!     fn base(&self) -> Option<&dyn Dialect> { Some(&self.0) }
//!     fn classes(&self) -> &ByteClasses { self.0.classes() }
//!     fn keywords(&self) -> KeywordTable<'_> { self.0.keywords() }
//! }
//!
//! impl ScriptDialect for OldShell {
//!     fn client(&mut self) -> &mut dyn Client { self }
//! }
//!
//! impl Client for OldShell {
//!     fn base_client(&mut self) -> Option<&mut dyn Client> { Some(&mut self.0) }
//!     fn rules(&mut self) -> ClientRules { self.0.rules().with_stops(b"/") }
//!     fn at_stop(&mut self, stop: &Stop<'_>, script: &mut Context) -> Result<Step, Wait> {
//!         if stop.starts_line() && stop.rest()[0] == b'/' && stop.line()? == b"/" {
//!             return Ok(Step::send(1));
//!         }
//!         self.0.at_stop(stop, script)
//!     }
//! }
//!
//! let script = Script::new(&OldShell(Sqlite::default()), ".mode csv\nSELECT 4 / 2\n/\nSELECT 1");
//! assert_eq!(script.statements().count(), 2);
//! ```

mod context;
mod facts;
mod rules;
mod stop;

pub use context::Context;
pub(crate) use facts::Role;
pub use facts::{Form, Frame, Origin, Setting};
pub use rules::ClientRules;
pub use stop::{Ending, Statement, Step, Stop, Wait};
pub(crate) use stop::{LineSoFar, Move};

/// The rules of a dialect's client. The dialect's own type implements it, so `self` is the session,
/// and what a method changes in it holds for the text that follows. Anything else that must last
/// goes into the [`Context`].
///
/// To keep reading linear, look no further than the end of what you answer for, or of its line.
pub trait Client {
    /// The client that this one builds on. Every method that is not overridden is then its.
    #[inline]
    fn base_client(&mut self) -> Option<&mut dyn Client> {
        None
    }

    /// Where the scanner stops. It is asked once, at the start of a script.
    #[inline]
    fn rules(&mut self) -> ClientRules {
        self.base_client().map_or(ClientRules::new(), Client::rules)
    }

    /// What stands at the first byte of a statement, or at one of the [stops](ClientRules::with_stops)
    /// outside quotes and comments.
    ///
    /// # Errors
    /// To be asked again when there is more text. Change nothing before that.
    #[inline]
    fn at_stop(&mut self, stop: &Stop<'_>, script: &mut Context) -> Result<Step, Wait> {
        self.base_client().map_or(Ok(Step::pass()), |base| base.at_stop(stop, script))
    }

    /// Whether the statement goes on after the terminator that follows it, as a trigger's body does.
    #[inline]
    fn stays_open(&mut self, statement: &Statement<'_>, script: &mut Context) -> bool {
        self.base_client().is_some_and(|base| base.stays_open(statement, script))
    }

    /// Does to the session what the server would on getting the statement.
    #[inline]
    fn run(&mut self, statement: &Statement<'_>, script: &mut Context) {
        if let Some(base) = self.base_client() {
            base.run(statement, script);
        }
    }

    /// Makes the session's character set UTF-8, because the text was converted to that. If it was
    /// another, returns the statement that does the same on a server, with its terminator.
    fn use_utf8(&mut self) -> Option<&'static str> {
        self.base_client()?.use_utf8()
    }

    /// The name and value of each part of the session that a script can change. That of the
    /// character set is named `charset`.
    fn settings(&mut self) -> Vec<(&'static str, Setting)> {
        self.base_client().map(Client::settings).unwrap_or_default()
    }

    /// What to write around a statement that starts a line, so that the client sends just that.
    /// `has_terminator` scans it, and tells whether the client would end it early.
    fn frame(&mut self, statement: &[u8], has_terminator: &dyn Fn() -> bool) -> Frame {
        self.base_client()
            .map_or(Frame::new("", ";\n"), |base| base.frame(statement, has_terminator))
    }

    /// A warning, if a reader would take the line for a command, but the client sends it as SQL.
    /// `text` runs from the line's first token to the statement's end.
    fn doubt(&mut self, text: &[u8]) -> Option<&'static str> {
        self.base_client()?.doubt(text)
    }

    /// What kind of file of this dialect has a statement or comment that starts like `text`, if
    /// that is a sure sign.
    fn recognise(&mut self, text: &[u8]) -> Option<Origin> {
        self.base_client()?.recognise(text)
    }

    /// The statements of a dump that a [`TableFilter`](crate::TableFilter) must tell apart. The
    /// first that fits counts, and those of standard SQL come after them.
    fn dump_forms(&mut self) -> &'static [Form] {
        self.base_client().map_or(&[], Client::dump_forms)
    }
}
