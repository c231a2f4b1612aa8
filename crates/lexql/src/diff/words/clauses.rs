//! What can stand after each token.

use super::naming::{Place, is_postfix, starts_with_part};
use super::{Label, Pair, Part, Word};
use crate::{Kind, Mark, Token};

/// Brackets that are nested deeper are taken to be like the one around them.
const MAX_DEPTH: usize = 1000;

/// What can stand at a place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Slot {
    /// A statement, or its label.
    #[default]
    Start,
    /// Syntax, or a name that no rule here expects.
    Other,
    /// What `ALTER` does next.
    Action,
    Name,
    Table,
    /// A column or parameter, with its type to follow.
    Definition,
    Parameter,
    Assignment,
    Operand,
    /// The first word of a window.
    Window,
    Type,
    /// The rest of a type or a definition, or options.
    Attributes,
    /// An operator, an alias or a clause.
    After,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Aliases {
    #[default]
    None,
    Columns,
    Tables,
}

/// What holds in one pair of brackets.
#[derive(Clone, Copy, Debug, Default)]
struct Level {
    /// What starts after a comma, and what may follow each item.
    list: Option<Slot>,
    aliases: Aliases,
    /// What follows the closing bracket.
    sequel: Option<Slot>,
    open_cases: u16,
    is_query: bool,
    is_cast: bool,
    is_window: bool,
    awaits_on: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Verb {
    #[default]
    Other,
    Create,
    Alter,
    Grant,
    /// A `SET` of the session, whose values can be keywords.
    Set,
}

#[derive(Debug, Default)]
pub(super) struct Clauses {
    slot: Slot,
    level: Level,
    outer: Vec<Level>,
    excess_depth: usize,
    verb: Verb,
    has_begun: bool,
    /// What follows the name that is due, and what a bracket after that holds.
    after_name: Option<Slot>,
    in_bracket: Option<Slot>,
    /// The next `ON` or `TO` is followed by a name.
    is_on_table: bool,
    is_renaming: bool,
}

impl Clauses {
    pub(super) fn follow(&mut self, pair: Pair<'_>, before: Word<'_>, token: Token) -> Part {
        let (word, slot, aliases) = (pair.word(Some(token)), self.slot, self.level.aliases);
        let is_wordy = !word.text.is_empty() || token.kind() == Kind::QuotedName;
        let next = pair.word(is_wordy.then(|| pair.after(token).next()).flatten());
        let is_value =
            self.verb == Verb::Set && self.outer.is_empty() && before.mark() == Some(Mark::Equal);
        let is_name = is_wordy
            && Place {
                pair,
                slot,
                aliases,
                is_value,
                in_case: self.level.open_cases > 0,
                before,
                word,
                next,
            }
            .holds_name();
        match token.mark() {
            Some(mark) => self.follow_mark(pair, before, mark),
            None if is_name && next.mark() == Some(Mark::Dot) => {}
            None if is_name || word.text.is_empty() => self.follow_operand(),
            None => self.follow_syntax(pair, [before, word, next]),
        }
        self.has_begun = true;
        let is_alias = aliases == Aliases::Columns && (before.is("AS") || slot == Slot::After);
        let label = (before.mark() == Some(Mark::Dot) || is_alias)
            .then(|| if slot == Slot::After { Label::Bare } else { Label::Marked });
        Part { slot, is_name, label, ..Part::default() }
    }

    fn is_defining(&self) -> bool {
        matches!(
            self.level.list,
            Some(Slot::Definition | Slot::Parameter | Slot::Action | Slot::Attributes)
        )
    }

    fn is_in_expression(&self) -> bool {
        matches!(self.level.list, Some(Slot::Operand | Slot::Table | Slot::Assignment | Slot::Type))
    }

    fn or_attributes(&self, slot: Slot) -> Slot {
        if self.is_defining() { Slot::Attributes } else { slot }
    }

    fn follow_operand(&mut self) {
        self.slot = match (self.after_name.take(), self.slot) {
            (Some(slot), _) => slot,
            (_, Slot::Definition | Slot::Parameter) => Slot::Type,
            (_, Slot::Attributes) => Slot::Attributes,
            _ => self.or_attributes(Slot::After),
        };
    }

    fn follow_mark(&mut self, pair: Pair<'_>, before: Word<'_>, mark: Mark) {
        match mark {
            Mark::Dot => return,
            Mark::LeftParen | Mark::LeftBracket => self.open(pair, before),
            Mark::RightParen | Mark::RightBracket if self.excess_depth > 0 => {
                self.excess_depth -= 1
            }
            Mark::RightParen | Mark::RightBracket => {
                let sequel = self.level.sequel;
                self.level = self.outer.pop().unwrap_or_default();
                self.slot = sequel.unwrap_or(self.or_attributes(Slot::After));
            }
            Mark::Semicolon => *self = Self::default(),
            Mark::Comma => {
                self.slot = self.level.list.unwrap_or(Slot::Other);
                if self.slot == Slot::Table {
                    self.level.aliases = Aliases::Tables;
                }
            }
            Mark::Colon if self.level.list.is_none() => self.slot = Slot::Start,
            Mark::DoubleColon => self.slot = Slot::Type,
            Mark::Star if self.slot == Slot::Operand => self.slot = Slot::After,
            _ if self.is_in_expression() || mark == Mark::Assign => self.slot = Slot::Operand,
            _ => {}
        }
        (self.after_name, self.in_bracket) = (None, None);
    }

    fn open(&mut self, pair: Pair<'_>, before: Word<'_>) {
        let first = match (self.in_bracket, self.slot) {
            _ if before.is("OVER") || before.is("AS") && self.level.is_window => Slot::Window,
            _ if before.is("TABLE COLUMNS") => Slot::Definition,
            _ if before.is("AS MATERIALIZED") && !self.is_defining() => Slot::Start,
            _ if before.is("WITH SET")
                || pair.from.usage().outline().option_words.contains(before.text) =>
            {
                Slot::Attributes
            }
            _ if before.is("USING") && self.level.awaits_on => Slot::Name,
            // The columns of an `INSERT`, or of a part of a `WITH`.
            (_, Slot::After) if self.level.is_query && self.level.list == Some(Slot::Name) => {
                Slot::Name
            }
            (Some(slot), _) | (_, slot @ (Slot::Definition | Slot::Table)) => slot,
            _ => Slot::Operand,
        };
        let list = match first {
            _ if before.is("CONVERT") => Slot::Type,
            Slot::Window | Slot::Start => Slot::Operand,
            _ => first,
        };
        let level = Level {
            list: Some(list),
            aliases: if first == Slot::Table { Aliases::Tables } else { Aliases::None },
            sequel: (before.is("ON") && self.level.aliases == Aliases::Columns)
                .then_some(Slot::Operand),
            is_cast: before.is("CAST"),
            is_window: first == Slot::Window,
            ..Level::default()
        };
        if self.outer.len() < MAX_DEPTH {
            self.outer.push(std::mem::replace(&mut self.level, level));
        } else {
            self.excess_depth += 1;
        }
        self.slot = first;
    }

    /// Starts a clause whose items are `list`.
    fn start(&mut self, list: Slot, aliases: Aliases) -> Slot {
        (self.level.list, self.level.aliases) = (Some(list), aliases);
        list
    }

    fn name_then(&mut self, after_name: Option<Slot>, in_bracket: Option<Slot>) -> Slot {
        (self.after_name, self.in_bracket) = (after_name, in_bracket);
        Slot::Name
    }

    fn follow_syntax(&mut self, pair: Pair<'_>, words @ [before, word, _]: [Word<'_>; 3]) {
        if self.slot == Slot::Start {
            let verbs =
                [("CREATE", Verb::Create), ("ALTER", Verb::Alter), ("GRANT REVOKE", Verb::Grant)];
            self.verb = verbs
                .into_iter()
                .find(|(words, _)| word.is(words))
                .map_or(self.verb, |(_, verb)| verb);
            self.verb = if word.is("SET") && !self.has_begun { Verb::Set } else { self.verb };
        }
        let is_option =
            word.is("COLLATE") || pair.from.usage().outline().option_words.contains(word.text);
        let equal = pair.from.usage().outline().operator_word(word.text);
        let opened = match self.verb {
            _ if is_option && word.is("COLLATE") => Some(Slot::Type),
            _ if is_option => Some(Slot::Attributes),
            Verb::Grant if word.is("GRANT REVOKE") && self.slot == Slot::Start => {
                Some(self.start(Slot::Attributes, Aliases::None))
            }
            Verb::Grant if word.is("ON TO FROM") => Some(self.start(Slot::Other, Aliases::None)),
            Verb::Grant => (before.is("ON")
                && word.is("TABLE FUNCTION PROCEDURE SCHEMA DATABASE SEQUENCE"))
            .then_some(Slot::Name),
            _ => self
                .in_query(pair, words)
                .or_else(|| self.in_definition(words))
                .or_else(|| self.in_routine(words)),
        };
        self.slot = match (opened, self.slot) {
            (Some(slot), _) => slot,
            (_, Slot::After) if word.is("NOT") || is_postfix(pair, word) => Slot::After,
            _ if self.is_in_expression()
                && (equal.is_some() || word.is("AND OR NOT IS LIKE BETWEEN ESCAPE ZONE"))
                && !self.wants_name() =>
            {
                Slot::Operand
            }
            (_, Slot::Operand)
                if word.is("NULL")
                    || pair.from.usage().outline().value_words.contains(word.text) =>
            {
                self.or_attributes(Slot::After)
            }
            (_, Slot::Type) => self.or_attributes(Slot::After),
            // Modifiers, prefixes and the names of functions leave the place open.
            (_, Slot::Operand) => Slot::Operand,
            (_, slot) if self.wants_name() && !before.is("PRIMARY") || slot == Slot::Attributes => {
                slot
            }
            _ => self.or_attributes(Slot::Other),
        };
    }

    fn wants_name(&self) -> bool {
        matches!(
            self.slot,
            Slot::Name | Slot::Table | Slot::Definition | Slot::Parameter | Slot::Assignment
        )
    }

    fn in_query(&mut self, pair: Pair<'_>, [before, word, next]: [Word<'_>; 3]) -> Option<Slot> {
        let is_verb = self.slot == Slot::Start
            || self.slot == Slot::After && self.level.list == Some(Slot::Name);
        let assigns = || {
            pair.word(next.token.and_then(|name| pair.after(name).next())).mark()
                == Some(Mark::Equal)
        };
        let is_in_call = !self.outer.is_empty() && !self.level.is_query;
        Some(match () {
            _ if word.is("SELECT") || word.is("RETURNING") && !is_in_call => {
                self.level.is_query = true;
                self.start(Slot::Operand, Aliases::Columns)
            }
            _ if word.is("FROM") && before.is("DISTINCT")
                || word.is("FROM FOR IN PLACING") && is_in_call =>
            {
                Slot::Operand
            }
            _ if word.is("FROM JOIN")
                || word.is("UPDATE") && is_verb && !next.is("SET")
                || word.is("USING")
                    && !self.level.awaits_on
                    && self.level.aliases == Aliases::Tables =>
            {
                self.level.is_query |= !word.is("JOIN");
                self.level.awaits_on = !word.is("FROM UPDATE");
                self.start(Slot::Table, Aliases::Tables)
            }
            _ if word.is("ON") && self.level.awaits_on && !next.is("CONFLICT DUPLICATE") => {
                self.level.aliases = Aliases::None;
                Slot::Operand
            }
            _ if word.is("WHERE HAVING LIMIT VALUES") && self.slot != Slot::Operand
                || word.is("BY") && (before.is("ORDER GROUP") || self.level.is_window) =>
            {
                self.start(Slot::Operand, Aliases::None)
            }
            _ if word.is("SET")
                && (is_verb || self.level.is_query || assigns())
                && !before.is("CHARACTER")
                || word.is("UPDATE") && before.is("KEY") && self.level.is_query =>
            {
                self.start(Slot::Assignment, Aliases::None)
            }
            _ if word.is("INTO")
                || word.is("INSERT REPLACE DELETE") && is_verb && !next.is("VALUES")
                || word.is("WINDOW")
                || starts_with_part(pair, word) =>
            {
                self.level.is_query = true;
                self.level.is_window = word.is("WINDOW");
                self.start(Slot::Name, Aliases::None)
            }
            _ if word.is("OVER") => Slot::Name,
            _ if word.is("AS") && self.level.is_cast || word.is("RETURNING") => Slot::Type,
            _ if word.is("AS")
                && (self.level.aliases != Aliases::None
                    || self.level.is_query && next.may_be_name() && !next.is("MATERIALIZED")) =>
            {
                Slot::Name
            }
            _ if word.is("CASE") && self.slot != Slot::Start && !before.is("END") => {
                self.level.open_cases = self.level.open_cases.saturating_add(1);
                Slot::Operand
            }
            _ if self.level.open_cases > 0 && word.is("WHEN THEN ELSE") => Slot::Operand,
            _ if self.level.open_cases > 0 && word.is("END") => {
                self.level.open_cases -= 1;
                self.or_attributes(Slot::After)
            }
            _ if word.is("UNION INTERSECT EXCEPT FOR FETCH") && self.level.is_query => {
                self.start(Slot::Other, Aliases::None)
            }
            _ => return None,
        })
    }

    fn in_definition(&mut self, [before, word, next]: [Word<'_>; 3]) -> Option<Slot> {
        const OBJECTS: &str = "TABLE TABLES VIEW INDEX TRIGGER POLICY FUNCTION PROCEDURE DATABASE SCHEMA SEQUENCE EVENT TYPE DOMAIN";
        let is_head = self.outer.is_empty()
            && !self.is_defining()
            && !self.is_in_expression()
            && self.slot != Slot::After;
        Some(match () {
            _ if word.is("REFERENCES CONSTRAINT") || word.is("PARTITION") && !next.is("BY") => {
                Slot::Name
            }
            _ if word.is("KEY INDEX") && !before.is("PRIMARY") && self.is_defining() => {
                self.name_then(Some(Slot::Attributes), None)
            }
            _ if word.is(OBJECTS) && is_head => {
                self.is_on_table = word.is("INDEX TRIGGER POLICY");
                self.is_renaming |= before.is("RENAME");
                let columns =
                    (self.verb == Verb::Create && word.is("TABLE")).then_some(Slot::Definition);
                let action = (self.verb == Verb::Alter).then_some(Slot::Action);
                self.level.list = action.or((self.verb != Verb::Create).then_some(Slot::Name));
                self.name_then(
                    action,
                    columns.or(word.is("FUNCTION PROCEDURE").then_some(Slot::Parameter)),
                )
            }
            _ if word.is("ON") && std::mem::take(&mut self.is_on_table) => Slot::Name,
            _ if word.is("OF") && before.is("UPDATE SHARE") => {
                self.start(Slot::Name, Aliases::None)
            }
            _ if word.is("TO") && self.is_renaming || word.is("AFTER") && self.is_defining() => {
                Slot::Name
            }
            _ if self.slot == Slot::Action && word.is("ADD MODIFY") => Slot::Definition,
            _ if self.slot == Slot::Action && word.is("DROP ALTER RENAME CHANGE") => {
                self.is_renaming = word.is("RENAME");
                self.name_then(word.is("CHANGE").then_some(Slot::Definition), None)
            }
            _ if word.is("DEFAULT") && self.is_defining() && !before.is("BY") => Slot::Operand,
            _ if word.is("RETURNS") => {
                self.start(Slot::Attributes, Aliases::None);
                Slot::Type
            }
            _ if word.is("AS") && self.verb == Verb::Create && self.outer.is_empty() => Slot::Start,
            _ if self.slot == Slot::Start
                && word
                    .is("CALL USE TRUNCATE DESCRIBE DESC ANALYZE COPY SAVEPOINT LOCK REINDEX")
                && !next.is("TABLE TABLES") =>
            {
                Slot::Name
            }
            _ => return None,
        })
    }

    fn in_routine(&mut self, [before, word, next]: [Word<'_>; 3]) -> Option<Slot> {
        let opens_block = word.is("BEGIN THEN ELSE LOOP REPEAT DO")
            && !before.is("END")
            && next.mark() != Some(Mark::LeftParen);
        Some(match () {
            _ if word.is("DECLARE") => self.start(Slot::Definition, Aliases::None),
            _ if self.slot == Slot::Start && word.is("IF ELSEIF ELSIF WHILE UNTIL CASE DO")
                || word.is("RETURN WHEN") =>
            {
                self.start(Slot::Operand, Aliases::None)
            }
            _ if opens_block || word.is("EXPLAIN PLAN") || word.is("ROW") && before.is("EACH") => {
                (self.level.list, self.level.aliases, self.level.is_query, self.verb) =
                    (None, Aliases::None, false, Verb::Other);
                Slot::Start
            }
            _ => return None,
        })
    }
}
