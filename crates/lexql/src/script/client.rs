//! Which client's rules a dialect's scripts follow.

use crate::Dialect;

/// A dialect whose scripts can be cut into statements, and so compared by [`diff`](crate::diff).
///
/// For a dialect of your own, `impl ScriptDialect for Mine {}` is all it takes: each `;` token
/// then ends a statement.
pub trait ScriptDialect: Dialect + Clone {
    #[doc(hidden)]
    #[inline]
    fn client(&self) -> Client {
        Client::Plain
    }

    #[cfg(feature = "mysql")]
    #[doc(hidden)]
    #[inline]
    fn mysql_mut(&mut self) -> Option<&mut crate::MySql> {
        None
    }
}

/// The program that cuts up a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Client {
    /// One that knows only the dialect's tokens.
    Plain,
    /// The `mysql` client.
    MySql,
    /// The `sqlite3` shell.
    Sqlite,
}

#[cfg(feature = "mysql")]
impl ScriptDialect for crate::MySql {
    #[inline]
    fn client(&self) -> Client {
        Client::MySql
    }

    #[inline]
    fn mysql_mut(&mut self) -> Option<&mut crate::MySql> {
        Some(self)
    }
}

#[cfg(feature = "sqlite")]
impl ScriptDialect for crate::Sqlite {
    #[inline]
    fn client(&self) -> Client {
        Client::Sqlite
    }
}
