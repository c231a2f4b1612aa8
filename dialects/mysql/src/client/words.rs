//! Commands in words, which count only where no statement is begun.

use lexql_core::{Kind, Lexer};
use lexql_script::client::{Context, Step, Stop, Wait};
use lexql_script::{Notice, NoticeKind};

use super::backslash::is_line_end;
use super::commands::{Action, COMMANDS, Command};
use crate::Family;

/// For the low five bits of a word's first byte, a bit for those of each second byte that a command
/// has. Nearly every statement fails this test.
const STARTS: [u32; 32] = {
    let (mut starts, mut i) = ([0; 32], 0);
    while i < COMMANDS.len() {
        match *COMMANDS[i].word.as_bytes() {
            [first, second, ..] => starts[first as usize % 32] |= 1 << (second % 32),
            [only] => starts[only as usize % 32] = u32::MAX,
            [] => {}
        }
        i += 1;
    }
    starts
};

#[inline]
fn could_be_command(text: &[u8]) -> bool {
    match *text {
        [first, second, ..] => STARTS[usize::from(first % 32)] >> (second % 32) & 1 != 0,
        _ => true,
    }
}

/// The command that the first word is. `byte` gives the text, with `None` at its end.
fn first_word<E>(byte: impl Fn(usize) -> Result<Option<u8>, E>) -> Result<Option<Command>, E> {
    'commands: for command in COMMANDS {
        for (at, wanted) in command.word.bytes().enumerate() {
            if byte(at)?.map(|byte| byte.to_ascii_lowercase()) != Some(wanted) {
                continue 'commands;
            }
        }
        if matches!(byte(command.word.len())?, None | Some(b' ' | b'\t')) {
            return Ok(Some(command));
        }
    }
    Ok(None)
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
            || session.comments_may_precede_commands() && stop.starts_line_but_for_comments())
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
    let on_line = |at| if is_line_end(stop, at)? { Ok(None) } else { stop.byte(at) };
    let Some(command) = first_word(on_line)? else { return Ok(Step::pass()) };
    let mut end = 0;
    while !is_line_end(stop, end)? {
        for closer in command.yields_to(script.terminator()) {
            if stop.has(end, closer)? {
                return Ok(Step::pass());
            }
        }
        end += 1;
    }
    let line = &stop.rest()[..end];
    let Some(arguments) = command.arguments(line) else { return Ok(Step::pass()) };
    let len = line.trim_ascii_end().len();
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
    let on_line = |at: usize| {
        Ok::<_, ()>(text.get(at).copied().filter(|byte| !matches!(byte, b'\r' | b'\n')))
    };
    could_be_command(text)
        && first_word(on_line)
            .ok()
            .flatten()
            .is_some_and(|command| command.action != Action::Use || text.contains(&b'\n'))
}

/// Whether the whole text before a terminator is a command, which is then obeyed.
#[inline]
pub(super) fn whole_text(session: &mut impl Family, text: &[u8], script: &mut Context) -> bool {
    could_be_command(text) && read_whole_text(session, text, script)
}

fn read_whole_text(session: &mut impl Family, text: &[u8], script: &mut Context) -> bool {
    let Ok(Some(command)) = first_word(|at| Ok::<_, ()>(text.get(at).copied())) else {
        return false;
    };
    let is_sql = command
        .yields_to(script.terminator())
        .any(|closer| memchr::memmem::find(text, closer).is_some());
    let Some(arguments) =
        command.arguments(text).filter(|_| !is_sql && command.action != Action::Use)
    else {
        return false;
    };
    script.take_as_command();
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
