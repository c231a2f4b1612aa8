//! Compares lexql's tokens with those of PostgreSQL's own scanner, on random text.
//!
//! Run it with `cargo test -p lexql-bench --features pg_query`.
#![cfg(feature = "pg_query")]

use lexql_bench::postgresql::assert_same_tokens;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Generates text by joining fewer than `len` random choices from `parts`, which are separated by
/// `¦`.
fn text(parts: &'static str, len: usize) -> impl Strategy<Value = String> {
    let part = prop::sample::select(parts.split('¦').collect::<Vec<_>>());
    prop::collection::vec(part, 0..len).prop_map(|parts| parts.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), cases: 20_000, ..Default::default() })]

    // One lexical error hides all the tokens, so each family of rules gets short texts of its own.
    #[test]
    fn tokens_agree_with_scan_tokens(
        numbers in text("0¦1¦9¦2147483647¦_¦.¦e¦+¦-¦0x¦0b¦0o¦f¦$¦ ", 7),
        operators in text("+¦-¦*¦/¦<¦>¦=¦!¦~¦%¦^¦&¦`¦?¦:¦.¦ ¦\r¦\n¦/**/¦a", 14),
        quotes in text("'¦'a'¦''¦\"¦\"b\"¦e¦x¦n¦u&¦\\¦\n¦ ¦--¦$¦$$¦$a$¦a¦é", 10),
        escapes in text(r"\¦u¦U¦x¦d83d¦\ude00¦0000¦00e9¦c3¦\xa9¦377¦0¦é¦''¦\'", 6),
        everyday in text("select¦not¦a1¦U¦ ¦ ¦\n¦\x0b¦,¦(¦)¦[¦]¦;¦1 ¦2.5 ¦'a'¦ \"b\" ¦=¦+¦::¦.¦$1 ¦{", 90),
    ) {
        for text in [numbers, operators, quotes, format!("E'{escapes}'"), everyday] {
            assert_same_tokens(&text);
        }
    }
}
