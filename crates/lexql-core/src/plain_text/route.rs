//! The entry that the [iterator's fast path](crate::shortcut) has for each byte.
//!
//! An entry answers two questions. How is a token read that starts with the byte? And can the byte
//! change the token before it, as `e` does in `1e3` and `=` does in `<=`?

use super::byte_facts::ByteFacts;
use super::class;
use crate::State;
use crate::tag::Tag;

bitflags::bitflags! {
    /// How the fast path reads a token. At most one bit is set. With none, the machine reads it.
    #[derive(Clone, Copy, Debug)]
    pub(crate) struct Route: u8 {
        const WHITESPACE = 1;
        /// The byte is a token by itself whatever follows it, as `(` is.
        const PUNCTUATION = 1 << 1;
        const WORD = 1 << 2;
        const QUOTE = 1 << 3;
        const NUMBER = 1 << 4;
        /// The byte is a token by itself unless the next byte extends it, as `<` and `.` are.
        const OPERATOR = 1 << 5;
    }
}

/// The groups of bytes that can change the token just before them.
mod group {
    pub(super) const NONE: u8 = 0;
    pub(super) const WORD: u8 = 1;
    pub(super) const DIGIT: u8 = 1 << 1;
    pub(super) const DOT: u8 = 1 << 2;
    pub(super) const QUOTE: u8 = 1 << 3;
    pub(super) const OPERATOR: u8 = 1 << 4;
    pub(super) const ALL: u8 = u8::MAX;
}

/// What the fast path knows about one byte.
#[derive(Clone, Copy, Debug)]
#[repr(align(4))]
pub(crate) struct Shortcut {
    /// How to read a token that starts with the byte.
    pub(crate) route: Route,
    /// The tag of that token.
    tag: u8,
    /// That token is not plain if a byte of one of these [`group`]s follows it.
    changed_by: u8,
    /// The [`group`]s that the byte itself is in.
    groups: u8,
}

impl Shortcut {
    /// The entry of a byte that starts no plain token, and may change any token before it.
    pub(super) const NEVER_PLAIN: Self =
        Self { route: Route::empty(), tag: 0, changed_by: group::NONE, groups: group::ALL };

    /// The entry of an ASCII byte that has this [`class`], and starts a plain token with this
    /// `tag`.
    pub(super) const fn of(facts: ByteFacts, class: u8, tag: u8) -> Self {
        // Such a byte, like `\` or MySQL's `#`, is left to the machine along with the token before
        // it.
        if class::has(class, class::STOP_IN_CODE) {
            return Self::NEVER_PLAIN;
        }
        let route = route_of(facts, class);
        let needs_machine = class::has(class, class::NEEDS_MACHINE);
        Self {
            route: if needs_machine { Route::empty() } else { route },
            tag,
            changed_by: groups_that_change(facts, class, route),
            groups: groups_of(class),
        }
    }

    #[inline]
    pub(crate) fn tag(self) -> Tag {
        Tag(self.tag.into())
    }

    /// Whether a token that starts with this entry's byte can be changed by the byte of `next`.
    #[inline]
    pub(super) fn is_changed_by(&self, next: &Self) -> bool {
        next.groups & self.changed_by != 0
    }
}

/// The route for a byte of this `class`. Quotes come first, because their classes reuse other bits.
const fn route_of(facts: ByteFacts, class: u8) -> Route {
    let is_intercepted = facts.is_intercepted;
    let is_one_byte_state = matches!(facts.state, State::Char | State::Semicolon);
    match class {
        // A `]` has the `QUOTE` bit, but opens nothing.
        class::RIGHT_BRACKET => Route::empty(),
        // The dialect's own state sees an intercepted `[`, whitespace or punctuation first. For
        // words, numbers, operators and other quotes, it must agree with the fast path.
        class::LEFT_BRACKET if is_intercepted => Route::empty(),
        _ if class::has(class, class::QUOTE) => Route::QUOTE,
        _ if class::has(class, class::WORD | class::DIGIT) => Route::NUMBER,
        _ if class::has(class, class::WORD) => Route::WORD,
        class::WHITESPACE if !is_intercepted => Route::WHITESPACE,
        class::DOT => Route::OPERATOR,
        _ if class::has(class, class::JOINS) => Route::OPERATOR,
        class::PUNCTUATION if is_one_byte_state && !is_intercepted => Route::PUNCTUATION,
        _ => Route::empty(),
    }
}

/// The [`group`]s of bytes that can change a token on this `route` by following it.
const fn groups_that_change(facts: ByteFacts, class: u8, route: Route) -> u8 {
    if route.contains(Route::QUOTE) {
        // `'it''s'`
        group::QUOTE
    } else if route.contains(Route::WORD) && facts.is_intercepted {
        // As for any word, and also PostgreSQL's `U&'a'`.
        group::WORD | group::DOT | group::QUOTE | group::OPERATOR
    } else if route.contains(Route::WORD) || route.contains(Route::NUMBER) {
        // `a$`, `1e3`, `t.a`, `1.5` and `x'41'`
        group::WORD | group::DOT | group::QUOTE
    } else if class == class::DOT {
        // `.5` and `..`
        group::DIGIT | group::DOT
    } else if route.contains(Route::OPERATOR) {
        // `<=` and `--`
        group::OPERATOR
    } else {
        group::NONE
    }
}

/// The [`group`]s that a byte of this `class` is in.
const fn groups_of(class: u8) -> u8 {
    match class {
        // The classes of quotes reuse other bits, so they come first. A `]` has the `QUOTE` bit,
        // but opens nothing, and so cannot change the token before it.
        class::RIGHT_BRACKET => group::NONE,
        _ if class::has(class, class::QUOTE) => group::QUOTE,
        _ if class::has(class, class::WORD | class::DIGIT) => group::WORD | group::DIGIT,
        _ if class::has(class, class::WORD) => group::WORD,
        class::DOT => group::DOT,
        _ if class::has(class, class::JOINS) => group::OPERATOR,
        _ => group::NONE,
    }
}
