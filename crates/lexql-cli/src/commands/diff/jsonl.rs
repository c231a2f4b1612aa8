//! Prints a difference for programs, as one JSON object.

use lexql::diff::{Difference, Reading};

use crate::json::{self, Object};
use crate::output::Output;

/// Prints where the difference is, its class, the tokens of each dialect, and how to fix it.
pub(super) fn print(out: &mut Output, file: Option<&str>, difference: &Difference) {
    let span = difference.span();
    let position = difference.place();
    let class = difference.class();
    let [from_tokens, to_tokens] = difference.readings();
    let [from_count, to_count] = difference.counts();
    json::put_record(out, file, |object| {
        object.number("start", span.start).number("end", span.end);
        object.number("line", position.line()).number("column", position.column());
        object.string("text", difference.text());
        object.string("class", class.name()).boolean("meaning", class.changes_meaning());
        object.objects("from", from_tokens, put_token).objects("to", to_tokens, put_token);
        object.number("from_count", from_count).number("to_count", to_count);
        object.string_or_null("spelling", difference.spelling());
        object.string_or_null("suggestion", difference.suggestion().as_deref());
    });
}

#[inline]
fn put_token(object: &mut Object<'_>, token: &Reading) {
    object.string("kind", token.kind_name()).string_or_null("server", token.server_name());
    object.number("start", token.span().start).number("end", token.span().end);
}
