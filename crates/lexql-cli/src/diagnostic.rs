//! Formats an error, warning or note about a position in a script: in full, on one line, or as
//! JSON.

use std::fmt::{self, Display};

use anstyle::{AnsiColor, Style};
use lexql::check::{self, Location};
use lexql::place::{Excerpt, Place};
use unicode_width::UnicodeWidthStr;

use crate::json;
use crate::output::Output;
use crate::text::escaped;

/// The style of the margin to the left of a snippet.
pub(crate) const GUTTER: Style = AnsiColor::Blue.on_default().bold();

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
    Note,
}

impl Severity {
    pub(crate) const ALL: [Self; 3] = [Self::Error, Self::Warning, Self::Note];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }

    pub(crate) fn style(self) -> Style {
        let colour = match self {
            Self::Error => AnsiColor::Red,
            Self::Warning => AnsiColor::Yellow,
            Self::Note => AnsiColor::Cyan,
        };
        colour.on_default().bold()
    }
}

impl From<check::Severity> for Severity {
    fn from(severity: check::Severity) -> Self {
        match severity {
            check::Severity::Error => Self::Error,
            check::Severity::Warning => Self::Warning,
            _ => Self::Note,
        }
    }
}

/// Always displays the name in colour. The output strips the colour where it is not wanted.
impl Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let style = self.style();
        write!(f, "{style}{}{style:#}", self.name())
    }
}

/// The lines that show a position in a script.
///
/// ```text
///  --> dump.sql:2:8
/// 2 | SELECT x'1g'
///   |        ^^^^^
///   = a note
/// ```
pub(crate) struct Snippet {
    pub(crate) lines: Vec<SnippetLine>,
    /// As many spaces as the line number has digits.
    indent: String,
}

pub(crate) struct SnippetLine {
    /// The margin, such as `2 | `, which is printed in the style [`GUTTER`].
    pub(crate) gutter: String,
    pub(crate) text: String,
}

impl Snippet {
    /// Shows `excerpt`, with carets under its marked part, which is at `position` in `file`.
    pub(crate) fn new(file: &str, position: Place, excerpt: &Excerpt) -> Self {
        // A tab has no fixed width, so the carets could not be aligned under it.
        let printable = |text: &str| escaped(&text.replace('\t', " ")).into_owned();
        let before = printable(excerpt.before());
        let marked = printable(excerpt.marked());
        let after = printable(excerpt.after());
        let carets = " ".repeat(before.width()) + &"^".repeat(marked.width().max(1));

        let line_number = position.line().to_string();
        let indent = " ".repeat(line_number.len());
        let location = format!("{}:{position}", escaped(file));
        let lines = vec![
            SnippetLine { gutter: format!("{indent}--> "), text: location },
            SnippetLine { gutter: format!("{line_number} | "), text: before + &marked + &after },
            SnippetLine { gutter: format!("{indent} | "), text: carets },
        ];
        Self { lines, indent }
    }

    pub(crate) fn add_note(&mut self, note: &str) {
        let gutter = format!("{} = ", self.indent);
        self.lines.push(SnippetLine { gutter, text: escaped(note).into_owned() });
    }
}

pub(crate) struct Diagnostic<'a> {
    pub(crate) severity: Severity,
    /// The stable name of the rule, such as `unclosed-string`.
    pub(crate) code: &'a str,
    pub(crate) message: &'a str,
    pub(crate) file: &'a str,
    pub(crate) location: Location,
}

impl Diagnostic<'_> {
    /// Returns `error: message` and the snippet, in colour.
    pub(crate) fn in_full(&self) -> String {
        format!("{}: {}\n{}", self.severity, escaped(self.message), self.snippet())
    }

    /// Returns `error[code]: message` and the snippet, in colour.
    pub(crate) fn in_full_with_code(&self) -> String {
        format!("{}[{}]: {}\n{}", self.severity, self.code, escaped(self.message), self.snippet())
    }

    fn snippet(&self) -> String {
        let snippet = Snippet::new(self.file, self.location.place, &self.location.excerpt);
        let mut coloured = String::new();
        for SnippetLine { gutter, text } in snippet.lines {
            coloured += &format!("{GUTTER}{gutter}{GUTTER:#}{text}\n");
        }
        coloured
    }

    /// Returns `file:line:column: error: message [code]`, in colour.
    pub(crate) fn concise(&self) -> String {
        let Self { severity, code, message, file, location } = self;
        format!("{}:{}: {severity}: {} [{code}]\n", escaped(file), location.place, escaped(message))
    }

    /// Writes the same line to standard output. A broken file can have millions of them, so this
    /// formats and allocates nothing.
    pub(crate) fn put_concise(&self, out: &mut Output) {
        let position = self.location.place;
        out.put(&*escaped(self.file));
        out.put_line(|line| {
            line.put(":").put_number(position.line());
            line.put(":").put_number(position.column()).put(": ");
        });
        out.styled(self.severity.style(), |out| out.put(self.severity.name()));
        for part in [": ", &escaped(self.message), " [", self.code, "]\n"] {
            out.put(part);
        }
    }

    pub(crate) fn put_json(&self, out: &mut Output) {
        let Location { span, place, .. } = &self.location;
        json::put_record(out, Some(self.file), |object| {
            object.string("severity", self.severity.name()).string("code", self.code);
            object.string("message", self.message);
            object.number("start", span.start).number("end", span.end);
            object.number("line", place.line()).number("column", place.column());
        });
    }
}
