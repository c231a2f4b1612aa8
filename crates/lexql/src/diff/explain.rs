//! Puts a difference into one sentence, such as "`||` means OR in mysql but concatenates strings in
//! sqlite". The tests in `explain/tests.rs` show an input for each sentence.

use std::fmt;

use lexql_core::Syntax;

use super::atom::Content;
use super::change::Change;
use super::class::Class;
use super::difference::Difference;
use super::reading::Reading;
use super::region::Region;
use super::text::{name_controls, starts_folding};
use crate::script::PieceKind;
use crate::{Kind, Mark, Token};

/// The most bytes of a region that a sentence quotes.
const MAX_SUBJECT_BYTES: usize = 40;

impl Difference {
    /// Says what changes, in one sentence that calls the sides `from` and `to`. The sentence quotes
    /// the input, so escape it for a terminal.
    pub fn explain(&self, from: &str, to: &str) -> String {
        let is_quotable =
            self.text().len() <= MAX_SUBJECT_BYTES && !self.text().contains(['\n', '`']);
        let subject = if is_quotable { &format!("`{}`", self.text().trim_end()) } else { "this" };
        let from = NamedSide { name: from, region: &self.from };
        let to = NamedSide { name: to, region: &self.to };
        Explainer { difference: self, subject, is_quotable, from, to }.sentence()
    }
}

/// A difference, and the words that its sentence calls things by.
struct Explainer<'a> {
    difference: &'a Difference,
    /// The region's text in backticks, or "this" if it is not quotable.
    subject: &'a str,
    /// Whether the region's text fits into a sentence.
    is_quotable: bool,
    from: NamedSide<'a>,
    to: NamedSide<'a>,
}

impl<'a> Explainer<'a> {
    /// Chooses the most specific sentence that fits.
    fn sentence(&self) -> String {
        if self.difference.snippet.shows_escaped_quote {
            return self.escaped_quote();
        }
        // The `to` side skips inline data on purpose, and `statement` explains that. It skips other
        // text only if it has been given up.
        let is_data = self.from.region.first == Some(Content::Client(PieceKind::Data));
        if self.to.region.first == Some(Content::UNREAD) && !is_data {
            let Self { from, to, .. } = self;
            return format!(
                "what starts here does not end in {to} where it does in {from}, \
                 so the text is not compared; look for a quote or comment that stays open"
            );
        }
        if let Some(sentence) = self.difference.change.and_then(|change| self.change(change)) {
            return sentence;
        }
        match self.difference.class {
            Class::Setting => self.setting(),
            Class::Comment => self.comment(),
            Class::Statement => self.statement(),
            Class::Error => self.error(),
            Class::Boundary => self.boundary(),
            Class::Quote => self.quote(),
            Class::Value => self.value(),
            Class::Operator => self.contrast(&self.from.operator(), &self.to.operator()),
            Class::Reserved => self.contrast("is an identifier", "a reserved word"),
            Class::Kind => self.kind(),
            Class::Hint | Class::Keyword => self.contrast_nouns(),
        }
    }

    /// Returns the side that has `property`, and then the other.
    fn sides_by(&self, property: fn(NamedSide<'a>) -> bool) -> (NamedSide<'a>, NamedSide<'a>) {
        if property(self.from) { (self.from, self.to) } else { (self.to, self.from) }
    }

    /// Writes "SUBJECT `in_from` in FROM but `in_to` in TO".
    fn contrast(&self, in_from: &str, in_to: &str) -> String {
        self.contrast_sides(self.from, in_from, self.to, in_to)
    }

    /// Writes "SUBJECT `in_first` in FIRST but `in_second` in SECOND".
    fn contrast_sides(
        &self,
        first: NamedSide<'_>,
        in_first: &str,
        second: NamedSide<'_>,
        in_second: &str,
    ) -> String {
        format!("{} {in_first} in {first} but {in_second} in {second}", self.subject)
    }

    /// Says only what each side reads, such as "a number" or "3 tokens".
    fn contrast_nouns(&self) -> String {
        self.contrast(&format!("is {}", self.from.noun_phrase()), &self.to.noun_phrase())
    }

    /// Explains `'it\'s'`, which ends at the second quote on a side without backslash escapes.
    fn escaped_quote(&self) -> String {
        let (escapes, other) = self.sides_by(NamedSide::has_backslash_escapes);
        let len = self.difference.span.end - self.difference.span.start;
        format!(
            "the backslash escapes this quote in {escapes} but not in {other}, \
             so they tokenize {len} bytes differently"
        )
    }

    /// Explains a change that the token's context causes. Returns `None` if the sentence for the
    /// class says enough.
    fn change(&self, change: Change) -> Option<String> {
        Some(match change {
            Change::SpacedCall => {
                self.contrast("is a built-in function", "an identifier")
                    + ", where the parenthesis must follow it directly"
            }
            Change::MissingOperator => self.contrast("is an operator", "an identifier"),
            Change::LikePattern => {
                let (escapes, other) = self.sides_by(NamedSide::escapes_in_patterns);
                format!(
                    "a backslash in this LIKE pattern is an escape character in {escapes} \
                     but matches itself in {other}"
                )
            }
            Change::AdjacentString => {
                let (joins, other) = self.sides_by(|side| side.region.rules.facts.joins_strings());
                self.contrast_sides(
                    joins,
                    "is concatenated with the string before it",
                    other,
                    "not",
                )
            }
            Change::StringAsIdentifier => self.contrast("stands for an identifier", "is a string"),
            Change::EmptyEscape => {
                let Self { from, to, .. } = self;
                format!("an empty ESCAPE clause may not mean in {to} what it means in {from}")
            }
            Change::LineEnd => {
                let (drops, other) =
                    self.sides_by(|side| side.region.rules.facts.client_drops_cr());
                format!(
                    "the client of {drops} drops the CR of each CR LF between these quotes, \
                     but that of {other} keeps it"
                )
            }
            Change::NumericBlob => {
                let text = self.difference.text().as_bytes();
                if self.from.region.rules.facts.is_numeric_blob(text) {
                    self.contrast("is a number here", "a binary string")
                } else {
                    self.contrast("is a binary string here", "a number")
                }
            }
            Change::WideInteger => {
                let (limited, other) =
                    self.sides_by(|side| side.region.rules.facts.has_64_bit_integers());
                self.contrast_sides(limited, "overflows a signed 64-bit integer", other, "is exact")
            }
            Change::Reserved | Change::NotPrecedence | Change::RemovedKeyword => return None,
        })
    }

    /// Explains `/*!40101 SET NAMES utf8 */`.
    fn setting(&self) -> String {
        let (skips, runs) = self.sides_by(NamedSide::starts_with_comment);
        format!("this version comment runs a SET statement in {runs} but is skipped in {skips}")
    }

    /// Explains `--1` or `# a`.
    fn comment(&self) -> String {
        let (comment, code) = self.sides_by(NamedSide::starts_with_comment);
        let as_code = match code.operator_meaning() {
            Some(meaning) => &format!("starts with {meaning}"),
            None => "code",
        };
        self.contrast_sides(comment, "is a comment", code, as_code)
    }

    /// Explains `DELIMITER $$`, or a `;` that only one client takes for a terminator.
    fn statement(&self) -> String {
        let (client, other) = self.sides_by(|side| side.client_phrase().is_some());
        if let Some(phrase) = client.client_phrase() {
            let other_phrase = other.client_phrase().unwrap_or("SQL");
            return self.contrast_sides(client, &format!("is {phrase}"), other, other_phrase);
        }
        let (ends, other) = self.sides_by(|side| side.first_kind().is_none());
        self.contrast_sides(ends, "ends a statement", other, "not")
    }

    /// Explains `'a\'`, and gives the reason of the side that rejects it.
    fn error(&self) -> String {
        let (rejects, other) = self.sides_by(|side| side.region.first_error.is_some());
        let sentence = self.contrast_sides(rejects, "is a lexical error", other, "not");
        let Some(error) = rejects.region.first_error.and_then(Token::fault) else {
            return sentence;
        };
        // The advice after the `;` is for a typing mistake, and the other side accepts this text.
        let message = error.to_string();
        let reason = message.split(';').next().unwrap_or_default();
        format!("{sentence}: {reason}")
    }

    /// Explains `[a b]`. Backticks get a sentence of their own, because a subject cannot quote
    /// them.
    fn boundary(&self) -> String {
        let is_one_token_on_a_side = self.from.region.count.min(self.to.region.count) == 1;
        if is_one_token_on_a_side && self.difference.text().starts_with('`') {
            let (quotes, other) = self.sides_by(NamedSide::starts_with_quoted_identifier);
            return format!("backticks quote an identifier in {quotes} but not in {other}");
        }
        self.contrast_nouns()
    }

    /// Explains `"a"`, which SQLite reads as an identifier or as a string, depending on the
    /// columns.
    fn quote(&self) -> String {
        let Self { subject, from, to, .. } = self;
        // Both lexers read a quoted identifier, but it is a string in `from`: `VALUES ("a")`.
        if from.first_kind() == to.first_kind() {
            return format!(
                "{subject} is a string in {from}, because it cannot be a column here, \
                 but an identifier in {to}"
            );
        }
        let sentence = self.contrast_nouns();
        let (identifier, _) = self.sides_by(NamedSide::starts_with_quoted_identifier);
        if identifier.region.rules.identifiers_fall_back_to_strings
            && self.difference.text().starts_with('"')
        {
            return format!(
                "{sentence} ({identifier} reads it as a string only if no column has that name)"
            );
        }
        sentence
    }

    /// Explains `'a\n'` by showing both values, unless that would not show the difference.
    fn value(&self) -> String {
        let Self { subject, from, to, .. } = self;
        let differs_in_escapes = from.has_backslash_escapes() != to.has_backslash_escapes();
        if !self.is_quotable && differs_in_escapes && self.difference.text().contains('\\') {
            let (escapes, other) = self.sides_by(NamedSide::has_backslash_escapes);
            return format!(
                "the backslashes in this string are escape characters in {escapes} \
                 but ordinary characters in {other}"
            );
        }
        if from.starts_with_quoted_identifier()
            && starts_folding(from.region.rules.syntax, to.region.rules.syntax)
        {
            return format!(
                "{subject} keeps its upper-case letters in {to}, which folds unquoted identifiers \
                 to lower case, so an unquoted use would not find it"
            );
        }
        let from_value = from.shown_value();
        let to_value = to.shown_value();
        // The values are truncated, and may differ only further on.
        if from_value == to_value {
            return self.contrast("has one value", "another");
        }
        self.contrast(&format!("means {from_value}"), &to_value)
    }

    /// Explains the differences that fit no other class.
    fn kind(&self) -> String {
        let Self { subject, from, to, .. } = self;
        // Of these pairs, two blobs are `x'41'` for PostgreSQL, and a keyword against an identifier
        // is the `SQL_CACHE` that MySQL 8.0 has removed.
        match (from.first_kind(), to.first_kind()) {
            (Some(Kind::Blob), Some(Kind::Blob)) => {
                self.contrast("is a byte string", "a bit string")
            }
            _ if from.region.has_rejected_value != to.region.has_rejected_value => {
                let (rejects, accepts) = self.sides_by(|side| side.region.has_rejected_value);
                format!(
                    "{accepts} accepts this value, but {rejects} rejects it, \
                     and with it the whole SET statement"
                )
            }
            (Some(Kind::Hint), Some(Kind::Hint)) => format!(
                "this comment has an optimizer hint that only one of {from} and {to} knows; \
                 the other ignores it"
            ),
            (Some(Kind::Keyword), Some(Kind::Name)) => {
                format!(
                    "{subject} is used as a keyword in {from}, but {to} has removed that keyword"
                )
            }
            _ => self.contrast_nouns(),
        }
    }
}

/// What one side has read in the region. It displays as the caller's name for that side.
#[derive(Clone, Copy)]
struct NamedSide<'a> {
    name: &'a str,
    region: &'a Region,
}

impl fmt::Display for NamedSide<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

impl<'a> NamedSide<'a> {
    fn first_reading(self) -> Option<&'a Reading> {
        self.region.readings.first()
    }

    fn first_kind(self) -> Option<Kind> {
        self.region.first_kind()
    }

    fn starts_with_comment(self) -> bool {
        self.first_kind() == Some(Kind::Comment)
    }

    fn starts_with_quoted_identifier(self) -> bool {
        self.first_kind() == Some(Kind::QuotedName)
    }

    fn has_backslash_escapes(self) -> bool {
        self.region.rules.syntax.contains(Syntax::BACKSLASH_ESCAPES)
    }

    fn escapes_in_patterns(self) -> bool {
        self.region.rules.facts.escapes_in_patterns(self.region.rules.syntax)
    }

    /// Says what the side reads, such as "a string", "a cast" or "3 tokens".
    fn noun_phrase(self) -> String {
        match (self.region.count, self.first_reading()) {
            (0, _) => "whitespace".to_owned(),
            (1, Some(only)) => match self.operator_meaning() {
                Some(meaning) => meaning.to_owned(),
                None => with_article(only.noun()),
            },
            (count, _) => format!("{count} tokens"),
        }
    }

    /// Says what the client takes the region's start for, unless that is SQL or a terminator.
    fn client_phrase(self) -> Option<&'static str> {
        match self.region.first? {
            Content::Client(PieceKind::Command) => Some("a client command"),
            Content::Client(PieceKind::Data) => Some("inline data"),
            Content::Client(PieceKind::Skipped) => Some("never sent to the server"),
            _ => None,
        }
    }

    /// Returns the start of the first token's value, in backticks.
    fn shown_value(self) -> String {
        match self.first_reading().and_then(|first| first.short_value.as_deref()) {
            Some(value) => format!("`{}`", name_controls(value)),
            None => "invalid text".to_owned(),
        }
    }

    /// Returns the dialect's own description of the first token, if that is an operator and has
    /// one. PostgreSQL describes `^` as "a power".
    fn operator_meaning(self) -> Option<&'static str> {
        let operator = self.first_reading().filter(|first| first.kind() == Some(Kind::Mark))?;
        self.region.rules.facts.meaning(operator.short_text())
    }

    /// Says what the operator does on this side, as a phrase that starts with a verb.
    fn operator(self) -> String {
        if let Some(meaning) = self.operator_meaning() {
            return format!("is {meaning}");
        }
        let has_high_not = self.region.rules.syntax.contains(Syntax::HIGH_NOT_PRECEDENCE);
        let phrase = match self.region.first.and_then(Content::token).and_then(Token::mark) {
            Some(Mark::Concat) => "concatenates strings",
            Some(Mark::LogicalOr) => "means OR",
            Some(Mark::Equal) => "tests for equality",
            Some(Mark::Other) => "is not an operator",
            Some(_) => "is a dialect-specific operator",
            // The only word in this class is `NOT`.
            None if has_high_not => "has higher precedence than comparisons",
            None => "has lower precedence than comparisons",
        };
        phrase.to_owned()
    }
}

fn with_article(noun: &str) -> String {
    match noun {
        "punctuation" => noun.to_owned(),
        _ if noun.starts_with(['a', 'e', 'i', 'o', 'u']) => format!("an {noun}"),
        _ => format!("a {noun}"),
    }
}

#[cfg(test)]
mod tests;
