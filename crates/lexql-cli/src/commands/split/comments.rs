//! Collects the comments above a statement, for `split --comments`.
//!
//! ```sql
//! DO 1; -- This belongs to the line that it is on, and is dropped.
//! -- This is separated from `DO 2` by a client command.
//! DELIMITER //
//! -- This is adjacent to `DO 2`.
//! DO 2//
//! ```

use lexql::script::{Piece, PieceKind};
use lexql::{AnyDialect, Kind};

/// The comments since the last statement.
#[derive(Default)]
pub(super) struct Comments {
    /// The comments before the last client command. This is empty or ends with a line feed.
    separated: Vec<u8>,
    /// The input from the first comment after that command, up to the statement.
    pub(super) adjacent: Vec<u8>,
    /// The line on which `adjacent` starts.
    pub(super) adjacent_line: u64,
    /// Whether the current line already has code, to which a comment on it would belong.
    is_after_code: bool,
}

impl Comments {
    /// Takes note of the next piece. Call it after printing the piece, because a statement clears
    /// the comments.
    pub(super) fn track(&mut self, piece: &Piece<'_, AnyDialect>) {
        match piece.kind() {
            PieceKind::Trivia => {
                self.add_trivia(piece);
                return;
            }
            PieceKind::Command => self.separate(),
            // After a statement, its terminator or data, the comments so far belong to no later
            // one.
            _ => *self = Self::default(),
        }
        self.is_after_code = !piece.bytes().ends_with(b"\n");
    }

    /// Adds a piece of whitespace and comments, without what comes before the first wanted comment.
    fn add_trivia(&mut self, trivia: &Piece<'_, AnyDialect>) {
        let bytes = trivia.bytes();
        if !self.adjacent.is_empty() {
            self.adjacent.extend_from_slice(bytes);
        } else if let Some(start) = self.find_first_comment(trivia) {
            let lines_before = memchr::memchr_iter(b'\n', &bytes[..start]).count();
            self.adjacent_line = trivia.line() + lines_before as u64;
            self.adjacent.extend_from_slice(&bytes[start..]);
        }
    }

    /// Returns the offset of the first comment that has no code before it on its line. It updates
    /// `is_after_code` as it passes line ends.
    fn find_first_comment(&mut self, trivia: &Piece<'_, AnyDialect>) -> Option<usize> {
        for token in trivia.tokens() {
            if token.kind() == Kind::Comment && !self.is_after_code {
                return Some(token.start());
            }
            // A line feed inside a block comment does not count, since the comment began after
            // code.
            let text = token.text(trivia.bytes());
            if text.ends_with(b"\n") || (token.kind() == Kind::Blank && text.contains(&b'\n')) {
                self.is_after_code = false;
            }
        }
        None
    }

    /// Moves the adjacent comments to the separated ones, and ends them with one line feed.
    fn separate(&mut self) {
        if !self.adjacent.is_empty() {
            self.separated.extend_from_slice(self.adjacent.trim_ascii_end());
            self.separated.push(b'\n');
            self.adjacent.clear();
        }
    }

    /// Returns all the comments as whole lines. None of them counts as adjacent afterwards.
    pub(super) fn all_lines(&mut self) -> &[u8] {
        self.separate();
        &self.separated
    }
}

#[cfg(test)]
mod tests {
    use lexql::script::Script;
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("-- a\n\n/* b */ DO 2", "-- a\n\n/* b */\n")]
    #[case("DO 1; -- of the first\n-- a\nDO 2", "-- a\n")]
    #[case("DO 1; /* of\nthe first */ /* too */ DO 2", "")]
    #[case("-- a\nDELIMITER //\n-- b\nDO 2", "-- a\n-- b\n")]
    fn the_comments_of_the_last_statement(#[case] script: &str, #[case] expected: &str) {
        let session: AnyDialect = "mysql".parse().unwrap();
        let mut comments = Comments::default();
        let mut found = Vec::new();
        for piece in Script::new(&session, script).map(Result::unwrap) {
            if piece.is_statement() {
                found = comments.all_lines().to_vec();
            }
            comments.track(&piece);
        }
        assert_eq!(String::from_utf8(found).unwrap(), expected);
    }
}
