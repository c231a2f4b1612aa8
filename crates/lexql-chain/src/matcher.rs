//! Runs a compiled grammar over tokens, by a depth-first search that tries nothing twice.
//!
//! A [`Thread`] is one way through the grammar. At a choice it takes the preferred branch, and
//! leaves a copy for the other branch on a stack. When it fails, the top of that stack goes on.
//!
//! All calls of one rule at one token share a [`Frame`], so the rule is matched only once there.
//! The frame lists its callers, and the positions at which the rule has ended so far. A new caller
//! goes on from each known end, and a new end resumes each known caller. That bounds the work by
//! the cube of the token count.
//!
//! It also makes left recursion work. For `sum = sum "+" term | term` and `a + b`, the inner call
//! of `sum` joins its own frame, and waits. The second branch ends after `a`, which resumes that
//! call, and it goes on to match `+ b`.

use std::collections::hash_map::Entry;

use foldhash::{HashMap, HashSet};
use lexql_core::Token;

use crate::failure::FurthestFailure;
use crate::grammar::{Address, Instruction};
use crate::history::{Event, EventId, History, NONE};
use crate::pattern::Terminal;
use crate::{Grammar, MatchError, Tree};

/// The number of steps that a match may take, unless [`Matcher::with_step_budget`] sets another.
/// Each step keeps at most a few dozen bytes of memory.
pub const DEFAULT_STEP_BUDGET: u32 = 25_000_000;

/// Indices into the matcher's lists are 32 bits wide, and the budget keeps them in that range.
const MAX_STEP_BUDGET: u32 = u32::MAX / 2;

/// An index into [`Matcher::frames`].
type FrameId = u32;

/// One way through the grammar.
#[derive(Clone, Copy, Debug)]
struct Thread {
    /// The next instruction to run.
    address: Address,
    /// The call of a rule that the thread is in.
    frame: FrameId,
    /// The index of the next token to match.
    position: u32,
    /// The latest event that the thread has recorded within its frame.
    last_event: EventId,
}

/// All that decides what a thread will go on to match. Of two that agree in it, only one needs to
/// run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Attempt {
    address: Address,
    frame: FrameId,
    position: u32,
}

/// The call of a rule at one token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct RuleCall {
    rule: u32,
    position: u32,
}

/// What is known about one [`RuleCall`]. Each field is the head of a list in [`Matcher::waiting`].
#[derive(Clone, Copy, Debug)]
struct Frame {
    /// The threads that have made the call.
    callers: u32,
    /// The threads that have reached the end of the rule, each at another position.
    ends: u32,
}

/// A link in one of a [`Frame`]'s lists, which run from the newest thread to the oldest.
#[derive(Clone, Copy, Debug)]
struct Waiting {
    thread: Thread,
    /// The index of the next link, or [`NONE`].
    next: u32,
}

/// The tokens to match, and the text that they were read from.
#[derive(Clone, Copy)]
struct Input<'a> {
    text: &'a [u8],
    tokens: &'a [Token],
}

impl Input<'_> {
    /// Whether there is a token at `position`, and `terminal` accepts it.
    #[inline]
    fn has_at(self, position: u32, terminal: &Terminal) -> bool {
        self.tokens.get(position as usize).is_some_and(|&token| terminal.accepts(token, self.text))
    }
}

/// What a search is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// It stops at the first thread that matches all tokens.
    FirstMatch,
    /// It accepts no thread, so that all of them run and report what they expect next.
    AllContinuations,
}

/// What has become of a thread after one instruction.
#[derive(Clone, Copy)]
enum Progress {
    Running,
    /// It has failed, or it waits in a frame.
    Stopped,
    Accepted,
}

/// Matches token sequences against one [`Grammar`], and reuses its memory from one match to the
/// next.
#[derive(Clone, Debug)]
pub struct Matcher<'g> {
    grammar: &'g Grammar,
    budget: u32,
    steps: u32,
    /// The threads to backtrack to, with the preferred one on top.
    stack: Vec<Thread>,
    tried: HashSet<Attempt>,
    frame_ids: HashMap<RuleCall, FrameId>,
    frames: Vec<Frame>,
    /// The links of all frames' lists.
    waiting: Vec<Waiting>,
    history: History,
    furthest_failure: FurthestFailure,
}

impl Grammar {
    /// Matches all of `tokens`, which were read from `input`, against the start rule.
    ///
    /// To set another budget, or to reuse memory between matches, use a [`Matcher`].
    ///
    /// # Errors
    /// If the tokens do not match, or the match takes more than [`DEFAULT_STEP_BUDGET`] steps.
    pub fn parse(
        &self,
        input: &(impl AsRef<[u8]> + ?Sized),
        tokens: &[Token],
    ) -> Result<Tree<'_>, MatchError> {
        Matcher::new(self).parse(input, tokens)
    }
}

impl<'g> Matcher<'g> {
    /// Creates a matcher with the default budget.
    pub fn new(grammar: &'g Grammar) -> Self {
        Self {
            grammar,
            budget: DEFAULT_STEP_BUDGET,
            steps: 0,
            stack: Vec::new(),
            tried: HashSet::default(),
            frame_ids: HashMap::default(),
            frames: Vec::new(),
            waiting: Vec::new(),
            history: History::default(),
            furthest_failure: FurthestFailure::default(),
        }
    }

    /// Makes the matcher give up on a match after this many steps, which bounds its time and
    /// memory.
    #[must_use]
    pub fn with_step_budget(mut self, steps: u32) -> Self {
        self.budget = steps.min(MAX_STEP_BUDGET);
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
        let input = Input { text: input.as_ref(), tokens };
        let Some(last_event) = self.search(input, Goal::FirstMatch)? else {
            return Err(MatchError::Mismatch(self.furthest_failure.describe(self.grammar, tokens)));
        };
        // Building the tree gets the same budget again, and fails only if that runs out.
        let tree = self.history.tree(last_event, self.grammar, tokens, self.budget);
        tree.ok_or(MatchError::OutOfSteps { budget: self.budget })
    }

    /// Lists the tokens that could follow `tokens`, for autocompletion. They are named as in
    /// [`Mismatch::expected`](crate::Mismatch::expected).
    ///
    /// # Errors
    /// If `tokens` are already wrong, so that nothing could follow them, or the budget runs out.
    pub fn complete(
        &mut self,
        input: &(impl AsRef<[u8]> + ?Sized),
        tokens: &[Token],
    ) -> Result<Vec<String>, MatchError> {
        self.search(Input { text: input.as_ref(), tokens }, Goal::AllContinuations)?;
        // No thread is accepted, so every one has failed. Those that got past the last token failed
        // on what could come next. If none got that far, the tokens are wrong.
        let mismatch = self.furthest_failure.describe(self.grammar, tokens);
        if mismatch.token_index < tokens.len() {
            return Err(MatchError::Mismatch(mismatch));
        }
        Ok(mismatch.expected)
    }

    /// Runs threads until one is accepted, and returns its last event. If none is, it returns
    /// `None`.
    fn search(&mut self, input: Input<'_>, goal: Goal) -> Result<Option<EventId>, MatchError> {
        self.reset();
        while let Some(mut thread) = self.stack.pop() {
            loop {
                self.steps += 1;
                if self.steps > self.budget {
                    return Err(MatchError::OutOfSteps { budget: self.budget });
                }
                match self.step(&mut thread, input, goal) {
                    Progress::Running => {}
                    Progress::Stopped => break,
                    Progress::Accepted => return Ok(Some(thread.last_event)),
                }
            }
        }
        Ok(None)
    }

    /// Forgets the previous search, and leaves one thread at the start of the grammar.
    fn reset(&mut self) {
        self.steps = 0;
        self.tried.clear();
        self.frame_ids.clear();
        self.frames.clear();
        self.waiting.clear();
        self.history.clear();
        self.furthest_failure.clear();
        self.stack.clear();
        self.stack.push(Thread { address: 0, frame: NONE, position: 0, last_event: NONE });
    }

    /// Runs the next instruction of `thread`.
    #[inline]
    fn step(&mut self, thread: &mut Thread, input: Input<'_>, goal: Goal) -> Progress {
        let Thread { address, position, .. } = *thread;
        thread.address += 1;
        match *self.grammar.instruction(address) {
            Instruction::Take(ref terminal) if input.has_at(position, terminal) => {
                thread.position += 1;
            }
            Instruction::Accept
                if goal == Goal::FirstMatch && position as usize == input.tokens.len() =>
            {
                return Progress::Accepted;
            }
            // The token does not fit, tokens are left over, or the goal accepts no thread.
            Instruction::Take(_) | Instruction::Accept => {
                self.furthest_failure.note(address, position);
                return Progress::Stopped;
            }
            Instruction::Choose { fallback } => return self.choose(thread, fallback, input),
            Instruction::Jump(target) => thread.address = target,
            Instruction::Call { rule } => {
                // The thread waits in the rule's frame. A copy goes on from each end of the rule.
                self.call_rule(rule, *thread);
                return Progress::Stopped;
            }
            Instruction::Return => {
                self.end_rule(*thread);
                return Progress::Stopped;
            }
            Instruction::Open { name } => self.record(thread, Event::Open { name, position }),
            Instruction::Close => self.record(thread, Event::Close { position }),
            Instruction::Fail => return Progress::Stopped,
        }
        Progress::Running
    }

    /// Lets `thread` go on in the preferred branch of a choice, and saves the branch at `fallback`
    /// for backtracking.
    #[inline]
    fn choose(&mut self, thread: &mut Thread, fallback: Address, input: Input<'_>) -> Progress {
        // Most branches fail at their first token. Skipping those at once needs no bookkeeping.
        let first = self.grammar.skip_capture_starts(thread.address);
        if let Instruction::Take(terminal) = self.grammar.instruction(first)
            && !input.has_at(thread.position, terminal)
        {
            self.furthest_failure.note(first, thread.position);
            thread.address = fallback;
            return Progress::Running;
        }
        // A preferred thread has already made this choice here, so this one can find nothing new.
        // That also ends a repetition whose body matches no token.
        if !self.is_first_attempt(*thread) {
            return Progress::Stopped;
        }
        self.stack.push(Thread { address: fallback, ..*thread });
        Progress::Running
    }

    /// Remembers where `thread` is, and says whether it is the first to get there.
    fn is_first_attempt(&mut self, thread: Thread) -> bool {
        let Thread { address, frame, position, .. } = thread;
        self.tried.insert(Attempt { address, frame, position })
    }

    /// Appends `event` to the history of `thread`.
    fn record(&mut self, thread: &mut Thread, event: Event) {
        thread.last_event = self.history.push(thread.last_event, event);
    }

    /// Makes `caller` wait for the rule, and resumes it at each end that is already known.
    fn call_rule(&mut self, rule: u32, caller: Thread) {
        let frame = self.find_or_start_frame(RuleCall { rule, position: caller.position }) as usize;
        let Frame { callers, ends } = self.frames[frame];
        self.frames[frame].callers = self.prepend(caller, callers);
        // The list ends at `NONE`, which is no valid index.
        let mut next = ends;
        while let Some(&end) = self.waiting.get(next as usize) {
            self.resume(caller, end.thread);
            next = end.next;
        }
    }

    /// The frame for `call`. The first such call makes it, and starts a thread in the rule.
    #[inline]
    fn find_or_start_frame(&mut self, call: RuleCall) -> FrameId {
        match self.frame_ids.entry(call) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                let frame = *new.insert(self.frames.len() as FrameId);
                self.frames.push(Frame { callers: NONE, ends: NONE });
                let address = self.grammar.rule_addresses[call.rule as usize];
                self.stack.push(Thread {
                    address,
                    frame,
                    position: call.position,
                    last_event: NONE,
                });
                frame
            }
        }
    }

    /// Records that the thread `end` has matched its rule, and resumes each caller that is waiting.
    /// Only the first thread to end at a position counts, because it is the preferred one.
    fn end_rule(&mut self, end: Thread) {
        if !self.is_first_attempt(end) {
            return;
        }
        let frame = end.frame as usize;
        let Frame { callers, ends } = self.frames[frame];
        self.frames[frame].ends = self.prepend(end, ends);
        // The list ends at `NONE`, which is no valid index.
        let mut next = callers;
        while let Some(&caller) = self.waiting.get(next as usize) {
            self.resume(caller.thread, end);
            next = caller.next;
        }
    }

    /// Puts `thread` before the list that starts at `head`, and returns the list's new head.
    fn prepend(&mut self, thread: Thread, head: u32) -> u32 {
        self.waiting.push(Waiting { thread, next: head });
        self.waiting.len() as u32 - 1
    }

    /// Schedules `caller` to go on where the rule's thread `end` has stopped, with its captures.
    ///
    /// Lists run from new to old, so the oldest thread, which is preferred, ends up on top.
    fn resume(&mut self, caller: Thread, end: Thread) {
        let mut thread = Thread { position: end.position, ..caller };
        // A rule that has captured nothing adds nothing to the caller's history.
        if end.last_event != NONE {
            self.record(&mut thread, Event::Rule { last_event: end.last_event });
        }
        // One instruction can resume many threads, so each counts against the budget.
        self.steps += 1;
        self.stack.push(thread);
    }
}
