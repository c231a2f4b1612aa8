//! The entries of a slow log.

use std::io::Read;
use std::time::Duration;

use super::entry::{EntryKind, Found};
use super::lines::{Line, Lines, TRUNCATED, number, used_database};

const COMMAND: &[u8] = b"# administrator command: ";

#[derive(Debug, Default)]
pub(super) struct Slow {
    /// The last `use` in the file, and the `Schema` of this entry.
    used: Vec<u8>,
    schema: Option<Vec<u8>>,
    /// What the `#` lines before this offset are known to be.
    known: (u64, Run),
}

/// A run of lines that start with `#`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Run {
    #[default]
    Text,
    Header,
    /// It has no `Query_time`, and the log breaks off in it.
    CutHeader,
}

pub(super) fn starts_header(line: &[u8]) -> bool {
    line.starts_with(b"# Time: ") || line.starts_with(b"# User@Host: ")
}

fn is_time_line(line: &[u8]) -> bool {
    matches!(line.strip_prefix(b"# Query_time: "), Some([b'0'..=b'9', ..]))
}

fn is_in_header(line: &[u8]) -> bool {
    line.starts_with(b"#") && !line.starts_with(COMMAND)
}

fn seconds(text: &[u8]) -> Option<Duration> {
    let (whole, rest) = number(text)?;
    let decimals =
        rest.strip_prefix(b".").unwrap_or_default().iter().take_while(|byte| byte.is_ascii_digit());
    let micros = decimals
        .chain(&[b'0'; 6])
        .take(6)
        .fold(0, |micros, digit| 10 * micros + u64::from(digit - b'0'));
    Some(Duration::from_micros(whole.saturating_mul(1_000_000).saturating_add(micros)))
}

fn is_timestamp(line: &[u8]) -> bool {
    let value = |rest, key: &str| {
        <[u8]>::strip_prefix(rest, key.as_bytes()).and_then(number).map(|(_, rest)| rest)
    };
    let Some(mut rest) = line.strip_prefix(b"SET ") else { return false };
    for key in ["last_insert_id=", "insert_id="] {
        rest = value(rest, key).and_then(|rest| rest.strip_prefix(b",")).unwrap_or(rest);
    }
    value(rest, "timestamp=")
        .is_some_and(|rest| rest == b";" || rest.starts_with(b".") && rest.ends_with(b";"))
}

impl Slow {
    pub(super) fn database(&self) -> Option<&[u8]> {
        Some(&self.schema.as_ref().unwrap_or(&self.used)[..]).filter(|name| !name.is_empty())
    }

    /// What the lines from `first` on are. Each is looked at once, however often this is asked.
    fn run<R: Read>(&mut self, lines: &mut Lines<R>, first: Line) -> Run {
        if first.start < self.known.0 {
            return self.known.1;
        }
        let (mut at, mut is_open) = (first.start, false);
        let run = loop {
            let Some(line) = lines.starting_at(at) else {
                break if is_open { Run::CutHeader } else { Run::Text };
            };
            let text = lines.of(line);
            if !is_in_header(text) {
                break if is_open && lines.banner(line).is_some() {
                    Run::CutHeader
                } else {
                    Run::Text
                };
            }
            (at, is_open) = (line.next, !text.ends_with(b";"));
            if is_time_line(text) {
                break Run::Header;
            } else if text.ends_with(TRUNCATED) {
                break Run::CutHeader;
            }
        };
        self.known = (at, run);
        run
    }

    /// The entry that starts at the next line, if one does.
    pub(super) fn entry<R: Read>(
        &mut self,
        lines: &mut Lines<R>,
        follows_entry: bool,
    ) -> Option<Found> {
        let first = lines.peek()?;
        let run = Some(self.run(lines, first))
            .filter(|&run| run == Run::Header || run == Run::CutHeader && follows_entry)?;
        let mut found = Found::new(EntryKind::Cut, lines.number(), first.start..first.start);
        if self.header(lines, &mut found) && run == Run::Header {
            self.body(lines, &mut found);
        }
        Some(found)
    }

    /// False if the entry ends in its header.
    fn header<R: Read>(&mut self, lines: &mut Lines<R>, found: &mut Found) -> bool {
        self.schema = None;
        while let Some(line) = lines.peek()
            && let text = lines.of(line)
            && is_in_header(text)
        {
            let (starts_next, is_cut) = (starts_header(text), text.ends_with(TRUNCATED));
            if found.query_time.is_some() && (starts_next || is_time_line(text)) {
                return false;
            } else if !starts_next && !text.starts_with(b"# explain") {
                self.read_pairs(text, found);
            }
            lines.skip();
            if is_cut {
                return false;
            }
        }
        true
    }

    fn read_pairs(&mut self, line: &[u8], found: &mut Found) {
        for colon in memchr::memchr_iter(b':', line) {
            let key = line[..colon]
                .rsplit(|&byte| matches!(byte, b' ' | b':'))
                .next()
                .unwrap_or_default();
            let value = line.get(colon + 2..).unwrap_or_default();
            let count = || number(value).map(|(count, _)| count);
            match key {
                b"Query_time" => found.query_time = found.query_time.or(seconds(value)),
                b"Lock_time" => found.lock_time = seconds(value),
                b"Rows_sent" => found.rows_sent = count(),
                b"Rows_examined" => found.rows_examined = count(),
                b"Log_slow_rate_limit" => found.rate_limit = count(),
                b"Stored_routine" => found.is_in_routine = true,
                b"Schema" if self.schema.is_none() => {
                    self.schema = Some(
                        value[..memchr::memmem::find(value, b"  ").unwrap_or(value.len())]
                            .trim_ascii()
                            .into(),
                    )
                }
                _ => {}
            }
        }
    }

    fn body<R: Read>(&mut self, lines: &mut Lines<R>, found: &mut Found) {
        // How far the lines that the log writes before the text have come.
        let (mut prelude, mut text, mut may_end) = (0, None, false);
        while let Some(line) = lines.peek() {
            if lines.banner(line).is_some() || may_end && self.run(lines, line) != Run::Text {
                break;
            }
            lines.skip();
            let bytes = lines.of(line);
            if bytes.ends_with(TRUNCATED) {
                return;
            }
            may_end = bytes.ends_with(b";") || may_end && bytes.is_empty();
            if prelude == 0 && may_end && bytes.starts_with(b"use ") {
                self.used.clear();
                self.used.extend_from_slice(used_database(bytes).unwrap_or_default());
                prelude = 1;
            } else if prelude <= 1 && is_timestamp(bytes) {
                prelude = 2;
            } else {
                (prelude, text) = (
                    2,
                    Some(text.map_or(line.start, |(start, _)| start))
                        .map(|start| (start, line.end)),
                );
            }
        }
        let Some(span) = text.map(|(start, end)| lines.trimmed(start..end)) else { return };
        let is_broken_off = lines.peek().is_none() && lines.is_broken_off();
        let Some(text) = lines.text(span.clone()).strip_suffix(b";").filter(|_| !is_broken_off)
        else {
            return;
        };
        let is_note = text.starts_with(b"throttle:") && text.ends_with(b"suppressed.");
        found.kind = if is_note || text.starts_with(COMMAND) && !text.contains(&b'\n') {
            EntryKind::Command
        } else {
            EntryKind::Query
        };
        found.text = span.start..span.end - 1;
    }
}
