//! MariaDB under any version, mode and character set: tiling, values, and every path against the rest.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some((input, &choice)) = data.split_last_chunk() {
        lexql_tests::lexing::check(&lexql_tests::mariadb_from(choice), input);
    }
});
