//! What is done with each token, so that no contender's work can be optimised away.

use std::ffi::c_int;
use std::hint::black_box;
use std::ops::Range;
use std::sync::LazyLock;

use lexql::{Kind, Token};
use lexql_bench::token_type;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) count: u64,
    pub(crate) sum: u64,
}

impl Tally {
    #[inline(always)]
    pub(crate) fn add(&mut self, token_type: u64, end: usize) {
        self.count += 1;
        self.sum = self.sum.wrapping_add(token_type ^ end as u64);
    }
}

pub(crate) trait Consumer {
    fn new() -> Self;
    fn token(&mut self, token: Token);
    fn sqlite_token(&mut self, token_type: c_int, span: Range<usize>);
    fn finish(self) -> Tally;
}

/// Folds each token's type, with which keyword or mark it is, and its end into a sum.
impl Consumer for Tally {
    fn new() -> Self {
        Self::default()
    }

    #[inline(always)]
    fn token(&mut self, token: Token) {
        // Its hash is its three fields as they stand.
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

#[derive(Clone, Copy)]
enum Group {
    Trivia,
    Keyword,
    Name,
    Literal,
    Other,
}

/// Does something else for each group of tokens, as a parser does.
pub(crate) struct Branching {
    tally: Tally,
    sqlite_groups: &'static [Group; 256],
}

impl Branching {
    #[inline(always)]
    fn take(&mut self, group: Group, span: Range<usize>) {
        self.tally.count += 1;
        // `black_box` keeps these as branches.
        let sum = self.tally.sum;
        self.tally.sum = match group {
            Group::Trivia => sum,
            Group::Keyword => sum.rotate_left(black_box(1)),
            Group::Name => sum.wrapping_add(black_box(span.len() as u64)),
            Group::Literal => sum ^ black_box(span.start as u64),
            Group::Other => sum.wrapping_sub(black_box(span.end as u16).into()),
        };
    }
}

impl Consumer for Branching {
    fn new() -> Self {
        static SQLITE_GROUPS: LazyLock<[Group; 256]> = LazyLock::new(|| {
            let mut groups = [Group::Other; 256];
            let sqlite = lexql::Sqlite::default();
            let keywords =
                lexql::Dialect::keywords(&sqlite).iter().map(|k| (k.word(), Group::Keyword));
            let literals = ["''", "1", "1.0", "1_0", "x''"].map(|text| (text, Group::Literal));
            let others = [(" ", Group::Trivia), ("--", Group::Trivia), ("a", Group::Name)];
            for (text, group) in keywords.chain(literals).chain(others) {
                groups[token_type(text) as usize] = group;
            }
            groups
        });
        Self { tally: Tally::default(), sqlite_groups: &SQLITE_GROUPS }
    }

    #[inline(always)]
    fn token(&mut self, token: Token) {
        let group = match token.kind() {
            Kind::Blank | Kind::Comment | Kind::VersionOpen | Kind::VersionClose => Group::Trivia,
            Kind::Keyword => Group::Keyword,
            Kind::Name | Kind::QuotedName => Group::Name,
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
