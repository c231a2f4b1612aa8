//! The searches for the end of a quote or comment. The machine runs each in one go; a script
//! scanner stops one where its text ends, and lets it go on when there is more.

use crate::{ByteClasses, ByteFlags, InstructionSet, Syntax, scan};

/// How a search ended. Its `at` says where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    /// `at` is after the closer.
    Closer,
    /// `at` is at a `00` that ends the text.
    Nul,
    /// There is no closer so far. The search can go on from `at`.
    Nothing,
}

/// The search for a closing quote.
#[derive(Clone, Copy, Debug)]
pub struct QuoteSearch {
    /// The next byte to read.
    pub at: usize,
    /// The byte that closes.
    pub closer: u8,
    /// Whether a doubled closer stands for itself.
    pub doubles: bool,
    /// Whether a backslash hides the next byte.
    pub escapes: bool,
    /// Whether a `00` ends the search. Not with `escapes`.
    pub nul_ends: bool,
    /// Whether a doubled closer or an escape was passed.
    pub has_escapes: bool,
}

impl QuoteSearch {
    /// A search from `at`, in which only doubling escapes.
    #[inline]
    pub fn new(at: usize, closer: u8) -> Self {
        Self { at, closer, doubles: true, escapes: false, nul_ends: false, has_escapes: false }
    }

    /// Unless `is_whole`, more input may follow.
    #[inline]
    pub fn advance(
        &mut self,
        classes: &ByteClasses,
        isa: InstructionSet,
        input: &[u8],
        is_whole: bool,
    ) -> Found {
        loop {
            let next = if classes.has_ascii_trails() {
                self.next_closer_by_character(classes, input, is_whole)
            } else {
                self.next_closer(isa, input)
            };
            let (Ok(stop) | Err(stop)) = next;
            self.at = stop;
            match (next, input.get(stop + 1)) {
                (Err(_), _) if self.nul_ends && input.get(stop) == Some(&0) => return Found::Nul,
                (Err(_), _) => return Found::Nothing,
                (_, None) if self.doubles && !is_whole => return Found::Nothing,
                (_, Some(&after)) if self.doubles && after == self.closer => {
                    (self.at, self.has_escapes) = (stop + 2, true);
                }
                _ => {
                    self.at += 1;
                    return Found::Closer;
                }
            }
        }
    }

    #[inline]
    fn next_closer(&mut self, isa: InstructionSet, input: &[u8]) -> Result<usize, usize> {
        let special = match (self.escapes, self.nul_ends) {
            (true, _) => b'\\',
            (false, true) => 0,
            (false, false) => self.closer,
        };
        let stop = scan::find_any(isa, input, self.at, [self.closer, special]);
        match input.get(stop) {
            Some(&byte) if byte == self.closer => Ok(stop),
            Some(b'\\') => {
                self.has_escapes = true;
                scan::find_unescaped(isa, input, stop, self.closer)
            }
            _ => Err(stop),
        }
    }

    fn next_closer_by_character(
        &mut self,
        classes: &ByteClasses,
        input: &[u8],
        is_whole: bool,
    ) -> Result<usize, usize> {
        let mut at = self.at;
        loop {
            at += match input[at..] {
                [byte, ..] if byte == self.closer => return Ok(at),
                [0, ..] if self.nul_ends => return Err(at),
                [b'\\', _, ..] if self.escapes => {
                    self.has_escapes = true;
                    2
                }
                [b'\\'] if self.escapes => return Err(at),
                [] => return Err(at),
                _ if !is_whole && classes.is_partial_char(&input[at..]) => return Err(at),
                _ => classes.char_len(&input[at..]),
            };
        }
    }
}

/// The search for the `*/` of a comment.
#[derive(Clone, Copy, Debug)]
pub struct CommentSearch {
    /// The next byte to read.
    pub at: usize,
    /// No byte before this is part of a closer.
    pub body: usize,
    depth: usize,
    max_depth: usize,
    nul_ends: bool,
}

impl CommentSearch {
    /// A search in the comment whose opener ends at `body`. In all, `max_depth` can be open.
    #[inline]
    pub fn new(body: usize, max_depth: usize, nul_ends: bool) -> Self {
        Self { at: body, body, depth: 1, max_depth, nul_ends }
    }

    /// Unless `is_whole`, more input may follow.
    #[inline]
    pub fn advance(&mut self, isa: InstructionSet, input: &[u8], is_whole: bool) -> Found {
        loop {
            // Banners are full of stars, so look for the slash.
            let at =
                scan::find_any(isa, input, self.at, [b'/', if self.nul_ends { 0 } else { b'/' }]);
            self.at = at;
            let can_nest = self.depth < self.max_depth;
            match input[at..] {
                [] => return Found::Nothing,
                [0, ..] => return Found::Nul,
                _ if at > self.body && input[at - 1] == b'*' => self.depth -= 1,
                [_] if can_nest && !is_whole => return Found::Nothing,
                [_, b'*', ..] if can_nest => {
                    (self.depth, self.body) = (self.depth + 1, at + 2);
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

/// The end of the line comment that `at` is in, or else the length of the input.
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub fn line_comment_end(syntax: Syntax, isa: InstructionSet, input: &[u8], at: usize) -> usize {
    if syntax.contains(Syntax::CR_ENDS_COMMENTS) {
        return scan::find_any(isa, input, at, [b'\n', b'\r', 0]);
    }
    scan::find_any(isa, input, at, [b'\n', 0])
}

/// The search through what follows a string, for a quote that continues it.
#[derive(Clone, Copy, Debug, Default)]
pub struct GapSearch {
    /// How far it has come.
    pub len: usize,
    has_line_end: bool,
    in_comment: bool,
}

impl GapSearch {
    /// Whether a quote at `len` in `after` continues the string. `None` if more input must tell.
    #[inline]
    pub fn advance(&mut self, classes: &ByteClasses, after: &[u8], is_whole: bool) -> Option<bool> {
        loop {
            match after[self.len..] {
                [] => return is_whole.then_some(false),
                [b'\n' | b'\r', ..] => (self.has_line_end, self.in_comment) = (true, false),
                [byte @ 1..=u8::MAX, ..]
                    if self.in_comment || classes.is(byte, ByteFlags::BLANK) => {}
                [b'-'] if !is_whole => return None,
                [b'-', b'-', ..] => self.in_comment = true,
                [byte, ..] => return Some(byte == b'\'' && self.has_line_end),
            }
            self.len += 1;
        }
    }
}

/// The end of the tag of a dollar quote: word bytes and characters, without `$`.
pub(crate) fn dollar_tag_end(classes: &ByteClasses, input: &[u8], mut at: usize) -> usize {
    while let Some(&byte) = input.get(at) {
        match classes.char_len(&input[at..]) {
            1 if byte == b'$' || !classes.is(byte, ByteFlags::WORD) => break,
            len => at += len,
        }
    }
    at
}

/// The search for the closer of a dollar quote.
#[derive(Clone, Copy, Debug)]
pub struct DollarSearch {
    /// The next byte to read.
    pub at: usize,
    /// How many bytes of the closer stand before it.
    matched: usize,
    /// Whether a `$` that ends a false start can begin the closer.
    is_exact: bool,
}

impl DollarSearch {
    /// A search from `at`. Under [`Syntax::DOLLAR_QUOTES`] it has that server's blind spot.
    pub fn new(at: usize, syntax: Syntax) -> Self {
        Self { at, matched: 0, is_exact: !syntax.contains(Syntax::DOLLAR_QUOTES) }
    }

    /// Unless `is_whole`, more input may follow.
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
                // The server goes on after the byte that failed, even if that is a `$`.
                self.matched = 0;
                self.at += usize::from(!self.is_exact);
            } else if !classes.has_ascii_trails() {
                self.at += memchr::memchr(closer[0], rest).unwrap_or(rest.len());
            } else if !is_whole && classes.is_partial_char(rest) {
                break;
            } else {
                self.at += classes.char_len(rest);
            }
        }
        Found::Nothing
    }
}

/// The searches that a dialect's own states can use.
impl ByteClasses {
    /// The end of the quote that opens at `open` and closes with `closer`, which stands for itself
    /// when it is doubled. `None` if it is never closed.
    ///
    /// ```
    /// use lexql::dialect::ByteClasses;
    ///
    /// assert_eq!(ByteClasses::builder().build().quote_end(b"[a]]b] c", 0, b']'), Some(6));
    /// ```
    pub fn quote_end(&self, input: &[u8], open: usize, closer: u8) -> Option<usize> {
        let mut search = QuoteSearch::new(open.saturating_add(1).min(input.len()), closer);
        let found = search.advance(self, InstructionSet::best(), input, true);
        (found == Found::Closer).then_some(search.at)
    }

    /// The offset of the `'` at which a string that ends at `end` goes on, if only blanks and `--`
    /// comments stand before that, with a CR or LF among them.
    pub fn continuation(&self, input: &[u8], end: usize) -> Option<usize> {
        let mut gap = GapSearch::default();
        gap.advance(self, input.get(end..)?, true)?.then_some(end + gap.len)
    }
}
