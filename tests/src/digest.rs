//! Checks of digests.

use lexql::mysql::{Digester, HintTokens, Version};
use lexql::{Kind, Lexer, MySql};

/// There is a digest exactly when there is no lexical error, a used digester gives the same as a new one,
/// and no text of a string reaches it.
pub fn check(session: &MySql, max_len: usize, query: &[u8]) {
    let mut digester = Digester::new().with_max_digest_length(max_len);
    let mut digest =
        |query: &[u8]| digester.digest(session, query).map(|d| (d.hash(), d.text().to_owned()));
    let first = digest(query);
    let newer =
        MySql::new(Version::V8_0).with_sql_mode(session.sql_mode()).with_charset(session.charset());
    let session = if session.version() <= Version::V5_7 { &newer } else { session };
    let tokens = || Lexer::new(session, query);
    assert_eq!(
        first.as_ref().err().map(|error| error.token()),
        tokens().find(|t| t.fault().is_some())
    );

    let mut other_strings = Vec::new();
    for token in tokens() {
        assert!(HintTokens::new(session, query, token).all(|inner| inner.span().end < token.end()));
        match (token.kind(), token.text(query)) {
            (Kind::String, &[quote @ (b'\'' | b'"'), ..]) => {
                other_strings.extend([quote, b'x', quote])
            }
            (_, text) => other_strings.extend(text),
        }
    }
    if first.is_ok() {
        assert_eq!(digest(&other_strings), first);
    }
}
