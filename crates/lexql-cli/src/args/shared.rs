//! The options that several commands take: the dialect, the input and the output format.

use std::ffi::OsString;
use std::path::PathBuf;
use std::str::FromStr;

use clap::{Args, ValueEnum};
use lexql::{AnyDialect, ParseNameError};

#[derive(Debug, Args)]
pub(crate) struct DialectArg {
    /// Choose the database: mysql, mariadb, postgresql or sqlite.
    ///
    /// What SELECT version() returns may follow after a colon, as in mysql:8.0.36-28,
    /// mariadb:10.6.18-MariaDB or postgresql:15. Without a version you get MySQL 8.4, MariaDB 11.8,
    /// PostgreSQL 18 or SQLite 3.55. Modes, settings and a character set may follow after commas,
    /// as in mysql:8.0,ANSI_QUOTES,latin1 or postgresql,standard_conforming_strings=off.
    #[arg(short, long, default_value = "mysql")]
    pub(crate) dialect: NamedDialect,
}

/// A dialect, with the string by which the user chose it, such as `mysql:8.0,ANSI_QUOTES`.
#[derive(Clone, Debug)]
pub(crate) struct NamedDialect {
    pub(crate) name: String,
    pub(crate) session: AnyDialect,
}

impl FromStr for NamedDialect {
    type Err = ParseNameError;

    fn from_str(name: &str) -> Result<Self, ParseNameError> {
        Ok(Self { name: name.to_owned(), session: name.parse()? })
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// Print text, for people to read
    #[default]
    Text,
    /// Print one JSON object on each line, for programs to read
    Jsonl,
}

/// The options that say which SQL to read, and how.
#[derive(Debug, Args)]
pub(crate) struct ReadArgs {
    /// Read these SQL files or folders, or standard input if there is no path.
    ///
    /// A file may be compressed with gzip, or be in UTF-16. A folder stands for the .sql and
    /// .sql.gz files under it, and `-` stands for standard input. Each file starts a new session.
    #[arg(value_name = "PATH")]
    pub(crate) files: Vec<PathBuf>,
    /// Read this SQL instead of a file.
    ///
    /// The option is named after that of the mysql client, but lexql never runs the SQL.
    #[arg(
        short = 'e',
        long,
        value_name = "SQL",
        conflicts_with = "files",
        allow_hyphen_values = true
    )]
    pub(crate) execute: Option<OsString>,
    /// In folders, also read hidden files and those that .gitignore or .ignore exclude
    #[arg(long)]
    pub(crate) no_ignore: bool,
    /// Start with this sql_mode of MySQL or MariaDB, such as ANSI_QUOTES,NO_BACKSLASH_ESCAPES.
    ///
    /// These modes are added to any that the dialect names. A SET sql_mode in a script changes them
    /// from there on.
    #[arg(long, value_name = "MODES")]
    pub(crate) sql_mode: Option<String>,
    /// Read the input in this character set (encoding) instead of UTF-8.
    ///
    /// Use the server's name for it, such as latin1 or gbk, or an editor's, such as windows-1252.
    /// SQLite reads only UTF-8, so for it the input is converted.
    #[arg(long)]
    pub(crate) charset: Option<String>,
    /// Read prepared statements, in which `?` is a parameter (placeholder).
    ///
    /// Only MySQL and MariaDB need this. PostgreSQL and SQLite recognize their parameters anywhere.
    #[arg(long)]
    pub(crate) prepare: bool,
    /// Read the input as one query, byte for byte as the server would receive it.
    ///
    /// Use this for SQL that an application sends. By default the input is a script for the
    /// database's client, which splits it into statements and obeys commands such as DELIMITER.
    #[arg(long)]
    pub(crate) raw: bool,
    /// Keep MySQL's stored procedures, functions and triggers whole without DELIMITER.
    ///
    /// By default a semicolon inside BEGIN ... END ends the statement, as it does in the mysql
    /// client.
    #[arg(long, conflicts_with = "raw")]
    pub(crate) routines: bool,
    /// Stop reading a file at a statement that is longer than this.
    ///
    /// The suffixes K, M and G stand for powers of 1024, as in 64M.
    #[arg(long, value_name = "BYTES", default_value = "1G", value_parser = parse_size)]
    pub(crate) max_statement: usize,
}

/// Parses a number of bytes with an optional unit, such as `64M`.
fn parse_size(text: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a number of bytes, such as 1000000, 64M or 1G";
    let unit = text.trim_start_matches(|character: char| character.is_ascii_digit());
    let digits = &text[..text.len() - unit.len()];
    let unit_bytes = match unit.to_ascii_uppercase().as_str() {
        "" | "B" => 1,
        "K" | "KB" | "KIB" => 1 << 10,
        "M" | "MB" | "MIB" => 1 << 20,
        "G" | "GB" | "GIB" => 1 << 30,
        _ => return Err(EXPECTED),
    };
    let count: usize = digits.parse().map_err(|_| EXPECTED)?;
    Ok(count.saturating_mul(unit_bytes))
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    #[rstest]
    #[case("100", Some(100))]
    #[case("2k", Some(2048))]
    #[case("1MiB", Some(1_048_576))]
    #[case("1.5G", None)]
    #[case("M", None)]
    fn a_size_may_have_a_unit(#[case] text: &str, #[case] bytes: Option<usize>) {
        assert_eq!(super::parse_size(text).ok(), bytes);
    }
}
