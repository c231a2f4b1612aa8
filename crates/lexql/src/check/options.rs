//! What a check is asked to do.

use crate::guard::ReadOnly;
use crate::script::ScriptOptions;

/// Options for checking a script.
///
/// ```
/// use lexql::PostgreSql;
/// use lexql::check::{CheckOptions, check_script};
/// use lexql::guard::ReadOnly;
///
/// let options = CheckOptions::new().with_read_only(ReadOnly::new());
/// let script = "SELECT 1; DROP TABLE t;";
/// let mut codes = Vec::new();
/// check_script(&PostgreSql::default(), script.as_bytes(), &options, |diagnostic| {
///     codes.push(diagnostic.code());
/// })?;
/// assert_eq!(codes, ["read-only-not-a-query"]);
/// # Ok::<(), lexql::script::ScriptError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct CheckOptions {
    pub(super) script: ScriptOptions,
    pub(super) read_only: Option<ReadOnly>,
}

impl CheckOptions {
    /// Every rule but the read-only policy, on a script that is split as its client would.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says how the script is read and split.
    pub fn with_script_options(self, script: ScriptOptions) -> Self {
        Self { script, ..self }
    }

    /// Also requires that each statement passes `guard`, and that the script has no client command
    /// and no terminator other than `;`.
    pub fn with_read_only(self, guard: ReadOnly) -> Self {
        Self { read_only: Some(guard), ..self }
    }

    /// Whether the whole input is one query. The script options have no getter for that, so this
    /// tests whether setting it changes them.
    pub(super) fn is_raw(&self) -> bool {
        self.script == self.script.clone().with_raw(true)
    }
}
