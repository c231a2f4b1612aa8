//! The operators and punctuation, by meaning: `<>` and `!=` are both [`Mark::NotEqual`].

use std::fmt;

use crate::kind::coded_enum;

coded_enum! {
    /// An operator or punctuation, as [`Token::mark`](crate::Token::mark) gives it.
    ///
    /// The variant says what the server takes the text for, so `<>` and `!=` are both
    /// [`NotEqual`](Self::NotEqual). MySQL's `||` is [`LogicalOr`](Self::LogicalOr), unless the
    /// mode `PIPES_AS_CONCAT` makes it [`Concat`](Self::Concat).
    #[doc(alias = "operator", alias = "punctuation", alias = "symbol")]
    pub enum Mark {
        /// Characters that the lexer accepts but no grammar uses, such as `\` or MySQL's `==`.
        Other => "another mark",
        /// `(`
        LeftParen => "(",
        /// `)`
        RightParen => ")",
        /// `{`
        LeftBrace => "{",
        /// `}`
        RightBrace => "}",
        /// `[`, where it does not quote an identifier.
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
        /// `?`, where it is not a parameter.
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
        /// `||`, where it means `OR`.
        LogicalOr => "||",
        /// `||`, where it concatenates strings.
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
        /// An operator that assigns its result, such as `+=`. The token's text says which.
        CompoundAssign => "a compound assignment",
        /// Any other operator of the dialect or of its users, such as PostgreSQL's `@>`. The
        /// token's text says which.
        Operator => "an operator",
    }
}

impl Mark {
    /// The variant that is written as `byte` alone, or else [`Other`](Self::Other).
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
