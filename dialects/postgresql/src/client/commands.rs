//! Reads the meta-commands of `psql`, which start with a backslash.
//!
//! ```sql
//! \connect shop
//! SELECT 1 \gset
//! \echo 'a\b' \\ SELECT 2;
//! ```
//!
//! It finds where each command ends, and tracks those that change how the rest of the script is
//! read. It opens no file and runs no program, so `\i` and `\!` do nothing.

use lexql_core::Dialect;
use lexql_script::client::{Context, Step, Stop, Wait};
use lexql_script::{Notice, NoticeKind};

use super::copy;
use super::state::{PsqlState, change_session};
use crate::PostgreSql;
use crate::classes::MAX_CHAR_BYTES;
use crate::session::{Change, Parameter};

/// The names of some commands, with a space between them.
struct Names(&'static str);

impl Names {
    fn contains(&self, name: &[u8]) -> bool {
        self.0.split(' ').any(|known| known.as_bytes() == name)
    }
}

/// These end the statement before them and send it, as `;` does.
const SEND_QUERY: Names = Names("g gx gset gexec gdesc crosstabview watch parse sendpipeline");
/// The argument of these is the rest of the line, backslashes included.
const TAKE_WHOLE_LINE: Names = Names("copy ! h help sf sf+ sv sv+ ef ev unrestrict");
/// These take the rest of the line if it starts with `|`, as in `\o | less`.
const TAKE_PIPE: Names = Names("g gx o out w write");
/// Later statements depend on these, so a script that is written from the pieces must keep them.
const AFFECT_LATER_STATEMENTS: Names = Names(
    "c connect encoding restrict unrestrict copy if elif else endif set unset getenv prompt cd \
    bind bind_named close_prepared startpipeline endpipeline syncpipeline flush flushrequest \
    getresults",
);
/// The remaining commands, apart from the families that [`exists`] knows by their first letter.
const OTHERS: Names = Names(
    "r reset q quit a C conninfo copyright e edit echo errverbose f H html i include ir \
    include_relative p print password pset qecho s setenv t T timing warn x ?",
);

/// Reads what starts with the backslash at `stop`, and tracks its effect.
pub(super) fn at_backslash(
    session: &mut PostgreSql,
    stop: &Stop<'_>,
    script: &mut Context,
) -> Result<Step, Wait> {
    // `\;` and `\:` are no commands. They put a `;` or `:` into the query that `psql` ignores.
    if let Some(escaped @ (b';' | b':')) = stop.byte(1)? {
        PsqlState::of(script).is_joined |= escaped == b';';
        return Ok(Step::escape());
    }

    let name_end = stop.find(1, |byte| is_whitespace(byte) || byte == b'\\')?;
    let name = canonical_name(&stop.rest()[1..name_end]);
    if let Some(message) = rejection(name, script) {
        let line = stop.line()?;
        script.notify(Notice::new(NoticeKind::DoubtfulCommand, 0..name_end, message));
        return Ok(Step::command(line.len()));
    }

    let command = Command::read(session, stop, name)?;
    if SEND_QUERY.contains(name) || AFFECT_LATER_STATEMENTS.contains(name) {
        script.replay(command.text);
    }
    Ok(command.run(session, stop, script))
}

/// Unlike [`u8::is_ascii_whitespace`], this includes the vertical tab.
fn is_whitespace(byte: u8) -> bool {
    matches!(byte, b'\t'..=b'\r' | b' ')
}

/// `\copy` is the only command that may be written in any case.
fn canonical_name(name: &[u8]) -> &[u8] {
    if name.eq_ignore_ascii_case(b"copy") { b"copy" } else { name }
}

/// Whether `psql` has this command. Any name that starts with `d`, `l` or `z` counts, because those
/// commands come in many variants, such as `\dtS+`.
fn exists(name: &[u8]) -> bool {
    let lists = [SEND_QUERY, TAKE_WHOLE_LINE, TAKE_PIPE, AFFECT_LATER_STATEMENTS, OTHERS];
    matches!(name, [b'd' | b'l' | b'z', ..]) || lists.iter().any(|list| list.contains(name))
}

/// Returns the warning if `psql` would reject the command.
fn rejection(name: &[u8], script: &mut Context) -> Option<&'static str> {
    const UNKNOWN: &str =
        "psql has no such meta-command, and ignores the rest of the line; check the spelling";
    const RESTRICTED: &str = "psql rejects meta-commands between \\restrict and \\unrestrict, \
        and ignores the rest of the line; remove this one";

    if !exists(name) {
        return Some(UNKNOWN);
    }
    let state = script.recall::<PsqlState>();
    if state.is_some_and(|state| state.restrict_key.is_some()) && name != b"unrestrict" {
        return Some(RESTRICTED);
    }
    None
}

/// A meta-command that `psql` accepts.
struct Command<'a> {
    /// Its name, without the backslash.
    name: &'a [u8],
    /// Its text, from the backslash to the end of the last argument.
    text: &'a [u8],
    /// The bytes that it takes up in the script: its text, and the `\\` that may end it.
    len: usize,
}

impl<'a> Command<'a> {
    /// Finds the end of the command at `stop`, whose `name` has been read.
    fn read(session: &PostgreSql, stop: &Stop<'a>, name: &'a [u8]) -> Result<Self, Wait> {
        let name_end = 1 + name.len();
        let first_argument = stop.find(name_end, |byte| !is_whitespace(byte) || byte == b'\n')?;
        let takes_line = TAKE_WHOLE_LINE.contains(name)
            || (TAKE_PIPE.contains(name) && stop.has(first_argument, b"|")?);
        let end =
            if takes_line { stop.line()?.len() } else { arguments_end(session, stop, name_end)? };
        let text = stop.rest()[..end].trim_ascii_end();
        let len = if stop.has(end, br"\\")? { end + 2 } else { text.len() };
        Ok(Self { name, text, len })
    }

    /// Returns the first word after the name, without single quotes.
    fn first_argument(&self) -> Option<String> {
        let arguments = &self.text[1 + self.name.len()..];
        let first = arguments.split(|&byte| is_whitespace(byte)).find(|word| !word.is_empty())?;
        Some(String::from_utf8_lossy(first).replace('\'', ""))
    }

    /// Tracks the effect of the command, and returns what the scanner must do with it.
    fn run(&self, session: &mut PostgreSql, stop: &Stop<'_>, script: &mut Context) -> Step {
        let span = 0..self.text.len();
        match (self.name, self.first_argument()) {
            (b"q" | b"quit", _) => return Step::quit(self.len),
            (b"r" | b"reset", _) => {
                PsqlState::of(script).is_joined = false;
                return Step::cancel(self.len);
            }
            (b"c" | b"connect", _) => change_session(session, Change::Connect, span, script),
            (b"encoding", Some(value)) => {
                change_session(session, encoding_change(value), span, script);
            }
            (b"restrict", key) => PsqlState::of(script).restrict_key = key.map(String::into_bytes),
            (b"unrestrict", Some(key)) => unrestrict(&key, script),
            (b"copy", _) => {
                // Without its backslash, `\copy t FROM stdin` reads like the statement.
                if let Some(format) = copy::inline_data_format(session, &self.text[1..]) {
                    script.expect_data(format.end_marker());
                }
            }
            (name, _) if SEND_QUERY.contains(name) => {
                if !stop.is_begun() {
                    repeat_last_query(script);
                }
                return Step::send(self.len);
            }
            _ => {}
        }
        Step::command(self.len)
    }
}

/// Returns the end of the arguments that start `offset` bytes after `stop`. They run to the end of
/// the line, or to a backslash outside quotes, which starts the next command: `\x \echo 'a\'b'`.
fn arguments_end(session: &PostgreSql, stop: &Stop<'_>, mut offset: usize) -> Result<usize, Wait> {
    let mut open_quote = None;
    let mut is_escaped = false;
    while let Some(byte) = stop.byte(offset)?
        && byte != b'\n'
    {
        match (open_quote, byte) {
            _ if is_escaped => is_escaped = false,
            (None, b'\\') => break,
            (None, b'\'' | b'"' | b'`') => open_quote = Some(byte),
            (Some(b'\''), b'\\') => is_escaped = true,
            (Some(quote), _) if byte == quote => open_quote = None,
            _ => {}
        }
        // Wait for all bytes of a multi-byte character, but not for the next line.
        if !byte.is_ascii() && stop.byte(offset + 1)? != Some(b'\n') {
            stop.byte(offset + MAX_CHAR_BYTES - 1)?;
        }
        offset += session.classes().char_len(&stop.rest()[offset..]);
    }
    Ok(offset)
}

/// Returns what `\encoding value` does. The value of a `:variable`, or of a shell command in
/// backticks, is not known.
fn encoding_change(value: String) -> Change {
    let parameter = Parameter::Encoding;
    if value.starts_with([':', '`']) {
        Change::Unknown(parameter)
    } else {
        Change::Set { parameter, value: Some(value), is_local: false }
    }
}

/// `\unrestrict key` allows meta-commands again, but only with the key that `\restrict` was given.
fn unrestrict(key: &str, script: &mut Context) {
    let state = PsqlState::of(script);
    if state.restrict_key.as_deref() == Some(key.as_bytes()) {
        state.restrict_key = None;
    }
}

/// A `\g` with no statement before it sends the last query again. If that was a
/// `COPY ... FROM stdin`, more data follows.
fn repeat_last_query(script: &mut Context) {
    let Some(state) = script.recall::<PsqlState>() else { return };
    for format in state.copied_formats.clone() {
        script.expect_data(format.end_marker());
    }
}

#[cfg(test)]
mod tests {
    use lexql_script::Script;

    use crate::PostgreSql;

    fn statements(script: &str) -> Vec<String> {
        let pieces = Script::new(&PostgreSql::default(), script).map(Result::unwrap);
        let statements = pieces.filter(|piece| piece.is_statement());
        statements.map(|piece| String::from_utf8_lossy(piece.bytes()).into_owned()).collect()
    }

    #[test]
    fn a_double_backslash_outside_quotes_ends_a_command() {
        assert_eq!(statements(r"\echo 'a\\b' \\ SELECT 1"), ["SELECT 1"]);
    }

    #[test]
    fn some_commands_take_the_whole_line() {
        assert!(statements(r"\! echo \\ SELECT 1").is_empty());
        assert!(statements(r"\o | cat \\ SELECT 1").is_empty());
    }

    #[test]
    fn quit_is_ignored_until_the_right_key_ends_a_restriction() {
        assert_eq!(statements("\\restrict a\n\\unrestrict b\n\\q\nSELECT 1"), ["SELECT 1"]);
        assert!(statements("\\restrict a\n\\unrestrict a\n\\q\nSELECT 1").is_empty());
    }
}
