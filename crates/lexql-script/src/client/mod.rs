//! How a dialect describes its client: the program, such as `mysql` or `psql`, that splits a script
//! and sends the statements to the server.
//!
//! One scanner serves every dialect. It knows the dialect's quotes and comments from its class map,
//! and skips them and plain code 64 bytes at a time. For all else it calls the [`Client`]. These
//! are the calls for the MySQL script `SET NAMES gbk; SELECT 1\G`:
//!
//! | Position | Call | The client |
//! | --- | --- | --- |
//! | the start | [`rules`](Client::rules) | asks for a [`Stop`] at each `\` |
//! | `SET` | [`at_stop`](Client::at_stop) | finds no command, and answers [`Step::pass`] |
//! | `;` | [`stays_open`](Client::stays_open) | answers `false`, so the statement ends |
//! | | [`run`](Client::run) | changes its session's character set |
//! | `SELECT` | `at_stop` | answers `Step::pass` |
//! | `\G` | `at_stop` | answers [`Step::send`], so the statement ends |
//! | | `run` | changes nothing |
//!
//! Every method has a default, and a client can build on another one. This one adds a terminator to
//! the `sqlite3` shell:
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

mod answers;
mod context;
mod form;
mod rules;
mod statement;
mod step;
mod stop;

pub use answers::{Frame, Origin, Setting};
pub use context::Context;
pub(crate) use context::{DataEnd, MAX_PENDING_BLOCKS};
pub use form::Form;
pub(crate) use form::Role;
pub use rules::ClientRules;
pub use statement::{Ending, Statement};
pub(crate) use step::Action;
pub use step::Step;
pub(crate) use stop::LineSoFar;
pub use stop::{Stop, Wait};

/// The behaviour of a dialect's client: its commands, its terminators, and the statements that
/// change how later text is read. The [module](self) has an example.
///
/// The dialect's own type implements this trait, so `self` is the session. What a method changes in
/// it holds for the text that follows. Keep all other state in the [`Context`].
///
/// To keep the time linear, look no further ahead than the end of what you answer for, or the end
/// of its line.
pub trait Client {
    /// Returns the client that this one builds on. Every method that you do not override is then
    /// forwarded to it.
    #[inline]
    fn base_client(&mut self) -> Option<&mut dyn Client> {
        None
    }

    /// Returns where the scanner must stop for this client. It is called once for each script.
    #[inline]
    fn rules(&mut self) -> ClientRules {
        self.base_client().map_or(ClientRules::new(), Client::rules)
    }

    /// Says what starts at `stop`: a command, a terminator, a special quote, or nothing of note.
    ///
    /// It is called at the first byte of whatever could be a statement, which is where
    /// `DELIMITER $$` is recognised. It is also called at each of the client's
    /// [stops](ClientRules::with_stops) outside quotes and comments, such as the `\` of
    /// `SELECT 1\G`.
    ///
    /// # Errors
    /// Return [`Wait`] to be called again at the same stop when more text has arrived. Change
    /// neither the session nor `script` before that, or the change is made twice.
    #[inline]
    fn at_stop(&mut self, stop: &Stop<'_>, script: &mut Context) -> Result<Step, Wait> {
        self.base_client().map_or(Ok(Step::pass()), |base| base.at_stop(stop, script))
    }

    /// Returns whether `statement` goes on after the terminator that follows it.
    ///
    /// For `CREATE TRIGGER g AFTER INSERT ON t BEGIN SELECT 1; END;` the `sqlite3` shell answers
    /// `true` at the first `;`, and `false` at the second.
    #[inline]
    fn stays_open(&mut self, statement: &Statement<'_>, script: &mut Context) -> bool {
        self.base_client().is_some_and(|base| base.stays_open(statement, script))
    }

    /// Changes the session as the server would when it gets `statement`. It is called once for each
    /// statement that has ended.
    ///
    /// After MySQL's `SET sql_mode = 'ANSI_QUOTES'`, for example, `"a"` must be read as an
    /// identifier.
    #[inline]
    fn run(&mut self, statement: &Statement<'_>, script: &mut Context) {
        if let Some(base) = self.base_client() {
            base.run(statement, script);
        }
    }

    /// Sets the session's character set to UTF-8, because the text is known to be UTF-8 whatever
    /// the script says. That is so for a file that was converted from UTF-16.
    ///
    /// If the character set was another, returns the statement that makes the same change on a
    /// server, with its terminator, such as `SET NAMES utf8mb4;`.
    fn use_utf8(&mut self) -> Option<&'static str> {
        self.base_client()?.use_utf8()
    }

    /// Returns the name and the value of each setting of the session that a script can change, such
    /// as `sql_mode`. The character set must be named `charset`.
    fn settings(&mut self) -> Vec<(&'static str, Setting)> {
        self.base_client().map(Client::settings).unwrap_or_default()
    }

    /// Returns what to write around `statement`, so that the client sends exactly that statement.
    /// The statement will start a line.
    ///
    /// `has_terminator` scans the statement, and returns whether the client would end it early.
    /// That is so for MySQL's `CREATE PROCEDURE p() BEGIN DO 1; END`, which needs a `DELIMITER`
    /// around it.
    fn frame(&mut self, statement: &[u8], has_terminator: &dyn Fn() -> bool) -> Frame {
        self.base_client()
            .map_or(Frame::new("", ";\n"), |base| base.frame(statement, has_terminator))
    }

    /// Returns a warning if a person would take a line for a client command, although the client
    /// sends it as SQL. An example is `GO` on a line of its own in the `sqlite3` shell.
    ///
    /// `text` runs from the first token of the line to the end of the statement.
    #[doc(alias = "warning")]
    fn doubt(&mut self, text: &[u8]) -> Option<&'static str> {
        self.base_client()?.doubt(text)
    }

    /// Returns whether the statements do the same when a driver runs them without `command`, which
    /// is a client command or a terminator. That is so for `DELIMITER $$`, and not for `source a`.
    #[doc(hidden)]
    fn can_omit(&mut self, command: &[u8]) -> bool {
        self.base_client().is_some_and(|base| base.can_omit(command))
    }

    /// Returns the kind of file that a statement or comment is a sure sign of, if it is one for
    /// this dialect. An example is the comment `-- MySQL dump`. `text` starts with the statement or
    /// comment.
    #[doc(alias = "recognize")]
    fn recognise(&mut self, text: &[u8]) -> Option<Origin> {
        self.base_client()?.recognise(text)
    }

    /// Returns patterns for the statements in this dialect's dumps, such as `LOCK TABLES ?`. A
    /// [`TableFilter`](crate::TableFilter) uses the first that matches. It tries the patterns for
    /// standard SQL after these.
    fn dump_forms(&mut self) -> &'static [Form] {
        self.base_client().map_or(&[], Client::dump_forms)
    }
}
