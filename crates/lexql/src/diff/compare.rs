//! The main loop of a diff. It drives both sides through the script one region at a time, reads
//! more of the script when a side needs it, and releases what both have passed.

mod resync;

use std::io::Read;
use std::iter::FusedIterator;
use std::mem::take;
use std::ops::Range;

use super::atom::Atom;
use super::class::Class;
use super::classify::{self, Verdict};
use super::difference::{Difference, Gist, Snippet};
use super::fix::{LongToken, Speller, Spelling};
use super::lockstep::{Lockstep, take_until_aligned};
use super::pair::Pair;
use super::position::PositionCounter;
use super::side::{Inspect, Side};
use super::text::{bytes_of, disputed_escape};
use crate::place::Excerpt;
use crate::script::shared::SharedText;
use crate::script::{Piece, ScriptDialect, ScriptError, ScriptOptions};
use crate::{Mark, Token};
use resync::Scout;

/// The most bytes of a region's text, or of a spelling, that a difference keeps.
const MAX_TEXT_BYTES: u64 = 1 << 20;
/// The most readings that a difference keeps for each side.
const MAX_READINGS: u64 = 1000;

/// A callback that says whether a difference is to be reported.
type Wants<'f> = &'f mut dyn FnMut(Gist<'_>) -> bool;

/// The next atom of each side, both at the same offset.
#[derive(Clone, Copy)]
struct NextAtoms {
    from: Atom,
    to: Atom,
}

/// The first token of a region on the `from` side.
#[derive(Clone, Copy, Debug)]
struct FirstToken {
    token: Token,
    /// The significant token before it.
    previous: Option<Token>,
}

/// An iterator over the differences between two dialects on one script, in order.
///
/// Each side splits the script as its own client would, and tracks its own session. It streams, as
/// a [`ScriptReader`](crate::script::ScriptReader) does.
#[derive(Debug)]
#[must_use = "a diff reads nothing until it is iterated"]
pub struct Diff<A, B, R> {
    from: Side<A>,
    to: Side<B>,
    /// It reads ahead of `from`, once the script has given a reason for that.
    scout: Option<Scout<A>>,
    script: SharedText<R>,
    positions: PositionCounter,
    lockstep: Lockstep,
    speller: Speller,
    /// The start of the `from` side's piece that the speller is in.
    speller_piece_start: u64,
    /// The offset at which the current region starts.
    region_start: u64,
    /// The region's snippet, if the region is so long that its start cannot stay in memory.
    early_snippet: Option<Snippet>,
    /// The region's first token, until `spelling` has been worked out for it.
    unspelled: Option<FirstToken>,
    /// What a fix would write for that token.
    spelling: Option<String>,
    max_readings: u64,
    has_failed: bool,
}

impl<A: ScriptDialect, B: ScriptDialect, R: Read> Diff<A, B, R> {
    /// Compares how `from` and `to` read the script in `source`.
    pub fn new(from: &A, to: &B, source: R) -> Self {
        Self::with_options(from, to, source, ScriptOptions::new())
    }

    /// Works like [`new`](Self::new), and applies `options` to both sides.
    pub fn with_options(from: &A, to: &B, source: R, options: ScriptOptions) -> Self {
        Self {
            script: SharedText::new(source, &options),
            from: Side::new(from, options.clone()),
            to: Side::new(to, options).into_target(),
            scout: None,
            positions: PositionCounter::default(),
            lockstep: Lockstep::default(),
            speller: Speller::default(),
            speller_piece_start: 0,
            region_start: 0,
            early_snippet: None,
            unspelled: None,
            spelling: None,
            max_readings: MAX_READINGS,
            has_failed: false,
        }
    }

    /// Works like [`next`](Iterator::next), and calls `inspect` on each piece that the `from` side
    /// starts on the way. Their [notices](Piece::notices) tell where that side's session is a
    /// guess.
    pub fn next_with(
        &mut self,
        inspect: impl FnMut(&Piece<'_, A>),
    ) -> Option<Result<Difference, ScriptError>> {
        self.next_wanted(inspect, |_| true)
    }

    /// Keeps at most `max_readings` readings for each side of a difference, and at least one.
    #[doc(hidden)]
    pub fn listing(self, max_readings: usize) -> Self {
        Self { max_readings: max_readings.max(1) as u64, ..self }
    }

    /// Works like `next_with`, and skips the differences for which `wants` returns false.
    #[doc(hidden)]
    pub fn next_wanted(
        &mut self,
        mut inspect: impl FnMut(&Piece<'_, A>),
        mut wants: impl FnMut(Gist<'_>) -> bool,
    ) -> Option<Result<Difference, ScriptError>> {
        if self.has_failed {
            return None;
        }
        let next = self.next_difference(&mut inspect, &mut wants);
        self.has_failed = next.is_err();
        next.transpose()
    }

    /// Reads regions until one is a difference that the caller wants, or the script ends.
    fn next_difference(
        &mut self,
        inspect: Inspect<'_, A>,
        wants: Wants<'_>,
    ) -> Result<Option<Difference>, ScriptError> {
        loop {
            self.lockstep.skip_alike(&mut self.from, &mut self.to, &self.script);
            self.start_region();
            let Some(from) = self.wait_for_from(inspect)? else { return Ok(None) };
            // `to` has no atom if it is not shown inline data, such as the rows of a `COPY`, or if
            // it has been given up. The `from` side then reads the region alone.
            let to = if self.is_at_foreign_data() { None } else { self.wait_for_to()? };
            let verdict = match to {
                Some(to) => self.read_region(NextAtoms { from, to }, inspect)?,
                None => {
                    self.read_without_to(inspect)?;
                    classify::split_region(&self.from, &self.to, self.region_start, &self.script)
                }
            };
            if let Some(verdict) = verdict
                && wants(self.gist(verdict.class))
            {
                return Ok(Some(self.describe_region(verdict)));
            }
        }
    }

    #[inline]
    fn start_region(&mut self) {
        self.region_start = self.from.offset();
        self.early_snippet = None;
        self.unspelled = None;
        self.spelling = None;
        self.from.start_region();
        self.to.start_region();
    }

    /// Takes the region that starts with the atoms `first`, and returns how it differs, if it does.
    #[inline]
    fn read_region(
        &mut self,
        first: NextAtoms,
        inspect: Inspect<'_, A>,
    ) -> Result<Option<Verdict>, ScriptError> {
        let piece_start = self.from.piece_span().start;
        // The speller's outline belongs to one statement.
        if self.speller_piece_start != piece_start {
            self.speller_piece_start = piece_start;
            self.speller.clear();
        }
        let is_single_atom = first.from.end == first.to.end;
        let mut verdict = None;
        // This comes before `take`, which would make the token its own `previous`.
        if is_single_atom {
            let Self { from, to, script, speller, .. } = self;
            let outline = &mut speller.outline;
            verdict = classify::single_atom(from, first.from, to, first.to, script, outline);
        }
        if let Some(token) = first.from.content.token() {
            self.unspelled = Some(FirstToken { token, previous: self.from.previous });
        }
        self.from.take(first.from, self.max_readings);
        self.to.take(first.to, self.max_readings);
        if is_single_atom { Ok(verdict) } else { self.read_split_region(inspect) }
    }

    /// Takes the rest of a region that the sides split differently. The side that is behind takes
    /// atoms until both are at the same offset.
    fn read_split_region(
        &mut self,
        inspect: Inspect<'_, A>,
    ) -> Result<Option<Verdict>, ScriptError> {
        while self.from.offset() != self.to.offset() {
            if self.from.offset() < self.to.offset() {
                let Some(atom) = self.wait_for_from(inspect)? else { return Ok(None) };
                if self.is_at_foreign_data() {
                    // `to` has read on into the data, which is a region of its own.
                    self.to.restart_at(&self.script, atom.start);
                } else {
                    self.from.take(atom, self.max_readings);
                }
            } else if let Some(atom) = self.wait_for_to()? {
                self.to.take(atom, self.max_readings);
            } else {
                self.read_without_to(inspect)?;
            }
            // Once neither side keeps more readings, the tokens need only be counted, in bulk.
            if self.from.region.count.min(self.to.region.count) >= self.max_readings {
                take_until_aligned(&mut self.from, &mut self.to);
            }
            self.take_snippet_if_long();
        }
        Ok(classify::split_region(&self.from, &self.to, self.region_start, &self.script))
    }

    /// Takes the region's snippet once the region is too long for its start to stay in memory.
    #[inline]
    fn take_snippet_if_long(&mut self) {
        let len_so_far = self.from.offset().min(self.to.offset()) - self.region_start;
        if len_so_far > MAX_TEXT_BYTES && self.early_snippet.is_none() {
            self.early_snippet = Some(self.snippet());
        }
    }

    /// Reads on until the `from` side has an atom. Returns `None` at the end of the script.
    #[inline]
    fn wait_for_from(&mut self, inspect: Inspect<'_, A>) -> Result<Option<Atom>, ScriptError> {
        loop {
            let atom = self.peek_from(inspect)?;
            if atom.is_some() || self.script.has_ended() {
                return Ok(atom);
            }
            self.read_more();
        }
    }

    /// Reads on until the `to` side has an atom. Returns `None` if that side is given up.
    #[inline]
    fn wait_for_to(&mut self) -> Result<Option<Atom>, ScriptError> {
        if self.from.splitter.awaits_data() {
            self.hide_data_from_to();
        }
        loop {
            let atom = self.to.peek(&mut self.script, &mut |_| {})?;
            if atom.is_some() || self.script.has_ended() || self.is_to_lost() {
                return Ok(atom);
            }
            self.read_more();
        }
    }

    /// Returns the next atom of the `from` side. If that starts another piece, it first finishes
    /// the work that needs this piece's text and session: the next may have another character set.
    fn peek_from(&mut self, inspect: Inspect<'_, A>) -> Result<Option<Atom>, ScriptError> {
        if self.from.is_between_pieces() {
            self.count_positions_to(self.from.offset());
            self.spell_first_token();
        }
        self.from.peek(&mut self.script, inspect)
    }

    /// Releases the text that nothing needs any more, and reads another chunk of the script.
    fn read_more(&mut self) {
        let mut needed = self.from.first_needed_offset().min(self.to.first_needed_offset());
        needed = needed.min(self.positions.offset).min(self.scout_offset());
        if self.early_snippet.is_none() {
            needed = needed.min(self.region_start);
        }
        // An excerpt also shows the text before its region.
        self.script.release(needed.saturating_sub(Excerpt::REACH as u64));
        self.script.read_more();
        self.advance_scout();
    }

    fn count_positions_to(&mut self, end: u64) {
        self.positions.count_to(end, self.region_start, self.from.session(), &self.script);
    }

    /// Sums up the region that has just been read, without allocating.
    fn gist(&self, class: Class) -> Gist<'_> {
        let text = match &self.early_snippet {
            Some(snippet) => snippet.text.as_bytes(),
            None => bytes_of(&self.script, self.region_start..self.from.offset()),
        };
        Gist { class, kinds: [self.from.region.first_kind(), self.to.region.first_kind()], text }
    }

    /// Makes the difference for the region that has just been read.
    fn describe_region(&mut self, verdict: Verdict) -> Difference {
        let snippet = self.early_snippet.take().unwrap_or_else(|| self.snippet());
        self.record_readings();
        self.spell_first_token();
        Difference {
            class: verdict.class,
            span: self.region_start..self.from.offset(),
            snippet,
            change: verdict.change,
            spelling: self.spelling.take(),
            from: take(&mut self.from.region),
            to: take(&mut self.to.region),
            has_same_client: self.from.session().usage().is_same_client(self.to.session().usage()),
        }
    }

    fn record_readings(&mut self) {
        self.from.record_readings(&self.script);
        self.to.record_readings(&self.script);
    }

    /// Works out what a fix would write for the region's first token, unless that has been done.
    /// The `from` side must still be in the piece of that token.
    fn spell_first_token(&mut self) {
        let Some(FirstToken { mut token, previous }) = self.unspelled.take() else { return };
        let text = self.from.piece_text(&self.script);
        let pair = Pair { from: self.from.session(), to: self.to.session(), text };
        // In `t.5e3` the region starts at the dot, but a fix quotes the identifier after it.
        if token.mark() == Some(Mark::Dot) {
            token = pair.tokens_after(token).next().unwrap_or(token);
        }
        let mut kept = Vec::new();
        if let Some(long) = LongToken::at(pair, previous, token) {
            let Ok(Some(plan)) = long.plan(&mut self.speller.outline) else { return };
            kept.extend(plan.parts().flatten().take(MAX_TEXT_BYTES as usize));
        } else if let Spelling::Write(spelling) = self.speller.spell_alone(pair, previous, token) {
            kept.extend(spelling.trim_ascii().iter().take(MAX_TEXT_BYTES as usize));
        } else {
            return;
        }
        self.spelling = Some(pair.to.decode_lossy(kept.trim_ascii_start()).into_owned());
    }

    /// Copies what a difference keeps of the script: the region's text, position and source line.
    fn snippet(&mut self) -> Snippet {
        self.record_readings();
        let span = self.region_start..self.from.offset().min(self.region_start + MAX_TEXT_BYTES);
        let escaped_quote = self.escaped_quote();
        let underlined = escaped_quote.clone().unwrap_or(span.clone());
        self.read_line_at(underlined.start);
        self.count_positions_to(self.region_start);

        let session = self.from.session();
        let mut at_underline = self.positions.at_region_start;
        at_underline.advance(session, bytes_of(&self.script, span.start..underlined.start));
        // The excerpt gets the text from a little before the underline, and offsets into that.
        let context_start = underlined.start.saturating_sub(Excerpt::REACH as u64);
        let in_context =
            (underlined.start - context_start) as usize..(underlined.end - context_start) as usize;
        Snippet {
            position: self.positions.at_region_start.place(),
            text: session.decode_lossy(bytes_of(&self.script, span)).into_owned(),
            excerpt: Excerpt::new(session, self.script.bytes_from(context_start), in_context),
            excerpt_position: at_underline.place(),
            shows_escaped_quote: escaped_quote.is_some(),
        }
    }

    /// Finds the `\'` at which the region's first string ends on one side and goes on on the other.
    fn escaped_quote(&self) -> Option<Range<u64>> {
        let from = self.from.region.readings.first()?.span();
        let to = self.to.region.readings.first()?.span();
        if from.start != to.start || from.end == to.end {
            return None;
        }
        let shorter = bytes_of(&self.script, from.start..from.end.min(to.end));
        let start = from.start + disputed_escape(shorter)? as u64;
        Some(start..start + r"\'".len() as u64)
    }

    /// Reads as much of the line at `offset` as an excerpt shows, so that the excerpt does not
    /// depend on where a chunk happened to end.
    fn read_line_at(&mut self, offset: u64) {
        let is_enough = |rest: &[u8]| rest.len() >= Excerpt::REACH || rest.contains(&b'\n');
        while !is_enough(self.script.bytes_from(offset)) && !self.script.has_ended() {
            self.read_more();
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
