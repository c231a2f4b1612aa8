//! Tracks the statements that change how later text is tokenized.
//!
//! ```sql
//! BEGIN;
//! SET LOCAL standard_conforming_strings = off;
//! SELECT 'it\'s';  -- The backslash escapes the quote.
//! COMMIT;
//! SELECT 'C:\';    -- It is a plain character again.
//! ```
//!
//! `parameter` has the settings that matter. `change` parses a statement into a [`Change`], and
//! `tracker` applies that to the session, with the rules of `transaction`.

mod change;
mod parameter;
mod tracker;
mod transaction;

pub(crate) use change::{Change, has_value, parse_change};
pub(crate) use parameter::{Parameter, parse_bool};
pub(crate) use tracker::{Request, Tracker};
