//! What diffs and guards must know of MySQL beyond its tokens.

use lexql_core::{Syntax, Usage};

const HINT_WORDS: [&str; 2] = include!(concat!(env!("OUT_DIR"), "/hint_words.rs"));

/// In 5.7, and from 8.0 on.
pub(crate) static USAGES: [Usage; 2] =
    [OWN.with_hint_words(HINT_WORDS[0]), OWN.with_hint_words(HINT_WORDS[1])];

const OWN: Usage = USAGE.with_harmless_calls(include_str!("../tables/mysql-harmless-calls.tsv"));

/// What every version has, for another dialect of the [`Family`](crate::Family) to start from.
pub const USAGE: Usage = Usage::new()
    .with_server("mysql")
    .with_meanings(&[
        ("^", "bitwise XOR"),
        ("&&", "AND"),
        ("@", "the start of a variable"),
        ("!", "NOT"),
        ("<=>", "an equals that takes NULL for a value"),
    ])
    .with_name_quotes("``")
    .with_standard_literals()
    .with_harmful_openers("/*! /*M! $")
    .with_client("mysql", r"DELIMITER \d")
    .with_joined_strings()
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
