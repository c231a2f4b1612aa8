//! From offsets to places and back, in any order.

use lexql_core::ByteClasses;
use lexql_script::internal::BYTE_ORDER_MARK;

use super::position::{Place, Unit};
use crate::Dialect;

/// The most bytes between two milestones, give or take a character.
const STRIDE: usize = 256;

/// Converts between offsets and places. Each call takes a binary search and a walk of at most 256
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
    /// Offsets at which a character starts, with their places.
    milestones: Vec<(usize, Place)>,
}

impl<'a> LineIndex<'a> {
    /// Indexes `input`, which is in the character set of `dialect`.
    pub fn new(
        dialect: &'a (impl Dialect + ?Sized),
        input: &'a (impl AsRef<[u8]> + ?Sized),
        unit: Unit,
    ) -> Self {
        let (classes, input) = (dialect.classes(), input.as_ref());
        let has_mark = unit != Unit::Bytes && input.starts_with(BYTE_ORDER_MARK);
        let mut at = if has_mark { BYTE_ORDER_MARK.len() } else { 0 };
        let mut index = Self { classes, input, unit, milestones: Vec::new() };
        let mut place = Place::new(1, 1);
        loop {
            index.milestones.push((at, place));
            let next = at + STRIDE;
            if next > input.len() {
                return index;
            }
            (at, place) = index.walk((at, place), |(from, _), _| from < next);
        }
    }

    /// The place of the character that holds `offset`. `None` past the end of the input.
    pub fn place(&self, offset: usize) -> Option<Place> {
        let milestone = self.milestones.partition_point(|&(at, _)| at <= offset).saturating_sub(1);
        let (_, place) = self.walk(self.milestones[milestone], |_, (to, _)| to <= offset);
        (offset <= self.input.len()).then_some(place)
    }

    /// The offset of the character at `place`. A column past the end of its line gives the offset
    /// of the line feed. `None` if there is no such line.
    pub fn offset(&self, place: Place) -> Option<usize> {
        let milestone = self.milestones.partition_point(|&(_, at)| at <= place).checked_sub(1)?;
        let (offset, reached) = self.walk(self.milestones[milestone], |_, (_, to)| to <= place);
        (reached.line == place.line).then_some(offset)
    }

    /// Steps from character to character for as long as `allowed(from, to)`.
    #[inline]
    fn walk(
        &self,
        mut from: (usize, Place),
        allowed: impl Fn((usize, Place), (usize, Place)) -> bool,
    ) -> (usize, Place) {
        const RUN: usize = 16;
        let is_plain =
            |run: &[u8; RUN]| run.iter().fold(true, |all, &b| all & (b < 0x80) & (b != b'\n'));
        while let (at, Place { line, column }) = from
            && let rest @ [first, ..] = &self.input[at..]
        {
            let after = |bytes: usize, units: u64| (at + bytes, Place::new(line, column + units));
            if rest.first_chunk().is_some_and(is_plain) && allowed(from, after(RUN, RUN as u64)) {
                from = after(RUN, RUN as u64);
                continue;
            }
            let len = if self.unit == Unit::Bytes { 1 } else { self.classes.char_len(rest) };
            let to = match first {
                b'\n' => (at + 1, Place::new(line + 1, 1)),
                _ => after(len, self.unit.of_char(&rest[..len])),
            };
            if !allowed(from, to) {
                break;
            }
            from = to;
        }
        from
    }
}
