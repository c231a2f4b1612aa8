//! The smaller parts of the library, through its public API.

use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering};

use lexql::diff::Diff;
use lexql::mysql::{Charset, Digester, HintTokens};
use lexql::place::{LineIndex, Place, Unit};
use lexql::{AnyDialect, Dialect, Fault, Feed, FeedError, Interner, Lexer, MySql, Sqlite, Warning};
use rstest::rstest;

#[rstest]
#[case("oracle", "unknown dialect `oracle`; the choices are mysql, sqlite, mariadb, postgresql")]
#[case("mysql:5.5", "the choices are 5.7, 8.0, 8.4")]
#[case("sqlite:2", "sqlite:3.55.0")]
#[case("mysql,ansi_quote", "did you mean `ANSI_QUOTES`?")]
#[case("mysql,windows-1252", "did you mean `latin1`?")]
#[case("mysql,nothing_like_it", "ANSI_QUOTES")]
#[case("sqlite,ANSI_QUOTES", "SQLite has no modes")]
fn unknown_names_get_help(#[case] text: &str, #[case] wanted: &str) {
    let error = text.parse::<AnyDialect>().unwrap_err().to_string();
    assert!(error.contains(wanted), "{error}");
}

#[test]
fn keyword_tables_are_small_and_follow_their_options() {
    let sqlite = Sqlite::default();
    assert_eq!(sqlite.keywords().len(), 147);
    assert!(sqlite.keywords().stats().text_bytes() <= 667);
    let name = |dialect: &str, sql: &str| {
        let dialect: AnyDialect = dialect.parse().unwrap();
        Lexer::new(&dialect, sql).next().unwrap().server_name(&dialect, sql).unwrap().to_owned()
    };
    assert_eq!(name("sqlite", "window w as"), "TK_WINDOW");
    assert_eq!(name("sqlite,OMIT_WINDOWFUNC", "window w as"), "TK_ID");
    assert_eq!(name("sqlite,OMIT_WINDOWFUNC", "no"), "TK_NO");
    assert_eq!(name("sqlite,OMIT_WINDOWFUNC,SQLITE_OMIT_FOREIGN_KEY", "no"), "TK_ID");
}

#[rstest]
#[case("1.e(", Warning::DroppedNumber)]
#[case("!!", Warning::DroppedMarks)]
#[case("\x01", Warning::StrayByte)]
fn misleading_tokens_warn(#[case] sql: &str, #[case] warning: Warning) {
    let tokens: Vec<_> = Lexer::new(MySql::default(), sql).map(|token| token.warning()).collect();
    assert_eq!(tokens, [Some(warning)]);
}

#[test]
fn lexing_goes_on_after_a_fault() {
    let faults: Vec<_> =
        Lexer::new(MySql::default(), "x'1g'a\0'b").map(|token| token.fault()).collect();
    assert_eq!(
        faults,
        [Some(Fault::MalformedHex), None, Some(Fault::NulByte), Some(Fault::UnclosedString)]
    );
}

#[test]
#[cfg(target_pointer_width = "64")]
fn input_past_the_limit_is_one_fault() {
    // Zeroed pages that are never touched take no memory.
    let input = vec![0u8; lexql::MAX_INPUT_BYTES + 1];
    let mut lexer = Lexer::new(Sqlite::default(), &input);
    lexer.rewind(lexer.checkpoint());
    let faults: Vec<_> = lexer.map(|token| token.fault()).collect();
    assert_eq!(faults, [Some(Fault::InputTooLong)]);
}

#[test]
fn values_are_borrowed_unless_they_must_change() {
    let value = |charset, sql: &'static [u8]| {
        let session = MySql::default().with_charset(charset);
        Lexer::new(&session, sql).next().unwrap().value_str(&session, sql)
    };
    assert!(matches!(value(Charset::UTF8MB4, "'é'".as_bytes()), Some(Cow::Borrowed("é"))));
    assert_eq!(value(Charset::GBK, b"'\xd5\\'").unwrap(), "誠");
    assert_eq!(value(Charset::CP850, b"'\x82'").unwrap(), "é");
    assert_eq!(value(Charset::CP852, b"'\x88'").unwrap(), "ł");
    assert_eq!(value(Charset::HP8, b"'\xc5'").unwrap(), "é");
    assert_eq!(value(Charset::HP8, b"'\xff'"), None);
    assert!(Charset::all().all(Charset::can_decode));
}

#[test]
fn tokens_know_their_surroundings() {
    let sql = "a\n /*! b */ c";
    let tokens =
        Lexer::new(MySql::default(), sql).filter(|token| token.kind() != lexql::Kind::Blank);
    let flags: Vec<_> =
        tokens.map(|t| (t.has_newline_before(sql), t.in_version_comment())).collect();
    assert_eq!(
        flags,
        [(false, false), (true, false), (false, true), (false, true), (false, false)]
    );
}

#[rstest]
#[case("mysql", "WITH /**/ ROLLUP with x", "WITH_ROLLUP_SYM WITH IDENT_QUOTED END_OF_INPUT")]
#[case("sqlite", "a; -- c", "TK_ID TK_SEMI END_OF_INPUT")]
#[case("sqlite", "", "TK_SEMI END_OF_INPUT")]
#[case("sqlite", "a 1x b", "TK_ID unrecognized token: \"1x\"")]
fn parsers_are_fed_as_by_the_server(
    #[case] dialect: AnyDialect,
    #[case] sql: &str,
    #[case] wanted: &str,
) {
    let items = Feed::new(&dialect, sql)
        .map(|item| item.map_or_else(|e| e.to_string(), |t| t.server_name().into()));
    assert_eq!(items.collect::<Vec<_>>().join(" "), wanted);
}

#[test]
fn a_feed_has_a_limit_and_can_be_interrupted() {
    let (session, flag) = (MySql::default(), AtomicBool::new(false));
    assert!(matches!(
        Feed::new(&session, "a b").with_max_len(2).next(),
        Some(Err(FeedError::TooLong { .. }))
    ));
    let mut feed = Feed::new(&session, "a b").with_max_len(3).with_interrupt(&flag);
    assert!(feed.next().unwrap().is_ok());
    std::thread::scope(|scope| drop(scope.spawn(|| flag.store(true, Ordering::Relaxed))));
    assert_eq!(feed.collect::<Vec<_>>(), [Err(FeedError::Interrupted)]);
}

#[rstest]
#[case("sqlite", "\u{feff}é😀 a".as_bytes(), [11, 4, 5])]
#[case("mysql,gb18030", b"\xd5\\\x94\x39\xfc\x36 a", [8, 4, 5])]
#[case("mysql,latin1", "é a".as_bytes(), [4, 4, 4])]
fn columns_count_in_the_sessions_set(
    #[case] dialect: AnyDialect,
    #[case] sql: &[u8],
    #[case] wanted: [u64; 3],
) {
    let place = |unit| LineIndex::new(&dialect, sql, unit).place(sql.len() - 1).unwrap().column();
    assert_eq!([Unit::Bytes, Unit::Chars, Unit::Utf16].map(place), wanted);
}

#[test]
fn places_past_the_text() {
    let sqlite = Sqlite::default();
    let index = LineIndex::new(&sqlite, "ab\nc", Unit::Chars);
    let offsets = [(1, 99), (2, 99), (3, 1), (0, 0)]
        .map(|(line, column)| index.offset(Place::new(line, column)));
    assert_eq!(offsets, [Some(2), Some(4), None, None]);
}

#[test]
fn equal_values_share_a_symbol() {
    let mut interner = Interner::new();
    let symbols = ["a", "ab", "", "é", "ab", "AB"].map(|value| interner.intern(value));
    assert_eq!(symbols.map(|symbol| symbol.index()), [97, 128, 129, 130, 128, 131]);
    assert_eq!(interner.resolve(symbols[0]), Some(&b"a"[..]));
}

#[test]
fn a_digest_stops_at_its_length_and_leaks_nothing_from_a_hint() {
    let text = |max, sql| {
        Digester::new()
            .with_max_digest_length(max)
            .digest(&MySql::default(), sql)
            .unwrap()
            .text()
            .to_owned()
    };
    assert_eq!(text(9, "SELECT a, bc, 1"), "SELECT `a` ,");
    assert!(!text(1024, "SELECT /*+ SET_VAR(a='my secret) */ 1").contains("secret"));
}

#[rstest]
#[case("''", "HINT_ERROR")]
#[case("a(@ ) 1.", "HINT_ARG_IDENT ( HINT_ERROR ) HINT_ERROR")]
#[case("é 1é", "HINT_ARG_IDENT HINT_ARG_IDENT")]
fn hints_go_on_after_errors(#[case] inside: &str, #[case] wanted: &str) {
    let (session, sql) = (MySql::default(), format!("SELECT /*+ {inside} */"));
    let hint = Lexer::new(&session, &sql).last().unwrap();
    let names: Vec<_> =
        HintTokens::new(&session, &sql, hint).map(|token| token.server_name()).collect();
    assert_eq!(names.join(" "), wanted);
}

#[rstest]
#[case("mysql", "sqlite", r#""it's""#, "'it''s'")]
#[case("mysql", "sqlite", r"'a\nb'", "'a\nb'")]
#[case("sqlite", "mysql", "[a b]", "`a b`")]
#[case("sqlite", "mysql", "1_000", "1000")]
#[case("sqlite", "mysql", "0x41", "65")]
#[case("mysql:8.0", "mysql:8.4", "qualify", "`qualify`")]
fn suggestions_are_read_alike(
    #[case] from: AnyDialect,
    #[case] to: AnyDialect,
    #[case] sql: &str,
    #[case] spelling: &str,
) {
    let difference = Diff::new(&from, &to, sql.as_bytes()).next().unwrap().unwrap();
    assert_eq!(difference.spelling(), Some(spelling));
    assert!(difference.suggestion().unwrap().contains(&format!(" {spelling} ")));
    assert_eq!(Diff::new(&from, &to, spelling.as_bytes()).count(), 0);
}

#[test]
fn serde_writes_tokens_and_dialect_strings() {
    let dialect: AnyDialect = serde_json::from_str(r#""mysql:8.0,gbk""#).unwrap();
    let json = serde_json::to_string(&(&dialect, Lexer::new(&dialect, "`a`").next())).unwrap();
    assert_eq!(json, r#"["mysql:8.0,gbk",{"kind":"quoted_name","start":0,"end":3}]"#);
}

#[test]
fn sessions_and_lexers_can_cross_threads() {
    fn is_shareable<T: Clone + Send + Sync>(_: &T) -> usize {
        size_of::<T>()
    }
    assert!(is_shareable(&AnyDialect::from(MySql::default())) <= 56);
    assert!(is_shareable(&Lexer::new(MySql::default(), "").checkpoint()) <= 24);
    is_shareable(&lexql::mysql::SessionTracker::new(MySql::default()));
}

#[test]
fn a_hex_literal_gets_both_its_spellings() {
    let row =
        Diff::new(&MySql::default(), &Sqlite::default(), &b"0x123"[..]).next().unwrap().unwrap();
    assert_eq!(
        row.suggestion().unwrap(),
        "write x'0123' to keep it a binary string, or 291 if a number is meant"
    );
}

#[rstest]
#[case("CREATE TABLE t (a, b INT GENERATED ALWAYS AS (1) STORED)", &[])]
#[case("SELECT RAISE(IGNORE)", &[])]
#[case("UPDATE t SET key = 1", &["key"])]
#[case("ALTER TABLE t ADD COLUMN key INT", &["key"])]
#[case("SELECT a AS key, stored FROM t", &["key", "stored"])]
fn reserved_words_are_found_where_names_stand(#[case] sql: &str, #[case] wanted: &[&str]) {
    let rows = Diff::new(&Sqlite::default(), &MySql::default(), sql.as_bytes()).map(Result::unwrap);
    let found: Vec<_> =
        rows.filter(|row| row.class().changes_meaning()).map(|row| row.text().to_owned()).collect();
    assert_eq!(found, wanted);
}

#[test]
fn a_diff_counts_columns_in_the_set_that_each_statement_has() {
    let (from, sql) = (MySql::default().with_charset(Charset::LATIN1), r#"é;SET NAMES gbk;"d""#);
    let row = Diff::new(&from, &Sqlite::default(), sql.as_bytes()).last().unwrap().unwrap();
    assert_eq!(row.place(), Place::new(1, 18));
}

#[test]
fn a_question_mark_is_a_value_in_any_session() {
    let hash = |sql| Digester::new().digest(&MySql::default(), sql).unwrap().hash();
    assert_eq!(hash("SELECT a IN (?, ?)"), hash("SELECT a IN (1)"));
}

#[test]
fn a_boxed_dialect_is_a_dialect() {
    let boxed: Box<dyn Dialect> = Box::new(Sqlite::default());
    assert_eq!(Lexer::new(boxed, "[a b]").count(), 1);
}
