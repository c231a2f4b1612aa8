//! Filling a buffer: windows where the text is plain, and the machine between them.

use std::hint::select_unpredictable;

use super::window::Window;
use crate::scan::{self, BLOCK, CHUNK, Job, Kernels, below};
use crate::states::words;
use crate::stream::InputStream;
use crate::token::{NameOrigin, Tag};
use crate::{Dialect, Kind, Neighbours, State, Token, machine};

/// When to stop filling, besides at the end of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Until {
    /// When there is no room for another window.
    Full,
    /// Also when the machine leaves a `next_state`, which the tokens alone would not show.
    FullOrPending,
}

/// Writes the next tokens to `slots`, which must be longer than a window, and returns how many.
/// None only at the end of the input.
#[inline]
pub(crate) fn fill<D: Dialect + ?Sized>(
    d: &D,
    stream: &mut InputStream<'_>,
    slots: &mut [Token],
    until: Until,
) -> usize {
    let isa = stream.isa;
    let job = Fill { d, stream, slots, until };
    if d.classes().plain_text().usable { isa.run(job) } else { job.without_masks() }
}

struct Fill<'j, 'a, D: ?Sized> {
    d: &'j D,
    stream: &'j mut InputStream<'a>,
    slots: &'j mut [Token],
    until: Until,
}

impl<D: Dialect + ?Sized> Job for Fill<'_, '_, D> {
    type Output = usize;

    #[inline(always)]
    fn with_masks<K: Kernels>(self, k: K) -> usize {
        let Self { d, stream: s, slots, until } = self;
        let mut len = 0;
        while len + BLOCK < slots.len() {
            if s.at.next_state == State::Start && s.at.open_flags == 0 {
                let first = len;
                let mut blocked = false;
                let (input, mut at) = (s.input, s.at.offset);
                while !blocked && at < input.len() && len + BLOCK < slots.len() {
                    blocked = take_window(k, d, (input, &mut at), (slots, &mut len), (first, s));
                }
                s.at.offset = at;
                if d.looks_behind() {
                    s.at.previous = last_significant(&slots[first..len], s.at.previous);
                }
                if !blocked || at == input.len() {
                    break;
                }
            }
            let is_done;
            (len, is_done) = take_unusual(d, s, slots, len, until);
            if is_done {
                break;
            }
        }
        len
    }

    #[inline(never)]
    fn without_masks(self) -> usize {
        let mut s = *self.stream;
        let mut len = 0;
        for slot in self.slots {
            let Some(token) = machine::lex_one_token(self.d, &mut s) else { break };
            *slot = token;
            len += 1;
            if s.at.next_state != State::Start && self.until == Until::FullOrPending {
                break;
            }
        }
        self.stream.at = s.at;
        len
    }
}

/// Runs the machine until a window is likely to pay again. Returns the new count of tokens, and
/// whether filling must stop. Out of line, it leaves the registers to the windows.
#[inline(never)]
fn take_unusual<D: Dialect + ?Sized>(
    d: &D,
    stream: &mut InputStream<'_>,
    slots: &mut [Token],
    mut len: usize,
    until: Until,
) -> (usize, bool) {
    let mut s = *stream;
    let is_done = loop {
        let Some(slot) = slots.get_mut(len) else { break true };
        let Some(token) = machine::lex_one_token(d, &mut s) else { break true };
        *slot = token;
        len += 1;
        if s.at.next_state != State::Start {
            if until == Until::FullOrPending {
                break true;
            }
        } else if !token.is_trivia() && s.at.open_flags == 0 {
            // Comments come in runs, so after trivia the machine goes on.
            break false;
        }
    };
    stream.at = s.at;
    (len, is_done)
}

/// Adds the plain tokens at the start of the 64 bytes from `at` to the `len` in `slots`, and moves
/// both on. True if the next token is the machine's. The stream stands before `slots[first]`.
#[inline(always)]
fn take_window<K: Kernels, D: Dialect + ?Sized>(
    k: K,
    d: &D,
    (input, at): (&[u8], &mut usize),
    (slots, len): (&mut [Token], &mut usize),
    (first, s): (usize, &InputStream<'_>),
) -> bool {
    let (earlier, free) = slots.split_at_mut(*len);
    let block = k.load(input, *at);
    let mut window = Window::of(k, block, d);
    let (Some(out), 1..) = (free.first_chunk_mut::<BLOCK>(), window.len) else { return true };
    let edges = window.edges;
    k.write_tokens(block, *at, edges, d.classes().plain_text().tags(d.syntax()), out);
    // The token that holds the byte before `bit`.
    let index_before =
        |bit: u32| ((edges & below(bit)).count_ones() as usize).wrapping_sub(1) % BLOCK;

    for bit in Bits(window.points | window.prefixed_quotes) {
        let is_point = window.points >> bit & 1 != 0;
        out[index_before(bit)].tag =
            Tag::of(select_unpredictable(is_point, Kind::Real, Kind::String));
    }

    for start in Bits(window.qualified) {
        out[index_before(start + 1)].tag = Tag::of_name(NameOrigin::Bytes);
    }

    for start in Bits(window.guessed) {
        let token = &mut out[index_before(start + 1)];
        if !confirm(d, s, token) {
            window.cut_at(start);
            break;
        }
    }

    let keywords = d.keywords();
    let text = &input[*at..];
    let padded: Option<&[u8; BLOCK + CHUNK]> = text.first_chunk();
    for end in Bits(window.word_ends) {
        let start = ((edges & below(end)) | 1).ilog2() as usize;
        let (index, end) = (index_before(end), end as usize);
        let mut tag = Tag(match padded.and_then(|padded| padded[start..].first_chunk()) {
            Some(chunk) => keywords.probe(chunk, (end - start) % BLOCK),
            None => {
                scan::with_chunk(input, *at + start, |chunk| keywords.probe(chunk, end - start))
            }
        });
        if tag.0 & words::UNSETTLED != 0 {
            let previous =
                last_significant(&out[..index], last_significant(&earlier[first..], s.at.previous));
            let next_state;
            (tag, next_state) = words::settle(
                d,
                tag,
                &text[start..end],
                Neighbours { previous, ..s.neighbours(*at + start..*at + end) },
            );
            if next_state != State::Start {
                (*len, *at) = (*len + index, *at + start);
                return true;
            }
        }
        out[index].tag = tag;
    }

    *len += window.edges.count_ones() as usize - 1;
    *at += window.len as usize;
    window.blocked
}

/// Whether the machine ends `token` where the masks guessed, and leaves no state. If so, it gets its tag.
#[inline(never)]
fn confirm<D: Dialect + ?Sized>(d: &D, stream: &InputStream<'_>, token: &mut Token) -> bool {
    let mut s = *stream;
    s.at.offset = token.start();
    let read = machine::lex_one_token(d, &mut s).filter(|read| read.end == token.end);
    *token = read.unwrap_or(*token);
    read.is_some() && s.at.next_state == State::Start && s.at.open_flags == 0
}

/// The tag of the last token that is no trivia, or else `earlier`.
#[inline(always)]
pub(crate) fn last_significant(tokens: &[Token], earlier: Tag) -> Tag {
    tokens.iter().rfind(|token| !token.is_trivia()).map_or(earlier, |token| token.tag)
}

/// The positions of the set bits, from the lowest.
struct Bits(u64);

impl Iterator for Bits {
    type Item = u32;

    #[inline(always)]
    fn next(&mut self) -> Option<u32> {
        let bit = std::num::NonZero::new(self.0)?.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(bit)
    }
}
