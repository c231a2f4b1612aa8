//! Collects what a class map says about one byte, and works out which plain token it starts.

use crate::scan::AsciiSet;
use crate::tag::Tag;
use crate::{ByteFlags, Kind, Mark, State};

/// The built-in states join these bytes into longer operators or into comment openers, such as `<=`
/// and `/*`. By itself, each of them is plain.
const OPERATOR_BYTES: AsciiSet = AsciiSet::of(b"<>=!&|:-/*");

/// What a class map says about one byte.
#[derive(Clone, Copy)]
pub(super) struct ByteFacts {
    pub(super) byte: u8,
    /// The state that reads a token which starts with the byte.
    pub(super) state: State,
    flags: ByteFlags,
    /// Whether the dialect's own state [looks first](crate::ByteClassesBuilder::intercept).
    pub(super) is_intercepted: bool,
}

impl ByteFacts {
    pub(super) const fn of(
        byte: u8,
        states: &[State; 256],
        flags: &[ByteFlags; 256],
        intercepted: AsciiSet,
    ) -> Self {
        Self {
            byte,
            state: states[byte as usize],
            flags: flags[byte as usize],
            is_intercepted: intercepted.contains(byte),
        }
    }

    pub(super) const fn is_word(self) -> bool {
        self.flags.contains(ByteFlags::WORD)
    }

    pub(super) const fn is_whitespace(self) -> bool {
        self.flags.contains(ByteFlags::BLANK)
    }

    /// Whether the byte can be part of an operator of several bytes.
    pub(super) const fn is_operator(self) -> bool {
        OPERATOR_BYTES.contains(self.byte) || self.flags.contains(ByteFlags::OPERATOR)
    }

    /// The tag that the machine gives to a token that starts with this byte, if nothing unusual
    /// follows. It is `None` if the fast paths cannot know the tag.
    pub(super) const fn plain_tag(self) -> Option<Tag> {
        use State::*;
        let kind = match (self.state, self.byte) {
            (Skip, _) if self.is_whitespace() => Kind::Blank,
            (Number | NumberIdent, b'0'..=b'9') => Kind::Integer,
            // The fast paths read digits only as numbers, and this dialect reads them otherwise.
            (_, b'0'..=b'9') => return None,
            (Ident | IdentOrHex | IdentOrBin | IdentOrNchar | IdentOrBlob, _) if self.is_word() => {
                Kind::Name
            }
            // The byte's state is not the usual one for its role, as for MySQL's `$` of `$$a$$`.
            _ if self.is_word() || self.is_whitespace() => return None,
            // Under `ANSI_QUOTES`, a second table of tags makes an identifier of `"a"`.
            (String | StringOrDelimiter, b'\'' | b'"' | b'`') => Kind::String,
            (UserVariableDelimiter, b'\'' | b'"' | b'`') => Kind::QuotedName,
            (BracketName, b'[') if !self.is_operator() => Kind::QuotedName,
            _ if self.is_token_by_itself() => return Some(Tag::of_mark(Mark::of_byte(self.byte))),
            _ => return None,
        };
        Some(Tag::of(kind))
    }

    /// Whether the byte's state reads it as a one-byte operator or punctuation when it stands
    /// alone.
    const fn is_token_by_itself(self) -> bool {
        match self.state {
            // A `?` may be a parameter, and the fast paths treat quotes and dots in their own way.
            State::Char => {
                self.byte.is_ascii_graphic()
                    && !matches!(self.byte, b'?' | b'\'' | b'"' | b'`' | b'.')
            }
            State::RealOrPoint | State::NumberOrPoint => self.byte == b'.',
            State::Semicolon => self.byte == b';',
            // Each of the states below is trusted only with its usual bytes. A lone `!` is missing
            // for `Operator`, which reports it as a lexical error.
            State::CmpOp | State::LongCmpOp => matches!(self.byte, b'<' | b'>' | b'=' | b'!'),
            State::Operator => matches!(self.byte, b'<' | b'>' | b'=' | b'|'),
            State::Bool => matches!(self.byte, b'&' | b'|'),
            State::SetVar => self.byte == b':',
            State::LongComment => self.byte == b'/',
            State::EndLongComment => self.byte == b'*',
            _ => false,
        }
    }
}
