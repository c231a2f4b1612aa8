//! Prints any token as a JSON object. `fast_jsonl` prints the common ones faster, in the same form.
//!
//! ```text
//! {"kind":"string","server":"TEXT_STRING","start":0,"end":3,"line":1,"column":1,"text":"'a'","value":"a"}
//! ```

use lexql::dialect::Syntax;
use lexql::mysql::HintToken;
use lexql::place::Place;
use lexql::script::Piece;
use lexql::{AnyDialect, Dialect, Kind, PostgreSql, Token};

use super::row::Row;
use crate::json::{self, Object, TextKeys};
use crate::output::Output;

/// Prints a row of `piece`, which starts at `position`.
pub(super) fn print(
    out: &mut Output,
    file: Option<&str>,
    piece: &Piece<'_, AnyDialect>,
    position: Place,
    row: &Row<'_>,
) {
    let piece_start = piece.span().start;
    json::put_record(out, file, |object| {
        object.string("kind", row.kind).string_or_null("server", row.server);
        object.number("start", piece_start + row.span.start as u64);
        object.number("end", piece_start + row.span.end as u64);
        object.number("line", position.line()).number("column", position.column());
        object.sql_text(TextKeys::TEXT, piece.session(), row.text);
        put_detail(object, piece, row);
        if !row.states.is_empty() {
            let names: Vec<String> = row.states.iter().map(ToString::to_string).collect();
            object.strings("states", names.iter().map(String::as_str));
        }
    });
}

/// Whether a token of this kind has a value that can differ from its text. Quoted tokens always do.
/// PostgreSQL also reads the identifier `Abc` as `abc`, and gives its bit strings a value.
pub(super) fn has_value(session: &AnyDialect, kind: Kind) -> bool {
    let syntax = session.syntax();
    match kind {
        Kind::String | Kind::QuotedName => true,
        Kind::Name => syntax.intersects(Syntax::LOWER_CASE_IDENTIFIERS | Syntax::UTF8_VALUES),
        Kind::Blob => syntax.contains(Syntax::BLOB_VALUES),
        _ => false,
    }
}

/// Adds the one member that only some tokens have: `value`, `reserved`, `error`, `warning` or
/// `hint_tokens`.
fn put_detail(object: &mut Object<'_>, piece: &Piece<'_, AnyDialect>, row: &Row<'_>) {
    let Some(token) = row.token else { return };
    if has_value(piece.session(), token.kind()) {
        put_value(object, piece, token);
    } else if token.kind() == Kind::Keyword {
        object.boolean("reserved", token.is_reserved());
    } else if let Some(error) = token.fault() {
        object.string("error", &error.to_string());
    } else if let Some(warning) = token.warning() {
        object.string("warning", &warning.to_string());
    } else if let Some(hint_tokens) = row.hint_tokens(piece) {
        object.objects("hint_tokens", hint_tokens, |object, hint_token| {
            put_hint_token(object, piece, hint_token);
        });
    }
}

/// Adds the token's value, which is its text without quotes and with its escapes resolved.
#[inline]
fn put_value(object: &mut Object<'_>, piece: &Piece<'_, AnyDialect>, token: Token) {
    let session = piece.session();
    let value = token.value(session, piece.sent()).unwrap_or_default();
    if session.syntax().contains(Syntax::UTF8_VALUES) {
        // Such a value is in UTF-8 whatever the session's encoding, so a UTF-8 session decodes it.
        object.sql_text(TextKeys::VALUE, &PostgreSql::default(), &value);
    } else {
        object.sql_text(TextKeys::VALUE, session, &value);
    }
}

fn put_hint_token(object: &mut Object<'_>, piece: &Piece<'_, AnyDialect>, token: HintToken) {
    let piece_start = piece.span().start;
    let span = piece.span_of_sent(token.span());
    object.string("server", token.server_name());
    object.number("start", piece_start + span.start as u64);
    object.number("end", piece_start + span.end as u64);
}
