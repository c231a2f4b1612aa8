//! One position at which a statement names a table.

use crate::Name;

/// What a statement does to a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// It reads rows, or the definition.
    Read,
    /// It changes rows.
    Write,
    /// It creates, changes or drops the definition.
    Schema,
}

/// One position at which a statement names a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mention {
    /// The name, as it is written there.
    pub name: Name,
    /// What is done to the table there.
    pub access: Access,
}

/// A mention that may yet turn out to be something else.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub(super) mention: Mention,
    /// False for a CTE, and for the `a` of `DELETE a FROM t a`.
    pub(super) is_table: bool,
}
