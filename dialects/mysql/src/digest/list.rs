//! The list of tokens that a digest is made from, and how its end folds.

use crate::Charset;
use crate::names::number::*;

/// By number: a token's text, whether a space follows it, and whether an expression starts after it.
static TEXTS: &[(&str, bool, bool)] = include!(concat!(env!("OUT_DIR"), "/token_texts.rs"));

const ENTRY: usize = size_of::<u16>();
const MAX_SHOWN_NAME: usize = 64;
const COMMA: u16 = b',' as u16;
const OPEN: u16 = b'(' as u16;
const CLOSE: u16 = b')' as u16;

#[inline]
pub(super) fn starts_expression(token: u16) -> bool {
    TEXTS[usize::from(token)].2
}

/// The bytes that are hashed: each token's number, and for a name its length and bytes.
#[derive(Clone, Debug)]
pub(super) struct TokenList {
    bytes: Vec<u8>,
    /// The end of the last name. No rule looks back past it.
    floor: usize,
    max_len: usize,
    is_full: bool,
}

impl TokenList {
    pub(super) fn new(max_len: usize) -> Self {
        Self { bytes: Vec::new(), floor: 0, max_len, is_full: false }
    }

    pub(super) fn clear(&mut self) {
        self.bytes.clear();
        (self.floor, self.is_full) = (0, false);
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    #[inline]
    pub(super) fn add(&mut self, token: u16) {
        match (token, self.peek(1)) {
            (CLOSE, TOK_GENERIC_VALUE) if self.peek(2) == OPEN => {
                self.add_row(TOK_ROW_SINGLE_VALUE, TOK_ROW_SINGLE_VALUE_LIST);
            }
            (CLOSE, TOK_GENERIC_VALUE_LIST) if self.peek(2) == OPEN => {
                self.add_row(TOK_ROW_MULTIPLE_VALUE, TOK_ROW_MULTIPLE_VALUE_LIST);
            }
            (ROLLUP_SYM, WITH) => self.replace(1, WITH_ROLLUP_SYM),
            _ => self.push(token),
        }
    }

    #[inline]
    pub(super) fn add_value(&mut self) {
        match (self.peek(2), self.peek(1)) {
            (TOK_GENERIC_VALUE | TOK_GENERIC_VALUE_LIST, COMMA) => {
                self.replace(2, TOK_GENERIC_VALUE_LIST);
            }
            _ => self.push(TOK_GENERIC_VALUE),
        }
    }

    /// Drops the signs before a number, where they cannot be an addition or a subtraction.
    #[inline]
    pub(super) fn drop_signs(&mut self) {
        while matches!(u8::try_from(self.peek(1)), Ok(b'-' | b'+'))
            && starts_expression(self.peek(2))
        {
            self.bytes.truncate(self.bytes.len() - ENTRY);
        }
    }

    #[inline]
    pub(super) fn add_name(&mut self, name: &[u8]) {
        self.add_name_as(TOK_IDENT, name);
    }

    #[inline]
    pub(super) fn add_name_as(&mut self, token: u16, name: &[u8]) {
        // A length that does not fit its two bytes fits no list.
        let len = u16::try_from(name.len());
        if self.has_room(len.map_or(usize::MAX, |len| 2 * ENTRY + usize::from(len))) {
            let header = u32::from(token) | (name.len() as u32) << 16;
            self.bytes.extend_from_slice(&header.to_le_bytes());
            self.bytes.extend_from_slice(name);
            self.floor = self.bytes.len();
        }
    }

    /// Folds `(` and the value or values after it.
    fn add_row(&mut self, row: u16, rows: u16) {
        match (self.peek(4), self.peek(3)) {
            (before, COMMA) if before == row || before == rows => self.replace(4, rows),
            (_, IN_SYM) => self.replace(3, TOK_IN_GENERIC_VALUE_EXPRESSION),
            _ => self.replace(2, row),
        }
    }

    /// The token so many entries from the end, or 0 where a name is in the way.
    #[inline]
    fn peek(&self, back: usize) -> u16 {
        match self.bytes[self.floor..].len().checked_sub(back * ENTRY) {
            Some(at) => number_at(&self.bytes, self.floor + at),
            None => 0,
        }
    }

    fn replace(&mut self, entries: usize, token: u16) {
        self.bytes.truncate(self.bytes.len() - entries * ENTRY);
        self.push(token);
    }

    #[inline]
    fn push(&mut self, token: u16) {
        if self.has_room(ENTRY) {
            self.bytes.extend_from_slice(&token.to_le_bytes());
        }
    }

    /// The list stops for good at the first entry that does not fit, and folds no more.
    #[inline]
    fn has_room(&mut self, len: usize) -> bool {
        if self.is_full || len > self.max_len - self.bytes.len() {
            (self.floor, self.is_full) = (self.bytes.len(), true);
        }
        !self.is_full
    }

    pub(super) fn write_text(&self, charset: Charset, text: &mut String) {
        text.clear();
        let mut at = 0;
        while at < self.bytes.len() {
            let token = number_at(&self.bytes, at);
            at += ENTRY;
            if token == TOK_IDENT || token == TOK_IDENT_AT {
                let name = &self.bytes[at + ENTRY..][..usize::from(number_at(&self.bytes, at))];
                at += ENTRY + name.len();
                write_name(name, charset, if token == TOK_IDENT { "` " } else { "`" }, text);
            } else {
                let (word, space_after, _) = TEXTS[usize::from(token)];
                text.push_str(word);
                if space_after {
                    text.push(' ');
                }
            }
        }
        if text.ends_with(' ') {
            text.pop();
        }
    }
}

#[inline]
fn number_at(bytes: &[u8], at: usize) -> u16 {
    u16::from_le_bytes([bytes[at], bytes[at + 1]])
}

#[inline]
fn write_name(name: &[u8], charset: Charset, closer: &str, text: &mut String) {
    if name.len() > MAX_SHOWN_NAME {
        return text.push_str("...");
    }
    // The server's text is utf8mb3, and leaves out a name that it cannot hold.
    let is_shown = |name: &str| !name.is_empty() && name.bytes().all(|byte| byte < 0xf0);
    let name = charset.decode_lossy(name);
    if is_shown(&name) {
        text.push('`');
        text.push_str(&name);
        text.push_str(closer);
    }
}
