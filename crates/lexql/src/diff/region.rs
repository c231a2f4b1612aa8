//! What one side makes of a region.

use lexql_core::Syntax;
use lexql_core::internal::DiffFacts;

use super::atom::Role;
use super::reading::Reading;
use crate::{Dialect, Kind, Token};

/// What one side makes of a region.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Region {
    pub(super) first_role: Option<Role>,
    /// The first of its atoms that are not whitespace.
    pub(super) listed: Vec<Reading>,
    /// How many of its atoms are not whitespace, listed or not.
    pub(super) count: u64,
    pub(super) first_fault: Option<Token>,
    pub(super) has_code: bool,
    /// It holds a value that the session does not take.
    pub(super) is_refused: bool,
    /// The rules where it starts.
    pub(super) rules: Rules,
}

impl Region {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.first_role = None;
        self.listed.clear();
        self.count = 0;
        self.first_fault = None;
        self.has_code = false;
        self.is_refused = false;
    }

    #[inline]
    pub(super) fn count_in(&mut self, role: Role) {
        self.count += u64::from(role.kind() != Some(Kind::Blank));
        self.has_code |= !matches!(role.kind(), Some(Kind::Blank | Kind::Comment));
        if role.kind() == Some(Kind::Fault) {
            self.first_fault = self.first_fault.or(role.token());
        }
    }

    pub(super) fn is_trivia(&self) -> bool {
        !self.has_code
    }
}

/// What messages need to know of a session. A difference outlives the session that it was read in.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Rules {
    pub(super) syntax: Syntax,
    pub(super) facts: DiffFacts,
    /// Whether `"a"` is a string where no column has that name.
    pub(super) names_fall_back_to_strings: bool,
}

impl Rules {
    pub(super) fn of(session: &impl Dialect) -> Self {
        let usage = session.usage();
        Self {
            syntax: session.syntax(),
            facts: usage.diff().clone(),
            names_fall_back_to_strings: usage.outline().names_fall_back_to_strings,
        }
    }
}
