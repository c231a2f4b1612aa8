//! Text in another character set than the session's, and characters that only look like SQL's.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use lexql::diff::has_decoder;
use lexql::mysql::Charset;
use lexql::script::Piece;
use lexql::{AnyDialect, Dialect, Kind, Token, Warning};

use crate::diagnostic::{Severity, Site};
use crate::report::Report;
use crate::session::charset_of;
use crate::text::{is_odd_in_name, parts};

/// The guess waits for so many bytes of words that are not ASCII, or for the end of the file.
const SAMPLE: usize = 16 << 10;

/// Invalid text, and the character set that it was read in.
type Suspect = (Site, Option<&'static str>);

#[derive(Default)]
pub(super) struct Encoding {
    initial: Option<&'static str>,
    /// The first invalid string, which may be a blob, and the first invalid name or comment.
    string: Option<Suspect>,
    other: Option<Suspect>,
    sample: Vec<u8>,
    /// The file has shown text that cannot be valid by chance.
    has_valid_text: bool,
    /// Valid text that may be so by chance, and invalid strings of more than one high byte.
    short_valid_texts: u64,
    invalid_texts: u64,
    has_warned: bool,
}

impl Encoding {
    pub(super) fn new(session: &AnyDialect) -> Self {
        Self { initial: charset_of(session), ..Self::default() }
    }

    pub(super) fn check(&mut self, piece: &Piece<'_, AnyDialect>, report: &mut Report<'_>) {
        let (session, bytes) = (piece.session(), piece.sent());
        if bytes.is_ascii() {
            return;
        }
        let (mut is_valid, mut has_odd) = (true, false);
        for part in parts(session, bytes) {
            let text = session.decode(part);
            is_valid &= text.is_some();
            has_odd |= may_have_odd(&text.unwrap_or_else(|| session.decode_lossy(part)));
        }
        if has_odd {
            check_names(piece, report);
        }
        if !self.has_warned && (!is_valid || !self.has_valid_text) && can_judge(session) {
            self.weigh(piece, report);
        }
    }

    fn weigh(&mut self, piece: &Piece<'_, AnyDialect>, report: &mut Report<'_>) {
        let (session, bytes) = (piece.session(), piece.sent());
        let (mut is_introduced, mut is_suspect) = (false, false);
        for token in piece.sent_tokens() {
            let text = token.text(bytes);
            let is_text = !text.is_ascii() && is_text(token, text, is_introduced);
            is_introduced = token.kind() == Kind::Introducer || is_introduced && token.is_trivia();
            let is_string = token.kind() == Kind::String;
            if !is_text || is_string && self.has_valid_text {
                continue;
            } else if parts(session, text).all(|part| session.decode(part).is_some()) {
                self.has_valid_text |=
                    parts(session, text).any(|part| is_sure_text(&session.decode_lossy(part)));
                self.short_valid_texts += 1;
                continue;
            }
            self.invalid_texts +=
                u64::from(text.iter().filter(|byte| !byte.is_ascii()).nth(1).is_some());
            let first = if is_string { &mut self.string } else { &mut self.other };
            first.get_or_insert_with(|| {
                (report.site(piece, piece.span_of_sent(token.span())), charset_of(session))
            });
            is_suspect = true;
        }
        // Tokens may be cut wrongly, but no character set has a byte below `0` inside a character.
        for word in bytes.split(|&byte| byte < b'0').filter(|word| is_suspect && !word.is_ascii()) {
            if self.sample.len() >= SAMPLE {
                return self.conclude(report);
            }
            self.sample.extend(word.iter().take(SAMPLE).chain(b" "));
        }
    }

    /// Warns, if what was seen so far calls for it.
    pub(super) fn conclude(&mut self, report: &mut Report<'_>) {
        let are_blobs = self.has_valid_text
            || self.short_valid_texts > 0 && 2 * self.short_valid_texts >= self.invalid_texts;
        let suspects = [self.string.take().filter(|_| !are_blobs), self.other.take()];
        let sample = std::mem::take(&mut self.sample);
        let Some((site, current)) =
            suspects.into_iter().flatten().min_by_key(|(site, _)| site.span.start)
        else {
            return;
        };
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&sample, false);
        let guess = Charset::for_label(detector.guess(None, Utf8Detection::Allow).name());
        let guess = guess.filter(|guess| Some(guess.name()) != current).unwrap_or(Charset::LATIN1);
        let advice = if current == self.initial {
            "pass"
        } else {
            "change the script's own setting and pass"
        };
        let name = current.unwrap_or("UTF-8");
        let message = format!(
            "this is not valid {name}; if the file is in {guess}, {advice} --charset {guess}"
        );
        self.has_warned = true;
        report.add_at((Severity::Warning, "encoding"), message, |_| site);
    }
}

/// False for `binary`, and for a set that has no decoder.
fn can_judge(session: &AnyDialect) -> bool {
    charset_of(session)
        .is_none_or(|name| name == "ascii" || name != "binary" && has_decoder(session))
}

fn is_text(token: Token, text: &[u8], is_introduced: bool) -> bool {
    match token.kind() {
        Kind::Name | Kind::QuotedName | Kind::AtName | Kind::Comment | Kind::Hint => true,
        Kind::String => !is_introduced && !looks_binary(text),
        _ => token.warning() == Some(Warning::StrayByte),
    }
}

/// Dumps hold raw blobs in strings, and those have control bytes, plain or escaped.
fn looks_binary(string: &[u8]) -> bool {
    string.iter().any(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace())
        || string.windows(2).any(|pair| matches!(pair, br"\0" | br"\Z"))
}

/// One in four characters of GBK is valid UTF-8 too, so a few two-byte ones alone prove nothing.
fn is_sure_text(text: &str) -> bool {
    let is_in_word =
        |word: &str| !word.is_ascii() && word.contains(|c: char| c.is_ascii_alphabetic());
    text.contains(|c: char| c.len_utf8() > 2)
        || text.chars().filter(|c| !c.is_ascii()).nth(5).is_some()
        || text.split(|c: char| c.is_ascii() && !c.is_ascii_alphabetic()).any(is_in_word)
}

fn may_have_odd(text: &str) -> bool {
    let mut leads = memchr::memchr3_iter(0xc2, 0xe2, 0xef, text.as_bytes());
    leads.any(|at| text[at..].starts_with(is_odd_in_name)) || text.contains('\u{3000}')
}

fn check_names(piece: &Piece<'_, AnyDialect>, report: &mut Report<'_>) {
    let (session, bytes) = (piece.session(), piece.sent());
    for token in piece.sent_tokens().filter(|token| token.kind() == Kind::Name) {
        let Some(odd) =
            session.decode_lossy(token.text(bytes)).chars().find(|&c| is_odd_in_name(c))
        else {
            continue;
        };
        let (what, cure) = match odd {
            '\u{2018}'..='\u{201f}' => {
                ("a curly quote, which quotes nothing", "write a straight one")
            }
            _ => ("an invisible character, which is no blank", "remove it, or write a plain space"),
        };
        let message = format!("this name holds U+{:04X}, {what}; {cure}", u32::from(odd));
        report.add(
            (Severity::Warning, "odd-character"),
            piece,
            piece.span_of_sent(token.span()),
            message,
        );
    }
}
