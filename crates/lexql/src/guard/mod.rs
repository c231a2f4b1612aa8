//! Redacts and fingerprints queries, quotes values, and checks that a query only reads.
//!
//! Each function takes one query, byte for byte as the server gets it, and the session in which the
//! server reads it. The functions accept any bytes, run in linear time, and fail closed. None of
//! that protects you if the session differs from the server's.
//!
//! ```
//! use lexql::MySql;
//! use lexql::guard::{ReadOnly, Reason, quote_string, redact};
//!
//! let session = MySql::default();
//! let mut line = Vec::new();
//! redact(&session, "SELECT a FROM t WHERE pin = 4111 -- Ann's", &mut line);
//! assert_eq!(line, b"SELECT a FROM t WHERE pin = ?  ");
//!
//! assert_eq!(quote_string(&session, r"it's c:\")?, br"'it''s c:\\'");
//!
//! let refusal = ReadOnly::new().check(&session, "SELECT 1; DROP TABLE t").unwrap_err();
//! assert_eq!((refusal.reason(), refusal.span()), (Reason::SecondStatement, 10..14));
//! # Ok::<(), lexql::guard::QuoteError>(())
//! ```

mod allowed_calls;
mod copy_rows;
mod fingerprint;
#[cfg(feature = "__any-dialect")]
mod foreign_input;
mod literals;
mod parameters;
mod quote;
mod quoting_errors;
mod read_only;
mod redact;
mod refusal;
#[cfg(feature = "__any-dialect")]
mod script;
mod statement;

pub use fingerprint::{Fingerprint, fingerprint};
pub use parameters::{Parameter, parameters};
pub use quote::{QuoteError, quote_blob, quote_name, quote_string};
pub use read_only::ReadOnly;
pub use redact::redact;
pub use refusal::{Reason, Refusal};
#[cfg(feature = "__any-dialect")]
#[doc(hidden)]
pub use script::{InputKind, RedactedStatement, ScriptRedactor, WrongInput};
pub use statement::verb;
