//! lexql against the real SQLite.

use lexql::Sqlite;
use lexql::script::{PieceKind, Script};
use lexql_bench::{Terminated, assert_same_tokens};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn text(parts: &'static str) -> impl Strategy<Value = String> {
    let part = prop::sample::select(parts.split('¦').collect::<Vec<_>>());
    prop::collection::vec(part, 0..30).prop_map(|parts| parts.concat())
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
        let ours: Vec<u64> = pieces.filter(|p| p.kind() == PieceKind::Terminator).map(|p| p.span().end).collect();
        // A `;` in a last line comment follows a whole statement without ending one.
        let is_complete = |text: &str| Terminated::new(text.as_bytes()).is_complete();
        let ends_one = |&end: &usize| is_complete(&text[..end]) && !is_complete(&format!("{}x", &text[..end]));
        let theirs = text.match_indices(';').map(|(at, _)| at + 1).filter(ends_one);
        prop_assert_eq!(ours, theirs.map(|end| end as u64).collect::<Vec<_>>());
    }
}
