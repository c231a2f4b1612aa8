//! Remembers the user variables whose values are known.
//!
//! A dump saves a setting with `SET @old = @@sql_mode`, and restores it with `SET sql_mode = @old`.
//! A variable is forgotten when a statement such as `SELECT a INTO @old FROM t` gives it a value
//! that only a server could tell.

use lexql_core::{Dialect, Kind, Lexer, Mark, Token};

use super::value::Value;

const MAX_VARIABLES: usize = 256;
/// Identifiers are truncated to this, which is past the 64 characters that the server allows.
pub(super) const MAX_IDENTIFIER_BYTES: usize = 256;

/// Returns the identifier that `token` spells, unquoted and in lower case: `@Old` is `@old`.
pub(super) fn lowercase_identifier(session: &dyn Dialect, text: &[u8], token: Token) -> Vec<u8> {
    let identifier = token.value(session, text).unwrap_or_default();
    let identifier = &identifier[..identifier.len().min(MAX_IDENTIFIER_BYTES)];
    // Letters beyond ASCII have a case too, which only their decoded form shows.
    if !identifier.is_ascii()
        && let Some(decoded) = session.decode(identifier)
    {
        return decoded.to_lowercase().into_bytes();
    }
    identifier.to_ascii_lowercase()
}

/// The type of a statement that is searched for assignments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum StatementType {
    Set,
    Other,
}

#[derive(Clone, Debug)]
struct UserVariable {
    /// It is in lower case, and has no `@`.
    name: Vec<u8>,
    value: Value,
}

/// The known user variables, in the order in which they were last assigned.
#[derive(Clone, Debug, Default)]
pub(super) struct Variables {
    known: Vec<UserVariable>,
}

impl Variables {
    /// Returns the value of a variable, whose name is in lower case.
    pub(super) fn get(&self, name: &[u8]) -> Value {
        match self.known.iter().find(|variable| variable.name == name) {
            Some(variable) => variable.value.clone(),
            None => Value::Unknown,
        }
    }

    /// Assigns a variable, or forgets it if the value is not known.
    pub(super) fn set(&mut self, name: &[u8], value: Value) {
        // A dump assigns the same variable over and over.
        if let Some(newest) = self.known.last_mut()
            && newest.name == name
            && value.is_known_expression()
        {
            newest.value = value;
            return;
        }
        let old_index = self.known.iter().rposition(|variable| variable.name == name);
        let old = old_index.map(|index| self.known.remove(index));
        if !value.is_known_expression() {
            return;
        }
        if self.known.len() == MAX_VARIABLES {
            self.evict_one();
        }
        let name = match old {
            Some(old) => old.name, // This saves an allocation.
            None => name.to_vec(),
        };
        self.known.push(UserVariable { name, value });
    }

    /// Forgets the oldest variable. Saved settings go last, because a dump restores them at its
    /// end.
    fn evict_one(&mut self) {
        let is_ordinary =
            |variable: &UserVariable| !matches!(variable.value, Value::Mode(_) | Value::Charset(_));
        let index = self.known.iter().position(is_ordinary).unwrap_or(0);
        self.known.remove(index);
    }

    /// Forgets the variables that a statement assigns by `:=` or `INTO`, or passes to `CALL` or
    /// `GET DIAGNOSTICS`.
    ///
    /// The targets of a `SET` are left to the caller: `SET @a := (@b := 1)` forgets only `@b`.
    #[inline]
    pub(super) fn forget_assigned(
        &mut self,
        session: &dyn Dialect,
        text: &[u8],
        statement_type: StatementType,
    ) {
        // Without this byte the statement assigns nothing, and need not be tokenized.
        let telltale = if statement_type == StatementType::Set { b':' } else { b'@' };
        if !self.known.is_empty() && memchr::memchr(telltale, text).is_some() {
            self.forget_assigned_in_tokens(session, text, statement_type);
        }
    }

    /// Does the work of [`forget_assigned`](Self::forget_assigned), in one pass over the tokens.
    fn forget_assigned_in_tokens(
        &mut self,
        session: &dyn Dialect,
        text: &[u8],
        statement_type: StatementType,
    ) {
        let mut tokens = Lexer::new(session, text).significant();
        // After `INTO`, `CALL` or `GET`, any variable may receive a value.
        let mut in_output_list = false;
        let mut depth = 0usize;
        // A target of a `SET` follows that keyword, or a comma outside parentheses.
        let mut next_is_set_target = false;
        while let Some(token) = tokens.next() {
            let is = |word| token.kind() == Kind::Keyword && token.is_word(text, word);
            let is_set_target = next_is_set_target;
            next_is_set_target = statement_type == StatementType::Set
                && depth == 0
                && (is("SET") || token.mark() == Some(Mark::Comma));
            match token.mark() {
                None if is("INTO") || is("CALL") || is("GET") => in_output_list = true,
                // These end that list: `SELECT a INTO @b FROM t WHERE c = @d` only reads `@d`.
                None if is("FROM") || is("SELECT") => in_output_list = false,
                Some(Mark::LeftParen) => depth += 1,
                Some(Mark::RightParen) => depth = depth.saturating_sub(1),
                Some(Mark::At) if !is_set_target => {
                    let Some(name) = tokens.next() else { break };
                    let is_user_variable = name.mark().is_none(); // It is not `@@name`.
                    let is_assigned =
                        in_output_list || tokens.peek().and_then(Token::mark) == Some(Mark::Assign);
                    if is_user_variable && is_assigned {
                        self.set(&lowercase_identifier(session, text, name), Value::Unknown);
                    }
                }
                _ => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::MySql;

    /// Whether `@a` is still known after `sql`.
    fn keeps_a(statement_type: StatementType, sql: &str) -> bool {
        let mut variables = Variables::default();
        variables.set(b"a", Value::Number(1));
        variables.forget_assigned(&MySql::default(), sql.as_bytes(), statement_type);
        variables.get(b"a") != Value::Unknown
    }

    #[test]
    fn a_variable_is_forgotten_only_where_it_may_be_assigned() {
        assert!(keeps_a(StatementType::Other, "SELECT @a INTO @b FROM t WHERE c = @a"));
        assert!(!keeps_a(StatementType::Other, "SELECT c INTO @A FROM t"));
        assert!(!keeps_a(StatementType::Other, "SELECT @a := 2"));
        assert!(!keeps_a(StatementType::Other, "CALL p(@a)"));
        assert!(keeps_a(StatementType::Set, "SET @a := 2"));
        assert!(!keeps_a(StatementType::Set, "SET @b := (@a := 2)"));
    }
}
