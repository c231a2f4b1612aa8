//! The user variables whose values are known.

use lexql_core::{Dialect, Kind, Lexer, Mark, Token};

use super::value::Value;

const MAX_VARIABLES: usize = 256;
/// Names are cut here, past the 64 characters that the server allows.
pub(super) const MAX_NAME_BYTES: usize = 256;

/// The name that `token` spells, in lower case.
pub(super) fn folded_name(session: &dyn Dialect, text: &[u8], token: Token) -> Vec<u8> {
    let name = token.value(session, text).unwrap_or_default();
    let name = &name[..name.len().min(MAX_NAME_BYTES)];
    let decoded = if name.is_ascii() { None } else { session.decode(name) };
    decoded.map_or_else(|| name.to_ascii_lowercase(), |name| name.to_lowercase().into())
}

/// Names in lower case with their values, the oldest first.
#[derive(Clone, Debug, Default)]
pub(super) struct Variables(Vec<(Vec<u8>, Value)>);

impl Variables {
    pub(super) fn get(&self, name: &[u8]) -> Value {
        self.0.iter().find(|(known, _)| known == name).map_or(Value::Unknown, |(_, v)| v.clone())
    }

    /// Forgets the variables that a statement assigns by `:=` or `INTO`, or passes to `CALL` or `GET`.
    /// In a `SET` that leaves out its own targets.
    #[inline]
    pub(super) fn forget_assigned(&mut self, session: &dyn Dialect, text: &[u8], is_set: bool) {
        if !self.0.is_empty() && memchr::memchr(if is_set { b':' } else { b'@' }, text).is_some() {
            self.forget_assigned_in_tokens(session, text, is_set);
        }
    }

    fn forget_assigned_in_tokens(&mut self, session: &dyn Dialect, text: &[u8], is_set: bool) {
        let mut tokens = Lexer::new(session, text).significant();
        let (mut is_output, mut brackets, mut starts_item) = (false, 0usize, false);
        while let Some(token) = tokens.next() {
            let is = |word| token.kind() == Kind::Keyword && token.is_word(text, word);
            let ends_item = is("SET") || token.mark() == Some(Mark::Comma);
            let is_target =
                std::mem::replace(&mut starts_item, is_set && brackets == 0 && ends_item);
            match token.mark() {
                None if is("INTO") || is("CALL") || is("GET") => is_output = true,
                None if is("FROM") || is("SELECT") => is_output = false,
                Some(Mark::LeftParen) => brackets += 1,
                Some(Mark::RightParen) => brackets = brackets.saturating_sub(1),
                Some(Mark::At) if !is_target => {
                    let name = tokens.next().filter(|name| name.mark().is_none());
                    let is_assigned =
                        is_output || tokens.peek().and_then(Token::mark) == Some(Mark::Assign);
                    if let Some(name) = name.filter(|_| is_assigned) {
                        self.set(&folded_name(session, text, name), Value::Unknown);
                    }
                }
                _ => {}
            }
        }
    }

    pub(super) fn set(&mut self, name: &[u8], value: Value) {
        if let Some((_, old)) =
            self.0.last_mut().filter(|(last, _)| last == name && value.is_known_expression())
        {
            return *old = value;
        }
        let old = self.0.iter().rposition(|(known, _)| known == name).map(|at| self.0.remove(at));
        if !value.is_known_expression() {
            return;
        }
        if self.0.len() == MAX_VARIABLES {
            // A saved setting is what a dump will restore at its end, so that goes last.
            let is_saved = |value: &Value| matches!(value, Value::Mode(_) | Value::Charset(_));
            self.0.remove(self.0.iter().position(|(_, value)| !is_saved(value)).unwrap_or(0));
        }
        self.0.push((old.map_or_else(|| name.to_vec(), |(name, _)| name), value));
    }
}
