//! The batch path: it runs ahead of the machine over plain text, 64 bytes at a time.
//!
//! Each window starts at a token's start and carries no state. Whatever the masks cannot prove
//! to be plain goes to `lex_one_token`, which stays the one definition of the language.

mod plain_text;
mod window;

use std::fmt;
use std::hint::select_unpredictable;

pub(crate) use plain_text::PlainText;
use window::Window;

use crate::scan::{self, BLOCK, Job, Kernels, below};
use crate::states::words;
use crate::stream::InputStream;
use crate::token::Tag;
use crate::{Dialect, Kind, Neighbours, State, Token, machine};

/// A batch is full at this many tokens.
const FULL: usize = 512;

/// Room for a full batch, one more window and the token that ends it.
pub type Slots = [Token; FULL + BLOCK];

/// The buffer that [`Lexer::next_batch`](crate::Lexer::next_batch) fills. Make one and reuse it.
#[derive(Clone)]
pub struct Batch {
    pub(crate) slots: Box<Slots>,
}

impl Batch {
    /// Allocates the buffer, about 7 kB.
    pub fn new() -> Self {
        Self { slots: Box::new([Token { start: 0, end: 0, tag: Tag(0) }; FULL + BLOCK]) }
    }

    /// Moves the significant tokens among the first `len` to the front, without a branch.
    pub(crate) fn drop_trivia(&mut self, len: usize) -> usize {
        let slots = &mut self.slots[..len];
        let mut kept = 0;
        for i in 0..slots.len() {
            let token = slots[i];
            slots[kept] = token;
            kept += usize::from(!token.is_trivia());
        }
        kept
    }
}

impl Default for Batch {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Batch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batch").finish_non_exhaustive()
    }
}

/// Writes the next tokens to `slots`, and returns how many. None only at the end of the input.
#[inline]
pub(crate) fn fill<D: Dialect + ?Sized>(
    d: &D,
    s: &mut InputStream<'_>,
    slots: &mut Slots,
) -> usize {
    let isa = s.isa;
    let job = Fill { d, stream: s, slots };
    if d.classes().plain_text().usable { isa.run(job) } else { job.without_masks() }
}

struct Fill<'j, 'a, D: ?Sized> {
    d: &'j D,
    stream: &'j mut InputStream<'a>,
    slots: &'j mut Slots,
}

impl<D: Dialect + ?Sized> Job for Fill<'_, '_, D> {
    type Output = usize;

    #[inline(always)]
    fn with_masks<K: Kernels>(self, k: K) -> usize {
        let Self { d, stream, slots } = self;
        let mut s = *stream;
        let mut len = 0;
        while len < FULL {
            if s.at.next_state == State::Start && s.at.open_flags == 0 {
                if s.at.offset >= s.input.len() {
                    break;
                }
                let Some(out) = slots[len..].first_chunk_mut() else { break };
                let (count, blocked) = take_window(k, d, &mut s, out);
                len += count;
                if !blocked {
                    continue;
                }
            }
            let Some(token) = machine::lex_one_token(d, &mut s) else { break };
            slots[len] = token;
            len += 1;
        }
        stream.at = s.at;
        len
    }

    #[inline(never)]
    fn without_masks(self) -> usize {
        let mut s = *self.stream;
        let mut len = 0;
        while len < FULL {
            let Some(token) = machine::lex_one_token(self.d, &mut s) else { break };
            self.slots[len] = token;
            len += 1;
        }
        self.stream.at = s.at;
        len
    }
}

/// Writes the plain tokens at the start of the next 64 bytes. Returns their count, and whether the
/// token after them is the machine's.
#[inline(always)]
fn take_window<K: Kernels, D: Dialect + ?Sized>(
    k: K,
    d: &D,
    s: &mut InputStream<'_>,
    out: &mut [Token; BLOCK],
) -> (usize, bool) {
    let (input, at) = (s.input, s.at.offset);
    let block = k.load(input, at);
    let window = Window::of(k, block, d);
    let Window { edges, mut len, mut blocked, .. } = window;
    if len == 0 {
        return (0, true);
    }
    k.write_tokens(block, (input, at), edges, d.classes().plain_text().tags(d.syntax()), out);
    let mut count = edges.count_ones() as usize - 1;
    // The token that holds the byte before `bit`.
    let index_before =
        |bit: u32| ((edges & below(bit)).count_ones() as usize).wrapping_sub(1) % BLOCK;

    for bit in Bits(window.points | window.prefixed_quotes) {
        let is_point = window.points >> bit & 1 != 0;
        let kind = select_unpredictable(is_point, Kind::Real, Kind::String);
        out[index_before(bit)].tag = Tag::of(kind);
    }

    let keywords = d.keywords();
    for end in Bits(window.word_ends) {
        let start = ((edges & below(end)) | 1).ilog2();
        let index = index_before(end);
        let word = &input[at + start as usize..at + end as usize];
        let mut tag =
            Tag(scan::with_chunk(input, at + start as usize, |c| keywords.probe(c, word)));
        if tag.keyword_flags().intersects(words::NEEDS_CONTEXT) {
            let previous = last_significant(&out[..index], s.at.previous);
            let neighbours = Neighbours { previous, rest: &input[at + end as usize..] };
            let next_state;
            (tag, next_state) = words::keyword_in_context(d, tag, neighbours);
            if next_state != State::Start {
                (count, len, blocked) = (index, start, true);
                break;
            }
        }
        out[index].tag = tag;
    }

    if d.looks_behind() {
        s.at.previous = last_significant(&out[..count], s.at.previous);
    }
    s.at.offset += len as usize;
    (count, blocked)
}

/// A window never holds two trivia in a row, so the answer is one of its last two tokens.
#[inline(always)]
fn last_significant(tokens: &[Token], earlier: Tag) -> Tag {
    let unless_trivia =
        |token: &Token, other| select_unpredictable(token.is_trivia(), other, token.tag);
    match tokens {
        [.., before, last] => unless_trivia(last, before.tag),
        [only] => unless_trivia(only, earlier),
        [] => earlier,
    }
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
