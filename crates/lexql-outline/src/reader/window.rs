//! The tokens that the outline can look ahead at.

use lexql_core::internal::{MAX_PHRASE_TOKENS, TokenSet};
use lexql_core::{Cursor, Kind, Mark, Token};

use crate::Word;

/// How many tokens the outline sees after the current one.
const LOOKAHEAD: usize = MAX_PHRASE_TOKENS as usize;
/// Most queries fit in whole, and a `u64` has a bit for each slot.
const CAPACITY: usize = u64::BITS as usize;

static NAMES: TokenSet = TokenSet::of(&[Kind::Name], &[]);
static KEYWORDS: TokenSet = TokenSet::of(&[Kind::Keyword], &[]);
static SEPARATORS: TokenSet = {
    use Mark::*;
    TokenSet::of(
        &[],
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
    tokens: [Token; CAPACITY],
    /// The word that each token spells. In a slot that is not filled, it is `Other`.
    words: [Word; CAPACITY],
    /// The index of the next token.
    next: usize,
    /// How many slots are filled.
    len: usize,
    /// Bit `n` is set if slot `n` holds a value, an operator, a dot, or an identifier that is no keyword.
    plain_slots: u64,
    /// Likewise for a comma.
    comma_slots: u64,
}

impl Window {
    /// A window that holds no token.
    pub(super) const EMPTY: Self = Self {
        tokens: [Token::UNSET; CAPACITY],
        words: [Word::Other; CAPACITY],
        next: 0,
        len: 0,
        plain_slots: 0,
        comma_slots: 0,
    };

    /// Takes the next token.
    #[inline]
    pub(super) fn advance(&mut self, cursor: &mut Cursor<'_>) -> Option<(Token, Word)> {
        // It refills before the lookahead would reach past the last slot.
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
        (index < self.len && distance < LOOKAHEAD).then(|| self.tokens[index % CAPACITY])
    }

    /// The word of that token.
    #[inline]
    pub(super) fn word_at(&self, distance: usize) -> Word {
        let index = self.next + distance;
        self.words.get(index).copied().unwrap_or_default()
    }

    /// All the tokens that it sees.
    pub(super) fn tokens(&self) -> impl Iterator<Item = Token> + Clone {
        self.tokens[self.next..self.len].iter().copied().take(LOOKAHEAD)
    }

    /// Drops `count` tokens, which it must hold.
    #[inline]
    pub(super) fn skip(&mut self, count: usize) {
        self.next += count;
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
        Some(self.tokens[(self.next - 1) % CAPACITY])
    }

    /// Drops the tokens that were taken, and fills their slots from `cursor`.
    #[inline(never)]
    pub(super) fn slide(&mut self, cursor: &mut Cursor<'_>) {
        let kept = self.len - self.next;
        if self.next > 0 {
            self.tokens.copy_within(self.next..self.len, 0);
            self.words.copy_within(self.next..self.len, 0);
            self.words[kept..].fill(Word::Other);
        }
        self.plain_slots = self.plain_slots.unbounded_shr(self.next as u32);
        self.comma_slots = self.comma_slots.unbounded_shr(self.next as u32);
        self.next = 0;
        self.len = kept + cursor.read_into(&mut self.tokens[kept..]);
        self.classify_from(kept, cursor.text());
    }

    /// Finds the words, the plain tokens and the commas in the slots from `first` on. In each mask,
    /// bit `n` stands for slot `first + n`, so shifting left by one gives the tokens that come
    /// next.
    ///
    /// A token is plain if it is no keyword or separator. A word that the outline knows is not
    /// plain even where the dialect has no such keyword, unless it is an operator such as `AND`.
    fn classify_from(&mut self, first: usize, text: &[u8]) {
        // Kinds of token alternate unpredictably, so they are sorted into masks without a branch.
        let mut names: u64 = 0;
        let mut keywords: u64 = 0;
        let mut separators: u64 = 0;
        let mut commas: u64 = 0;
        let mut dots: u64 = 0;
        for &token in self.tokens[first..self.len].iter().rev() {
            // In `select.a` MySQL reads `select` as the name of a table.
            let is_qualifier = text.get(token.end()) == Some(&b'.');
            names = names << 1 | u64::from(NAMES.contains(token) & !is_qualifier);
            keywords = keywords << 1 | u64::from(KEYWORDS.contains(token));
            separators = separators << 1 | u64::from(SEPARATORS.contains(token));
            commas = commas << 1 | u64::from(token.mark() == Some(Mark::Comma));
            dots = dots << 1 | u64::from(token.mark() == Some(Mark::Dot));
        }
        // After a dot, every word is an identifier.
        let after_dots = dots << 1;
        let syntax = keywords & !after_dots | separators;
        let filled = !u64::MAX.unbounded_shl((self.len - first) as u32);
        self.plain_slots |= (filled & !syntax) << first;
        self.comma_slots |= commas << first;

        // Each word that follows no dot is looked up. The loop clears the lowest bit each time.
        let mut unread = ((names | keywords) & !after_dots) << first;
        while unread != 0 {
            let index = unread.trailing_zeros() as usize;
            unread &= unread - 1;
            let word = Word::spelled_by(self.tokens[index], text);
            self.words[index] = word;
            self.plain_slots &= !(u64::from(word != Word::Other) << index);
            self.plain_slots |= u64::from(word.is_plain_operator()) << index;
        }
    }
}
