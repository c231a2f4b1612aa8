//! What a digester returns: a digest, or the lexical error that prevents one.

use std::fmt;

use lexql_core::Token;

/// The digest of a statement. It displays as the server shows the hash: 64 hex digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Digest<'a> {
    pub(super) hash: [u8; 32],
    pub(super) text: &'a str,
}

impl<'a> Digest<'a> {
    /// The SHA-256 of the statement's tokens.
    pub const fn hash(&self) -> [u8; 32] {
        self.hash
    }

    /// The statement with `?` for each literal, which makes it safe to log.
    pub const fn text(&self) -> &'a str {
        self.text
    }
}

impl fmt::Display for Digest<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hex_digit = |nibble: u8| b"0123456789abcdef"[usize::from(nibble)];
        let digits = self.hash.map(|byte| [hex_digit(byte >> 4), hex_digit(byte & 0xf)]);
        f.write_str(str::from_utf8(digits.as_flattened()).unwrap_or_default())
    }
}

/// A statement with a lexical error has no digest. The error holds none of the statement's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DigestError {
    pub(super) token: Token,
}

impl DigestError {
    /// The first token with a lexical error.
    pub const fn token(&self) -> Token {
        self.token
    }
}

impl fmt::Display for DigestError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no digest: a lexical error at byte {}", self.token.start())?;
        if let Some(error) = self.token.fault() {
            write!(f, ": {error}")?;
        }
        Ok(())
    }
}

impl std::error::Error for DigestError {}
