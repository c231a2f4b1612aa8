//! What a token is, in words that hold for every dialect.

use std::fmt;

/// Declares a fieldless enum with a text for each variant and a way back from its number.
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
    /// The kind of a [`Token`](crate::Token).
    pub enum Kind {
        /// A bare name.
        Name => "name",
        /// A keyword, reserved or not.
        Keyword => "keyword",
        /// A name in quotes, backticks or brackets.
        QuotedName => "quoted_name",
        /// A string: `'a'`, `N'a'`, `$$a$$`.
        String => "string",
        /// A whole number.
        Integer => "integer",
        /// A number with a point or an exponent.
        Real => "real",
        /// A string of bytes or bits: `x'41'`, and MySQL's `0x41`, `0b1` and `b'1'`.
        Blob => "blob",
        /// A place for a bound value: `?`, and SQLite's `:a`, `@a` and `$a`.
        Parameter => "parameter",
        /// The name of a character set before a string: `_utf8mb4`.
        Introducer => "introducer",
        /// The bare name of a user variable or host, after MySQL's `@`. It can be empty.
        AtName => "at_name",
        /// An optimizer hint: `/*+ ... */` where the server reads one.
        Hint => "hint",
        /// Text that the server refuses.
        Fault => "fault",
        /// A run of blanks.
        Blank => "blank",
        /// A comment, or a version comment that is meant for a later server.
        Comment => "comment",
        /// The `/*!` and version that open a comment whose body is code.
        VersionOpen => "version_open",
        /// The `*/` that closes it.
        VersionClose => "version_close",
        /// An operator or a punctuation mark.
        Mark => "mark",
        /// A variable with its sigil, where that is one token.
        Variable => "variable",
    }
}

impl Kind {
    /// Its name in `snake_case`, as the command line prints it.
    pub const fn name(self) -> &'static str {
        self.text()
    }

    /// Whether a parser never sees it: a blank, a comment or a version-comment marker.
    #[inline]
    pub const fn is_trivia(self) -> bool {
        matches!(self, Self::Blank | Self::Comment | Self::VersionOpen | Self::VersionClose)
    }
}

coded_enum! {
    /// An operator or a punctuation mark, by what the server takes it for.
    pub enum Mark {
        /// A character token that no grammar uses, such as `\` or MySQL's `==`.
        Other => "another mark",
        /// `(`
        LeftParen => "(",
        /// `)`
        RightParen => ")",
        /// `{`
        LeftBrace => "{",
        /// `}`
        RightBrace => "}",
        /// `[`, where it does not quote a name.
        LeftBracket => "[",
        /// `]`
        RightBracket => "]",
        /// `,`
        Comma => ",",
        /// `;`
        Semicolon => ";",
        /// `.`
        Dot => ".",
        /// `:`
        Colon => ":",
        /// `@`
        At => "@",
        /// `?`, where it is no parameter.
        Question => "?",
        /// `+`
        Plus => "+",
        /// `-`
        Minus => "-",
        /// `*`
        Star => "*",
        /// `/`
        Slash => "/",
        /// `%`
        Percent => "%",
        /// `^`
        Caret => "^",
        /// `~`
        Tilde => "~",
        /// `!`
        Bang => "!",
        /// `&`
        Ampersand => "&",
        /// `|`
        Pipe => "|",
        /// `=`, and SQLite's `==`.
        Equal => "=",
        /// `<>` or `!=`
        NotEqual => "<>",
        /// `<=>`
        NullSafeEqual => "<=>",
        /// `<`
        Less => "<",
        /// `<=`
        LessEqual => "<=",
        /// `>`
        Greater => ">",
        /// `>=`
        GreaterEqual => ">=",
        /// `<<`
        ShiftLeft => "<<",
        /// `>>`
        ShiftRight => ">>",
        /// `&&`
        LogicalAnd => "&&",
        /// `||` where it means OR.
        LogicalOr => "||",
        /// `||` where it joins strings.
        Concat => "||",
        /// `:=`
        Assign => ":=",
        /// `->`
        Arrow => "->",
        /// `->>`
        LongArrow => "->>",
        /// `::`
        DoubleColon => "::",
        /// `..`
        DotDot => "..",
        /// `=>`
        FatArrow => "=>",
        /// An operator that assigns its result, such as `+=`. Its text tells which.
        CompoundAssign => "a compound assignment",
        /// Any other operator of the dialect, or one that its users define. Its text tells which.
        Operator => "an operator",
    }
}

impl Mark {
    /// The mark that `byte` is when it stands alone.
    pub(crate) const fn of_byte(byte: u8) -> Self {
        let mut code = 0;
        while let Some(mark) = Self::from_code(code) {
            if matches!(mark.text().as_bytes(), &[only] if only == byte) {
                return mark;
            }
            code += 1;
        }
        Self::Other
    }
}
