//! Differences in plain words.

use std::ops::Range;

use lexql_core::Syntax;

use super::atom::Role;
use super::class::Class;
use super::difference::Difference;
use super::judge::Change;
use super::reading::Reading;
use super::region::Region;
use super::text::{bytes, starts_folding};
use crate::script::PieceKind;
use crate::script::shared::SharedText;
use crate::{Kind, Mark};

/// The `\'` at which the region's first string ends on one side and goes on on the other.
pub(super) fn hidden_quote<R>(
    from: &Region,
    to: &Region,
    text: &SharedText<R>,
) -> Option<Range<u64>> {
    let (a, b) = (from.listed.first()?.span(), to.listed.first()?.span());
    if a.start != b.start || a.end == b.end {
        return None;
    }
    let shorter = bytes(text, a.start..a.end.min(b.end));
    let &[quote @ (b'\'' | b'"'), ..] = shorter else { return None };
    // `\''` is a hidden quote and the end on one side, and a doubled quote on the other.
    let tail = [b'\\', quote, quote];
    let len = (2..=3).find(|&len| shorter.ends_with(&tail[..len]))?;
    let start = a.end.min(b.end) - len as u64;
    Some(start..start + 2)
}

/// Escapes would look just like the backslashes that the sentence is about.
#[doc(hidden)]
pub fn name_controls(text: &str) -> String {
    let name = |c: char| match c {
        '\n' => "<LF>".to_owned(),
        '\r' => "<CR>".to_owned(),
        '\t' => "<TAB>".to_owned(),
        _ if c.is_control() => format!("<{:02X}>", u32::from(c)),
        _ => c.to_string(),
    };
    text.chars().map(name).collect()
}

/// One side of a sentence.
#[derive(Clone, Copy)]
struct Named<'a> {
    name: &'a str,
    region: &'a Region,
}

impl Named<'_> {
    fn first(&self) -> Option<&Reading> {
        self.region.listed.first()
    }

    fn kind(&self) -> Option<Kind> {
        self.first().and_then(Reading::kind)
    }

    /// `a string`, `3 tokens`
    fn what(&self) -> String {
        match (self.first().map(Reading::noun), self.region.count) {
            (_, 1) if self.meaning().is_some() => self.meaning().unwrap_or_default().to_owned(),
            (Some(noun), 1) => format!("a {noun}"),
            (_, 0) => "a blank".to_owned(),
            (_, count) => format!("{count} tokens"),
        }
    }

    fn value(&self) -> String {
        match self.first().and_then(|reading| reading.value.as_ref()) {
            Some(value) if value.is_valid => format!("`{}`", name_controls(&value.text)),
            _ => "invalid text".to_owned(),
        }
    }

    fn meaning(&self) -> Option<&'static str> {
        self.region
            .rules
            .facts
            .meaning(&self.first().filter(|first| first.kind() == Some(Kind::Mark))?.text)
    }

    fn operator(&self) -> String {
        let meaning = self.meaning().map(|meaning| format!("is {meaning}"));
        meaning.unwrap_or_else(|| self.known_operator().to_owned())
    }

    fn known_operator(&self) -> &'static str {
        match self.region.first_role.and_then(Role::token).map(|token| token.mark()) {
            Some(Some(Mark::Concat)) => "joins strings",
            Some(Some(Mark::LogicalOr)) => "means OR",
            Some(Some(Mark::Equal)) => "means equals",
            Some(Some(Mark::Other)) => "is no operator",
            Some(None) if self.region.rules.syntax.contains(Syntax::HIGH_NOT_PRECEDENCE) => {
                "binds tighter than comparisons"
            }
            Some(None) => "binds looser than comparisons",
            _ => "is an operator of its own",
        }
    }
}

impl Difference {
    /// What changes, as one sentence that calls the sides `from` and `to`. It quotes the input,
    /// so escape it for a terminal.
    pub fn explain(&self, from: &str, to: &str) -> String {
        let (from, to) =
            (Named { name: from, region: &self.from }, Named { name: to, region: &self.to });
        // The side that passes `test` first.
        let ordered =
            |test: &dyn Fn(&Named<'_>) -> bool| if test(&from) { (from, to) } else { (to, from) };
        let escapes =
            |side: &Named<'_>| side.region.rules.syntax.contains(Syntax::BACKSLASH_ESCAPES);
        let this = self.subject();
        if self.opening.by_hidden_quote {
            let (hides, plain) = ordered(&escapes);
            return format!(
                "the backslash hides this quote in {} but not in {}, so they are out of step for {} bytes",
                hides.name,
                plain.name,
                self.span.end - self.span.start
            );
        }
        match self.change {
            Some(Change::SpacedCall) => {
                return format!(
                    "{this} is a function in {}, and a plain name in {} because its bracket stands apart",
                    from.name, to.name
                );
            }
            Some(Change::LostOperator) => {
                return format!("{this} is an operator in {} and a name in {}", from.name, to.name);
            }
            Some(Change::Pattern) => {
                let (hides, plain) = ordered(&|side| {
                    side.region.rules.facts.escapes_in_patterns(side.region.rules.syntax)
                });
                return format!(
                    "a backslash escapes in this pattern in {}, and matches itself in {}",
                    hides.name, plain.name
                );
            }
            Some(Change::Joined) => {
                let (joins, other) = ordered(&|side| side.region.rules.facts.joins_strings());
                return format!(
                    "{this} is joined to the string before it in {}, and stands alone in {}",
                    joins.name, other.name
                );
            }
            _ => {}
        }
        match self.class {
            Class::Setting => {
                let (skips, runs) = ordered(&|side| side.kind() == Some(Kind::Comment));
                format!("this is a setting of {}, which {} skips", runs.name, skips.name)
            }
            Class::Kind if from.kind() == Some(Kind::Blob) && to.kind() == Some(Kind::Blob) => {
                format!(
                    "{this} is a string of bytes in {} and a string of bits in {}",
                    from.name, to.name
                )
            }
            Class::Quote if from.kind() == to.kind() => {
                format!(
                    "{this} is a string in {}, since no column can be meant here, and a name in {}",
                    from.name, to.name
                )
            }
            Class::Comment => {
                let (comment, code) = ordered(&|side| side.kind() == Some(Kind::Comment));
                let what = code
                    .meaning()
                    .map_or("code".to_owned(), |meaning| format!("starts with {meaning}"));
                format!("{this} is a comment in {} and {what} in {}", comment.name, code.name)
            }
            Class::Statement => {
                let part = |side: &Named<'_>| match side.region.first_role {
                    Some(Role::Piece(PieceKind::Command)) => Some("a command of the client"),
                    Some(Role::Piece(PieceKind::Data)) => Some("data"),
                    Some(Role::Piece(PieceKind::Skipped)) => Some("never sent"),
                    _ => None,
                };
                let (client, other) = ordered(&|side| part(side).is_some());
                if let Some(what) = part(&client) {
                    let otherwise = part(&other).unwrap_or("SQL");
                    return format!(
                        "{this} is {what} in {} and {otherwise} in {}",
                        client.name, other.name
                    );
                }
                let (ends, other) = ordered(&|side| side.kind().is_none());
                format!("{this} ends a statement in {} but not in {}", ends.name, other.name)
            }
            Class::Error => {
                let (refuses, other) = ordered(&|side| side.region.first_fault.is_some());
                let why = refuses.region.first_fault.and_then(|token| token.fault());
                let why = why.map(|fault| format!(" ({fault})")).unwrap_or_default();
                format!("{this} is an error in {}{why} but not in {}", refuses.name, other.name)
            }
            Class::Value
                if this == "this"
                    && escapes(&from) != escapes(&to)
                    && self.text().contains('\\') =>
            {
                let (hides, plain) = ordered(&escapes);
                format!(
                    "the backslashes in this string are escapes in {} and plain text in {}",
                    hides.name, plain.name
                )
            }
            Class::Value if self.is_folded() => {
                format!(
                    "{this} keeps its capitals in {}, which folds a bare use of the name and so would not find it",
                    to.name
                )
            }
            Class::Value if from.value() == to.value() => {
                format!("{this} has one value in {} and another in {}", from.name, to.name)
            }
            Class::Value => {
                format!(
                    "{this} means {} in {} and {} in {}",
                    from.value(),
                    from.name,
                    to.value(),
                    to.name
                )
            }
            Class::Operator => {
                format!(
                    "{this} {} in {} and {} in {}",
                    from.operator(),
                    from.name,
                    to.operator(),
                    to.name
                )
            }
            Class::Reserved => {
                format!("{this} looks like a name in {} and is reserved in {}", from.name, to.name)
            }
            Class::Kind if self.from.is_refused != self.to.is_refused => {
                let (refuses, other) = ordered(&|side| side.region.is_refused);
                format!(
                    "{} takes this value, but {} refuses it and with it the whole SET",
                    other.name, refuses.name
                )
            }
            Class::Kind if from.kind() == Some(Kind::Hint) && to.kind() == Some(Kind::Hint) => {
                format!(
                    "only one of {} and {} knows a hint in this, and the other ignores it",
                    from.name, to.name
                )
            }
            Class::Kind if from.kind() == Some(Kind::Keyword) && to.kind() == Some(Kind::Name) => {
                format!(
                    "{this} is at work as a keyword in {}, and {} has dropped it",
                    from.name, to.name
                )
            }
            Class::Boundary
                if self.text().starts_with('`') && self.from.count.min(self.to.count) == 1 =>
            {
                let (name, other) = ordered(&|side| side.kind() == Some(Kind::QuotedName));
                format!(
                    "backticks quote a name in {}, and quote nothing in {}",
                    name.name, other.name
                )
            }
            class => {
                let (name, _) = ordered(&|side| side.kind() == Some(Kind::QuotedName));
                let falls_back = class == Class::Quote
                    && name.region.rules.names_fall_back_to_strings
                    && self.text().starts_with('"');
                let caveat = if falls_back {
                    format!(
                        " ({} takes it for a string only if no column has that name)",
                        name.name
                    )
                } else {
                    String::new()
                };
                format!(
                    "{this} is {} in {} and {} in {}{caveat}",
                    from.what(),
                    from.name,
                    to.what(),
                    to.name
                )
            }
        }
    }

    fn is_folded(&self) -> bool {
        let is_name =
            self.from.listed.first().is_some_and(|first| first.kind() == Some(Kind::QuotedName));
        is_name && starts_folding(self.from.rules.syntax, self.to.rules.syntax)
    }

    /// The region in backticks, or `this` if it is too long for a sentence.
    fn subject(&self) -> String {
        let is_short = self.text().len() <= 40 && !self.text().contains(['\n', '`']);
        if is_short { format!("`{}`", self.text().trim_end()) } else { "this".to_owned() }
    }
}
