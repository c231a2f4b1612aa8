//! Commands in words, which count only where no statement is begun.

use lexql_core::{Kind, Lexer};
use lexql_script::client::{Context, Step, Stop, Wait};
use lexql_script::{Notice, NoticeKind};

use super::backslash::is_line_end;
use super::commands::{Action, COMMANDS, Command};
use crate::{Family, Habits};

/// A bit for the first three bytes of each command, in any case. Nearly every statement fails this test.
const STARTS: [u32; 32] = {
    let (mut starts, mut i) = ([0; 32], 0);
    while i < COMMANDS.len() {
        match *COMMANDS[i].word.as_bytes() {
            [first, second, third, ..] => starts[first as usize % 32] |= bit_of(second, third),
            [first, ..] => starts[first as usize % 32] = u32::MAX,
            [] => {}
        }
        i += 1;
    }
    starts
};

const fn bit_of(second: u8, third: u8) -> u32 {
    1 << (second.wrapping_add(third.wrapping_mul(3)) % 32)
}

#[inline]
fn could_be_command(text: &[u8]) -> bool {
    match *text {
        [first, second, third, ..] => STARTS[usize::from(first % 32)] & bit_of(second, third) != 0,
        _ => true,
    }
}

/// No command has a longer word.
const MAX_WORD: usize = "ssl_session_data_print".len();

/// The command that the first word of `line` is.
fn first_word(line: &[u8]) -> Option<Command> {
    let line = &line[..line.len().min(MAX_WORD + 1)];
    let word =
        &line[..line.iter().position(|byte| matches!(byte, b' ' | b'\t')).unwrap_or(line.len())];
    COMMANDS.iter().find(|command| word.eq_ignore_ascii_case(command.word.as_bytes())).copied()
}

impl Command {
    /// Whether a line that starts with this command, and holds these, is SQL after all.
    fn yields_to(self, terminator: &[u8]) -> impl Iterator<Item = &[u8]> {
        [&br"\g"[..]].into_iter().chain((self.action != Action::Delimiter).then_some(terminator))
    }

    fn arguments(self, text: &[u8]) -> Option<&[u8]> {
        Some(&text[self.word.len()..])
            .filter(|rest| self.takes_arguments || rest.trim_ascii().is_empty())
    }
}

/// The command that the line at `stop` is.
#[inline]
pub(super) fn line(
    session: &mut impl Family,
    stop: &Stop<'_>,
    script: &mut Context,
) -> Result<Step, Wait> {
    if could_be_command(stop.rest())
        && (stop.starts_line()
            || session.habits().contains(Habits::COMMENTS_BEFORE_COMMANDS)
                && stop.starts_line_but_for_comments())
    {
        return read_line(session, stop, script);
    }
    Ok(Step::pass())
}

fn read_line(
    session: &mut impl Family,
    stop: &Stop<'_>,
    script: &mut Context,
) -> Result<Step, Wait> {
    let is_in_word = |at: &usize| matches!(stop.rest().get(*at), Some(b'A'..=b'z' | b'?'));
    let mut end = (0..=MAX_WORD).take_while(is_in_word).count();
    let ends_word = is_line_end(stop, end)? || matches!(stop.rest()[end], b' ' | b'\t');
    let Some(command) = first_word(&stop.rest()[..end]).filter(|_| ends_word) else {
        return Ok(Step::pass());
    };
    let terminator = script.terminator();
    end = 0;
    loop {
        end =
            stop.find(end, |byte| matches!(byte, b'\n' | b'\r' | b'\\') || byte == terminator[0])?;
        if is_line_end(stop, end)? {
            break;
        }
        for closer in command.yields_to(terminator) {
            if stop.has(end, closer)? {
                return Ok(Step::pass());
            }
        }
        end += 1;
    }
    let line = &stop.rest()[..end];
    let Some(arguments) = command.arguments(line) else { return Ok(Step::pass()) };
    let len = line.trim_ascii_end().len();
    command.warn_if_off(session, len, script);
    Ok(match command.action {
        Action::Quit => Step::quit(len),
        Action::Use if len > command.word.len() => Step::statement(use_len(session, line), len),
        _ => {
            command.obey(session, arguments, len, script);
            Step::command(len)
        }
    })
}

/// The length of the code on the line of a `USE`. A quote or comment that stays open means nothing.
fn use_len(session: &impl Family, line: &[u8]) -> usize {
    let tokens = Lexer::new(session, line).take_while(|token| token.kind() != Kind::Fault);
    tokens.filter(|token| !token.is_trivia()).last().map_or(line.len(), |token| token.end())
}

/// Whether a statement that starts like this could be taken for a command, other than `USE name`.
pub(super) fn starts_with_command(text: &[u8]) -> bool {
    let line =
        text[..text.len().min(MAX_WORD + 1)].split(|byte| matches!(byte, b'\r' | b'\n')).next();
    could_be_command(text)
        && line
            .and_then(first_word)
            .is_some_and(|command| command.action != Action::Use || text.contains(&b'\n'))
}

/// Whether the whole text before a terminator is a command, which is then obeyed.
#[inline]
pub(super) fn whole_text(session: &mut impl Family, text: &[u8], script: &mut Context) -> bool {
    could_be_command(text) && read_whole_text(session, text, script)
}

fn read_whole_text(session: &mut impl Family, text: &[u8], script: &mut Context) -> bool {
    let Some(command) = first_word(text) else { return false };
    let is_sql = command
        .yields_to(script.terminator())
        .any(|closer| memchr::memmem::find(text, closer).is_some());
    let Some(arguments) =
        command.arguments(text).filter(|_| !is_sql && command.action != Action::Use)
    else {
        return false;
    };
    script.take_as_command();
    command.warn_if_off(session, text.len(), script);
    match command.action {
        Action::Quit => script.quit(),
        Action::Delimiter if arguments.is_empty() => {
            let message = "this sets no terminator; put a space after DELIMITER";
            script.notify(Notice::new(NoticeKind::DoubtfulCommand, 0..text.len(), message));
        }
        _ => command.obey(session, arguments, text.len(), script),
    }
    true
}
