//! Counts lines and columns as a diff goes through the script, so that no text is kept for that.

use super::text::bytes_of;
use crate::Dialect;
use crate::place::PlaceCursor;
use crate::script::shared::SharedText;

/// Counts lines and columns, and remembers the position at which the current region starts.
#[derive(Debug, Default)]
pub(super) struct PositionCounter {
    /// The offset of the first byte that has not been counted.
    pub(super) offset: u64,
    at_offset: PlaceCursor,
    /// The position of the region's start. It is valid once the count has reached that.
    pub(super) at_region_start: PlaceCursor,
}

impl PositionCounter {
    /// Counts up to the offset `end`, and notes the position of `region_start` on the way. Columns
    /// are characters in the character set of `session`.
    pub(super) fn count_to<R>(
        &mut self,
        end: u64,
        region_start: u64,
        session: &impl Dialect,
        script: &SharedText<R>,
    ) {
        // The count pauses at the region's start, unless an earlier call has passed that.
        for stop in [region_start, end] {
            if stop > self.offset {
                self.at_offset.advance(session, bytes_of(script, self.offset..stop));
                self.offset = stop;
            }
            if self.offset == region_start {
                self.at_region_start = self.at_offset;
            }
        }
    }
}
