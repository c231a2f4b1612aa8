//! The fast path of a fix. It recognizes the tokens that plainly stay as they are, without working
//! out their values. Those are nearly all the tokens of a dump: `(1, 'a', NULL), (2, 'b', NULL)`.

use lexql_core::Syntax;
use lexql_core::internal::KindSet;

use super::comments::is_one_comment;
use super::literals::disputes_empty_strings;
use super::rewrite::first_token;
use crate::diff::aliases::IdentifierStrings;
use crate::diff::integers::MIN_WIDE_INTEGER_BYTES;
use crate::diff::pair::Pair;
use crate::diff::patterns::{differs_in_patterns, escapes_in_patterns};
use crate::diff::setting::is_setting;
use crate::diff::text::{has_standard_literals, is_invariant, is_simple_string};
use crate::diff::values::{has_emoji, has_same_charset, is_plain_utf8};
use crate::{Kind, Token};

/// Which of a statement's strings in single quotes both sides read alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum AlikeStrings {
    /// Those such as `'abc'`. A side has rules of its own, so its tokens tell nothing of values.
    #[default]
    Simple,
    /// Those that have no escapes, and only the characters that all character sets share.
    InvariantCharacters,
    /// Those that have no escapes.
    Unescaped,
    /// All of them, because the sides have the same escapes and the same character set.
    All,
}

impl AlikeStrings {
    /// Finds the widest choice that is safe for the statement of `pair`.
    fn of(pair: Pair<'_>) -> Self {
        let Pair { from, to, text } = pair;
        if !has_standard_literals(from) || !has_standard_literals(to) {
            return Self::Simple;
        }
        let from_escapes = from.syntax().contains(Syntax::BACKSLASH_ESCAPES);
        let to_escapes = to.syntax().contains(Syntax::BACKSLASH_ESCAPES);
        // One client treats a NUL and a CR LF alike for both sides, so only the sessions matter.
        if pair.has_same_client() {
            let is_alike = from_escapes == to_escapes
                && !differs_in_patterns(from, to)
                && has_same_charset(pair);
            return if is_alike { Self::All } else { Self::InvariantCharacters };
        }
        let has_pattern_escapes = escapes_in_patterns(from) || escapes_in_patterns(to);
        // A NUL needs care in `to`, and so does a backslash if it escapes there, or in the patterns
        // of either side. The tokens of `from` are not flagged for either.
        let unflagged = if !from_escapes && (to_escapes || has_pattern_escapes) {
            memchr::memchr2(0, b'\\', text)
        } else {
            memchr::memchr(0, text)
        };
        if unflagged.is_none() && is_plain_utf8(from, to, text) {
            Self::Unescaped
        } else {
            Self::InvariantCharacters
        }
    }

    /// Whether `string`, whose own bytes are `text`, is one of these strings.
    #[inline]
    fn includes(self, string: Token, text: &[u8]) -> bool {
        match self {
            Self::Simple => is_simple_string(text),
            Self::InvariantCharacters => !string.has_escapes() && text.iter().all(is_invariant),
            Self::Unescaped => !string.has_escapes(),
            Self::All => true,
        }
    }
}

/// What holds for all of one statement, so that most of its tokens need no closer look.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Shortcuts {
    strings: AlikeStrings,
    identifier_strings: IdentifierStrings,
    /// The statement is a `SET` in a version comment, which `to` skips.
    is_skipped_setting: bool,
    /// Whether one side alone reads an empty string as `NULL`.
    disputes_empty_strings: bool,
}

impl Shortcuts {
    /// Works out the shortcuts for the statement of `pair`.
    pub(super) fn of(pair: Pair<'_>) -> Self {
        let Pair { from, to, text } = pair;
        let is_skipped_setting = text.starts_with(b"/*")
            && !to.syntax().contains(Syntax::VERSION_COMMENTS)
            && first_token(from, text, 0).is_some_and(|first| is_setting(from, text, first))
            && is_one_comment(to, text);
        Self {
            strings: AlikeStrings::of(pair),
            identifier_strings: IdentifierStrings::of(pair),
            is_skipped_setting,
            disputes_empty_strings: disputes_empty_strings(pair),
        }
    }

    /// Whether `token` of the statement `text` surely stays as it is. This recognizes whitespace,
    /// and the punctuation and plain values of rows such as `(1, 'a', NULL)`.
    #[inline]
    pub(super) fn is_surely_same(self, text: &[u8], previous: Option<Token>, token: Token) -> bool {
        let own_text = token.text(text);
        if self.is_skipped_setting || matches!(own_text, [b',' | b'(' | b')' | b' ' | b'\n']) {
            return true;
        }
        if token.kind() == Kind::Blank {
            return own_text.iter().all(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
        }
        if !is_list_item(text, previous, token) || token.is_flawed() {
            return false;
        }
        match own_text {
            [.., b'\'', b'\''] if self.disputes_empty_strings => false,
            [b'\'', ..] => {
                self.strings.includes(token, own_text)
                    && !self.identifier_strings.may_include(previous, token)
            }
            // The national string of standard SQL.
            [b'N', b'\'', ..] => self.strings == AlikeStrings::All,
            b"NULL" => true,
            // A plain number. After a dot, as in `t.1`, digits are an identifier.
            _ => {
                token.kind() != Kind::Name
                    && own_text.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.'))
                    && (own_text.len() < MIN_WIDE_INTEGER_BYTES || own_text.contains(&b'.'))
            }
        }
    }

    /// Returns the `'a'` of the national string `N'a'`, if removing the prefix is the only fix that
    /// it needs.
    pub(super) fn without_national_prefix(
        self,
        text: &[u8],
        previous: Option<Token>,
        string: Token,
    ) -> Option<&[u8]> {
        let [b'N' | b'n', quoted @ ..] = string.text(text) else { return None };
        let needs_no_other_fix = self.strings == AlikeStrings::Unescaped
            && quoted.starts_with(b"'")
            && !string.has_escapes()
            && !has_emoji(quoted)
            && !self.disputes_empty_strings
            && is_list_item(text, previous, string);
        needs_no_other_fix.then_some(quoted)
    }
}

/// Whether `token` follows punctuation or an operator and ends at a `,` or `)`, as in a row of
/// values. No word or string next to it can then change its meaning.
#[inline]
fn is_list_item(text: &[u8], previous: Option<Token>, token: Token) -> bool {
    previous.is_some_and(|previous| previous.is_one_of(const { KindSet::of(&[Kind::Mark]) }))
        & matches!(text.get(token.end()), Some(b',' | b')'))
}
