//! Tokens that only the lexer can find the end of, such as those of a dialect's own states.
//!
//! The lexer catches up from where it last stood, so it sees all that it would in one go.

use lexql_core::{Checkpoint, Lexer, Mark, State, Token};

use super::progress::Lexed;
use super::{MAX_FILLER, PAUSE, SHORT_WAIT, Scan, Scanner, Text};
use crate::ScriptDialect;

/// A token is settled once this many bytes, or a `;`, follow it.
const LOOKAHEAD: usize = 16;
/// A lexer cannot pause inside a token. After so many tries at a long one, it is read again only
/// each time the text has doubled, which keeps the work linear.
const PROMPT_TRIES: u8 = 16;

impl<D: ScriptDialect> Scanner<D> {
    #[inline(always)]
    pub(super) fn is_opaque(&self, byte: u8) -> bool {
        let openers = self.session.classes().openers();
        self.rules.asks_lexer
            && (openers.opaque.contains(byte) || openers.beyond_ascii && !byte.is_ascii())
    }

    /// Whether the token before `self.at` has left a state for the next.
    #[inline(always)]
    pub(super) fn has_next_state(&self) -> bool {
        let lexed = self.unusual.as_ref().and_then(|unusual| unusual.lexed.as_ref());
        lexed.is_some_and(|lexed| lexed.offset() == self.at && lexed.settled.has_next_state())
    }

    /// Whether the lexer must read `byte`, which stands at `self.at`.
    #[inline(always)]
    pub(super) fn needs_lexer(&self, text: Text<'_>, byte: u8) -> Scan<bool> {
        Ok(self.rules.asks_lexer
            && (self.is_opaque(byte)
                || self.has_next_state()
                || byte == b'/'
                    && !self.rules.enters_version_comments
                    && self.is_at_version_comment(text)?))
    }

    pub(super) fn forget_lexed(&mut self) {
        self.unusual = None;
    }

    /// The token that holds the byte at `self.at`.
    #[inline(never)]
    pub(super) fn lex_here(&mut self, text: Text<'_>) -> Scan<Token> {
        let start = Checkpoint::at_piece(State::Start, self.line_so_far.is_blank());
        let lexed = self.unusual.get_or_insert_default().lexed.get_or_insert(Lexed::at(start));
        // Past the limit the answer is an error, and a lexer could not address it all anyway.
        let reach = self.options.max_statement.saturating_add(3 * MAX_FILLER);
        let bytes = &text.bytes[..text.bytes.len().min(reach)];
        let is_whole = text.is_whole || bytes.len() == reach;
        if !is_whole && bytes.len() < lexed.retry_at {
            self.waited = bytes.len();
            return Err(PAUSE);
        }
        let mut lexer = Lexer::resume(&self.session, bytes, lexed.settled);
        while let Some(token) = lexer.next() {
            let is_semicolon = |token: Token| token.mark() == Some(Mark::Semicolon);
            let is_settled = is_whole
                || token.end() + LOOKAHEAD <= bytes.len()
                || is_semicolon(token)
                || lexer.lookahead().any(is_semicolon);
            if !is_settled {
                break;
            }
            *lexed = Lexed::at(lexer.checkpoint());
            if token.end() > self.at {
                self.waited = 0;
                return Ok(token);
            }
        }
        let unsettled = bytes.len() - lexed.offset();
        if unsettled > SHORT_WAIT {
            lexed.tries = lexed.tries.saturating_add(1);
            lexed.retry_at = if lexed.tries > PROMPT_TRIES { bytes.len() + unsettled } else { 0 };
        }
        self.waited = bytes.len();
        Err(PAUSE)
    }
}
