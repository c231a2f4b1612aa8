//! The server's version, which decides its keywords and the version comments that it runs.
//!
//! Keywords change even between patch releases: `ADMIN` is reserved before 8.0.12, and not from
//! then on. A run of releases with the same keywords is called an *epoch*.

use std::fmt;
use std::str::FromStr;

use lexql_core::ParseNameError;
use lexql_keywords::Features;

use crate::release::release_numbers;

/// The patch number that stands for "the newest": no version comment of the series is above it.
const NEWEST: u32 = 99;

/// The number of the first release of each epoch, in ascending order.
const EPOCHS: &[u32] = include!(concat!(env!("OUT_DIR"), "/epochs.rs"));
/// How many of a [`Version`]'s low bits hold its number.
const NUMBER_BITS: u32 = 24;
/// The feature bit of the first epoch in the keyword table. Each later epoch has the next bit.
const FIRST_EPOCH_FEATURE: u32 = Features::ALWAYS.bits() << 1;

/// A release of MySQL, from 5.6 on.
///
/// lexql knows the series 5.7, 8.0, 8.4 and 9.7. Any other is read as the next of those, or as 9.7,
/// apart from its version comments and the differences that are known.
///
/// ```
/// use lexql_mysql::Version;
///
/// assert_eq!("8.0.37".parse::<Version>()?.number(), 80037);
/// assert_eq!("9.6.0-commercial".parse::<Version>()?.number(), 90600);
/// assert_eq!("8.4".parse(), Ok(Version::V8_4));
/// # Ok::<(), lexql_core::ParseNameError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version(
    /// The low bits hold its number, and the high bits the index of its epoch. Both grow with the
    /// version, so versions compare as this field does.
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

    /// Returns that version, unless it is older than 5.6 or MySQL has no such series.
    pub const fn new(major: u32, minor: u32, patch: u32) -> Option<Self> {
        // After 9.7, a series is named for its year and month, starting with 26.7.
        let is_series = matches!(
            (major, minor),
            (5, 6 | 7) | (8, 0..=4) | (9, 0..=7) | (26, 7..=12) | (27..=30, 1..=12)
        );
        if is_series && patch <= NEWEST {
            Some(Self::numbered(major * 10_000 + minor * 100 + patch))
        } else {
            None
        }
    }

    /// Returns the version with a number such as 80037, and finds its epoch.
    const fn numbered(number: u32) -> Self {
        let mut epoch = EPOCHS.len() - 1;
        while EPOCHS[epoch] > number {
            epoch -= 1;
        }
        Self((epoch as u32) << NUMBER_BITS | number)
    }

    /// The version as version comments write it: 80037 for 8.0.37.
    #[inline]
    pub const fn number(self) -> u32 {
        self.0 % (1 << NUMBER_BITS)
    }

    /// Whether it has the rules of 5.7, as 5.6 does too.
    #[inline]
    pub(crate) const fn is_5_7(self) -> bool {
        self.0 <= Self::V5_7.0
    }

    /// Whether it is of the series `major.minor` or a later one.
    #[inline]
    pub(crate) const fn is_from(self, major: u32, minor: u32) -> bool {
        self.number() >= major * 10_000 + minor * 100
    }

    /// Returns the dialect string of the known series that it is read as, unless that is its own.
    pub(crate) const fn stand_in(self) -> Option<&'static str> {
        match (self.number() / 10_000, self.number() / 100 % 100) {
            (5 | 9, 7) | (8, 0 | 4) => None,
            (5, _) => Some("mysql:5.7"),
            (8, _) => Some("mysql:8.4"),
            _ => Some("mysql:9.7"),
        }
    }

    /// Returns the feature bits of every epoch but this version's. Leaving those out of the keyword
    /// table gives this version's keywords.
    #[inline]
    pub(crate) const fn other_epochs(self) -> Features {
        let epoch = self.0 >> NUMBER_BITS;
        Features::from_bits_retain(!FIRST_EPOCH_FEATURE.wrapping_shl(epoch))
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

/// Parses what `SELECT version()` returns, such as `8.0.37` or `5.7.44-log`. Two numbers, as in
/// `8.0`, stand for the newest release of that series.
impl FromStr for Version {
    type Err = ParseNameError;

    fn from_str(text: &str) -> Result<Self, ParseNameError> {
        const CHOICES: [&str; 5] =
            ["5.7", "8.0", "8.4", "9.7", "or any other release from 5.6 on, such as 8.0.37"];
        if text.to_ascii_lowercase().contains("mariadb") {
            let what = "MySQL version (write `mariadb:` before a version of MariaDB)";
            return Err(ParseNameError::new(what, text, CHOICES));
        }
        let version = match release_numbers(text).as_deref() {
            Some(&[major, minor]) => Self::new(major, minor, NEWEST),
            Some(&[major, minor, patch]) => Self::new(major, minor, patch),
            _ => None,
        };
        version.ok_or_else(|| ParseNameError::new("MySQL version", text, CHOICES))
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let major = self.number() / 10_000;
        let minor = self.number() / 100 % 100;
        let patch = self.number() % 100;
        write!(f, "{major}.{minor}")?;
        if patch != NEWEST {
            write!(f, ".{patch}")?;
        }
        Ok(())
    }
}
