//! The words that the outline knows. `words.txt` lists them.

use std::hint::select_unpredictable;

use lexql_core::internal::with_chunk;
use lexql_core::{Kind, Token};

include!(concat!(env!("OUT_DIR"), "/words.rs"));

/// `KeywordTable::probe` gives a word's index in the bits from here up.
const PROBE_INDEX_SHIFT: u32 = 16;

impl Word {
    /// The word that `token` spells in `text`.
    #[inline]
    pub fn of(token: Token, text: &[u8]) -> Self {
        match token.kind() {
            Kind::Name | Kind::Keyword => Self::spelled_by(token, text),
            _ => Self::Other,
        }
    }

    /// Likewise, for a token that is known to be an unquoted word.
    #[inline]
    pub(crate) fn spelled_by(token: Token, text: &[u8]) -> Self {
        let found = with_chunk(text, token.start(), |chunk| TABLE.probe(chunk, token.span().len()));
        // In `select.a` MySQL reads `select` as the name of a table.
        let is_qualifier = (token.kind() == Kind::Name) & (text.get(token.end()) == Some(&b'.'));
        let word = WORDS_BY_INDEX.get((found >> PROBE_INDEX_SHIFT) as usize);
        select_unpredictable(
            (found != 0) & !is_qualifier,
            word.copied().unwrap_or_default(),
            Self::Other,
        )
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
