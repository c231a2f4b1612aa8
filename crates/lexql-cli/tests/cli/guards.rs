//! `lexql redact`, `check --read-only`, fingerprints and statement types.

use rstest::rstest;
use serde_json::json;

use crate::lexql;

#[test]
fn redact_leaves_out_commands_and_data() {
    let script = "\\set a 'secret'\nCOPY t FROM stdin;\nsecret\n\\.\nSELECT 'secret',\n\t\"\x1b\"; -- secret";
    assert_eq!(
        lexql("redact -d postgresql", script).out,
        "COPY t FROM stdin;\nSELECT ?,\n\t\"\\x1b\";\n"
    );
    assert_eq!(lexql("redact -d postgresql --format jsonl", script).column("line"), json!([2, 5]));
}

#[test]
fn the_diagnostics_of_redact_quote_nothing() {
    let ran = lexql("redact", "SET sql_mode = 'secret'; SELECT x'secret', 1; SELECT 'secret");
    assert_eq!((ran.status, &*ran.out), (1, "SET sql_mode = ?;\nSELECT ?;\nSELECT ?;\n"));
    assert!(
        ran.err.contains(":1:33: error") && !ran.err.to_lowercase().contains("secret"),
        "{}",
        ran.err
    );
}

#[test]
fn redact_refuses_a_log_before_it_writes() {
    let ran = lexql("redact", "SELECT secret;\n# Query_time: 1 'secret'\nSELECT 1;");
    assert_eq!((ran.status, &*ran.out), (2, ""));
    assert!(ran.err.contains(":2: this looks like a server's log") && !ran.err.contains("secret"));
}

#[test]
fn redact_fails_where_the_quoting_may_be_inside_out() {
    let ran = lexql("redact", "SELECT 'a'secret; SELECT secret;");
    assert_eq!((ran.status, &*ran.out), (1, "SELECT ??;\n"));
    assert!(ran.err.contains(":1:11: error") && !ran.err.contains("secret"), "{}", ran.err);
}

#[rstest]
#[case("", "SELECT 1; SHOW TABLES; -- a", &[])]
#[case("", "SELECT 1; DROP TABLE t; SELECT f(1)", &["read-only-not-a-query", "read-only-function"])]
#[case(" --allow-function f,g", "SELECT f(g(1))", &[])]
#[case("", "SELECT 1;\n\\! date\n", &["read-only-command"])]
#[case("", "SELECT 1 /*!99999 INTO @a */;", &["read-only-hidden-code"])]
#[case(" -d postgresql", "SELECT 'DROP TABLE t' \\gexec\n", &["read-only-command"])]
#[case(" --raw", "SELECT 1; SELECT 2", &["read-only-second-statement"])]
fn check_refuses_all_but_reads(
    #[case] options: &str,
    #[case] script: &str,
    #[case] codes: &[&str],
) {
    let ran = lexql(&format!("check --read-only --format jsonl{options}"), script);
    assert_eq!((ran.column("code"), ran.status), (json!(codes), i32::from(!codes.is_empty())));
}

#[test]
fn an_empty_query_is_not_read_only() {
    assert_eq!(["", "-- a"].map(|query| lexql("check --read-only --raw", query).status), [1, 1]);
    let ran = lexql("check --read-only --raw --format jsonl", "");
    assert_eq!((ran.column("code"), ran.status), (json!(["read-only-no-query"]), 1));
}

#[test]
fn other_servers_get_fingerprints() {
    let ran = lexql(
        "digest -d sqlite --summary --format jsonl",
        "select a in (1); SELECT a IN (2, 'b');",
    );
    assert_eq!(
        (ran.column("fingerprint_text"), ran.column("count")),
        (json!(["SELECT a IN (...)"]), json!([2]))
    );
    assert_eq!(ran.column("digest"), json!([null]));
    assert_eq!(ran.column("fingerprint")[0].as_str().map(str::len), Some(32));
}

#[test]
fn split_gives_the_statement_types() {
    let ran = lexql("split --format jsonl", "(select 1); with a as (select 1) delete from t; x");
    assert_eq!(ran.column("verb"), json!(["SELECT", "DELETE", null]));
}
