//! Inputs that a fuzzer found, with their right answers.

use lexql::AnyDialect;
use lexql::guard::{ReadOnly, Reason, fingerprint, redact};
use lexql::script::{Script, ScriptOptions};
use lexql_tests::{diff, script};
use rstest::rstest;

fn dialect(name: &str) -> AnyDialect {
    name.parse().unwrap()
}

#[test]
fn a_nul_ends_a_name_though_strings_have_escapes() {
    let (session, sql) = (dialect("postgresql,standard_conforming_strings=off"), b"a \"b\0c; d");
    let statements = Script::new(&session, sql).statements().flatten();
    assert_eq!(statements.map(|it| it.span()).collect::<Vec<_>>(), [0..6, 8..9]);
    script::check(&session, &ScriptOptions::new(), sql, &[3]);
}

#[rstest]
#[case("mysql", "postgresql", "SELECT a-b'1'|| b", "SELECT a-1 OR b")]
#[case("mysql", "postgresql", "SELECT 1.b", "SELECT 1. b")]
#[case("postgresql", "mysql", "SELECT 0o17.e", "SELECT 15 .e")]
fn what_a_fix_writes_stays_apart(
    #[case] from: &str,
    #[case] to: &str,
    #[case] sql: &str,
    #[case] wanted: &str,
) {
    let (text, left) = diff::fixed(&dialect(from), &dialect(to), sql.as_bytes()).unwrap();
    assert_eq!((str::from_utf8(&text).unwrap(), left), (wanted, 0));
}

#[test]
fn redacting_makes_no_comment_of_minus_signs() {
    let mut redacted = Vec::new();
    redact(&dialect("mysql"), "DO 5--/* a */1", &mut redacted);
    assert_eq!(redacted, b"DO ?--/**/?");
}

#[rstest]
#[case(1000, "...")]
#[case(1001, "?, ?")]
fn a_fingerprint_folds_lists_to_a_depth(#[case] depth: usize, #[case] inside: &str) {
    let (open, close, mut text) = ("(".repeat(depth), ")".repeat(depth), String::new());
    fingerprint(&dialect("sqlite"), &format!("{open}1, 2{close} IN (3, 4)"), &mut text).unwrap();
    assert_eq!(text, format!("{open}{inside}{close} IN (...)"));
}

#[rstest]
fn a_qualifier_is_no_verb(
    #[values("SELECT.a", "(TABLE.a)", "EXPLAIN FORMAT=TREE VALUES.a")] sql: &str,
) {
    let refusal = ReadOnly::new().check(&dialect("mysql"), sql).unwrap_err();
    assert_eq!(refusal.reason(), Reason::NotAQuery);
}
