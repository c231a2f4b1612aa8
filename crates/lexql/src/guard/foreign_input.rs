//! Recognizes input that cannot be redacted as a script: a server's log, or another dialect's dump.
//!
//! Its quoting cannot be trusted, so the signs of a log are sought in the raw text of its lines.

use memchr::memmem;

use super::quoting_errors::STATEMENT_WORDS;
use crate::script::client::Origin;
use crate::script::{Piece, ScriptDialect};
use crate::{AnyDialect, Dialect, Kind};

/// Only this many bytes of a piece are searched.
const PIECE_HEAD: usize = 256 << 10;

/// Text that is found in the lines of a log, whatever prefix they have.
const LOG_SIGNS: &[&str] = &[
    // MySQL's slow log
    "# Query_time: ",
    "# User@Host: ",
    ". started with:",
    // PostgreSQL's stderr log and jsonlog
    "LOG:  ",
    "ERROR:  ",
    "FATAL:  ",
    "WARNING:  ",
    "DETAIL:  ",
    "CONTEXT:  ",
    "STATEMENT:  ",
    "LOG: statement: ",
    "LOG: duration: ",
    "\"error_severity\":",
];
/// Text that is found after a digit in a log: the commands of MySQL's general log, which follow the
/// number of a connection, and the severities of PostgreSQL's csvlog, which follow a transaction's
/// and precede a SQLSTATE.
const LOG_SIGNS_AFTER_DIGIT: &[&str] = &[
    " Query\t",
    " Connect\t",
    " Prepare\t",
    " Execute\t",
    " Init DB\t",
    " Quit\t",
    ",LOG,00000,",
    ",ERROR,2",
    ",ERROR,4",
];

/// Returns the offset in the piece's sent text of a sign that it is a part of a log.
///
/// A script may have lines of a log in its strings and comments. So where `trusts_quotes`, only the
/// rest of the text counts.
pub(super) fn find_log_sign(piece: &Piece<'_, AnyDialect>, trusts_quotes: bool) -> Option<usize> {
    let text = &piece.sent()[..piece.sent().len().min(PIECE_HEAD)];
    if piece.is_statement() && !starts_like_statement(piece) {
        // This may be a line of a log, whose quotes mean nothing, so all of its text is searched.
        return find_sign(text).or_else(|| starts_like_entry(text).then_some(0));
    }
    let offset = find_sign(text)?;
    if !trusts_quotes {
        return Some(offset);
    }
    // Search again with spaces over the strings, quoted identifiers and comments. That keeps the
    // offsets as they are.
    let mut code = text.to_vec();
    for token in piece.sent_tokens().take_while(|token| token.start() < text.len()) {
        // The headers of a slow log are `#` comments to MySQL.
        let is_comment = token.kind() == Kind::Comment && text[token.start()] != b'#';
        if is_comment || matches!(token.kind(), Kind::String | Kind::QuotedName) {
            code[token.start()..token.end().min(text.len())].fill(b' ');
        }
    }
    find_sign(&code)
}

fn find_sign(text: &[u8]) -> Option<usize> {
    let anywhere = LOG_SIGNS.iter().filter_map(|sign| memmem::find(text, sign.as_bytes()));
    let after_digit = LOG_SIGNS_AFTER_DIGIT.iter().filter_map(|sign| {
        let mut offsets = memmem::find_iter(text, sign.as_bytes());
        offsets.find(|&offset| text[..offset].last().is_some_and(u8::is_ascii_digit))
    });
    anywhere.chain(after_digit).min()
}

/// Whether the first line has a time of day before any quote or comment, as an entry of any log in
/// any language does, or starts as an entry of a general log without a time: `12 Query SELECT 1`.
fn starts_like_entry(text: &[u8]) -> bool {
    let prefix = text.split(|byte| b"\n'$*#".contains(byte)).next().unwrap_or_default();
    // This matches `9:30:00`, and so the end of `09:30:00`.
    let has_time = prefix.windows(7).any(|window| {
        matches!(window, [b'0'..=b'9', b':', b'0'..=b'5', _, b':', b'0'..=b'5', b'0'..=b'9'])
    });
    let digits = prefix.iter().take_while(|byte| byte.is_ascii_digit()).count();
    has_time || digits > 0 && prefix[digits..].trim_ascii_start().starts_with(b"Query ")
}

/// Whether the piece starts with the first word of a common statement, after any `/*!40101`.
pub(super) fn starts_like_statement(piece: &Piece<'_, AnyDialect>) -> bool {
    let text = piece.sent();
    let is_letter = |byte: &u8| byte.is_ascii_alphabetic();
    let start = if text.starts_with(b"/*!") { text.iter().position(is_letter) } else { None };
    let mut words = text[start.unwrap_or(0)..].split(|byte| !is_letter(byte));
    words.next().is_some_and(|word| STATEMENT_WORDS.contains(word))
}

/// The dialects whose scripts another client reads. MySQL and MariaDB are not foreign to each other.
#[derive(Debug)]
pub(super) struct ForeignDialects {
    sessions: Vec<AnyDialect>,
}

impl ForeignDialects {
    pub(super) fn of(own: &AnyDialect) -> Self {
        let all = AnyDialect::NAMES.iter().flat_map(|name| name.parse::<AnyDialect>());
        Self { sessions: all.filter(|other| !other.usage().is_same_client(own.usage())).collect() }
    }

    /// Returns the offset of a statement or comment of the piece that is a sure sign of one of these
    /// dialects, and the name of that dialect.
    pub(super) fn find_sign(
        &mut self,
        piece: &Piece<'_, AnyDialect>,
    ) -> Option<(usize, &'static str)> {
        let text = piece.sent();
        let tokens = piece.sent_tokens().take_while(|token| token.start() < PIECE_HEAD);
        let comments =
            tokens.filter(|token| token.kind() == Kind::Comment).map(|token| token.span());
        // A client looks only at how the text starts, so it is asked about the piece and then about
        // each comment, such as `-- MySQL dump`.
        for span in std::iter::once(0..text.len()).chain(comments) {
            for session in &mut self.sessions {
                if session.client().recognise(&text[span.clone()]) == Some(Origin::Script) {
                    return Some((span.start, session.name()));
                }
            }
        }
        None
    }
}
