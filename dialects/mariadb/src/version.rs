//! Defines the server's version, which decides the keywords and which version comments are code.
//!
//! `/*M!110400 a */` is code from 11.4.0 on, and a comment before.

use std::fmt;
use std::str::FromStr;

use lexql_core::ParseNameError;
use lexql_mysql::release_numbers;

/// The patch number that stands for "the newest": no version comment of the series is above it.
const NEWEST: u32 = 99;

/// A release of MariaDB, from 10.5 on.
///
/// lexql knows the series 10.11, 11.4 and 11.8. Any other is read as the nearest of those, apart
/// from its version comments and the differences that are known.
///
/// ```
/// use lexql_mariadb::Version;
///
/// assert_eq!("10.11.19".parse::<Version>()?.number(), 101119);
/// assert_eq!("10.6.18-MariaDB-log".parse::<Version>()?.number(), 100618);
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

    /// Returns the version `major.minor.patch`, unless it is older than 10.5 or MariaDB has no such
    /// series.
    pub const fn new(major: u32, minor: u32, patch: u32) -> Option<Self> {
        let is_series = matches!((major, minor), (10, 5..=11) | (11, 0..=8) | (12..=17, 0..=9));
        if is_series && patch <= NEWEST {
            Some(Self(major * 10_000 + minor * 100 + patch))
        } else {
            None
        }
    }

    /// The number that version comments are compared with: 110809 for 11.8.9.
    #[inline]
    pub const fn number(self) -> u32 {
        self.0
    }

    /// Its major and minor number.
    const fn series(self) -> (u32, u32) {
        (self.0 / 10_000, self.0 / 100 % 100)
    }

    /// Whether `SELECT /*+ a */` has an optimizer hint.
    pub(crate) const fn has_hints(self) -> bool {
        self.series().0 >= 12
    }

    /// The position of its series in `RUNS` of `build.rs`, which says what its keywords are.
    pub(crate) const fn keyword_run(self) -> u32 {
        match self.series() {
            (10, 5) => 0,
            (10, 6) => 1,
            (10, _) => 2,
            (11, ..=6) => 3,
            (11, _) => 4,
            _ => 5,
        }
    }

    /// Returns the dialect string of the known series that it is read as, unless that is its own.
    pub(crate) const fn stand_in(self) -> Option<&'static str> {
        match self.series() {
            (10, 11) | (11, 4 | 8) => None,
            (10, _) => Some("mariadb:10.11"),
            // 11.7 reserved `VECTOR`, so the series before it are nearer to 11.4.
            (11, ..=6) => Some("mariadb:11.4"),
            _ => Some("mariadb:11.8"),
        }
    }
}

impl Default for Version {
    fn default() -> Self {
        Self::V11_8
    }
}

/// Parses what `SELECT version()` returns, such as `11.4.2-MariaDB-ubu2404`. `11.4` stands for the
/// newest release of that series, and `12` for that of the last series with this major number.
impl FromStr for Version {
    type Err = ParseNameError;

    fn from_str(text: &str) -> Result<Self, ParseNameError> {
        const CHOICES: [&str; 4] =
            ["10.11", "11.4", "11.8", "or any other release from 10.5 on, such as 10.6.18"];
        // In its handshake, MariaDB 10 poses as 5.5.5 for old clients: `5.5.5-10.11.6-MariaDB`.
        let own_version = text.trim().strip_prefix("5.5.5-").unwrap_or(text);
        let version = match release_numbers(own_version).as_deref() {
            Some(&[10]) => Some(Self::V10_11),
            Some(&[11]) => Some(Self::V11_8),
            // From 12 on, each major version ends with the long-term series `.3`.
            Some(&[major]) => Self::new(major, 3, NEWEST),
            Some(&[major, minor]) => Self::new(major, minor, NEWEST),
            Some(&[major, minor, patch]) => Self::new(major, minor, patch),
            _ => None,
        };
        version.ok_or_else(|| ParseNameError::new("MariaDB version", text, CHOICES))
    }
}

/// Writes `11.4.2`, or `11.4` for the newest version of that series.
impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (major, minor) = self.series();
        match self.0 % 100 {
            NEWEST => write!(f, "{major}.{minor}"),
            patch => write!(f, "{major}.{minor}.{patch}"),
        }
    }
}
