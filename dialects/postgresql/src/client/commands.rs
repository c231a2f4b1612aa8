//! The commands with a backslash. No file is opened and no program run.

use lexql_core::Dialect;
use lexql_script::client::{Context, Step, Stop, Wait};
use lexql_script::{Notice, NoticeKind};

use super::memory::{Memory, apply};
use super::outer;
use crate::PostgreSql;
use crate::session::{Change, Parameter};

const SENDING: &str = "g gx gset gexec gdesc crosstabview watch parse sendpipeline";
const WHOLE_LINE: &str = "copy ! h help sf sf+ sv sv+ ef ev unrestrict";
/// Before a `|` these take the whole line too.
const PIPING: &str = "g gx o out w write";
/// Later statements depend on these.
const NEEDED: &str = "c connect encoding restrict unrestrict copy if elif else endif set unset getenv prompt cd \
    bind bind_named close_prepared startpipeline endpipeline syncpipeline flush flushrequest getresults";
const OTHERS: &str = "r reset q quit a C conninfo copyright e edit echo errverbose f H html i include ir \
    include_relative p print password pset qecho s setenv t T timing warn x ?";

fn is_in(list: &str, name: &[u8]) -> bool {
    list.split(' ').any(|known| known.as_bytes() == name)
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b'\t'..=b'\r' | b' ')
}

/// The end of the arguments that start `at` bytes ahead: the line's, or a `\` outside quotes.
fn arguments_end(session: &PostgreSql, stop: &Stop<'_>, mut at: usize) -> Result<usize, Wait> {
    let (mut quote, mut is_hidden) = (None, false);
    while let Some(byte) = stop.byte(at)?.filter(|&byte| byte != b'\n') {
        match (quote, byte) {
            _ if std::mem::take(&mut is_hidden) => {}
            (None, b'\\') => break,
            (Some(b'\''), b'\\') => is_hidden = true,
            (None, b'\'' | b'"' | b'`') => quote = Some(byte),
            _ => quote = quote.filter(|&quote| quote != byte),
        }
        if !byte.is_ascii() && stop.byte(at + 1)? != Some(b'\n') {
            stop.byte(at + 3)?;
        }
        at += session.classes().char_len(&stop.rest()[at..]);
    }
    Ok(at)
}

pub(super) fn command(
    session: &mut PostgreSql,
    stop: &Stop<'_>,
    script: &mut Context,
) -> Result<Step, Wait> {
    if let Some(mark @ (b';' | b':')) = stop.byte(1)? {
        script.remember(Memory::default).is_joined |= mark == b';';
        return Ok(Step::escape());
    }
    let name_end = stop.find(1, |byte| is_blank(byte) || byte == b'\\')?;
    let name = Some(&stop.rest()[1..name_end])
        .filter(|name| !name.eq_ignore_ascii_case(b"copy"))
        .unwrap_or(b"copy");
    let is_restricted =
        script.recall::<Memory>().is_some_and(|memory| memory.restrict_key.is_some())
            && name != b"unrestrict";
    let is_known = matches!(name, [b'd' | b'l' | b'z', ..])
        || [SENDING, WHOLE_LINE, PIPING, NEEDED, OTHERS].iter().any(|list| is_in(list, name));
    if !is_known || is_restricted {
        let len = stop.line()?.len();
        let why = if is_known {
            "between \\restrict and \\unrestrict psql refuses this command"
        } else {
            "psql has no such command"
        };
        script.notify(Notice::new(
            NoticeKind::DoubtfulCommand,
            0..name_end,
            format_args!("{why}, and drops the rest of the line"),
        ));
        return Ok(Step::command(len));
    }

    let first = stop.find(name_end, |byte| !is_blank(byte) || byte == b'\n')?;
    let takes_line = is_in(WHOLE_LINE, name) || is_in(PIPING, name) && stop.has(first, b"|")?;
    let end = if takes_line { stop.line()?.len() } else { arguments_end(session, stop, name_end)? };
    let line = stop.rest()[..end].trim_ascii_end();
    let len = if stop.has(end, br"\\")? { end + 2 } else { line.len() };
    if is_in(SENDING, name) || is_in(NEEDED, name) {
        script.replay(line);
    }
    Ok(obey(session, (name, line), stop.is_begun(), script)(len))
}

/// Does what the command `line` does to the script, and returns the step for it.
fn obey(
    session: &mut PostgreSql,
    (name, line): (&[u8], &[u8]),
    is_begun: bool,
    script: &mut Context,
) -> fn(usize) -> Step {
    let mut arguments = line[1 + name.len()..]
        .split(|&byte| is_blank(byte))
        .filter(|argument| !argument.is_empty());
    let argument = arguments.next().map(|first| String::from_utf8_lossy(first).replace('\'', ""));
    match (name, argument) {
        (b"q" | b"quit", _) => return Step::quit,
        (b"r" | b"reset", _) => {
            script.remember(Memory::default).is_joined = false;
            return Step::cancel;
        }
        (b"c" | b"connect", _) => apply(session, Change::Connect, 0..line.len(), script),
        (b"encoding", Some(value)) if value.starts_with([':', '`']) => {
            apply(session, Change::Unknown(Parameter::Encoding), 0..line.len(), script)
        }
        (b"encoding", value @ Some(_)) => apply(
            session,
            Change::Set { parameter: Parameter::Encoding, value, is_local: false },
            0..line.len(),
            script,
        ),
        (b"restrict", key) => {
            script.remember(Memory::default).restrict_key = key.map(String::into_bytes)
        }
        (b"unrestrict", Some(key)) => {
            _ = script
                .remember(Memory::default)
                .restrict_key
                .take_if(|known| *known == key.as_bytes())
        }
        (b"copy", _) => outer::data_block(session, &line[1..])
            .into_iter()
            .for_each(|block| script.expect_data(block.last_line())),
        _ if is_in(SENDING, name) => {
            // With no statement begun, the last is sent again.
            let again = script
                .recall::<Memory>()
                .filter(|_| !is_begun)
                .map(|memory| memory.last_blocks.clone());
            again.into_iter().flatten().for_each(|block| script.expect_data(block.last_line()));
            return Step::send;
        }
        _ => {}
    }
    Step::command
}
