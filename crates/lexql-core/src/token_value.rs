//! What a token can tell with the help of its dialect: its name in the grammar, and its value.

use std::borrow::Cow;

use crate::{Dialect, Kind, Syntax, Token};

impl Token {
    /// Returns the token's name in the server's grammar, such as MySQL's `SELECT_SYM` or SQLite's
    /// `TK_ID`. Whitespace and other [trivia](Self::is_trivia) have none.
    #[inline]
    pub fn server_name<'d>(
        self,
        dialect: &'d (impl Dialect + ?Sized),
        input: &(impl AsRef<[u8]> + ?Sized),
    ) -> Option<&'d str> {
        if self.is_trivia() {
            return None;
        }
        Some(dialect.server_name(self, self.text(input)))
    }

    /// Returns what a string, an identifier or a keyword stands for, without its quotes and
    /// escapes.
    ///
    /// The bytes are in the session's character set, and are borrowed unless the token
    /// [has escapes](Self::has_escapes). A dialect with [`Syntax::UTF8_VALUES`], such as
    /// PostgreSQL, converts them to UTF-8. Numbers, operators and comments have no value.
    ///
    /// ```
    /// use lexql::{Lexer, Sqlite};
    ///
    /// let session = Sqlite::default();
    /// let sql = "'it''s'";
    /// let token = Lexer::new(&session, sql).next().unwrap();
    /// assert_eq!(*token.value(&session, sql).unwrap(), *b"it's");
    /// ```
    #[doc(alias = "unescape", alias = "unquote")]
    #[inline]
    pub fn value<'a>(
        self,
        dialect: &(impl Dialect + ?Sized),
        input: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Option<Cow<'a, [u8]>> {
        const CHANGES_IDENTIFIERS: Syntax =
            Syntax::LOWER_CASE_IDENTIFIERS.union(Syntax::UTF8_VALUES);
        match self.kind() {
            Kind::String | Kind::QuotedName => Some(dialect.unquote(self, self.text(input))),
            // In PostgreSQL, the value of `Users` is `users`, and that of `X'1F'` is `x1F`.
            Kind::Name if dialect.syntax().intersects(CHANGES_IDENTIFIERS) => {
                Some(dialect.unquote(self, self.text(input)))
            }
            Kind::Blob if dialect.syntax().contains(Syntax::BLOB_VALUES) => {
                Some(dialect.unquote(self, self.text(input)))
            }
            Kind::Name | Kind::Keyword | Kind::AtName => Some(Cow::Borrowed(self.text(input))),
            _ => None,
        }
    }

    /// Returns the token's [value](Self::value) as text. It is also `None` if the value cannot be
    /// [decoded](Dialect::decode), in which case `value` still gives its bytes.
    pub fn value_str<'a>(
        self,
        dialect: &(impl Dialect + ?Sized),
        input: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Option<Cow<'a, str>> {
        let is_utf8 = dialect.syntax().contains(Syntax::UTF8_VALUES);
        match self.value(dialect, input)? {
            Cow::Borrowed(bytes) if is_utf8 => str::from_utf8(bytes).ok().map(Cow::Borrowed),
            Cow::Owned(bytes) if is_utf8 => String::from_utf8(bytes).ok().map(Cow::Owned),
            Cow::Borrowed(bytes) => dialect.decode(bytes),
            Cow::Owned(bytes) => dialect.decode(&bytes).map(|text| text.into_owned().into()),
        }
    }
}
