//! Diffs and fixes between any two dialects.
#![no_main]

use lexql_tests::dialect_from;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some((input, &[a, b, c, d, e, f, which])) = data.split_last_chunk() {
        let (from, to) = (dialect_from([a, b, c]), dialect_from([d, e, f]));
        // One check for each input, so that many are tried.
        match which % 6 {
            which @ 0..4 => lexql_tests::diff::check_one(&from, &to, input, which),
            _ => lexql_tests::diff::check_fix(&from, &to, input),
        }
    }
});
