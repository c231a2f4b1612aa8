//! The comments above a statement.

use lexql::script::{Piece, PieceKind};
use lexql::{AnyDialect, Kind};

#[derive(Default)]
pub(super) struct Comments {
    /// Those that a command parts from the statement, each run on lines of its own.
    earlier: Vec<u8>,
    /// The text from the first of the others up to the statement, and the line on which it starts.
    pub(super) adjoining: Vec<u8>,
    pub(super) line: u64,
    /// What comes before the end of this line belongs to the statement before.
    follows_code: bool,
}

impl Comments {
    /// Call it on each piece, after a statement has been printed.
    pub(super) fn take_in(&mut self, piece: &Piece<'_, AnyDialect>) {
        match piece.kind() {
            PieceKind::Trivia => return self.take_trivia(piece),
            PieceKind::Command => self.close_run(),
            _ => *self = Self::default(),
        }
        self.follows_code = !piece.bytes().ends_with(b"\n");
    }

    fn take_trivia(&mut self, piece: &Piece<'_, AnyDialect>) {
        let (bytes, mut start) = (piece.bytes(), 0);
        if self.adjoining.is_empty() {
            let first = piece.tokens().find(|token| {
                let (text, follows_code) = (token.text(bytes), self.follows_code);
                self.follows_code &= !(text.ends_with(b"\n")
                    || token.kind() == Kind::Blank && text.contains(&b'\n'));
                token.kind() == Kind::Comment && !follows_code
            });
            let Some(first) = first else { return };
            start = first.start();
            self.line = piece.line() + memchr::memchr_iter(b'\n', &bytes[..start]).count() as u64;
        }
        self.adjoining.extend_from_slice(&bytes[start..]);
    }

    fn close_run(&mut self) {
        if !self.adjoining.is_empty() {
            self.earlier.extend(self.adjoining.trim_ascii_end().iter().chain(b"\n"));
            self.adjoining.clear();
        }
    }

    /// All of them, ending with a line feed.
    pub(super) fn lines(&mut self) -> &[u8] {
        self.close_run();
        &self.earlier
    }
}
