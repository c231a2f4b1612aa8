//! Keeps the `to` side from running away in a script that was not written for it.
//!
//! ```text
//! COPY t FROM stdin;
//! O'Brien
//! \.
//! SELECT 1;
//! ```
//!
//! To SQLite, all from the apostrophe on is one string. So the `to` side is not shown the data: the
//! script ends for it where the data starts, and begins anew after it. That side is also given up
//! for a stretch if one of its statements swallows megabytes of the `from` side's statements. Each
//! such stretch is reported as a difference.

use std::io::Read;

use super::Diff;
use crate::diff::side::Inspect;
use crate::script::shared::{SharedSplitter, View};
use crate::script::{ScriptDialect, ScriptError};

/// How many bytes the `to` side may read past the piece of the `from` side to find its next token.
/// It is well above the size at which a statement is taken in parts.
const MAX_LEAD_BYTES: u64 = 12 << 20;

/// A copy of the `from` side's splitter, which runs ahead to see what the `to` side would run into.
#[derive(Debug)]
pub(super) struct Scout<A> {
    splitter: SharedSplitter<A>,
    /// The text that the `to` side may read. The scout goes on only while this is paused.
    view: View,
    longest_piece_len: u64,
}

impl<A: ScriptDialect, B: ScriptDialect, R: Read> Diff<A, B, R> {
    /// Whether the next atom of the `from` side is data, which the other client knows nothing of.
    #[inline]
    pub(super) fn is_at_foreign_data(&self) -> bool {
        self.from.is_in_data() && !self.is_data_shared()
    }

    fn is_data_shared(&self) -> bool {
        self.to.splitter.awaits_data()
            || self.to.is_in_data()
            || self.from.session().usage().is_same_client(self.to.session().usage())
    }

    /// Makes sure that the `to` side stops before the data that the `from` side has announced,
    /// unless it reads that as data too.
    #[cold]
    pub(super) fn hide_data_from_to(&mut self) {
        if self.is_data_shared() {
            self.stop_scout();
        } else {
            self.start_scout();
        }
    }

    fn start_scout(&mut self) {
        if self.scout.is_none() {
            let splitter = self.from.splitter.fork();
            let view = View::PausedAt(splitter.offset());
            self.scout = Some(Scout { splitter, view, longest_piece_len: 0 });
            self.advance_scout();
        }
    }

    fn stop_scout(&mut self) {
        self.scout = None;
        self.to.splitter.set_view(View::All);
    }

    /// Lets the scout read the text that has arrived, and shows the `to` side what it has passed.
    pub(super) fn advance_scout(&mut self) {
        if let Some(Scout { splitter, view: view @ View::PausedAt(_), longest_piece_len }) =
            &mut self.scout
        {
            let measure = |len: u64| *longest_piece_len = len.max(*longest_piece_len);
            *view = splitter.skip_to_data(&self.script, measure);
            self.to.splitter.set_view(*view);
        }
    }

    /// Returns the first offset of the script that the scout may still read.
    pub(super) fn scout_offset(&self) -> u64 {
        match self.scout {
            Some(Scout { view: View::PausedAt(offset), .. }) => offset,
            _ => u64::MAX,
        }
    }

    /// Whether to stop waiting for the next atom of the `to` side. One long comment is no reason
    /// for that, so the longest piece of the `from` side does not count towards the lead.
    #[cold]
    pub(super) fn is_to_lost(&mut self) -> bool {
        let limit = self.from.piece_span().end.max(self.to.offset()) + MAX_LEAD_BYTES;
        // The scout finds out how long the next pieces of `from` are.
        if self.to.splitter.read_end() > limit {
            self.start_scout();
        }
        let is_far_ahead = self.scout.as_ref().is_some_and(|scout| {
            scout.splitter.offset().min(self.to.splitter.read_end())
                > limit + scout.longest_piece_len
        });
        is_far_ahead || self.to.splitter.is_stuck()
    }

    /// Takes a block of data, or else the text that the `to` side has read in vain, on the `from`
    /// side alone. Afterwards both sides are at the start of a piece.
    #[cold]
    pub(super) fn read_without_to(&mut self, inspect: Inspect<'_, A>) -> Result<(), ScriptError> {
        let is_data = self.is_at_foreign_data();
        // A block of data ends where its atoms do. Other text ends with the piece that reaches as
        // far as `to` has read.
        let end = if is_data { u64::MAX } else { self.to.splitter.read_end() };
        let had_scout = self.scout.is_some();
        self.stop_scout();
        // The `to` side gets one atom for all of the text, which grows as `from` goes on.
        self.to.take_unread(&self.script, self.from.offset(), self.max_readings);
        while let Some(atom) = self.wait_for_from(inspect)?
            && self.is_at_foreign_data() == is_data
        {
            self.from.take(atom, self.max_readings);
            if self.from.is_between_pieces() {
                self.to.extend_unread(&self.script, atom.end);
                self.take_snippet_if_long();
                if atom.end >= end {
                    break;
                }
            }
        }
        self.to.extend_unread(&self.script, self.from.offset());
        // More data may follow, which `to` must not run into either.
        if (had_scout || is_data) && !self.from.is_in_data() {
            self.start_scout();
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::diff::testing::differences;
    use crate::diff::{Class, Difference};

    fn in_meaning(from: &str, to: &str, sql: &str) -> Vec<Difference> {
        let mut found = differences(from, to, sql);
        found.retain(|difference| difference.class().changes_meaning());
        found
    }

    #[test]
    fn data_is_one_difference_whatever_it_holds() {
        let many_commands = "a\\nb\n".repeat(60_000);
        let rows = ["O'Brien\n", "/* a\n", "\\q\n", "\\d x\n", "[`\"\n", " ;\n", &many_commands];
        let starts =
            ["COPY t FROM stdin;", "\\copy t from stdin", "SELECT $$'$$; COPY t FROM stdin;"];
        for rows in rows {
            for start in starts {
                for to in ["mysql", "sqlite"] {
                    let data = format!("{rows}\\.\n");
                    let block = format!("{start}\n{data}");
                    let sql = format!("{block}SELECT 1;\n{block}SELECT 'a', $$b$$;");
                    let found = in_meaning("postgresql", to, &sql);
                    let texts: Vec<&str> = found.iter().map(Difference::text).collect();
                    let context = format!("{start} {rows:.9} to {to}");
                    assert_eq!(texts.iter().filter(|&&text| text == data).count(), 2, "{context}");
                    assert!(texts.iter().all(|text| !text.contains("SELECT 1")), "{context}");
                    let is_last_alike = to == "mysql" && texts.last() == Some(&&*data);
                    assert!(is_last_alike || texts.last() == Some(&"$$b$$"), "{context}");
                }
            }
        }
    }

    #[test]
    fn a_statement_with_endless_commands_for_the_other_client_is_a_difference() {
        let sql = format!("SELECT 'a\\', '{}';\nSELECT [b c];", "\\n".repeat(60_000));
        let found = in_meaning("sqlite", "mysql", &sql);
        let classes: Vec<Class> = found.iter().map(Difference::class).collect();
        assert_eq!(classes, [Class::Statement, Class::Boundary]);
        assert!(found[0].explain("sqlite", "mysql").contains("does not end in mysql"));
    }
}
