//! Reads the tokens for which PostgreSQL has rules of its own.
//!
//! | File | Reads |
//! | --- | --- |
//! | `strings` | `'a'`, `E'\n'`, `U&'\0041'`, `B'01'`, `X'ff'` |
//! | `dollar_quotes` | `$tag$a$tag$` |
//! | `identifiers` | `"a"`, `U&"\0041"` |
//! | `numbers` | `1_000`, `1.5e3`, `0xff`, `$1` |
//! | `operators` | `<=`, `@>`, `!~~*` |
//!
//! Unquoted words, whitespace, comments and most punctuation are left to the state machine in
//! `lexql-core`. Each function here gets `rest`, the input from the token's first byte on.

pub(crate) mod dollar_quotes;
pub(crate) mod identifiers;
pub(crate) mod numbers;
mod operators;
pub(crate) mod strings;

use lexql_core::{CustomStep, Dialect, Kind, Mark, Neighbours, State};

use crate::{PostgreSql, keyword};
use strings::StringStyle;

/// Reads one token, or names the state of the machine that must read it.
///
/// The machine calls this for the first bytes that the class map in `classes.rs` hands over.
///
/// `state` is what the previous token asked for, and is usually `None`. An operator sets it when it
/// leaves signs of its run unread, as the `*` of `a*-+1` does. Each of those is a token by itself,
/// and the state spares it from scanning the rest of the run again, which takes quadratic time.
#[inline]
pub(crate) fn read(session: &PostgreSql, state: Option<u8>, around: Neighbours<'_>) -> CustomStep {
    let rest = around.rest();
    match *rest {
        [b'-', b'-', ..] => CustomStep::defer(State::Comment),
        [b'+' | b'-', ..] if state.is_some() => operators::trailing_sign(rest),
        // This is only a fallback, because `operators` sets the state only directly before a sign.
        // Any other byte is read as if no state were set.
        _ if state.is_some() => CustomStep::by_class_map(),

        [b'n' | b'N', b'\'', ..] => national_prefix(session),
        [b'\'', ..] | [b'a'..=b'z' | b'A'..=b'Z', b'\'', ..] | [b'u' | b'U', b'&', b'\'', ..] => {
            match StringStyle::of(session, rest) {
                Some(style) => strings::string(session, rest, style),
                // The letter is no prefix, as in `a'b'`.
                None => CustomStep::defer(State::Ident),
            }
        }
        [b'"', ..] => identifiers::quoted_identifier(session, rest, 0),
        [b'u' | b'U', b'&', b'"', ..] => identifiers::quoted_identifier(session, rest, "U&".len()),
        // A letter that can be a prefix has no quote after it, and starts a word such as `end`.
        [b'a'..=b'z' | b'A'..=b'Z', ..] => CustomStep::defer(State::Ident),

        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => numbers::number(session, rest),
        [b'$', b'0'..=b'9', ..] => numbers::parameter(session, rest),
        [b'$', ..] => dollar_quotes::dollar_quoted_string(session, rest),

        [b'.', b'.', ..] => CustomStep::mark(Mark::DotDot, 2),
        [b'.', ..] => CustomStep::mark(Mark::Dot, 1),
        [b':', b':', ..] => CustomStep::mark(Mark::DoubleColon, 2),
        [b':', b'=', ..] => CustomStep::mark(Mark::Assign, 2),
        [b':', ..] => colon_or_variable(session, around),
        [b'/', b'*', ..] => CustomStep::defer(State::LongComment),
        _ => operators::operator(rest),
    }
}

/// Reads the `N` of `N'a'`. The server makes the keyword `NCHAR` of it, and a token of the string.
#[inline]
fn national_prefix(session: &PostgreSql) -> CustomStep {
    // Every version has this keyword, so the second arm is only a fallback.
    match session.keywords().get(keyword::NCHAR) {
        Some(nchar) => CustomStep::keyword(nchar, 1),
        None => CustomStep::defer(State::Ident),
    }
}

/// Reads a `:`. In a script it may start a variable of `psql`, but the server knows none.
#[inline]
fn colon_or_variable(session: &PostgreSql, around: Neighbours<'_>) -> CustomStep {
    if around.in_script()
        && let Some(len) = variable_len(session, around.rest())
    {
        return CustomStep::token(Kind::Variable, len);
    }
    CustomStep::mark(Mark::Colon, 1)
}

/// Returns the length of `:name`, `:'name'`, `:"name"` or `:{?name}`, if `rest` starts with one.
fn variable_len(session: &PostgreSql, rest: &[u8]) -> Option<usize> {
    let (opener, closer) = match rest {
        [_, b'\'', ..] => (":'", "'"),
        [_, b'"', ..] => (":\"", "\""),
        [_, b'{', b'?', ..] => (":{?", "}"),
        _ => (":", ""),
    };
    let name_end = identifiers::alphanumeric_end(session, rest, opener.len());
    let has_name = name_end > opener.len();
    (has_name && rest[name_end..].starts_with(closer.as_bytes())).then_some(name_end + closer.len())
}

#[cfg(test)]
mod tests {
    use lexql_core::Lexer;

    use crate::PostgreSql;

    /// Shows each token of `sql` as its text in `«»`, after the server's name for it.
    fn tokens(dialect: &str, sql: &str) -> String {
        let session: PostgreSql = dialect.parse().unwrap();
        let mut shown = Vec::new();
        for token in Lexer::new(&session, sql).significant() {
            let name = token.server_name(&session, sql).unwrap();
            shown.push(format!("{name}«{}»", &sql[token.span()]));
        }
        shown.join(" ")
    }

    #[test]
    fn numbers() {
        assert_eq!(tokens("postgresql:16", "1_000 0x_ff"), "ICONST«1_000» ICONST«0x_ff»");
        assert_eq!(tokens("postgresql:15", "1_000 0x_ff"), "ERROR«1_000» ERROR«0x_ff»");
        assert_eq!(tokens("postgresql", "1from 0xfg"), "ERROR«1from» ERROR«0xfg»");
        assert_eq!(tokens("postgresql", "1..2"), "ICONST«1» DOT_DOT«..» ICONST«2»");
        assert_eq!(tokens("postgresql", ".5e-3 2147483648"), "FCONST«.5e-3» FCONST«2147483648»");
    }

    #[test]
    fn operators() {
        assert_eq!(tokens("postgresql", "<=-+1"), "LESS_EQUALS«<=» -«-» +«+» ICONST«1»");
        assert_eq!(tokens("postgresql", "!=-1"), "Op«!=-» ICONST«1»");
        assert_eq!(tokens("postgresql", "@>-- comment"), "Op«@>»");
    }

    #[test]
    fn strings() {
        assert_eq!(tokens("postgresql", "'a' 'b'\n'c'"), "SCONST«'a'» SCONST«'b'\n'c'»");
        assert_eq!(tokens("postgresql", "B'0''1'"), "BCONST«B'0'» SCONST«'1'»");
        assert_eq!(tokens("postgresql", "N'a'"), "NCHAR«N» SCONST«'a'»");
        assert_eq!(tokens("postgresql", r"E'\xc3\xa9'"), r"SCONST«E'\xc3\xa9'»");
        assert_eq!(tokens("postgresql", r"E'\xc3'"), r"ERROR«E'\xc3'»");
        assert_eq!(tokens("postgresql", "$a$ $$ $A$ $a$ $1"), "SCONST«$a$ $$ $A$ $a$» PARAM«$1»");
    }
}
