//! One file for each subcommand. Each `run` returns an error only for wrong usage.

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
