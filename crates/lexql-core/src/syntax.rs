//! The switches with which a dialect turns on the rules that are built into the states.

use crate::State;

bitflags::bitflags! {
    /// The built-in lexical rules that a dialect can turn on, through
    /// [`Dialect::syntax`](crate::Dialect::syntax). If it returns a constant, the compiler removes
    /// the code for the other rules.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Syntax: u32 {
        /// In a string, a backslash escapes the next byte: `'it\'s'`.
        const BACKSLASH_ESCAPES = 1;
        /// `"a"` is a quoted identifier instead of a string, if [`State::StringOrDelimiter`] reads
        /// it.
        const ANSI_QUOTES = 1 << 1;
        /// `||` is concatenation instead of `OR`, if [`State::Bool`] reads it.
        const PIPES_AS_CONCAT = 1 << 2;
        /// A function's name stays a keyword if whitespace comes before its parenthesis:
        /// `count (*)`.
        const IGNORE_SPACE = 1 << 3;
        /// `NOT` binds as tightly as `!`. This does not change where any token ends.
        const HIGH_NOT_PRECEDENCE = 1 << 4;
        /// `?` is a parameter, as in a prepared statement, if [`State::Char`] reads it.
        const PARAMETER_MARKERS = 1 << 5;
        /// The words on both sides of a `.` are identifiers, never keywords: `order.select`.
        const QUALIFIED_NAMES = 1 << 6;
        /// A word that starts with `_` may be an [introducer](crate::Dialect::is_introducer):
        /// `_latin1'a'`.
        const INTRODUCERS = 1 << 7;
        /// `--` starts a comment only before whitespace or a control character, so `5--1` is 6.
        const DASH_COMMENT_NEEDS_BLANK = 1 << 8;
        /// The body of `/*!80000 INVISIBLE */` is code if the server has at least that
        /// [version](crate::Dialect::version_number).
        const VERSION_COMMENTS = 1 << 9;
        /// The version after `/*!` may have six digits, if whitespace follows them:
        /// `/*!100000 a */`.
        const SIX_DIGIT_VERSIONS = 1 << 10;
        /// `$tag$text$tag$` is a string, if [`State::IdentOrDollarQuotedText`] reads it.
        const DOLLAR_QUOTES = 1 << 11;
        /// The end of the input closes a `/*` comment, with a warning instead of a lexical error.
        const OPEN_ENDED_COMMENTS = 1 << 12;
        /// A NUL byte acts as the end of the input inside a comment, and inside quotes that have no
        /// backslash escapes.
        const NUL_ENDS_TEXT = 1 << 13;
        /// Block comments nest: `/* a /* b */ c */` is one comment.
        const NESTED_COMMENTS = 1 << 14;
        /// `..` is an operator, so `1..5` is three tokens instead of `1.` and `.5`.
        const DOT_DOT = 1 << 15;
        /// Numbers are read as in MariaDB. [`State::Real`] reports `1.e(` as a lexical error
        /// instead of dropping the number, and the letters of `1st` are read as an ordinary word.
        const STRICT_NUMBERS = 1 << 16;
        /// [`State::CmpOp`] takes the longest operator, and drops no characters: `!!` is two
        /// tokens.
        const LONGEST_COMPARISONS = 1 << 17;
        /// `->` and `->>` are not operators, so `a->b` has a `-` and a `>`.
        const NO_ARROWS = 1 << 18;
        /// As in MariaDB, the word after a `.` is read in [`State::Qualified`], and a function's
        /// name stays a keyword between `@@` and `(`.
        const QUALIFIED_BY_BYTES = 1 << 19;
        /// `/*M!` opens a version comment, as `/*!` does: `SELECT /*M!100400 1 + */ 2`.
        const M_VERSION_COMMENTS = 1 << 20;
        /// A carriage return ends a line comment, as a line feed does.
        const CR_ENDS_COMMENTS = 1 << 21;
        /// As in PostgreSQL, a `'` string [continues](crate::ByteClasses::continuation) at another
        /// `'` on a later line, and `""` is a lexical error. The fast paths then leave both to the
        /// dialect's own states, which must read them.
        const CONTINUED_STRINGS = 1 << 22;
        /// Unquoted identifiers fold to lower case, and quoted ones keep their case: `Users` and
        /// `"users"` are one table, and `"Users"` is another. The [value](crate::Token::value) of
        /// an unquoted identifier comes from [`Dialect::unquote`](crate::Dialect::unquote).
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
        /// [`State::Number`] takes no `_` between digits, so `1_000` is a lexical error.
        const NO_DIGIT_SEPARATORS = 1 << 30;
        /// In [`State::Number`], a word may touch a hexadecimal number: `0x1g` is `0x1` and `g`.
        const WORD_MAY_FOLLOW_HEX = 1 << 31;

        /// The three rules for the version comments of a server that forked from MySQL 5.5.
        const FORK_VERSION_COMMENTS = Self::M_VERSION_COMMENTS.bits()
            | Self::GREEDY_SIX_DIGIT_VERSIONS.bits()
            | Self::SKIP_VERSIONS_50700_TO_99999.bits();
        /// The three rules that pass every value through
        /// [`Dialect::unquote`](crate::Dialect::unquote).
        const FOLDED_VALUES = Self::LOWER_CASE_IDENTIFIERS.bits()
            | Self::UTF8_VALUES.bits()
            | Self::BLOB_VALUES.bits();
    }
}

impl Syntax {
    /// The state that reads the `b` of `a.b`.
    #[inline]
    pub(crate) const fn state_after_dot(self) -> State {
        if self.contains(Self::QUALIFIED_BY_BYTES) { State::Qualified } else { State::IdentStart }
    }

    /// How many ordinary block comments can be open at once.
    #[doc(hidden)]
    #[inline]
    pub const fn comment_depth(self) -> usize {
        if self.contains(Self::NESTED_COMMENTS) { usize::MAX } else { 1 }
    }
}
