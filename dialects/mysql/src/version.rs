//! Server versions.

use std::fmt;
use std::str::FromStr;

use lexql_core::ParseNameError;
use lexql_keywords::Features;

/// The patch number that stands for "the newest": no version comment of the series is above it.
const NEWEST: u32 = 99;

/// The first release of each run that has the same keywords.
const EPOCHS: &[u32] = include!(concat!(env!("OUT_DIR"), "/epochs.rs"));
const NUMBER_BITS: u32 = 24;

/// A version of the 5.7, 8.0, 8.4 or 9.7 series.
///
/// ```
/// use lexql_mysql::Version;
///
/// assert_eq!("8.0.37".parse::<Version>()?.number(), 80037);
/// assert_eq!("8.4".parse(), Ok(Version::V8_4));
/// # Ok::<(), lexql_core::ParseNameError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version(
    /// Its number, and above that its epoch.
    u32,
);

impl Version {
    /// The newest of the 5.7 series: it runs every version comment up to `/*!50799`.
    pub const V5_7: Self = Self::numbered(50_700 + NEWEST);
    /// The newest of the 8.0 series: it runs every version comment up to `/*!80099`.
    pub const V8_0: Self = Self::numbered(80_000 + NEWEST);
    /// The newest of the 8.4 series: it runs every version comment up to `/*!80499`.
    pub const V8_4: Self = Self::numbered(80_400 + NEWEST);
    /// The newest of the 9.7 series: it runs every version comment up to `/*!90799`.
    pub const V9_7: Self = Self::numbered(90_700 + NEWEST);

    /// That version, if lexql knows its series.
    pub const fn new(major: u32, minor: u32, patch: u32) -> Option<Self> {
        match (major, minor, patch) {
            (8, 0 | 4, 0..=NEWEST) | (5 | 9, 7, 0..=NEWEST) => {
                Some(Self::numbered(major * 10_000 + minor * 100 + patch))
            }
            _ => None,
        }
    }

    const fn numbered(number: u32) -> Self {
        let mut epoch = EPOCHS.len() - 1;
        while EPOCHS[epoch] > number {
            epoch -= 1;
        }
        Self((epoch as u32) << NUMBER_BITS | number)
    }

    /// As version comments write it: 80037 for 8.0.37.
    #[inline]
    pub const fn number(self) -> u32 {
        self.0 % (1 << NUMBER_BITS)
    }

    #[inline]
    pub(crate) const fn is_5_7(self) -> bool {
        self.0 <= Self::V5_7.0
    }

    #[inline]
    pub(crate) const fn is_from_8_4(self) -> bool {
        self.0 > Self::V8_0.0
    }

    #[inline]
    pub(crate) const fn is_9(self) -> bool {
        self.0 > Self::V8_4.0
    }

    /// The keyword features of the releases that this is not among.
    #[inline]
    pub(crate) const fn other_epochs(self) -> Features {
        Features::from_bits_retain(!(2u32.wrapping_shl(self.0 >> NUMBER_BITS)))
    }
}

impl fmt::Debug for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Version({})", self.number())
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
            ParseNameError::new(
                "MySQL version",
                text,
                ["5.7", "8.0", "8.4", "9.7", "<one of those>.<patch>"],
            )
        })
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.number() / 10_000, self.number() / 100 % 100)?;
        match self.number() % 100 {
            NEWEST => Ok(()),
            patch => write!(f, ".{patch}"),
        }
    }
}
