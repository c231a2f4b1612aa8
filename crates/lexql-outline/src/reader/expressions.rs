//! Operands and operators: `-a.b + max(c) OVER w`, `d NOT LIKE 'e' alias`.

use lexql_core::{Kind, Mark};

use super::level::{Expect, Statement};
use super::lookahead::ends_item;
use super::outline::{Current, Outline};
use crate::{Clause, Role, TableUse, Word};

impl Outline<'_> {
    /// Reads an unquoted word at the start of an operand: `NULL`, `NOT`, a prefix such as
    /// `INTERVAL`, or a column. The `f` of `f(1)` is an identifier here; `role_before_parenthesis`
    /// then makes it a function.
    #[inline]
    pub(super) fn read_operand(&mut self, current: &Current<'_>) -> Role {
        let is_call = self.next_is(Mark::LeftParen);
        if !is_call
            && (current.word == Word::Null || self.facts.value_words.contains(current.text()))
        {
            self.level.end_operand();
            return Role::Value;
        }
        if current.is_reserved() {
            return self.read_reserved_operand(current);
        }
        if self.may_be_prefix(current) {
            // Even where it looks like a column, it may be the prefix of `INTERVAL (1) DAY`.
            self.level.is_in_doubt = true;
            if current.is_keyword() && self.next_starts_operand() {
                return Role::Keyword;
            }
        }
        // It is the string that will end the operand.
        if self.next_kind() == Some(Kind::String) {
            return self.read_word_before_string(current);
        }
        self.level.end_operand();
        if current.is_keyword() {
            return self.read_keyword_as_operand(current);
        }
        Role::Identifier
    }

    /// A reserved word at the start of an operand is `NOT`, `DISTINCT`, the name of a function, or
    /// syntax that the outline does not know. The operand is still due after it.
    fn read_reserved_operand(&mut self, current: &Current<'_>) -> Role {
        // The expression may be over: a routine's body or a `LEFT JOIN` can start here.
        if let Some(role) =
            self.read_awaited_statement(current).or_else(|| self.read_join_type(current))
        {
            return role;
        }
        match current.word {
            Word::Not => return Role::Operator,
            Word::Distinct | Word::All | Word::Exists => {}
            // It is a value in a row, and a prefix in `xmlnamespaces(DEFAULT 'uri')`.
            Word::Default => {
                self.level.is_in_doubt = true;
                self.level.end_operand();
            }
            // `n TIMESTAMP DEFAULT LOCALTIME REFERENCES t`
            Word::References if self.level.clause.defines() => return self.read_attribute(current),
            // Before `(` it is a call, such as `LEFT(a, 1)`. Otherwise it may be a whole operand.
            _ => self.level.is_in_doubt |= !self.next_is(Mark::LeftParen),
        }
        Role::Keyword
    }

    /// `DATE '2020-01-01'` is a literal with a type, but `price 'net'` is a column with an alias.
    fn read_word_before_string(&mut self, current: &Current<'_>) -> Role {
        let is_type = matches!(current.word, Word::Date | Word::Time | Word::Timestamp)
            || self.facts.type_words.contains(current.text());
        if is_type { Role::Type } else { Role::Unknown }
    }

    /// A keyword that is not reserved is nearly always a column, as in `SELECT name`.
    fn read_keyword_as_operand(&mut self, current: &Current<'_>) -> Role {
        // It may be syntax in the arguments of `xmlroot(a, VERSION b)`, and among tables, as in
        // `FOR SYSTEM_TIME BETWEEN TRANSACTION a AND b`.
        let may_be_syntax = self.level.is_arguments || self.level.clause == Clause::From;
        self.level.is_in_doubt |= may_be_syntax || self.is_operator_word(current);
        // `SET autocommit = off`
        let is_setting = self.level.statement == Statement::Set
            && self.history.previous.mark() == Some(Mark::Equal)
            && self.next_ends_item();
        if is_setting { Role::Keyword } else { Role::Identifier }
    }

    /// Whether `current` is a word that can stand before an operand, as in `INTERVAL 1 DAY`.
    #[inline]
    fn may_be_prefix(&self, current: &Current<'_>) -> bool {
        current.word == Word::Interval || self.facts.prefix_words.contains(current.text())
    }

    /// Whether the next token can only start an operand, and cannot continue one. That tells the
    /// prefix in `INTERVAL 1 DAY` from the column in `interval LIKE 'a'`.
    fn next_starts_operand(&self) -> bool {
        let Some(next) = self.peek() else { return false };
        match next.mark() {
            // `SQL_NO_CACHE * FROM t`, but not `interval * 2`
            Some(Mark::Star) => self.ends_column_at(1),
            // These start a variable, a parameter or a bracketed value. Any other mark may be an
            // infix operator, as in `interval - 1`.
            Some(mark) => matches!(mark, Mark::At | Mark::Question | Mark::LeftBracket),
            None => {
                let continues_operand =
                    matches!(self.next_word(), Word::Like | Word::Between | Word::End | Word::Desc);
                !next.is_reserved() && !self.next_word().is_always_reserved() && !continues_operand
            }
        }
    }

    /// Reads a literal, a parameter or a variable. It ends an operand, except where values are a
    /// part of other syntax, as in `COMMENT 'a'` among the attributes of a column. Where none was
    /// expected, the outline has missed some syntax, and is in doubt.
    #[inline]
    pub(super) fn read_value(&mut self, current: &Current<'_>) -> Role {
        match self.level.expect {
            // The string of `_utf8 'a'` is still due.
            _ if current.token.kind() == Kind::Introducer => {}
            Expect::Operand | Expect::Operator | Expect::Assigned | Expect::Window => {
                self.level.end_operand();
            }
            Expect::Attribute | Expect::Header | Expect::InsertSource => {}
            // `FUNCTION 1 f(integer)` in an operator class
            Expect::Object if current.token.kind() == Kind::Integer => {}
            _ => {
                self.level.is_in_doubt = true;
                self.level.end_operand();
            }
        }
        Role::Value
    }

    /// Reads an unquoted word after an operand, or after syntax that the outline does not know. In
    /// order, it may start a routine's body or a join, belong to the statement, be an operator, or
    /// be an alias. After any other keyword, the outline does not know what comes next.
    pub(super) fn read_after_operand(&mut self, current: &Current<'_>) -> Role {
        if let Some(role) =
            self.read_awaited_statement(current).or_else(|| self.read_join_type(current))
        {
            return role;
        }
        if let Some(role) = self.read_word_of_statement(current) {
            return role;
        }
        let spelling = self.facts.operator_word(current.text());
        // `a ISNULL` is spelled `a IS NULL` elsewhere, and ends its operand.
        if spelling.is_some_and(|spelling| spelling.starts_with("IS ")) {
            self.level.end_operand();
            return Role::Operator;
        }
        if !current.is_reserved() && self.is_at_column_alias() {
            return self.read_alias();
        }
        match current.word {
            // In `a NOT LIKE b` the real operator is still due, so the state stays.
            Word::Not => return Role::Operator,
            _ if spelling.is_some() || self.is_operator_word(current) => {
                self.level.start_operand();
                return Role::Operator;
            }
            Word::At if self.take_phrase("TIME ZONE") => self.level.start_operand(),
            Word::Offset if self.level.clause == Clause::Limit => self.level.start_operand(),
            Word::Collate => self.level.expect = Expect::Type,
            // `OVER w`, and `FOR UPDATE OF t`
            Word::Over if !self.next_is(Mark::LeftParen) => self.level.expect = Expect::Name,
            Word::Of if self.level.clause == Clause::Locking => self.level.expect = Expect::Name,
            // In `count(*) FILTER (…)` and `t TABLESAMPLE SYSTEM (1) REPEATABLE (2)`, the words and
            // their parentheses extend what came before, so the state stays.
            Word::Over | Word::Filter | Word::Repeatable if self.next_is(Mark::LeftParen) => {}
            Word::Tablesample if self.take_phrase("SYSTEM|BERNOULLI") => {}
            // The later words of `CAST(a AS DOUBLE PRECISION)` and `a::character varying(9)`.
            _ if self.continues_type(current) => return Role::Type,
            _ if current.is_keyword() || current.is_reserved() => self.level.lose_track(),
            _ => return self.read_stray_identifier(),
        }
        Role::Keyword
    }

    /// Reads a word that means something only in a statement that is no query.
    #[inline]
    fn read_word_of_statement(&mut self, current: &Current<'_>) -> Option<Role> {
        let statement = self.level.statement;
        if statement == Statement::None || statement.handles_rows() {
            return None;
        }
        match current.word {
            // `RENAME TABLE a TO b`
            Word::To if statement == Statement::Rename => {
                self.level.expect = Expect::Table(TableUse::Schema);
            }
            // `WHILE a DO …` and `FOR i IN 1..9 LOOP …`
            Word::Do | Word::Loop
                if statement == Statement::Other && self.level.clause == Clause::Condition =>
            {
                self.level.enter(Clause::Other, Expect::Statement);
            }
            _ => return self.read_word_of_definition(current),
        }
        Some(Role::Keyword)
    }

    /// Reads an identifier where none is expected. It is an alias, or a part of unknown syntax.
    ///
    /// Unknown words are assumed to alternate between operators and operands, as in `a SOUNDEX b`.
    /// So after an operand anything may follow the word, and otherwise an operator does.
    #[inline]
    pub(super) fn read_stray_identifier(&mut self) -> Role {
        if self.is_at_column_alias() {
            return self.read_alias();
        }
        let was_operator_due = self.level.expect == Expect::Operator;
        self.level.expect = if was_operator_due { Expect::Anything } else { Expect::Operator };
        self.level.is_in_doubt = true;
        Role::Unknown
    }

    /// Reads the first word of a window: `OVER (w ORDER BY a)` or `OVER (ROWS 1 PRECEDING)`.
    pub(super) fn read_window_start(&mut self, current: &Current<'_>) -> Role {
        // In `OVER (rows)` and `OVER (rows ORDER BY a)`, the word is the name of a window.
        let names_window = self.next_ends_item() || self.next_word() == Word::Order;
        let starts_frame = matches!(current.word, Word::Rows | Word::Range | Word::Groups);
        if current.is_reserved() || starts_frame && !names_window {
            self.level.lose_track();
            return Role::Keyword;
        }
        self.read_identifier(current)
    }

    /// Reads a word at the start of an assignment. In `SET GLOBAL a = 1` the first is a keyword.
    pub(super) fn read_assigned(&mut self, current: &Current<'_>) -> Role {
        let is_assigned =
            matches!(self.next_mark(), Some(Mark::Equal | Mark::Assign | Mark::LeftBracket));
        if current.is_reserved() || current.is_keyword() && !is_assigned {
            return Role::Keyword;
        }
        self.read_identifier(current)
    }

    /// Whether `current` names a result column, in a dialect in which even a reserved word can:
    /// `SELECT 1 AS from, 2 table`.
    #[inline]
    pub(super) fn is_column_label(&self, current: &Current<'_>) -> bool {
        if !self.facts.has_free_labels() || !self.level.clause.lists_columns() {
            return false;
        }
        self.level.expect == Expect::Alias
            || self.is_at_column_alias() && self.facts.is_bare_label(current.text())
    }

    /// Whether the current token is the last of a result column, and follows its expression.
    #[inline]
    fn is_at_column_alias(&self) -> bool {
        self.level.clause.lists_columns()
            && matches!(self.level.expect, Expect::Operator | Expect::Anything)
            && self.level.open_cases == 0
            && self.ends_column_at(0)
    }

    /// Whether a result column ends at the token `distance` tokens after the next one.
    fn ends_column_at(&self, distance: usize) -> bool {
        use Word::*;
        let Some(token) = self.token_at(distance) else { return true };
        match self.window.word_at(distance) {
            From | Into | Where | Group | Having | Order | Limit | Union | Intersect | Except => {
                true
            }
            // Where these are not reserved, they can be identifiers.
            Fetch | For | Offset | Window => token.is_reserved(),
            _ => ends_item(token),
        }
    }

    /// Whether `current` is a word that stands between two operands.
    pub(super) fn is_operator_word(&self, current: &Current<'_>) -> bool {
        matches!(current.word, Word::Like | Word::Between | Word::Escape)
            || self.facts.operator_word(current.text()).is_some()
    }

    /// Whether the current word is a later word of a type. Only a length may follow it in parentheses.
    fn continues_type(&self, current: &Current<'_>) -> bool {
        let follows_type = match self.history.previous.role {
            Role::Type => true,
            // `xmlserialize(CONTENT a AS character varying(9))`
            Role::Alias => self.facts.type_words.contains(current.text()),
            _ => false,
        };
        if !follows_type {
            return false;
        }
        // Without a length, the word may be the alias of `a::int n`, which a `CAST` cannot hold.
        if !self.next_is(Mark::LeftParen) {
            return self.level.clause == Clause::Cast;
        }
        self.token_at(1).is_some_and(|length| length.kind() == Kind::Integer)
    }
}
