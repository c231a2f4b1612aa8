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
