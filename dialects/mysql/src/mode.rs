//! The server's `sql_mode`: a set of flags, as in `SET sql_mode = 'ANSI_QUOTES,NO_ZERO_DATE'`.

use std::fmt;
use std::str::FromStr;

use lexql_core::ParseNameError;

use crate::Version;

bitflags::bitflags! {
    /// The server's `sql_mode`, with its names and numbers. Five modes change tokens.
    ///
    /// ```
    /// use lexql_mysql::SqlMode;
    ///
    /// let mode: SqlMode = "ansi_quotes,PIPES_AS_CONCAT".parse()?;
    /// assert_eq!(mode.bits(), 6);
    /// assert_eq!(mode.to_string(), "PIPES_AS_CONCAT,ANSI_QUOTES");
    /// # Ok::<(), lexql_core::ParseNameError>(())
    /// ```
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct SqlMode: u64 {
        /// `REAL` means `FLOAT`.
        const REAL_AS_FLOAT = 1;
        /// Changes tokens: `||` joins strings.
        const PIPES_AS_CONCAT = 1 << 1;
        /// Changes tokens: `"a"` is an identifier.
        const ANSI_QUOTES = 1 << 2;
        /// Changes tokens: whitespace may stand between a function's name and its `(`.
        const IGNORE_SPACE = 1 << 3;
        /// Has no effect. The server only accepts the name.
        const NOT_USED = 1 << 4;
        /// Selected columns must depend on the grouping.
        const ONLY_FULL_GROUP_BY = 1 << 5;
        /// Subtraction gives a signed result.
        const NO_UNSIGNED_SUBTRACTION = 1 << 6;
        /// Directories in `CREATE TABLE` are ignored.
        const NO_DIR_IN_CREATE = 1 << 7;
        /// Only in 5.7. Implies `PIPES_AS_CONCAT`, `ANSI_QUOTES`, `IGNORE_SPACE` and the three
        /// `NO_*_OPTIONS`.
        const POSTGRESQL = 1 << 8;
        /// Only in 5.7. As `POSTGRESQL`, with `NO_AUTO_CREATE_USER`.
        const ORACLE = 1 << 9;
        /// Only in 5.7. As `POSTGRESQL`.
        const MSSQL = 1 << 10;
        /// Only in 5.7. As `POSTGRESQL`.
        const DB2 = 1 << 11;
        /// Only in 5.7. As `POSTGRESQL`, with `NO_AUTO_CREATE_USER`.
        const MAXDB = 1 << 12;
        /// Only in 5.7. `SHOW CREATE TABLE` leaves out the options of indexes.
        const NO_KEY_OPTIONS = 1 << 13;
        /// Only in 5.7. `SHOW CREATE TABLE` leaves out the options of tables.
        const NO_TABLE_OPTIONS = 1 << 14;
        /// Only in 5.7. `SHOW CREATE TABLE` leaves out the options of columns.
        const NO_FIELD_OPTIONS = 1 << 15;
        /// Only in 5.7. Implies `HIGH_NOT_PRECEDENCE`.
        const MYSQL323 = 1 << 16;
        /// Only in 5.7. Implies `HIGH_NOT_PRECEDENCE`.
        const MYSQL40 = 1 << 17;
        /// Implies the first four modes and `ONLY_FULL_GROUP_BY`.
        const ANSI = 1 << 18;
        /// Inserting 0 does not generate an `AUTO_INCREMENT` value.
        const NO_AUTO_VALUE_ON_ZERO = 1 << 19;
        /// Changes tokens: a backslash in a string is an ordinary character.
        const NO_BACKSLASH_ESCAPES = 1 << 20;
        /// Invalid values are errors in transactional tables.
        const STRICT_TRANS_TABLES = 1 << 21;
        /// Invalid values are errors in all tables.
        const STRICT_ALL_TABLES = 1 << 22;
        /// A month or day of 0 is invalid.
        const NO_ZERO_IN_DATE = 1 << 23;
        /// The date of all zeros is invalid.
        const NO_ZERO_DATE = 1 << 24;
        /// Any day up to 31 is valid.
        const ALLOW_INVALID_DATES = 1 << 25;
        /// Division by zero is reported.
        const ERROR_FOR_DIVISION_BY_ZERO = 1 << 26;
        /// Implies the strict modes and their companions.
        const TRADITIONAL = 1 << 27;
        /// Only in 5.7. `GRANT` makes no user.
        const NO_AUTO_CREATE_USER = 1 << 28;
        /// Changes tokens: `NOT` binds as tightly as `!`.
        const HIGH_NOT_PRECEDENCE = 1 << 29;
        /// A missing storage engine is an error.
        const NO_ENGINE_SUBSTITUTION = 1 << 30;
        /// `CHAR` values keep their padding.
        const PAD_CHAR_TO_FULL_LENGTH = 1 << 31;
        /// Fractions of seconds are truncated, not rounded.
        const TIME_TRUNCATE_FRACTIONAL = 1 << 32;
        /// Only from 9.5 on. `utf8` means utf8mb4.
        const INTERPRET_UTF8_AS_UTF8MB4 = 1 << 33;
    }
}

impl SqlMode {
    /// The modes that 8.0 removed.
    pub(crate) const RETIRED: Self = Self::POSTGRESQL
        .union(Self::ORACLE)
        .union(Self::MSSQL)
        .union(Self::DB2)
        .union(Self::MAXDB)
        .union(Self::NO_KEY_OPTIONS)
        .union(Self::NO_TABLE_OPTIONS)
        .union(Self::NO_FIELD_OPTIONS)
        .union(Self::MYSQL323)
        .union(Self::MYSQL40)
        .union(Self::NO_AUTO_CREATE_USER);

    /// Returns the modes that a version has.
    pub(crate) const fn known_in(version: Version) -> Self {
        let lacking = if version.is_5_7() {
            Self::TIME_TRUNCATE_FRACTIONAL.union(Self::INTERPRET_UTF8_AS_UTF8MB4)
        } else if version.is_from(9, 5) {
            Self::RETIRED
        } else {
            Self::RETIRED.union(Self::INTERPRET_UTF8_AS_UTF8MB4)
        };
        lacking.complement()
    }

    /// Adds the modes that combined ones such as `ANSI` imply, as 5.7 does. The caller drops those
    /// that its version lacks.
    pub(crate) fn expanded(mut self) -> Self {
        if self.intersects(Self::POSTGRESQL | Self::ORACLE | Self::MSSQL | Self::DB2 | Self::MAXDB)
        {
            self |= Self::PIPES_AS_CONCAT | Self::ANSI_QUOTES | Self::IGNORE_SPACE;
            self |= Self::NO_KEY_OPTIONS | Self::NO_TABLE_OPTIONS | Self::NO_FIELD_OPTIONS;
        }
        if self.intersects(Self::ORACLE | Self::MAXDB | Self::TRADITIONAL) {
            self |= Self::NO_AUTO_CREATE_USER;
        }
        if self.intersects(Self::MYSQL323 | Self::MYSQL40) {
            self |= Self::HIGH_NOT_PRECEDENCE;
        }
        if self.contains(Self::ANSI) {
            self |= Self::REAL_AS_FLOAT
                | Self::PIPES_AS_CONCAT
                | Self::ANSI_QUOTES
                | Self::IGNORE_SPACE
                | Self::ONLY_FULL_GROUP_BY;
        }
        if self.contains(Self::TRADITIONAL) {
            self |= Self::STRICT_TRANS_TABLES
                | Self::STRICT_ALL_TABLES
                | Self::NO_ZERO_IN_DATE
                | Self::NO_ZERO_DATE
                | Self::ERROR_FOR_DIVISION_BY_ZERO
                | Self::NO_ENGINE_SUBSTITUTION;
        }
        self
    }

    fn names() -> impl Iterator<Item = &'static str> {
        Self::all().iter_names().map(|(name, _)| name)
    }

    /// Looks one mode up by its name, in any case.
    fn named(name: &str) -> Option<Self> {
        let mut modes = <Self as bitflags::Flags>::FLAGS.iter();
        modes.find(|mode| mode.name().eq_ignore_ascii_case(name)).map(|mode| *mode.value())
    }

    /// Parses a comma-separated list, in which empty items are ignored. The error is the first item
    /// that is not a mode.
    fn from_list(list: &str) -> Result<Self, &str> {
        let mut modes = Self::empty();
        for name in list.split(',').map(str::trim).filter(|name| !name.is_empty()) {
            modes |= Self::named(name).ok_or(name)?;
        }
        Ok(modes)
    }
}

/// Parses names that are separated by commas, in any case, or the server's number.
impl FromStr for SqlMode {
    type Err = ParseNameError;

    fn from_str(text: &str) -> Result<Self, ParseNameError> {
        if let Some(modes) = text.parse().ok().and_then(Self::from_bits) {
            return Ok(modes);
        }
        Self::from_list(text).map_err(|name| ParseNameError::new("sql_mode", name, Self::names()))
    }
}

/// Writes the modes as `SELECT @@sql_mode` shows them.
impl fmt::Display for SqlMode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        for (name, _) in self.iter_names() {
            write!(f, "{separator}{name}")?;
            separator = ",";
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_version_has_its_own_modes() {
        assert_eq!(SqlMode::RETIRED.bits(), 0x1003_ff00);
        assert!(SqlMode::known_in(Version::V5_7).contains(SqlMode::ORACLE));
        assert!(!SqlMode::known_in(Version::V8_0).contains(SqlMode::ORACLE));
    }
}
