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

    /// The text to digest in the [nearest MySQL session](Self::nearest_mysql), so that the digest
    /// has the tokens that this session reads in `query`.
    #[cfg(feature = "digest")]
    #[doc(hidden)]
    pub fn text_to_digest<'q>(&self, query: &'q [u8]) -> std::borrow::Cow<'q, [u8]> {
        match self {
            Self::MySql(session) if session.version() > mysql::Version::V5_7 => query.into(),
            _ => mysql::respell_for_digest(self, query),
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
    numbers.next()?.ok()?;
    #[cfg(feature = "mysql")]
    if let Ok(release) = version.parse::<mysql::Version>() {
        return Some(MySql::new(release).to_string());
    }
    // The queries of MariaDB are hashed as those of MySQL 8.0, so its known series is enough.
    #[cfg(feature = "mariadb")]
    if let Ok(release) = version.parse::<mariadb::Version>() {
        // The number of 10.11.6 is 101106.
        let (major, minor) = (release.number() / 10_000, release.number() / 100 % 100);
        let stand_in = MariaDb::new(release).stand_in();
        return Some(stand_in.map_or_else(|| format!("mariadb:{major}.{minor}"), String::from));
    }
    // A dialect string would refuse this version, but its log is still worth reading.
    let nearest = match (version.contains("MariaDB"), major) {
        (true, ..=10) => "mariadb:10.11",
        (true, _) => "mariadb:11.8",
        (false, ..=7) => "mysql:5.7",
        (false, 8) => "mysql:8.4",
        (false, _) => "mysql:9.7",
    };
    Some(nearest.to_owned())
}

#[cfg(all(test, feature = "mariadb"))]
mod tests {
    use super::*;

    #[test]
    fn a_banner_gives_its_own_release_or_the_nearest() {
        assert_eq!(nearest_dialect(b"8.4.3").unwrap(), "mysql:8.4.3");
        assert_eq!(nearest_dialect(b"8.2.0").unwrap(), "mysql:8.2.0");
        assert_eq!(nearest_dialect(b"5.6.51-log").unwrap(), "mysql:5.6.51");
        assert_eq!(nearest_dialect(b"5.5.62-log").unwrap(), "mysql:5.7");
        assert_eq!(nearest_dialect(b"5.5.5-11.4.2-MariaDB").unwrap(), "mariadb:11.4");
        assert_eq!(nearest_dialect(b"10.3.39-MariaDB").unwrap(), "mariadb:10.11");
        assert_eq!(nearest_dialect(b"unknown"), None);
    }
}
