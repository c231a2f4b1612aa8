//! What passes as read-only, judged by the real SQLite.
#![cfg(feature = "sqlite")]

use lexql::Sqlite;
use lexql::guard::ReadOnly;
use lexql_bench::Database;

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
const NOISE: [&str; 14] =
    ["'", "\"", "[", "]", "`", "--", "\n", "/*", "*/", ";", "\\", "\0", " a ", "$a("];

fn statement(random: &mut fastrand::Rng, depth: u32) -> String {
    let choices =
        STATEMENTS.iter().filter(|text| depth > 0 || !text.contains('@')).collect::<Vec<_>>();
    let mut parts =
        choices[random.usize(..choices.len()) % random.usize(1..=choices.len())].split('@');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| text + &statement(random, depth - 1) + part)
}

#[test]
fn nothing_that_passes_writes() {
    let (database, mut random) = (Database::new("CREATE TABLE t (a)"), fastrand::Rng::with_seed(1));
    let (mut reads, mut writes) = (0, 0);
    for _ in 0..100_000 {
        let mut query = statement(&mut random, 2);
        for _ in 0..random.usize(..3) {
            query.insert_str(random.usize(..=query.len()), NOISE[random.usize(..NOISE.len())]);
        }
        let judged = database.are_read_only(&query);
        if ReadOnly::new().check(&Sqlite::default(), &query).is_ok() {
            assert!(matches!(judged[..], [] | [true]), "{query:?}");
            reads += judged.len();
        }
        writes += usize::from(judged.contains(&false));
    }
    assert!(reads > 5000 && writes > 2000, "{reads} reads and {writes} writes");
}
