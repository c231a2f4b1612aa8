//! Server versions.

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

    /// That version, if lexql knows its series.
    pub const fn new(major: u32, minor: u32, patch: u32) -> Option<Self> {
        match (major, minor, patch) {
            (10, 11, 0..=NEWEST) | (11, 4 | 8, 0..=NEWEST) => {
                Some(Self(major * 10_000 + minor * 100 + patch))
            }
            _ => None,
        }
    }

    /// As version comments write it: 110809 for 11.8.9.
    #[inline]
    pub const fn number(self) -> u32 {
        self.0
    }

    /// Its column in the keyword tables.
    pub(crate) fn series(self) -> u32 {
        u32::from(self > Self::V10_11) + u32::from(self > Self::V11_4)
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
        let mut numbers = text.split('.').map(|number| number.parse().unwrap_or(u32::MAX));
        let [major, minor, patch] =
            [u32::MAX, u32::MAX, NEWEST].map(|missing| numbers.next().unwrap_or(missing));
        let unknown = || {
            ParseNameError::new(
                "MariaDB version",
                text,
                ["10.11", "11.4", "11.8", "<one of those>.<patch>"],
            )
        };
        Self::new(major, minor, patch).filter(|_| numbers.next().is_none()).ok_or_else(unknown)
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let patch =
            if self.0 % 100 == NEWEST { String::new() } else { format!(".{}", self.0 % 100) };
        write!(f, "{}.{}{patch}", self.0 / 10_000, self.0 / 100 % 100)
    }
}
