//! What the kernel has found beyond the current statement, for the fast path.
//!
//! Starting the kernel costs more than skipping a short statement. So for `DO 1; DO 2; DO 3; /* a`
//! one run lists all three `;`, and then stops at the comment. The list is a guess: it holds only
//! while the client has nothing to say and the session stays the same. Otherwise it is forgotten.

use std::ops::Range;

use lexql_core::internal::{Ends, Skipped, Stops};
use lexql_core::{InstructionSet, Syntax};

/// The kernel is shown no more bytes than this, so that its offsets fit into 32 bits.
const MAX_LOOKAHEAD_BYTES: usize = 1 << 30;
/// This many statements in a row are found one by one, before it seems worth listing several.
const SINGLE_RUNS: usize = 2;
/// The kernel counts its list after each block, so this leaves room for the rest of a block.
const MAX_BATCH_SIZE: usize = Ends::CAPACITY - 8;

/// A distance in a script, in bytes and in lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Distance {
    pub(super) bytes: usize,
    pub(super) line_feeds: usize,
}

/// The parts of a session that the kernel's [`Stops`] depend on. They are cheaper to compare than
/// the stops are to build.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct StopsKey {
    pub(super) class_map_address: usize,
    pub(super) syntax: Syntax,
}

/// Where a run of the kernel has stopped.
#[derive(Clone, Copy, Debug)]
pub(super) struct KernelStop {
    pub(super) skipped: Skipped,
    /// The opener of the quote that is open there.
    pub(super) open_quote: Option<usize>,
}

impl KernelStop {
    /// Returns the stop as seen from a statement that starts `start` into the run, or `None` if the
    /// stop lies before that statement.
    #[inline(always)]
    pub(super) fn seen_from(self, start: Distance) -> Option<Self> {
        if self.open_quote.unwrap_or(self.skipped.at) < start.bytes {
            return None;
        }
        let (comments_start, comments_end) = self.skipped.comments;
        let skipped = Skipped {
            at: self.skipped.at - start.bytes,
            lines: self.skipped.lines - start.line_feeds,
            comments: (
                comments_start.saturating_sub(start.bytes),
                comments_end.saturating_sub(start.bytes),
            ),
            ..self.skipped
        };
        Some(Self { skipped, open_quote: self.open_quote.map(|quote| quote - start.bytes) })
    }
}

/// What the kernel's list says of the current statement.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Listed {
    /// Its `;` is this far from its start.
    End(Distance),
    /// Its `;` is inside a version comment, which needs a notice.
    EndInVersionComment,
    /// The list has a `/*!` or `*/` of it, but not its end.
    OnlyVersionMarkers,
    Nothing,
}

/// The findings of the kernel's last run.
#[derive(Clone, Debug, Default)]
pub(super) struct Lookahead {
    /// The rules that the findings hold under.
    pub(super) stops: Stops,
    pub(super) stops_key: StopsKey,
    /// The offset and the line in the script at which the run started.
    run_offset: u64,
    run_line: u64,
    /// The `;`s that the run has passed, and the `/*!` and `*/` among them.
    list: Option<Box<Ends>>,
    /// The indices in `list` that have yet to be used.
    unread: Range<usize>,
    /// The stop after the list, unless the run ended because the list was long enough.
    pub(super) stop: Option<KernelStop>,
    /// How many entries the last run asked for. It grows for as long as the guesses are right.
    batch_size: usize,
}

impl Lookahead {
    /// Discards the findings. If that wastes any, the next runs are short again.
    #[inline]
    pub(super) fn forget(&mut self) {
        if !self.unread.is_empty() {
            self.batch_size = 0;
            self.unread = 0..0;
        }
        self.stop = None;
    }

    /// How far a location in the script is from the start of the last run.
    #[inline(always)]
    pub(super) fn distance_to(&self, offset: u64, line: u64) -> Distance {
        Distance {
            bytes: (offset - self.run_offset) as usize,
            line_feeds: (line - self.run_line) as usize,
        }
    }

    /// Uses up the list through the next `;` of a statement that starts `start` into the run.
    /// `text` begins with that statement.
    #[inline(always)]
    pub(super) fn next_listed(&mut self, text: &[u8], start: Distance) -> Listed {
        let Some(list) = &self.list else { return Listed::Nothing };
        let mut has_markers = false;
        let mut in_version_comment = false;
        for index in self.unread.by_ref() {
            // The remainder changes no index, and saves the bounds check.
            let [offset, line_feeds] = list.items[index % Ends::CAPACITY];
            // An entry before the statement belongs to a piece that has been passed.
            let Some(position) = (offset as usize).checked_sub(start.bytes) else { continue };
            match text[position] {
                b';' if in_version_comment => return Listed::EndInVersionComment,
                b';' => {
                    let line_feeds = line_feeds as usize - start.line_feeds;
                    return Listed::End(Distance { bytes: position, line_feeds });
                }
                // Any other entry is the `/` of `/*!`, or the `*` of `*/`.
                first_of_marker => {
                    has_markers = true;
                    in_version_comment = first_of_marker == b'/';
                }
            }
        }
        if has_markers { Listed::OnlyVersionMarkers } else { Listed::Nothing }
    }

    /// Runs the kernel on `text`, which starts at `offset` and on `line` of the script. The first
    /// runs go only to the next stop. After those, each lists twice as many `;`s as the last.
    #[inline]
    pub(super) fn run_kernel(&mut self, isa: InstructionSet, text: &[u8], offset: u64, line: u64) {
        self.run_offset = offset;
        self.run_line = line;
        let mut skipped = Skipped::default();
        if self.batch_size < SINGLE_RUNS {
            self.batch_size += 1;
            let open_quote = self.stops.skip(isa, text, &mut skipped);
            self.stop = Some(KernelStop { skipped, open_quote });
            return;
        }
        let list = self.list.get_or_insert_default();
        self.batch_size = MAX_BATCH_SIZE.min(2 * self.batch_size);
        list.wanted = self.batch_size;
        let text = &text[..text.len().min(MAX_LOOKAHEAD_BYTES)];
        let open_quote = self.stops.skip_ends(isa, text, &mut skipped, list);
        self.unread = 0..list.len;
        // A run that filled its list did not reach a real stop.
        self.stop = (list.len < list.wanted).then_some(KernelStop { skipped, open_quote });
    }
}

#[cfg(test)]
mod tests {
    use lexql_core::internal::AsciiSet;

    use super::*;

    /// Lists `text` in one run, and returns what the list says of its first statement.
    fn listed(text: &str) -> Listed {
        let stops = Stops { bytes: AsciiSet::of(b";"), version_marks: true, ..Stops::default() };
        let mut lookahead = Lookahead { stops, batch_size: SINGLE_RUNS, ..Lookahead::default() };
        lookahead.run_kernel(InstructionSet::best(), text.as_bytes(), 0, 1);
        lookahead.next_listed(text.as_bytes(), lookahead.distance_to(0, 1))
    }

    #[test]
    fn the_list_has_the_semicolons_outside_quotes() {
        assert_eq!(listed("DO\n';'; DO 2;"), Listed::End(Distance { bytes: 6, line_feeds: 1 }));
        assert_eq!(listed("DO ';'"), Listed::Nothing);
    }

    #[test]
    fn the_list_tracks_version_comments() {
        assert_eq!(listed("/*! DO 1 */;"), Listed::End(Distance { bytes: 11, line_feeds: 0 }));
        assert_eq!(listed("/*! DO 1; */"), Listed::EndInVersionComment);
        assert_eq!(listed("/*! DO 1 */ + 2"), Listed::OnlyVersionMarkers);
    }
}
