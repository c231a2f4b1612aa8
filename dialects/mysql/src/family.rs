//! What MySQL shares with the servers that descend from it.

use std::fmt::{self, Debug};
use std::panic::{RefUnwindSafe, UnwindSafe};

use lexql_core::{Dialect, ParseNameError, Syntax};

use crate::Charset;

/// A session of MySQL, or of a server that descends from it. The [`client`](crate::client), the
/// [`SessionTracker`](crate::SessionTracker) and the rules for routines serve any of them.
pub trait Family:
    Dialect + Copy + Debug + PartialEq + Send + Sync + UnwindSafe + RefUnwindSafe + 'static
{
    /// The name and bit of each `sql_mode` that the server takes, in the order of the bits.
    fn known_modes(&self) -> impl Iterator<Item = (&'static str, u64)>;

    /// The bits of the modes that are on.
    fn mode_bits(&self) -> u64;

    /// Replaces the modes with these and those that they imply.
    fn set_mode_bits(&mut self, bits: u64);

    /// The client's character set.
    fn client_charset(&self) -> Charset;

    /// Changes the client's character set.
    fn set_client_charset(&mut self, charset: Charset);

    /// The set that `SET NAMES` takes `name` for.
    ///
    /// # Errors
    /// If the server refuses the name.
    fn charset_named(&self, name: &str) -> Result<Charset, ParseNameError> {
        name.parse()
    }

    /// What its client and its statements do beyond those of MySQL 8.0, under the modes that are on.
    fn habits(&self) -> Habits {
        Habits::empty()
    }

    /// Applies what follows the first comma of a dialect string: modes, a character set and
    /// `prepare`. Returns whether the last is among them.
    ///
    /// # Errors
    /// If an option is none of those.
    fn take_options(&mut self, options: &str) -> Result<bool, ParseNameError> {
        let (mut prepare, all) = (false, self.known_modes().fold(0, |all, (_, bit)| all | bit));
        for option in options.split(',').map(str::trim).filter(|option| !option.is_empty()) {
            let named = self
                .known_modes()
                .find(|(name, _)| name.eq_ignore_ascii_case(option))
                .map(|(_, bit)| bit);
            if let Some(bits) = named.or(option.parse().ok().filter(|bits: &u64| bits & !all == 0))
            {
                self.set_mode_bits(self.mode_bits() | bits);
            } else if let Ok(charset) = self.charset_named(option) {
                self.set_client_charset(charset);
            } else if option.eq_ignore_ascii_case(PREPARE) {
                prepare = true;
            } else {
                let sets = Charset::all()
                    .map(Charset::name)
                    .filter(|name| self.charset_named(name).is_ok());
                let choices = self.known_modes().map(|(name, _)| name).chain(sets).chain([PREPARE]);
                let nearest = Charset::for_label(option)
                    .map(Charset::name)
                    .filter(|name| self.charset_named(name).is_ok());
                return Err(ParseNameError::new("mode or character set", option, choices)
                    .suggesting(nearest));
            }
        }
        Ok(prepare)
    }

    /// Writes the options that [`take_options`](Self::take_options) reads, each after a comma.
    ///
    /// # Errors
    /// If the formatter fails.
    fn write_options(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let modes =
            self.known_modes().filter(|(_, bit)| self.mode_bits() & bit != 0).map(|(name, _)| name);
        let charset =
            Some(self.client_charset()).filter(|&set| set != Charset::default()).map(Charset::name);
        let prepare = self.syntax().contains(Syntax::PARAMETER_MARKERS).then_some(PREPARE);
        modes.chain(charset).chain(prepare).try_for_each(|option| write!(f, ",{option}"))
    }
}

/// The option in a dialect string for reading prepared statements.
const PREPARE: &str = "prepare";

bitflags::bitflags! {
    /// The switches that the family's client, tracker and rules for routines consult.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Habits: u32 {
        /// The client finds a command in words after block comments on its line.
        const COMMENTS_BEFORE_COMMANDS = 1;
        /// The client needs an option to obey any command but `DELIMITER` and `\C` in a file.
        const COMMANDS_OFF = 1 << 1;
        /// `BEGIN NOT ATOMIC`, `IF`, `CASE` and loops, `FOR` among them, can stand outside a routine.
        const COMPOUND_STATEMENTS = 1 << 2;
        /// Blocks are PL/SQL's, and `a := b` is a statement.
        const PL_SQL = 1 << 3;
        /// `SET STATEMENT a = b FOR statement` sets `a` for that statement.
        const SET_STATEMENT = 1 << 4;
        /// `ALL` is the list of all modes, and `NULL` that of none.
        const ALL_OR_NULL_MODES = 1 << 5;
        /// An empty string is `NULL`.
        const EMPTY_IS_NULL = 1 << 6;
        /// `CONCAT` and `REPLACE` take `NULL` for an empty string.
        const NULL_IS_EMPTY = 1 << 7;
    }
}
