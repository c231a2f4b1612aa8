//! How `to` spells one token of `from`.

use lexql_core::{ByteFlags, Syntax};

use super::encoding::recode;
use super::obstacle::Obstacle;
use super::rewrite::{Rewrite, first_token};
use super::shortcuts::Shortcuts;
use super::{comments, literals};
use crate::diff::judge::Change;
use crate::diff::text::starts_folding;
use crate::diff::words::{Pair, Words};
use crate::{Kind, Mark, Token};

pub(in crate::diff) enum Spelling<'s> {
    Same,
    Write(&'s [u8]),
    Cannot(Obstacle),
}

type Spelled = Result<Rewrite, Obstacle>;

/// Spells the tokens of one statement after another.
#[derive(Debug, Default)]
pub(in crate::diff) struct Speller {
    pub(in crate::diff) words: Words,
    shortcuts: Shortcuts,
    text: Vec<u8>,
    /// The significant tokens before this offset are part of what was last written.
    pub(super) absorbs_until: usize,
    /// Those before this one stay as they are.
    keeps_until: usize,
    /// The end of what was last replaced, and the byte that stands before that place now.
    replaced: Option<(usize, u8)>,
}

impl Speller {
    pub(in crate::diff) fn clear(&mut self) {
        self.words.clear();
        (self.absorbs_until, self.keeps_until, self.replaced) = (0, 0, None);
    }

    /// Starts on another statement.
    pub(super) fn start(&mut self, pair: Pair<'_>) -> Shortcuts {
        self.clear();
        self.shortcuts = Shortcuts::of(pair);
        self.shortcuts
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
        if is_absorbed {
            return Spelling::Write(&[]);
        }
        if token.start() < self.keeps_until || token.span().is_empty() && token.fault().is_none() {
            return Spelling::Same;
        }
        match self.rewrite(pair, before, token) {
            Ok(Rewrite::Unchanged) => return Spelling::Same,
            Ok(Rewrite::Replaced) => {}
            Ok(Rewrite::ReplacedUpTo(end)) => self.absorbs_until = end,
            Err(obstacle) => return Spelling::Cannot(obstacle),
        }
        self.keep_apart(pair, token);
        Spelling::Write(&self.text)
    }

    /// Applies the rule for the token's kind.
    fn rewrite(&mut self, pair: Pair<'_>, before: Option<Token>, token: Token) -> Spelled {
        match token.kind() {
            Kind::Fault => Err(Obstacle::Fault),
            Kind::Blank | Kind::Comment | Kind::Hint | Kind::VersionOpen | Kind::VersionClose => {
                Ok(comments::spell(pair, token, &mut self.text))
            }
            Kind::Name | Kind::Keyword => self.word(pair, before, token),
            Kind::String => self.string(pair, before, token),
            Kind::QuotedName
                if pair.to.usage().outline().names_fall_back_to_strings
                    || !self.words.is_string(pair, token) =>
            {
                literals::quoted_identifier(pair, token, &mut self.text)
            }
            Kind::QuotedName | Kind::Blob | Kind::Introducer => {
                literals::literal(pair, before, token, &mut self.text)
            }
            Kind::Integer | Kind::Real => self.number(pair, token),
            Kind::Variable if pair.from.usage().is_same_client(pair.to.usage()) => {
                Ok(Rewrite::Unchanged)
            }
            // The `@` before it has been judged.
            Kind::AtName => Ok(Rewrite::Unchanged),
            _ => self.mark(pair, before, token),
        }
    }

    fn string(&mut self, pair: Pair<'_>, before: Option<Token>, token: Token) -> Spelled {
        if let Some(quoted) = self.shortcuts.without_national_prefix(pair.text, before, token) {
            self.write(&[quoted])
        } else if pair.is_word(before, "AS") && starts_folding(pair.from.syntax(), pair.to.syntax())
        {
            // There a string can be no alias.
            literals::newly_quoted_identifier(pair, token, &mut self.text)
        } else {
            literals::literal(pair, before, token, &mut self.text)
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
        Ok(Rewrite::Replaced)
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
            return Ok(Rewrite::Unchanged);
        }
        if a.kind() == Kind::Keyword
            && from.usage().quoting().is_string_prefix(word)
            && !from.usage().diff().is_same_server(to.usage().diff())
        {
            return self.write(&[]);
        }
        let Some(b) = first_token(to, rest, word.len()).filter(is_word) else {
            return match first_token(to, word, word.len()).filter(is_word) {
                Some(b) if !b.is_reserved() || a.is_reserved() => self.write(&[word, b" "]),
                _ if let Some(keyword) = abbreviated_keyword(pair, a) => {
                    self.write(&[keyword.as_bytes()])
                }
                _ => literals::newly_quoted_identifier(pair, a, &mut self.text),
            };
        };
        match self.words.judge_word(pair, before, a, b) {
            Some(Change::Reserved) => literals::newly_quoted_identifier(pair, a, &mut self.text),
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
            None if word.is_ascii() => Ok(Rewrite::Unchanged),
            None => recode(pair, word, &mut self.text),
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
            return Ok(Rewrite::Unchanged);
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
            return Ok(Rewrite::Unchanged);
        } else if let Some(end) = comments::meant_comment(pair.text, a)
            .filter(|_| next.is_some_and(|b| b.kind() == Kind::Comment))
        {
            (self.absorbs_until, self.keeps_until) = (a.end() + 1, end);
            return self.write(&[b"-- "]);
        }
        match a.mark() {
            Some(Mark::At) if before.and_then(Token::mark) == Some(Mark::At) => {
                Ok(Rewrite::Unchanged)
            }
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

/// The word of the keyword `token`, if `from` has read it in another spelling than that word.
fn abbreviated_keyword(pair: Pair<'_>, token: Token) -> Option<&str> {
    let word = pair.from.keywords().get(token.keyword()?)?.word();
    (!token.is_word(pair.text, word)).then_some(word)
}
