//! The roles of a byte inside a token.

bitflags::bitflags! {
    /// The roles of a byte inside a token.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct ByteFlags: u8 {
        /// It continues a word.
        const WORD = 1;
        /// It continues a run of blanks.
        const BLANK = 1 << 1;
        /// It continues the bare name after `@`.
        const HOSTNAME = 1 << 2;
        /// After `--` it makes a comment, where `--` alone does not.
        const SPACE_OR_CONTROL = 1 << 3;
        /// It claims to start a multi-byte character, and starts no word if it does not.
        const LEAD = 1 << 4;
        /// It is a hex digit, as the usual ones always are.
        const HEX_DIGIT = 1 << 5;
        /// It ends a word unless it is part of a multi-byte character, even if it is a `WORD` byte.
        const PARTIAL = 1 << 6;
        /// It may make one token with another such byte, or with a [prefix](crate::ByteClassesBuilder::intercept)
        /// before it. The fast paths know that of `< > = ! & | : - / *` anyway.
        const OPERATOR = 1 << 7;
    }
}
