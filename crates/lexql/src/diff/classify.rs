//! The first class that fits a region.

use lexql_core::Syntax;
use lexql_script::internal::TextBuffer;

use super::region::{Atom, Region, Role};
use super::side::{Side, starts_folding};
use super::{Class, words};
use crate::script::ScriptDialect;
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

pub(super) fn one_token<A: ScriptDialect, B: ScriptDialect>(
    (from, from_atom): (&Side<A>, Atom),
    (to, to_atom): (&Side<B>, Atom),
    text: &TextBuffer,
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
    let word = words::Word {
        session: from.session(),
        piece: from_piece,
        token: a,
        first: from.first,
        previous: from.previous,
        usages: [from.session().usage(), to.session().usage()],
    };
    match (a.kind(), b.kind()) {
        (Fault, Fault) => None,
        _ if from.is_refused(from_atom) != to.is_refused(to_atom) && a.kind() == b.kind() => {
            Some(Class::Kind)
        }
        (Hint, Hint) => {
            let calls = a
                .text(from_piece)
                .split_inclusive(|&byte| byte == b'(')
                .filter(|part| part.ends_with(b"("));
            let mut words = calls.filter_map(|call| {
                call.rsplit(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_')
                    .find(|word| !word.is_empty())
            });
            words
                .any(|hint| word.usages[0].is_hint_word(hint) != word.usages[1].is_hint_word(hint))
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
                        && starts_folding(from, to)
                        && x.contains(|c: char| c.is_ascii_uppercase()) =>
                {
                    false
                }
                (x, y) => x == y,
            };
            (!same).then_some(Class::Value)
        }
        (Mark, Mark) => (a.mark() != b.mark()).then_some(Class::Operator),
        (Name | Keyword, Name | Keyword) => {
            let modes = from.session().syntax() ^ to.session().syntax();
            let is_upgrade = || {
                word.usages[0].is_same_server(word.usages[1])
                    && from.session().version_number() < to.session().version_number()
            };
            let is_dropped =
                || a.keyword().is_some_and(|id| to.session().keywords().get(id).is_none());
            if modes.contains(Syntax::HIGH_NOT_PRECEDENCE)
                && b.kind() == Keyword
                && word.is_not_operator()
            {
                Some(Class::Operator)
            } else if b.is_reserved() && !a.is_reserved() && word.looks_like_a_name() {
                Some(Class::Reserved)
            } else if (a.kind(), b.kind()) == (Keyword, Name)
                && is_upgrade()
                && is_dropped()
                && word.is_at_work()
            {
                Some(Class::Kind)
            } else {
                (a.kind() != b.kind() || a.is_reserved() != b.is_reserved())
                    .then_some(Class::Keyword)
            }
        }
        (Mark | Parameter, Mark | Parameter) if a.text(from_piece) == b"?" => None,
        (x, y) => (x != y).then_some(Class::Kind),
    }
}
