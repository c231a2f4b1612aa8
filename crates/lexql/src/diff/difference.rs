//! What a diff reports.

use std::ops::Range;

use super::class::Class;
use super::judge::Change;
use super::reading::Reading;
use super::region::Region;
use crate::place::{Excerpt, Place};

/// A region that two dialects read differently.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    pub(super) class: Class,
    pub(super) span: Range<u64>,
    pub(super) opening: Opening,
    pub(super) change: Option<Change>,
    /// What a fix writes for its first token.
    pub(super) spelling: Option<String>,
    pub(super) from: Region,
    pub(super) to: Region,
    pub(super) has_same_client: bool,
}

/// What is told of a region's start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Opening {
    pub(super) place: Place,
    pub(super) text: String,
    pub(super) excerpt: Excerpt,
    pub(super) excerpt_place: Place,
    /// A `\'` ends a string on one side only.
    pub(super) by_hidden_quote: bool,
}

impl Difference {
    /// How the readings differ.
    pub fn class(&self) -> Class {
        self.class
    }

    /// The region's offsets in the script.
    pub fn span(&self) -> Range<u64> {
        self.span.clone()
    }

    /// Where it starts, with the column in characters.
    pub fn place(&self) -> Place {
        self.opening.place
    }

    /// Its text, decoded as the `from` side does. Of a longer region, the first MiB.
    pub fn text(&self) -> &str {
        &self.opening.text
    }

    /// The source line with the region marked, or only the `\'` that put the sides out of step.
    pub fn excerpt(&self) -> &Excerpt {
        &self.opening.excerpt
    }

    /// The place of what the excerpt marks.
    pub fn excerpt_place(&self) -> Place {
        self.opening.excerpt_place
    }

    /// The first 1,000 things that the `from` and the `to` side read in it, without blanks.
    pub fn readings(&self) -> [&[Reading]; 2] {
        [&self.from.listed, &self.to.listed]
    }

    /// How many things the `from` and the `to` side read in it, listed or not.
    pub fn counts(&self) -> [u64; 2] {
        [self.from.count, self.to.count]
    }
}
