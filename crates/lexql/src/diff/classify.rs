//! The first class that fits a region.

use super::atom::{Atom, Role};
use super::blobs::{becomes_bits, has_other_bytes};
use super::class::Class;
use super::judge::{Change, judge_string};
use super::region::Region;
use super::setting;
use super::side::Side;
use super::text::starts_folding;
use super::words::{Pair, Words};
use crate::script::ScriptDialect;
use crate::script::shared::SharedText;
use crate::{Fault, Kind, Token};

/// The classes that a region's first token settles.
fn by_start(from: Role, to: Role) -> Option<Class> {
    let either_way = |test: &dyn Fn(Role, Role) -> bool| test(from, to) || test(to, from);
    let is_comment = |role: Role| role.kind() == Some(Kind::Comment);
    // A comment that the other side refuses as unclosed is no code there.
    let is_code = |role: Role| {
        !matches!(role.kind(), Some(Kind::Comment | Kind::Blank))
            && role.token().and_then(Token::fault) != Some(Fault::UnclosedComment)
    };
    if either_way(&|a, b| is_comment(a) && is_code(b)) {
        Some(Class::Comment)
    } else if either_way(&|a, b| a.token().is_none() && a != b) {
        Some(Class::Statement)
    } else {
        None
    }
}

pub(super) fn many_tokens(from: &Region, to: &Region) -> Option<Class> {
    if from.is_trivia() && to.is_trivia() {
        return None;
    }
    if let Some((a, b)) = from.first_role.zip(to.first_role) {
        if a.kind() == Some(Kind::Fault) && b.kind() == Some(Kind::Fault) {
            return None;
        } else if let Some(class) = by_start(a, b) {
            return Some(class);
        }
    }
    let fault_on_one_side = from.first_fault.is_some() != to.first_fault.is_some();
    Some(if fault_on_one_side { Class::Error } else { Class::Boundary })
}

/// Whether the region is all of a statement of `side` that is a `SET` in a version comment.
pub(super) fn is_setting<D: ScriptDialect, R>(
    side: &Side<D>,
    start: u64,
    text: &SharedText<R>,
) -> bool {
    let opener =
        side.region.first_role.and_then(Role::token).filter(|_| side.span() == (start..side.at()));
    opener.is_some_and(|opener| setting::is_setting(side.session(), side.piece(text), opener))
}

/// Sets `change` if the words around the token decide.
pub(super) fn one_token<A: ScriptDialect, B: ScriptDialect, R>(
    (from, from_atom): (&Side<A>, Atom),
    (to, to_atom): (&Side<B>, Atom),
    text: &SharedText<R>,
    (words, change): (&mut Words, &mut Option<Change>),
) -> Option<Class> {
    use Kind::*;
    let kinds = (from_atom.role.kind(), to_atom.role.kind());
    if let (Some(Hint), Some(Comment)) | (Some(Comment), Some(Hint)) = kinds {
        return Some(Class::Hint);
    } else if let Some(class) = by_start(from_atom.role, to_atom.role) {
        return Some(class);
    }
    let (a, b) = from_atom.role.token().zip(to_atom.role.token())?;
    let (from_piece, to_piece) = (from.piece(text), to.piece(text));
    let pair = Pair { from: from.session(), to: to.session(), text: from_piece };
    let usages = [pair.from.usage(), pair.to.usage()];
    let is_string = a.kind() == QuotedName
        && !usages[1].outline().names_fall_back_to_strings
        && words.is_string(pair, a);
    match (if is_string { String } else { a.kind() }, b.kind()) {
        (Fault, Fault) => None,
        _ if from.is_refused(from_atom) != to.is_refused(to_atom) && a.kind() == b.kind() => {
            Some(Class::Kind)
        }
        (Hint, Hint) => {
            let calls = a
                .text(from_piece)
                .split_inclusive(|&byte| byte == b'(')
                .filter(|part| part.ends_with(b"("));
            let mut hints = calls.filter_map(|call| {
                call.rsplit(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_')
                    .find(|word| !word.is_empty())
            });
            hints
                .any(|hint| {
                    usages[0].diff().is_hint_word(hint) != usages[1].diff().is_hint_word(hint)
                })
                .then_some(Class::Kind)
        }
        (Fault, _) | (_, Fault) => Some(Class::Error),
        (String, Name | QuotedName) | (Name | QuotedName, String) => Some(Class::Quote),
        (String, String) | (Name, Name) | (QuotedName, QuotedName) | (AtName, AtName) => {
            let same = match (
                a.value_str(from.session(), from_piece),
                b.value_str(to.session(), to_piece),
            ) {
                (None, None) => {
                    a.value(from.session(), from_piece) == b.value(to.session(), to_piece)
                }
                (Some(x), Some(y)) if a.kind() == Name => x.eq_ignore_ascii_case(&y),
                // Bare uses of it would be folded, and no longer find it.
                (Some(x), _)
                    if a.kind() == QuotedName
                        && starts_folding(pair.from.syntax(), pair.to.syntax())
                        && x.contains(|c: char| c.is_ascii_uppercase()) =>
                {
                    false
                }
                (x, y) => x == y,
            };
            *change = match a.kind() {
                String => judge_string(pair, from.previous, a),
                Name => words.judge_word(pair, from.previous, a, b),
                _ => None,
            };
            (!same).then_some(Class::Value).or(change.map(Change::class))
        }
        (Mark, Mark) => (a.mark() != b.mark()).then_some(Class::Operator),
        (Name | Keyword, Name | Keyword) => {
            *change = words.judge_word(pair, from.previous, a, b);
            let differs = a.kind() != b.kind() || a.is_reserved() != b.is_reserved();
            change.map(Change::class).or(differs.then_some(Class::Keyword))
        }
        (Blob, Blob) if becomes_bits(pair, from.previous, a) => Some(Class::Kind),
        (Blob, Blob) => has_other_bytes(pair, a.text(from_piece)).then_some(Class::Value),
        (Mark | Parameter, Mark | Parameter) if a.text(from_piece) == b"?" => None,
        (x, y) => (x != y).then_some(Class::Kind),
    }
}
