//! Generates random statements, and checks that lexql lists each missing table that the real SQLite
//! tries to open.
#![cfg(feature = "sqlite")]

use lexql::{Dialect, Sqlite, tables};
use lexql_bench::Database;

/// In a template, `Q` stands for a query, `T` for a table, `E` for an expression, and `W` for a
/// word that is often a keyword. `secret` does not exist, so SQLite says when a statement opens it.
const STATEMENTS: &[&str] = &[
    "Q",
    "insert into t Q",
    "insert or replace into t as W values (E) on conflict do update set a = E where E returning E",
    "update t as W set a = E from T where E",
    "delete from t where E returning E",
];
const QUERIES: &[&str] = &[
    "select 1",
    "select E from T",
    "select E W from T where E",
    "select distinct E as W from T group by E having E order by E limit E",
    "select 1 from T window W as (order by E)",
    "values (E)",
    "select 1 from T union all select E from T",
    "with W as (Q) select 1 from T",
    "with W (W) as materialized (Q), secret as (Q) select 1 from T",
];
const TABLES: &[&str] = &[
    "t",
    "secret",
    "'secret'",
    "W",
    "t W",
    "t as W not indexed",
    "(Q) W",
    "(T)",
    "T, T",
    "T natural left join T",
    "T join t W on E",
    "T join t using (a)",
    "json_each(E) W",
];
const EXPRESSIONS: &[&str] = &[
    "1",
    "W",
    "W.a",
    "(Q)",
    "E in secret",
    "E not in (Q)",
    "E is not distinct from E",
    "E and E",
    "E like E escape E",
    "case E when E then E end",
    "cast(E as W)",
    "count(E) filter (where E) over W",
];

struct Generator {
    random: fastrand::Rng,
    words: Vec<&'static str>,
}

impl Generator {
    /// Chooses one of `templates`, and fills in its capital letters up to `depth` levels deep.
    fn expand(&mut self, templates: &[&str], depth: usize) -> String {
        // The first template of each list ends the recursion.
        let template = templates[self.random.usize(..if depth == 0 { 1 } else { templates.len() })];
        let inner_depth = depth.saturating_sub(1);
        let mut text = String::new();
        for letter in template.chars() {
            match letter {
                'Q' => text += &self.expand(QUERIES, inner_depth),
                'T' => text += &self.expand(TABLES, inner_depth),
                'E' => text += &self.expand(EXPRESSIONS, inner_depth),
                'W' => text += self.words[self.random.usize(..self.words.len())],
                _ => text.push(letter),
            }
        }
        text
    }
}

#[test]
fn no_query_hides_a_table() {
    static SESSION: std::sync::LazyLock<Sqlite> = std::sync::LazyLock::new(Sqlite::default);
    let database = Database::new("CREATE TABLE t (a)");
    let keywords = SESSION.keywords().iter().filter(|keyword| !keyword.is_reserved());
    let others = ["a", "secret", "lateral", "only", "dual", "merge", "show", "ordinality"];
    let words = keywords.map(|keyword| keyword.word()).chain(others).collect();
    let mut generator = Generator { random: fastrand::Rng::with_seed(1), words };

    let mut opened = 0;
    for _ in 0..50_000 {
        let statement = generator.expand(STATEMENTS, 4);
        let error = database.compile_error(&statement).unwrap_or_default();
        let Some(missing) = error.strip_prefix("no such table: ") else { continue };
        let found = tables::list(&*SESSION, &statement).unwrap();
        assert!(found.iter().any(|table| table.name() == missing), "{missing} in {statement}");
        opened += 1;
    }
    assert!(opened > 5000, "SQLite missed a table in only {opened} statements");
}
