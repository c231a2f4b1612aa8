//! What the clients do beyond finding terminators: `psql`'s branches, data and transactions, and
//! the text that misleads `psql` or `mysql`.

use lexql::check::{CheckOptions, check_script};
use lexql::script::{NoticeKind, Script, ScriptError, ScriptOptions, ScriptWriter};
use lexql::{AnyDialect, PostgreSql, Warning};
use lexql_tests::script;
use proptest::prelude::*;
use rstest::rstest;

use crate::inputs::{one_of, seeded};

/// Returns what is sent of each statement, with one space for each run of whitespace.
fn sent(sql: &str) -> Vec<String> {
    let session = PostgreSql::default();
    script::check(&session, &ScriptOptions::new(), sql.as_bytes(), &[3]);
    let statements = Script::new(&session, sql).statements().map(Result::unwrap);
    let tidy = |text: &[u8]| {
        String::from_utf8_lossy(text).split_whitespace().collect::<Vec<_>>().join(" ")
    };
    statements.map(|piece| tidy(piece.sent())).collect()
}

/// Returns the line and the code of each diagnostic, as in `2:cut-short`.
fn diagnostics(dialect: &str, sql: impl AsRef<[u8]>) -> Vec<String> {
    let session: AnyDialect = dialect.parse().unwrap();
    script::check(&session, &ScriptOptions::new(), sql.as_ref(), &[3]);
    let mut found = Vec::new();
    check_script(&session, sql.as_ref(), &CheckOptions::new(), |diagnostic| {
        found.push(format!("{}:{}", diagnostic.place().line(), diagnostic.code()));
    })
    .unwrap();
    found
}

fn session_after(dialect: &str, sql: &str) -> AnyDialect {
    let mut script = Script::new(&dialect.parse::<AnyDialect>().unwrap(), sql);
    assert!(script.by_ref().all(|piece| piece.is_ok()));
    script.session().clone()
}

#[rstest]
#[case("\\if off\n\\q\n\\endif\na;", &["a"])]
#[case("\\if 'Ye's\n\\q\n\\endif\na;", &[])]
#[case("\\if :x\n\\q\n\\else\n\\q\n\\endif\na;", &["a"])]
#[case("\\if `true`\n\\elif 1\n\\q\n\\endif\na;", &["a"])]
#[case("\\if 0\n\\elif t\na;\n\\elif t\n\\q\n\\else\n\\q\n\\endif\nb;", &["a", "b"])]
#[case("\\if 0\n\\if 1\n\\q\n\\endif\n\\else\na;\n\\q\n\\endif\nb;", &["a"])]
#[case("\\if 0\n\\restrict k\n\\endif\n\\q\na;", &[])]
#[case("\\if 0\na\n\\endif\nb;", &["b"])]
#[case("a\n\\if 0\n\\r\n(b; 'c' \\; \\g\n\\else\nd\n\\endif\n;e;", &["a d", "e"])]
#[case("\\if 1\na\n\\else\nb;\n\\endif\nc;", &["a c"])]
#[case("\\if 0\nCOPY t FROM stdin;\n\\endif\na;", &["COPY t FROM stdin", "a"])]
#[case("\\if :x\nCOPY t FROM stdin;\n';\n\\.\n\\endif\na;", &["COPY t FROM stdin", "a"])]
#[case("\\if :x\n\\copy t from stdin binary\n\\endif\na;", &["a"])]
#[case("\\if :x\n\\copy t from stdin\n1\n  \\else\na;\n\\endif\nb;", &["a", "b"])]
#[case("\\copy t from stdin(a)\na;", &["a"])]
#[case("\\copy s.from from stdin;\na;\n\\.\nb;", &["b"])]
#[case("a \\gx ( format=csv null=') ' ) |cat \\q\nb;", &["a", "b"])]
#[case("a \\g (format=csv) file \\q\nb;", &["a"])]
#[case("COPY t FROM stdin \\gdesc\na;", &["COPY t FROM stdin", "a"])]
fn psql_sends(#[case] sql: &str, #[case] statements: &[&str]) {
    assert_eq!(sent(sql), statements);
}

/// `OFF` stands for a statement that turns `standard_conforming_strings` off.
#[rstest]
#[case("\\if 1\nOFF;\n\\endif", false)]
#[case("\\if 0\nOFF;\n\\endif", true)]
#[case("\\if :x\nOFF;\n\\endif", true)]
#[case("OFF;\n\\if 0\n\\connect\n\\endif", false)]
#[case("OFF;\n\\connect\n\\g", false)]
#[case("OFF \\gdesc", true)]
#[case("\\unset AUTOCOMMIT\nOFF; ROLLBACK", true)]
#[case("\\set AUTOCOMMIT o ff\nOFF; COMMIT; ROLLBACK", false)]
#[case("\\set AUTOCOMMIT 0\nINSERT INTO t VALUES (1);\n\\set AUTOCOMMIT\nOFF; ROLLBACK", true)]
#[case("OFF;\n\\set AUTOCOMMIT off\nVACUUM; DISCARD ALL; ROLLBACK", true)]
#[case("OFF; BEGIN; DISCARD ALL; COMMIT", false)]
#[case("OFF; SELECT 1\\; DISCARD ALL", false)]
#[case("OFF; RESET ALL junk; DISCARD ALL junk", false)]
#[case("BEGIN junk; OFF; ROLLBACK", false)]
#[case("BEGIN ISOLATION LEVEL READ COMMITTED, READ ONLY; OFF; ROLLBACK", true)]
#[case("BEGIN; OFF; SAVEPOINT a b; COMMIT", true)]
#[case("BEGIN; OFF; SAVEPOINT a; ROLLBACK TO b; ROLLBACK TO a; COMMIT", false)]
#[case("\\set ON_ERROR_ROLLBACK on\nBEGIN; OFF; SAVEPOINT a b; COMMIT", false)]
#[case("BEGIN; OFF; PREPARE TRANSACTION 'a'; ROLLBACK", false)]
#[case("OFF\\; ROLLBACK", true)]
#[case("OFF\\; COMMIT junk", true)]
fn psql_leaves_the_session(#[case] sql: &str, #[case] is_standard: bool) {
    let sql = sql.replace("OFF", "SET standard_conforming_strings = off");
    let expected = PostgreSql::default().with_standard_conforming_strings(is_standard);
    assert_eq!(session_after("postgresql", &sql), expected.into());
}

#[test]
fn a_long_savepoint_name_is_truncated() {
    let (long, short) = ("a".repeat(5000), "a".repeat(63));
    let sql =
        format!("BEGIN; SAVEPOINT \"{long}\"; RELEASE {short}; SAVEPOINT {long}; RELEASE {short}");
    assert_eq!(diagnostics("postgresql", sql), [""; 0]);
}

#[rstest]
#[case("COPY t FROM stdin;\n1\n\\.", &[])]
#[case("COPY t FROM stdin BINARY;\n1", &[])]
#[case("COPY t FROM stdin;\n1\n2\n", &["3:cut-short"])]
#[case("COPY t FROM stdin", &["1:cut-short"])]
#[case("COPY t FROM stdin;", &["1:cut-short"])]
#[case("\\copy t from stdin\n", &["1:cut-short"])]
#[case("COPY t FROM stdin; COPY u FROM stdin;\n\\.\n", &["2:cut-short"])]
#[case("COPY t FROM stdin; SELECT\n1", &["2:cut-short"])]
#[case("COPY t FROM stdin;\n\\. \nCOPY u FROM stdin;\n\\.\n", &["2:cut-short"])]
#[case("COPY t FROM stdin;\n  \\.\nCOPY u FROM stdin;\n\\.\n", &["2:cut-short"])]
#[case("\\if :x\nCOPY t FROM stdin;\n\\endif\n", &["3:cut-short"])]
#[case("\\if :x\nBEGIN;\nSET NAMES 'utf8';\n\\connect a\nCOMMIT;\n\\q\n\\endif\nSELECT 1;", &[])]
#[case("SELECT 1\n\\if :x\n+ 1\n\\endif\n;", &[])]
#[case("SELECT 1\n\\if :x\n+ 1;\n\\endif\n", &["1:doubtful-command"])]
#[case("\\if :x\nSELECT 1\n\\endif\nSELECT 2;", &["3:doubtful-command"])]
#[case("\\if :x\n\\encoding gbk\n\\endif", &["2:session"])]
#[case("\\set AUTOCOMMIT :x\nSET NAMES 'gbk';\nROLLBACK;", &["3:session"])]
#[case("\\if 1 = 1\n\\else\n\\else\n\\endif", &["1:doubtful-command", "3:doubtful-command"])]
#[case("BEGIN;\nDISCARD ALL;", &["2:session"])]
#[case("CREATE FUNCTION f() BEGIN ATOMIC SELECT CASE a WHEN 1 THEN 2 END; END;", &[])]
#[case("CREATE FUNCTION f() BEGIN ATOMIC END;", &[])]
#[case("CREATE FUNCTION f() BEGIN ATOMIC SELECT 1; END \\g", &[])]
#[case("CREATE FUNCTION f() BEGIN ATOMIC SELECT 1; SELECT 2 AS end; END;", &["1:routine-cut-open"])]
#[case("CREATE FUNCTION f() BEGIN ATOMIC SELECT s.case FROM s; END; SELECT 1;", &["1:missing-end"])]
#[case("CREATE FUNCTION begin() RETURN 1; SELECT 1;", &["1:missing-end"])]
#[case("CREATE FUNCTION f() BEGIN ATOMIC SELECT 1;", &["1:missing-end"])]
fn psql_scripts_get_warnings(#[case] sql: &str, #[case] expected: &[&str]) {
    assert_eq!(diagnostics("postgresql", sql), expected);
}

#[test]
fn a_written_script_keeps_the_commands_of_its_branches() {
    let sql = "\\if :x\n\\q\n\\endif\nSELECT 1\n\\if 0\n(;\n\\endif\n+ 2;";
    let mut writer = ScriptWriter::new();
    let mut written = Vec::new();
    for piece in Script::new(&PostgreSql::default(), sql) {
        writer.write(&piece.unwrap(), b"", |_, bytes| written.extend_from_slice(bytes));
    }
    let expected = "\\if :x\n\\q\n\\endif\nSELECT 1\n\\if 0\\endif\n+ 2;\n";
    assert_eq!(String::from_utf8(written).unwrap(), expected);
}

#[test]
fn branches_past_the_limit_hide_nothing() {
    let sql = format!("{}\\q\n{}a;\\q\nb;", "\\if 1\n".repeat(1002), "\\endif\n".repeat(1002));
    assert_eq!(sent(&sql), ["a"]);
}

#[test]
fn too_many_blocks_of_data_are_refused() {
    let sql = format!("\n{};{}", "COPY a FROM stdin\\;".repeat(300), "\\g ".repeat(300));
    let error = Script::new(&PostgreSql::default(), &sql).find_map(Result::err);
    assert!(matches!(error, Some(ScriptError::TooManyDataBlocks { line: 2, .. })), "{error:?}");
}

const PSQL_FRAGMENTS: &str = "\\if 1\n¦\\if 0\n¦\\if :x\n¦\\elif 1 \\\\¦\\else\n¦\\endif\n¦\\endif¦a¦ ¦;¦(¦)¦\n¦\
    '¦E'a'¦$$¦/*¦*/¦--¦\\;¦\\g ¦\\r ¦\\q ¦\\.¦\n\\.\n¦\r¦COPY t FROM stdin;¦\\copy t from stdin\n¦\
    CREATE FUNCTION ¦BEGIN ATOMIC ¦ END¦é¦\\encoding sjis\n";

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn chunks_do_not_change_branches_and_data(
        fragments in prop::collection::vec(one_of(PSQL_FRAGMENTS), 0..24),
    ) {
        diagnostics("postgresql", fragments.concat());
    }
}

#[rstest]
#[case("mysql", "DO 1;\n--- note\nDO 2;", &["2:doubtful-command"])]
#[case("mysql", "/* a */ --rollback DROP TABLE t;", &["1:doubtful-command"])]
#[case("mariadb", "--changeset a:1\nDO 2;", &[])]
#[case("mariadb", "SET @a = 4; SET STATEMENT a = 1; SET sql_mode = @a;", &[])]
#[case("mysql:5.7", "SET character_set_client = 255;", &["1:session"])]
fn mysql_scripts_get_warnings(#[case] dialect: &str, #[case] sql: &str, #[case] expected: &[&str]) {
    assert_eq!(diagnostics(dialect, sql), expected);
}

#[test]
fn the_rows_that_mysqlbinlog_shows_may_be_binary() {
    assert_eq!(diagnostics("mysql", b"### SET\n###   @1='\xc4\xcaB8\xa0\xb9'\nCOMMIT;"), [""; 0]);
}

#[rstest]
#[case("mysql", "SET character_set_client = 28", "mysql,gbk")]
#[case("mysql,gbk", "SET @a = 300; SET @@session.character_set_client = @a", "mysql")]
#[case("mysql:5.7", "SET character_set_client = 48", "mysql:5.7,latin1")]
#[case("mariadb", "SET character_set_client = 8", "mariadb,latin1")]
#[case("mysql", "SET NAMES 28", "mysql")]
fn a_collation_number_names_a_character_set(
    #[case] dialect: &str,
    #[case] sql: &str,
    #[case] expected: AnyDialect,
) {
    assert_eq!(session_after(dialect, sql), expected);
}

#[test]
fn an_open_comment_in_sqlite_has_one_code() {
    assert_eq!(diagnostics("sqlite", "SELECT 1; /* a"), ["1:unclosed-comment"]);
    assert_eq!(NoticeKind::OpenEndedComment.code(), Warning::UnclosedComment.code());
}
