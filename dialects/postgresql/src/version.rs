//! The server's versions, and the rules of the lexer that differ between them.

use lexql_core::ParseNameError;

/// The newest version that has a column in the keyword table.
const NEWEST_KNOWN: u8 = 18;

/// A major version, from 13 on.
///
/// lexql knows 15 to 18. Any other is read as the nearest of those, apart from the differences that
/// are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version(u8);

impl Version {
    /// Returns the version with this number, unless it is older than 13 or years away.
    pub const fn new(major: u32) -> Option<Self> {
        if let 13..=23 = major { Some(Self(major as u8)) } else { None }
    }

    /// Parses what `SELECT version()` or `SHOW server_version` returns, such as `16.4`, `19beta1`
    /// or `PostgreSQL 15.18 (Debian 15.18-0+deb12u1) on x86_64-pc-linux-gnu`.
    pub(crate) fn parse(text: &str) -> Result<Self, ParseNameError> {
        const CHOICES: [&str; 5] =
            ["15", "16", "17", "18", "or any other release from 13 on, such as 14.12"];
        let version = major_number(&text.to_ascii_lowercase()).and_then(Self::new);
        version.ok_or_else(|| ParseNameError::new("PostgreSQL version", text, CHOICES))
    }

    /// Returns the dialect string of the known version that it is read as, unless that is itself.
    pub(crate) const fn stand_in(self) -> Option<&'static str> {
        match self.0 {
            ..15 => Some("postgresql:15"),
            15..=NEWEST_KNOWN => None,
            _ => Some("postgresql:18"),
        }
    }

    /// The version whose column of the keyword table holds for this one.
    #[inline]
    pub(crate) fn keyword_column(self) -> u32 {
        self.0.min(NEWEST_KNOWN).into()
    }

    /// The number of the version, such as 18.
    #[inline]
    pub const fn major(self) -> u32 {
        self.0 as u32
    }

    /// Whether `1from` and `$1a` are lexical errors, instead of two tokens each.
    #[inline]
    pub(crate) const fn rejects_trailing_junk(self) -> bool {
        self.0 >= 15
    }

    /// Whether `0xff`, `0o17` and `0b1` are integers.
    #[inline]
    pub(crate) const fn has_non_decimal_integers(self) -> bool {
        self.0 >= 16
    }

    /// Whether `1_000` is a number.
    #[inline]
    pub(crate) const fn has_digit_separators(self) -> bool {
        self.0 >= 16
    }

    /// Whether the parser gets a token of its own for the `WITHOUT` of `WITHOUT TIME ZONE`.
    #[inline]
    pub(crate) const fn looks_ahead_after_without(self) -> bool {
        self.0 >= 16
    }

    /// Whether a vertical tab is whitespace, and `E'\v'` stands for one.
    #[inline]
    pub(crate) const fn knows_vertical_tab(self) -> bool {
        self.0 >= 17
    }

    /// Whether the lexer rejects a parameter above `$2147483647`.
    #[inline]
    pub(crate) const fn limits_parameter_numbers(self) -> bool {
        self.0 >= 18
    }

    /// Whether `standard_conforming_strings` is always on.
    #[inline]
    pub(crate) const fn has_only_standard_strings(self) -> bool {
        self.0 >= 19
    }
}

impl Default for Version {
    fn default() -> Self {
        Self(NEWEST_KNOWN)
    }
}

/// Returns the major number of a version in lower case. A minor release changes no token, so the
/// rest is only checked.
fn major_number(text: &str) -> Option<u32> {
    /// How the description of a build can start. Other text after a space is more likely an option
    /// that lacks its comma, as in `16 SJIS`, and must not be ignored.
    const BUILD_STARTS: [&str; 5] = [" (", " on ", ", compiled by ", " - ", "-"];

    let text = text.trim();
    let text = text.strip_prefix("postgresql ").unwrap_or(text);
    let (release, build) = text.split_at(text.find([' ', ',', '-']).unwrap_or(text.len()));
    if !build.is_empty() && !BUILD_STARTS.iter().any(|start| build.starts_with(start)) {
        return None;
    }
    // The release has one of the forms `16`, `16.4`, `19beta1`, `19rc1` and `19devel`.
    let numbered = [".", "beta", "rc"].into_iter().find_map(|stage| release.split_once(stage));
    let major = match numbered {
        Some((major, number)) if number.parse::<u8>().is_ok() => major,
        _ => release.strip_suffix("devel").unwrap_or(release),
    };
    major.parse().ok()
}
