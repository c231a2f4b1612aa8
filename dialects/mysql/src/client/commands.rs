//! The client's commands, and what they do to the script. No file is opened and no program run.

use lexql_script::client::Context;
use lexql_script::{Notice, NoticeKind};

use super::tracking::track;
use crate::{Family, Habits};

/// The client cuts a longer terminator to this.
pub(super) const MAX_TERMINATOR: usize = 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Send,
    Clear,
    Quit,
    Delimiter,
    Use,
    Charset,
    Connect,
    Reset,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Command {
    pub(super) word: &'static str,
    /// What follows the backslash in its short form, or 0.
    pub(super) letter: u8,
    pub(super) takes_arguments: bool,
    pub(super) action: Action,
}

const fn with_arguments(word: &'static str, letter: u8, action: Action) -> Command {
    Command { word, letter, takes_arguments: true, action }
}

const fn alone(word: &'static str, letter: u8, action: Action) -> Command {
    Command { word, letter, takes_arguments: false, action }
}

pub(super) static COMMANDS: [Command; 27] = [
    with_arguments("?", b'?', Action::Other),
    with_arguments("charset", b'C', Action::Charset),
    with_arguments("connect", b'r', Action::Connect),
    with_arguments("delimiter", b'd', Action::Delimiter),
    with_arguments("help", b'h', Action::Other),
    with_arguments("pager", b'P', Action::Other),
    with_arguments("prompt", b'R', Action::Other),
    with_arguments("query_attributes", 0, Action::Other),
    with_arguments("source", b'.', Action::Other),
    with_arguments("ssl_session_data_print", 0, Action::Other),
    with_arguments("system", b'!', Action::Other),
    with_arguments("tee", b'T', Action::Other),
    with_arguments("use", b'u', Action::Use),
    alone("clear", b'c', Action::Clear),
    alone("edit", b'e', Action::Other),
    alone("ego", b'G', Action::Send),
    alone("exit", b'q', Action::Quit),
    alone("go", b'g', Action::Send),
    alone("nopager", b'n', Action::Other),
    alone("notee", b't', Action::Other),
    alone("nowarning", b'w', Action::Other),
    alone("print", b'p', Action::Other),
    alone("quit", b'q', Action::Quit),
    alone("rehash", b'#', Action::Other),
    alone("resetconnection", b'x', Action::Reset),
    alone("status", b's', Action::Other),
    alone("warnings", b'W', Action::Other),
];

/// The text in quotes, or up to the next space. A backslash is dropped, and the byte after it kept.
pub(super) fn first_argument(arguments: &[u8]) -> Vec<u8> {
    let (end, mut rest) = match arguments.trim_ascii_start() {
        [quote @ (b'\'' | b'"' | b'`'), rest @ ..] => (*quote, rest),
        bare => (b' ', bare),
    };
    let mut argument = Vec::new();
    loop {
        let len = match *rest {
            [b'\\', _, ..] => 2,
            [byte, ..] if byte != end => 1,
            _ => return argument,
        };
        argument.push(rest[len - 1]);
        rest = &rest[len..];
    }
}

/// The terminator that `DELIMITER` sets, or why there is none.
pub(super) fn terminator_in(arguments: &[u8]) -> Result<Vec<u8>, &'static str> {
    let mut terminator = first_argument(arguments);
    terminator.truncate(MAX_TERMINATOR);
    match terminator {
        _ if terminator.is_empty() => Err("DELIMITER needs a terminator"),
        _ if terminator.contains(&b'\\') => Err("a terminator cannot hold a backslash"),
        _ => Ok(terminator),
    }
}

impl Command {
    pub(super) fn warn_if_off(self, session: &impl Family, len: usize, script: &mut Context) {
        if session.habits().contains(Habits::COMMANDS_OFF)
            && !matches!(self.action, Action::Delimiter | Action::Charset)
        {
            let message = "in a file, this version's client obeys this command only if it is given --commands; otherwise it fails, or sends it as SQL";
            script.notify(Notice::new(NoticeKind::DoubtfulCommand, 0..len, message));
        }
    }

    /// Does what it does, but for ending a statement or the script. It is `len` bytes long.
    pub(super) fn obey(
        self,
        session: &mut impl Family,
        arguments: &[u8],
        len: usize,
        script: &mut Context,
    ) {
        match self.action {
            Action::Delimiter => return set_terminator(arguments, len, script),
            Action::Charset => {
                match session.charset_named(&String::from_utf8_lossy(&first_argument(arguments))) {
                    Ok(charset) => track(session, script, |tracker| {
                        tracker.session_mut().set_client_charset(charset);
                        Vec::new()
                    }),
                    Err(error) => {
                        return script.notify(Notice::new(NoticeKind::Session, 0..len, error));
                    }
                }
            }
            Action::Connect | Action::Reset => track(session, script, |tracker| {
                tracker.reset();
                Vec::new()
            }),
            Action::Use => {}
            _ => return,
        }
        script.replay(
            [&[b'\\', self.letter, b' '], arguments.trim_ascii()].concat().trim_ascii_end(),
        );
    }
}

fn set_terminator(arguments: &[u8], len: usize, script: &mut Context) {
    let terminator = match terminator_in(arguments) {
        Ok(terminator) => terminator,
        Err(why) => return script.notify(Notice::new(NoticeKind::BadDelimiter, 0..len, why)),
    };
    script.set_terminator(&terminator);
    let doubt = if terminator.contains(&b'\n') {
        "this DELIMITER does not start its line, so the client reads on to the old terminator; give it a line of its own"
    } else if terminator.contains(&b'\t') && !terminator.starts_with(b"\t") {
        "the tab is part of this terminator, because only a space ends one; remove the tab"
    } else {
        return;
    };
    script.notify(Notice::new(NoticeKind::DoubtfulCommand, 0..len, doubt));
}
