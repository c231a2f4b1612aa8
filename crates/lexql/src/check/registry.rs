//! Every rule, with its code. A new rule also needs a fixture and a row in the manual's table; the
//! tests fail until it has both.

use std::fmt;

/// How serious a diagnostic is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The server or its client refuses the text, or the text breaks the read-only policy.
    Error,
    /// The text may run, but probably not as its author meant.
    Warning,
}

impl Severity {
    /// Its stable name: `error` or `warning`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// One kind of problem that a check can report.
///
/// ```
/// use lexql::check::{Rule, Severity};
///
/// let rule = Rule::from_code("cut-short").unwrap();
/// assert_eq!(rule.severity(), Severity::Warning);
/// assert!(rule.description().starts_with("The file ends inside parentheses"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    code: &'static str,
    severity: Severity,
    description: &'static str,
}

impl Rule {
    const fn error(code: &'static str, description: &'static str) -> Self {
        Self { code, severity: Severity::Error, description }
    }

    const fn warning(code: &'static str, description: &'static str) -> Self {
        Self { code, severity: Severity::Warning, description }
    }

    /// Every rule. Later releases may add more.
    pub fn all() -> impl Iterator<Item = Self> {
        ALL.iter().copied()
    }

    /// The rule that has this code, if there is one.
    pub fn from_code(code: &str) -> Option<Self> {
        Self::all().find(|rule| rule.code == code)
    }

    /// Its code, which stays the same from release to release.
    pub const fn code(self) -> &'static str {
        self.code
    }

    /// The severity of its diagnostics, unless its description names an exception.
    pub const fn severity(self) -> Severity {
        self.severity
    }

    /// One sentence that says when it applies.
    pub const fn description(self) -> &'static str {
        self.description
    }
}

pub(super) const DOUBTFUL_COMMAND: Rule = Rule::warning(
    "doubtful-command",
    "The client reads a line differently from how it looks, such as `DELIMITER$$`.",
);
pub(super) const CUT_SHORT: Rule = Rule::warning(
    "cut-short",
    "The file ends inside parentheses or after a comma, or a block of data has no end.",
);
pub(super) const OTHER_DIALECT: Rule = Rule::warning(
    "other-dialect",
    "The first 256 kB of the file show that it was written for another dialect.",
);
pub(super) const LOG_FILE: Rule =
    Rule::warning("log-file", "The first 256 kB of the file show that it is a server's log.");
pub(super) const ENCODING: Rule =
    Rule::warning("encoding", "Text is not valid in the session's character set.");
pub(super) const CR_LINE_ENDS: Rule = Rule::warning(
    "cr-line-ends",
    "Lines end with CR alone, so a line comment hides the lines after it.",
);
pub(super) const ODD_CHARACTER: Rule = Rule::warning(
    "odd-character",
    "An unquoted identifier holds an invisible character or a curly quote.",
);
pub(super) const READ_ONLY_COMMAND: Rule = Rule::error(
    "read-only-command",
    "The script has a client command, data, or a terminator other than `;`.",
);
pub(super) const READ_ONLY_NO_QUERY: Rule =
    Rule::error("read-only-no-query", "The input must be one raw query, and is empty.");
pub(super) const READ_ONLY_SECOND_STATEMENT: Rule =
    Rule::error("read-only-second-statement", "A query goes on after a `;`.");
pub(super) const READ_ONLY_FLAWED_TOKEN: Rule =
    Rule::error("read-only-flawed-token", "A query has a lexical error or a misleading token.");
pub(super) const READ_ONLY_HIDDEN_CODE: Rule = Rule::error(
    "read-only-hidden-code",
    "A query has a hint, a version comment, or other text that can hide code.",
);
pub(super) const READ_ONLY_NOT_A_QUERY: Rule =
    Rule::error("read-only-not-a-query", "A statement, or one of its CTEs, is not a query.");
pub(super) const READ_ONLY_MALFORMED: Rule =
    Rule::error("read-only-malformed", "A query has unbalanced parentheses or a malformed `WITH`.");
pub(super) const READ_ONLY_INTO: Rule =
    Rule::error("read-only-into", "A query stores its result with `INTO`.");
pub(super) const READ_ONLY_LOCKING: Rule =
    Rule::error("read-only-locking", "A query has a locking clause.");
pub(super) const READ_ONLY_ASSIGNMENT: Rule =
    Rule::error("read-only-assignment", "A query sets a variable with `:=`.");
pub(super) const READ_ONLY_SEQUENCE: Rule =
    Rule::error("read-only-sequence", "A query takes a value from a sequence.");
pub(super) const READ_ONLY_FUNCTION: Rule = Rule::error(
    "read-only-function",
    "A query calls a function that is neither a harmless built-in nor allowed.",
);
pub(super) const READ_ONLY_TOO_DEEP: Rule = Rule::error(
    "read-only-too-deep",
    "A query nests parentheses more than 1,000 deep, so it cannot be checked.",
);

const ALL: &[Rule] = &[
    // Lexical errors. The codes are those of `Fault::code`.
    Rule::error("unclosed-string", "A string has no closing quote."),
    Rule::error("unclosed-name", "A quoted identifier is never closed."),
    Rule::error(
        "unclosed-comment",
        "A block comment is never closed; where the server accepts that, it is only a warning.",
    ),
    Rule::error("unclosed-hint", "An optimizer hint is never closed."),
    Rule::error("unclosed-version-comment", "A version comment is never closed."),
    Rule::error("malformed-hex", "A hex string does not hold an even number of hex digits."),
    Rule::error("malformed-bits", "A bit string holds something other than 0 and 1."),
    Rule::error("malformed-number", "A number has an empty exponent, or runs on into a word."),
    Rule::error("malformed-variable", "A variable or parameter has no name, or a malformed one."),
    Rule::error("nul-byte", "A NUL byte stands where the server accepts none."),
    Rule::error("illegal-byte", "No token starts with this character."),
    Rule::error("empty-name", "A quoted identifier is empty."),
    Rule::error("bad-escape", "A string or identifier has an escape that the server refuses."),
    Rule::error("long-operator", "An operator is longer than the server allows."),
    // Misleading tokens. The codes are those of `Warning::code`.
    Rule::warning("dropped-number", "The server silently drops a number, as in `1.e(`."),
    Rule::warning(
        "dropped-marks",
        "The server reads only the first of several operator characters, as in `!!`.",
    ),
    Rule::warning("stray-byte", "A byte belongs to no word or operator."),
    // What the client or the session tracker notices. The codes are those of `NoticeKind::code`.
    Rule::error(
        "unclosed",
        "The client never sees the end of a quote or comment, and no token was reported for it.",
    ),
    Rule::error("bad-command", "The client stops at a command that it does not know."),
    Rule::error("bad-delimiter", "A command to change the terminator has no usable one."),
    DOUBTFUL_COMMAND,
    Rule::warning("after-quit", "Code follows the command that ends the script, and is never run."),
    Rule::warning(
        "routine-cut-open",
        "A `;` inside the body of a routine ends the statement too early.",
    ),
    Rule::warning(
        "version-comment-cut-open",
        "A terminator ends the statement inside a version comment.",
    ),
    Rule::warning(
        "missing-end",
        "The body of a routine or trigger has no `END`, and takes in all that follows.",
    ),
    Rule::warning(
        "session",
        "A statement that changes the session is refused, or its effect cannot be known.",
    ),
    // Signs that the file is not what its reader takes it for.
    CUT_SHORT,
    OTHER_DIALECT,
    LOG_FILE,
    ENCODING,
    CR_LINE_ENDS,
    ODD_CHARACTER,
    // The read-only policy.
    READ_ONLY_COMMAND,
    READ_ONLY_NO_QUERY,
    READ_ONLY_SECOND_STATEMENT,
    READ_ONLY_FLAWED_TOKEN,
    READ_ONLY_HIDDEN_CODE,
    READ_ONLY_NOT_A_QUERY,
    READ_ONLY_MALFORMED,
    READ_ONLY_INTO,
    READ_ONLY_LOCKING,
    READ_ONLY_ASSIGNMENT,
    READ_ONLY_SEQUENCE,
    READ_ONLY_FUNCTION,
    READ_ONLY_TOO_DEEP,
];
