//! The fast splitter against the obvious one, which looks at every token.

use lexql::script::{PieceKind, Script, ScriptOptions};
use lexql::{AnyDialect, Fault, InstructionSet, Kind, Lexer, Mark, Token, Warning};
use proptest::prelude::*;

use crate::inputs::{dialect, rows, seeded, text};

/// Where a client and its server's lexer part ways, as `docs/scripts.md` lists, and the splitter
/// follows the client.
fn client_reads_it_otherwise(token: Token, input: &[u8]) -> bool {
    let (text, rest) = (token.text(input), &input[token.start()..]);
    let before_dollar = input.get(token.end()) == Some(&b'$');
    // After `@`, `@@` and digits the server reads a byte, not a character.
    let is_version_comment = text.starts_with(b"/*!") || text.starts_with(b"/*M!");
    let by_byte = matches!(input[..token.start()], [.., b'@' | b'.'])
        || text.first().is_some_and(u8::is_ascii_digit);
    let cuts_a_character = by_byte && !text.is_ascii();
    cuts_a_character
        || token.warning() == Some(Warning::DroppedNumber)
        || !matches!(token.kind(), Kind::String | Kind::QuotedName | Kind::Comment | Kind::Fault)
            && text.contains(&b'\\')
            && text.is_ascii()
        || matches!(input[..token.start()], [] | [.., b'\n'])
            && text.starts_with(b"#")
            && token.kind() != Kind::Comment
        || rest.starts_with("\u{feff}".as_bytes())
        || match token.kind() {
            Kind::Comment => is_version_comment,
            Kind::Parameter => text.contains(&b'(') || before_dollar,
            Kind::Fault => {
                is_version_comment
                    || text == b"\x0b"
                    || token.fault() == Some(Fault::MalformedVariable) && text.contains(&b'(')
            }
            Kind::AtName => text.contains(&b'`') || before_dollar,
            Kind::Real | Kind::VersionOpen | Kind::Mark | Kind::Name => {
                before_dollar || text.contains(&b'$') && !text.is_ascii()
            }
            _ => text == b"\0",
        }
}

/// The statements, or `None` if the client reads the input otherwise.
fn by_tokens<'a>(
    dialect: &AnyDialect,
    mut input: &'a [u8],
    terminator: &[u8],
) -> Option<Vec<&'a [u8]>> {
    let mut statements = Vec::new();
    while !input.is_empty() {
        let (mut code, mut next, mut depth) = (None, input.len(), 0usize);
        for token in Lexer::new(dialect, input) {
            let is_remark = dialect.name() == "mariadb"
                && code.is_none()
                && input[token.start()..].starts_with(b"--");
            if client_reads_it_otherwise(token, input) || is_remark && token.kind() != Kind::Comment
            {
                return None;
            }
            if dialect.name() == "postgresql" {
                depth = (depth + usize::from(token.mark() == Some(Mark::LeftParen)))
                    .saturating_sub(usize::from(token.mark() == Some(Mark::RightParen)));
                // For psql a faulty number can hold a string's prefix, and `:a` ends at a `$`.
                let before_quote = matches!(input[token.end()..], [b'\'' | b'&' | b'$', ..])
                    || token.text(input).contains(&b'$');
                if token.fault().is_some() && (before_quote || input.contains(&0))
                    || token.mark() == Some(Mark::Colon)
                {
                    return None;
                }
            }
            let is_opaque = dialect.name() == "postgresql"
                || !matches!(
                    token.kind(),
                    Kind::Name
                        | Kind::Keyword
                        | Kind::AtName
                        | Kind::Mark
                        | Kind::Introducer
                        | Kind::VersionClose
                );
            // A dollar quote is not open before the `$` that ends its tag.
            let tag =
                token.text(input).strip_prefix(b"$").filter(|_| token.kind() != Kind::Parameter);
            let opener = tag
                .and_then(|tag| tag.iter().position(|&byte| byte == b'$'))
                .map_or(1, |len| len + 2);
            let searched = token.span().take(if is_opaque { opener } else { usize::MAX });
            let found =
                searched.into_iter().find(|&at| depth == 0 && input[at..].starts_with(terminator));
            let end = found.unwrap_or(token.end());
            if !matches!(token.kind(), Kind::Blank | Kind::Comment) && end > token.start() {
                code = Some((code.map_or(token.start(), |(start, _)| start), end));
            }
            if let Some(at) = found {
                next = at + terminator.len();
                break;
            }
        }
        statements.extend(code.map(|(start, end)| &input[start..end]));
        input = &input[next..];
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
        let wanted = by_tokens(&dialect, &body, terminator.as_bytes());
        let commands = Script::new(&dialect, &input).flatten().filter(|p| p.kind() == PieceKind::Command);
        prop_assume!(wanted.is_some() && commands.count() == usize::from(is_mysql));
        for set in InstructionSet::available() {
            let script = Script::with_options(&dialect, &input, ScriptOptions::new().with_instruction_set(set));
            let statements = script.statements().map(|piece| piece.unwrap().bytes().escape_ascii().to_string());
            let wanted = wanted.iter().flatten().map(|text| text.escape_ascii().to_string());
            prop_assert_eq!(statements.collect::<Vec<_>>(), wanted.collect::<Vec<_>>(), "{}", input.escape_ascii());
        }
    }
}
