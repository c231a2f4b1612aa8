//! The states of the machine.

use std::fmt;

/// A state of `lex_one_token`. A dialect's [`ByteClasses`](crate::ByteClasses) choose one for
/// each byte that can start a token.
///
/// States with a `MY_LEX_*` alias behave as in MySQL. The rest are named for what they read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum State {
    /// Chooses a state by the next byte.
    #[doc(alias = "MY_LEX_START")]
    Start,
    /// A run of blanks.
    #[doc(alias = "MY_LEX_SKIP")]
    Skip,
    /// A keyword, introducer or name.
    #[doc(alias = "MY_LEX_IDENT")]
    Ident,
    /// The `.` of a qualified name.
    #[doc(alias = "MY_LEX_IDENT_SEP")]
    IdentSep,
    /// A word that is a name whatever it spells.
    #[doc(alias = "MY_LEX_IDENT_START")]
    IdentStart,
    /// `x'`, or a word.
    #[doc(alias = "MY_LEX_IDENT_OR_HEX")]
    IdentOrHex,
    /// `b'`, or a word.
    #[doc(alias = "MY_LEX_IDENT_OR_BIN")]
    IdentOrBin,
    /// `n'`, or a word.
    #[doc(alias = "MY_LEX_IDENT_OR_NCHAR")]
    IdentOrNchar,
    /// `$tag$...$tag$`, or a word.
    #[doc(alias = "MY_LEX_IDENT_OR_DOLLAR_QUOTED_TEXT")]
    IdentOrDollarQuotedText,
    /// A number, or a name that starts with digits.
    #[doc(alias = "MY_LEX_NUMBER_IDENT")]
    NumberIdent,
    /// What follows the digits of a number.
    #[doc(alias = "MY_LEX_INT_OR_REAL")]
    IntOrReal,
    /// `.5`, or the `.` of a qualified name.
    #[doc(alias = "MY_LEX_REAL_OR_POINT")]
    RealOrPoint,
    /// The fraction and exponent of a number.
    #[doc(alias = "MY_LEX_REAL")]
    Real,
    /// The quoted part of `x'...'`.
    #[doc(alias = "MY_LEX_HEX_NUMBER")]
    HexNumber,
    /// The quoted part of `b'...'`.
    #[doc(alias = "MY_LEX_BIN_NUMBER")]
    BinNumber,
    /// A string, closed by the byte that opens it.
    #[doc(alias = "MY_LEX_STRING")]
    String,
    /// A quoted name under [`ANSI_QUOTES`](crate::Syntax::ANSI_QUOTES), otherwise a string.
    #[doc(alias = "MY_LEX_STRING_OR_DELIMITER")]
    StringOrDelimiter,
    /// A quoted name, closed by the byte that opens it.
    #[doc(alias = "MY_LEX_USER_VARIABLE_DELIMITER")]
    UserVariableDelimiter,
    /// A mark of one byte, or what `-` and `?` start.
    #[doc(alias = "MY_LEX_CHAR")]
    Char,
    /// `;`
    #[doc(alias = "MY_LEX_SEMICOLON")]
    Semicolon,
    /// Up to two comparison marks.
    #[doc(alias = "MY_LEX_CMP_OP")]
    CmpOp,
    /// Up to three comparison marks.
    #[doc(alias = "MY_LEX_LONG_CMP_OP")]
    LongCmpOp,
    /// `&&` or `||`, or one of their bytes.
    #[doc(alias = "MY_LEX_BOOL")]
    Bool,
    /// `:=` or `:`
    #[doc(alias = "MY_LEX_SET_VAR")]
    SetVar,
    /// `@`
    #[doc(alias = "MY_LEX_USER_END")]
    UserEnd,
    /// The bare name after `@`.
    #[doc(alias = "MY_LEX_HOSTNAME")]
    Hostname,
    /// The second `@` of `@@`.
    #[doc(alias = "MY_LEX_SYSTEM_VAR")]
    SystemVar,
    /// The word after `@@`.
    #[doc(alias = "MY_LEX_IDENT_OR_KEYWORD")]
    IdentOrKeyword,
    /// A comment up to the end of the line.
    #[doc(alias = "MY_LEX_COMMENT")]
    Comment,
    /// `/*`, or `/`.
    #[doc(alias = "MY_LEX_LONG_COMMENT")]
    LongComment,
    /// The `*/` of a version comment, or `*`.
    #[doc(alias = "MY_LEX_END_LONG_COMMENT")]
    EndLongComment,
    /// A `00` byte, or the end of the input.
    #[doc(alias = "MY_LEX_EOL")]
    Eol,
    /// No token is left.
    #[doc(alias = "MY_LEX_END")]
    End,
    /// An optimizer hint and the blanks before it.
    Hint,
    /// `x'...'` in which a backslash is plain and a fault runs to the next quote, or a word.
    IdentOrBlob,
    /// A UTF-8 byte-order mark, which is a blank, or a word.
    IdentOrByteOrderMark,
    /// A number that may hold `_` and that no word may touch.
    Number,
    /// Such a number that starts with `.`, or `.` alone.
    NumberOrPoint,
    /// `[name]`
    BracketName,
    /// The longest of `= == != < <= <> << > >= >> | ||`.
    Operator,
    /// `?` with optional digits.
    NumberedParameter,
    /// A sigil and a name: `:a`, `@a`, `$a::b(c)`.
    NamedParameter,
    /// A byte that starts no token.
    Illegal,
    /// The dialect's own state: [`Dialect::custom_state`](crate::Dialect::custom_state).
    Custom,
    /// `\N`, which is the keyword `NULL`, or else a `\` and the byte after it.
    #[doc(alias = "MY_LEX_ESCAPE")]
    Escape,
    /// The word after a `.`, byte by byte. It is a name, unless `(` follows at once and the dialect
    /// [takes it for a keyword](crate::Dialect::is_keyword_here).
    #[doc(alias = "MY_LEX_IDENT_OR_QUALIFIED_SPECIAL_FUNC")]
    Qualified,
    /// `[name]`, in which `]]` stands for `]`.
    DoublingBracketName,
}

impl State {
    /// Whether a token can begin in this state. All such states take at least one byte.
    pub(crate) const fn can_start_token(self) -> bool {
        !matches!(
            self,
            Self::Start
                | Self::IdentStart
                | Self::Qualified
                | Self::IntOrReal
                | Self::Real
                | Self::HexNumber
                | Self::BinNumber
                | Self::Hostname
                | Self::SystemVar
                | Self::IdentOrKeyword
                | Self::End
                | Self::Hint
        )
    }
}

/// Its `MY_LEX_*` name, or else its own in the same style: `MY_LEX_IDENT_SEP`, `BRACKET_NAME`.
impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut name = match self {
            Self::Qualified => return f.pad("MY_LEX_IDENT_OR_QUALIFIED_SPECIAL_FUNC"),
            _ if *self as u8 <= Self::End as u8 || *self == Self::Escape => "MY_LEX".to_owned(),
            _ => String::new(),
        };
        for letter in format!("{self:?}").chars() {
            name.extend((letter.is_uppercase() && !name.is_empty()).then_some('_'));
            name.push(letter.to_ascii_uppercase());
        }
        f.pad(&name)
    }
}
