//! From the options to the sessions that read the input.

use lexql::AnyDialect;
use lexql::mysql::Charset;
use lexql::script::client::Setting;
use lexql::script::{ScriptDialect, ScriptOptions};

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

fn setting(session: &AnyDialect, wanted: &str) -> Option<Setting> {
    session
        .clone()
        .client()
        .settings()
        .into_iter()
        .find(|(name, _)| *name == wanted)
        .map(|(_, value)| value)
}

/// The name of the session's character set, if the dialect has any but UTF-8.
pub(crate) fn charset_of(session: &AnyDialect) -> Option<&'static str> {
    if let Setting::Name(name) = setting(session, "charset")? { Some(name) } else { None }
}

fn with_option(session: &AnyDialect, option: &str) -> Result<AnyDialect, String> {
    format!("{session},{option}").parse().map_err(|error| format!("{error}"))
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
    if let Some(modes) =
        args.sql_mode.as_deref().filter(|modes| !matches!(modes.trim_matches([' ', ',']), "" | "0"))
    {
        set_modes(&mut sessions, modes)?;
    }
    for (session, dialect) in sessions.iter_mut().zip(dialects) {
        match &args.charset {
            Some(charset) if charset_of(session).is_some() => {
                *session = with_charset(session, &dialect.name, charset)?
            }
            Some(charset) => options = converting(options, session, charset, args.raw)?,
            None => {}
        }
        // Other dialects know their parameters in any text.
        if let (true, Ok(prepared)) = (args.prepare, with_option(session, "prepare")) {
            *session = prepared;
        }
    }
    Ok((sessions, options))
}

fn set_modes(sessions: &mut [AnyDialect], modes: &str) -> Result<(), String> {
    let has_modes = |session: &AnyDialect| setting(session, "sql_mode").is_some();
    if !sessions.iter().any(has_modes) {
        return Err(format!("--sql-mode is MySQL's; {} has no modes", sessions[0].name()));
    } else if let Some(charset) =
        modes.split(',').find(|mode| mode.trim().parse::<Charset>().is_ok())
    {
        return Err(format!("`{charset}` is no mode; pass it to --charset"));
    }
    for session in sessions.iter_mut().filter(|session| has_modes(session)) {
        *session = with_option(session, modes)?;
    }
    Ok(())
}

/// The set that MySQL, or else an editor, calls `name`.
fn known_charset(name: &str) -> Option<Charset> {
    name.parse().ok().or_else(|| Charset::for_label(name))
}

fn with_charset(session: &AnyDialect, dialect: &str, given: &str) -> Result<AnyDialect, String> {
    let other_names =
        known_charset(given).into_iter().flat_map(|set| [Some(set.name()), set.label()]).flatten();
    let name = [given]
        .into_iter()
        .chain(other_names)
        .find(|name| with_option(session, name).is_ok())
        .unwrap_or(given);
    let changed = with_option(session, name)?;
    let but_charset = |session: &AnyDialect| {
        let mut settings = session.clone().client().settings();
        settings.retain(|(name, _)| *name != "charset");
        settings
    };
    if but_charset(&changed) != but_charset(session) {
        return Err(format!("`{given}` is no character set"));
    }
    // Of two sets in a dialect string the later one wins.
    let named =
        dialect.split_once(',').and_then(|(_, options)| with_option(&changed, options).ok());
    match named.as_ref().and_then(charset_of).filter(|&named| Some(named) != charset_of(&changed)) {
        Some(named) => Err(format!("--charset {given} contradicts the {named} in `{dialect}`")),
        None => Ok(changed),
    }
}

/// A dialect without character sets gets the input converted to UTF-8.
fn converting(
    options: ScriptOptions,
    session: &AnyDialect,
    given: &str,
    is_raw: bool,
) -> Result<ScriptOptions, String> {
    let charset = known_charset(given)
        .map_or_else(|| given.parse().map_err(|error| format!("{error}")), Ok)?;
    if [Charset::UTF8MB4, Charset::UTF8MB3, Charset::BINARY, Charset::ASCII].contains(&charset) {
        return Ok(options);
    } else if is_raw {
        return Err(format!(
            "{} reads only UTF-8, and --raw does not convert from {charset}",
            session.name()
        ));
    }
    let encoding = charset.label().ok_or(format!("lexql cannot convert from {charset}"))?;
    options.with_encoding(encoding).map_err(|error| error.to_string())
}
