//! Defines MariaDB's `sql_mode`, as in `SET sql_mode = 'ORACLE,NO_BACKSLASH_ESCAPES'`.

bitflags::bitflags! {
    /// The server's `sql_mode`, with its names and numbers. Seven modes change tokens.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct SqlMode: u64 {
        /// As [in MySQL](lexql_mysql::SqlMode::REAL_AS_FLOAT).
        const REAL_AS_FLOAT = 1;
        /// As [in MySQL](lexql_mysql::SqlMode::PIPES_AS_CONCAT).
        const PIPES_AS_CONCAT = 1 << 1;
        /// As [in MySQL](lexql_mysql::SqlMode::ANSI_QUOTES).
        const ANSI_QUOTES = 1 << 2;
        /// As [in MySQL](lexql_mysql::SqlMode::IGNORE_SPACE).
        const IGNORE_SPACE = 1 << 3;
        /// An unknown table option is only a warning.
        const IGNORE_BAD_TABLE_OPTIONS = 1 << 4;
        /// As [in MySQL](lexql_mysql::SqlMode::ONLY_FULL_GROUP_BY).
        const ONLY_FULL_GROUP_BY = 1 << 5;
        /// As [in MySQL](lexql_mysql::SqlMode::NO_UNSIGNED_SUBTRACTION).
        const NO_UNSIGNED_SUBTRACTION = 1 << 6;
        /// As [in MySQL](lexql_mysql::SqlMode::NO_DIR_IN_CREATE).
        const NO_DIR_IN_CREATE = 1 << 7;
        /// As [in MySQL](lexql_mysql::SqlMode::POSTGRESQL).
        const POSTGRESQL = 1 << 8;
        /// Changes tokens: PL/SQL, with keywords of its own. Implies what `POSTGRESQL` does, and more.
        const ORACLE = 1 << 9;
        /// Changes tokens: `[a]` is a quoted identifier. Implies what `POSTGRESQL` does.
        const MSSQL = 1 << 10;
        /// As [in MySQL](lexql_mysql::SqlMode::DB2).
        const DB2 = 1 << 11;
        /// As [in MySQL](lexql_mysql::SqlMode::MAXDB).
        const MAXDB = 1 << 12;
        /// As [in MySQL](lexql_mysql::SqlMode::NO_KEY_OPTIONS).
        const NO_KEY_OPTIONS = 1 << 13;
        /// As [in MySQL](lexql_mysql::SqlMode::NO_TABLE_OPTIONS).
        const NO_TABLE_OPTIONS = 1 << 14;
        /// As [in MySQL](lexql_mysql::SqlMode::NO_FIELD_OPTIONS).
        const NO_FIELD_OPTIONS = 1 << 15;
        /// As [in MySQL](lexql_mysql::SqlMode::MYSQL323).
        const MYSQL323 = 1 << 16;
        /// As [in MySQL](lexql_mysql::SqlMode::MYSQL40).
        const MYSQL40 = 1 << 17;
        /// Implies `REAL_AS_FLOAT`, `PIPES_AS_CONCAT`, `ANSI_QUOTES` and `IGNORE_SPACE`.
        const ANSI = 1 << 18;
        /// As [in MySQL](lexql_mysql::SqlMode::NO_AUTO_VALUE_ON_ZERO).
        const NO_AUTO_VALUE_ON_ZERO = 1 << 19;
        /// As [in MySQL](lexql_mysql::SqlMode::NO_BACKSLASH_ESCAPES).
        const NO_BACKSLASH_ESCAPES = 1 << 20;
        /// As [in MySQL](lexql_mysql::SqlMode::STRICT_TRANS_TABLES).
        const STRICT_TRANS_TABLES = 1 << 21;
        /// As [in MySQL](lexql_mysql::SqlMode::STRICT_ALL_TABLES).
        const STRICT_ALL_TABLES = 1 << 22;
        /// As [in MySQL](lexql_mysql::SqlMode::NO_ZERO_IN_DATE).
        const NO_ZERO_IN_DATE = 1 << 23;
        /// As [in MySQL](lexql_mysql::SqlMode::NO_ZERO_DATE).
        const NO_ZERO_DATE = 1 << 24;
        /// As [in MySQL](lexql_mysql::SqlMode::ALLOW_INVALID_DATES).
        const ALLOW_INVALID_DATES = 1 << 25;
        /// As [in MySQL](lexql_mysql::SqlMode::ERROR_FOR_DIVISION_BY_ZERO).
        const ERROR_FOR_DIVISION_BY_ZERO = 1 << 26;
        /// As [in MySQL](lexql_mysql::SqlMode::TRADITIONAL).
        const TRADITIONAL = 1 << 27;
        /// As [in MySQL](lexql_mysql::SqlMode::NO_AUTO_CREATE_USER).
        const NO_AUTO_CREATE_USER = 1 << 28;
        /// As [in MySQL](lexql_mysql::SqlMode::HIGH_NOT_PRECEDENCE).
        const HIGH_NOT_PRECEDENCE = 1 << 29;
        /// As [in MySQL](lexql_mysql::SqlMode::NO_ENGINE_SUBSTITUTION).
        const NO_ENGINE_SUBSTITUTION = 1 << 30;
        /// As [in MySQL](lexql_mysql::SqlMode::PAD_CHAR_TO_FULL_LENGTH).
        const PAD_CHAR_TO_FULL_LENGTH = 1 << 31;
        /// `''` means `NULL`.
        const EMPTY_STRING_IS_NULL = 1 << 32;
        /// An `UPDATE` evaluates all its expressions before it assigns any.
        const SIMULTANEOUS_ASSIGNMENT = 1 << 33;
        /// Fractions of seconds are rounded, not truncated.
        const TIME_ROUND_FRACTIONAL = 1 << 34;
    }
}

impl SqlMode {
    /// Adds the modes that a combination mode such as `ANSI` implies, as the server does.
    pub(crate) fn expanded(self) -> Self {
        use lexql_mysql::{MySql, SqlMode as MySqlMode, Version};

        // They imply the same as in MySQL 5.7, which has the same bits, with two exceptions.
        let mysql_mode = MySqlMode::from_bits_truncate(self.bits());
        let mysql = MySql::new(Version::V5_7).with_sql_mode(mysql_mode);
        let mut implied = Self::from_bits_truncate(mysql.sql_mode().bits());
        // Only MySQL's `ANSI` implies this one.
        implied.remove(Self::ONLY_FULL_GROUP_BY);
        implied.set(Self::SIMULTANEOUS_ASSIGNMENT, self.contains(Self::ORACLE));
        self | implied
    }
}
