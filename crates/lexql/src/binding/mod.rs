//! Code that the command, the Python package and the npm package share. They are released together
//! with this crate, so this is not public API.

mod failure;
mod offsets;
mod selection;

use std::fmt::Display;
use std::ops::Range;

use lexql_core::internal::hex_digits;
use lexql_script::internal::expect_plain;

pub use self::failure::Failure;
pub use self::offsets::Offsets;
pub use self::selection::{ScriptNotice, Selected, Selection};
pub use crate::check::characters::{is_odd_in_identifier, is_odd_space};
pub use crate::decoding::decodable_chunks;
use crate::diff::{Diff, Difference, Fixer, Obstacle};
use crate::script::{Script, ScriptDialect, ScriptError, ScriptOptions};

/// Formats `bytes` as lower-case hex digits.
pub fn hex(bytes: &[u8]) -> String {
    hex_digits(bytes).map(char::from).collect()
}

/// Switches `session` to UTF-8, for text that the calling language has already decoded.
pub fn in_utf8<D: ScriptDialect>(mut session: D) -> D {
    session.client().use_utf8();
    session
}

/// Refuses bytes that are compressed or in UTF-16. The caller slices its own input with the offsets
/// that it gets back, so the input cannot be unpacked or converted.
fn require_plain_text(script: &[u8], options: &ScriptOptions) -> Result<(), ScriptError> {
    if options.is_utf8() { Ok(()) } else { expect_plain(script) }
}

/// Splits a script in memory into its pieces. It fails if the script is compressed or in UTF-16.
pub fn pieces<'a, D: ScriptDialect>(
    session: &D,
    script: &'a [u8],
    options: ScriptOptions,
) -> Result<Script<'a, D>, ScriptError> {
    require_plain_text(script, &options)?;
    Ok(Script::with_options(session, script, options))
}

/// Collects the differences between how `source` and `target` read a script in memory. It stops
/// once it has more than `limit`.
pub fn diff<D: ScriptDialect>(
    source: &D,
    target: &D,
    script: &[u8],
    options: ScriptOptions,
    limit: usize,
) -> Result<Vec<Difference>, ScriptError> {
    require_plain_text(script, &options)?;
    Diff::with_options(source, target, script, options).take(limit.saturating_add(1)).collect()
}

/// Names the source and the target of a diff for its messages, with as little of their dialect
/// strings as tells them apart: first the dialect, then its version, and last its options.
pub fn names([source, target]: [&impl Display; 2]) -> [String; 2] {
    let source = source.to_string();
    let target = target.to_string();
    let before_version: &[char] = &[':', ','];
    let before_options: &[char] = &[','];
    for separators in [before_version, before_options] {
        let short_source = source.split(separators).next().unwrap_or_default();
        let short_target = target.split(separators).next().unwrap_or_default();
        if short_source != short_target {
            return [short_source.to_owned(), short_target.to_owned()];
        }
    }
    [source, target]
}

/// A part of a script that [`fix`] could not rewrite.
#[derive(Debug)]
pub struct UnfixedSpan {
    /// Why it could not.
    pub obstacle: Obstacle,
    /// Its byte offsets in the original script.
    pub span: Range<u64>,
    /// The line on which it starts, counted from 1.
    pub line: u64,
}

/// Rewrites a script in memory from the dialect `source` to `target`. Returns the new script, and
/// the parts that could not be rewritten, in order. It stops once it has more than `limit` of them.
pub fn fix<D: ScriptDialect>(
    source: &D,
    target: &D,
    script: &[u8],
    options: ScriptOptions,
    limit: usize,
) -> Result<(Vec<u8>, Vec<UnfixedSpan>), ScriptError> {
    let mut fixer = if options.is_utf8() { Fixer::in_utf8(target) } else { Fixer::new(target) };
    let mut fixed = Vec::new();
    let mut unfixed = Vec::new();
    for piece in pieces(source, script, options)? {
        let piece = piece?;
        let piece_start = piece.span().start;
        // The first closure gets the output, and the second each part that cannot be rewritten,
        // with offsets in the piece. The lines of those parts are filled in at the end.
        fixer.fix(
            &piece,
            |bytes| fixed.extend_from_slice(bytes),
            |part| {
                let start = piece_start + part.span().start as u64;
                let end = piece_start + part.span().end as u64;
                unfixed.push(UnfixedSpan { obstacle: part.obstacle(), span: start..end, line: 0 });
            },
        );
        if unfixed.len() > limit {
            break;
        }
    }
    sort_and_set_lines(&mut unfixed, script);
    Ok((fixed, unfixed))
}

/// Sorts `unfixed` by position, so that one pass over the script finds all their lines.
fn sort_and_set_lines(unfixed: &mut [UnfixedSpan], script: &[u8]) {
    unfixed.sort_by_key(|part| part.span.start);
    let mut line = 1;
    let mut counted_len = 0;
    for part in unfixed {
        let start = part.span.start as usize;
        line += memchr::memchr_iter(b'\n', &script[counted_len..start]).count() as u64;
        counted_len = start;
        part.line = line;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sides_of_a_diff_get_the_shortest_names_that_differ() {
        assert_eq!(names([&"mysql:8.0,gbk", &"sqlite"]), ["mysql", "sqlite"]);
        assert_eq!(names([&"mysql:8.0,gbk", &"mysql:8.4"]), ["mysql:8.0", "mysql:8.4"]);
        assert_eq!(names([&"mysql:8.0,gbk", &"mysql:8.0"]), ["mysql:8.0,gbk", "mysql:8.0"]);
    }
}
