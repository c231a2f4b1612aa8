//! Strings and quoted names.

use crate::stream::{InputStream, Step};
use crate::token::Tag;
use crate::{ByteClasses, ByteFlags, Dialect, Fault, InstructionSet, Kind, State, Syntax, scan};

#[inline(always)]
pub(crate) fn string<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    let escapes = d.syntax().contains(Syntax::BACKSLASH_ESCAPES);
    if take_simple_quote(d, s, if escapes { b'\\' } else { 0 }) {
        return Step::Emit(Tag::of(Kind::String));
    }
    s.out_of_line(|s| take_quote(d, s, Kind::String))
}

#[inline(always)]
pub(crate) fn string_or_delimiter<D: Dialect + ?Sized>(d: &D) -> Step {
    let is_name = d.syntax().contains(Syntax::ANSI_QUOTES);
    Step::Goto(if is_name { State::UserVariableDelimiter } else { State::String })
}

#[inline(always)]
pub(crate) fn quoted_name<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    if take_simple_quote(d, s, 0) {
        return Step::Emit(Tag::of(Kind::QuotedName));
    }
    s.out_of_line(|s| take_quote(d, s, Kind::QuotedName))
}

/// Takes a quote that closes before any `special` byte or doubled quote, as most do.
#[inline(always)]
fn take_simple_quote<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>, special: u8) -> bool {
    let quote = s.peek(0);
    let stop = scan::find_either(s.isa, s.input, s.at.offset + 1, quote, special);
    let simple = s.input.get(stop) == Some(&quote)
        && s.byte(stop + 1) != quote
        && (!d.classes().has_ascii_trails() || s.input[s.at.offset..stop].is_ascii());
    if simple {
        s.at.offset = stop + 1;
    }
    simple
}

/// Takes any quote.
fn take_quote<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>, kind: Kind) -> Step {
    let quote = s.peek(0);
    let escapes = kind == Kind::String && d.syntax().contains(Syntax::BACKSLASH_ESCAPES);
    let nul_ends = !escapes && d.syntax().contains(Syntax::NUL_ENDS_TEXT);
    let search = QuoteSearch { classes: d.classes(), isa: s.isa, quote, escapes, nul_ends };
    let body = s.at.offset + 1;
    let mut tag = Tag::of(kind);
    let mut from = body;
    let close = loop {
        match search.find(s.input, from, &mut tag) {
            Ok(close) if s.input.get(close + 1) == Some(&quote) => {
                tag = tag.with(Tag::HAS_ESCAPES);
                from = close + 2;
            }
            Ok(close) => break close,
            Err(stop) => {
                let fault =
                    if kind == Kind::String { Fault::UnclosedString } else { Fault::UnclosedName };
                let at_nul = nul_ends && s.input.get(stop) == Some(&0);
                return s.take_to(if at_nul { stop } else { s.input.len() }, Tag::of_fault(fault));
            }
        }
    };
    if kind == Kind::QuotedName && s.input[body..close].contains(&0) {
        tag = Tag::of_fault(Fault::NulByte);
    }
    s.take_to(close + 1, tag)
}

/// The search for a closing quote, which scripts share with the machine.
#[derive(Clone, Copy, Debug)]
pub struct QuoteSearch<'a> {
    /// The session's class map.
    pub classes: &'a ByteClasses,
    /// The kernels to use.
    pub isa: InstructionSet,
    /// The byte that closes.
    pub quote: u8,
    /// Whether a backslash hides the next byte.
    pub escapes: bool,
    /// Whether a `00` ends the search. Not with `escapes`.
    pub nul_ends: bool,
}

impl QuoteSearch<'_> {
    /// The offset of the next quote that is not hidden. Otherwise the offset of the `00` that
    /// ended the search, or that from which it can go on once there is more input.
    pub fn next_quote(&self, input: &[u8], from: usize) -> Result<usize, usize> {
        self.find(input, from, &mut Tag(0))
    }

    #[inline]
    fn find(&self, input: &[u8], from: usize, tag: &mut Tag) -> Result<usize, usize> {
        if self.classes.has_ascii_trails() {
            return self.find_by_character(input, from, tag);
        }
        let special = match (self.escapes, self.nul_ends) {
            (true, _) => b'\\',
            (false, true) => 0,
            (false, false) => self.quote,
        };
        let stop = scan::find_either(self.isa, input, from, self.quote, special);
        match input.get(stop) {
            Some(&byte) if byte == self.quote => Ok(stop),
            Some(b'\\') => {
                *tag = tag.with(Tag::HAS_ESCAPES);
                scan::find_unescaped(self.isa, input, stop, self.quote)
            }
            _ => Err(stop),
        }
    }

    fn find_by_character(&self, input: &[u8], from: usize, tag: &mut Tag) -> Result<usize, usize> {
        let mut at = from;
        // A character that the end cuts short is read again with the input that follows.
        let mut resume = usize::MAX;
        while let Some(&byte) = input.get(at) {
            if byte == self.quote {
                return Ok(at);
            } else if byte == 0 && self.nul_ends {
                return Err(at);
            } else if byte == b'\\' && self.escapes {
                if at + 1 == input.len() {
                    break;
                }
                *tag = tag.with(Tag::HAS_ESCAPES);
                at += 2;
            } else {
                if input.len() - at < 4 && self.classes.is_partial_char(&input[at..]) {
                    resume = resume.min(at);
                }
                at += self.classes.char_len(&input[at..]);
            }
        }
        Err(resume.min(at))
    }
}

#[inline(always)]
pub(crate) fn bracket_name<D: Dialect + ?Sized>(d: &D, s: &mut InputStream<'_>) -> Step {
    let other_end = if d.syntax().contains(Syntax::NUL_ENDS_TEXT) { 0 } else { b']' };
    let stop = scan::find_either(s.isa, s.input, s.at.offset + 1, b']', other_end);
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
    let mut search = DollarSearch { at: opener.len(), matched: 0 };
    if search.advance(d.classes(), opener, rest, true) {
        s.take(search.at, Tag::of(Kind::String))
    } else {
        s.take(rest.len(), Tag::of_fault(Fault::UnclosedString))
    }
}

/// The end of the tag of a dollar quote: word bytes and characters, without `$`.
pub fn dollar_tag_end(classes: &ByteClasses, input: &[u8], mut at: usize) -> usize {
    while let Some(&byte) = input.get(at) {
        match classes.char_len(&input[at..]) {
            1 if byte == b'$' || !classes.is(byte, ByteFlags::WORD) => break,
            len => at += len,
        }
    }
    at
}

/// The search for the closer of a dollar quote, which can stop and go on.
#[derive(Clone, Copy, Debug)]
pub struct DollarSearch {
    /// The next byte to read.
    pub at: usize,
    /// How many bytes of the closer stand before it.
    pub matched: usize,
}

impl DollarSearch {
    /// Whether the closer was found. It then ends at `self.at`.
    pub fn advance(
        &mut self,
        classes: &ByteClasses,
        closer: &[u8],
        input: &[u8],
        input_is_whole: bool,
    ) -> bool {
        while let Some(&byte) = input.get(self.at) {
            let rest = &input[self.at..];
            if byte == closer[self.matched] {
                self.matched += 1;
                self.at += 1;
                if self.matched == closer.len() {
                    return true;
                }
            } else if self.matched > 0 {
                // The server goes on after the byte that failed, even if that is a `$`.
                self.matched = 0;
                self.at += 1;
            } else if !classes.has_ascii_trails() {
                self.at += memchr::memchr(closer[0], rest).unwrap_or(rest.len());
            } else if !input_is_whole && rest.len() < 4 && classes.is_partial_char(rest) {
                break;
            } else {
                self.at += classes.char_len(rest);
            }
        }
        false
    }
}
