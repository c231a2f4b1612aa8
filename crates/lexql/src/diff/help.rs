//! Says what to do about a difference, and what that achieves, such as "write OR to keep its
//! meaning" for MySQL's `||`.

use lexql_core::Syntax;

use super::atom::Content;
use super::change::Change;
use super::class::Class;
use super::difference::Difference;
use super::text::{starts_folding, truncated};
use crate::script::PieceKind;
use crate::{Kind, Mark, Token};

/// The most characters of a spelling that a help quotes.
const MAX_QUOTED_CHARS: usize = 100;

impl Difference {
    /// What a [`Fixer`](super::Fixer) writes for the region's first token, if it rewrites that
    /// token. It is truncated to 1 MiB.
    pub fn spelling(&self) -> Option<&str> {
        // A fix merges the `'b'` of `'a' 'b'` into the first string, so it has no spelling of its
        // own.
        let is_merged =
            self.change == Some(Change::AdjacentString) && self.from.rules.facts.joins_strings();
        self.spelling.as_deref().filter(|_| self.class.changes_meaning() && !is_merged)
    }

    /// Advice on how to make the `to` side read this as the `from` side does. If there is a
    /// [spelling](Self::spelling), the advice is to write that. It quotes the input, so escape it
    /// for a terminal.
    #[doc(alias = "help")]
    pub fn suggestion(&self) -> Option<String> {
        if !self.class.changes_meaning() {
            return None;
        }
        let first = self.from.first?;
        if let Some(spelling) = self.spelling() {
            return Some(self.spelling_help(first, spelling));
        }
        match self.expression_help(first) {
            Some(help) => Some(help.to_owned()),
            None => self.client_help(first),
        }
    }

    /// Advises to write `spelling` in place of `first`, the region's first token.
    fn spelling_help(&self, first: Content, spelling: &str) -> String {
        let kind = first.token_kind();
        match (kind, spelling) {
            (Some(Kind::VersionOpen), "") => {
                "remove the delimiters of the version comment to keep the code between them".into()
            }
            // An empty spelling deletes the token, as it does PostgreSQL's `N` before `'a'`.
            (_, "") => "remove it so that both dialects read the same tokens".into(),
            // A spelling has lost its outer whitespace, so this was `-- `, and the next one `- `.
            (Some(Kind::Mark), "--") => {
                "write a space after -- to make it a comment in both dialects".into()
            }
            (_, "-") if self.class == Class::Comment => {
                "write - - so that the two minus signs do not start a comment".into()
            }
            _ => self.replacement_help(kind, &truncated(spelling, MAX_QUOTED_CHARS), spelling),
        }
    }

    /// Advises to replace a token of this `kind` with `spelling`, which is quoted as `shown`.
    fn replacement_help(&self, kind: Option<Kind>, shown: &str, spelling: &str) -> String {
        match self.change {
            Some(Change::SpacedCall) => {
                return format!("write {shown}( to keep calling the built-in function");
            }
            Some(Change::LikePattern) => {
                return format!("write {shown} to keep what the pattern matches");
            }
            Some(Change::AdjacentString) => return format!("write {shown} to keep it an alias"),
            Some(Change::StringAsIdentifier) => {
                return format!("write {shown} to keep it an identifier");
            }
            _ => {}
        }
        let is_string = spelling.starts_with('\'');
        match kind {
            Some(Kind::Name | Kind::Keyword) if spelling.starts_with(['"', '`', '[']) => {
                format!("quote it as {shown} to keep it an identifier")
            }
            Some(Kind::QuotedName) if !is_string => self.quoted_identifier_help(shown),
            _ if is_string && self.class == Class::Quote => {
                format!("write {shown} to keep it a string")
            }
            Some(Kind::Blob)
                if spelling.ends_with('\'')
                    && let Some(number) = self.hexadecimal_number() =>
            {
                format!(
                    "write {shown} to keep it a binary string, or {number} if a number is meant"
                )
            }
            Some(Kind::String | Kind::Blob | Kind::Introducer | Kind::Integer | Kind::Real) => {
                format!("write {shown} to keep its value")
            }
            // The comment comes last, or the rest of the help would look like part of it.
            Some(Kind::Comment) => format!("to keep it a comment, write {shown}"),
            _ => format!("write {shown} to keep its meaning"),
        }
    }

    /// Advises to write a quoted identifier as `shown`.
    fn quoted_identifier_help(&self, shown: &str) -> String {
        let from = &self.from.rules;
        if self.class == Class::Quote && from.identifiers_fall_back_to_strings {
            format!(
                "write {shown} to keep it an identifier, or use single quotes if it is a string"
            )
        } else if self.class == Class::Value && starts_folding(from.syntax, self.to.rules.syntax) {
            format!("write {shown} so that unquoted uses still find it")
        } else {
            format!("write {shown} to keep it the same identifier")
        }
    }

    /// Returns the value of a region such as `0x41`, which MySQL reads as bytes or as a number.
    fn hexadecimal_number(&self) -> Option<i64> {
        i64::from_str_radix(self.text().strip_prefix("0x")?, 16).ok()
    }

    /// Advises on a difference that takes more than a new spelling of its `first` token.
    fn expression_help(&self, first: Content) -> Option<&'static str> {
        Some(match (self.change, first.token().and_then(Token::mark)) {
            (Some(Change::AdjacentString), _) => {
                "write the adjacent strings as one string to keep their value"
            }
            (Some(Change::LikePattern), _) => {
                "add an ESCAPE clause after the pattern to keep what it matches"
            }
            (Some(Change::NotPrecedence), _) => {
                "put NOT and its operand in parentheses to keep the precedence: (NOT (a))"
            }
            (_, Some(Mark::DoubleColon)) => "write CAST(value AS type) to keep the cast",
            (_, Some(Mark::Concat)) => "write CONCAT(a, b) to concatenate the strings",
            (_, Some(Mark::Bang)) => "write (NOT (a)) to keep the negation and its precedence",
            _ => return None,
        })
    }

    /// Advises on a terminator or a client command that only one of two different clients sees.
    fn client_help(&self, first: Content) -> Option<String> {
        if self.has_same_client {
            return None;
        }
        match first {
            Content::Client(PieceKind::Command)
                if self.from.rules.facts.sets_terminator(self.text().as_bytes()) =>
            {
                Some(
                    "remove it, and end each statement with ; so that both clients split there"
                        .into(),
                )
            }
            Content::Client(PieceKind::Terminator) if self.text() != ";" => {
                Some("write ; to end the statement in both clients".into())
            }
            // This `;` is inside a body, such as a trigger's, and the `to` client would split
            // there.
            Content::Token(token) if token.mark() == Some(Mark::Semicolon) => {
                let command = self.to.rules.facts.terminator_command()?;
                Some(format!(
                    "put {command} $$ before the statement and $$ after it, \
                     so that the client sends it whole"
                ))
            }
            _ => None,
        }
    }

    /// The setting under which the `to` side would read this as the `from` side does, if it has
    /// one. An example is "the sql_mode ANSI_QUOTES".
    #[doc(alias = "setting")]
    pub fn cure(&self) -> Option<&'static str> {
        let Switch { rule, is_on } = self.needed_switch()?;
        let is_already_so = self.to.rules.syntax.contains(rule) == is_on;
        if is_already_so { None } else { self.to.rules.facts.switch(rule, is_on) }
    }

    /// Returns the rule that causes this difference, in the state that the `to` side needs.
    fn needed_switch(&self) -> Option<Switch> {
        let first = self.from.first?.token()?;
        let as_in_from = |rule| Switch { rule, is_on: self.from.rules.syntax.contains(rule) };
        Some(match (self.class, self.change) {
            (_, Some(Change::SpacedCall)) => Switch { rule: Syntax::IGNORE_SPACE, is_on: true },
            (_, Some(Change::NotPrecedence)) => as_in_from(Syntax::HIGH_NOT_PRECEDENCE),
            (Class::Quote, _) if self.text().starts_with('"') => {
                Switch { rule: Syntax::ANSI_QUOTES, is_on: first.kind() == Kind::QuotedName }
            }
            (Class::Operator, _) if self.text() == "||" => {
                Switch { rule: Syntax::PIPES_AS_CONCAT, is_on: first.mark() == Some(Mark::Concat) }
            }
            (Class::Value | Class::Boundary | Class::Error, _)
                if first.kind() == Kind::String && self.text().contains('\\') =>
            {
                as_in_from(Syntax::BACKSLASH_ESCAPES)
            }
            _ => return None,
        })
    }
}

/// A lexical rule that is turned on or off.
struct Switch {
    rule: Syntax,
    is_on: bool,
}

#[cfg(test)]
mod tests {
    use crate::diff::testing::main_difference;

    fn help(from: &str, to: &str, sql: &str) -> String {
        main_difference(from, to, sql).suggestion().unwrap()
    }

    #[test]
    fn identifiers() {
        assert_eq!(
            help("mysql:5.7", "mysql:8.4", "SELECT rank"),
            "quote it as `rank` to keep it an identifier"
        );
        assert_eq!(help("sqlite", "mysql", "[a b]"), "write `a b` to keep it the same identifier");
        assert_eq!(
            help("sqlite", "mysql", r#"SELECT "a""#),
            "write `a` to keep it an identifier, or use single quotes if it is a string"
        );
        assert_eq!(
            help("sqlite", "postgresql", r#"SELECT "Total""#),
            r#"write "total" so that unquoted uses still find it"#
        );
    }

    #[test]
    fn literals() {
        assert_eq!(help("mysql", "sqlite", r#""a""#), "write 'a' to keep it a string");
        assert_eq!(help("mysql", "sqlite", r"'it\'s'"), "write 'it''s' to keep its value");
        assert_eq!(help("sqlite", "mysql", "SELECT 'a' 'b'"), "write AS 'b' to keep it an alias");
        assert_eq!(
            help("mysql", "sqlite", "0x41"),
            "write x'41' to keep it a binary string, or 65 if a number is meant"
        );
        assert_eq!(
            help("mysql", "sqlite", r"SELECT a LIKE 'b\_'"),
            r"write 'b\_' ESCAPE '\' to keep what the pattern matches"
        );
    }

    #[test]
    fn operators_and_comments() {
        assert_eq!(help("mysql", "sqlite", "a || b"), "write OR to keep its meaning");
        assert_eq!(
            help("sqlite", "mysql", "a || b"),
            "write CONCAT(a, b) to concatenate the strings"
        );
        assert_eq!(help("mysql", "sqlite", "SELECT 1 # a"), "to keep it a comment, write -- a");
        assert_eq!(
            help("mysql", "sqlite", "SELECT 5--1"),
            "write - - so that the two minus signs do not start a comment"
        );
    }

    #[test]
    fn a_cure_is_a_setting_of_the_to_side() {
        let cure = |from, to| main_difference(from, to, r#"SELECT "a""#).cure();
        assert_eq!(cure("sqlite", "mysql"), Some("the sql_mode ANSI_QUOTES"));
        assert_eq!(cure("mysql", "sqlite"), None);
    }
}
