//! SQLite's versions, and the rules of the tokenizer that differ between them.

use std::fmt;
use std::str::FromStr;

use lexql_core::{ParseNameError, Syntax};

/// A version of SQLite 3, by its minor number. A patch release changes no token and no function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Version {
    minor: u8,
}

impl Version {
    /// The version that lexql knows. Any other is read as this one, with the rules of
    /// [`syntax`](Self::syntax).
    pub(crate) const KNOWN: Self = Self { minor: 55 };

    /// The number in the form of `sqlite3_libversion_number`: 3040000 for 3.40.
    pub(crate) fn number(self) -> u32 {
        3_000_000 + u32::from(self.minor) * 1000
    }

    /// The rules in which it differs from the known version.
    #[inline]
    pub(crate) fn syntax(self) -> Syntax {
        let mut syntax = Syntax::empty();
        syntax.set(Syntax::NO_ARROWS, self.minor < 38);
        syntax.set(Syntax::NO_DIGIT_SEPARATORS | Syntax::WORD_MAY_FOLLOW_HEX, self.minor < 46);
        syntax
    }
}

impl Default for Version {
    fn default() -> Self {
        Self::KNOWN
    }
}

/// Parses `3`, `3.40` or `3.40.1`. A package's suffix may follow, as in `3.40.1-2+deb12u1`, or the
/// date and hash that `sqlite3 --version` prints.
impl FromStr for Version {
    type Err = ParseNameError;

    fn from_str(text: &str) -> Result<Self, ParseNameError> {
        const CHOICES: [&str; 2] = ["sqlite:3.55.0", "or any other release from 3.35 on"];
        let release = match text.trim().split_once(' ') {
            // Other text after a space stays, and is rejected below.
            Some((release, date)) if date.starts_with("20") => release,
            _ => text.trim(),
        };
        let (release, _package) = release.split_once('-').unwrap_or((release, ""));
        let numbers: Result<Vec<u8>, _> = release.split('.').map(str::parse).collect();
        match numbers.as_deref() {
            Ok([3]) => Ok(Self::KNOWN),
            // The upper bound leaves room for future releases, and rejects a number far past them.
            Ok(&[3, minor @ 35..=75] | &[3, minor @ 35..=75, _]) => Ok(Self { minor }),
            _ => Err(ParseNameError::new("SQLite version", text, CHOICES)),
        }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "3.{}", self.minor)
    }
}
