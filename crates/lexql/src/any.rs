//! A dialect that is chosen at run time.

use std::fmt;
use std::str::FromStr;

use crate::script::{Client, ScriptDialect};
use crate::{Dialect, ParseNameError};

const NAMES: &[&str] = &[
    #[cfg(feature = "mysql")]
    "mysql",
    #[cfg(feature = "sqlite")]
    "sqlite",
];

/// Any built-in dialect, usually parsed from a string. It costs one branch for each token or batch.
///
/// ```
/// use lexql::{AnyDialect, Lexer};
///
/// let dialect: AnyDialect = "mysql:8.0,ANSI_QUOTES,gbk".parse()?;
/// assert_eq!(Lexer::new(&dialect, "SELECT 1").count(), 3);
///
/// let error = "mysql,ANSI_QOUTES".parse::<AnyDialect>().unwrap_err();
/// assert_eq!(error.suggestion(), Some("ANSI_QUOTES"));
/// # Ok::<(), lexql::ParseNameError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AnyDialect {
    /// `mysql`
    #[cfg(feature = "mysql")]
    MySql(crate::MySql),
    /// `sqlite`
    #[cfg(feature = "sqlite")]
    Sqlite(crate::Sqlite),
}

macro_rules! with_inner {
    ($any:ident, $inner:ident => $call:expr) => {
        match $any {
            #[cfg(feature = "mysql")]
            AnyDialect::MySql($inner) => $call,
            #[cfg(feature = "sqlite")]
            AnyDialect::Sqlite($inner) => $call,
        }
    };
}

impl Dialect for AnyDialect {
    lexql_core::forward_dialect!(with_inner);
}

impl ScriptDialect for AnyDialect {
    #[inline]
    fn client(&self) -> Client {
        with_inner!(self, inner => inner.client())
    }

    #[cfg(feature = "mysql")]
    #[inline]
    fn mysql_mut(&mut self) -> Option<&mut crate::MySql> {
        with_inner!(self, inner => inner.mysql_mut())
    }
}

#[cfg(feature = "mysql")]
impl From<crate::MySql> for AnyDialect {
    fn from(session: crate::MySql) -> Self {
        Self::MySql(session)
    }
}

#[cfg(feature = "sqlite")]
impl From<crate::Sqlite> for AnyDialect {
    fn from(sqlite: crate::Sqlite) -> Self {
        Self::Sqlite(sqlite)
    }
}

/// `name[:version][,option]...`, in any case. Each dialect documents its options.
impl FromStr for AnyDialect {
    type Err = ParseNameError;

    fn from_str(text: &str) -> Result<Self, ParseNameError> {
        let name = text.split([':', ',']).next().unwrap_or_default().trim();
        match name.to_ascii_lowercase().as_str() {
            #[cfg(feature = "mysql")]
            "mysql" => text.parse().map(Self::MySql),
            #[cfg(feature = "sqlite")]
            "sqlite" => text.parse().map(Self::Sqlite),
            _ => Err(ParseNameError::new("dialect", name, NAMES.iter().copied())),
        }
    }
}

/// A string that parses back to it.
impl fmt::Display for AnyDialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_inner!(self, inner => fmt::Display::fmt(inner, f))
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for AnyDialect {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for AnyDialect {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}
