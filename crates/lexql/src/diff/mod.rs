//! Where two dialects read the same script differently.
//!
//! Both sides tile the same input, so they align by offset in one pass. A *region* runs from an
//! offset where both start a token to the next such offset, and each region that they read
//! differently is a [`Difference`]. Grammar, types and functions are beyond a lexer.
//!
//! ```
//! use lexql::diff::{Class, Diff};
//! use lexql::{MySql, Sqlite};
//!
//! let sql = r#"SELECT "a" FROM t"#;
//! let mut diff = Diff::new(&MySql::default(), &Sqlite::default(), sql.as_bytes());
//! let difference = diff.next().unwrap()?;
//! assert_eq!((difference.class(), difference.span()), (Class::Quote, 7..10));
//! assert!(difference.explain("mysql", "sqlite").contains("a string in mysql and a name in sqlite"));
//! # Ok::<(), lexql::script::ScriptError>(())
//! ```

mod classify;
mod difference;
mod explain;
mod region;
mod side;
mod words;

use std::io::Read;
use std::iter::FusedIterator;
use std::ops::Range;

pub use difference::{Class, Difference, Reading};
use lexql_script::internal::{Source, TextBuffer};
use region::{Atom, Region};
use side::{Inspect, Side};

use crate::place::{Excerpt, PlaceCursor};
use crate::script::{Piece, ScriptDialect, ScriptError, ScriptOptions};
use difference::Opening;

/// The most of a region's text that is kept.
const MAX_TEXT: u64 = 1 << 20;

/// The differences between two dialects on one script, in order. Each side follows its own client
/// and session. It streams, as a [`ScriptReader`](crate::script::ScriptReader) does.
#[derive(Debug)]
#[must_use = "a diff reads nothing until it is iterated"]
pub struct Diff<A, B, R> {
    from: Side<A>,
    to: Side<B>,
    source: Source<R>,
    text: TextBuffer,
    /// Where the current region starts.
    start: u64,
    /// The place of `counted`, and that of `start` once it is past that.
    cursor: PlaceCursor,
    counted: u64,
    at_start: PlaceCursor,
    /// What is told of the region's start, once it is too long to keep.
    opening: Option<Opening>,
    has_failed: bool,
}

impl<A: ScriptDialect, B: ScriptDialect, R: Read> Diff<A, B, R> {
    /// Compares how `from` and `to` read the script in `source`.
    pub fn new(from: &A, to: &B, source: R) -> Self {
        Self::with_options(from, to, source, ScriptOptions::new())
    }

    /// As [`new`](Self::new), with options for both sides.
    pub fn with_options(from: &A, to: &B, source: R, options: ScriptOptions) -> Self {
        Self {
            text: TextBuffer::new(&options),
            source: Source::new(source, &options),
            at_start: PlaceCursor::default(),
            opening: None,
            from: Side::new(from, options.clone()),
            to: Side::new(to, options).in_parts(),
            start: 0,
            cursor: PlaceCursor::default(),
            counted: 0,
            has_failed: false,
        }
    }

    /// As [`next`](Iterator::next), and calls `inspect` on each piece of the `from` side that is
    /// cut meanwhile. Their [notices](Piece::notices) tell where that side's session is a guess.
    pub fn next_with(
        &mut self,
        mut inspect: impl FnMut(&Piece<'_, A>),
    ) -> Option<Result<Difference, ScriptError>> {
        if self.has_failed {
            return None;
        }
        let next = self.next_difference(&mut inspect).transpose();
        self.has_failed = matches!(next, Some(Err(_)));
        next
    }

    fn next_difference(
        &mut self,
        inspect: Inspect<'_, A>,
    ) -> Result<Option<Difference>, ScriptError> {
        loop {
            side::skip_alike(&mut self.from, &mut self.to, &self.text);
            (self.start, self.opening) = (self.from.at(), None);
            let Some((from, to)) = self.heads(inspect)? else { return Ok(None) };
            let found = if from.end == to.end {
                self.one_token(from, to)
            } else {
                self.many_tokens(inspect)?
            };
            if let Some((class, from, to)) = found {
                let opening = self.opening.take().unwrap_or_else(|| self.open(&from, &to));
                return Ok(Some(Difference {
                    class,
                    span: self.start..from.end,
                    opening,
                    from,
                    to,
                }));
            }
        }
    }

    /// The next atom of each side. Both sides end together.
    fn heads(&mut self, inspect: Inspect<'_, A>) -> Result<Option<(Atom, Atom)>, ScriptError> {
        loop {
            let heads = self.peek_from(inspect)?.zip(self.to.peek(&mut self.text, &mut |_| {})?);
            if heads.is_some() || self.text.has_ended() {
                return Ok(heads);
            }
            self.read();
        }
    }

    fn peek_from(&mut self, inspect: Inspect<'_, A>) -> Result<Option<Atom>, ScriptError> {
        // The next piece may have another character set, so columns are counted before it is cut.
        if self.from.is_between_pieces() {
            self.count_to(self.from.at());
        }
        self.from.peek(&mut self.text, inspect)
    }

    fn read(&mut self) {
        let region =
            if self.opening.is_some() { self.counted } else { self.counted.min(self.start) };
        let needed = self.from.needs_from().min(self.to.needs_from()).min(region);
        self.text.release(needed.saturating_sub(Excerpt::REACH as u64));
        self.source.read_into(&mut self.text);
    }

    fn count_to(&mut self, offset: u64) {
        for end in [self.start, offset] {
            if end > self.counted {
                self.cursor.advance(self.from.session(), bytes(&self.text, self.counted..end));
                self.counted = end;
            }
            if self.counted == self.start {
                self.at_start = self.cursor;
            }
        }
    }

    /// A region that both sides take for one token.
    fn one_token(&mut self, from: Atom, to: Atom) -> Option<(Class, Region, Region)> {
        let class = classify::one_token((&self.from, from), (&self.to, to), &self.text);
        let found = class.map(|class| {
            (class, self.from.region_of(from, &self.text), self.to.region_of(to, &self.text))
        });
        self.from.advance(from);
        self.to.advance(to);
        found
    }

    /// A region that the sides cut differently.
    fn many_tokens(
        &mut self,
        inspect: Inspect<'_, A>,
    ) -> Result<Option<(Class, Region, Region)>, ScriptError> {
        let (mut from, mut to) = (Region::at(self.start), Region::at(self.start));
        while from.end == self.start || from.end != to.end {
            let from_is_behind = from.end <= to.end;
            let head = if from_is_behind {
                self.peek_from(inspect)
            } else {
                self.to.peek(&mut self.text, &mut |_| {})
            };
            match head? {
                Some(atom) if from_is_behind => self.from.take_into(&mut from, atom, &self.text),
                Some(atom) => self.to.take_into(&mut to, atom, &self.text),
                None if self.text.has_ended() => return Ok(None),
                None => self.read(),
            }
            if self.opening.is_none() && from.end.min(to.end) - self.start > MAX_TEXT {
                self.opening = Some(self.open(&from, &to));
            }
        }
        Ok(classify::many_tokens(&from, &to).map(|class| (class, from, to)))
    }

    /// All that is told of the start of the region.
    fn open(&mut self, from: &Region, to: &Region) -> Opening {
        let span = self.start..from.end.min(self.start + MAX_TEXT);
        let cause = explain::hidden_quote(from, to, &self.text);
        let focus = cause.clone().unwrap_or(span.clone());
        // The excerpt must not depend on where a chunk happened to end.
        let has_line = |rest: &[u8]| rest.len() >= Excerpt::REACH || rest.contains(&b'\n');
        while !has_line(self.text.from(focus.start)) && !self.text.has_ended() {
            self.read();
        }
        self.count_to(self.start);
        let (session, mut to_focus) = (self.from.session(), self.at_start);
        to_focus.advance(session, bytes(&self.text, span.start..focus.start));
        let context = focus.start.saturating_sub(Excerpt::REACH as u64);
        let marked = (focus.start - context) as usize..(focus.end - context) as usize;
        Opening {
            place: self.at_start.place(),
            text: session.decode_lossy(bytes(&self.text, span)).into_owned(),
            excerpt: Excerpt::new(session, self.text.from(context), marked),
            excerpt_place: to_focus.place(),
            by_hidden_quote: cause.is_some(),
        }
    }
}

fn bytes(text: &TextBuffer, span: Range<u64>) -> &[u8] {
    &text.from(span.start)[..(span.end - span.start) as usize]
}

impl<A: ScriptDialect, B: ScriptDialect, R: Read> Iterator for Diff<A, B, R> {
    type Item = Result<Difference, ScriptError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_with(|_| {})
    }
}

impl<A: ScriptDialect, B: ScriptDialect, R: Read> FusedIterator for Diff<A, B, R> {}
