//! Whether a word is a name at its place, or is at work there as a keyword.

use super::clauses::{Aliases, Slot};
use super::{Pair, Word};
use crate::{Kind, Mark};

/// Two words of standard SQL that are syntax together, though either could be a name.
const PHRASES: &str = "IF NOT,IF EXISTS,NOT EXISTS,PRIMARY KEY,FOREIGN KEY,PARTITION BY,GROUPING SETS,DEFAULT VALUES,FULL JOIN,\
    FULL OUTER,ROWS FROM,DOUBLE PRECISION,CHARACTER VARYING,EXCLUDE USING,SYSTEM VERSIONING,\
    ORDER BY,GROUP BY,PARTITION OF,REPLACE INTO,IGNORE INTO";
/// Where a name is due, these come before it.
const MODIFIERS: &str = "COLUMN INDEX KEY PARTITION CONCURRENTLY RECURSIVE TABLE ONLY LATERAL";
/// These stand between two operands or start a clause, in a dialect that has them.
const INFIX: &str = "OVER WINDOW EXCEPT INTERSECT RETURNING OFFSET";
const JOINS: &str = "LEFT RIGHT FULL INNER OUTER CROSS NATURAL";
const AFTER_AN_ALIAS: &str = "FROM INTO WHERE GROUP HAVING ORDER LIMIT UNION INTERSECT EXCEPT JOIN INNER LEFT RIGHT CROSS NATURAL ON USING SET";

/// A word or a quoted name, and what is around it.
pub(super) struct Place<'a> {
    pub(super) pair: Pair<'a>,
    pub(super) slot: Slot,
    pub(super) aliases: Aliases,
    /// It is the value of a setting.
    pub(super) is_value: bool,
    pub(super) in_case: bool,
    pub(super) before: Word<'a>,
    pub(super) word: Word<'a>,
    pub(super) next: Word<'a>,
}

/// Whether it is a `WITH` that names a query.
pub(super) fn starts_with_part(pair: Pair<'_>, word: Word<'_>) -> bool {
    let Some(with) = word.token.filter(|_| word.is("WITH")) else { return false };
    let mut after = pair.after(with);
    let [first, second] = [(); 2].map(|()| pair.word(after.next()));
    first.is("RECURSIVE")
        || first.may_be_name() && (second.is("AS") || second.mark() == Some(Mark::LeftParen))
}

impl Place<'_> {
    pub(super) fn holds_name(&self) -> bool {
        let Self { pair, before, word, next, .. } = *self;
        let is_beside_dot = before.mark() == Some(Mark::Dot)
            || next.mark() == Some(Mark::Dot) && !word.is_reserved();
        let is_label = before.is("AS")
            && self.aliases == Aliases::Columns
            && pair.from.usage().outline().has_free_labels();
        if word.text.is_empty() || is_label || is_beside_dot && self.slot != Slot::Attributes {
            return true;
        } else if word.is_reserved()
            || self.is_in_phrase()
            || self.slot != Slot::Definition && starts_with_part(pair, word)
        {
            return false;
        }
        let (is_keyword, is_type) = (word.kind() == Some(Kind::Keyword), || {
            pair.either(|usage, word| usage.outline().type_words.contains(word), word)
        });
        match self.slot {
            Slot::Start => {
                matches!(next.mark(), Some(Mark::Colon | Mark::Assign))
                    || !is_keyword && next.ends_item()
            }
            Slot::Name | Slot::Definition => !self.is_modifier(),
            Slot::Table => {
                !(self.is_modifier()
                    || self.is_built_in_call()
                    || word.is("DUAL") && before.is("FROM"))
            }
            Slot::Parameter => {
                let is_unnamed = next.text.is_empty() || next.is("WITH WITHOUT");
                !(is_keyword && word.is("OUT INOUT") || is_type() && is_unnamed)
            }
            Slot::Assignment => {
                !is_keyword
                    || matches!(next.mark(), Some(Mark::Equal | Mark::Assign | Mark::LeftBracket))
            }
            Slot::Window => !word.is("ROWS RANGE GROUPS") || next.ends_item() || next.is("ORDER"),
            Slot::Operand => self.is_operand(),
            Slot::Type => !is_keyword && !is_type(),
            Slot::Attributes => false,
            Slot::After if is_keyword => self.is_alias(),
            Slot::After => self.is_alias() || !(is_type() || word.is(INFIX) || self.is_operator()),
            Slot::Other | Slot::Action if is_keyword => before.is("ON") && next.is("TO FROM"),
            Slot::Other | Slot::Action => !is_type() && !word.is(INFIX) && !self.is_built_in_call(),
        }
    }

    fn is_in_phrase(&self) -> bool {
        let phrases = PHRASES.split(',').filter_map(|phrase| phrase.split_once(' '));
        let may_be = |&(first, second): &(&str, &str)| match self.slot {
            Slot::Operand if matches!(first, "IF" | "NOT") => false,
            slot => second != "FROM" || slot == Slot::Table,
        };
        let mut phrases = phrases.filter(may_be);
        phrases.any(|(first, second)| {
            self.word.is(first) && self.next.is(second)
                || self.word.is(second) && self.before.is(first)
        })
    }

    fn is_operator(&self) -> bool {
        self.pair.either(|usage, word| usage.outline().operator_word(word).is_some(), self.word)
    }

    fn is_modifier(&self) -> bool {
        let Self { before, word, next, .. } = *self;
        let has_object = next.may_be_name() || next.is("NOT");
        let is_modifier = match self.slot {
            Slot::Table => {
                word.is("ONLY LATERAL") && (has_object || next.mark() == Some(Mark::LeftParen))
            }
            Slot::Definition => word.is("COLUMN") && has_object && before.is("ADD MODIFY"),
            _ => {
                word.is(MODIFIERS)
                    && has_object
                    && !next
                        .is("VALUES SET ADD DROP RENAME ALTER BEFORE AFTER CASCADE RESTRICT READ")
            }
        };
        // As in `INSERT OR IGNORE`.
        let is_known = word.kind() == Some(Kind::Keyword)
            || before.is("WITH")
            || next.mark() == Some(Mark::LeftParen);
        before.is("OR") || is_modifier && is_known && !before.is("CHANGE")
    }

    fn is_built_in_call(&self) -> bool {
        let (to, name) =
            (self.pair.to, || String::from_utf8_lossy(self.word.text).to_ascii_lowercase());
        self.next.mark() == Some(Mark::LeftParen)
            && (self.word.kind() == Some(Kind::Keyword)
                || to.usage().guards().is_harmless_call(&name(), true, to.version_number()))
    }

    fn is_operand(&self) -> bool {
        let Self { pair, word, next, .. } = *self;
        let is_keyword = word.kind() == Some(Kind::Keyword);
        let after_star = || pair.word(next.token.and_then(|star| pair.after(star).next()));
        let has_operand = match (next.kind(), next.mark()) {
            (_, Some(Mark::Star)) => after_star().is("FROM") || after_star().ends_item(),
            (_, Some(mark)) => matches!(mark, Mark::At | Mark::Question | Mark::LeftBracket),
            (Some(Kind::Keyword), _) => {
                !next.is_reserved() && !next.is("LIKE BETWEEN END ASC DESC")
            }
            (kind, _) => kind.is_some(),
        };
        let is_prefix = is_keyword
            && has_operand
            && (word.is("INTERVAL")
                || pair.from.usage().outline().prefix_words.contains(word.text));
        let is_typed_literal = next.kind() == Some(Kind::String)
            && (word.is("INTERVAL")
                || pair.either(|usage, word| usage.outline().type_words.contains(word), word));
        !(is_prefix
            || is_typed_literal
            || self.is_built_in_call()
            || is_keyword && self.is_value
            || pair.from.usage().outline().value_words.contains(word.text))
    }

    fn is_alias(&self) -> bool {
        let Self { pair, word, next, .. } = *self;
        let is_syntax = self.in_case
            || word.is(JOINS) && (next.is("JOIN") || next.is(JOINS))
            || is_postfix(pair, word)
            || next.is("LEFT RIGHT") && (word.is("LIKE BETWEEN") || self.is_operator());
        self.aliases != Aliases::None && !is_syntax && (next.ends_item() || next.is(AFTER_AN_ALIAS))
    }
}

/// Whether it is an operator like `ISNULL`, which ends an operand.
pub(super) fn is_postfix(pair: Pair<'_>, word: Word<'_>) -> bool {
    pair.from
        .usage()
        .outline()
        .operator_word(word.text)
        .is_some_and(|equal| equal.starts_with("IS "))
}
