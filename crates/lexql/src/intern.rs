//! Interns identifiers and strings, so that a parser can compare and store them as small ids.

use indexmap::IndexSet;

use crate::{Dialect, Token};

/// Each ASCII character is its own id, and its text is in this table.
static ASCII: [u8; 128] = {
    let mut table = [0; 128];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] = byte as u8;
        byte += 1;
    }
    table
};

/// The id of a value in one [`Interner`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

impl Symbol {
    /// A small number for tables of your own: 0 to 127 are the ASCII characters, and other values
    /// count up from 128.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// Gives equal byte strings one [`Symbol`]. Case counts, since it does in some
/// identifiers.
///
/// ```
/// use lexql::{Interner, Lexer, MySql};
///
/// let session = MySql::default();
/// let sql = "total `total` 'total'";
/// let mut interner = Interner::new();
/// for token in Lexer::new(&session, sql).significant() {
///     let symbol = interner.intern_token(&session, sql, token).unwrap();
///     assert_eq!(Some(symbol), interner.get("total"));
///     assert_eq!(interner.resolve(symbol), Some(&b"total"[..]));
/// }
/// ```
#[derive(Clone, Debug, Default)]
pub struct Interner {
    /// The set uses a keyed hash, because the values can come from an attacker.
    values: IndexSet<Box<[u8]>>,
}

impl Interner {
    /// An interner that knows only the one-character ASCII values.
    pub fn new() -> Self {
        Self::default()
    }

    /// The id of `value`, which is added if it is new.
    ///
    /// # Panics
    /// Past 2³² different values.
    pub fn intern(&mut self, value: impl AsRef<[u8]>) -> Symbol {
        let value = value.as_ref();
        if let Some(symbol) = self.get(value) {
            return symbol;
        }
        let (index, _) = self.values.insert_full(value.into());
        symbol_at(index)
    }

    /// The id of a token's [value](Token::value), if it has one.
    pub fn intern_token(
        &mut self,
        dialect: &(impl Dialect + ?Sized),
        input: &(impl AsRef<[u8]> + ?Sized),
        token: Token,
    ) -> Option<Symbol> {
        token.value(dialect, input).map(|value| self.intern(value))
    }

    /// The id of `value`, if it has been interned or is one ASCII character.
    pub fn get(&self, value: impl AsRef<[u8]>) -> Option<Symbol> {
        match value.as_ref() {
            &[byte] if byte.is_ascii() => Some(Symbol(byte.into())),
            value => self.values.get_index_of(value).map(symbol_at),
        }
    }

    /// The value with this id.
    pub fn resolve(&self, symbol: Symbol) -> Option<&[u8]> {
        match symbol.index().checked_sub(ASCII.len()) {
            Some(index) => self.values.get_index(index).map(AsRef::as_ref),
            None => ASCII.get(symbol.index()).map(std::slice::from_ref),
        }
    }
}

/// The id of the value at `index` in an interner's set. The ASCII characters have the ids before it.
fn symbol_at(index: usize) -> Symbol {
    Symbol(u32::try_from(index + ASCII.len()).expect("too many values for 32-bit ids"))
}
