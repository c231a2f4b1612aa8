//! The list of the built-in dialects. No other file of this crate names one.

#[cfg(feature = "mariadb")]
#[doc(inline)]
pub use lexql_mariadb::{self as mariadb, MariaDb};
#[cfg(feature = "mysql")]
#[doc(inline)]
pub use lexql_mysql::{self as mysql, MySql, SqlMode};
#[cfg(feature = "postgresql")]
#[doc(inline)]
pub use lexql_postgresql::{self as postgresql, PostgreSql};
#[cfg(feature = "sqlite")]
#[doc(inline)]
pub use lexql_sqlite::{self as sqlite, Sqlite};

crate::any::any_dialect! {
    "mysql" => MySql,
    "sqlite" | "sqlite3" => Sqlite,
    "mariadb" => MariaDb,
    "postgresql" | "postgres" | "pg" => PostgreSql,
}

#[cfg(feature = "mysql")]
impl AnyDialect {
    /// The MySQL session in which this session's digests are computed. Returns `None` unless it is
    /// MySQL or MariaDB.
    pub fn nearest_mysql(&self) -> Option<MySql> {
        match self {
            Self::MySql(session) => Some(*session),
            #[cfg(feature = "mariadb")]
            Self::MariaDb(session) => Some(session.nearest_mysql()),
            #[allow(unreachable_patterns)] // It is reachable if another dialect is compiled in.
            _ => None,
        }
    }
}

/// Returns the dialect string that is nearest to the server version in a log's
/// [banner](crate::log::EntryKind::Banner), or `None` if that does not start with two numbers.
///
/// ```
/// use lexql::log::nearest_dialect;
///
/// assert_eq!(nearest_dialect(b"8.0.15-5").unwrap(), "mysql:8.0.15");
/// assert_eq!(nearest_dialect(b"10.6.4-MariaDB-log").unwrap(), "mariadb:10.11");
/// ```
pub fn nearest_dialect(version: &[u8]) -> Option<String> {
    let version = str::from_utf8(version).ok()?;
    let mut numbers = version.split(['.', '-']).map(str::parse::<u32>);
    let major = numbers.next()?.ok()?;
    let minor = numbers.next()?.ok()?;
    if version.contains("MariaDB") {
        return Some(nearest_mariadb_series(major, minor).to_owned());
    }
    // A patch level is kept only for a series that lexql knows, and only if it has the two digits
    // that a version comment has room for: `/*!80015`.
    if let Some(Ok(patch @ ..100)) = numbers.next()
        && matches!((major, minor), (5, 7) | (8, 0) | (8, 4) | (9, 7))
    {
        return Some(format!("mysql:{major}.{minor}.{patch}"));
    }
    Some(nearest_mysql_series(major, minor).to_owned())
}

/// The first supported series that is not older than this version, or else the newest.
fn nearest_mariadb_series(major: u32, minor: u32) -> &'static str {
    match (major, minor) {
        (..=10, _) => "mariadb:10.11",
        (11, ..=4) => "mariadb:11.4",
        _ => "mariadb:11.8",
    }
}

/// The first supported series that is not older than this version, or else the newest.
fn nearest_mysql_series(major: u32, minor: u32) -> &'static str {
    match (major, minor) {
        (..=7, _) => "mysql:5.7",
        (8, 0) => "mysql:8.0",
        (8, _) => "mysql:8.4",
        _ => "mysql:9.7",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unsupported_series_loses_its_patch_level() {
        assert_eq!(nearest_dialect(b"8.4.3").unwrap(), "mysql:8.4.3");
        assert_eq!(nearest_dialect(b"8.2.0").unwrap(), "mysql:8.4");
        assert_eq!(nearest_dialect(b"5.6.51-log").unwrap(), "mysql:5.7");
        assert_eq!(nearest_dialect(b"unknown"), None);
    }
}
