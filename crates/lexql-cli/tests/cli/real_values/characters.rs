//! Generates strings with the characters of each character set: every byte of a single-byte set,
//! and every pair of bytes of a multi-byte one.

use lexql::Dialect;
use lexql::mysql::Charset;
use lexql::postgresql::Encoding;

use super::sessions::{Product, Servers};
use super::{Expression, Session, ValueType};

/// How many characters share a string. One that lexql cannot decode always has its own.
const CHARACTERS_PER_STRING: usize = 100;
/// How many characters of a set are moved to another set one by one.
const SAMPLE_SIZE: usize = 130;

/// Names of sets that agree on most characters, so that a shortcut might take them for the same.
const LOOKALIKES: [&[&str]; 5] = [
    &["mariadb:10.11,sjis", "mariadb:10.11,cp932", "postgresql:15,SJIS"],
    &[
        "mariadb:10.11,latin1",
        "mariadb:10.11,latin5",
        "postgresql:15,LATIN1",
        "postgresql:15,LATIN9",
    ],
    &["mariadb:10.11,gbk", "mariadb:10.11,gb2312", "postgresql:15,GBK"],
    &["mariadb:10.11,big5", "mysql:8.4,big5", "postgresql:15,BIG5"],
    &["mariadb:10.11,ujis", "mariadb:10.11,eucjpms", "postgresql:15,EUC_JP"],
];

/// Returns a session for each character set of each server.
pub(super) fn families(servers: &Servers) -> [Vec<Session<'_>>; 3] {
    // `binary` has no characters, and the UTF-8 sets need no table.
    let charsets =
        || Charset::all().filter(|set| !set.name().starts_with("utf8") && set.name() != "binary");
    let mariadb = charsets().filter(|&charset| charset != Charset::GB18030);
    // A database in UTF-8 converts neither of these.
    let encodings =
        Encoding::all().filter(|set| !["SQL_ASCII", "MULE_INTERNAL", "UTF8"].contains(&set.name()));
    [
        mariadb.map(|charset| format!("mariadb:10.11,{charset}")).collect::<Vec<_>>(),
        charsets().map(|charset| format!("mysql:8.4,{charset}")).collect(),
        encodings.map(|encoding| format!("postgresql:15,{encoding}")).collect(),
    ]
    .map(|names| servers.sessions(&names))
}

/// Returns the sessions with the sets that are most like that of `session`, or else `other`.
pub(super) fn neighbours<'a>(
    servers: &'a Servers,
    session: &Session,
    other: Option<&Session<'a>>,
) -> Vec<Session<'a>> {
    let is_own = |name: &&str| name.rsplit(',').next() == session.dialect.charset_name();
    match LOOKALIKES.iter().find(|names| names.iter().any(is_own)) {
        Some(names) => servers.sessions(names),
        None => other.into_iter().cloned().collect(),
    }
}

/// Returns the bytes of each character that is not the same in all sets.
pub(super) fn sequences(session: &Session) -> Vec<Vec<u8>> {
    let dialect = &session.dialect;
    let mut candidates = Vec::new();
    for lead in 0x80..=0xff {
        candidates.extend((0x40..=0xfe).map(|trail| vec![lead, trail]));
        candidates.extend((0xa1..=0xfe).map(|trail| vec![0x8f, lead, trail]));
        candidates.push(vec![0x81, b'0', lead, b'7']);
    }
    // PostgreSQL refuses a character that it cannot convert, but MySQL takes it for text.
    candidates.retain(|bytes| match session.product {
        Product::PostgreSql => dialect.decode(bytes).is_some_and(|text| text.chars().count() == 1),
        _ => dialect.classes().char_len(bytes) == bytes.len(),
    });
    let takes_any_byte = candidates.is_empty() && session.product != Product::PostgreSql;
    let is_character = |byte: &u8| takes_any_byte || dialect.decode(&[*byte]).is_some();
    let singles = (0x80..=0xff).chain(*b"@[]^`{|}~").filter(is_character);
    singles.map(|byte| vec![byte]).chain(candidates).collect()
}

fn string(group: &'static str, body: &[u8]) -> Expression {
    Expression { group, value_type: ValueType::Text, sql: [b"'", body, b"'"].concat() }
}

/// Returns evenly spread items of `all`.
fn sample<T>(all: &[T]) -> impl Iterator<Item = &T> {
    all.iter().step_by((all.len() / SAMPLE_SIZE).max(1))
}

/// Returns strings in the set of `session`, with each character that lexql decodes, and some of the
/// others.
pub(super) fn in_own_set(session: &Session, sequences: &[Vec<u8>]) -> Vec<Expression> {
    let (decoded, others): (Vec<_>, Vec<_>) =
        sequences.iter().cloned().partition(|bytes| session.dialect.decode(bytes).is_some());
    let chunks = decoded.chunks(CHARACTERS_PER_STRING);
    let mut strings: Vec<_> = chunks.map(|chunk| string("from a set", &chunk.concat())).collect();
    strings.extend(sample(&others).map(|bytes| string("not decoded", bytes)));
    strings
}

/// Returns SQLite's strings with each character that the set of `session` should hold.
pub(super) fn in_utf8(session: &Session, sequences: &[Vec<u8>]) -> Vec<Expression> {
    let decoded: Vec<_> =
        sequences.iter().filter_map(|bytes| session.dialect.decode(bytes)).collect();
    let bodies =
        decoded.chunks(CHARACTERS_PER_STRING).map(|chunk| chunk.concat().replace('\'', "''"));
    bodies.map(|body| string("to a set", body.as_bytes())).collect()
}

/// Returns a string for each of the first characters, where sets differ most, and for some others.
pub(super) fn one_by_one(sequences: &[Vec<u8>]) -> Vec<Expression> {
    let (first, rest) = sequences.split_at(sequences.len().min(SAMPLE_SIZE));
    first.iter().chain(sample(rest)).map(|bytes| string("between sets", bytes)).collect()
}
