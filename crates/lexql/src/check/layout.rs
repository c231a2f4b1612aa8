//! Warns about line endings, lines and file endings that are not what they seem: a CR that ends no
//! comment, a `DELIMITER$$` that is sent as SQL, and a dump that stops after `VALUES (1),`.

use super::diagnostic::Finding;
use super::registry;
use super::reporter::Reporter;
use crate::script::client::Client;
use crate::{Dialect, Kind, Mark};

/// Applies the three rules to the current piece. `client` is that of the script's dialect.
#[inline]
pub(super) fn check(client: &mut dyn Client, reporter: &mut Reporter<'_, impl Dialect>) {
    let piece = reporter.piece;
    if piece.line() == 1 {
        check_line_ends(reporter);
    }
    if piece.is_statement() {
        check_command_lookalikes(client, reporter);
        if !piece.has_terminator() {
            check_truncation(reporter);
        }
    }
}

/// If lines end with CR alone, the whole file is one line, and the first `--` hides all the rest.
fn check_line_ends(reporter: &mut Reporter<'_, impl Dialect>) {
    let piece = reporter.piece;
    if !piece.sent().contains(&b'\r') {
        return;
    }
    for token in piece.sent_tokens() {
        let text = token.text(piece.sent());
        let is_line_comment = token.kind() == Kind::Comment && !text.starts_with(b"/*");
        // A CR at the end of the comment, as in CR LF, hides nothing.
        if is_line_comment && text.trim_ascii_end().contains(&b'\r') {
            let message = "a CR alone does not end this comment, which hides the lines after it; \
                           save the file with LF or CRLF";
            reporter.report_sent(Finding::new(registry::CR_LINE_ENDS, &message), token.span());
            return;
        }
    }
}

/// Reports each line that looks like a client command but is sent as SQL, such as `DELIMITER$$`.
#[inline]
fn check_command_lookalikes(client: &mut dyn Client, reporter: &mut Reporter<'_, impl Dialect>) {
    let piece = reporter.piece;
    let text = piece.sent();
    // The statement is lexed only once a line is in doubt.
    let mut lexer = None;
    let later_line_starts = memchr::memchr_iter(b'\n', text).map(|line_feed| line_feed + 1);
    for line_start in std::iter::once(0).chain(later_line_starts) {
        let indent = text[line_start..].iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
        let start = line_start + indent.count();
        // The client returns a warning if the line only looks like one of its commands.
        let Some(message) = client.doubt(&text[start..]) else { continue };

        // If no token starts there, the line is inside a string or a comment.
        let tokens = lexer.get_or_insert_with(|| piece.sent_tokens().peekable());
        while tokens.next_if(|token| token.start() < start).is_some() {}
        if let Some(token) = tokens.next_if(|token| token.start() == start) {
            reporter.report_sent(Finding::new(registry::DOUBTFUL_COMMAND, &message), token.span());
        }
    }
}

/// A truncated dump stops in the middle of a list: `INSERT INTO t VALUES (1), (2`.
fn check_truncation(reporter: &mut Reporter<'_, impl Dialect>) {
    let mut depth: usize = 0;
    let mut last_token = None;
    for token in reporter.piece.sent_tokens().significant() {
        match token.mark() {
            Some(Mark::LeftParen) => depth += 1,
            Some(Mark::RightParen) => depth = depth.saturating_sub(1),
            _ => {}
        }
        last_token = Some(token);
    }
    let Some(last_token) = last_token else { return };
    if last_token.fault().is_some() {
        // The lexical error is reported, and says more.
        return;
    }
    let position = if depth > 0 {
        "inside parentheses"
    } else if last_token.mark() == Some(Mark::Comma) {
        "after a comma"
    } else {
        return;
    };
    let message = format!("the file ends {position}; if it was truncated, copy or dump it again");
    reporter.report_sent(Finding::new(registry::CUT_SHORT, &message), last_token.span());
}
