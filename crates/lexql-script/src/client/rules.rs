//! The rules that a client states once, so that the scanner need not ask it about every byte.

use lexql_core::internal::AsciiSet;

/// Where the scanner stops for a [`Client`](super::Client), and where a terminator counts.
///
/// Ordinary quotes and comments need no rule, because they come from the dialect's class map and
/// syntax. These are the rules of `psql`:
///
/// ```
/// use lexql::script::client::ClientRules;
///
/// const RULES: ClientRules = ClientRules::new()
///     .with_stops(br"\$") // Commands and dollar quotes.
///     .with_string_prefixes(b"eEbBxX&")
///     .with_parentheses()
///     .without_lexer();
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct ClientRules {
    pub(crate) stops: AsciiSet,
    pub(crate) prefixes: Option<AsciiSet>,
    pub(crate) asks_lexer: bool,
    pub(crate) enters_version_comments: bool,
    pub(crate) counts_parentheses: bool,
}

impl ClientRules {
    /// Creates the default rules: each `;` token ends a statement, and the client is asked only
    /// where a statement could start.
    #[inline]
    pub const fn new() -> Self {
        Self {
            stops: AsciiSet::of(b""),
            prefixes: None,
            asks_lexer: true,
            enters_version_comments: false,
            counts_parentheses: false,
        }
    }

    /// Also asks the client at each of these ASCII bytes, outside quotes and comments. With `\`
    /// among them, it can answer for the `\G` of `SELECT 1\G`.
    #[inline]
    pub const fn with_stops(self, bytes: &[u8]) -> Self {
        Self { stops: self.stops.union(AsciiSet::of(bytes)), ..self }
    }

    /// Also asks the client at a `'` that directly follows one of these ASCII bytes. That is for
    /// strings whose prefix changes where they end, such as PostgreSQL's `E'it\'s'`.
    pub const fn with_string_prefixes(self, bytes: &[u8]) -> Self {
        Self { prefixes: Some(AsciiSet::of(bytes)), ..self }
    }

    /// Never runs the lexer to find the end of a statement.
    ///
    /// Dollar quotes, parameters and the tokens of a dialect's own states can hide a terminator, as
    /// in `$$ ; $$`. By default the scanner lexes up to each of them, which is slower. With this
    /// rule the client must stop at them and answer for them itself.
    pub const fn without_lexer(self) -> Self {
        Self { asks_lexer: false, ..self }
    }

    /// Reads the inside of a version comment as code, whatever its version. The `mysql` client does
    /// that, so for it the `;` in `/*!99999 SELECT 1; */` ends a statement.
    pub const fn with_version_comments_as_code(self) -> Self {
        Self { enters_version_comments: true, ..self }
    }

    /// Ignores terminators inside parentheses. `psql` does that, so for it
    /// `CREATE RULE r AS ON INSERT TO t DO (NOTIFY a; NOTIFY b)` is one statement.
    pub const fn with_parentheses(self) -> Self {
        Self { counts_parentheses: true, ..self }
    }
}

impl Default for ClientRules {
    fn default() -> Self {
        Self::new()
    }
}
