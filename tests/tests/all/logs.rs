//! The reading of slow and general logs.

use std::path::Path;

use lexql::log::{EntryKind, LogError, LogReader};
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

/// In a log, `¶` stands for a header, `§` for a banner, `†` for a preamble, and `‡` for the start
/// of a query in a general log. The entries are separated by `|`.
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
#[case::spaces_after_semicolons(
    "¶use a; \nSET timestamp=1; \nDO 1; \t\n \n¶SET timestamp=1; \nDO 2; ",
    "Q DO 1 a|Q DO 2 a"
)]
#[case::query_of_one_comment("¶†# a note;\n¶†DO 1;", "Q # a note |Q DO 1 ")]
#[case::header_line_in_a_string("¶†DO '# Time: 1';\n¶†DO 2;", "Q DO '# Time: 1' |Q DO 2 ")]
#[case::cut_at_a_line_end("¶†DO\n¶†DO 2;", "X  |Q DO 2 ")]
#[case::cut_in_a_line("¶†DO 1;\nDO¶†DO 2;", "X  |Q DO 2 ")]
#[case::cut_in_a_string("¶†DO 'a\n¶†DO 'it\\'s';", "X  |Q DO 'it\\'s' ")]
#[case::cut_in_a_comment("¶†DO /* a¶†DO /* b */ 2;", "X  |Q DO /* b */ 2 ")]
#[case::cut_twice("¶†DO 'a\n¶†DO 'b\n¶†DO 3;", "X  |X  |Q DO 3 ")]
#[case::cut_in_a_header("# Time: 1\n# User@Host: a\n# User@Host: b\n¶DO 1;", "X  |Q DO 1 ")]
#[case::cut_by_a_restart("¶DO 1;\n# Time: 2§¶DO 2;", "Q DO 1 |X  |B 8.0.1 |Q DO 2 ")]
#[case::cut_in_a_warning("¶# Warnings\n# Warning 1 'a\nb¶†DO 2;", "X  |Q DO 2 ")]
#[case::entry_in_a_string("¶†DO '\n¶†';", "Q DO '\n# Query_time: 1\nSET timestamp=1;\n' ")]
#[case::entry_in_a_comment("¶†DO /*\n¶†*/;", "Q DO /*\n# Query_time: 1\nSET timestamp=1;\n*/ ")]
#[case::single_spaces("# Schema: shop Rows_affected: 0\n¶DO 1;", "Q DO 1 shop")]
#[case::single_spaces("# Thread_id: 1 Schema: my shop Killed: 0\n¶DO 1;", "Q DO 1 my shop")]
#[case::single_spaces("# Schema: Last_errno: 0 Killed: 0\n¶DO 1;", "Q DO 1 ")]
#[case::mixed_spaces("# Schema: shop Last_errno: 0  Killed: 0\n¶DO 1;", "Q DO 1 shop")]
#[case::colon_in_a_name("# Schema: a Key: b  QC_hit: No\n¶DO 1;", "Q DO 1 a Key: b")]
#[case::general_cut_in_a_line("‡DO 'a‡DO 'b'\n‡DO 3\n", "X  |Q DO 'b' |Q DO 3 ")]
#[case::general_cut_in_a_time("‡DO 1\n2601‡DO 2\n", "Q DO 1 |X  |Q DO 2 ")]
#[case::general_entry_in_a_string("‡DO '‡'\n", "Q DO '260101  0:00:00\t     1 Query\t' ")]
fn entries_end_where_the_format_says(#[case] log: &str, #[case] wanted: &str) {
    let banner =
        "mysqld, Version: 8.0.1 (x). started with:\nTCP Port: 0\nTime Id Command\tArgument\n";
    let log = log.replace('¶', "# Query_time: 1\n").replace('§', banner);
    let log = log.replace('†', "SET timestamp=1;\n");
    let log = log.replace('‡', "260101  0:00:00\t     1 Query\t");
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
#[case("2026-01-01 00:00:00 UTC [1] LOG:  statement: SELECT 1", "PostgreSQL")]
#[case("2026-01-01 00:00:00 UTC,,,1,,a.b,1,,,,0,LOG,00000,\"statement: SELECT 1\"", "PostgreSQL")]
#[case("{\"timestamp\":\"2026-01-01\",\"error_severity\":\"LOG\"}", "PostgreSQL")]
#[case("# Time: 1\r# User@Host: a[a] @ b []\r# Query_time: 1\rDO 1;\r", "CR alone")]
#[case("\t\t 1 Query\tDO 1\r\t\t 1 Query\tDO 2\r", "CR alone")]
#[case("Jan  1 00:00:00 db mysqld: #011#011 1 Query#011SELECT 1", "rewritten")]
#[case("PGDMP\x01\x0e\0", "pg_restore")]
fn the_error_says_what_another_file_seems_to_be(#[case] text: &str, #[case] hint: &str) {
    let error = LogReader::new(text.as_bytes()).next_entry().unwrap_err().to_string();
    assert!(error.contains(hint), "{error}");
}

fn recorded(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("logs/own").join(name)).unwrap()
}

/// The text and the time of each query.
fn queries(rows: &[Row]) -> Vec<(&[u8], Option<u128>)> {
    let queries = rows.iter().filter(|(kind, ..)| *kind == EntryKind::Query);
    queries.map(|(_, _, text, _, micros)| (&text[..], *micros)).collect()
}

/// The lines of `log`, and the index of the first line of each entry or banner.
fn lines_and_starts(log: &[u8]) -> (Vec<&[u8]>, Vec<usize>) {
    let starts = entries(log).iter().map(|(_, line, ..)| *line as usize - 1).collect();
    (log.split_inclusive(|&byte| byte == b'\n').collect(), starts)
}

/// Truncates an entry after each of its bytes, and lets the log go on with the next entry.
#[rstest]
fn the_entries_after_a_truncated_one_are_found(
    #[values("mysql-9.7-slow.log", "mysql-9.7-slow-short.log", "mariadb-10.11-slow-verbose.log")]
    name: &str,
) {
    let log = recorded(name);
    let (lines, starts) = lines_and_starts(&log);
    for window in starts.windows(5).skip(1).take(12) {
        let before = lines[window[0]..window[1]].concat();
        let entry = lines[window[1]..window[2]].concat();
        let after = lines[window[2]..window[4]].concat();
        let others = entries(&[&before[..], &after].concat()[..]);
        for len in 1..entry.len() - ";\n".len() {
            // A header may lack its `# Time`, so that line alone reads as part of the next.
            let lacks_time = !after.starts_with(b"# Time: ");
            let is_only_time = entry.starts_with(b"# Time: ") && len == lines[window[1]].len();
            if lacks_time && is_only_time {
                continue;
            }
            let damaged = [&before[..], &entry[..len], &after].concat();
            let found = entries(&damaged[..]);
            let shown = String::from_utf8_lossy(&damaged);
            assert_eq!(queries(&found), queries(&others), "{shown}");
            assert_eq!(found[1].0, EntryKind::Cut, "{shown}");
            assert_eq!(found[1].1 as usize, window[1] - window[0] + 1, "{shown}");
            assert_eq!(found.len(), others.len() + 1, "{shown}");
        }
    }
}

#[rstest]
fn a_prefix_before_each_line_or_entry_is_refused(
    #[values(
        "mysql-9.7-slow.log",
        "mysql-9.7-slow-short.log",
        "mariadb-10.11-slow.log",
        "mysql-9.7-general.log",
        "mariadb-10.11-general.log"
    )]
    name: &str,
    #[values("db-1  | ", "2026-01-01T00:00:00.000Z ", "Jan  1 00:00:00 db mysqld[1]: ", "17,")]
    prefix: &str,
    #[values(true, false)] is_before_each_line: bool,
    #[values(0, 40)] plain_lines: usize,
) {
    let log = recorded(name);
    let (lines, starts) = lines_and_starts(&log);
    let mut prefixed = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        if index >= plain_lines && (is_before_each_line || starts.contains(&index)) {
            prefixed.extend(prefix.as_bytes());
        }
        prefixed.extend(*line);
    }
    let mut reader = LogReader::new(&prefixed[..]);
    let error = loop {
        match reader.next_entry() {
            Ok(entry) => assert!(entry.is_some(), "the log was read to its end"),
            Err(error) => break error,
        }
    };
    assert!(matches!(error, LogError::Prefixed { .. }), "{error}");
}

#[test]
fn warnings_and_plans_belong_to_the_header() {
    let log = recorded("mariadb-10.11-slow-warnings-tricky.log");
    let mut reader = LogReader::new(&log[..]);
    while let Some(entry) = reader.next_entry().unwrap() {
        if entry.kind() == EntryKind::Query {
            let text = String::from_utf8_lossy(entry.text());
            let verbs = ["SET long", "SET log", "SELECT", "INSERT", "DROP", "SIGNAL", "USE"];
            assert!(verbs.iter().any(|verb| text.starts_with(verb)), "{text}");
            assert!(entry.rows_sent() <= Some(1) && !entry.is_in_routine(), "{text}");
        }
    }
}

#[test]
fn every_field_is_read_between_single_spaces() {
    let log = "# Query_time: 1.5 Lock_time: 0.5 Rows_sent: 2 Rows_examined: 3\n\
        # Log_slow_rate_type: query Log_slow_rate_limit: 4 Stored_routine: a.b\nDO 1;";
    let mut reader = LogReader::new(log.as_bytes());
    let entry = reader.next_entry().unwrap().unwrap();
    let times = [entry.query_time(), entry.lock_time()].map(|time| time.unwrap().as_millis());
    assert_eq!(times, [1500, 500]);
    assert_eq!([entry.rows_sent(), entry.rows_examined(), entry.rate_limit()], [2, 3, 4].map(Some));
    assert!(entry.is_in_routine());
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

    #[test]
    fn any_damage_can_be_read(parts in prop::collection::vec(one_of(
        "\n¦\n¦;\n¦'¦/*¦*/¦\r¦#¦a | ¦# Time: 1¦# User@Host: a¦# Query_time: 1\n¦# Warnings\n¦use a;\n¦SET timestamp=1;\n¦\
        \t\t     1 Query\t¦260101  0:00:00\t     1 Query\t¦a, Version: 8 started with:\nTcp port:\nTime Id Command Argument\n"
    ), 0..30)) {
        check(&parts.concat());
    }
}
