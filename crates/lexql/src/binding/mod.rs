//! What the command and the packages for other languages share. They are released together with
//! this crate, so it is no public API.

mod failure;
mod offsets;

use std::fmt::Display;
use std::ops::Range;

use lexql_script::internal::expect_plain;

pub use self::failure::Failure;
pub use self::offsets::Offsets;
pub use crate::check::characters::{decodable_chunks, is_odd_in_identifier, is_odd_space};
use crate::diff::{Diff, Difference, Fixer, Obstacle};
use crate::script::{Notice, Script, ScriptDialect, ScriptError, ScriptOptions};

/// `bytes` as hex digits.
pub fn hex(bytes: &[u8]) -> String {
    crate::guard::quote::hex_digits(bytes).map(char::from).collect()
}

/// How bad `notice` is, as `lexql check` says it.
pub fn severity(notice: &Notice) -> &'static str {
    if notice.is_error() { "error" } else { "warning" }
}

/// `session`, for text that is characters already.
pub fn in_utf8<D: ScriptDialect>(mut session: D) -> D {
    session.client().use_utf8();
    session
}

/// Offsets must slice what was given, so nothing may be unpacked or converted.
fn check(script: &[u8], options: &ScriptOptions) -> Result<(), ScriptError> {
    if options.is_utf8() { Ok(()) } else { expect_plain(script) }
}

/// The pieces of a script in memory, unless it is packed or in UTF-16.
pub fn pieces<'a, D: ScriptDialect>(
    session: &D,
    script: &'a [u8],
    options: ScriptOptions,
) -> Result<Script<'a, D>, ScriptError> {
    check(script, &options).map(|()| Script::with_options(session, script, options))
}

/// All differences in a script in memory.
pub fn diff<D: ScriptDialect>(
    [from, to]: [&D; 2],
    script: &[u8],
    options: ScriptOptions,
) -> Result<Vec<Difference>, ScriptError> {
    check(script, &options)?;
    Diff::with_options(from, to, script, options).collect()
}

/// What to call the sides of a diff: as little of their dialect strings as tells them apart.
pub fn names(sides: [&impl Display; 2]) -> [String; 2] {
    let whole = sides.map(ToString::to_string);
    let up_to =
        |ends: &[char]| whole.clone().map(|name| name.split(ends).take(1).collect::<String>());
    let short = [up_to(&[':', ',']), up_to(&[','])].into_iter().find(|[from, to]| from != to);
    short.unwrap_or(whole)
}

/// What a fix has left as it was: why, its offsets in the script, and its line.
pub type Left = (Obstacle, Range<u64>, u64);

/// A whole script of `from`, spelled for `to`.
pub fn fix<D: ScriptDialect>(
    [from, to]: [&D; 2],
    script: &[u8],
    options: ScriptOptions,
) -> Result<(Vec<u8>, Vec<Left>), ScriptError> {
    let (mut fixed, mut left, mut counted) = (Vec::new(), Vec::new(), (0, 1));
    let mut fixer = if options.is_utf8() { Fixer::in_utf8(to) } else { Fixer::new(to) };
    for piece in pieces(from, script, options)? {
        let piece = piece?;
        let at = |offset: usize| piece.span().start + offset as u64;
        let mut leave =
            |obstacle, span: Range<usize>| left.push((obstacle, at(span.start)..at(span.end), 0));
        fixer.fix(
            &piece,
            |bytes| fixed.extend_from_slice(bytes),
            |it| leave(it.obstacle(), it.span()),
        );
    }
    left.sort_by_key(|(_, span, _)| span.start);
    for (_, span, line) in &mut left {
        let passed = &script[counted.0..span.start as usize];
        *line = counted.1 + memchr::memchr_iter(b'\n', passed).count() as u64;
        counted = (span.start as usize, *line);
    }
    Ok((fixed, left))
}
