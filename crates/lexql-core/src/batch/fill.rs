//! Filling a buffer: windows where the text is plain, and the machine between them.

use std::hint::{cold_path, select_unpredictable};

use super::hand_over::{self, last_significant};
use super::window::{Planes, Sketch, Window};
use crate::scan::{self, BLOCK, CHUNK, Job, Kernels};
use crate::states::words;
use crate::stream::InputStream;
use crate::tag::Tag;
use crate::{Dialect, Kind, NameOrigin, State, Token};

/// Writes the next tokens to `slots`, which must be longer than a window, and returns how many.
/// None only at the end of the input.
#[inline]
pub(crate) fn fill<D: Dialect + ?Sized>(
    d: &D,
    stream: &mut InputStream<'_>,
    slots: &mut [Token],
) -> usize {
    stream.isa.run(Fill { d, stream, slots })
}

struct Fill<'j, 'a, D: ?Sized> {
    d: &'j D,
    stream: &'j mut InputStream<'a>,
    slots: &'j mut [Token],
}

impl<D: Dialect + ?Sized> Job for Fill<'_, '_, D> {
    type Output = usize;

    #[inline(always)]
    fn with_masks<K: Kernels>(self, k: K) -> usize {
        let Self { d, stream: s, slots } = self;
        let mut len = 0;
        while len + BLOCK <= slots.len() {
            if s.at.next_state == State::Start && s.at.offset < s.input.len() {
                let (count, last) = take_windows(k, d, s, &mut slots[len..]);
                let doubtful = last.filter(|last| last.doubts != 0);
                let (sure, unsure) =
                    slots[len..][..count].split_at_mut(count - doubtful.map_or(0, Window::count));
                if d.looks_behind() {
                    s.at.previous = last_significant(sure, s.at.previous);
                }
                let kept = doubtful.and_then(|last| hand_over::reread(d, s, unsure, last));
                len += sure.len() + kept.unwrap_or(unsure.len());
                if s.has_ended() {
                    break;
                } else if kept.is_some() || !last.is_some_and(Window::is_blocked) {
                    continue;
                }
            }
            let (count, is_done) = hand_over::take_unusual(d, s, &mut slots[len..]);
            len += count;
            if is_done {
                break;
            }
        }
        len
    }

    fn without_masks(self) -> usize {
        hand_over::take_all(self.d, self.stream, self.slots)
    }
}

/// Takes windows while there is room. Returns the count of tokens, and the last window if it has
/// doubts or is blocked.
#[inline(always)]
fn take_windows<K: Kernels, D: Dialect + ?Sized>(
    k: K,
    d: &D,
    s: &mut InputStream<'_>,
    slots: &mut [Token],
) -> (usize, Option<Window>) {
    let (input, mut at, mut free) = (s.input, s.at.offset, &mut *slots);
    let (plain, syntax, keywords) = (d.classes().plain_text(), d.syntax(), d.keywords());
    let last = loop {
        let Some(out) = free.first_chunk_mut() else { break None };
        let block = k.load(input, at);
        let sketch = Sketch::of(k, Planes(k.planes(block, &plain.classes)), syntax);
        // The same work twice, so that the usual window is compiled without the rare parts.
        let window = if let (true, Some(padded)) =
            (sketch.is_plain(), input[at..].first_chunk::<{ BLOCK + CHUNK }>())
        {
            let mut window = sketch.plain();
            k.write_tokens(
                (block, |offset| padded[offset]),
                at,
                window.edges,
                plain.tags(syntax),
                out,
            );
            retag(d, input, &mut window, out, |word, len| {
                padded[word..].first_chunk().map_or(0, |chunk| keywords.probe(chunk, len))
            });
            if window.doubts == 0 && !window.is_blocked() {
                (free, at) = (&mut free[window.count()..], at + window.len);
                continue;
            }
            window
        } else {
            let mut window = sketch.guess();
            let (rest, last) = (&input[at..], input.len() - at - 1);
            k.write_tokens(
                (block, |offset| rest[last.min(offset)]),
                at,
                window.edges,
                plain.tags(syntax),
                out,
            );
            retag(d, input, &mut window, out, |word, len| {
                scan::with_chunk(input, at + word, |chunk| keywords.probe(chunk, len))
            });
            window
        };
        (free, at) = (&mut free[window.count()..], at + window.len);
        if window.doubts != 0 || window.is_blocked() {
            break Some(window);
        }
    };
    let unused = free.len();
    let count = slots.len() - unused;
    if s.at.open_flags != 0 {
        slots[..count].iter_mut().for_each(|token| token.tag = token.tag.with(s.at.open_flags));
    }
    s.at.offset = at;
    (count, last)
}

/// Tags the tokens of a window whose first byte does not tell enough, or adds them to its doubts.
/// `probe` looks up the word at an offset in the window.
#[inline(always)]
fn retag<D: Dialect + ?Sized>(
    d: &D,
    input: &[u8],
    window: &mut Window,
    out: &mut [Token; BLOCK],
    probe: impl Fn(usize, usize) -> u32,
) {
    for bit in Bits(window.points | window.prefixes) {
        let is_string = window.prefixes >> bit & 1 != 0;
        out[window.index_of(bit)].tag =
            Tag::of(select_unpredictable(is_string, Kind::String, Kind::Real));
    }
    for last in Bits(window.qualified) {
        let token = &mut out[window.index_of(last)];
        token.tag = Tag::of_name(NameOrigin::Bytes);
        window.doubts |= u64::from(input.get(token.end()) == Some(&b'(')) << last;
    }
    for last in Bits(window.words) {
        let before = (window.edges << (63 - last)).leading_zeros() as usize;
        let token = &mut out[window.index_of(last)];
        token.tag = Tag(probe((last as usize).wrapping_sub(before) % BLOCK, (before + 1) % BLOCK));
        if token.tag.0 & words::UNSETTLED != 0 {
            cold_path();
            window.doubts |= u64::from(!words::settle_by_bytes(d, token, input)) << last;
        }
    }
}

/// The positions of the set bits, from the lowest.
struct Bits(u64);

impl Iterator for Bits {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        let bit = std::num::NonZero::new(self.0)?.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(bit)
    }
}
