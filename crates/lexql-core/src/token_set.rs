//! Sets that a hot loop can test a token against without a branch.

use crate::tag::Tag;
use crate::{Kind, Mark, Token};

/// A set of token kinds, with one bit for each kind.
#[derive(Clone, Copy, Debug)]
pub struct KindSet(u32);

impl KindSet {
    /// The set of `kinds`.
    pub const fn of(kinds: &[Kind]) -> Self {
        match kinds {
            [kind, rest @ ..] => Self(1 << *kind as u8).and(Self::of(rest)),
            [] => Self(0),
        }
    }

    /// The union of this set and `others`.
    pub const fn and(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }
}

impl Token {
    /// Whether the token has one of `kinds`.
    #[doc(hidden)]
    #[inline]
    pub const fn is_one_of(self, kinds: KindSet) -> bool {
        let code = self.tag.code();
        let kind = if code < Tag::FIRST_MARK_CODE { code } else { Kind::Mark as u8 };
        (kinds.0 >> kind) & 1 != 0
    }
}

/// A set of token kinds and of single operators, as a table that is indexed by a tag's code.
#[derive(Clone, Debug)]
pub struct TokenSet([bool; 256]);

impl TokenSet {
    /// The set of the tokens that have one of `kinds` or are one of `marks`.
    pub const fn of(mut kinds: &[Kind], mut marks: &[Mark]) -> Self {
        let mut members = [false; 256];
        while let [kind, rest @ ..] = kinds {
            members[Tag::of(*kind).code() as usize] = true;
            kinds = rest;
        }
        while let [mark, rest @ ..] = marks {
            members[Tag::of_mark(*mark).code() as usize] = true;
            marks = rest;
        }
        Self(members)
    }

    /// Whether `token` is in the set.
    #[inline]
    pub const fn contains(&self, token: Token) -> bool {
        self.0[token.tag.code() as usize]
    }
}
