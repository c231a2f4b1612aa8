//! The names of the states of the machine. Their code is in [`crate::states`].

use std::fmt;

/// A state of the lexer's machine, which reads one kind of token or a part of one.
///
/// You need states only to define a dialect, or to [trace](crate::Lexer::next_traced) the lexer. A
/// dialect's [`ByteClasses`](crate::ByteClasses) choose the state that reads a token by its first
/// byte. That state may pass the token on: `1.5` goes through [`NumberIdent`](Self::NumberIdent),
/// [`IntOrReal`](Self::IntOrReal) and [`Real`](Self::Real).
///
/// The states up to [`End`](Self::End), and a few later ones, have the names and the behaviour of
/// MySQL's `MY_LEX_*` states. The others are named for what they read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum State {
    /// Chooses a state by the next byte. Nearly every token begins here.
    #[doc(alias = "MY_LEX_START")]
    Start,
    /// Reads a run of whitespace.
    #[doc(alias = "whitespace")]
    #[doc(alias = "MY_LEX_SKIP")]
    Skip,
    /// Reads a keyword, an unquoted identifier, or an introducer such as `_utf8mb4`.
    #[doc(alias = "identifier")]
    #[doc(alias = "MY_LEX_IDENT")]
    Ident,
    /// Reads the `.` of a qualified identifier such as `t.a`.
    #[doc(alias = "MY_LEX_IDENT_SEP")]
    IdentSep,
    /// Reads a word that is an identifier whatever it spells, such as the `select` of `t.select`.
    #[doc(alias = "MY_LEX_IDENT_START")]
    IdentStart,
    /// Reads the `x` of `x'41'`, or else goes on with a word.
    #[doc(alias = "MY_LEX_IDENT_OR_HEX")]
    IdentOrHex,
    /// Reads the `b` of `b'1'`, or else goes on with a word.
    #[doc(alias = "MY_LEX_IDENT_OR_BIN")]
    IdentOrBin,
    /// Reads the `N` of `N'a'`, or else goes on with a word.
    #[doc(alias = "MY_LEX_IDENT_OR_NCHAR")]
    IdentOrNchar,
    /// Reads a string such as `$tag$a$tag$`, or else goes on with a word.
    #[doc(alias = "MY_LEX_IDENT_OR_DOLLAR_QUOTED_TEXT")]
    IdentOrDollarQuotedText,
    /// Reads a number, or an identifier that starts with digits, such as `1st`.
    #[doc(alias = "MY_LEX_NUMBER_IDENT")]
    NumberIdent,
    /// Ends an integer after its digits, unless a decimal point follows.
    #[doc(alias = "MY_LEX_INT_OR_REAL")]
    IntOrReal,
    /// Tells the start of `.5` from the `.` of a qualified identifier.
    #[doc(alias = "MY_LEX_REAL_OR_POINT")]
    RealOrPoint,
    /// Reads the fraction and the exponent of a number: the `5e3` of `1.5e3`.
    #[doc(alias = "MY_LEX_REAL")]
    Real,
    /// Reads the quoted part of `x'41'`.
    #[doc(alias = "MY_LEX_HEX_NUMBER")]
    HexNumber,
    /// Reads the quoted part of `b'1'`.
    #[doc(alias = "MY_LEX_BIN_NUMBER")]
    BinNumber,
    /// Reads a string, which is closed by the same byte that opens it: `'a'`.
    #[doc(alias = "MY_LEX_STRING")]
    String,
    /// Reads `"a"`, which is a quoted identifier under
    /// [`ANSI_QUOTES`](crate::Syntax::ANSI_QUOTES), and otherwise a string.
    #[doc(alias = "MY_LEX_STRING_OR_DELIMITER")]
    StringOrDelimiter,
    /// Reads a quoted identifier, which is closed by the same byte that opens it: `` `a` ``.
    /// Despite its name, it is not limited to user variables.
    #[doc(alias = "quoted identifier")]
    #[doc(alias = "MY_LEX_USER_VARIABLE_DELIMITER")]
    UserVariableDelimiter,
    /// Reads an operator or punctuation of one byte. It also recognizes `--`, `->`, `->>` and the
    /// parameter `?`.
    #[doc(alias = "MY_LEX_CHAR")]
    Char,
    /// Reads `;`.
    #[doc(alias = "MY_LEX_SEMICOLON")]
    Semicolon,
    /// Reads a comparison operator of up to two characters, such as `>=`.
    #[doc(alias = "MY_LEX_CMP_OP")]
    CmpOp,
    /// Reads a comparison operator of up to three characters, such as `<=>`.
    #[doc(alias = "MY_LEX_LONG_CMP_OP")]
    LongCmpOp,
    /// Reads `&&`, `||`, `&` or `|`.
    #[doc(alias = "MY_LEX_BOOL")]
    Bool,
    /// Reads `:=` or `:`.
    #[doc(alias = "MY_LEX_SET_VAR")]
    SetVar,
    /// Reads the `@` of `@total` or of `root@localhost`.
    #[doc(alias = "MY_LEX_USER_END")]
    UserEnd,
    /// Reads the unquoted name of a variable or a host after `@`.
    #[doc(alias = "MY_LEX_HOSTNAME")]
    Hostname,
    /// Reads the second `@` of `@@sql_mode`.
    #[doc(alias = "MY_LEX_SYSTEM_VAR")]
    SystemVar,
    /// Reads the word after `@@`.
    #[doc(alias = "MY_LEX_IDENT_OR_KEYWORD")]
    IdentOrKeyword,
    /// Reads a comment up to the end of the line, such as `# a`.
    #[doc(alias = "MY_LEX_COMMENT")]
    Comment,
    /// Reads a block comment, the opener of a version comment, or the operator `/`.
    #[doc(alias = "MY_LEX_LONG_COMMENT")]
    LongComment,
    /// Reads the `*/` of a version comment, or the operator `*`.
    #[doc(alias = "MY_LEX_END_LONG_COMMENT")]
    EndLongComment,
    /// Handles a NUL byte, or the end of the input.
    #[doc(alias = "MY_LEX_EOL")]
    Eol,
    /// Reports that no token is left.
    #[doc(alias = "MY_LEX_END")]
    End,
    /// Reads an optimizer hint, `/*+ ... */`, and the whitespace before it.
    Hint,
    /// Reads SQLite's `x'41'`, or else goes on with a word. A malformed blob reaches to the next
    /// quote, even if a backslash stands before that.
    IdentOrBlob,
    /// Reads a UTF-8 byte order mark as whitespace, or else goes on with a word.
    IdentOrByteOrderMark,
    /// Reads a number that may hold separators, as in `1_000`. A word that touches it, as in `1st`,
    /// is a lexical error.
    Number,
    /// Tells such a number that starts with a point, `.5`, from a `.` by itself.
    NumberOrPoint,
    /// Reads the quoted identifier `[a]`, which has no escapes.
    BracketName,
    /// Reads the longest of the operators `= == != < <= <> << > >= >> | ||`.
    Operator,
    /// Reads the parameter `?`, with optional digits: `?1`.
    NumberedParameter,
    /// Reads a parameter with a sigil and a name: `:a`, `@a` or `$a::b(c)`.
    NamedParameter,
    /// Reports a byte that starts no token.
    Illegal,
    /// Calls the dialect's own code: [`Dialect::own_state`](crate::Dialect::own_state).
    Custom,
    /// Reads `\N`, which is the keyword `NULL`, or else a `\` and the byte after it.
    #[doc(alias = "MY_LEX_ESCAPE")]
    Escape,
    /// Reads the word after a `.` byte by byte, as MariaDB does. It is an identifier, unless `(`
    /// follows at once and the dialect [takes it for a keyword](crate::Dialect::is_keyword_here).
    #[doc(alias = "MY_LEX_IDENT_OR_QUALIFIED_SPECIAL_FUNC")]
    Qualified,
    /// Reads the quoted identifier `[a]]b]`, in which `]]` stands for `]`.
    DoublingBracketName,
}

impl State {
    /// Whether a class map may choose this state. All such states consume at least one byte, so the
    /// lexer always makes progress.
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

/// A state displays as MySQL's name for it, such as `MY_LEX_IDENT_SEP`, or else as its own name in
/// the same style, such as `BRACKET_NAME`.
impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::Qualified {
            return f.pad("MY_LEX_IDENT_OR_QUALIFIED_SPECIAL_FUNC");
        }
        let is_from_mysql = *self as u8 <= Self::End as u8 || *self == Self::Escape;
        let mut name = String::from(if is_from_mysql { "MY_LEX" } else { "" });
        for letter in format!("{self:?}").chars() {
            if letter.is_uppercase() && !name.is_empty() {
                name.push('_');
            }
            name.push(letter.to_ascii_uppercase());
        }
        f.pad(&name)
    }
}
