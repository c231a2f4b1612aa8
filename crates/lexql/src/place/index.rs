//! Converts between offsets and positions, in any order.
//!
//! The index stores the position of about every 256th byte. A lookup finds the nearest of those, and
//! walks over the text from there.

use lexql_core::ByteClasses;
use lexql_script::internal::BYTE_ORDER_MARK;

use super::position::{Place, Unit};
use crate::Dialect;

/// The most bytes between two milestones, give or take a character.
const MILESTONE_SPACING: usize = 256;
/// A walk passes this many bytes in one step if they are ASCII. That is the size of a vector.
const BLOCK_BYTES: usize = 16;

/// The start of a character, both as an offset and as a position.
#[derive(Clone, Copy, Debug)]
struct Point {
    offset: usize,
    position: Place,
}

impl Point {
    /// The point after some more text on the same line.
    #[inline]
    fn advanced(self, bytes: usize, columns: u64) -> Self {
        let position = Place::new(self.position.line, self.position.column + columns);
        Self { offset: self.offset + bytes, position }
    }
}

/// Converts between offsets and positions. Each call takes a binary search and a walk of at most 256
/// bytes, however long the line is. The index takes a tenth of the input's size.
///
/// ```
/// use lexql::Sqlite;
/// use lexql::place::{LineIndex, Place, Unit};
///
/// let sqlite = Sqlite::default();
/// let index = LineIndex::new(&sqlite, "SELECT\n'😀', b", Unit::Utf16);
/// assert_eq!(index.place(15), Some(Place::new(2, 7)));
/// assert_eq!(index.offset(Place::new(2, 7)), Some(15));
/// ```
#[derive(Clone, Debug)]
pub struct LineIndex<'a> {
    classes: &'a ByteClasses,
    input: &'a [u8],
    unit: Unit,
    /// The points from which a walk can start, in order. There is always at least one.
    milestones: Vec<Point>,
}

impl<'a> LineIndex<'a> {
    /// Indexes `input`, which is in the character set of `dialect`.
    pub fn new(
        dialect: &'a (impl Dialect + ?Sized),
        input: &'a (impl AsRef<[u8]> + ?Sized),
        unit: Unit,
    ) -> Self {
        let input = input.as_ref();
        let mut index = Self { classes: dialect.classes(), input, unit, milestones: Vec::new() };
        let mut milestone = Point { offset: 0, position: Place::new(1, 1) };
        // A byte-order mark takes no column, so line 1, column 1 comes after it.
        if unit != Unit::Bytes && input.starts_with(BYTE_ORDER_MARK) {
            milestone.offset = BYTE_ORDER_MARK.len();
        }
        loop {
            index.milestones.push(milestone);
            let next_offset = milestone.offset + MILESTONE_SPACING;
            if next_offset > input.len() {
                return index;
            }
            // The walk stops at the start of a character, at or a little after `next_offset`.
            milestone = index.walk(milestone, |from, _| from.offset < next_offset);
        }
    }

    /// The position of the character that contains `offset`, or `None` past the end of the input.
    #[doc(alias = "position")]
    pub fn place(&self, offset: usize) -> Option<Place> {
        if offset > self.input.len() {
            return None;
        }
        let passed = self.milestones.partition_point(|milestone| milestone.offset <= offset);
        // An offset inside a byte-order mark comes before the first milestone.
        let nearest = self.milestones[passed.saturating_sub(1)];
        Some(self.walk(nearest, |_, to| to.offset <= offset).position)
    }

    /// The offset of the character at `place`. A column past the end of its line gives the offset
    /// of the line feed. Returns `None` if there is no such line.
    pub fn offset(&self, place: Place) -> Option<usize> {
        let passed = self.milestones.partition_point(|milestone| milestone.position <= place);
        // No milestone has been passed for line 0, or for column 0 of line 1.
        let nearest = self.milestones[passed.checked_sub(1)?];
        let reached = self.walk(nearest, |_, to| to.position <= place);
        if reached.position.line == place.line { Some(reached.offset) } else { None }
    }

    /// Steps forward from `point` for as long as `may_step(from, to)`, and returns where it stops.
    #[inline]
    fn walk(&self, mut point: Point, may_step: impl Fn(Point, Point) -> bool) -> Point {
        while let rest @ [first_byte, ..] = &self.input[point.offset..] {
            // Try a whole block first. Near the target `may_step` refuses it, and the walk goes on
            // by characters.
            let after_block = point.advanced(BLOCK_BYTES, BLOCK_BYTES as u64);
            if rest.first_chunk().is_some_and(is_ascii_on_one_line) && may_step(point, after_block)
            {
                point = after_block;
                continue;
            }
            let after_character = if *first_byte == b'\n' {
                Point { offset: point.offset + 1, position: Place::new(point.position.line + 1, 1) }
            } else {
                let len = if self.unit == Unit::Bytes { 1 } else { self.classes.char_len(rest) };
                point.advanced(len, self.unit.columns_of_char(&rest[..len]))
            };
            if !may_step(point, after_character) {
                break;
            }
            point = after_character;
        }
        point
    }
}

/// Whether each byte of `block` takes one column. It has no early exit, so that it is vectorized.
#[inline]
fn is_ascii_on_one_line(block: &[u8; BLOCK_BYTES]) -> bool {
    block.iter().fold(true, |is_plain, &byte| is_plain & byte.is_ascii() & (byte != b'\n'))
}
