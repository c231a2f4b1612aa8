//! The ranking of logs.

use std::error::Error;
use std::io;
use std::path::Path;
use std::time::Duration;

use lexql::log::{Group, GroupKind, LogError, RankEvent, RankOptions, Ranking, SortBy, rank};
use lexql::mysql::Digester;
use lexql::script::ScriptError;
use lexql::{Fault, MariaDb, MySql, Sqlite};
use rstest::rstest;
use serde_json::{Value, json};

/// One entry of a slow log, on two lines.
fn slow(seconds: u64, query: &str) -> String {
    format!("# Query_time: {seconds}  Rows_examined: {}\n{query};\n", 100 / seconds)
}

fn rank_texts(logs: &[&str], options: &RankOptions) -> (Ranking, Vec<RankEvent>) {
    let mut events = Vec::new();
    let logs = logs.iter().map(|log| Ok(log.as_bytes()));
    let ranking = rank(logs, options, |event| events.push(event));
    (ranking, events)
}

#[test]
fn a_ranking_has_the_recorded_totals() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("logs");
    for row in std::fs::read_to_string(folder.join("expected.jsonl")).unwrap().lines() {
        let wanted: Value = serde_json::from_str(row).unwrap();
        let log = std::fs::File::open(folder.join(wanted["file"].as_str().unwrap()));
        let ranking = rank([log], &RankOptions::new(), drop);
        assert_eq!(ranking.failed_logs(), 0, "{row}");
        assert_eq!(json!(ranking.queries()), wanted["entries"], "{row}");
        assert_eq!(json!(ranking.commands()), wanted["commands"], "{row}");
        assert_eq!(json!(ranking.cut_entries()), wanted["cut"], "{row}");
        let wanted_micros = (wanted["query_time"].as_f64().unwrap_or(0.0) * 1e6).round() as u128;
        assert_eq!(ranking.query_time().unwrap_or_default().as_micros(), wanted_micros, "{row}");
    }
}

#[test]
fn a_group_has_its_digest_and_its_sums() {
    let log = slow(1, "SELECT 1") + &slow(5, "select 'slowest'");
    let (ranking, _) = rank_texts(&[&log], &RankOptions::new().with_samples(true));
    let [group] = ranking.groups() else { panic!("{ranking:?}") };
    let digest = Digester::new().hash(&MySql::default(), "SELECT 2").unwrap();
    assert_eq!((group.kind(), group.hash()), (GroupKind::Digest, Some(&digest[..])));
    assert_eq!((group.count(), group.rows_examined()), (2, Some(120)));
    assert_eq!(group.query_time(), Some(Duration::from_secs(6)));
    assert_eq!(group.mean_time(), Some(Duration::from_secs(3)));
    assert_eq!(group.max_time(), Some(Duration::from_secs(5)));
    assert_eq!(group.sample(), Some("select 'slowest'"));
}

#[rstest]
#[case(SortBy::TotalTime, "DO `total`")]
#[case(SortBy::Count, "DO `many`")]
#[case(SortBy::MeanTime, "DO `mean`")]
#[case(SortBy::P95Time, "DO `peak`")]
#[case(SortBy::MaxTime, "DO `peak`")]
#[case(SortBy::RowsExamined, "DO `many`")]
fn the_largest_group_comes_first(#[case] sort_by: SortBy, #[case] first: &str) {
    let log = [
        slow(10, "DO total").repeat(4),
        slow(1, "DO many").repeat(5),
        slow(20, "DO mean"),
        slow(30, "DO peak") + &slow(1, "DO peak"),
    ];
    let (ranking, _) = rank_texts(&[&log.concat()], &RankOptions::new().with_sort_by(sort_by));
    assert_eq!(ranking.groups()[0].text(), Some(first));
}

#[test]
fn groups_past_the_default_limit_are_one_and_ties_keep_their_order() {
    let log: String = (0..50_002).map(|number| slow(1, &format!("DO a{number}"))).collect();
    let (ranking, _) = rank_texts(&[&log], &RankOptions::new());
    let (overflow, others) = ranking.groups().split_first().unwrap();
    assert_eq!((overflow.kind(), overflow.count()), (GroupKind::Overflow, 2));
    let wanted = (0..50_000).map(|number| format!("DO `a{number}`"));
    assert!(others.iter().filter_map(Group::text).eq(wanted));
}

#[test]
fn events_name_the_log_and_the_line() {
    let first = slow(1, "DO 1") + "# Query_time: 1\nDO 2";
    let second = slow(1, "DO 1") + &slow(1, "DO x'1'");
    let (ranking, events) = rank_texts(&[&first, &second], &RankOptions::new());
    assert!(
        matches!(
            events[..],
            [
                RankEvent::CutEntry { log: 0, line: 3, .. },
                RankEvent::LexicalError { log: 1, line: 3, fault: Fault::MalformedHex, .. }
            ]
        ),
        "{events:?}"
    );
    let faults = &ranking.groups()[1];
    assert_eq!((faults.kind(), faults.hash(), faults.text()), (GroupKind::Faults, None, None));
}

#[test]
fn a_log_that_fails_does_not_stop_the_others() {
    let slow_log = slow(1, "DO 1");
    let general_log = "2026-01-01T00:00:00.000000Z\t    8 Query\tDO 1\n";
    let logs = [
        Err(io::Error::other("cannot open")),
        Ok(slow_log.as_bytes()),
        Ok(general_log.as_bytes()),
        Ok(slow_log.as_bytes()),
    ];
    let mut events = Vec::new();
    let ranking = rank(logs, &RankOptions::new(), |event| events.push(event));
    assert_eq!((ranking.queries(), ranking.failed_logs()), (2, 2));
    let [
        RankEvent::Failed { log: 0, error, .. },
        RankEvent::Failed { log: 2, error: LogError::MixedKinds, .. },
    ] = &events[..]
    else {
        panic!("{events:?}");
    };
    assert!(matches!(error.source().unwrap().downcast_ref(), Some(ScriptError::Io(_))));
}

#[test]
fn each_note_comes_once() {
    let log = "# Query_time: 1\n# Log_slow_rate_limit: 10\nDO 1;\n";
    let options = RankOptions::new().with_dialect(MariaDb::default()).unwrap();
    let (_, events) = rank_texts(&[log, log], &options);
    let [RankEvent::Note(first), RankEvent::Note(second)] = &events[..] else {
        panic!("{events:?}");
    };
    assert_eq!([first.code(), second.code()], ["foreign-digests", "sampled"]);
}

#[test]
fn a_dialect_without_such_logs_is_refused() {
    let error = RankOptions::new().with_dialect(Sqlite::default()).unwrap_err();
    assert_eq!(error.to_string(), "the logs of sqlite cannot be ranked");
}
