//! Runs the library's checks on one script, while a command does its own work on the same pieces.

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
    /// The guard of `check --read-only`.
    pub(crate) read_only: Option<&'a ReadOnly>,
    /// The option that chose the dialect, for advice such as "pass -d sqlite".
    pub(crate) dialect_flag: &'static str,
    /// If this is false, the reader may skip a plain `;` and the line ends after it, which is
    /// faster.
    pub(crate) sees_every_piece: bool,
}

impl Checks<'_> {
    /// The command sees every piece, and diagnostics go to standard error.
    pub(crate) const EVERY_PIECE: Self = Self {
        policy: Policy::Stderr,
        checks_text: true,
        read_only: None,
        dialect_flag: "-d",
        sees_every_piece: true,
    };
    /// The same, for a command that has no use for terminators.
    pub(crate) const STATEMENTS: Self = Self { sees_every_piece: false, ..Self::EVERY_PIECE };
}

/// Finds and shows the diagnostics of one script.
///
/// For each piece, call `start_piece`, then any of the other checks, and then `end_piece`.
pub(crate) struct Report<'r> {
    checker: Checker<AnyDialect>,
    listing: Listing<'r>,
    checks_text: bool,
}

impl<'r> Report<'r> {
    /// Starts the report on the script called `file`, whose first statement is read in `session`.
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

    /// Moves on to `piece`, and runs the checks that need its text but not its tokens.
    #[inline]
    pub(crate) fn start_piece(&mut self, piece: &Piece<'_, AnyDialect>) {
        self.checker.start_piece(piece);
        if self.checks_text {
            self.checker.check_text(piece, &mut self.listing);
        }
    }

    /// Returns a cursor at the start of the current piece.
    pub(crate) fn cursor(&self) -> PlaceCursor {
        self.checker.piece_start()
    }

    /// Tokenizes the piece, and reports its lexical errors and misleading tokens.
    #[inline]
    pub(crate) fn check_tokens(&mut self, piece: &Piece<'_, AnyDialect>) {
        self.checker.check_tokens(piece, &mut self.listing);
    }

    /// Does the same for one of `piece.sent_tokens()`, for a command that tokenizes the piece
    /// anyway.
    #[inline]
    pub(crate) fn check_token(&mut self, piece: &Piece<'_, AnyDialect>, token: Token) {
        self.checker.check_token(piece, token, &mut self.listing);
    }

    /// Reports a diagnostic of the command's own, at `span` of the piece's bytes.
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
