//! The result of a match: the parts of the text that were captured, and how they nest.

use std::fmt;
use std::ops::Range;

/// One entry of a [`Tree`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Capture {
    /// An index into the tree's `names`.
    pub(crate) name: u32,
    pub(crate) token_range: Range<usize>,
    pub(crate) span: Range<usize>,
    /// How many of the captures after this one are inside it.
    pub(crate) descendants: usize,
}

/// The [captures](crate::Pattern::capture) of a match, nested as in the grammar.
///
/// It is stored as a flat list, so dropping a very deep tree cannot overflow the stack.
#[derive(Clone, PartialEq, Eq)]
pub struct Tree<'g> {
    pub(crate) names: &'g [String],
    /// They are in the order of the text, with each parent before its children.
    pub(crate) captures: Vec<Capture>,
}

impl Tree<'_> {
    /// Returns the node for the whole match, which is named after the start rule.
    pub fn root(&self) -> Node<'_> {
        Node { names: self.names, subtree: &self.captures }
    }

    /// Returns the captures that have this name, in the order of the text.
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
    subtree: &'t [Capture],
}

impl<'t> Node<'t> {
    /// Returns the name under which the node was captured.
    pub fn name(self) -> &'t str {
        &self.names[self.subtree[0].name as usize]
    }

    /// Returns the node's range of bytes in the input.
    pub fn span(self) -> Range<usize> {
        self.subtree[0].span.clone()
    }

    /// Returns the indices of the node's tokens.
    pub fn token_range(self) -> Range<usize> {
        self.subtree[0].token_range.clone()
    }

    /// Returns the captures that are directly inside this one.
    pub fn children(self) -> impl Iterator<Item = Node<'t>> {
        let mut next = 1;
        std::iter::from_fn(move || {
            if next >= self.subtree.len() {
                return None;
            }
            let child = self.descendant_at(next);
            next += child.subtree.len();
            Some(child)
        })
    }

    /// Returns all captures inside this one, with parents before their children. Reverse the
    /// iterator to get children first.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Node<'t>> {
        (1..self.subtree.len()).map(move |index| self.descendant_at(index))
    }

    /// The node for the capture at `index` in this node's subtree.
    fn descendant_at(self, index: usize) -> Self {
        let last = index + self.subtree[index].descendants;
        Self { subtree: &self.subtree[index..=last], ..self }
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.name(), self.span())
    }
}
