//! Bounds the memory that groups of queries take.

/// The default for the number of groups.
pub(super) const DEFAULT_MAX_GROUPS: usize = 50_000;
/// Groups may have this much text on average, which is 32 MB for the default number.
const TEXT_BYTES_PER_GROUP: usize = 640;

/// Counts groups and their text, and says when no more may be started.
#[derive(Clone, Debug)]
pub struct GroupLimit {
    groups_left: usize,
    bytes_left: usize,
}

impl GroupLimit {
    /// Allows `max_groups`. The room for text grows with a number above the default.
    pub fn new(max_groups: usize) -> Self {
        let bytes_left = max_groups.max(DEFAULT_MAX_GROUPS).saturating_mul(TEXT_BYTES_PER_GROUP);
        Self { groups_left: max_groups, bytes_left }
    }

    /// Whether another group may be started.
    pub fn has_room(&self) -> bool {
        self.groups_left > 0 && self.bytes_left > 0
    }

    /// Counts a new group.
    pub fn add_group(&mut self) {
        self.groups_left = self.groups_left.saturating_sub(1);
    }

    /// Counts text that a group keeps.
    pub fn add_text(&mut self, bytes: usize) {
        self.bytes_left = self.bytes_left.saturating_sub(bytes);
    }
}
