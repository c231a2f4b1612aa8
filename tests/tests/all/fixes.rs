//! What a fix writes, and that a diff's help says the same.

use lexql::AnyDialect;
use lexql::diff::{Class, Diff, Difference};
use lexql::guard::quote_string;
use lexql_tests::diff::fixed;
use proptest::prelude::*;
use rstest::rstest;

use crate::inputs::{dialect, one_of, seeded};

fn rows(from: &AnyDialect, to: &AnyDialect, sql: &[u8]) -> Vec<Difference> {
    Diff::new(from, to, sql)
        .map(Result::unwrap)
        .filter(|row| row.class().changes_meaning())
        .collect()
}

#[rstest]
#[case(
    "mysql",
    "sqlite",
    r#"SELECT 'it\'s', "a", N'b', 'c\\d'"#,
    r"SELECT 'it''s', 'a', 'b', 'c\d'"
)]
#[case(
    "mysql",
    "sqlite",
    r"SELECT _binary 'a\0', 0x141, b'1', 0x10 + 1",
    "SELECT x'6100', x'0141', x'01', 16 + 1"
)]
#[case(
    "mysql",
    "sqlite",
    r"SELECT 'a\0', _latin1 x'e9', 'a' /* c */ 'b'",
    "SELECT (CAST(x'6100' AS TEXT)), 'é', 'ab'/* c */"
)]
#[case(
    "mysql",
    "sqlite",
    "SELECT a||b && c<=>d MOD 2, 5--1 # e",
    "SELECT a OR b AND c IS NOT DISTINCT FROM d % 2, 5- -1 -- e"
)]
#[case("mysql", "sqlite", "SELECT 1\n--check the totals\n", "SELECT 1\n-- check the totals\n")]
#[case(
    "mysql",
    "sqlite",
    r"SELECT commit LIKE 'a\_', t.5e3",
    r#"SELECT "commit" LIKE 'a\_' ESCAPE '\', t."5e3""#
)]
#[case(
    "mysql",
    "sqlite",
    "/*!40101 SET a = 1 */; SELECT 1 /*!50000 + 1 */;",
    "/*!40101 SET a = 1 */; SELECT 1  + 1 ;"
)]
#[case(
    "mysql",
    "sqlite",
    "DELIMITER $$\nSELECT 1$$\nDELIMITER ;\nSELECT 2\\G",
    "\nSELECT 1;\n\nSELECT 2;"
)]
#[case(
    "mysql",
    "postgresql",
    "SELECT `Ab`, User, x'41', b'1' /* /* */",
    r#"SELECT "ab", "user", '\x41', b'1' /* / * */"#
)]
#[case(
    "sqlite",
    "mysql",
    r#"SELECT [a b], "c", 'd\', 1_0, e==f, g ISNULL --h"#,
    r"SELECT `a b`, `c`, 'd\\', 10, e=f, g IS NULL -- h"
)]
#[case(
    "sqlite",
    "mysql",
    r#"INSERT INTO "t" VALUES ("spare") /*! a */"#,
    r#"INSERT INTO `t` VALUES ("spare") /* ! a */"#
)]
#[case(
    "sqlite",
    "mysql",
    r"SELECT count (a) LIKE 'b\', 'c' 'd'",
    r"SELECT count(a) LIKE 'b\\\\', 'c' AS 'd'"
)]
#[case(
    "sqlite",
    "postgresql",
    r#"INSERT INTO t VALUES ("spare")"#,
    "INSERT INTO t VALUES ('spare')"
)]
#[case(
    "postgresql",
    "mysql",
    r"SELECT E'a\n', $$it's$$, '\x41'::bytea",
    r"SELECT 'a\n', 'it''s', x'41'"
)]
#[case(
    "mysql:5.7",
    "mysql:8.4",
    r"SELECT rank, \N, t.rank, $a$ /*!80000 , 1 */ # é",
    "SELECT `rank`, NULL, t.rank, `$a$` /*!80000 , 1 */ # é"
)]
#[case(
    "mysql",
    "mysql,ANSI_QUOTES",
    r#"SELECT "a"; SET sql_mode = ''; SELECT "b""#,
    r#"SELECT 'a'; SET sql_mode = ''; SELECT "b""#
)]
#[case(
    "mysql",
    "postgresql",
    r#"SELECT 7 MOD-2 AS "Total", b'11' + 0"#,
    r#"SELECT 7 % -2 AS "total", 3 + 0"#
)]
#[case("mysql", "mysql,NO_BACKSLASH_ESCAPES", r"SELECT 'a\r\n'", "SELECT CAST(x'610d0a' AS CHAR)")]
#[case(
    "postgresql",
    "mysql",
    "SELECT 1 AS from, interval '1' day",
    "SELECT 1 AS `from`, interval '1' day"
)]
#[case(
    "sqlite",
    "mysql",
    "INSERT INTO t SELECT 1 ON CONFLICT (a) DO UPDATE SET key = 2",
    "INSERT INTO t SELECT 1 ON CONFLICT (a) DO UPDATE SET `key` = 2"
)]
#[case(
    "mysql:5.7",
    "mysql",
    "DECLARE EXIT HANDLER FOR NOT FOUND SET rank = 1",
    "DECLARE EXIT HANDLER FOR NOT FOUND SET `rank` = 1"
)]
fn a_fix_leaves_nothing(
    #[case] from: AnyDialect,
    #[case] to: AnyDialect,
    #[case] sql: &str,
    #[case] wanted: &str,
) {
    let (output, left) = fixed(&from, &to, sql.as_bytes()).unwrap();
    assert_eq!((str::from_utf8(&output).unwrap(), left), (wanted, 0));
    for row in rows(&from, &to, sql.as_bytes()) {
        let Some(spelling) = row.spelling() else { continue };
        assert!(wanted.contains(spelling) && row.suggestion().is_some(), "{spelling}");
    }
}

#[test]
fn a_body_gets_a_terminator_of_its_own() {
    let trigger = "CREATE TRIGGER g AFTER DELETE ON t BEGIN DELETE FROM u; END";
    let (output, _) = fixed(
        &lexql::Sqlite::default(),
        &lexql::MySql::default(),
        format!("{trigger};").as_bytes(),
    )
    .unwrap();
    assert_eq!(
        String::from_utf8(output).unwrap(),
        format!("DELIMITER $$\n{trigger}$$\nDELIMITER ;\n")
    );
}

#[rstest]
#[case("mysql", "sqlite", "SELECT @a, b DIV 2, x'1'", 3)]
#[case("mysql", "postgresql", r"SELECT a ^ b, 'c\0'", 2)]
#[case("mysql", "mysql,latin1", "SELECT '表'", 1)]
#[case("sqlite", "mysql", ".mode csv\nSELECT a || b, :c", 3)]
#[case("mysql:5.7", "mysql:8.4", "SELECT SQL_CACHE a; SET sql_mode = 'NO_AUTO_CREATE_USER'", 2)]
fn what_cannot_be_mended_stays(
    #[case] from: AnyDialect,
    #[case] to: AnyDialect,
    #[case] sql: &str,
    #[case] left: usize,
) {
    assert_eq!(fixed(&from, &to, sql.as_bytes()).unwrap(), (sql.into(), left));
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
fn keywords_at_work_are_no_names(
    #[case] from: AnyDialect,
    #[case] to: AnyDialect,
    #[case] sql: &str,
) {
    assert_eq!(
        rows(&from, &to, sql.as_bytes()).iter().map(Difference::text).collect::<Vec<_>>(),
        [""; 0]
    );
}

#[rstest]
#[case("/*!40101 SET NAMES utf8 */;", Class::Setting)]
#[case("/*!40000 ALTER TABLE t DISABLE KEYS */;", Class::Comment)]
#[case("/*!40101 SET a = 1 */ + 1;", Class::Comment)]
fn only_a_whole_set_is_a_setting(#[case] sql: &str, #[case] class: Class) {
    let [from, to]: [AnyDialect; 2] = ["mysql", "sqlite"].map(|name| name.parse().unwrap());
    assert_eq!(
        Diff::new(&from, &to, sql.as_bytes()).map(|row| row.unwrap().class()).collect::<Vec<_>>(),
        [class]
    );
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn mended_strings_have_the_same_values(
        from in dialect(), to in dialect(), values in prop::collection::vec(prop::collection::vec(one_of("a¦'¦\"¦\\¦\n¦;¦--¦/*¦%"), 0..5), 1..4),
    ) {
        let values: Vec<Vec<u8>> = values.iter().map(|parts| parts.concat()).collect();
        let Ok(quoted) = values.iter().map(|value| quote_string(&from, value)).collect::<Result<Vec<_>, _>>() else { return Ok(()) };
        let (output, left) = fixed(&from, &to, &[b"SELECT ", &quoted.join(&b',')[..]].concat()).unwrap();
        let strings = lexql::Lexer::new(&to, &output).filter(|token| token.kind() == lexql::Kind::String);
        let read: Vec<Vec<u8>> = strings.map(|token| token.value(&to, &output).unwrap().into()).collect();
        // swe7 has no backslash.
        prop_assert!(read == values || left > 0 && format!("{from}{to}").contains("swe7"), "{}", output.escape_ascii());
    }
}
