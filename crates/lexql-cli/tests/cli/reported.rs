//! Runs the cases in `tests/reported`, whose README has their format.

use rstest::rstest;
use serde_json::Value;

use crate::{ROOT, lexql};

#[rstest]
fn every_reported_case_agrees(#[values("scripts", "guards")] name: &str) {
    let cases = std::fs::read_to_string(format!("{ROOT}/tests/reported/{name}.jsonl")).unwrap();
    assert!(!cases.is_empty());
    for line in cases.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let dialect = case["dialect"].as_str().unwrap();
        let run =
            |command| lexql(&format!("{command} -d {dialect}"), case["sql"].as_str().unwrap());
        if let Some(statements) = case.get("statements") {
            let ran = run("split --format jsonl");
            assert_eq!((ran.status, &ran.column("text")), (0, statements), "{line}");
        } else if let Some(is_clean) = case["clean"].as_bool() {
            assert_eq!(run("check --strict").status, i32::from(!is_clean), "{line}");
        } else if let Some(is_read_only) = case["read_only"].as_bool() {
            assert_eq!(run("check --raw --read-only").status, i32::from(!is_read_only), "{line}");
        } else {
            let secret = case["secret"].as_str().unwrap();
            let ran = run("redact");
            let printed = ran.out + &ran.err;
            assert!(!printed.is_empty() && !printed.contains(secret), "{line}: {printed}");
        }
    }
}
