//! What a statement does to the session.

use lexql_core::{DynTokens, KeywordId, Kind, Mark, Token};

use super::Parameter;
use crate::PostgreSql;
use crate::keyword::*;

/// No statement that matters has more.
const MAX_TOKENS: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    /// With no value it is the default.
    Set {
        parameter: Parameter,
        value: Option<String>,
        is_local: bool,
    },
    /// It is set to what only a server, or a variable of `psql`, could tell.
    Unknown(Parameter),
    ResetAll,
    Connect,
    Begin,
    End {
        commits: bool,
        chains: bool,
    },
    Savepoint(Vec<u8>),
    RollbackTo(Vec<u8>),
    Release(Vec<u8>),
}

pub(crate) fn read(session: &PostgreSql, text: &[u8]) -> Option<Change> {
    let mut tokens = DynTokens::new(session, text);
    let first = tokens.next()?.keyword()?;
    if first == SELECT {
        let second = tokens.clone().next()?.value(session, text)?;
        matches!(&*second, b"set_config" | b"pg_catalog").then_some(())?;
    } else if !matches!(
        first,
        SET | RESET
            | DISCARD
            | BEGIN
            | START
            | COMMIT
            | END
            | ROLLBACK
            | ABORT
            | SAVEPOINT
            | RELEASE
    ) {
        return None;
    }
    let tokens: Vec<Token> = tokens.take(MAX_TOKENS).collect();
    let mut reader = Reader { session, text, rest: &tokens };
    match first {
        SET => reader.set(),
        SELECT => reader.set_config(),
        RESET | DISCARD if reader.take(ALL) => Some(Change::ResetAll),
        RESET => Some(Change::Set {
            parameter: reader.parameter().filter(|_| reader.rest.is_empty())?,
            value: None,
            is_local: false,
        }),
        BEGIN => Some(Change::Begin),
        START => reader.take(TRANSACTION).then_some(Change::Begin),
        SAVEPOINT => reader.last_name().map(Change::Savepoint),
        RELEASE => reader.last_name().map(Change::Release),
        DISCARD => None,
        _ => reader.end(matches!(first, COMMIT | END)),
    }
}

struct Reader<'a> {
    session: &'a PostgreSql,
    text: &'a [u8],
    rest: &'a [Token],
}

impl Reader<'_> {
    fn take_if(&mut self, is_wanted: impl Fn(Token) -> bool) -> Option<Token> {
        self.rest.first().filter(|&&token| is_wanted(token))?;
        self.rest.split_off_first().copied()
    }

    fn take(&mut self, keyword: KeywordId) -> bool {
        self.take_if(|token| token.keyword() == Some(keyword)).is_some()
    }

    fn take_mark(&mut self, mark: Mark) -> Option<Token> {
        self.take_if(|token| token.mark() == Some(mark))
    }

    /// A string, word, quoted name or whole number.
    fn value(&mut self) -> Option<String> {
        let token = self.take_if(|token| {
            matches!(
                token.kind(),
                Kind::String | Kind::Name | Kind::Keyword | Kind::QuotedName | Kind::Integer
            )
        })?;
        let value =
            self.session.fed_value(token, self.text).unwrap_or(token.text(self.text).into());
        let value = String::from_utf8_lossy(&value);
        Some(match token.kind() {
            Kind::Keyword => value.to_ascii_lowercase(),
            Kind::Integer => {
                value.parse::<u32>().map_or(value.to_string(), |number| number.to_string())
            }
            _ => value.into(),
        })
    }

    fn parameter(&mut self) -> Option<Parameter> {
        Parameter::named(self.value()?.as_bytes())
    }

    fn last_name(&mut self) -> Option<Vec<u8>> {
        self.rest = &self.rest[self.rest.len().checked_sub(1)?..];
        self.value().map(String::into_bytes)
    }

    fn set(&mut self) -> Option<Change> {
        let is_local = !self.take(SESSION) && self.take(LOCAL);
        let is_names = self.take(NAMES);
        let is_name = self.rest.first().is_none_or(|token| token.kind() != Kind::String);
        let parameter =
            if is_names { Parameter::Encoding } else { self.parameter().filter(|_| is_name)? };
        (is_names || self.take(TO) || self.take_mark(Mark::Equal).is_some()).then_some(())?;
        if self.rest.first().is_some_and(|token| token.mark() == Some(Mark::Colon)) {
            return Some(Change::Unknown(parameter));
        }
        let is_default = self.take(DEFAULT) || is_names && self.rest.is_empty();
        let value =
            if is_default { None } else { Some(self.value().filter(|_| !is_names || !is_name)?) };
        self.rest.is_empty().then_some(Change::Set { parameter, value, is_local })
    }

    /// `[pg_catalog.]set_config('name', 'value', is_local)`
    fn set_config(&mut self) -> Option<Change> {
        if self.value()? == "pg_catalog" {
            self.take_mark(Mark::Dot)
                .and_then(|_| self.value())
                .filter(|name| name == "set_config")?;
        }
        let parameter = self.take_mark(Mark::LeftParen).and_then(|_| self.parameter())?;
        let known = |reader: &mut Self| {
            reader.take_mark(Mark::Comma)?;
            reader.rest.first().filter(|token| token.kind() == Kind::String)?;
            let value = Some(reader.value()?);
            reader.take_mark(Mark::Comma)?;
            let is_local = reader.take(TRUE);
            (is_local || reader.take(FALSE)).then(|| reader.take_mark(Mark::RightParen))??;
            reader.rest.is_empty().then_some(Change::Set { parameter, value, is_local })
        };
        known(self).or(Some(Change::Unknown(parameter)))
    }

    fn end(&mut self, commits: bool) -> Option<Change> {
        let _ = self.take(WORK) || self.take(TRANSACTION);
        if !commits && self.take(TO) {
            return self.last_name().map(Change::RollbackTo);
        }
        let has_and = self.take(AND);
        let chains = has_and && !self.take(NO);
        (self.take(CHAIN) == has_and && self.rest.is_empty())
            .then_some(Change::End { commits, chains })
    }
}
