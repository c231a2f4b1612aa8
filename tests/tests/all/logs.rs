//! The reading of slow and general logs.

use std::path::Path;

use lexql::log::{EntryKind, LogReader};
use lexql_tests::log::{Row, check, entries};
use proptest::prelude::*;
use rstest::rstest;
use serde_json::{Value, json};

use crate::inputs::{one_of, seeded};

/// Also reads the public logs, if they lie beside the clone.
#[test]
fn every_log_has_its_recorded_totals() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    assert_recorded_totals(&root.join("logs"));
    let public_logs = root.join("../../shared/logs");
    if public_logs.exists() {
        assert_recorded_totals(&public_logs);
    }
}

/// Compares each log of `folder` with its line in `expected.jsonl`.
fn assert_recorded_totals(folder: &Path) {
    for line in std::fs::read_to_string(folder.join("expected.jsonl")).unwrap().lines() {
        let wanted: Value = serde_json::from_str(line).unwrap();
        let log = std::fs::read(folder.join(wanted["file"].as_str().unwrap())).unwrap();
        let found = entries(&log[..]);
        let of_kind = |wanted_kind| found.iter().filter(move |(kind, ..)| *kind == wanted_kind);
        assert_eq!(json!(of_kind(EntryKind::Query).count()), wanted["entries"], "{line}");
        assert_eq!(json!(of_kind(EntryKind::Command).count()), wanted["commands"], "{line}");
        assert_eq!(json!(of_kind(EntryKind::Cut).count()), wanted["cut"], "{line}");

        let micros: Option<u128> = of_kind(EntryKind::Query).map(|(.., micros)| *micros).sum();
        let wanted_seconds = wanted["query_time"].as_f64();
        assert_eq!(micros, wanted_seconds.map(|seconds| (seconds * 1e6).round() as u128), "{line}");
        check(&log);
    }
}

/// Shows an entry as a letter for its kind, its text, and its database.
fn show_entry((kind, _, text, database, _): Row) -> String {
    let letter = match kind {
        EntryKind::Query => 'Q',
        EntryKind::Command => 'C',
        EntryKind::Banner => 'B',
        EntryKind::Cut => 'X',
        other => panic!("{other:?} has no letter"),
    };
    let text = String::from_utf8(text).unwrap();
    let database = String::from_utf8(database.unwrap_or_default()).unwrap();
    format!("{letter} {text} {database}")
}

/// In a log, `¶` stands for a header and `§` for a banner. The entries are separated by `|`.
#[rstest]
#[case("¶use a b;\nSET timestamp=1;\nDO 1;\n¶DO 2;", "Q DO 1 a b|Q DO 2 a b")]
#[case("¶use `a`;\nSET insert_id=2,timestamp=1;\nuse b;\n", "Q use b a")]
#[case(
    "# Schema: s  QC_hit: No\n¶use a;\nDO 1;\n# Schema:   Killed: 0\n¶DO 2;",
    "Q DO 1 s|Q DO 2 "
)]
#[case("¶SET timestamp=1;\n¶DO 1;\n\n¶¶DO 2;\n# Time: 1", "X  |Q DO 1 |X  |Q DO 2 |X  ")]
#[case("¶DO 1\n§¶DO 2;\n# User@Host: a\n§", "X  |B 8.0.1 |Q DO 2 |X  |B 8.0.1 ")]
#[case("¶DO [Your log message was truncated]\nrest;\n¶DO 1;", "X  |Q DO 1 ")]
#[case(
    "\u{feff}§\t\t 1 Connect\tu@h on a using Socket\n\t\t 2 Query\tDO 1\n\t\t 1 Query\t\n",
    "B 8.0.1 |C u@h on a using Socket a|Q DO 1 |C  a"
)]
#[case(
    "2026-01-01T00:00:00.1+05:30123456 Query\tuse b\n§260101  0:00:00\t123456 Execute\tDO\n1\n",
    "Q use b b|B 8.0.1 |Q DO\n1 b"
)]
fn entries_end_where_the_format_says(#[case] log: &str, #[case] wanted: &str) {
    let banner =
        "mysqld, Version: 8.0.1 (x). started with:\nTCP Port: 0\nTime Id Command\tArgument\n";
    let log = log.replace('¶', "# Query_time: 1\n").replace('§', banner);
    let shown: Vec<String> = entries(log.as_bytes()).into_iter().map(show_entry).collect();
    assert_eq!(shown.join("|"), wanted);
}

#[rstest]
#[case("{\"events\": []}", "JSON")]
#[case("20260101 00:00:00,h,u,h,1,2,QUERY,db,'SELECT 1',0", "audit log")]
#[case("start_time\tuser_host\n", "log table")]
#[case("2026-01-01T00:00:00.0Z 0 [System] [MY-010116] starting", "error log")]
#[case("select 1;", "lexql digest")]
#[case("PK\x03\x04", "zip")]
fn the_error_says_what_another_file_seems_to_be(#[case] text: &str, #[case] hint: &str) {
    let error = LogReader::new(text.as_bytes()).next_entry().unwrap_err().to_string();
    assert!(error.contains(hint), "{error}");
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn any_lines_can_be_read(parts in prop::collection::vec(one_of(
        "\n¦\n¦\r\n¦;\n¦#¦# Time: 1¦# Query_time: 1.5¦ Schema: ¦:¦use a¦SET timestamp=1¦# administrator command: ¦a¦\0¦\t\t 1 Query\t¦\t\t1 Connect\t¦ on ¦\
        [Your log message was truncated]¦a, Version: 8 started with:\n¦Tcp port:\n¦Time Id Command Argument\n¦99999999999999999999¦\u{feff}"
    ), 0..30)) {
        check(&parts.concat());
    }
}
