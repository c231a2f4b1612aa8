//! The batch path: it runs ahead of the machine over plain text, 64 bytes at a time.
//!
//! Each window starts at a token's start and carries no state. Whatever the masks cannot prove
//! to be plain goes to `lex_one_token`, which stays the one definition of the language.

mod fill;
mod hand_over;
mod skim;
mod window;

use std::fmt;

pub(crate) use fill::fill;
pub(crate) use skim::is_surely_flawless;

use crate::Token;
use crate::scan::BLOCK;

const SLOTS: usize = 512 + BLOCK;

/// The buffer that [`Lexer::next_batch`](crate::Lexer::next_batch) fills. Make one and reuse it.
#[derive(Clone)]
pub struct Batch {
    pub(crate) slots: Box<[Token; SLOTS]>,
}

impl Batch {
    /// Allocates the buffer, about 7 kB.
    pub fn new() -> Self {
        Self { slots: Box::new([Token::UNSET; SLOTS]) }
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
