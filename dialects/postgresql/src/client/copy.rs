//! Recognizes a `COPY` that reads its data from the script. Those lines are not SQL.
//!
//! ```sql
//! COPY t (a) FROM stdin;
//! it's data;
//! \.
//! ```

use lexql_core::{Cursor, DynTokens, Mark, Token};
use lexql_script::client::Context;

use super::arguments::is_whitespace;
use super::branches::Reach;
use crate::PostgreSql;
use crate::keyword::{BINARY, COPY, FROM, STDIN, STDOUT, WHERE};
use crate::session::has_value;

/// The line that ends the data.
const END_MARKER: &[u8] = br"\.";
/// The commands that end a branch of `\if`.
const BRANCH_ENDS: &[&[u8]] = &[br"\elif", br"\else", br"\endif"];

/// The format of the data after a `COPY`, as far as it decides where the data ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CopyFormat {
    /// The `text` or the `csv` format.
    Text,
    Binary,
}

impl CopyFormat {
    /// Tells the scanner that data in this format follows a `COPY` that has this `reach`.
    pub(super) fn announce(self, reach: Reach, script: &mut Context) {
        match (reach, self) {
            (Reach::Taken, Self::Text) => script.expect_data(Some(END_MARKER)),
            // Binary data has no end marker, and runs to the end of the script.
            (Reach::Taken, Self::Binary) => script.expect_data(None),
            // If the branch is not taken, `psql` runs what follows it, so the data must not hide
            // that.
            (Reach::Unknown, _) => script.expect_conditional_data(END_MARKER, BRANCH_ENDS),
            (Reach::Skipped, _) => {}
        }
    }
}

/// Returns the format of the data if `statement` is `COPY ... FROM STDIN`.
#[inline]
pub(super) fn statement_data(session: &PostgreSql, statement: &[u8]) -> Option<CopyFormat> {
    // Most statements end here, and a `Cursor` would read one token further.
    if DynTokens::new(session, statement).next()?.keyword() != Some(COPY) {
        return None;
    }
    parse_copy(session, statement).map(|(format, _)| format)
}

/// Returns the format of the data if `command`, without its backslash, is `copy ... from stdin`.
/// For `psql` the source runs up to whitespace, so `stdin.csv` is a file.
pub(super) fn command_data(session: &PostgreSql, command: &[u8]) -> Option<CopyFormat> {
    let (format, source) = parse_copy(session, command)?;
    let starts_word = is_whitespace(command[source.start() - 1]);
    let next = command.get(source.end());
    let ends_word = next.is_none_or(|&byte| is_whitespace(byte) || matches!(byte, b';' | b'\''));
    (starts_word && ends_word).then_some(format)
}

/// Parses `COPY [BINARY] table [(columns)] FROM STDIN [options]`, whose first word is known to be
/// `COPY`. Returns the format, and the token `STDIN`.
fn parse_copy(session: &PostgreSql, text: &[u8]) -> Option<(CopyFormat, Token)> {
    let mut cursor = Cursor::new(session, text);
    cursor.next();
    // `binary` is the name of a table or schema if one of these follows: `COPY binary FROM stdin`.
    let is_table_name =
        |cursor: &Cursor<'_>| cursor.at(FROM) || cursor.at(Mark::Dot) || cursor.at(Mark::LeftParen);
    let starts_with_binary = cursor.eat(BINARY) && !is_table_name(&cursor);
    while !cursor.eat(FROM) {
        skip_item(&mut cursor)?;
    }
    // The server takes `FROM STDOUT` to mean `FROM STDIN`.
    let source = cursor.next().filter(|token| matches!(token.keyword(), Some(STDIN | STDOUT)))?;
    let is_binary = starts_with_binary || has_binary_option(&mut cursor);
    Some((if is_binary { CopyFormat::Binary } else { CopyFormat::Text }, source))
}

/// Looks for `(FORMAT binary)`, in which either word may be quoted, or for the older `WITH BINARY`.
fn has_binary_option(cursor: &mut Cursor<'_>) -> bool {
    // The options end at `WHERE`, in whose condition `binary` is no option.
    while cursor.peek().is_some() && !cursor.at(WHERE) {
        if cursor.at(BINARY) {
            return true;
        }
        if cursor.eat(Mark::LeftParen) || cursor.eat(Mark::Comma) {
            // An option starts here. A copy of the cursor looks at its name and its value.
            let mut option = cursor.clone();
            let mut next_is = |word| option.next().is_some_and(|it| has_value(cursor, it, word));
            if next_is("format") && next_is("binary") {
                return true;
            }
        }
        skip_item(cursor);
    }
    false
}

/// Moves past one token, or past what hides keywords: parentheses with all that is in them, the
/// `.from` of a qualified name, or a variable such as `:from`. Returns `None` at the end.
fn skip_item(cursor: &mut Cursor<'_>) -> Option<()> {
    let mut depth: usize = 0;
    loop {
        match cursor.next()?.mark() {
            Some(Mark::LeftParen) => depth += 1,
            Some(Mark::RightParen) => depth = depth.saturating_sub(1),
            Some(Mark::Dot | Mark::Colon) => continue,
            _ => {}
        }
        if depth == 0 {
            return Some(());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn format(sql: &str) -> Option<CopyFormat> {
        statement_data(&PostgreSql::default(), sql.as_bytes())
    }

    #[test]
    fn only_a_copy_from_stdin_reads_data() {
        assert_eq!(format("COPY t (a, b) FROM stdin"), Some(CopyFormat::Text));
        assert_eq!(format("COPY t FROM stdin WITH BINARY"), Some(CopyFormat::Binary));
        assert_eq!(format("COPY t FROM stdin (FORMAT 'binary')"), Some(CopyFormat::Binary));
        assert_eq!(format("COPY t FROM stdin (FREEZE, FORMAT binary)"), Some(CopyFormat::Binary));
        assert_eq!(format("COPY t FROM 'stdin'"), None);
        assert_eq!(format("COPY (SELECT * FROM stdin) TO stdout"), None);
    }

    #[test]
    fn a_keyword_in_the_position_of_a_name_is_a_name() {
        for sql in [
            "COPY public.binary FROM stdin",
            "COPY binary FROM stdin",
            "COPY stdin.from (format, \"binary\") FROM stdin",
            "COPY t FROM stdin WHERE (format 'binary') = t.binary",
            "COPY t FROM stdin (FORCE_NULL (format, \"binary\"))",
        ] {
            assert_eq!(format(sql), Some(CopyFormat::Text), "{sql}");
        }
        assert_eq!(format("COPY s.from TO stdout"), None);
    }
}
