//! Describes MariaDB's grammar and functions, as far as the outline, diffs and guards need them.
//!
//! It starts from MySQL's description, and states what differs.

use lexql_core::{OutlineRules, PhraseKind, Usage};

const USAGE: Usage = lexql_mysql::USAGE
    .with_server("mariadb")
    .with_outline_rules(OutlineRules::CTE_NAMES_IGNORE_CASE)
    .with_phrases(PhraseKind::WritesTable, &["LOAD DATA|XML * INTO TABLE", "DELETE HISTORY FROM"])
    .with_phrases(PhraseKind::WrapsStatement, &["SET STATEMENT", "ANALYZE"])
    .with_phrases(
        PhraseKind::Inert,
        &[
            "USE|FORCE|IGNORE INDEX|KEY FOR JOIN|ORDER|GROUP [BY]",
            "AGAINST",
            "FOR SYSTEM_TIME AS OF",
            "FOR SYSTEM_TIME FROM",
            "FOR PORTION OF ? FROM",
            "SYSTEM VERSIONING",
        ],
    )
    .with_harmless_calls(include_str!("../tables/mariadb-harmless-calls.tsv"));

pub(crate) static DEFAULT: Usage = USAGE;

/// Under `sql_mode=ORACLE`, `s.NEXTVAL` and `s.CURRVAL` use the sequence `s`.
pub(crate) static ORACLE: Usage = USAGE.with_harmful_fields("NEXTVAL CURRVAL");
