//! Tokens as JSON rows. The usual row is a few copies of fixed size.

use lexql::dialect::Syntax;
use lexql::mysql::HintToken;
use lexql::place::Place;
use lexql::script::Piece;
use lexql::{AnyDialect, Dialect, Kind, PostgreSql, Token};

use super::places::{Places, Stretch};
use super::row::{Row, hint_tokens};
use crate::json::{self, Object};
use crate::line::{Counter, Line, Padded};
use crate::output::Output;

const FRAMES: usize = 2048;
const MAX_HEAD: usize = 96;
/// Text up to this length is copied without a call.
const SHORT_TEXT: usize = 46;

/// The fixed parts of the rows that share a kind and a server name.
#[derive(Clone)]
struct Frame {
    /// The address of the name, then its length and what else tells frames apart.
    key: (usize, usize),
    head: Padded<MAX_HEAD>,
    /// What follows the text.
    tail: Padded<24>,
}

impl Frame {
    #[cold]
    fn new(key: (usize, usize), token: Token, server: Option<&str>) -> Self {
        let (kind, server) = (token.kind().name(), server.map_or("null".to_owned(), json::quoted));
        let head = format!(r#""kind":"{kind}","server":{server},"start":"#);
        let tail = match token.kind() {
            Kind::Keyword => format!("\",\"reserved\":{}}}\n", token.is_reserved()),
            Kind::String | Kind::QuotedName => r#"","value":""#.to_owned(),
            _ => "\"}\n".to_owned(),
        };
        Self {
            key,
            head: Padded::of(|line| _ = line.put(head)),
            tail: Padded::of(|line| _ = line.put(tail)),
        }
    }
}

/// For a token whose row is its frame and its text: the length of its opening quote, or 0.
#[inline]
fn usual_quote(token: Token, text: &[u8; SHORT_TEXT + 2], folds: bool) -> Option<usize> {
    if token.has_escapes() | token.is_flawed() | (token.span().len() > SHORT_TEXT) {
        return None;
    } else if !matches!(token.kind(), Kind::String | Kind::QuotedName | Kind::Hint) {
        return (!folds || !matches!(token.kind(), Kind::Name | Kind::Blob)).then_some(0);
    }
    match text {
        [b'\'', ..] => Some(1),
        [b'`' | b'[', ..] if !folds => Some(1),
        [b'N' | b'n', b'\'', ..] if !folds => Some(2),
        _ => None,
    }
}

pub(super) struct JsonRows {
    frames: Vec<Frame>,
    /// What each row starts with: a brace, and maybe the file.
    opening: Vec<u8>,
    offsets: Counter,
    lines: Counter,
    columns: Counter,
}

impl JsonRows {
    pub(super) fn new(file: Option<&str>) -> Self {
        let unset = Frame { key: (0, 0), head: Padded::of(|_| {}), tail: Padded::of(|_| {}) };
        let opening =
            file.map_or("{".to_owned(), |file| format!("{{\"file\":{},", json::quoted(file)));
        let [offsets, lines, columns] = [0; 3].map(Counter::near);
        Self { frames: vec![unset; FRAMES], opening: opening.into(), offsets, lines, columns }
    }

    /// Prints the first of `tokens`, as long as they are short and plain. Returns how many.
    #[inline(never)]
    pub(super) fn print_usual(
        &mut self,
        out: &mut Output,
        (piece, places): (&Piece<'_, AnyDialect>, &mut Places<'_>),
        (tokens, has_trivia): (&[Token], bool),
    ) -> usize {
        let (session, bytes, offset) = (piece.session(), piece.bytes(), piece.span().start);
        let folds = has_value(session, Kind::Name) || has_value(session, Kind::Blob);
        // Near the end, text is read from a copy that has room behind it.
        let (tail_start, mut tail) =
            (bytes.len().saturating_sub(SHORT_TEXT + 2), [0; 2 * (SHORT_TEXT + 2)]);
        tail[..bytes.len() - tail_start].copy_from_slice(&bytes[tail_start..]);
        let (free, mut used, mut stretch, mut rest) = (out.free(), 0, Stretch::default(), tokens);
        while let [token, later @ ..] = rest {
            if token.is_trivia() & !has_trivia & !token.is_flawed() {
                rest = later;
                continue;
            } else if token.end() > stretch.end {
                stretch = places.stretch_at(token.start());
            }
            let text = bytes[token.start()..]
                .first_chunk()
                .or_else(|| tail[token.start() - tail_start..].first_chunk());
            let room = free.get_mut(used + self.opening.len()..).and_then(<[u8]>::first_chunk_mut);
            let (Some(text), Some(room), true) = (text, room, token.end() <= stretch.end) else {
                break;
            };
            let Some(quote) = usual_quote(*token, text, folds) else { break };
            let server = token.server_name(session, bytes);
            let name = server.unwrap_or_default();
            let key = (
                name.as_ptr().addr(),
                name.len() << 8 | (token.kind() as usize) << 1 | usize::from(token.is_reserved()),
            );
            let frame =
                &mut self.frames[((key.0 ^ key.1).wrapping_mul(0x9e37_79b9) >> 16) % FRAMES];
            if frame.key != key {
                *frame = Frame::new(key, *token, server);
            }
            let (line, len) = (&mut Line::new(room), token.span().len());
            frame.head.put(line);
            self.offsets.put(line, offset + token.start() as u64);
            self.offsets.put(line.put_padded(br#","end": "#, 7), offset + token.end() as u64);
            self.lines.put(line.put_padded(br#","line":"#, 8), stretch.line);
            self.columns
                .put(line.put_padded(br#","column":      "#, 10), stretch.column_of(token.start()));
            frame.tail.put(line.put_padded(br#","text":"       "#, 9).put_padded(text, len));
            if let Some(value) = text[quote..].first_chunk::<SHORT_TEXT>().filter(|_| quote > 0) {
                line.put_padded(value, len - quote - 1).put_padded(b"\"}\n ", 3);
            }
            let len = self.opening.len() + line.len();
            match *self.opening {
                [brace] => free[used] = brace,
                _ => free[used..][..self.opening.len()].copy_from_slice(&self.opening),
            }
            (used, rest) = (used + len, later);
        }
        out.fill(used);
        tokens.len() - rest.len()
    }
}

/// Prints any row.
pub(super) fn print(
    out: &mut Output,
    (piece, file): (&Piece<'_, AnyDialect>, Option<&str>),
    row: &Row<'_>,
    place: Place,
) {
    let offset = piece.span().start;
    json::row(out, file, |object| {
        object.string("kind", row.kind).string_or_null("server", row.server);
        object
            .number("start", offset + row.span.start as u64)
            .number("end", offset + row.span.end as u64);
        object.number("line", place.line()).number("column", place.column());
        put_details(object.text(["text", "text_hex"], piece.session(), row.text), piece, row);
        if !row.states.is_empty() {
            let names: Vec<String> = row.states.iter().map(ToString::to_string).collect();
            object.strings("states", names.iter().map(String::as_str));
        }
    });
}

/// Whether a token of this kind has a value that can differ from its text.
fn has_value(session: &AnyDialect, kind: Kind) -> bool {
    let syntax = session.syntax();
    match kind {
        Kind::String | Kind::QuotedName => true,
        Kind::Name => syntax.intersects(Syntax::LOWER_CASE_IDENTIFIERS | Syntax::UTF8_VALUES),
        Kind::Blob => syntax.contains(Syntax::BLOB_VALUES),
        _ => false,
    }
}

fn put_details(object: &mut Object<'_>, piece: &Piece<'_, AnyDialect>, row: &Row<'_>) {
    let Some(token) = row.token else { return };
    let (session, kind) = (piece.session(), token.kind());
    let value = || token.value(session, piece.sent()).unwrap_or_default();
    if has_value(session, kind) && session.syntax().contains(Syntax::UTF8_VALUES) {
        // Such values are in UTF-8, whatever the session's character set.
        object.text(["value", "value_hex"], &PostgreSql::default(), &value());
    } else if has_value(session, kind) {
        object.text(["value", "value_hex"], session, &value());
    } else if kind == Kind::Keyword {
        object.boolean("reserved", token.is_reserved());
    } else if let Some(fault) = token.fault() {
        object.string("error", &fault.to_string());
    } else if let Some(warning) = token.warning() {
        object.string("warning", &warning.to_string());
    } else if let Some(inside) = hint_tokens(piece, row) {
        object.objects("hint_tokens", inside, |object, inner: HintToken| {
            let (span, offset) = (piece.span_of_sent(inner.span()), piece.span().start);
            object.string("server", inner.server_name());
            object
                .number("start", offset + span.start as u64)
                .number("end", offset + span.end as u64);
        });
    }
}
