//! The rule for a literal in a `LIKE` pattern, which must match the same text on the `to` side.
//! MySQL's `LIKE 'a\_'` becomes `LIKE 'a\_' ESCAPE '\'` for SQLite.

use super::obstacle::Obstacle;
use crate::Kind;
use crate::diff::pair::Pair;
use crate::diff::patterns::{Pattern, Shape, differs_in_patterns, escapes_in_patterns};

/// What is written for a literal in a pattern.
pub(super) struct Adapted {
    pub(super) characters: String,
    /// Whether `ESCAPE '\'` must follow it.
    pub(super) needs_escape_clause: bool,
}

/// Adapts the `characters` of a literal in `pattern` that ends at the offset `end`. Returns `None`
/// if they match the same text as they are.
pub(super) fn adapt(
    pair: Pair<'_>,
    pattern: Pattern,
    characters: &str,
    end: usize,
) -> Result<Option<Adapted>, Obstacle> {
    let ends_pattern = end == pattern.end;
    // An escape character at the very end matches itself in MySQL. In SQLite the pattern then
    // matches nothing, and in PostgreSQL it is an error.
    let may_be_last = ends_pattern || pattern.shape != Shape::Concatenation;
    let has_disputed_end =
        |escape| may_be_last && !pair.has_same_client() && ends_in_lone(escape, characters);
    // With a clause such as `ESCAPE '!'` both sides use the same escape character, so only a lone
    // one at the end is a problem: `LIKE 'a!' ESCAPE '!'`.
    if let Some(argument) = pattern.escape {
        let string = argument.value_str(pair.from, pair.text);
        let escape = string.filter(|_| argument.kind() == Kind::String);
        return match escape.and_then(|escape| escape.chars().next()) {
            Some(escape) if has_disputed_end(escape) => Err(Obstacle::Ambiguous),
            _ => Ok(None),
        };
    }
    let rules_differ = differs_in_patterns(pair.from, pair.to);
    let from_escapes = escapes_in_patterns(pair.from);
    let needs_last_doubled = from_escapes && has_disputed_end('\\');
    if !characters.contains('\\') || (!rules_differ && !needs_last_doubled) {
        return Ok(None);
    }
    // The clause belongs after the whole pattern, and only there can a fix add it.
    let needs_escape_clause = from_escapes && rules_differ;
    if pattern.shape == Shape::Computed || (needs_escape_clause && !ends_pattern) {
        return Err(Obstacle::Ambiguous);
    }
    let characters = match (from_escapes, needs_last_doubled) {
        // A backslash matches itself in `from`, so it must be escaped for `to`.
        (false, _) => characters.replace('\\', r"\\"),
        (true, false) => characters.to_owned(),
        // The lone backslash at the end is doubled, if it surely ends the pattern.
        (true, true) if pattern.shape == Shape::Single => format!(r"{characters}\"),
        (true, true) => return Err(Obstacle::Ambiguous),
    };
    Ok(Some(Adapted { characters, needs_escape_clause }))
}

/// Whether `pattern` ends in an `escape` character that nothing escapes.
fn ends_in_lone(escape: char, pattern: &str) -> bool {
    pattern.chars().rev().take_while(|&character| character == escape).count() % 2 == 1
}
