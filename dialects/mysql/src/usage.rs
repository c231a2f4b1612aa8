//! What the outline, diffs and guards must know of MySQL beyond its tokens.
//!
//! It is all data. A phrase such as `LOCK TABLE|TABLES` is a sequence of words, in the syntax of
//! `lexql_core::Cursor::eat`.

use lexql_core::{OutlineRules, PhraseKind, Syntax, Usage};

// This defines `HINT_WORDS_IN_5_7` and `HINT_WORDS_FROM_8_0`, the keywords of optimizer hints.
include!(concat!(env!("OUT_DIR"), "/hint_words.rs"));

pub(crate) static USAGE_IN_5_7: Usage = MYSQL_ONLY.with_hint_words(HINT_WORDS_IN_5_7);

pub(crate) static USAGE_FROM_8_0: Usage = MYSQL_ONLY
    .with_hint_words(HINT_WORDS_FROM_8_0)
    .with_window_functions(
        "CUME_DIST DENSE_RANK FIRST_VALUE LAG LAST_VALUE LEAD NTH_VALUE NTILE PERCENT_RANK RANK
        ROW_NUMBER",
    )
    .with_phrases(PhraseKind::Inert, INERT_PHRASES_FROM_8_0);

/// The `JOIN` or `ORDER BY` in `USE INDEX FOR JOIN (i)` starts no clause.
const INDEX_HINT: &str = "USE|FORCE|IGNORE INDEX|KEY FOR JOIN|ORDER|GROUP [BY]";

/// Before 8.0, the `FIRST` of `NTH_VALUE(a, 2) FROM FIRST OVER w` is a table, and `OVER` its alias.
const INERT_PHRASES_FROM_8_0: &[&str] =
    &[INDEX_HINT, "AGAINST", "MEMBER OF", "FROM FIRST|LAST [RESPECT|IGNORE] [NULLS] OVER"];

/// These include MariaDB's forms, because its queries are digested as MySQL's.
const PASSWORD_PHRASES: &[&str] = &[
    "IDENTIFIED BY RANDOM PASSWORD",
    "IDENTIFIED BY [PASSWORD] [(] ?",
    "IDENTIFIED BY ?",
    "IDENTIFIED WITH ? BY RANDOM PASSWORD",
    "IDENTIFIED WITH|VIA ? BY|AS|USING [PASSWORD|OLD_PASSWORD] [(] ?",
    "IDENTIFIED WITH|VIA ? BY|AS|USING ?",
    "IDENTIFIED WITH|VIA ? OR ? AS|USING [PASSWORD|OLD_PASSWORD] [(] ?",
    "SET PASSWORD FOR ? ( ) =|:= [PASSWORD|OLD_PASSWORD] [(] ?",
    "SET PASSWORD * =|:= [PASSWORD|OLD_PASSWORD] [(] ?",
    "SET PASSWORD * =|:= ?",
    "SET PASSWORD FOR|TO",
    "SET PASSWORD ?",
    "CREATE|ALTER [OR] [REPLACE] USER|ROLE|SERVER [IF] [NOT] [EXISTS] [PASSWORD]",
    "CHANGE MASTER|REPLICATION",
    "START SLAVE|REPLICA|GROUP_REPLICATION",
];

const PASSWORD_OPTIONS: &[&str] = &[
    "PASSWORD EXPIRE|HISTORY|REUSE|REQUIRE|NULL",
    "CURRENT|OLD PASSWORD",
    "PASSWORD|MASTER_PASSWORD|SOURCE_PASSWORD [=] [(] ?",
    "REPLACE ?",
    "OR ? AS|USING [PASSWORD|OLD_PASSWORD] [(] ?",
];

/// What every version of MySQL has, with the parts that its descendants do not share.
const MYSQL_ONLY: Usage = USAGE
    .with_outline_rules(OutlineRules::NO_FORWARD_CTE_REFERENCES)
    .with_harmless_calls(include_str!("../tables/mysql-harmless-calls.tsv"));

/// What every version has, for another dialect of the [`Family`](crate::Family) to start from.
pub const USAGE: Usage = STATEMENTS
    .with_server("mysql")
    .with_meanings(&[
        ("^", "bitwise XOR"),
        ("&&", "AND"),
        ("@", "the start of a variable"),
        ("!", "NOT"),
        ("<=>", "NULL-safe equality"),
    ])
    .with_name_quotes("``")
    .with_name_characters_up_to('\u{ffff}')
    .with_phrases(PhraseKind::Password, PASSWORD_PHRASES)
    .with_phrases(PhraseKind::PasswordOption, PASSWORD_OPTIONS)
    .with_standard_literals()
    .with_harmful_openers("/*! /*M! $")
    .with_client("mysql", r"DELIMITER \d")
    .with_client_dropping_cr()
    .with_joined_strings()
    .with_string_aliases()
    .with_numeric_blobs("0x 0b x' b'")
    .with_tuning_phrases(&[
        "ALTER TABLE ? DISABLE|ENABLE KEYS",
        "ALTER TABLE ? . ? DISABLE|ENABLE KEYS",
        "SQL_CACHE|SQL_NO_CACHE|SQL_BUFFER_RESULT|SQL_SMALL_RESULT|SQL_BIG_RESULT",
        "LOW_PRIORITY|HIGH_PRIORITY|DELAYED|QUICK",
        "DEFAULT CHARACTER SET ?",
        "DEFAULT CHARACTER SET ? COLLATE ?",
        "[DEFAULT] ENCRYPTION = ?",
        "TABLESPACE ? [STORAGE] [DISK|MEMORY]",
        "STORAGE DISK|MEMORY",
        "COLUMN_FORMAT ?",
        "PARTITION BY ...",
    ])
    .with_text_from_blob("CAST(", " AS CHAR)")
    .with_pattern_escapes(Syntax::BACKSLASH_ESCAPES)
    .with_switches(&[
        (Syntax::ANSI_QUOTES, ["a sql_mode without ANSI_QUOTES", "the sql_mode ANSI_QUOTES"]),
        (
            Syntax::PIPES_AS_CONCAT,
            ["a sql_mode without PIPES_AS_CONCAT", "the sql_mode PIPES_AS_CONCAT"],
        ),
        (Syntax::IGNORE_SPACE, ["a sql_mode without IGNORE_SPACE", "the sql_mode IGNORE_SPACE"]),
        (
            Syntax::HIGH_NOT_PRECEDENCE,
            ["a sql_mode without HIGH_NOT_PRECEDENCE", "the sql_mode HIGH_NOT_PRECEDENCE"],
        ),
        (
            Syntax::BACKSLASH_ESCAPES,
            ["the sql_mode NO_BACKSLASH_ESCAPES", "a sql_mode without NO_BACKSLASH_ESCAPES"],
        ),
    ])
    .with_prefix_words("SQL_CACHE SQL_NO_CACHE SQL_BUFFER_RESULT")
    .with_option_words("GET_FORMAT")
    .with_operator_words(&[("MOD", "%"), ("RLIKE", "REGEXP"), ("REGEXP DIV XOR SOUNDS", "")])
    .with_value_words("TRUE FALSE CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP CURRENT_USER")
    .with_type_words(
        "BIGINT BINARY BLOB CHAR CHARACTER DEC DECIMAL DOUBLE FLOAT FLOAT4 FLOAT8 INT
        INT1 INT2 INT3 INT4 INT8 INTEGER LONG LONGBLOB LONGTEXT MEDIUMBLOB MEDIUMINT MEDIUMTEXT
        MIDDLEINT NUMERIC PRECISION REAL SMALLINT TINYBLOB TINYINT TINYTEXT UNSIGNED VARBINARY
        VARCHAR VARCHARACTER VARYING ZEROFILL",
    )
    .with_not_phrases("NULL IN LIKE BETWEEN EXISTS REGEXP RLIKE DETERMINISTIC ENFORCED FOUND");

/// How MySQL's statements differ from standard SQL.
const STATEMENTS: Usage = Usage::new()
    .with_outline_rules(OutlineRules::MULTI_TABLE_WRITES)
    .with_outline_rules(OutlineRules::CTE_BODIES_HIDE_OUTER_CTES)
    .with_phrases(
        PhraseKind::WriteWithModifiers,
        &[
            "INSERT|REPLACE [LOW_PRIORITY|DELAYED|HIGH_PRIORITY] [IGNORE]",
            "UPDATE [LOW_PRIORITY] [IGNORE]",
            "DELETE [LOW_PRIORITY|QUICK|IGNORE] [LOW_PRIORITY|QUICK|IGNORE] [LOW_PRIORITY|QUICK|IGNORE]",
        ],
    )
    .with_phrases(
        PhraseKind::ReadsTables,
        &[
            "LOCK TABLE|TABLES",
            "HANDLER",
            "SHOW CREATE TABLE|VIEW",
            "SHOW [EXTENDED] [FULL] COLUMNS|FIELDS|INDEX|INDEXES|KEYS FROM|IN",
        ],
    )
    .with_phrases(PhraseKind::WritesTable, &["LOAD DATA|XML * INTO TABLE"])
    .with_phrases(PhraseKind::RenamesTables, &["RENAME TABLE|TABLES"])
    .with_phrases(
        PhraseKind::NamesObjects,
        &["USE", "ANALYZE|CHECK|CHECKSUM|OPTIMIZE|REPAIR [NO_WRITE_TO_BINLOG|LOCAL] TABLE|TABLES"],
    )
    .with_phrases(PhraseKind::ExplainOption, &["EXTENDED|PARTITIONS", "FORMAT = ?", "FOR SCHEMA|DATABASE ?"])
    .with_phrases(
        PhraseKind::ObjectModifier,
        &[
            "FULLTEXT|SPATIAL|VECTOR|ONLINE|IGNORE|AGGREGATE",
            "ALGORITHM = UNDEFINED|MERGE|TEMPTABLE",
            "SQL SECURITY DEFINER|INVOKER",
            "DEFINER = ? @ ?",
            "DEFINER = ? ( )",
            "DEFINER = ?",
        ],
    )
    .with_phrases(PhraseKind::ReferencesTable, &["UNION [=]"])
    .with_phrases(
        PhraseKind::AltersTable,
        &["EXCHANGE PARTITION ? WITH TABLE", "CONVERT PARTITION ? TO TABLE", "CONVERT TABLE"],
    )
    .with_phrases(PhraseKind::DefinesColumn, &["MODIFY [COLUMN]", "CHANGE [COLUMN] ?"])
    .with_phrases(PhraseKind::Join, &["STRAIGHT_JOIN"])
    .with_phrases(PhraseKind::NoTable, &["DUAL|JSON_TABLE"])
    .with_phrases(PhraseKind::Upsert, &["ON DUPLICATE KEY UPDATE"])
    .with_phrases(PhraseKind::Inert, &[INDEX_HINT, "AGAINST"]);
