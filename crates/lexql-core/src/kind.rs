//! The kinds of token, which are the same in every dialect.

use std::fmt;

/// Declares an enum that a token can store as one byte. `from_code` turns that byte back into a
/// variant, and `Display` prints the text after the variant's `=>`.
macro_rules! coded_enum {
    (
        $(#[$meta:meta])*
        pub enum $name:ident { $($(#[$doc:meta])* $variant:ident => $text:literal,)* }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "snake_case"))]
        #[non_exhaustive]
        pub enum $name { $($(#[$doc])* $variant,)* }

        impl $name {
            #[inline]
            pub(crate) const fn from_code(code: u8) -> Option<Self> {
                match code {
                    $(code if code == Self::$variant as u8 => Some(Self::$variant),)*
                    _ => None,
                }
            }

            const fn text(self) -> &'static str {
                match self { $(Self::$variant => $text,)* }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.text())
            }
        }
    };
}
pub(crate) use coded_enum;

coded_enum! {
    /// The kind of a [`Token`](crate::Token), such as a keyword, an identifier or a string.
    ///
    /// The kinds are the same in every dialect, but the same text can have different kinds: `"a"`
    /// is a string in MySQL, and a quoted identifier in PostgreSQL. For the finer distinctions that
    /// a server makes, see [`Token::server_name`](crate::Token::server_name).
    #[doc(alias = "TokenKind", alias = "TokenType")]
    pub enum Kind {
        /// An unquoted identifier: `orders`.
        #[doc(alias = "identifier", alias = "ident")]
        Name => "name",
        /// A keyword, whether it is reserved, like `SELECT`, or not, like MySQL's `STATUS`.
        Keyword => "keyword",
        /// A quoted identifier: `"order"`, `` `order` `` or `[order]`.
        #[doc(alias = "identifier", alias = "quoted identifier", alias = "delimited identifier")]
        QuotedName => "quoted_name",
        /// A string literal: `'a'`, `N'a'` or `$$a$$`.
        #[doc(alias = "literal")]
        String => "string",
        /// An integer, without any sign: `42`.
        #[doc(alias = "number")]
        Integer => "integer",
        /// A number with a decimal point or an exponent: `1.5` or `1e3`.
        #[doc(alias = "number", alias = "float", alias = "decimal")]
        Real => "real",
        /// A string of bytes or bits: `x'41'`, and MySQL's `0x41`, `0b1` and `b'1'`.
        #[doc(alias = "hex", alias = "binary", alias = "bit string")]
        Blob => "blob",
        /// A placeholder for a bound value: `?`, PostgreSQL's `$1`, and SQLite's `:a`, `@a` and
        /// `$a`.
        #[doc(alias = "placeholder", alias = "bind variable")]
        Parameter => "parameter",
        /// The character set before a string in MySQL: the `_utf8mb4` of `_utf8mb4'a'`.
        Introducer => "introducer",
        /// The unquoted name of a user variable or a host after MySQL's `@`: the `total` of
        /// `@total`. The `@` is a token of its own, and the name can be empty.
        #[doc(alias = "user variable", alias = "hostname")]
        AtName => "at_name",
        /// An optimizer hint, where the server reads one: `SELECT /*+ NO_ICP(t) */`.
        Hint => "hint",
        /// A lexical error, such as an unclosed string. [`Token::fault`](crate::Token::fault) says
        /// which.
        #[doc(alias = "error", alias = "lexical error", alias = "invalid")]
        Fault => "fault",
        /// A run of whitespace, including line breaks.
        #[doc(alias = "whitespace", alias = "space", alias = "newline")]
        Blank => "blank",
        /// A comment: `-- a` or `/* a */`. So is a version comment that this server skips.
        Comment => "comment",
        /// The opener of a version comment whose body this server runs: the `/*!80000` of
        /// `/*!80000 INVISIBLE */`. The tokens of the body follow it.
        #[doc(alias = "executable comment", alias = "conditional comment")]
        VersionOpen => "version_open",
        /// The `*/` that closes such a version comment.
        VersionClose => "version_close",
        /// An operator or punctuation: `<=` or `(`. [`Token::mark`](crate::Token::mark) says which.
        #[doc(alias = "operator", alias = "punctuation", alias = "symbol")]
        Mark => "mark",
        /// A variable that is one token together with its sigil, such as `:name` in a `psql`
        /// script.
        Variable => "variable",
    }
}

impl Kind {
    /// Returns the kind's name in `snake_case`, as the command prints it: `quoted_name`.
    pub const fn name(self) -> &'static str {
        self.text()
    }

    /// Returns whether a parser never sees tokens of this kind. That is so for whitespace, for
    /// comments, and for the `/*!` and `*/` around the body of a version comment.
    #[inline]
    pub const fn is_trivia(self) -> bool {
        matches!(self, Self::Blank | Self::Comment | Self::VersionOpen | Self::VersionClose)
    }
}

/// How an unquoted identifier was read.
///
/// MySQL's lexer has several paths that end in an identifier, and its name for the token depends on
/// the path. A dialect can use this in [`server_name`](crate::Dialect::server_name).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NameOrigin {
    /// It was read as an ordinary word: `orders`.
    Word,
    /// Its digits and the byte after them were read as the start of a number: `1st`.
    Number,
    /// It was read byte by byte, without regard to multi-byte characters: `@@sql_mode`.
    Bytes,
}
