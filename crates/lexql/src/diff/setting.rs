//! Recognizes the statements with which MySQL's dumps begin and end, such as
//! `/*!40101 SET NAMES utf8 */`. Another server skips them as comments, and that does no harm.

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
    let is_word = |token: Option<Token>, word| token.is_some_and(|token| token.is_word(text, word));
    // `SET STATEMENT ... FOR` runs another statement.
    if !is_word(tokens.next(), "SET") || is_word(tokens.next(), "STATEMENT") {
        return false;
    }
    let first_closer = memchr::memmem::find(text, b"*/");
    first_closer == text.len().checked_sub("*/".len())
}
