//! Strings and quoted names.

use crate::search::{DollarSearch, Found, QuoteSearch, dollar_tag_end};
use crate::stream::{InputStream, Step};
use crate::token::Tag;
use crate::{Dialect, Fault, Kind, State, Syntax, scan};

#[inline]
pub(crate) fn string<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    let escapes = d.syntax().contains(Syntax::BACKSLASH_ESCAPES);
    if take_simple_quote(d, s, if escapes { b'\\' } else { 0 }) {
        return Step::Emit(Tag::of(Kind::String));
    }
    take_quote(d, s, Kind::String, s.peek(0))
}

#[inline]
pub(crate) fn string_or_delimiter<D: Dialect + ?Sized>(d: &D) -> Step {
    let is_name = d.syntax().contains(Syntax::ANSI_QUOTES);
    Step::Goto(if is_name { State::UserVariableDelimiter } else { State::String })
}

#[inline]
pub(crate) fn quoted_name<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    if take_simple_quote(d, s, 0) {
        return Step::Emit(Tag::of(Kind::QuotedName));
    }
    take_quote(d, s, Kind::QuotedName, s.peek(0))
}

/// Takes a quote that closes before any `special` byte or doubled quote, as most do.
#[inline]
fn take_simple_quote<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>, special: u8) -> bool {
    let quote = s.peek(0);
    let stop = scan::find_any(s.isa, s.input, s.at.offset + 1, [quote, special]);
    let simple = s.input.get(stop) == Some(&quote)
        && s.byte(stop + 1) != quote
        && (!d.classes().has_ascii_trails() || s.input[s.at.offset..stop].is_ascii());
    if simple {
        s.at.offset = stop + 1;
    }
    simple
}

/// Takes any quote.
pub(crate) fn take_quote<D: Dialect + ?Sized>(
    d: &D,
    s: &mut InputStream<'_>,
    kind: Kind,
    closer: u8,
) -> Step {
    let escapes = kind == Kind::String && d.syntax().contains(Syntax::BACKSLASH_ESCAPES);
    let nul_ends = !escapes && d.syntax().contains(Syntax::NUL_ENDS_TEXT);
    let body = s.at.offset + 1;
    let mut search = QuoteSearch { escapes, nul_ends, ..QuoteSearch::new(body, closer) };
    let unclosed = if kind == Kind::String { Fault::UnclosedString } else { Fault::UnclosedName };
    let tag = match search.advance(d.classes(), s.isa, s.input, true) {
        Found::Nothing => return s.take_to(s.input.len(), Tag::of_fault(unclosed)),
        Found::Nul => Tag::of_fault(unclosed),
        _ if kind == Kind::QuotedName && s.input[body..search.at].contains(&0) => {
            Tag::of_fault(Fault::NulByte)
        }
        _ if search.has_escapes => Tag::of(kind).with(Tag::HAS_ESCAPES),
        _ => Tag::of(kind),
    };
    s.take_to(search.at, tag)
}

#[inline]
pub(crate) fn bracket_name<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    let other_end = if d.syntax().contains(Syntax::NUL_ENDS_TEXT) { 0 } else { b']' };
    let stop = scan::find_any(s.isa, s.input, s.at.offset + 1, [b']', other_end]);
    if s.byte(stop) == b']' {
        s.take_to(stop + 1, Tag::of(Kind::QuotedName))
    } else {
        s.take_to(stop, Tag::of_fault(Fault::UnclosedName))
    }
}

pub(crate) fn dollar_quoted<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    let rest = s.rest();
    let tag_end = dollar_tag_end(d.classes(), rest, 1);
    if !d.syntax().contains(Syntax::DOLLAR_QUOTES) || rest.get(tag_end) != Some(&b'$') {
        return Step::Goto(State::Ident);
    }
    let opener = &rest[..=tag_end];
    let mut search = DollarSearch::new(opener.len(), d.syntax());
    match search.advance(d.classes(), opener, rest, true) {
        Found::Closer => s.take(search.at, Tag::of(Kind::String)),
        _ => s.take(rest.len(), Tag::of_fault(Fault::UnclosedString)),
    }
}
