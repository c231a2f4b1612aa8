//! The type of a statement.

use crate::Dialect;

/// The type of a statement: its first keyword in upper case, after any `(`. For `WITH` it is that of
/// the main statement. `None` if it starts with no keyword.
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
