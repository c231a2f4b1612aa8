//! Parses and evaluates the right side of an assignment.
//!
//! It knows what scripts use to edit a setting: literals, variables, parentheses, `(SELECT x)` and
//! a few string functions. An expression is stored in postfix order, so that no depth of nesting
//! needs recursion. `CONCAT(@@sql_mode, ',ANSI')` becomes `SqlMode`, `Constant`, `Call`.

use lexql_core::{Kind, Mark, Token};

use super::function::Function;
use super::tokens::{Setting, Source, Variable, is_identifier, is_punctuation, take_variable};
use super::value::{MAX_TEXT_BYTES, Value};
use super::variables::{MAX_IDENTIFIER_BYTES, Variables};
use crate::{Family, Habits};

/// One step of an expression. Each pushes one value on a stack.
#[derive(Clone, Debug)]
enum Operation {
    Constant(Value),
    /// Reads the user variable with this name, which is in lower case.
    UserVariable(Vec<u8>),
    /// Reads `@@sql_mode`.
    SqlMode,
    /// Reads `@@character_set_client`.
    Charset,
    /// Pops its arguments, of which the last is on top.
    Call {
        function: Function,
        argument_count: usize,
    },
}

/// An expression in postfix order.
#[derive(Clone, Debug)]
pub(super) struct Expression {
    /// It is empty if only a server could evaluate the expression.
    operations: Vec<Operation>,
}

impl Expression {
    /// Parses `tokens`. With any syntax that is not known here, the value is [`Value::Unknown`].
    #[inline]
    pub(super) fn parse(source: &Source<'_>, tokens: &[Token]) -> Self {
        Self { operations: parse_operations(source, tokens).unwrap_or_default() }
    }

    /// Returns the constant that is the whole expression, if there is one.
    #[inline]
    pub(super) fn as_constant_mut(&mut self) -> Option<&mut Value> {
        match &mut self.operations[..] {
            [Operation::Constant(value)] => Some(value),
            _ => None,
        }
    }

    /// Computes the value from the session's settings and the known user variables.
    pub(super) fn evaluate(&self, session: &impl Family, variables: &Variables) -> Value {
        // The top of the stack is kept apart, so that a lone operand allocates no stack.
        let mut stack = Vec::new();
        let mut top = Value::Unknown;
        for (index, operation) in self.operations.iter().enumerate() {
            if index > 0 {
                stack.push(top);
            }
            top = match operation {
                Operation::Constant(value) => value.clone(),
                Operation::UserVariable(name) => variables.get(name),
                Operation::SqlMode => Value::Mode(session.mode_bits()),
                Operation::Charset => Value::Charset(session.client_charset()),
                Operation::Call { function, argument_count } => {
                    let arguments = stack.split_off(stack.len() - argument_count);
                    function.call(session, arguments)
                }
            };
        }
        top
    }
}

/// A `(` whose `)` has yet to come.
enum OpenParenthesis {
    /// `(` or `(SELECT`, which leaves the value inside it as it is.
    Grouping,
    /// `CONCAT(`. The count includes the argument that is being read.
    Call { function: Function, argument_count: usize },
}

/// Turns an expression into postfix order. Returns `None` if only a server could evaluate it.
///
/// Each round reads the parentheses that open before an operand, the operand, and the
/// parentheses that close after it.
fn parse_operations(source: &Source<'_>, mut tokens: &[Token]) -> Option<Vec<Operation>> {
    let mut operations = Vec::new();
    let mut open = Vec::new();
    loop {
        take_openers(source, &mut tokens, &mut open)?;
        operations.push(take_operand(source, &mut tokens)?);
        take_closers(&mut tokens, &mut open, &mut operations)?;
        if open.is_empty() {
            return Some(operations);
        }
    }
}

/// Takes each `(`, `(SELECT` and `CONCAT(` before an operand. Fails at an unknown function.
#[inline]
fn take_openers(
    source: &Source<'_>,
    tokens: &mut &[Token],
    open: &mut Vec<OpenParenthesis>,
) -> Option<()> {
    while let [first, second, after_second @ ..] = *tokens {
        if is_punctuation(first, Mark::LeftParen) {
            open.push(OpenParenthesis::Grouping);
            let is_subquery = source.is_any_word(second, &["SELECT"]);
            *tokens = if is_subquery { after_second } else { &tokens[1..] };
        } else if is_punctuation(second, Mark::LeftParen) {
            let function = Function::named(first.text(source.text))?;
            open.push(OpenParenthesis::Call { function, argument_count: 1 });
            *tokens = after_second;
        } else {
            break;
        }
    }
    Some(())
}

/// Takes each `)` after an operand, and the comma before the next argument if there is one. Fails
/// at any other token, such as an operator.
#[inline]
fn take_closers(
    tokens: &mut &[Token],
    open: &mut Vec<OpenParenthesis>,
    operations: &mut Vec<Operation>,
) -> Option<()> {
    while let Some(token) = tokens.split_off_first() {
        match (token.mark()?, open.pop()?) {
            (Mark::RightParen, OpenParenthesis::Grouping) => {}
            (Mark::RightParen, OpenParenthesis::Call { function, argument_count }) => {
                operations.push(Operation::Call { function, argument_count });
            }
            (Mark::Comma, OpenParenthesis::Call { function, argument_count }) => {
                open.push(OpenParenthesis::Call { function, argument_count: argument_count + 1 });
                break;
            }
            _ => return None,
        }
    }
    Some(())
}

/// Takes a variable or a constant.
fn take_operand(source: &Source<'_>, tokens: &mut &[Token]) -> Option<Operation> {
    Some(match take_variable(tokens) {
        Some(Variable::User(name)) => Operation::UserVariable(source.lowercase(name)),
        Some(Variable::System(name)) => match source.setting(name) {
            Some(Setting::SqlMode) => Operation::SqlMode,
            Some(Setting::CharacterSetClient) => Operation::Charset,
            // Any other system variable, such as `@@GLOBAL.sql_mode`, has no tracked value.
            _ => Operation::Constant(Value::Unknown),
        },
        None => Operation::Constant(take_constant(source, tokens)?),
    })
}

/// Takes a string, an integer or a word. An introducer, as in `_utf8'ANSI'`, is ignored.
#[inline]
fn take_constant(source: &Source<'_>, tokens: &mut &[Token]) -> Option<Value> {
    if tokens.first()?.kind() == Kind::Introducer {
        *tokens = &tokens[1..];
    }
    if tokens.first()?.kind() == Kind::String {
        return Some(take_strings(source, tokens));
    }
    let token = tokens.split_off_first()?;
    if token.kind() == Kind::Integer {
        let digits = str::from_utf8(token.text(source.text)).ok()?;
        return digits.parse().ok().map(Value::Number);
    }
    word_value(source, token)
}

/// Takes adjacent strings, which the server joins: `'ANSI' '_QUOTES'` is `'ANSI_QUOTES'`.
#[inline]
fn take_strings(source: &Source<'_>, tokens: &mut &[Token]) -> Value {
    let count = tokens.iter().take_while(|token| token.kind() == Kind::String).count();
    let (strings, rest) = tokens.split_at(count);
    *tokens = rest;
    // An escape of two bytes gives at least one, so a longer string need not be decoded.
    if strings.iter().any(|string| string.span().len() > 2 * MAX_TEXT_BYTES + "N''".len()) {
        return Value::Unknown;
    }
    match Value::joined(strings.iter().map(|&string| source.unquoted(string))) {
        // MariaDB reads `''` as `NULL` under `sql_mode=EMPTY_STRING_IS_NULL`.
        Value::Text(text) if text.is_empty() && source.habits.contains(Habits::EMPTY_IS_NULL) => {
            Value::Null
        }
        value => value,
    }
}

/// Returns the value of `DEFAULT`, `NULL`, `TRUE`, `FALSE`, or an identifier such as `gbk`.
#[inline]
fn word_value(source: &Source<'_>, token: &Token) -> Option<Value> {
    if source.is_any_word(token, &["DEFAULT"]) {
        Some(Value::Default)
    } else if source.is_any_word(token, &["NULL"]) {
        Some(Value::Null)
    } else if source.is_any_word(token, &["TRUE"]) {
        Some(Value::Number(1))
    } else if source.is_any_word(token, &["FALSE"]) {
        Some(Value::Number(0))
    } else if is_identifier(token) {
        let identifier = source.unquoted(*token);
        let len = identifier.len().min(MAX_IDENTIFIER_BYTES);
        Some(Value::Identifier(identifier[..len].to_vec()))
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use lexql_core::DynTokens;

    use super::*;
    use crate::{MySql, SqlMode};

    fn evaluate(sql: &str) -> Value {
        let session = MySql::default().with_sql_mode(SqlMode::ANSI_QUOTES);
        let source = Source { session: &session, habits: Habits::empty(), text: sql.as_bytes() };
        let tokens: Vec<Token> = DynTokens::new(&session, source.text).collect();
        Expression::parse(&source, &tokens).evaluate(&session, &Variables::default())
    }

    fn text(text: &str) -> Value {
        Value::Text(text.into())
    }

    #[test]
    fn literals_and_string_functions_are_evaluated() {
        assert_eq!(evaluate("_utf8'a' 'b'"), text("ab"));
        assert_eq!(evaluate("(SELECT CONCAT(@@sql_mode, ',', 1))"), text("ANSI_QUOTES,1"));
        assert_eq!(evaluate("REPLACE(@@SESSION.sql_mode, '_QUOTES', '')"), text("ANSI"));
        assert_eq!(evaluate("CONCAT_WS(',', 'a', NULL, 'b')"), text("a,b"));
        assert_eq!(evaluate("IFNULL(CONCAT('a', NULL), 'b')"), text("b"));
    }

    #[test]
    fn anything_else_is_unknown() {
        for sql in ["1 + 1", "LOWER('a')", "CONCAT('a'", "CONCAT(a_column)", "@@GLOBAL.sql_mode"] {
            assert_eq!(evaluate(sql), Value::Unknown, "{sql}");
        }
    }
}
