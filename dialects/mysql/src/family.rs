//! What MySQL shares with the servers that descend from it, such as MariaDB.
//!
//! The client, the session tracker and the rules for routines are written once, over [`Family`].
//! Where the servers differ, they consult [`Habits`].

use std::fmt::{self, Debug};
use std::panic::{RefUnwindSafe, UnwindSafe};

use lexql_core::{Dialect, ParseNameError, Syntax};

use crate::Charset;

/// A session of MySQL, or of a server that descends from it. The [`client`](crate::client), the
/// [`SessionTracker`](crate::SessionTracker) and the rules for routines serve any of them.
pub trait Family:
    Dialect + Copy + Debug + PartialEq + Send + Sync + UnwindSafe + RefUnwindSafe + 'static
{
    /// The name and bit of each `sql_mode` that the server accepts, in the order of the bits.
    fn known_modes(&self) -> impl Iterator<Item = (&'static str, u64)>;

    /// The bits of the modes that are on.
    fn mode_bits(&self) -> u64;

    /// Replaces the modes with these and those that they imply.
    fn set_mode_bits(&mut self, bits: u64);

    /// The client's character set.
    fn client_charset(&self) -> Charset;

    /// Changes the client's character set.
    fn set_client_charset(&mut self, charset: Charset);

    /// Returns the character set that `SET NAMES name` selects.
    ///
    /// # Errors
    /// If the server refuses the name.
    fn charset_named(&self, name: &str) -> Result<Charset, ParseNameError> {
        name.parse()
    }

    /// The text of its `*-collations.tsv`: for each character set, the ids of its collations.
    #[doc(hidden)]
    fn collation_table(&self) -> &'static str {
        ""
    }

    /// What its client and its statements do beyond those of MySQL 8.0, under the modes that are
    /// on.
    fn habits(&self) -> Habits {
        Habits::empty()
    }

    /// Applies what follows the first comma of a dialect string: modes, a character set and
    /// `prepare`. Returns whether the last is among them.
    ///
    /// # Errors
    /// If an option is none of those.
    fn take_options(&mut self, options: &str) -> Result<bool, ParseNameError> {
        let mut prepare = false;
        for option in options.split(',').map(str::trim).filter(|option| !option.is_empty()) {
            if let Some(bits) = parse_mode_option(self, option) {
                self.set_mode_bits(self.mode_bits() | bits);
            } else if let Ok(charset) = self.charset_named(option) {
                self.set_client_charset(charset);
            } else if option.eq_ignore_ascii_case(PREPARE) {
                prepare = true;
            } else {
                return Err(unknown_option(self, option));
            }
        }
        Ok(prepare)
    }

    /// Writes the options that [`take_options`](Self::take_options) reads, each after a comma.
    ///
    /// # Errors
    /// If the formatter fails.
    fn write_options(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for mode in mode_names(self, self.mode_bits()) {
            write!(f, ",{mode}")?;
        }
        if self.client_charset() != Charset::default() {
            write!(f, ",{}", self.client_charset().name())?;
        }
        if self.syntax().contains(Syntax::PARAMETER_MARKERS) {
            write!(f, ",{PREPARE}")?;
        }
        Ok(())
    }
}

/// The option in a dialect string for reading prepared statements.
const PREPARE: &str = "prepare";

/// Returns the bits of all the modes that the server has.
pub(crate) fn all_mode_bits(session: &impl Family) -> u64 {
    session.known_modes().fold(0, |all, (_, bit)| all | bit)
}

/// Returns the bit of the mode with this name, in any case.
pub(crate) fn mode_named(session: &impl Family, name: &str) -> Option<u64> {
    let (_, bit) = session.known_modes().find(|(known, _)| known.eq_ignore_ascii_case(name))?;
    Some(bit)
}

/// Returns the names of the modes in `bits`, in the order in which the server lists them.
pub(crate) fn mode_names(session: &impl Family, bits: u64) -> impl Iterator<Item = &'static str> {
    session.known_modes().filter(move |(_, bit)| bits & bit != 0).map(|(name, _)| name)
}

/// Parses an option that is the name of a mode, or a number whose bits are all modes.
fn parse_mode_option(session: &impl Family, option: &str) -> Option<u64> {
    match option.parse::<u64>() {
        Ok(bits) if bits & !all_mode_bits(session) == 0 => Some(bits),
        _ => mode_named(session, option),
    }
}

/// Makes the error for an unknown option. It lists the valid ones, and for an encoding's label such
/// as `windows-1252` it suggests the server's name.
fn unknown_option(session: &impl Family, option: &str) -> ParseNameError {
    let is_accepted = |name: &&str| session.charset_named(name).is_ok();
    let modes = session.known_modes().map(|(name, _)| name);
    let charsets = Charset::all().map(Charset::name).filter(is_accepted);
    let suggestion = Charset::for_label(option).map(Charset::name).filter(is_accepted);
    ParseNameError::new("mode or character set", option, modes.chain(charsets).chain([PREPARE]))
        .suggesting(suggestion)
}

bitflags::bitflags! {
    /// The switches that the family's client, tracker and rules for routines consult.
    #[doc(alias = "features", alias = "quirks")]
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Habits: u32 {
        /// The client finds a named command even after block comments, as in
        /// `/* a */ DELIMITER $$`.
        const COMMENTS_BEFORE_COMMANDS = 1;
        /// The client needs an option to run any command but `DELIMITER` and `\C` in a file.
        const COMMANDS_OFF = 1 << 1;
        /// `BEGIN NOT ATOMIC`, `IF`, `CASE` and loops, `FOR` among them, can stand outside a
        /// routine.
        const COMPOUND_STATEMENTS = 1 << 2;
        /// Blocks are PL/SQL's, and `a := b` is a statement.
        const PL_SQL = 1 << 3;
        /// `SET STATEMENT a = b FOR statement` sets `a` for that statement.
        const SET_STATEMENT = 1 << 4;
        /// `SET sql_mode = ALL` sets every mode, and `SET sql_mode = NULL` sets none.
        const ALL_OR_NULL_MODES = 1 << 5;
        /// An empty string is `NULL`.
        const EMPTY_IS_NULL = 1 << 6;
        /// `CONCAT` and `REPLACE` read `NULL` as an empty string.
        const NULL_IS_EMPTY = 1 << 7;
    }
}
