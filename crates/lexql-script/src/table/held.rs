//! Stores the definitions that are held back, in a bounded amount of memory.
//!
//! A dump can have a million statements such as `CREATE SEQUENCE s1;`, so one costs only about 30
//! bytes more than its text. All pieces are packed into one buffer, and a name is kept only as a
//! hash of 64 bits, whose key is random.

use std::hash::{BuildHasher, RandomState};
use std::iter::successors;
use std::sync::Arc;

use crate::Piece;
use crate::buffer::make_room;
use crate::piece::{PieceExtras, PieceFlags, PieceInfo};

/// The most memory that the definitions take.
const MAX_BYTES: usize = 48 << 20;
/// The most that a statement's position and a plain terminator add to its text.
const PACKING_BYTES: usize = 128;
/// What each notice or embedded command of a piece is taken to cost.
const EXTRA_BYTES: usize = 512;
/// With this many lists of entries, each has about four when the memory is used up.
const BUCKET_COUNT: usize = 1 << 18;
/// The end of such a list.
const NO_ENTRY: u32 = u32::MAX;
/// The size of the filter for the names that did not fit, and how many bits each name sets there.
const FILTER_BITS: u32 = 1 << 24;
const BITS_PER_NAME: u32 = 6;

/// The hash of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key(u64);

impl Key {
    /// The key of the entry which says that the table needs the object of this name.
    fn of_need(self) -> Self {
        Self(!self.0)
    }

    fn bucket(self) -> usize {
        self.0 as usize % BUCKET_COUNT
    }

    /// Its bits in the Bloom filter.
    fn filter_bits(self) -> impl Iterator<Item = usize> {
        let first = self.0 as u32;
        let step = (self.0 >> u32::BITS) as u32 | 1;
        (0..BITS_PER_NAME)
            .map(move |index| (first.wrapping_add(step.wrapping_mul(index)) % FILTER_BITS) as usize)
    }
}

/// One statement with its terminator and its data, or the note that an object is needed.
#[derive(Clone, Debug)]
struct Entry {
    key: Key,
    /// The next entry of its bucket.
    next: u32,
    /// Where its pieces start in `packed`. They end where those of the next entry start.
    start: u32,
}

/// The session from the entry with the index `first_entry` on.
#[derive(Clone, Debug)]
struct SessionChange<D> {
    first_entry: u32,
    session: D,
}

/// The statements that are held back, by the name of their object.
#[derive(Clone, Debug)]
pub(super) struct HeldDefinitions<D> {
    hasher: RandomState,
    /// The first entry of each bucket. It is empty until there is an entry.
    buckets: Vec<u32>,
    entries: Vec<Entry>,
    /// For each piece, five numbers and then its bytes.
    packed: Vec<u8>,
    sessions: Vec<SessionChange<D>>,
    /// Whether a statement since the last entry may have changed the session.
    is_session_stale: bool,
    extras: Vec<Arc<PieceExtras>>,
    /// What `sessions` and `extras` cost.
    other_bytes: usize,
    /// The offset and the line of the last piece of the last entry, from which the next one counts.
    last_position: [u64; 2],
    /// How many statements have not been released.
    waiting_count: usize,
    /// A Bloom filter of the names for which there was no room. It is empty if there are none.
    lost: Vec<u8>,
}

impl<D: Clone> HeldDefinitions<D> {
    pub(super) fn new() -> Self {
        Self {
            hasher: RandomState::new(),
            buckets: Vec::new(),
            entries: Vec::new(),
            packed: Vec::new(),
            sessions: Vec::new(),
            is_session_stale: true,
            extras: Vec::new(),
            other_bytes: 0,
            last_position: [0; 2],
            waiting_count: 0,
            lost: Vec::new(),
        }
    }

    pub(super) fn key(&self, name: &[u8]) -> Key {
        Key(self.hasher.hash_one(name))
    }

    /// Whether there is nothing to release, and nothing has been lost.
    pub(super) fn is_empty(&self) -> bool {
        self.waiting_count == 0 && self.lost.is_empty()
    }

    /// Whether a statement about the object `key` is held.
    pub(super) fn holds(&self, key: Key) -> bool {
        let linked = |index: u32| self.entries.get(index as usize);
        let first = self.buckets.get(key.bucket()).and_then(|&first| linked(first));
        successors(first, |entry| linked(entry.next)).any(|entry| entry.key == key)
    }

    /// Whether the table is known to need the object `key`.
    pub(super) fn is_needed(&self, key: Key) -> bool {
        self.holds(key.of_need())
    }

    /// Whether there may have been no room for something about the object `key`.
    pub(super) fn may_have_lost(&self, key: Key) -> bool {
        !self.lost.is_empty()
            && key.filter_bits().all(|bit| self.lost[bit / 8] >> (bit % 8) & 1 == 1)
    }

    /// Says that the next statement may have another session than the last one that was held.
    pub(super) fn forget_session(&mut self) {
        self.is_session_stale = true;
    }

    /// Records that the table needs the object `key`. Returns false if there is no room for that.
    pub(super) fn add_need(&mut self, key: Key) -> bool {
        if self.is_needed(key) {
            return true;
        }
        let has_room = self.has_room(size_of::<Entry>());
        if has_room {
            self.add_entry(key.of_need());
        }
        has_room
    }

    /// Holds a statement about the object `key`. Returns false if there is no room for it.
    pub(super) fn add_statement(&mut self, key: Key, statement: &Piece<'_, D>) -> bool {
        // It reserves room for the terminator too, so that no statement is held without one.
        if !self.has_room(statement.bytes.len() + extras_cost(statement) + 2 * PACKING_BYTES) {
            self.lose(key);
            return false;
        }
        if self.is_session_stale {
            let session = statement.info.session.clone();
            self.sessions.push(SessionChange { first_entry: self.entries.len() as u32, session });
            self.other_bytes += size_of::<SessionChange<D>>();
            self.is_session_stale = false;
        }
        self.add_entry(key);
        self.waiting_count += 1;
        // The first piece of an entry stores its whole position, so each entry unpacks alone.
        self.last_position = [0; 2];
        self.add_to_last(statement);
        true
    }

    /// Adds the terminator or the data of the last statement.
    pub(super) fn add_to_last(&mut self, piece: &Piece<'_, D>) {
        let info = &piece.info;
        // Without this piece the definition is incomplete, so its object counts as lost.
        if !self.has_room(piece.bytes.len() + extras_cost(piece)) {
            if let Some(last) = self.entries.last() {
                self.lose(last.key);
            }
            return;
        }
        // This is the index into `extras` plus one, or 0 for none.
        let mut extras_number = 0;
        if let Some(extras) = &info.extras {
            self.extras.push(extras.clone());
            self.other_bytes += extras_cost(piece);
            extras_number = self.extras.len() as u64;
        }
        let [last_start, last_line] = self.last_position;
        self.last_position = [info.start, info.line];
        make_room(&mut self.packed, PACKING_BYTES + piece.bytes.len());
        pack(info.flags.bits(), &mut self.packed);
        pack(info.start.wrapping_sub(last_start), &mut self.packed);
        pack(info.line.wrapping_sub(last_line), &mut self.packed);
        pack(extras_number, &mut self.packed);
        pack(piece.bytes.len() as u64, &mut self.packed);
        self.packed.extend_from_slice(piece.bytes);
    }

    /// Stops holding the statements about the object `key`, and adds their indices to `released`.
    /// If there are any, the object is needed from now on.
    pub(super) fn release(&mut self, key: Key, released: &mut Vec<u32>) {
        if !self.holds(key) {
            return;
        }
        let count_before = released.len();
        // It empties the bucket, and links the entries of other keys back in.
        let mut index = std::mem::replace(&mut self.buckets[key.bucket()], NO_ENTRY);
        while let Some(&Entry { key: own_key, next, .. }) = self.entries.get(index as usize) {
            if own_key == key {
                released.push(index);
            } else {
                self.link(index, own_key);
            }
            index = next;
        }
        self.waiting_count -= released.len() - count_before;
        // Using one of its entries for the note needs no room.
        self.link(released[count_before], key.of_need());
    }

    /// Returns the pieces of the entry at `index`.
    pub(super) fn pieces(&self, index: u32) -> impl Iterator<Item = Piece<'_, D>> {
        let next_entry = self.entries.get(index as usize + 1);
        let end = next_entry.map_or(self.packed.len(), |next| next.start as usize);
        let mut rest = &self.packed[self.entries[index as usize].start as usize..end];
        // The entry's session is the last change at or before it, at `change - 1`.
        let change = self.sessions.partition_point(|change| change.first_entry <= index);
        let mut start = 0u64;
        let mut line = 0u64;
        // The numbers come in the order in which `add_to_last` packed them. The offset and the line
        // count from those of the piece before.
        std::iter::from_fn(move || {
            let flags = PieceFlags::from_bits(unpack(&mut rest)?);
            start = start.wrapping_add(unpack(&mut rest)?);
            line = line.wrapping_add(unpack(&mut rest)?);
            let extras_index = (unpack(&mut rest)? as usize).checked_sub(1);
            let extras = extras_index.map(|index| self.extras[index].clone());
            let len = unpack(&mut rest)? as usize;
            let session = self.sessions[change - 1].session.clone();
            let info = PieceInfo { flags, start, len, line, session, extras };
            Some(Piece { info, bytes: rest.split_off(..len)? })
        })
    }

    fn has_room(&self, bytes: usize) -> bool {
        let used = self.packed.len() + size_of_val(&self.entries[..]) + self.other_bytes;
        used.saturating_add(bytes) <= MAX_BYTES
    }

    fn add_entry(&mut self, key: Key) {
        self.buckets.resize(BUCKET_COUNT, NO_ENTRY);
        make_room(&mut self.entries, 1);
        self.entries.push(Entry { key, next: NO_ENTRY, start: self.packed.len() as u32 });
        self.link(self.entries.len() as u32 - 1, key);
    }

    /// Puts the entry at `index` first in the bucket of `key`.
    fn link(&mut self, index: u32, key: Key) {
        let entry = &mut self.entries[index as usize];
        entry.key = key;
        entry.next = std::mem::replace(&mut self.buckets[key.bucket()], index);
    }

    fn lose(&mut self, key: Key) {
        self.lost.resize(FILTER_BITS as usize / 8, 0);
        for bit in key.filter_bits() {
            self.lost[bit / 8] |= 1 << (bit % 8);
        }
    }
}

/// Estimates the memory that the notices and the embedded commands of `piece` take.
fn extras_cost<D>(piece: &Piece<'_, D>) -> usize {
    let Some(extras) = &piece.info.extras else { return 0 };
    let replay_len = extras.replay.as_ref().map_or(0, Vec::len);
    let item_count = 1 + extras.notices.len() + extras.embedded.len();
    extras.sent.capacity() + piece.bytes.len() + replay_len + item_count * EXTRA_BYTES
}

/// Appends `number` in LEB128: seven bits a byte, with the high bit set in all but the last.
fn pack(mut number: u64, out: &mut Vec<u8>) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

/// Takes a number that [`pack`] wrote from the start of `packed`.
fn unpack(packed: &mut &[u8]) -> Option<u64> {
    let len = packed.iter().position(|&byte| byte < 0x80)? + 1;
    let bytes = packed.split_off(..len)?;
    Some(bytes.iter().rev().fold(0, |number, byte| number << 7 | u64::from(byte & 0x7f)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_unpacked_as_they_were_packed() {
        let numbers = [0, 0x7f, 0x80, 20_000_000, u64::MAX];
        let mut packed = Vec::new();
        for number in numbers {
            pack(number, &mut packed);
        }
        let mut rest = &packed[..];
        assert!(std::iter::from_fn(|| unpack(&mut rest)).eq(numbers));
    }
}
