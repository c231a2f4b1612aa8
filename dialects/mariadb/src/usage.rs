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
const ORACLE_USAGE: Usage = USAGE.with_harmful_fields("NEXTVAL CURRVAL");

pub(crate) static ORACLE: Usage = ORACLE_USAGE;

/// The optimizer hints of version 12, such as the `NO_ICP` of `SELECT /*+ NO_ICP(t) */`.
const HINT_WORDS: &str = "BKA NO_BKA BNL NO_BNL MRR NO_MRR NO_ICP NO_RANGE_OPTIMIZATION QB_NAME
    MAX_EXECUTION_TIME SEMIJOIN NO_SEMIJOIN SUBQUERY JOIN_FIXED_ORDER JOIN_ORDER JOIN_PREFIX
    JOIN_SUFFIX INDEX NO_INDEX JOIN_INDEX NO_JOIN_INDEX GROUP_INDEX NO_GROUP_INDEX ORDER_INDEX
    NO_ORDER_INDEX MERGE NO_MERGE DERIVED_CONDITION_PUSHDOWN NO_DERIVED_CONDITION_PUSHDOWN
    SPLIT_MATERIALIZED NO_SPLIT_MATERIALIZED INDEX_MERGE NO_INDEX_MERGE ROWID_FILTER
    NO_ROWID_FILTER";

pub(crate) static DEFAULT_WITH_HINTS: Usage = USAGE.with_hint_words(HINT_WORDS);

pub(crate) static ORACLE_WITH_HINTS: Usage = ORACLE_USAGE.with_hint_words(HINT_WORDS);
