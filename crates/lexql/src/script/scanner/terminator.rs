//! The text that ends a statement.

use super::{Scan, Text};

const MAX_BYTES: usize = 32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Terminator {
    bytes: [u8; MAX_BYTES],
    len: u8,
}

impl Terminator {
    pub(super) const SEMICOLON: Self = Self { bytes: [b';'; MAX_BYTES], len: 1 };

    /// Reads what follows `DELIMITER` on its line.
    pub(super) fn parse(argument: &[u8]) -> Result<Self, String> {
        let text = match argument.trim_ascii_start() {
            [quote @ (b'\'' | b'"' | b'`'), rest @ ..] => rest.split(|byte| byte == quote).next(),
            bare => bare.split(u8::is_ascii_whitespace).next(),
        };
        match text.unwrap_or_default() {
            text if text.trim_ascii().is_empty() => Err("DELIMITER needs a terminator".into()),
            text if text.contains(&b'\\') => Err("a terminator cannot hold a backslash".into()),
            text if text.len() > MAX_BYTES => {
                Err(format!("this terminator is over the limit of {MAX_BYTES} bytes"))
            }
            text => {
                let mut bytes = [0; MAX_BYTES];
                bytes[..text.len()].copy_from_slice(text);
                Ok(Self { bytes, len: text.len() as u8 })
            }
        }
    }

    #[inline(always)]
    pub(super) fn first_byte(&self) -> u8 {
        self.bytes[0]
    }

    #[inline(always)]
    pub(super) fn is_semicolon(&self) -> bool {
        self.len == 1 && self.bytes[0] == b';'
    }

    /// The length of the terminator at `at`, where the text has `byte`. The `mysql` client also
    /// takes `\g` and `\G`.
    #[inline(always)]
    pub(super) fn at(
        &self,
        text: Text<'_>,
        at: usize,
        byte: u8,
        mysql: bool,
    ) -> Scan<Option<usize>> {
        let len = usize::from(self.len);
        if byte == self.bytes[0] && (len == 1 || text.has(at, &self.bytes[..len])?) {
            return Ok(Some(len));
        }
        let is_go = mysql && byte == b'\\' && matches!(text.byte(at + 1)?, Some(b'g' | b'G'));
        Ok(is_go.then_some(2))
    }
}
