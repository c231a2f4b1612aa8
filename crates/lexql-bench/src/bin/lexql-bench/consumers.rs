//! The consumers of tokens. Each contender passes its tokens to one, so that the compiler cannot
//! optimise its work away.
//!
//! `Tally` does as little as it can. `Branching` imitates a parser, whose branches depend on the
//! tokens.

use std::ffi::c_int;
use std::hint::black_box;
use std::ops::Range;
use std::sync::LazyLock;

use lexql::{Dialect, Kind, Sqlite, Token};
use lexql_bench::token_type;

/// The number of tokens, and a checksum whose only purpose is to depend on all of them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) count: u64,
    pub(crate) sum: u64,
}

impl Tally {
    /// Counts a token, given any two numbers that describe it.
    #[inline(always)]
    pub(crate) fn add(&mut self, token_type: u64, end: usize) {
        self.count += 1;
        self.sum = self.sum.wrapping_add(token_type ^ end as u64);
    }
}

/// Does the same work for a token of lexql's as for one of `sqlite3GetToken`'s.
pub(crate) trait Consumer {
    fn new() -> Self;
    fn token(&mut self, token: Token);
    fn sqlite_token(&mut self, token_type: c_int, span: Range<usize>);
    fn finish(self) -> Tally;
}

/// Adds each token's type, which includes which keyword or operator it is, and its span to the
/// checksum.
impl Consumer for Tally {
    fn new() -> Self {
        Self::default()
    }

    #[inline(always)]
    fn token(&mut self, token: Token) {
        // A token's fields are private, but hashing passes all three of them to `write_u32`.
        std::hash::Hash::hash(&token, self);
        self.count += 1;
    }

    #[inline(always)]
    fn sqlite_token(&mut self, token_type: c_int, span: Range<usize>) {
        self.add(token_type as u64 + span.start as u64, span.end);
    }

    fn finish(self) -> Tally {
        self
    }
}

/// This lets a token add its own fields to the checksum.
impl std::hash::Hasher for Tally {
    #[inline(always)]
    fn write_u32(&mut self, field: u32) {
        self.sum = self.sum.wrapping_add(field.into());
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u32(byte.into()));
    }

    fn finish(&self) -> u64 {
        self.sum
    }
}

/// The sorts of tokens that [`Branching`] tells apart.
#[derive(Clone, Copy)]
enum Group {
    Trivia,
    Keyword,
    Identifier,
    Literal,
    Other,
}

/// Takes a different branch for each group of tokens, as a parser does.
pub(crate) struct Branching {
    tally: Tally,
    /// The group of each of SQLite's token types.
    sqlite_groups: &'static [Group; 256],
}

impl Branching {
    /// Changes the checksum in a way of its own for each group. The operations mean nothing.
    #[inline(always)]
    fn take(&mut self, group: Group, span: Range<usize>) {
        self.tally.count += 1;
        // `black_box` keeps these as branches.
        let sum = self.tally.sum;
        self.tally.sum = match group {
            Group::Trivia => sum,
            Group::Keyword => sum.rotate_left(black_box(1)),
            Group::Identifier => sum.wrapping_add(black_box(span.len() as u64)),
            Group::Literal => sum ^ black_box(span.start as u64),
            Group::Other => sum.wrapping_sub(black_box(span.end as u16).into()),
        };
    }
}

/// Learns the group of each of SQLite's token types, by having it tokenize an example of each.
fn sqlite_groups() -> [Group; 256] {
    let mut groups = [Group::Other; 256];
    let mut learn = |example: &str, group| groups[token_type(example) as usize] = group;
    for keyword in Sqlite::default().keywords().iter() {
        learn(keyword.word(), Group::Keyword);
    }
    for literal in ["''", "1", "1.0", "1_0", "x''"] {
        learn(literal, Group::Literal);
    }
    learn(" ", Group::Trivia);
    learn("--", Group::Trivia);
    learn("a", Group::Identifier);
    groups
}

impl Consumer for Branching {
    fn new() -> Self {
        static SQLITE_GROUPS: LazyLock<[Group; 256]> = LazyLock::new(sqlite_groups);
        Self { tally: Tally::default(), sqlite_groups: &SQLITE_GROUPS }
    }

    #[inline(always)]
    fn token(&mut self, token: Token) {
        let group = match token.kind() {
            Kind::Blank | Kind::Comment | Kind::VersionOpen | Kind::VersionClose => Group::Trivia,
            Kind::Keyword => Group::Keyword,
            Kind::Name | Kind::QuotedName => Group::Identifier,
            Kind::String | Kind::Integer | Kind::Real | Kind::Blob => Group::Literal,
            _ => Group::Other,
        };
        self.take(group, token.span());
    }

    #[inline(always)]
    fn sqlite_token(&mut self, token_type: c_int, span: Range<usize>) {
        self.take(self.sqlite_groups[usize::from(token_type as u8)], span);
    }

    fn finish(self) -> Tally {
        self.tally
    }
}
