//! The rules of `lexql::check`.
//!
//! After adding a rule or changing a message, refresh the snapshots with
//! `INSTA_UPDATE=always cargo test -p lexql-tests check::`.

use std::fmt::Write;
use std::io::{self, Read};

use lexql::check::{Advice, CheckOptions, Checker, Diagnostic, Rule, Severity, check_script};
use lexql::guard::ReadOnly;
use lexql::script::{Script, ScriptDialect, ScriptError, ScriptOptions, Splitter};
use lexql::{AnyDialect, DynDialect, MySql};
use proptest::prelude::*;

use crate::inputs::{one_of, seeded};
use crate::tsql::TSql;

/// A script that breaks one rule.
struct Fixture {
    dialect: &'static str,
    script: Vec<u8>,
    /// Whether the whole script is one query.
    is_raw: bool,
}

impl Fixture {
    fn new(dialect: &'static str, script: impl AsRef<[u8]>) -> Self {
        Self { dialect, script: script.as_ref().to_vec(), is_raw: false }
    }

    fn raw(self) -> Self {
        Self { is_raw: true, ..self }
    }

    /// The fixture for `rule`, or `None` if a new rule has none yet.
    fn of(rule: Rule) -> Option<Self> {
        let mysql = |script: &str| Self::new("mysql", script);
        let postgresql = |script: &str| Self::new("postgresql", script);
        let sqlite = |script: &str| Self::new("sqlite", script);
        Some(match rule.code() {
            "unclosed-string" => mysql("SELECT 1;\nSELECT 'é', 'a;\nSELECT 2;"),
            "unclosed-name" => sqlite("SELECT [a FROM t;"),
            "unclosed-comment" => mysql("SELECT 1; /* a"),
            "unclosed-hint" => mysql("SELECT /*+ BKA(t)"),
            "unclosed-version-comment" => mysql("SELECT 1 /*!50003 + 2"),
            "malformed-hex" => mysql("SELECT x'123';"),
            "malformed-bits" => mysql("SELECT b'102';"),
            "malformed-number" => postgresql("SELECT 1st;"),
            "malformed-variable" => sqlite("SELECT : FROM t;"),
            "nul-byte" => mysql("SELECT \0 1").raw(),
            "illegal-byte" => sqlite("SELECT 2 ^ 3;"),
            "empty-name" => postgresql("SELECT \"\";"),
            "bad-escape" => postgresql(r"SELECT E'\u12';"),
            "long-operator" => postgresql(&format!("SELECT 1 {} 2;", "<".repeat(64))),
            "dropped-number" => mysql("SELECT 1.e(2);"),
            "dropped-marks" => mysql("SELECT !!1;"),
            "stray-byte" => mysql("SELECT \x7f;"),
            // The server skips the comment, but the client sees a quote in it.
            "unclosed" => mysql("SELECT /*!99999 ' */ 1;"),
            "bad-command" => mysql(r"SELECT 1 \z;"),
            "bad-delimiter" => mysql("DELIMITER\nSELECT 1;"),
            "doubtful-command" => mysql("DELIMITER$$\nSELECT 1$$"),
            "after-quit" => mysql("quit\nDROP TABLE t;"),
            "routine-cut-open" => mysql("CREATE PROCEDURE p() BEGIN DO 1; END;"),
            "version-comment-cut-open" => mysql("/*!50003 DO 1; DO 2 */;"),
            "missing-end" => sqlite("CREATE TRIGGER t AFTER INSERT ON a BEGIN SELECT 1;"),
            "session" => mysql("SET sql_mode = 'NO_SUCH_MODE';"),
            "cut-short" => mysql("INSERT INTO t VALUES (1), (2"),
            "other-dialect" => mysql("PRAGMA foreign_keys=OFF;\nSELECT 1;"),
            "log-file" => mysql("# Query_time: 1\nSELECT 1;"),
            "encoding" => Self::new("mysql", b"SELECT 'd\xe9j\xe0 cr\xe9\xe9';"),
            "cr-line-ends" => mysql("-- a note\rSELECT 1;\r"),
            "odd-character" => mysql("SELECT\u{a0}1, ‘a’;"),
            "read-only-command" => postgresql("SELECT 'DROP TABLE t' \\gexec\n"),
            "read-only-no-query" => mysql("").raw(),
            "read-only-second-statement" => mysql("SELECT 1; SELECT 2").raw(),
            "read-only-flawed-token" => mysql("SELECT !!1;"),
            "read-only-hidden-code" => mysql("SELECT 1; /*!99999 DROP TABLE t */"),
            "read-only-not-a-query" => mysql("SELECT 1;\nDROP TABLE t;"),
            "read-only-malformed" => mysql("SELECT 1);"),
            "read-only-too-deep" => mysql(&format!("SELECT\n{}\n(1;", "(".repeat(1000))),
            "read-only-into" => mysql("SELECT 1 INTO @a;"),
            "read-only-locking" => mysql("SELECT a FROM t FOR UPDATE;"),
            "read-only-assignment" => mysql("SELECT @a := 1;"),
            "read-only-sequence" => Self::new("mariadb", "SELECT NEXT VALUE FOR s;"),
            "read-only-function" => mysql("SELECT sleep(9);"),
            _ => return None,
        })
    }
}

fn diagnostics(
    session: &impl ScriptDialect,
    script: &[u8],
    options: &CheckOptions,
) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    check_script(session, script, options, |diagnostic| found.push(diagnostic)).unwrap();
    found
}

/// What `split --no-check` reports.
fn notices(session: &AnyDialect, script: &[u8]) -> Vec<Diagnostic> {
    let mut checker = Checker::new(session, &CheckOptions::new());
    let mut found = Vec::new();
    for piece in Script::new(session, script).map(Result::unwrap) {
        checker.start_piece(&piece);
        checker.end_piece(&piece, &mut |diagnostic: Diagnostic| found.push(diagnostic));
    }
    found
}

fn codes(diagnostics: &[Diagnostic]) -> Vec<&'static str> {
    diagnostics.iter().map(Diagnostic::code).collect()
}

/// The script, and under it each diagnostic with its span and its excerpt.
fn render(fixture: &Fixture, diagnostics: &[Diagnostic]) -> String {
    let script = String::from_utf8_lossy(&fixture.script);
    let mut text = format!("{}: {script:?}\n", fixture.dialect);
    for diagnostic in diagnostics {
        let excerpt = diagnostic.excerpt();
        let line = format!("{}«{}»{}", excerpt.before(), excerpt.marked(), excerpt.after());
        writeln!(text, "\n{diagnostic}\n  bytes {:?}: {line:?}", diagnostic.span()).unwrap();
    }
    text
}

#[test]
fn every_rule_has_a_fixture_and_a_snapshot() {
    for rule in Rule::all() {
        let code = rule.code();
        let fixture = Fixture::of(rule).unwrap_or_else(|| panic!("`{code}` has no fixture"));
        let mut options =
            CheckOptions::new().with_script_options(ScriptOptions::new().with_raw(fixture.is_raw));
        if code.starts_with("read-only-") {
            options = options.with_read_only(ReadOnly::new());
        }
        let session: AnyDialect = fixture.dialect.parse().unwrap();
        let found = diagnostics(&session, &fixture.script, &options);

        let own = found.iter().find(|diagnostic| diagnostic.code() == code);
        assert_eq!(own.map(Diagnostic::severity), Some(rule.severity()), "{code}: {found:?}");
        let rendered = render(&fixture, &found);
        assert!(!rendered.contains(" --"), "the library names a flag: {rendered}");
        insta::with_settings!({ omit_expression => true }, {
            insta::assert_snapshot!(code, rendered);
        });
    }
}

#[test]
fn an_open_comment_has_the_same_diagnostic_if_tokens_are_not_checked() {
    let session: AnyDialect = "sqlite".parse().unwrap();
    let script = b"SELECT 1; /* a";
    let found = notices(&session, script);
    assert_eq!(codes(&found), ["unclosed-comment"]);
    assert_eq!(found, diagnostics(&session, script, &CheckOptions::new()));
}

#[test]
fn no_two_rules_share_a_code() {
    for rule in Rule::all() {
        assert_eq!(Rule::from_code(rule.code()), Some(rule));
    }
    assert_eq!(Rule::from_code("no-such-rule"), None);
}

#[test]
fn the_manual_lists_the_registry() {
    let manual = include_str!("../../../docs/check.md");
    let (_, section) = manual.split_once("\n## Codes\n").unwrap();
    let lines = section.lines().take_while(|line| !line.starts_with('#'));
    let documented: Vec<&str> = lines.filter(|line| line.starts_with("| `")).collect();
    let registered: Vec<String> = Rule::all()
        .map(|rule| format!("| `{}` | {} | {} |", rule.code(), rule.severity(), rule.description()))
        .collect();
    assert_eq!(documented, registered);
}

#[test]
fn a_third_party_dialect_gets_the_rules() {
    let tsql = TSql { quoted_identifier: true };
    let script = "SELECT\u{a0}1\nGO\nPRAGMA a;\nSELECT ([a";
    let options = CheckOptions::new();
    let found = diagnostics(&tsql, script.as_bytes(), &options);
    assert_eq!(codes(&found), ["odd-character", "other-dialect", "unclosed-name"]);
    assert_eq!(found[2].place().to_string(), "4:9");
    assert_eq!(diagnostics(&DynDialect::new(tsql), script.as_bytes(), &options), found);
}

#[test]
fn the_advice_on_an_encoding_is_data() {
    let script = "SET NAMES ascii; SELECT 'Москва', 'таблица заказов', 'дата создания';";
    let (script, ..) = encoding_rs::WINDOWS_1251.encode(script);
    let found = diagnostics(&MySql::default(), &script, &CheckOptions::new());
    assert_eq!(found[0].message(), "this is not valid ascii");
    let Some(Advice::UseEncoding { guess, current, is_set_by_script, .. }) = found[0].advice()
    else {
        panic!("{found:?}");
    };
    assert_eq!((guess, current, is_set_by_script), ("windows-1251", Some("ascii"), true));
}

#[test]
fn the_summary_counts_what_was_reported() {
    let script = &b"DO !!1; DO !!2; DO x'1';"[..];
    let mut severities = Vec::new();
    let report = |diagnostic: Diagnostic| severities.push(diagnostic.severity());
    let summary = check_script(&MySql::default(), script, &CheckOptions::new(), report).unwrap();
    assert_eq!(severities, [Severity::Warning, Severity::Warning, Severity::Error]);
    assert_eq!((summary.statements(), summary.errors(), summary.warnings()), (3, 1, 2));
}

struct BrokenSource;

impl Read for BrokenSource {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("broken"))
    }
}

#[test]
fn the_text_before_a_failure_is_checked() {
    let source = b"DO x'1'; DO caf\xe9;\nDO 2".chain(BrokenSource);
    let mut found = Vec::new();
    let report = |diagnostic| found.push(diagnostic);
    let result = check_script(&MySql::default(), source, &CheckOptions::new(), report);
    assert!(matches!(result, Err(ScriptError::Io(_))), "{result:?}");
    assert_eq!(codes(&found).first(), Some(&"malformed-hex"));
    assert_eq!(codes(&found).last(), Some(&"encoding"));
}

#[test]
fn a_query_that_cannot_be_read_is_not_called_missing() {
    let options = CheckOptions::new()
        .with_script_options(ScriptOptions::new().with_raw(true))
        .with_read_only(ReadOnly::new());
    let report = |diagnostic| panic!("{diagnostic}");
    assert!(check_script(&MySql::default(), BrokenSource, &options, report).is_err());
}

/// Checks `script` while it is pushed to a splitter `chunk_len` bytes at a time.
fn check_in_chunks(
    session: &AnyDialect,
    script: &[u8],
    options: &CheckOptions,
    chunk_len: usize,
) -> Vec<Diagnostic> {
    let mut splitter = Splitter::new(session);
    let mut checker = Checker::new(session, options);
    let mut found = Vec::new();
    for chunk in script.chunks(chunk_len).map(Some).chain([None]) {
        match chunk {
            Some(chunk) => splitter.push(chunk),
            None => splitter.finish(),
        }
        while let Some(piece) = splitter.next_piece().unwrap() {
            checker.check_piece(&piece, |diagnostic| found.push(diagnostic));
        }
    }
    checker.finish(|diagnostic| found.push(diagnostic));
    found
}

const FRAGMENTS: &str = "SELECT ¦a¦(¦)¦,¦;¦\n¦\r¦'¦\"¦`¦$$¦/*¦*/¦/*!50003 ¦-- ¦x'1'¦!!¦é¦\u{a0}¦\\W¦\\g¦\
    \nDELIMITER$$\n¦\nDELIMITER //\n¦//¦PRAGMA a¦SET NAMES ascii;¦COPY t FROM stdin;\n¦\nquit\n";

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn chunks_change_no_diagnostic_and_each_has_its_line(
        dialect in prop::sample::select(AnyDialect::NAMES),
        fragments in prop::collection::vec(one_of(FRAGMENTS), 0..20),
        chunk_len in 1..9usize,
    ) {
        let session: AnyDialect = dialect.parse().unwrap();
        let script = fragments.concat();
        let options = CheckOptions::new().with_read_only(ReadOnly::new());
        let found = diagnostics(&session, &script, &options);
        prop_assert_eq!(&check_in_chunks(&session, &script, &options, chunk_len), &found);
        for diagnostic in found {
            prop_assert!(Rule::from_code(diagnostic.code()).is_some());
            prop_assert!(diagnostic.span().end <= script.len() as u64);
            let before = &script[..diagnostic.span().start as usize];
            let line_feeds = before.iter().filter(|&&byte| byte == b'\n').count();
            prop_assert_eq!(diagnostic.place().line(), line_feeds as u64 + 1);
        }
    }
}
