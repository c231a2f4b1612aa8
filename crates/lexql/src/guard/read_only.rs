//! Checks that a query only reads.
//!
//! The first pass looks at single tokens, and refuses a lexical error, a `/*! … */`, or anything
//! after a `;`. The second pass reads the outline, and refuses `WITH d AS (DELETE …) SELECT 1`,
//! `SELECT 1 INTO @a`, `SELECT sleep(9)` and the like.

use lexql_core::internal::WordSet;
use lexql_core::{Cursor, PhraseKind};
use lexql_outline::{Clause, Item, Outline, Role, Unfinished, Word};

use super::allowed_calls::{has_unicode_escapes, is_allowed_call};
use super::{Reason, Refusal};
use crate::{Dialect, Kind, Lexer, Mark, Token};

/// Where one of these is reserved, it cannot be part of a query. It may start a second statement
/// without a `;`, as in T-SQL's `SELECT 1 UPDATE t SET a = 1`.
const WRITING_WORDS: WordSet = WordSet::of_words(
    "INSERT UPDATE DELETE MERGE CREATE ALTER DROP TRUNCATE GRANT REVOKE EXEC EXECUTE",
);

/// Accepts exactly one statement that only reads: a query, the `EXPLAIN` of a query, `SHOW` or
/// `DESCRIBE`. It must have no `INTO`, locks, assignments or sequences, and may call only harmless
/// built-in functions.
///
/// A view, a trigger, a cast, an operator or an overload of a built-in can still hide a call, and a
/// read can be slow or secret. So use this beside an account with minimal privileges, not
/// instead of one.
///
/// ```
/// use lexql::PostgreSql;
/// use lexql::guard::{ReadOnly, Reason};
///
/// let session = PostgreSql::default();
/// let guard = ReadOnly::new().with_allowed_function("shop.tax");
/// assert!(guard.check(&session, "WITH t AS (SELECT shop.tax(1)) SELECT count(*) FROM t").is_ok());
/// assert_eq!(guard.check(&session, "SELECT pg_sleep(9)").unwrap_err().reason(), Reason::Function);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct ReadOnly {
    allowed: Vec<String>,
}

impl ReadOnly {
    /// A check that allows only the dialect's harmless functions.
    pub const fn new() -> Self {
        Self { allowed: Vec::new() }
    }

    /// Also allows calls of the function `name`, with exactly the qualifiers that it has here:
    /// `shop.tax` does not allow `tax(1)`. Case counts only where the call has a quoted identifier
    /// and the server folds unquoted ones, as PostgreSQL does.
    pub fn with_allowed_function(mut self, name: impl Into<String>) -> Self {
        self.allowed.push(name.into());
        self
    }

    /// Checks `query` as the session `dialect` reads it.
    ///
    /// # Errors
    /// If the query is not known to be read-only. The error names a rule that it breaks.
    pub fn check(
        &self,
        dialect: &impl Dialect,
        query: &(impl AsRef<[u8]> + ?Sized),
    ) -> Result<(), Refusal> {
        check_tokens(dialect, query.as_ref())?;
        check_outline(dialect, query.as_ref(), &self.allowed)
    }
}

fn refuse(reason: Reason, token: Token) -> Result<(), Refusal> {
    Err(Refusal { reason, span: token.span() })
}

/// Applies the rules that each token must keep, wherever it stands.
fn check_tokens(dialect: &dyn Dialect, query: &[u8]) -> Result<(), Refusal> {
    let mut follows_semicolon = false;
    for token in Lexer::new(dialect, query) {
        if token.is_flawed() {
            return refuse(Reason::FlawedToken, token);
        }
        if can_hide_code(dialect, query, token) {
            return refuse(Reason::HiddenCode, token);
        }
        if matches!(token.kind(), Kind::Blank | Kind::Comment) {
            continue;
        }
        if follows_semicolon {
            return refuse(Reason::SecondStatement, token);
        }
        follows_semicolon = token.mark() == Some(Mark::Semicolon);
    }
    Ok(())
}

/// Whether `token` is a hint, or is text that some version of the server reads as code. Examples in
/// MySQL are `/*!99999 DROP TABLE t */` and `$$a$$`.
#[inline]
fn can_hide_code(dialect: &dyn Dialect, query: &[u8], token: Token) -> bool {
    match token.kind() {
        Kind::Hint | Kind::VersionOpen | Kind::VersionClose => true,
        Kind::Comment | Kind::String => {
            dialect.usage().guards().has_harmful_opener(token.text(query))
        }
        _ => false,
    }
}

/// Applies the rules that depend on what each token does in the statement.
fn check_outline(dialect: &dyn Dialect, query: &[u8], allowed: &[String]) -> Result<(), Refusal> {
    // Most statements that are refused say so in their first word.
    if let Some(first) = Cursor::new(dialect, query).peek()
        && WRITING_WORDS.contains(first.text(query))
    {
        return refuse(Reason::NotAQuery, first);
    }
    let mut checker = Checker { outline: Outline::new(dialect, query), allowed, is_show: false };
    let mut is_first = true;
    // `check_tokens` has made sure that no code follows a `;`.
    while !checker.outline.next_is(Mark::Semicolon)
        && let Some(item) = checker.outline.next()
    {
        checker.check_structure(&item, is_first)?;
        checker.check_effects(&item)?;
        if item.is_call() {
            checker.check_call(&item)?;
        } else {
            checker.check_implicit_call(&item)?;
        }
        is_first = false;
    }
    // The query may end too early. A lone `EXPLAIN` lacks a statement, and `SELECT (1` a `)`.
    let reason = match checker.outline.unfinished() {
        None => return Ok(()),
        Some(Unfinished::Statement) => Reason::NotAQuery,
        Some(Unfinished::Structure) => Reason::Malformed,
    };
    let span = checker.outline.peek().map_or(query.len()..query.len(), Token::span);
    Err(Refusal { reason, span })
}

/// Walks the outline of one statement, and checks each of its tokens.
struct Checker<'a> {
    outline: Outline<'a>,
    /// The functions that the user allows.
    allowed: &'a [String],
    /// The statement is a `SHOW`, in which `CREATE` creates nothing.
    is_show: bool,
}

impl Checker<'_> {
    /// Refuses a statement other than a query, even inside a CTE or after `EXPLAIN`, and any
    /// structure that the outline cannot read.
    fn check_structure(&mut self, item: &Item, is_first: bool) -> Result<(), Refusal> {
        // The outline gives no role to a `)` that closes nothing, or that comes where a statement
        // is still due.
        let is_misplaced_closer = item.role == Role::Unknown && item.token.mark().is_some();
        match (item.role, item.clause) {
            (_, Clause::TooDeep) => refuse(Reason::TooDeep, item.token),
            // This token does not fit the pattern `WITH name AS (…)`.
            (Role::Unknown, Clause::With) => refuse(Reason::Malformed, item.token),
            _ if is_misplaced_closer => refuse(Reason::Malformed, item.token),
            // An `Operation` is the first token of a statement or query, at any depth. `EXPLAIN`,
            // `SHOW` and `DESCRIBE` pass only as the very first token.
            (Role::Operation, _) if is_first && is_introspection(item) => {
                self.is_show = item.word == Word::Show;
                Ok(())
            }
            (Role::Operation, _) if self.starts_query(item) => Ok(()),
            // A label starts a block of a routine: `done: BEGIN`.
            (Role::Operation | Role::Label, _) => refuse(Reason::NotAQuery, item.token),
            _ => Ok(()),
        }
    }

    /// Whether `item` is `SELECT`, `VALUES`, `TABLE`, or a word that starts a query in this dialect.
    fn starts_query(&self, item: &Item) -> bool {
        let query_words = self.outline.dialect().usage().outline().phrases(PhraseKind::Query);
        matches!(item.word, Word::Select | Word::Values | Word::Table)
            || query_words.contains(item.token.text(self.outline.text()))
    }

    /// Refuses the parts of a query that store, lock or change something.
    fn check_effects(&self, item: &Item) -> Result<(), Refusal> {
        if item.token.mark() == Some(Mark::Assign) {
            return refuse(Reason::Assignment, item.token);
        }
        if item.clause == Clause::Locking {
            return refuse(Reason::Locking, item.token);
        }
        // The rules below are about syntax. A word after a dot or used as an alias is only an
        // identifier: `t.into`, `1 AS lock`.
        let is_word = matches!(item.token.kind(), Kind::Name | Kind::Keyword);
        if !is_word || item.follows_dot || item.role == Role::Alias {
            return Ok(());
        }
        let text = item.token.text(self.outline.text());
        let is_spelled = |word: &str| text.eq_ignore_ascii_case(word.as_bytes());
        let is_reserved = item.token.is_reserved();
        if item.word == Word::Into {
            return refuse(Reason::Into, item.token);
        }
        // `LOCK IN SHARE MODE`, and a `FOR UPDATE` where the outline expects no clause.
        if (is_reserved && is_spelled("LOCK"))
            || (item.word == Word::For && self.outline.next_matches("UPDATE|SHARE|KEY|NO"))
        {
            return refuse(Reason::Locking, item.token);
        }
        // `NEXT VALUE FOR s` and `PREVIOUS VALUE FOR s` use the sequence `s`.
        if (is_spelled("NEXT") || is_spelled("PREVIOUS")) && self.outline.next_matches("VALUE FOR")
        {
            return refuse(Reason::Sequence, item.token);
        }
        // `INSERT(a, 1, 2, b)` is a string function, and `SHOW CREATE TABLE t` only reads.
        if is_reserved && !self.is_show && !item.is_call() && WRITING_WORDS.contains(text) {
            return refuse(Reason::NotAQuery, item.token);
        }
        Ok(())
    }

    /// Refuses a function call that is neither known to be harmless nor allowed.
    fn check_call(&self, item: &Item) -> Result<(), Refusal> {
        let dialect = self.outline.dialect();
        let query = self.outline.text();
        let name = self.outline.name_of(item);
        // In `(a).f(1)` the qualifier is an expression, so no list can allow the call.
        let is_qualifier_unknown = item.follows_dot && name.parts().len() == 1;
        if is_qualifier_unknown || !is_allowed_call(dialect, query, name.parts(), self.allowed) {
            return Err(Refusal { reason: Reason::Function, span: name.span() });
        }
        Ok(())
    }

    /// Refuses an identifier that acts as a call, such as `s.nextval` in MariaDB's Oracle mode.
    fn check_implicit_call(&self, item: &Item) -> Result<(), Refusal> {
        let dialect = self.outline.dialect();
        let query = self.outline.text();
        if !self.is_harmful_identifier(item)
            || is_allowed_call(dialect, query, &[item.token], self.allowed)
        {
            return Ok(());
        }
        let is_sequence =
            item.token.is_word(query, "NEXTVAL") || item.token.is_word(query, "CURRVAL");
        refuse(if is_sequence { Reason::Sequence } else { Reason::Function }, item.token)
    }

    /// Whether `item` does harm without parentheses, as in `(9).pg_sleep` or `FROM pragma_optimize`.
    fn is_harmful_identifier(&self, item: &Item) -> bool {
        use Kind::{Keyword, Name, QuotedName, String};
        // SQLite takes a string for the name of a table too: `FROM 'pragma_optimize'`.
        if !matches!(item.token.kind(), Name | Keyword | QuotedName | String) {
            return false;
        }
        let dialect = self.outline.dialect();
        let query = self.outline.text();
        // The value of `(9).U&"…"` depends on a `UESCAPE` after it, so it could be any function.
        if item.follows_dot && has_unicode_escapes(item.token.text(query)) {
            return true;
        }
        let name = item.token.value(dialect, query);
        let facts = dialect.usage().guards();
        let may_be_table = matches!(item.role, Role::Table(_) | Role::Unknown);
        name.is_some_and(|name| {
            facts.is_harmful_name(&name, item.follows_dot)
                || (may_be_table && facts.is_harmful_table(&name))
        })
    }
}

/// Whether `item` starts `EXPLAIN`, `SHOW` or `DESCRIBE`, in a dialect that has that statement.
fn is_introspection(item: &Item) -> bool {
    // The outline starts one of these clauses at `DESCRIBE` or `DESC` only if the dialect has that
    // statement.
    let describes = matches!(item.clause, Clause::Explain | Clause::Tables);
    item.token.kind() == Kind::Keyword
        && match item.word {
            Word::Explain | Word::Show => true,
            Word::Describe | Word::Desc => describes,
            _ => false,
        }
}
