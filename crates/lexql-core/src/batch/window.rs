//! The edges of the plain tokens in 64 bytes, by mask arithmetic.
//!
//! Bit `i` stands for byte `i`, so `mask << 1` is "the byte before is in the mask". Adding the
//! first bit of a run to the run carries to the bit after its end.

use super::plain_text::DIGITS;
use crate::scan::{AsciiSet, Kernels, Quotes};
use crate::{Dialect, Syntax};

const NUL: AsciiSet = AsciiSet::of(b"\0");
const NUL_AND_BACKSLASH: AsciiSet = AsciiSet::of(b"\0\\");

#[derive(Clone, Copy)]
pub(super) struct Window {
    /// The start of each plain token, and the end of the last.
    pub(super) edges: u64,
    /// The bytes that those tokens cover.
    pub(super) len: u32,
    /// The ends of the words that could be keywords.
    pub(super) word_ends: u64,
    /// The starts of the tokens whose ends are a guess, and whose tags only the machine knows.
    pub(super) guessed: u64,
    /// The starts of the words that are read by bytes, after a `.`.
    pub(super) qualified: u64,
    /// The points of decimal numbers.
    pub(super) points: u64,
    /// The quotes of strings such as `N'a'`.
    pub(super) prefixed_quotes: u64,
    /// Whether the machine should read the next token.
    pub(super) blocked: bool,
}

/// The bit after each run of `members` that begins at one of `starts`.
#[inline(always)]
fn run_ends(members: u64, starts: u64) -> u64 {
    members.wrapping_add(starts) & !members
}

impl Window {
    /// Gives the token that starts at `bit`, and all after it, to the machine.
    #[inline]
    pub(super) fn cut_at(&mut self, bit: u32) {
        let taken = u64::MAX >> (63 - bit);
        (self.edges, self.word_ends) = (self.edges & taken, self.word_ends & taken);
        (self.len, self.blocked) = (bit, true);
    }

    #[inline(always)]
    pub(super) fn of<K: Kernels, D: Dialect + ?Sized>(k: K, block: K::Block, d: &D) -> Self {
        let (plain, syntax) = (d.classes().plain_text(), d.syntax());
        let non_ascii = k.non_ascii(block);

        // Quotes. `unusual` collects the bytes from which on only the machine can tell.
        let quotes = Quotes::of(k, block, plain.has_brackets);
        let closers = quotes.all & !quotes.inside;
        let code = !(quotes.inside | closers);
        let special =
            if syntax.contains(Syntax::BACKSLASH_ESCAPES) { &NUL_AND_BACKSLASH } else { &NUL };
        let mut unusual = quotes.mismatched | closers & quotes.all >> 1 | k.in_set(block, special);
        if d.classes().has_ascii_trails() {
            unusual |= non_ascii;
        }

        // Words and blanks come in runs; every other byte of code starts a token.
        let words = k.in_set(block, &plain.words) & code;
        let blanks = k.in_set(block, &plain.blanks) & code;
        let word_starts = words & !(words << 1);
        let mut starts = word_starts
            | blanks & !(blanks << 1)
            | quotes.all & quotes.inside
            | code & !words & !blanks;
        let others = starts & !k.in_set(block, plain.starters(syntax));

        // A run of operator bytes is most likely one token. One may be a quote to the masks.
        let operators = k.in_set(block, &plain.operators);
        let (pairs, mut guessed) = (operators & code & operators >> 1, 0);
        if d.looks_behind() || plain.intercepted.is_none() {
            unusual |= pairs | others;
        } else {
            let (dash, slash) = (k.equal(block, b'-'), k.equal(block, b'/'));
            let comments = dash & dash >> 1 | slash & k.equal(block, b'*') >> 1;
            unusual |= others & !(operators & code) | pairs & (comments | quotes.all >> 1);
            starts &= !(pairs << 1 & code);
            guessed = (pairs | others) & starts;
        }
        if let Some(letters) = &plain.intercepted {
            unusual |= word_starts & operators >> 1 & k.in_set(block, letters);
        }
        if syntax.contains(Syntax::CONTINUED_STRINGS) {
            let ends = closers & quotes.single;
            let (after_gaps, reach_the_end) = blanks.overflowing_add(ends << 1);
            if reach_the_end || after_gaps & !blanks & (quotes.single | k.equal(block, b'-')) != 0 {
                unusual |= ends;
            }
            unusual |= quotes.all & !quotes.single & quotes.inside & closers >> 1;
        }

        // Numbers: digits, or digits, a point and digits.
        let dots = k.equal(block, b'.') & code;
        let digits = k.in_set(block, &DIGITS) & code;
        let number_ends = run_ends(digits, word_starts & digits);
        let points = number_ends & dots;
        unusual |= number_ends & words;
        // Most text has no dot beside a digit.
        if points | dots & digits >> 1 != 0 {
            unusual |= points ^ dots & digits >> 1 | run_ends(digits, points << 1 & digits) & dots;
            starts &= !(points | points << 1);
        }

        // A word that touches a string may be its prefix.
        let touching = words & quotes.single >> 1;
        let mut prefixes = 0;
        if touching != 0 {
            prefixes =
                touching & word_starts & !(dots << 1) & k.in_set(block, &plain.string_prefixes);
            // So may a letter that the dialect's own state reads, or it is a token by itself.
            let letters = plain
                .intercepted
                .as_ref()
                .filter(|_| !d.looks_behind())
                .map_or(0, |letters| k.in_set(block, letters));
            guessed |= touching & word_starts & !(dots << 1) & letters & !prefixes;
            unusual |= touching & !prefixes & !guessed;
            starts &= !(prefixes << 1);
        }

        let mut keyword_starts = word_starts & !digits & !prefixes & !guessed;
        let mut qualifier_ends = 0;
        if syntax.contains(Syntax::QUALIFIED_NAMES) {
            keyword_starts &= !(dots << 1);
            qualifier_ends = dots & words >> 1;
        }

        let mut qualified = 0;
        if syntax.contains(Syntax::QUALIFIED_BY_BYTES) {
            qualified = word_starts & !digits & dots << 1;
            unusual |= (run_ends(words, qualified) & k.equal(block, b'(')) >> 1;
        }
        if syntax.contains(Syntax::DOT_DOT) {
            unusual |= dots & dots >> 1;
        }

        // Cut at the last start up to the first unusual byte. Not beside a dot, where the machine
        // would hold a `next_state`, nor before a byte that could continue the token before it.
        let reach = unusual ^ unusual.wrapping_sub(1);
        let len = (starts & reach & !(dots | dots << 1 | non_ascii) | 1).ilog2();
        let taken = u64::MAX >> (63 - len);
        Self {
            edges: starts & taken,
            len,
            word_ends: run_ends(words, keyword_starts) & !qualifier_ends & taken,
            guessed: guessed & taken >> 1,
            qualified: qualified & taken >> 1,
            points: points & taken,
            prefixed_quotes: prefixes << 1 & taken,
            blocked: unusual != 0,
        }
    }
}
