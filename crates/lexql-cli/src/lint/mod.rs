//! Warnings that a person needs, though the text is cut rightly. None changes where it is cut.

mod encoding;
mod origin;
mod shape;

use lexql::script::{Notice, NoticeKind, Piece, PieceKind};
use lexql::{AnyDialect, Batch, Fault};

use crate::report::Report;

/// What is remembered of one script.
pub(crate) struct Lints {
    origin: origin::Origins,
    encoding: encoding::Encoding,
    shape: shape::Shape,
}

impl Lints {
    /// `option` is the one that chose `session`.
    pub(crate) fn new(session: &AnyDialect, option: &'static str) -> Self {
        Self {
            origin: origin::Origins::new(session, option),
            encoding: encoding::Encoding::new(session),
            shape: shape::Shape::new(session),
        }
    }

    pub(crate) fn check(&mut self, piece: &Piece<'_, AnyDialect>, report: &mut Report<'_>) {
        if matches!(piece.kind(), PieceKind::Statement | PieceKind::Trivia)
            && piece.bytes() != b"\n"
        {
            self.origin.check(piece, report);
            self.shape.check(piece, report);
            self.encoding.check(piece, report);
        }
    }

    pub(crate) fn finish(mut self, report: &mut Report<'_>) {
        self.encoding.conclude(report);
    }
}

/// Reports the faults and warnings that `lexql tokens` would.
pub(crate) fn check_tokens(
    piece: &Piece<'_, AnyDialect>,
    report: &mut Report<'_>,
    batch: &mut Batch,
) {
    if piece.bytes() == b"\n" || piece.sent_tokens().is_surely_flawless() {
        return;
    }
    // Where a terminator cuts a version comment, the split is right and a warning says the rest.
    let is_cut = |notice: &Notice| notice.kind() == NoticeKind::VersionCommentCutOpen;
    let is_cut = piece.notices().iter().any(is_cut);
    let mut lexer = piece.sent_tokens();
    while let tokens @ [_, ..] = lexer.next_batch(batch) {
        for &token in tokens {
            if !is_cut
                || !matches!(
                    token.fault(),
                    Some(Fault::UnclosedVersionComment | Fault::UnclosedComment)
                )
            {
                report.token(piece, token);
            }
        }
    }
}
