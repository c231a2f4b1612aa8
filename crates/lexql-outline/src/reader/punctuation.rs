//! Commas, operator symbols, and the parentheses, brackets and braces that open a level.

use lexql_core::internal::TokenSet;
use lexql_core::{Mark, PhraseKind};

use super::level::{CtePart, Expect, Level, Object, Statement};
use super::outline::{Current, MAX_DEPTH, Outline};
use crate::{Clause, Role, TableUse, Word};

pub(super) static OPENERS: TokenSet =
    TokenSet::of(&[], &[Mark::LeftParen, Mark::LeftBracket, Mark::LeftBrace]);
pub(super) static CLOSERS: TokenSet =
    TokenSet::of(&[], &[Mark::RightParen, Mark::RightBracket, Mark::RightBrace]);

impl Outline<'_> {
    /// Reads a comma, a dot or an operator. In an expression, an operand follows an operator.
    /// Elsewhere it changes nothing, as the `=` of `ENGINE = InnoDB` does not.
    #[inline]
    pub(super) fn read_symbol(&mut self, current: &Current<'_>) -> Role {
        let expect = self.level.expect;
        match current.token.mark() {
            Some(Mark::Comma) => self.read_comma(),
            Some(Mark::Dot) => self.read_dot(current),
            Some(Mark::DoubleColon) => {
                self.level.expect = Expect::Type;
                return Role::Operator;
            }
            // The `*` of `SELECT *`. If an operand did end before it, another one follows.
            Some(Mark::Star) if expect == Expect::Operand => {
                self.level.is_in_doubt = true;
                self.level.end_operand();
            }
            // At the position of an operand, `?` is a placeholder.
            Some(Mark::Question) if expect == Expect::Operand => return self.read_value(current),
            _ => {
                use Expect::{Anything, Assigned, Operand, Operator};
                let is_in_expression = matches!(expect, Operand | Operator | Anything | Assigned);
                if is_in_expression && !self.level.is_outside_expressions() {
                    self.level.start_operand();
                }
                return Role::Operator;
            }
        }
        Role::Punctuation
    }

    /// Starts the next item of the clause's list.
    #[inline]
    fn read_comma(&mut self) {
        let level = &mut self.level;
        let expect = match level.clause {
            Clause::From | Clause::JoinCondition => {
                return level.enter_tables(Clause::From, level.table_use);
            }
            Clause::Tables => Expect::Table(level.table_use),
            // `DELETE a, b FROM …` has several targets, and no other statement does.
            Clause::Target if level.statement == Statement::Delete => {
                Expect::Table(TableUse::Write)
            }
            Clause::Target => Expect::InsertSource,
            Clause::Set => Expect::Assigned,
            Clause::Names | Clause::Window | Clause::Into | Clause::Locking => Expect::Name,
            Clause::Definitions => Expect::Definition,
            Clause::Parameters => Expect::Parameter,
            Clause::Actions => Expect::Action,
            Clause::Options => Expect::Attribute,
            Clause::Other | Clause::With => Expect::Anything,
            _ => Expect::Operand,
        };
        level.enter(level.clause, expect);
    }

    /// Reads a dot that follows no qualifier. `shop..t` omits a part, and `(a).b` has a field.
    fn read_dot(&mut self, current: &Current<'_>) {
        // The second dot of `shop..t` stands in for the omitted part.
        if current.follows_dot {
            return self.history.qualifiers.push(current.token);
        }
        self.history.qualifiers.clear();
        // The field of `(a).b` is read as an operand, so that it is not taken for an alias.
        if self.level.expect == Expect::Operator {
            self.level.expect = Expect::Operand;
        }
    }

    /// Where a statement starts, `(` holds a query. Any other opener starts an unknown statement,
    /// such as ODBC's `{call p()}`.
    #[inline]
    pub(super) fn role_of_opener(&mut self, current: &Current<'_>) -> Role {
        // The query is in parentheses: `WITH a AS (…) (SELECT 1)`, or `PREPARE p AS (SELECT 1)`.
        if self.level.expect == Expect::Cte(CtePart::AfterBody)
            || self.level.awaits_statement
                && matches!(self.history.previous.word, Word::As | Word::For)
        {
            self.level.enter(Clause::Other, Expect::Statement);
        }
        if self.level.expect == Expect::Statement && current.token.mark() != Some(Mark::LeftParen) {
            return self.read_statement_start(current);
        }
        Role::Punctuation
    }

    /// Reads `(`, `[` or `{`, and returns the clause that it stands in.
    #[inline]
    pub(super) fn open_level(&mut self, current: &Current<'_>) -> Clause {
        let inner = match current.token.mark() {
            Some(Mark::LeftParen) => self.level_in_parentheses(),
            Some(Mark::LeftBrace) => self.level_in_braces(),
            // Brackets hold expressions, as in `a[1]` or `ARRAY[1, 2]`.
            _ => Level::new(Clause::Expressions, Expect::Operand),
        };
        // The outer level is updated before it is saved, so the closer need only restore it.
        self.move_past_level(&inner);
        if self.history.outer_levels.len() == MAX_DEPTH {
            self.history.excess_depth = 1;
            return Clause::TooDeep;
        }
        let outer = std::mem::replace(&mut self.level, inner);
        self.history.outer_levels.push(outer);
        outer.clause
    }

    /// Reads `)`, `]` or `}`. Its role is unknown if nothing is open, or a statement is still due.
    #[inline]
    pub(super) fn close_level(&mut self) -> Role {
        let Some(outer) = self.history.outer_levels.pop() else { return Role::Unknown };
        let is_premature = matches!(self.level.expect, Expect::Statement | Expect::Cte(_));
        self.level = outer;
        if is_premature { Role::Unknown } else { Role::Punctuation }
    }

    /// Decides what the parentheses that open here hold. A query shows by its first word. Otherwise
    /// it depends on what was expected, and on the word before them.
    #[inline]
    fn level_in_parentheses(&self) -> Level {
        if self.next_starts_query() {
            return Level::STATEMENT;
        }
        let outer = &self.level;
        let previous = self.history.previous;
        // A table or an alias can be named like a keyword: `CREATE TABLE sets (…)`.
        let keyword = if matches!(previous.role, Role::Keyword | Role::Function) {
            previous.word
        } else {
            Word::Other
        };
        // A second `(` cannot start a list of options or columns, so it shows a query.
        let is_doubled = self.next_is(Mark::LeftParen);
        let names = Level::new(Clause::Names, Expect::Name);
        match outer.expect {
            // `EXPLAIN (ANALYZE, FORMAT JSON)`
            Expect::Statement if outer.clause == Clause::Explain && !is_doubled => {
                Level::new(Clause::Options, Expect::Attribute)
            }
            // `(DELETE …)` as the body of a CTE, or in `COPY (DELETE …) TO stdout`
            Expect::Statement | Expect::Cte(CtePart::Body) | Expect::Table(TableUse::Copy) => {
                Level::STATEMENT
            }
            Expect::Table(table_use) => self.nested_table_list(table_use),
            // `INSERT INTO t ((SELECT 1))`
            Expect::InsertSource if is_doubled => Level::STATEMENT,
            // The columns of `INSERT INTO t (a)`, `WITH c (a)` and `SET (a, b) = …`
            Expect::InsertSource | Expect::Cte(_) | Expect::Assigned => names,
            // `JOIN b USING (id)`
            _ if keyword == Word::Using && outer.clause.joins_tables() => names,
            _ if keyword == Word::Cast => Level::new(Clause::Cast, Expect::Operand),
            _ if keyword == Word::Sets => Level::new(Clause::GroupBy, Expect::Operand),
            _ if keyword == Word::Over || outer.clause == Clause::Window => {
                Level { is_arguments: true, ..Level::new(Clause::Expressions, Expect::Window) }
            }
            // After an operator, punctuation or a word such as `WHERE`, parentheses only group.
            // After anything else they may hold the arguments of a call.
            _ => self.level_of_definition().unwrap_or(Level {
                is_arguments: !matches!(previous.role, Role::Operator | Role::Punctuation)
                    && !previous.word.is_always_reserved(),
                ..Level::new(Clause::Expressions, Expect::Operand)
            }),
        }
    }

    /// The level of parentheses that hold definitions, parameters, options or a rule's statements.
    fn level_of_definition(&self) -> Option<Level> {
        use Statement::Create;
        let outer = &self.level;
        let previous = self.history.previous;
        let has_definitions = match (outer.statement, previous.role) {
            // `AS t (a INT)` and `JSON_TABLE(… COLUMNS (a INT))`
            (_, Role::Alias) => true,
            _ if matches!(previous.word, Word::Columns | Word::Table) => true,
            // `CREATE TABLE t (a INT)`, `CREATE TABLE t OF type (…)`, and
            // `CREATE TYPE t AS (a INT)`
            (Create(Object::Table), Role::Table(_) | Role::Type) => true,
            (Create(Object::Type), _) => previous.word == Word::As,
            // MySQL's `ALTER TABLE t ADD (a INT, b INT)`
            _ => outer.expect == Expect::Definition,
        };
        if has_definitions {
            return Some(Level::new(Clause::Definitions, Expect::Definition));
        }
        // `CREATE FUNCTION f(a INT)` has parameters, but `CALL p(1)` has arguments.
        if previous.role == Role::Object && outer.statement != Statement::Call {
            return Some(Level::new(Clause::Parameters, Expect::Parameter));
        }
        // `CREATE RULE r AS ON INSERT TO t DO (DELETE FROM a; DELETE FROM b)`
        let starts_write = matches!(self.next_word(), Word::Insert | Word::Update | Word::Delete);
        if outer.awaits_statement && starts_write {
            return Some(Level::STATEMENT);
        }
        // `WITH (fillfactor = 70)` and `RAISE(ABORT, 'no')`
        let previous_text = previous.token.text(self.text());
        let has_options = self.history.is_beyond_queries
            && matches!(previous.word, Word::With | Word::Set)
            || self.facts.option_words.contains(previous_text);
        has_options.then_some(Level::new(Clause::Options, Expect::Attribute))
    }

    /// An ODBC escape starts with its own keyword: `{fn now()}`, or `FROM {oj a LEFT JOIN b ON c}`.
    fn level_in_braces(&mut self) -> Level {
        // A word that is alone in the braces, as in `FROM {t}`, is the table itself.
        let starts_with_keyword = self.peek().is_some_and(|first| first.mark().is_none())
            && self.second_mark() != Some(Mark::RightBrace);
        if let Expect::Table(table_use) = self.level.expect {
            if starts_with_keyword {
                self.take_word(self.next_word());
            }
            return self.nested_table_list(table_use);
        }
        // The escape's keyword is read as an operand although it is none, hence the doubt.
        Level {
            is_arguments: true,
            is_in_doubt: true,
            ..Level::new(Clause::Expressions, Expect::Operand)
        }
    }

    /// `FROM (a JOIN b ON c)`, or `INHERITS (a, b)`.
    fn nested_table_list(&self, table_use: TableUse) -> Level {
        let clause = if self.level.clause == Clause::From { Clause::From } else { Clause::Tables };
        Level { table_use, ..Level::new(clause, Expect::Table(table_use)) }
    }

    /// Whether a query starts right after the `(`.
    #[inline]
    fn next_starts_query(&self) -> bool {
        let Some(next) = self.peek() else { return false };
        match self.next_word() {
            Word::Select | Word::Table => true,
            // Where these are not reserved, they can be columns: `(values + 1)`, `(with, 1)`.
            Word::Values => next.is_reserved() || self.second_mark() == Some(Mark::LeftParen),
            Word::With => next.is_reserved() || self.starts_cte_at(1),
            _ => {
                // The dialect may have its own start of a query, as in `(FROM t)`.
                let text = next.text(self.text());
                next.is_reserved() && self.facts.phrases(PhraseKind::Query).contains(text)
            }
        }
    }

    /// Sets what the outer level expects after the closer of `inner`. Parentheses usually stand for
    /// the thing that was expected: a query, a table or an operand. A list of columns or options
    /// does not, so the same thing is still expected after it.
    #[inline]
    fn move_past_level(&mut self, inner: &Level) {
        match self.level.expect {
            // The options of `EXPLAIN`.
            Expect::Statement if inner.expect != Expect::Statement => {}
            Expect::Statement => self.start_query(Clause::Other, Expect::Operator),
            Expect::Cte(CtePart::Body) => self.level.expect = Expect::Cte(CtePart::AfterBody),
            Expect::Table(_) => self.end_table(),
            // `SELECT DISTINCT ON (a) b`
            Expect::Operand
                if self.history.previous.word == Word::On
                    && self.level.clause == Clause::Select => {}
            Expect::Cte(_) | Expect::TableAlias | Expect::InsertSource | Expect::Header => {}
            Expect::Action | Expect::Attribute => {}
            _ => self.level.end_operand(),
        }
    }
}
