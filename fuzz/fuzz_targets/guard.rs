//! Redacting, quoting, the read-only check and tables, in any dialect.
#![no_main]

use lexql_tests::{dialect_from, guard, tables};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some((input, &choice)) = data.split_last_chunk() {
        let dialect = dialect_from(choice);
        guard::check(&dialect, input);
        tables::check(&dialect, input);
        guard::check_quotes(&dialect, input, input);
    }
});
