//! What MySQL shares with the servers that descend from it.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use lexql_core::{Dialect, ParseNameError};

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

    /// Whether the client finds a command in words after block comments on its line.
    fn comments_may_precede_commands(&self) -> bool {
        false
    }
}
