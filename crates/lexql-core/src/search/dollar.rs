//! Finds the end of a dollar-quoted string, such as `$$text$$` or `$tag$text$tag$`.

use super::Found;
use crate::{ByteClasses, ByteFlags, Syntax};

/// The end of the tag of a dollar quote, from `start` on. A tag is a word without any `$`.
pub(crate) fn dollar_tag_end(classes: &ByteClasses, input: &[u8], start: usize) -> usize {
    let mut end = start;
    while let Some(&byte) = input.get(end) {
        let char_len = classes.char_len(&input[end..]);
        if char_len == 1 && (byte == b'$' || !classes.is(byte, ByteFlags::WORD)) {
            break;
        }
        end += char_len;
    }
    end
}

/// The search for the delimiter that closes a dollar-quoted string.
#[derive(Clone, Copy, Debug)]
pub struct DollarSearch {
    /// The offset of the next byte to read.
    pub at: usize,
    /// How many bytes of the delimiter have been matched just before `at`.
    matched: usize,
    /// After a partial match, MySQL goes on behind the byte that did not match, even if that is the
    /// `$` that starts the real delimiter. So `$a$ $$a$` is not closed. PostgreSQL closes it.
    skips_mismatched_byte: bool,
}

impl DollarSearch {
    /// A search that starts at the offset `at`. Under [`Syntax::DOLLAR_QUOTES`], it overlooks the
    /// same delimiters as MySQL does.
    pub fn new(at: usize, syntax: Syntax) -> Self {
        Self { at, matched: 0, skips_mismatched_byte: syntax.contains(Syntax::DOLLAR_QUOTES) }
    }

    /// Moves past the delimiter `closer`, such as `$tag$`, or as far as `input` allows. Unless
    /// `is_whole` is set, more input may follow.
    pub fn advance(
        &mut self,
        classes: &ByteClasses,
        closer: &[u8],
        input: &[u8],
        is_whole: bool,
    ) -> Found {
        while let Some(&byte) = input.get(self.at) {
            let rest = &input[self.at..];
            if byte == closer[self.matched] {
                self.matched += 1;
                self.at += 1;
                if self.matched == closer.len() {
                    return Found::Closer;
                }
            } else if self.matched > 0 {
                // A partial match has failed. Unless this byte is skipped, it is tried again as the
                // first `$` of the delimiter.
                self.matched = 0;
                self.at += usize::from(self.skips_mismatched_byte);
            } else if !classes.has_ascii_trails() {
                // No `$` can be part of a multi-byte character, so jump to the next one.
                self.at += memchr::memchr(closer[0], rest).unwrap_or(rest.len());
            } else if !is_whole && classes.is_partial_char(rest) {
                // The character is incomplete, and its next byte may look like a `$`. Wait for it.
                break;
            } else {
                self.at += classes.char_len(rest);
            }
        }
        Found::Nothing
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mysql_overlooks_a_delimiter_right_after_a_dollar_sign() {
        let classes = ByteClasses::builder().build();
        let search =
            |syntax| DollarSearch::new(3, syntax).advance(&classes, b"$a$", b"$a$ $$a$", true);
        assert_eq!(search(Syntax::DOLLAR_QUOTES), Found::Nothing);
        assert_eq!(search(Syntax::empty()), Found::Closer);
    }
}
