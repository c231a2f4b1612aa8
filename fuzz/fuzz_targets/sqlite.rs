//! SQLite likewise, and against the real `sqlite3GetToken`.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some((input, &[modes, omit])) = data.split_last_chunk() {
        lexql_tests::lexing::check(&lexql_tests::dialect_from([0, modes, omit]), input);
        lexql_bench::assert_same_tokens(input);
    }
});
