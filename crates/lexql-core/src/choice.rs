//! The error for an unknown name in a dialect string, such as the `mysq` of `mysq:8.4`.

use std::fmt;

/// A longer list of choices is shown only if there is no suggestion.
const SHORT_LIST: usize = 8;

/// Valid names are short. Truncating the given one bounds both the message and the work.
const MAX_GIVEN_CHARS: usize = 64;

/// The error for an unknown dialect, version, mode, feature or character set. Its message lists the
/// choices, or suggests the nearest one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseNameError {
    what: &'static str,
    given: String,
    choices: Vec<&'static str>,
    suggestion: Option<&'static str>,
}

impl ParseNameError {
    /// Creates the error for the name `given`, which is not among the `choices`. `what` says what
    /// kind of name it is, such as `character set`.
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
        let given: String = given.chars().take(MAX_GIVEN_CHARS).collect();
        let choices: Vec<&str> = choices.into_iter().collect();
        let suggestion = nearest_choice(&given, &choices);
        Self { what, given, choices, suggestion }
    }

    /// Suggests this name instead of the nearest one, unless it is `None`.
    #[must_use]
    pub fn suggesting(self, suggestion: Option<&'static str>) -> Self {
        Self { suggestion: suggestion.or(self.suggestion), ..self }
    }

    /// Returns the valid name that is nearest to the given one, if any is near.
    pub fn suggestion(&self) -> Option<&str> {
        self.suggestion
    }
}

/// The choice with the least edit distance from `given`, ignoring case. It counts only if at most a
/// third of it would have to change.
fn nearest_choice(given: &str, choices: &[&'static str]) -> Option<&'static str> {
    let given = given.to_ascii_lowercase();
    let distance = |choice: &str| strsim::osa_distance(&given, &choice.to_ascii_lowercase());
    let nearest = choices.iter().copied().min_by_key(|choice| distance(choice))?;
    (distance(nearest) <= nearest.len() / 3).then_some(nearest)
}

impl fmt::Display for ParseNameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "unknown {} `{}`", self.what, self.given.escape_debug())?;
        if self.suggestion.is_none() || self.choices.len() <= SHORT_LIST {
            write!(f, "; the choices are {}", self.choices.join(", "))?;
        }
        if let Some(name) = self.suggestion {
            write!(f, "; did you mean `{name}`?")?;
        }
        Ok(())
    }
}

impl std::error::Error for ParseNameError {}
