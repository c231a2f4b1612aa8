//! Prints the ranking for programs, with one JSON object for each group.

use std::time::Duration;

use lexql::log::{Group, GroupKind};

use super::figures::microseconds;
use crate::json::{self, Object};
use crate::output::Output;

/// Prints the first `top` groups, or all of them.
pub(super) fn print(out: &mut Output, groups: &[Group], top: Option<usize>) {
    for group in groups.iter().take(top.unwrap_or(usize::MAX)) {
        json::put_record(out, None, |object| put_group(object, group));
    }
}

/// Adds the members of a group. One without a digest has a `group` key, which says what it holds.
fn put_group(object: &mut Object<'_>, group: &Group) {
    if let Some(hash) = group.hash() {
        object.hex("digest", hash).string_or_null("digest_text", group.text());
    } else {
        let name = if group.kind() == GroupKind::Faults { "faults" } else { "rest" };
        object.null("digest").null("digest_text").string("group", name);
    }
    object.number("count", group.count());
    put_seconds(object, "query_time", group.query_time());
    put_seconds(object, "mean_time", group.mean_time());
    put_seconds(object, "p95_time", group.p95_time());
    put_seconds(object, "max_time", group.max_time());
    put_seconds(object, "lock_time", group.lock_time());
    put_rows(object, "rows_sent", group.rows_sent());
    put_rows(object, "rows_examined", group.rows_examined());
    object.string_or_null("database", group.database().map(String::from_utf8_lossy).as_deref());
    if let Some(sample) = group.sample() {
        object.string("sample", sample);
    }
}

/// Adds a time in seconds, or null, since a general log has no times.
fn put_seconds(object: &mut Object<'_>, key: &'static str, time: Option<Duration>) {
    match time {
        Some(time) => object.millionths(key, microseconds(time)),
        None => object.null(key),
    };
}

/// Adds a number of rows, or null, since a general log does not count them.
fn put_rows(object: &mut Object<'_>, key: &'static str, rows: Option<u64>) {
    match rows {
        Some(rows) => object.number(key, rows),
        None => object.null(key),
    };
}
