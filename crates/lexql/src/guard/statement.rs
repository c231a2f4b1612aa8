//! Finds the type of a statement, such as `SELECT` or `DELETE`.

use crate::Dialect;

/// Returns the statement type: the first keyword in upper case, after any `(`. After `WITH` it is
/// the type of the main statement. Returns `None` if the statement does not start with a keyword.
///
/// ```
/// use lexql::Sqlite;
/// use lexql::guard::verb;
///
/// assert_eq!(verb(&Sqlite::default(), "with a as (select 1) delete from t"), Some("DELETE"));
/// ```
#[doc(alias = "statement_type")]
pub fn verb<'d>(dialect: &'d impl Dialect, query: &(impl AsRef<[u8]> + ?Sized)) -> Option<&'d str> {
    let keyword = lexql_outline::statement_type(dialect, query.as_ref())?.keyword()?;
    Some(dialect.keywords().get(keyword)?.word())
}
