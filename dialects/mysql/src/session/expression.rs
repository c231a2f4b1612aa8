//! The right side of an assignment.

use super::value::{Function, Value};
use super::variables::Variables;
use crate::Family;

#[derive(Clone, Debug)]
pub(super) enum Operation {
    Constant(Value),
    Variable(Vec<u8>),
    SqlMode,
    Charset,
    /// Takes so many values off the stack, the last argument on top.
    Call(Function, usize),
}

/// Operations on a stack, so that no depth of nesting needs recursion. With none it is unknown.
#[derive(Clone, Debug)]
pub(super) struct Expression(pub(super) Vec<Operation>);

impl Expression {
    pub(super) fn evaluate(&self, session: &impl Family, variables: &Variables) -> Value {
        let mut stack = Vec::new();
        let mut top = Value::Unknown;
        for (i, operation) in self.0.iter().enumerate() {
            if i > 0 {
                stack.push(top);
            }
            top = match operation {
                Operation::Constant(value) => value.clone(),
                Operation::Variable(name) => variables.get(name),
                Operation::SqlMode => Value::Mode(session.mode_bits()),
                Operation::Charset => Value::Charset(session.client_charset()),
                Operation::Call(function, count) => {
                    function.call(session, stack.split_off(stack.len() - count))
                }
            };
        }
        top
    }
}
