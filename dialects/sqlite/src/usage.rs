//! What a diff must know of SQLite beyond its tokens.

use lexql_core::Usage;

pub(crate) static USAGE: Usage =
    Usage::new().with_name_quotes("\"\"``[]").with_names_falling_back_to_strings();
