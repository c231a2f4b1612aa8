//! Decides what stands at each position where the scanner stops: the first byte of a statement, a
//! backslash, or a `$`.

use lexql_core::{ByteClasses, ByteFlags, Syntax};
use lexql_script::client::{ClientRules, Context, Step, Stop, Wait};

use super::{backslash, named};
use crate::Family;

/// The longest character of any client character set, in bytes.
const MAX_CHARACTER_BYTES: usize = 4;

/// Where the scanner stops, for [`Client::rules`](lexql_script::client::Client::rules).
pub const RULES: ClientRules =
    ClientRules::new().with_stops(br"\$").without_lexer().with_version_comments_as_code();

/// Reads the client command or dollar quote at `stop`, if there is one. It implements
/// [`Client::at_stop`](lexql_script::client::Client::at_stop).
///
/// # Errors
/// If more text is needed.
#[inline]
pub fn at_stop(
    session: &mut impl Family,
    stop: &Stop<'_>,
    script: &mut Context,
) -> Result<Step, Wait> {
    match stop.rest()[0] {
        b'\\' => backslash::read_command(session, stop, script),
        b'$' => read_dollar_quote(session, stop, script),
        // What remains can start only where a statement could.
        _ if stop.is_begun() => Ok(Step::pass()),
        b'/' if is_sandbox_comment(stop)? => Ok(Step::block_comment()),
        _ => named::read_line_command(session, stop, script),
    }
}

/// Whether the `/` at `stop` starts the first line of a MariaDB dump, which is
/// `/*!999999\- enable the sandbox mode */` or the same with `/*M!`. It is read as a plain comment,
/// so that its `\-` is not taken for a command.
#[inline]
fn is_sandbox_comment(stop: &Stop<'_>) -> Result<bool, Wait> {
    // The rare part is compared first, because a dump is full of other version comments.
    if stop.has("/*!".len(), br"999999\-")? && stop.has("/".len(), b"*!")? {
        return Ok(true);
    }
    Ok(stop.has("/*".len(), br"M!999999\-")? && stop.has("/".len(), b"*")?)
}

/// Reads the `$tag$` that opens a dollar-quoted string, if the `$` at `stop` starts one. The
/// terminator wins over it, so `$$` opens no string after `DELIMITER $$`.
fn read_dollar_quote(
    session: &impl Family,
    stop: &Stop<'_>,
    script: &Context,
) -> Result<Step, Wait> {
    let classes = session.classes();
    if continues_token(classes, stop.before()) || !session.syntax().contains(Syntax::DOLLAR_QUOTES)
    {
        return Ok(Step::pass());
    }
    // Walk over the tag to its closing `$`. A multi-byte character always belongs to the tag.
    let mut offset = 0;
    while let Some(byte) = stop.byte(offset)?
        && !stop.has(offset, script.terminator())?
    {
        if !byte.is_ascii() {
            stop.byte(offset + MAX_CHARACTER_BYTES - 1)?; // Wait for the whole character.
        }
        let character_len = classes.char_len(&stop.rest()[offset..]);
        if character_len == 1 {
            if byte == b'$' && offset > 0 {
                return Ok(Step::dollar_quote(offset + 1));
            }
            if !classes.is(byte, ByteFlags::WORD) {
                break;
            }
        }
        offset += character_len;
    }
    Ok(Step::pass())
}

/// Whether a `$` after the code `before` is part of an identifier, as in `a$b`, `t.$b` or `@$b`.
#[inline]
fn continues_token(classes: &ByteClasses, before: &[u8]) -> bool {
    match *before {
        // The second byte of a character can look like punctuation, as in GBK.
        [.., lead, trail] if classes.char_len(&[lead, trail]) == 2 => true,
        [.., last] => classes.is(last, ByteFlags::WORD) || matches!(last, b'.' | b'@'),
        [] => false,
    }
}
