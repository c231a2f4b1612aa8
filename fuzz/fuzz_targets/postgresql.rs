//! PostgreSQL under any version, setting and encoding. With the feature `pg_query`, also against its
//! own scanner.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some((input, &choice)) = data.split_last_chunk() {
        lexql_tests::lexing::check(&lexql_tests::postgresql_from(choice), input);
        #[cfg(feature = "pg_query")]
        lexql_bench::postgresql::assert_same_tokens(&String::from_utf8_lossy(input));
    }
});
