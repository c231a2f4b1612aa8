//! A short part of a line, to show a place in a message.

use std::ops::Range;

use crate::Dialect;

/// The most bytes shown on each side of the marked text, and of that text.
const CONTEXT: usize = 48;
const MARKED: usize = 60;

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
    /// An excerpt is the same for any input that has this many bytes on both sides of its span's start.
    #[doc(hidden)]
    pub const REACH: usize = MARKED + CONTEXT + 2;

    /// The excerpt for `span` of `input`, which is in the character set of `dialect`.
    pub fn new(
        dialect: &(impl Dialect + ?Sized),
        input: &(impl AsRef<[u8]> + ?Sized),
        span: Range<usize>,
    ) -> Self {
        let input = input.as_ref();
        let (before, rest) = input.split_at(span.start.min(input.len()));
        let (marked, after) = rest.split_at(span.len().min(rest.len()));

        let window = &before[before.len().saturating_sub(CONTEXT)..];
        let line = window.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        let text = dialect.decode_lossy(line);
        let before = if line.len() < CONTEXT {
            text.trim_start_matches('\u{feff}').to_owned()
        } else {
            format!("…{}", text.trim_start_matches('\u{fffd}'))
        };
        let (marked_text, whole) = first_line(dialect, marked, MARKED, marked.len());
        let after = if whole { first_line(dialect, after, CONTEXT, 0).0 } else { String::new() };
        Self { before, marked: marked_text, after }
    }

    /// The text before the span.
    pub fn before(&self) -> &str {
        &self.before
    }

    /// The start of the span.
    pub fn marked(&self) -> &str {
        &self.marked
    }

    /// The text after the span, if all of that is shown.
    pub fn after(&self) -> &str {
        &self.after
    }
}

/// Up to `max` bytes of the first line, with `…` if the line goes on or is shorter than `wanted`.
fn first_line(
    d: &(impl Dialect + ?Sized),
    text: &[u8],
    max: usize,
    wanted: usize,
) -> (String, bool) {
    let len = text.iter().take(max + 1).take_while(|&&byte| byte != b'\n').count();
    let shown = d.decode_lossy(&text[..len.min(max)]);
    let shown = shown.trim_end_matches('\r');
    if len > max || len < wanted {
        return (format!("{}…", shown.trim_end_matches('\u{fffd}')), false);
    }
    (shown.to_owned(), true)
}
