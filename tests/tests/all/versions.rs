//! MariaDB and the versions of MySQL, beyond their recorded cases.

use lexql::diff::Diff;
use lexql::script::{NoticeKind, Script, ScriptOptions};
use lexql::{AnyDialect, Dialect};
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
#[case("mysql:9.1", "5.7, 8.0, 8.4, 9.7")]
#[case("mariadb:10.6", "10.11, 11.4, 11.8")]
#[case("mariadb,gb18030", "unknown")]
#[case("mysql:8.0,ORACLE", "unknown")]
fn what_is_not_known_is_refused(#[case] name: &str, #[case] message: &str) {
    let error = name.parse::<AnyDialect>().unwrap_err().to_string();
    assert!(error.replace('`', "").contains(message), "{error}");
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
