//! Describes PostgreSQL's grammar and functions, as far as the outline, diffs and guards need them.
//!
//! This is all data. Each method of [`Usage`] and each [`PhraseKind`] documents what it stands for.

use lexql_core::{OutlineRules, PhraseKind, Syntax, Usage};

pub(crate) static USAGE: Usage = BEFORE_19;

/// A diff must not advise `standard_conforming_strings=off`, which these versions refuse.
pub(crate) static USAGE_FROM_19: Usage = BEFORE_19.with_switches(&[]);

const BEFORE_19: Usage = STATEMENTS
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
    .with_prefix_words("OUT INOUT SETOF")
    .with_grouping_words("ROLLUP CUBE")
    .with_option_words("LANGUAGE")
    .with_operator_words(&[
        ("ISNULL", "IS NULL"),
        ("NOTNULL", "IS NOT NULL"),
        ("ILIKE SIMILAR OVERLAPS", ""),
    ])
    .with_value_words(
        "TRUE FALSE CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP LOCALTIME LOCALTIMESTAMP
        CURRENT_CATALOG CURRENT_ROLE CURRENT_SCHEMA CURRENT_USER SESSION_USER USER",
    )
    .with_type_words("INTERVAL VARYING PRECISION")
    .with_hex_string_type("bytea")
    .with_standard_literals()
    .with_string_prefix_keywords("N")
    .with_phrases(
        PhraseKind::Password,
        &[
            "CREATE|ALTER ROLE|USER|GROUP|SERVER [PASSWORD]",
            "FOREIGN DATA WRAPPER",
            "FOREIGN TABLE * OPTIONS (",
            "SERVER ? OPTIONS (",
            "IMPORT FOREIGN SCHEMA",
            "SUBSCRIPTION ? CONNECTION ?",
            // This is no syntax of PostgreSQL's, but people who know other servers try it.
            "IDENTIFIED BY ?",
        ],
    )
    .with_phrases(
        PhraseKind::PasswordOption,
        &["PASSWORD NULL", "PASSWORD|\"password\"|SSLPASSWORD [=] [(] ?"],
    )
    .with_system_schema("pg_catalog")
    .with_harmless_calls(include_str!("../tables/postgresql-harmless-calls.tsv"))
    // A function can be called like a field: `(9).pg_sleep` is `pg_sleep(9)`.
    .with_harmful_fields(include_str!("../tables/postgresql-harmful-fields.txt"))
    .with_meanings(&[
        ("^", "a power"),
        ("#", "bitwise XOR"),
        ("&&", "a test for overlap"),
        ("@", "the absolute value"),
        ("::", "a cast"),
    ]);

/// How PostgreSQL's statements differ from standard SQL.
const STATEMENTS: Usage = Usage::new()
    .with_outline_rules(OutlineRules::SELECT_INTO_CREATES_TABLE)
    .with_phrases(PhraseKind::ReadsTables, &["LOCK [TABLE]"])
    .with_phrases(PhraseKind::WritesTable, &["REFRESH MATERIALIZED VIEW"])
    .with_phrases(PhraseKind::CopiesTable, &["COPY [BINARY]"])
    .with_phrases(PhraseKind::WrapsStatement, &["PREPARE TRANSACTION", "PREPARE ?"])
    .with_phrases(
        PhraseKind::NamesObjects,
        &[
            "CREATE|ALTER|DROP EVENT TRIGGER",
            "CREATE|ALTER|DROP USER MAPPING [IF] [NOT] [EXISTS] FOR",
            "ALTER [MATERIALIZED] TABLE|VIEW ALL IN TABLESPACE",
            "REINDEX INDEX|TABLE|SCHEMA|DATABASE|SYSTEM [CONCURRENTLY]",
            "VACUUM|ANALYZE",
        ],
    )
    .with_phrases(PhraseKind::ExplainOption, &["ANALYSE"])
    .with_phrases(PhraseKind::ObjectModifier, &["UNLOGGED|CONCURRENTLY"])
    .with_phrases(PhraseKind::ReferencesTable, &["INHERITS|INHERIT", "NO INHERIT", "PARTITION OF"])
    .with_phrases(PhraseKind::AltersTable, &["ATTACH|DETACH PARTITION"])
    .with_phrases(
        PhraseKind::NoTable,
        &[
            "USER|SESSION_USER|SYSTEM_USER|LOCALTIME|LOCALTIMESTAMP",
            "CURRENT_CATALOG|CURRENT_DATE|CURRENT_ROLE|CURRENT_SCHEMA",
            "CURRENT_TIME|CURRENT_TIMESTAMP|CURRENT_USER",
            "COLLATION FOR",
            "ROWS FROM",
        ],
    )
    .with_phrases(PhraseKind::Upsert, &["DO UPDATE SET"])
    .with_phrases(PhraseKind::Inert, &["OPERATOR ( ? )", "OPERATOR ( ? . ? )", "PASSING"]);
