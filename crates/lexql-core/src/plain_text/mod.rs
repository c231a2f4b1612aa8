//! The tables that tell the fast paths which tokens they may read without the machine.
//!
//! A token is *plain* if its first byte says what it is, and no neighbouring byte can change that.
//! `orders`, `12`, `'a'`, `(` and a lone `<` are plain. `<=`, `1e3`, `'it''s'` and `@a` are not.
//!
//! The tables are derived from a dialect's class map, usually at compile time. So a new dialect
//! gets the fast paths without knowing of them.
//!
//! | Module | Gives for each byte | Used by |
//! | --- | --- | --- |
//! | [`byte_facts`] | the tag of the plain token that it starts | both fast paths |
//! | [`class`] | bits from which the masks of 64 bytes are made | [`crate::batch`] |
//! | [`route`] | how to read the token that it starts | [`crate::shortcut`] |

mod byte_facts;
pub(crate) mod class;
mod route;

use byte_facts::ByteFacts;
pub(crate) use route::{Route, Shortcut};

use crate::scan::{AsciiSet, ByteTable};
use crate::{ByteFlags, Kind, State, Syntax};

/// Only ASCII bytes can start a plain token.
const ASCII_BYTES: usize = 128;

/// The fast paths' tables for one class map. Each is indexed by a byte.
#[derive(Clone, Debug)]
pub(crate) struct PlainText {
    shortcuts: [Shortcut; 256],
    /// The [`class`] of each byte.
    pub(crate) classes: ByteTable,
    /// The tag of the plain token that each byte starts, which always fits into one byte. The first
    /// table is for sessions without `ANSI_QUOTES`, and the second for those with it.
    tags: [[u8; 256]; 2],
}

impl PlainText {
    /// Derives the tables from the parts of a class map.
    pub(crate) const fn of(
        states: &[State; 256],
        flags: &[ByteFlags; 256],
        intercepted: AsciiSet,
        has_ascii_trails: bool,
    ) -> Self {
        let mut classes = [0; ASCII_BYTES];
        let mut tags = [0; 256];
        let mut ansi_tags = [0; 256];
        let mut index = 0;
        while index < ASCII_BYTES {
            let facts = ByteFacts::of(index as u8, states, flags, intercepted);
            classes[index] = class::of(facts);
            if let Some(tag) = facts.plain_tag() {
                // MySQL's `"a"` is a string, but an identifier under `ANSI_QUOTES`.
                let depends_on_mode = matches!(facts.state, State::StringOrDelimiter);
                tags[index] = tag.code();
                ansi_tags[index] =
                    if depends_on_mode { Kind::QuotedName as u8 } else { tag.code() };
            }
            index += 1;
        }
        class::pair_square_brackets(&mut classes);

        // The shortcuts need a second pass, because pairing can change the classes of `[` and `]`.
        let mut shortcuts = [Shortcut::NEVER_PLAIN; 256];
        let mut index = 0;
        while index < ASCII_BYTES {
            let facts = ByteFacts::of(index as u8, states, flags, intercepted);
            shortcuts[index] = Shortcut::of(facts, classes[index], tags[index]);
            index += 1;
        }
        let classes = ByteTable::new(classes, class::beyond_ascii(has_ascii_trails));
        Self { shortcuts, classes, tags: [tags, ansi_tags] }
    }

    #[inline]
    pub(crate) fn shortcut(&self, byte: u8) -> &Shortcut {
        &self.shortcuts[usize::from(byte)]
    }

    /// Whether a token whose first byte has this `shortcut` stays plain if `next` follows it.
    #[inline]
    pub(crate) fn can_end_before(&self, shortcut: &Shortcut, next: u8) -> bool {
        !shortcut.is_changed_by(self.shortcut(next))
    }

    /// Whether `.` has its usual meanings, so that the fast paths may read `a.b` and `1.5`.
    #[inline]
    pub(crate) fn has_plain_dots(&self) -> bool {
        self.classes.ascii[usize::from(b'.')] == class::DOT
    }

    /// The tag of the plain token that each byte starts in a session with this `syntax`.
    #[inline]
    pub(crate) fn tags(&self, syntax: Syntax) -> &[u8; 256] {
        &self.tags[usize::from(syntax.contains(Syntax::ANSI_QUOTES))]
    }
}

#[cfg(test)]
mod tests {
    use crate::ByteClasses;

    /// Whether a token that starts with `first` stays plain before `next`, in standard SQL.
    fn can_end_before(first: u8, next: u8) -> bool {
        let classes = ByteClasses::builder().build();
        let tables = classes.plain_text();
        tables.can_end_before(tables.shortcut(first), next)
    }

    #[test]
    fn a_token_is_plain_unless_the_next_byte_could_change_it() {
        for &[first, next] in [b"1,", b"a(", b"<1", b"' ", b".a"] {
            assert!(can_end_before(first, next));
        }
        for &[first, next] in [b"1e", b"1.", b"x'", b"<=", b"--", b"''", b".5"] {
            assert!(!can_end_before(first, next));
        }
    }
}
