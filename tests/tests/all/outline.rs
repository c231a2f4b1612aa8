//! Statements beside the roles that the outline gives their tokens. `cargo insta review` refreshes them.

use lexql::AnyDialect;
use lexql_outline::{Outline, QuotedMeaning, Role};
use rstest::{Context, rstest};

const LINE_WIDTH: usize = 100;

/// Lines of tokens, each above a line of their roles. Punctuation, keywords and operators get none.
fn render(dialect: &AnyDialect, statement: &str) -> String {
    let mut rendered = String::new();
    let mut tokens = String::new();
    let mut roles = String::new();
    for item in Outline::new(dialect, statement.as_bytes()) {
        let token = &statement[item.token.span()];
        let role = match (item.role, item.quoted) {
            (Role::Punctuation | Role::Keyword | Role::Operator, _) => String::new(),
            (Role::Table(table_use), _) => format!("{table_use:?}Table"),
            (role, QuotedMeaning::Identifier) => format!("{role:?}"),
            (_, quoted) => format!("{quoted:?}"),
        };
        let width = token.len().max(role.len()) + 1;
        if tokens.len() + width > LINE_WIDTH {
            rendered += &format!("{}\n{}\n", tokens.trim_end(), roles.trim_end());
            tokens.clear();
            roles.clear();
        }
        tokens += &format!("{token:width$}");
        roles += &format!("{role:width$}");
    }
    rendered + &format!("{}\n{}\n\n", tokens.trim_end(), roles.trim_end())
}

#[rstest]
#[case::queries("postgresql", &[
    "WITH recent AS (SELECT id FROM shop.orders) SELECT max(r.id) top FROM recent r WHERE n IN (1, 2)",
    "SELECT a::numeric(9), extract(year FROM b), c IS DISTINCT FROM d, 1 AS from, 2 table FROM t",
    "SELECT sum(a) FILTER (WHERE b) OVER w FROM t GROUP BY ROLLUP (c) WINDOW w AS (ORDER BY d)",
    "SELECT * FROM ONLY t LEFT JOIN LATERAL unnest(a) WITH ORDINALITY u (b, n) ON true FOR UPDATE OF t",
])]
#[case::mysql_queries("mysql", &[
    "SELECT SQL_NO_CACHE a, @b FROM t USE INDEX FOR JOIN (i) STRAIGHT_JOIN u USING (id), {OJ v} INTO @c",
    "SELECT MATCH (a) AGAINST ('b'), CASE WHEN c THEN NULL END d, DATE '2020-01-01' FROM DUAL",
    "SHOW COLUMNS FROM t FROM shop",
])]
#[case::writes("mysql", &[
    "INSERT IGNORE INTO t (a, b) VALUES (1, now()) ON DUPLICATE KEY UPDATE a = a + 1",
    "UPDATE t x JOIN u ON x.id = u.id SET x.a = u.a",
    "DELETE x FROM t x, u WHERE x.id = u.id",
])]
#[case::merge("postgresql", &[
    "MERGE INTO t USING u ON a = b WHEN MATCHED THEN UPDATE SET c = 1 WHEN NOT MATCHED THEN DO NOTHING",
    "COPY t (a) FROM stdin WITH (format csv)",
])]
#[case::definitions("mariadb", &[
    "CREATE TABLE IF NOT EXISTS t (a INT DEFAULT 1, b TEXT COLLATE c, KEY k (a), FOREIGN KEY (a) REFERENCES u (id))",
    "ALTER TABLE t ADD SYSTEM VERSIONING, CHANGE a b INT AFTER c, DROP COLUMN d, RENAME TO u",
    "CREATE TRIGGER g AFTER DELETE ON t FOR EACH ROW UPDATE u SET n = n - 1",
    "CREATE PROCEDURE p(OUT a INT) done: BEGIN DECLARE b INT; IF b THEN CALL q(b); END IF; END",
])]
#[case::other_definitions("postgresql", &[
    "CREATE DOMAIN d AS bigint",
    "COMMENT ON FUNCTION f(integer) IS 'text'",
    "CREATE TRIGGER g INSTEAD OF UPDATE OF a ON v EXECUTE FUNCTION f()",
    "GRANT SELECT ON TABLE t TO r WITH GRANT OPTION",
    "LOCK t IN ROW SHARE MODE",
])]
#[case::quoted_values("sqlite", &[
    r#"SELECT "a" FROM 'main'.'t' WHERE "b" = "c" AND "d" IN ("e", t."f") AND g IN u"#,
    r#"INSERT OR REPLACE INTO "t" ("a") VALUES ("b"), ("c")"#,
])]
fn roles(#[context] context: Context, #[case] dialect: AnyDialect, #[case] statements: &[&str]) {
    let rendered: String = statements.iter().map(|statement| render(&dialect, statement)).collect();
    insta::with_settings!({ omit_expression => true }, {
        insta::assert_snapshot!(context.description.unwrap(), rendered);
    });
}
