//! Reads the client's named commands, such as `DELIMITER $$` or `source a.sql`.
//!
//! They count only where no statement is begun. The client looks for one at two moments:
//!
//! - At the start of a line, where the command is the whole line and needs no terminator.
//! - At a terminator, where the command is all the text before it, as in `DO 1; status;`.

use lexql_core::{Kind, Lexer};
use lexql_script::client::{Context, Step, Stop, Wait};
use lexql_script::{Notice, NoticeKind};

use super::commands::{Action, COMMANDS, Command, is_line_end};
use crate::{Family, Habits};

/// The length of the longest name of a command.
const MAX_NAME_LEN: usize = "ssl_session_data_print".len();

/// A small Bloom filter of the first three bytes of each command's name. The first byte picks a
/// row, and the other two pick a bit in it. Both are taken modulo 32, which ignores ASCII case.
const NAME_FILTER: [u32; 32] = {
    let mut filter = [0; 32];
    let mut index = 0;
    while index < COMMANDS.len() {
        match *COMMANDS[index].name.as_bytes() {
            [first, second, third, ..] => filter[filter_row(first)] |= filter_bit(second, third),
            // Any bytes may follow a shorter name.
            [first, ..] => filter[filter_row(first)] = u32::MAX,
            [] => {}
        }
        index += 1;
    }
    filter
};

const fn filter_row(first: u8) -> usize {
    (first % 32) as usize
}

/// Hashes two bytes to one bit.
const fn filter_bit(second: u8, third: u8) -> u32 {
    1 << (second.wrapping_add(third.wrapping_mul(3)) % 32)
}

/// Whether `text` may start with the name of a command. Nearly every statement fails this quick
/// test.
#[inline]
fn could_be_command(text: &[u8]) -> bool {
    match *text {
        [first, second, third, ..] => {
            NAME_FILTER[filter_row(first)] & filter_bit(second, third) != 0
        }
        _ => true,
    }
}

/// Returns the command whose name is the text before the first space or tab, in any case.
fn command_at_start(text: &[u8]) -> Option<Command> {
    let start = &text[..text.len().min(MAX_NAME_LEN + 1)];
    let word = start.split(|byte| matches!(byte, b' ' | b'\t')).next()?;
    COMMANDS.iter().find(|command| word.eq_ignore_ascii_case(command.name.as_bytes())).copied()
}

impl Command {
    /// Returns the strings that make the client treat a line with this command as SQL after all.
    /// They are `\g` and the terminator, though `DELIMITER` may have the terminator in its
    /// argument.
    fn signs_of_sql(self, terminator: &[u8]) -> impl Iterator<Item = &[u8]> {
        let terminator = if self.action == Action::Delimiter { None } else { Some(terminator) };
        [br"\g".as_slice()].into_iter().chain(terminator)
    }

    /// Returns what follows the command's name in `text`. It is `None` if the command takes no
    /// arguments but has some: `status = 1` is SQL.
    fn arguments_in(self, text: &[u8]) -> Option<&[u8]> {
        let arguments = &text[self.name.len()..];
        (self.takes_arguments || arguments.trim_ascii().is_empty()).then_some(arguments)
    }
}

/// Reads and runs the command at `stop`, if one starts a line there.
#[inline]
pub(super) fn read_line_command(
    session: &mut impl Family,
    stop: &Stop<'_>,
    script: &mut Context,
) -> Result<Step, Wait> {
    if could_be_command(stop.rest()) && is_at_line_start(session, stop) {
        return read_line(session, stop, script);
    }
    Ok(Step::pass())
}

/// Whether the client looks for a command at `stop`. From 8.4 on it does after `/* a comment */`
/// too.
#[inline]
fn is_at_line_start(session: &impl Family, stop: &Stop<'_>) -> bool {
    stop.starts_line()
        || (session.habits().contains(Habits::COMMENTS_BEFORE_COMMANDS)
            && stop.starts_line_but_for_comments())
}

/// Does the work of [`read_line_command`] for a line that passed the quick tests.
fn read_line(
    session: &mut impl Family,
    stop: &Stop<'_>,
    script: &mut Context,
) -> Result<Step, Wait> {
    // `Step::pass` leaves the line to be read as SQL.
    let Some(command) = command_at_stop(stop)? else { return Ok(Step::pass()) };
    let Some(line) = command_line(command, stop, script.terminator())? else {
        return Ok(Step::pass());
    };
    let Some(arguments) = command.arguments_in(line) else { return Ok(Step::pass()) };
    let len = line.trim_ascii_end().len();
    command.warn_if_disabled(session, len, script);
    Ok(match command.action {
        Action::Quit => Step::quit(len),
        // `USE shop` is SQL too, so it counts as a statement that needs no terminator.
        Action::Use if len > command.name.len() => {
            // The statement has the first length. The rest of the line, up to `len`, is a comment.
            Step::statement(use_statement_len(session, line), len)
        }
        _ => {
            command.run(session, arguments, len, script);
            Step::command(len)
        }
    })
}

/// Returns the command whose name stands at `stop`, before a space, a tab or the end of the line.
#[inline]
fn command_at_stop(stop: &Stop<'_>) -> Result<Option<Command>, Wait> {
    // The range holds the letters and `_`.
    let is_name_byte = |byte: &&u8| matches!(byte, b'A'..=b'z' | b'?');
    let len = stop.rest().iter().take(MAX_NAME_LEN + 1).take_while(is_name_byte).count();
    let is_whole_word = is_line_end(stop, len)? || matches!(stop.rest()[len], b' ' | b'\t');
    Ok(if is_whole_word { command_at_start(&stop.rest()[..len]) } else { None })
}

/// Returns the line of the command at `stop`, or `None` if it has one of the
/// [signs of SQL](Command::signs_of_sql).
#[inline]
fn command_line<'a>(
    command: Command,
    stop: &Stop<'a>,
    terminator: &[u8],
) -> Result<Option<&'a [u8]>, Wait> {
    let may_matter = |byte| matches!(byte, b'\n' | b'\r' | b'\\') || byte == terminator[0];
    let mut offset = 0;
    loop {
        offset = stop.find(offset, may_matter)?;
        if is_line_end(stop, offset)? {
            return Ok(Some(&stop.rest()[..offset]));
        }
        for sign in command.signs_of_sql(terminator) {
            if stop.has(offset, sign)? {
                return Ok(None);
            }
        }
        offset += 1;
    }
}

/// Returns the length of a `USE` line without the comments at its end. A quote or comment that
/// stays open means nothing to the client, and is left out too.
fn use_statement_len(session: &impl Family, line: &[u8]) -> usize {
    let tokens = Lexer::new(session, line).take_while(|token| token.kind() != Kind::Fault);
    let last_code = tokens.filter(|token| !token.is_trivia()).last();
    last_code.map_or(line.len(), |token| token.end())
}

/// Whether the client could mistake this statement for a command. A `USE shop` on one line does not
/// count, because it means the same either way.
pub(super) fn starts_like_command(statement: &[u8]) -> bool {
    if !could_be_command(statement) {
        return false;
    }
    let start = &statement[..statement.len().min(MAX_NAME_LEN + 1)];
    let first_line = start.split(|byte| matches!(byte, b'\r' | b'\n')).next().unwrap_or_default();
    let Some(command) = command_at_start(first_line) else { return false };
    command.action != Action::Use || statement.contains(&b'\n')
}

/// Runs `text`, which stands before a terminator, if it is a command. Returns whether it is one.
#[inline]
pub(super) fn run_terminated_command(
    session: &mut impl Family,
    text: &[u8],
    script: &mut Context,
) -> bool {
    could_be_command(text) && run_if_command(session, text, script)
}

/// Does the work of [`run_terminated_command`] for text that passed the quick test.
fn run_if_command(session: &mut impl Family, text: &[u8], script: &mut Context) -> bool {
    let Some(command) = command_at_start(text) else { return false };
    let is_in_text = |sign: &[u8]| memchr::memmem::find(text, sign).is_some();
    // `USE shop;` counts as a statement.
    if command.action == Action::Use || command.signs_of_sql(script.terminator()).any(is_in_text) {
        return false;
    }
    let Some(arguments) = command.arguments_in(text) else { return false };
    // The scanner has read the text as a statement, and must report it as a command instead.
    script.take_as_command();
    command.warn_if_disabled(session, text.len(), script);
    match command.action {
        Action::Quit => script.quit(),
        // In `DELIMITER;`, the `;` ends the command and is not its argument.
        Action::Delimiter if arguments.is_empty() => {
            let message = "this sets no terminator; put a space after DELIMITER";
            script.notify(Notice::new(NoticeKind::DoubtfulCommand, 0..text.len(), message));
        }
        _ => command.run(session, arguments, text.len(), script),
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_filter_passes_every_command_in_either_case() {
        for command in COMMANDS {
            let line = format!("{} argument", command.name);
            assert!(could_be_command(line.as_bytes()), "{line}");
            assert!(could_be_command(line.to_uppercase().as_bytes()), "{line}");
            assert!(command.name.len() <= MAX_NAME_LEN);
        }
        assert!(!could_be_command(b"INSERT INTO t"));
    }

    #[test]
    fn a_command_is_a_whole_first_word() {
        assert!(starts_like_command(b"HELP 'contents'"));
        assert!(starts_like_command(b"USE\nshop"));
        assert!(!starts_like_command(b"USE shop"));
        assert!(!starts_like_command(b"helper: BEGIN END"));
    }
}
