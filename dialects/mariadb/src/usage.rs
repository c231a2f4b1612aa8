//! What diffs and guards must know of MariaDB beyond its tokens.

use lexql_core::Usage;

const USAGE: Usage = lexql_mysql::USAGE
    .with_server("mariadb")
    .with_harmless_calls(include_str!("../tables/mariadb-harmless-calls.tsv"));

/// Without and with `ORACLE`.
pub(crate) static USAGES: [Usage; 2] = [USAGE, USAGE.with_harmful_fields("NEXTVAL CURRVAL")];
