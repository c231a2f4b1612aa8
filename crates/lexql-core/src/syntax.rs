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
        /// `..` is one mark, before which a whole number ends.
        const DOT_DOT = 1 << 15;
        /// [`State::Real`](crate::State::Real) refuses an empty exponent, and a name that starts with
        /// digits is read as a word from the first byte after them.
        const STRICT_NUMBERS = 1 << 16;
        /// [`State::CmpOp`](crate::State::CmpOp) takes the longest operator, and drops no marks.
        const LONGEST_COMPARISONS = 1 << 17;
        /// `->` and `->>` are no operators.
        const NO_ARROWS = 1 << 18;
        /// The word after a `.` is read in [`State::Qualified`](crate::State::Qualified), and a
        /// function's keyword counts between `@@` and `(`.
        const QUALIFIED_BY_BYTES = 1 << 19;
        /// `/*M!` opens a version comment, as `/*!` does: `SELECT /*M!100400 1 + */ 2`.
        const M_VERSION_COMMENTS = 1 << 20;
        /// A CR ends a line comment too.
        const CR_ENDS_COMMENTS = 1 << 21;
        /// A `'` string goes on at another `'` after a [gap](crate::ByteClasses::continuation) with a
        /// line end in it, and an empty quoted name is a fault. The dialect's own states read both.
        const CONTINUED_STRINGS = 1 << 22;
        /// Unquoted identifiers fold to lower case, and quoted ones keep their case: `Users` and
        /// `"users"` are one table, and `"Users"` is another. The [value](crate::Token::value) of an
        /// unquoted identifier comes from [`Dialect::unquote`](crate::Dialect::unquote).
        const LOWER_CASE_IDENTIFIERS = 1 << 23;
        /// [Values](crate::Token::value) are in UTF-8, whatever the session's character set: in a
        /// Latin-1 session, the value of `'é'` has two bytes. The dialect's own
        /// [`unquote`](crate::Dialect::unquote) converts them, and gets unquoted identifiers too.
        const UTF8_VALUES = 1 << 24;
        /// A blob literal has a [value](crate::Token::value), which comes from
        /// [`Dialect::unquote`](crate::Dialect::unquote). PostgreSQL's value for `X'1F'` is `x1F`.
        const BLOB_VALUES = 1 << 25;
        /// A sixth digit is always part of a version comment's version: `/*!100400SELECT 1*/` has
        /// the version 100400. [`SIX_DIGIT_VERSIONS`](Self::SIX_DIGIT_VERSIONS) needs whitespace
        /// after that digit.
        const GREEDY_SIX_DIGIT_VERSIONS = 1 << 26;
        /// After `/*!`, the versions 50700 to 99999 never open, whatever the server's own version:
        /// `/*!80000 INVISIBLE */` is a plain comment.
        const SKIP_VERSIONS_50700_TO_99999 = 1 << 27;

        /// The three rules for the version comments of a server that forked from MySQL 5.5.
        const FORK_VERSION_COMMENTS = Self::M_VERSION_COMMENTS.bits()
            | Self::GREEDY_SIX_DIGIT_VERSIONS.bits()
            | Self::SKIP_VERSIONS_50700_TO_99999.bits();
        /// The three rules that pass every value through [`Dialect::unquote`](crate::Dialect::unquote).
        const FOLDED_VALUES = Self::LOWER_CASE_IDENTIFIERS.bits()
            | Self::UTF8_VALUES.bits()
            | Self::BLOB_VALUES.bits();
    }
}

impl Syntax {
    /// The state for the word after the `.` of a qualified name.
    #[inline]
    pub(crate) const fn after_dot(self) -> crate::State {
        if self.contains(Self::QUALIFIED_BY_BYTES) {
            crate::State::Qualified
        } else {
            crate::State::IdentStart
        }
    }

    /// How many plain comments can be open at once.
    #[doc(hidden)]
    #[inline]
    pub const fn comment_depth(self) -> usize {
        if self.contains(Self::NESTED_COMMENTS) { usize::MAX } else { 1 }
    }
}
