//! Whether the word before a `(` is called. In doubt it is.

use super::cursor::{Cursor, may_be_name};
use crate::{Kind, Mark, Token};

/// Where one of these is reserved, no function can have its name.
const SYNTAX: &str = "SELECT FROM WHERE AND OR NOT IN EXISTS ON USING AS BY HAVING WHEN THEN ELSE CASE UNION \
    INTERSECT EXCEPT ALL DISTINCT VALUES LIMIT BETWEEN GROUP LATERAL TO FOR";
/// Syntax after an operand, and after a bracket. Elsewhere some dialect allows a function of that name.
const INFIX: &str = "JOIN IS LIKE ILIKE GLOB MATCH REGEXP ESCAPE OFFSET VARYING";
const AFTER_A_BRACKET: &str = "OVER FILTER AGAINST OVERLAPS REPEATABLE";
/// Words that few dialects reserve, after which an operand starts.
const BEFORE_AN_OPERAND: &str = "BY ZONE BETWEEN FIRST NEXT OF INTERVAL TOP";
/// Likewise, unless an operand or a table is due where they stand.
const NAMES_OR_SYNTAX: &str = "ROWS RANGE GROUPS DOCUMENT CONTENT PASSING PATH";
/// Reserved words that end an operand, or stand before one of the infix words.
const OPERAND_ENDS: &str =
    "NULL TRUE FALSE END LEFT RIGHT FULL INNER OUTER CROSS NATURAL DESC ASC CHAR CHARACTER";
const PHRASES: &str = "ORDER BY,GROUP BY,PARTITION BY,GROUPING SETS,TIME ZONE,FETCH FIRST,FETCH NEXT,MEMBER OF,\
    FOR JOIN,INTERVAL SECOND,TABLESAMPLE SYSTEM,TABLESAMPLE BERNOULLI";
const CLAUSES: &str =
    "SELECT VALUES WHERE GROUP HAVING WINDOW ORDER LIMIT OFFSET FETCH UNION INTERSECT EXCEPT";

/// Where a token stands, within one pair of brackets.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Clause {
    #[default]
    Other,
    GroupBy,
    /// In a `CAST`, before and after its `AS`.
    Cast,
    Type,
    /// In `FROM`: before a table, after it, and after its alias.
    Table,
    Alias,
    Aliased,
}

/// What is known of one pair of brackets.
#[derive(Clone, Copy, Default)]
pub(super) struct Level {
    clause: Clause,
    /// Only the first `FROM` after a `SELECT` starts its tables.
    awaits_from: bool,
    is_in_from: bool,
    /// An operand starts after its `)`, as in `DISTINCT ON (a) b`.
    is_prefix: bool,
}

/// A token as it is at work.
#[derive(Clone, Copy, Default)]
struct Seen<'a> {
    token: Option<Token>,
    /// Empty unless it is a bare word that may be syntax. After `.`, `{` or `AS`, any word is a name.
    word: &'a [u8],
    ends_operand: bool,
}

impl Seen<'_> {
    fn is(self, words: &str) -> bool {
        !self.word.is_empty()
            && words.split(' ').any(|word| word.as_bytes().eq_ignore_ascii_case(self.word))
    }

    fn mark(self) -> Option<Mark> {
        self.token?.mark()
    }

    fn is_reserved(self) -> bool {
        !self.word.is_empty() && self.token.is_some_and(Token::is_reserved)
    }
}

/// Follows the tokens of a query.
#[derive(Default)]
pub(super) struct Calls<'a> {
    level: Level,
    last: Seen<'a>,
    /// The last name with its qualifiers, and what stood before them.
    pub(super) name: Vec<Token>,
    before_name: (Seen<'a>, Clause),
}

impl<'a> Calls<'a> {
    pub(super) fn follows_dot(&self) -> bool {
        self.last.mark() == Some(Mark::Dot)
    }

    /// Whether the last token is one of `words`, and reserved where it stands.
    pub(super) fn has_reserved(&self, words: &str) -> bool {
        self.last.is_reserved() && self.last.is(words)
    }

    /// Takes any token but a bracket.
    pub(super) fn follow(&mut self, cursor: &Cursor<'a>, token: Token) {
        let (last, follows_dot, is_dot) =
            (self.last, self.follows_dot(), token.mark() == Some(Mark::Dot));
        let is_word = matches!(token.kind(), Kind::Name | Kind::Keyword)
            && !matches!(last.mark(), Some(Mark::Dot | Mark::LeftBrace))
            && !last.is("AS");
        let word = if is_word { token.text(cursor.query) } else { &[] };
        let mut this = Seen { token: Some(token), word, ends_operand: false };
        if !follows_dot && !is_dot {
            self.name.clear();
            self.before_name = (last, self.level.clause);
        }
        // A dot with no name before it stands for that name. No function has more than three parts.
        if token.mark().is_none() || is_dot && self.name.is_empty() {
            self.name.truncate(3);
            self.name.push(token);
        }
        let is_name = may_be_name(token) && !this.is_reserved();
        let (level, is_comma) = (&mut self.level, token.mark() == Some(Mark::Comma));
        let is_from =
            this.is("FROM") && !last.is("DISTINCT") && std::mem::take(&mut level.awaits_from);
        let leaves_clause = token.mark() == Some(Mark::LeftBracket);
        level.awaits_from |= this.is("SELECT");
        level.is_in_from = is_from || level.is_in_from && !this.is(CLAUSES) && !leaves_clause;
        level.clause = match level.clause {
            _ if is_from || this.is("JOIN") || is_comma && level.is_in_from => Clause::Table,
            _ if this.is("BY") && last.is("GROUP") => Clause::GroupBy,
            Clause::Cast if this.is("AS") => Clause::Type,
            Clause::Cast if !level.awaits_from => Clause::Cast,
            Clause::Type if is_name => Clause::Type,
            Clause::GroupBy if !this.is(CLAUSES) && !leaves_clause => Clause::GroupBy,
            Clause::Table if this.is("LATERAL ONLY") => Clause::Table,
            Clause::Table
                if is_name || is_word && !this.is(SYNTAX) && cursor.sees_mark(Mark::LeftParen) =>
            {
                Clause::Alias
            }
            Clause::Alias if is_dot => Clause::Table,
            Clause::Alias if this.is("AS WITH ORDINALITY") => Clause::Alias,
            Clause::Alias if is_name => Clause::Aliased,
            Clause::Alias | Clause::Aliased if is_comma => Clause::Table,
            _ => Clause::Other,
        };
        this.ends_operand = match token.mark() {
            Some(mark) => matches!(mark, Mark::RightBracket | Mark::RightBrace | Mark::Question),
            None if this.is("NOT") => last.ends_operand,
            None if this.is_reserved() => this.is(OPERAND_ENDS),
            None if this.is(NAMES_OR_SYNTAX) => {
                last.is_reserved() && !last.ends_operand || last.mark() == Some(Mark::Comma)
            }
            None => {
                last.mark() != Some(Mark::LeftBrace)
                    && !(this.is(BEFORE_AN_OPERAND)
                        || this.is(INFIX)
                        || cursor.dialect.usage().outline().prefix_words.contains(word))
            }
        };
        self.last = this;
    }

    /// Whether the `(` that `cursor` has just taken calls the [name](Self::name).
    pub(super) fn is_call(&self, cursor: &Cursor<'_>) -> bool {
        let (last, (before, clause)) = (self.last, self.before_name);
        let Some(token) = last.token.filter(|token| token.mark().is_none()) else { return false };
        let is_type_or_alias = before.is("AS")
            || clause == Clause::Type
            || before.mark() == Some(Mark::DoubleColon)
            || clause == Clause::Alias
                && self.level.clause == Clause::Aliased
                && cursor.ahead.is_some_and(may_be_name);
        let starts_item =
            before.is("BY") || matches!(before.mark(), Some(Mark::Comma | Mark::LeftParen));
        let mut phrases = PHRASES.split(',').filter_map(|phrase| phrase.split_once(' '));
        let is_in_place = before.ends_operand && last.is(INFIX)
            || before.ends_operand
                && before.mark() == Some(Mark::RightParen)
                && last.is(AFTER_A_BRACKET)
            || last.is("COLUMNS")
                && before.token.is_some_and(|before| before.kind() == Kind::String)
            || last.is("JSON_TABLE") && clause == Clause::Table;
        let is_syntax = self.has_reserved(SYNTAX)
            || token.kind() == Kind::Keyword && is_in_place
            || clause == Clause::GroupBy
                && starts_item
                && cursor.dialect.usage().outline().grouping_words.contains(last.word)
            || phrases.any(|(first, second)| last.is(second) && before.is(first));
        !is_type_or_alias && !is_syntax
    }

    /// Takes a `(`, and returns what `close` needs.
    pub(super) fn open(&mut self, token: Token) -> Level {
        let (outer, last) = (self.level, self.last);
        let clause = match outer.clause {
            _ if last.is("CAST") => Clause::Cast,
            clause if last.is("SETS") || clause == Clause::Table => clause,
            _ => Clause::Other,
        };
        let is_prefix =
            last.is("OPERATOR TOP") || last.is("ON") && self.before_name.0.is("DISTINCT");
        self.level = Level { clause, is_prefix, ..Level::default() };
        self.last = Seen { token: Some(token), ..Seen::default() };
        self.name.clear();
        outer
    }

    /// Likewise for the bracket around a part of a `WITH`.
    pub(super) fn start_part(&mut self) -> Level {
        Level { clause: Clause::Other, ..std::mem::take(self).level }
    }

    pub(super) fn close(&mut self, token: Token, outer: Level) {
        self.last = Seen { token: Some(token), word: &[], ends_operand: !self.level.is_prefix };
        self.name.clear();
        self.before_name = (self.last, Clause::Other);
        let clause = match outer.clause {
            _ if self.level.is_prefix => Clause::Other,
            Clause::Table => Clause::Alias,
            clause => clause,
        };
        self.level = Level { clause, ..outer };
    }
}
