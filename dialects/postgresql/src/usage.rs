//! What diffs and guards must know of PostgreSQL beyond its tokens.

use lexql_core::{Syntax, Usage};

pub(crate) static USAGE: Usage = Usage::new()
    .with_server("postgresql")
    .with_client("psql", "")
    .with_free_labels(
        "ARRAY AS CREATE EXCEPT FETCH FOR FROM GRANT GROUP HAVING INTERSECT INTO ISNULL
        LIMIT NOTNULL OFFSET ON ORDER OVERLAPS RETURNING TO UNION WHERE WINDOW WITH",
    )
    .with_pattern_escapes(Syntax::empty())
    .with_switches(&[(
        Syntax::BACKSLASH_ESCAPES,
        ["standard_conforming_strings=on", "standard_conforming_strings=off"],
    )])
    .with_prefix_words("OUT INOUT")
    .with_grouping_words("ROLLUP CUBE")
    .with_option_words("LANGUAGE")
    .with_operator_words(&[
        ("ISNULL", "IS NULL"),
        ("NOTNULL", "IS NOT NULL"),
        ("ILIKE SIMILAR OVERLAPS", ""),
    ])
    .with_value_words("TRUE FALSE CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP CURRENT_USER")
    .with_type_words("INTERVAL VARYING PRECISION")
    .with_hex_string_type("bytea")
    .with_standard_literals()
    .with_string_prefix_keywords("N")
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
