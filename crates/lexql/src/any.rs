//! Defines `AnyDialect`, an enum of the built-in dialects for choosing one at run time.
//!
//! It is a macro, so that `dialects.rs` has the only list of them.

/// Declares `AnyDialect` from lines such as `"sqlite" | "sqlite3" => Sqlite,`. The first string is
/// both the dialect's name and its cargo feature, and any others are aliases.
macro_rules! any_dialect {
    ($($name:literal $(| $alias:literal)* => $type:ident,)*) => {
        #[cfg(any($(feature = $name),*))]
        pub use any::AnyDialect;

        #[cfg(any($(feature = $name),*))]
        mod any {
            use std::fmt;

            use crate::ParseNameError;
            use crate::script::client::Client;

            /// Any built-in dialect, usually parsed from a string. It costs one branch for each
            /// token or batch. [`DynDialect`](crate::DynDialect) can hold one of your own too.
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
                $(#[cfg(feature = $name)] #[doc = concat!("`", $name, "`")] $type(super::$type),)*
            }

            impl AnyDialect {
                /// The name of each dialect that is compiled in. It parses to the default session.
                pub const NAMES: &[&str] = &[$(#[cfg(feature = $name)] $name),*];

                /// Its name among [`NAMES`](Self::NAMES), without version or options.
                pub const fn name(&self) -> &'static str {
                    match self {
                        $(#[cfg(feature = $name)] Self::$type(_) => $name,)*
                    }
                }

                /// The dialect string of the known release that stands in for this session's, or
                /// `None` if lexql knows its series. Version comments still go by the session's own
                /// release, and so do the keywords and functions that are known to differ.
                ///
                /// ```
                /// use lexql::AnyDialect;
                ///
                /// assert_eq!("mysql:9.6.0".parse::<AnyDialect>()?.stand_in(), Some("mysql:9.7"));
                /// assert_eq!("mysql:8.0.36-28".parse::<AnyDialect>()?.stand_in(), None);
                /// # Ok::<(), lexql::ParseNameError>(())
                /// ```
                pub fn stand_in(&self) -> Option<&'static str> {
                    match self {
                        $(#[cfg(feature = $name)] Self::$type(session) => session.stand_in(),)*
                    }
                }
            }

            /// Evaluates `$call` with `$inner` bound to the concrete session inside `$any`.
            macro_rules! with_inner {
                ($any:ident, $inner:ident => $call:expr) => {
                    match $any {
                        $(#[cfg(feature = $name)] AnyDialect::$type($inner) => $call,)*
                    }
                };
            }

            impl crate::Dialect for AnyDialect {
                lexql_core::forward_dialect!(with_inner);
            }

            impl crate::script::ScriptDialect for AnyDialect {
                #[inline]
                fn client(&mut self) -> &mut dyn Client {
                    with_inner!(self, inner => inner.client())
                }
            }

            $(#[cfg(feature = $name)]
            impl From<super::$type> for AnyDialect {
                fn from(session: super::$type) -> Self {
                    Self::$type(session)
                }
            })*

            /// Parses `name[:version][,option]...`, in any case. Each dialect documents its options.
            impl std::str::FromStr for AnyDialect {
                type Err = ParseNameError;

                fn from_str(text: &str) -> Result<Self, ParseNameError> {
                    let text = text.trim_start();
                    let name_len = text.find([':', ',', ' ']).unwrap_or(text.len());
                    let (name, rest) = text.split_at(name_len);
                    let rest = rest.trim_start();
                    // `SELECT version()` puts no colon after the name: `PostgreSQL 16.4 on x86_64`.
                    let colon = if rest.is_empty() || rest.starts_with([':', ',']) { "" } else { ":" };
                    // Each dialect parses the whole string, and knows only its own main name.
                    match name.trim().to_ascii_lowercase().as_str() {
                        $(#[cfg(feature = $name)]
                        $name $(| $alias)* => [$name, colon, rest].concat().parse().map(Self::$type),)*
                        _ => Err(ParseNameError::new("dialect", name.trim(), Self::NAMES.iter().copied())),
                    }
                }
            }

            /// Writes a dialect string that parses back to the same session.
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
                fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                    String::deserialize(from)?.parse().map_err(serde::de::Error::custom)
                }
            }
        }
    };
}
pub(crate) use any_dialect;
