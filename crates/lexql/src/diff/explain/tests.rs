//! Shows one input beside its sentence, for each kind of explanation.

use crate::diff::testing::main_difference;

fn sentence(from: &str, to: &str, sql: &str) -> String {
    main_difference(from, to, sql).explain(from, to)
}

#[test]
fn words() {
    assert_eq!(
        sentence("mysql:5.7", "mysql:8.4", "SELECT rank"),
        "`rank` is an identifier in mysql:5.7 but a reserved word in mysql:8.4"
    );
    assert_eq!(
        sentence("mysql:5.7", "mysql:8.4", "SELECT SQL_CACHE a"),
        "`SQL_CACHE` is used as a keyword in mysql:5.7, but mysql:8.4 has removed that keyword"
    );
    assert_eq!(
        sentence("mysql", "sqlite", "SELECT a LIKE b"),
        "`LIKE` is a reserved word in mysql but a keyword in sqlite"
    );
    assert_eq!(
        sentence("sqlite", "mysql", "SELECT count (a)"),
        "`count` is a built-in function in sqlite but an identifier in mysql, \
         where the parenthesis must follow it directly"
    );
}

#[test]
fn operators() {
    assert_eq!(
        sentence("mysql", "sqlite", "SELECT a MOD 2"),
        "`MOD` is an operator in mysql but an identifier in sqlite"
    );
    assert_eq!(
        sentence("mysql", "sqlite", "SELECT a || b"),
        "`||` means OR in mysql but concatenates strings in sqlite"
    );
    assert_eq!(
        sentence("mysql", "postgresql", "SELECT a ^ b"),
        "`^` is bitwise XOR in mysql but is a power in postgresql"
    );
    assert_eq!(
        sentence("sqlite", "mysql", "SELECT a == b"),
        "`==` tests for equality in sqlite but is not an operator in mysql"
    );
    assert_eq!(
        sentence("sqlite", "postgresql", "SELECT a == b"),
        "`==` tests for equality in sqlite but is a dialect-specific operator in postgresql"
    );
    assert_eq!(
        sentence("mysql", "mysql,HIGH_NOT_PRECEDENCE", "SELECT NOT a = b"),
        "`NOT` has lower precedence than comparisons in mysql \
         but has higher precedence than comparisons in mysql,HIGH_NOT_PRECEDENCE"
    );
}

#[test]
fn quotes() {
    assert_eq!(
        sentence("mysql", "postgresql", r#"SELECT "a""#),
        r#"`"a"` is a string in mysql but an identifier in postgresql"#
    );
    assert_eq!(
        sentence("sqlite", "mysql", r#"SELECT "a""#),
        "`\"a\"` is an identifier in sqlite but a string in mysql \
         (sqlite reads it as a string only if no column has that name)"
    );
    assert_eq!(
        sentence("sqlite", "postgresql", r#"INSERT INTO t VALUES ("a")"#),
        "`\"a\"` is a string in sqlite, because it cannot be a column here, \
         but an identifier in postgresql"
    );
    assert_eq!(
        sentence("mysql", "postgresql", "SELECT `a`"),
        "backticks quote an identifier in mysql but not in postgresql"
    );
    assert_eq!(
        sentence("sqlite", "postgresql", r#"SELECT "Total""#),
        "`\"Total\"` keeps its upper-case letters in postgresql, which folds unquoted identifiers \
         to lower case, so an unquoted use would not find it"
    );
}

#[test]
fn strings() {
    assert_eq!(
        sentence("mysql", "sqlite", r"SELECT 'it\'s'"),
        "the backslash escapes this quote in mysql but not in sqlite, \
         so they tokenize 7 bytes differently"
    );
    assert_eq!(
        sentence("mysql", "sqlite", r"SELECT 'a\n'"),
        r"`'a\n'` means `a<LF>` in mysql but `a\n` in sqlite"
    );
    assert_eq!(
        sentence("mysql", "sqlite", r"SELECT a LIKE 'b\_'"),
        "a backslash in this LIKE pattern is an escape character in mysql \
         but matches itself in sqlite"
    );
    assert_eq!(
        sentence("mysql", "sqlite", "SELECT 'a' 'b'"),
        "`'b'` is concatenated with the string before it in mysql but not in sqlite"
    );
    assert_eq!(
        sentence("mysql", "postgresql", "SELECT x'41'"),
        "`x'41'` is a byte string in mysql but a bit string in postgresql"
    );
}

#[test]
fn strings_that_are_too_long_to_quote() {
    let padding = "a".repeat(50);
    assert_eq!(
        sentence("mysql", "sqlite", &format!(r"SELECT '{padding}\n'")),
        "the backslashes in this string are escape characters in mysql \
         but ordinary characters in sqlite"
    );
    assert_eq!(
        sentence("mysql", "mysql,latin1", &format!("SELECT '{padding}é'")),
        "this has one value in mysql but another in mysql,latin1"
    );
}

#[test]
fn comments_and_hints() {
    assert_eq!(
        sentence("mysql", "sqlite", "SELECT 5--1"),
        "`--1` is a comment in sqlite but code in mysql"
    );
    assert_eq!(
        sentence("mysql", "postgresql", "SELECT a # b"),
        "`# b` is a comment in mysql but starts with bitwise XOR in postgresql"
    );
    assert_eq!(
        sentence("mysql", "sqlite", "/*!40101 SET NAMES utf8 */"),
        "this version comment runs a SET statement in mysql but is skipped in sqlite"
    );
    assert_eq!(
        sentence("mysql", "sqlite", "SELECT /*+ BKA(t) */ 1"),
        "`/*+ BKA(t) */` is a hint in mysql but a comment in sqlite"
    );
    assert_eq!(
        sentence("mysql:5.7", "mysql:8.4", "SELECT /*+ SET_VAR(a=1) */ 1"),
        "this comment has an optimizer hint that only one of mysql:5.7 and mysql:8.4 knows; \
         the other ignores it"
    );
}

#[test]
fn clients_and_sessions() {
    assert_eq!(
        sentence("mysql", "sqlite", "DELIMITER $$"),
        "`DELIMITER $$` is a client command in mysql but SQL in sqlite"
    );
    assert_eq!(
        sentence("sqlite", "mysql", "CREATE TRIGGER g AFTER DELETE ON t BEGIN SELECT 1; END"),
        "`;` ends a statement in mysql but not in sqlite"
    );
    assert_eq!(
        sentence("mysql:5.7", "mysql:8.4", "SET sql_mode = 'NO_AUTO_CREATE_USER'"),
        "mysql:5.7 accepts this value, but mysql:8.4 rejects it, \
         and with it the whole SET statement"
    );
}

#[test]
fn errors_and_other_tokens() {
    assert_eq!(
        sentence("sqlite", "mysql", r"SELECT 'a\'"),
        r"`'a\'` is a lexical error in mysql but not in sqlite: this string is never closed"
    );
    assert_eq!(
        sentence("sqlite", "mysql", "SELECT [a b]"),
        "`[a b]` is an identifier in sqlite but 4 tokens in mysql"
    );
    assert_eq!(
        sentence("postgresql", "mysql", "SELECT a::b"),
        "`::` is a cast in postgresql but 2 tokens in mysql"
    );
    assert_eq!(
        sentence("sqlite", "mysql", "SELECT 1_000"),
        "`1_000` is a number in sqlite but an identifier in mysql"
    );
}
