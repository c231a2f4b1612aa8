//! What the scanner does at a stop inside a statement, where no terminator starts.
//!
//! The client has the first word, as at the `\` of `SELECT 1\G`. Then comes the lexer, if the token
//! is opaque. Otherwise the byte opens a comment or a quote, or it is code.

use lexql_core::internal::{DollarSearch, QuoteSearch};
use lexql_core::{ByteFlags, Fault, Syntax};
use lexql_keywords::KeywordFlags;

use super::input::{PAUSE, Scan, Text};
use super::lexing::is_semicolon;
use super::progress::{BlockComment, Embedded, EnclosureKind};
use super::state::{FoundPiece, Scanner};
use crate::client::{Action, Ending, Step};
use crate::{Notice, NoticeKind, PieceKind, ScriptDialect};

/// What a stop has turned out to be.
pub(super) enum StopOutcome {
    /// The scanner has moved past it, or into the quote or comment that it opens.
    MovedOn,
    /// The lexer has led to a terminator, at which the scanner now is.
    AtTerminator { len: usize },
    /// A client command has ended the statement, whose piece this is.
    Ended(FoundPiece),
}

impl<D: ScriptDialect> Scanner<D> {
    /// Handles the stop at `position`, where the text has `byte`.
    #[inline(never)]
    pub(super) fn handle_stop(&mut self, text: Text<'_>, byte: u8) -> Scan<StopOutcome> {
        if self.is_client_stop(text, byte)
            && let Some(outcome) = self.offer_to_client(text)?
        {
            return Ok(outcome);
        }
        if self.needs_lexer(text, byte)? {
            return self.skip_opaque_token(text);
        }
        let start = self.position;
        if self.try_open_comment(text, byte)? {
            self.update_code_end(text, start);
            // An optimizer hint is code, so the comment is opened again as one.
            if text.bytes[start..].starts_with(b"/*+") && self.follows_hintable_keyword(text) {
                self.position = start;
                self.open_block_comment(BlockComment::Hint);
            }
        } else if let Some(quote) = self.quote_opened_by(byte) {
            self.open_enclosure(1, quote);
        } else {
            self.skip_code_character(text, byte)?;
        }
        Ok(StopOutcome::MovedOn)
    }

    /// Whether the client's rules ask for `byte` at `position`: it is one of its stops, or the
    /// quote after one of its string prefixes, as in `E'a'`.
    #[inline]
    fn is_client_stop(&self, text: Text<'_>, byte: u8) -> bool {
        // The client was asked about the first byte before the statement began.
        if self.position == 0 {
            return false;
        }
        if self.rules.stops.contains(byte) {
            return true;
        }
        let Some(prefixes) = self.rules.prefixes else { return false };
        byte == b'\'' && prefixes.contains(text.bytes[self.position - 1])
    }

    /// Asks the client about the stop, and acts on its answer. Returns `None` if it passes.
    #[inline]
    fn offer_to_client(&mut self, text: Text<'_>) -> Scan<Option<StopOutcome>> {
        let had_pending_data = self.context.has_pending_data();
        let step = self.ask_client(text)?;
        if step.action == Action::Pass {
            return Ok(None);
        }
        let ended = self.apply_step(text, step);
        // After a `\copy` in the middle of a statement, the next line is data. Pausing returns to
        // the main loop, which goes on with that in mind.
        self.has_new_data = ended.is_none() && !had_pending_data && self.context.has_pending_data();
        if self.has_new_data || self.has_too_many_embedded() {
            return Err(PAUSE);
        }
        Ok(Some(ended.map_or(StopOutcome::MovedOn, StopOutcome::Ended)))
    }

    /// Acts on the client's answer for `position` inside a statement. Returns the statement's piece
    /// if the answer ends it.
    pub(super) fn apply_step(&mut self, text: Text<'_>, step: Step) -> Option<FoundPiece> {
        let Step { action, len } = step;
        let start = self.position;
        match action {
            Action::Send => {
                let closer = FoundPiece::new(PieceKind::Terminator, len);
                return Some(self.end_statement(text, Ending::Send, closer));
            }
            Action::Cancel => return Some(self.cancel_statement(text, len)),
            Action::Quit => {
                self.context.has_quit = true;
                let closer = FoundPiece::new(PieceKind::Command, len);
                return Some(self.end_statement(text, Ending::Script, closer));
            }
            Action::Command | Action::ClientComment => {
                self.embed(text, Embedded::Command, start..start + len);
            }
            Action::CommandAfterUnsent => self.embed_with_unsent_text(text, start..start + len),
            // Of `psql`'s `\;`, only the backslash is left out. The `;` is code.
            Action::Escape => {
                self.embed(text, Embedded::Escape, start..start + 1);
                self.position = start + len;
                self.statement.set_code_end(self.position);
            }
            Action::BlockComment => {
                self.open_block_comment(BlockComment::Plain);
                self.update_code_end(text, start);
            }
            Action::Quote { closer, escapes, doubles } => {
                self.update_code_end(text, start);
                self.open_string(QuoteSearch { escapes, doubles, ..QuoteSearch::new(0, closer) });
            }
            Action::DollarQuote => {
                let search = DollarSearch::new(0, self.session.syntax());
                self.open_enclosure(len, EnclosureKind::DollarQuote { search, opener_len: len });
            }
            // No new statement can start inside this one, so that answer counts as code too.
            Action::Pass | Action::Code | Action::Statement { .. } => {
                self.position += len;
                self.statement.set_code_end(self.position);
            }
        }
        None
    }

    /// Opens the string that the client has found at `position`. `search` has its rules.
    #[inline]
    fn open_string(&mut self, search: QuoteSearch) {
        let may_be_continued =
            search.closer == b'\'' && self.session.syntax().contains(Syntax::CONTINUED_STRINGS);
        let kind = if may_be_continued {
            EnclosureKind::StringPart { search }
        } else {
            EnclosureKind::Quote { search, if_unclosed: Fault::UnclosedString }
        };
        self.open_enclosure(1, kind);
    }

    /// Lexes the token at `position`, and moves past it or to the terminator in it.
    fn skip_opaque_token(&mut self, text: Text<'_>) -> Scan<StopOutcome> {
        let lexer_before = self.extras.as_ref().and_then(|extras| extras.lexer);
        let token = self.lex_here(text)?;
        if is_semicolon(token) && token.start() == self.position && !self.has_custom_terminator() {
            return Ok(StopOutcome::AtTerminator { len: token.span().len() });
        }
        match self.custom_terminator_in(text, token) {
            Ok(None) => {}
            Ok(Some(start)) => {
                self.position = start;
                return Ok(StopOutcome::AtTerminator { len: self.context.terminator().len() });
            }
            Err(wait) => {
                // The same token must be read again.
                self.extras.get_or_insert_default().lexer = lexer_before;
                return Err(wait);
            }
        }
        if token.is_trivia() {
            self.update_code_end(text, self.position);
            self.statement.anchor = token.end();
        } else {
            self.statement.set_code_end(token.end());
        }
        self.position = token.end();
        // Only these lexical errors affect where the statement ends. The rest stay in the tokens.
        if let Some(fault) = token.fault()
            && matches!(fault, Fault::UnclosedString | Fault::UnclosedName | Fault::UnclosedComment)
        {
            self.context.notify(Notice::new(NoticeKind::Unclosed, token.span(), fault));
        }
        Ok(StopOutcome::MovedOn)
    }

    /// Moves past the code that starts with `byte`, and tracks version comments and parentheses.
    #[inline]
    fn skip_code_character(&mut self, text: Text<'_>, byte: u8) -> Scan<()> {
        let start = self.position;
        let classes = self.session.classes();
        let mut len = 1;
        match byte {
            b'/' if self.is_at_version_comment(text)? => {
                self.statement.version_comment_start.get_or_insert(start);
                // Skipping the `*` keeps it from being a stop of its own. But a terminator counts at
                // any byte, even at that one.
                if self.context.terminator()[0] != b'*' {
                    len = "/*".len();
                }
            }
            b'*' if self.is_at_version_comment_end(text)? => {
                len = "*/".len();
                self.statement.version_comment_start = None;
                // This `*/` belongs to the statement's text, unlike the end of a plain comment.
                self.statement.set_code_end(start + len);
            }
            b'(' if self.rules.counts_parentheses => self.skipped.depth += 1,
            b')' => self.skipped.depth = self.skipped.depth.saturating_sub(1),
            // In GBK or Shift JIS, the second byte of a character can look like a `\` or a
            // backtick.
            0x80.. if classes.has_ascii_trails() => {
                let rest = &text.bytes[start..];
                if !text.is_whole && classes.is_partial_char(rest) {
                    return Err(PAUSE);
                }
                len = classes.char_len(rest);
            }
            _ => {}
        }
        self.position += len;
        Ok(())
    }

    /// Whether a `*/` at `position` closes a version comment. After `DELIMITER //`, the `*//` does
    /// not, because the terminator takes its slash.
    #[inline]
    fn is_at_version_comment_end(&self, text: Text<'_>) -> Scan<bool> {
        Ok(self.statement.version_comment_start.is_some()
            && text.has(self.position, b"*/")?
            && !text.has(self.position + 1, self.context.terminator())?)
    }

    /// Whether the anchor follows a keyword that takes an optimizer hint, with only whitespace in
    /// between. `SELECT /*+ a */` has a hint, but `t.select /*+ a */` has a comment.
    fn follows_hintable_keyword(&self, text: Text<'_>) -> bool {
        let classes = self.session.classes();
        let (code, gap) = text.bytes[..self.statement.anchor].split_at(self.statement.code_end);
        // It reads backwards, so that each of many comments does not read the same whitespace.
        if !gap.iter().rev().all(|&byte| classes.is(byte, ByteFlags::BLANK)) {
            return false;
        }
        let word_len =
            code.iter().rev().take_while(|&&byte| classes.is(byte, ByteFlags::WORD)).count();
        let (before, word) = code.split_at(code.len() - word_len);
        let is_identifier = matches!(before.last(), Some(b'.' | b'@'));
        let keyword = self.session.keywords().lookup(word);
        !is_identifier
            && keyword.is_some_and(|keyword| keyword.flags().contains(KeywordFlags::HINTABLE))
    }
}
