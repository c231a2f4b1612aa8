//! The entries of a general log.

use std::collections::HashMap;
use std::io::Read;

use super::entry::{EntryKind, Found};
use super::lines::{Lines, TRUNCATED, number, used_database};

const COMMANDS: &str = "Query,Execute,Prepare,Connect,Quit,Init DB,Close stmt,Reset stmt,Connect Out,Field List,Long Data,Fetch,\
    Statistics,Processlist,Ping,Refresh,Shutdown,Kill,Debug,Set option,Change user,Reset Connection,Create DB,Drop DB,Binlog Dump,\
    Binlog Dump GTID,Register Slave,Register Replica";
/// Connections can end without a `Quit`. Past so many, their databases are forgotten.
const MAX_CONNECTIONS: usize = 100_000;
/// No server allows a longer name.
const MAX_NAME: usize = 256;

#[derive(Debug, Default)]
pub(super) struct General {
    databases: HashMap<u64, Vec<u8>>,
}

/// What follows text of this form, in which `0` stands for a digit and `_` for a digit or a space.
fn after<'a>(text: &'a [u8], form: &str) -> Option<&'a [u8]> {
    let (start, rest) = text.split_at_checked(form.len())?;
    let fits = |(&byte, wanted): (&u8, u8)| match wanted {
        b'0' => byte.is_ascii_digit(),
        b'_' => byte.is_ascii_digit() || byte == b' ',
        _ => byte == wanted,
    };
    start.iter().zip(form.bytes()).all(fits).then_some(rest)
}

fn after_time(line: &[u8]) -> Option<&[u8]> {
    let Some(rest) = after(line, "0000-00-00T00:00:00") else {
        return after(line, "\t\t").or_else(|| after(line, "000000 _0:00:00\t"));
    };
    let rest = after(rest, ".").and_then(number).map_or(rest, |(_, rest)| rest);
    let rest = ["Z", "+00:00", "-00:00"].into_iter().find_map(|zone| after(rest, zone))?;
    Some(after(rest, "\t").unwrap_or(rest))
}

/// The connection, the command, and the length of the argument on this line.
fn head(line: &[u8]) -> Option<(u64, &'static str, usize)> {
    let rest = after_time(line)?;
    let (connection, rest) =
        number(&rest[rest.iter().take_while(|&&byte| byte == b' ').count()..])?;
    let rest = after(rest, " ")?;
    let len = rest.iter().take(20).position(|&byte| byte == b'\t')?;
    let command = COMMANDS.split(',').find(|command| command.as_bytes() == &rest[..len])?;
    Some((connection, command, rest.len() - len - 1))
}

impl General {
    pub(super) fn database(&self, connection: Option<u64>) -> Option<&[u8]> {
        self.databases.get(&connection?).map(Vec::as_slice)
    }

    /// The entry that starts at the next line, if one does.
    pub(super) fn entry<R: Read>(&mut self, lines: &mut Lines<R>) -> Option<Found> {
        let mut last = lines.peek()?;
        let (connection, command, len) = head(lines.of(last))?;
        let start = last.end - len as u64;
        let mut found = Found {
            connection: Some(connection),
            ..Found::new(EntryKind::Cut, lines.number(), start..start)
        };
        loop {
            lines.skip();
            if lines.of(last).ends_with(TRUNCATED)
                || !lines.text(last.start..last.next).ends_with(b"\n")
            {
                return Some(found);
            }
            match lines.peek() {
                Some(line) if head(lines.of(line)).is_none() && lines.banner(line).is_none() => {
                    last = line
                }
                None if lines.is_broken_off() => return Some(found),
                _ => break,
            }
        }
        found.text = lines.trimmed(start..last.end);
        let text = lines.text(found.text.clone());
        found.kind = if matches!(command, "Query" | "Execute") && !text.is_empty() {
            EntryKind::Query
        } else {
            EntryKind::Command
        };
        self.follow(connection, command, text);
        Some(found)
    }

    fn follow(&mut self, connection: u64, command: &str, text: &[u8]) {
        let name = match command {
            "Query" => used_database(text),
            "Init DB" => Some(text),
            "Quit" => Some(&[][..]),
            "Connect" | "Change user" => {
                let rest =
                    memchr::memmem::find(text, b" on ").map_or(&[][..], |on| &text[on + 3..]);
                Some(
                    rest[..memchr::memmem::rfind(rest, b" using ").unwrap_or(rest.len())]
                        .trim_ascii(),
                )
            }
            _ => None,
        };
        if self.databases.len() == MAX_CONNECTIONS {
            self.databases.clear();
        }
        match name {
            Some(name) if (1..=MAX_NAME).contains(&name.len()) => {
                self.databases.insert(connection, name.into())
            }
            Some(_) => self.databases.remove(&connection),
            None => None,
        };
    }
}
