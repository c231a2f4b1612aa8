//! Server versions.

use std::fmt;
use std::str::FromStr;

use lexql_core::ParseNameError;
use lexql_keywords::Features;

/// The patch number that stands for "the newest": no version comment of the series is above it.
const NEWEST: u32 = 99;

/// A version of the 8.0 or the 8.4 series.
///
/// ```
/// use lexql_mysql::Version;
///
/// assert_eq!("8.0.37".parse::<Version>()?.number(), 80037);
/// assert_eq!("8.4".parse(), Ok(Version::V8_4));
/// # Ok::<(), lexql_core::ParseNameError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version(u32);

impl Version {
    /// The newest of the 8.0 series: it runs every version comment up to `/*!80099`.
    pub const V8_0: Self = Self(80_000 + NEWEST);
    /// The newest of the 8.4 series: it runs every version comment up to `/*!80499`.
    pub const V8_4: Self = Self(80_400 + NEWEST);

    /// That version, if lexql knows its series.
    pub const fn new(major: u32, minor: u32, patch: u32) -> Option<Self> {
        match (major, minor, patch) {
            (8, 0 | 4, 0..=NEWEST) => Some(Self(major * 10_000 + minor * 100 + patch)),
            _ => None,
        }
    }

    /// As version comments write it: 80037 for 8.0.37.
    #[inline]
    pub const fn number(self) -> u32 {
        self.0
    }

    #[inline]
    pub(crate) const fn is_8_4(self) -> bool {
        self.0 > Self::V8_0.0
    }

    /// The keyword features of the series that this is not.
    #[inline]
    pub(crate) const fn other_series(self) -> Features {
        Features::from_bits_retain(if self.is_8_4() { 1 << 1 } else { 1 << 2 })
    }
}

impl Default for Version {
    fn default() -> Self {
        Self::V8_4
    }
}

impl FromStr for Version {
    type Err = ParseNameError;

    fn from_str(text: &str) -> Result<Self, ParseNameError> {
        let numbers: Result<Vec<u32>, _> = text.split('.').map(str::parse).collect();
        let version = match numbers.as_deref() {
            Ok(&[major, minor]) => Self::new(major, minor, NEWEST),
            Ok(&[major, minor, patch]) => Self::new(major, minor, patch),
            _ => None,
        };
        version.ok_or_else(|| {
            ParseNameError::new("MySQL version", text, ["8.0", "8.4", "8.0.<patch>", "8.4.<patch>"])
        })
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.0 / 10_000, self.0 / 100 % 100)?;
        match self.0 % 100 {
            NEWEST => Ok(()),
            patch => write!(f, ".{patch}"),
        }
    }
}
