//! The short way for plain statements: words, quotes and version comments up to a `;`.
//!
//! The kernel finds the ends of many in one run, on the guess that the client has nothing to say
//! of them. Anything else is left to the rest of the scanner, which gives the same pieces.

use lexql_core::internal::{Ends, Skipped};
use lexql_core::{ByteFlags, State};

use super::progress::{Ahead, Open};
use super::{Found, Head, Phase, Scanner, Text, Wanted};
use crate::client::{Ending, LineSoFar, Move, Statement};
use crate::{PieceKind, ScriptDialect};

/// The kernel is shown no more, so that its offsets fit 32 bits.
const MAX_AHEAD: usize = 1 << 30;
/// So many plain statements in a row are found one by one, before it seems worth looking further.
const FIRST_WANTED: usize = 2;
const MAX_WANTED: usize = Ends::CAPACITY - 8;

impl<D: ScriptDialect> Scanner<D> {
    /// The next piece, if it is a plain statement. If not, it may have moved `text` past pieces
    /// that are not wanted, and may have begun the statement.
    #[inline(always)]
    pub(super) fn plain_statement(&mut self, text: &mut Text<'_>, wanted: Wanted) -> Option<Head> {
        if self.context.terminator() != b";" || !self.is_plain() || self.context.has_quit {
            return None;
        } else if self.phase == Phase::Ending {
            self.pass_plain_ending(text, wanted)?;
        } else if self.phase != Phase::Between || self.at > 0 {
            return None;
        }
        let first = *text.bytes.first()?;
        let is_word = first.is_ascii_alphabetic()
            && !self.is_opaque(first)
            && self.session.classes().state(first) != State::Comment;
        if !is_word && !text.bytes.starts_with(b"/*!") {
            return None;
        }
        let source = (std::ptr::from_ref(self.session.classes()).addr(), self.session.syntax());
        if source != self.ahead.source {
            let stops = self.stops();
            if stops != self.ahead.stops {
                self.ahead.forget();
            }
            (self.ahead.stops, self.ahead.source) = (stops, source);
        }
        if !is_word && !self.ahead.stops.version_marks {
            return None;
        }
        let step = self.ask(*text).ok()?;
        if step.0 != Move::Pass {
            self.answer = Some(step);
            self.ahead.forget();
            return None;
        }
        self.open = Open::default();
        let Some((end, lines)) = self.is_plain().then(|| self.next_end(*text)).flatten() else {
            self.phase = Phase::Statement;
            self.ahead.forget();
            return None;
        };
        let statement = Statement {
            bytes: &text.bytes[..end],
            later_segment: None,
            ending: Ending::Terminator,
        };
        if self.session.client().stays_open(&statement, &mut self.context) {
            (self.phase, self.at) = (Phase::Statement, end + 1);
            self.open = Open {
                segment: Some(end + 1),
                code_end: end + 1,
                anchor: end + 1,
                version_comment: None,
            };
            self.ahead.forget();
            return None;
        }
        let classes = self.session.classes();
        let last = statement.bytes.iter().rposition(|&byte| !classes.is(byte, ByteFlags::BLANK));
        let (bytes, gap) = statement.bytes.split_at(last.map_or(end, |last| last + 1));
        self.start_ending(gap.len(), Found::new(PieceKind::Terminator, 1));
        let found = self.run(&Statement { bytes, ..statement });
        let head = self.head(found);
        self.line += (lines - gap.iter().filter(|&&byte| byte == b'\n').count()) as u64;
        self.offset += found.len as u64;
        self.line_so_far = LineSoFar::Code;
        text.bytes = &text.bytes[found.len..];
        if !found.is(PieceKind::Statement) && wanted == Wanted::Statements {
            self.rare = None;
            return None;
        }
        Some(head)
    }

    /// Moves past what is left of a statement's ending, if that is nothing, or a `;` and line ends
    /// that are not wanted.
    #[inline(always)]
    fn pass_plain_ending(&mut self, text: &mut Text<'_>, wanted: Wanted) -> Option<()> {
        let rest = match (wanted, self.gap, self.closer.len, text.bytes) {
            (_, 0, 0, _) => {
                self.phase = Phase::Between;
                return Some(());
            }
            (Wanted::Notable, 0, 1, [b';', b'\n', ..] | [b';', b'\r', b'\n', ..]) => {
                &text.bytes[1..]
            }
            (Wanted::Statements, 0, 1, [b';', rest @ ..])
            | (Wanted::Statements, 1, 1, [b' ', b';', rest @ ..]) => rest,
            _ => return None,
        };
        let mut len = 0;
        while let [b'\n', ..] | [b'\r', b'\n', ..] = rest[len..] {
            len += 1 + usize::from(rest[len] == b'\r');
            self.line += 1;
        }
        self.line_so_far = if len > 0 { LineSoFar::Nothing } else { LineSoFar::Code };
        self.offset += (text.bytes.len() - rest.len() + len) as u64;
        (self.phase, self.gap, self.closer.len, text.bytes) = (Phase::Between, 0, 0, &rest[len..]);
        Some(())
    }

    /// The offset of the `;` that ends the statement, and the line feeds before it. If it is not
    /// plain, the scanner is moved as far into it as is known to be.
    #[inline(always)]
    fn next_end(&mut self, text: Text<'_>) -> Option<(usize, usize)> {
        let (mut has_marks, mut is_open, mut is_fresh) = (false, false, false);
        loop {
            let Ahead { ends, due, base, stop, .. } = &mut self.ahead;
            let (start, line) = ((self.offset - base.0) as usize, (self.line - base.1) as usize);
            while let (Some(next), Some(ends)) = (due.next(), &ends) {
                let [at, lines] = ends.items[next % Ends::CAPACITY].map(|number| number as usize);
                match at.checked_sub(start).map(|end| (end, text.bytes[end])) {
                    Some((end, b';')) => {
                        return (!is_open && end <= self.options.max_statement)
                            .then(|| (end, lines - line));
                    }
                    Some((_, mark)) => (has_marks, is_open) = (true, mark == b'/'),
                    None => {}
                }
            }
            match *stop {
                Some(_) if has_marks => return None,
                Some((p, quote)) if quote.unwrap_or(p.at) >= start => {
                    let comments =
                        (p.comments.0.saturating_sub(start), p.comments.1.saturating_sub(start));
                    let skipped =
                        Skipped { at: p.at - start, lines: p.lines - line, comments, ..p };
                    if text.bytes.get(skipped.at) == Some(&b';')
                        && quote.is_none()
                        && p.depth == 0
                        && skipped.at <= self.options.max_statement
                    {
                        return Some((skipped.at, skipped.lines));
                    }
                    self.skipped = skipped;
                    self.go_to_stop(text, quote.map(|quote| quote - start));
                    return None;
                }
                _ if is_fresh => return None,
                _ => self.look_ahead(text),
            }
            (has_marks, is_open, is_fresh) = (false, false, true);
        }
    }

    #[inline]
    fn look_ahead(&mut self, text: Text<'_>) {
        let (ahead, isa, mut skipped) = (&mut self.ahead, self.options.isa, Skipped::default());
        ahead.base = (self.offset, self.line);
        if ahead.wanted < FIRST_WANTED {
            ahead.wanted += 1;
            let quote = ahead.stops.skip(isa, text.bytes, &mut skipped);
            return ahead.stop = Some((skipped, quote));
        }
        let ends = ahead.ends.get_or_insert_default();
        ahead.wanted = MAX_WANTED.min(2 * ahead.wanted);
        ends.wanted = ahead.wanted;
        let quote = ahead.stops.skip_ends(
            isa,
            &text.bytes[..text.bytes.len().min(MAX_AHEAD)],
            &mut skipped,
            ends,
        );
        (ahead.due, ahead.stop) =
            (0..ends.len, (ends.len < ends.wanted).then_some((skipped, quote)));
    }
}
