//! The table of the client's commands, and what they do to the script.
//!
//! Most have a name and a short form: `DELIMITER $$` is also `\d $$`. Only their effect on later
//! text is modelled, so `source` opens no file and `system` runs no program.

use lexql_script::client::{Context, Stop, Wait};
use lexql_script::{Notice, NoticeKind};

use super::tracking::with_tracker;
use crate::{Family, Habits};

/// The client truncates a terminator to this many bytes.
pub(super) const MAX_TERMINATOR: usize = 15;

/// No more of an argument is read. No terminator or name of a character set is this long.
const MAX_ARGUMENT_BYTES: usize = 256;

/// The `letter` of a command that has no short form.
const NO_LETTER: u8 = 0;

/// What a command does to the script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    /// Ends the statement and sends it.
    Send,
    /// Throws away the statement that was begun.
    Clear,
    /// Ends the script.
    Quit,
    /// Changes the terminator.
    Delimiter,
    /// Changes the default database.
    Use,
    /// Changes the client's character set.
    Charset,
    /// Opens a new connection or resets this one, either of which resets the session.
    Reset,
    /// Has no effect on later text.
    Other,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Command {
    pub(super) name: &'static str,
    /// What follows the backslash in its short form, or [`NO_LETTER`].
    letter: u8,
    pub(super) takes_arguments: bool,
    pub(super) action: Action,
}

const fn with_arguments(name: &'static str, letter: u8, action: Action) -> Command {
    Command { name, letter, takes_arguments: true, action }
}

const fn without_arguments(name: &'static str, letter: u8, action: Action) -> Command {
    Command { name, letter, takes_arguments: false, action }
}

pub(super) static COMMANDS: [Command; 27] = [
    with_arguments("?", b'?', Action::Other),
    with_arguments("charset", b'C', Action::Charset),
    with_arguments("connect", b'r', Action::Reset),
    with_arguments("delimiter", b'd', Action::Delimiter),
    with_arguments("help", b'h', Action::Other),
    with_arguments("pager", b'P', Action::Other),
    with_arguments("prompt", b'R', Action::Other),
    with_arguments("query_attributes", NO_LETTER, Action::Other),
    with_arguments("source", b'.', Action::Other),
    with_arguments("ssl_session_data_print", NO_LETTER, Action::Other),
    with_arguments("system", b'!', Action::Other),
    with_arguments("tee", b'T', Action::Other),
    with_arguments("use", b'u', Action::Use),
    without_arguments("clear", b'c', Action::Clear),
    without_arguments("edit", b'e', Action::Other),
    without_arguments("ego", b'G', Action::Send),
    without_arguments("exit", b'q', Action::Quit),
    without_arguments("go", b'g', Action::Send),
    without_arguments("nopager", b'n', Action::Other),
    without_arguments("notee", b't', Action::Other),
    without_arguments("nowarning", b'w', Action::Other),
    without_arguments("print", b'p', Action::Other),
    without_arguments("quit", b'q', Action::Quit),
    without_arguments("rehash", b'#', Action::Other),
    without_arguments("resetconnection", b'x', Action::Reset),
    without_arguments("status", b's', Action::Other),
    without_arguments("warnings", b'W', Action::Other),
];

impl Command {
    /// Returns the command whose short form is a backslash and `letter`.
    #[inline]
    pub(super) fn with_letter(letter: u8) -> Option<Self> {
        if letter == NO_LETTER {
            return None;
        }
        COMMANDS.iter().find(|command| command.letter == letter).copied()
    }

    /// Warns if this version's client needs `--commands` to run the command in a file. The warning
    /// covers `len` bytes.
    pub(super) fn warn_if_disabled(self, session: &impl Family, len: usize, script: &mut Context) {
        let is_always_enabled = matches!(self.action, Action::Delimiter | Action::Charset);
        if session.habits().contains(Habits::COMMANDS_OFF) && !is_always_enabled {
            let message = "by default this version's client does not run this command in a file, \
                           but fails or sends it as SQL; give the client --commands";
            script.notify(Notice::new(NoticeKind::DoubtfulCommand, 0..len, message));
        }
    }

    /// Applies the command, which is `len` bytes long, to the session and the script. Ending a
    /// statement or the script is left to the caller.
    pub(super) fn run(
        self,
        session: &mut impl Family,
        arguments: &[u8],
        len: usize,
        script: &mut Context,
    ) {
        match self.action {
            Action::Delimiter => set_terminator(arguments, len, script),
            Action::Charset => self.set_charset(session, arguments, len, script),
            // The closure returns the warnings to report, and a reset has none.
            Action::Reset => {
                with_tracker(session, script, |tracker| {
                    tracker.reset();
                    Vec::new()
                });
                self.replay(arguments, script);
            }
            Action::Use => self.replay(arguments, script),
            Action::Send | Action::Clear | Action::Quit | Action::Other => {}
        }
    }

    /// Runs `charset gbk`, or reports that there is no such character set.
    fn set_charset(
        self,
        session: &mut impl Family,
        arguments: &[u8],
        len: usize,
        script: &mut Context,
    ) {
        let name = first_argument(arguments);
        match session.charset_named(&String::from_utf8_lossy(&name)) {
            Ok(charset) => {
                // This changes `session` too. The empty list means that there are no warnings.
                with_tracker(session, script, |tracker| {
                    tracker.session_mut().set_client_charset(charset);
                    Vec::new()
                });
                self.replay(arguments, script);
            }
            Err(error) => script.notify(Notice::new(NoticeKind::Session, 0..len, error)),
        }
    }

    /// Records the command's short form, such as `\u shop`. Later statements depend on it, so a
    /// script that is written from them must repeat it.
    fn replay(self, arguments: &[u8], script: &mut Context) {
        let mut line = [&[b'\\', self.letter, b' '], arguments.trim_ascii()].concat();
        line.truncate(line.trim_ascii_end().len());
        script.replay(line);
    }
}

/// Whether the line ends `ahead` bytes after `stop`, with LF, CRLF or the end of the script.
pub(super) fn is_line_end(stop: &Stop<'_>, ahead: usize) -> Result<bool, Wait> {
    Ok(match stop.byte(ahead)? {
        Some(b'\r') => matches!(stop.byte(ahead + 1)?, None | Some(b'\n')),
        byte => matches!(byte, None | Some(b'\n')),
    })
}

/// Returns a command's first argument as the client reads it: the text in quotes, or else the text
/// up to the next space. A backslash is dropped, and the byte after it is kept whatever it is.
fn first_argument(arguments: &[u8]) -> Vec<u8> {
    let (closer, mut rest) = match arguments.trim_ascii_start() {
        [quote @ (b'\'' | b'"' | b'`'), rest @ ..] => (*quote, rest),
        unquoted => (b' ', unquoted),
    };
    let mut argument = Vec::new();
    while argument.len() < MAX_ARGUMENT_BYTES {
        match rest {
            [b'\\', escaped, after @ ..] => {
                argument.push(*escaped);
                rest = after;
            }
            [byte, after @ ..] if *byte != closer => {
                argument.push(*byte);
                rest = after;
            }
            _ => break,
        }
    }
    argument
}

/// Returns the terminator that `DELIMITER` sets with these arguments, or a message that says why
/// the client refuses them.
pub(super) fn parse_terminator(arguments: &[u8]) -> Result<Vec<u8>, &'static str> {
    let mut terminator = first_argument(arguments);
    terminator.truncate(MAX_TERMINATOR);
    if terminator.is_empty() {
        return Err("DELIMITER needs a terminator, as in `DELIMITER $$`");
    }
    if terminator.contains(&b'\\') {
        return Err("a terminator cannot contain a backslash; choose another, such as `$$`");
    }
    Ok(terminator)
}

/// Runs a `DELIMITER` command of `len` bytes, and warns if the terminator is surely not what was
/// meant.
fn set_terminator(arguments: &[u8], len: usize, script: &mut Context) {
    let terminator = match parse_terminator(arguments) {
        Ok(terminator) => terminator,
        Err(message) => {
            return script.notify(Notice::new(NoticeKind::BadDelimiter, 0..len, message));
        }
    };
    script.set_terminator(&terminator);
    let warning = if terminator.contains(&b'\n') {
        // Only a command that ran up to a terminator can span lines, as the one in
        // `DO 1; DELIMITER $$` does if the next `;` is on a later line.
        "this DELIMITER does not start its line, so the client reads on to the old terminator; \
         give it a line of its own"
    } else if terminator.contains(&b'\t') && !terminator.starts_with(b"\t") {
        "the tab is part of this terminator, because only a space ends one; remove the tab"
    } else {
        return;
    };
    script.notify(Notice::new(NoticeKind::DoubtfulCommand, 0..len, warning));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_terminator_is_the_first_argument() {
        let terminator = |arguments: &str| parse_terminator(arguments.as_bytes()).ok();
        assert_eq!(terminator(" $$ ignored"), Some("$$".into()));
        assert_eq!(terminator(" 'a b' ignored"), Some("a b".into()));
        assert_eq!(terminator(r" a\ b"), Some("a b".into()));
        assert_eq!(terminator(" 0123456789abcdefgh"), Some("0123456789abcde".into()));
        assert_eq!(terminator(r" a\\b"), None);
        assert_eq!(terminator(" "), None);
    }
}
