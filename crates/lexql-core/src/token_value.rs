//! What a token is to the dialect that read it: its server name and its value.

use std::borrow::Cow;

use crate::{Dialect, Kind, Syntax, Token};

impl Token {
    /// The server's name for it, such as `SELECT_SYM` or `TK_ID`. Trivia have none.
    #[inline]
    pub fn server_name<'d>(
        self,
        dialect: &'d (impl Dialect + ?Sized),
        input: &(impl AsRef<[u8]> + ?Sized),
    ) -> Option<&'d str> {
        (!self.is_trivia()).then(|| dialect.server_name(self, self.text(input)))
    }

    /// What a string, name or keyword stands for, as bytes in the session's character set.
    /// They are borrowed unless the token [has escapes](Self::has_escapes). A dialect with
    /// [`Syntax::UTF8_VALUES`] gives them in UTF-8.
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

    /// The [value](Self::value) as UTF-8. `None` also when it cannot be
    /// [decoded](Dialect::decode); `value` still has its bytes then.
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
