//! A `Difference` is what a diff reports. Its messages are in `explain` and `help`.

use std::ops::Range;

use super::change::Change;
use super::class::Class;
use super::reading::Reading;
use super::region::Region;
use crate::Kind;
use crate::place::{Excerpt, Place};

/// What is known of a difference before any work is spent on describing it.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Gist<'a> {
    pub class: Class,
    /// The kind of the first token of the `from` side and of the `to` side.
    pub kinds: [Option<Kind>; 2],
    /// The region's text, or the start of a very long one.
    pub text: &'a [u8],
}

/// A region that two dialects read differently.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    pub(super) class: Class,
    pub(super) span: Range<u64>,
    pub(super) snippet: Snippet,
    pub(super) change: Option<Change>,
    /// What a fix writes for its first token.
    pub(super) spelling: Option<String>,
    pub(super) from: Region,
    pub(super) to: Region,
    pub(super) has_same_client: bool,
}

/// What a difference keeps of the script around its start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Snippet {
    pub(super) position: Place,
    pub(super) text: String,
    pub(super) excerpt: Excerpt,
    pub(super) excerpt_position: Place,
    /// The excerpt shows a `\'` that ends a string on one side only, and so caused the difference.
    pub(super) shows_escaped_quote: bool,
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

    /// The line and column at which it starts. Columns count characters.
    #[doc(alias = "position")]
    pub fn place(&self) -> Place {
        self.snippet.position
    }

    /// Its text, decoded as the `from` side does, and truncated to 1 MiB.
    pub fn text(&self) -> &str {
        &self.snippet.text
    }

    /// The source line, with the region underlined. If a `\'` that only one side takes for an
    /// escape caused the difference, only that is underlined.
    pub fn excerpt(&self) -> &Excerpt {
        &self.snippet.excerpt
    }

    /// The line and column of what the excerpt underlines.
    #[doc(alias = "excerpt_position")]
    pub fn excerpt_place(&self) -> Place {
        self.snippet.excerpt_position
    }

    /// The tokens, terminators and client commands that the `from` side and the `to` side read in
    /// it. Whitespace is left out, and each list stops after 1,000.
    pub fn readings(&self) -> [&[Reading]; 2] {
        [&self.from.readings, &self.to.readings]
    }

    /// How many [readings](Self::readings) the `from` side and the `to` side have in it, including
    /// those beyond the first 1,000.
    pub fn counts(&self) -> [u64; 2] {
        [self.from.count, self.to.count]
    }
}
