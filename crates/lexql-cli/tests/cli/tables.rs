//! `lexql tables`, and the summary in `lexql digest`.

use serde_json::json;

use crate::lexql;

const SCRIPT: &str = "SELECT 1 FROM shop.orders;\nSET sql_mode = 'ANSI';\nTRUNCATE \"a\x1bb\"; DROP TABLE shop.orders;";

#[test]
fn a_script_gives_each_table_once() {
    let ran = lexql("tables --format jsonl", SCRIPT);
    assert_eq!((ran.status, ran.column("table")), (0, json!(["shop.orders", "a\x1bb"])));
    assert_eq!(ran.column("access"), json!([["read", "schema"], ["write"]]));
    assert_eq!(ran.column("parts"), json!([["shop", "orders"], ["a\x1bb"]]));
}

#[test]
fn text_for_a_terminal_holds_no_escape_character() {
    let ran = lexql("tables", SCRIPT);
    assert!(ran.out.starts_with("read,schema        shop.orders\nwrite  "), "{}", ran.out);
    assert!(!ran.out.contains('\x1b'));
}

#[test]
fn a_list_that_may_be_incomplete_is_an_error() {
    let too_deep = format!("SELECT 1 FROM a;\nSELECT {}1;", "(".repeat(1001));
    for (script, position) in [(&too_deep[..], ":2:1008"), ("SELECT 1 FROM a, 'b", ":1:18")] {
        let ran = lexql("tables --format jsonl", script);
        assert_eq!((ran.status, ran.column("table")), (1, json!(["a"])));
        assert!(ran.err.contains(position), "{}", ran.err);
    }
}

#[test]
fn each_digest_has_a_summary() {
    let script = "DELIMITER //\nSELECT 1 FROM a; DELETE FROM b; SELECT 2 FROM a//";
    let summaries = |arguments| lexql(arguments, script).column("summary");
    assert_eq!(summaries("digest --format jsonl"), json!(["SELECT a", "DELETE b", "SELECT a"]));
    assert_eq!(summaries("digest --format jsonl --summary"), json!(["SELECT a", "DELETE b"]));
}
