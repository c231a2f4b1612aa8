//! The switches that the states consult.

bitflags::bitflags! {
    /// The rules that a dialect turns on. A constant value compiles the others away.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Syntax: u32 {
        /// In a string, `\` hides the next byte.
        const BACKSLASH_ESCAPES = 1;
        /// [`State::StringOrDelimiter`](crate::State::StringOrDelimiter) reads a name.
        const ANSI_QUOTES = 1 << 1;
        /// [`State::Bool`](crate::State::Bool) reads `||` as concatenation.
        const PIPES_AS_CONCAT = 1 << 2;
        /// Blanks may stand between a function's keyword and its `(`.
        const IGNORE_SPACE = 1 << 3;
        /// `NOT` binds as tightly as `!`. It cuts no token differently.
        const HIGH_NOT_PRECEDENCE = 1 << 4;
        /// [`State::Char`](crate::State::Char) reads `?` as a parameter.
        const PARAMETER_MARKERS = 1 << 5;
        /// The words on both sides of a `.` are names, never keywords.
        const QUALIFIED_NAMES = 1 << 6;
        /// A word that starts with `_` may be an [introducer](crate::Dialect::is_introducer).
        const INTRODUCERS = 1 << 7;
        /// `--` starts a comment only before a blank or control byte.
        const DASH_COMMENT_NEEDS_BLANK = 1 << 8;
        /// The body of `/*! */` is code, depending on [the version](crate::Dialect::version_number).
        const VERSION_COMMENTS = 1 << 9;
        /// The version after `/*!` may have six digits.
        const SIX_DIGIT_VERSIONS = 1 << 10;
        /// `$tag$...$tag$` is a string.
        const DOLLAR_QUOTES = 1 << 11;
        /// The end of the input closes a `/*` comment.
        const OPEN_ENDED_COMMENTS = 1 << 12;
        /// A `00` byte ends a comment, or a quote without backslash escapes, as the end would.
        const NUL_ENDS_TEXT = 1 << 13;
        /// `/* */` comments nest.
        const NESTED_COMMENTS = 1 << 14;
    }
}

impl Syntax {
    /// How many plain comments can be open at once.
    #[doc(hidden)]
    #[inline]
    pub const fn comment_depth(self) -> usize {
        if self.contains(Self::NESTED_COMMENTS) { usize::MAX } else { 1 }
    }
}
