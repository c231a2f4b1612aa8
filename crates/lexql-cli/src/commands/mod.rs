//! The commands, with a module for each.
//!
//! Each has a `run` function, which returns an error message only if the arguments are wrong.
//! Problems in the input are reported to the console, which also keeps the exit status.

pub(crate) mod check;
pub(crate) mod diff;
pub(crate) mod digest;
pub(crate) mod fix;
pub(crate) mod keywords;
pub(crate) mod log;
pub(crate) mod redact;
pub(crate) mod split;
pub(crate) mod tables;
pub(crate) mod tokens;
