//! Recognises the banner that a server writes each time that it opens a slow or general log:
//!
//! ```text
//! /usr/sbin/mysqld, Version: 8.0.36 (MySQL Community Server - GPL). started with:
//! Tcp port: 3306  Unix socket: /tmp/mysql.sock
//! Time                 Id Command    Argument
//! ```

use std::io::Read;
use std::ops::Range;

use super::lines::{Line, Lines};

/// The number of lines in a banner.
pub(super) const BANNER_LINES: usize = 3;

/// Whether a banner starts at the line `first`.
#[inline]
pub(super) fn starts_banner<R: Read>(lines: &mut Lines<R>, first: Line) -> bool {
    banner_version(lines, first).is_some()
}

/// If a banner starts at the line `first`, returns the span of the server's version in it.
#[inline]
pub(super) fn banner_version<R: Read>(lines: &mut Lines<R>, first: Line) -> Option<Range<u64>> {
    // This runs for every line of a log, so the cheapest test comes first.
    if !lines.text_of(first).trim_ascii_end().ends_with(b" started with:") {
        return None;
    }
    version_of_whole_banner(lines, first)
}

/// Requires all three lines, because a query could contain any one of them.
fn version_of_whole_banner<R: Read>(lines: &mut Lines<R>, first: Line) -> Option<Range<u64>> {
    const LABEL: &[u8] = b", Version: ";
    let text = lines.text_of(first);
    let version_start = memchr::memmem::rfind(text, LABEL)? + LABEL.len();
    let version_len = text[version_start..].iter().position(|&byte| byte == b' ')?;

    let second = lines.line_at(first.next)?;
    if !is_port_line(lines.text_of(second)) {
        return None;
    }
    let third = lines.line_at(second.next)?;
    if !is_headings_line(lines.text_of(third)) {
        return None;
    }
    let start = first.start + version_start as u64;
    Some(start..start + version_len as u64)
}

/// Servers write both `Tcp port:` and `TCP Port:`.
pub(super) fn is_port_line(line: &[u8]) -> bool {
    const LABEL: &[u8] = b"Tcp port:";
    line.get(..LABEL.len()).is_some_and(|start| start.eq_ignore_ascii_case(LABEL))
}

fn is_headings_line(line: &[u8]) -> bool {
    let words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    words.eq(["Time", "Id", "Command", "Argument"].map(str::as_bytes))
}
