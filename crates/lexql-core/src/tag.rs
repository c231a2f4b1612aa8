//! The 32 bits in which a token stores everything but its position.

use lexql_keywords::{Keyword, KeywordFlags, KeywordId};

use crate::{Fault, Kind, Mark, NameOrigin, Warning};

/// What a token is, packed into one word.
///
/// | Bits | In a keyword | In any other token |
/// | --- | --- | --- |
/// | 0 to 7 | the code of [`Kind::Keyword`] | the code of its [`Kind`], or of its [`Mark`] |
/// | 8 to 11 | its [`KeywordFlags`] | zero |
/// | 12 and 13 | `HAS_ESCAPES` and `IN_VERSION_COMMENT` | the same |
/// | 15 | `UNCONFIRMED`, from a quick lookup until it is confirmed; never in a token | the same |
/// | 16 to 23 | the low half of its [`KeywordId`] | its [`Fault`] or its [`NameOrigin`] |
/// | 24 to 31 | the high half | its [`Warning`] plus one, or zero |
///
/// Every bit pattern is safe, so the kernels can write tags without checking them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub(crate) struct Tag(pub(crate) u32);

// `KeywordTable::probe` returns a finished tag, whose code is 1 for a keyword and otherwise 0.
const _: () = assert!(Kind::Name as u8 == 0 && Kind::Keyword as u8 == 1);

impl Tag {
    pub(crate) const FLAGS_SHIFT: u32 = 8;
    const DETAIL_SHIFT: u32 = 16;
    const WARNING_SHIFT: u32 = 24;

    pub(crate) const CODE_BITS: u32 = 0xff;
    const KEYWORD_FLAG_BITS: u32 = 0x0f << Self::FLAGS_SHIFT;
    pub(crate) const HAS_ESCAPES: u32 = 0x10 << Self::FLAGS_SHIFT;
    pub(crate) const IN_VERSION_COMMENT: u32 = 0x20 << Self::FLAGS_SHIFT;
    const WARNING_BITS: u32 = 0xff << Self::WARNING_SHIFT;

    /// The codes below this one are those of [`Kind`]s, and the others are those of [`Mark`]s.
    pub(crate) const FIRST_MARK_CODE: u8 = 32;

    #[inline]
    pub(crate) const fn of(kind: Kind) -> Self {
        Self(kind as u32)
    }

    #[inline]
    pub(crate) const fn of_keyword(keyword: Keyword<'_>) -> Self {
        Self(keyword.payload())
    }

    #[inline]
    pub(crate) const fn of_mark(mark: Mark) -> Self {
        Self(Self::FIRST_MARK_CODE as u32 + mark as u32)
    }

    #[inline]
    pub(crate) const fn of_fault(fault: Fault) -> Self {
        Self(Kind::Fault as u32 | (fault as u32) << Self::DETAIL_SHIFT)
    }

    #[inline]
    pub(crate) const fn of_name(origin: NameOrigin) -> Self {
        Self(Kind::Name as u32 | (origin as u32) << Self::DETAIL_SHIFT)
    }

    /// Adds `flags`, which are `HAS_ESCAPES`, `IN_VERSION_COMMENT` or none.
    #[inline]
    pub(crate) const fn with(self, flags: u32) -> Self {
        Self(self.0 | flags)
    }

    #[inline]
    pub(crate) const fn outside_version_comment(self) -> Self {
        Self(self.0 & !Self::IN_VERSION_COMMENT)
    }

    /// Replaces the warning. A keyword cannot have one, because its id uses the same bits.
    pub(crate) const fn with_warning(self, warning: Warning) -> Self {
        Self((self.0 & !Self::WARNING_BITS) | (warning as u32 + 1) << Self::WARNING_SHIFT)
    }

    /// The number of the token's kind, or of its operator.
    #[inline(always)]
    pub(crate) const fn code(self) -> u8 {
        self.0 as u8
    }

    /// The number of the [`Fault`] of a lexical error, or of the [`NameOrigin`] of an identifier.
    #[inline(always)]
    pub(crate) const fn detail(self) -> u8 {
        (self.0 >> Self::DETAIL_SHIFT) as u8
    }

    /// One more than the number of the [`Warning`], or 0 for none. It means nothing in a keyword.
    #[inline(always)]
    pub(crate) const fn warning_number(self) -> u8 {
        (self.0 >> Self::WARNING_SHIFT) as u8
    }

    #[inline]
    pub(crate) const fn kind(self) -> Kind {
        match Kind::from_code(self.code()) {
            Some(kind) => kind,
            None => Kind::Mark,
        }
    }

    /// The same as [`Kind::is_trivia`]. Those kinds have adjacent codes, so it takes one
    /// comparison.
    #[inline]
    pub(crate) const fn is_trivia(self) -> bool {
        const FIRST: u8 = Kind::Blank as u8;
        const LAST: u8 = Kind::VersionClose as u8;
        self.code().wrapping_sub(FIRST) <= LAST - FIRST
    }

    /// The operator or punctuation. The code of a kind wraps around to a number that is none.
    #[inline]
    pub(crate) const fn mark(self) -> Option<Mark> {
        Mark::from_code(self.code().wrapping_sub(Self::FIRST_MARK_CODE))
    }

    /// The id of a keyword. It means nothing in any other token.
    #[inline]
    pub(crate) const fn keyword_id(self) -> KeywordId {
        KeywordId::from_index((self.0 >> Self::DETAIL_SHIFT) as u16)
    }

    /// The flags of a keyword. They are empty in any other token.
    #[inline]
    pub(crate) const fn keyword_flags(self) -> KeywordFlags {
        let bits = (self.0 & Self::KEYWORD_FLAG_BITS) >> Self::FLAGS_SHIFT;
        KeywordFlags::from_bits_retain(bits as u8)
    }
}
