//! What the batch path and the shortcut may take for plain, derived from a dialect's class map.

use crate::scan::{AsciiSet, ByteTable};
use crate::token::Tag;
use crate::{ByteFlags, Kind, Mark, State, Syntax};

/// Bytes that the states join into longer marks or comment openers. Alone, each is plain.
const OPERATORS: AsciiSet = AsciiSet::of(b"<>=!&|:-/*");

/// The bits of a byte's class. Each becomes one mask, and masks are what a window costs, so the
/// rarer classes are spelled with bits that no byte has together otherwise.
pub(crate) mod class {
    pub(crate) const WORD: u8 = 1;
    pub(crate) const BLANK: u8 = 1 << 1;
    pub(crate) const QUOTE: u8 = 1 << 2;
    pub(crate) const DIGIT: u8 = 1 << 3;
    pub(crate) const DOT: u8 = 1 << 4;
    /// It may make one token with an operator byte that follows.
    pub(crate) const JOINS: u8 = 1 << 5;
    /// Only the machine can read a token that starts with it.
    pub(crate) const ODD: u8 = 1 << 6;
    /// No window goes past it, even in a quote.
    pub(crate) const STOP: u8 = 1 << 7;

    /// No window goes past it in code. As with a dot, the token before it may depend on it.
    pub(crate) const HARD: u8 = ODD | DOT;
    /// It is likely to make one token with a word that follows, as in `:a`.
    pub(crate) const SIGIL: u8 = ODD | DIGIT;
    /// Before an operator byte it is likely to open a comment.
    pub(crate) const OPENS_COMMENT: u8 = JOINS | DIGIT;
    /// A letter that makes one string with a `'` that follows.
    pub(crate) const PREFIX: u8 = WORD | STOP;
    /// These two bits tell the kinds of quote apart. `'` has neither.
    pub(crate) const DOUBLE: u8 = QUOTE | DIGIT;
    pub(crate) const BACKTICK: u8 = QUOTE | DOT;
    pub(crate) const LEFT_BRACKET: u8 = DOUBLE | BACKTICK;
    pub(crate) const RIGHT_BRACKET: u8 = LEFT_BRACKET | BLANK;
}

bitflags::bitflags! {
    /// How the [shortcut](crate::shortcut) reads a token. With none it does not.
    #[derive(Clone, Copy, Debug)]
    pub(crate) struct Route: u8 {
        const BLANK = 1;
        /// A mark whatever follows it.
        const LONE_MARK = 1 << 1;
        const WORD = 1 << 2;
        const QUOTE = 1 << 3;
        const NUMBER = 1 << 4;
        const MARK = 1 << 5;
    }
}

/// What a byte could add to the token before it.
mod touch {
    pub(crate) const WORD: u8 = 1;
    pub(crate) const DIGIT: u8 = 1 << 1;
    pub(crate) const DOT: u8 = 1 << 2;
    pub(crate) const QUOTE: u8 = 1 << 3;
    pub(crate) const OPERATOR: u8 = 1 << 4;
}

/// What the shortcut knows of a byte.
#[derive(Clone, Copy, Debug)]
#[repr(align(4))]
pub(crate) struct Shortcut {
    /// Of the token that it starts.
    pub(crate) route: Route,
    tag: u8,
    /// The touches after which that token is no longer plain.
    spoilers: u8,
    touch: u8,
}

impl Shortcut {
    const UNUSUAL: Self = Self { route: Route::empty(), tag: 0, spoilers: 0, touch: u8::MAX };

    const fn of(class: u8, tag: u8, state: State, is_intercepted: bool) -> Self {
        use touch::*;
        const fn has(class: u8, bits: u8) -> bool {
            class & bits == bits
        }
        let own = when(is_intercepted, OPERATOR);
        let (route, spoilers, touch) = match class {
            _ if has(class, class::HARD) => return Self::UNUSUAL,
            class::RIGHT_BRACKET => (Route::empty(), 0, 0),
            class::LEFT_BRACKET if is_intercepted => (Route::empty(), 0, QUOTE),
            _ if has(class, class::QUOTE) => (Route::QUOTE, QUOTE, QUOTE),
            _ if has(class, class::WORD | class::DIGIT) => {
                (Route::NUMBER, WORD | DOT | QUOTE, WORD | DIGIT)
            }
            _ if has(class, class::WORD) => (Route::WORD, WORD | DOT | QUOTE | own, WORD),
            class::BLANK if !is_intercepted => (Route::BLANK, 0, 0),
            class::DOT => (Route::MARK, DIGIT | DOT, DOT),
            _ if has(class, class::JOINS) => (Route::MARK, OPERATOR, OPERATOR),
            0 if !is_intercepted && matches!(state, State::Char | State::Semicolon) => {
                (Route::LONE_MARK, 0, 0)
            }
            _ => (Route::empty(), 0, 0),
        };
        Self {
            route: if has(class, class::ODD) { Route::empty() } else { route },
            tag,
            spoilers,
            touch,
        }
    }

    #[inline]
    pub(crate) fn tag(self) -> Tag {
        Tag(self.tag.into())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct PlainText {
    shortcuts: [Shortcut; 256],
    pub(crate) classes: ByteTable,
    /// The tag of the plain token that each byte begins: without and with `ANSI_QUOTES`.
    tags: [[u8; 256]; 2],
}

impl PlainText {
    pub(crate) const fn of(
        (states, flags): (&[State; 256], &[ByteFlags; 256]),
        intercepted: AsciiSet,
        has_ascii_trails: bool,
    ) -> Self {
        let (mut classes, mut tags) = ([0; 128], [[0; 256]; 2]);
        let mut at = 0;
        while at < classes.len() {
            let (byte, state) = (at as u8, states[at]);
            classes[at] = class_of(byte, state, flags[at], intercepted.contains(byte));
            if let Some(tag) = plain_tag(byte, state, flags[at]) {
                let is_delimiter = matches!(state, State::StringOrDelimiter);
                tags[0][at] = tag.0 as u8;
                tags[1][at] = if is_delimiter { Kind::QuotedName as u8 } else { tag.0 as u8 };
            }
            at += 1;
        }
        let [left, right] = [b'[' as usize, b']' as usize];
        if classes[left] == class::LEFT_BRACKET {
            // Brackets are quotes to the masks only if `]` is nothing else.
            match classes[right] & !class::ODD {
                0 => classes[right] = class::RIGHT_BRACKET,
                _ => classes[left] = class::HARD,
            }
        }
        let beyond_ascii = if has_ascii_trails { class::HARD | class::STOP } else { class::HARD };
        let (mut shortcuts, mut at) = ([Shortcut::UNUSUAL; 256], 0);
        while at < classes.len() {
            shortcuts[at] =
                Shortcut::of(classes[at], tags[0][at], states[at], intercepted.contains(at as u8));
            at += 1;
        }
        Self { shortcuts, classes: ByteTable::new(classes, beyond_ascii), tags }
    }

    #[inline]
    pub(crate) fn shortcut(&self, first: u8) -> &Shortcut {
        &self.shortcuts[usize::from(first)]
    }

    /// Whether a token on this shortcut ends before `next`, and is plain.
    #[inline]
    pub(crate) fn ends(&self, shortcut: &Shortcut, next: u8) -> bool {
        self.shortcut(next).touch & shortcut.spoilers == 0
    }

    /// Whether windows take dots at all.
    #[inline]
    pub(crate) fn has_plain_dots(&self) -> bool {
        self.classes.ascii[usize::from(b'.')] == class::DOT
    }

    #[inline]
    pub(crate) fn tags(&self, syntax: Syntax) -> &[u8; 256] {
        &self.tags[usize::from(syntax.contains(Syntax::ANSI_QUOTES))]
    }
}

const fn when(condition: bool, bits: u8) -> u8 {
    if condition { bits } else { 0 }
}

const fn class_of(byte: u8, state: State, flags: ByteFlags, is_intercepted: bool) -> u8 {
    use class::*;
    let (is_word, is_blank) = (flags.contains(ByteFlags::WORD), flags.contains(ByteFlags::BLANK));
    let is_operator = OPERATORS.contains(byte) || flags.contains(ByteFlags::OPERATOR);
    let is_special = matches!(byte, b'.' | b'\'');
    // `_` may start an introducer.
    let odd = when(plain_tag(byte, state, flags).is_none() || byte == b'_', ODD);
    match (state, byte) {
        (_, 0 | b'\\') => HARD | STOP,
        _ if is_word as u8 + is_blank as u8 + is_operator as u8 + is_special as u8 > 1 => HARD,
        (_, b'0'..=b'9') => WORD | DIGIT | odd,
        (State::IdentOrNchar, _) if is_word && !is_intercepted => PREFIX | odd,
        _ if is_word => WORD | when(is_intercepted, JOINS) | odd,
        _ if is_blank => BLANK | odd,
        (State::Comment, _) => HARD,
        (State::NamedParameter, b':') => SIGIL | JOINS,
        (_, b'-' | b'/') if odd == 0 => OPENS_COMMENT,
        (_, b'\'' | b'"' | b'`') if is_operator => ODD | JOINS,
        _ if is_operator => JOINS | odd,
        _ if is_special && odd != 0 => HARD,
        (State::NumberedParameter | State::NamedParameter, _) => SIGIL,
        _ if odd != 0 => ODD,
        (_, b'.') => DOT,
        (_, b'\'') => QUOTE,
        (_, b'"') => DOUBLE,
        (_, b'`') => BACKTICK,
        (State::BracketName, _) => LEFT_BRACKET,
        _ => 0,
    }
}

/// The tag that `state` gives a token that starts with `byte` when nothing unusual follows.
const fn plain_tag(byte: u8, state: State, flags: ByteFlags) -> Option<Tag> {
    use State::*;
    let (is_word, is_blank) = (flags.contains(ByteFlags::WORD), flags.contains(ByteFlags::BLANK));
    let kind = match (state, byte) {
        (Skip, _) if is_blank => Kind::Blank,
        (Number | NumberIdent, b'0'..=b'9') => Kind::Integer,
        (_, b'0'..=b'9') => return None,
        (Ident | IdentOrHex | IdentOrBin | IdentOrNchar | IdentOrBlob, _) if is_word => Kind::Name,
        _ if is_word || is_blank => return None,
        (String | StringOrDelimiter, b'\'' | b'"' | b'`') => Kind::String,
        (UserVariableDelimiter, b'\'' | b'"' | b'`') => Kind::QuotedName,
        (BracketName, b'[') if !flags.contains(ByteFlags::OPERATOR) => Kind::QuotedName,
        (Char, b'?' | b'\'' | b'"' | b'`' | b'.') => return None,
        (Char, b'!'..=b'~')
        | (RealOrPoint | NumberOrPoint, b'.')
        | (Semicolon, b';')
        | (CmpOp | LongCmpOp, b'<' | b'>' | b'=' | b'!')
        | (Operator, b'<' | b'>' | b'=' | b'|')
        | (Bool, b'&' | b'|')
        | (SetVar, b':')
        | (LongComment, b'/')
        | (EndLongComment, b'*') => return Some(Tag::of_mark(Mark::of_byte(byte))),
        _ => return None,
    };
    Some(Tag::of(kind))
}
