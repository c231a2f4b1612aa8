//! What `lexql split` keeps.

use serde_json::json;

use crate::lexql;

const COMMENTED: &str =
    "-- a\n\n/* b */ DO 1; -- of one\n# c\nDELIMITER //\n-- d\nDO 2// -- of two\n-- of none";

#[test]
fn comments_stay_above_their_statement() {
    assert_eq!(
        lexql("split --comments", COMMENTED).out,
        "-- a\n\n/* b */\nDO 1;\n# c\n-- d\nDO 2;\n"
    );
    let rows = lexql("split --comments --format jsonl", COMMENTED);
    assert_eq!(rows.column("text"), json!(["-- a\n\n/* b */ DO 1", "-- d\nDO 2"]));
    assert_eq!((rows.column("start"), rows.column("line")), (json!([0, 47]), json!([1, 6])));
}

#[test]
fn a_table_comes_with_its_session_and_its_own_comments() {
    let dump = "SET NAMES latin1;\n-- a\nCREATE TABLE a (b INT);\n-- b\nCREATE TABLE `b` (a INT);\n\
        LOCK TABLES a WRITE; INSERT INTO a VALUES ('b'); UNLOCK TABLES; INSERT INTO db.b VALUES (1);";
    let kept = "SET NAMES latin1;\n-- b\nCREATE TABLE `b` (a INT);\nINSERT INTO db.b VALUES (1);\n";
    assert_eq!(lexql("split --comments --table b", dump).out, kept);
    let missing = lexql("split --table c", dump);
    assert!(missing.status == 1 && missing.err.contains("table `c`"));
}

#[test]
fn endless_commands_in_one_statement_are_refused() {
    let ran = |count| lexql("split --count", format!("DO {} 1", "\\p".repeat(count)));
    assert_eq!((ran(50_000).status, ran(50_001).status), (0, 2));
}

#[test]
fn only_what_the_client_sends_is_listed() {
    let ran = lexql("split -z", "\\w DROP TABLE t; DO 1 \\c\nwarnings\nDO \\p2;\nquit\nDO 3;");
    assert_eq!(ran.out, "DROP TABLE t\0DO 2\0");
}

/// Splits `first` and a second file that holds `SELECT 2;`.
fn split_two(dialect: &str, first: &str) -> crate::Ran {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.sql"), first).unwrap();
    std::fs::write(folder.path().join("b.sql"), "SELECT 2;").unwrap();
    lexql(&format!("split -d {dialect} {}", folder.path().display()), "")
}

#[test]
fn the_end_of_one_file_does_not_swallow_the_next() {
    for (dialect, first) in [
        ("postgresql", "COPY t FROM stdin;\n1\n\\."),
        ("postgresql", "COPY t FROM stdin;\r\n1\r\n\\."),
        ("postgresql", "COPY t FROM stdin;\n1"),
        ("postgresql", "COPY t FROM stdin;\n1\n"),
        ("postgresql", "COPY t FROM stdin; -- no rows"),
        ("postgresql", "\\copy t from stdin"),
        ("postgresql", "SELECT 1 -- a comment"),
        ("postgresql", "SELECT 1;\n\\connect shop"),
        ("mysql", "DELIMITER //\nDO 1; DO 1"),
        ("mysql", "use shop"),
        ("sqlite", "SELECT 1 /* open"),
        ("sqlite", "SELECT 1;\n.mode csv"),
    ] {
        let ran = split_two(dialect, first);
        assert!(!ran.err.contains("ends inside a statement"), "{first}: {}", ran.err);
        let again = lexql(&format!("split -d {dialect} --format jsonl"), &ran.out).column("text");
        assert_eq!(again.as_array().unwrap().last().unwrap(), "SELECT 2", "{first}");
    }
    let crlf = split_two("postgresql", "COPY t FROM stdin;\r\n1\r\n2");
    assert!(crlf.out.contains("1\r\n2\r\n\\.\r\n"));
}

#[test]
fn a_file_that_cannot_be_ended_is_an_error() {
    for (dialect, first) in [
        ("postgresql", "SELECT (1"),
        ("postgresql", "COPY t FROM stdin"),
        ("postgresql", "COPY t FROM stdin (FORMAT binary);\nPGCOPY"),
        ("postgresql", "CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT 1;"),
        ("sqlite", "CREATE TRIGGER g AFTER INSERT ON t BEGIN SELECT 1;"),
        ("mysql", "SELECT 'a"),
    ] {
        let ran = split_two(dialect, first);
        assert!(ran.status == 1 && ran.err.contains("ends inside a statement"), "{first}");
    }
}

#[test]
fn only_a_command_that_chooses_a_terminator_is_left_out_without_a_note() {
    assert!(lexql("split -d postgresql", "\\dt\nSELECT 1;").err.contains("left out"));
    assert_eq!(lexql("split -d mysql", "\\d //\nDO 1//\ndelimiter ;\n").err, "");
}

#[test]
fn a_closed_pipe_is_no_sign_of_a_missing_table() {
    use std::process::{Command, Stdio};

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "SET @a = 1;\n".repeat(50_000) + "INSERT INTO t VALUES (1);").unwrap();
    let mut command = Command::new(crate::LEXQL);
    command.args(["split", "--table", "t"]).arg(file.path());
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_definition_without_room_is_an_error_only_if_it_is_needed() {
    let body = "a".repeat(49 << 20);
    let dump = format!(
        "CREATE FUNCTION f() RETURNS int AS $${body}$$;\n\
         CREATE TABLE t (a int DEFAULT f());\nCREATE TABLE u (a int);"
    );
    let needed = lexql("split -d postgresql --no-check --table t", &dump);
    assert!(needed.status == 1 && needed.err.contains("48 MiB") && needed.err.contains(":2:1"));
    assert_eq!(lexql("split -d postgresql --no-check --table u", &dump).status, 0);
}
