//! Which bytes can hide a terminator, derived from a dialect's class map for the script scanner.

use crate::scan::AsciiSet;
use crate::{ByteFlags, State};

/// The bytes outside quotes at which a script scanner must look closer.
#[derive(Clone, Debug)]
pub struct Openers {
    /// They open a quote or comment that the masks do not know, or look like a quote and are none.
    pub unusual: AsciiSet,
    /// Only the lexer can tell where a token that starts with one of them ends.
    pub opaque: AsciiSet,
    /// A byte from `80` up opens a quote or comment, or is opaque.
    pub beyond_ascii: bool,
    /// `[` opens a quote.
    pub brackets: bool,
}

impl Openers {
    pub(crate) const fn of(
        states: &[State; 256],
        flags: &[ByteFlags; 256],
        intercepted: AsciiSet,
    ) -> Self {
        use State::*;
        let (mut unusual, mut opaque) = (AsciiSet::of(b""), intercepted);
        let mut beyond_ascii = false;
        let mut at = 0;
        while at < states.len() {
            let (byte, state) = (at as u8, states[at]);
            let is_quote = matches!(state, String | StringOrDelimiter | UserVariableDelimiter);
            let is_unusual = match byte {
                b'\'' | b'"' | b'`' => !is_quote,
                b'[' if matches!(state, BracketName) => false,
                _ => is_quote || matches!(state, BracketName | DoublingBracketName | Comment),
            };
            let is_inside_words = flags[at].intersects(ByteFlags::WORD.union(ByteFlags::HOSTNAME));
            let is_opaque = match state {
                Custom | NamedParameter | IdentOrDollarQuotedText => true,
                Semicolon | Char => {
                    byte == b';' && is_inside_words || matches!(state, Semicolon) && byte != b';'
                }
                LongComment => byte != b'/' || is_inside_words,
                _ => byte == b';' || is_inside_words && (is_quote || is_unusual),
            };
            if is_unusual {
                unusual.insert(byte);
            }
            if is_opaque {
                opaque.insert(byte);
            }
            beyond_ascii |= !byte.is_ascii() && (is_unusual || is_opaque);
            at += 1;
        }
        Self {
            unusual,
            opaque,
            beyond_ascii,
            brackets: matches!(states[b'[' as usize], BracketName),
        }
    }
}
