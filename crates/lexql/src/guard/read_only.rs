//! Whether a query only reads.

use lexql_core::Syntax;

use super::calls::{Calls, Level};
use super::cursor::{Cursor, may_be_name};
use super::statement::{self, QUERY_VERBS};
use super::{Reason, Refusal};
use crate::{Dialect, Kind, Lexer, Mark, Token};

/// Where one of these is reserved it has no place in a query, and may start a statement without a `;`.
const WRITING_VERBS: &str =
    "INSERT UPDATE DELETE MERGE CREATE ALTER DROP TRUNCATE GRANT REVOKE EXEC EXECUTE";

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
        Walk {
            guard: self,
            cursor: Cursor::new(dialect, query.as_ref()),
            calls: Calls::default(),
            open: Vec::new(),
        }
        .statement()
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

struct Walk<'a> {
    guard: &'a ReadOnly,
    cursor: Cursor<'a>,
    calls: Calls<'a>,
    /// For each open bracket, what is outside it, and whether it holds a part of a `WITH`.
    open: Vec<(Level, bool)>,
}

impl Walk<'_> {
    fn statement(&mut self) -> Result<(), Refusal> {
        let cursor = &mut self.cursor;
        let is_keyword = cursor.ahead.is_some_and(|token| token.kind() == Kind::Keyword);
        let is_show = is_keyword && cursor.eat(&["SHOW"]);
        let describes = cursor.dialect.keywords().lookup("DESCRIBE").is_some();
        if is_keyword
            && !is_show
            && (cursor.eat(&["EXPLAIN"]) || describes && cursor.eat(&["DESCRIBE", "DESC"]))
        {
            if describes && statement::is_described_table(cursor.clone()) {
                return Ok(());
            }
            statement::take_explain_options(cursor);
        }
        if !is_show {
            self.start_query()?;
        }
        while !self.cursor.sees_end()
            && let Some(token) = self.cursor.take()
        {
            match token.mark() {
                Some(Mark::LeftParen) => self.open_bracket(token)?,
                Some(Mark::RightParen) => self.close_bracket(token)?,
                Some(Mark::Assign) => refuse(Reason::Assignment, token)?,
                _ => self.other(token, is_show)?,
            }
        }
        self.expect(self.open.is_empty(), Reason::Malformed)
    }

    fn expect(&self, holds: bool, reason: Reason) -> Result<(), Refusal> {
        if holds { Ok(()) } else { Err(self.cursor.refusal(reason)) }
    }

    /// Goes through brackets and `WITH`s up to a verb, which must be a query's.
    fn start_query(&mut self) -> Result<(), Refusal> {
        loop {
            if let Some(bracket) =
                self.cursor.ahead.filter(|_| self.cursor.eat_mark(Mark::LeftParen))
            {
                self.open.push((self.calls.open(bracket), false));
            } else if statement::take_with(&mut self.cursor) {
                self.start_part()?;
            } else {
                // Right before a dot, some servers take any keyword for a name.
                let is_verb = self.cursor.sees(QUERY_VERBS) && !self.sees_a_keyword_as_a_name();
                return self.expect(is_verb, Reason::NotAQuery);
            }
        }
    }

    fn sees_a_keyword_as_a_name(&self) -> bool {
        let Cursor { dialect, query, ahead, .. } = self.cursor;
        let name = ahead.filter(|token| token.keyword().is_none());
        name.is_some_and(|name| dialect.keywords().lookup(name.text(query)).is_some())
    }

    fn start_part(&mut self) -> Result<(), Refusal> {
        let is_head = statement::take_part_head(&mut self.cursor);
        self.open.push((self.calls.start_part(), true));
        self.expect(is_head, Reason::Malformed)
    }

    fn open_bracket(&mut self, token: Token) -> Result<(), Refusal> {
        let name = &self.calls.name;
        if self.calls.is_call(&self.cursor) && !self.is_allowed(name) {
            let span = name.first().unwrap_or(&token).start()..name.last().unwrap_or(&token).end();
            return Err(Refusal { reason: Reason::Function, span });
        }
        self.open.push((self.calls.open(token), false));
        if self.cursor.sees(&["WITH"]) { self.start_query() } else { Ok(()) }
    }

    fn close_bracket(&mut self, token: Token) -> Result<(), Refusal> {
        let Some((outer, is_part)) = self.open.pop() else {
            return refuse(Reason::Malformed, token);
        };
        self.calls.close(token, outer);
        if !is_part {
            return Ok(());
        }
        let is_tail = statement::take_part_tail(&mut self.cursor);
        self.expect(is_tail, Reason::Malformed)?;
        if self.cursor.eat_mark(Mark::Comma) {
            self.start_part()?;
        }
        self.start_query()
    }

    fn other(&mut self, token: Token, is_show: bool) -> Result<(), Refusal> {
        let (cursor, follows_dot) = (&self.cursor, self.calls.follows_dot());
        self.calls.follow(cursor, token);
        let is = |words: &[&str]| !follows_dot && cursor.is(Some(token), words);
        // A call is judged at its bracket.
        let is_called = cursor.sees_mark(Mark::LeftParen);
        let reason = if !may_be_name(token) {
            return Ok(());
        } else if is(&["INTO"]) {
            Reason::Into
        } else if is(&["FOR"]) && cursor.sees(&["UPDATE", "SHARE", "KEY", "NO"])
            || self.calls.has_reserved("LOCK")
        {
            Reason::Locking
        } else if is(&["NEXT", "PREVIOUS"])
            && cursor.sees(&["VALUE"])
            && cursor.later().sees(&["FOR"])
        {
            Reason::Sequence
        } else if !is_show && !is_called && self.calls.has_reserved(WRITING_VERBS) {
            Reason::NotAQuery
        } else if !is_called && self.is_harmful(token, follows_dot) && !self.is_allowed(&[token]) {
            if cursor.is(Some(token), &["NEXTVAL", "CURRVAL"]) {
                Reason::Sequence
            } else {
                Reason::Function
            }
        } else {
            return Ok(());
        };
        refuse(reason, token)
    }

    fn is_harmful(&self, name: Token, follows_dot: bool) -> bool {
        let Cursor { dialect, query, .. } = self.cursor;
        follows_dot && has_unread_escapes(name.text(query))
            || name
                .value(dialect, query)
                .is_some_and(|name| dialect.usage().guards().is_harmful_name(&name, follows_dot))
    }

    fn is_allowed(&self, parts: &[Token]) -> bool {
        let Cursor { dialect, query, .. } = self.cursor;
        let folds = dialect.syntax().contains(Syntax::LOWER_CASE_IDENTIFIERS);
        let keeps_case = |part: &Token| folds && part.kind() == Kind::QuotedName;
        let value = |part: &Token| {
            let value = part.value_str(dialect, query).filter(|value| !value.contains('.'))?;
            let is_name = part.kind() != Kind::String && !has_unread_escapes(part.text(query));
            is_name.then(|| {
                if keeps_case(part) { value.into_owned() } else { value.to_ascii_lowercase() }
            })
        };
        let Some(values) = parts.iter().map(value).collect::<Option<Vec<_>>>() else {
            return false;
        };
        let is_keyword = matches!(parts, [only] if only.kind() == Kind::Keyword);
        let (usage, version) = (dialect.usage(), dialect.version_number());
        let is_built_in = match &values[..] {
            [schema, function] if usage.guards().is_system_schema(schema) => {
                usage.guards().is_harmless_call(function, false, version)
            }
            [function] => usage.guards().is_harmless_call(function, is_keyword, version),
            _ => false,
        };
        let (name, is_exact) = (values.join("."), parts.iter().any(keeps_case));
        is_built_in
            || self
                .guard
                .allowed
                .iter()
                .any(|allowed| *allowed == name || !is_exact && allowed.eq_ignore_ascii_case(&name))
    }
}

/// Only the parser decodes `U&"…"`, by an escape character that may follow it.
fn has_unread_escapes(text: &[u8]) -> bool {
    matches!(text, [b'u' | b'U', b'&', ..])
}
