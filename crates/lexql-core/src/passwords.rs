//! Finds the passwords that are not written as strings, such as the `x` of `IDENTIFIED BY x`.
//!
//! Most such statements are syntax errors, and those are the ones that end up in logs.

use std::fmt;
use std::ops::Range;

use crate::phrase::PhraseMatch;
use crate::word_set::WordSet;
use crate::{Cursor, Dialect, Kind, Mark, PhraseKind, Token};

/// After one of these, `SET password = a` and `ALTER user` are about columns.
const TABLE_WORDS: WordSet = WordSet::of_words("INSERT REPLACE UPDATE TABLE");
const COLUMN_WORDS: WordSet = WordSet::of_words("SET ALTER");

/// Finds what stands where a password does, unless that is a string or a bind parameter. It goes by
/// the dialect's phrases of the kind [`PhraseKind::Password`].
///
/// ```
/// use lexql::dialect::Passwords;
/// use lexql::{Lexer, MySql};
///
/// let session = MySql::default();
/// let query = b"CREATE USER a IDENTIFIED BY b!c";
/// let mut passwords = Passwords::new(&session, query);
/// let found = Lexer::new(&session, query).find_map(|token| passwords.around(token.span()));
/// assert_eq!(found, Some(28..31));
/// ```
pub struct Passwords<'a> {
    dialect: &'a dyn Dialect,
    query: &'a [u8],
    phrases: &'a WordSet,
    /// It is made at the first word that may start a phrase, and goes only as far as it must.
    cursor: Option<Cursor<'a>>,
    statement: Statement,
    last_found: Range<usize>,
}

/// What the words so far have shown the current statement to be about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Statement {
    Unknown,
    Table,
    Credentials,
}

impl<'a> Passwords<'a> {
    /// Prepares to search `query`, as the session `dialect` reads it.
    #[inline]
    pub fn new(dialect: &'a dyn Dialect, query: &'a [u8]) -> Self {
        let phrases = dialect.usage().outline().phrases(PhraseKind::Password);
        let statement = Statement::Unknown;
        Self { dialect, query, phrases, cursor: None, statement, last_found: 0..0 }
    }

    /// Returns the span of the password that the token at `token` is a part of. Call it for each
    /// significant token in turn.
    #[inline]
    pub fn around(&mut self, token: Range<usize>) -> Option<Range<usize>> {
        let start = token.start;
        if start >= self.last_found.end {
            let text = self.query.get(token)?;
            if self.statement != Statement::Credentials && !self.phrases.may_start_with(text) {
                return None;
            }
            self.search_through(start);
        }
        self.last_found.contains(&start).then(|| self.last_found.clone())
    }

    /// Reads the tokens up to the one at `offset`, and the whole of a phrase that starts there.
    #[inline(never)]
    fn search_through(&mut self, offset: usize) {
        let mut cursor =
            self.cursor.take().unwrap_or_else(|| Cursor::new(self.dialect, self.query));
        while let Some(token) = cursor.peek()
            && token.start() <= offset
        {
            match self.phrase_at(&cursor) {
                Some(phrase) => self.take_phrase(&mut cursor, phrase),
                None => {
                    self.track_statement(token);
                    cursor.next();
                }
            }
        }
        self.cursor = Some(cursor);
    }

    /// The phrase about passwords that starts at the cursor, if it counts in this statement.
    fn phrase_at(&self, cursor: &Cursor<'_>) -> Option<PhraseMatch> {
        let word = cursor.peek()?.text(self.query);
        let find = |phrases: &WordSet| {
            if phrases.may_start_with(word) {
                phrases.find(self.query, cursor.clone())
            } else {
                None
            }
        };
        match self.statement {
            Statement::Table if COLUMN_WORDS.contains(word) => None,
            Statement::Table | Statement::Unknown => find(self.phrases),
            Statement::Credentials => find(self.phrases).or_else(|| {
                find(self.dialect.usage().outline().phrases(PhraseKind::PasswordOption))
            }),
        }
    }

    fn track_statement(&mut self, token: Token) {
        if token.mark() == Some(Mark::Semicolon) {
            self.statement = Statement::Unknown;
        } else if self.statement == Statement::Unknown
            && TABLE_WORDS.contains(token.text(self.query))
        {
            self.statement = Statement::Table;
        }
    }

    /// Moves past `phrase`, and notes the password at its end if it has one.
    fn take_phrase(&mut self, cursor: &mut Cursor<'_>, phrase: PhraseMatch) {
        self.statement = Statement::Credentials;
        let word_count = phrase.token_count() - u32::from(phrase.ends_with_wildcard());
        let last_word = cursor.by_ref().take(word_count as usize).last();
        // In `CREATE USER a, password IDENTIFIED BY b`, the word `password` names an account.
        let starts_phrase = self.phrases.find(self.query, cursor.clone()).is_some();
        if !phrase.ends_with_wildcard() || starts_phrase || is_hidden_anyway(cursor) {
            return;
        }
        let Some(first) = cursor.next() else { return };
        // The password `Password!1` starts with what looks like a keyword.
        let start = match last_word {
            Some(word) if word.mark().is_none() && first.mark().is_some() => {
                if word.end() == first.start() { word.start() } else { first.start() }
            }
            _ => first.start(),
        };
        self.last_found = start..take_rest_of_password(cursor, first);
    }
}

impl fmt::Debug for Passwords<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Passwords").field("last_found", &self.last_found).finish_non_exhaustive()
    }
}

/// Whether a string or a bind parameter comes next: `'a'`, `_utf8'a'`, psql's `:'a'`, `?` or `$1`.
fn is_hidden_anyway(cursor: &Cursor<'_>) -> bool {
    let mut tokens = cursor.clone();
    let Some(first) = tokens.next() else { return true };
    let touching = tokens.next().filter(|next| next.start() == first.end());
    if first.kind() == Kind::Parameter || first.mark() == Some(Mark::Question) {
        let has_name = first.text(cursor.text()).iter().any(u8::is_ascii_alphabetic);
        return !has_name && touching.is_none_or(is_separator);
    }
    if first.mark() == Some(Mark::Colon) {
        return touching.is_some_and(|next| next.kind() == Kind::String);
    }
    matches!(first.kind(), Kind::String | Kind::Introducer)
}

/// Takes the tokens that follow `first` without whitespace, and returns where they end. The unquoted
/// password `a-b,c!` is six tokens.
fn take_rest_of_password(cursor: &mut Cursor<'_>, first: Token) -> usize {
    let is_quoted = matches!(first.kind(), Kind::QuotedName | Kind::Blob);
    let mut end = first.end();
    while let Some(token) = cursor.peek()
        && token.start() == end
    {
        let ends_word = cursor
            .text()
            .get(token.end())
            .is_none_or(|&next| next.is_ascii_whitespace() || next == b';');
        let is_semicolon = token.mark() == Some(Mark::Semicolon);
        if is_separator(token) && (is_quoted || ends_word || is_semicolon) {
            break;
        }
        end = token.end();
        cursor.next();
    }
    end
}

fn is_separator(token: Token) -> bool {
    matches!(token.mark(), Some(Mark::Comma | Mark::RightParen | Mark::Semicolon))
}
