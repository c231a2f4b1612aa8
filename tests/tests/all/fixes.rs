//! Shows scripts beside what a fix writes for them, and checks that a diff's help agrees with it.

use lexql::diff::{Class, Diff, Difference};
use lexql::guard::quote_string;
use lexql::{AnyDialect, Kind, Lexer, MySql, Sqlite};
use lexql_tests::diff::fixed;
use proptest::prelude::*;
use rstest::rstest;

use crate::inputs::{dialect, one_of, seeded};

/// Returns the differences that change the meaning of `sql`.
fn differences_in_meaning(from: &AnyDialect, to: &AnyDialect, sql: &str) -> Vec<Difference> {
    Diff::new(from, to, sql.as_bytes())
        .map(Result::unwrap)
        .filter(|difference| difference.class().changes_meaning())
        .collect()
}

#[rstest]
#[case::strings(
    "mysql",
    "sqlite",
    r#"SELECT 'it\'s', "a", N'b', 'c\\d'"#,
    r"SELECT 'it''s', 'a', 'b', 'c\d'"
)]
#[case::blobs(
    "mysql",
    "sqlite",
    r"SELECT _binary 'a\0', 0x141, b'1', 0x10 + 1",
    "SELECT x'6100', x'0141', x'01', 16 + 1"
)]
#[case::text_in_other_forms(
    "mysql",
    "sqlite",
    r"SELECT 'a\0', _latin1 x'e9', 'a' /* c */ 'b'",
    "SELECT (CAST(x'6100' AS TEXT)), 'é', 'ab'/* c */"
)]
#[case::operators(
    "mysql",
    "sqlite",
    "SELECT a||b && c<=>d MOD 2, 5--1 # e",
    "SELECT a OR b AND c IS NOT DISTINCT FROM d % 2, 5- -1 -- e"
)]
#[case::line_meant_as_a_comment(
    "mysql",
    "sqlite",
    "SELECT 1\n--check the totals\n",
    "SELECT 1\n-- check the totals\n"
)]
#[case::reserved_word_and_pattern(
    "mysql",
    "sqlite",
    r"SELECT commit LIKE 'a\_', t.5e3",
    r#"SELECT "commit" LIKE 'a\_' ESCAPE '\', t."5e3""#
)]
#[case::version_comments(
    "mysql",
    "sqlite",
    "/*!40101 SET a = 1 */; SELECT 1 /*!50000 + 1 */;",
    "/*!40101 SET a = 1 */; SELECT 1  + 1 ;"
)]
#[case::terminators(
    "mysql",
    "sqlite",
    "DELIMITER $$\nSELECT 1$$\nDELIMITER ;\nSELECT 2\\G",
    "\nSELECT 1;\n\nSELECT 2;"
)]
#[case::to_postgresql(
    "mysql",
    "postgresql",
    "SELECT `Ab`, User, x'41', b'1' /* /* */",
    r#"SELECT "ab", "user", '\x41', b'1' /* / * */"#
)]
#[case::from_sqlite(
    "sqlite",
    "mysql",
    r#"SELECT [a b], "c", 'd\', 1_0, e==f, g ISNULL --h"#,
    r"SELECT `a b`, `c`, 'd\\', 10, e=f, g IS NULL -- h"
)]
#[case::double_quotes_from_sqlite(
    "sqlite",
    "mysql",
    r#"INSERT INTO "t" VALUES ("spare") /*! a */"#,
    r#"INSERT INTO `t` VALUES ("spare") /* ! a */"#
)]
#[case::spaced_call_pattern_and_alias(
    "sqlite",
    "mysql",
    r"SELECT count (a) LIKE 'b\', 'c' 'd'",
    r"SELECT count(a) LIKE 'b\\\\', 'c' AS 'd'"
)]
#[case::double_quoted_string(
    "sqlite",
    "postgresql",
    r#"INSERT INTO t VALUES ("spare")"#,
    "INSERT INTO t VALUES ('spare')"
)]
#[case::from_postgresql(
    "postgresql",
    "mysql",
    r"SELECT E'a\n', $$it's$$, '\x41'::bytea",
    r"SELECT 'a\n', 'it''s', x'41'"
)]
#[case::upgrade(
    "mysql:5.7",
    "mysql:8.4",
    r"SELECT rank, \N, t.rank, $a$ /*!80000 , 1 */ # é",
    "SELECT `rank`, NULL, t.rank, `$a$` /*!80000 , 1 */ # é"
)]
#[case::sql_mode_is_tracked(
    "mysql",
    "mysql,ANSI_QUOTES",
    r#"SELECT "a"; SET sql_mode = ''; SELECT "b""#,
    r#"SELECT 'a'; SET sql_mode = ''; SELECT "b""#
)]
#[case::string_alias_and_bits(
    "mysql",
    "postgresql",
    r#"SELECT 7 MOD-2 AS "Total", b'11' + 0"#,
    r#"SELECT 7 % -2 AS "total", 3 + 0"#
)]
#[case::line_end_without_escapes(
    "mysql",
    "mysql,NO_BACKSLASH_ESCAPES",
    r"SELECT 'a\r\n'",
    "SELECT CAST(x'610d0a' AS CHAR)"
)]
#[case::reserved_label(
    "postgresql",
    "mysql",
    "SELECT 1 AS from, interval '1' day",
    "SELECT 1 AS `from`, interval '1' day"
)]
#[case::column_in_an_upsert(
    "sqlite",
    "mysql",
    "INSERT INTO t SELECT 1 ON CONFLICT (a) DO UPDATE SET key = 2",
    "INSERT INTO t SELECT 1 ON CONFLICT (a) DO UPDATE SET `key` = 2"
)]
#[case::variable_in_a_handler(
    "mysql:5.7",
    "mysql",
    "DECLARE EXIT HANDLER FOR NOT FOUND SET rank = 1",
    "DECLARE EXIT HANDLER FOR NOT FOUND SET `rank` = 1"
)]
#[case::line_end_that_psql_keeps("postgresql", "mysql", "SELECT ('a\r\nb')", r"SELECT ('a\r\nb')")]
#[case::line_end_that_the_client_drops(
    "mysql",
    "postgresql",
    "SELECT ('a\r\nb')",
    "SELECT ('a\nb')"
)]
#[case::line_end_that_both_clients_drop("mysql", "sqlite", "SELECT 'a\\'\r\n'", "SELECT 'a''\n'")]
#[case::cast_of_joined_strings(
    "mysql",
    "mysql,NO_BACKSLASH_ESCAPES",
    r"SELECT 'a' '\0', _latin1'\0'",
    "SELECT CAST(x'6100' AS CHAR), _latin1 x'00'"
)]
#[case::line_comment_between_joined_strings(
    "mysql",
    "sqlite",
    "SELECT 'a' -- c\n'b', 1",
    "SELECT 'ab'-- c\n, 1"
)]
#[case::patterns_in_other_spellings(
    "mysql",
    "sqlite",
    r"SELECT a LIKE _utf8mb4'\_' AND b LIKE 'c:\\'",
    r"SELECT a LIKE '\_' ESCAPE '\' AND b LIKE 'c:\\' ESCAPE '\'"
)]
#[case::pattern_of_show(
    "mysql",
    "mysql,NO_BACKSLASH_ESCAPES",
    r"SHOW TABLES LIKE 'a\_'",
    r"SHOW TABLES LIKE 'a\_'"
)]
#[case::hex_as_a_number(
    "mysql",
    "sqlite",
    "UPDATE t SET a = 0x10, b = (x'10') + abs(0x10) WHERE NOT 0x10 OR 16 = 0x10",
    "UPDATE t SET a = x'10', b = (16) + abs(16) WHERE NOT 16 OR 16 = 16"
)]
#[case::bits_as_a_default(
    "mysql",
    "sqlite",
    "CREATE TABLE t (a BIT DEFAULT b'0' NOT NULL, b BIT DEFAULT b'1')",
    "CREATE TABLE t (a BIT DEFAULT x'00' NOT NULL, b BIT DEFAULT x'01')"
)]
#[case::hex_as_bytes("mysql", "postgresql", "SELECT md5(0x41)", r"SELECT md5('\x41'::bytea)")]
#[case::signed_hex("sqlite", "postgresql", "SELECT 1-0xFFFFFFFFFFFFFFFF", "SELECT 1-(-1)")]
#[case::wide_introducers("mysql", "sqlite", "SELECT _utf16 0xe9, _utf32'A'", "SELECT 'é', 'A'")]
#[case::unicode_escapes(
    "postgresql",
    "sqlite",
    r#"SELECT U&'caf\00e9', U&"!0061" UESCAPE '!'"#,
    r#"SELECT 'café', "a""#
)]
#[case::string_aliases(
    "mysql",
    "postgresql",
    "SELECT qty 'a', count(*) 'b', DATE '2020-01-01', c LIKE 'd'",
    r#"SELECT qty "a", count(*) "b", DATE '2020-01-01', c LIKE 'd'"#
)]
#[case::strings_in_a_definition(
    "sqlite",
    "mysql",
    "CREATE TABLE 't' ('a' text DEFAULT 'x' CHECK (a IN ('y')) REFERENCES u ('b'), UNIQUE ('a'))",
    "CREATE TABLE `t` (`a` text DEFAULT 'x' CHECK (a IN ('y')) REFERENCES u (`b`), UNIQUE (`a`))"
)]
#[case::strings_in_other_definitions(
    "sqlite",
    "mysql",
    "CREATE INDEX 'i' ON t ('a' DESC, 'b'); ALTER TABLE t RENAME 'a' TO 'b'; VACUUM INTO 'f'",
    "CREATE INDEX `i` ON t (`a` DESC, `b`); ALTER TABLE t RENAME `a` TO `b`; VACUUM INTO 'f'"
)]
#[case::strings_around_rows(
    "sqlite",
    "postgresql",
    "INSERT INTO t ('a') VALUES ('x') ON CONFLICT ('a') DO UPDATE SET b = 'y', 'a' = 'z'",
    r#"INSERT INTO t ("a") VALUES ('x') ON CONFLICT ("a") DO UPDATE SET b = 'y', "a" = 'z'"#
)]
#[case::function_with_a_reserved_name(
    "mysql:5.7",
    "mysql:8.4",
    "DROP FUNCTION rank; SELECT rank(1), grouping(a)",
    "DROP FUNCTION `rank`; SELECT `rank`(1), `grouping`(a)"
)]
#[case::version_comments_that_only_tune(
    "mysql",
    "postgresql",
    "/*!40000 ALTER TABLE `t` DISABLE KEYS */; SELECT /*!40001 SQL_NO_CACHE */ 1",
    "/*!40000 ALTER TABLE `t` DISABLE KEYS */; SELECT /*!40001 SQL_NO_CACHE */ 1"
)]
fn everything_is_fixed(
    #[case] from: AnyDialect,
    #[case] to: AnyDialect,
    #[case] sql: &str,
    #[case] wanted: &str,
) {
    let (output, unfixed_count) = fixed(&from, &to, sql.as_bytes()).unwrap();
    assert_eq!(str::from_utf8(&output).unwrap(), wanted);
    assert_eq!(unfixed_count, 0);
    for difference in differences_in_meaning(&from, &to, sql) {
        let Some(spelling) = difference.spelling() else { continue };
        assert!(wanted.contains(spelling) && difference.suggestion().is_some(), "{spelling}");
    }
}

#[test]
fn a_body_gets_a_terminator_of_its_own() {
    let trigger = "CREATE TRIGGER g AFTER DELETE ON t BEGIN DELETE FROM u; END";
    let script = format!("{trigger};");
    let (output, _) = fixed(&Sqlite::default(), &MySql::default(), script.as_bytes()).unwrap();
    let wanted = format!("DELIMITER $$\n{trigger}$$\nDELIMITER ;\n");
    assert_eq!(String::from_utf8(output).unwrap(), wanted);
}

#[rstest]
#[case("mysql", "sqlite", "SELECT @a, b DIV 2, x'1'", 3)]
#[case("mysql", "postgresql", r"SELECT a ^ b, 'c\0'", 2)]
#[case("mysql", "mysql,latin1", "SELECT '表'", 1)]
#[case("sqlite", "mysql", ".mode csv\nSELECT a || b, :c", 3)]
#[case("mysql:5.7", "mysql:8.4", "SELECT SQL_CACHE a; SET sql_mode = 'NO_AUTO_CREATE_USER'", 2)]
#[case("mysql", "sqlite", "SELECT a = 0x10, if(0x10, 1, 2), 18446744073709551615", 3)]
#[case("mysql", "sqlite", r"SELECT a LIKE concat('\_', b), c LIKE d ESCAPE ''", 2)]
#[case("mysql", "sqlite", "SELECT _sjis x'8740', _utf16 'A' 'B', (N'😀')", 3)]
#[case("mysql", "mysql,utf8mb3", "SELECT ('😀')", 1)]
#[case("mysql", "mysql,NO_BACKSLASH_ESCAPES", r"CREATE TABLE t (a INT COMMENT '\r\n')", 1)]
fn what_cannot_be_fixed_stays(
    #[case] from: AnyDialect,
    #[case] to: AnyDialect,
    #[case] sql: &str,
    #[case] unfixed_count: usize,
) {
    assert_eq!(fixed(&from, &to, sql.as_bytes()).unwrap(), (sql.into(), unfixed_count));
}

#[rstest]
#[case(
    "sqlite",
    "mysql",
    "SELECT sum(a) OVER (GROUPS 1 PRECEDING); PRAGMA optimize; INSERT OR REPLACE INTO t SELECT 1"
)]
#[case(
    "sqlite",
    "mysql",
    "CREATE TRIGGER g BEFORE UPDATE OF a ON t FOR EACH ROW WHEN a LIKE b BEGIN SELECT RAISE(IGNORE) END"
)]
#[case(
    "sqlite",
    "mysql",
    "CREATE TABLE IF NOT EXISTS t (a UNSIGNED BIG INT PRIMARY KEY DESC REFERENCES u ON DELETE CASCADE, b DOUBLE)"
)]
#[case(
    "mysql",
    "sqlite",
    "START TRANSACTION; SET TRANSACTION READ ONLY; SHOW FULL TABLES; SELECT a LIKE b ESCAPE '!'; COMMIT"
)]
#[case(
    "mysql",
    "postgresql",
    "CREATE USER u; SELECT CASE a WHEN 1 THEN b END, user(), c = ANY (SELECT 1) LIMIT 1 OFFSET 2"
)]
#[case("mysql", "postgresql", "SELECT t.user, a AS user, b any FROM t")]
#[case("mysql", "mariadb", "CREATE TABLE t (a INT) STATS_PERSISTENT=1, STATS_AUTO_RECALC=0")]
#[case(
    "postgresql",
    "mysql",
    "GRANT USAGE, UPDATE ON SCHEMA s TO u; CREATE FUNCTION f(OUT a integer, double precision) RETURNS integer LANGUAGE sql"
)]
#[case(
    "postgresql",
    "mysql",
    "WITH d AS (DELETE FROM t) INSERT INTO u VALUES (interval '1') ON CONFLICT DO UPDATE SET a = 1"
)]
#[case(
    "postgresql",
    "mysql",
    "ALTER TABLE ONLY t ALTER COLUMN a SET DEFAULT 1, ADD b character varying(9), DROP c CASCADE"
)]
fn words_used_as_keywords_are_not_reported(
    #[case] from: AnyDialect,
    #[case] to: AnyDialect,
    #[case] sql: &str,
) {
    let differences = differences_in_meaning(&from, &to, sql);
    let reported: Vec<&str> = differences.iter().map(Difference::text).collect();
    assert!(reported.is_empty(), "{reported:?}");
}

/// `wanted` is `None` if the string must be reported.
#[rstest]
#[case::another_table("mysql,sjis", "mysql,cp932", b"('\x81\x60')", None)]
#[case::another_latin1("mysql,latin1", "postgresql,LATIN1", b"('\x80')", None)]
#[case::unconvertible_is_no_blob("mysql,sjis", "sqlite", b"('\x87\x40')", None)]
#[case::in_its_own_set("mysql,sjis", "mariadb,sjis", b"('\x87\x40')", Some(&b"('\x87\x40')"[..]))]
#[case::converts_to_a_backslash("mysql,sjis", "mysql", b"('\x81\x5f')", Some(&br"('\\')"[..]))]
#[case::converts_to_a_quote("mysql,armscii8", "sqlite", b"('\xff')", Some(&b"('''')"[..]))]
#[case::latin4("mysql", "postgresql,LATIN4", "('ā')".as_bytes(), Some(&b"('\xe0')"[..]))]
#[case::cp850("mysql", "mysql,cp850", "('é')".as_bytes(), Some(&b"('\x82')"[..]))]
fn characters_are_converted_as_the_server_would(
    #[case] from: AnyDialect,
    #[case] to: AnyDialect,
    #[case] sql: &[u8],
    #[case] wanted: Option<&[u8]>,
) {
    let (output, unfixed_count) = fixed(&from, &to, sql).unwrap();
    assert_eq!((unfixed_count == 0).then_some(&output[..]), wanted);
}

#[rstest]
#[case("sqlite", "postgresql", "INSERT INTO t ('a') VALUES ('b')", "'a'", Class::Quote)]
#[case("mysql", "postgresql", "SELECT 'a', f(1) 'b', 2", "'b'", Class::Quote)]
#[case("postgresql", "sqlite", "SELECT ('a\r\n')", "'a\r\n'", Class::Value)]
#[case("sqlite", "postgresql", r"SELECT a LIKE (b || '\_')", r"'\_'", Class::Value)]
#[case("mysql", "mariadb", "SELECT x'10', x'11' + 1", "x'11'", Class::Kind)]
#[case("sqlite", "postgresql", "SELECT 0x8000000000000000", "0x8000000000000000", Class::Value)]
#[case("sqlite", "mysql", "SELECT count /* c */ (a)", "count", Class::Kind)]
#[case("sqlite", "mysql", "SELECT count -- c\n(a)", "count", Class::Kind)]
fn equal_tokens_can_differ_by_their_context(
    #[case] from: AnyDialect,
    #[case] to: AnyDialect,
    #[case] sql: &str,
    #[case] text: &str,
    #[case] class: Class,
) {
    let differences = differences_in_meaning(&from, &to, sql);
    let found: Vec<_> = differences.iter().map(|found| (found.text(), found.class())).collect();
    assert_eq!(found, [(text, class)]);
}

#[rstest]
#[case("/*!40101 SET NAMES utf8 */;", Class::Setting)]
#[case("/*!40000 ALTER TABLE t DISABLE KEYS */;", Class::Comment)]
#[case("/*!40101 SET a = 1 */ + 1;", Class::Comment)]
fn only_a_whole_set_is_a_setting(#[case] sql: &str, #[case] class: Class) {
    let diff = Diff::new(&MySql::default(), &Sqlite::default(), sql.as_bytes());
    let classes: Vec<Class> = diff.map(|difference| difference.unwrap().class()).collect();
    assert_eq!(classes, [class]);
}

/// Generates one to three values, made of the characters that matter inside a string.
fn tricky_values() -> impl Strategy<Value = Vec<Vec<u8>>> {
    let parts = prop::collection::vec(one_of("a¦'¦\"¦\\¦\n¦;¦--¦/*¦%"), 0..5);
    prop::collection::vec(parts.prop_map(|parts| parts.concat()), 1..4)
}

/// Returns `SELECT 'a','b'` for the values `a` and `b`, or `None` if one cannot be quoted.
fn select_strings(dialect: &AnyDialect, values: &[Vec<u8>]) -> Option<Vec<u8>> {
    let mut strings = Vec::new();
    for value in values {
        strings.push(quote_string(dialect, value).ok()?);
    }
    Some([b"SELECT ".to_vec(), strings.join(&b',')].concat())
}

/// Returns the characters of each string that `dialect` reads in `sql`.
fn string_values(dialect: &AnyDialect, sql: &[u8]) -> Vec<String> {
    let strings = Lexer::new(dialect, sql).filter(|token| token.kind() == Kind::String);
    strings.map(|string| string.value_str(dialect, sql).unwrap().into()).collect()
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn fixed_strings_have_the_same_values(
        from in dialect(),
        to in dialect(),
        values in tricky_values(),
    ) {
        let Some(sql) = select_strings(&from, &values) else { return Ok(()) };
        let (output, unfixed_count) = fixed(&from, &to, &sql).unwrap();
        // The character set swe7 has the letter `Ö` in place of the backslash.
        let is_excused = unfixed_count > 0 && format!("{from}{to}").contains("swe7");
        let has_same_values = string_values(&to, &output) == string_values(&from, &sql);
        prop_assert!(has_same_values || is_excused, "{}", output.escape_ascii());
    }
}
