//! Records the captures of all threads of a search, and builds the tree of the one that succeeds.
//!
//! Each event links to the one before it in its thread. A thread thus needs only its latest event,
//! threads share their common past, and backtracking has nothing to undo.

use std::ops::Range;

use lexql_core::Token;

use crate::tree::Capture;
use crate::{Grammar, Tree};

/// The end of a linked list. No list is long enough to have this index, so looking it up fails.
pub(crate) const NONE: u32 = u32::MAX;

/// The index of an event in the [`History`], or [`NONE`].
pub(crate) type EventId = u32;

/// Most trees have no more captures than this.
const INITIAL_CAPTURES: usize = 16;

/// Something that a thread has done, and that shapes its tree.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Event {
    /// A capture starts at the token with the index `position`.
    Open { name: u32, position: u32 },
    /// The innermost open capture ends before the token with the index `position`.
    Close { position: u32 },
    /// A rule was matched. Its events are a list of their own, which all its callers share.
    Rule { last_event: EventId },
}

#[derive(Clone, Copy, Debug)]
struct LinkedEvent {
    previous: EventId,
    event: Event,
}

/// A capture whose end the backward walk has met, but not yet its start.
struct Unopened {
    end_token: usize,
    /// How many captures were complete at that point. All later ones are inside this one.
    captures_outside: usize,
}

/// The events of all threads.
#[derive(Clone, Debug, Default)]
pub(crate) struct History(Vec<LinkedEvent>);

impl History {
    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    /// Adds `event` after the event `previous`, and returns its id.
    pub(crate) fn push(&mut self, previous: EventId, event: Event) -> EventId {
        self.0.push(LinkedEvent { previous, event });
        self.0.len() as EventId - 1
    }

    /// Builds the tree of the thread that ended with `last_event`.
    ///
    /// It returns `None` after `budget` events. A rule that matches no token can be shared many
    /// times over, so the tree can be far larger than the search that found it.
    pub(crate) fn tree<'g>(
        &self,
        last_event: EventId,
        grammar: &'g Grammar,
        tokens: &[Token],
        mut budget: u32,
    ) -> Option<Tree<'g>> {
        let mut captures: Vec<Capture> = Vec::with_capacity(INITIAL_CAPTURES);
        // The walk goes from the last event to the first, so it meets a `Close` before its `Open`.
        let mut unopened = Vec::new();
        // Where the walk goes on in each calling rule, once the called rule has no more events.
        let mut callers = Vec::new();
        let mut current = last_event;
        loop {
            // The lookup fails at `NONE`, which means that this rule has no earlier event.
            let Some(&LinkedEvent { previous, event }) = self.0.get(current as usize) else {
                let Some(caller) = callers.pop() else { break };
                current = caller;
                continue;
            };
            budget = budget.checked_sub(1)?;
            current = previous;
            match event {
                Event::Rule { last_event } => {
                    callers.push(previous);
                    current = last_event;
                }
                Event::Close { position } => {
                    let captures_outside = captures.len();
                    unopened.push(Unopened { end_token: position as usize, captures_outside });
                }
                Event::Open { name, position } => {
                    let Unopened { end_token, captures_outside } = unopened.pop()?;
                    let token_range = position as usize..end_token;
                    let span = span_of(tokens, token_range.clone());
                    let descendants = captures.len() - captures_outside;
                    captures.push(Capture { name, token_range, span, descendants });
                }
            }
        }
        // The walk went backwards, and completed each capture after those inside it. Reversed, that
        // is the order of the text, with parents first.
        captures.reverse();
        Some(Tree { names: &grammar.capture_names, captures })
    }
}

/// The bytes of the tokens in `range`. An empty range lies at the end of the token before it.
fn span_of(tokens: &[Token], range: Range<usize>) -> Range<usize> {
    let end = tokens[..range.end].last().map_or(0, |token| token.end());
    let start = tokens[range].first().map_or(end, |token| token.start());
    start..end
}
