//! Diagnostics with their file, line, column and snippet.

use std::fmt::{self, Display};
use std::ops::Range;

use anstyle::{AnsiColor, Style};
use lexql::place::{Excerpt, Place, PlaceCursor};
use lexql::script::{Notice, NoticeKind, Piece};
use lexql::{AnyDialect, Fault, Kind, Token, Warning};
use unicode_width::UnicodeWidthStr;

use crate::input::Input;
use crate::run::{Run, Status};
use crate::text::escaped;

/// So many of each severity are shown for a file. The rest are counted.
const MAX_SHOWN: u64 = 20;
/// So much of the line before a piece is kept for snippets.
const LINE_TAIL: usize = 64;

pub(crate) const GUTTER: Style = AnsiColor::Blue.on_default().bold();

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
    Note,
}

impl Severity {
    const ALL: [Self; 3] = [Self::Error, Self::Warning, Self::Note];

    fn name(self) -> &'static str {
        ["error", "warning", "note"][self as usize]
    }

    pub(crate) fn style(self) -> Style {
        [AnsiColor::Red, AnsiColor::Yellow, AnsiColor::Cyan][self as usize].on_default().bold()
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

/// The diagnostics of one script.
pub(crate) struct Report<'r> {
    run: &'r Run,
    file: &'r str,
    /// The start of the current piece, and the text before it.
    cursor: PlaceCursor,
    line_tail: Vec<u8>,
    counts: [u64; 3],
    has_errors: bool,
    /// A token of the current piece was reported for running to its end.
    has_shown_unclosed: bool,
    /// The session that the script starts in.
    pub(crate) initial: AnyDialect,
    pub(crate) has_warned_of_encoding: bool,
    pub(crate) has_warned_of_line_ends: bool,
}

impl<'r> Report<'r> {
    pub(crate) fn new(run: &'r Run, input: &'r Input<'_>, initial: &AnyDialect) -> Self {
        let (cursor, line_tail) = Default::default();
        Self {
            run,
            file: &input.name,
            cursor,
            line_tail,
            counts: [0; 3],
            has_errors: true,
            has_shown_unclosed: false,
            initial: initial.clone(),
            has_warned_of_encoding: false,
            has_warned_of_line_ends: false,
        }
    }

    /// Reports errors as warnings.
    pub(crate) fn without_errors(self) -> Self {
        Self { has_errors: false, ..self }
    }

    /// A cursor at the start of the current piece.
    pub(crate) fn cursor(&self) -> PlaceCursor {
        self.cursor
    }

    pub(crate) fn end_piece(&mut self, piece: &Piece<'_, AnyDialect>) {
        let bytes = piece.bytes();
        self.has_shown_unclosed = false;
        self.cursor.advance(piece.session(), bytes);
        self.line_tail.extend_from_slice(&bytes[bytes.len().saturating_sub(LINE_TAIL)..]);
        self.line_tail.drain(..self.line_tail.len().saturating_sub(LINE_TAIL));
    }

    /// Reports `span` of the current piece.
    pub(crate) fn add(
        &mut self,
        severity: Severity,
        piece: &Piece<'_, AnyDialect>,
        span: Range<usize>,
        message: impl Display,
    ) {
        let severity = if severity == Severity::Error && !self.has_errors {
            Severity::Warning
        } else {
            severity
        };
        if severity == Severity::Error {
            self.run.raise(Status::Found);
        }
        self.counts[severity as usize] += 1;
        if self.counts[severity as usize] > MAX_SHOWN {
            return;
        }
        let (session, (before, rest)) = (piece.session(), piece.bytes().split_at(span.start));
        let mut cursor = self.cursor;
        cursor.advance(session, before);
        let mut window =
            [&self.line_tail, &before[before.len().saturating_sub(LINE_TAIL)..]].concat();
        let marked = window.len()..window.len() + span.len();
        window.extend(rest.iter().take(Excerpt::REACH));

        let mut text = format!("{severity}: {}\n", escaped(&message.to_string()));
        for (gutter, line) in
            snippet(self.file, cursor.place(), &Excerpt::new(session, &window, marked))
        {
            text += &format!("{GUTTER}{gutter}{GUTTER:#}{line}\n");
        }
        self.run.out().diagnostic(&text);
    }

    /// Reports the piece's notices, but for those that its tokens have already shown.
    pub(crate) fn notices(&mut self, piece: &Piece<'_, AnyDialect>) {
        use NoticeKind::{OpenEndedComment, Unclosed, VersionCommentCutOpen};
        let has_shown_unclosed = self.has_shown_unclosed;
        let is_new = |notice: &&Notice| {
            !has_shown_unclosed
                || !matches!(notice.kind(), Unclosed | OpenEndedComment | VersionCommentCutOpen)
        };
        for notice in piece.notices().iter().filter(is_new) {
            let severity = if notice.is_error() { Severity::Error } else { Severity::Warning };
            let is_cut = notice.kind() == NoticeKind::RoutineCutOpen;
            let advice =
                if is_cut { "; pass --routines to keep it whole, or use DELIMITER" } else { "" };
            self.add(severity, piece, notice.span(), format_args!("{notice}{advice}"));
        }
    }

    /// Reports the token's fault or warning.
    #[inline(always)]
    pub(crate) fn token(&mut self, piece: &Piece<'_, AnyDialect>, token: Token) {
        if token.fault().is_some() | token.warning().is_some() {
            self.bad_token(piece, token);
        }
    }

    #[cold]
    fn bad_token(&mut self, piece: &Piece<'_, AnyDialect>, token: Token) {
        self.has_shown_unclosed |= token.warning() == Some(Warning::UnclosedComment)
            || token.fault().is_some() && token.end() == piece.bytes().len();
        if let Some(fault) = token.fault() {
            // That token stands at the end, which tells nobody where to look.
            let is_opener =
                |token: &Token| token.kind() == Kind::VersionOpen && !token.in_version_comment();
            let opener = (fault == Fault::UnclosedVersionComment)
                .then(|| piece.tokens().filter(is_opener).last());
            self.add(Severity::Error, piece, opener.flatten().unwrap_or(token).span(), fault);
        } else if let Some(warning) = token.warning() {
            self.add(Severity::Warning, piece, token.span(), warning);
        }
    }

    pub(crate) fn finish(self) {
        for (severity, count) in
            Severity::ALL.into_iter().zip(self.counts).filter(|&(_, n)| n > MAX_SHOWN)
        {
            let (file, name) = (escaped(self.file), severity.name());
            let message = format!(
                "{severity}: {file}: {count} {name}s in all; the first {MAX_SHOWN} are shown\n"
            );
            self.run.out().diagnostic(&message);
        }
    }
}
