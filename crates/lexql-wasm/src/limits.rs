//! The most results that one call returns. Their JSON must fit in a string, which in Node has 512 MB,
//! and finding that out by making them all can take a minute.

use lexql::binding::Failure;

/// The most results of one kind.
pub(crate) struct Limit {
    pub(crate) max: usize,
    /// What is counted, in the plural.
    what: &'static str,
}

pub(crate) const STATEMENTS: Limit = Limit { max: 5_000_000, what: "statements or other pieces" };
pub(crate) const TOKENS: Limit = Limit { max: 10_000_000, what: "tokens" };
pub(crate) const NOTICES: Limit = Limit { max: 1_000_000, what: "notices" };
pub(crate) const DIFFERENCES: Limit = Limit { max: 1_000_000, what: "differences" };

impl Limit {
    /// Fails if `count` is over the limit.
    pub(crate) fn check(&self, count: usize) -> Result<(), Failure> {
        if count <= self.max {
            return Ok(());
        }
        let message = format!(
            "the text has over {} {}, which is the limit for one call; pass it in parts, or use \
             the lexql command",
            self.max, self.what
        );
        Err(Failure::new("ScriptError", "too-long", message))
    }
}
