//! Differences in plain words, and spellings that avoid them.

use std::ops::Range;

use lexql_core::Syntax;
use lexql_script::internal::TextBuffer;

use super::region::{Region, Role};
use super::{Class, Difference, Reading, bytes};
use crate::script::PieceKind;
use crate::{Kind, Mark};

pub(super) fn noun(reading: &Reading) -> &'static str {
    let token = match reading.role {
        Role::Token(token) => token,
        Role::Piece(PieceKind::Command) => return "client command",
        Role::Piece(PieceKind::Data) => return "block of data",
        Role::Piece(PieceKind::Skipped) => return "text that is never sent",
        Role::Piece(kind) => return kind.name(),
    };
    match token.kind() {
        Kind::Keyword if token.is_reserved() => "reserved word",
        Kind::Name | Kind::QuotedName => "name",
        Kind::Integer | Kind::Real => "number",
        Kind::Blob => "binary string",
        Kind::Introducer => "character set introducer",
        Kind::AtName => "variable or host name",
        Kind::VersionOpen | Kind::VersionClose => "version marker",
        kind => kind.name(),
    }
}

/// The `\'` at which the region's first string ends on one side and goes on on the other.
pub(super) fn hidden_quote(from: &Region, to: &Region, text: &TextBuffer) -> Option<Range<u64>> {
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
fn name_controls(text: &str) -> String {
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
        match (self.first().map(noun), self.region.count) {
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
            .usage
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
            Some(None) if self.region.syntax.contains(Syntax::HIGH_NOT_PRECEDENCE) => {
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
        let escapes = |side: &Named<'_>| side.region.syntax.contains(Syntax::BACKSLASH_ESCAPES);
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
        match self.class {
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
                    && name.region.usage.names_fall_back_to_strings()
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
        is_name && self.to.syntax.difference(self.from.syntax).contains(Syntax::FOLDED_VALUES)
    }

    /// The region in backticks, or `this` if it is too long for a sentence.
    fn subject(&self) -> String {
        let is_short = self.text().len() <= 40 && !self.text().contains(['\n', '`']);
        if is_short { format!("`{}`", self.text().trim_end()) } else { "this".to_owned() }
    }

    /// Advice on a spelling that the `to` side reads as the `from` side reads this, if there is one.
    /// Where it can, it is one that both sides do.
    pub fn suggestion(&self) -> Option<String> {
        let first = self.from.listed.first()?;
        let token = first.role.token()?;
        let is_one_token = self.from.count == 1;
        let value = first.value.as_ref().filter(|value| value.is_whole && value.is_valid);
        let value = value.map(|value| value.text.as_str());
        let is_shared = |pair: &&[u8; 2]| self.to.usage.name_quotes().contains(pair);
        let quoted = |name: &str| {
            let shared = self.from.usage.name_quotes().iter().find(is_shared);
            let [open, close] = shared.or(self.to.usage.name_quotes().first())?.map(char::from);
            let folds = (self.from.syntax | self.to.syntax).contains(Syntax::FOLDED_VALUES)
                && token.kind() != Kind::QuotedName
                || self.is_folded();
            let name = if folds { name.to_ascii_lowercase() } else { name.to_owned() };
            Some(format!("{open}{}{close}", name.replace(close, &format!("{close}{close}"))))
        };
        let write = |spelling: &str| Some(format!("write {spelling}"));
        if self.opening.by_hidden_quote {
            let escapes = self.from.syntax.contains(Syntax::BACKSLASH_ESCAPES);
            return escapes.then(|| {
                "write the string in single quotes, with '' for each one in it".to_owned()
            });
        }
        match (self.class, token.kind(), token.mark()) {
            (Class::Hint | Class::Keyword | Class::Statement, ..) => None,
            _ if self.from.is_refused != self.to.is_refused => None,
            (_, Kind::Keyword, _) if first.text == r"\N" => write("NULL"),
            (Class::Comment, Kind::Comment, _) if !first.text.starts_with("/*") => {
                Some("start the comment with two dashes and a space".to_owned())
            }
            (Class::Comment, _, Some(Mark::Minus)) => write("- -"),
            (_, _, Some(Mark::LogicalOr)) => write("OR"),
            (_, _, Some(Mark::LogicalAnd)) => write("AND"),
            (_, _, Some(Mark::DoubleColon)) => write("CAST(value AS type)"),
            (Class::Value, ..) if self.is_folded() => write(&quoted(value?)?),
            (_, _, Some(Mark::Equal)) => write("="),
            (_, _, Some(Mark::Concat)) if self.from.usage == self.to.usage => write("CONCAT(a, b)"),
            (_, _, Some(Mark::Concat)) => write("CONCAT(a, b), which differs only for NULL"),
            (Class::Operator, Kind::Keyword, _) => {
                Some("put the NOT and its operand in brackets: (NOT (a))".to_owned())
            }
            (_, Kind::String, _) if is_one_token => {
                let is_plain =
                    |value: &&str| !value.contains(|c: char| c == '\\' || c.is_control());
                let is_decoded_alike =
                    |value: &&str| self.class != Class::Value || value.is_ascii();
                let value = value.filter(is_plain).filter(is_decoded_alike)?;
                write(&format!("'{}'", value.replace('\'', "''")))
            }
            (Class::Reserved, ..) => write(&quoted(self.text())?),
            (
                Class::Quote | Class::Boundary | Class::Error | Class::Kind,
                Kind::Name | Kind::QuotedName,
                _,
            ) if is_one_token => write(&quoted(value?)?),
            (Class::Kind, Kind::Blob, _) => {
                // It is either, by what is done with it.
                let digits = self.text().strip_prefix("0x").filter(|digits| digits.len() <= 32)?;
                let bytes = format!("x'{}{digits}' for bytes", "0".repeat(digits.len() % 2));
                let number = i64::from_str_radix(digits, 16)
                    .map(|number| format!(", or {number} for a number"));
                write(&(bytes + &number.unwrap_or_default()))
            }
            (_, Kind::Integer | Kind::Real, _) if is_one_token => {
                let digits = self.text().replace('_', "");
                match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
                    Some(hex) => write(&(u64::from_str_radix(hex, 16).ok()? as i64).to_string()),
                    None => write(&digits).filter(|_| digits != self.text()),
                }
            }
            _ => None,
        }
    }
}
