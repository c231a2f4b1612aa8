//! What a check reports.

use std::fmt::{self, Display};
use std::ops::Range;

use super::advice::Advice;
use super::location::Location;
use super::registry::{Rule, Severity};
use crate::place::{Excerpt, Place};

/// One problem in a script. Its message and its excerpt can quote the script, secrets included.
///
/// It displays as `1:8: error: this string is never closed [unclosed-string]`, with any advice
/// after the message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    code: &'static str,
    severity: Severity,
    message: String,
    advice: Option<Advice>,
    location: Location,
}

impl Diagnostic {
    /// The code of its [`Rule`].
    pub const fn code(&self) -> &'static str {
        self.code
    }

    /// How serious it is.
    pub const fn severity(&self) -> Severity {
        self.severity
    }

    /// What is wrong. The wording may change between releases.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// How to read the script differently, if that may resolve it.
    pub const fn advice(&self) -> Option<Advice> {
        self.advice
    }

    /// Its byte offsets in the script. In a file that is converted to UTF-8 they count those bytes.
    pub fn span(&self) -> Range<u64> {
        self.location.span.clone()
    }

    /// The line and column at which it starts. Columns count characters.
    #[doc(alias = "position")]
    pub const fn place(&self) -> Place {
        self.location.place
    }

    /// The text around its start.
    pub const fn excerpt(&self) -> &Excerpt {
        &self.location.excerpt
    }
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}: {}", self.place(), self.severity, self.message)?;
        if let Some(advice) = self.advice {
            write!(f, "; {advice}")?;
        }
        write!(f, " [{}]", self.code)
    }
}

/// A diagnostic whose message is not yet formatted and whose location is not yet computed. A file
/// can have millions of problems, of which the command shows a few and only counts the rest.
#[derive(Clone, Copy)]
pub struct Finding<'a> {
    /// The code of its rule.
    pub code: &'static str,
    /// How serious it is.
    pub severity: Severity,
    /// What is wrong.
    pub message: &'a dyn Display,
    /// How to read the script differently.
    pub advice: Option<Advice>,
}

impl<'a> Finding<'a> {
    pub(super) fn new(rule: Rule, message: &'a dyn Display) -> Self {
        Self { code: rule.code(), severity: rule.severity(), message, advice: None }
    }

    /// A finding whose code comes from the lexer or the splitter.
    pub(super) fn coded(code: &'static str, severity: Severity, message: &'a dyn Display) -> Self {
        debug_assert!(Rule::from_code(code).is_some(), "the registry lacks `{code}`");
        Self { code, severity, message, advice: None }
    }

    pub(super) fn with_advice(self, advice: Advice) -> Self {
        Self { advice: Some(advice), ..self }
    }
}

impl fmt::Debug for Finding<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Finding").field("code", &self.code).finish_non_exhaustive()
    }
}

/// The receiver of findings.
pub trait Sink {
    /// Takes one finding. `locate` computes where it is.
    fn report(&mut self, finding: Finding<'_>, locate: &mut dyn FnMut() -> Location);

    /// Whether it shows excerpts. Making one takes most of the time that a location does.
    fn needs_excerpts(&self) -> bool {
        true
    }
}

/// A closure gets each finding as a whole diagnostic.
impl<F: FnMut(Diagnostic)> Sink for F {
    fn report(&mut self, finding: Finding<'_>, locate: &mut dyn FnMut() -> Location) {
        self(Diagnostic {
            code: finding.code,
            severity: finding.severity,
            message: finding.message.to_string(),
            advice: finding.advice,
            location: locate(),
        });
    }
}
