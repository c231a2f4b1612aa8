//! The states for keywords and unquoted identifiers.
//!
//! Most words need only one lookup in the keyword table. The others are *settled* by their context:
//!
//! | SQL | Rule |
//! | --- | --- |
//! | `t.select` | In MySQL, the words on both sides of a dot are identifiers. |
//! | `count(` | In MySQL, the name of a function like this is a keyword only before `(`. |
//! | `SELECT /*+` | In MySQL, an optimizer hint can follow certain keywords. |
//! | `WINDOW w AS` | In SQLite, the tokens around a contextual keyword decide whether it is one. |

use lexql_keywords::KeywordFlags;
use lexql_keywords::raw::UNCONFIRMED;

use crate::states::comments::HINT_OPENER;
use crate::stream::{InputStream, Step};
use crate::tag::Tag;
use crate::{ByteFlags, Dialect, Kind, Mark, NameOrigin, Neighbours, State, Syntax, Token, scan};

/// If a [probed](probe_keyword) tag has one of these bits, it is not final. Either the keyword
/// depends on its context, or the quick lookup has to be confirmed.
pub(crate) const UNSETTLED: u32 = {
    let needs_context =
        KeywordFlags::FUNCTION.union(KeywordFlags::HINTABLE).union(KeywordFlags::CONTEXTUAL);
    (needs_context.bits() as u32) << Tag::FLAGS_SHIFT | UNCONFIRMED
};

/// Reads a keyword, an unquoted identifier, or a character set introducer such as `_utf8mb4`.
#[inline]
pub(crate) fn ident<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    let start = stream.at.offset;
    let first = stream.peek(0);
    // The first byte of a broken multi-byte character starts no word. Checking that only after the
    // search for the word's end would make a run of such bytes take quadratic time.
    if !first.is_ascii()
        && dialect.classes().is(first, ByteFlags::LEAD)
        && dialect.classes().char_len(stream.rest()) == 1
    {
        return Step::Goto(State::Char);
    }
    let end = word_end(dialect, stream, start);
    if end == start {
        // The first byte is a sigil, which can start an identifier but cannot continue one.
        let end = dialect.classes().word_end(stream.input, start + 1);
        return stream.take_to(end, Tag::of(Kind::Name));
    }
    stream.at.offset = end;
    let word = &stream.input[start..end];
    // In MySQL, the `order` of `order.id` is an identifier, and needs no lookup.
    let mut tag = if expect_qualifying_dot(dialect, stream, end) {
        Tag::of(Kind::Name)
    } else {
        probe_keyword(dialect, stream.input, start, word.len())
    };
    if tag.0 & UNSETTLED != 0 {
        let settled = settle(dialect, tag, word, stream.neighbours(start..end));
        tag = settled.tag;
        stream.at.next_state = settled.next_state;
    }
    // `_latin1` is an introducer whatever follows it, because it names a character set.
    if dialect.syntax().contains(Syntax::INTRODUCERS)
        && first == b'_'
        && tag.kind() == Kind::Name
        && dialect.is_introducer(&word[1..])
    {
        return Step::Emit(Tag::of(Kind::Introducer));
    }
    Step::Emit(tag)
}

/// Looks up the word of `len` bytes at `start`. The tag is that of a keyword or of an identifier,
/// and is final unless it has an [`UNSETTLED`] bit.
#[inline(always)]
pub(crate) fn probe_keyword<D: Dialect + ?Sized>(
    dialect: &D,
    input: &[u8],
    start: usize,
    len: usize,
) -> Tag {
    Tag(scan::with_chunk(input, start, |chunk| dialect.keywords().probe(chunk, len)))
}

/// What a word is once its context has been considered.
#[derive(Clone, Copy)]
struct Settled {
    tag: Tag,
    /// The state in which the following token starts.
    next_state: State,
}

impl Settled {
    const IDENTIFIER: Self = Self { tag: Tag::of(Kind::Name), next_state: State::Start };
}

/// Decides what `word` is, if its `probed` tag is [`UNSETTLED`].
#[inline(never)]
fn settle<D: Dialect + ?Sized>(
    dialect: &D,
    probed: Tag,
    word: &[u8],
    neighbours: Neighbours<'_>,
) -> Settled {
    // The rules apply in turn: the exact lookup, the bytes after the word, and the dialect's hook.
    let tag = Tag(dialect.keywords().confirm(probed.0, word));
    let settled = look_past_keyword(dialect, tag, neighbours.rest());
    let is_contextual = settled.tag.keyword_flags().contains(KeywordFlags::CONTEXTUAL);
    if is_contextual && !dialect.is_keyword_here(tag.keyword_id(), neighbours) {
        return Settled::IDENTIFIER;
    }
    settled
}

/// Settles the probed tag of `token` for the fast paths, which know only the bytes after it.
///
/// It returns false if the machine must read the word again, because the keyword depends on the
/// tokens around it or an optimizer hint follows.
#[inline(never)]
pub(crate) fn settle_by_bytes<D: Dialect + ?Sized>(
    dialect: &D,
    token: &mut Token,
    input: &[u8],
) -> bool {
    let tag = Tag(dialect.keywords().confirm(token.tag.0, token.text(input)));
    let settled = look_past_keyword(dialect, tag, input.get(token.end()..).unwrap_or_default());
    token.tag = settled.tag;
    settled.next_state == State::Start && !tag.keyword_flags().contains(KeywordFlags::CONTEXTUAL)
}

/// Applies the two rules that depend on `rest`, the input after a keyword. MySQL's `count` is a
/// keyword only before `(`, and after `SELECT` a `/*+` starts an optimizer hint.
#[inline]
fn look_past_keyword<D: Dialect + ?Sized>(dialect: &D, tag: Tag, rest: &[u8]) -> Settled {
    let after_whitespace = &rest[dialect.classes().run_end(rest, 0, ByteFlags::BLANK)..];
    let ignores_space = dialect.syntax().contains(Syntax::IGNORE_SPACE);
    let arguments = if ignores_space { after_whitespace } else { rest };
    let flags = tag.keyword_flags();
    if flags.contains(KeywordFlags::FUNCTION) && !arguments.starts_with(b"(") {
        return Settled::IDENTIFIER;
    }
    let hint_follows =
        flags.contains(KeywordFlags::HINTABLE) && after_whitespace.starts_with(HINT_OPENER);
    Settled { tag, next_state: if hint_follows { State::Hint } else { State::Start } }
}

/// Reads the dot of a qualified identifier. In MySQL's family, a word that touches the dot is then
/// read in a state of its own, so that `t.select` and `t.5e3` both name columns.
#[inline(always)]
pub(crate) fn ident_sep<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    if dialect.syntax().contains(Syntax::QUALIFIED_NAMES)
        && dialect.classes().is(stream.peek(1), ByteFlags::WORD)
    {
        stream.at.next_state = dialect.syntax().state_after_dot();
    }
    stream.take(1, Tag::of_mark(Mark::Dot))
}

/// Reads a word that is an identifier whatever it spells, such as the `select` of `t.select`.
#[inline(always)]
pub(crate) fn ident_start<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    stream.at.offset = word_end(dialect, stream, stream.at.offset);
    expect_qualifying_dot(dialect, stream, stream.at.offset);
    Step::Emit(Tag::of(Kind::Name))
}

/// Reads the word after a dot as MariaDB does. It is an identifier, except that a few functions
/// stay keywords before `(`, as in `a.substr(`.
pub(crate) fn qualified<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    let start = stream.at.offset;
    let end = word_end_by_bytes(dialect, stream, start);
    let tag = if stream.byte(end) == b'('
        && let Some(keyword) = dialect.keywords().lookup(&stream.input[start..end])
        && dialect.is_keyword_here(keyword.id(), stream.neighbours(start..end))
    {
        Tag::of_keyword(keyword)
    } else {
        Tag::of_name(NameOrigin::Bytes)
    };
    // Another part follows, as in `db.t.a`. Its dot is never read as the start of `.5`.
    if stream.byte(end) == b'.' {
        stream.at.next_state = State::IdentSep;
    }
    stream.take_to(end, tag)
}

/// Reads the first letter of `x'41'`, `b'1'` or `N'a'`, and goes on in `quoted_state`. If no quote
/// follows, the letter starts an ordinary word.
#[inline]
pub(crate) fn ident_or_quoted(stream: &mut InputStream<'_>, quoted_state: State) -> Step {
    if stream.peek(1) != b'\'' {
        return Step::Goto(State::Ident);
    }
    stream.at.offset += 1;
    Step::Goto(quoted_state)
}

/// Reads a UTF-8 byte order mark, which SQLite takes for whitespace. Any other character with the
/// same first byte starts a word.
#[inline]
pub(crate) fn ident_or_byte_order_mark(stream: &mut InputStream<'_>) -> Step {
    const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
    if stream.rest().starts_with(BYTE_ORDER_MARK) {
        stream.take(BYTE_ORDER_MARK.len(), Tag::of(Kind::Blank))
    } else {
        Step::Goto(State::Ident)
    }
}

/// The end of the word at `start`. A kernel passes the ASCII letters, digits and `_`, which are in
/// the words of every dialect. The class map is needed only if `$` or the like comes after them.
#[inline(always)]
fn word_end<D: Dialect + ?Sized>(dialect: &D, stream: &InputStream<'_>, start: usize) -> usize {
    let ascii_end = scan::common_word_end(stream.isa, stream.input, start);
    let next = stream.byte(ascii_end);
    // With `|` in place of `||`, both tests share one branch.
    if !next.is_ascii() | dialect.classes().is(next, ByteFlags::WORD) {
        return dialect.classes().word_end(stream.input, ascii_end);
    }
    ascii_end
}

/// The end of the word at `start`, for the states that judge each byte alone and know nothing of
/// multi-byte characters.
#[inline]
pub(super) fn word_end_by_bytes<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &InputStream<'_>,
    start: usize,
) -> usize {
    let ascii_end = scan::common_word_end(stream.isa, stream.input, start);
    dialect.classes().run_end(stream.input, ascii_end, ByteFlags::WORD)
}

/// Whether the word that ends at `end` qualifies another, as `t` does in MySQL's `t.a`. If so, this
/// also makes the next token start in the state for that dot.
#[inline(always)]
pub(crate) fn expect_qualifying_dot<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &mut InputStream<'_>,
    end: usize,
) -> bool {
    let is_qualifier = dialect.syntax().contains(Syntax::QUALIFIED_NAMES)
        && stream.byte(end) == b'.'
        && dialect.classes().is(stream.byte(end + 1), ByteFlags::WORD);
    if is_qualifier {
        stream.at.next_state = State::IdentSep;
    }
    is_qualifier
}

#[cfg(test)]
mod tests {
    use crate::states::show_tokens;

    #[test]
    fn a_dot_turns_keywords_into_identifiers_in_mysql() {
        assert_eq!(show_tokens("mysql", "from.select"), "name«from» Dot«.» name«select»");
        assert_eq!(show_tokens("mysql", "t.5e3"), "name«t» Dot«.» name«5e3»");
        assert_eq!(show_tokens("sqlite", "t.select"), "name«t» Dot«.» keyword«select»");
    }

    #[test]
    fn a_function_name_is_a_keyword_only_before_its_parenthesis() {
        assert_eq!(show_tokens("mysql", "count("), "keyword«count» LeftParen«(»");
        assert_eq!(show_tokens("mysql", "count ("), "name«count» LeftParen«(»");
        assert_eq!(show_tokens("mysql,IGNORE_SPACE", "count ("), "keyword«count» LeftParen«(»");
    }

    #[test]
    fn only_a_known_character_set_is_an_introducer() {
        assert_eq!(show_tokens("mysql", "_latin1 _latin9"), "introducer«_latin1» name«_latin9»");
    }
}
