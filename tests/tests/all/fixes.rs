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

/// Returns the value of each string that `dialect` reads in `sql`.
fn string_values(dialect: &AnyDialect, sql: &[u8]) -> Vec<Vec<u8>> {
    let strings = Lexer::new(dialect, sql).filter(|token| token.kind() == Kind::String);
    strings.map(|string| string.value(dialect, sql).unwrap().into()).collect()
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
        // The character set swe7 has no backslash.
        let is_excused = unfixed_count > 0 && format!("{from}{to}").contains("swe7");
        let has_same_values = string_values(&to, &output) == values;
        prop_assert!(has_same_values || is_excused, "{}", output.escape_ascii());
    }
}
