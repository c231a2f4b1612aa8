//! Compiles rules to the instructions that the matcher runs.
//!
//! For example, `alt([keyword("ASC"), keyword("DESC")])` becomes:
//!
//! ```text
//! 0  Choose, with the fallback 3
//! 1  Take ASC
//! 2  Jump 4
//! 3  Take DESC
//! ```

use crate::pattern::{Part, Terminal};
use crate::{GrammarError, Pattern};

/// The index of an instruction in a grammar's code.
pub(crate) type Address = u32;

/// One step of the matcher. Unless it says otherwise, the next instruction follows.
#[derive(Clone, Debug)]
pub(crate) enum Instruction {
    /// Consumes one token that the terminal accepts, or fails.
    Take(Terminal),
    /// Goes on, and backtracks to `fallback` if that fails.
    Choose { fallback: Address },
    /// Goes on at this address.
    Jump(Address),
    /// Matches the rule that has this index.
    Call { rule: u32 },
    /// Ends a rule.
    Return,
    /// Starts a capture. `name` is an index into the grammar's `capture_names`.
    Open { name: u32 },
    /// Ends the innermost open capture.
    Close,
    /// Always fails.
    Fail,
    /// Ends the match if no token is left, and otherwise fails.
    Accept,
}

/// A compiled set of rules, which is ready to match tokens. It can be shared between threads.
#[derive(Clone, Debug)]
pub struct Grammar {
    code: Vec<Instruction>,
    /// The address at which each rule starts.
    pub(crate) rule_addresses: Vec<Address>,
    pub(crate) capture_names: Vec<String>,
}

impl Grammar {
    /// Starts a grammar with no rules.
    pub fn builder() -> GrammarBuilder {
        GrammarBuilder::default()
    }

    #[inline]
    pub(crate) fn instruction(&self, address: Address) -> &Instruction {
        &self.code[address as usize]
    }

    /// The first instruction from `address` on that does more than start a capture.
    #[inline]
    pub(crate) fn skip_capture_starts(&self, mut address: Address) -> Address {
        while matches!(self.instruction(address), Instruction::Open { .. }) {
            address += 1;
        }
        address
    }

    fn next_address(&self) -> Address {
        self.code.len() as Address
    }

    /// Adds a placeholder for an instruction whose target is not known yet, and returns its index.
    fn reserve(&mut self) -> usize {
        self.code.push(Instruction::Fail);
        self.code.len() - 1
    }

    /// Appends the instructions that match `pattern`. A rule is called by its index in
    /// `rule_names`.
    fn compile(&mut self, pattern: &Pattern, rule_names: &[&str]) -> Result<(), GrammarError> {
        match &pattern.0 {
            Part::Token(terminal) => self.code.push(Instruction::Take(terminal.clone())),
            Part::Rule(name) => {
                let Some(index) = rule_names.iter().position(|known| known == name) else {
                    return Err(GrammarError::UnknownRule(name.clone()));
                };
                self.code.push(Instruction::Call { rule: index as u32 });
            }
            Part::Sequence(parts) => {
                for part in parts {
                    self.compile(part, rule_names)?;
                }
            }
            Part::Alternatives(parts) => self.compile_alternatives(parts, rule_names)?,
            Part::Repetition(part) => self.compile_repetition(part, rule_names)?,
            Part::Capture(name, part) => {
                self.code.push(Instruction::Open { name: self.capture_names.len() as u32 });
                self.capture_names.push(name.clone());
                self.compile(part, rule_names)?;
                self.code.push(Instruction::Close);
            }
        }
        Ok(())
    }

    /// Compiles a choice. Each alternative but the last falls back to the next one if it fails, and
    /// jumps past all the others if it matches.
    fn compile_alternatives(
        &mut self,
        alternatives: &[Pattern],
        rule_names: &[&str],
    ) -> Result<(), GrammarError> {
        let Some((last, others)) = alternatives.split_last() else {
            self.code.push(Instruction::Fail);
            return Ok(());
        };
        let mut exits = Vec::new();
        for alternative in others {
            let choice = self.reserve();
            self.compile(alternative, rule_names)?;
            exits.push(self.reserve());
            self.code[choice] = Instruction::Choose { fallback: self.next_address() };
        }
        self.compile(last, rule_names)?;
        for exit in exits {
            self.code[exit] = Instruction::Jump(self.next_address());
        }
        Ok(())
    }

    /// Compiles a loop that prefers to match `body` once more, and falls back to leaving the loop.
    fn compile_repetition(
        &mut self,
        body: &Pattern,
        rule_names: &[&str],
    ) -> Result<(), GrammarError> {
        let choice = self.reserve();
        self.compile(body, rule_names)?;
        self.code.push(Instruction::Jump(choice as Address));
        self.code[choice] = Instruction::Choose { fallback: self.next_address() };
        Ok(())
    }
}

/// Collects the rules of a [`Grammar`].
#[derive(Clone, Debug, Default)]
pub struct GrammarBuilder {
    rules: Vec<(String, Pattern)>,
}

impl GrammarBuilder {
    /// Defines a rule. Rules may refer to each other and to themselves, even by left recursion.
    pub fn rule(&mut self, name: &str, pattern: Pattern) -> &mut Self {
        self.rules.push((name.to_owned(), pattern));
        self
    }

    /// Compiles the rules. A match begins with the rule `start`, after which the root of each
    /// [`Tree`](crate::Tree) is named.
    ///
    /// # Errors
    /// If a rule is defined twice, or is referred to but not defined.
    pub fn build(&self, start: &str) -> Result<Grammar, GrammarError> {
        let names: Vec<&str> = self.rules.iter().map(|(name, _)| name.as_str()).collect();
        for (index, &name) in names.iter().enumerate() {
            if names[..index].contains(&name) {
                return Err(GrammarError::DuplicateRule(name.to_owned()));
            }
        }
        let mut grammar =
            Grammar { code: Vec::new(), rule_addresses: Vec::new(), capture_names: Vec::new() };
        // A match starts at address 0, with a call of the start rule.
        grammar.compile(&crate::rule(start).capture(start), &names)?;
        grammar.code.push(Instruction::Accept);
        for (_, pattern) in &self.rules {
            grammar.rule_addresses.push(grammar.next_address());
            grammar.compile(pattern, &names)?;
            grammar.code.push(Instruction::Return);
        }
        Ok(grammar)
    }
}
