//! Rules, compiled to the instructions of the matcher.

use crate::pattern::{Part, Terminal};
use crate::{GrammarError, Pattern};

#[derive(Clone, Debug)]
pub(crate) enum Instruction {
    /// Takes one token, or fails.
    Take(Terminal),
    /// Goes on, and comes back to try this address if that fails.
    Choose(u32),
    Jump(u32),
    /// Enters the rule with this index.
    Call(u32),
    Return,
    /// Starts a node with the name at this index.
    Open(u32),
    Close,
    Fail,
    /// Succeeds if no token is left.
    Accept,
}

/// A set of rules, ready to match. It can be shared between threads.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(crate) code: Vec<Instruction>,
    /// The address of each rule.
    pub(crate) rules: Vec<u32>,
    pub(crate) node_names: Vec<String>,
}

impl Grammar {
    /// Starts a grammar with no rules.
    pub fn builder() -> GrammarBuilder {
        GrammarBuilder::default()
    }

    fn next_address(&self) -> u32 {
        self.code.len() as u32
    }

    /// Adds an instruction whose target is not known yet.
    fn reserve(&mut self) -> usize {
        self.code.push(Instruction::Fail);
        self.code.len() - 1
    }

    fn compile(&mut self, pattern: &Pattern, rule_names: &[&str]) -> Result<(), GrammarError> {
        match &pattern.0 {
            Part::Token(terminal) => self.code.push(Instruction::Take(terminal.clone())),
            Part::Rule(name) => {
                let index = rule_names.iter().position(|known| known == name);
                let index = index.ok_or_else(|| GrammarError::UnknownRule(name.clone()))?;
                self.code.push(Instruction::Call(index as u32));
            }
            Part::Sequence(parts) => {
                parts.iter().try_for_each(|part| self.compile(part, rule_names))?;
            }
            Part::Alternatives(parts) => {
                let Some((last, others)) = parts.split_last() else {
                    self.code.push(Instruction::Fail);
                    return Ok(());
                };
                let mut exits = Vec::new();
                for part in others {
                    let choice = self.reserve();
                    self.compile(part, rule_names)?;
                    exits.push(self.reserve());
                    self.code[choice] = Instruction::Choose(self.next_address());
                }
                self.compile(last, rule_names)?;
                for exit in exits {
                    self.code[exit] = Instruction::Jump(self.next_address());
                }
            }
            Part::Many(part) => {
                let choice = self.reserve();
                self.compile(part, rule_names)?;
                self.code.push(Instruction::Jump(choice as u32));
                self.code[choice] = Instruction::Choose(self.next_address());
            }
            Part::Capture(name, part) => {
                self.code.push(Instruction::Open(self.node_names.len() as u32));
                self.node_names.push(name.clone());
                self.compile(part, rule_names)?;
                self.code.push(Instruction::Close);
            }
        }
        Ok(())
    }
}

/// Collects the rules of a [`Grammar`].
#[derive(Clone, Debug, Default)]
pub struct GrammarBuilder {
    rules: Vec<(String, Pattern)>,
}

impl GrammarBuilder {
    /// Defines a rule. Rules may name each other and themselves, also as their first part.
    pub fn rule(&mut self, name: &str, pattern: Pattern) -> &mut Self {
        self.rules.push((name.to_owned(), pattern));
        self
    }

    /// Compiles the rules. The root of each [`Tree`](crate::Tree) is named after `start`.
    ///
    /// # Errors
    /// If a rule is defined twice, or named but not defined.
    pub fn build(&self, start: &str) -> Result<Grammar, GrammarError> {
        let names: Vec<&str> = self.rules.iter().map(|(name, _)| name.as_str()).collect();
        if let Some(twice) = (0..names.len()).find(|&i| names[..i].contains(&names[i])) {
            return Err(GrammarError::DuplicateRule(names[twice].to_owned()));
        }
        let mut grammar = Grammar { code: Vec::new(), rules: Vec::new(), node_names: Vec::new() };
        grammar.compile(&crate::rule(start).capture(start), &names)?;
        grammar.code.push(Instruction::Accept);
        for (_, pattern) in &self.rules {
            grammar.rules.push(grammar.next_address());
            grammar.compile(pattern, &names)?;
            grammar.code.push(Instruction::Return);
        }
        Ok(grammar)
    }
}
