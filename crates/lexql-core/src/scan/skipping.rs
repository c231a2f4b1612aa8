//! The kernel behind [`Stops`].

use std::hint::{cold_path, select_unpredictable};

use super::masks::hidden_by;
use super::{AsciiSet, BLOCK, Ends, InstructionSet, Job, Kernels, Skipped, Stops, below};

/// Bytes that start a quote or a comment in some dialect, besides `'`.
const OPENERS: AsciiSet = AsciiSet::of(b"\"`[-/");

/// [`Ends`] or nothing, known at compile time.
pub(super) trait MaybeEnds {
    fn get(&mut self) -> Option<&mut Ends> {
        None
    }
}

impl MaybeEnds for () {}

impl MaybeEnds for &mut Ends {
    fn get(&mut self) -> Option<&mut Ends> {
        Some(self)
    }
}

pub(super) struct FindStop<'a, E> {
    pub(super) stops: &'a Stops,
    pub(super) input: &'a [u8],
    pub(super) skipped: &'a mut Skipped,
    pub(super) ends: E,
}

/// The depth after the parentheses among the bits of `code`. It never falls below 0.
#[inline(always)]
fn depth_after<K: Kernels>(k: K, block: K::Block, code: u64, mut depth: usize) -> usize {
    let (left, right) = (k.equal(block, b'(') & code, k.equal(block, b')') & code);
    let mut all = left | right;
    let take_turns = left == all & (k.prefix_xor(all) ^ u64::from(depth > 0).wrapping_neg());
    if take_turns || right.count_ones() as usize <= depth {
        return depth + left.count_ones() as usize - right.count_ones() as usize;
    }
    while all != 0 {
        let opens = all & all.wrapping_neg() & left != 0;
        depth = select_unpredictable(opens, depth + 1, depth.saturating_sub(1));
        all &= all - 1;
    }
    depth
}

/// `bits`, from the first on that stands inside parentheses.
#[inline(always)]
fn nested<K: Kernels>(k: K, block: K::Block, code: u64, mut bits: u64, depth: usize) -> u64 {
    while bits != 0 && depth_after(k, block, code & below(bits.trailing_zeros()), depth) == 0 {
        bits &= bits - 1;
    }
    bits
}

/// The bit of a block's last byte, where the input has `left` more.
#[inline(always)]
fn last_bit(left: usize) -> u64 {
    1 << (left - 1).min(BLOCK - 1)
}

/// Skips the line comment at `p`, unless something about it or after it needs care.
#[inline(always)]
fn skip_comment<K: Kernels>(k: K, input: &[u8], p: &mut Skipped) -> Option<()> {
    let mut end = p.at;
    loop {
        let block = k.load(input, end);
        let len = (k.equal(block, b'\n') | k.equal(block, b'\r') | k.equal(block, 0))
            .trailing_zeros() as usize;
        end += len;
        if len < BLOCK || end >= input.len() {
            break;
        }
    }
    let is_blank = |byte: &u8| matches!(byte, b' ' | b'\t' | b'\r' | b'\n');
    let after @ ([b'\n', ..] | [b'\r', b'\n', ..]) = input.get(end..)? else { return None };
    after
        .iter()
        .find(|byte| !is_blank(byte))
        .filter(|&&next| next.is_ascii_graphic() && next != b';')?;
    let start = match input[p.comments.1..p.at].iter().rfind(|byte| !is_blank(byte)) {
        None if p.comments.1 > 0 => p.comments.0,
        last => last.is_some_and(u8::is_ascii_graphic).then_some(p.at)?,
    };
    (p.at, p.comments) = (end, (start, end));
    Some(())
}

/// So many blocks in a row without a quoted name are taken for the rows of a dump.
const BLOCKS_BEFORE_ROWS: usize = 4;

/// What is carried from block to block. The masks follow `'`, and one other kind of quote at most:
/// the last that was met.
#[derive(Clone, Copy)]
struct Scan {
    p: Skipped,
    /// The opener and closer of that other kind.
    names: [u8; 2],
    /// All ones inside any quote, and 1 inside one of the other kind.
    inside: u64,
    in_name: u64,
    has_names: bool,
}

impl<E: MaybeEnds> FindStop<'_, E> {
    /// Skips to a byte that needs a closer look. False if it has stopped for another reason. Without
    /// `NAMES` it follows only `'`, which takes half the masks.
    #[inline(always)]
    fn skip_blocks<K: Kernels, const NAMES: bool, const RARE: bool>(
        &mut self,
        k: K,
        scan: &mut Scan,
        candidates: &AsciiSet,
    ) -> bool {
        let (stops, input) = (*self.stops, self.input);
        let special = if stops.escapes { b'\\' } else { 0 };
        let Scan { mut p, names: [opener, closer], inside: mut carried, mut in_name, .. } = *scan;
        let (mut first_is_hidden, mut is_found) = (false, false);
        let (mut names_seen, end) = (
            0,
            if NAMES { input.len().min(p.at + BLOCKS_BEFORE_ROWS * BLOCK) } else { input.len() },
        );
        while p.at < end {
            let block = k.load(input, p.at);
            let (mut single, specials) = (k.equal(block, b'\''), k.equal(block, special));
            let (mut left, mut right) =
                if NAMES { (k.equal(block, opener), k.equal(block, closer)) } else { (0, 0) };
            let mut found = 0;
            if specials | u64::from(first_is_hidden) != 0 {
                cold_path();
                let hidden;
                (hidden, first_is_hidden) =
                    hidden_by(if stops.escapes { specials } else { 0 }, first_is_hidden);
                (single, left, right) = (single & !hidden, left & !hidden, right & !hidden);
                let inside = k.prefix_xor(single | left | right) ^ carried;
                let in_string = inside & inside.wrapping_add(left & inside).wrapping_add(in_name);
                found = specials & if stops.escapes { !in_string } else { inside };
                // A backslash may hide the first byte of a character, or be its last.
                found |= if RARE && stops.ascii_trails { specials } else { 0 };
            }
            let all = single | left | right;
            let inside = k.prefix_xor(all) ^ carried;
            found |= k.in_set(block, candidates) & !(inside ^ all | left | right);
            let mut names = 0;
            if NAMES {
                // Adding an opening bit carries through its text and lands on the quote that closes it.
                let landed = inside.wrapping_add(left & inside).wrapping_add(in_name);
                found |= (landed ^ right) & !inside | (left ^ right) & (left ^ inside);
                names = inside & !landed;
                names_seen |= names;
            }
            if RARE {
                found |=
                    stops.rare(k, block, candidates, [single & inside, inside], input.len() - p.at);
            }

            let (mut passed, line_feeds) = (u64::MAX, k.equal(block, b'\n'));
            if found != 0 {
                cold_path();
                let mut listed =
                    if self.ends.get().is_some() { k.equal(block, b';') & found } else { 0 };
                if RARE && stops.parentheses {
                    listed &= !nested(k, block, !inside, listed, p.depth);
                }
                found &= !listed;
                if found != 0 {
                    found &= !stops.lone(k, block, input.len() - p.at);
                    passed = found.wrapping_sub(1) & !found;
                }
                if let Some(ends) = self.ends.get() {
                    ends.add(listed & passed, p, line_feeds);
                    if ends.is_full() {
                        return false;
                    }
                }
            }
            p.lines += (line_feeds & passed).count_ones() as usize;
            if RARE && stops.parentheses {
                p.depth = depth_after(k, block, passed & !inside, p.depth);
            }
            if passed != u64::MAX {
                let bit = found.trailing_zeros();
                carried = ((inside ^ all) >> bit & 1).wrapping_neg();
                in_name = (names << 1 | in_name) >> bit & 1;
                (p.at, is_found, first_is_hidden) = (p.at + bit as usize, true, false);
                break;
            }
            (carried, in_name) = (((inside as i64) >> 63) as u64, names >> 63);
            p.at += BLOCK;
        }
        p.at -= usize::from(first_is_hidden);
        *scan = Scan {
            p,
            inside: carried,
            in_name,
            has_names: names_seen != 0 || NAMES && is_found,
            ..*scan
        };
        is_found
    }

    /// Goes from one closer look to the next, until one shows a stop.
    #[inline(always)]
    fn skip<K: Kernels, const RARE: bool>(&mut self, k: K, scan: &mut Scan) {
        let (stops, input) = (self.stops, self.input);
        let wants_marks = self.ends.get().is_some() && stops.version_marks;
        let openers = if stops.brackets {
            const { AsciiSet::of(b"\"`-/[") }
        } else {
            const { AsciiSet::of(b"\"`-/") }
        };
        let mut openers = stops.bytes.union(openers);
        if let Some([first, _]) = stops.pair {
            openers.insert(first);
        }
        let mut candidates = openers;
        while !self.ends.get().is_some_and(|ends| ends.is_full()) {
            let is_found = match scan.has_names {
                true => self.skip_blocks::<K, true, RARE>(k, scan, &candidates),
                false => self.skip_blocks::<K, false, RARE>(k, scan, &candidates),
            };
            let (is_inside, rest) = (scan.inside != 0, input.get(scan.p.at..).unwrap_or_default());
            let (len, is_end) = match *rest {
                [] | [b'\\'] => return,
                _ if !is_found => continue,
                // A quote of another kind than the open one is text.
                [b'\'' | b'"' | b'`' | b'[' | b']', ..] if is_inside => {
                    scan.has_names = scan.in_name != 0;
                    (1, false)
                }
                [byte, ..] if is_inside || stops.bytes.contains(byte) => return,
                [b'/', b'*', b'!', ..] if wants_marks => {
                    candidates = openers.union(const { AsciiSet::of(b"*") });
                    (2, true)
                }
                [b'*', b'/', ..] if wants_marks => {
                    candidates = openers;
                    (1, true)
                }
                [b'-', b'-', b' ' | b'\n', ..] if stops.dash_comments => {
                    match skip_comment(k, input, &mut scan.p) {
                        Some(()) => continue,
                        None => return,
                    }
                }
                [opener @ (b'"' | b'`' | b'['), ..] => {
                    (scan.names, scan.has_names) =
                        ([opener, if opener == b'[' { b']' } else { opener }], true);
                    continue;
                }
                [b']' | b'*', ..] | [b'/', ..=b')' | b'+'.., ..] | [b'-', ..=b',' | b'.'.., ..] => {
                    (1, false)
                }
                _ => return,
            };
            if let (true, Some(ends)) = (is_end, self.ends.get()) {
                ends.add(1, scan.p, 0);
            }
            scan.p.at += len;
        }
    }
}

impl Stops {
    /// The bytes that could start `--` or the pair, and do not. The input ends `left` bytes on.
    #[inline(always)]
    fn lone<K: Kernels>(&self, k: K, block: K::Block, left: usize) -> u64 {
        let (dash, last) = (k.equal(block, b'-'), last_bit(left));
        let mut lone = dash & !(dash >> 1 | last);
        if let Some([first, second]) = self.pair {
            lone |= k.equal(block, first) & !(k.equal(block, second) >> 1 | last);
        }
        lone & !k.in_set(block, &self.bytes)
    }

    /// The stops that few dialects and character sets have.
    #[inline(always)]
    fn rare<K: Kernels>(
        &self,
        k: K,
        block: K::Block,
        candidates: &AsciiSet,
        [string_openers, inside]: [u64; 2],
        left: usize,
    ) -> u64 {
        let mut found = 0;
        if let Some(prefixes) = &self.prefixes {
            found = string_openers & (k.in_set(block, prefixes) << 1 | 1);
        }
        if self.nuls {
            found |= k.equal(block, 0) & inside;
        }
        let non_ascii = k.non_ascii(block);
        if self.beyond_ascii {
            found |= non_ascii & !inside;
        }
        if self.ascii_trails {
            let trails = k.in_set(block, &candidates.union(const { AsciiSet::of(b"\\]") }));
            found |= if non_ascii & (trails >> 1 | last_bit(left)) != 0 { non_ascii } else { 0 };
        }
        found
    }
}

impl<E: MaybeEnds> Job for FindStop<'_, E> {
    type Output = Option<usize>;

    #[inline(always)]
    fn with_masks<K: Kernels>(mut self, k: K) -> Option<usize> {
        let (stops, input) = (self.stops, self.input);
        let quote = if stops.escapes { b'`' } else { b'"' }; // A guess at what quotes names.
        let has_names = !stops.bytes.contains(quote);
        let mut scan =
            Scan { p: *self.skipped, names: [quote; 2], inside: 0, in_name: 0, has_names };
        let looks_beyond_ascii = stops.beyond_ascii || stops.ascii_trails;
        if stops.prefixes.is_some() || stops.parentheses || stops.nuls || looks_beyond_ascii {
            self.skip::<K, true>(k, &mut scan);
        } else {
            self.skip::<K, false>(k, &mut scan);
        }
        let mut at = scan.p.at.min(input.len());
        let opener = if scan.in_name != 0 { scan.names[0] } else { b'\'' };
        let open = (scan.inside != 0).then(|| memchr::memrchr(opener, &input[..at])).flatten();
        // A last backslash has yet to hide its byte.
        if open.is_some() && at == input.len() && stops.escapes && scan.in_name == 0 {
            at -= input.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2;
        }
        *self.skipped = Skipped { at, ..scan.p };
        open
    }

    fn without_masks(self) -> Option<usize> {
        let Self { stops, input, skipped, .. } = self;
        let more = if stops.parentheses {
            const { AsciiSet::of(b"'()") }
        } else {
            const { AsciiSet::of(b"'") }
        };
        let mut set = stops.bytes.union(OPENERS).union(more);
        set.insert(stops.pair.map_or(b'-', |[first, _]| first));
        let is_stop = |byte: u8| {
            set.contains(byte) | ((stops.beyond_ascii | stops.ascii_trails) & !byte.is_ascii())
        };
        let passed = input[skipped.at..].iter().take_while(|&&byte| !is_stop(byte));
        (skipped.at, skipped.lines) = passed
            .fold((skipped.at, skipped.lines), |(at, lines), &byte| {
                (at + 1, lines + usize::from(byte == b'\n'))
            });
        None
    }
}

impl Stops {
    /// Skips on from outside quotes. If it stops inside one, returns the offset of a byte in it that
    /// is the same as its opener.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn skip(&self, isa: InstructionSet, input: &[u8], skipped: &mut Skipped) -> Option<usize> {
        isa.run(FindStop { stops: self, input, skipped, ends: () })
    }

    /// As [`skip`](Self::skip), but it passes `;`s and lists them. `input` must be under 2 GiB.
    #[inline]
    pub fn skip_ends(
        &self,
        isa: InstructionSet,
        input: &[u8],
        skipped: &mut Skipped,
        ends: &mut Ends,
    ) -> Option<usize> {
        ends.len = 0;
        isa.run(FindStop { stops: self, input, skipped, ends })
    }
}
