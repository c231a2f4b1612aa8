//! Converts text between a legacy character set and UTF-8 exactly as a database server does.
//!
//! A server's tables are nearly those of the web, which `encoding_rs` has, but not quite. MySQL
//! reads the Shift JIS bytes `81 60` as `〜` (U+301C), and a browser reads them as `～` (U+FF5E).
//! So a [`Conversion`] is the nearest web encoding and a list of corrections to it. Each dialect
//! keeps its corrections in `tables/`, where a script writes them from a running server.
//!
//! This crate is internal to lexql, and has no stable API.

mod conversion;
mod corrections;

pub use conversion::Conversion;
