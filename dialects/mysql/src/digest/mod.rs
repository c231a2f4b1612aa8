//! Computes statement digests, by which `performance_schema` groups queries.
//!
//! `select * from t where a in (1, 'x')` has the digest text
//! ``SELECT * FROM `t` WHERE `a` IN (...)``.
//!
//! `fill` turns a query into a `list` of the server's token numbers. The digest's hash is the
//! SHA-256 of that list, and `text` writes the same list as SQL.

mod columns;
mod entry;
mod fill;
mod hints;
mod list;
mod nulls;
mod passwords;
mod respell;
mod result;
mod rows;
mod text;

use sha2::{Digest as _, Sha256};

use crate::routines::is_one_routine;
use crate::{MySql, Version};
use entry::token_table;
use fill::fill_list;
use list::TokenList;
pub use respell::respell_for_digest;
pub use result::{Digest, DigestError};

/// The server's default for `max_digest_length`, in bytes.
const DEFAULT_MAX_DIGEST_LENGTH: usize = 1024;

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
}

impl Digester {
    /// A digester with the server's default `max_digest_length` of 1,024 bytes.
    pub fn new() -> Self {
        Self { list: TokenList::new(DEFAULT_MAX_DIGEST_LENGTH), text: Vec::new() }
    }

    /// Matches a server whose `max_digest_length` is `bytes`.
    #[must_use]
    pub fn with_max_digest_length(self, bytes: usize) -> Self {
        Self { list: TokenList::new(bytes), ..self }
    }

    /// Returns the digest of one query.
    ///
    /// For a 5.7 session it returns 8.0's digest. 5.7's own digests are MD5s of other token
    /// numbers.
    ///
    /// # Errors
    /// If the query has a lexical error.
    pub fn digest(
        &mut self,
        session: &MySql,
        query: &(impl AsRef<[u8]> + ?Sized),
    ) -> Result<Digest<'_>, DigestError> {
        let session = &at_least_8_0(session);
        fill_list(&mut self.list, session, query.as_ref())?;
        Ok(self.digest_of_list(session))
    }

    /// Returns only the [hash](Digest::hash) of one query's digest, which is quicker.
    ///
    /// # Errors
    /// If the query has a lexical error.
    pub fn hash(
        &mut self,
        session: &MySql,
        query: &(impl AsRef<[u8]> + ?Sized),
    ) -> Result<[u8; 32], DigestError> {
        fill_list(&mut self.list, &at_least_8_0(session), query.as_ref())?;
        Ok(Sha256::digest(self.list.bytes()).into())
    }

    /// Returns the digest of a query that is plainly one statement, and its length without a `;`
    /// after it. `None` means that the query has a lexical error, or must be split first.
    #[doc(hidden)]
    pub fn digest_single(&mut self, session: &MySql, query: &[u8]) -> Option<(Digest<'_>, usize)> {
        let session = &at_least_8_0(session);
        let facts = fill_list(&mut self.list, session, query).ok()?;
        let len = if facts.has_semicolon { lone_routine_len(session, query)? } else { query.len() };
        Some((self.digest_of_list(session), len))
    }

    /// Hashes the filled list, and writes its text.
    fn digest_of_list(&mut self, session: &MySql) -> Digest<'_> {
        let tokens = token_table(session.version());
        text::write(self.list.bytes(), session.charset(), tokens, &mut self.text);
        let text = str::from_utf8(&self.text).unwrap_or_default();
        Digest { hash: Sha256::digest(self.list.bytes()).into(), text }
    }
}

impl Default for Digester {
    fn default() -> Self {
        Self::new()
    }
}

/// Returns the length of `query` without a final `;`, if it is one routine that ends in a word,
/// such as `END` or a label, with no whitespace to trim.
#[inline]
fn lone_routine_len(session: &MySql, query: &[u8]) -> Option<usize> {
    let statement = query.strip_suffix(b";").unwrap_or(query);
    let last = *statement.last()?;
    let ends_in_word = last.is_ascii_alphanumeric() || last == b'`';
    (ends_in_word && is_one_routine(session, query)).then_some(statement.len())
}

/// Returns the session that a query is digested under: 5.7 is replaced with 8.0.
fn at_least_8_0(session: &MySql) -> MySql {
    if !session.version().is_5_7() {
        return *session;
    }
    MySql::new(Version::V8_0)
        .with_sql_mode(session.sql_mode())
        .with_charset(session.charset())
        .with_prepare(session.prepare())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text_in(version: Version, sql: &str) -> String {
        Digester::new().digest(&MySql::new(version), sql).unwrap().text().to_owned()
    }

    fn text(sql: &str) -> String {
        text_in(Version::V8_4, sql)
    }

    #[test]
    fn lists_and_rows_of_literals_fold() {
        assert_eq!(text("SELECT 1, 'a', NULL;"), "SELECT ?, ...");
        assert_eq!(text("VALUES (1), (2)"), "VALUES (?) /* , ... */");
        assert_eq!(text("VALUES (1, 2), (3, 4), (5, 6), (7)"), "VALUES (...) /* , ... */ , (?)");
    }

    #[test]
    fn a_sign_is_dropped_but_a_subtraction_stays() {
        assert_eq!(text("SELECT -1, a - 1"), "SELECT ? , `a` - ?");
    }

    #[test]
    fn null_is_a_value_only_in_an_expression() {
        assert_eq!(text("DO a = NULL, a IS NOT NULL"), "DO `a` = ? , `a` IS NOT NULL");
    }

    #[test]
    fn hints_are_kept() {
        assert_eq!(text("SELECT /*+ BKA(t@q) */ 1"), "SELECT /*+ BKA ( `t`@`q` ) */ ?");
    }

    #[test]
    fn column_positions_are_kept_from_version_9() {
        let sql = "TABLE t ORDER BY 2 DESC, 3 + a";
        assert_eq!(text_in(Version::V8_4, sql), "TABLE `t` ORDER BY ? DESC , ? + `a`");
        assert_eq!(text_in(Version::V9_7, sql), "TABLE `t` ORDER BY 2 DESC , ? + `a`");
    }
}
