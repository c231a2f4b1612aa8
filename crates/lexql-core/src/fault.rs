//! The lexical errors and the warnings that a token can have, with their messages and codes.

use std::fmt;

use crate::kind::coded_enum;

coded_enum! {
    /// A lexical error: the reason why the server refuses a token.
    ///
    /// The server stops at such a token, but lexql goes on after it. `Display` gives a message for
    /// people, whose wording can change. Programs should match the variant or its
    /// [`code`](Self::code).
    ///
    /// ```
    /// use lexql::{Fault, Lexer, MySql};
    ///
    /// let error = Lexer::new(MySql::default(), "SELECT x'123'").find_map(|token| token.fault());
    /// assert_eq!(error, Some(Fault::MalformedHex));
    /// assert_eq!(Fault::MalformedHex.code(), "malformed-hex");
    /// ```
    #[doc(alias = "error", alias = "lexical error", alias = "syntax error", alias = "LexError")]
    pub enum Fault {
        /// A string has no closing quote: `'abc`.
        #[doc(alias = "unterminated")]
        UnclosedString => "this string is never closed; add the closing quote",
        /// A quoted identifier has no closing quote or square bracket: `` `abc `` or `[abc`.
        UnclosedName => "this quoted identifier is never closed; add the closing quote",
        /// A block comment has no `*/`.
        UnclosedComment => "this comment is never closed; end it with `*/`",
        /// An optimizer hint has no `*/`: `SELECT /*+ NO_ICP(t)`.
        UnclosedHint => "this optimizer hint is never closed; end it with `*/`",
        /// The input ends inside a version comment: `/*!80000 INVISIBLE`. The token for this error
        /// stands at the end of the input.
        UnclosedVersionComment => "this version comment is never closed; end it with `*/`",
        /// A hex string does not hold an even number of hex digits: `x'123'` or `x'1g'`.
        MalformedHex => "this hex string is malformed; write an even number of hex digits in it",
        /// A bit string holds something other than binary digits: `b'12'`.
        MalformedBits => "this bit string is malformed; write only 0 and 1 in it",
        /// A number has an exponent without digits, as in `1.e`, or runs into a word, as in
        /// SQLite's `1st`.
        MalformedNumber =>
            "this number is malformed; complete it, or put a space between it and the next word",
        /// A variable or a parameter has no name, or a malformed one: MySQL's `@@`, SQLite's `:`,
        /// or PostgreSQL's `$1a`.
        MalformedVariable =>
            "this variable or parameter is malformed; give it a valid name or number",
        /// A NUL byte stands where the server accepts none.
        NulByte => "the server accepts no NUL byte here; remove it",
        /// No token starts with this byte, such as `^` in SQLite.
        IllegalByte => "no token starts with this character; remove it, or put it in quotes",
        /// The input is longer than [`MAX_INPUT_BYTES`](crate::MAX_INPUT_BYTES) and was not read.
        InputTooLong =>
            "the query is over the limit of 4,294,967,295 bytes; split it into statements",
        /// A quoted identifier has nothing between its quotes: PostgreSQL's `""`.
        EmptyName => "a quoted identifier cannot be empty; for an empty string, write `''`",
        /// A string or an identifier has an escape sequence that stands for no valid text, or that
        /// the session forbids: PostgreSQL's `E'\u12'`.
        BadEscape => "the server refuses an escape sequence in this; correct or remove it",
        /// An operator is longer than the server allows.
        LongOperator => "this operator is too long; if it is several, put spaces between them",
    }
}

impl Fault {
    /// Returns the stable code of this error, such as `unclosed-string`.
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
    /// Something that the server's lexer accepts, but not as a person would read it.
    ///
    /// [`Token::warning`](crate::Token::warning) gives it. `Display` gives a message for people,
    /// whose wording can change. Programs should match the variant or its [`code`](Self::code).
    pub enum Warning {
        /// MySQL drops a number whose exponent has no digits: `1.e(` is the one token `(`.
        DroppedNumber =>
            "the server silently drops this number, whose exponent has no digits; add them",
        /// MySQL drops all but the first of several comparison characters that spell no operator:
        /// `!!` is the one token `!`.
        DroppedMarks =>
            "the server silently reads only the first of these operator characters; \
             separate them, or remove the rest",
        /// A byte is not part of any word, number or operator. It is usually a control character,
        /// or is not valid in the session's character set.
        StrayByte =>
            "this byte belongs to no identifier or operator; remove it, or put it in quotes",
        /// The end of the input closes a `/*` comment, as SQLite allows.
        UnclosedComment =>
            "this comment is never closed, and hides all that follows; end it with `*/`",
    }
}

impl Warning {
    /// Returns the stable code of this warning, such as `dropped-number`.
    pub const fn code(self) -> &'static str {
        match self {
            Self::DroppedNumber => "dropped-number",
            Self::DroppedMarks => "dropped-marks",
            Self::StrayByte => "stray-byte",
            Self::UnclosedComment => "unclosed-comment",
        }
    }
}
