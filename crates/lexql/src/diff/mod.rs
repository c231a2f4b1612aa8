//! Where two dialects read the same script differently.
//!
//! Both sides tile the same input, so they align by offset in one pass. A *region* runs from an
//! offset where both start a token to the next such offset, and each region that they read
//! differently is a [`Difference`]. Grammar, types and functions are beyond a lexer.
//! A [`Fixer`] mends what it can.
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

mod atom;
mod blobs;
mod class;
mod classify;
mod difference;
mod explain;
mod fix;
mod help;
mod judge;
mod lockstep;
mod reading;
mod region;
mod setting;
mod side;
mod text;
mod words;

use std::io::Read;
use std::iter::FusedIterator;
use std::mem::take;

use atom::Atom;
pub use class::Class;
pub use difference::Difference;
use difference::Opening;
pub use fix::{Fixer, Obstacle, Unfixed};
use fix::{Speller, Spelling};
use lockstep::Lockstep;
pub use reading::Reading;
use side::{Inspect, Side};
use text::bytes;
use words::Pair;
#[doc(hidden)]
pub use {explain::name_controls, fix::has_decoder};

use crate::place::{Excerpt, PlaceCursor};
use crate::script::shared::SharedText;
use crate::script::{Piece, ScriptDialect, ScriptError, ScriptOptions};
use crate::{Kind, Token};

/// The most of a region's text that is kept.
const MAX_TEXT: u64 = 1 << 20;
/// The most tokens that a difference lists for each side.
const MAX_LISTED: u64 = 1000;

/// What is known of a difference before any work is spent on telling it.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Gist<'a> {
    pub class: Class,
    /// Of each side's first reading.
    pub kinds: [Option<Kind>; 2],
    /// The region's start, or all of it.
    pub text: &'a [u8],
}

type Wants<'f> = &'f mut dyn FnMut(Gist<'_>) -> bool;

/// The differences between two dialects on one script, in order. Each side follows its own client
/// and session. It streams, as a [`ScriptReader`](crate::script::ScriptReader) does.
#[derive(Debug)]
#[must_use = "a diff reads nothing until it is iterated"]
pub struct Diff<A, B, R> {
    from: Side<A>,
    to: Side<B>,
    text: SharedText<R>,
    /// Where the current region starts.
    start: u64,
    /// The place of `counted`, and that of `start` once it is past that.
    cursor: PlaceCursor,
    counted: u64,
    at_start: PlaceCursor,
    /// What is told of the region's start, once it is too long to keep.
    opening: Option<Opening>,
    lockstep: Lockstep,
    /// It follows the `from` side's piece that starts at this offset.
    speller: (Speller, u64),
    /// The region's first token and the one before it, until its spelling is asked for.
    unspelled: Option<(Option<Token>, Token)>,
    spelling: Option<String>,
    max_listed: u64,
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
            text: SharedText::new(source, &options),
            at_start: PlaceCursor::default(),
            opening: None,
            from: Side::new(from, options.clone()),
            to: Side::new(to, options).in_parts(),
            start: 0,
            cursor: PlaceCursor::default(),
            counted: 0,
            lockstep: Lockstep::default(),
            speller: Default::default(),
            unspelled: None,
            spelling: None,
            max_listed: MAX_LISTED,
            has_failed: false,
        }
    }

    /// As [`next`](Iterator::next), and calls `inspect` on each piece of the `from` side that is
    /// cut meanwhile. Their [notices](Piece::notices) tell where that side's session is a guess.
    pub fn next_with(
        &mut self,
        inspect: impl FnMut(&Piece<'_, A>),
    ) -> Option<Result<Difference, ScriptError>> {
        self.next_wanted(inspect, |_| true)
    }

    /// Lists fewer readings of each side.
    #[doc(hidden)]
    pub fn listing(self, max_listed: usize) -> Self {
        Self { max_listed: max_listed.max(1) as u64, ..self }
    }

    /// As `next_with`, and passes over the differences that `wants` refuses.
    #[doc(hidden)]
    pub fn next_wanted(
        &mut self,
        mut inspect: impl FnMut(&Piece<'_, A>),
        mut wants: impl FnMut(Gist<'_>) -> bool,
    ) -> Option<Result<Difference, ScriptError>> {
        if self.has_failed {
            return None;
        }
        let next = self.next_difference(&mut inspect, &mut wants).transpose();
        self.has_failed = matches!(next, Some(Err(_)));
        next
    }

    fn next_difference(
        &mut self,
        inspect: Inspect<'_, A>,
        wants: Wants<'_>,
    ) -> Result<Option<Difference>, ScriptError> {
        loop {
            self.lockstep.skip_alike(&mut self.from, &mut self.to, &self.text);
            (self.start, self.opening, self.unspelled, self.spelling) =
                (self.from.at(), None, None, None);
            self.from.start_region();
            self.to.start_region();
            let Some((from, to)) = self.heads(inspect)? else { return Ok(None) };
            if std::mem::replace(&mut self.speller.1, self.from.span().start)
                != self.from.span().start
            {
                self.speller.0.clear();
            }
            let (mut change, words) = (None, &mut self.speller.0.words);
            let classify = || {
                classify::one_token(
                    (&self.from, from),
                    (&self.to, to),
                    &self.text,
                    (words, &mut change),
                )
            };
            let class = (from.end == to.end).then(classify);
            self.unspelled = from.role.token().map(|token| (self.from.previous, token));
            self.from.take(from, self.max_listed);
            self.to.take(to, self.max_listed);
            let class = match class {
                Some(class) => class,
                None => self.many_tokens(inspect)?,
            };
            if let Some(class) = class.filter(|&class| wants(self.gist(class))) {
                let opening = self.opening.take().unwrap_or_else(|| self.open());
                self.list();
                self.spell();
                let (from, to) = (take(&mut self.from.region), take(&mut self.to.region));
                return Ok(Some(Difference {
                    class,
                    span: self.start..self.from.at(),
                    opening,
                    change,
                    spelling: self.spelling.take(),
                    from,
                    to,
                    has_same_client: self
                        .from
                        .session()
                        .usage()
                        .is_same_client(self.to.session().usage()),
                }));
            }
        }
    }

    fn gist(&self, class: Class) -> Gist<'_> {
        let text = match &self.opening {
            Some(opening) => opening.text.as_bytes(),
            None => bytes(&self.text, self.start..self.from.at()),
        };
        let kinds = [&self.from.region, &self.to.region].map(|region| region.first_role?.kind());
        Gist { class, kinds, text }
    }

    /// Asks what a fix would write at the start of the region, while its piece is at hand.
    fn spell(&mut self) {
        let Some((before, first)) = self.unspelled.take() else { return };
        let pair = Pair {
            from: self.from.session(),
            to: self.to.session(),
            text: self.from.piece(&self.text),
        };
        let token = if first.mark() == Some(crate::Mark::Dot) {
            pair.after(first).next().unwrap_or(first)
        } else {
            first
        };
        if let Spelling::Write(text) = self.speller.0.spell_alone(pair, before, token) {
            let text = text.trim_ascii();
            self.spelling =
                Some(pair.to.decode_lossy(&text[..text.len().min(MAX_TEXT as usize)]).into_owned());
        }
    }

    fn list(&mut self) {
        self.from.list(&self.text);
        self.to.list(&self.text);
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
            self.spell();
        }
        self.from.peek(&mut self.text, inspect)
    }

    fn read(&mut self) {
        let region =
            if self.opening.is_some() { self.counted } else { self.counted.min(self.start) };
        let needed = self.from.needs_from().min(self.to.needs_from()).min(region);
        self.text.release(needed.saturating_sub(Excerpt::REACH as u64));
        self.text.read_more();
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

    /// Goes on through a region that the sides cut differently.
    fn many_tokens(&mut self, inspect: Inspect<'_, A>) -> Result<Option<Class>, ScriptError> {
        while self.from.at() != self.to.at() {
            let from_is_behind = self.from.at() < self.to.at();
            let head = if from_is_behind {
                self.peek_from(inspect)
            } else {
                self.to.peek(&mut self.text, &mut |_| {})
            };
            match head? {
                Some(atom) if from_is_behind => self.from.take(atom, self.max_listed),
                Some(atom) => self.to.take(atom, self.max_listed),
                None if self.text.has_ended() => return Ok(None),
                None => self.read(),
            }
            if self.from.region.count.min(self.to.region.count) >= self.max_listed {
                lockstep::take_out_of_step(&mut self.from, &mut self.to);
            }
            if self.opening.is_none() && self.from.at().min(self.to.at()) - self.start > MAX_TEXT {
                self.opening = Some(self.open());
            }
        }
        let is_setting = || {
            classify::is_setting(&self.from, self.start, &self.text)
                || classify::is_setting(&self.to, self.start, &self.text)
        };
        let class = classify::many_tokens(&self.from.region, &self.to.region);
        Ok(if class == Some(Class::Comment) && is_setting() { Some(Class::Setting) } else { class })
    }

    /// All that is told of the start of the region.
    fn open(&mut self) -> Opening {
        self.list();
        let span = self.start..self.from.at().min(self.start + MAX_TEXT);
        let cause = explain::hidden_quote(&self.from.region, &self.to.region, &self.text);
        let focus = cause.clone().unwrap_or(span.clone());
        // The excerpt must not depend on where a chunk happened to end.
        let has_line = |rest: &[u8]| rest.len() >= Excerpt::REACH || rest.contains(&b'\n');
        while !has_line(self.text.bytes_from(focus.start)) && !self.text.has_ended() {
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
            excerpt: Excerpt::new(session, self.text.bytes_from(context), marked),
            excerpt_place: to_focus.place(),
            by_hidden_quote: cause.is_some(),
        }
    }
}

impl<A: ScriptDialect, B: ScriptDialect, R: Read> Iterator for Diff<A, B, R> {
    type Item = Result<Difference, ScriptError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_with(|_| {})
    }
}

impl<A: ScriptDialect, B: ScriptDialect, R: Read> FusedIterator for Diff<A, B, R> {}
