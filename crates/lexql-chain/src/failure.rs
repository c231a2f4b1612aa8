//! Tracks how far a search got, in order to say what was expected there.
//!
//! A backtracking search fails in many places. The failure at the furthest token is the one that
//! helps: for `DROP TABLE a,` that is "expected name" after the comma.

use lexql_core::Token;

use crate::grammar::{Address, Instruction};
use crate::{Grammar, Mismatch};

/// The furthest token at which any thread has failed, and the instructions that failed there.
#[derive(Clone, Debug, Default)]
pub(crate) struct FurthestFailure {
    position: u32,
    addresses: Vec<Address>,
}

impl FurthestFailure {
    pub(crate) fn clear(&mut self) {
        self.position = 0;
        self.addresses.clear();
    }

    /// Notes that the instruction at `address` has failed at the token with the index `position`.
    #[inline]
    pub(crate) fn note(&mut self, address: Address, position: u32) {
        if position > self.position {
            self.position = position;
            self.addresses.clear();
        }
        if position == self.position {
            self.addresses.push(address);
        }
    }

    /// Turns the failed instructions into a sorted list of what they expected.
    pub(crate) fn describe(&mut self, grammar: &Grammar, tokens: &[Token]) -> Mismatch {
        self.addresses.sort_unstable();
        self.addresses.dedup();
        let mut expected = Vec::new();
        let mut could_end = false;
        for &address in &self.addresses {
            match grammar.instruction(address) {
                Instruction::Take(terminal) => expected.push(terminal.label()),
                // The only other instruction that is noted is `Accept`.
                _ => could_end = true,
            }
        }
        expected.sort();
        expected.dedup();
        let token_index = self.position as usize;
        let end = tokens.last().map_or(0, |token| token.end());
        let span = tokens.get(token_index).map_or(end..end, |token| token.span());
        Mismatch { token_index, span, expected, could_end }
    }
}
