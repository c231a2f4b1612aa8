//! The versions of the server.

/// A major version, from 15 to 18.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version(u8);

impl Version {
    /// That version, if lexql knows it.
    pub const fn new(major: u32) -> Option<Self> {
        if let 15..=18 = major { Some(Self(major as u8)) } else { None }
    }

    /// Its number.
    #[inline]
    pub const fn major(self) -> u32 {
        self.0 as u32
    }
}

impl Default for Version {
    fn default() -> Self {
        Self(18)
    }
}
