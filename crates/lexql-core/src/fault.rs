//! What can be wrong with a token.

use std::fmt;

use crate::kind::coded_enum;

coded_enum! {
    /// Why the server refuses a token. The server stops there; lexql goes on after it.
    pub enum Fault {
        /// A string has no closing quote.
        UnclosedString => "this string is never closed",
        /// A quoted name has no closing quote or bracket.
        UnclosedName => "this quoted name is never closed",
        /// A comment has no `*/`.
        UnclosedComment => "this comment is never closed",
        /// A hint has no `*/`.
        UnclosedHint => "this hint is never closed",
        /// The input ends inside a version comment. The token stands at the end.
        UnclosedVersionComment => "this version comment is never closed",
        /// `x'...'` does not hold an even count of hex digits.
        MalformedHex => "a hex string needs an even count of hex digits between its quotes",
        /// `b'...'` holds something other than binary digits.
        MalformedBits => "a bit string holds only 0 and 1 between its quotes",
        /// A number has an empty exponent or runs on into a word.
        MalformedNumber => "this number is malformed",
        /// A variable or parameter has no name, or a malformed one.
        MalformedVariable => "this variable has no proper name",
        /// A `00` byte stands where the server takes none.
        NulByte => "the server takes no NUL byte here",
        /// No token starts with this byte.
        IllegalByte => "no token starts with this character",
        /// The input is longer than [`MAX_INPUT_BYTES`](crate::MAX_INPUT_BYTES) and was not read.
        InputTooLong => "one lexer reads at most 4,294,967,295 bytes",
        /// A quoted name has nothing between its quotes.
        EmptyName => "a quoted name cannot be empty",
        /// A string or name has an escape that stands for no valid text, or that the session forbids.
        BadEscape => "this holds an escape that the server refuses",
        /// An operator is longer than the server allows.
        LongOperator => "this operator is too long",
    }
}

impl Fault {
    /// The lasting name of this cause, such as `unclosed-string`.
    pub const fn code(self) -> &'static str {
        match self {
            Self::UnclosedString => "unclosed-string",
            Self::UnclosedName => "unclosed-name",
            Self::UnclosedComment => "unclosed-comment",
            Self::UnclosedHint => "unclosed-hint",
            Self::UnclosedVersionComment => "unclosed-version-comment",
            Self::MalformedHex => "malformed-hex",
            Self::MalformedBits => "malformed-bits",
            Self::MalformedNumber => "malformed-number",
            Self::MalformedVariable => "malformed-variable",
            Self::NulByte => "nul-byte",
            Self::IllegalByte => "illegal-byte",
            Self::InputTooLong => "input-too-long",
            Self::EmptyName => "empty-name",
            Self::BadEscape => "bad-escape",
            Self::LongOperator => "long-operator",
        }
    }
}

impl std::error::Error for Fault {}

coded_enum! {
    /// Something that the server's lexer accepts but a reader would misjudge.
    pub enum Warning {
        /// `1.e(` is the one token `(`.
        DroppedNumber => "the server silently drops this number and reads only what follows it",
        /// `!!` is the one token `!`.
        DroppedMarks => "the server silently reads only the first of these marks",
        /// A byte that is no part of a word, number or known mark.
        StrayByte => "this byte belongs to no word or operator",
        /// The end of the input closes a `/*` comment, as SQLite allows.
        UnclosedComment => "this comment is never closed, and hides all that follows",
    }
}

impl Warning {
    /// The lasting name of this cause, such as `dropped-number`.
    pub const fn code(self) -> &'static str {
        match self {
            Self::DroppedNumber => "dropped-number",
            Self::DroppedMarks => "dropped-marks",
            Self::StrayByte => "stray-byte",
            Self::UnclosedComment => "unclosed-comment",
        }
    }
}
