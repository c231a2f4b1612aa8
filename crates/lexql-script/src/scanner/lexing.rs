//! Tokens whose end only the lexer can find, which are called *opaque*. Examples are the tokens of
//! a dialect's own lexer states, and a parameter such as SQLite's `$a(;)`, which hides a `;`.
//!
//! The lexer catches up from where it last stopped, so it reads each token in the same state as if
//! it had read the statement in one go. A client avoids all this with
//! [`without_lexer`](crate::client::ClientRules::without_lexer), as the built-in ones do.

use lexql_core::{Checkpoint, Kind, Lexer, Mark, State, Token};

use super::input::{PAUSE, Scan, Text};
use super::limits::{LIMIT_SLACK, MAX_FILLER_BYTES, SHORT_WAIT_BYTES};
use super::progress::LexerProgress;
use super::state::Scanner;
use crate::ScriptDialect;

/// More text cannot change a token once this many bytes, or a `;`, follow it.
const LOOKAHEAD_BYTES: usize = 16;
/// How often a long unfinished token is read again as soon as any text arrives.
const PROMPT_TRIES: u8 = 16;

impl<D: ScriptDialect> Scanner<D> {
    /// Whether only the lexer can find the end of a token that starts with `byte`.
    #[inline(always)]
    pub(super) fn is_opaque(&self, byte: u8) -> bool {
        let openers = self.session.classes().openers();
        self.rules.asks_lexer
            && (openers.opaque.contains(byte) || (openers.beyond_ascii && !byte.is_ascii()))
    }

    /// Whether the token that ends at `position` has chosen the lexer's state for the next one, as
    /// MySQL's `@` does for the host name after it.
    #[inline(always)]
    pub(super) fn lexer_has_next_state(&self) -> bool {
        let lexer = self.extras.as_ref().and_then(|extras| extras.lexer.as_ref());
        lexer.is_some_and(|lexer| {
            lexer.position() == self.position && lexer.settled.has_next_state()
        })
    }

    /// Whether the lexer must read `byte`, which is at `position`.
    #[inline(always)]
    pub(super) fn needs_lexer(&self, text: Text<'_>, byte: u8) -> Scan<bool> {
        if !self.rules.asks_lexer {
            return Ok(false);
        }
        if self.is_opaque(byte) || self.lexer_has_next_state() {
            return Ok(true);
        }
        // Only the lexer knows from the version whether such a comment is code.
        Ok(byte == b'/'
            && !self.rules.enters_version_comments
            && self.is_at_version_comment(text)?)
    }

    /// Whether the client has chosen a terminator other than `;`. That one is matched as bytes,
    /// while only the lexer knows whether an opaque `;` is a token.
    #[inline]
    pub(super) fn has_custom_terminator(&self) -> bool {
        self.context.terminator() != b";"
    }

    /// Returns the length of a custom terminator that starts with `byte` at `position`, where it
    /// wins over an opaque token. If the last token chose the next state, this may be quoted text.
    pub(super) fn custom_terminator_here(&self, text: Text<'_>, byte: u8) -> Scan<Option<usize>> {
        if self.has_custom_terminator() && !self.lexer_has_next_state() {
            return self.terminator_here(text, byte);
        }
        Ok(None)
    }

    /// Returns where a custom terminator starts in the rest of `token`, as the `$$` in `@name$$`
    /// does. None counts in a quote or a comment.
    pub(super) fn custom_terminator_in(&self, text: Text<'_>, token: Token) -> Scan<Option<usize>> {
        let is_enclosed = token.is_trivia()
            || matches!(token.kind(), Kind::String | Kind::QuotedName | Kind::Blob | Kind::Hint)
            || token.fault().is_some();
        if self.has_custom_terminator() && !is_enclosed {
            for position in self.position..token.end() {
                if text.has(position, self.context.terminator())? {
                    return Ok(Some(position));
                }
            }
        }
        Ok(None)
    }

    /// Returns the token that holds the byte at `position`. It pauses until more text can no longer
    /// change that token.
    #[inline(never)]
    pub(super) fn lex_here(&mut self, text: Text<'_>) -> Scan<Token> {
        let start = Checkpoint::at_piece(State::Start, self.line_so_far.is_whitespace());
        let extras = self.extras.get_or_insert_default();
        let progress = extras.lexer.get_or_insert(LexerProgress::at(start));
        // A longer piece is an error anyway, and a lexer could not address all of it.
        let max_len = self.options.max_statement.saturating_add(LIMIT_SLACK + MAX_FILLER_BYTES);
        let bytes = &text.bytes[..text.bytes.len().min(max_len)];
        let is_whole = text.is_whole || bytes.len() == max_len;
        // `schedule_retry` has put off the next try at a long token.
        if !is_whole && bytes.len() < progress.retry_len {
            self.paused_len = bytes.len();
            return Err(PAUSE);
        }
        let mut lexer = Lexer::resume(&self.session, bytes, progress.settled);
        // The tokens before `position` are read only to bring the lexer's state up to date.
        while let Some(token) = lexer.next() {
            let is_settled = is_whole
                || token.end() + LOOKAHEAD_BYTES <= bytes.len()
                || is_semicolon(token)
                || lexer.lookahead().any(is_semicolon);
            if !is_settled {
                break;
            }
            *progress = LexerProgress::at(lexer.checkpoint());
            if token.end() > self.position {
                self.paused_len = 0;
                return Ok(token);
            }
        }
        schedule_retry(progress, bytes.len());
        self.paused_len = bytes.len();
        Err(PAUSE)
    }
}

pub(super) fn is_semicolon(token: Token) -> bool {
    token.mark() == Some(Mark::Semicolon)
}

/// Decides when to read again the token that is unfinished in a text of `text_len` bytes.
///
/// A lexer cannot pause inside a token, so each try starts over. After [`PROMPT_TRIES`] at a long
/// one, the next try waits until it has doubled in length, which keeps the work linear.
fn schedule_retry(progress: &mut LexerProgress, text_len: usize) {
    let unfinished_len = text_len - progress.position();
    if unfinished_len > SHORT_WAIT_BYTES {
        progress.tries = progress.tries.saturating_add(1);
        progress.retry_len =
            if progress.tries > PROMPT_TRIES { text_len + unfinished_len } else { 0 };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_token_must_double_once_the_prompt_tries_are_used_up() {
        let mut progress = LexerProgress::at(Checkpoint::default());
        for _ in 0..PROMPT_TRIES {
            schedule_retry(&mut progress, 5000);
            assert_eq!(progress.retry_len, 0);
        }
        schedule_retry(&mut progress, 5000);
        assert_eq!(progress.retry_len, 10_000);
    }
}
