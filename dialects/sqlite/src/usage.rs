//! Describes SQLite's grammar and functions, as far as the outline, diffs and guards need them.
//!
//! This is all data. Each method of [`Usage`] and each [`PhraseKind`] documents what it stands for.

use lexql_core::{OutlineRules, PhraseKind, Usage};

pub(crate) static USAGE: Usage = STATEMENTS
    .with_name_quotes("\"\"``[]")
    .with_standard_literals()
    .with_names_falling_back_to_strings()
    .with_client("sqlite3", "")
    .with_client_dropping_cr()
    .with_string_aliases()
    .with_64_bit_integers()
    .with_text_from_blob("(CAST(", " AS TEXT))")
    .with_option_words("PRAGMA RAISE")
    .with_operator_words(&[
        ("ISNULL", "IS NULL"),
        ("NOTNULL", "IS NOT NULL"),
        ("GLOB REGEXP MATCH", ""),
    ])
    .with_value_words("TRUE FALSE CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP")
    .with_harmless_calls(include_str!("../tables/sqlite-harmless-calls.tsv"))
    // These virtual tables act without a call. Their arguments come from `WHERE`, if at all.
    .with_harmful_names("pragma_optimize pragma_wal_checkpoint fsdir zipfile")
    // These prepare the SQL in a string, and some pragmas take effect when they are prepared.
    .with_harmful_tables("bytecode tables_used")
    // The builds that encrypt a database, such as SQLCipher, take its key in these ways.
    .with_phrases(
        PhraseKind::Password,
        &[
            "PRAGMA key|rekey|hexkey|hexrekey|textkey|textrekey [=|(] ?",
            "PRAGMA ? . key|rekey|hexkey|hexrekey|textkey|textrekey [=|(] ?",
            "ATTACH * KEY ?",
            // These are no syntax of SQLite's, but people who know other servers try them.
            "IDENTIFIED BY ?",
            "CREATE|ALTER USER|ROLE * PASSWORD ?",
        ],
    );

/// How SQLite's statements differ from standard SQL.
const STATEMENTS: Usage = Usage::new()
    .with_outline_rules(OutlineRules::STRINGS_AS_IDENTIFIERS)
    .with_outline_rules(OutlineRules::TABLE_AFTER_IN)
    .with_outline_rules(OutlineRules::TABLES_TAKE_ARGUMENTS)
    .with_outline_rules(OutlineRules::CTE_NAMES_IGNORE_CASE)
    .with_outline_rules(OutlineRules::CTES_ALWAYS_RECURSIVE)
    .with_phrases(
        PhraseKind::WriteWithModifiers,
        &["INSERT|UPDATE OR ROLLBACK|ABORT|REPLACE|FAIL|IGNORE"],
    )
    .with_phrases(PhraseKind::NamesObjects, &["ANALYZE|REINDEX"])
    .with_phrases(PhraseKind::ExplainOption, &["QUERY PLAN"])
    .with_phrases(PhraseKind::ObjectModifier, &["VIRTUAL"])
    .with_phrases(
        PhraseKind::TableFunction,
        &["json_each|json_tree|jsonb_each|jsonb_tree|generate_series|pragma_*"],
    )
    .with_phrases(PhraseKind::Upsert, &["DO UPDATE SET"]);
