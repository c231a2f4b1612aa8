//! Packs the tokens of a query into compact JSON, which `js/api.ts` unpacks. No token's text is sent,
//! because JavaScript slices that out of its own string.

use std::collections::HashMap;

use lexql::binding::{Failure, Offsets};
use lexql::place::Unit;
use lexql::{AnyDialect, Fault, Lexer, Token, Warning};
use serde::Serialize;

use crate::limits;

/// The fields that many tokens have in common, and that are therefore sent only once.
#[derive(Clone, Eq, Hash, PartialEq, Serialize)]
struct TokenType<'a> {
    kind: &'static str,
    server: Option<&'a str>,
    reserved: bool,
    error: Option<&'static str>,
    warning: Option<&'static str>,
}

impl<'a> TokenType<'a> {
    fn of(token: Token, session: &'a AnyDialect, sql: &[u8]) -> Self {
        Self {
            kind: token.kind().name(),
            server: token.server_name(session, sql),
            reserved: token.is_reserved(),
            error: token.fault().map(Fault::code),
            warning: token.warning().map(Warning::code),
        }
    }
}

/// Where JavaScript finds a token's value. `js/api.ts` has the same numbers.
enum ValueSource {
    /// The token has no value.
    None = 0,
    /// The value equals the token's text.
    Text = 1,
    /// The value is the next unused item of [`PackedTokens::values`].
    List = 2,
}

/// The `PackedTokens` of `js/api.ts`.
#[derive(Default, Serialize)]
pub(crate) struct PackedTokens<'a> {
    /// Each distinct type of token in the query.
    types: Vec<TokenType<'a>>,
    /// Four numbers for each token: its index in `types`, its start, its end, and a [`ValueSource`].
    numbers: Vec<u32>,
    /// The values that differ from their token's text, in order.
    values: Vec<String>,
}

/// Tokenizes one query. Whitespace and comments are left out unless `trivia` is set.
pub(crate) fn tokenize<'a>(
    session: &'a AnyDialect,
    sql: &[u8],
    trivia: bool,
) -> Result<PackedTokens<'a>, Failure> {
    let tokens = || Lexer::new(session, sql).filter(|token| trivia || !token.is_trivia());
    // Counting is much quicker than packing. A shorter query cannot have too many tokens.
    if sql.len() > limits::TOKENS.max {
        limits::TOKENS.check(tokens().take(limits::TOKENS.max + 1).count())?;
    }
    let mut packed = PackedTokens::default();
    let mut index_by_type = HashMap::new();
    let mut offsets = Offsets::new(sql, Unit::Utf16);
    for token in tokens() {
        let entry = index_by_type.entry(TokenType::of(token, session, sql));
        let type_index = *entry.or_insert_with_key(|new_type| {
            packed.types.push(new_type.clone());
            packed.types.len() as u32 - 1
        });
        let value_source = match token.value(session, sql) {
            None => ValueSource::None,
            Some(value) if *value == *token.text(sql) => ValueSource::Text,
            Some(value) => {
                packed.values.push(String::from_utf8_lossy(&value).into_owned());
                ValueSource::List
            }
        };
        let start = offsets.of(token.start()) as u32;
        let end = offsets.of(token.end()) as u32;
        packed.numbers.extend([type_index, start, end, value_source as u32]);
    }
    Ok(packed)
}
