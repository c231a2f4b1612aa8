//! From the options to the sessions that read the input.

use lexql::mysql::{Charset, Family};
use lexql::script::client::Setting;
use lexql::script::{ScriptDialect, ScriptOptions};
use lexql::{AnyDialect, ParseNameError, PostgreSql};

use crate::args::{DialectArg, NamedDialect, ReadArgs};

/// How each script is read.
pub(crate) struct Setup {
    pub(crate) session: AnyDialect,
    pub(crate) options: ScriptOptions,
}

impl Setup {
    pub(crate) fn new(dialect: &DialectArg, args: &ReadArgs) -> Result<Self, String> {
        let ([session], options) = configure([&dialect.dialect], args)?;
        Ok(Self { session, options })
    }
}

/// Applies each option to the dialects that have a use for it.
pub(crate) fn configure<const N: usize>(
    dialects: [&NamedDialect; N],
    args: &ReadArgs,
) -> Result<([AnyDialect; N], ScriptOptions), String> {
    let mut options = ScriptOptions::new()
        .with_raw(args.raw)
        .with_routines(args.routines)
        .with_max_statement(args.max_statement);
    let mut sessions = dialects.map(|dialect| dialect.session.clone());
    if let Some(modes) = &args.sql_mode {
        add_modes(&mut sessions, modes)?;
    }
    for (session, dialect) in sessions.iter_mut().zip(dialects) {
        if let Some(charset) = &args.charset {
            if charset_name(session).is_some() {
                *session = with_charset(session, &dialect.name, charset)?;
            } else {
                options = with_conversion(options, session, charset, args.raw)?;
            }
        }
        if args.prepare {
            read_prepared_statements(session);
        }
    }
    Ok((sessions, options))
}

/// The name of the session's character set. `None` if the dialect reads only UTF-8.
fn charset_name(session: &AnyDialect) -> Option<&'static str> {
    match session {
        AnyDialect::MySql(mysql) => Some(mysql.charset().name()),
        AnyDialect::MariaDb(mariadb) => Some(mariadb.charset().name()),
        AnyDialect::PostgreSql(postgresql) => Some(postgresql.encoding().name()),
        _ => None,
    }
}

fn has_modes(session: &AnyDialect) -> bool {
    matches!(session, AnyDialect::MySql(_) | AnyDialect::MariaDb(_))
}

fn read_prepared_statements(session: &mut AnyDialect) {
    match session {
        AnyDialect::MySql(mysql) => mysql.set_prepare(true),
        AnyDialect::MariaDb(mariadb) => *mariadb = mariadb.with_prepare(true),
        // The other dialects recognise their parameters in any text.
        _ => {}
    }
}

/// Applies the user's comma-separated modes, settings or character set to a session that has some.
fn with_settings(session: &AnyDialect, settings: &str) -> Result<AnyDialect, ParseNameError> {
    let mut session = session.clone();
    let names_prepare = match &mut session {
        AnyDialect::MySql(mysql) => mysql.take_options(settings)?,
        AnyDialect::MariaDb(mariadb) => mariadb.take_options(settings)?,
        AnyDialect::PostgreSql(postgresql) => {
            *postgresql = with_postgresql_settings(*postgresql, settings)?;
            false
        }
        _ => false,
    };
    if names_prepare {
        read_prepared_statements(&mut session);
    }
    Ok(session)
}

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

/// `--sql-mode`
fn add_modes(sessions: &mut [AnyDialect], modes: &str) -> Result<(), String> {
    if matches!(modes.trim_matches([' ', ',']), "" | "0") {
        return Ok(());
    }
    if !sessions.iter().any(has_modes) {
        return Err(format!("--sql-mode is MySQL's; {} has no modes", sessions[0].name()));
    }
    if let Some(charset) = modes.split(',').find(|mode| mode.trim().parse::<Charset>().is_ok()) {
        return Err(format!("`{charset}` is no mode; pass it to --charset"));
    }
    for session in sessions.iter_mut().filter(|session| has_modes(session)) {
        *session = with_settings(session, modes).map_err(|error| error.to_string())?;
    }
    Ok(())
}

/// The character set that MySQL, or else an editor, calls `name`.
fn parse_charset(name: &str) -> Result<Charset, ParseNameError> {
    name.parse().or_else(|error| Charset::for_label(name).ok_or(error))
}

/// `--charset`, for a dialect that has character sets.
fn with_charset(
    session: &AnyDialect,
    dialect_string: &str,
    given: &str,
) -> Result<AnyDialect, String> {
    let changed = with_charset_or_synonym(session, given).map_err(|error| error.to_string())?;
    if other_settings(&changed) != other_settings(session) {
        return Err(format!("`{given}` is no character set"));
    }
    // If the dialect string names another character set, its settings change the session again.
    if let Some((_, settings)) = dialect_string.split_once(',')
        && let Ok(changed_again) = with_settings(&changed, settings)
        && let Some(named) = charset_name(&changed_again)
        && Some(named) != charset_name(&changed)
    {
        return Err(format!("--charset {given} contradicts the {named} in `{dialect_string}`"));
    }
    Ok(changed)
}

/// If the dialect does not know `name`, tries MySQL's and the web's names for that character set.
fn with_charset_or_synonym(session: &AnyDialect, name: &str) -> Result<AnyDialect, ParseNameError> {
    let error = match with_settings(session, name) {
        Ok(changed) => return Ok(changed),
        Err(error) => error,
    };
    if let Ok(charset) = parse_charset(name) {
        for synonym in [charset.name()].into_iter().chain(charset.label()) {
            if let Ok(changed) = with_settings(session, synonym) {
                return Ok(changed);
            }
        }
    }
    Err(error)
}

/// The session's settings, without its character set.
fn other_settings(session: &AnyDialect) -> Vec<(&'static str, Setting)> {
    let mut settings = session.clone().client().settings();
    settings.retain(|(name, _)| *name != "charset");
    settings
}

/// `--charset`, for a dialect that reads only UTF-8: the input is converted.
fn with_conversion(
    options: ScriptOptions,
    session: &AnyDialect,
    given: &str,
    is_raw: bool,
) -> Result<ScriptOptions, String> {
    let charset = parse_charset(given).map_err(|error| error.to_string())?;
    if [Charset::UTF8MB4, Charset::UTF8MB3, Charset::BINARY, Charset::ASCII].contains(&charset) {
        return Ok(options);
    }
    if is_raw {
        let dialect = session.name();
        return Err(format!(
            "{dialect} reads only UTF-8, and --raw does not convert from {charset}"
        ));
    }
    let encoding = charset.label().ok_or(format!("lexql cannot convert from {charset}"))?;
    options.with_encoding(encoding).map_err(|error| error.to_string())
}
