//! What diffs and guards must know of MySQL beyond its tokens.

use lexql_core::Usage;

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
    .with_harmful_openers("/*! /*M! $")
    .with_syntax_words(
        "IF WITH PARTITION CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP CURRENT_USER
        OUTFILE IGNORE",
    )
    .with_attribute_words("STORED VIRTUAL")
    .with_type_words(
        "TRUE FALSE BIGINT BINARY BLOB CHAR CHARACTER DEC DECIMAL DOUBLE FLOAT FLOAT4 FLOAT8 INT
        INT1 INT2 INT3 INT4 INT8 INTEGER LONG LONGBLOB LONGTEXT MEDIUMBLOB MEDIUMINT MEDIUMTEXT
        MIDDLEINT NUMERIC PRECISION REAL SMALLINT TINYBLOB TINYINT TINYTEXT UNSIGNED VARBINARY
        VARCHAR VARCHARACTER VARYING ZEROFILL",
    )
    .with_not_phrases("NULL IN LIKE BETWEEN EXISTS REGEXP RLIKE DETERMINISTIC ENFORCED FOUND");
