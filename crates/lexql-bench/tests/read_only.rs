//! Generates random queries, and checks that the real SQLite agrees with each that passes as
//! read-only.
#![cfg(feature = "sqlite")]

use lexql::Sqlite;
use lexql::guard::ReadOnly;
use lexql_bench::Database;

/// Templates of statements, in which each `@` stands for another statement.
const STATEMENTS: [&str; 20] = [
    "SELECT a FROM t",
    "VALUES (1)",
    "SELECT @ FROM t WHERE a IN (@)",
    "WITH c AS (@) @",
    "WITH RECURSIVE c (n) AS MATERIALIZED (@), d AS (@) @",
    "EXPLAIN @",
    "EXPLAIN QUERY PLAN @",
    "@; @",
    "@ UNION @",
    "SELECT * FROM (@)",
    "(@)",
    "DELETE FROM t",
    "UPDATE t SET a = 1 RETURNING a",
    "INSERT INTO t @",
    "REPLACE INTO t @",
    "CREATE TABLE u AS @",
    "PRAGMA user_version = 1",
    "VACUUM",
    "REINDEX",
    "ANALYZE",
];
/// Text that is inserted at random, to open or close quotes and comments in odd positions.
const NOISE: [&str; 14] =
    ["'", "\"", "[", "]", "`", "--", "\n", "/*", "*/", ";", "\\", "\0", " a ", "$a("];

/// Returns a random statement, with others nested in it up to `depth` levels deep.
fn statement(random: &mut fastrand::Rng, depth: u32) -> String {
    let templates: Vec<_> =
        STATEMENTS.iter().filter(|template| depth > 0 || !template.contains('@')).collect();
    // The remainder favours the first templates, which only read.
    let index = random.usize(..templates.len()) % random.usize(1..=templates.len());
    let mut text = String::new();
    for character in templates[index].chars() {
        match character {
            '@' => text += &statement(random, depth - 1),
            _ => text.push(character),
        }
    }
    text
}

#[test]
fn nothing_that_passes_writes() {
    let database = Database::new("CREATE TABLE t (a)");
    let mut random = fastrand::Rng::with_seed(1);
    let mut reads = 0;
    let mut writes = 0;
    for _ in 0..100_000 {
        let mut query = statement(&mut random, 2);
        for _ in 0..random.usize(..3) {
            query.insert_str(random.usize(..=query.len()), NOISE[random.usize(..NOISE.len())]);
        }
        let are_read_only = database.are_read_only(&query);
        if ReadOnly::new().check(&Sqlite::default(), &query).is_ok() {
            assert!(matches!(are_read_only[..], [] | [true]), "{query:?}");
            reads += are_read_only.len();
        }
        writes += usize::from(are_read_only.contains(&false));
    }
    // Both sorts must be common, or the test would show nothing.
    assert!(reads > 5000 && writes > 2000, "{reads} reads and {writes} writes");
}
