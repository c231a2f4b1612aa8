//! Decides whether the sides read a region differently, and which class the difference has.
//!
//! A region is either one atom on each side, as `"a"` is for MySQL and SQLite, or the sides split
//! it differently, as they do `[a b]`.

use super::atom::{Atom, Content};
use super::blobs::{becomes_bits, has_other_bytes, is_disputed_number};
use super::change::{Change, string_change, word_change};
use super::chunks;
use super::class::Class;
use super::context::StatementOutline;
use super::integers::is_beyond_one_side;
use super::pair::Pair;
use super::region::Region;
use super::setting::is_setting;
use super::side::Side;
use super::text::starts_folding;
use super::values::{has_disputed_line_end, has_lost_emoji, has_same_charset, is_binary_data};
use crate::script::ScriptDialect;
use crate::script::shared::SharedText;
use crate::{Dialect, Fault, Kind, Token};

/// How a region differs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Verdict {
    pub(super) class: Class,
    /// The change that the context of its token causes, if any.
    pub(super) change: Option<Change>,
}

impl Verdict {
    #[inline]
    fn of_class(class: Class) -> Self {
        Self { class, change: None }
    }

    #[inline]
    fn of_change(change: Change) -> Self {
        Self { class: change.class(), change: Some(change) }
    }
}

/// Classifies a region that the sides split differently, after both have taken all of it. It begins
/// at the offset `start`.
pub(super) fn split_region<A: ScriptDialect, B: ScriptDialect, R>(
    from: &Side<A>,
    to: &Side<B>,
    start: u64,
    script: &SharedText<R>,
) -> Option<Verdict> {
    let class = class_of_split(&from.region, &to.region)?;
    let is_skipped_setting = class == Class::Comment
        && (is_whole_setting(from, start, script) || is_whole_setting(to, start, script));
    Some(Verdict::of_class(if is_skipped_setting { Class::Setting } else { class }))
}

/// Returns the class of a region that the sides split differently. It is no difference if it has no
/// code on either side, or starts with a lexical error on both.
fn class_of_split(from: &Region, to: &Region) -> Option<Class> {
    if !from.has_code && !to.has_code {
        return None;
    }
    if from.first_kind() == Some(Kind::Fault) && to.first_kind() == Some(Kind::Fault) {
        return None;
    }
    if let (Some(from_first), Some(to_first)) = (from.first, to.first)
        && let Some(class) = class_by_first_atoms(from_first, to_first)
    {
        return Some(class);
    }
    let has_error_on_one_side = from.first_error.is_some() != to.first_error.is_some();
    Some(if has_error_on_one_side { Class::Error } else { Class::Boundary })
}

/// Returns the class that the first atom of each side settles, whatever follows: a comment against
/// code, or an atom that the client handles against anything else.
fn class_by_first_atoms(from: Content, to: Content) -> Option<Class> {
    let is_comment = |content: Content| content.token_kind() == Some(Kind::Comment);
    if (is_comment(from) && is_code(to)) || (is_comment(to) && is_code(from)) {
        return Some(Class::Comment);
    }
    let is_for_a_client = from.token().is_none() || to.token().is_none();
    (is_for_a_client && from != to).then_some(Class::Statement)
}

/// Whether `content` is neither whitespace nor a comment. A comment that is never closed is a
/// lexical error, but still no code.
fn is_code(content: Content) -> bool {
    !matches!(content.token_kind(), Some(Kind::Comment | Kind::Blank))
        && content.token().and_then(Token::fault) != Some(Fault::UnclosedComment)
}

/// Whether the region from `start` is a whole statement of `side`, and one such as
/// `/*!40101 SET NAMES utf8 */`.
fn is_whole_setting<D: ScriptDialect, R>(
    side: &Side<D>,
    start: u64,
    script: &SharedText<R>,
) -> bool {
    let Some(Content::Token(first)) = side.region.first else { return false };
    side.piece_span() == (start..side.offset())
        && is_setting(side.session(), side.piece_text(script), first)
}

/// Classifies a region that is one atom on each side, before the sides take those atoms.
pub(super) fn single_atom<A: ScriptDialect, B: ScriptDialect, R>(
    from: &Side<A>,
    from_atom: Atom,
    to: &Side<B>,
    to_atom: Atom,
    script: &SharedText<R>,
    outline: &mut StatementOutline,
) -> Option<Verdict> {
    let kinds = (from_atom.content.token_kind(), to_atom.content.token_kind());
    if let (Some(Kind::Hint), Some(Kind::Comment)) | (Some(Kind::Comment), Some(Kind::Hint)) = kinds
    {
        return Some(Verdict::of_class(Class::Hint));
    }
    if let Some(class) = class_by_first_atoms(from_atom.content, to_atom.content) {
        return Some(Verdict::of_class(class));
    }
    let from_token = from_atom.content.token()?;
    let to_token = to_atom.content.token()?;
    let comparison = TokenComparison {
        from: SideToken {
            session: from.session(),
            text: from.piece_text(script),
            token: from_token,
        },
        to: SideToken { session: to.session(), text: to.piece_text(script), token: to_token },
        previous: from.previous,
        is_rejected_on_one_side: from.is_rejected_value(from_atom) != to.is_rejected_value(to_atom),
    };
    comparison.verdict(outline)
}

/// A token, with the session and the text that one side has read it in.
struct SideToken<'a, D> {
    session: &'a D,
    text: &'a [u8],
    token: Token,
}

/// The two tokens that the sides read in the same bytes.
struct TokenComparison<'a, A, B> {
    from: SideToken<'a, A>,
    to: SideToken<'a, B>,
    /// The significant token before, on the `from` side.
    previous: Option<Token>,
    /// The token is a value of a `SET` that only one of the sessions rejects.
    is_rejected_on_one_side: bool,
}

impl<'a, A: Dialect, B: Dialect> TokenComparison<'a, A, B> {
    #[inline]
    fn pair(&self) -> Pair<'a> {
        Pair { from: self.from.session, to: self.to.session, text: self.from.text }
    }

    /// Applies the rule for the kinds of the two tokens.
    #[inline]
    fn verdict(&self, outline: &mut StatementOutline) -> Option<Verdict> {
        use Kind::*;
        let from_token = self.from.token;
        let to_token = self.to.token;
        let from_kind = match from_token.kind() {
            QuotedName if outline.is_string_only_in_from(self.pair(), from_token) => String,
            kind => kind,
        };
        let class = match (from_kind, to_token.kind()) {
            (Fault, Fault) => return None,
            // The token is the same, but one server rejects it as a value of `SET sql_mode`.
            _ if self.is_rejected_on_one_side && from_token.kind() == to_token.kind() => {
                Class::Kind
            }
            (Fault, _) | (_, Fault) => Class::Error,
            (String, Name | QuotedName) | (Name | QuotedName, String) => Class::Quote,
            (String, String) | (Name, Name) | (QuotedName, QuotedName) | (AtName, AtName) => {
                return self.value_verdict(outline);
            }
            (Name | Keyword, Name | Keyword) => return self.keyword_verdict(outline),
            (Hint, Hint) if self.has_hint_of_one_side() => Class::Kind,
            (Mark, Mark) if from_token.mark() != to_token.mark() => Class::Operator,
            (Blob, Blob) if is_disputed_number(self.pair(), outline, self.previous, from_token) => {
                return Some(Verdict::of_change(Change::NumericBlob));
            }
            (Integer | Real, Integer | Real)
                if is_beyond_one_side(self.pair(), self.previous, from_token) =>
            {
                return Some(Verdict::of_change(Change::WideInteger));
            }
            (Blob, Blob) if becomes_bits(self.pair(), self.previous, from_token) => Class::Kind,
            (Blob, Blob) if has_other_bytes(self.pair(), self.text()) => Class::Value,
            // Servers disagree on whether a `?` is a parameter as early as in the lexer.
            (Mark | Parameter, Mark | Parameter) if self.text() == b"?" => return None,
            (from_kind, to_kind) if from_kind != to_kind => Class::Kind,
            _ => return None,
        };
        Some(Verdict::of_class(class))
    }

    #[inline]
    fn text(&self) -> &'a [u8] {
        self.from.token.text(self.from.text)
    }

    /// Compares two strings, or two identifiers, by their values and their context.
    #[inline]
    fn value_verdict(&self, outline: &mut StatementOutline) -> Option<Verdict> {
        let token = self.from.token;
        let change = match token.kind() {
            Kind::String => string_change(self.pair(), outline, self.previous, token),
            Kind::QuotedName => {
                has_disputed_line_end(self.from.session, self.to.session, self.text())
                    .then_some(Change::LineEnd)
            }
            Kind::Name => word_change(self.pair(), outline, self.previous, token, self.to.token),
            _ => None,
        };
        if self.has_same_value() {
            change.map(Verdict::of_change)
        } else {
            Some(Verdict { class: Class::Value, change })
        }
    }

    /// Whether the tokens have the same value: as characters, or as bytes if neither can be decoded.
    #[inline]
    fn has_same_value(&self) -> bool {
        let Self { from, to, .. } = self;
        if chunks::is_long(from.token.span()) {
            return chunks::has_same_value(self.pair(), from.token);
        }
        let from_value = from.token.value_str(from.session, from.text);
        let to_value = to.token.value_str(to.session, to.text);
        match (from_value, to_value) {
            (Some(from_value), Some(to_value)) => match from.token.kind() {
                Kind::Name => from_value.eq_ignore_ascii_case(&to_value),
                Kind::QuotedName if self.is_lost_by_folding(&from_value) => false,
                Kind::String if has_lost_emoji(from.session, to.session, self.text()) => false,
                _ => from_value == to_value,
            },
            (None, None) => {
                // Equal bytes are the same binary data. But text that cannot be decoded is known to
                // be the same only in the same character set.
                let value = from.token.value(from.session, from.text);
                let is_text = from.token.kind() == Kind::String
                    && value.as_ref().is_some_and(|value| !is_binary_data(from.session, value));
                value == to.token.value(to.session, to.text)
                    && (!is_text || has_same_charset(self.pair()))
            }
            _ => false,
        }
    }

    /// Whether unquoted uses of a quoted identifier would no longer find it. PostgreSQL folds
    /// `Total` to `total`, which is not `"Total"`.
    #[inline]
    fn is_lost_by_folding(&self, identifier: &str) -> bool {
        starts_folding(self.from.session.syntax(), self.to.session.syntax())
            && identifier.bytes().any(|byte| byte.is_ascii_uppercase())
    }

    /// Compares a word that is a keyword on at least one side.
    #[inline]
    fn keyword_verdict(&self, outline: &mut StatementOutline) -> Option<Verdict> {
        let from_token = self.from.token;
        let to_token = self.to.token;
        if let Some(change) = word_change(self.pair(), outline, self.previous, from_token, to_token)
        {
            return Some(Verdict::of_change(change));
        }
        let differs = from_token.kind() != to_token.kind()
            || from_token.is_reserved() != to_token.is_reserved();
        differs.then_some(Verdict::of_class(Class::Keyword))
    }

    /// Whether this hint comment names an optimizer hint that only one of the sides knows.
    fn has_hint_of_one_side(&self) -> bool {
        let from = self.from.session.usage().diff();
        let to = self.to.session.usage().diff();
        hint_names(self.text()).any(|name| from.is_hint_word(name) != to.is_hint_word(name))
    }
}

/// Returns the last word before each `(` of a hint comment.
fn hint_names(comment: &[u8]) -> impl Iterator<Item = &[u8]> {
    let is_separator = |byte: &u8| !byte.is_ascii_alphanumeric() && *byte != b'_';
    comment
        .split_inclusive(|&byte| byte == b'(')
        .filter(|part| part.ends_with(b"("))
        .filter_map(move |part| part.rsplit(is_separator).find(|word| !word.is_empty()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diff::testing::differences;

    fn classes(from: &str, to: &str, sql: &str) -> Vec<Class> {
        differences(from, to, sql).iter().map(|difference| difference.class()).collect()
    }

    #[test]
    fn a_region_gets_the_first_class_that_fits() {
        assert_eq!(classes("mysql", "sqlite", "5--1"), [Class::Comment]);
        assert_eq!(classes("sqlite", "mysql", r"'a\'"), [Class::Error]);
        assert_eq!(classes("sqlite", "mysql", "[a b]"), [Class::Boundary]);
        assert_eq!(classes("mysql", "sqlite", r#""a""#), [Class::Quote]);
        assert_eq!(classes("mysql", "sqlite", r"'a\n'"), [Class::Value]);
        assert_eq!(classes("mysql", "sqlite", "a || b"), [Class::Operator]);
    }

    #[test]
    fn a_parameter_or_an_error_on_both_sides_is_no_difference() {
        assert_eq!(classes("mysql", "sqlite", "a = ?"), []);
        assert_eq!(classes("mysql", "sqlite", "'never closed"), []);
    }

    #[test]
    fn a_hint_is_named_before_its_parenthesis() {
        let names: Vec<&[u8]> = hint_names(b"/*+ BKA(t1) NO_ICP (t2) */").collect();
        assert_eq!(names, [&b"BKA"[..], b"NO_ICP"]);
    }
}
