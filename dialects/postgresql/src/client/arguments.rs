//! Reads the arguments of a meta-command.
//!
//! They are separated by whitespace, and run to the end of the line or to a backslash outside
//! quotes, which starts the next command. `\set a 'b c'd \x` has the arguments `a` and `b cd`.

use lexql_core::Dialect;
use lexql_script::client::{Stop, Wait};

use crate::PostgreSql;
use crate::classes::MAX_CHAR_BYTES;

/// No more arguments are kept. The commands that are tracked take fewer.
const MAX_ARGUMENTS: usize = 16;
/// A value is truncated to this length, which is past that of any name that is compared with it.
const MAX_VALUE_BYTES: usize = 1024;

/// Unlike [`u8::is_ascii_whitespace`], this includes the vertical tab.
pub(super) fn is_whitespace(byte: u8) -> bool {
    matches!(byte, b'\t'..=b'\r' | b' ')
}

/// One argument of a meta-command.
#[derive(Default)]
pub(super) struct Argument {
    /// Its text without single quotes. `psql` keeps double quotes.
    pub(super) value: Vec<u8>,
    /// Whether `psql` computes a part of it: a `:variable`, a shell command in backticks, or an
    /// escape such as `'\n'`.
    pub(super) is_computed: bool,
}

/// Joins the values of `arguments` with `separator`, or returns `None` if one is computed.
pub(super) fn joined(arguments: &[Argument], separator: &str) -> Option<String> {
    let mut values = Vec::new();
    for argument in arguments {
        if argument.is_computed {
            return None;
        }
        values.push(String::from_utf8_lossy(&argument.value));
    }
    Some(values.join(separator))
}

/// Reads the arguments of the command at a stop, one by one.
pub(super) struct ArgumentReader<'a> {
    session: &'a PostgreSql,
    stop: &'a Stop<'a>,
    /// The end of what has been read, counted from the stop.
    offset: usize,
}

impl<'a> ArgumentReader<'a> {
    pub(super) fn new(session: &'a PostgreSql, stop: &'a Stop<'a>, name_end: usize) -> Self {
        Self { session, stop, offset: name_end }
    }

    pub(super) fn offset(&self) -> usize {
        self.offset
    }

    /// Skips whitespace, and returns the first byte of the next argument if there is one.
    pub(super) fn peek(&mut self) -> Result<Option<u8>, Wait> {
        self.offset = self.stop.find(self.offset, |byte| !is_whitespace(byte) || byte == b'\n')?;
        Ok(self.stop.byte(self.offset)?.filter(|byte| !matches!(byte, b'\n' | b'\\')))
    }

    /// Moves past the options in `\g (format=csv tuples_only) file`, if there are any.
    pub(super) fn skip_options(&mut self) -> Result<(), Wait> {
        if self.peek()? == Some(b'(') {
            while self.read_one()?.is_some_and(|option| !option.value.ends_with(b")")) {}
        }
        Ok(())
    }

    /// Moves past all the arguments that are left, and returns the first few.
    pub(super) fn read_all(&mut self) -> Result<Vec<Argument>, Wait> {
        let mut arguments = Vec::new();
        while let Some(argument) = self.read_one()? {
            if arguments.len() < MAX_ARGUMENTS {
                arguments.push(argument);
            }
        }
        Ok(arguments)
    }

    /// Reads the next argument, or returns `None` at the end of the command. Parts with and without
    /// quotes make one argument if they touch, and the end of the line closes any quote.
    fn read_one(&mut self) -> Result<Option<Argument>, Wait> {
        if self.peek()?.is_none() {
            return Ok(None);
        }
        let mut argument = Argument::default();
        let mut open_quote = None;
        let mut is_escaped = false;
        while let Some(byte) = self.stop.byte(self.offset)?
            && byte != b'\n'
        {
            let was_in_single_quotes = open_quote == Some(b'\'');
            match (open_quote, byte) {
                // The character after a backslash closes nothing, as in `'it\'s'`.
                _ if is_escaped => is_escaped = false,
                (None, _) if byte == b'\\' || is_whitespace(byte) => break,
                (None, b'\'' | b'"' | b'`') => open_quote = Some(byte),
                (None, b':') => argument.is_computed = true,
                (Some(b'\''), b'\\') => is_escaped = true,
                // In `'it''s'`, skip the first quote. The second goes into the value below.
                (Some(b'\''), b'\'') if self.stop.has(self.offset, b"''")? => self.offset += 1,
                (Some(quote), _) if byte == quote => open_quote = None,
                _ => {}
            }
            argument.is_computed |= is_escaped || open_quote == Some(b'`');
            let character = self.take_character(byte)?;
            // A single quote that opens or closes is no part of the value.
            let is_single_quote = was_in_single_quotes != (open_quote == Some(b'\''));
            if !is_single_quote && argument.value.len() < MAX_VALUE_BYTES {
                argument.value.extend_from_slice(character);
            }
        }
        Ok(Some(argument))
    }

    /// Moves past the character that starts with `first_byte`, and returns it.
    fn take_character(&mut self, first_byte: u8) -> Result<&'a [u8], Wait> {
        // Wait for all bytes of a multi-byte character, but not for the next line.
        if !first_byte.is_ascii() && self.stop.byte(self.offset + 1)? != Some(b'\n') {
            self.stop.byte(self.offset + MAX_CHAR_BYTES - 1)?;
        }
        let rest = &self.stop.rest()[self.offset..];
        let len = self.session.classes().char_len(rest);
        self.offset += len;
        Ok(&rest[..len])
    }
}
