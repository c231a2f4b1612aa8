//! Which CTEs are in scope, and so which names are not tables.
//!
//! ```sql
//! WITH a AS (SELECT 1 FROM b),  -- `b` is a table, unless the body sees later CTEs
//!      b AS (SELECT 1 FROM a)   -- `a` is the CTE
//! SELECT 1 FROM b               -- `b` is the CTE
//! ```
//!
//! Servers differ in what a body sees, and the dialect's `OutlineRules` say how.

use std::collections::BTreeMap;

use lexql_core::{Mark, OutlineRules, Token};

use super::mention::Candidate;
use crate::{Clause, Item, Name, Outline, Role, Word};

/// One `WITH` whose scope has not ended.
#[derive(Debug)]
struct WithList {
    depth: u16,
    is_recursive: bool,
    /// It follows the target of an `INSERT`, so `RETURNING` and an upsert are outside its scope.
    is_insert_source: bool,
    /// Its main statement has not started.
    is_open: bool,
    /// The innermost list around it that is open, as an index into the lists.
    enclosing_open_list: Option<usize>,
    /// The outermost list whose CTEs its main statement sees, as an index into the lists.
    outermost_visible: usize,
    /// How many candidates there were before it.
    first_candidate: usize,
    /// The CTE whose name has been read, and which is not yet in scope.
    defining: Option<String>,
    /// The CTEs that it has brought into scope.
    names: Vec<String>,
}

/// A name in the body of a CTE, which a later CTE may yet define.
#[derive(Debug)]
struct ForwardReference {
    candidate: usize,
    /// The innermost list that was open there.
    list: usize,
}

#[derive(Debug, Default)]
pub(super) struct CteScopes {
    /// From the outermost to the innermost.
    lists: Vec<WithList>,
    /// For each name in scope, the lists that define it, from the outermost to the innermost.
    definitions: BTreeMap<String, Vec<usize>>,
    forward_references: BTreeMap<String, Vec<ForwardReference>>,
    /// How many CTEs the statement has defined so far.
    count: usize,
}

impl CteScopes {
    pub(super) fn len(&self) -> usize {
        self.count
    }

    /// Opens and closes scopes as `item` goes by. A `WITH` opens a list, and the main statement
    /// closes it to further CTEs. A recursive CTE comes into scope before its body, and any other
    /// at the `)` that ends its body.
    pub(super) fn track(
        &mut self,
        outline: &Outline<'_>,
        item: &Item,
        candidates: &mut [Candidate],
    ) {
        while self.lists.last().is_some_and(|list| list.ends_at(item)) {
            self.close_scope();
        }
        if item.clause == Clause::With && item.word == Word::With && item.role == Role::Keyword {
            let is_recursive = outline.has_rule(OutlineRules::CTES_ALWAYS_RECURSIVE);
            let mut list = WithList {
                is_recursive,
                is_insert_source: outline.is_in_insert(),
                is_open: true,
                first_candidate: candidates.len(),
                ..self.new_list(item.depth)
            };
            // MySQL reads the real table `a` in `WITH a AS (…) (WITH b AS (…) SELECT 1 FROM a)`.
            if outline.has_rule(OutlineRules::CTE_BODIES_HIDE_OUTER_CTES)
                && outline.is_in_query_operand()
            {
                list.outermost_visible = self.lists.len();
            }
            return self.lists.push(list);
        }
        // Only an item at the list's own depth can name a CTE or start the main statement.
        let Some(list) = self.lists.last_mut().filter(|list| list.depth == item.depth) else {
            return;
        };
        if item.clause != Clause::With {
            list.is_open = false;
            return;
        }
        // The keyword before the body is `AS` or `MATERIALIZED`.
        let is_body_next = outline.next_is(Mark::LeftParen) && item.role == Role::Keyword;
        match item.role {
            Role::Keyword if item.word == Word::Recursive => list.is_recursive = true,
            Role::Cte => list.defining = Some(key_of(outline, item.token)),
            _ if is_body_next && list.is_recursive => self.define(outline, candidates),
            // With `AS` after it, the `)` ends the columns of `a (x, y) AS (…)`, and not the body.
            _ if item.token.mark() == Some(Mark::RightParen) && !outline.next_matches("AS") => {
                self.define(outline, candidates);
            }
            _ => {}
        }
    }

    /// Brings the name of a `CREATE RECURSIVE VIEW` into scope.
    pub(super) fn define_view(&mut self, outline: &Outline<'_>, name: Token) {
        let list = WithList { defining: Some(key_of(outline, name)), ..self.new_list(0) };
        self.lists.push(list);
        self.define(outline, &mut []);
    }

    /// Whether `name` is a CTE that is in scope. If it is not, a later CTE may still claim the
    /// candidate at `index`.
    pub(super) fn resolve(&mut self, outline: &Outline<'_>, name: Token, index: usize) -> bool {
        let key = key_of(outline, name);
        let open_list = self.innermost_open_list();
        // With an open list, the name is in the body of a CTE. Lists are indexed from the
        // outermost, so a definition is visible if its index is not below this bound.
        let outermost_visible = match open_list {
            Some(list) if outline.has_rule(OutlineRules::CTE_BODIES_HIDE_OUTER_CTES) => list,
            _ => 0,
        };
        let outermost_visible = outermost_visible.max(self.outermost_visible());
        let definition = self.definitions.get(&key).and_then(|lists| lists.last());
        if definition.is_some_and(|&list| list >= outermost_visible) {
            return true;
        }
        if let Some(list) = open_list {
            let references = self.forward_references.entry(key).or_default();
            references.push(ForwardReference { candidate: index, list });
        }
        false
    }

    fn new_list(&self, depth: u16) -> WithList {
        WithList {
            depth,
            is_recursive: false,
            is_insert_source: false,
            is_open: false,
            enclosing_open_list: self.innermost_open_list(),
            outermost_visible: self.outermost_visible(),
            first_candidate: 0,
            defining: None,
            names: Vec::new(),
        }
    }

    fn outermost_visible(&self) -> usize {
        self.lists.last().map_or(0, |list| list.outermost_visible)
    }

    fn innermost_open_list(&self) -> Option<usize> {
        let innermost = self.lists.last()?;
        if innermost.is_open { Some(self.lists.len() - 1) } else { innermost.enclosing_open_list }
    }

    /// Brings the CTE that the innermost list is defining into scope. In
    /// `WITH RECURSIVE a AS (TABLE b), b AS (…)` that also shows that the earlier `b` was no table.
    fn define(&mut self, outline: &Outline<'_>, candidates: &mut [Candidate]) {
        let index = self.lists.len() - 1;
        let list = &mut self.lists[index];
        let Some(key) = list.defining.take() else { return };
        if list.is_recursive && !outline.has_rule(OutlineRules::NO_FORWARD_CTE_REFERENCES) {
            let sees_outer = !outline.has_rule(OutlineRules::CTE_BODIES_HIDE_OUTER_CTES);
            let references = self.forward_references.entry(key.clone()).or_default();
            // Only the names that were read since this `WITH` began can mean its CTE. One in a
            // nested list does so only if the dialect lets a body see outer CTEs.
            while let Some(reference) =
                references.pop_if(|reference| reference.candidate >= list.first_candidate)
            {
                if sees_outer || reference.list == index {
                    candidates[reference.candidate].is_table = false;
                }
            }
        }
        self.definitions.entry(key.clone()).or_default().push(index);
        list.names.push(key);
        self.count += 1;
    }

    /// Takes the CTEs of the innermost list out of scope.
    fn close_scope(&mut self) {
        for name in self.lists.pop().map(|list| list.names).unwrap_or_default() {
            if let Some(lists) = self.definitions.get_mut(&name) {
                lists.pop();
            }
        }
    }
}

impl WithList {
    /// Whether `item` is the first one outside the list's scope.
    fn ends_at(&self, item: &Item) -> bool {
        if item.depth != self.depth {
            return item.depth < self.depth;
        }
        let ends_insert_source =
            self.is_insert_source && matches!(item.clause, Clause::Returning | Clause::Set);
        // A malformed list defines nothing, so that it can hide no table.
        ends_insert_source || item.clause == Clause::With && item.role == Role::Unknown
    }
}

/// The form in which the names of CTEs are compared.
fn key_of(outline: &Outline<'_>, name: Token) -> String {
    let mut key = Name::decode_part(outline.dialect(), outline.text(), name).into_owned();
    if outline.has_rule(OutlineRules::CTE_NAMES_IGNORE_CASE) {
        key.make_ascii_lowercase();
    }
    // Names that differ only in bytes that cannot be decoded are different names.
    if key.contains(char::REPLACEMENT_CHARACTER) {
        key.extend(name.text(outline.text()).escape_ascii().map(char::from));
    }
    key
}
