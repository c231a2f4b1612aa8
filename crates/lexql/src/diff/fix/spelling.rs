//! How `to` spells one token of `from`.

use lexql_core::internal::KindSet;
use lexql_core::{ByteFlags, Syntax};

use super::literals::Literals;
use super::{Obstacle, comments, is_setting};
use crate::diff::judge::Change;
use crate::diff::lockstep::{is_common, is_utf8};
use crate::diff::words::{Pair, Words};
use crate::guard::quoted_values::Expected;
use crate::{Dialect, Kind, Lexer, Mark, Token};

pub(in crate::diff) enum Spelling<'s> {
    Same,
    Write(&'s [u8]),
    Cannot(Obstacle),
}

/// True if something was written in the token's place.
pub(super) type Spelled = Result<bool, Obstacle>;

/// What holds for all of one statement, so that most of its tokens need no closer look.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Plain {
    /// Both read a string in single quotes alike, unless it has escapes.
    strings: bool,
    /// Both read any such string alike.
    is_twin: bool,
    is_setting: bool,
}

/// Whether it stands between marks, as in a row of values.
#[inline]
fn is_item(text: &[u8], before: Option<Token>, token: Token) -> bool {
    before.is_some_and(|before| before.is_one_of(const { KindSet::of(&[Kind::Mark]) }))
        & matches!(text.get(token.end()), Some(b',' | b')'))
}

impl Plain {
    #[inline]
    pub(super) fn is_surely_same(self, text: &[u8], before: Option<Token>, token: Token) -> bool {
        match token.text(text) {
            _ if self.is_setting => true,
            [b',' | b'(' | b')' | b' ' | b'\n'] => true,
            blank if token.kind() == Kind::Blank => {
                blank.iter().all(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'))
            }
            _ if !is_item(text, before, token) || token.is_flawed() => false,
            string @ [b'\'', ..] => {
                self.is_twin
                    || !token.has_escapes() && (self.strings || string.iter().all(is_common))
            }
            [b'N', b'\'', ..] => self.is_twin,
            b"NULL" => true,
            number => {
                token.kind() != Kind::Name
                    && number.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.'))
            }
        }
    }

    /// Whether it is an `N'a'` that is mended once it is `'a'`.
    fn has_idle_prefix(self, text: &[u8], before: Option<Token>, token: Token) -> bool {
        self.strings
            && !token.has_escapes()
            && matches!(token.text(text), [b'N' | b'n', b'\'', ..])
            && is_item(text, before, token)
    }
}

/// Spells the tokens of one statement after another.
#[derive(Debug, Default)]
pub(in crate::diff) struct Speller {
    pub(in crate::diff) words: Words,
    literals: Literals,
    plain: Plain,
    text: Vec<u8>,
    /// The significant tokens before this offset are part of what was last written.
    pub(super) absorbs_until: usize,
    /// Those before this one stay as they are.
    keeps_until: usize,
    /// The end of what was last replaced, and the byte that stands before that place now.
    replaced: Option<(usize, u8)>,
}

/// The token that `dialect` reads at the start of `text`. No word or mark depends on more than is shown to it.
pub(super) fn first_token(dialect: &dyn Dialect, text: &[u8], len: usize) -> Option<Token> {
    Lexer::new(dialect, &text[..text.len().min(len + 80)]).peek()
}

impl Speller {
    pub(in crate::diff) fn clear(&mut self) {
        self.words.clear();
        (self.absorbs_until, self.keeps_until, self.replaced) = (0, 0, None);
    }

    /// Starts on another statement.
    pub(super) fn start(&mut self, Pair { from, to, text }: Pair<'_>) -> Plain {
        self.clear();
        let has_same_client = from.usage().is_same_client(to.usage());
        let decodes_alike = [&b"\xc3\xa9"[..], b"\xe9", b"`"]
            .iter()
            .all(|probe| from.decode(probe) == to.decode(probe));
        let is_twin = has_same_client
            && decodes_alike
            && !(from.syntax() ^ to.syntax()).contains(Syntax::BACKSLASH_ESCAPES);
        let gains_escapes =
            to.syntax().difference(from.syntax()).contains(Syntax::BACKSLASH_ESCAPES);
        let has_odd_bytes =
            memchr::memchr2(0, if gains_escapes { b'\\' } else { 0 }, text).is_some();
        let opener = text.starts_with(b"/*").then(|| first_token(from, text, 0)).flatten();
        self.plain = Plain {
            strings: !has_same_client && !has_odd_bytes && is_utf8(from, text) && is_utf8(to, text),
            is_twin,
            is_setting: !to.syntax().contains(Syntax::VERSION_COMMENTS)
                && opener.is_some_and(|opener| is_setting(from, text, opener))
                && comments::is_one_comment(to, text),
        };
        self.plain
    }

    /// `before` is the last significant token.
    pub(in crate::diff) fn spell_alone(
        &mut self,
        pair: Pair<'_>,
        before: Option<Token>,
        token: Token,
    ) -> Spelling<'_> {
        (self.absorbs_until, self.keeps_until, self.replaced) = (0, 0, None);
        self.spell(pair, before, token)
    }

    /// Likewise, for each token in turn.
    pub(super) fn spell(
        &mut self,
        pair: Pair<'_>,
        before: Option<Token>,
        token: Token,
    ) -> Spelling<'_> {
        self.text.clear();
        let is_absorbed = token.start() < self.absorbs_until
            && !matches!(token.kind(), Kind::Comment | Kind::VersionOpen | Kind::VersionClose);
        let spelled = match token.kind() {
            _ if is_absorbed => return Spelling::Write(&[]),
            _ if token.start() < self.keeps_until
                || token.span().is_empty() && token.fault().is_none() =>
            {
                Ok(false)
            }
            Kind::String if self.plain.has_idle_prefix(pair.text, before, token) => {
                self.write(&[&token.text(pair.text)[1..]])
            }
            Kind::Variable if pair.from.usage().is_same_client(pair.to.usage()) => Ok(false),
            // There a string can be no alias.
            Kind::String
                if pair.word(before).is("AS")
                    && pair
                        .to
                        .syntax()
                        .difference(pair.from.syntax())
                        .contains(Syntax::LOWER_CASE_IDENTIFIERS) =>
            {
                self.literals.name(pair, token, true, &mut self.text)
            }
            Kind::Fault => Err(Obstacle::Fault),
            Kind::Blank | Kind::Comment | Kind::Hint | Kind::VersionOpen | Kind::VersionClose => {
                comments::spell(pair, token, &mut self.literals, &mut self.text)
            }
            Kind::Name | Kind::Keyword => self.word(pair, before, token),
            Kind::QuotedName
                if pair.to.usage().outline().names_fall_back_to_strings
                    || self.words.expected(pair, token) != Expected::Value =>
            {
                self.literals.name(pair, token, false, &mut self.text)
            }
            Kind::String | Kind::QuotedName | Kind::Blob | Kind::Introducer => self
                .literals
                .literal(pair, before, token, &mut self.text)
                .map(|end| end.inspect(|&end| self.absorbs_until = end).is_some()),
            Kind::Integer | Kind::Real => self.number(pair, token),
            // The `@` before it has been judged.
            Kind::AtName => Ok(false),
            _ => self.mark(pair, before, token),
        };
        match spelled {
            Ok(false) => Spelling::Same,
            Ok(true) => {
                self.keep_apart(pair, token);
                Spelling::Write(&self.text)
            }
            Err(obstacle) => Spelling::Cannot(obstacle),
        }
    }

    /// Adds blanks where the new text would run into its neighbours.
    fn keep_apart(&mut self, pair: Pair<'_>, token: Token) {
        let is_word =
            |byte: u8| pair.to.classes().is(byte, ByteFlags::WORD) || byte.is_ascii_digit();
        let is_operator = |byte: u8| pair.to.classes().is(byte, ByteFlags::OPERATOR);
        let is_quote = |byte: u8| matches!(byte, b'\'' | b'"' | b'`');
        let would_join = |a: Option<&u8>, b: Option<&u8>| {
            a.zip(b).is_some_and(|(&a, &b)| {
                is_word(a) && (is_word(b) || b == b'\'')
                    || is_quote(a) && is_quote(b)
                    || a == b'-' && b == b'-'
                    || is_operator(a) && is_operator(b)
            })
        };
        let replaced = self.replaced.filter(|&(end, _)| end == token.start());
        let before = replaced.map(|(_, byte)| byte).or(pair.text[..token.start()].last().copied());
        if would_join(before.as_ref(), self.text.first()) {
            self.text.insert(0, b' ');
        }
        let end = token.end().max(self.absorbs_until);
        let (last, next) = (self.text.last(), pair.text.get(end));
        let prolongs_a_number = match last.zip(next) {
            Some((b'.', &next)) => is_word(next),
            Some((last, b'.')) => last.is_ascii_digit(),
            _ => false,
        };
        if prolongs_a_number || would_join(last, next) {
            self.text.push(b' ');
        }
        self.replaced = self.text.last().copied().or(before).map(|byte| (end, byte));
    }

    fn write(&mut self, parts: &[&[u8]]) -> Spelled {
        parts.iter().for_each(|part| self.text.extend_from_slice(part));
        Ok(true)
    }

    fn word(&mut self, pair: Pair<'_>, before: Option<Token>, a: Token) -> Spelled {
        let Pair { from, to, text } = pair;
        let (word, rest) = (a.text(text), &text[a.start()..]);
        let is_word =
            |b: &Token| matches!(b.kind(), Kind::Name | Kind::Keyword) && b.end() == word.len();
        let is_qualified =
            to.syntax().contains(Syntax::QUALIFIED_NAMES) && text[..a.start()].ends_with(b".");
        if is_qualified
            && word.iter().all(|&byte| byte.is_ascii() && to.classes().is(byte, ByteFlags::WORD))
        {
            return Ok(false);
        } else if word.eq_ignore_ascii_case(b"N")
            && a.kind() == Kind::Keyword
            && !from.usage().diff().is_same_server(to.usage().diff())
        {
            // The prefix of a national string.
            return Ok(true);
        }
        let Some(b) = first_token(to, rest, word.len()).filter(is_word) else {
            return match first_token(to, word, word.len()).filter(is_word) {
                Some(b) if !b.is_reserved() || a.is_reserved() => self.write(&[word, b" "]),
                _ if word == br"\N" => self.write(&[b"NULL"]),
                _ => self.literals.name(pair, a, true, &mut self.text),
            };
        };
        match self.words.judge_word(pair, before, a, b) {
            Some(Change::Reserved) => self.literals.name(pair, a, true, &mut self.text),
            Some(Change::SpacedCall) => {
                let blanks =
                    text[a.end()..].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
                text.get(a.end() + blanks)
                    .filter(|&&byte| byte == b'(')
                    .ok_or(Obstacle::NoEqual)?;
                self.absorbs_until = a.end() + blanks;
                self.write(&[word])
            }
            Some(Change::LostOperator) => self.equal(pair, word),
            Some(_) => Err(Obstacle::NoEqual),
            None if word.is_ascii() => Ok(false),
            None => self.literals.recode(pair, word, &mut self.text),
        }
    }

    /// Writes what `from` says that an operator is equal to.
    fn equal(&mut self, pair: Pair<'_>, operator: &[u8]) -> Spelled {
        let equal =
            pair.from.usage().outline().operator_word(operator).filter(|equal| !equal.is_empty());
        let is_known = |word: &str| {
            !word.starts_with(char::is_alphabetic) || pair.to.keywords().lookup(word).is_some()
        };
        self.write(&[equal
            .filter(|equal| equal.split(' ').all(is_known))
            .ok_or(Obstacle::NoEqual)?
            .as_bytes()])
    }

    fn number(&mut self, pair: Pair<'_>, a: Token) -> Spelled {
        let text = a.text(pair.text);
        let reads = |shown: &[u8], len| {
            first_token(pair.to, shown, len).is_some_and(|b| b.kind() == a.kind() && b.end() == len)
        };
        if reads(&pair.text[a.start()..], text.len()) {
            return Ok(false);
        }
        let digits = String::from_utf8_lossy(text).replace('_', "").to_ascii_lowercase();
        let radix = [("0x", 16), ("0o", 8), ("0b", 2)]
            .into_iter()
            .find(|(prefix, _)| digits.starts_with(prefix));
        let decimal = match radix.map(|(_, radix)| u64::from_str_radix(&digits[2..], radix)) {
            // Whether the highest bit is a sign depends on the server.
            Some(number) => number
                .ok()
                .filter(|&number| i64::try_from(number).is_ok())
                .ok_or(Obstacle::NoSpelling)?
                .to_string(),
            None => digits,
        };
        if reads(decimal.as_bytes(), decimal.len()) {
            self.write(&[decimal.as_bytes()])
        } else {
            Err(Obstacle::NoSpelling)
        }
    }

    fn mark(&mut self, pair: Pair<'_>, before: Option<Token>, a: Token) -> Spelled {
        let (text, rest) = (a.text(pair.text), &pair.text[a.start()..]);
        let meanings = [pair.from, pair.to]
            .map(|side| side.usage().diff().meaning(str::from_utf8(text).unwrap_or_default()));
        let means_the_same = meanings[0].zip(meanings[1]).is_none_or(|(a, b)| a == b);
        let is_same = |b: Token| {
            means_the_same
                && b.end() == text.len()
                && (b.kind(), b.mark(), b.warning()) == (a.kind(), a.mark(), a.warning())
        };
        let next = first_token(pair.to, rest, text.len());
        // A name that would run into the dot gets quotes.
        if matches!(text, b"?" | b".") || next.is_some_and(is_same) {
            return Ok(false);
        } else if let Some(end) = comments::meant_comment(pair.text, a)
            .filter(|_| next.is_some_and(|b| b.kind() == Kind::Comment))
        {
            (self.absorbs_until, self.keeps_until) = (a.end() + 1, end);
            return self.write(&[b"-- "]);
        }
        match a.mark() {
            Some(Mark::At) if before.and_then(Token::mark) == Some(Mark::At) => Ok(false),
            Some(Mark::At | Mark::Colon) => Err(Obstacle::NoEqual),
            _ if first_token(pair.to, text, text.len()).is_some_and(is_same) => {
                self.write(&[text, b" "])
            }
            Some(Mark::LogicalOr) => self.write(&[b"OR"]),
            Some(Mark::LogicalAnd) => self.write(&[b"AND"]),
            Some(Mark::Equal) => self.write(&[b"="]),
            Some(Mark::NullSafeEqual) => self.write(&[b"IS NOT DISTINCT FROM"]),
            _ => Err(Obstacle::NoEqual),
        }
    }
}
