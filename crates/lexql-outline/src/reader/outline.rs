//! The state of the forward pass.

use lexql_core::internal::{OutlineFacts, PhraseMatch, SuspendedCursor};
use lexql_core::{Cursor, Dialect, Kind, Mark, OutlineRules, Token};

use super::level::{CtePart, Expect, Level, QuotedTracker, Statement};
use super::window::Window;
use crate::name::Qualifiers;
use crate::{Clause, Item, Name, Role, Word};

/// The most parentheses, brackets and braces that may be open at once. Tokens that are nested
/// deeper are in [`Clause::TooDeep`].
pub const MAX_DEPTH: usize = 1000;

/// An iterator over the [`Item`]s of a statement, or of several with `;` between them.
#[derive(Debug)]
pub struct Outline<'a> {
    /// It stands after the tokens of `window`.
    pub(super) cursor: Cursor<'a>,
    pub(super) window: Window,
    pub(super) facts: &'a OutlineFacts,
    /// The innermost level.
    pub(super) level: Level,
    pub(super) history: History,
}

/// What the outline remembers besides its innermost level.
#[derive(Debug, Default)]
pub(super) struct History {
    pub(super) outer_levels: Vec<Level>,
    /// The levels that are open beyond [`MAX_DEPTH`].
    pub(super) excess_depth: usize,
    pub(super) previous: Previous,
    /// The parts before the last `.` of the name that is being read.
    pub(super) qualifiers: Qualifiers,
    /// The rest of a phrase that was recognized at its first token.
    pub(super) rest_of_phrase: PhraseMatch,
    /// The current statement is neither a query nor `EXPLAIN` or `SHOW`.
    pub(super) is_beyond_queries: bool,
    /// `None` if no `"a"` in the text can be a string.
    pub(super) quoted: Option<QuotedTracker>,
}

/// The item before the current one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Previous {
    pub(super) token: Token,
    pub(super) word: Word,
    pub(super) role: Role,
}

/// Before the first item, the token is an empty one.
impl Default for Previous {
    fn default() -> Self {
        Self { token: Token::UNSET, word: Word::Other, role: Role::Punctuation }
    }
}

impl Previous {
    #[inline]
    pub(super) fn mark(&self) -> Option<Mark> {
        self.token.mark()
    }
}

/// The token that is being read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Current<'a> {
    pub(super) token: Token,
    pub(super) word: Word,
    pub(super) follows_dot: bool,
    pub(super) statement: &'a [u8],
}

impl<'a> Current<'a> {
    #[inline]
    pub(super) fn text(&self) -> &'a [u8] {
        self.token.text(self.statement)
    }

    /// Whether it cannot be an identifier here.
    #[inline]
    pub(super) fn is_reserved(&self) -> bool {
        self.token.is_reserved() && !self.follows_dot || self.word.is_always_reserved()
    }

    /// Whether it is a quoted identifier with a prefix, such as `U&"a"`.
    #[inline]
    pub(super) fn has_prefixed_quotes(&self) -> bool {
        self.token.kind() == Kind::QuotedName
            && self.text().first().is_some_and(u8::is_ascii_alphabetic)
    }

    /// Whether the dialect has it as a keyword, reserved or not.
    #[inline]
    pub(super) fn is_keyword(&self) -> bool {
        self.token.kind() == Kind::Keyword && !self.follows_dot
    }
}

/// What a statement still lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unfinished {
    /// Its start, as after `EXPLAIN` or `UNION`.
    Statement,
    /// The rest of a `WITH` list, or a closing parenthesis.
    Structure,
}

/// An [`Outline`] that borrows nothing.
#[derive(Debug)]
pub(crate) struct Suspended {
    cursor: SuspendedCursor,
    window: Window,
    level: Level,
    history: History,
}

impl<'a> Outline<'a> {
    /// The outline of `text`, which is read under the session `dialect`.
    #[inline]
    pub fn new(dialect: &'a dyn Dialect, text: &'a [u8]) -> Self {
        let quoted = may_quote_strings(dialect, text).then(QuotedTracker::default);
        let mut outline = Self {
            cursor: Cursor::new(dialect, text),
            window: Window::EMPTY,
            facts: dialect.usage().outline(),
            level: Level::STATEMENT,
            history: History { quoted, ..History::default() },
        };
        outline.window.slide(&mut outline.cursor);
        outline
    }

    pub(crate) fn suspend(self) -> Suspended {
        let Self { cursor, window, level, history, .. } = self;
        Suspended { cursor: cursor.suspend(), window, level, history }
    }

    pub(crate) fn resume(dialect: &'a dyn Dialect, text: &'a [u8], suspended: Suspended) -> Self {
        let Suspended { cursor, window, level, history } = suspended;
        let cursor = Cursor::resume(dialect, text, cursor);
        Self { cursor, window, facts: dialect.usage().outline(), level, history }
    }

    /// The session that the statement is read under.
    #[inline]
    pub fn dialect(&self) -> &'a dyn Dialect {
        self.cursor.dialect()
    }

    /// The text of the statement.
    #[inline]
    pub fn text(&self) -> &'a [u8] {
        self.cursor.text()
    }

    /// The name that ends with `item`, which must be the last item, with its qualifiers.
    #[inline]
    pub fn name_of(&self, item: &Item) -> Name {
        self.history.qualifiers.with_last(item.token)
    }

    /// What the statement would lack if it ended after the last item.
    pub fn unfinished(&self) -> Option<Unfinished> {
        match self.level.expect {
            Expect::Statement | Expect::Cte(CtePart::AfterBody) => Some(Unfinished::Statement),
            Expect::Cte(_) => Some(Unfinished::Structure),
            _ if self.depth() > 0 => Some(Unfinished::Structure),
            _ => None,
        }
    }

    /// Whether the last item is at the level of an `INSERT`, after its first word.
    pub(crate) fn is_in_insert(&self) -> bool {
        self.level.is_insert
    }

    /// Whether the innermost parentheses hold a whole query or an operand of `UNION`, rather than
    /// a derived table or a subquery.
    pub(crate) fn is_in_query_operand(&self) -> bool {
        self.history.outer_levels.last().is_some_and(|outer| {
            outer.statement == Statement::OtherQuery && outer.clause == Clause::Other
        })
    }

    #[inline]
    pub(crate) fn has_rule(&self, rule: OutlineRules) -> bool {
        self.facts.rules.contains(rule)
    }

    #[inline]
    pub(super) fn depth(&self) -> u16 {
        self.history.outer_levels.len() as u16
    }
}

/// Whether `text` has a `"a"` that `dialect` may take for a string.
#[inline]
pub(crate) fn may_quote_strings(dialect: &dyn Dialect, text: &[u8]) -> bool {
    dialect.usage().outline().names_fall_back_to_strings && memchr::memchr(b'"', text).is_some()
}
