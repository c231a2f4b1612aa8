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
    /// The MySQL session that gives this one its digests. `None` if it is not of that family.
    pub fn nearest_mysql(&self) -> Option<MySql> {
        match self {
            Self::MySql(session) => Some(*session),
            #[cfg(feature = "mariadb")]
            Self::MariaDb(session) => Some(session.nearest_mysql()),
            #[allow(unreachable_patterns)] // Not if another dialect is compiled in.
            _ => None,
        }
    }
}

/// The dialect string that is nearest to the version in a [banner](crate::log::EntryKind::Banner).
///
/// ```
/// use lexql::log::nearest_dialect;
///
/// assert_eq!(nearest_dialect(b"8.0.15-5").unwrap(), "mysql:8.0.15");
/// assert_eq!(nearest_dialect(b"10.6.4-MariaDB-log").unwrap(), "mariadb:10.11");
/// ```
pub fn nearest_dialect(version: &[u8]) -> Option<String> {
    let version = str::from_utf8(version).ok()?;
    let mut numbers = version.split(['.', '-']).map(|number| number.parse::<u32>().ok());
    let series = (numbers.next()??, numbers.next()??);
    let patch = numbers.next().flatten().filter(|&patch| patch < 100);
    Some(match (version.contains("MariaDB"), series, patch) {
        (true, (..=10, _), _) => "mariadb:10.11".to_owned(),
        (true, (11, ..=4), _) => "mariadb:11.4".to_owned(),
        (true, ..) => "mariadb:11.8".to_owned(),
        (_, (major @ (5 | 9), minor @ 7) | (major @ 8, minor @ (0 | 4)), Some(patch)) => {
            format!("mysql:{major}.{minor}.{patch}")
        }
        (_, (..=7, _), _) => "mysql:5.7".to_owned(),
        (_, (8, 0), _) => "mysql:8.0".to_owned(),
        (_, (8, _), _) => "mysql:8.4".to_owned(),
        _ => "mysql:9.7".to_owned(),
    })
}
