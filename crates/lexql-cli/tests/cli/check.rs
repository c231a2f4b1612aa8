//! `lexql check`, and the warnings that all commands share.

use rstest::rstest;
use serde_json::json;

use crate::lexql;

#[rstest]
#[case("mysql", "INSERT INTO t VALUES (1), (2", "cut-short")]
#[case("sqlite", "INSERT INTO t VALUES (1),\n", "cut-short")]
#[case("mysql", "INSERT INTO t VALUES ('a", "unclosed-string")]
#[case("mysql", "DELIMITER;\n", "doubtful-command")]
#[case("mysql", "DELIMITER$$\nSELECT 1$$", "doubtful-command")]
#[case("mysql", "SELECT 1\nDELIMITER //\nSELECT 2//", "doubtful-command")]
#[case("mysql", "DELIMITER //\t\nSELECT 2//\t", "doubtful-command")]
#[case("sqlite", "SELECT 1\nGO\nSELECT 2;", "doubtful-command")]
#[case("mysql", ".bail on\nSELECT 1;", "other-dialect")]
#[case("mysql", "PRAGMA foreign_keys=OFF; PRAGMA a;", "other-dialect")]
#[case("mysql", "SELECT 1 /*M!100100 + 1 */;", "other-dialect")]
#[case("mariadb", "-- MySQL dump\n/*M!100100 DO 1 */;", "")]
#[case("mysql", "COPY t (a) FROM stdin;\n1\n", "other-dialect")]
#[case("postgres", "SELECT \"\", 1a;", "empty-name malformed-number")]
#[case("postgresql", "SET standard_conforming_strings = off; SELECT 1;", "doubtful-command")]
#[case("postgresql", "SELECT E'a'\n'\\';';", "doubtful-command")]
#[case("sqlite", "-- MySQL dump 10.13\nSELECT 1;", "other-dialect")]
#[case("mysql", "# Time: 1\n# User@Host: a[a] @ b []\nSELECT 1;", "log-file")]
#[case("mysql", "/usr/sbin/mysqld, Version: 8.0.37 (a). started with:\nTcp port: 0", "log-file")]
#[case("mysql", "\t\t   10 Query\tSELECT 1", "log-file")]
#[case("mysql", "SELECT\u{a0}1;", "odd-character")]
#[case("sqlite", "SELECT ‘a’;", "odd-character")]
#[case("mysql", "quit\nDROP TABLE t;", "after-quit")]
#[case("mysql", "SELECT 1 \\z;", "bad-command")]
#[case(
    "mysql",
    "SELECT 'a\nDELIMITER //\n', '‘\u{a0}', (1);\nCREATE TABLE t (\ndelimiter INT)",
    ""
)]
#[case("mysql", "SET @old = @@sql_mode; SET sql_mode = IFNULL(@old, '');", "")]
#[case("sqlite", ".bail on\nPRAGMA a; SELECT 1\n/ 2", "")]
fn each_problem_has_its_code(#[case] dialect: &str, #[case] script: &str, #[case] code: &str) {
    let codes: Vec<_> = code.split_terminator(' ').collect();
    assert_eq!(
        lexql(&format!("check --format jsonl -d {dialect}"), script).column("code"),
        json!(codes)
    );
}

#[test]
fn only_an_error_fails_unless_it_is_strict() {
    let statuses = ["check", "check --strict"]
        .map(|check| ["DO 1", "DO !!1", "DO '"].map(|sql| lexql(check, sql).status));
    assert_eq!(statuses, [[0, 0, 1], [0, 1, 1]]);
}

#[test]
fn the_concise_form_has_one_line_each() {
    insta::assert_snapshot!(lexql("check --format concise", "DO !!1;\nDO !!2, x'1'").out, @r"
    <stdin>:1:4: warning: the server silently reads only the first of these operator characters; separate them, or remove the rest [dropped-marks]
    <stdin>:2:4: warning: the server silently reads only the first of these operator characters; separate them, or remove the rest [dropped-marks]
    <stdin>:2:9: error: this hex string is malformed; write an even number of hex digits in it [malformed-hex]
    1 error and 2 warnings in 2 statements of 1 file
    ");
}

#[test]
fn a_warning_is_said_once_with_its_count() {
    let ran = lexql("split --count", "CREATE PROCEDURE p() BEGIN DO 1; END;\n".repeat(30));
    assert_eq!(ran.err.matches("--routines").count(), 1);
    assert!(ran.err.ends_with("the warning at 1:32 occurs 30 times in total\n"), "{}", ran.err);
}

#[test]
fn odd_characters_of_an_identifier_are_escaped() {
    let ran = lexql("tokens", "a\u{200b}‘b '‘'");
    assert!(ran.out.contains(r"a\u{200b}\u{2018}b") && ran.out.contains("'‘'"), "{}", ran.out);
}

#[rstest]
#[case(encoding_rs::GBK, "gbk", "女,张三,用户编号,创建时间,这是一个测试数据库,订单状态")]
#[case(encoding_rs::WINDOWS_1251, "cp1251", "я,Москва,Иванов Иван,таблица заказов,дата создания")]
#[case(encoding_rs::SHIFT_JIS, "cp932", "円,東京都,ユーザー名,これはテストです,作成日時")]
fn the_encoding_is_guessed_from_all_the_text(
    #[case] encoding: &'static encoding_rs::Encoding,
    #[case] name: &str,
    #[case] texts: &str,
) {
    let script: String =
        texts.split(',').map(|text| format!("INSERT INTO t VALUES ('{text}');\n")).collect();
    let ran = lexql("check --format concise", encoding.encode(&script).0);
    assert_eq!(ran.out.matches(&format!("--charset {name} ")).count(), 1, "{}", ran.out);
}

#[rstest]
fn a_bad_string_among_valid_text_is_a_blob(
    #[values("é", "Zoë", "東京")] text: &str,
    #[values(0, 1)] first: usize,
) {
    let mut script = [b"DO '\xff', '\x80';".to_vec(), format!("DO '{text}';").into_bytes()];
    script.rotate_left(first);
    assert_eq!(lexql("split --count", script.concat()).err, "");
}
