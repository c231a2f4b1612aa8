//! What a match captured.

use std::fmt;
use std::ops::Range;

use lexql_core::Token;

use crate::Grammar;

/// The end of a linked list. No list is long enough to have this index.
pub(crate) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Event {
    /// A node's name and first token.
    Open(u32, u32),
    /// The token after a node.
    Close(u32),
    /// The last event of a rule that was called.
    Rule(u32),
}

/// The events of all threads, each linked to the one before, so that going back undoes nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct History(Vec<(u32, Event)>);

impl History {
    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    pub(crate) fn push(&mut self, previous: u32, event: Event) -> u32 {
        self.0.push((previous, event));
        self.0.len() as u32 - 1
    }

    /// The tree of the thread whose last event this is. `None` past `budget` events: rules that
    /// match nothing can be shared, and unfold to more than it took to find them.
    pub(crate) fn tree<'g>(
        &self,
        last: u32,
        grammar: &'g Grammar,
        tokens: &[Token],
        mut budget: u32,
    ) -> Option<Tree<'g>> {
        // Walking backwards meets a node's end first and its start last, which reversed is
        // the order of the text with parents first.
        let mut nodes: Vec<Entry> = Vec::with_capacity(16);
        let mut unopened = Vec::new();
        let mut callers = Vec::new();
        let mut at = last;
        loop {
            let Some(&(previous, event)) = self.0.get(at as usize) else {
                let Some(caller) = callers.pop() else { break };
                at = caller;
                continue;
            };
            budget = budget.checked_sub(1)?;
            at = previous;
            match event {
                Event::Rule(last) => callers.push(std::mem::replace(&mut at, last)),
                Event::Close(end) => unopened.push((end as usize, nodes.len())),
                Event::Open(name, start) => {
                    let (end, nodes_before) = unopened.pop()?;
                    let range = start as usize..end;
                    let span = span_of(tokens, range.clone());
                    nodes.push(Entry {
                        name,
                        range,
                        span,
                        descendants: nodes.len() - nodes_before,
                    });
                }
            }
        }
        nodes.reverse();
        Some(Tree { names: &grammar.node_names, nodes })
    }
}

fn span_of(tokens: &[Token], range: Range<usize>) -> Range<usize> {
    let end = tokens[..range.end].last().map_or(0, |token| token.end());
    tokens[range].first().map_or(end, |token| token.start())..end
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Entry {
    name: u32,
    range: Range<usize>,
    span: Range<usize>,
    descendants: usize,
}

/// The [captures](crate::Pattern::capture) of a match. It is flat, so any depth is safe to drop.
#[derive(Clone, PartialEq, Eq)]
pub struct Tree<'g> {
    names: &'g [String],
    nodes: Vec<Entry>,
}

impl Tree<'_> {
    /// The whole match, named after the start rule.
    pub fn root(&self) -> Node<'_> {
        Node { names: self.names, subtree: &self.nodes }
    }

    /// The captures of this name, in the order of the text.
    pub fn captures<'t>(&'t self, name: &'t str) -> impl Iterator<Item = Node<'t>> {
        self.root().descendants().filter(move |node| node.name() == name)
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entry(&self.root()).entries(self.root().descendants()).finish()
    }
}

/// One capture of a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'t> {
    names: &'t [String],
    /// This node, then all below it.
    subtree: &'t [Entry],
}

impl<'t> Node<'t> {
    /// The name that it was captured under.
    pub fn name(self) -> &'t str {
        &self.names[self.subtree[0].name as usize]
    }

    /// Its bytes in the input.
    pub fn span(self) -> Range<usize> {
        self.subtree[0].span.clone()
    }

    /// The indices of its tokens.
    pub fn token_range(self) -> Range<usize> {
        self.subtree[0].range.clone()
    }

    /// The captures directly inside it.
    pub fn children(self) -> impl Iterator<Item = Node<'t>> {
        let mut next = 1;
        std::iter::from_fn(move || {
            let child = (next < self.subtree.len()).then(|| self.at(next))?;
            next += child.subtree.len();
            Some(child)
        })
    }

    /// All captures inside it, parents first. In reverse, children come first.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Node<'t>> {
        (1..self.subtree.len()).map(move |index| self.at(index))
    }

    fn at(self, index: usize) -> Self {
        Self { subtree: &self.subtree[index..=index + self.subtree[index].descendants], ..self }
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.name(), self.span())
    }
}
