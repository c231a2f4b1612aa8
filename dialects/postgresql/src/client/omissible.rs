//! Tells the meta-commands that only divide the script or change the display from those that do
//! work. A command that is not listed here is taken to do work.

/// These end, send or discard a statement, or change only what `psql` shows or accepts.
const HARMLESS_COMMANDS: &str = "g gx crosstabview q quit r reset restrict unrestrict a C conninfo \
    copyright echo errverbose f h help H html l list p print pset qecho sf sv t T timing warn x z ?";

/// The variables that change only what `psql` shows, or whether it goes on after an error.
const HARMLESS_VARIABLES: &str =
    "ON_ERROR_STOP ECHO ECHO_HIDDEN QUIET VERBOSITY SHOW_CONTEXT FETCH_COUNT";

/// Whether the statements do the same without `text`, which is a command or a terminator. They do
/// without `\timing` or `\dt`, and do not without `\i a.sql`, `\connect shop` or `\gexec`.
pub(super) fn can_omit(text: &[u8]) -> bool {
    // Backticks run a program, and so does the pipe of `\g | psql`.
    if text.contains(&b'`') || text.contains(&b'|') {
        return false;
    }
    // Splitting at `\` and `+` leaves the bare name: `\sf+ f` gives `sf` and `f`.
    let words = text.split(|byte| byte.is_ascii_whitespace() || matches!(byte, b'\\' | b'+'));
    let mut words = words.filter(|word| !word.is_empty());
    match words.next() {
        // The backslash of `\;` has no name after it.
        // The commands that start with `d`, such as `\dt`, only describe objects.
        None | Some(b";" | [b'd', ..]) => true,
        // `\set` alone only lists the variables.
        Some(b"set" | b"unset") => words.next().is_none_or(|name| lists(HARMLESS_VARIABLES, name)),
        Some(name) => lists(HARMLESS_COMMANDS, name),
    }
}

fn lists(names: &str, name: &[u8]) -> bool {
    names.split(' ').any(|listed| listed.as_bytes() == name)
}
