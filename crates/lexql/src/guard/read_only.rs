//! Whether a query only reads.

use lexql_core::internal::WordSet;
use lexql_core::{Cursor, PhraseKind};
use lexql_outline::{Clause, Item, Outline, Role, Unfinished, Word};

use super::allowed_calls::{has_unicode_escapes, is_allowed_call};
use super::{Reason, Refusal};
use crate::{Dialect, Kind, Lexer, Mark, Token};

/// Where one of these is reserved it has no place in a query, and may start a statement without a `;`.
const WRITING_WORDS: WordSet = WordSet::of_words(
    "INSERT UPDATE DELETE MERGE CREATE ALTER DROP TRUNCATE GRANT REVOKE EXEC EXECUTE",
);

/// Lets through one statement that only reads: a query, its `EXPLAIN`, `SHOW` or `DESCRIBE`, without
/// `INTO`, locks, assignments or sequences, that calls only harmless built-in functions.
///
/// A view, a trigger, a cast, an operator or an overload of a built-in can still hide a call, and a
/// read can be slow or secret. So give the account no more rights than it needs, and check as well.
///
/// ```
/// use lexql::PostgreSql;
/// use lexql::guard::{ReadOnly, Reason};
///
/// let (session, guard) = (PostgreSql::default(), ReadOnly::new().with_allowed_function("shop.tax"));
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

    /// Also allows calls of `name`, with just the qualifiers that it has here. Case counts only
    /// in a quoted name of a server that folds bare ones.
    pub fn with_allowed_function(mut self, name: impl Into<String>) -> Self {
        self.allowed.push(name.into());
        self
    }

    /// Whether `query` passes under the session `dialect`.
    ///
    /// # Errors
    /// With a rule that it breaks.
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

/// The rules that each token must keep, wherever it stands.
fn check_tokens(dialect: &dyn Dialect, query: &[u8]) -> Result<(), Refusal> {
    let mut has_ended = false;
    for token in Lexer::new(dialect, query) {
        match token.kind() {
            _ if token.is_flawed() => refuse(Reason::FlawedToken, token)?,
            Kind::Hint | Kind::VersionOpen | Kind::VersionClose => {
                refuse(Reason::HiddenCode, token)?
            }
            Kind::Comment | Kind::String
                if dialect.usage().guards().has_harmful_opener(token.text(query)) =>
            {
                refuse(Reason::HiddenCode, token)?
            }
            Kind::Blank | Kind::Comment => {}
            _ if has_ended => refuse(Reason::SecondStatement, token)?,
            _ => has_ended = token.mark() == Some(Mark::Semicolon),
        }
    }
    Ok(())
}

/// The rules that depend on what each token does in the statement.
fn check_outline(dialect: &dyn Dialect, query: &[u8], allowed: &[String]) -> Result<(), Refusal> {
    // Most statements that are refused say so in their first word.
    if let Some(first) = Cursor::new(dialect, query).peek()
        && WRITING_WORDS.contains(first.text(query))
    {
        return refuse(Reason::NotAQuery, first);
    }
    let mut checker = Checker { outline: Outline::new(dialect, query), allowed, is_show: false };
    let mut is_first = true;
    while !checker.outline.next_is(Mark::Semicolon)
        && let Some(item) = checker.outline.next()
    {
        checker.check_structure(&item, is_first)?;
        checker.check_effects(&item)?;
        checker.check_call(&item)?;
        is_first = false;
    }
    let reason = match checker.outline.unfinished() {
        None => return Ok(()),
        Some(Unfinished::Statement) => Reason::NotAQuery,
        Some(Unfinished::Structure) => Reason::Malformed,
    };
    let span = checker.outline.peek().map_or(query.len()..query.len(), Token::span);
    Err(Refusal { reason, span })
}

struct Checker<'a> {
    outline: Outline<'a>,
    /// The functions that the user allows.
    allowed: &'a [String],
    /// The statement is a `SHOW`, in which `CREATE` creates nothing.
    is_show: bool,
}

impl Checker<'_> {
    /// Refuses a statement that is no query, wherever it starts, and what the outline cannot follow.
    fn check_structure(&mut self, item: &Item, is_first: bool) -> Result<(), Refusal> {
        let is_misplaced_closer = item.role == Role::Unknown && item.token.mark().is_some();
        match (item.role, item.clause) {
            (_, Clause::TooDeep) => refuse(Reason::TooDeep, item.token),
            (Role::Unknown, Clause::With) => refuse(Reason::Malformed, item.token),
            _ if is_misplaced_closer => refuse(Reason::Malformed, item.token),
            (Role::Operation, _) if is_first && is_introspection(item) => {
                self.is_show = item.word == Word::Show;
                Ok(())
            }
            (Role::Operation, _) if self.starts_query(item) => Ok(()),
            (Role::Operation | Role::Label, _) => refuse(Reason::NotAQuery, item.token),
            _ => Ok(()),
        }
    }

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
        let is_word = matches!(item.token.kind(), Kind::Name | Kind::Keyword);
        if !is_word || item.follows_dot || item.role == Role::Alias {
            return Ok(());
        }
        let text = item.token.text(self.outline.text());
        let is = |word: &str| text.eq_ignore_ascii_case(word.as_bytes());
        let is_reserved = item.token.is_reserved();
        if item.word == Word::Into {
            return refuse(Reason::Into, item.token);
        }
        // `LOCK IN SHARE MODE`, and a `FOR UPDATE` where the outline expects no clause.
        if is_reserved && is("LOCK")
            || item.word == Word::For && self.outline.next_matches("UPDATE|SHARE|KEY|NO")
        {
            return refuse(Reason::Locking, item.token);
        }
        if (is("NEXT") || is("PREVIOUS")) && self.outline.next_matches("VALUE FOR") {
            return refuse(Reason::Sequence, item.token);
        }
        if is_reserved && !self.is_show && !item.is_call() && WRITING_WORDS.contains(text) {
            return refuse(Reason::NotAQuery, item.token);
        }
        Ok(())
    }

    /// Refuses a call that is not known to be harmless, and an identifier that acts as one.
    fn check_call(&self, item: &Item) -> Result<(), Refusal> {
        let (dialect, query) = (self.outline.dialect(), self.outline.text());
        if item.is_call() {
            let name = self.outline.name_of(item);
            // In `(a).f(1)` the qualifier is an expression, so no list can allow the call.
            let is_qualifier_unknown = item.follows_dot && name.parts().len() == 1;
            if is_qualifier_unknown || !is_allowed_call(dialect, query, name.parts(), self.allowed)
            {
                return Err(Refusal { reason: Reason::Function, span: name.span() });
            }
            return Ok(());
        }
        if !self.is_harmful_name(item)
            || is_allowed_call(dialect, query, &[item.token], self.allowed)
        {
            return Ok(());
        }
        let is_sequence =
            item.token.is_word(query, "NEXTVAL") || item.token.is_word(query, "CURRVAL");
        refuse(if is_sequence { Reason::Sequence } else { Reason::Function }, item.token)
    }

    /// Whether `item` does harm without parentheses, as in `(9).pg_sleep` or `FROM pragma_optimize`.
    fn is_harmful_name(&self, item: &Item) -> bool {
        use Kind::{Keyword, Name, QuotedName, String};
        if !matches!(item.token.kind(), Name | Keyword | QuotedName | String) {
            return false;
        }
        let (dialect, query) = (self.outline.dialect(), self.outline.text());
        if item.follows_dot && has_unicode_escapes(item.token.text(query)) {
            return true;
        }
        let name = item.token.value(dialect, query);
        name.is_some_and(|name| dialect.usage().guards().is_harmful_name(&name, item.follows_dot))
    }
}

/// Whether `item` starts `EXPLAIN`, `SHOW` or `DESCRIBE`, in a dialect that has that statement.
fn is_introspection(item: &Item) -> bool {
    let describes = matches!(item.clause, Clause::Explain | Clause::Tables);
    item.token.kind() == Kind::Keyword
        && match item.word {
            Word::Explain | Word::Show => true,
            Word::Describe | Word::Desc => describes,
            _ => false,
        }
}
