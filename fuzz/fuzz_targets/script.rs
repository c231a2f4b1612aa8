//! Scripts of any dialect, in any chunks.
#![no_main]

use lexql::script::ScriptOptions;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some((input, &[kind, modes, charset, limit, ref sizes @ ..])) =
        data.split_last_chunk::<7>()
    {
        let max_statement = if limit > 200 { usize::from(limit - 200) } else { usize::MAX };
        let options =
            ScriptOptions::new().with_routines(kind & 16 != 0).with_max_statement(max_statement);
        lexql_tests::script::check(
            &lexql_tests::dialect_from([kind, modes, charset]),
            &options,
            input,
            sizes,
        );
    }
});
