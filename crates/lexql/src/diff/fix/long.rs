//! Rewrites a very long string, blob or comment a chunk at a time, by the rules for short ones.
//!
//! Those rules choose a form for the whole value: `'a'` if it is text, `x'ff'` if it is not, and so
//! on. So a first pass collects a *sample*: the first chunk, and each that calls for another form.
//! What a chunk adds to the spelling of the sample is then its own spelling in that form:
//!
//! ```text
//! the sample       _binary 'a'     x'61'
//! with a chunk     _binary 'abc'   x'616263'
//! the chunk                 bc         6263
//! ```
//!
//! A value whose spelling does not grow in that way is reported.

use super::obstacle::Obstacle;
use super::speller::{Speller, Spelling};
use crate::diff::chunks::{Enclosed, is_long};
use crate::diff::context::StatementOutline;
use crate::diff::pair::Pair;
use crate::{Kind, Lexer, Token};

/// The rules have fewer forms than this.
const MAX_SAMPLE_CHUNKS: usize = 6;
/// The rules look at no more tokens after a literal than the two of `::bytea`.
const FOLLOWING_TOKENS: usize = 2;
/// They look only at the kind of a neighbour that is longer than this.
const MAX_NEIGHBOUR_BYTES: usize = 64;

/// A token that is too long for the [`Speller`], or an introducer or adjacent strings that lead up
/// to as much.
pub(in crate::diff) struct LongToken<'a> {
    pair: Pair<'a>,
    previous: Option<Token>,
    token: Token,
    /// The first token of the value. That is `token`, unless `token` is an introducer.
    first: Token,
    pub(super) last: Token,
}

impl<'a> LongToken<'a> {
    /// Returns the long token that starts with `token`, if there is one.
    #[inline]
    pub(in crate::diff) fn at(
        pair: Pair<'a>,
        previous: Option<Token>,
        token: Token,
    ) -> Option<Self> {
        // No token is long if the rest of the statement is short. A lexical error is left to the
        // speller, which reports it without copying it.
        if !is_long(token.start()..pair.text.len()) || token.kind() == Kind::Fault {
            return None;
        }
        let mut first = token;
        if token.kind() == Kind::Introducer {
            let is_literal = |next: &Token| matches!(next.kind(), Kind::String | Kind::Blob);
            first = pair.tokens_after(token).next().filter(is_literal)?;
        }
        let mut last = first;
        // Adjacent strings, as in `'a' 'b'`, are one value, which the first of them takes in.
        if first.kind() == Kind::String
            && previous.is_none_or(|previous| previous.kind() != Kind::String)
            && pair.from.usage().diff().joins_strings()
        {
            let strings = pair.tokens_after(first).take_while(|next| next.kind() == Kind::String);
            last = strings.last().unwrap_or(first);
        }
        is_long(first.start()..last.end()).then_some(Self { pair, previous, token, first, last })
    }

    /// Works out how to rewrite it. Returns `None` if it stays as it is.
    #[cold]
    pub(in crate::diff) fn plan(
        &self,
        outline: &mut StatementOutline,
    ) -> Result<Option<Plan<'a>>, Obstacle> {
        if self.is_hidden_pattern(outline) {
            return Err(Obstacle::TooLong);
        }
        let template = Template::new(self).ok_or(Obstacle::TooLong)?;
        let chunks = template.value.chunks(&[self.pair.from]).ok_or(Obstacle::TooLong)?;
        let mut sample = Sample::new(&template, vec![chunks[0]])?;
        if self.token != self.first && sample.spelled.is_unchanged {
            // The introducer stays, and its literal is the next token.
            return Ok(None);
        }
        // Each pass over the chunks either ends with a form for all of them, or grows the sample.
        while let Some(misfit) = sample.first_misfit(&template, &chunks[1..])? {
            if sample.chunks.len() == MAX_SAMPLE_CHUNKS {
                return Err(Obstacle::TooLong);
            }
            sample = Sample::new(&template, [&sample.chunks[..], &[misfit]].concat())?;
        }
        if sample.spelled.is_unchanged {
            return Ok(None);
        }
        let head = sample.head(&template).ok_or(Obstacle::TooLong)?;
        let taken = self.pair.tokens_after(self.last).take(sample.spelled.following_taken);
        let end = taken.last().unwrap_or(self.last).end();
        Ok(Some(Plan { template, sample, head, chunks, end }))
    }

    /// Whether it has a backslash and is a part of a pattern, as in `LIKE CONCAT('%', 'a\_')`.
    /// The template has too few neighbours to show that.
    fn is_hidden_pattern(&self, outline: &mut StatementOutline) -> bool {
        let text = &self.pair.text[self.first.start()..self.last.end()];
        !self.pair.is_word(self.previous, "LIKE")
            && text.contains(&b'\\')
            && outline.pattern_around(self.pair, self.token).is_some()
    }
}

/// A new spelling for a long token, which is known to exist for every chunk.
pub(in crate::diff) struct Plan<'a> {
    template: Template<'a>,
    sample: Sample<'a>,
    /// The spelling up to the end of the first chunk.
    head: Vec<u8>,
    chunks: Vec<&'a [u8]>,
    /// The offset in the statement up to which the spelling replaces tokens.
    pub(super) end: usize,
}

impl Plan<'_> {
    /// Returns the spelling in parts.
    pub(in crate::diff) fn parts(&self) -> impl Iterator<Item = Vec<u8>> {
        // `plan` has already spelled every chunk in this form, so none is dropped here.
        let spell = |chunk: &&[u8]| self.sample.spell_chunk(&self.template, chunk).ok().flatten();
        let middle = self.chunks[1..].iter().filter_map(spell);
        [self.head.clone()].into_iter().chain(middle).chain([self.sample.spelled.tail.clone()])
    }
}

/// A short statement with the neighbours of a long token, and a gap for some of its chunks.
struct Template<'a> {
    pair: Pair<'a>,
    /// The text up to the value, with the introducer if there is one.
    before: Vec<u8>,
    /// Where the token that is spelled starts. That is the introducer or the value.
    token_start: usize,
    value: Enclosed<'a>,
    after: Vec<u8>,
}

/// The spelling of a value, split where more of the value would go.
struct Spelled {
    front: Vec<u8>,
    tail: Vec<u8>,
    is_unchanged: bool,
    /// How many of the significant tokens after the value it replaces too.
    following_taken: usize,
}

impl<'a> Template<'a> {
    /// Returns `None` for an identifier or a number, which no server allows to be so long.
    fn new(long: &LongToken<'a>) -> Option<Self> {
        let &LongToken { pair, previous, token, first, last } = long;
        let text = pair.text;
        if matches!(first.kind(), Kind::Name | Kind::AtName | Kind::QuotedName) {
            return None;
        }
        let mut value = Enclosed::new(first.kind(), &text[first.start()..last.end()])?;
        // A long neighbour gets a short stand-in: an empty string, or else an identifier.
        let neighbour = |token: Token| match token.kind() {
            _ if token.span().len() <= MAX_NEIGHBOUR_BYTES => token.text(text),
            Kind::String => b"''",
            _ => b"a",
        };
        let mut before = Vec::new();
        let mut after = Vec::new();
        // Only the rules for literals look at neighbours, as in `LIKE 'a'` or `'\x41'::bytea`.
        if matches!(first.kind(), Kind::String | Kind::Blob) {
            before.extend(b"SELECT ");
            if let Some(previous) = previous {
                before.extend(neighbour(previous));
                before.extend((previous.end() < token.start()).then_some(b' '));
            }
            let mut end = last.end();
            for next in pair.tokens_after(last).take(FOLLOWING_TOKENS) {
                after.extend((end < next.start()).then_some(b' '));
                after.extend(neighbour(next));
                end = next.end();
            }
        }
        let token_start = before.len();
        if token != first {
            before.extend(token.text(text));
            before.push(b' ');
            value.charset = Some(&token.text(text)["_".len()..]);
        }
        Some(Self { pair, before, token_start, value, after })
    }

    /// Spells the short value that consists of `chunks`.
    fn spell(&self, chunks: &[&[u8]]) -> Result<Spelled, Obstacle> {
        let own_text = self.value.enclose(chunks);
        let text = [&self.before[..], &own_text, &self.after].concat();
        let pair = Pair { text: &text, ..self.pair };
        let mut tokens = Lexer::new(pair.from, &text);
        let mut previous = None;
        let token = loop {
            let token = tokens.next().ok_or(Obstacle::TooLong)?;
            if token.start() >= self.token_start {
                break token;
            }
            previous = if token.is_trivia() { previous } else { Some(token) };
        };
        let mut speller = Speller::default();
        let (mut front, is_unchanged) = match speller.spell_alone(pair, previous, token) {
            Spelling::Same => (own_text, true),
            Spelling::Write(spelling) => (spelling.to_vec(), false),
            Spelling::Cannot(obstacle) => return Err(obstacle),
        };
        let is_literal = matches!(self.value.kind, Kind::String | Kind::Blob);
        // More of the value would go before the closing delimiter. A rewritten literal closes at
        // its last single quote, which `::bytea` may follow. Anything else has a closer as long as
        // the original one.
        let tail_start = if is_literal && !is_unchanged {
            memchr::memrchr(b'\'', &front).unwrap_or(front.trim_ascii_end().len())
        } else {
            front.len().saturating_sub(self.value.closer.len())
        };
        let tail = front.split_off(tail_start);
        let following = tokens.filter(|next| next.start() >= text.len() - self.after.len());
        let mut following_taken = 0;
        for next in following.filter(|&next| !next.is_trivia() && speller.has_replaced(next)) {
            // The template may have only a stand-in for that string.
            if next.kind() == Kind::String {
                return Err(Obstacle::TooLong);
            }
            following_taken += 1;
        }
        Ok(Spelled { front, tail, is_unchanged, following_taken })
    }
}

/// The first chunk of a value and some later ones, which together have the form of the whole.
struct Sample<'a> {
    chunks: Vec<&'a [u8]>,
    spelled: Spelled,
}

impl<'a> Sample<'a> {
    fn new(template: &Template<'_>, chunks: Vec<&'a [u8]>) -> Result<Self, Obstacle> {
        Ok(Self { spelled: template.spell(&chunks)?, chunks })
    }

    /// Returns what `chunk` adds to the spelling, or `None` if it changes the form.
    fn spell_chunk(
        &self,
        template: &Template<'_>,
        chunk: &[u8],
    ) -> Result<Option<Vec<u8>>, Obstacle> {
        let longer = template.spell(&[&self.chunks[..], &[chunk]].concat())?;
        let own = &self.spelled;
        let has_same_form = longer.tail == own.tail
            && longer.is_unchanged == own.is_unchanged
            && longer.following_taken == own.following_taken;
        let added = longer.front.strip_prefix(&own.front[..]).filter(|_| has_same_form);
        Ok(added.map(<[u8]>::to_vec))
    }

    /// Returns the first of `chunks` that calls for another form.
    fn first_misfit(
        &self,
        template: &Template<'_>,
        chunks: &[&'a [u8]],
    ) -> Result<Option<&'a [u8]>, Obstacle> {
        for &chunk in chunks {
            if self.spell_chunk(template, chunk)?.is_none() {
                return Ok(Some(chunk));
            }
        }
        Ok(None)
    }

    /// Returns the spelling up to the end of the first chunk, by taking the others off again.
    fn head(&self, template: &Template<'_>) -> Option<Vec<u8>> {
        let mut head = &self.spelled.front[..];
        for chunk in self.chunks[1..].iter().rev() {
            head = head.strip_suffix(&self.spell_chunk(template, chunk).ok()??[..])?;
        }
        Some(head.to_vec())
    }
}

#[cfg(test)]
mod tests;
