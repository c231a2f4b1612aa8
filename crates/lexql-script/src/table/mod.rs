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

mod held;
mod matching;
mod name;

use std::collections::HashSet;
use std::mem;

use crate::client::Role;
use crate::{Piece, PieceKind, ScriptDialect};
use held::{HeldDefinitions, Key};
use matching::Classified;
use name::{Identifier, QualifiedName};

/// A longer token is not searched for the name of a definition.
const MAX_NAME_BYTES: usize = 256;

/// What happens to a statement, and with it to its terminator and its data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fate {
    Kept,
    Dropped,
    /// It is held back, with the last statement of `held`.
    Held,
}

/// Keeps the statements of a dump that are about one table, and those that they need in order to
/// load: the statements that set up the session, and the definitions that they mention.
///
/// Identifiers are compared without regard to ASCII case. The definitions that wait to be mentioned
/// may take 48 MiB, so ask [`is_complete`](Self::is_complete) before you rely on the result.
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
    held: HeldDefinitions<D>,
    is_complete: bool,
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
            held: HeldDefinitions::new(),
            is_complete: true,
        }
    }

    /// Returns whether there has been a statement about the table so far.
    pub fn has_found(&self) -> bool {
        self.has_found
    }

    /// Returns false once a statement that was kept may need a definition for which there was no
    /// room. What has been kept may then not load.
    pub fn is_complete(&self) -> bool {
        self.is_complete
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
            // The line end between `COPY t FROM stdin;` and its rows goes with the rows.
            PieceKind::Trivia if piece.awaits_data() => self.data_fate,
            PieceKind::Command => {
                // A command such as `charset gbk` may change the session.
                self.held.forget_session();
                Fate::Kept
            }
            _ => Fate::Kept,
        };
        // `decide` has already stored a statement or command that is held.
        let is_decided = matches!(piece.kind(), PieceKind::Statement | PieceKind::Command);
        match fate {
            Fate::Kept => keep(piece),
            Fate::Held if !is_decided => self.held.add_to_last(piece),
            _ => {}
        }
    }

    /// Decides the fate of `piece`, whose SQL is `text`. If it is kept, the definitions that it
    /// mentions are passed to `keep` first. If it is to be held back, this holds it.
    fn decide(
        &mut self,
        piece: &Piece<'_, D>,
        text: &[u8],
        keep: &mut impl FnMut(&Piece<'_, D>),
    ) -> Fate {
        let forms = piece.session().clone().client().dump_forms();
        let Classified { role, mut names } = matching::classify(piece.session(), forms, text);
        // Only the first name of an owner is a table. Its last is the object that it owns.
        let table_count = if role == Role::Owner { 1 } else { names.len() };
        let names_table = names.iter().take(table_count).all(|name| self.is_wanted(name));
        // What the statement defines or adds to: its last name, without qualifiers.
        let object = names.last_mut().and_then(Vec::pop).unwrap_or_default();

        let key = self.held.key(&object);
        // Any other statement may change the session that later definitions are read under.
        if !matches!(role, Role::Table | Role::Definition | Role::Addition) {
            self.held.forget_session();
        }

        let fate = if self.apply_role(role, names_table, object, key) {
            // A word in a statement such as `SET` refers to no definition.
            if role != Role::Session {
                self.release_mentioned(piece, keep);
            }
            Fate::Kept
        } else if self.may_be_needed_later(role, key) && self.held.add_statement(key, piece) {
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
    /// name, which has this `key`.
    fn apply_role(&mut self, role: Role, names_table: bool, object: Identifier, key: Key) -> bool {
        match role {
            Role::Table => {
                self.was_table_kept = names_table;
                self.has_found |= names_table;
                names_table
            }
            Role::Scope => {
                self.schema = Some(object);
                true
            }
            Role::Session => true,
            Role::Owner => {
                if names_table {
                    self.is_complete &= self.held.add_need(key);
                }
                names_table
            }
            Role::Sequel => self.was_table_kept,
            Role::Addition => names_table || self.held.is_needed(key),
            Role::Definition => self.held.is_needed(key),
            Role::Other => false,
        }
    }

    /// Whether a statement about the object `key` is a definition, or adds to a held one.
    fn may_be_needed_later(&self, role: Role, key: Key) -> bool {
        match role {
            Role::Definition => true,
            Role::Addition => self.held.holds(key),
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
        if self.held.is_empty() {
            return;
        }
        let mut released = Vec::new();
        find_names(piece, |name| self.release(self.held.key(name), &mut released));
        // `released` is also the work list: it grows while its entries are searched.
        let mut searched_count = 0;
        while let Some(&index) = released.get(searched_count) {
            for key in self.keys_mentioned_by(index) {
                self.release(key, &mut released);
            }
            searched_count += 1;
        }
        released.sort_unstable();
        for piece in released.into_iter().flat_map(|index| self.held.pieces(index)) {
            keep(&piece);
        }
    }

    /// Marks the object `key` as needed if it is held, and adds its statements to `released`.
    fn release(&mut self, key: Key, released: &mut Vec<u32>) {
        self.is_complete &= !self.held.may_have_lost(key);
        self.held.release(key, released);
    }

    /// Returns the held or lost objects that the held statement at `index` mentions.
    fn keys_mentioned_by(&self, index: u32) -> HashSet<Key> {
        let mut keys = HashSet::new();
        for piece in self.held.pieces(index) {
            find_names(&piece, |name| {
                let key = self.held.key(name);
                if self.held.holds(key) || self.held.may_have_lost(key) {
                    keys.insert(key);
                }
            });
        }
        keys
    }
}

/// Calls `visit` with each identifier that a token of `piece` names. A string counts too, as in
/// `nextval('public.t_id_seq')`.
fn find_names<D: ScriptDialect>(piece: &Piece<'_, D>, mut visit: impl FnMut(&[u8])) {
    for token in piece.sent_tokens() {
        if token.span().len() > MAX_NAME_BYTES {
            continue;
        }
        let name = name::of_token(piece.session(), piece.sent(), token);
        for identifier in name.unwrap_or_default() {
            visit(&identifier);
        }
    }
}
