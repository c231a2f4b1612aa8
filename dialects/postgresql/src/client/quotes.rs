//! Recognizes the strings that the scanner cannot tell from one byte: `E'it\'s'` and `$tag$;$tag$`.
//!
//! The scanner makes no tokens, so these functions look back from the `'` or `$`. In `date'a\'` the
//! `e` is no prefix, and in `a$b$` no dollar quote opens.

use lexql_core::{ByteFlags, Dialect};
use lexql_script::client::{Step, Stop, Wait};

use crate::PostgreSql;
use crate::classes::MAX_CHAR_BYTES;
use crate::states::dollar_quotes;
use crate::states::identifiers::is_letter;
use crate::states::numbers::after_leading_numbers;
use crate::states::strings::StringStyle;

/// The letters, digits and `$` that stand directly before a stop.
struct PrecedingWord<'a> {
    text: &'a [u8],
    /// Whether it names a variable of `psql`, as in `:name` but not in the cast `::name`.
    is_variable: bool,
}

impl<'a> PrecedingWord<'a> {
    /// Reads backwards from the end of `code`. The word may be empty.
    fn at_end_of(session: &PostgreSql, code: &'a [u8]) -> Self {
        let classes = session.classes();
        // In an encoding such as Shift JIS, a character's second byte can look like punctuation.
        let is_after_two_byte_char =
            |end: usize| classes.char_len(&code[end.saturating_sub(2)..end]) == 2;
        let mut start = code.len();
        while start > 0
            && (classes.is(code[start - 1], ByteFlags::WORD) || is_after_two_byte_char(start))
        {
            start -= 1;
        }
        // Each pair of colons is a cast, so only an odd number leaves one for a variable.
        let colons = code[..start].iter().rev().take_while(|&&byte| byte == b':').count();
        Self { text: after_leading_numbers(session, &code[start..]), is_variable: colons % 2 == 1 }
    }
}

/// Tells the scanner how to read the string that opens at `stop`, if it has one of the prefixes
/// `E`, `B`, `X` and `U&`. The scanner reads any other string by itself.
pub(super) fn at_single_quote(session: &PostgreSql, stop: &Stop<'_>) -> Step {
    let before_ampersand = stop.before().strip_suffix(b"&");
    let word = PrecedingWord::at_end_of(session, before_ampersand.unwrap_or(stop.before()));
    // A prefix is a word of one letter. In `:e'a'`, that letter is a variable of `psql` instead.
    let PrecedingWord { text: &[letter], is_variable: false } = word else { return Step::pass() };
    let opener: &[u8] =
        if before_ampersand.is_some() { &[letter, b'&', b'\''] } else { &[letter, b'\''] };
    match StringStyle::of(session, opener) {
        Some(style) => {
            Step::quote(b'\'', style.has_backslash_escapes(), style.has_doubled_quotes())
        }
        None => Step::pass(),
    }
}

/// Tells the scanner whether the `$` at `stop` opens a dollar quote. It does not inside an
/// identifier such as `a$b$`, nor in a parameter such as `$1`.
pub(super) fn at_dollar(session: &PostgreSql, stop: &Stop<'_>) -> Result<Step, Wait> {
    let word = PrecedingWord::at_end_of(session, stop.before());
    let is_in_identifier = !word.is_variable && word.text.iter().any(|&byte| is_letter(byte));

    // Find the end of the identifier, or of the tag. A tag ends at the next `$`.
    let mut end = 1;
    while let Some(byte) = stop.byte(end)?
        && session.classes().is(byte, ByteFlags::WORD)
        && (is_in_identifier || byte != b'$')
    {
        if !byte.is_ascii() {
            // Wait for all bytes of the character.
            stop.byte(end + MAX_CHAR_BYTES - 1)?;
        }
        end += session.classes().char_len(&stop.rest()[end..]);
    }

    if is_in_identifier {
        // Passing all of it in one step keeps each later `$` in it from looking back again.
        return Ok(Step::code(end));
    }
    // This includes the byte at `end`, which must be the tag's closing `$`.
    let candidate = stop.rest().get(..=end).unwrap_or_default();
    Ok(match dollar_quotes::delimiter_len(session, candidate) {
        Some(len) => Step::dollar_quote(len),
        None => Step::code(1),
    })
}
