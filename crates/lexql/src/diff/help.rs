//! What to do about a difference.

use lexql_core::Syntax;

use super::atom::Role;
use super::class::Class;
use super::difference::Difference;
use super::judge::Change;
use crate::script::PieceKind;
use crate::{Kind, Mark};

/// So many characters of a spelling are quoted.
const MAX_QUOTED: usize = 100;

impl Difference {
    /// What a [`Fixer`](super::Fixer) writes for the region's first token, if it mends that. Of a
    /// longer spelling, the first MiB.
    pub fn spelling(&self) -> Option<&str> {
        let is_part_of_another =
            self.change == Some(Change::Joined) && self.from.rules.facts.joins_strings();
        self.spelling.as_deref().filter(|_| self.class.changes_meaning() && !is_part_of_another)
    }

    /// Advice on how to make the `to` side read this as the `from` side does. Where there is a
    /// [spelling](Self::spelling), it is that. It quotes the input, so escape it for a terminal.
    pub fn suggestion(&self) -> Option<String> {
        let first = self.from.first_role.filter(|_| self.class.changes_meaning())?;
        let mark = first.token().and_then(|token| token.mark());
        let Some(spelling) = self.spelling() else {
            return self.advice(mark).map(String::from).or_else(|| self.client_advice(first));
        };
        let mut quoted: String = spelling.chars().take(MAX_QUOTED).collect();
        quoted.extend((quoted.len() < spelling.len()).then_some('…'));
        let number =
            self.text().strip_prefix("0x").and_then(|digits| i64::from_str_radix(digits, 16).ok());
        Some(match (first.kind(), spelling) {
            (Some(Kind::VersionOpen), "") => {
                "leave out the comment's markers, and keep what is between them".to_owned()
            }
            (_, "") => "leave it out".to_owned(),
            (_, "--") if mark.is_some() => {
                "write -- and a space, since a comment seems to be meant".to_owned()
            }
            (_, "-") if self.class == Class::Comment => "write - -".to_owned(),
            (Some(Kind::Blob), _)
                if let Some(number) = number.filter(|_| spelling.ends_with('\'')) =>
            {
                format!("write {quoted} for bytes, or {number} for a number")
            }
            (Some(Kind::QuotedName), _)
                if self.class == Class::Quote
                    && self.from.rules.names_fall_back_to_strings
                    && !spelling.starts_with('\'') =>
            {
                format!("write {quoted} for a name, or use single quotes for a string")
            }
            _ if self.change == Some(Change::SpacedCall) => format!("write {quoted}("),
            _ => format!("write {quoted}"),
        })
    }

    /// For what a fix mends otherwise than by one token's spelling, or not at all.
    fn advice(&self, mark: Option<Mark>) -> Option<&'static str> {
        match (self.change, mark) {
            (Some(Change::Joined), _) => Some("write the strings as one"),
            (Some(Change::Precedence), _) => {
                Some("put the NOT and its operand in brackets: (NOT (a))")
            }
            (_, Some(Mark::DoubleColon)) => Some("write CAST(value AS type)"),
            (_, Some(Mark::Concat)) => Some("write CONCAT(a, b)"),
            (_, Some(Mark::Bang)) => Some("write (NOT (a))"),
            _ => None,
        }
    }

    /// For a terminator or a command that the other side's client does not take for one.
    fn client_advice(&self, first: Role) -> Option<String> {
        if self.has_same_client {
            return None;
        }
        match first {
            Role::Piece(PieceKind::Command)
                if self.from.rules.facts.sets_terminator(self.text().as_bytes()) =>
            {
                Some("leave it out, and end each statement with ;".to_owned())
            }
            Role::Piece(PieceKind::Terminator) if self.text() != ";" => Some("write ;".to_owned()),
            Role::Token(token) if token.mark() == Some(Mark::Semicolon) => {
                let command = self.to.rules.facts.terminator_command()?;
                Some(format!("put {command} $$ before the statement, and $$ after it"))
            }
            _ => None,
        }
    }

    /// The setting under which the `to` side would read this as the `from` side does, if it has one.
    pub fn cure(&self) -> Option<&'static str> {
        let first = self.from.first_role?.token()?;
        let has = |rule| self.from.rules.syntax.contains(rule);
        let (rule, is_on) = match (self.class, self.change) {
            (_, Some(Change::SpacedCall)) => (Syntax::IGNORE_SPACE, true),
            (_, Some(Change::Precedence)) => {
                (Syntax::HIGH_NOT_PRECEDENCE, has(Syntax::HIGH_NOT_PRECEDENCE))
            }
            (Class::Quote, _) if self.text().starts_with('"') => {
                (Syntax::ANSI_QUOTES, first.kind() == Kind::QuotedName)
            }
            (Class::Operator, _) if self.text() == "||" => {
                (Syntax::PIPES_AS_CONCAT, first.mark() == Some(Mark::Concat))
            }
            (Class::Value | Class::Boundary | Class::Error, _)
                if first.kind() == Kind::String && self.text().contains('\\') =>
            {
                (Syntax::BACKSLASH_ESCAPES, has(Syntax::BACKSLASH_ESCAPES))
            }
            _ => return None,
        };
        self.to
            .rules
            .facts
            .switch(rule, is_on)
            .filter(|_| self.to.rules.syntax.contains(rule) != is_on)
    }
}
