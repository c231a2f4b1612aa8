//! Turns the options into the session in which each script starts.
//!
//! A session is a dialect with its version, modes and character set. The dialect string sets it
//! up, and `--sql-mode`, `--charset` and `--prepare` change it. So
//! `-d mysql:8.0 --sql-mode ANSI_QUOTES --charset gbk` is the same as
//! `-d mysql:8.0,ANSI_QUOTES,gbk`. The errors here are messages for the user.

use lexql::mysql::{Charset, Family};
use lexql::script::client::Setting;
use lexql::script::{ScriptDialect, ScriptOptions};
use lexql::{AnyDialect, ParseNameError, PostgreSql};

use crate::args::{Command, DialectArg, DiffArgs, NamedDialect, ReadArgs};
use crate::console::Console;
use crate::diagnostic::Severity;

/// Says how each script is read.
pub(crate) struct Setup {
    pub(crate) session: AnyDialect,
    pub(crate) options: ScriptOptions,
}

impl Setup {
    pub(crate) fn new(dialect: &DialectArg, args: &ReadArgs) -> Result<Self, String> {
        let mut dialect = dialect.dialect.clone();
        let options = apply_options(&mut [&mut dialect], args)?;
        Ok(Self { session: dialect.session, options })
    }
}

/// The two sides of `lexql diff`.
pub(crate) struct DiffSetup {
    pub(crate) from: Setup,
    pub(crate) to: AnyDialect,
}

impl DiffSetup {
    pub(crate) fn new(args: &DiffArgs) -> Result<Self, String> {
        let mut from = args.from.clone();
        let mut to = args.to.clone();
        let options = apply_options(&mut [&mut from, &mut to], &args.read)?;
        Ok(Self { from: Setup { session: from.session, options }, to: to.session })
    }
}

/// Says which known release stands in for each one that the command names and lexql does not know.
pub(crate) fn note_stand_ins(console: &Console, command: &Command) {
    let dialects = match command {
        Command::Tokens(args) => vec![&args.dialect.dialect],
        Command::Split(args) => vec![&args.dialect.dialect],
        Command::Check(args) => vec![&args.dialect.dialect],
        Command::Diff(args) => vec![&args.from, &args.to],
        Command::Tables(args) => vec![&args.dialect.dialect],
        Command::Redact(args) => vec![&args.dialect.dialect],
        Command::Digest(args) => vec![&args.dialect.dialect],
        Command::Log(args) => args.dialect.iter().collect(),
        Command::Keywords(args) => vec![&args.dialect.dialect],
        Command::Completions { .. } => Vec::new(),
    };
    let mut notes = Vec::new();
    for NamedDialect { session, .. } in dialects {
        let Some(stand_in) = session.stand_in() else { continue };
        let dialect_string = session.to_string();
        // In `mysql:9.6.0,ANSI`, the release is the part before the first comma.
        let release = dialect_string.split(',').next().unwrap_or_default();
        notes.push(format!(
            "{release} is read as the nearest known release, {stand_in}, apart from the \
             differences that the manual lists"
        ));
    }
    // The two sides of a diff may be one release with different modes.
    notes.dedup();
    for note in notes {
        console.message(Severity::Note, note);
    }
}

/// Applies each option to those of `dialects` that have a use for it, and returns the options that
/// belong to the script's reader instead.
fn apply_options(
    dialects: &mut [&mut NamedDialect],
    args: &ReadArgs,
) -> Result<ScriptOptions, String> {
    let mut options = ScriptOptions::new()
        .with_raw(args.raw)
        .with_routines(args.routines)
        .with_max_statement(args.max_statement);
    if let Some(modes) = &args.sql_mode {
        add_modes(dialects, modes)?;
    }
    for dialect in dialects {
        if let Some(charset) = &args.charset {
            // A dialect with character sets reads the bytes as they are. SQLite has none, so its
            // input is converted to UTF-8 instead.
            if charset_name(&dialect.session).is_some() {
                dialect.session = with_charset(dialect, charset)?;
            } else {
                options = with_conversion(options, &dialect.session, charset, args)?;
            }
        }
        if args.prepare {
            read_prepared_statements(&mut dialect.session);
        }
    }
    Ok(options)
}

/// Returns the name of the session's character set, or `None` if the dialect reads only UTF-8.
fn charset_name(session: &AnyDialect) -> Option<&'static str> {
    match session {
        AnyDialect::MySql(mysql) => Some(mysql.charset().name()),
        AnyDialect::MariaDb(mariadb) => Some(mariadb.charset().name()),
        AnyDialect::PostgreSql(postgresql) => Some(postgresql.encoding().name()),
        _ => None,
    }
}

fn has_sql_mode(session: &AnyDialect) -> bool {
    matches!(session, AnyDialect::MySql(_) | AnyDialect::MariaDb(_))
}

/// Makes the session read `?` as a parameter.
fn read_prepared_statements(session: &mut AnyDialect) {
    match session {
        AnyDialect::MySql(mysql) => mysql.set_prepare(true),
        AnyDialect::MariaDb(mariadb) => *mariadb = mariadb.with_prepare(true),
        // The other dialects recognise their parameters in any text.
        _ => {}
    }
}

/// Returns the session with `settings` applied. They are what may follow the first comma of a
/// dialect string, such as `ANSI_QUOTES,gbk,prepare`. SQLite is returned unchanged.
fn with_settings(session: &AnyDialect, settings: &str) -> Result<AnyDialect, ParseNameError> {
    let mut session = session.clone();
    // `take_options` applies the modes and the character set. It does not apply `prepare`, and only
    // returns whether that is among the settings.
    let includes_prepare = match &mut session {
        AnyDialect::MySql(mysql) => mysql.take_options(settings)?,
        AnyDialect::MariaDb(mariadb) => mariadb.take_options(settings)?,
        AnyDialect::PostgreSql(postgresql) => {
            *postgresql = with_postgresql_settings(*postgresql, settings)?;
            false
        }
        _ => false,
    };
    if includes_prepare {
        read_prepared_statements(&mut session);
    }
    Ok(session)
}

/// Applies settings and client encodings, such as `backslash_quote=on,SJIS`.
fn with_postgresql_settings(
    mut session: PostgreSql,
    settings: &str,
) -> Result<PostgreSql, ParseNameError> {
    for setting in settings.split(',').map(str::trim) {
        if setting.contains('=') {
            // The dialect reads `name=value` only as part of a dialect string.
            session = format!("{session},{setting}").parse()?;
        } else if !setting.is_empty() {
            session = session.with_encoding(setting.parse()?);
        }
    }
    Ok(session)
}

/// Applies `--sql-mode` to the dialects that have modes. It is an error if none has, unless the
/// list is empty or `0`, which MySQL also takes for no modes.
fn add_modes(dialects: &mut [&mut NamedDialect], modes: &str) -> Result<(), String> {
    if matches!(modes.trim_matches([' ', ',']), "" | "0") {
        return Ok(());
    }
    if !dialects.iter().any(|dialect| has_sql_mode(&dialect.session)) {
        let name = dialects[0].session.name();
        return Err(format!("{name} has no modes; use --sql-mode only with mysql or mariadb"));
    }
    // `with_settings` would accept a character set too.
    if let Some(charset) = modes.split(',').find(|mode| mode.trim().parse::<Charset>().is_ok()) {
        return Err(format!("`{charset}` is a character set, not a mode; pass it to --charset"));
    }
    for NamedDialect { session, .. } in dialects {
        if has_sql_mode(session) {
            *session = with_settings(session, modes).map_err(|error| error.to_string())?;
        }
    }
    Ok(())
}

/// Looks up a character set by MySQL's name (`latin1`), or else by an editor's (`windows-1252`).
fn parse_charset(name: &str) -> Result<Charset, ParseNameError> {
    name.parse().or_else(|error| Charset::for_label(name).ok_or(error))
}

/// Applies `--charset` to a dialect that has character sets, and returns the new session.
fn with_charset(dialect: &NamedDialect, charset: &str) -> Result<AnyDialect, String> {
    let session =
        with_charset_or_synonym(&dialect.session, charset).map_err(|error| error.to_string())?;
    // `with_settings` accepts a mode or a setting too.
    if settings_except_charset(&session) != settings_except_charset(&dialect.session) {
        return Err(format!(
            "`{charset}` is not a character set; put a mode or a setting after the dialect, as in \
             `{},{charset}`",
            dialect.name
        ));
    }
    if let Some(other) = conflicting_charset(&session, &dialect.name) {
        return Err(format!(
            "--charset {charset} contradicts the character set {other} in `{}`; remove one of them",
            dialect.name
        ));
    }
    Ok(session)
}

/// Returns the character set that `dialect_string` names, if that is not the one of `session`.
fn conflicting_charset(session: &AnyDialect, dialect_string: &str) -> Option<&'static str> {
    // Applying the string's settings again changes the character set only if they name another.
    let mut reapplied = session.clone();
    for part in dialect_string.split(',').skip(1) {
        // A part that is no setting belongs to PostgreSQL's version, as `64-bit` does.
        reapplied = with_settings(&reapplied, part).unwrap_or(reapplied);
    }
    if charset_name(&reapplied) == charset_name(session) { None } else { charset_name(&reapplied) }
}

/// Sets the character set. If the dialect does not know `name`, it tries MySQL's and the web's
/// names for the same character set.
fn with_charset_or_synonym(session: &AnyDialect, name: &str) -> Result<AnyDialect, ParseNameError> {
    let error = match with_settings(session, name) {
        Ok(changed) => return Ok(changed),
        Err(error) => error,
    };
    // A label is the web's name, such as `windows-1252` for MySQL's `latin1`. If no synonym works
    // either, the error is the one about the name that the user gave.
    if let Ok(charset) = parse_charset(name) {
        for synonym in [charset.name()].into_iter().chain(charset.label()) {
            if let Ok(changed) = with_settings(session, synonym) {
                return Ok(changed);
            }
        }
    }
    Err(error)
}

fn settings_except_charset(session: &AnyDialect) -> Vec<(&'static str, Setting)> {
    let mut settings = session.clone().client().settings();
    settings.retain(|(name, _)| *name != "charset");
    settings
}

/// Applies `--charset` for a dialect that reads only UTF-8, by having the reader convert the input.
fn with_conversion(
    options: ScriptOptions,
    session: &AnyDialect,
    charset: &str,
    args: &ReadArgs,
) -> Result<ScriptOptions, String> {
    const NEED_NO_CONVERSION: [Charset; 4] =
        [Charset::UTF8MB4, Charset::UTF8MB3, Charset::BINARY, Charset::ASCII];
    let charset = parse_charset(charset).map_err(|error| error.to_string())?;
    if NEED_NO_CONVERSION.contains(&charset) {
        return Ok(options);
    }
    if args.raw {
        return Err(format!(
            "{} reads only UTF-8, and --raw does not convert from {charset}; \
             leave out --raw, or convert the input first",
            session.name()
        ));
    }
    let Some(encoding) = charset.label() else {
        return Err(format!(
            "lexql cannot convert from {charset}; convert the input to UTF-8 first"
        ));
    };
    options.with_encoding(encoding).map_err(|error| error.to_string())
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("mysql", "gbk", "gbk")]
    #[case::an_editors_name("mysql", "windows-1252", "latin1")]
    #[case::named_twice("mysql,latin1", "latin1", "latin1")]
    fn charset_changes_the_session(#[case] dialect: &str, #[case] given: &str, #[case] name: &str) {
        let session = with_charset(&dialect.parse().unwrap(), given).unwrap();
        assert_eq!(charset_name(&session), Some(name));
    }

    #[rstest]
    #[case("mysql", "ANSI_QUOTES", "is not a character set")]
    #[case("mysql,gbk", "latin1", "contradicts the character set gbk")]
    #[case("pg:16.4 on arm64, compiled by clang, 64-bit,GBK", "latin1", "contradicts")]
    fn charset_is_refused(#[case] dialect: &str, #[case] given: &str, #[case] reason: &str) {
        let message = with_charset(&dialect.parse().unwrap(), given).unwrap_err();
        assert!(message.contains(reason), "{message}");
    }
}
