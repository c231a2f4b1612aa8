//! The server's versions, and the rules of the lexer that differ between them.

/// A major version, from 15 to 18.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version(u8);

impl Version {
    /// Returns the version with this number, if lexql supports it.
    pub const fn new(major: u32) -> Option<Self> {
        if let 15..=18 = major { Some(Self(major as u8)) } else { None }
    }

    /// The number of the version, such as 18.
    #[inline]
    pub const fn major(self) -> u32 {
        self.0 as u32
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
}

impl Default for Version {
    fn default() -> Self {
        Self(18)
    }
}
