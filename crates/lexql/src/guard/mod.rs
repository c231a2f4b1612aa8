//! Redacting, quoting, and telling reads from writes.
//!
//! Each function takes one query, byte for byte as the server gets it, and the session that it is
//! read under. They fail closed on any bytes, in linear time. A wrong session voids every promise.
//!
//! ```
//! use lexql::MySql;
//! use lexql::guard::{ReadOnly, Reason, quote_string, redact};
//!
//! let (session, mut line) = (MySql::default(), Vec::new());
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
mod fingerprint;
mod parameters;
pub(crate) mod quote;
mod read_only;
mod redact;
mod refusal;
mod shown;
mod statement;

pub use fingerprint::{Fingerprint, fingerprint};
pub use parameters::{Parameter, parameters};
pub use quote::{QuoteError, quote_blob, quote_name, quote_string};
pub use read_only::ReadOnly;
pub use redact::redact;
pub use refusal::{Reason, Refusal};
pub use statement::verb;
