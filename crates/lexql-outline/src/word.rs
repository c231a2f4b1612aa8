//! The words that the outline knows. `words.txt` lists them.

use std::hint::select_unpredictable;

use lexql_core::Token;
use lexql_core::internal::with_chunk;

include!(concat!(env!("OUT_DIR"), "/words.rs"));

/// `KeywordTable::probe` gives a word's index in the bits from here up.
const PROBE_INDEX_SHIFT: u32 = 16;

impl Word {
    /// The word that `token`, which is an unquoted word, spells in `text`.
    #[inline]
    pub(crate) fn spelled_by(token: Token, text: &[u8]) -> Self {
        let found = with_chunk(text, token.start(), |chunk| TABLE.probe(chunk, token.span().len()));
        let word = WORDS_BY_INDEX.get((found >> PROBE_INDEX_SHIFT) as usize);
        select_unpredictable(found != 0, word.copied().unwrap_or_default(), Self::Other)
    }

    /// Whether it is a part of an expression that starts no clause and no phrase.
    #[inline]
    pub(crate) fn is_plain_operator(self) -> bool {
        use Word::*;
        matches!(self, And | Between | Desc | Like | Not | Null | Or)
    }

    /// Whether standard SQL and every built-in dialect reserve it. It is then syntax even in a
    /// dialect whose keyword table lacks it.
    #[inline]
    pub(crate) fn is_always_reserved(self) -> bool {
        use Word::*;
        matches!(
            self,
            All | And
                | As
                | Case
                | Check
                | Collate
                | Constraint
                | Create
                | Default
                | Distinct
                | Else
                | Foreign
                | From
                | Group
                | Having
                | In
                | Into
                | Is
                | Join
                | Not
                | Null
                | On
                | Or
                | Order
                | Primary
                | References
                | Select
                | Table
                | Then
                | To
                | Union
                | Unique
                | Using
                | When
                | Where
        )
    }
}
