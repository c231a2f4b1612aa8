//! The roles that a class map gives to the bytes after the first of a token.

bitflags::bitflags! {
    /// The roles of a byte inside a token. A dialect sets them with
    /// [`ByteClassesBuilder::flags`](crate::ByteClassesBuilder::flags).
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct ByteFlags: u8 {
        /// The byte continues a keyword or an identifier, as `$` does in `a$b`.
        const WORD = 1;
        /// The byte continues a run of whitespace.
        #[doc(alias = "whitespace")]
        const BLANK = 1 << 1;
        /// The byte continues the unquoted name after `@`, as `.` does in `root@example.com`.
        const HOSTNAME = 1 << 2;
        /// The byte makes a comment of a `--` before it, under
        /// [`DASH_COMMENT_NEEDS_BLANK`](crate::Syntax::DASH_COMMENT_NEEDS_BLANK).
        const SPACE_OR_CONTROL = 1 << 3;
        /// The byte should be the first of a multi-byte character. If the rest of the character is
        /// missing, it does not start a word.
        const LEAD = 1 << 4;
        /// The byte counts as a hex digit, in addition to the usual ones.
        const HEX_DIGIT = 1 << 5;
        /// The byte ends a word unless it is part of a valid multi-byte character, even if it also
        /// has the role `WORD`.
        const PARTIAL = 1 << 6;
        /// The byte may make one token with another operator byte, as in PostgreSQL's `@>`, or with
        /// an [intercepted](crate::ByteClassesBuilder::intercept) letter before it, as in `U&'a'`.
        /// The fast paths always assume that of `< > = ! & | : - / *`.
        const OPERATOR = 1 << 7;
    }
}
