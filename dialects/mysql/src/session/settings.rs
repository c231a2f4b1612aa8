//! Converts a value to a setting as the server does, or says why that is not possible.
//!
//! For example, `SET sql_mode = 'ANSI_QUOTES'`, `= ANSI_QUOTES` and `= 4` all give the same bits.

use super::value::Value;
use crate::family::{all_mode_bits, mode_named};
use crate::{Charset, Family, Habits, SqlMode};

/// Why a value gives no setting.
pub(super) enum SettingError {
    /// The server refuses the value, for this reason.
    Refused(String),
    /// Only a server could tell the value of the setting with this name.
    Unknown(&'static str),
}

fn refused(reason: impl ToString) -> SettingError {
    SettingError::Refused(reason.to_string())
}

/// What the server does with the bits of modes that only old servers had. A binary log can hold
/// them.
#[derive(Clone, Copy)]
pub(super) enum RetiredModes {
    Refuse,
    /// It drops them while `pseudo_replica_mode` is on.
    Drop,
}

/// Whether `value` turns a Boolean setting on, as `ON`, `'on'` and `1` do.
pub(super) fn is_on(value: &Value) -> bool {
    match value {
        Value::Text(text) | Value::Identifier(text) => text.eq_ignore_ascii_case(b"on"),
        _ => *value == Value::Number(1),
    }
}

/// Returns the bits that `SET sql_mode = value` sets. `DEFAULT` gives those of `initial`, the
/// session that the connection began with.
pub(super) fn mode_bits(
    value: &Value,
    initial: &impl Family,
    retired: RetiredModes,
) -> Result<u64, SettingError> {
    // Only MariaDB accepts `SET sql_mode = ALL` and `SET sql_mode = NULL`.
    let accepts_all_and_null = initial.habits().contains(Habits::ALL_OR_NULL_MODES);
    match value {
        Value::Null if accepts_all_and_null => Ok(0),
        Value::Null => Err(refused("sql_mode cannot be NULL; use '' for no modes")),
        Value::Text(text) | Value::Identifier(text)
            if accepts_all_and_null && text.eq_ignore_ascii_case(b"all") =>
        {
            Ok(all_mode_bits(initial))
        }
        Value::Default => Ok(initial.mode_bits()),
        Value::Mode(bits) => Ok(*bits),
        Value::Number(number) => mode_bits_from_number(*number, initial, retired),
        _ => {
            let list = value.text(initial).ok_or(SettingError::Unknown("sql_mode"))?;
            mode_bits_from_list(&String::from_utf8_lossy(&list), initial)
        }
    }
}

/// Checks a number such as the 4 of `SET sql_mode = 4`: each of its bits must be a mode.
fn mode_bits_from_number(
    number: u64,
    session: &impl Family,
    retired: RetiredModes,
) -> Result<u64, SettingError> {
    let known = all_mode_bits(session);
    let accepted = match retired {
        RetiredModes::Refuse => known,
        RetiredModes::Drop => known | SqlMode::RETIRED.bits(),
    };
    if number & !accepted != 0 {
        return Err(refused(format!("{number} is not a valid sql_mode; list the modes by name")));
    }
    Ok(number & known)
}

/// Reads a list such as `ANSI,NO_ZERO_DATE`. The server ignores empty items and spaces at the end
/// of the list, but not a space after a comma.
fn mode_bits_from_list(list: &str, session: &impl Family) -> Result<u64, SettingError> {
    let mut bits = 0;
    for name in list.trim_end_matches(' ').split(',').filter(|name| !name.is_empty()) {
        let Some(bit) = mode_named(session, name) else {
            let name = name.escape_debug();
            return Err(refused(format!("it has no sql_mode `{name}`; correct or remove it")));
        };
        bits |= bit;
    }
    Ok(bits)
}

/// Returns the character set that `SET NAMES value [COLLATE collation]` sets. `DEFAULT` gives
/// `default`.
pub(super) fn charset(
    value: &Value,
    collation: Option<&[u8]>,
    session: &impl Family,
    default: Charset,
) -> Result<Charset, SettingError> {
    const UNKNOWN: SettingError = SettingError::Unknown("character set");
    let charset = match value {
        Value::Default => default,
        Value::Charset(charset) => *charset,
        // A server can have collations of its own, so an id that is not listed may still be valid.
        Value::Number(id) => charset_of_collation_id(*id, session).ok_or(UNKNOWN)?,
        Value::Null => {
            return Err(refused("the client's character set cannot be NULL; name one"));
        }
        _ => {
            let name = value.text(session).ok_or(UNKNOWN)?;
            session.charset_named(&String::from_utf8_lossy(&name)).map_err(refused)?
        }
    };
    if let Some(collation) = collation
        && charset_of_collation(collation, session) != Some(charset)
    {
        let reason =
            format!("the collation does not belong to {charset}; change or remove COLLATE");
        return Err(refused(reason));
    }
    Ok(charset)
}

/// A collation's name starts with that of its character set, as in `latin1_swedish_ci`.
fn charset_of_collation(collation: &[u8], session: &impl Family) -> Option<Charset> {
    let prefix = collation.split(|&byte| byte == b'_').next()?;
    session.charset_named(&String::from_utf8_lossy(prefix)).ok()
}

/// Returns the character set of the collation with this id, as `mysqlbinlog` writes it in
/// `SET @@session.character_set_client=255`.
fn charset_of_collation_id(id: u64, session: &impl Family) -> Option<Charset> {
    // A row has the name of a character set, a tab, and ids or ranges of them with commas between.
    let holds_id = |range: &str| {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        first.parse().is_ok_and(|first: u64| first <= id)
            && last.parse().is_ok_and(|last: u64| id <= last)
    };
    let mut rows = session.collation_table().lines().filter_map(|row| row.split_once('\t'));
    let (name, _) = rows.find(|(_, ids)| ids.split(',').any(holds_id))?;
    session.charset_named(name).ok()
}
