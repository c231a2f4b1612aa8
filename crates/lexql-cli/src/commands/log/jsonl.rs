//! The ranking for programs: one JSON object for each group.

use std::time::Duration;

use lexql::log::{Group, GroupKind};

use super::figures::microseconds;
use crate::json::{self, Object};
use crate::output::Output;

pub(super) fn print(out: &mut Output, groups: &[Group], top: Option<usize>) {
    for group in groups.iter().take(top.unwrap_or(usize::MAX)) {
        json::row(out, None, |object| put_group(object, group));
    }
}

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

fn put_seconds(object: &mut Object<'_>, key: &'static str, time: Option<Duration>) {
    match time {
        Some(time) => object.millionths(key, microseconds(time)),
        None => object.null(key),
    };
}

fn put_rows(object: &mut Object<'_>, key: &'static str, rows: Option<u64>) {
    match rows {
        Some(rows) => object.number(key, rows),
        None => object.null(key),
    };
}
