//! Text that is not in the session's character set, and odd characters in identifiers.
//!
//! An invalid identifier or comment is always suspicious. An invalid string is not, because dumps
//! write blobs as raw strings. So strings are weighed: in a file that has real text in the session's
//! character set, the invalid ones are taken for blobs.

use super::advice::Advice;
use super::characters::{has_odd_character, is_curly_quote, is_odd_in_identifier};
use super::diagnostic::{Finding, Sink};
use super::location::Location;
use super::registry;
use super::reporter::Reporter;
use crate::decoding::{LOWEST_TRAIL_BYTE, decodable_chunks};
use crate::diff::has_decoder;
use crate::script::ScriptDialect;
use crate::script::client::Setting;
use crate::{Dialect, Kind, Token, Warning};

/// The warning waits for this many bytes of non-ASCII words to guess from, or for the file's end.
const SAMPLE_BYTES: usize = 16 << 10;
/// Text with this many valid non-ASCII characters is not valid by chance.
const CONVINCING_CHARACTERS: usize = 6;

/// A token that is not valid in its session's character set.
#[derive(Debug)]
struct InvalidText {
    location: Location,
    charset: Option<&'static str>,
}

/// What the file has shown of its encoding so far. A file gets at most one `encoding` warning.
#[derive(Debug, Default)]
pub(super) struct EncodingRules {
    initial_charset: Option<&'static str>,
    first_invalid_string: Option<InvalidText>,
    /// The first invalid identifier, comment or hint.
    first_invalid_other: Option<InvalidText>,
    /// The non-ASCII words of the pieces that have invalid text, separated by spaces.
    sample: Vec<u8>,
    /// Whether the file has text that cannot be valid by chance.
    has_convincing_text: bool,
    /// How many non-ASCII tokens are valid, if only by chance.
    valid_tokens: u64,
    /// How many invalid tokens have more than one non-ASCII byte.
    invalid_tokens: u64,
    has_warned: bool,
}

impl EncodingRules {
    pub(super) fn new(session: &impl ScriptDialect) -> Self {
        Self { initial_charset: charset_name(session), ..Self::default() }
    }

    /// Checks the current piece, unless it is all ASCII and so valid in every character set.
    #[inline]
    pub(super) fn check(&mut self, reporter: &mut Reporter<'_, impl ScriptDialect>) {
        if !reporter.piece.sent().is_ascii() {
            self.check_non_ascii(reporter);
        }
    }

    /// Reports odd characters in identifiers at once, and collects evidence about the encoding.
    fn check_non_ascii(&mut self, reporter: &mut Reporter<'_, impl ScriptDialect>) {
        let piece = reporter.piece;
        let session = piece.session();
        // Decoding the whole piece is quicker than lexing it, and usually shows that all is well.
        let mut is_valid = true;
        let mut has_odd = false;
        for chunk in decodable_chunks(session, piece.sent()) {
            let decoded = session.decode(chunk);
            is_valid &= decoded.is_some();
            has_odd |= has_odd_character(&decoded.unwrap_or_else(|| session.decode_lossy(chunk)));
        }
        if has_odd {
            check_identifiers(reporter);
        }
        // Valid text can only show that the encoding is right, which convincing text has shown.
        let adds_nothing = is_valid && self.has_convincing_text;
        if self.has_warned || adds_nothing || !can_validate(session) {
            return;
        }
        let invalid_in_piece = self.weigh_tokens(reporter);
        if invalid_in_piece > 0 {
            self.add_to_sample(piece.sent(), reporter.sink);
        }
    }

    /// Counts the piece's valid and invalid text. Returns the number of invalid tokens.
    fn weigh_tokens(&mut self, reporter: &mut Reporter<'_, impl ScriptDialect>) -> u64 {
        let piece = reporter.piece;
        let session = piece.session();
        let mut invalid_in_piece = 0;
        let mut follows_introducer = false;
        for token in piece.sent_tokens() {
            let text = token.text(piece.sent());
            if !text.is_ascii() && self.is_evidence(token, text, follows_introducer) {
                if decodable_chunks(session, text).all(|chunk| session.decode(chunk).is_some()) {
                    self.count_valid(session, text);
                } else {
                    self.count_invalid(token, reporter);
                    invalid_in_piece += 1;
                }
            }
            if !token.is_trivia() {
                follows_introducer = token.kind() == Kind::Introducer;
            }
        }
        invalid_in_piece
    }

    /// Whether the token says something about the file's encoding. A string with an introducer, as
    /// in `_binary '…'`, has a character set of its own.
    fn is_evidence(&self, token: Token, text: &[u8], follows_introducer: bool) -> bool {
        match token.kind() {
            // `mysqlbinlog --verbose` prints the raw bytes of each column in such a comment.
            Kind::Comment if text.starts_with(b"###   @") => false,
            Kind::Name | Kind::QuotedName | Kind::AtName | Kind::Comment | Kind::Hint => true,
            Kind::String => {
                // After convincing text, any invalid string is taken for a blob.
                !self.has_convincing_text && !follows_introducer && !looks_like_blob(text)
            }
            _ => token.warning() == Some(Warning::StrayByte),
        }
    }

    /// Counts a non-ASCII token that is valid, and notes whether it is convincing.
    fn count_valid(&mut self, session: &impl Dialect, text: &[u8]) {
        self.valid_tokens += 1;
        if decodable_chunks(session, text).any(|chunk| is_convincing(&session.decode_lossy(chunk)))
        {
            self.has_convincing_text = true;
        }
    }

    /// Counts an invalid token, and remembers where it is if it is the first of its kind.
    fn count_invalid(&mut self, token: Token, reporter: &mut Reporter<'_, impl ScriptDialect>) {
        let piece = reporter.piece;
        let mut non_ascii_bytes = token.text(piece.sent()).iter().filter(|byte| !byte.is_ascii());
        // The count is used to judge whether the valid tokens are valid only by chance. A token
        // with one non-ASCII byte had no chance of being valid UTF-8, so it is left out.
        if non_ascii_bytes.nth(1).is_some() {
            self.invalid_tokens += 1;
        }
        let first = match token.kind() {
            Kind::String => &mut self.first_invalid_string,
            _ => &mut self.first_invalid_other,
        };
        if first.is_none() {
            let location = reporter.locate_sent(token.span());
            *first = Some(InvalidText { location, charset: charset_name(piece.session()) });
        }
    }

    /// Adds the non-ASCII words of `text`, and concludes if the sample is full. Tokens would not do,
    /// because in the wrong character set they can end in the middle of a character.
    fn add_to_sample(&mut self, text: &[u8], sink: &mut dyn Sink) {
        let words = text.split(|&byte| byte < LOWEST_TRAIL_BYTE);
        for word in words.filter(|word| !word.is_ascii()) {
            if self.sample.len() >= SAMPLE_BYTES {
                return self.conclude(sink);
            }
            self.sample.extend(word.iter().take(SAMPLE_BYTES));
            self.sample.push(b' ');
        }
    }

    /// Warns at the first invalid text, unless all that was invalid so far seems to be blobs.
    pub(super) fn conclude(&mut self, sink: &mut dyn Sink) {
        let sample = std::mem::take(&mut self.sample);
        let Some(invalid) = self.take_first_invalid_text() else { return };
        self.has_warned = true;

        let message = format!("this is not valid {}", invalid.charset.unwrap_or("UTF-8"));
        let mut finding = Finding::new(registry::ENCODING, &message);
        if let Some(guess) = guess_encoding(&sample) {
            finding = finding.with_advice(Advice::UseEncoding {
                guess,
                current: invalid.charset,
                is_set_by_script: invalid.charset != self.initial_charset,
            });
        }
        sink.report(finding, &mut || invalid.location.clone());
    }

    /// Returns the earliest invalid token. Strings count only if they are not taken for blobs.
    fn take_first_invalid_text(&mut self) -> Option<InvalidText> {
        // A third or more of valid tokens is taken to be more than chance.
        let is_often_valid = self.valid_tokens > 0 && 2 * self.valid_tokens >= self.invalid_tokens;
        let strings_are_blobs = self.has_convincing_text || is_often_valid;
        let string = self.first_invalid_string.take().filter(|_| !strings_are_blobs);
        let other = self.first_invalid_other.take();
        string.into_iter().chain(other).min_by_key(|invalid| invalid.location.span.start)
    }
}

/// The WHATWG name of the encoding that `sample` is likeliest to be in.
#[cfg(feature = "guess-encoding")]
fn guess_encoding(sample: &[u8]) -> Option<&'static str> {
    use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    Some(detector.guess(None, Utf8Detection::Allow).name())
}

#[cfg(not(feature = "guess-encoding"))]
fn guess_encoding(_sample: &[u8]) -> Option<&'static str> {
    None
}

/// The value of the session's `charset` setting. A dialect without one reads UTF-8.
fn charset_name(session: &impl ScriptDialect) -> Option<&'static str> {
    for (name, value) in session.clone().client().settings() {
        if let ("charset", Setting::Name(charset)) = (name, value) {
            return Some(charset);
        }
    }
    None
}

/// Whether text that the session cannot decode is really invalid.
fn can_validate(session: &impl ScriptDialect) -> bool {
    match charset_name(session) {
        // These are UTF-8 and ASCII. Any bytes are valid in `binary`, and for another character set
        // lexql may lack a decoder.
        None | Some("ascii") => true,
        Some("binary") => false,
        Some(_) => has_decoder(session),
    }
}

/// A blob that is written as a string has control bytes, raw or escaped.
fn looks_like_blob(string: &[u8]) -> bool {
    string.iter().any(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace())
        || string.windows(2).any(|pair| matches!(pair, br"\0" | br"\Z"))
}

/// Whether `text` cannot be valid by chance. One in four GBK characters is valid UTF-8 too, so a few
/// two-byte characters on their own prove nothing. One inside an ASCII word, as in `Zoë`, does.
fn is_convincing(text: &str) -> bool {
    let non_ascii = text.chars().filter(|character| !character.is_ascii());
    let is_separator = |character: char| character.is_ascii() && !character.is_ascii_alphabetic();
    let is_mixed_word =
        |word: &str| !word.is_ascii() && word.bytes().any(|byte| byte.is_ascii_alphabetic());
    text.contains(|character: char| character.len_utf8() > 2)
        || non_ascii.take(CONVINCING_CHARACTERS).count() == CONVINCING_CHARACTERS
        || text.split(is_separator).any(is_mixed_word)
}

/// Reports each unquoted identifier that has an invisible character or a curly quote.
fn check_identifiers(reporter: &mut Reporter<'_, impl Dialect>) {
    let piece = reporter.piece;
    for token in piece.sent_tokens().filter(|token| token.kind() == Kind::Name) {
        let identifier = piece.session().decode_lossy(token.text(piece.sent()));
        let Some(odd) = identifier.chars().find(|&character| is_odd_in_identifier(character))
        else {
            continue;
        };
        let explanation = if is_curly_quote(odd) {
            "a curly quote, which SQL does not treat as a quote; write a straight one"
        } else {
            "an invisible character that is not whitespace; remove it, or write a plain space"
        };
        let message = format!("this identifier contains U+{:04X}, {explanation}", u32::from(odd));
        reporter.report_sent(Finding::new(registry::ODD_CHARACTER, &message), token.span());
    }
}
