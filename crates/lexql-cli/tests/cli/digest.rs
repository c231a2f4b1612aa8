//! `lexql digest`

use rstest::rstest;
use serde_json::json;

use crate::lexql;

#[test]
fn groups_past_the_limit_are_one_and_the_others_are_exact() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("1.sql"), "DO a;").unwrap();
    let distinct: String = (0..3000).map(|number| format!("DO b{number};\n")).collect();
    std::fs::write(folder.path().join("2.sql"), distinct + "DO a; DO b0;").unwrap();
    let path = folder.path().display();
    let ran = lexql(&format!("digest --summary --max-groups 2 --format jsonl {path}"), "");
    assert_eq!(ran.column("digest_text"), json!(["DO `a`", "DO `b0`", null]));
    assert_eq!(ran.column("count"), json!([2, 2, 2999]));
    assert_eq!(ran.column("group"), json!([null, null, "rest"]));
    assert_eq!(ran.column("line"), json!([1, 1, 2]));
    assert!(ran.err.contains("over 2 groups") && ran.err.contains("2999 queries"), "{}", ran.err);
}

#[rstest]
#[case("mysql", "SELECT 'secret', x'1';")]
#[case("mysql", "SET sql_mode = 'secret';")]
#[case("mysql", "SET NAMES 'secret';")]
#[case("mysql", "INSERT INTO t VALUES ('secret'),")]
#[case("postgresql", "SET client_encoding = 'secret';")]
#[case("sqlite", "SELECT 'secret")]
fn no_message_shows_a_literal(#[case] dialect: &str, #[case] script: &str) {
    let ran = lexql(&format!("digest -d {dialect}"), script);
    assert!(ran.err.contains("<stdin>:1:") && !ran.err.contains("secret"), "{}", ran.err);
}
