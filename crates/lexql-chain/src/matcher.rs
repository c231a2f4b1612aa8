//! The search: depth first, with nothing tried twice.
//!
//! All calls of one rule at one token share a *frame*, which lists its callers and the places
//! where it has ended so far. A new caller goes on from each known end, and a new end resumes each
//! known caller. That bounds the work by the cube of the token count, and makes left recursion work.

use std::collections::hash_map::Entry;

use foldhash::{HashMap, HashSet};
use lexql_core::Token;

use crate::grammar::Instruction;
use crate::tree::{Event, History, NONE};
use crate::{Grammar, MatchError, Mismatch, Tree};

/// The steps that a match may take unless [`Matcher::with_step_budget`] says otherwise.
/// A step keeps at most a few dozen bytes.
pub const DEFAULT_STEP_BUDGET: u32 = 25_000_000;

/// One way through the grammar.
#[derive(Clone, Copy, Debug)]
struct Thread {
    address: u32,
    frame: u32,
    position: u32,
    /// The last event of its frame in the history.
    last_event: u32,
}

/// The heads of two lists in `Matcher::waiting`.
#[derive(Clone, Copy, Debug)]
struct Frame {
    callers: u32,
    ends: u32,
}

/// Matches one grammar again and again without allocating anew.
#[derive(Clone, Debug)]
pub struct Matcher<'g> {
    grammar: &'g Grammar,
    budget: u32,
    steps: u32,
    /// The threads to go back to, the preferred one last.
    stack: Vec<Thread>,
    tried: HashSet<[u32; 3]>,
    frame_at: HashMap<[u32; 2], u32>,
    frames: Vec<Frame>,
    /// Threads that stopped at a call or a return, each with the next of its list.
    waiting: Vec<(Thread, u32)>,
    history: History,
    furthest: u32,
    /// The addresses that failed at the furthest token.
    expected: Vec<u32>,
}

impl Grammar {
    /// Matches all of `tokens`, which were read from `input`, against the start rule.
    /// A [`Matcher`] does the same with its own budget, and reuses its memory.
    ///
    /// # Errors
    /// If the tokens do not match, or it takes more than the default budget of steps.
    pub fn parse(
        &self,
        input: &(impl AsRef<[u8]> + ?Sized),
        tokens: &[Token],
    ) -> Result<Tree<'_>, MatchError> {
        Matcher::new(self).parse(input, tokens)
    }
}

impl<'g> Matcher<'g> {
    /// A matcher with the default budget.
    pub fn new(grammar: &'g Grammar) -> Self {
        Self {
            grammar,
            budget: DEFAULT_STEP_BUDGET,
            steps: 0,
            stack: Vec::new(),
            tried: HashSet::default(),
            frame_at: HashMap::default(),
            frames: Vec::new(),
            waiting: Vec::new(),
            history: History::default(),
            furthest: 0,
            expected: Vec::new(),
        }
    }

    /// Gives up on a match after so many steps.
    #[must_use]
    pub fn with_step_budget(mut self, steps: u32) -> Self {
        self.budget = steps.min(u32::MAX / 2); // Indices are 32 bits wide.
        self
    }

    /// Matches all of `tokens`, which were read from `input`, against the start rule.
    ///
    /// # Errors
    /// If the tokens do not match, or the budget runs out.
    pub fn parse(
        &mut self,
        input: &(impl AsRef<[u8]> + ?Sized),
        tokens: &[Token],
    ) -> Result<Tree<'g>, MatchError> {
        match self.search(input.as_ref(), tokens, true)? {
            Some(last_event) => {
                let tree = self.history.tree(last_event, self.grammar, tokens, self.budget);
                tree.ok_or(MatchError::OutOfSteps { budget: self.budget })
            }
            None => Err(MatchError::Mismatch(self.mismatch(tokens))),
        }
    }

    /// What could follow `tokens`, for completion, named as in [`Mismatch::expected`].
    ///
    /// # Errors
    /// If nothing could, because they are already wrong, or the budget runs out.
    pub fn complete(
        &mut self,
        input: &(impl AsRef<[u8]> + ?Sized),
        tokens: &[Token],
    ) -> Result<Vec<String>, MatchError> {
        self.search(input.as_ref(), tokens, false)?;
        match self.mismatch(tokens) {
            mismatch if mismatch.token_index < tokens.len() => Err(MatchError::Mismatch(mismatch)),
            mismatch => Ok(mismatch.expected),
        }
    }

    /// The last event of the first thread that is accepted.
    fn search(
        &mut self,
        input: &[u8],
        tokens: &[Token],
        may_accept: bool,
    ) -> Result<Option<u32>, MatchError> {
        self.reset();
        let code = &self.grammar.code[..];
        let takes = |address: u32, position: u32| match &code[address as usize] {
            Instruction::Take(terminal) => {
                Some(tokens.get(position as usize).is_some_and(|&t| terminal.accepts(t, input)))
            }
            _ => None,
        };
        while let Some(mut thread) = self.stack.pop() {
            loop {
                self.steps += 1;
                if self.steps > self.budget {
                    return Err(MatchError::OutOfSteps { budget: self.budget });
                }
                let Thread { address, position, .. } = thread;
                thread.address += 1;
                match code[address as usize] {
                    Instruction::Take(_) if takes(address, position) == Some(true) => {
                        thread.position += 1;
                    }
                    Instruction::Accept if may_accept && position as usize == tokens.len() => {
                        return Ok(Some(thread.last_event));
                    }
                    Instruction::Take(_) | Instruction::Accept => {
                        break self.note_failure(address, position);
                    }
                    Instruction::Choose(other) => {
                        // Most choices are settled by their first token, and need no bookkeeping.
                        let is_open = |&at: &u32| matches!(code[at as usize], Instruction::Open(_));
                        let first = (address + 1..).find(|at| !is_open(at)).unwrap_or(address);
                        if takes(first, position) == Some(false) {
                            self.note_failure(first, position);
                            thread.address = other;
                        } else if self.is_new(thread) {
                            self.stack.push(Thread { address: other, ..thread });
                        } else {
                            break;
                        }
                    }
                    Instruction::Jump(target) => thread.address = target,
                    Instruction::Call(rule) => break self.call(rule, thread),
                    Instruction::Return => break self.finish(thread),
                    Instruction::Open(name) => {
                        self.record(&mut thread, Event::Open(name, position))
                    }
                    Instruction::Close => self.record(&mut thread, Event::Close(position)),
                    Instruction::Fail => break,
                }
            }
        }
        Ok(None)
    }

    fn reset(&mut self) {
        self.steps = 0;
        self.furthest = 0;
        self.tried.clear();
        self.frame_at.clear();
        self.frames.clear();
        self.waiting.clear();
        self.history.clear();
        self.expected.clear();
        self.stack.clear();
        self.stack.push(Thread { address: 0, frame: NONE, position: 0, last_event: NONE });
    }

    fn is_new(&mut self, thread: Thread) -> bool {
        self.tried.insert([thread.address, thread.frame, thread.position])
    }

    fn record(&mut self, thread: &mut Thread, event: Event) {
        thread.last_event = self.history.push(thread.last_event, event);
    }

    fn call(&mut self, rule: u32, caller: Thread) {
        let frame = match self.frame_at.entry([rule, caller.position]) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                let frame = *new.insert(self.frames.len() as u32);
                self.frames.push(Frame { callers: NONE, ends: NONE });
                let address = self.grammar.rules[rule as usize];
                self.stack.push(Thread { address, frame, last_event: NONE, ..caller });
                frame
            }
        };
        let Frame { callers, mut ends } = self.frames[frame as usize];
        self.frames[frame as usize].callers = self.wait(caller, callers);
        while let Some(&(end, next)) = self.waiting.get(ends as usize) {
            self.resume(caller, end);
            ends = next;
        }
    }

    fn finish(&mut self, end: Thread) {
        if !self.is_new(end) {
            return;
        }
        let Frame { mut callers, ends } = self.frames[end.frame as usize];
        self.frames[end.frame as usize].ends = self.wait(end, ends);
        while let Some(&(caller, next)) = self.waiting.get(callers as usize) {
            self.resume(caller, end);
            callers = next;
        }
    }

    fn wait(&mut self, thread: Thread, next: u32) -> u32 {
        self.waiting.push((thread, next));
        self.waiting.len() as u32 - 1
    }

    /// Lists run from new to old, so the oldest, which is preferred, ends up on top.
    fn resume(&mut self, caller: Thread, end: Thread) {
        let mut thread = Thread { position: end.position, ..caller };
        if end.last_event != NONE {
            self.record(&mut thread, Event::Rule(end.last_event));
        }
        self.steps += 1;
        self.stack.push(thread);
    }

    fn note_failure(&mut self, address: u32, position: u32) {
        if position > self.furthest {
            self.furthest = position;
            self.expected.clear();
        }
        if position == self.furthest {
            self.expected.push(address);
        }
    }

    fn mismatch(&mut self, tokens: &[Token]) -> Mismatch {
        self.expected.sort_unstable();
        self.expected.dedup();
        let mut expected = Vec::new();
        let mut could_end = false;
        for &address in &self.expected {
            match &self.grammar.code[address as usize] {
                Instruction::Take(terminal) => expected.push(terminal.label()),
                _ => could_end = true,
            }
        }
        expected.sort();
        expected.dedup();
        let token_index = self.furthest as usize;
        let end = tokens.last().map_or(0, |token| token.end());
        let span = tokens.get(token_index).map_or(end..end, |token| token.span());
        Mismatch { token_index, span, expected, could_end }
    }
}
