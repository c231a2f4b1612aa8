//! Reads the client's short-form commands, such as `\g` or `\d $$`.
//!
//! They count anywhere outside quotes and plain comments, even in the middle of a statement.

use lexql_script::client::{Context, Step, Stop, Wait};
use lexql_script::{Notice, NoticeKind};

use super::commands::{Action, Command, MAX_TERMINATOR, is_line_end, parse_terminator};
use crate::Family;

/// The length of a backslash and its letter.
const PREFIX_LEN: usize = 2;

/// Reads and runs the command that starts with the backslash at `stop`.
pub(super) fn read_command(
    session: &mut impl Family,
    stop: &Stop<'_>,
    script: &mut Context,
) -> Result<Step, Wait> {
    let letter = match stop.byte(1)? {
        // `\N` is SQL: an old way to write `NULL`.
        Some(b'N') => return Ok(Step::code(PREFIX_LEN)),
        Some(letter) if !is_line_end(stop, 1)? => letter,
        // The client drops a backslash at the end of a line.
        _ => return Ok(Step::command(1)),
    };
    let Some(command) = Command::with_letter(letter) else {
        let message = "the client has no such backslash command, and stops here; \
                       remove the backslash, or put it inside a string";
        script.notify(Notice::new(NoticeKind::BadCommand, 0..PREFIX_LEN, message));
        // The two bytes stay in the statement, and the rest of the script is still split.
        return Ok(Step::code(PREFIX_LEN));
    };
    if command.takes_arguments {
        return read_with_arguments(command, session, stop, script);
    }
    command.warn_if_disabled(session, PREFIX_LEN, script);
    Ok(match command.action {
        Action::Send => Step::send(PREFIX_LEN),
        Action::Clear => Step::cancel(PREFIX_LEN),
        Action::Quit => Step::quit(PREFIX_LEN),
        _ => {
            command.run(session, &[], PREFIX_LEN, script);
            Step::command(PREFIX_LEN)
        }
    })
}

/// Reads and runs a command that takes arguments, such as `\u shop`.
fn read_with_arguments(
    command: Command,
    session: &mut impl Family,
    stop: &Stop<'_>,
    script: &mut Context,
) -> Result<Step, Wait> {
    let arguments;
    let extent;
    if command.action == Action::Delimiter {
        // `\d $$` ends at the terminator that it sets.
        // If the client refuses the new one, the command ends at the old one.
        arguments = delimiter_arguments(stop)?;
        let new_terminator = parse_terminator(arguments);
        extent = find_extent(stop, new_terminator.as_deref().unwrap_or(script.terminator()))?;
    } else {
        extent = find_extent(stop, script.terminator())?;
        arguments = &stop.rest()[PREFIX_LEN..extent.arguments_end];
    }
    command.warn_if_disabled(session, PREFIX_LEN, script);
    command.run(session, arguments, extent.command_end, script);
    Ok(Step::command(extent.command_end))
}

/// Returns as much of the line after `\d` as can matter, so that a line of many `\d` takes linear
/// time.
fn delimiter_arguments<'a>(stop: &Stop<'a>) -> Result<&'a [u8], Wait> {
    // The longest terminator has an opening quote, and a backslash before each byte.
    const MAX_LEN: usize = 1 + 2 * MAX_TERMINATOR;
    let start = stop.find(PREFIX_LEN, |byte| !matches!(byte, b' ' | b'\t'))?;
    let mut end = start;
    while end - start < MAX_LEN && !is_line_end(stop, end)? {
        end += 1;
    }
    Ok(&stop.rest()[start..end])
}

/// How far a command with arguments reaches, counted from its backslash.
struct Extent {
    arguments_end: usize,
    /// It is past `arguments_end` if the command takes a terminator with it.
    command_end: usize,
}

/// Finds the end of a command's arguments: the end of the line, or `terminator` if that comes
/// first.
///
/// Inside a version comment, as in `/*!\C gbk */`, they end at the `*/` instead, which stays.
fn find_extent(stop: &Stop<'_>, terminator: &[u8]) -> Result<Extent, Wait> {
    let in_comment = stop.in_version_comment();
    let closer = if in_comment { b"*/" } else { terminator };
    let mut offset = PREFIX_LEN;
    while !is_line_end(stop, offset)? {
        if stop.has(offset, closer)? {
            let command_end = if in_comment { offset } else { offset + terminator.len() };
            return Ok(Extent { arguments_end: offset, command_end });
        }
        offset += 1;
    }
    Ok(Extent { arguments_end: offset, command_end: offset })
}
