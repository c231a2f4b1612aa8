//! The states for strings and quoted identifiers: `'it''s'`, `"a"`, `` `a` ``, `[a]` and `$$a$$`.

use crate::search::{DollarSearch, Found, QuoteSearch, dollar_tag_end};
use crate::stream::{InputStream, Step};
use crate::tag::Tag;
use crate::{Dialect, Fault, Kind, State, Syntax, scan};

const NUL: u8 = 0;

/// Reads a string, which is closed by the same quote that opens it.
#[inline]
pub(crate) fn string<D: Dialect + ?Sized>(dialect: &D, stream: &mut InputStream<'_>) -> Step {
    let has_backslash_escapes = dialect.syntax().contains(Syntax::BACKSLASH_ESCAPES);
    // A NUL byte can end a string only where backslashes do not escape, so one of the two bytes is
    // all that the quick search must watch for.
    if skip_simple_quote(dialect, stream, if has_backslash_escapes { b'\\' } else { NUL }) {
        return Step::Emit(Tag::of(Kind::String));
    }
    take_quote(dialect, stream, Kind::String, stream.peek(0))
}

/// Chooses the state for MySQL's `"a"`: an identifier under `ANSI_QUOTES`, and otherwise a string.
#[inline]
pub(crate) fn string_or_delimiter<D: Dialect + ?Sized>(dialect: &D) -> Step {
    let is_identifier = dialect.syntax().contains(Syntax::ANSI_QUOTES);
    Step::Goto(if is_identifier { State::UserVariableDelimiter } else { State::String })
}

/// Reads a quoted identifier, which is closed by the same quote that opens it.
#[inline]
pub(crate) fn quoted_identifier<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &mut InputStream<'_>,
) -> Step {
    if skip_simple_quote(dialect, stream, NUL) {
        return Step::Emit(Tag::of(Kind::QuotedName));
    }
    take_quote(dialect, stream, Kind::QuotedName, stream.peek(0))
}

/// Moves past quoted text that holds no `special` byte and no doubled quote, as most does.
/// For any other text it returns false, and leaves the stream where it is.
#[inline]
fn skip_simple_quote<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &mut InputStream<'_>,
    special: u8,
) -> bool {
    let quote = stream.peek(0);
    let stop = scan::find_any(stream.isa, stream.input, stream.at.offset + 1, [quote, special]);
    let is_simple = stream.input.get(stop) == Some(&quote)
        && stream.byte(stop + 1) != quote
        // In a character set such as GBK, the byte that was found may be half of a character.
        && (!dialect.classes().has_ascii_trails()
            || stream.input[stream.at.offset..stop].is_ascii());
    if is_simple {
        stream.at.offset = stop + 1;
    }
    is_simple
}

/// Reads a string or a quoted identifier, as `kind` says, with all its escapes. A doubled `closer`
/// stands for itself. Backslashes escape only in strings, and an identifier cannot hold a NUL byte.
pub(crate) fn take_quote<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &mut InputStream<'_>,
    kind: Kind,
    closer: u8,
) -> Step {
    let escapes = kind == Kind::String && dialect.syntax().contains(Syntax::BACKSLASH_ESCAPES);
    let nul_ends = !escapes && dialect.syntax().contains(Syntax::NUL_ENDS_TEXT);
    let body_start = stream.at.offset + 1;
    let mut search = QuoteSearch { escapes, nul_ends, ..QuoteSearch::new(body_start, closer) };
    let unclosed = if kind == Kind::String { Fault::UnclosedString } else { Fault::UnclosedName };
    let tag = match search.advance(dialect.classes(), stream.isa, stream.input, true) {
        Found::Nothing => return stream.take_to(stream.input.len(), Tag::of_fault(unclosed)),
        // The server takes the NUL byte for the end of the text, so the token stops before it.
        Found::Nul => Tag::of_fault(unclosed),
        Found::Closer => {
            if kind == Kind::QuotedName && stream.input[body_start..search.at].contains(&NUL) {
                Tag::of_fault(Fault::NulByte)
            } else if search.has_escapes {
                Tag::of(kind).with(Tag::HAS_ESCAPES)
            } else {
                Tag::of(kind)
            }
        }
    };
    stream.take_to(search.at, tag)
}

/// Reads SQLite's `[identifier]`. It has no escapes, so the first `]` closes it.
#[inline]
pub(crate) fn bracket_identifier<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &mut InputStream<'_>,
) -> Step {
    let also_stop_at = if dialect.syntax().contains(Syntax::NUL_ENDS_TEXT) { NUL } else { b']' };
    let stop = scan::find_any(stream.isa, stream.input, stream.at.offset + 1, [b']', also_stop_at]);
    if stream.byte(stop) == b']' {
        stream.take_to(stop + 1, Tag::of(Kind::QuotedName))
    } else {
        stream.take_to(stop, Tag::of_fault(Fault::UnclosedName))
    }
}

/// Reads what starts with `$` in MySQL: a string such as `$tag$text$tag$` in the versions that
/// have dollar quotes, or else a word such as `$price`.
pub(crate) fn dollar_quoted<D: Dialect + ?Sized>(
    dialect: &D,
    stream: &mut InputStream<'_>,
) -> Step {
    let rest = stream.rest();
    let tag_end = dollar_tag_end(dialect.classes(), rest, 1);
    if !dialect.syntax().contains(Syntax::DOLLAR_QUOTES) || rest.get(tag_end) != Some(&b'$') {
        return Step::Goto(State::Ident);
    }
    let delimiter = &rest[..=tag_end];
    let mut search = DollarSearch::new(delimiter.len(), dialect.syntax());
    match search.advance(dialect.classes(), delimiter, rest, true) {
        Found::Closer => stream.take(search.at, Tag::of(Kind::String)),
        _ => stream.take(rest.len(), Tag::of_fault(Fault::UnclosedString)),
    }
}

#[cfg(test)]
mod tests {
    use crate::states::show_tokens;

    #[test]
    fn a_backslash_escapes_only_in_mysqls_strings() {
        assert_eq!(show_tokens("mysql", r"'a\'"), r"UnclosedString«'a\'»");
        assert_eq!(show_tokens("mysql", r"`a\`"), r"quoted_name«`a\`»");
        assert_eq!(show_tokens("sqlite", r"'a\'"), r"string«'a\'»");
    }

    #[test]
    fn dollar_quotes_depend_on_the_version() {
        assert_eq!(show_tokens("mysql:8.4", "$$a$$"), "string«$$a$$»");
        assert_eq!(show_tokens("mysql:8.0", "$$a$$"), "name«$$a$$»");
    }
}
