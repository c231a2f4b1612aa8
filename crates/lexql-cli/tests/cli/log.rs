//! `lexql log`

use std::io::Write;

use rstest::rstest;
use serde_json::json;

use crate::{ROOT, lexql};

/// Builds a slow query log. Each entry is a time in seconds and a query, and examined two rows.
fn slow(entries: &[(&str, &str)]) -> String {
    entries
        .iter()
        .map(|(time, query)| format!("# Query_time: {time}  Rows_examined: 2\n{query};\n"))
        .collect()
}

#[test]
fn groups_have_the_servers_digest_and_their_sums() {
    let log = slow(&[
        ("0.5", "SELECT 1"),
        ("3", "DO 'a'"),
        ("0.000001", "select 2 -- a"),
        ("1", "SELECT 'cut"),
    ]);
    let ran = lexql("log --format jsonl", &log);
    let digest = |sql| lexql("digest --format jsonl", sql).column("digest")[0].take();
    assert_eq!(ran.column("digest"), json!([digest("DO 1"), null, digest("SELECT 1")]));
    assert_eq!(
        (ran.column("query_time"), ran.column("rows_examined")),
        (json!([3.0, 1.0, 0.500001]), json!([2, 2, 4]))
    );
    assert!(
        ran.status == 1 && ran.err.contains(":7: this query has a lexical error"),
        "{}",
        ran.err
    );
    assert_eq!(lexql("log --format jsonl --sort count --top 1", &log).column("count"), json!([2]));
}

#[test]
fn the_percentile_is_within_a_hundredth() {
    let times: Vec<_> = (1..=5000).map(|time| time.to_string()).collect();
    let log = slow(&times.iter().map(|time| (&**time, "DO 1")).collect::<Vec<_>>());
    let p95 = lexql("log --format jsonl", log).column("p95_time")[0].as_f64().unwrap();
    assert!((p95 / 4750.0 - 1.0).abs() <= 0.01, "{p95}");
}

#[test]
fn a_literal_is_shown_only_when_asked_for() {
    let log =
        slow(&[("1", "SELECT 'quick'"), ("2", "SELECT 'secret\x1b'"), ("1", "SELECT x'secret'")])
            + "# Query_time: 1\nSELECT 'secret";
    for format in ["text", "jsonl"] {
        let ran = lexql(&format!("log --format {format}"), &log);
        assert!(!(ran.out + &ran.err).contains("secret"));
    }
    assert!(lexql("log --samples", &log).out.contains(r"sample: SELECT 'secret\x1b'"));
}

#[test]
fn groups_past_the_limit_are_one() {
    let ran = lexql(
        "log --format jsonl --max-groups 1",
        slow(&[("1", "DO a"), ("2", "DO b"), ("3", "DO c"), ("1", "DO a")]),
    );
    assert_eq!((ran.column("group"), ran.column("count")), (json!(["rest", null]), json!([2, 2])));
    assert!(ran.err.contains("over 1 groups"));
}

/// The digest of MySQL 9.7 keeps the column number in `ORDER BY 2`, and that of 8.0 does not.
#[rstest]
#[case("", "9.7.4", true, false)]
#[case(" -d mysql:8.0", "9.7.4", false, false)]
#[case("", "10.6.4-MariaDB", false, true)]
fn the_banner_chooses_the_dialect(
    #[case] options: &str,
    #[case] version: &str,
    #[case] keeps_column_number: bool,
    #[case] notes_foreign_digests: bool,
) {
    let banner = format!(
        "mysqld, Version: {version} (x). started with:\nTcp port: 0\nTime Id Command Argument\n"
    );
    let log = banner + &slow(&[("1", "SELECT a ORDER BY 2")]);
    let ran = lexql(&format!("log --format jsonl{options}"), log);
    assert_eq!(ran.column("digest_text")[0].as_str().unwrap().ends_with('2'), keeps_column_number);
    assert_eq!(ran.err.contains("digests of MySQL 8.0"), notes_foreign_digests);
}

#[test]
fn several_files_are_one_log_and_the_report_fits_a_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let log = std::fs::read(format!("{ROOT}/tests/logs/own/mysql-9.7-slow.log")).unwrap();
    std::fs::write(folder.path().join("slow.log"), &log).unwrap();
    let file = std::fs::File::create(folder.path().join("slow.log.1.gz")).unwrap();
    flate2::write::GzEncoder::new(file, flate2::Compression::fast()).write_all(&log).unwrap();
    let ran = lexql(&format!("log --samples {}", folder.path().display()), "");
    assert!(
        ran.out.starts_with("748 queries")
            && ran.out.lines().all(|line| line.chars().count() <= 80),
        "{}",
        ran.out
    );
    let mixed =
        lexql("log tests/logs/own/mysql-9.7-slow.log tests/logs/own/mysql-9.7-general.log", "");
    assert!(
        mixed.status == 2
            && mixed.out.starts_with("374 queries")
            && mixed.err.contains("each kind")
    );
}

#[test]
fn a_truncated_entry_is_an_error_unless_it_is_the_last() {
    let cut = "# Query_time: 1\nSET timestamp=1;\nDO 'secret";
    let whole = "# Query_time: 1\nSET timestamp=1;\nDO 1;\n";
    for (log, status) in [([whole, cut, whole].concat(), 1), ([whole, cut].concat(), 0)] {
        let ran = lexql("log", log);
        assert_eq!(ran.status, status);
        assert_eq!(ran.err, "warning: <stdin>:4: this entry is truncated, so it is left out\n");
    }
}

#[test]
fn the_data_in_mariadbs_warnings_is_not_shown() {
    let ran = lexql("log --format jsonl tests/logs/own/mariadb-10.11-slow-warnings-tricky.log", "");
    assert_eq!(ran.status, 0);
    assert!(!(ran.out + &ran.err).contains("Hunter2"));
}
