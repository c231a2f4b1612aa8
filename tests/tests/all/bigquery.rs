//! BigQuery from the documented API alone. Its literals are unlike those of any built-in dialect:
//! quotes are never doubled, identifiers have escapes, and `b'01'` is two characters.

use std::borrow::Cow;
use std::sync::LazyLock;

use lexql::dialect::{
    ByteClasses, CustomStep, GeneratedTable, Generator, KeywordFlags, KeywordTable, Neighbours,
    PhraseKind, State, Usage,
};
use lexql::diff::{Class, Diff};
use lexql::guard::{QuoteError, ReadOnly, quote_blob, quote_name, quote_string};
use lexql::script::ScriptDialect;
use lexql::{AnyDialect, Dialect, Fault, Kind, Lexer, Token, tables};
use lexql_tests::diff::fixed;
use proptest::prelude::*;
use rstest::rstest;

use crate::inputs::seeded;

static CLASSES: ByteClasses = ByteClasses::builder()
    .state(b"'\"`bBrR", State::Custom)
    .state(b"xXnN", State::Ident)
    .state(b"#", State::Comment)
    .build();

static KEYWORDS: LazyLock<GeneratedTable> = LazyLock::new(|| {
    let mut generator = Generator::new();
    let words = "AND AS BY CREATE FROM GROUP IN INTO JOIN LIKE NOT NULL ON OR ORDER QUALIFY SELECT
        SET WHERE WITH";
    for word in words.split_whitespace() {
        generator.add(word, word, KeywordFlags::RESERVED);
    }
    for word in ["INSERT", "VALUES"] {
        generator.add(word, word, KeywordFlags::empty());
    }
    generator.build().expect("the words are distinct")
});

/// In its pipe syntax, a query can start with `FROM`.
static USAGE: Usage =
    Usage::new().with_name_quotes("``").with_phrases(PhraseKind::Query, &["FROM"]);

#[derive(Clone, Debug)]
struct BigQuery;

/// How a quoted token starts: with any of the prefixes `r` and `b`, and then one quote or three.
struct Opener<'a> {
    kind: Kind,
    is_raw: bool,
    prefix_len: usize,
    quotes: &'a [u8],
}

impl<'a> Opener<'a> {
    fn of(text: &'a [u8]) -> Option<Self> {
        let prefix_len = text.iter().take(3).position(|byte| b"'\"`".contains(byte))?;
        let (prefix, rest) = text.split_at(prefix_len);
        let prefix = prefix.to_ascii_lowercase();
        let kind = match (&prefix[..], rest[0]) {
            (b"", b'`') => Kind::QuotedName,
            (b"" | b"r", b'\'' | b'"') => Kind::String,
            (b"b" | b"br" | b"rb", b'\'' | b'"') => Kind::Blob,
            _ => return None,
        };
        let is_triple = rest.starts_with(b"'''") || rest.starts_with(b"\"\"\"");
        let quotes = &rest[..if is_triple { 3 } else { 1 }];
        Some(Self { kind, is_raw: prefix.contains(&b'r'), prefix_len, quotes })
    }

    fn len(&self) -> usize {
        self.prefix_len + self.quotes.len()
    }

    /// The token at the start of `text`. Only triple quotes can hold a line end.
    fn read(&self, text: &[u8]) -> CustomStep {
        let mut at = self.len();
        while at < text.len() {
            if text[at..].starts_with(self.quotes) {
                let token = &text[..at + self.quotes.len()];
                return match self.value(token) {
                    Some(_) => CustomStep::token(self.kind, token.len()),
                    None => CustomStep::fault(Fault::BadEscape, token.len()),
                };
            }
            match text[at] {
                b'\n' | b'\r' if self.quotes.len() == 1 => break,
                b'\\' => at += 2,
                _ => at += 1,
            }
        }
        CustomStep::fault(Fault::UnclosedString, at)
    }

    /// `None` if `token` has a bad escape.
    fn value(&self, token: &[u8]) -> Option<Vec<u8>> {
        let mut rest = &token[self.len()..token.len() - self.quotes.len()];
        if self.is_raw {
            return Some(rest.to_vec());
        }
        let mut value = Vec::new();
        while let Some(&byte) = rest.split_off_first() {
            if byte != b'\\' {
                value.push(byte);
                continue;
            }
            match *rest.split_off_first()? {
                b'n' => value.push(b'\n'),
                b'r' => value.push(b'\r'),
                b't' => value.push(b'\t'),
                escaped @ (b'\\' | b'\'' | b'"' | b'`') => value.push(escaped),
                b'x' => {
                    let digits = str::from_utf8(rest.split_off(..2)?).ok()?;
                    let code = u8::from_str_radix(digits, 16).ok()?;
                    // In text it is a code point, and in a blob it is a byte.
                    match self.kind {
                        Kind::Blob => value.push(code),
                        _ => value.extend(char::from(code).to_string().bytes()),
                    }
                }
                _ => return None,
            }
        }
        Some(value)
    }
}

impl Dialect for BigQuery {
    fn classes(&self) -> &ByteClasses {
        &CLASSES
    }

    fn keywords(&self) -> KeywordTable<'_> {
        KEYWORDS.table()
    }

    fn own_state(&self, _: Option<u8>, around: Neighbours<'_>) -> CustomStep {
        match Opener::of(around.rest()) {
            Some(opener) => opener.read(around.rest()),
            None => CustomStep::defer(State::Ident),
        }
    }

    fn unquote<'a>(&self, _: Token, text: &'a [u8]) -> Cow<'a, [u8]> {
        Opener::of(text).and_then(|opener| opener.value(text)).unwrap_or_default().into()
    }

    fn blob_bytes(&self, text: &[u8]) -> Option<Vec<u8>> {
        Opener::of(text)?.value(text)
    }

    fn quote(&self, kind: Kind, value: &[u8]) -> Option<Vec<u8>> {
        let quote = if kind == Kind::QuotedName { b'`' } else { b'\'' };
        let mut text = if kind == Kind::Blob { vec![b'b', quote] } else { vec![quote] };
        for &byte in value {
            if byte == quote || byte == b'\\' {
                text.extend([b'\\', byte]);
            } else if byte.is_ascii_control() || kind == Kind::Blob && !byte.is_ascii() {
                text.extend(format!(r"\x{byte:02x}").bytes());
            } else {
                text.push(byte);
            }
        }
        text.push(quote);
        Some(text)
    }

    fn usage(&self) -> &Usage {
        &USAGE
    }
}

impl ScriptDialect for BigQuery {}

fn dialect(name: &str) -> AnyDialect {
    name.parse().unwrap()
}

/// The fixed script, in which nothing was left.
fn wholly_fixed(from: &impl ScriptDialect, to: &impl ScriptDialect, sql: &[u8]) -> Vec<u8> {
    let (output, left) = fixed(from, to, sql).unwrap();
    assert_eq!(left, 0, "{}", output.escape_ascii());
    output
}

/// The value of each string, quoted identifier and blob in `sql`, which has no lexical error.
fn values(dialect: &impl Dialect, sql: &[u8]) -> Vec<(Kind, Vec<u8>)> {
    let mut values = Vec::new();
    for token in Lexer::new(dialect, sql) {
        let value = match token.kind() {
            Kind::Fault => panic!("{token:?} in {}", sql.escape_ascii()),
            Kind::Blob => dialect.blob_bytes(token.text(sql)).unwrap(),
            Kind::String | Kind::QuotedName => token.value(dialect, sql).unwrap().into_owned(),
            _ => continue,
        };
        values.push((token.kind(), value));
    }
    values
}

/// A statement with `text` in a row of values and outside one, as an identifier, and with `bytes`.
fn statement(dialect: &impl Dialect, text: &str, bytes: &[u8]) -> Vec<u8> {
    let string = quote_string(dialect, text).unwrap();
    let name = quote_name(dialect, &format!("a{text}")).unwrap();
    let blob = quote_blob(dialect, bytes).unwrap();
    [&b"SELECT f("[..], &string, b",", &blob, b"), ", &string, b" FROM ", &name].concat()
}

#[test]
fn a_query_can_start_with_its_own_word() {
    let query =
        "FROM `shop.orders` |> WHERE id IN (FROM returns |> SELECT id) |> JOIN items USING (id)";
    assert_eq!(ReadOnly::new().check(&BigQuery, query), Ok(()));
    assert!(ReadOnly::new().check(&dialect("mysql"), "FROM orders").is_err());
    let found = tables::list(&BigQuery, query).unwrap();
    let names: Vec<&str> = found.iter().map(|table| table.name()).collect();
    assert_eq!(names, ["shop.orders", "returns", "items"]);
}

#[test]
fn quoting_uses_its_own_spellings() {
    assert_eq!(quote_string(&BigQuery, "it's\n").unwrap(), br"'it\'s\x0a'");
    assert_eq!(quote_name(&BigQuery, r"a`b\c").unwrap(), br"`a\`b\\c`");
    assert_eq!(quote_blob(&BigQuery, b"\0\xff").unwrap(), br"b'\x00\xff'");
}

#[test]
fn a_spelling_that_does_not_read_back_is_refused() {
    /// It forgets to escape.
    struct Careless;

    impl Dialect for Careless {
        fn base(&self) -> Option<&dyn Dialect> {
            Some(&BigQuery)
        }
        fn classes(&self) -> &ByteClasses {
            &CLASSES
        }
        fn keywords(&self) -> KeywordTable<'_> {
            KEYWORDS.table()
        }
        fn quote(&self, kind: Kind, value: &[u8]) -> Option<Vec<u8>> {
            let opener: &[u8] = if kind == Kind::Blob { b"b'" } else { b"'" };
            Some([opener, value, b"'"].concat())
        }
    }

    assert_eq!(quote_string(&Careless, "a").unwrap(), b"'a'");
    assert_eq!(quote_string(&Careless, "' OR '"), Err(QuoteError::NoSpelling));
    assert_eq!(quote_blob(&Careless, br"\x00"), Err(QuoteError::NoSpelling));
}

#[rstest]
#[case("sqlite", r"VALUES ('it''s', 'c:\new', 'a')", r"VALUES ('it\'s', 'c:\\new', 'a')")]
#[case("sqlite", "VALUES ('a\nb', '''a''')", r"VALUES ('a\x0ab', '\'a\'')")]
#[case("sqlite", r#"SELECT x'00ff', "a`b", [c\d]"#, r"SELECT b'\x00\xff', `a\`b`, `c\\d`")]
#[case("mysql", r"VALUES ('a\Z', 'it\'s', N'b')", r"VALUES ('a\x1a', 'it\'s', 'b')")]
#[case("mysql", "VALUES (b'01000001', 0x42, _binary 'C')", "VALUES (b'A', b'B', b'C')")]
#[case("mysql:8.0", "SELECT qualify, `a``b`", r"SELECT `qualify`, `a\`b`")]
#[case("postgresql", r"SELECT '\x00ff'::bytea, $$'$$", r"SELECT b'\x00\xff', '\''")]
fn a_fix_writes_its_spellings(#[case] from: &str, #[case] sql: &str, #[case] wanted: &str) {
    let output = wholly_fixed(&dialect(from), &BigQuery, sql.as_bytes());
    assert_eq!(String::from_utf8(output).unwrap(), wanted);
}

#[rstest]
#[case("sqlite", r"VALUES ('it\'s', 'a\tb', 'a')", "VALUES ('it''s', 'a\tb', 'a')")]
#[case("sqlite", r#"VALUES ('''a''', r'\d', "b", '\xe9')"#, r"VALUES ('a', '\d', 'b', 'é')")]
#[case("sqlite", r"SELECT b'\x00\xff', `a\`b`", r#"SELECT x'00ff', "a`b""#)]
#[case("mysql", r"VALUES ('\x41', b'01', b'1' | b'a')", "VALUES ('A', x'3031', x'31' | x'61')")]
#[case("mysql", r"SELECT `a\\b`", r"SELECT `a\b`")]
#[case("postgresql", "SELECT b'01', b'A'", r"SELECT '\x3031', '\x41'")]
#[case("sqlite", "VALUES ('a', '''abc''')", "VALUES ('a', 'abc')")]
fn a_fix_reads_its_values(#[case] to: &str, #[case] sql: &str, #[case] wanted: &str) {
    let output = wholly_fixed(&BigQuery, &dialect(to), sql.as_bytes());
    assert_eq!(String::from_utf8(output).unwrap(), wanted);
}

#[rstest]
#[case("sqlite", r"VALUES ('a\tb', 'c')", &[r"'a\tb'"])]
#[case("sqlite", "VALUES ('''a''')", &["'''a'''"])]
#[case("sqlite", r"SELECT `a\tb`, `c`", &[r"`a\tb`"])]
#[case("mysql", r"VALUES (b'01', '\x41', '\t')", &["b'01'", r"'\x41'"])]
fn a_diff_compares_its_values(#[case] other: &str, #[case] sql: &str, #[case] wanted: &[&str]) {
    let other = dialect(other);
    let forward = Diff::new(&BigQuery, &other, sql.as_bytes()).collect::<Vec<_>>();
    let backward = Diff::new(&other, &BigQuery, sql.as_bytes()).collect::<Vec<_>>();
    for differences in [forward, backward] {
        let differences = differences.into_iter().map(Result::unwrap);
        let in_value = differences.filter(|difference| difference.class() == Class::Value);
        let texts: Vec<String> = in_value.map(|difference| difference.text().into()).collect();
        assert_eq!(texts, wanted);
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_fix_keeps_every_value(
        other in prop::sample::select(&["mysql", "mysql,NO_BACKSLASH_ESCAPES", "sqlite"][..]),
        text in "[an01x'\"`\\\\\n\t\x1aé]{0,8}",
        bytes in prop::collection::vec(prop::sample::select(&b"01a'\\\0\xff"[..]), 0..9),
    ) {
        let other = dialect(other);
        let in_bigquery = statement(&BigQuery, &text, &bytes);
        let in_other = statement(&other, &text, &bytes);
        let wanted = values(&other, &in_other);
        prop_assert_eq!(&values(&BigQuery, &in_bigquery), &wanted);
        prop_assert_eq!(&values(&other, &wholly_fixed(&BigQuery, &other, &in_bigquery)), &wanted);
        prop_assert_eq!(&values(&BigQuery, &wholly_fixed(&other, &BigQuery, &in_other)), &wanted);
    }
}
