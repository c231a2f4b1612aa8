//! Compares lexql's tokens and statements with those of the real SQLite, on random text.

use lexql::Sqlite;
use lexql::script::{PieceKind, Script};
use lexql_bench::{Terminated, assert_same_tokens};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Generates text by joining random choices from `parts`, which are separated by `¦`.
fn text(parts: &'static str) -> impl Strategy<Value = String> {
    let part = prop::sample::select(parts.split('¦').collect::<Vec<_>>());
    prop::collection::vec(part, 0..30).prop_map(|parts| parts.concat())
}

/// Returns the offset after each `;` at which `sqlite3_complete` says that a statement ends.
fn real_statement_ends(text: &str) -> Vec<u64> {
    let is_complete = |text: &str| Terminated::new(text.as_bytes()).is_complete();
    let mut ends = Vec::new();
    for (offset, _) in text.match_indices(';') {
        let so_far = &text[..=offset];
        // In `a; -- b;` the last `;` follows a whole statement, but is in a comment and ends none.
        // Then the text stays complete when more is appended.
        if is_complete(so_far) && !is_complete(&format!("{so_far}x")) {
            ends.push(so_far.len() as u64);
        }
    }
    ends
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), cases: 5000, ..Default::default() })]

    #[test]
    fn tokens_agree_with_sqlite3_get_token(
        text in text("select¦over¦a¦x¦e¦0x¦1¦_¦.¦+¦-¦ ¦\n¦\x0b¦\0¦'¦\"¦`¦[¦]¦/¦*¦(¦)¦<¦>¦=¦!¦|¦$¦:¦@¦?¦#¦é¦\u{feff}"),
        bytes: Vec<u8>,
    ) {
        assert_same_tokens(text.as_bytes());
        assert_same_tokens(&bytes);
    }

    #[test]
    fn statements_end_where_sqlite3_complete_says(
        text in text(";¦;¦;¦ ¦\n¦;create trigger ¦create ¦TEMP ¦temporary ¦trigger ¦explain ¦end¦;END;¦a ¦1 ¦(¦'¦';'¦\"¦`¦[¦]¦--¦/*¦*/¦/**/"),
    ) {
        let pieces = Script::new(&Sqlite::default(), &text).map(Result::unwrap);
        let terminators = pieces.filter(|piece| piece.kind() == PieceKind::Terminator);
        let ours: Vec<u64> = terminators.map(|terminator| terminator.span().end).collect();
        prop_assert_eq!(ours, real_statement_ends(&text));
    }
}
