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
        if !is_long(token.start()..pair.text.len()) || token.kind() == Kind::Fault {
            return None;
        }
        let mut first = token;
        if token.kind() == Kind::Introducer {
            let is_literal = |next: &Token| matches!(next.kind(), Kind::String | Kind::Blob);
            first = pair.tokens_after(token).next().filter(is_literal)?;
        }
        let mut last = first;
        if first.kind() == Kind::String
            && previous.is_none_or(|previous| previous.kind() != Kind::String)
            && pair.from.usage().diff().joins_strings()
            && !pair.to.usage().diff().joins_strings()
        {
            let strings = pair.tokens_after(first).take_while(|next| next.kind() == Kind::String);
            last = strings.last().unwrap_or(first);
        }
        is_long(first.start()..last.end()).then_some(Self { pair, previous, token, first, last })
    }

    /// Works out how to rewrite it. Returns `None` if it stays as it is.
    #[cold]
    pub(in crate::diff) fn plan(&self) -> Result<Option<Plan<'a>>, Obstacle> {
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
        let neighbour = |token: Token| match token.kind() {
            _ if token.span().len() <= MAX_NEIGHBOUR_BYTES => token.text(text),
            Kind::String => b"''",
            _ => b"a",
        };
        let mut before = Vec::new();
        let mut after = Vec::new();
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
mod tests {
    use super::*;
    use crate::diff::testing::{dialect, differences, fix};
    use crate::diff::{Class, Fixer};
    use crate::script::Script;

    /// Spells the token at the offset `start` in one go, as if it were short.
    fn spelled_whole(pair: Pair<'_>, start: usize) -> Result<Option<Vec<u8>>, Obstacle> {
        let tokens = Lexer::new(pair.from, pair.text);
        let previous = tokens.clone().filter(|token| token.end() <= start && !token.is_trivia());
        let token = tokens.clone().find(|token| token.start() == start).unwrap();
        match Speller::default().spell_alone(pair, previous.last(), token) {
            Spelling::Same => Ok(None),
            Spelling::Write(spelling) => Ok(Some(spelling.to_vec())),
            Spelling::Cannot(obstacle) => Err(obstacle),
        }
    }

    fn spelled_in_chunks(pair: Pair<'_>, start: usize) -> Result<Option<Vec<u8>>, Obstacle> {
        let tokens = Lexer::new(pair.from, pair.text);
        let previous = tokens.clone().filter(|token| token.end() <= start && !token.is_trivia());
        let token = tokens.clone().find(|token| token.start() == start).unwrap();
        let plan = LongToken::at(pair, previous.last(), token).unwrap().plan()?;
        Ok(plan.map(|plan| plan.parts().flatten().collect()))
    }

    /// A kind of long token: its dialect, its delimiters, and the units that its body is made of.
    /// The rare units stand in it at most once.
    struct Shape {
        from: &'static str,
        opener: &'static str,
        closer: &'static str,
        units: &'static [&'static [u8]],
        rare_units: &'static [&'static [u8]],
    }

    const ESCAPED: &[&[u8]] = &[
        b"a",
        b"1",
        br"\\",
        br"\'",
        b"''",
        br"\n",
        br"\%",
        b"\"",
        b"\xc3\xa9",
        b"\xf0\x9f\x98\x80",
    ];
    const TROUBLE: &[&[u8]] = &[b"", br"\0", br"\r\n", b"\r\n", b"\xff"];
    const HEX: &[&[u8]] = &[b"41", b"c3a9", b"27", b"5C"];

    const fn shape(
        from: &'static str,
        [opener, closer]: [&'static str; 2],
        units: &'static [&'static [u8]],
        rare_units: &'static [&'static [u8]],
    ) -> Shape {
        Shape { from, opener, closer, units, rare_units }
    }

    const SHAPES: &[Shape] = &[
        shape("mysql", ["'", "'"], ESCAPED, TROUBLE),
        shape("mysql", ["N'", "'"], ESCAPED, TROUBLE),
        shape("mysql", ["_binary '", "'"], ESCAPED, TROUBLE),
        shape("mysql,latin1", ["_utf8mb4'", "'"], ESCAPED, TROUBLE),
        shape("mysql,latin1", ["\"", "\""], &[b"\xe9", b"\x80", b"'", br"\t"], TROUBLE),
        shape("mysql,gbk", ["'", "'"], &[b"\xbf\\", b"\xb0\xa1", br"\\", b"a"], &[b"", b"\xbf "]),
        shape("mysql", ["'", "'"], &[b"ab' '", b"''", br"\n", b"c'\n'"], TROUBLE),
        shape("mysql", ["'", "'"], &[br"\0"], &[b""]),
        shape("mysql", ["'", "'"], &[br"\r"], &[b"", br"\n"]),
        shape("mysql", ["0x", ""], HEX, &[b"", b"1"]),
        shape("mysql", ["_utf8mb4 x'", "'"], HEX, &[b"", b"ff", b"00"]),
        shape("mysql", ["b'", "'"], &[b"01000001", b"11111111"], &[b"", b"1"]),
        shape("mysql,latin1", ["#", ""], &[b"a", b"\xe9", b"*/", b"\r "], &[b""]),
        shape("sqlite", ["'", "'"], &[b"a", b"\\", b"''", b"\n", b"\xc3\xa9"], &[b"", b"\r\n"]),
        shape("sqlite", ["/*", " */"], &[b"a", b"/* ", b"* ", b"/ "], &[b""]),
        shape("postgresql", ["$q$", "$q$"], &[b"a", b"'", b"$$", b"\\"], &[b"", b"\r\n"]),
        shape(
            "postgresql",
            ["E'", "'"],
            &[br"\x4", b"1", br"\101", br"\xc3\xa9", br"\u00e9"],
            &[b""],
        ),
        shape("postgresql", [r"'\x", "'::bytea"], HEX, &[b""]),
    ];

    #[test]
    fn chunks_give_the_spelling_of_the_whole() {
        let mut seed = 1u32;
        let mut below = |count: usize| {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (seed >> 8) as usize % count
        };
        for shape in SHAPES {
            for rare_unit in shape.rare_units {
                for to in ["sqlite", "postgresql", "mysql", "mariadb,NO_BACKSLASH_ESCAPES"] {
                    let mut units: Vec<&[u8]> =
                        (0..2100).map(|_| shape.units[below(shape.units.len())]).collect();
                    units.insert(below(units.len()), rare_unit);
                    let before = "SELECT 1, ";
                    let [opener, closer] = [shape.opener, shape.closer].map(str::as_bytes);
                    let text = [before.as_bytes(), opener, &units.concat(), closer].concat();
                    let pair = Pair { from: &dialect(shape.from), to: &dialect(to), text: &text };
                    let is_joined = shape.units[0].ends_with(b"' '");
                    if is_joined && pair.to.usage().diff().joins_strings() {
                        continue;
                    }
                    assert!(
                        spelled_in_chunks(pair, before.len()) == spelled_whole(pair, before.len()),
                        "{} with {} from {} to {to}: {:?}",
                        shape.opener,
                        rare_unit.escape_ascii(),
                        shape.from,
                        spelled_in_chunks(pair, before.len()).err(),
                    );
                }
            }
        }
    }

    #[test]
    fn the_tokens_around_a_long_one_are_fixed_too() {
        let digits = "41".repeat(2000);
        let sql = format!(r"SELECT '\x{digits}' /* c */ ::bytea, $$a$$");
        let fixed = format!("SELECT x'{digits}'/* c */, 'a'");
        assert_eq!(fix("postgresql", "sqlite", &sql).unwrap(), fixed);
        let sql = format!("SELECT {}'b' || 1", "'a' ".repeat(2000));
        let fixed = format!("SELECT '{}b' OR 1", "a".repeat(2000));
        assert_eq!(fix("mysql", "sqlite", &sql).unwrap(), fixed);
    }

    #[test]
    fn what_cannot_be_rewritten_in_chunks_is_left_and_reported_once() {
        let pattern = format!("SELECT a LIKE '{}'", r"\_".repeat(2000));
        let identifier = format!("SELECT `{}`", "a".repeat(3000));
        let mixed_quotes = format!("SELECT {}\"b\"", "'a' ".repeat(2000));
        for sql in [pattern, identifier, mixed_quotes] {
            let mut fixer = Fixer::new(&dialect("sqlite"));
            let mut fixed = Vec::new();
            let mut obstacles = Vec::new();
            for piece in Script::new(&dialect("mysql"), &sql) {
                let write = |bytes: &[u8]| fixed.extend_from_slice(bytes);
                fixer.fix(&piece.unwrap(), write, |unfixed| obstacles.push(unfixed.obstacle()));
            }
            assert_eq!(obstacles, [Obstacle::TooLong]);
            assert!(fixed == sql.as_bytes());
        }
    }

    #[test]
    fn a_diff_finds_one_escape_in_a_long_string() {
        let body = "it''s é ".repeat(500);
        let classes = |to, sql: String| -> Vec<Class> {
            differences("mysql", to, &sql).iter().map(|difference| difference.class()).collect()
        };
        assert_eq!(classes("sqlite", format!("SELECT '{body}{body}'")), []);
        assert_eq!(classes("sqlite", format!(r"SELECT '{body}\n{body}'")), [Class::Value]);
        assert_eq!(classes("mysql", format!(r"SELECT '{body}\n{body}'")), []);
        assert_eq!(classes("mysql,latin1", format!("SELECT '{body}'")), [Class::Value]);
    }
}
