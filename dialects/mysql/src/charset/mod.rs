//! The character sets that a session can have.
//!
//! The character set decides where tokens end. In GBK the bytes `BF 5C` are one character, while in
//! latin1 the `5C` is a backslash that would escape a quote after it.

mod classes;
mod convert;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use lexql_core::{ByteClasses, ParseNameError};

use crate::Version;
use classes::{CharsetBytes, class_maps};

/// There is one of these in a `static` for each character set, so its address identifies it.
struct Definition {
    name: &'static str,
    /// The class map in 5.7, and the one from 8.0 on.
    classes: [ByteClasses; 2],
}

/// A character set that a client can send. It decides where tokens end, not only what they mean.
///
/// ```
/// use lexql_mysql::Charset;
///
/// assert_eq!("UTF8".parse(), Ok(Charset::UTF8MB3));
/// assert_eq!(Charset::LATIN1.decode(b"caf\xe9").unwrap(), "café");
/// ```
#[derive(Clone, Copy)]
pub struct Charset(&'static Definition);

// This defines a constant for each character set, such as `Charset::GBK`, and the list `ALL`.
include!(concat!(env!("OUT_DIR"), "/charsets.rs"));

impl Charset {
    /// Every character set, in the order of their names.
    pub fn all() -> impl Iterator<Item = Self> {
        ALL.iter().copied()
    }

    /// The server's name for it.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// MySQL's class map for it, from 8.0 on.
    #[inline]
    pub const fn classes(self) -> &'static ByteClasses {
        let [_in_5_7, from_8_0] = &self.0.classes;
        from_8_0
    }

    /// The class map for it in this version of MySQL.
    #[inline]
    pub(crate) fn classes_in(self, version: Version) -> &'static ByteClasses {
        &self.0.classes[usize::from(!version.is_5_7())]
    }

    /// Looks a character set up by the server's name for it, in any case. `utf8` means utf8mb3.
    pub(crate) fn named(name: &[u8]) -> Option<Self> {
        let name = if name.eq_ignore_ascii_case(b"utf8") { b"utf8mb3" } else { name };
        // The commonest, utf8mb4, is last in the list.
        ALL.iter()
            .rev()
            .find(|charset| charset.name().as_bytes().eq_ignore_ascii_case(name))
            .copied()
    }

    /// Whether `name` is a character set that can introduce a string, as in `_utf16'a'`, but can
    /// never be a session's, because it is not compatible with ASCII.
    pub(crate) fn is_wide(name: &[u8]) -> bool {
        const WIDE: [&str; 4] = ["ucs2", "utf16", "utf16le", "utf32"];
        WIDE.iter().any(|wide| wide.as_bytes().eq_ignore_ascii_case(name))
    }
}

impl Default for Charset {
    fn default() -> Self {
        Self::UTF8MB4
    }
}

/// Parses the server's name, in any case.
impl FromStr for Charset {
    type Err = ParseNameError;

    fn from_str(name: &str) -> Result<Self, ParseNameError> {
        Self::named(name.as_bytes()).ok_or_else(|| {
            // The server does have `utf16`, so the message says that only a client cannot use it.
            let is_wide = Self::is_wide(name.as_bytes());
            let what = if is_wide { "client character set" } else { "character set" };
            ParseNameError::new(what, name, Self::all().map(Self::name))
                .suggesting(Self::for_label(name).map(Self::name))
        })
    }
}

impl PartialEq for Charset {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Charset {}

impl Hash for Charset {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

impl fmt::Display for Charset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Charset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
