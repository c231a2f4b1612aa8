//! Takes each token, and sends it to the function for what is expected at its position.

use lexql_core::{Kind, Mark};

use super::level::Expect;
use super::outline::{Current, Outline, Previous};
use super::punctuation;
use crate::{Clause, Item, QuotedMeaning, Role, Word};

impl Iterator for Outline<'_> {
    type Item = Item;

    // In the consumer's loop the item stays in registers, which saves a fifth of the time.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn next(&mut self) -> Option<Item> {
        let current = self.advance()?;
        let Current { token, word, follows_dot, .. } = current;
        let depth_before = self.depth();
        let (role, clause) = self.read_any(&current);
        let mut quoted = QuotedMeaning::Identifier;
        // The tracker exists only if some `"a"` in the text can be a string.
        if self.history.quoted.is_some() {
            quoted = self.track_quoted(&current, role, clause);
        }
        self.history.previous = Previous { token, word, role };
        // Both `(` and `)` get the depth outside their pair.
        let depth = depth_before.min(self.depth());
        Some(Item { token, word, role, clause, depth, follows_dot, quoted })
    }
}

impl<'a> Outline<'a> {
    /// Takes the next token. A word after a dot is an identifier whatever it spells, as in
    /// `t.from`. The qualifiers that were collected are dropped once their name has ended.
    #[inline]
    fn advance(&mut self) -> Option<Current<'a>> {
        let (token, word) = self.window.advance(&mut self.cursor)?;
        let follows_dot = self.history.previous.mark() == Some(Mark::Dot);
        if !follows_dot
            && self.history.previous.role != Role::Qualifier
            && token.mark() != Some(Mark::Dot)
        {
            self.history.qualifiers.clear();
        }
        let word = if follows_dot { Word::Other } else { word };
        Some(Current { token, word, follows_dot, statement: self.text() })
    }

    /// Reads any token, and returns its role and its clause.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn read_any(&mut self, current: &Current<'_>) -> (Role, Clause) {
        if self.history.excess_depth > 0 {
            return (self.read_too_deep(current), Clause::TooDeep);
        }
        let role = if self.history.rest_of_phrase.token_count() > 0 {
            self.read_rest_of_phrase(current)
        } else if self.history.previous.role == Role::Qualifier {
            // The dot of `a.b` changes nothing.
            Role::Punctuation
        } else if current.token.kind() != Kind::Mark {
            self.read(current)
        } else if punctuation::OPENERS.contains(current.token) {
            // The order matters: `role_of_opener` may change the level that `open_level` saves.
            return (self.role_of_opener(current), self.open_level(current));
        } else if punctuation::CLOSERS.contains(current.token) {
            self.close_level()
        } else if current.token.mark() == Some(Mark::Semicolon) {
            self.end_statement()
        } else {
            self.read_expected(current)
        };
        (role, self.level.clause)
    }

    /// Reads a word, an identifier or a value. If a `(` follows it, the role that its position
    /// suggested is then checked, and may become `Function`.
    #[inline]
    fn read(&mut self, current: &Current<'_>) -> Role {
        if !self.may_precede_parenthesis(current) {
            return self.read_expected(current);
        }
        let before = self.level;
        let role = self.read_expected(current);
        // Only now is the `UESCAPE '!'` of `U&"f" UESCAPE '!' (` taken, so that a `(` shows.
        if !self.next_is(Mark::LeftParen) {
            return role;
        }
        self.role_before_parenthesis(current, role, &before)
    }

    /// Reads the token as what is expected at its position.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn read_expected(&mut self, current: &Current<'_>) -> Role {
        match (current.token.kind(), self.level.expect) {
            (_, Expect::Statement) => self.read_statement_start(current),
            (_, Expect::Cte(part)) => self.read_in_with(current, part),
            (Kind::Name | Kind::Keyword, _) => self.read_word(current),
            (Kind::QuotedName, _) => self.read_identifier(current),
            (Kind::Mark, _) => self.read_symbol(current),
            _ if self.literal_is_identifier(current) => self.read_identifier(current),
            _ => self.read_value(current),
        }
    }

    /// Reads an unquoted word.
    #[inline]
    pub(super) fn read_word(&mut self, current: &Current<'_>) -> Role {
        // A word beside a dot is a part of a name, except a reserved word before the dot, such as
        // the `FROM` of `FROM .t`.
        if current.follows_dot || self.next_is(Mark::Dot) && !current.is_reserved() {
            return self.read_identifier(current);
        }
        self.read_unqualified_word(current)
    }

    /// Reads an unquoted word with no dot beside it. There are three stages:
    ///
    /// 1. The states of a definition have their own grammar, in which `ON` or `SET` starts no
    ///    clause, as in `REFERENCES t ON DELETE SET NULL`. They get the word first.
    /// 2. In any other state, the word may be a column label, or start a new clause.
    /// 3. Otherwise it is what the state expects.
    fn read_unqualified_word(&mut self, current: &Current<'_>) -> Role {
        let expect = self.level.expect;
        let is_reserved = current.is_reserved();
        // Column names are the most common words, and need no more than this.
        if expect == Expect::Operand && current.word == Word::Other && !is_reserved {
            return self.read_operand(current);
        }
        match expect {
            Expect::ObjectKind => return self.read_object_kind(current),
            Expect::Header => return self.read_header(current),
            Expect::Action => return self.read_action(current),
            Expect::Definition => return self.read_definition(current),
            Expect::Parameter => return self.read_parameter(current),
            Expect::Type => return self.read_type(current),
            Expect::Attribute => return self.read_attribute(current),
            Expect::Table(_) if self.is_function_named_like_syntax(current) => {
                return self.read_identifier(current);
            }
            _ => {}
        }
        if self.is_column_label(current) {
            self.level.expect = Expect::Operator;
            return Role::Alias;
        }
        // Where an identifier is due, only a reserved word starts a clause: `FROM window` is a table
        // in a dialect that does not reserve that word.
        if (is_reserved || !expect.is_identifier())
            && let Some(role) = self.read_clause_keyword(current)
        {
            return role;
        }
        match expect {
            Expect::Table(_) => self.read_table_word(current),
            Expect::TableAlias => self.read_after_table(current),
            Expect::InsertSource => self.read_insert_source(current),
            Expect::Assigned => self.read_assigned(current),
            Expect::Operand => self.read_operand(current),
            Expect::Window => self.read_window_start(current),
            Expect::Operator | Expect::Anything => self.read_after_operand(current),
            _ => self.read_name_word(current),
        }
    }

    /// Reads a later token of a phrase. The phrase changed the state at its first token.
    fn read_rest_of_phrase(&mut self, current: &Current<'_>) -> Role {
        let is_wildcard = self.history.rest_of_phrase.starts_with_wildcard();
        self.history.rest_of_phrase = self.history.rest_of_phrase.without_first();
        match current.token.kind() {
            // The `UESCAPE '!'` of `U&"shop" UESCAPE '!'.orders` is a part of the qualifier.
            _ if self.history.previous.role == Role::Qualifier => Role::Qualifier,
            Kind::Mark => Role::Punctuation,
            Kind::Name | Kind::Keyword if !is_wildcard => Role::Keyword,
            Kind::Name | Kind::Keyword | Kind::QuotedName => Role::Identifier,
            _ => Role::Value,
        }
    }

    /// Reads a token that is nested too deeply to know anything of, except how its name is spelled.
    #[cold]
    fn read_too_deep(&mut self, current: &Current<'_>) -> Role {
        match current.token.mark() {
            _ if punctuation::OPENERS.contains(current.token) => self.history.excess_depth += 1,
            _ if punctuation::CLOSERS.contains(current.token) => self.history.excess_depth -= 1,
            Some(_) => {}
            None if self.next_is(Mark::Dot) => {
                self.history.qualifiers.push(current.token);
                return Role::Qualifier;
            }
            None => return Role::Unknown,
        }
        Role::Punctuation
    }
}
