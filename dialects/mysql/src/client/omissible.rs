//! Tells the commands that only divide the script or change the display from those that do work.

use super::commands::{Action, COMMANDS, Command};

/// Whether the statements do the same without `text`, which is a command or a terminator. They do
/// without `DELIMITER $$` or `\W`, and do not without `source a.sql` or `\u shop`.
pub fn can_omit(text: &[u8]) -> bool {
    let command = match text {
        [b'\\', letter, ..] => Command::with_letter(*letter),
        _ => {
            let name = text.split(u8::is_ascii_whitespace).next().unwrap_or_default();
            COMMANDS.into_iter().find(|command| name.eq_ignore_ascii_case(command.name.as_bytes()))
        }
    };
    // This is a terminator such as `$$`, or an unknown command, which has an error of its own.
    let Some(command) = command else { return true };
    match command.action {
        Action::Send | Action::Clear | Action::Quit | Action::Delimiter => true,
        Action::Use | Action::Charset | Action::Reset => false,
        // These four run a file, a program or an editor, or send data with the next query.
        Action::Other => !matches!(command.name, "source" | "system" | "edit" | "query_attributes"),
    }
}
