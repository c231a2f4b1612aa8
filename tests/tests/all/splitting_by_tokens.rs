//! Compares the scanner with the obvious splitter, which tokenizes the script and looks for the
//! terminator in each token.
//!
//! The scanner copies a client, and the tokens are the server's. Inputs that those two read
//! differently, which `docs/scripts.md` lists, are left out.

use std::ops::Range;

use lexql::script::{PieceKind, Script, ScriptOptions};
use lexql::{AnyDialect, Fault, InstructionSet, Kind, Lexer, Mark, Token, Warning};
use proptest::prelude::*;

use crate::inputs::{dialect, rows, seeded, text};

/// Whether a client of any dialect may read `token` differently from its server.
fn any_client_differs(token: Token, input: &[u8]) -> bool {
    splits_a_character(token, input)
        || token.warning() == Some(Warning::DroppedNumber)
        || has_backslash_command(token, input)
        || is_shell_comment(token, input)
        || input[token.start()..].starts_with("\u{feff}".as_bytes())
        || may_hide_a_quote(token, input)
}

/// After `@`, `@@`, a dot or digits, the server reads a byte and not a character.
fn splits_a_character(token: Token, input: &[u8]) -> bool {
    let text = token.text(input);
    let is_read_by_byte = matches!(input[..token.start()], [.., b'@' | b'.'])
        || text.first().is_some_and(u8::is_ascii_digit);
    is_read_by_byte && !text.is_ascii()
}

/// A backslash outside quotes and comments starts a client command.
fn has_backslash_command(token: Token, input: &[u8]) -> bool {
    let text = token.text(input);
    let is_enclosed =
        matches!(token.kind(), Kind::String | Kind::QuotedName | Kind::Comment | Kind::Fault);
    !is_enclosed && text.contains(&b'\\') && text.is_ascii()
}

/// The `sqlite3` shell takes a line that starts with `#` for a comment.
fn is_shell_comment(token: Token, input: &[u8]) -> bool {
    let starts_line = matches!(input[..token.start()], [] | [.., b'\n']);
    starts_line && token.text(input).starts_with(b"#") && token.kind() != Kind::Comment
}

/// Whether the client may see a quote or a terminator where the server has `token`: in a version
/// comment that the server skips, in SQLite's `$a(;)`, or at a `$$` that touches the token.
fn may_hide_a_quote(token: Token, input: &[u8]) -> bool {
    let text = token.text(input);
    let is_version_comment = text.starts_with(b"/*!") || text.starts_with(b"/*M!");
    let is_before_dollar = input.get(token.end()) == Some(&b'$');
    match token.kind() {
        Kind::Comment => is_version_comment,
        Kind::Parameter => text.contains(&b'(') || is_before_dollar,
        Kind::Fault => {
            is_version_comment
                || text == b"\x0b"
                || (token.fault() == Some(Fault::MalformedVariable) && text.contains(&b'('))
        }
        Kind::AtName => text.contains(&b'`') || is_before_dollar,
        Kind::Real | Kind::VersionOpen | Kind::Mark | Kind::Name => {
            is_before_dollar || (text.contains(&b'$') && !text.is_ascii())
        }
        _ => text == b"\0",
    }
}

/// Between statements, the `mariadb` client takes `--` for a comment whatever follows it.
fn is_mariadb_client_comment(token: Token, input: &[u8]) -> bool {
    input[token.start()..].starts_with(b"--") && token.kind() != Kind::Comment
}

/// For `psql`, a malformed number can hold the prefix of a string, and the variable `:a` ends at a
/// `$`.
fn psql_differs(token: Token, input: &[u8]) -> bool {
    let touches_quote = matches!(input[token.end()..], [b'\'' | b'&' | b'$', ..])
        || token.text(input).contains(&b'$');
    (token.fault().is_some() && (touches_quote || input.contains(&0)))
        || token.mark() == Some(Mark::Colon)
}

/// Returns the positions in `token` at which a terminator can start. That is anywhere in a word or
/// an operator, as in `END$$`, but only in the opener of a quote or comment.
fn terminator_positions(dialect: &AnyDialect, token: Token, input: &[u8]) -> Range<usize> {
    let is_word_or_operator = matches!(
        token.kind(),
        Kind::Name
            | Kind::Keyword
            | Kind::AtName
            | Kind::Mark
            | Kind::Introducer
            | Kind::VersionClose
    );
    if is_word_or_operator && dialect.name() != "postgresql" {
        return token.span();
    }
    // A dollar quote is not open before the `$` that ends its tag.
    if token.kind() != Kind::Parameter
        && let Some(after_dollar) = token.text(input).strip_prefix(b"$")
        && let Some(tag_len) = after_dollar.iter().position(|&byte| byte == b'$')
    {
        return token.start()..token.start() + tag_len + "$$".len();
    }
    token.start()..token.end().min(token.start() + 1)
}

/// The start of a script, through its first terminator.
struct FirstStatement {
    /// From the first token to the last, if there are any.
    code: Option<Range<usize>>,
    /// The position after the terminator.
    end: usize,
}

/// Finds the first statement of `input`. Returns `None` if the client reads it differently.
fn first_statement(
    dialect: &AnyDialect,
    input: &[u8],
    terminator: &[u8],
) -> Option<FirstStatement> {
    let is_mariadb = dialect.name() == "mariadb";
    let is_postgresql = dialect.name() == "postgresql";
    let mut code: Option<Range<usize>> = None;
    let mut depth = 0usize;
    for token in Lexer::new(dialect, input) {
        if any_client_differs(token, input)
            || (is_mariadb && code.is_none() && is_mariadb_client_comment(token, input))
            || (is_postgresql && psql_differs(token, input))
        {
            return None;
        }
        match token.mark() {
            Some(Mark::LeftParen) if is_postgresql => depth += 1,
            Some(Mark::RightParen) => depth = depth.saturating_sub(1),
            _ => {}
        }
        let terminator_start = terminator_positions(dialect, token, input)
            .find(|&position| depth == 0 && input[position..].starts_with(terminator));
        let code_end = terminator_start.unwrap_or(token.end());
        if !matches!(token.kind(), Kind::Blank | Kind::Comment) && code_end > token.start() {
            let code_start = code.map_or(token.start(), |code| code.start);
            code = Some(code_start..code_end);
        }
        if let Some(start) = terminator_start {
            return Some(FirstStatement { code, end: start + terminator.len() });
        }
    }
    Some(FirstStatement { code, end: input.len() })
}

/// Returns the statements of `input`, or `None` if the client reads it differently.
fn split_by_tokens<'a>(
    dialect: &AnyDialect,
    mut input: &'a [u8],
    terminator: &[u8],
) -> Option<Vec<&'a [u8]>> {
    let mut statements = Vec::new();
    while !input.is_empty() {
        let FirstStatement { code, end } = first_statement(dialect, input, terminator)?;
        if let Some(code) = code {
            statements.push(&input[code]);
        }
        input = &input[end..];
    }
    Some(statements)
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn fast_splitting_equals_splitting_by_tokens(
        dialect in dialect(),
        terminator in prop::sample::select(&[";", ";", "$$", "//", "#", ";;"][..]),
        body in prop_oneof![text(";¦;;¦//¦ select /*+ ; */", 10, 30), text(";", 150, 200), rows()],
    ) {
        let is_mysql = matches!(dialect, AnyDialect::MySql(_) | AnyDialect::MariaDb(_));
        let terminator = if is_mysql { terminator } else { ";" };
        let header = if is_mysql { format!("DELIMITER {terminator}\n") } else { String::new() };
        let input = [header.as_bytes(), &body].concat();
        let wanted = split_by_tokens(&dialect, &body, terminator.as_bytes());
        let commands = Script::new(&dialect, &input).flatten().filter(|piece| piece.kind() == PieceKind::Command);
        prop_assume!(wanted.is_some() && commands.count() == usize::from(is_mysql));
        for set in InstructionSet::available() {
            let script = Script::with_options(&dialect, &input, ScriptOptions::new().with_instruction_set(set));
            let statements = script.statements().map(|piece| piece.unwrap().bytes().escape_ascii().to_string());
            let wanted = wanted.iter().flatten().map(|text| text.escape_ascii().to_string());
            prop_assert_eq!(statements.collect::<Vec<_>>(), wanted.collect::<Vec<_>>(), "{}", input.escape_ascii());
        }
    }
}
