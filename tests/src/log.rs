//! Checks of logs.

use std::io::Read;

use lexql::log::{EntryKind, LogReader};

use crate::{Trickle, assert_same};

/// An entry's kind, line, text, database and microseconds.
pub type Row = (EntryKind, u64, Vec<u8>, Option<Vec<u8>>, Option<u128>);

/// The entries up to the end or an error.
pub fn entries(source: impl Read) -> Vec<Row> {
    let (mut reader, mut entries) = (LogReader::new(source), Vec::new());
    while let Ok(Some(entry)) = reader.next_entry() {
        let time = entry.query_time().map(|time| time.as_micros());
        entries.push((
            entry.kind(),
            entry.line(),
            entry.text().into(),
            entry.database().map(Vec::from),
            time,
        ));
    }
    entries
}

/// Any bytes give entries in the order of their lines, however they are chunked.
pub fn check(input: &[u8]) {
    let whole = entries(input);
    assert!(whole.is_sorted_by(|a, b| a.1 < b.1));
    assert_same(&entries(Trickle(input)), &whole, ("byte by byte", input));
}
