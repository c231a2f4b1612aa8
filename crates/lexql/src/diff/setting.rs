//! Recognizes the `SET`s in version comments with which dumps begin and end.

use lexql_core::{DynTokens, Syntax};

use crate::{Dialect, Kind, Token};

/// Whether the statement `text` is one version comment that holds a whole `SET`, as
/// `/*!40101 SET NAMES utf8 */` is. `first` is its first token.
pub(super) fn is_setting(dialect: &dyn Dialect, text: &[u8], first: Token) -> bool {
    let opens_statement = first.kind() == Kind::VersionOpen && first.start() == 0;
    if !opens_statement || !dialect.syntax().contains(Syntax::VERSION_COMMENTS) {
        return false;
    }
    let mut tokens = DynTokens::after(dialect, text, first);
    let mut next_is = |word| tokens.next().is_some_and(|token| token.is_word(text, word));
    // `SET STATEMENT ... FOR` runs another statement.
    next_is("SET")
        && !next_is("STATEMENT")
        && memchr::memmem::find(text, b"*/") == text.len().checked_sub("*/".len())
}
