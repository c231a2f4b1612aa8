//! Tells whether text stands inside a query's quotes, for text that looks like the start of an
//! entry.
//!
//! A log names no modes and no character set, so this goes by MySQL's defaults.

/// What is open at the end of some SQL.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    /// Every quote and comment is closed.
    Code,
    /// It ends in a `#` or `-- ` comment.
    LineComment,
    /// It ends inside quotes or `/* */`.
    Enclosed,
    /// It has a `*/` that closes nothing, so it cannot be the start of a query.
    Unbalanced,
}

/// Scans the quotes and comments of `sql`.
pub(super) fn ending_of(mut sql: &[u8]) -> Ending {
    loop {
        sql = match sql {
            [] => return Ending::Code,
            // In `2*/* a */3`, the first `*/` is a multiplication and the start of a comment.
            [b'*', b'/', rest @ ..] if !rest.starts_with(b"*") => return Ending::Unbalanced,
            [b'#', rest @ ..] | [b'-', b'-', b' ' | b'\t', rest @ ..] => {
                let Some(end) = memchr::memchr(b'\n', rest) else { return Ending::LineComment };
                &rest[end..]
            }
            [b'/', b'*', rest @ ..] => {
                let Some(end) = memchr::memmem::find(rest, b"*/") else { return Ending::Enclosed };
                &rest[end + "*/".len()..]
            }
            [quote @ (b'\'' | b'"' | b'`'), rest @ ..] => {
                let Some(after) = after_closing_quote(rest, *quote) else {
                    return Ending::Enclosed;
                };
                after
            }
            [_, rest @ ..] => rest,
        };
    }
}

/// Returns what follows the first `quote` that no backslash escapes.
fn after_closing_quote(mut text: &[u8], quote: u8) -> Option<&[u8]> {
    loop {
        text = match text {
            [] => return None,
            [b'\\', _, rest @ ..] if quote != b'`' => rest,
            [byte, rest @ ..] if *byte == quote => return Some(rest),
            [_, rest @ ..] => rest,
        };
    }
}

/// Whether the quotes and block comments of `sql` are balanced, as those of a whole query are.
pub(super) fn is_balanced(sql: &[u8]) -> bool {
    matches!(ending_of(sql), Ending::Code | Ending::LineComment)
}

/// Whether the text that looks like an entry at `offset` of `query` is only quoted by it, as in
/// `INSERT INTO notes VALUES ('…a piece of a log…')`.
///
/// The other reading is that the log breaks off at `offset` and goes on with a new entry. That one
/// gives a warning, so it wins unless it leaves the new entry with unbalanced quotes.
pub(super) fn quotes_an_entry(query: &[u8], offset: usize) -> bool {
    let (before, entry) = query.split_at(offset);
    ending_of(before) == Ending::Enclosed && is_balanced(query) && !is_balanced(entry)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_and_comments_hide_each_other() {
        assert_eq!(ending_of(b"SELECT 'it\\'s', `a\\`, 2*/* ' */3 # '\n"), Ending::Code);
        assert_eq!(ending_of(b"SELECT 1 -- it's"), Ending::LineComment);
        assert_eq!(ending_of(b"SELECT 1--'"), Ending::Enclosed);
        assert_eq!(ending_of(b"comment */ 1"), Ending::Unbalanced);
    }
}
