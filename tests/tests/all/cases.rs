//! The recorded cases, in-process. `cases/README.md` has their format.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::PathBuf;

use lexql::diff::Diff;
use lexql::guard::{ReadOnly, redact};
use lexql::mysql::{Digester, HintTokens};
use lexql::script::client::Setting;
use lexql::script::{ScriptDialect, ScriptOptions, ScriptReader};
use lexql::{AnyDialect, Feed, FeedToken, Lexer};
use rstest::rstest;
use serde_json::{Value, json};

const LEXICAL_MODES: [&str; 7] = [
    "ANSI_QUOTES",
    "HIGH_NOT_PRECEDENCE",
    "IGNORE_SPACE",
    "MSSQL",
    "NO_BACKSLASH_ESCAPES",
    "ORACLE",
    "PIPES_AS_CONCAT",
];

#[rstest]
fn every_case_agrees(#[files("cases/**/*.jsonl*")] path: PathBuf) {
    let file = File::open(&path).unwrap();
    let is_gzip = path.extension().is_some_and(|extension| extension == "gz");
    let source: Box<dyn Read> =
        if is_gzip { Box::new(flate2::read::GzDecoder::new(file)) } else { Box::new(file) };
    let mut count = 0;
    for line in BufReader::new(source).lines() {
        let line = line.unwrap();
        let case: Value = serde_json::from_str(&line).unwrap();
        for (key, answer) in answers(&case) {
            assert_eq!(answer, case[key], "{key} of {line}");
        }
        count += 1;
    }
    assert!(count > 0);
}

fn answers(case: &Value) -> Vec<(&'static str, Value)> {
    let input = match case["sql_hex"].as_str() {
        Some(hex) => (0..hex.len())
            .step_by(2)
            .map(|i| u8::from_str_radix(&hex[i..i + 2], 16).unwrap())
            .collect(),
        None => case["sql"].as_str().unwrap().as_bytes().to_vec(),
    };
    let dialect = |key: &str| -> AnyDialect {
        let prepare = (case["prepare"] == true).then_some("prepare");
        let parts =
            [case[key].as_str(), case["sql_mode"].as_str(), case["charset"].as_str(), prepare];
        parts.into_iter().flatten().collect::<Vec<_>>().join(",").parse().unwrap()
    };
    let has = |key| case.get(key).is_some();
    if has("tokens") {
        lexql_tests::lexing::check(&dialect("dialect"), &input);
        tokens(case, &dialect("dialect"), &input)
    } else if has("differences") {
        let rows = Diff::new(&dialect("from"), &dialect("to"), &input[..]).map(Result::unwrap);
        let rows = rows.filter(|row| row.class().changes_meaning());
        vec![("differences", rows.map(|row| json!([row.class(), row.span().start])).collect())]
    } else if has("read_only") {
        vec![("read_only", ReadOnly::new().check(&dialect("dialect"), &input).is_ok().into())]
    } else if has("redacted") {
        let (mut redacted, bare) =
            (Vec::new(), |text: &str| text.split_whitespace().collect::<String>());
        redact(&dialect("dialect"), &input, &mut redacted);
        let text = String::from_utf8(redacted).unwrap();
        // Whitespace does not count.
        let agrees = case["redacted"].as_str().is_some_and(|wanted| bare(wanted) == bare(&text));
        vec![("redacted", if agrees { case["redacted"].clone() } else { text.into() })]
    } else if has("tables") {
        let tables = lexql::tables::list(&dialect("dialect"), &input).unwrap();
        let mut pairs = Vec::new();
        for table in &tables {
            pairs.extend(table.accesses().map(|access| (table.name(), access.code())));
        }
        pairs.sort();
        pairs.dedup();
        vec![("tables", json!(pairs))]
    } else if has("summary") {
        vec![("summary", lexql::tables::summary(&dialect("dialect"), &input).into())]
    } else if has("digest") {
        let AnyDialect::MySql(session) = dialect("dialect") else { panic!("{case}") };
        let mut digester = Digester::new();
        let digest = digester.digest(&session, &input).unwrap();
        vec![("digest_text", digest.text().into()), ("digest", digest.to_string().into())]
    } else if has("leaves") {
        let script = statements(case, &dialect("dialect"), &[&input[..], b"\nSELECT 1;"].concat());
        let settings = script.last().unwrap().1.clone().client().settings();
        let changes_tokens = |mode: &&str| {
            dialect("dialect").name() == "mariadb" || !["MSSQL", "ORACLE"].contains(mode)
        };
        let left = settings.into_iter().filter(|(name, _)| case["leaves"].get(name).is_some());
        let left = left.map(|(name, value)| match value {
            Setting::Name(value) => (name, json!(value)),
            Setting::Names(on) => (
                name,
                LEXICAL_MODES
                    .into_iter()
                    .filter(|mode| on.contains(mode))
                    .filter(changes_tokens)
                    .collect(),
            ),
            _ => panic!("{value:?}"),
        });
        vec![("leaves", left.collect())]
    } else if has("statements") {
        vec![(
            "statements",
            statements(case, &dialect("dialect"), &input).into_iter().map(|s| s.0).collect(),
        )]
    } else {
        vec![("statement_count", statements(case, &dialect("dialect"), &input).len().into())]
    }
}

fn tokens(case: &Value, dialect: &AnyDialect, input: &[u8]) -> Vec<(&'static str, Value)> {
    let lexer = || Lexer::new(dialect, input).significant();
    let before_fault = || lexer().take_while(|token| token.fault().is_none());
    let rows = before_fault().enumerate().map(|(i, token)| {
        let mut row = vec![
            json!(token.server_name(dialect, input)),
            json!(token.start()),
            json!(token.end()),
        ];
        if !case["tokens"][i][3].is_null() {
            let value = token.value(dialect, input).unwrap();
            row.push(hex(&value).into());
        }
        row
    });
    let fault = lexer().find(|token| token.fault().is_some());
    let mut answers =
        vec![("tokens", rows.collect()), ("error_at", json!(fault.map(|token| token.start())))];
    if let (AnyDialect::MySql(session), Some(_)) = (dialect, case.get("hint_tokens")) {
        let inner = before_fault().flat_map(|token| HintTokens::new(session, input, token));
        let rows =
            inner.map(|token| json!([token.server_name(), token.span().start, token.span().end]));
        answers.push(("hint_tokens", rows.collect()));
    }
    if let (AnyDialect::PostgreSql(session), Some(_)) = (dialect, case.get("parser_tokens")) {
        let row = |fed: FeedToken<'_>| {
            let valued = fed.token().filter(|token| token.keyword().is_none());
            let value = valued
                .and_then(|token| session.fed_value(token, input))
                .map(|value| json!(hex(&value)));
            [json!(fed.server_name()), json!(fed.span().start)]
                .into_iter()
                .chain(value)
                .collect::<Value>()
        };
        let fed: Result<Vec<_>, _> = Feed::new(dialect, input).collect();
        answers.push((
            "parser_tokens",
            fed.map_or(Value::Null, |fed| {
                fed.into_iter().filter(|fed| !fed.is_end()).map(row).collect()
            }),
        ));
    }
    answers
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn statements(case: &Value, dialect: &AnyDialect, input: &[u8]) -> Vec<(String, AnyDialect)> {
    let options = ScriptOptions::new().with_routines(case["routines"] == true);
    let mut reader = ScriptReader::with_options(dialect, input, options);
    let mut statements = Vec::new();
    while let Some(piece) = reader.next_piece().unwrap() {
        assert!(!piece.notices().iter().any(|notice| notice.is_error()), "{piece:?}");
        if piece.is_statement() {
            statements
                .push((String::from_utf8_lossy(piece.bytes()).into(), piece.session().clone()));
        }
    }
    statements
}
