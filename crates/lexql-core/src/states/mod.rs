//! The states of the machine, in one file for each family of tokens.
//!
//! Each state is a function. It starts with the stream at the first byte that no earlier state has
//! consumed, and returns a [`Step`](crate::stream::Step): either the token ends, or another state
//! goes on with it. `1.5` passes through `NumberIdent`, `IntOrReal` and `Real`.
//!
//! A state can also set the stream's `next_state`, in which the *following* token starts. That is
//! how the `select` in MySQL's `t.select` becomes an identifier.
//!
//! Peeking past the end of the input gives a NUL byte, so the states need no bounds checks.

pub(crate) mod comments;
pub(crate) mod custom;
pub(crate) mod hex_and_bits;
pub(crate) mod numbers;
pub(crate) mod operators;
pub(crate) mod quotes;
pub(crate) mod variables;
pub(crate) mod words;

/// Shows the tokens of `sql`, but for whitespace, as in `keyword«SELECT» integer«1» Plus«+»`.
/// An operator or a lexical error is shown by its variant, and a warning follows its token.
#[cfg(test)]
fn show_tokens(dialect: &str, sql: &str) -> String {
    let dialect: lexql::AnyDialect = dialect.parse().unwrap();
    let mut shown = Vec::new();
    for token in lexql::Lexer::new(&dialect, sql) {
        let label = match (token.mark(), token.fault()) {
            (Some(mark), _) => format!("{mark:?}"),
            (_, Some(fault)) => format!("{fault:?}"),
            _ if token.kind() == lexql::Kind::Blank => continue,
            _ => token.kind().to_string(),
        };
        shown.push(format!("{label}«{}»", &sql[token.span()]));
        if let Some(warning) = token.warning() {
            shown.push(format!("({})", warning.code()));
        }
    }
    shown.join(" ")
}
