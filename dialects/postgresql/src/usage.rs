//! What diffs and guards must know of PostgreSQL beyond its tokens.

use lexql_core::Usage;

pub(crate) static USAGE: Usage = Usage::new()
    .with_server("postgresql")
    .with_syntax_words("CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP CURRENT_USER CAST OUT INOUT")
    .with_type_words("TRUE FALSE")
    .with_blobs_as_hex_strings()
    .with_system_schema("pg_catalog")
    .with_harmless_calls(include_str!("../tables/postgresql-harmless-calls.tsv"))
    // `(9).pg_sleep` is `pg_sleep(9)`.
    .with_harmful_fields(include_str!("../tables/postgresql-harmful-fields.txt"))
    .with_meanings(&[
        ("^", "a power"),
        ("#", "bitwise XOR"),
        ("&&", "a test for overlap"),
        ("@", "the absolute value"),
        ("::", "a cast"),
    ]);
