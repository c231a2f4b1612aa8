//! Extracts one table from a dump.
//!
//! Each statement is matched against the client's [forms](crate::client::Form), which give it a
//! role and capture its names. Most statements are kept or dropped at once. A definition is held
//! back, because only a later statement shows whether it is needed:
//!
//! ```sql
//! CREATE TYPE mood AS ENUM ('ok');  -- Held back, and kept when the next line mentions it.
//! CREATE TABLE wanted (m mood);     -- Kept.
//! CREATE TABLE other (n int);       -- Dropped.
//! ```

mod matching;
mod name;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::mem;

use crate::client::Role;
use crate::{OwnedPiece, Piece, PieceKind, ScriptDialect};
use matching::Classified;
use name::{Identifier, QualifiedName};

/// A longer token is not searched for the name of a definition.
const MAX_NAME_BYTES: usize = 256;

/// What happens to a statement, and with it to its terminator and its data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fate {
    Kept,
    Dropped,
    /// It is held back, as the last entry of `held`.
    Held,
}

/// Keeps the statements of a dump that are about one table, and those that they need in order to
/// load: the statements that set up the session, and the definitions that they mention.
///
/// Identifiers are compared without regard to ASCII case.
///
/// ```
/// use lexql::MySql;
/// use lexql::script::{Script, TableFilter};
///
/// let dump = "SET NAMES gbk; CREATE TABLE a (n INT); CREATE TABLE b (n INT); INSERT INTO `b` VALUES (1);";
/// let mut filter = TableFilter::new("b");
/// let mut kept = Vec::new();
/// for piece in Script::new(&MySql::default(), dump).statements() {
///     filter.pass(&piece?, |piece| kept.push(piece.text().into_owned()));
/// }
/// assert_eq!(kept, ["SET NAMES gbk", "CREATE TABLE b (n INT)", "INSERT INTO `b` VALUES (1)"]);
/// # Ok::<(), lexql::script::ScriptError>(())
/// ```
#[derive(Clone, Debug)]
pub struct TableFilter<D> {
    wanted: QualifiedName,
    /// The schema that the last `USE` selected.
    schema: Option<Identifier>,
    has_found: bool,
    /// Whether the last statement about a table was kept.
    was_table_kept: bool,
    /// The fate of the next terminator, which is that of its statement.
    terminator_fate: Fate,
    /// The fate of the pending data, which is that of the statement that reads it.
    data_fate: Fate,
    /// The pieces of each statement that was held back, in order. A released one is left empty.
    held: Vec<Vec<OwnedPiece<D>>>,
    /// For each name, the indices in `held` of its definition and the additions to that.
    held_by_name: HashMap<Identifier, Vec<usize>>,
    /// The names of the objects that the table is known to need.
    needed: HashSet<Identifier>,
}

impl<D: ScriptDialect> TableFilter<D> {
    /// Creates a filter for `table`, which may be qualified, as in `shop.orders`.
    pub fn new(table: &str) -> Self {
        Self {
            wanted: name::parse(table.as_bytes()),
            schema: None,
            has_found: false,
            was_table_kept: false,
            terminator_fate: Fate::Kept,
            data_fate: Fate::Dropped,
            held: Vec::new(),
            held_by_name: HashMap::new(),
            needed: HashSet::new(),
        }
    }

    /// Returns whether there has been a statement about the table so far.
    pub fn has_found(&self) -> bool {
        self.has_found
    }

    /// Takes the next piece of the dump, and calls `keep` with each piece that is to be kept now.
    /// Those can be earlier definitions that it mentions, and then the piece itself.
    pub fn pass(&mut self, piece: &Piece<'_, D>, mut keep: impl FnMut(&Piece<'_, D>)) {
        let fate = match piece.kind() {
            PieceKind::Statement => self.decide(piece, piece.sent(), &mut keep),
            // Without its backslash, `\copy t FROM stdin` is written like a statement.
            PieceKind::Command if piece.awaits_data() => {
                self.decide(piece, &piece.bytes()[1..], &mut keep)
            }
            PieceKind::Terminator => mem::replace(&mut self.terminator_fate, Fate::Kept),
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

    /// Decides the fate of `piece`, whose SQL is `text`. If it is kept, the definitions that it
    /// mentions are passed to `keep` first.
    fn decide(
        &mut self,
        piece: &Piece<'_, D>,
        text: &[u8],
        keep: &mut impl FnMut(&Piece<'_, D>),
    ) -> Fate {
        let forms = piece.session().clone().client().dump_forms();
        let Classified { role, mut names } = matching::classify(piece.session(), forms, text);
        let table_count = if role == Role::Owner { 1 } else { names.len() };
        let names_table = names.iter().take(table_count).all(|name| self.is_wanted(name));
        // What the statement defines or adds to: its last name, without qualifiers.
        let object = names.last_mut().and_then(Vec::pop).unwrap_or_default();

        let fate = if self.apply_role(role, names_table, &object) {
            if role != Role::Session {
                self.release_mentioned(piece, keep);
            }
            Fate::Kept
        } else if self.may_be_needed_later(role, &object) {
            self.held_by_name.entry(object).or_default().push(self.held.len());
            self.held.push(Vec::new());
            Fate::Held
        } else {
            Fate::Dropped
        };
        self.terminator_fate = fate;
        if piece.awaits_data() {
            self.data_fate = fate;
        }
        fate
    }

    /// Returns whether a statement with this `role` is kept now, and records what it means for
    /// later ones. `names_table` says whether it names the wanted table, and `object` is its last
    /// name.
    fn apply_role(&mut self, role: Role, names_table: bool, object: &Identifier) -> bool {
        match role {
            Role::Table => {
                self.was_table_kept = names_table;
                self.has_found |= names_table;
                names_table
            }
            Role::Scope => {
                self.schema = Some(object.clone());
                true
            }
            Role::Session => true,
            Role::Owner => {
                if names_table {
                    self.needed.insert(object.clone());
                }
                names_table
            }
            Role::Sequel => self.was_table_kept,
            Role::Addition => names_table || self.needed.contains(object),
            Role::Definition => self.needed.contains(object),
            Role::Other => false,
        }
    }

    /// Whether a statement about `object` is a definition, or an addition to one that is held back.
    fn may_be_needed_later(&self, role: Role, object: &Identifier) -> bool {
        match role {
            Role::Definition => true,
            Role::Addition => self.held_by_name.contains_key(object),
            _ => false,
        }
    }

    /// Whether `name` is the wanted table's. The two are compared from the right, as far as both
    /// go, so `t` matches `shop.t`. After `USE other`, though, `t` means `other.t`.
    fn is_wanted(&self, name: &QualifiedName) -> bool {
        let implied_schema = if name.len() == 1 { self.schema.as_ref() } else { None };
        let parts = name.iter().rev().chain(implied_schema);
        !name.is_empty() && parts.zip(self.wanted.iter().rev()).all(|(part, wanted)| part == wanted)
    }

    /// Keeps the held definitions that `piece` mentions, and those that they mention in turn. They
    /// are passed to `keep` in the order of the dump.
    fn release_mentioned(&mut self, piece: &Piece<'_, D>, keep: &mut impl FnMut(&Piece<'_, D>)) {
        let mut to_release = Vec::new();
        let mut released = BTreeMap::new();
        self.find_mentioned(piece, &mut to_release);
        while let Some(index) = to_release.pop() {
            let definition = mem::take(&mut self.held[index]);
            for piece in &definition {
                self.find_mentioned(&piece.as_piece(), &mut to_release);
            }
            released.insert(index, definition);
        }
        for piece in released.values().flatten() {
            keep(&piece.as_piece());
        }
    }

    /// Marks as needed each held definition that a token of `piece` names, and adds its indices to
    /// `to_release`. A string counts too, as in `nextval('public.t_id_seq')`.
    fn find_mentioned(&mut self, piece: &Piece<'_, D>, to_release: &mut Vec<usize>) {
        if self.held_by_name.is_empty() {
            return;
        }
        for token in piece.sent_tokens() {
            if token.span().len() > MAX_NAME_BYTES {
                continue;
            }
            let name = name::of_token(piece.session(), piece.sent(), token);
            for identifier in name.unwrap_or_default() {
                if let Some(indices) = self.held_by_name.remove(&identifier) {
                    to_release.extend(indices);
                    self.needed.insert(identifier);
                }
            }
        }
    }
}
