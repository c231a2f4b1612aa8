//! What must hold for any input. The property tests and the fuzz targets share these checks, each
//! of which panics if it fails.
#![forbid(unsafe_code)]

pub mod diff;
pub mod digest;
pub mod guard;
pub mod lexing;
pub mod log;
pub mod script;
pub mod tables;

use std::io::Read;

use lexql::mysql::{Charset, Version};
use lexql::sqlite::Omit;
use lexql::{AnyDialect, MariaDb, MySql, PostgreSql, SqlMode, Sqlite};

/// Gives one byte for each read.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.by_ref().take(1).read(buffer)
    }
}

/// As `assert_eq!`, but shows only the first items that differ, how they were got, and the input.
#[track_caller]
pub fn assert_same<T: PartialEq + std::fmt::Debug>(
    got: &[T],
    wanted: &[T],
    (how, input): (impl std::fmt::Display, &[u8]),
) {
    let at = got.iter().zip(wanted).take_while(|(got, wanted)| got == wanted).count();
    assert_eq!(got.get(at), wanted.get(at), "{how}: {}", input.escape_ascii());
}

/// A MySQL session from three bytes. Every version, character set and lexical mode can come up.
pub fn mysql_from([kind, modes, charset]: [u8; 3]) -> MySql {
    const LEXICAL: [SqlMode; 5] = [
        SqlMode::ANSI_QUOTES,
        SqlMode::PIPES_AS_CONCAT,
        SqlMode::IGNORE_SPACE,
        SqlMode::NO_BACKSLASH_ESCAPES,
        SqlMode::HIGH_NOT_PRECEDENCE,
    ];
    let chosen = LEXICAL.into_iter().enumerate().filter(|(bit, _)| modes >> bit & 1 != 0);
    // The sets with ASCII trail bytes are where lexers go wrong, so they come up more often.
    let awkward = [Charset::GBK, Charset::SJIS, Charset::GB18030];
    let sets = || Charset::all().chain(awkward.into_iter().cycle().take(24));
    let versions = [Version::V8_4, Version::V8_0, Version::V9_7, Version::V5_7];
    MySql::new(versions[usize::from(kind >> 2 & 1 | kind >> 4 & 2)])
        .with_sql_mode(chosen.map(|(_, mode)| mode).collect())
        .with_charset(sets().chain(sets()).nth(charset.into()).unwrap_or_default())
        .with_prepare(kind & 8 != 0)
}

/// Likewise for MariaDB.
pub fn mariadb_from(choice @ [kind, modes, _]: [u8; 3]) -> MariaDb {
    use lexql::mariadb::{SqlMode, Version};
    let shared = mysql_from(choice);
    let mut mode = SqlMode::from_bits_truncate(shared.sql_mode().bits());
    mode.set(SqlMode::ORACLE, modes & 32 != 0);
    mode.set(SqlMode::MSSQL, modes >> 6 == 3);
    let session =
        MariaDb::new([Version::V11_8, Version::V11_4, Version::V10_11][usize::from(kind >> 2) % 3]);
    session.with_sql_mode(mode).with_charset(shared.charset()).with_prepare(shared.prepare())
}

/// Likewise for PostgreSQL.
pub fn postgresql_from([kind, settings, encoding]: [u8; 3]) -> PostgreSql {
    use lexql::postgresql::{BackslashQuote, Encoding, Version};
    let awkward = [Encoding::UTF8, Encoding::UTF8, Encoding::SJIS, Encoding::GB18030];
    PostgreSql::new(Version::new(15 + u32::from(kind >> 2 & 3)).unwrap_or_default())
        .with_standard_conforming_strings(settings & 3 != 0)
        .with_backslash_quote(if settings & 4 == 0 {
            BackslashQuote::On
        } else {
            BackslashQuote::SafeEncoding
        })
        .with_encoding(
            Encoding::all().nth(encoding.into()).unwrap_or(awkward[usize::from(encoding % 4)]),
        )
}

/// Any dialect from three bytes.
pub fn dialect_from(choice: [u8; 3]) -> AnyDialect {
    match choice {
        [200..=255, ..] => postgresql_from(choice).into(),
        [kind, ..] if kind & 3 == 3 => mariadb_from(choice).into(),
        [kind, ..] if kind & 3 != 0 => mysql_from(choice).into(),
        [_, 0..200, _] => Sqlite::default().into(),
        [.., omit] => Sqlite::default()
            .with_omitted(Omit::from_bits_truncate(u32::from(omit) * 0x0101_0101))
            .into(),
    }
}

/// The Rust examples of the README and the manual, as doctests.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/library.md")]
#[doc = include_str!("../../docs/scripts.md")]
#[doc = include_str!("../../docs/check.md")]
#[doc = include_str!("../../docs/digests.md")]
#[doc = include_str!("../../docs/guards.md")]
#[doc = include_str!("../../docs/tables.md")]
#[doc = include_str!("../../docs/logs.md")]
#[doc = include_str!("../../docs/dialects.md")]
mod documented_examples {}
