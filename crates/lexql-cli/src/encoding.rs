//! Warnings about how a file was saved. Each is given once for a file.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use lexql::mysql::Charset;
use lexql::script::Piece;
use lexql::{AnyDialect, Dialect, Kind, Token, Warning};

use crate::report::{Report, Severity};
use crate::text::parts;

/// The bytes that the guess is made from.
const SAMPLE: usize = 16 << 10;

pub(crate) fn check(piece: &Piece<'_, AnyDialect>, report: &mut Report<'_>) {
    check_line_ends(piece, report);
    check_charset(piece, report);
}

/// In a file whose lines end with CR alone, the first line comment swallows all the rest.
fn check_line_ends(piece: &Piece<'_, AnyDialect>, report: &mut Report<'_>) {
    let bytes = piece.bytes();
    if report.has_warned_of_line_ends || piece.line() > 1 || !bytes.contains(&b'\r') {
        return;
    }
    let runs_on = |token: &Token| {
        let text = token.text(bytes).trim_ascii_end();
        token.kind() == Kind::Comment && !text.starts_with(b"/*") && text.contains(&b'\r')
    };
    if let Some(token) = piece.tokens().find(runs_on) {
        report.has_warned_of_line_ends = true;
        let message = "a CR alone does not end this comment, which hides the lines after it; save the file with LF or CRLF";
        report.add(Severity::Warning, piece, token.span(), message);
    }
}

fn charset_of(session: &AnyDialect) -> Charset {
    if let AnyDialect::MySql(session) = session { session.charset() } else { Charset::UTF8MB4 }
}

/// Warns of text that is not valid in the session's character set.
fn check_charset(piece: &Piece<'_, AnyDialect>, report: &mut Report<'_>) {
    let (session, bytes) = (piece.session(), piece.bytes());
    let current = charset_of(session);
    let is_valid = |text: &[u8]| parts(session, text).all(|part| session.decode(part).is_some());
    if report.has_warned_of_encoding
        || !current.can_decode()
        || current == Charset::BINARY
        || is_valid(bytes)
    {
        return;
    }
    let mut is_introduced = false;
    let is_bad_text = |token: &Token| {
        let text = token.text(bytes);
        let is_text = match token.kind() {
            Kind::Name | Kind::QuotedName | Kind::AtName | Kind::Comment | Kind::Hint => true,
            Kind::String => !is_introduced && !looks_binary(text),
            _ => token.warning() == Some(Warning::StrayByte),
        };
        is_introduced = token.kind() == Kind::Introducer || is_introduced && token.is_trivia();
        is_text && !is_valid(text)
    };
    let Some(token) = piece.tokens().find(is_bad_text) else { return };

    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let sample = &bytes[token.start()..];
    let first_non_ascii = sample.iter().position(|byte| !byte.is_ascii()).unwrap_or(0);
    let sample = &bytes[(token.start() + first_non_ascii).saturating_sub(64)..];
    detector.feed(&sample[..sample.len().min(SAMPLE)], false);
    let guess = Charset::for_label(detector.guess(None, Utf8Detection::Allow).name());
    let guess = guess.filter(|&guess| guess != current).unwrap_or(Charset::LATIN1);
    let name = if matches!(session, AnyDialect::MySql(_)) { current.name() } else { "UTF-8" };
    let advice = if current == charset_of(&report.initial) {
        "pass"
    } else {
        "change the script's SET NAMES and pass"
    };
    let message =
        format!("this is not valid {name}; if the file is in {guess}, {advice} --charset {guess}");
    report.has_warned_of_encoding = true;
    report.add(Severity::Warning, piece, token.span(), message);
}

/// Dumps hold raw blobs in strings, and those have control bytes, plain or escaped.
fn looks_binary(string: &[u8]) -> bool {
    string.iter().any(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace())
        || string.windows(2).any(|pair| matches!(pair, br"\0" | br"\Z"))
}
