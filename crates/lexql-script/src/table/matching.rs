//! Matches the start of a statement against [`Form`]s, to find its role and the names in it.
//!
//! `INSERT IGNORE INTO shop.t VALUES (1)` matches `INSERT * INTO ?`, which captures `shop.t`.

use std::iter::Peekable;

use lexql_core::{Dialect, DynTokens, Kind, Mark, Token};

use super::name::{self, QualifiedName};
use crate::client::{Form, Role};

/// Only this many tokens are matched, so that a `*` does not search the rows of a long statement.
const MAX_TOKENS: usize = 200;

/// The forms of standard SQL, which are tried after a client's own.
const STANDARD_FORMS: &[Form] = &[
    Form::table("INSERT * INTO ?"),
    Form::table("CREATE [OR] [REPLACE] [TEMPORARY] TABLE [IF] [NOT] [EXISTS] ?"),
    // This drops other tables too.
    Form::other("DROP TABLE [IF] [EXISTS] ? ,"),
    Form::table("DROP TABLE [IF] [EXISTS] ?"),
    Form::table("ALTER TABLE [IF] [EXISTS] ?"),
    Form::table("CREATE [UNIQUE] INDEX * ON ?"),
    Form::table("CREATE [OR] [REPLACE] TRIGGER * ON ?"),
    Form::table("DELETE FROM ?"),
    Form::table("UPDATE ?"),
    Form::table("TRUNCATE [TABLE] ?"),
    Form::session("SET|BEGIN|COMMIT|ROLLBACK"),
    Form::session("START TRANSACTION"),
];

/// What the form that matches a statement says of it.
pub(super) struct Classified {
    pub(super) role: Role,
    /// The names that the pattern captured, or else its last word.
    pub(super) names: Vec<QualifiedName>,
}

/// Classifies the statement `text` by the first of `forms`, or of the standard forms, that matches.
pub(super) fn classify(session: &impl Dialect, forms: &[Form], text: &[u8]) -> Classified {
    let tokens =
        DynTokens::new(session, text).take(MAX_TOKENS).filter(|token| token.kind() != Kind::Hint);
    for form in forms.iter().chain(STANDARD_FORMS) {
        let mut matcher = Matcher { session, text, tokens: tokens.clone().peekable() };
        if let Some(names) = matcher.match_pattern(form.pattern) {
            return Classified { role: form.role, names };
        }
    }
    Classified { role: Role::Other, names: Vec::new() }
}

/// The tokens of a statement that a pattern has yet to match.
struct Matcher<'a, D, Tokens: Iterator> {
    session: &'a D,
    text: &'a [u8],
    tokens: Peekable<Tokens>,
}

impl<D: Dialect, Tokens: Iterator<Item = Token>> Matcher<'_, D, Tokens> {
    /// Returns the names that `pattern` captures, or `None` if it does not match. If it has no `?`,
    /// its last word counts as the name. It never backtracks.
    fn match_pattern(&mut self, pattern: &str) -> Option<Vec<QualifiedName>> {
        let text = self.text;
        let mut names = Vec::new();
        let mut previous = "";
        for element in pattern.split(' ') {
            // `[IF]` is optional, `?` captures a name, and `?.` the table of a column. A `*` takes
            // nothing itself, but lets the element after it search ahead.
            if let Some(words) = element.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
                self.tokens.next_if(|token| is_any_of(token.text(text), words));
            } else if element.starts_with('?') {
                let mut name = self.read_name()?;
                if element == "?." {
                    // The last part is the column.
                    name.pop();
                }
                names.push(name);
            } else if element != "*" {
                let is_match = |token: &Token| is_any_of(token.text(text), element);
                if previous == "*" {
                    self.tokens.find(is_match)?;
                } else {
                    self.tokens.next_if(is_match)?;
                }
            }
            previous = element;
        }
        if names.is_empty() {
            names.push(name::parse(previous.as_bytes()));
        }
        Some(names)
    }

    /// Reads a name whose parts are separated by dots, such as `shop."t"`.
    fn read_name(&mut self) -> Option<QualifiedName> {
        let mut name = name::of_token(self.session, self.text, self.tokens.next()?)?;
        while self.tokens.next_if(|token| token.mark() == Some(Mark::Dot)).is_some() {
            name.extend(name::of_token(self.session, self.text, self.tokens.next()?)?);
        }
        Some(name)
    }
}

/// Whether `text` is one of `words`, such as `TABLE|TABLES`, in any ASCII case.
fn is_any_of(text: &[u8], words: &str) -> bool {
    words.split('|').any(|word| text.eq_ignore_ascii_case(word.as_bytes()))
}

#[cfg(test)]
mod tests {
    use lexql::Sqlite;

    use super::*;

    /// The name that `pattern` captures in `sql`, or `None` if it does not match.
    fn captured(pattern: &'static str, sql: &str) -> Option<String> {
        let found = classify(&Sqlite::default(), &[Form::owner(pattern)], sql.as_bytes());
        if found.role != Role::Owner {
            return None;
        }
        String::from_utf8(found.names[0].join(&b'/')).ok()
    }

    #[test]
    fn patterns_capture_names() {
        let index = "CREATE [UNIQUE] INDEX * ON ?";
        assert_eq!(captured(index, r#"create index i on Shop."T" (a)"#).unwrap(), "shop/t");
        assert_eq!(captured(index, "CREATE VIEW i ON t"), None);
        assert_eq!(captured("COMMENT * COLUMN ?.", "COMMENT ON COLUMN s.t.id").unwrap(), "s/t");
        assert_eq!(captured("SELECT setval ( ?", "SELECT setval('s.seq', 1)").unwrap(), "s/seq");
    }

    #[test]
    fn without_a_capture_the_last_word_is_the_name() {
        assert_eq!(captured("DELETE FROM seq", "DELETE FROM seq").unwrap(), "seq");
    }
}
