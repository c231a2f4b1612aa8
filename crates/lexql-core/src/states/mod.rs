//! The states, in one file for each family.
//!
//! In all of them `d` is the dialect and `s` the stream. A state starts with the stream at the
//! first byte that it has to read, which no earlier state has taken.

pub(crate) mod comments;
pub(crate) mod marks;
pub(crate) mod numbers;
pub(crate) mod own;
pub(crate) mod quotes;
pub(crate) mod variables;
pub(crate) mod words;
