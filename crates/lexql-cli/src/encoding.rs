//! The warning for a file that is not in the character set it is read in.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use lexql::mysql::Charset;
use lexql::script::Piece;
use lexql::{AnyDialect, Dialect, Kind, Token, Warning};

use crate::report::{Report, Severity};
use crate::text::parts;

/// The bytes that the guess is made from.
const SAMPLE: usize = 16 << 10;

/// Warns, once for a file, of text that is not valid in the session's character set.
pub(crate) fn check(piece: &Piece<'_, AnyDialect>, report: &mut Report<'_>) {
    let (session, bytes) = (piece.session(), piece.bytes());
    let current = match session {
        AnyDialect::MySql(session) => session.charset(),
        _ => Charset::UTF8MB4,
    };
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
    let message =
        format!("this is not valid {name}; if the file is in {guess}, pass --charset {guess}");
    report.has_warned_of_encoding = true;
    report.add(Severity::Warning, piece, token.span(), message);
}

/// Dumps hold raw blobs in strings, and those have control bytes, plain or escaped.
fn looks_binary(string: &[u8]) -> bool {
    string.iter().any(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace())
        || string.windows(2).any(|pair| matches!(pair, br"\0" | br"\Z"))
}
