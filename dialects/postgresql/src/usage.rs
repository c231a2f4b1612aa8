//! What a diff must know of PostgreSQL beyond its tokens.

use lexql_core::Usage;

pub(crate) static USAGE: Usage = Usage::new()
    .with_server("postgresql")
    .with_syntax_words("CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP CURRENT_USER CAST OUT INOUT")
    .with_type_words("TRUE FALSE")
    .with_meanings(&[
        ("^", "a power"),
        ("#", "bitwise XOR"),
        ("&&", "a test for overlap"),
        ("@", "the absolute value"),
        ("::", "a cast"),
    ]);
