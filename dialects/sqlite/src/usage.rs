//! What diffs and guards must know of SQLite beyond its tokens.

use lexql_core::Usage;

pub(crate) static USAGE: Usage = Usage::new()
    .with_name_quotes("\"\"``[]")
    .with_standard_literals()
    .with_names_falling_back_to_strings()
    .with_client("sqlite3", "")
    .with_text_from_blob("(CAST(", " AS TEXT))")
    .with_option_words("PRAGMA RAISE")
    .with_operator_words(&[
        ("ISNULL", "IS NULL"),
        ("NOTNULL", "IS NOT NULL"),
        ("GLOB REGEXP MATCH", ""),
    ])
    .with_value_words("TRUE FALSE CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP")
    .with_harmless_calls(include_str!("../tables/sqlite-harmless-calls.tsv"))
    // Tables that take their arguments from `WHERE`, or need none.
    .with_harmful_names("pragma_optimize pragma_wal_checkpoint fsdir zipfile");
