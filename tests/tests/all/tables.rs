//! Tables and summaries, beyond the recorded cases.

use lexql::tables::{self, Access, Table, TableSet};
use lexql::{AnyDialect, Dialect, MySql, PostgreSql};
use lexql_outline::{Item, Outline, Role};
use proptest::prelude::*;
use rstest::rstest;

use crate::inputs::{self, dialect, one_of, seeded};
use crate::tsql::TSql;

/// Each table as `name:access`, with spaces between them.
fn listed(dialect: &impl Dialect, query: &str) -> String {
    let describe = |table: &Table<'_>| {
        let accesses: Vec<&str> = table.accesses().map(Access::code).collect();
        format!("{}:{}", table.name(), accesses.join("+"))
    };
    tables::list(dialect, query).unwrap().iter().map(describe).collect::<Vec<_>>().join(" ")
}

#[rstest]
#[case("SELECT TOP 3 * FROM [dbo].[t] WITH (NOLOCK)", "dbo.t:read")]
#[case("SELECT TOP (3) a FROM shop..t WITH (NOLOCK, INDEX(i)), #temp", "shop..t:read #temp:read")]
#[case("SELECT a FROM t LEFT JOIN u ON b = @c UPDATE v SET d = 1", "t:read u:read v:write")]
fn a_third_party_dialect_has_tables(#[case] query: &str, #[case] wanted: &str) {
    assert_eq!(listed(&TSql { quoted_identifier: true }, query), wanted);
}

#[rstest]
#[case(
    "mysql",
    "SELECT 1 FROM b, a, b; DELETE FROM a; DROP TABLE c",
    "b:read a:read+write c:schema"
)]
#[case("mysql", "WITH a AS (SELECT 1) SELECT 1 FROM a; SELECT 1 FROM a", "a:read")]
#[case("mysql", "SELECT 1 FROM a JOIN (b, ", "a:read b:read")]
#[case("mysql", "SELECT 1) FROM a WHERE b = 'truncat", "a:read")]
#[case("postgresql", "SELECT 1 FROM join(a), b", "b:read")]
#[case("postgresql", "SELECT t.from, a + b AND c table FROM u", "u:read")]
#[case("postgresql", r##"TABLE U&"!0061" UESCAPE '!'.U&"#0062" UESCAPE '#'"##, "a.b:read")]
fn tables_come_in_order(#[case] dialect: AnyDialect, #[case] query: &str, #[case] wanted: &str) {
    assert_eq!(listed(&dialect, query), wanted);
}

#[rstest]
#[case("mysql", "WITH a AS (SELECT 1) (WITH b AS (SELECT 1) SELECT 1 FROM a, b)", "a:read")]
#[case(
    "mysql",
    "WITH a AS (SELECT 1) TABLE a UNION (WITH b AS (SELECT 1) SELECT (TABLE a))",
    "a:read"
)]
#[case("mysql", "WITH a AS (SELECT 1) SELECT (WITH b AS (SELECT 1) SELECT 1 FROM a)", "")]
#[case("mysql", "EXPLAIN FORMAT=JSON INTO @v FOR SCHEMA d DELETE FROM a", "a:write")]
#[case("mysql", "UPDATE a, b SET a.n = 1, against = 1", "a:write b:write")]
#[case("mysql", "CREATE TABLE sets (n INT UNIQUE KEY REFERENCES b (n))", "sets:schema b:read")]
#[case(
    "mysql",
    "CREATE TABLE a (n DATETIME DEFAULT LOCALTIME REFERENCES b (n))",
    "a:schema b:read"
)]
#[case("mysql", "LOCK TABLES a begin WRITE, b WRITE", "a:read b:read")]
#[case("mariadb", "SET STATEMENT n = IF(1, 2, 3) FOR DELETE FROM a", "a:write")]
#[case("mariadb", "INSERT INTO json_table (n) VALUES (1)", "json_table:write")]
#[case("mariadb", "ALTER TABLE a WAIT 1 RENAME TO b", "a:schema b:schema")]
#[case("mariadb", "DESC .a 0x41", "a:read")]
#[case("postgresql", "SELECT n::is distinct FROM a", "a:read")]
#[case("postgresql", "SELECT n::setof is distinct FROM a", "a:read")]
#[case("postgresql", "PREPARE p AS (SELECT 1 FROM a) UNION TABLE b", "a:read b:read")]
#[case(
    "postgresql",
    r#"WITH c AS (TABLE a) CYCLE n SET U&"m" UESCAPE '!' TO numeric(1, 2) '1' DEFAULT 0 USING p DELETE FROM b"#,
    "a:read b:write"
)]
#[case("postgresql", "CREATE TABLE a OF t (n REFERENCES b)", "a:schema b:read")]
#[case(
    "postgresql",
    "CREATE SCHEMA s CREATE TABLE a (n int) CREATE VIEW b AS TABLE c CREATE INDEX ON d (n)",
    "a:schema b:schema c:read d:schema"
)]
#[case("postgresql", "CREATE RULE r AS ON SELECT TO a DO INSTEAD TABLE b", "a:schema b:read")]
#[case("sqlite", "ATTACH 1 IN a AS x", "a:read")]
fn rare_syntax_hides_no_table(
    #[case] dialect: AnyDialect,
    #[case] query: &str,
    #[case] wanted: &str,
) {
    assert_eq!(listed(&dialect, query), wanted);
}

#[test]
fn a_dot_in_quotes_separates_no_parts() {
    let found = tables::list(&PostgreSql::default(), r#"SELECT FROM a.b, "a.b", A."b""#).unwrap();
    let parts: Vec<Vec<&str>> = found.iter().map(|table| table.parts().collect()).collect();
    assert_eq!(parts, [vec!["a", "b"], vec!["a.b"]]);
}

#[test]
fn a_subquery_is_found_wherever_it_stands_in_a_long_statement() {
    for count in 0..150 {
        let values = vec!["1"; count + 1].join(",");
        let query =
            format!("INSERT INTO t VALUES ({values}, a IS DISTINCT FROM b, (TABLE u), {values})");
        assert_eq!(listed(&PostgreSql::default(), &query), "t:write u:read", "{count}");
    }
}

#[test]
fn nesting_past_the_limit_is_unsure_and_hides_nothing() {
    let nested = |depth| {
        format!("SELECT {}SELECT a FROM b.c{}, d FROM e", "(".repeat(depth), ")".repeat(depth))
    };
    assert_eq!(listed(&MySql::default(), &nested(1000)), "b.c:read e:read");

    let unsure = tables::list(&MySql::default(), &nested(1001)).unwrap_err();
    let names: Vec<&str> = unsure.tables().iter().map(Table::name).collect();
    assert_eq!((unsure.offset(), names), (1007, vec!["a", "b.c", "e"]));
    assert_eq!(tables::summary(&MySql::default(), &nested(1001)), "SELECT");
}

#[test]
fn too_many_tables_are_unsure() {
    let session = MySql::default();
    let repeats = format!("SELECT 1 FROM {}secret", "t,".repeat(100_000));
    assert_eq!(
        tables::list(&session, &repeats).unwrap_err().offset(),
        repeats.len() - "secret".len()
    );

    let mut set = TableSet::new();
    for number in 0..100_000 {
        set.add_query(&session, &format!("TABLE t{number}")).unwrap();
    }
    assert!(set.add_query(&session, "TRUNCATE t7").is_ok());
    assert!(set.tables()[7].has_access(Access::Write));
    assert_eq!(set.add_query(&session, "TABLE u").unwrap_err().tables()[0].name(), "u");
}

#[rstest]
#[case("mysql", "; commit; SELECT 1", "commit")]
#[case("mysql", "'secret'", "")]
#[case("mysql", "CREATE USER 'ann'@'%' IDENTIFIED BY 'secret'", "CREATE USER")]
#[case("postgresql", "CREATE INDEX ON t (a)", "CREATE INDEX")]
#[case("postgresql", "CREATE OPERATOR CLASS c FOR TYPE t USING hash AS FUNCTION 1 f(t)", "CREATE")]
#[case("postgresql", "ALTER ROLE ALL SET a = 1", "ALTER ROLE")]
#[case("postgresql", "DROP INDEX CONCURRENTLY IF EXISTS i", "DROP INDEX i")]
#[case("postgresql", "SELECT localtime select FETCH FIRST ROW ONLY", "SELECT")]
fn summaries(#[case] dialect: AnyDialect, #[case] query: &str, #[case] wanted: &str) {
    assert_eq!(tables::summary(&dialect, query), wanted);
}

const CLAUSES: &str = "SELECT ¦ FROM ¦ JOIN ¦WITH ¦RECURSIVE ¦ AS (¦ AS ¦ ON ¦ USING ¦INSERT INTO ¦UPDATE ¦ SET ¦DELETE ¦\
    CREATE TABLE ¦ALTER TABLE ¦ RENAME ¦ UNION ¦ VALUES ¦ IN ¦ WHERE ¦a.b¦a¦,¦(¦)¦;¦U&\"a\" UESCAPE '!'";

const LITERALS: &str =
    r"E'\''¦E'\\'¦N'\'¦U&'\'¦x'\'¦0x41¦1e3¦1.e¦_binary'\'¦$$'$$¦@'\'¦true¦a.¦::¦'¦\¦,";

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn any_bytes_have_tables(dialect in dialect(), input in inputs::text(CLAUSES, 5, 100)) {
        lexql_tests::tables::check(&dialect, &input);
    }

    /// Rows are passed over without tokens. Whether the subquery is code is up to the lexer.
    #[test]
    fn passing_over_rows_hides_no_subquery(
        dialect in dialect(),
        before in inputs::rows(),
        literals in prop::collection::vec(one_of(LITERALS), 0..4),
        after in inputs::rows(),
    ) {
        let subquery = b",(SELECT 1 FROM secret),";
        let query = [b"INSERT INTO t VALUES ", &before[..], &literals.concat(), subquery, &after].concat();
        let is_secret = |item: &Item| matches!(item.role, Role::Table(_)) && item.token.is_word(&query, "secret");
        let is_named = Outline::new(&dialect, &query).any(|item| is_secret(&item));
        let is_listed = tables::list(&dialect, &query).unwrap().iter().any(|table| table.name() == "secret");
        prop_assert_eq!(is_listed, is_named, "{}", query.escape_ascii());
    }

    #[test]
    fn any_order_of_clauses_has_tables(dialect in dialect(), parts in prop::collection::vec(one_of(CLAUSES), 0..100)) {
        lexql_tests::tables::check(&dialect, &parts.concat());
    }
}
