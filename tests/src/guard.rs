//! Checks of guards.

use lexql::dialect::Syntax;
use lexql::guard::{
    ReadOnly, fingerprint, parameters, quote_blob, quote_name, quote_string, redact, verb,
};
use lexql::{Dialect, Kind, Lexer, Mark};

/// Each guard takes any bytes, and what passes as read-only is one clean statement.
pub fn check(dialect: &impl Dialect, input: &[u8]) {
    let tokens: Vec<_> = Lexer::new(dialect, input).significant().collect();
    let has_fault = tokens.iter().any(|token| token.fault().is_some());
    match ReadOnly::new().check(dialect, input) {
        Ok(()) => {
            let semicolon = tokens.iter().position(|token| token.mark() == Some(Mark::Semicolon));
            assert!(!has_fault && semicolon.is_none_or(|at| at + 1 == tokens.len()));
            let verbs = ["SELECT", "VALUES", "TABLE", "SHOW", "EXPLAIN", "DESCRIBE", "DESC"];
            assert!(verb(dialect, input).is_some_and(|verb| verbs.contains(&verb)));
        }
        Err(refusal) => assert!(input.get(refusal.span()).is_some()),
    }
    let mut redacted = Vec::new();
    redact(dialect, input, &mut redacted);
    assert!(redacted.len() <= 2 * input.len() + 1);
    assert!(fingerprint(dialect, input, &mut String::new()).is_some() || has_fault);
    assert!(parameters(dialect, input).is_sorted_by(|a, b| a.span().end <= b.span().start));
}

/// What is quoted reads back as one token of that value, with `after` behind it, and valid text
/// without a NUL can always be quoted.
pub fn check_quotes(dialect: &impl Dialect, value: &[u8], after: &[u8]) {
    let first = |quoted: &[u8]| {
        let text = [quoted, b",", after].concat();
        let token = Lexer::new(dialect, &text).next().unwrap();
        assert_eq!(token.span(), 0..quoted.len(), "{}", text.escape_ascii());
        (token.kind(), token.value(dialect, &text).unwrap_or_default().into_owned())
    };
    let decoded = dialect.decode(value).map(|text| text.as_bytes().to_vec());
    let is_text = decoded.is_some() && !value.contains(&0);
    let is_utf8 = dialect.syntax().contains(Syntax::UTF8_VALUES);
    let wanted = if is_utf8 { decoded.unwrap_or_default() } else { value.to_vec() };
    match quote_string(dialect, value) {
        Ok(quoted) => assert_eq!(first(&quoted), (Kind::String, wanted.clone())),
        Err(error) => {
            let is_null = value.is_empty() && dialect.usage().quoting().empty_string_is_null();
            assert!(!is_text || is_null, "{error}: {}", value.escape_ascii());
        }
    }
    match quote_name(dialect, value) {
        Ok(quoted) => assert_eq!(first(&quoted), (Kind::QuotedName, wanted)),
        Err(error) => {
            // A decoder may take a byte alone that the server's lexer would join with the quote.
            let ends_in_doubt = value.last().is_none_or(|byte| !byte.is_ascii());
            let last = dialect.usage().quoting().last_name_character().unwrap_or(char::MAX);
            let is_beyond_last = dialect.decode_lossy(value).chars().any(|found| found > last);
            assert!(
                !is_text || wanted.len() > 63 || ends_in_doubt || is_beyond_last,
                "{error}: {}",
                value.escape_ascii()
            )
        }
    }
    if let Ok(quoted) = quote_blob(dialect, value) {
        let hex: String = value.iter().map(|byte| format!("{byte:02x}")).collect();
        assert!(matches!(first(&quoted).0, Kind::Blob | Kind::String));
        assert!(quoted.ends_with(format!("{hex}'").as_bytes()));
    }
}
