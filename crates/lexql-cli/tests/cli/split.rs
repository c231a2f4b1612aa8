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
