//! The error for a name that is not among the choices.

use std::fmt;

/// Lists longer than this are shown only when nothing in them is near.
const SHORT_LIST: usize = 8;

/// An unknown dialect, version, mode, feature or character set. Its message lists the choices or
/// suggests the nearest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseNameError {
    what: &'static str,
    given: String,
    choices: Vec<&'static str>,
    suggestion: Option<&'static str>,
}

impl ParseNameError {
    /// The error for `given`, which is no `what`, such as no `character set`.
    ///
    /// ```
    /// let error = lexql::ParseNameError::new("mode", "strikt", ["strict", "lax"]);
    /// assert_eq!(error.suggestion(), Some("strict"));
    /// ```
    pub fn new(
        what: &'static str,
        given: &str,
        choices: impl IntoIterator<Item = &'static str>,
    ) -> Self {
        // Names are short; the cut bounds both the message and the work.
        let given: String = given.chars().take(64).collect();
        let choices: Vec<&str> = choices.into_iter().collect();
        let folded = given.to_ascii_lowercase();
        let suggestion = choices
            .iter()
            .map(|&choice| (strsim::osa_distance(&folded, &choice.to_ascii_lowercase()), choice))
            .min_by_key(|&(distance, _)| distance)
            .filter(|&(distance, choice)| distance <= choice.len() / 3)
            .map(|(_, choice)| choice);
        Self { what, given, choices, suggestion }
    }

    /// Suggests this name, if there is one, instead of the nearest.
    #[must_use]
    pub fn suggesting(self, suggestion: Option<&'static str>) -> Self {
        Self { suggestion: suggestion.or(self.suggestion), ..self }
    }

    /// The valid name that is nearest to the one given, if any is near.
    pub fn suggestion(&self) -> Option<&str> {
        self.suggestion
    }
}

impl fmt::Display for ParseNameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "unknown {} `{}`", self.what, self.given.escape_debug())?;
        if self.suggestion.is_none() || self.choices.len() <= SHORT_LIST {
            write!(f, "; the choices are {}", self.choices.join(", "))?;
        }
        self.suggestion.map_or(Ok(()), |name| write!(f, "; did you mean `{name}`?"))
    }
}

impl std::error::Error for ParseNameError {}
