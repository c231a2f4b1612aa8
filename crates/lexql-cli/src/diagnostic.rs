//! One diagnostic, and the forms in which it is printed.

use std::fmt::{self, Display};

use anstyle::{AnsiColor, Style};
use lexql::check::{self, Location};
use lexql::place::{Excerpt, Place};
use unicode_width::UnicodeWidthStr;

use crate::json;
use crate::output::Output;
use crate::text::escaped;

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

/// In colour, which standard error strips where it must.
impl Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{0}{1}{0:#}", self.style(), self.name())
    }
}

/// The lines that show a place, each as its gutter and its text.
pub(crate) fn snippet(file: &str, place: Place, excerpt: &Excerpt) -> [(String, String); 3] {
    let [before, marked, after] = [excerpt.before(), excerpt.marked(), excerpt.after()]
        .map(|text| escaped(&text.replace('\t', " ")).into_owned());
    let line = place.line().to_string();
    let pad = " ".repeat(line.len());
    let carets = " ".repeat(before.width()) + &"^".repeat(marked.width().max(1));
    [
        (format!("{pad}--> "), format!("{}:{place}", escaped(file))),
        (format!("{line} | "), before + &marked + &after),
        (format!("{pad} | "), carets),
    ]
}

pub(crate) struct Diagnostic<'a> {
    pub(crate) severity: Severity,
    pub(crate) code: &'a str,
    pub(crate) message: &'a str,
    pub(crate) file: &'a str,
    pub(crate) location: Location,
}

impl Diagnostic<'_> {
    /// With its snippet, and in colour.
    pub(crate) fn in_full(&self, with_code: bool) -> String {
        let code = if with_code { format!("[{}]", self.code) } else { String::new() };
        let mut text = format!("{}{code}: {}\n", self.severity, escaped(self.message));
        for (gutter, line) in snippet(self.file, self.location.place, &self.location.excerpt) {
            text += &format!("{GUTTER}{gutter}{GUTTER:#}{line}\n");
        }
        text
    }

    /// On one line, and in colour.
    pub(crate) fn concise(&self) -> String {
        let Self { severity, code, message, file, location } = self;
        format!("{}:{}: {severity}: {} [{code}]\n", escaped(file), location.place, escaped(message))
    }

    pub(crate) fn put_json(&self, out: &mut Output) {
        let Location { span, place, .. } = &self.location;
        json::row(out, Some(self.file), |object| {
            object.string("severity", self.severity.name()).string("code", self.code);
            object.string("message", self.message);
            object.number("start", span.start).number("end", span.end);
            object.number("line", place.line()).number("column", place.column());
        });
    }
}
