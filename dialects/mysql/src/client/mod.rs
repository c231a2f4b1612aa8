//! The rules of the `mysql` client, for any dialect of the [`Family`].
//!
//! [`MySql`] follows them already. Another dialect of the family calls these from its own
//! [`Client`], and adds what differs.

mod backslash;
mod commands;
mod files;
mod frame;
mod tracking;
mod words;

use lexql_core::{ByteFlags, Syntax};
use lexql_script::client::{
    Client, ClientRules, Context, Ending, Form, Frame, Origin, Setting, Statement, Step, Stop, Wait,
};
use lexql_script::{Notice, NoticeKind, ScriptDialect};

use crate::routines::{Routines, Segment, is_one_routine};
use crate::{Charset, Family, MySql, SessionTracker};
pub use files::{DUMP_FORMS, doubt, recognise};
pub use frame::frame;
use tracking::{report, track};

/// For [`Client::rules`].
pub const RULES: ClientRules =
    ClientRules::new().with_stops(br"\$").without_lexer().with_version_comments_as_code();

/// For [`Client::at_stop`].
///
/// # Errors
/// If more text is needed.
#[inline]
pub fn at_stop(
    session: &mut impl Family,
    stop: &Stop<'_>,
    script: &mut Context,
) -> Result<Step, Wait> {
    match stop.rest()[0] {
        b'\\' => backslash::command(session, stop, script),
        b'$' => dollar_quote(session, stop, script),
        _ if stop.is_begun() => Ok(Step::pass()),
        // The first line of a MariaDB dump.
        b'/' if stop.has(3, br"999999\-")? && stop.has(1, b"*!")?
            || stop.has(2, br"M!999999\-")? && stop.has(1, b"*")? =>
        {
            Ok(Step::block_comment())
        }
        _ => words::line(session, stop, script),
    }
}

fn dollar_quote(session: &impl Family, stop: &Stop<'_>, script: &Context) -> Result<Step, Wait> {
    let classes = session.classes();
    let continues_token = match *stop.before() {
        [.., lead, trail] if classes.char_len(&[lead, trail]) == 2 => true,
        [.., last] => classes.is(last, ByteFlags::WORD) || matches!(last, b'.' | b'@'),
        [] => false,
    };
    if continues_token || !session.syntax().contains(Syntax::DOLLAR_QUOTES) {
        return Ok(Step::pass());
    }
    let mut at = 0;
    while let Some(byte) = stop.byte(at)?
        && !stop.has(at, script.terminator())?
    {
        if !byte.is_ascii() {
            stop.byte(at + 3)?;
        }
        at += match classes.char_len(&stop.rest()[at..]) {
            1 if byte == b'$' && at > 0 => return Ok(Step::dollar_quote(at + 1)),
            1 if !classes.is(byte, ByteFlags::WORD) => break,
            len => len,
        };
    }
    Ok(Step::pass())
}

/// For [`Client::stays_open`].
#[inline]
pub fn stays_open(session: &impl Family, statement: &Statement<'_>, script: &mut Context) -> bool {
    script.keeps_routines()
        && script.terminator() == b";"
        && follow_blocks(session, statement, script) == Segment::Open
}

fn follow_blocks(
    session: &impl Family,
    statement: &Statement<'_>,
    script: &mut Context,
) -> Segment {
    let routines = script.remember(Routines::default);
    if statement.later_segment().is_none() {
        *routines = Routines::default();
    }
    routines.follow(session, statement.later_segment().unwrap_or(statement.bytes()))
}

/// For [`Client::run`].
#[inline]
pub fn run<S: Family>(session: &mut S, statement: &Statement<'_>, script: &mut Context) {
    let (text, has_terminator) = (statement.bytes(), statement.ending() == Ending::Terminator);
    if let [b'/', ..] | [b'S', b'E', b'T', ..] = text
        && let Some(tracker) = script.recall::<SessionTracker<S>>()
    {
        *tracker.session_mut() = *session;
        if let Some(warnings) = tracker.run_again(text) {
            *session = *tracker.session();
            return report(warnings, script);
        }
    }
    if has_terminator && words::whole_text(session, text, script) {
        return;
    }
    let is_semicolon = script.terminator() == b";";
    if !is_semicolon && memchr::memchr(b';', text).is_some() {
        if !is_one_routine(session, text) {
            track(session, script, |tracker| tracker.feed(text));
        }
        return;
    }
    let segment = match statement.later_segment() {
        Some(_) if has_terminator => return,
        Some(_) => follow_blocks(session, statement, script),
        None => Routines::default().follow(session, text),
    };
    match segment {
        Segment::Set => track(session, script, |tracker| tracker.run(segment, text)),
        Segment::Other => {
            if let Some(tracker) = script.recall::<SessionTracker<S>>() {
                tracker.forget_assigned(session, text);
            }
        }
        Segment::Open if is_semicolon && has_terminator => {
            let message = "a `;` ends the statement here, inside the body of a routine";
            script.notify(Notice::new(NoticeKind::RoutineCutOpen, text.len()..text.len(), message));
        }
        Segment::Open if is_semicolon => script.notify(Notice::missing_end(session, text)),
        _ => {}
    }
}

/// For [`Client::use_utf8`].
pub fn use_utf8(session: &mut impl Family) -> Option<&'static str> {
    if [Charset::UTF8MB4, Charset::UTF8MB3].contains(&session.client_charset()) {
        return None;
    }
    session.set_client_charset(Charset::UTF8MB4);
    Some("SET NAMES utf8mb4;")
}

/// For [`Client::settings`].
pub fn settings(session: &impl Family) -> Vec<(&'static str, Setting)> {
    let on = session.known_modes().filter(|(_, bit)| session.mode_bits() & bit != 0);
    vec![
        ("sql_mode", Setting::Names(on.map(|(name, _)| name).collect())),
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
