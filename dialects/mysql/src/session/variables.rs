//! The user variables whose values are known.

use super::value::Value;

const MAX_VARIABLES: usize = 256;

/// Names in lower case with their values, the oldest first.
#[derive(Clone, Debug, Default)]
pub(super) struct Variables(Vec<(Vec<u8>, Value)>);

impl Variables {
    pub(super) fn get(&self, name: &[u8]) -> Value {
        self.0.iter().find(|(known, _)| known == name).map_or(Value::Unknown, |(_, v)| v.clone())
    }

    pub(super) fn set(&mut self, name: &[u8], value: Value) {
        let old = self.0.iter().position(|(known, _)| known == name).map(|at| self.0.remove(at));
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
