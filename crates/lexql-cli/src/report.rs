//! Runs the library's rules on one script, beside whatever the command does with its pieces.

use std::fmt::Display;
use std::ops::Range;

use lexql::check::{CheckOptions, Checker};
use lexql::guard::ReadOnly;
use lexql::place::PlaceCursor;
use lexql::script::{Piece, ScriptError, ScriptOptions};
use lexql::{AnyDialect, Token};

use crate::advice::DialectFlag;
use crate::console::Console;
use crate::diagnostic::Severity;
use crate::listing::{Counts, Listing, Policy};

/// Which pieces a command sees, which rules run on them, and how the diagnostics are shown.
#[derive(Clone, Copy)]
pub(crate) struct Checks<'a> {
    pub(crate) policy: Policy,
    /// Whether to look for signs of another dialect, a wrong encoding or a truncated file.
    pub(crate) checks_text: bool,
    pub(crate) read_only: Option<&'a ReadOnly>,
    /// The flag that chose the dialect.
    pub(crate) dialect_flag: &'static str,
    /// Whether a plain `;` and the line ends after it are visited too.
    pub(crate) sees_every_piece: bool,
}

impl Checks<'_> {
    /// For a command whose diagnostics stand beside its results.
    pub(crate) const BESIDE: Self = Self {
        policy: Policy::Beside,
        checks_text: true,
        read_only: None,
        dialect_flag: "-d",
        sees_every_piece: true,
    };
    /// Likewise, if it has no use for terminators.
    pub(crate) const OF_STATEMENTS: Self = Self { sees_every_piece: false, ..Self::BESIDE };
}

/// The diagnostics of one script. Each piece goes between `start_piece` and `end_piece`.
pub(crate) struct Report<'r> {
    checker: Checker<AnyDialect>,
    listing: Listing<'r>,
    checks_text: bool,
}

impl<'r> Report<'r> {
    pub(crate) fn new(
        console: &'r Console,
        file: &'r str,
        session: &AnyDialect,
        script_options: &ScriptOptions,
        checks: Checks<'_>,
    ) -> Self {
        let mut options = CheckOptions::new().with_script_options(script_options.clone());
        if let Some(guard) = checks.read_only {
            options = options.with_read_only(guard.clone());
        }
        let dialect = DialectFlag { flag: checks.dialect_flag, value: session.name() };
        Self {
            checker: Checker::new(session, &options),
            listing: Listing::new(console, file, checks.policy, dialect),
            checks_text: checks.checks_text,
        }
    }

    #[inline]
    pub(crate) fn start_piece(&mut self, piece: &Piece<'_, AnyDialect>) {
        self.checker.start_piece(piece);
        if self.checks_text {
            self.checker.check_text(piece, &mut self.listing);
        }
    }

    /// A cursor at the start of the current piece.
    pub(crate) fn cursor(&self) -> PlaceCursor {
        self.checker.piece_start()
    }

    /// Lexes the piece, and reports its lexical errors and misleading tokens.
    #[inline]
    pub(crate) fn tokens(&mut self, piece: &Piece<'_, AnyDialect>) {
        self.checker.check_tokens(piece, &mut self.listing);
    }

    /// Does the same for one of its sent tokens.
    #[inline]
    pub(crate) fn token(&mut self, piece: &Piece<'_, AnyDialect>, token: Token) {
        self.checker.check_token(piece, token, &mut self.listing);
    }

    /// Reports something that the command itself could not do with `span` of the piece.
    pub(crate) fn add(
        &mut self,
        severity: Severity,
        code: &str,
        piece: &Piece<'_, AnyDialect>,
        span: Range<usize>,
        message: impl Display,
    ) {
        let mut locate = || self.checker.locate(piece, span.clone());
        self.listing.add(severity, code, &message, &mut locate);
    }

    #[inline]
    pub(crate) fn end_piece(&mut self, piece: &Piece<'_, AnyDialect>) {
        self.checker.end_piece(piece, &mut self.listing);
    }

    pub(crate) fn statement_count(&self) -> u64 {
        self.checker.statement_count()
    }

    /// Ends the script, and says what was not shown. `error` is why reading stopped early.
    pub(crate) fn finish(mut self, error: Option<&ScriptError>) -> Counts {
        self.checker.end_script(error, &mut self.listing);
        self.listing.finish()
    }
}
