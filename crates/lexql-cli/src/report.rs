//! The diagnostics of one script: where each stands, and which are shown.

use std::fmt::Display;
use std::ops::Range;

use lexql::place::{Excerpt, Place, PlaceCursor};
use lexql::script::{Notice, NoticeKind, Piece};
use lexql::{AnyDialect, Fault, Kind, Token, Warning};

use crate::args::CheckFormat;
use crate::console::{Console, Status};
use crate::diagnostic::{Code, Diagnostic, Severity, Site};
use crate::text::escaped;

/// So many of each severity are shown in full for a file. The rest are counted.
const MAX_SHOWN: u64 = 20;
/// So much of the line before a piece is kept for snippets.
const LINE_TAIL: usize = 64;

/// What a command does with diagnostics.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Policy {
    /// They go to standard error, beside its results.
    Beside,
    /// Likewise, and none is an error.
    OnlyWarnings,
    /// Likewise, as places and codes alone, because a snippet or a message may quote a secret.
    Discreet,
    /// They are its results.
    Check { format: CheckFormat, is_strict: bool },
}

/// A warning or note that was shown, and how often it came.
struct Shown {
    severity: Severity,
    message: String,
    place: Place,
    count: u64,
}

pub(crate) struct Report<'r> {
    console: &'r Console,
    file: &'r str,
    policy: Policy,
    /// The start of the current piece, and the text before it.
    cursor: PlaceCursor,
    line_tail: Vec<u8>,
    /// Where the piece before it ended.
    end: u64,
    /// The last site in the current piece, from which the next is found.
    last_site: (usize, PlaceCursor),
    counts: [u64; 3],
    shown_counts: [u64; 3],
    shown: Vec<Shown>,
    /// A token of the current piece was reported for running to its end.
    has_shown_unclosed: bool,
}

impl<'r> Report<'r> {
    pub(crate) fn new(console: &'r Console, file: &'r str, policy: Policy) -> Self {
        let (cursor, line_tail, last_site, shown) = Default::default();
        let (counts, shown_counts) = Default::default();
        Self {
            console,
            file,
            policy,
            cursor,
            line_tail,
            end: 0,
            last_site,
            counts,
            shown_counts,
            shown,
            has_shown_unclosed: false,
        }
    }

    /// A cursor at the start of the current piece.
    pub(crate) fn cursor(&self) -> PlaceCursor {
        self.cursor
    }

    /// What was skipped before `piece`, if anything, ends with a line end.
    #[inline]
    pub(crate) fn start_piece(&mut self, piece: &Piece<'_, AnyDialect>) {
        if piece.span().start != self.end {
            self.cursor = self.cursor.at(Place::new(piece.line(), 1));
            self.line_tail.clear();
        }
        (self.last_site, self.has_shown_unclosed) = ((0, self.cursor), false);
    }

    /// Reports the piece's notices, and moves past it.
    #[inline]
    pub(crate) fn end_piece(&mut self, piece: &Piece<'_, AnyDialect>) {
        if !piece.notices().is_empty() {
            self.notices(piece);
        }
        let bytes = piece.bytes();
        self.end = piece.span().end;
        self.cursor.advance(piece.session(), bytes);
        self.line_tail.extend_from_slice(&bytes[bytes.len().saturating_sub(LINE_TAIL)..]);
        self.line_tail.drain(..self.line_tail.len().saturating_sub(LINE_TAIL));
    }

    /// Where `span` of the current piece is.
    pub(crate) fn site(&mut self, piece: &Piece<'_, AnyDialect>, span: Range<usize>) -> Site {
        let (session, (before, rest)) = (piece.session(), piece.bytes().split_at(span.start));
        let (at, mut cursor) =
            if self.last_site.0 <= span.start { self.last_site } else { (0, self.cursor) };
        cursor.advance(session, &before[at..]);
        self.last_site = (span.start, cursor);
        let mut window =
            [&self.line_tail, &before[before.len().saturating_sub(LINE_TAIL)..]].concat();
        let marked = window.len()..window.len() + span.len();
        window.extend(rest.iter().take(Excerpt::REACH));
        let start = piece.span().start;
        Site {
            span: start + span.start as u64..start + span.end as u64,
            place: cursor.place(),
            excerpt: Excerpt::new(session, &window, marked),
        }
    }

    /// Reports `span` of the current piece.
    pub(crate) fn add(
        &mut self,
        (severity, code): (Severity, impl Into<Code>),
        piece: &Piece<'_, AnyDialect>,
        span: Range<usize>,
        message: impl Display,
    ) {
        self.add_at((severity, code), message, |report| report.site(piece, span));
    }

    /// Reports a site, which is asked for only if it is shown.
    pub(crate) fn add_at(
        &mut self,
        (severity, code): (Severity, impl Into<Code>),
        message: impl Display,
        site: impl FnOnce(&mut Self) -> Site,
    ) {
        let severity = match (severity, self.policy) {
            (Severity::Error, Policy::OnlyWarnings) => Severity::Warning,
            _ => severity,
        };
        self.counts[severity as usize] += 1;
        if self.is_failure(severity) {
            self.console.raise(Status::Found);
        } else if self.console.is_quiet {
            return;
        }
        let code = code.into();
        let message = if self.policy == Policy::Discreet {
            code.replace('-', " ")
        } else {
            message.to_string()
        };
        if self.is_abridged() {
            if let Some(first) = self.shown.iter_mut().find(|shown| shown.message == message) {
                return first.count += 1;
            } else if self.shown_counts[severity as usize] == MAX_SHOWN {
                return;
            }
        }
        let site = site(self);
        self.shown_counts[severity as usize] += 1;
        if self.is_abridged() && severity != Severity::Error {
            self.shown.push(Shown {
                severity,
                message: message.clone(),
                place: site.place,
                count: 1,
            });
        }
        let diagnostic =
            Diagnostic { severity, code: &code, message: &message, file: self.file, site };
        match self.policy {
            Policy::Check { format: CheckFormat::Jsonl, .. } => {
                diagnostic.put_json(&mut self.console.out())
            }
            Policy::Check { format: CheckFormat::Concise, .. } | Policy::Discreet => {
                self.print(&diagnostic.concise())
            }
            Policy::Check { .. } => self.print(&(diagnostic.in_full(true) + "\n")),
            _ => self.print(&diagnostic.in_full(false)),
        }
    }

    fn is_failure(&self, severity: Severity) -> bool {
        matches!(
            (severity, self.policy),
            (Severity::Error, _) | (Severity::Warning, Policy::Check { is_strict: true, .. })
        )
    }

    /// A person wants to hear a thing once. A program wants every place.
    fn is_abridged(&self) -> bool {
        !matches!(
            self.policy,
            Policy::Check { format: CheckFormat::Concise | CheckFormat::Jsonl, .. }
        )
    }

    fn print(&self, coloured: &str) {
        match self.policy {
            Policy::Check { .. } => self.console.out().put_coloured(coloured),
            _ => self.console.out().diagnostic(coloured),
        }
    }

    /// Reports the piece's notices, but for those that its tokens have already shown.
    fn notices(&mut self, piece: &Piece<'_, AnyDialect>) {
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
            self.add(
                (severity, notice.kind().code()),
                piece,
                notice.span(),
                format_args!("{notice}{advice}"),
            );
        }
    }

    /// Reports the fault or warning of one of the piece's sent tokens.
    #[inline]
    pub(crate) fn token(&mut self, piece: &Piece<'_, AnyDialect>, token: Token) {
        if token.is_flawed() {
            self.bad_token(piece, token);
        }
    }

    #[cold]
    fn bad_token(&mut self, piece: &Piece<'_, AnyDialect>, token: Token) {
        self.has_shown_unclosed |= token.warning() == Some(Warning::UnclosedComment)
            || token.fault().is_some() && token.end() == piece.sent().len();
        if let Some(fault) = token.fault() {
            // That token stands at the end, which tells nobody where to look.
            let is_opener =
                |token: &Token| token.kind() == Kind::VersionOpen && !token.in_version_comment();
            let opener = (fault == Fault::UnclosedVersionComment)
                .then(|| piece.sent_tokens().filter(is_opener).last());
            let span = piece.span_of_sent(opener.flatten().unwrap_or(token).span());
            self.add((Severity::Error, fault.code()), piece, span, fault);
        } else if let Some(warning) = token.warning() {
            self.add(
                (Severity::Warning, warning.code()),
                piece,
                piece.span_of_sent(token.span()),
                warning,
            );
        }
    }

    /// Says what was not shown, and returns the count of each severity.
    pub(crate) fn finish(self) -> [u64; 3] {
        let (file, mut covered) = (escaped(self.file), self.shown_counts);
        for Shown { severity, place, count, .. } in
            self.shown.iter().filter(|shown| shown.count > 1)
        {
            covered[*severity as usize] += count - 1;
            let name = severity.name();
            self.print(&format!(
                "{severity}: {file}: the {name} at {place} holds for {count} places in all\n"
            ));
        }
        for (severity, (count, covered)) in
            Severity::ALL.into_iter().zip(self.counts.into_iter().zip(covered))
        {
            if count > covered && covered > 0 {
                let name = severity.name();
                self.print(&format!(
                    "{severity}: {file}: {count} {name}s in all; the first {MAX_SHOWN} are shown\n"
                ));
            }
        }
        self.counts
    }
}
