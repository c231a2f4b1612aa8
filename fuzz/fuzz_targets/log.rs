//! Slow and general logs.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // A fuzzer would take long to find the first entry by itself.
    for start in ["", "# Query_time: 1\n", "\t\t 1 Query\t"] {
        lexql_tests::log::check(&[start.as_bytes(), data].concat());
    }
});
