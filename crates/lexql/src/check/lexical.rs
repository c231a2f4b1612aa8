//! Reports what the lexer and the splitter found: lexical errors, misleading tokens, and notices.

use super::advice::Advice;
use super::diagnostic::Finding;
use super::registry::Severity;
use super::reporter::Reporter;
use crate::script::{NoticeKind, Piece};
use crate::{Batch, Dialect, Fault, Kind, Token, Warning};

/// The lexer and the splitter both see an unclosed quote or comment. This reports it once.
#[derive(Debug, Default)]
pub(super) struct LexicalRules {
    batch: Batch,
    /// Whether a token of the current piece was reported for running to the piece's end.
    has_reported_unclosed: bool,
}

impl LexicalRules {
    #[inline]
    pub(super) fn start_piece(&mut self) {
        self.has_reported_unclosed = false;
    }

    /// Reports each token of the piece that has a lexical error or is misleading.
    pub(super) fn check_tokens(&mut self, reporter: &mut Reporter<'_, impl Dialect>) {
        let piece = reporter.piece;
        // These two quick tests spare most pieces the full lexing.
        if piece.bytes() == b"\n" || piece.sent_tokens().is_surely_flawless() {
            return;
        }
        // In `/*!50003 DO 1; DO 2 */` the client ends a statement inside the comment. Its notice
        // says so, and an error about the unclosed comment would add nothing.
        let ends_in_version_comment =
            piece.notices().iter().any(|notice| notice.kind() == NoticeKind::VersionCommentCutOpen);
        let mut lexer = piece.sent_tokens();
        while let tokens @ [_, ..] = lexer.next_batch(&mut self.batch) {
            for &token in tokens {
                if !token.is_flawed() || (ends_in_version_comment && is_comment_error(token)) {
                    continue;
                }
                self.has_reported_unclosed |= is_unclosed(piece, token);
                report_flaw(token, reporter);
            }
        }
    }

    /// Reports a token that has a lexical error or is misleading.
    pub(super) fn report_token(&mut self, token: Token, reporter: &mut Reporter<'_, impl Dialect>) {
        self.has_reported_unclosed |= is_unclosed(reporter.piece, token);
        report_flaw(token, reporter);
    }

    /// Reports the piece's notices, except those that repeat what was said of a token.
    #[cold]
    pub(super) fn report_notices(&self, reporter: &mut Reporter<'_, impl Dialect>) {
        for notice in reporter.piece.notices() {
            let is_about_unclosed = matches!(
                notice.kind(),
                NoticeKind::Unclosed
                    | NoticeKind::OpenEndedComment
                    | NoticeKind::VersionCommentCutOpen
            );
            if is_about_unclosed && self.has_reported_unclosed {
                continue;
            }
            let severity = if notice.is_error() { Severity::Error } else { Severity::Warning };
            let mut finding = Finding::coded(notice.kind().code(), severity, notice);
            // With an empty span, this notice is at a `;` that has ended a routine too early, which
            // the option prevents. If it marks the statement's first word, it has its own remedy.
            if notice.kind() == NoticeKind::RoutineCutOpen && notice.span().is_empty() {
                finding = finding.with_advice(Advice::KeepRoutinesWhole);
            }
            reporter.report(finding, notice.span());
        }
    }
}

fn is_comment_error(token: Token) -> bool {
    matches!(token.fault(), Some(Fault::UnclosedVersionComment | Fault::UnclosedComment))
}

/// Whether `token` is a quote or comment that runs to the end of the piece without being closed.
fn is_unclosed(piece: &Piece<'_, impl Dialect>, token: Token) -> bool {
    let is_error_at_end = token.fault().is_some() && token.end() == piece.sent().len();
    is_error_at_end || token.warning() == Some(Warning::UnclosedComment)
}

/// Reports the token's lexical error as an error, or else its warning as a warning.
#[cold]
fn report_flaw(token: Token, reporter: &mut Reporter<'_, impl Dialect>) {
    if let Some(fault) = token.fault() {
        // The token of an unclosed version comment stands at the end, far from the cause.
        let culprit = match fault {
            Fault::UnclosedVersionComment => last_version_opener(reporter.piece).unwrap_or(token),
            _ => token,
        };
        reporter.report_sent(Finding::coded(fault.code(), Severity::Error, &fault), culprit.span());
    } else if let Some(warning) = token.warning() {
        let finding = Finding::coded(warning.code(), Severity::Warning, &warning);
        reporter.report_sent(finding, token.span());
    }
}

/// The last `/*!` that is not itself inside a version comment.
fn last_version_opener(piece: &Piece<'_, impl Dialect>) -> Option<Token> {
    piece
        .sent_tokens()
        .filter(|token| token.kind() == Kind::VersionOpen && !token.in_version_comment())
        .last()
}
