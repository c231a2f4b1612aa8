//! Statement digests, as `performance_schema` groups queries by.

mod columns;
mod entries;
mod list;
mod nulls;
mod text;

use std::fmt;

use lexql_core::{Kind, Lexer, Mark, Significant, Token};
use sha2::{Digest as _, Sha256};

use crate::names::{self, number};
use crate::routines::is_one_routine;
use crate::{HintKind, HintTokens, MySql, Version, keyword};
use columns::Columns;
use entries::{TEXTS, Texts};
use list::{CLOSE, TokenList};
use nulls::Nulls;

/// Computes what `STATEMENT_DIGEST()` and `STATEMENT_DIGEST_TEXT()` return. It reuses its buffers,
/// so keep one for each thread.
///
/// ```
/// use lexql_mysql::{Digester, MySql};
///
/// let mut digester = Digester::new();
/// let digest = digester.digest(&MySql::default(), "select * from t where a in (1, 'x')")?;
/// assert_eq!(digest.text(), "SELECT * FROM `t` WHERE `a` IN (...)");
/// assert_eq!(digest.to_string().len(), 64);
/// # Ok::<(), lexql_mysql::DigestError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Digester {
    list: TokenList,
    text: Vec<u8>,
    has_semicolon: bool,
}

impl Digester {
    /// A digester with the server's default `max_digest_length` of 1,024 bytes.
    pub fn new() -> Self {
        Self { list: TokenList::new(1024), text: Vec::new(), has_semicolon: false }
    }

    /// Matches a server whose `max_digest_length` is `bytes`.
    #[must_use]
    pub fn with_max_digest_length(self, bytes: usize) -> Self {
        Self { list: TokenList::new(bytes), ..self }
    }

    /// The digest of one query. For 5.7, whose own digests are MD5s of other numbers, it is 8.0's.
    ///
    /// # Errors
    /// If the query has a fault.
    pub fn digest(
        &mut self,
        session: &MySql,
        query: &(impl AsRef<[u8]> + ?Sized),
    ) -> Result<Digest<'_>, DigestError> {
        let session = &digested_as(session);
        self.fill_list(session, query.as_ref())?;
        Ok(self.finish(session))
    }

    /// Only the [hash](Digest::hash) of one query's digest, which is quicker.
    ///
    /// # Errors
    /// If the query has a fault.
    pub fn hash(
        &mut self,
        session: &MySql,
        query: &(impl AsRef<[u8]> + ?Sized),
    ) -> Result<[u8; 32], DigestError> {
        self.fill_list(&digested_as(session), query.as_ref())?;
        Ok(Sha256::digest(self.list.bytes()).into())
    }

    /// The digest of a query that is plainly one statement, and its length without a `;` after it.
    #[doc(hidden)]
    pub fn digest_single(&mut self, session: &MySql, query: &[u8]) -> Option<(Digest<'_>, usize)> {
        let session = &digested_as(session);
        self.fill_list(session, query).ok()?;
        let len = match query.strip_suffix(b";") {
            _ if !self.has_semicolon => query.len(),
            bare => {
                let bare = bare.unwrap_or(query);
                let ends_in_word =
                    bare.last().is_some_and(|&last| last.is_ascii_alphanumeric() || last == b'`');
                (ends_in_word && is_one_routine(session, query)).then_some(bare.len())?
            }
        };
        Some((self.finish(session), len))
    }

    fn finish(&mut self, session: &MySql) -> Digest<'_> {
        text::write(self.list.bytes(), (session.charset(), texts(session)), &mut self.text);
        let text = str::from_utf8(&self.text).unwrap_or_default();
        Digest { hash: Sha256::digest(self.list.bytes()).into(), text }
    }

    fn fill_list(&mut self, session: &MySql, query: &[u8]) -> Result<(), DigestError> {
        let list = &mut self.list;
        list.clear();
        self.has_semicolon = false;
        let (mut nulls, mut columns) =
            (Nulls::default(), session.version().is_9().then(Columns::default));
        // A `;` counts only if something follows it.
        let mut semicolon_is_due = false;
        let mut tokens = Lexer::new(session, query).significant();
        while let Some(token) = tokens.next() {
            if semicolon_is_due {
                list.add(b';'.into());
            }
            semicolon_is_due = token.mark() == Some(Mark::Semicolon);
            let number = match token.kind() {
                Kind::Keyword | Kind::Mark => {
                    let number = names::number_of(session, token, token.text(query));
                    // Only a prepared statement can hold a `?`, whatever the session says.
                    if number == u16::from(b'?') {
                        list.add_value();
                    } else if number == number::NULL_SYM && nulls.is_value() {
                        list.add_null_value();
                    } else if !semicolon_is_due {
                        list.add(number);
                    }
                    number
                }
                Kind::Name | Kind::QuotedName if !token.has_escapes() => {
                    let quote = usize::from(token.kind() == Kind::QuotedName);
                    let len = token.span().len() - 2 * quote;
                    list.add_name(number::TOK_IDENT, &query[token.start() + quote..], len);
                    number::TOK_IDENT
                }
                _ => {
                    match columns.as_ref().and_then(|columns| columns.number(session, query, token))
                    {
                        Some(column) => {
                            list.add_column(column);
                            number::TOK_GENERIC_VALUE
                        }
                        None => add_other(list, session, query, token)?,
                    }
                }
            };
            nulls.follow(number);
            self.has_semicolon |= semicolon_is_due;
            if number == CLOSE && columns.is_none() && list.absorbs_rows() {
                tokens = after_rows(tokens, query);
            }
            if let Some(columns) = &mut columns {
                columns.follow(number);
            }
        }
        Ok(())
    }
}

impl Default for Digester {
    fn default() -> Self {
        Self::new()
    }
}

/// Skips rows such as `, (1, 'a', NULL)`. Most of a dump is those.
#[inline(never)]
fn after_rows<'a, 'd>(
    mut tokens: Significant<'a, &'d MySql>,
    query: &[u8],
) -> Significant<'a, &'d MySql> {
    let is_value = |token: Token| match token.kind() {
        Kind::String => query[token.start()] != b'$',
        Kind::Integer | Kind::Real | Kind::Blob => true,
        _ => token.keyword() == Some(keyword::NULL),
    };
    let (mut row_start, mut count) = (tokens.lexer_mut().checkpoint(), 0usize);
    while let Some(token) = tokens.next() {
        // Commas and values take turns, but for the `(` in second place.
        count = match token.mark() {
            None if count % 2 == 0 && count > 0 && is_value(token) => count + 1,
            Some(Mark::Comma) if count == 0 || count % 2 == 1 && count > 1 => count + 1,
            Some(Mark::LeftParen) if count == 1 => 2,
            Some(Mark::RightParen) if count % 2 == 1 && count > 3 => {
                row_start = tokens.lexer_mut().checkpoint();
                0
            }
            _ => break,
        };
    }
    tokens.lexer_mut().rewind(row_start);
    tokens
}

fn digested_as(session: &MySql) -> MySql {
    if !session.version().is_5_7() {
        return *session;
    }
    MySql::new(Version::V8_0)
        .with_sql_mode(session.sql_mode())
        .with_charset(session.charset())
        .with_prepare(session.prepare())
}

fn texts(session: &MySql) -> Texts {
    TEXTS[usize::from(session.version().is_9())]
}

/// Adds any token but a keyword, a mark or a plain name, and returns what it is to a `NULL` after it.
fn add_other(
    list: &mut TokenList,
    session: &MySql,
    query: &[u8],
    token: Token,
) -> Result<u16, DigestError> {
    let text = token.text(query);
    match token.kind() {
        Kind::Fault => return Err(DigestError { token }),
        Kind::QuotedName => {
            let name = token.value(session, query).unwrap_or_default();
            list.add_name(number::TOK_IDENT, &name, name.len());
        }
        Kind::Integer | Kind::Real | Kind::Blob => {
            list.drop_signs(texts(session));
            list.add_value();
        }
        Kind::String if !text.starts_with(b"$") => list.add_value(),
        Kind::AtName | Kind::Parameter => list.add_value(),
        Kind::Hint => {
            add_hint(list, session, query, token);
            return Ok(number::TOK_HINT_COMMENT_CLOSE);
        }
        _ => list.add(names::number_of(session, token, text)),
    }
    Ok(number::TOK_GENERIC_VALUE)
}

fn add_hint(list: &mut TokenList, session: &MySql, query: &[u8], hint: Token) {
    let mut tokens = HintTokens::new(session, query, hint).peekable();
    if tokens.peek().is_none() {
        return;
    }
    list.add(number::TOK_HINT_COMMENT_OPEN);
    while let Some(token) = tokens.next() {
        let text = &query[token.span()];
        match token.kind() {
            HintKind::Number | HintKind::Text => list.add_value(),
            HintKind::Name => {
                let touched = tokens.peek().is_some_and(|next| next.kind() == HintKind::QueryBlock);
                let number = if touched { number::TOK_IDENT_AT } else { number::TOK_IDENT };
                add_hint_name(list, number, text);
            }
            HintKind::QueryBlock => {
                list.add(b'@'.into());
                add_hint_name(list, number::TOK_IDENT, &text[1..]);
            }
            _ => list.add(token.number),
        }
    }
    list.add(number::TOK_HINT_COMMENT_CLOSE);
}

fn add_hint_name(list: &mut TokenList, number: u16, text: &[u8]) {
    let [quote @ (b'`' | b'"'), body @ .., _] = text else {
        return list.add_name(number, text, text.len());
    };
    let mut is_second = false;
    let keep = |&byte: &u8| {
        is_second = byte == *quote && !is_second;
        byte != *quote || is_second
    };
    let name: Vec<u8> = body.iter().copied().filter(keep).collect();
    list.add_name(number, &name, name.len());
}

/// The digest of a statement. It displays as the server shows the hash: 64 hex digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Digest<'a> {
    hash: [u8; 32],
    text: &'a str,
}

impl<'a> Digest<'a> {
    /// The SHA-256 of the statement's tokens.
    pub const fn hash(&self) -> [u8; 32] {
        self.hash
    }

    /// The statement with `?` for each literal, which makes it safe to log.
    pub const fn text(&self) -> &'a str {
        self.text
    }
}

impl fmt::Display for Digest<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = self.hash.map(|byte| {
            [byte >> 4, byte & 15].map(|nibble| b"0123456789abcdef"[usize::from(nibble)])
        });
        f.write_str(str::from_utf8(digits.as_flattened()).unwrap_or_default())
    }
}

/// A statement with a fault has no digest. The error holds none of its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DigestError {
    token: Token,
}

impl DigestError {
    /// The first token with a fault.
    pub const fn token(&self) -> Token {
        self.token
    }
}

impl fmt::Display for DigestError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no digest: a fault at byte {}", self.token.start())?;
        self.token.fault().map_or(Ok(()), |fault| write!(f, ": {fault}"))
    }
}

impl std::error::Error for DigestError {}
