//! Defines the server's version, which decides the keywords and which version comments are code.
//!
//! `/*M!110400 a */` is code from 11.4.0 on, and a comment before.

use std::fmt;
use std::str::FromStr;

use lexql_core::ParseNameError;

/// The patch number that stands for "the newest": no version comment of the series is above it.
const NEWEST: u32 = 99;

/// A version of the 10.11, 11.4 or 11.8 series.
///
/// ```
/// use lexql_mariadb::Version;
///
/// assert_eq!("10.11.19".parse::<Version>()?.number(), 101119);
/// # Ok::<(), lexql_core::ParseNameError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version(u32);

impl Version {
    /// The newest of the 10.11 series: it runs every version comment up to `/*M!101199`.
    pub const V10_11: Self = Self(101_100 + NEWEST);
    /// The newest of the 11.4 series.
    pub const V11_4: Self = Self(110_400 + NEWEST);
    /// The newest of the 11.8 series, which is the default.
    pub const V11_8: Self = Self(110_800 + NEWEST);

    /// Returns the version `major.minor.patch`, if lexql supports its series.
    pub const fn new(major: u32, minor: u32, patch: u32) -> Option<Self> {
        match (major, minor, patch) {
            (10, 11, 0..=NEWEST) | (11, 4 | 8, 0..=NEWEST) => {
                Some(Self(major * 10_000 + minor * 100 + patch))
            }
            _ => None,
        }
    }

    /// The number that version comments are compared with: 110809 for 11.8.9.
    #[inline]
    pub const fn number(self) -> u32 {
        self.0
    }

    /// The position of its series among the columns of the keyword tables, oldest first.
    pub(crate) fn series_index(self) -> u32 {
        if self <= Self::V10_11 {
            0
        } else if self <= Self::V11_4 {
            1
        } else {
            2
        }
    }
}

impl Default for Version {
    fn default() -> Self {
        Self::V11_8
    }
}

impl FromStr for Version {
    type Err = ParseNameError;

    fn from_str(text: &str) -> Result<Self, ParseNameError> {
        const EXPECTED: [&str; 4] = ["10.11", "11.4", "11.8", "<one of those>.<patch>"];
        parse(text).ok_or_else(|| ParseNameError::new("MariaDB version", text, EXPECTED))
    }
}

/// Parses `11.4.2`, or `11.4` for the newest version of that series.
fn parse(text: &str) -> Option<Version> {
    let mut parts = text.split('.');
    let major = parts.next()?.parse().ok()?;
    let minor = parts.next()?.parse().ok()?;
    let patch = match parts.next() {
        Some(patch) => patch.parse().ok()?,
        None => NEWEST,
    };
    if parts.next().is_some() {
        return None;
    }
    Version::new(major, minor, patch)
}

/// Writes `11.4.2`, or `11.4` for the newest version of that series.
impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let major = self.0 / 10_000;
        let minor = self.0 / 100 % 100;
        match self.0 % 100 {
            NEWEST => write!(f, "{major}.{minor}"),
            patch => write!(f, "{major}.{minor}.{patch}"),
        }
    }
}
