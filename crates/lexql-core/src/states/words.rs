//! Keywords and names.

use lexql_keywords::KeywordFlags;
use lexql_keywords::raw::UNCONFIRMED;

use crate::scan;
use crate::stream::{InputStream, Step};
use crate::token::{NameOrigin, Tag};
use crate::{ByteFlags, Dialect, Kind, Mark, Neighbours, State, Syntax, Token};

/// The bits of a tag that mean that the table alone could not settle the word.
pub(crate) const UNSETTLED: u32 = {
    let flags =
        KeywordFlags::FUNCTION.union(KeywordFlags::HINTABLE).union(KeywordFlags::CONTEXTUAL);
    (flags.bits() as u32) << 8 | UNCONFIRMED
};

#[inline]
pub(crate) fn ident<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    let start = s.at.offset;
    let first = s.peek(0);
    // Before the word's end is looked for, or a run of such bytes would take quadratic time.
    if !first.is_ascii()
        && d.classes().is(first, ByteFlags::LEAD)
        && d.classes().char_len(s.rest()) == 1
    {
        return Step::Goto(State::Char);
    }
    let end = word_end(d, s, start);
    if end == start {
        // A sigil that starts words but does not continue them.
        return s.take_to(d.classes().word_end(s.input, start + 1), Tag::of(Kind::Name));
    }
    s.at.offset = end;
    let word = &s.input[start..end];
    let mut tag = if qualifies(d, s, end) {
        Tag::of(Kind::Name)
    } else {
        Tag(scan::with_chunk(s.input, start, |chunk| d.keywords().probe(chunk, word.len())))
    };
    if tag.0 & UNSETTLED != 0 {
        let neighbours = s.neighbours(start..end);
        (tag, s.at.next_state) = settle(d, tag, word, neighbours);
    }
    if d.syntax().contains(Syntax::INTRODUCERS)
        && first == b'_'
        && tag.kind() == Kind::Name
        && d.is_introducer(&word[1..])
    {
        return Step::Emit(Tag::of(Kind::Introducer));
    }
    Step::Emit(tag)
}

/// Settles a word that is long or depends on its neighbours, and says in which state the next
/// token starts.
#[inline(never)]
fn settle<D: Dialect + ?Sized>(
    d: &D,
    probed: Tag,
    word: &[u8],
    neighbours: Neighbours<'_>,
) -> (Tag, State) {
    let tag = Tag(d.keywords().confirm(probed.0, word));
    let settled = by_next_bytes(d, tag, neighbours.rest());
    let is_contextual = settled.0.keyword_flags().contains(KeywordFlags::CONTEXTUAL);
    if is_contextual && !d.is_keyword_here(tag.keyword_id(), neighbours) { NAME } else { settled }
}

/// As [`settle`], for a token with a probed tag. False if the bytes after it are not enough, or the
/// next token does not begin in `Start`.
#[inline(never)]
pub(crate) fn settle_by_bytes<D: Dialect + ?Sized>(d: &D, token: &mut Token, input: &[u8]) -> bool {
    let tag = Tag(d.keywords().confirm(token.tag.0, token.text(input)));
    let next_state;
    (token.tag, next_state) = by_next_bytes(d, tag, input.get(token.end()..).unwrap_or_default());
    next_state == State::Start && !tag.keyword_flags().contains(KeywordFlags::CONTEXTUAL)
}

const NAME: (Tag, State) = (Tag::of(Kind::Name), State::Start);

/// A function's keyword needs its `(`, and some keywords may have a hint after them.
#[inline]
fn by_next_bytes<D: Dialect + ?Sized>(d: &D, tag: Tag, rest: &[u8]) -> (Tag, State) {
    let past_blanks = &rest[d.classes().run_end(rest, 0, ByteFlags::BLANK)..];
    let next = if d.syntax().contains(Syntax::IGNORE_SPACE) { past_blanks } else { rest };
    let flags = tag.keyword_flags();
    if flags.contains(KeywordFlags::FUNCTION) && !next.starts_with(b"(") {
        return NAME;
    }
    let hint_follows = flags.contains(KeywordFlags::HINTABLE) && past_blanks.starts_with(b"/*+");
    (tag, if hint_follows { State::Hint } else { State::Start })
}

#[inline(always)]
pub(crate) fn ident_sep<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    if d.syntax().contains(Syntax::QUALIFIED_NAMES) && d.classes().is(s.peek(1), ByteFlags::WORD) {
        s.at.next_state = d.syntax().after_dot();
    }
    s.take(1, Tag::of_mark(Mark::Dot))
}

#[inline(always)]
pub(crate) fn ident_start<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    s.at.offset = word_end(d, s, s.at.offset);
    qualifies(d, s, s.at.offset);
    Step::Emit(Tag::of(Kind::Name))
}

pub(crate) fn qualified<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    let start = s.at.offset;
    let end =
        d.classes().run_end(s.input, scan::common_word_end(s.isa, s.input, start), ByteFlags::WORD);
    let keyword =
        (s.byte(end) == b'(').then(|| d.keywords().lookup(&s.input[start..end])).flatten();
    let keyword =
        keyword.filter(|keyword| d.is_keyword_here(keyword.id(), s.neighbours(start..end)));
    if s.byte(end) == b'.' {
        s.at.next_state = State::IdentSep;
    }
    s.take_to(
        end,
        keyword.map_or(Tag::of_name(NameOrigin::Bytes), |keyword| Tag(keyword.payload())),
    )
}

/// A letter that prefixes a quote, or else starts a word.
#[inline]
pub(crate) fn ident_or_quoted(s: &mut InputStream<'_>, quoted: State) -> Step {
    if s.peek(1) != b'\'' {
        return Step::Goto(State::Ident);
    }
    s.at.offset += 1;
    Step::Goto(quoted)
}

#[inline]
pub(crate) fn ident_or_byte_order_mark(s: &mut InputStream<'_>) -> Step {
    let mark = "\u{feff}".as_bytes();
    if s.rest().starts_with(mark) {
        s.take(mark.len(), Tag::of(Kind::Blank))
    } else {
        Step::Goto(State::Ident)
    }
}

/// The kernel takes the bytes that are in every dialect's words; the class map takes the rest.
#[inline(always)]
fn word_end<D: Dialect + ?Sized>(d: &D, s: &InputStream<'_>, from: usize) -> usize {
    let end = scan::common_word_end(s.isa, s.input, from);
    let next = s.byte(end);
    if !next.is_ascii() | d.classes().is(next, ByteFlags::WORD) {
        return d.classes().word_end(s.input, end);
    }
    end
}

/// Whether `.` and a word follow the word that ends at `end`. If so the next token is that `.`.
#[inline(always)]
pub(crate) fn qualifies<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>, end: usize) -> bool {
    let qualifies = d.syntax().contains(Syntax::QUALIFIED_NAMES)
        && s.byte(end) == b'.'
        && d.classes().is(s.byte(end + 1), ByteFlags::WORD);
    if qualifies {
        s.at.next_state = State::IdentSep;
    }
    qualifies
}
