//! Passes the tokens that plainly need no fix, which are nearly all those of a dump.

use lexql_core::Syntax;
use lexql_core::internal::KindSet;

use super::comments::is_one_comment;
use super::encoding::{SINGLE_BYTE_LETTER, UTF8_LETTER};
use super::rewrite::first_token;
use crate::diff::setting::is_setting;
use crate::diff::text::{has_standard_literals, is_common, is_simple_string, is_utf8};
use crate::diff::words::Pair;
use crate::{Kind, Token};

/// Which of a statement's strings in single quotes both sides read alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum AlikeStrings {
    /// Those such as `'abc'`. A side has rules of its own, so its tokens tell nothing of values.
    #[default]
    Simple,
    /// Those that have no escapes, and only the characters that all character sets share.
    CommonCharacters,
    /// Those that have no escapes.
    Unescaped,
    All,
}

impl AlikeStrings {
    fn of(pair: Pair<'_>) -> Self {
        let Pair { from, to, text } = pair;
        if !has_standard_literals(from) || !has_standard_literals(to) {
            return Self::Simple;
        }
        let from_escapes = from.syntax().contains(Syntax::BACKSLASH_ESCAPES);
        let to_escapes = to.syntax().contains(Syntax::BACKSLASH_ESCAPES);
        if from.usage().is_same_client(to.usage()) {
            // The backtick is a letter in swe7.
            let probes = [UTF8_LETTER, SINGLE_BYTE_LETTER, b"`"];
            let decodes_alike = probes.iter().all(|probe| from.decode(probe) == to.decode(probe));
            let is_alike = decodes_alike && from_escapes == to_escapes;
            return if is_alike { Self::All } else { Self::CommonCharacters };
        }
        // These bytes need care in `to`, although the tokens of `from` do not show them.
        let unmarked = if to_escapes && !from_escapes {
            memchr::memchr2(0, b'\\', text)
        } else {
            memchr::memchr(0, text)
        };
        if unmarked.is_none() && is_utf8(from, text) && is_utf8(to, text) {
            Self::Unescaped
        } else {
            Self::CommonCharacters
        }
    }

    #[inline]
    fn includes(self, string: Token, text: &[u8]) -> bool {
        match self {
            Self::Simple => is_simple_string(text),
            Self::CommonCharacters => !string.has_escapes() && text.iter().all(is_common),
            Self::Unescaped => !string.has_escapes(),
            Self::All => true,
        }
    }
}

/// What holds for all of one statement, so that most of its tokens need no closer look.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Shortcuts {
    strings: AlikeStrings,
    /// The statement is a `SET` in a version comment, which `to` skips.
    is_skipped_setting: bool,
}

impl Shortcuts {
    pub(super) fn of(pair: Pair<'_>) -> Self {
        let Pair { from, to, text } = pair;
        let is_skipped_setting = text.starts_with(b"/*")
            && !to.syntax().contains(Syntax::VERSION_COMMENTS)
            && first_token(from, text, 0).is_some_and(|first| is_setting(from, text, first))
            && is_one_comment(to, text);
        Self { strings: AlikeStrings::of(pair), is_skipped_setting }
    }

    /// Whether `token` surely stays as it is. `before` is the last significant token.
    #[inline]
    pub(super) fn is_surely_same(self, text: &[u8], before: Option<Token>, token: Token) -> bool {
        match token.text(text) {
            _ if self.is_skipped_setting => true,
            [b',' | b'(' | b')' | b' ' | b'\n'] => true,
            whitespace if token.kind() == Kind::Blank => {
                whitespace.iter().all(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'))
            }
            _ if !is_list_item(text, before, token) || token.is_flawed() => false,
            string @ [b'\'', ..] => self.strings.includes(token, string),
            // The national string of standard SQL.
            [b'N', b'\'', ..] => self.strings == AlikeStrings::All,
            b"NULL" => true,
            number => {
                token.kind() != Kind::Name
                    && number.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.'))
            }
        }
    }

    /// The `'a'` of the national string `N'a'`, if leaving out the prefix is all that it needs.
    pub(super) fn without_national_prefix(
        self,
        text: &[u8],
        before: Option<Token>,
        string: Token,
    ) -> Option<&[u8]> {
        let [b'N' | b'n', quoted @ ..] = string.text(text) else { return None };
        let needs_no_more = self.strings == AlikeStrings::Unescaped
            && quoted.starts_with(b"'")
            && !string.has_escapes()
            && is_list_item(text, before, string);
        needs_no_more.then_some(quoted)
    }
}

/// Whether `token` stands between punctuation, as in a row of values.
#[inline]
fn is_list_item(text: &[u8], before: Option<Token>, token: Token) -> bool {
    before.is_some_and(|before| before.is_one_of(const { KindSet::of(&[Kind::Mark]) }))
        & matches!(text.get(token.end()), Some(b',' | b')'))
}
