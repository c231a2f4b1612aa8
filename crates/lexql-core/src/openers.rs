//! Works out which bytes can hide a statement's terminator from the splitter.
//!
//! The splitter makes no tokens. Its kernel skips over code and over the usual quotes by itself, so
//! that it never stops at the `;` of `'a;b'`. It has to be told about anything else that can hold a
//! `;`, such as MySQL's `# a;b` or SQLite's `$a(;)`. That is derived here from the class map.

use crate::scan::AsciiSet;
use crate::{ByteFlags, State};

/// The bytes outside quotes at which the splitter must look closer.
#[derive(Clone, Debug)]
pub struct Openers {
    /// These bytes open a quote or a comment that the kernel does not know, as MySQL's `#` does.
    /// Or they look like a quote and are none, as PostgreSQL's backtick does.
    pub unusual: AsciiSet,
    /// Only the lexer can tell where a token ends that starts with one of these bytes.
    pub opaque: AsciiSet,
    /// Whether some byte from 0x80 up is unusual or opaque.
    pub beyond_ascii: bool,
    /// Whether `[` opens a quoted identifier that has no escapes.
    pub brackets: bool,
}

impl Openers {
    /// Derives the sets from the parts of a class map.
    pub(crate) const fn of(
        states: &[State; 256],
        flags: &[ByteFlags; 256],
        intercepted: AsciiSet,
    ) -> Self {
        let mut openers = Self {
            unusual: AsciiSet::of(b""),
            opaque: intercepted,
            beyond_ascii: false,
            brackets: matches!(states[b'[' as usize], State::BracketName),
        };
        let mut index = 0;
        while index < states.len() {
            let byte = index as u8;
            if is_unusual(byte, states[index]) {
                openers.unusual.insert(byte);
                openers.beyond_ascii |= !byte.is_ascii();
            }
            if is_opaque(byte, states[index], flags[index]) {
                openers.opaque.insert(byte);
                openers.beyond_ascii |= !byte.is_ascii();
            }
            index += 1;
        }
        openers
    }
}

/// Whether `state` reads quoted text that is closed by the byte that opens it.
const fn reads_quote(state: State) -> bool {
    matches!(state, State::String | State::StringOrDelimiter | State::UserVariableDelimiter)
}

/// Whether the kernel would misjudge `byte`. It assumes that `'`, `"` and the backtick open quotes,
/// and it knows SQLite's `[`.
const fn is_unusual(byte: u8, state: State) -> bool {
    match (byte, state) {
        (b'\'' | b'"' | b'`', _) => !reads_quote(state),
        (b'[', State::BracketName) => false,
        (_, State::BracketName | State::DoublingBracketName | State::Comment) => true,
        _ => reads_quote(state),
    }
}

/// Whether the splitter must run the lexer at `byte`. That is so for tokens of any shape, for a `;`
/// that may be no terminator, and for an opener that means nothing in the middle of a word.
const fn is_opaque(byte: u8, state: State, flags: ByteFlags) -> bool {
    let can_be_in_words = flags.intersects(ByteFlags::WORD.union(ByteFlags::HOSTNAME));
    match state {
        // These can hold a `;` without the usual quotes, as `$a(;)` and `$$a;b$$` do.
        State::Custom | State::NamedParameter | State::IdentOrDollarQuotedText => true,
        // The kernel takes `;` for a terminator and `/*` for a comment. The next three states agree
        // with it, unless they read another byte, or theirs can also stand in a word.
        State::Semicolon => byte != b';' || can_be_in_words,
        State::Char => byte == b';' && can_be_in_words,
        State::LongComment => byte != b'/' || can_be_in_words,
        // Any other state may make a longer token of a `;`. And if `#` could both open a comment
        // and continue a word, only the lexer would know which it does in `a#b`.
        _ => byte == b';' || (can_be_in_words && (reads_quote(state) || is_unusual(byte, state))),
    }
}
