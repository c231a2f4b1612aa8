//! The releases of each server and their version strings, beyond their recorded cases.

use lexql::diff::Diff;
use lexql::guard::ReadOnly;
use lexql::script::{NoticeKind, Script, ScriptOptions};
use lexql::{AnyDialect, Dialect, Lexer};
use rstest::rstest;

fn dialect(name: &str) -> AnyDialect {
    name.parse().unwrap()
}

fn rows(from: &str, to: &str, sql: &str) -> Vec<String> {
    let rows = Diff::new(&dialect(from), &dialect(to), sql.as_bytes()).map(Result::unwrap);
    rows.filter(|row| row.class().changes_meaning())
        .map(|row| format!("{} {}", row.class(), row.text()))
        .collect()
}

#[rstest]
#[case("manual", "8.0.37 8.4.0 8.4.10 8.4.11 8.4 9.7", "- R R k k k")]
#[case("array", "5.7 8.0.16 8.0.17 8.0.18 8.0.19 8.4", "- - R R k k")]
#[case("remote", "5.7 8.0.13 8.0.14", "- k -")]
#[case("admin", "8.0.11 8.0.12", "R k")]
#[case("master_server_id", "5.7 8.0.22 8.0.23 9.7", "k k - -")]
#[case("parallel", "8.0 8.2.0 8.4.11 9.0.1 9.6.0 9.7 26.7.0", "- R k R R k k")]
#[case("qualify", "8.2.0 8.3.0", "- R")]
#[case("master_host", "8.3.0 8.4.0 9.0.1", "k - -")]
#[case("library", "8.4 9.0.1 9.2.0", "- - R")]
#[case("sets", "9.5.0 9.6.0 9.7", "- R k")]
#[case("masking", "9.6.0 9.7", "- k")]
#[case("virtual", "5.6 5.7", "- R")]
fn keywords_follow_the_patch_release(
    #[case] word: &str,
    #[case] versions: &str,
    #[case] wanted: &str,
) {
    let status = |version| match dialect(&format!("mysql:{version}")).keywords().lookup(word) {
        Some(keyword) if keyword.is_reserved() => "R",
        Some(_) => "k",
        None => "-",
    };
    assert_eq!(versions.split(' ').map(status).collect::<Vec<_>>().join(" "), wanted);
}

#[rstest]
#[case("mysql:5.5.62", "5.7, 8.0, 8.4, 9.7")]
#[case("mariadb:10.4.34-MariaDB", "10.11, 11.4, 11.8")]
#[case("postgresql:12.22", "from 13 on")]
#[case("sqlite:3.34.1", "from 3.35 on")]
#[case("mysql:10.6.18-MariaDB-log", "write mariadb: before")]
#[case("mysql:5.5.5-10.11.6-MariaDB", "write mariadb: before")]
#[case("postgresql:19,standard_conforming_strings=off", "always on")]
#[case("mariadb,gb18030", "unknown")]
#[case("mysql:8.0,ORACLE", "unknown")]
fn what_is_not_known_is_refused(#[case] name: &str, #[case] message: &str) {
    let error = name.parse::<AnyDialect>().unwrap_err().to_string();
    assert!(error.replace('`', "").contains(message), "{error}");
}

#[rstest]
#[case("mysql:8.0.36-28", "mysql:8.0.36", None)]
#[case("mysql:5.7.44-log,ANSI_QUOTES", "mysql:5.7.44,ANSI_QUOTES", None)]
#[case("mysql:8.0.39-0ubuntu0.22.04.1 (Ubuntu)", "mysql:8.0.39", None)]
#[case("mysql:8.0.mysql_aurora.3.05.2", "mysql:8.0.32", None)]
#[case("mysql:5.7.mysql_aurora.2.11.2", "mysql:5.7.12", None)]
#[case("mysql:5.6.51-91.0-log", "mysql:5.6.51", Some("mysql:5.7"))]
#[case("mysql:8.2.0", "mysql:8.2.0", Some("mysql:8.4"))]
#[case("mysql:9.6", "mysql:9.6", Some("mysql:9.7"))]
#[case("mysql:26.7.0", "mysql:26.7.0", Some("mysql:9.7"))]
#[case("mariadb:5.5.5-10.11.6-MariaDB", "mariadb:10.11.6", None)]
#[case("mariadb:11.4.2-MariaDB-ubu2404", "mariadb:11.4.2", None)]
#[case("mariadb:10.5.8-MariaDB-1:10.5.8+maria~focal", "mariadb:10.5.8", Some("mariadb:10.11"))]
#[case("mariadb:11.2", "mariadb:11.2", Some("mariadb:11.4"))]
#[case("mariadb:12", "mariadb:12.3", Some("mariadb:11.8"))]
#[case("postgresql:14.12", "postgresql:14", Some("postgresql:15"))]
#[case("postgresql:19beta1", "postgresql:19", Some("postgresql:18"))]
#[case("postgresql:15.18 (Debian 15.18-0+deb12u1)", "postgresql:15", None)]
#[case("pg:PostgreSQL 17rc1, compiled by Visual C++ build 1940, 64-bit", "postgresql:17", None)]
#[case(
    "PostgreSQL 16.4 on x86_64-pc-linux-gnu, compiled by gcc (GCC) 7.3.1, 64-bit,SJIS",
    "postgresql:16,SJIS",
    None
)]
#[case("sqlite:3.40.1,OMIT_CTE", "sqlite:3.40,OMIT_CTE", Some("sqlite:3.55"))]
#[case("sqlite:3.55.1", "sqlite", None)]
fn a_real_version_string_is_accepted(
    #[case] given: &str,
    #[case] shown: &str,
    #[case] stand_in: Option<&str>,
) {
    let session = dialect(given);
    assert_eq!((session.to_string().as_str(), session.stand_in()), (shown, stand_in));
    assert_eq!(dialect(shown), session);
}

#[rstest]
fn nonsense_is_no_version(
    #[values(
        "mysql:",
        "mysql:8",
        "mysql:8.5",
        "mysql:10.6.18",
        "mysql:99.1",
        "mysql:8.0.37x",
        "mysql:8.0.100",
        "mysql:8.0.36-28 ANSI_QUOTES",
        "mariadb:8.0.36",
        "mariadb:5.5.5",
        "mariadb:4294967295",
        "postgresql:99",
        "postgresql:16beta",
        "postgresql:16 SJIS",
        "sqlite:4",
        "sqlite:3.400"
    )]
    name: &str,
) {
    let error = name.parse::<AnyDialect>().unwrap_err().to_string();
    assert!(error.contains("version"), "{error}");
}

/// A lexical error is shown in `«»`.
#[rstest]
#[case("postgresql:14", "1from 0x10 1_000 1.e+ $1a", "1 from 0 x10 1 _000 1. e + $1 a")]
#[case("postgresql:15", "1from 0x10 1_000 $1a", "«1from» «0x10» «1_000» «$1a»")]
#[case("sqlite:3.45", "1_000 1_0.5 1e1_0 0x1g 0x1_0", "«1_000» «1_0» .5 «1e1_0» 0x1 g 0x1 _0")]
#[case("sqlite:3.46", "1_000 1_0.5 0x1g 0x1_0", "1_000 1_0.5 «0x1g» 0x1_0")]
#[case("sqlite:3.37", "a->b", "a - > b")]
#[case("sqlite:3.38", "a->b", "a -> b")]
#[case("mysql:5.6", "SELECT /*+ a */ b->c /*!50700 d */", "SELECT b - > c")]
#[case("mysql:9.6.0", "/*!90600 a */ /*!90601 b */", "a")]
#[case("mysql:26.7.0", "/*!90700 a */ /*!260700 b */ /*!261000 c */", "a b")]
#[case("mariadb:10.6.18", "/*M!100618 a */ /*M!100700 b */", "a")]
#[case("mariadb:11.8", "SELECT /*+ a */ 1", "SELECT 1")]
#[case("mariadb:12.0.2", "SELECT /*+ a */ 1 /*+ b */", "SELECT /*+ a */ 1")]
fn tokens_follow_the_release(#[case] name: &str, #[case] sql: &str, #[case] wanted: &str) {
    let session = dialect(name);
    let mut shown = Vec::new();
    for token in Lexer::new(&session, sql).significant() {
        let text = &sql[token.span()];
        shown.push(if token.fault().is_some() { format!("«{text}»") } else { text.to_owned() });
    }
    assert_eq!(shown.join(" "), wanted);
}

#[rstest]
#[case("st_collect(a)", "mysql:8.0.20", "mysql:8.0.25")]
#[case("format_bytes(a)", "mysql:8.0.15", "mysql:8.0.19")]
#[case("json_extract(a, b)", "mysql:5.6", "mysql:5.7")]
#[case("md5(a)", "mysql:9.6.0", "mysql:9.5.0")]
#[case("sformat(a)", "mariadb:10.6", "mariadb:10.11")]
#[case("regexp_like(a, b)", "postgresql:14", "postgresql:15")]
#[case("date_bin(a, b, c)", "postgresql:13", "postgresql:14")]
#[case("concat(a, b)", "sqlite:3.40.1", "sqlite:3.44.0")]
fn a_function_is_harmless_only_where_it_is_built_in(
    #[case] call: &str,
    #[case] lacking: &str,
    #[case] having: &str,
) {
    let passes = |name| ReadOnly::new().check(&dialect(name), &format!("SELECT {call}")).is_ok();
    assert_eq!([lacking, having].map(passes), [false, true]);
}

#[test]
fn extract_is_syntax_before_postgresql_has_the_function() {
    let query = "SELECT extract(year FROM a) FROM t";
    assert!(ReadOnly::new().check(&dialect("postgresql:13"), query).is_ok());
}

#[test]
fn postgresql_19_keeps_standard_strings() {
    let count = |name| {
        let sql = "SET standard_conforming_strings = off;\nSELECT 'a\\'; SELECT 'b\\'';";
        Script::new(&dialect(name), sql).statements().count()
    };
    assert_eq!(["postgresql:18", "postgresql:19"].map(count), [2, 3]);
}

#[rstest]
fn a_string_may_touch_a_number_in_postgresql_14(
    #[values(r"SELECT 1e'\';'", r"SELECT $1e'\';'", "SELECT 1e5$$;$$")] statement: &str,
) {
    let sql = format!("{statement}; SELECT 2;");
    let pieces = Script::new(&dialect("postgresql:14"), &sql).statements();
    let texts: Vec<_> = pieces.map(|piece| piece.unwrap().text()).collect();
    assert_eq!(texts, [statement, "SELECT 2"]);
}

#[test]
fn an_upgrade_from_mariadb_10_5_finds_offset() {
    assert_eq!(rows("mariadb:10.5", "mariadb:10.6", "SELECT offset FROM t"), ["reserved offset"]);
}

#[rstest]
fn each_newly_reserved_name_is_found_wherever_it_stands(
    #[values(
        "SELECT @ FROM t",
        "CREATE TABLE t (n INT, @ INT)",
        "UPDATE t SET @ = 1",
        "SELECT n FROM @ x",
        "SELECT n FROM t ORDER BY @ DESC"
    )]
    place: &str,
) {
    let words = "CUBE CUME_DIST DENSE_RANK EMPTY EXCEPT FIRST_VALUE FUNCTION GROUPING GROUPS INTERSECT JSON_TABLE
        LAG LAST_VALUE LATERAL LEAD NTH_VALUE NTILE OF OVER PERCENT_RANK QUALIFY RANK RECURSIVE ROW ROWS ROW_NUMBER
        SYSTEM TABLESAMPLE WINDOW MANUAL PARALLEL";
    for word in words.split_whitespace() {
        assert_eq!(
            rows("mysql:5.7.41", "mysql:8.4.8", &place.replace('@', word)),
            [format!("reserved {word}")]
        );
    }
    assert!(rows("mysql:5.7.41", "mysql:8.4.11", &place.replace('@', "manual")).is_empty());
}

#[rstest]
#[case("DROP FUNCTION IF EXISTS f; GRANT EXECUTE ON FUNCTION f TO u; SHOW FUNCTION STATUS", &[])]
#[case("LOAD DATA INFILE 'a' INTO TABLE t IGNORE 1 ROWS; SELECT 1 GROUP BY a WITH CUBE", &[])]
#[case("SELECT ROW(1, 2) = ROW(a, b); SET binlog_format = ROW", &[])]
#[case("SELECT $a$ FROM $a$", &["boundary $a$ FROM $a$"])]
#[case("SELECT SQL_CACHE * FROM t PROCEDURE ANALYSE()", &["kind SQL_CACHE", "kind ANALYSE"])]
#[case("SELECT master_host, a master_port FROM t; UPDATE t SET master_host = 1", &[])]
#[case("START SLAVE UNTIL MASTER_LOG_POS = 4", &["kind MASTER_LOG_POS"])]
#[case("/*!50003 SET sql_mode = 'NO_AUTO_CREATE_USER' */", &["kind 'NO_AUTO_CREATE_USER'"])]
#[case("SELECT /*+ BKA(merge) */ 1; SELECT /*+ JOIN_ORDER(a) */ 1", &["kind /*+ JOIN_ORDER(a) */"])]
fn an_upgrade_from_5_7(#[case] sql: &str, #[case] wanted: &[&str]) {
    assert_eq!(rows("mysql:5.7.41", "mysql:8.4.8", sql), wanted);
}

#[rstest]
#[case("mariadb", "BEGIN NOT ATOMIC DO 1; IF a THEN DO 2; END IF; END")]
#[case("mariadb", "FOR i IN 1..3 DO SELECT i; END FOR")]
#[case("mariadb", "BEGIN")]
#[case(
    "mariadb",
    "CREATE OR REPLACE AGGREGATE FUNCTION f(x INT) RETURNS INT BEGIN LOOP DO 1; END LOOP; END"
)]
#[case(
    "mariadb,ORACLE",
    "DECLARE a INT; BEGIN <<l>> WHILE a LOOP NULL; END LOOP; EXCEPTION WHEN OTHERS THEN BEGIN NULL; END; END"
)]
#[case(
    "mariadb,ORACLE",
    "CREATE PROCEDURE p AS a INT; BEGIN IF a THEN NULL; ELSIF b THEN BEGIN NULL; END; END IF; END"
)]
#[case("mariadb,ORACLE", "CREATE PACKAGE k AS PROCEDURE p; FUNCTION f RETURN INT; END")]
#[case(
    "mariadb,ORACLE",
    "CREATE PACKAGE BODY k AS PROCEDURE p IS BEGIN NULL; END; BEGIN NULL; END"
)]
fn compound_statements_stay_whole(#[case] name: &str, #[case] statement: &str) {
    let sql = format!("{statement}; DO 9;");
    let script =
        Script::with_options(&dialect(name), &sql, ScriptOptions::new().with_routines(true));
    assert_eq!(
        script.statements().map(|piece| piece.unwrap().text()).collect::<Vec<_>>(),
        [statement, "DO 9"]
    );
}

#[test]
fn the_commands_that_9_7_has_off_get_a_warning() {
    let warnings = |name| {
        let pieces =
            Script::new(&dialect(name), "DELIMITER ;\n\\C gbk\nuse a\nUSE b;\nsource c\nDO 1\\G")
                .flatten();
        pieces
            .flat_map(|piece| piece.notices().to_vec())
            .filter(|notice| notice.kind() == NoticeKind::DoubtfulCommand)
            .count()
    };
    assert_eq!(["mysql:9.7", "mysql:8.4"].map(warnings), [3, 0]);
}
