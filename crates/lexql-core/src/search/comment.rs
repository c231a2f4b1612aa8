//! Finds the end of a line comment, or of a block comment that may nest: `/* a /* b */ c */`.

use super::Found;
use crate::{InstructionSet, Syntax, scan};

/// The search for the `*/` that closes a block comment.
#[derive(Clone, Copy, Debug)]
pub struct CommentSearch {
    /// The offset of the next byte to read.
    pub at: usize,
    /// The offset just after the latest `/*`. The star of that opener cannot also be the star of a
    /// `*/`, so `/*/` is still open.
    pub body: usize,
    /// How many comments are open.
    depth: usize,
    max_depth: usize,
    nul_ends: bool,
}

impl CommentSearch {
    /// A search in the comment whose opener ends at the offset `body`. At most `max_depth` comments
    /// can be open at once, so 1 means that they do not nest. With `nul_ends`, a NUL byte ends the
    /// search.
    #[inline]
    pub fn new(body: usize, max_depth: usize, nul_ends: bool) -> Self {
        Self { at: body, body, depth: 1, max_depth, nul_ends }
    }

    /// Moves past the `*/` of the outermost comment, or as far as `input` allows. Unless `is_whole`
    /// is set, more input may follow.
    #[inline]
    pub fn advance(&mut self, isa: InstructionSet, input: &[u8], is_whole: bool) -> Found {
        loop {
            // Banner comments are full of stars, so it is faster to look for the slash.
            let also_stop_at = if self.nul_ends { 0 } else { b'/' };
            let stop = scan::find_any(isa, input, self.at, [b'/', also_stop_at]);
            self.at = stop;
            // A NUL byte is found only under `nul_ends`. Otherwise `stop` is at a slash or the end.
            let can_nest = self.depth < self.max_depth;
            match input[stop..] {
                [] => return Found::Nothing,
                [0, ..] => return Found::Nul,
                // The slash is that of a `*/`.
                _ if stop > self.body && input[stop - 1] == b'*' => self.depth -= 1,
                // The next byte to arrive may make a `/*` of the slash.
                [_] if can_nest && !is_whole => return Found::Nothing,
                // The slash is that of a `/*`.
                [_, b'*', ..] if can_nest => {
                    self.depth += 1;
                    self.body = stop + "/*".len();
                    self.at += 1;
                }
                _ => {}
            }
            self.at += 1;
            if self.depth == 0 {
                return Found::Closer;
            }
        }
    }
}

/// The offset of the line break or NUL byte that ends the line comment in which `at` lies, or else
/// the length of the input.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub fn line_comment_end(syntax: Syntax, isa: InstructionSet, input: &[u8], at: usize) -> usize {
    if syntax.contains(Syntax::CR_ENDS_COMMENTS) {
        return scan::find_any(isa, input, at, [b'\n', b'\r', 0]);
    }
    scan::find_any(isa, input, at, [b'\n', 0])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The comment at the start of `sql`, if it is closed.
    fn comment(sql: &str, max_depth: usize) -> Option<&str> {
        let mut search = CommentSearch::new("/*".len(), max_depth, false);
        let found = search.advance(InstructionSet::best(), sql.as_bytes(), true);
        (found == Found::Closer).then(|| &sql[..search.at])
    }

    #[test]
    fn comments_nest_only_up_to_the_maximum_depth() {
        assert_eq!(comment("/* a /* b */ c */ d", 1), Some("/* a /* b */"));
        assert_eq!(comment("/* a /* b */ c */ d", 2), Some("/* a /* b */ c */"));
    }

    #[test]
    fn the_star_of_an_opener_closes_nothing() {
        assert_eq!(comment("/*/", 1), None);
        assert_eq!(comment("/**/", 1), Some("/**/"));
    }
}
