//! Keeping one table of a dump.

mod form;

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::client::Role;
use crate::{OwnedPiece, Piece, PieceKind, ScriptDialect};
use form::Name;

/// A longer string is not looked at for a name.
const MAX_NAME_BYTES: usize = 256;

/// What happens to the current statement, its terminator and its data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fate {
    Kept,
    Dropped,
    /// It is the last of the definitions.
    Held,
}

/// Keeps one table's statements out of a dump, with those that they need in order to load: the
/// session's, and the definitions that they mention. Names are compared without ASCII case.
///
/// ```
/// use lexql::MySql;
/// use lexql::script::{Script, TableFilter};
///
/// let dump = "SET NAMES gbk; CREATE TABLE a (n INT); CREATE TABLE b (n INT); INSERT INTO `b` VALUES (1);";
/// let (mut filter, mut kept) = (TableFilter::new("b"), Vec::new());
/// for piece in Script::new(&MySql::default(), dump).statements() {
///     filter.pass(&piece?, |piece| kept.push(piece.text().into_owned()));
/// }
/// assert_eq!(kept, ["SET NAMES gbk", "CREATE TABLE b (n INT)", "INSERT INTO `b` VALUES (1)"]);
/// # Ok::<(), lexql::script::ScriptError>(())
/// ```
#[derive(Clone, Debug)]
pub struct TableFilter<D> {
    wanted: Name,
    scope: Option<Vec<u8>>,
    has_found: bool,
    was_table_kept: bool,
    fate: Fate,
    data_fate: Fate,
    /// The pieces of each definition that is held back, in order, and where those of a name are.
    held: Vec<Vec<OwnedPiece<D>>>,
    held_by_name: HashMap<Vec<u8>, Vec<usize>>,
    released: HashSet<Vec<u8>>,
}

impl<D: ScriptDialect> TableFilter<D> {
    /// A filter for `table`, which may be qualified.
    pub fn new(table: &str) -> Self {
        Self {
            wanted: form::name_in(table.as_bytes()),
            scope: None,
            has_found: false,
            was_table_kept: false,
            fate: Fate::Kept,
            data_fate: Fate::Dropped,
            held: Vec::new(),
            held_by_name: HashMap::new(),
            released: HashSet::new(),
        }
    }

    /// Whether a statement about the table has come.
    pub fn has_found(&self) -> bool {
        self.has_found
    }

    /// Takes the next piece, and calls `keep` on each that is to be kept now.
    pub fn pass(&mut self, piece: &Piece<'_, D>, mut keep: impl FnMut(&Piece<'_, D>)) {
        let fate = match piece.kind() {
            PieceKind::Statement => self.judge(piece, piece.sent(), &mut keep),
            // After its first byte, a command that reads data is written like a statement.
            PieceKind::Command if piece.awaits_data() => {
                self.judge(piece, &piece.bytes()[1..], &mut keep)
            }
            PieceKind::Terminator => std::mem::replace(&mut self.fate, Fate::Kept),
            PieceKind::Data => self.data_fate,
            PieceKind::Trivia if piece.awaits_data() => self.data_fate,
            _ => Fate::Kept,
        };
        match (fate, self.held.last_mut()) {
            (Fate::Kept, _) => keep(piece),
            (Fate::Held, Some(definition)) => definition.push(piece.clone().into_owned()),
            _ => {}
        }
    }

    fn judge(
        &mut self,
        piece: &Piece<'_, D>,
        text: &[u8],
        keep: &mut impl FnMut(&Piece<'_, D>),
    ) -> Fate {
        let forms = piece.session().clone().client().dump_forms();
        let (role, names) = form::classify(piece.session(), forms, text);
        let counted = if role == Role::Owner { 1 } else { names.len() };
        let is_wanted = names.iter().take(counted).all(|name| self.is_wanted(name));
        let name =
            names.into_iter().next_back().and_then(|mut name| name.pop()).unwrap_or_default();
        let is_kept = match role {
            Role::Table => {
                (self.was_table_kept, self.has_found) = (is_wanted, self.has_found || is_wanted);
                is_wanted
            }
            Role::Scope => {
                self.scope = Some(name.clone());
                true
            }
            Role::Session => true,
            Role::Owner => {
                self.released.extend(is_wanted.then(|| name.clone()));
                is_wanted
            }
            Role::Sequel => self.was_table_kept,
            Role::Addition => is_wanted || self.released.contains(&name),
            Role::Definition => self.released.contains(&name),
            Role::Other => false,
        };
        self.fate = if is_kept { Fate::Kept } else { Fate::Dropped };
        if is_kept && role != Role::Session {
            self.release_mentioned(piece, keep);
        } else if !is_kept
            && (role == Role::Definition
                || role == Role::Addition && self.held_by_name.contains_key(&name))
        {
            self.held_by_name.entry(name).or_default().push(self.held.len());
            self.held.push(Vec::new());
            self.fate = Fate::Held;
        }
        if piece.awaits_data() {
            self.data_fate = self.fate;
        }
        self.fate
    }

    fn is_wanted(&self, name: &Name) -> bool {
        let scope = self.scope.iter().filter(|_| name.len() == 1);
        !name.is_empty()
            && name.iter().rev().chain(scope).zip(self.wanted.iter().rev()).all(|(a, b)| a == b)
    }

    /// Keeps the definitions that `piece` mentions, and those that they do, in their order.
    fn release_mentioned(&mut self, piece: &Piece<'_, D>, keep: &mut impl FnMut(&Piece<'_, D>)) {
        let (mut due, mut found) = (Vec::new(), BTreeMap::new());
        self.take_mentioned(piece, &mut due);
        while let Some(index) = due.pop() {
            let definition = std::mem::take(&mut self.held[index]);
            definition.iter().for_each(|piece| self.take_mentioned(&piece.as_piece(), &mut due));
            found.insert(index, definition);
        }
        found.values().flatten().for_each(|piece| keep(&piece.as_piece()));
    }

    fn take_mentioned(&mut self, piece: &Piece<'_, D>, due: &mut Vec<usize>) {
        if self.held_by_name.is_empty() {
            return;
        }
        let tokens = piece.sent_tokens().filter(|token| token.span().len() <= MAX_NAME_BYTES);
        for name in
            tokens.filter_map(|token| form::name_of(piece.session(), piece.sent(), token)).flatten()
        {
            if let Some(indices) = self.held_by_name.remove(&name) {
                due.extend(indices);
                self.released.insert(name);
            }
        }
    }
}
