//! Diffs and fixes between any two dialects.
#![no_main]

use lexql_tests::dialect_from;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some((input, &[a, b, c, d, e, f])) = data.split_last_chunk() {
        let (from, to) = (dialect_from([a, b, c]), dialect_from([d, e, f]));
        lexql_tests::diff::check(&from, &to, input);
        lexql_tests::diff::check_fix(&from, &to, input);
    }
});
