//! The tokens that the outline can look ahead at.

use lexql_core::internal::{MAX_PHRASE_TOKENS, TokenSet};
use lexql_core::{Cursor, Kind, Mark, Token};

use crate::Word;

/// How many tokens the outline sees after the current one.
const LOOKAHEAD: usize = MAX_PHRASE_TOKENS as usize;
/// Most queries fit in whole, and a `u64` has a bit for each slot.
const CAPACITY: usize = u64::BITS as usize;

static WORD_TOKENS: TokenSet = TokenSet::of(&[Kind::Name, Kind::Keyword], &[]);
static SYNTAX_TOKENS: TokenSet = {
    use Mark::*;
    TokenSet::of(
        &[Kind::Keyword],
        &[
            LeftParen,
            RightParen,
            LeftBracket,
            RightBracket,
            LeftBrace,
            RightBrace,
            Comma,
            Semicolon,
        ],
    )
};

/// A window that slides over the tokens of a [`Cursor`]. Lexing many tokens in one loop is more than
/// twice as fast as lexing each when it is needed, and makes every look ahead an array access.
#[derive(Debug)]
pub(super) struct Window {
    slots: Box<Slots>,
    /// The index of the next token.
    next: usize,
    /// How many slots are filled.
    len: usize,
    /// Bit `n` is set if slot `n` holds a value, an operator, a dot, or an identifier that is no keyword.
    plain_slots: u64,
    /// Likewise for a comma.
    comma_slots: u64,
}

#[derive(Debug)]
struct Slots {
    tokens: [Token; CAPACITY],
    /// The word that each token spells. In a slot that is not filled, it is `Other`.
    words: [Word; CAPACITY],
}

impl Window {
    /// The window at the start of `cursor`.
    #[inline]
    pub(super) fn new(cursor: &mut Cursor<'_>) -> Self {
        let slots =
            const { Slots { tokens: [Token::UNSET; CAPACITY], words: [Word::Other; CAPACITY] } };
        let mut window =
            Self { slots: Box::new(slots), next: 0, len: 0, plain_slots: 0, comma_slots: 0 };
        window.slide(cursor);
        window
    }

    /// Takes the next token.
    #[inline]
    pub(super) fn advance(&mut self, cursor: &mut Cursor<'_>) -> Option<(Token, Word)> {
        if self.next + LOOKAHEAD >= CAPACITY && cursor.peek().is_some() {
            self.slide(cursor);
        }
        let taken = (self.token_at(0)?, self.word_at(0));
        self.next += 1;
        Some(taken)
    }

    /// The token `distance` tokens after the next one.
    #[inline]
    pub(super) fn token_at(&self, distance: usize) -> Option<Token> {
        let index = self.next + distance;
        (index < self.len && distance < LOOKAHEAD).then(|| self.slots.tokens[index % CAPACITY])
    }

    /// The word of that token.
    #[inline]
    pub(super) fn word_at(&self, distance: usize) -> Word {
        let index = self.next + distance;
        self.slots.words.get(index).copied().unwrap_or_default()
    }

    /// All the tokens that it sees.
    pub(super) fn tokens(&self) -> impl Iterator<Item = Token> + Clone {
        self.slots.tokens[self.next..self.len].iter().copied().take(LOOKAHEAD)
    }

    /// Drops the plain tokens that come next, and returns the last of them.
    #[inline]
    pub(super) fn skip_plain_tokens(&mut self, includes_commas: bool) -> Option<Token> {
        let skippable = self.plain_slots | if includes_commas { self.comma_slots } else { 0 };
        let count = skippable.unbounded_shr(self.next as u32).trailing_ones() as usize;
        if count == 0 {
            return None;
        }
        self.next += count;
        Some(self.slots.tokens[(self.next - 1) % CAPACITY])
    }

    /// Drops the tokens that were taken, and fills their slots from `cursor`.
    #[inline(never)]
    fn slide(&mut self, cursor: &mut Cursor<'_>) {
        let Slots { tokens, words } = &mut *self.slots;
        let kept = self.len - self.next;
        if self.next > 0 {
            tokens.copy_within(self.next..self.len, 0);
            words.copy_within(self.next..self.len, 0);
            words[kept..].fill(Word::Other);
        }
        self.plain_slots = self.plain_slots.unbounded_shr(self.next as u32);
        self.comma_slots = self.comma_slots.unbounded_shr(self.next as u32);
        self.next = 0;
        self.len = kept + cursor.read_into(&mut tokens[kept..]);

        // Kinds of token alternate unpredictably, so they are sorted into masks without a branch.
        let [mut word_slots, mut syntax_slots, mut comma_slots] = [0u64; 3];
        for token in tokens[kept..self.len].iter().rev() {
            word_slots = word_slots << 1 | u64::from(WORD_TOKENS.contains(*token));
            syntax_slots = syntax_slots << 1 | u64::from(SYNTAX_TOKENS.contains(*token));
            comma_slots = comma_slots << 1 | u64::from(token.mark() == Some(Mark::Comma));
        }
        let filled_slots = !u64::MAX.unbounded_shl((self.len - kept) as u32);
        self.plain_slots |= (filled_slots & !syntax_slots) << kept;
        self.comma_slots |= comma_slots << kept;

        word_slots <<= kept;
        while word_slots != 0 {
            let index = word_slots.trailing_zeros() as usize;
            word_slots &= word_slots - 1;
            words[index] = Word::spelled_by(tokens[index], cursor.text());
            let is_operator = matches!(words[index], Word::And | Word::Or);
            self.plain_slots &= !(u64::from(words[index] != Word::Other) << index);
            self.plain_slots |= u64::from(is_operator) << index;
        }
    }
}
