//! Extracts a short part of a line, to show in a message where a problem is.

use std::borrow::Cow;
use std::ops::Range;

use crate::Dialect;

/// The most bytes that are shown on each side of the span.
const CONTEXT_BYTES: usize = 48;
/// The most bytes that are shown of the span itself.
const MARKED_BYTES: usize = 60;

/// The text around a span, within its first line. However long that is, the excerpt is short;
/// `…` stands for what is left out. Control characters are not escaped.
///
/// ```
/// use lexql::Sqlite;
/// use lexql::place::Excerpt;
///
/// let excerpt = Excerpt::new(&Sqlite::default(), "SELECT 1;\nSELECT 'a\nb' AS c", 17..22);
/// assert_eq!([excerpt.before(), excerpt.marked(), excerpt.after()], ["SELECT ", "'a…", ""]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Excerpt {
    before: String,
    marked: String,
    after: String,
}

impl Excerpt {
    /// An excerpt depends only on this many bytes on each side of its span's start, so a caller that
    /// streams its input need keep no more.
    #[doc(hidden)]
    pub const REACH: usize = MARKED_BYTES + CONTEXT_BYTES + 2;

    /// The excerpt for `span` of `input`, which is in the character set of `dialect`.
    pub fn new(
        dialect: &(impl Dialect + ?Sized),
        input: &(impl AsRef<[u8]> + ?Sized),
        span: Range<usize>,
    ) -> Self {
        let input = input.as_ref();
        let (before, rest) = input.split_at(span.start.min(input.len()));
        let (marked, after) = rest.split_at(span.len().min(rest.len()));

        let marked_line = FirstLine::decode(dialect, marked, MARKED_BYTES);
        let is_span_complete = marked_line.shown_bytes == marked.len();
        let mut excerpt = Self {
            before: decode_last_line(dialect, before),
            marked: marked_line.into_text(is_span_complete),
            after: String::new(),
        };
        // After a truncated span, the text that follows would seem to touch the part that is shown.
        if is_span_complete {
            let after_line = FirstLine::decode(dialect, after, CONTEXT_BYTES);
            let is_line_complete = matches!(after.get(after_line.shown_bytes), None | Some(b'\n'));
            excerpt.after = after_line.into_text(is_line_complete);
        }
        excerpt
    }

    /// The text before the span.
    pub fn before(&self) -> &str {
        &self.before
    }

    /// The start of the span.
    pub fn marked(&self) -> &str {
        &self.marked
    }

    /// The text after the span. It is empty unless all of the span is shown.
    pub fn after(&self) -> &str {
        &self.after
    }
}

/// Decodes the last line of `text`. A long line loses its start, for which `…` stands.
fn decode_last_line(dialect: &(impl Dialect + ?Sized), text: &[u8]) -> String {
    let window = &text[text.len().saturating_sub(CONTEXT_BYTES)..];
    let line = window.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
    let decoded = dialect.decode_lossy(line);
    if line.len() < CONTEXT_BYTES {
        // The whole line is in the window. If it is the first, it may start with a byte-order mark.
        let byte_order_mark = '\u{feff}';
        decoded.trim_start_matches(byte_order_mark).to_owned()
    } else {
        // The window may start inside a character.
        format!("…{}", decoded.trim_start_matches(char::REPLACEMENT_CHARACTER))
    }
}

/// The start of the first line of some text.
struct FirstLine<'a> {
    decoded: Cow<'a, str>,
    /// How many bytes of the text were decoded.
    shown_bytes: usize,
}

impl<'a> FirstLine<'a> {
    /// Decodes `text` up to its first line feed, but no more than `max_bytes` of it.
    fn decode(dialect: &(impl Dialect + ?Sized), text: &'a [u8], max_bytes: usize) -> Self {
        let shown_bytes = text.iter().take(max_bytes).take_while(|&&byte| byte != b'\n').count();
        Self { decoded: dialect.decode_lossy(&text[..shown_bytes]), shown_bytes }
    }

    /// The text without a final CR, followed by `…` unless it `is_complete`.
    fn into_text(self, is_complete: bool) -> String {
        let text = self.decoded.trim_end_matches('\r');
        if is_complete {
            return text.to_owned();
        }
        // The limit may fall inside a character.
        format!("{}…", text.trim_end_matches(char::REPLACEMENT_CHARACTER))
    }
}

#[cfg(all(test, feature = "sqlite"))]
mod tests {
    use super::*;
    use crate::Sqlite;

    fn shown(input: &str, span: Range<usize>) -> String {
        let excerpt = Excerpt::new(&Sqlite::default(), input, span);
        format!("{}«{}»{}", excerpt.before(), excerpt.marked(), excerpt.after())
    }

    #[test]
    fn only_the_first_line_of_the_span_is_shown() {
        assert_eq!(shown("a\nb c d\r\ne", 4..5), "b «c» d");
        assert_eq!(shown("a\nb c d\r\ne", 4..10), "b «c d…»");
    }

    #[test]
    fn a_long_line_is_truncated_between_characters() {
        let input = format!("{0} b {0}", "é".repeat(50));
        assert_eq!(shown(&input, 101..102), format!("…{0} «b» {0}…", "é".repeat(23)));
    }
}
