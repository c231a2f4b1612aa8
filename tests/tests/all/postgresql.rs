//! Tests PostgreSQL beyond its recorded cases: diffs to it, `COPY` data and `psql`'s variables.

use std::io::Read;

use lexql::diff::Diff;
use lexql::script::{PieceKind, Script, ScriptOptions, ScriptReader};
use lexql::{Kind, MySql, PostgreSql};
use rstest::rstest;

/// Each case has an expression, a part of the explanation of its difference, and the suggested fix.
#[rstest]
#[case(
    "`a`",
    "backticks quote an identifier in mysql but not in postgresql",
    Some(r#"write "a" to keep it the same identifier"#)
)]
#[case(
    r#""a""#,
    "is a string in mysql but an identifier in postgresql",
    Some("write 'a' to keep it a string")
)]
#[case(r"'a\n'", "means `a<LF>` in mysql", Some("write 'a\n' to keep its value"))]
#[case("1 # a", "a comment in mysql", Some("to keep it a comment, write -- a"))]
#[case(
    "a || b",
    "means OR in mysql but concatenates strings in postgresql",
    Some("write OR to keep its meaning")
)]
#[case(
    "a && b",
    "is AND in mysql but is a test for overlap in postgresql",
    Some("write AND to keep its meaning")
)]
#[case("a ^ b", "is bitwise XOR in mysql but is a power in postgresql", None)]
#[case("@v", "is the start of a variable in mysql but is the absolute value in postgresql", None)]
#[case("a::b", "2 tokens in mysql but a cast in postgresql", None)]
#[case(
    "0x41",
    "a binary string in mysql but a number in postgresql",
    Some(r"write '\x41' to keep it a binary string, or 65 if a number is meant")
)]
#[case(
    "a FROM User",
    "is an identifier in mysql but a reserved word in postgresql",
    Some(r#"quote it as "user" to keep it an identifier"#)
)]
fn common_differences_from_mysql_are_explained(
    #[case] sql: &str,
    #[case] sentence: &str,
    #[case] help: Option<&str>,
) {
    let sql = format!("SELECT {sql}");
    let mut differences =
        Diff::new(&MySql::default(), &PostgreSql::default(), sql.as_bytes()).map(Result::unwrap);
    let difference = differences.find(|difference| difference.class().changes_meaning()).unwrap();
    let explained = difference.explain("mysql", "postgresql");
    assert!(explained.contains(sentence), "{explained}");
    assert_eq!(difference.suggestion().as_deref(), help);
}

#[test]
fn only_a_quoted_identifier_with_capitals_differs_by_case_folding() {
    let sql = br#"SELECT Abc, "abc", "Abc""#;
    let differences: Vec<_> =
        Diff::new(&lexql::Sqlite::default(), &PostgreSql::default(), &sql[..])
            .map(Result::unwrap)
            .map(|difference| (difference.span(), difference.suggestion()))
            .collect();
    let help = r#"write "abc" so that unquoted uses still find it"#;
    assert_eq!(differences, [(19..24, Some(help.to_owned()))]);
}

/// The data is one long line, or many empty ones. Neither is held in memory as a whole.
#[rstest]
fn a_block_of_data_comes_in_small_pieces(#[values(b'a', b'\n')] byte: u8) {
    const DATA_BYTES: usize = 5 << 20;
    const MAX_PIECE_BYTES: usize = 100 << 10;

    let source = b"COPY t FROM stdin;\n"
        .chain(std::io::repeat(byte).take(DATA_BYTES as u64))
        .chain(&b"\n\\.\nSELECT 1"[..]);
    let options = ScriptOptions::new().with_max_statement(100);
    let mut reader = ScriptReader::with_options(&PostgreSql::default(), source, options);
    let mut data_bytes = 0;
    let mut statements = 0;
    while let Some(piece) = reader.next_piece().unwrap() {
        assert!(piece.bytes().len() < MAX_PIECE_BYTES);
        if piece.kind() == PieceKind::Data {
            data_bytes += piece.bytes().len();
        }
        statements += usize::from(piece.is_statement());
    }
    assert_eq!(data_bytes, DATA_BYTES + "\n\\.\n".len());
    assert_eq!(statements, 2);
}

#[test]
fn a_raw_query_has_no_variables() {
    let session = PostgreSql::default();
    let sql = "SELECT a[1:n], :'b'";
    let options = ScriptOptions::new().with_raw(true);
    let query = Script::with_options(&session, sql, options).next().unwrap().unwrap();
    assert!(query.tokens().eq(lexql::Lexer::new(&session, sql)));
}

#[test]
fn a_variable_is_one_token_of_a_script() {
    let statement =
        Script::new(&PostgreSql::default(), r#"SELECT :a, :'b', :"c", :{?d}, e::f, :'g h'"#)
            .next()
            .unwrap()
            .unwrap();
    let variables = statement.tokens().filter(|token| token.kind() == Kind::Variable);
    assert_eq!(
        variables.map(|token| token.span()).collect::<Vec<_>>(),
        [7..9, 11..15, 17..21, 23..28]
    );
}
