//! Finds where the next piece of a script ends.
//!
//! The scanner never sees a source. It is shown the text from the start of the current piece on,
//! and can pause at any byte. It goes on from there when it is shown more, so all that it decides
//! must be the same however the text arrives.

mod between;
mod by_tokens;
mod comment;
mod quotes;
mod statement;
mod terminator;

use lexql_core::internal::count_lines;

use super::follower::Follower;
use super::notice::Notices;
use super::{Client, Notice, PieceKind, ScriptDialect, ScriptError, ScriptOptions};
use between::Found;
use statement::Statement;
use terminator::Terminator;

/// Blanks and comments are cut into pieces of about this size, so that memory stays bounded.
const MAX_TRIVIA: usize = 64 << 10;

/// A piece without its bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cut<D> {
    pub(crate) kind: PieceKind,
    pub(crate) start: u64,
    pub(crate) len: usize,
    pub(crate) line: u64,
    pub(crate) session: D,
    pub(crate) notices: Vec<Notice>,
}

/// Which pieces the caller wants to see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    All,
    Statements,
}

/// The text from the start of the current piece on.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    pub(crate) bytes: &'a [u8],
    /// No more will come.
    pub(crate) is_whole: bool,
}

/// More text is needed, or else the script has ended.
struct Pause;

type Scan<T> = Result<T, Pause>;

impl Text<'_> {
    /// The byte at `at`, or `None` past the end of the script.
    #[inline(always)]
    fn byte(self, at: usize) -> Scan<Option<u8>> {
        match self.bytes.get(at) {
            None if !self.is_whole => Err(Pause),
            byte => Ok(byte.copied()),
        }
    }

    /// Whether the text at `at` is `wanted`, when each of its bytes is put through `fold`.
    #[inline(always)]
    fn matches(self, at: usize, wanted: &[u8], fold: impl Fn(u8) -> u8) -> Scan<bool> {
        for (i, &byte) in wanted.iter().enumerate() {
            if self.byte(at + i)?.map(&fold) != Some(byte) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn has(self, at: usize, wanted: &[u8]) -> Scan<bool> {
        self.matches(at, wanted, |byte| byte)
    }
}

#[derive(Clone, Debug)]
#[repr(u8)] // A tag of its own is quicker to test than a niche.
enum Phase {
    Between(Option<comment::Comment>),
    Command(between::Command),
    Statement(Statement),
    /// The blanks and comments after a statement, then its terminator. Either may be empty.
    Ending {
        gap: usize,
        terminator: usize,
    },
    ByTokens(by_tokens::Progress),
    /// The whole text is one statement.
    Raw,
}

#[derive(Clone, Debug)]
pub(crate) struct Scanner<D> {
    session: D,
    options: ScriptOptions,
    terminator: Terminator,
    follower: Follower,
    notices: Notices,
    /// Where the current piece starts.
    offset: u64,
    line: u64,
    phase: Phase,
    /// How far the current piece has been read.
    at: usize,
    /// The line feeds in its first `counted` bytes. The kernels count them in passing.
    lines: usize,
    counted: usize,
    /// Only blanks stand before `at` on its line.
    starts_line: bool,
}

impl<D: ScriptDialect> Scanner<D> {
    #[inline]
    pub(crate) fn new(session: &D, options: ScriptOptions) -> Self {
        Self {
            session: session.clone(),
            phase: if options.raw { Phase::Raw } else { Phase::Between(None) },
            options,
            terminator: Terminator::SEMICOLON,
            follower: Follower::new(),
            notices: Notices::default(),
            offset: 0,
            line: 1,
            at: 0,
            lines: 0,
            counted: 0,
            starts_line: true,
        }
    }

    /// The offset at which the text for [`next`](Self::next) must start.
    #[inline]
    pub(crate) fn offset(&self) -> u64 {
        self.offset
    }

    /// Reads the text as UTF-8 whatever character set the script names.
    pub(crate) fn force_utf8(&mut self) {
        if !self.follower.is_utf8 {
            self.follower.is_utf8 = true;
            self.follower.start_statement(&mut self.session);
        }
    }

    /// The next piece that is `wanted`. `None` if more text is needed, or the script has ended.
    #[inline(always)]
    pub(crate) fn next(
        &mut self,
        mut text: Text<'_>,
        wanted: Wanted,
    ) -> Result<Option<Cut<D>>, ScriptError> {
        loop {
            let found = self.scan(text);
            if self.at > self.options.max_statement {
                self.check_limit(matches!(found, Ok((PieceKind::Statement, _))))?;
            }
            let Ok((kind, len)) = found else { return Ok(None) };
            let (start, line, notices) = (self.offset, self.line, self.notices.take(len));
            let isa = self.options.isa;
            self.line += match text.bytes.get(self.counted..len) {
                Some(uncounted) => self.lines + count_lines(isa, uncounted),
                None => self.lines - count_lines(isa, &text.bytes[len..self.counted]),
            } as u64;
            self.offset += len as u64;
            (self.at, self.lines, self.counted) = (0, 0, 0);
            if kind == PieceKind::Statement || wanted == Wanted::All {
                return Ok(Some(Cut {
                    kind,
                    start,
                    len,
                    line,
                    session: self.session.clone(),
                    notices,
                }));
            }
            text.bytes = &text.bytes[len..];
        }
    }

    #[cold]
    fn check_limit(&self, ends_statement: bool) -> Result<(), ScriptError> {
        let in_statement = match &self.phase {
            Phase::Statement(_) | Phase::Raw => true,
            Phase::ByTokens(progress) => progress.in_statement(),
            _ => ends_statement,
        };
        let error = ScriptError::TooLong {
            offset: self.offset,
            line: self.line,
            limit: self.options.max_statement,
        };
        if self.is_over_limit(in_statement) { Err(error) } else { Ok(()) }
    }

    /// The kind and length of the next piece. `self.at` is left at the furthest byte read.
    #[inline(always)]
    fn scan(&mut self, text: Text<'_>) -> Scan<(PieceKind, usize)> {
        if let Phase::Ending { gap, terminator } = &mut self.phase {
            if *gap > 0 {
                return Ok((PieceKind::Trivia, std::mem::take(gap)));
            } else if *terminator > 0 {
                return Ok((PieceKind::Terminator, std::mem::take(terminator)));
            }
            self.follower.start_statement(&mut self.session);
            self.phase = Phase::Between(None);
        }
        let Phase::Between(comment) = self.phase else { return self.go_on(text) };
        if self.session.client() == Client::Plain {
            return self.start_by_tokens(text);
        }
        match self.between(text, comment)? {
            Found::Piece(kind, len) => Ok((kind, len)),
            Found::Command(command) => self.command(text, command),
            Found::Statement { is_use } => self.statement(text, Statement::new(is_use)),
        }
    }

    /// Goes on with a piece that was paused.
    #[inline(never)]
    fn go_on(&mut self, text: Text<'_>) -> Scan<(PieceKind, usize)> {
        match self.phase {
            Phase::Command(command) => self.command(text, command),
            Phase::Statement(statement) => self.statement(text, statement),
            Phase::ByTokens(progress) => self.by_tokens(text, progress),
            _ => {
                // Raw input is whole only at its end.
                self.at = text.bytes.len();
                text.byte(self.at)?;
                if self.at == 0 { Err(Pause) } else { Ok((PieceKind::Statement, self.at)) }
            }
        }
    }

    #[inline(always)]
    fn is_over_limit(&self, in_statement: bool) -> bool {
        let limit = self.options.max_statement;
        self.at > limit && (in_statement || self.at - limit > MAX_TRIVIA)
    }

    #[inline(always)]
    fn is_mysql(&self) -> bool {
        self.session.client() == Client::MySql
    }

    /// Ends the statement at `code_end`. Its terminator of `terminator` bytes is at `self.at`.
    #[inline]
    fn end_statement(&mut self, code_end: usize, terminator: usize) -> (PieceKind, usize) {
        self.phase = Phase::Ending { gap: self.at - code_end, terminator };
        (PieceKind::Statement, code_end)
    }
}
