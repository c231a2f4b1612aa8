//! Prints the common tokens as JSON, with a few copies of fixed size each.
//!
//! A *simple* token is short, lies in a [plain run](super::positions), and has no escapes, error or
//! warning. Its record is a template, which depends only on the token's type, with numbers and text
//! filled in:
//!
//! ```text
//! {
//! "kind":"keyword","server":"SELECT_SYM","start":      the template's head
//! 0,"end":6,"line":1,"column":1,"text":"SELECT         filled in
//! ","reserved":true}                                   the template's tail
//! ```
//!
//! Any other token is left to `jsonl`, which gives the same bytes for a simple one.

use lexql::script::Piece;
use lexql::{AnyDialect, Kind, Token};

use super::jsonl::has_value;
use super::positions::{PlainRun, Positions};
use crate::json;
use crate::line::{Line, NumberWriter, Padded};
use crate::output::Output;

/// A simple token is at most this long.
const MAX_TOKEN_LEN: usize = 46;
/// The longest opening of a simple quoted token is `N'`.
const MAX_OPENING_LEN: usize = 2;
/// This many bytes are copied for a token's text, whatever its length. Its value is copied from the
/// same bytes, starting after the opening quote.
const WINDOW_LEN: usize = MAX_TOKEN_LEN + MAX_OPENING_LEN;
/// The size of the cache of templates. It leaves room for all of a dialect's keywords.
const TEMPLATE_SLOTS: usize = 2048;

/// The bytes of a piece from the start of a token on, including whatever follows the token.
type Window = [u8; WINDOW_LEN];

/// The writer of simple tokens for one script.
pub(super) struct FastJsonl {
    /// What each record starts with: `{`, and the `file` member if there are several scripts.
    record_start: Vec<u8>,
    templates: Templates,
    numbers: PositionWriter,
    shows_trivia: bool,
}

impl FastJsonl {
    pub(super) fn new(file: Option<&str>, shows_trivia: bool) -> Self {
        let record_start = match file {
            Some(file) => format!("{{\"file\":{},", json::quoted(file)),
            None => "{".to_owned(),
        };
        Self {
            record_start: record_start.into(),
            templates: Templates::new(),
            numbers: PositionWriter::new(),
            shows_trivia,
        }
    }

    /// Prints `tokens` of `piece`, up to the first that is not simple or for which the output's
    /// buffer has no room. Returns how many it has dealt with, including any trivia that it
    /// skipped.
    #[inline(never)]
    pub(super) fn print_simple_tokens(
        &mut self,
        out: &mut Output,
        piece: &Piece<'_, AnyDialect>,
        positions: &mut Positions<'_>,
        tokens: &[Token],
    ) -> usize {
        let session = piece.session();
        let bytes = piece.bytes();
        let piece_start = piece.span().start;
        let skips_trivia = !self.shows_trivia;
        let folds_values = has_value(session, Kind::Name) || has_value(session, Kind::Blob);
        let mut end_buffer = [0; 2 * WINDOW_LEN];
        let windows = Windows::new(bytes, &mut end_buffer);

        let room = out.spare_room();
        let mut used = 0;
        let mut run = PlainRun::default();
        let mut rest = tokens;
        while let &[token, ref later @ ..] = rest {
            // One branch for the three tests is faster than a branch for each.
            // Trivia with an error or a warning is not skipped, because the caller must report it.
            if token.is_trivia() & skips_trivia & !token.is_flawed() {
                rest = later;
                continue;
            }
            // The token lies past the current run, so a new run is tried. If the token does not fit
            // in that either, it has a byte such as `"` or a line feed, and is not simple.
            if token.end() > run.end {
                run = positions.run_at(token.start());
                if token.end() > run.end {
                    break;
                }
            }
            let Some(window) = windows.at(token.start()) else { break };
            // The record's start can be of any length, so it is not a part of the `Line`. Room is
            // left for it here, and it is written last.
            let line_start = used + self.record_start.len();
            let line_room = room.get_mut(line_start..).and_then(<[u8]>::first_chunk_mut);
            let Some(line_room) = line_room else { break };
            let Some(opening_len) = simple_opening_len(token, window, folds_values) else { break };

            let template = self.templates.get(token, token.server_name(session, bytes));
            let mut line = Line::new(line_room);
            line.put_padded(&template.head);
            self.numbers.put(&mut line, token, piece_start, run);
            put_text_and_value(&mut line, template, token, window, opening_len);
            let line_end = line_start + line.len();
            self.put_record_start(room, used);
            used = line_end;
            rest = later;
        }
        out.commit(used);
        tokens.len() - rest.len()
    }

    /// Writes the start of a record at `offset` of `room`. A lone `{` needs no call to `memcpy`.
    #[inline(always)]
    fn put_record_start(&self, room: &mut [u8], offset: usize) {
        match *self.record_start {
            [brace] => room[offset] = brace,
            _ => room[offset..][..self.record_start.len()].copy_from_slice(&self.record_start),
        }
    }
}

/// Returns `None` if the token is not simple. Otherwise it returns how many bytes come before its
/// value: 1 for `'a'`, 2 for `N'a'`, and 0 if it is not quoted and so has no value.
///
/// `folds_values` is true for PostgreSQL, where the value of an identifier, a bit string or a
/// string with a prefix need not be a part of its text.
#[inline]
fn simple_opening_len(token: Token, window: &Window, folds_values: bool) -> Option<usize> {
    if token.has_escapes() | token.is_flawed() | (token.span().len() > MAX_TOKEN_LEN) {
        return None;
    }
    if !matches!(token.kind(), Kind::String | Kind::QuotedName | Kind::Hint) {
        let has_value = folds_values && matches!(token.kind(), Kind::Name | Kind::Blob);
        return if has_value { None } else { Some(0) };
    }
    match window {
        [b'\'', ..] => Some(1),
        [b'`' | b'[', ..] if !folds_values => Some(1),
        [b'N' | b'n', b'\'', ..] if !folds_values => Some(2),
        // Any other quoting, and a hint, whose record lists the tokens inside it.
        _ => None,
    }
}

/// Writes the rest of a record from `,"text":` on. `opening_len` is 0 if the token has no value.
#[inline(always)]
fn put_text_and_value(
    line: &mut Line<'_>,
    template: &Template,
    token: Token,
    window: &Window,
    opening_len: usize,
) {
    const TEXT_KEY: Padded<16> = Padded::new(r#","text":""#);
    const RECORD_END: Padded<4> = Padded::new("\"}\n");
    const CLOSING_QUOTE_LEN: usize = 1;

    let len = token.span().len();
    line.put_padded(&TEXT_KEY).put_prefix(window, len).put_padded(&template.tail);
    if opening_len > 0
        && let Some(value) = window[opening_len..].first_chunk::<MAX_TOKEN_LEN>()
    {
        line.put_prefix(value, len - opening_len - CLOSING_QUOTE_LEN).put_padded(&RECORD_END);
    }
}

/// Gives a whole [`Window`] at any offset of a piece, even near its end.
struct Windows<'a> {
    bytes: &'a [u8],
    /// A copy of the bytes from `end_start` on, with zeros after them.
    padded_end: &'a [u8; 2 * WINDOW_LEN],
    end_start: usize,
}

impl<'a> Windows<'a> {
    /// Copies the end of `bytes` into `buffer`.
    #[inline(always)]
    fn new(bytes: &'a [u8], buffer: &'a mut [u8; 2 * WINDOW_LEN]) -> Self {
        let end_start = bytes.len().saturating_sub(WINDOW_LEN);
        buffer[..bytes.len() - end_start].copy_from_slice(&bytes[end_start..]);
        Self { bytes, padded_end: buffer, end_start }
    }

    #[inline(always)]
    fn at(&self, offset: usize) -> Option<&'a Window> {
        match self.bytes[offset..].first_chunk() {
            Some(window) => Some(window),
            None => self.padded_end[offset - self.end_start..].first_chunk(),
        }
    }
}

/// Writes the four numbers of a record. Each changes little from token to token.
struct PositionWriter {
    offsets: NumberWriter,
    lines: NumberWriter,
    columns: NumberWriter,
}

impl PositionWriter {
    fn new() -> Self {
        Self {
            offsets: NumberWriter::near(0),
            lines: NumberWriter::near(0),
            columns: NumberWriter::near(0),
        }
    }

    /// Writes the value of `start`, and the members `end`, `line` and `column`, for a token in
    /// `run`.
    #[inline(always)]
    fn put(&mut self, line: &mut Line<'_>, token: Token, piece_start: u64, run: PlainRun) {
        const END_KEY: Padded<8> = Padded::new(r#","end":"#);
        const LINE_KEY: Padded<8> = Padded::new(r#","line":"#);
        const COLUMN_KEY: Padded<16> = Padded::new(r#","column":"#);

        self.offsets.put(line, piece_start + token.start() as u64);
        line.put_padded(&END_KEY);
        self.offsets.put(line, piece_start + token.end() as u64);
        line.put_padded(&LINE_KEY);
        self.lines.put(line, run.line);
        line.put_padded(&COLUMN_KEY);
        self.columns.put(line, run.column_at(token.start()));
    }
}

/// The fixed parts of the records of one type of token.
#[derive(Clone)]
struct Template {
    key: TemplateKey,
    /// The record from `"kind"` up to the value of `"start"`.
    head: Padded<96>,
    /// What follows the text: the end of the record, or for a quoted token the key of its value.
    tail: Padded<24>,
}

impl Template {
    #[cold]
    fn new(key: TemplateKey, token: Token, server_name: Option<&str>) -> Self {
        let kind = token.kind().name();
        let server = server_name.map_or("null".to_owned(), json::quoted);
        let head = format!(r#""kind":"{kind}","server":{server},"start":"#);
        let tail = match token.kind() {
            Kind::Keyword => format!("\",\"reserved\":{}}}\n", token.is_reserved()),
            Kind::String | Kind::QuotedName => r#"","value":""#.to_owned(),
            _ => "\"}\n".to_owned(),
        };
        Self { key, head: Padded::new(&head), tail: Padded::new(&tail) }
    }
}

/// Identifies a type of token in two words, so that no text is hashed or compared.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct TemplateKey {
    /// Where the server's name for the token lies in the dialect's tables. This is never 0, so the
    /// default key matches no token.
    name_address: usize,
    /// From the lowest bit up: whether the token is reserved, 7 bits of kind, and the name's
    /// length.
    packed: usize,
}

impl TemplateKey {
    #[inline(always)]
    fn new(token: Token, server_name: Option<&str>) -> Self {
        let name = server_name.unwrap_or_default();
        let kind = token.kind() as usize;
        Self {
            name_address: name.as_ptr().addr(),
            packed: (name.len() << 8) | (kind << 1) | usize::from(token.is_reserved()),
        }
    }

    /// Returns the key's slot in the cache, by Fibonacci hashing.
    #[inline(always)]
    fn slot(self) -> usize {
        /// 2^32 divided by the golden ratio.
        const MULTIPLIER: usize = 0x9e37_79b9;
        /// The low bits of a product are poorly mixed.
        const DROPPED_BITS: u32 = 16;
        let hash = (self.name_address ^ self.packed).wrapping_mul(MULTIPLIER) >> DROPPED_BITS;
        hash % TEMPLATE_SLOTS
    }
}

/// A cache of templates with one slot for each key. If two keys share a slot, the later one wins.
struct Templates {
    slots: Vec<Template>,
}

impl Templates {
    fn new() -> Self {
        let empty =
            Template { key: TemplateKey::default(), head: Padded::new(""), tail: Padded::new("") };
        Self { slots: vec![empty; TEMPLATE_SLOTS] }
    }

    /// Returns the template for `token`, and builds it if it is not in the cache.
    #[inline(always)]
    fn get(&mut self, token: Token, server_name: Option<&str>) -> &Template {
        let key = TemplateKey::new(token, server_name);
        let template = &mut self.slots[key.slot()];
        if template.key != key {
            *template = Template::new(key, token, server_name);
        }
        template
    }
}

#[cfg(test)]
mod tests {
    use lexql::Lexer;
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("mysql", "orders", Some(0))]
    #[case("mysql", "'a'", Some(1))]
    #[case("mysql", "`a`", Some(1))]
    #[case("mysql", "N'a'", Some(2))]
    #[case::escape("mysql", "'it''s'", None)]
    #[case::lexical_error("mysql", "x'1'", None)]
    #[case::folded_identifier("postgresql", "Orders", None)]
    fn simple_tokens(#[case] dialect: &str, #[case] sql: &str, #[case] opening: Option<usize>) {
        let session: AnyDialect = dialect.parse().unwrap();
        let token = Lexer::new(&session, sql).next().unwrap();
        let mut buffer = [0; 2 * WINDOW_LEN];
        let window = Windows::new(sql.as_bytes(), &mut buffer).at(0).unwrap();
        assert_eq!(simple_opening_len(token, window, has_value(&session, Kind::Name)), opening);
    }
}
