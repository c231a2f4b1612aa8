//! The rules that the Python and npm packages share.

use lexql::AnyDialect;
use lexql::binding::{Selected, Selection};
use lexql::log::{RankOptions, rank};
use lexql::mysql::Digester;
use lexql::script::Script;
use rstest::rstest;

/// Each statement of `script`, and the notices that no statement has got under the name `(none)`.
fn select(dialect: &str, script: &str) -> Vec<Selected<String>> {
    let mut selection = Selection::new(false);
    let mut selected = Vec::new();
    for piece in Script::new(&dialect.parse::<AnyDialect>().unwrap(), script) {
        let piece = piece.unwrap();
        selected.extend(selection.push(&piece, || piece.text().into_owned()));
    }
    selected.extend(selection.release());
    selected.push(Selected { item: "(none)".into(), notices: selection.take_unclaimed() });
    selected
}

/// Each notice as `statement: code: the text that it is about`.
fn notices(dialect: &str, script: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for Selected { item, notices } in select(dialect, script) {
        for notice in notices {
            let text = &script[notice.span.start as usize..notice.span.end as usize];
            lines.push(format!("{item}: {}: {text}", notice.code));
        }
    }
    lines
}

#[rstest]
#[case("pg", r"\i a.sql")]
#[case("pg", r"\ir a.sql")]
#[case("pg", r"\include_relative a.sql")]
#[case("pg", r"\COPY t from 'a.csv'")]
#[case("pg", r"\connect shop")]
#[case("pg", r"\set id 4")]
#[case("pg", r"\! psql -f a.sql")]
#[case("pg", r"\echo `psql -f a.sql`")]
#[case("pg", r"\lo_import a.png")]
#[case("pg", r"\gexec")]
#[case("mysql:8.0", "SOURCE a.sql")]
#[case("mysql:8.0", r"\. a.sql")]
#[case("mysql:8.0", r"\u shop")]
#[case("mariadb", "source a.sql")]
#[case("mariadb", "system rm a")]
#[case("sqlite", ".read a.sql")]
#[case("sqlite", ".rea a.sql")]
#[case("sqlite", ".import a.csv t")]
#[case("sqlite", ".open a.db")]
fn a_command_that_does_work_is_reported_anywhere(#[case] dialect: &str, #[case] command: &str) {
    for (script, statement) in [
        (format!("{command}\nSELECT 1;\nSELECT 2;"), "SELECT 1"),
        (format!("SELECT 1;\n{command}\nSELECT 2;"), "SELECT 1"),
        (format!("SELECT 1;\nSELECT 2;\n{command}"), "SELECT 2"),
        (command.to_owned(), "(none)"),
    ] {
        assert_eq!(
            notices(dialect, &script),
            [format!("{statement}: command-left-out: {command}")]
        );
    }
}

#[rstest]
#[case(
    "pg",
    "\\restrict k\nSELECT 1;\n\\unrestrict k\n\\set ON_ERROR_STOP on\n\\dt+\n\\echo a\n\\q"
)]
#[case("pg", "SELECT 1\\; SELECT 2 \\g\nSELECT 3 \\r")]
#[case("mysql:8.0", "DELIMITER $$\nDO \\W 1$$\nDELIMITER ;\nDO 2\\G status;\nquit")]
#[case("mariadb", "sandbox\nDO 1;;")]
#[case("sqlite", ".mode csv\n.headers on\nSELECT 1;\n.quit")]
fn other_commands_are_not(#[case] dialect: &str, #[case] script: &str) {
    assert_eq!(notices(dialect, script), [""; 0]);
}

#[rstest]
#[case("pg", "COPY t FROM stdin;\n1\n\\.\nDO 2", &["COPY t FROM stdin: data-left-out: 1\n\\.\n"])]
#[case("pg", "COPY t FROM stdin; DO 2;\n1\n\\.\n",
    &["COPY t FROM stdin: data-left-out: ", "DO 2: data-left-out: 1\n\\.\n"])]
#[case("pg", "\\copy t from stdin\n1\n\\.\n",
    &["(none): command-left-out: \\copy t from stdin", "(none): data-left-out: 1\n\\.\n"])]
#[case("pg", "DO \\i a\n1;", &["DO \\i a\n1: command-left-out: \\i a"])]
#[case("pg", "SELECT 1 \\gexec", &["SELECT 1: command-left-out: \\gexec"])]
#[case("pg", "DO 1;\n\\quit\nDO 2;", &["DO 1: after-quit: D"])]
#[case("mysql:8.0", "DO 1; source a;", &["DO 1: command-left-out: source a"])]
#[case("mysql:8.0", "DO 1;\nDELIMITER\n", &["DO 1: bad-delimiter: DELIMITER"])]
fn a_statement_has_the_notices_for_the_text_after_it(
    #[case] dialect: &str,
    #[case] script: &str,
    #[case] wanted: &[&str],
) {
    assert_eq!(notices(dialect, script), wanted);
}

#[test]
fn a_long_block_of_data_has_one_notice() {
    let rows = "1\n".repeat(100_000) + "\\.\n";
    let wanted = format!("COPY t FROM stdin: data-left-out: {rows}");
    assert!(notices("pg", &format!("COPY t FROM stdin;\n{rows}")) == [wanted]);
}

#[test]
fn one_notice_stands_for_all_past_the_limit() {
    let script = format!("DO 1;\n{}DELIMITER\nDO 2", "source a\n".repeat(500));
    let notices = &select("mysql:8.0", &script)[0].notices;
    let [.., last] = &notices[..] else { panic!("there are no notices") };
    assert_eq!((notices.len(), last.code, last.severity()), (101, "notices-left-out", "error"));
    assert_eq!(&script[last.span.end as usize..], "\nDO 2");
}

fn digest_text(dialect: &str, query: &str) -> Option<String> {
    let session: AnyDialect = dialect.parse().unwrap();
    let text = session.text_to_digest(query.as_bytes());
    let mut digester = Digester::new();
    let digest = digester.digest(&session.nearest_mysql().unwrap(), &text).ok()?;
    Some(digest.text().to_owned())
}

#[rstest]
#[case("mariadb,MSSQL", "SELECT [a'b]", Some("SELECT `a'b`"))]
#[case("mariadb,MSSQL", "SELECT [a'b], 'secret', [c'd]", Some("SELECT `a'b` , ? , `c'd`"))]
#[case("mariadb,MSSQL", "SELECT [a#b].[c]]][d]", Some("SELECT `a#b` . `c]` `d`"))]
#[case("mariadb,MSSQL", "SELECT [a`b], 1", Some("SELECT `a`b` , ?"))]
#[case("mariadb,MSSQL", "SELECT [a", None)]
#[case(
    "mariadb",
    "SELECT /*M! a, */ /*!100100 b, */ /*!80000 ' */ c",
    Some("SELECT `a` , `b` , `c`")
)]
#[case("mariadb", "SELECT /*M! a", None)]
#[case("mysql:5.7", "SELECT /*!80000 ' */ /*!50000 a */", Some("SELECT `a`"))]
fn a_digest_has_the_tokens_of_its_own_dialect(
    #[case] dialect: &str,
    #[case] query: &str,
    #[case] wanted: Option<&str>,
) {
    assert_eq!(digest_text(dialect, query).as_deref(), wanted);
}

#[test]
fn so_has_a_digest_of_a_log() {
    let log = "# Query_time: 1\nSELECT [a'b], 'secret', [c'd];\n";
    let dialect: AnyDialect = "mariadb,MSSQL".parse().unwrap();
    let ranking =
        rank([Ok(log.as_bytes())], &RankOptions::new().with_dialect(dialect).unwrap(), drop);
    assert_eq!(ranking.groups()[0].text(), Some("SELECT `a'b` , ? , `c'd`"));
}
