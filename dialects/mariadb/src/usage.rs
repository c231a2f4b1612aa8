//! Describes MariaDB's grammar and functions, as far as the outline, diffs and guards need them.
//!
//! It starts from MySQL's description, and states what differs.

use lexql_core::{OutlineRules, PhraseKind, Syntax, Usage};

use crate::{SqlMode, Version};

const USAGE: Usage = lexql_mysql::USAGE
    .with_server("mariadb")
    // Unlike MySQL, it keeps the backslash of patterns under NO_BACKSLASH_ESCAPES, and `x'10'` is
    // always a string.
    .with_pattern_escapes(Syntax::empty())
    .with_numeric_blobs("0x 0b b'")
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

/// The optimizer hints of version 12, such as the `NO_ICP` of `SELECT /*+ NO_ICP(t) */`.
const HINT_WORDS: &str = "BKA NO_BKA BNL NO_BNL MRR NO_MRR NO_ICP NO_RANGE_OPTIMIZATION QB_NAME
    MAX_EXECUTION_TIME SEMIJOIN NO_SEMIJOIN SUBQUERY JOIN_FIXED_ORDER JOIN_ORDER JOIN_PREFIX
    JOIN_SUFFIX INDEX NO_INDEX JOIN_INDEX NO_JOIN_INDEX GROUP_INDEX NO_GROUP_INDEX ORDER_INDEX
    NO_ORDER_INDEX MERGE NO_MERGE DERIVED_CONDITION_PUSHDOWN NO_DERIVED_CONDITION_PUSHDOWN
    SPLIT_MATERIALIZED NO_SPLIT_MATERIALIZED INDEX_MERGE NO_INDEX_MERGE ROWID_FILTER
    NO_ROWID_FILTER";

// The bits of an index into the variants of the usage.
const ORACLE: usize = 1;
const EMPTY_STRING_IS_NULL: usize = 2;
const HINTS: usize = 4;

const fn variant(bits: usize) -> Usage {
    let mut usage = USAGE;
    if bits & ORACLE != 0 {
        // In this mode, `s.NEXTVAL` and `s.CURRVAL` use the sequence `s`.
        usage = usage.with_harmful_fields("NEXTVAL CURRVAL");
    }
    if bits & EMPTY_STRING_IS_NULL != 0 {
        usage = usage.with_empty_string_as_null();
    }
    if bits & HINTS != 0 {
        usage = usage.with_hint_words(HINT_WORDS);
    }
    usage
}

/// Returns the usage of a session of this version and `sql_mode`.
#[inline]
pub(crate) fn for_session(version: Version, mode: SqlMode) -> &'static Usage {
    #[rustfmt::skip]
    static VARIANTS: [Usage; 8] = [
        variant(0), variant(1), variant(2), variant(3),
        variant(4), variant(5), variant(6), variant(7),
    ];
    let bit_if = |bit, is_set| if is_set { bit } else { 0 };
    &VARIANTS[bit_if(ORACLE, mode.contains(SqlMode::ORACLE))
        | bit_if(EMPTY_STRING_IS_NULL, mode.contains(SqlMode::EMPTY_STRING_IS_NULL))
        | bit_if(HINTS, version.has_hints())]
}
