//! Finds what is wrong or misleading in a script: the rules behind `lexql check`.
//!
//! The rules look at tokens, client commands and the encoding. They check no grammar, so a script
//! without diagnostics can still have a syntax error.
//!
//! ```
//! use lexql::Sqlite;
//! use lexql::check::{CheckOptions, check_script};
//!
//! let script = "SELECT 1;\nSELECT x'123';";
//! let mut diagnostics = Vec::new();
//! let summary = check_script(&Sqlite::default(), script.as_bytes(), &CheckOptions::new(), |diagnostic| {
//!     diagnostics.push(diagnostic);
//! })?;
//! assert_eq!((summary.statements(), summary.errors()), (2, 1));
//! assert_eq!(diagnostics[0].code(), "malformed-hex");
//! assert_eq!(diagnostics[0].place().to_string(), "2:8");
//! # Ok::<(), lexql::script::ScriptError>(())
//! ```
//!
//! [`check_script`] takes any reader. A program that splits the script itself gives each piece to a
//! [`Checker`]. [`Rule::all`] lists the codes.

mod advice;
pub(crate) mod characters;
mod checker;
mod diagnostic;
mod encoding;
mod file_type;
mod layout;
mod lexical;
mod location;
mod options;
mod read_only;
mod registry;
mod reporter;
mod script;

pub use advice::Advice;
pub use checker::Checker;
pub use diagnostic::Diagnostic;
#[doc(hidden)]
pub use diagnostic::{Finding, Sink};
#[doc(hidden)]
pub use location::Location;
pub use options::CheckOptions;
pub use registry::{Rule, Severity};
pub use script::{Summary, check_script};
