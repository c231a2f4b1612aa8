//! Commands with a backslash, which count anywhere outside quotes and plain comments.

use lexql_script::client::{Context, Step, Stop, Wait};
use lexql_script::{Notice, NoticeKind};

use super::commands::{Action, COMMANDS, MAX_TERMINATOR, terminator_in};
use crate::Family;

const OPENER: usize = 2;

pub(super) fn command(
    session: &mut impl Family,
    stop: &Stop<'_>,
    script: &mut Context,
) -> Result<Step, Wait> {
    let letter = match stop.byte(1)? {
        Some(b'N') => return Ok(Step::code(OPENER)),
        Some(letter) if !is_line_end(stop, 1)? => letter,
        _ => return Ok(Step::command(1)),
    };
    let Some(command) = COMMANDS.iter().find(|command| command.letter == letter && letter != 0)
    else {
        let message = "the client has no such command, and stops here";
        script.notify(Notice::new(NoticeKind::BadCommand, 0..OPENER, message));
        return Ok(Step::code(OPENER));
    };
    if !command.takes_arguments {
        command.warn_if_off(session, OPENER, script);
    }
    let (arguments, len) = match command.action {
        Action::Send => return Ok(Step::send(OPENER)),
        Action::Clear => return Ok(Step::cancel(OPENER)),
        Action::Quit => return Ok(Step::quit(OPENER)),
        Action::Delimiter => {
            let arguments = delimiter_arguments(stop)?;
            let terminator =
                terminator_in(arguments).unwrap_or_else(|_| script.terminator().to_vec());
            (arguments, reach(stop, &terminator)?.1)
        }
        _ if command.takes_arguments => {
            let (end, len) = reach(stop, script.terminator())?;
            command.warn_if_off(session, OPENER, script);
            (&stop.rest()[OPENER..end], len)
        }
        _ => (&[][..], OPENER),
    };
    command.obey(session, arguments, len, script);
    Ok(Step::command(len))
}

pub(super) fn is_line_end(stop: &Stop<'_>, ahead: usize) -> Result<bool, Wait> {
    Ok(match stop.byte(ahead)? {
        Some(b'\r') => matches!(stop.byte(ahead + 1)?, None | Some(b'\n')),
        byte => matches!(byte, None | Some(b'\n')),
    })
}

/// As much of the line as can matter to `\d`, so that a line of many of them takes linear time.
fn delimiter_arguments<'a>(stop: &Stop<'a>) -> Result<&'a [u8], Wait> {
    let start = stop.find(OPENER, |byte| !matches!(byte, b' ' | b'\t'))?;
    let mut end = start;
    while end <= start + 2 * MAX_TERMINATOR && !is_line_end(stop, end)? {
        end += 1;
    }
    Ok(&stop.rest()[start..end])
}

/// Where the arguments end, and where the command does.
fn reach(stop: &Stop<'_>, terminator: &[u8]) -> Result<(usize, usize), Wait> {
    let (closer, taken) =
        if stop.in_version_comment() { (&b"*/"[..], 0) } else { (terminator, terminator.len()) };
    let mut at = OPENER;
    while !is_line_end(stop, at)? {
        if stop.has(at, closer)? {
            return Ok((at, at + taken));
        }
        at += 1;
    }
    Ok((at, at))
}
