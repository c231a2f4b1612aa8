//! What the server makes of the value that a setting is given.

use super::value::Value;
use crate::{Charset, Family, Habits};

/// The bits of modes that old servers had, which a binary log can hold.
const RETIRED_MODES: u64 = 0x1003_ff00;

pub(super) enum Unusable {
    /// The server refuses it, for this reason.
    Refused(String),
    /// Only a server could tell the value of this setting.
    Unknown(&'static str),
}

fn refused(why: impl ToString) -> Unusable {
    Unusable::Refused(why.to_string())
}

pub(super) fn is_on(value: &Value) -> bool {
    match value {
        Value::Text(text) | Value::Word(text) => text.eq_ignore_ascii_case(b"on"),
        _ => *value == Value::Number(1),
    }
}

pub(super) fn mode(
    value: &Value,
    initial: &impl Family,
    is_pseudo_replica: bool,
) -> Result<u64, Unusable> {
    let (known, takes_all) = (
        || initial.known_modes().fold(0, |all, (_, bit)| all | bit),
        initial.habits().contains(Habits::ALL_OR_NULL_MODES),
    );
    match *value {
        Value::Null if takes_all => Ok(0),
        Value::Text(ref text) | Value::Word(ref text)
            if takes_all && text.eq_ignore_ascii_case(b"all") =>
        {
            Ok(known())
        }
        Value::Default => Ok(initial.mode_bits()),
        Value::Mode(bits) => Ok(bits),
        Value::Number(bits) => {
            let known = known();
            let dropped = if is_pseudo_replica { RETIRED_MODES } else { 0 };
            if bits & !known & !dropped == 0 {
                Ok(bits & known)
            } else {
                Err(refused(format!("{bits} is no sql_mode")))
            }
        }
        Value::Null => Err(refused("sql_mode cannot be NULL")),
        _ => {
            let list = value.text(initial).ok_or(Unusable::Unknown("sql_mode"))?;
            let list = String::from_utf8_lossy(&list);
            let mut names = list.trim_end_matches(' ').split(',').filter(|name| !name.is_empty());
            names.try_fold(0, |bits, name| {
                match initial.known_modes().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
                    Some((_, bit)) => Ok(bits | bit),
                    None => Err(refused(format!("it has no mode `{}`", name.escape_debug()))),
                }
            })
        }
    }
}

pub(super) fn charset<S: Family>(
    value: &Value,
    collation: Option<&[u8]>,
    [session, initial]: [&S; 2],
) -> Result<Charset, Unusable> {
    let named = |name: &[u8]| session.charset_named(&String::from_utf8_lossy(name));
    let unknown = Unusable::Unknown("character set");
    let charset = match value {
        Value::Default => initial.client_charset(),
        Value::Charset(charset) => *charset,
        // A number names one of the server's collations.
        Value::Number(_) => return Err(unknown),
        Value::Null => return Err(refused("the client's character set cannot be NULL")),
        _ => named(&value.text(session).ok_or(unknown)?).map_err(refused)?,
    };
    // A collation's name starts with that of its character set.
    match collation.and_then(|collation| collation.split(|&byte| byte == b'_').next()).map(named) {
        Some(owner) if owner != Ok(charset) => {
            Err(refused(format!("the collation is not one of {charset}")))
        }
        _ => Ok(charset),
    }
}
