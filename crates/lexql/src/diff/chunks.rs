//! Splits a very long token into short ones that together have its value.
//!
//! The value of a string, its decoded text and its new spelling are each a copy, which is too much
//! for a blob of 100 MB. So `'it\'s long'` is handled as `'it\'s'` and `' long'`. No dialect's
//! escapes are known here: the lexer says where a split is safe.

use std::borrow::Cow;
use std::ops::Range;

use lexql_core::Syntax;

use super::pair::Pair;
use super::text::starts_folding;
use crate::decoding::decodable_chunks;
use crate::{Dialect, Kind, Lexer, Token};

/// A longer token is handled in chunks. The unit tests use small sizes, to meet many splits.
const LONG_TOKEN_BYTES: usize = if cfg!(test) { 2 << 10 } else { 2 << 20 };
const CHUNK_BYTES: usize = if cfg!(test) { 96 } else { 64 << 10 };
/// The first chunk is short, because it is used often. It is still too long for a number.
const FIRST_CHUNK_BYTES: usize = 80;
/// How many positions are tried for the end of a chunk.
const MAX_TRIES: usize = 256;
/// Text has the end of a character among this many safe positions in a row.
const MAX_TRIES_FOR_TEXT: usize = 8;
/// No dollar quote has a longer delimiter than this.
const MAX_DELIMITER_BYTES: usize = 1024;

/// Whether the text at `span` is too long to be copied freely.
#[inline]
pub(super) fn is_long(span: Range<usize>) -> bool {
    span.len() > LONG_TOKEN_BYTES
}

/// The text of a long token, or of adjacent strings, taken apart.
#[derive(Clone, Copy)]
pub(super) struct Enclosed<'a> {
    pub(super) kind: Kind,
    opener: &'a [u8],
    body: &'a [u8],
    pub(super) closer: &'a [u8],
    /// The character set that an introducer gives it.
    pub(super) charset: Option<&'a [u8]>,
}

impl<'a> Enclosed<'a> {
    /// Finds the delimiters of `text`, which is long. Returns `None` if they are not known.
    pub(super) fn new(kind: Kind, text: &'a [u8]) -> Option<Self> {
        // A long text has more bytes than this, so the slice cannot panic.
        let start = &text[..MAX_DELIMITER_BYTES];
        let line_end_len =
            text.iter().rev().take(2).take_while(|byte| b"\r\n".contains(byte)).count();
        let (opener_len, closer_len) = match (kind, start) {
            (Kind::Blank | Kind::Name | Kind::AtName, _) => (0, 0),
            (Kind::Comment | Kind::Hint, [b'/', b'*', ..]) => ("/*".len(), "*/".len()),
            (Kind::Comment, [b'#', ..]) => ("#".len(), line_end_len),
            (Kind::Comment, _) => ("--".len(), line_end_len),
            (Kind::Blob, [b'0', ..]) => ("0x".len(), 0),
            (Kind::String, [b'$', tag @ ..]) => {
                let delimiter_len = memchr::memchr(b'$', tag)? + "$$".len();
                (delimiter_len, delimiter_len)
            }
            (Kind::String | Kind::Blob | Kind::QuotedName, _) => {
                (start.iter().position(|byte| b"'\"`[".contains(byte))? + 1, 1)
            }
            _ => return None,
        };
        let (opener, rest) = text.split_at(opener_len);
        let (body, closer) = rest.split_at_checked(rest.len().checked_sub(closer_len)?)?;
        Some(Self { kind, opener, body, closer, charset: None })
    }

    /// Returns a short token that has these `chunks` between the same delimiters.
    pub(super) fn enclose(&self, chunks: &[&[u8]]) -> Vec<u8> {
        [&[self.opener], chunks, &[self.closer]].concat().concat()
    }

    /// Splits the text between the delimiters, so that each of `dialects` reads the chunks as it
    /// does the whole. Returns `None` if there is a long stretch without a safe position.
    pub(super) fn chunks(&self, dialects: &[&dyn Dialect]) -> Option<Vec<&'a [u8]>> {
        let mut chunks = Vec::new();
        let mut is_text = true;
        let mut rest = self.body;
        while !rest.is_empty() {
            let min_len = if chunks.is_empty() { FIRST_CHUNK_BYTES } else { CHUNK_BYTES };
            let len = self.chunk_len(dialects, rest, min_len, &mut is_text)?;
            chunks.push(rest.split_off(..len)?);
        }
        Some(chunks)
    }

    /// Returns the length of the next chunk of `rest`. While the value `is_text`, that ends with a
    /// whole character. If none does, the value is no text.
    fn chunk_len(
        &self,
        dialects: &[&dyn Dialect],
        rest: &[u8],
        min_len: usize,
        is_text: &mut bool,
    ) -> Option<usize> {
        // A rest that is too short for two chunks is the last one.
        if rest.len() < 2 * min_len {
            let is_token = |&dialect: &&dyn Dialect| self.value(dialect, &[rest]).is_some();
            return dialects.iter().all(is_token).then_some(rest.len());
        }
        let mut safe_lens = (min_len..rest.len())
            .filter(|len| (rest.len() - len).is_multiple_of(self.digits_per_byte()))
            .take(MAX_TRIES)
            .filter(|&len| dialects.iter().all(|&dialect| self.is_safe_split(dialect, rest, len)));
        let first = safe_lens.next()?;
        if *is_text {
            let mut candidates = [first].into_iter().chain(safe_lens).take(MAX_TRIES_FOR_TEXT);
            match candidates.find(|&len| self.is_text(dialects[0], &rest[..len])) {
                Some(len) => return Some(len),
                None => *is_text = false,
            }
        }
        Some(first)
    }

    /// How many bytes of the body belong together. They are counted from its end, because an odd
    /// digit of `0x141` is padded. PostgreSQL's `'\x0141'` counts too.
    fn digits_per_byte(&self) -> usize {
        match (self.kind, self.opener) {
            (Kind::Blob, [b'b' | b'B', ..] | [b'0', b'b' | b'B']) => u8::BITS as usize,
            (Kind::Blob, _) => 2,
            _ if self.is_hex_string() => 2,
            _ => 1,
        }
    }

    fn is_hex_string(&self) -> bool {
        let digits = self.body.strip_prefix(br"\x").or_else(|| self.body.strip_prefix(br"\\x"));
        digits.is_some_and(|digits| digits.iter().take(MAX_TRIES).all(u8::is_ascii_hexdigit))
    }

    /// Whether the first `len` bytes of `rest` mean the same whatever follows them.
    fn is_safe_split(&self, dialect: &dyn Dialect, rest: &[u8], len: usize) -> bool {
        let (chunk, after) = rest.split_at(len);
        let last = &chunk[len - 1..];
        // Half a character would take the backslash of an escape for its other half.
        let classes = dialect.classes();
        if classes.has_ascii_trails() && ends_in_half_character(dialect, chunk) {
            return false;
        }
        // A split must not fall inside a `/*` or `*/`, which a fix has to see whole.
        let is_comment = matches!(self.kind, Kind::Comment | Kind::Hint);
        if is_comment && (last == b"/" || last == b"*") {
            return false;
        }
        let Some(value) = self.value(dialect, &[chunk]) else { return false };
        // A client drops the CR of a line end, so the rules for strings must see both bytes.
        if value.ends_with(b"\r") && !after.starts_with(b"\r") && !after.starts_with(br"\r") {
            return false;
        }
        // PostgreSQL's `\x4` and `\10` may go on with another digit.
        let may_be_in_escape =
            self.kind == Kind::String && chunk[len - r"\x4".len()..].contains(&b'\\');
        // The escape is complete if a digit that is appended adds only itself to the value.
        !may_be_in_escape
            || self
                .value(dialect, &[chunk, b"1"])
                .is_some_and(|more| more == [&value[..], b"1"].concat())
    }

    /// Returns the value of `chunks` between the delimiters, or `None` if that is no token of the
    /// right kind. Adjacent strings are concatenated, and a comment stands for its text.
    fn value(&self, dialect: &dyn Dialect, chunks: &[&[u8]]) -> Option<Vec<u8>> {
        let text = self.enclose(chunks);
        let mut tokens = Lexer::new(dialect, &text);
        match self.kind {
            Kind::Name | Kind::AtName | Kind::Blank => Some(text),
            Kind::Comment | Kind::Hint => {
                let comment =
                    tokens.next().filter(|token| token.is_trivia() && !token.is_flawed())?;
                text[comment.end()..].trim_ascii().is_empty().then(|| chunks.concat())
            }
            Kind::Blob => dialect.blob_bytes(&text),
            _ => {
                let mut value = Vec::new();
                let mut end = 0;
                for token in tokens.filter(|token| !token.is_trivia()) {
                    if token.kind() != self.kind {
                        return None;
                    }
                    value.extend_from_slice(&token.value(dialect, &text)?);
                    end = token.end();
                }
                (end == text.len()).then_some(value)
            }
        }
    }

    /// Whether the value of `chunk` is whole characters.
    fn is_text(&self, dialect: &dyn Dialect, chunk: &[u8]) -> bool {
        self.value(dialect, &[chunk]).is_some_and(|value| self.decode(dialect, &value).is_some())
    }

    fn decode<'v>(&self, dialect: &dyn Dialect, value: &'v [u8]) -> Option<Cow<'v, str>> {
        let is_utf8 = dialect.syntax().contains(Syntax::UTF8_VALUES)
            && matches!(self.kind, Kind::String | Kind::QuotedName);
        match self.charset {
            Some(charset) => dialect.decode_introduced(charset, value),
            None if is_utf8 => str::from_utf8(value).ok().map(Cow::Borrowed),
            None => dialect.decode(value),
        }
    }
}

/// Whether `text`, which starts with a whole character, ends with the first byte of another.
fn ends_in_half_character(dialect: &dyn Dialect, text: &[u8]) -> bool {
    let classes = dialect.classes();
    // An ASCII byte ends a character, so only the bytes after the last one need to be walked.
    let mut rest = &text[text.iter().rposition(u8::is_ascii).map_or(0, |ascii| ascii + 1)..];
    while rest.len() > 1 {
        rest = &rest[classes.char_len(rest)..];
    }
    !rest.is_empty() && classes.is_partial_char(rest)
}

/// Returns the value of a token as text. Of a long token it returns only the start.
pub(super) fn start_of_value<'a>(
    dialect: &impl Dialect,
    text: &'a [u8],
    token: Token,
) -> Option<Cow<'a, str>> {
    if !is_long(token.span()) {
        return token.value_str(dialect, text);
    }
    if !matches!(token.kind(), Kind::String | Kind::QuotedName | Kind::Name | Kind::AtName) {
        return None;
    }
    let enclosed = Enclosed::new(token.kind(), token.text(text))?;
    let len = enclosed.chunk_len(&[dialect], enclosed.body, FIRST_CHUNK_BYTES, &mut true)?;
    let value = enclosed.value(dialect, &[&enclosed.body[..len]])?;
    Some(enclosed.decode(dialect, &value)?.into_owned().into())
}

/// Whether the sides read the same value in a long string or identifier. Where that cannot be
/// worked out in chunks, it holds only for one server with the same rules.
#[cold]
pub(super) fn has_same_value(pair: Pair<'_>, token: Token) -> bool {
    let Pair { from, to, .. } = pair;
    let text = token.text(pair.text);
    if pair.has_same_server()
        && from.syntax() == to.syntax()
        && decodable_chunks(&from, text).all(|chunk| from.decode(chunk) == to.decode(chunk))
    {
        return true;
    }
    // PostgreSQL truncates an identifier, so it has no value that could be compared in chunks.
    let folds =
        starts_folding(from.syntax(), to.syntax()) || starts_folding(to.syntax(), from.syntax());
    if folds && token.kind() != Kind::String {
        return false;
    }
    let Some(enclosed) = Enclosed::new(token.kind(), text) else { return false };
    let Some(chunks) = enclosed.chunks(&[from, to]) else { return false };
    chunks.into_iter().all(|chunk| {
        let from_value = enclosed.value(from, &[chunk]).unwrap_or_default();
        let to_value = enclosed.value(to, &[chunk]).unwrap_or_default();
        match (enclosed.decode(from, &from_value), enclosed.decode(to, &to_value)) {
            (None, None) => from_value == to_value,
            (from_text, to_text) => from_text == to_text,
        }
    })
}
