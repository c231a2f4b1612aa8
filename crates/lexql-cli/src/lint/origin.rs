//! A file that is plainly another dialect's, or no script at all.

use lexql::script::client::Origin;
use lexql::script::{Piece, ScriptDialect};
use lexql::{AnyDialect, Kind};

use crate::diagnostic::Severity;
use crate::report::Report;

/// Of a longer piece, only the start is searched for comments.
const REACH: usize = 4096;
/// A file shows where it comes from in its first bytes.
const HEAD: u64 = 256_000;

pub(super) struct Origins {
    /// The script's own first, so that a sign which it shares with another says nothing. Empty
    /// after a warning.
    dialects: Vec<AnyDialect>,
    option: &'static str,
}

impl Origins {
    pub(super) fn new(own: &AnyDialect, option: &'static str) -> Self {
        let others = AnyDialect::NAMES
            .iter()
            .filter(|&&name| name != own.name())
            .flat_map(|name| name.parse());
        Self { dialects: [own.clone()].into_iter().chain(others).collect(), option }
    }

    #[inline]
    pub(super) fn check(&mut self, piece: &Piece<'_, AnyDialect>, report: &mut Report<'_>) {
        if piece.span().start < HEAD && !self.dialects.is_empty() {
            self.search(piece, report);
        }
    }

    fn search(&mut self, piece: &Piece<'_, AnyDialect>, report: &mut Report<'_>) {
        let text = piece.sent();
        let may_have_comment = !piece.is_statement()
            || memchr::memmem::find(&text[..text.len().min(REACH)], b"/*").is_some();
        let tokens =
            may_have_comment.then(|| piece.sent_tokens().take_while(|token| token.start() < REACH));
        let comments = tokens.into_iter().flatten().filter(|token| token.kind() == Kind::Comment);
        for start in [0].into_iter().chain(comments.map(|comment| comment.start())) {
            if let Some((code, message)) = self.recognise(&text[start..]) {
                let line = text[start..]
                    .split(|byte| matches!(byte, b'\r' | b'\n'))
                    .next()
                    .unwrap_or_default();
                report.add(
                    (Severity::Warning, code),
                    piece,
                    piece.span_of_sent(start..start + line.len()),
                    message,
                );
                return self.dialects.clear();
            }
        }
    }

    fn recognise(&mut self, text: &[u8]) -> Option<(&'static str, String)> {
        let mut dialects = self.dialects.iter_mut().enumerate();
        let (i, origin) =
            dialects.find_map(|(i, dialect)| Some((i, dialect.client().recognise(text)?)))?;
        let (own, other, option) = (self.dialects[0].name(), self.dialects[i].name(), self.option);
        match origin {
            Origin::Log => Some((
                "log-file",
                "this looks like a server's log, which is no script; `lexql log` reads it".into(),
            )),
            _ if i == 0 => None,
            _ => Some((
                "other-dialect",
                format!(
                    "this looks like a file for {other}, but is read as {own}; pass {option} {other}"
                ),
            )),
        }
    }
}
