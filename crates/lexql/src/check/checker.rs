//! Runs the rules on one piece after another.

use std::ops::Range;

use super::diagnostic::{Diagnostic, Sink};
use super::encoding::EncodingRules;
use super::file_type::FileTypeRules;
use super::lexical::LexicalRules;
use super::location::{Location, Locator};
use super::options::CheckOptions;
use super::reporter::Reporter;
use super::{layout, read_only};
use crate::Token;
use crate::guard::ReadOnly;
use crate::place::PlaceCursor;
use crate::script::{Piece, PieceKind, ScriptDialect, ScriptError};

/// Checks one script piece by piece, for a program that does its own splitting or gets its input in
/// chunks. It reports what [`check_script`](super::check_script) does.
///
/// ```
/// use lexql::MySql;
/// use lexql::check::{CheckOptions, Checker};
/// use lexql::script::Script;
///
/// let session = MySql::default();
/// let mut checker = Checker::new(&session, &CheckOptions::new());
/// let mut codes = Vec::new();
/// for piece in Script::new(&session, "SELECT !!1; INSERT INTO t VALUES (1),") {
///     checker.check_piece(&piece?, |diagnostic| codes.push(diagnostic.code()));
/// }
/// checker.finish(|diagnostic| codes.push(diagnostic.code()));
/// assert_eq!(codes, ["dropped-marks", "cut-short"]);
/// # Ok::<(), lexql::script::ScriptError>(())
/// ```
#[derive(Debug)]
pub struct Checker<D> {
    /// The rules ask its client only about things that no setting changes.
    initial_session: D,
    locator: Locator,
    file_type: FileTypeRules,
    encoding: EncodingRules,
    lexical: LexicalRules,
    read_only: Option<ReadOnly>,
    is_raw: bool,
    statement_count: u64,
}

impl<D: ScriptDialect> Checker<D> {
    /// A checker for a script that starts in `session`. If the script is split with options, give
    /// `options` the [same ones](CheckOptions::with_script_options).
    pub fn new(session: &D, options: &CheckOptions) -> Self {
        Self {
            initial_session: session.clone(),
            locator: Locator::default(),
            file_type: FileTypeRules::new(),
            encoding: EncodingRules::new(session),
            lexical: LexicalRules::default(),
            read_only: options.read_only.clone(),
            is_raw: options.is_raw(),
            statement_count: 0,
        }
    }

    /// Calls `report` with each diagnostic of the next piece. Pass every piece in order, not only
    /// the statements: positions are counted over them, and client commands are checked too.
    pub fn check_piece(&mut self, piece: &Piece<'_, D>, mut report: impl FnMut(Diagnostic)) {
        self.start_piece(piece);
        self.check_text(piece, &mut report);
        self.check_tokens(piece, &mut report);
        self.end_piece(piece, &mut report);
    }

    /// How many of the pieces so far were statements.
    pub fn statement_count(&self) -> u64 {
        self.statement_count
    }

    /// Says that the script has ended, and reports the diagnostics that depend on all of it.
    pub fn finish(self, mut report: impl FnMut(Diagnostic)) {
        self.end_script(None, &mut report);
    }
}

/// The steps of [`Checker::check_piece`]. The command calls them one by one, because it prints its
/// results between them, and some of its subcommands have the tokens at hand already.
#[doc(hidden)]
impl<D: ScriptDialect> Checker<D> {
    /// Makes `piece` the current one. The other steps must get the same piece.
    #[inline]
    pub fn start_piece(&mut self, piece: &Piece<'_, D>) {
        self.statement_count += u64::from(piece.is_statement());
        self.locator.enter(piece);
        self.lexical.start_piece();
    }

    /// Looks for signs that the file is not what it is read as. Those come before lexical errors,
    /// which they often explain.
    #[inline]
    pub fn check_text(&mut self, piece: &Piece<'_, D>, sink: &mut dyn Sink) {
        let is_sql = matches!(piece.kind(), PieceKind::Statement | PieceKind::Trivia);
        // The line feed between two statements is the most common piece, and has nothing to check.
        if !is_sql || piece.bytes() == b"\n" {
            return;
        }
        let client = self.initial_session.client();
        let mut reporter = Reporter { piece, locator: &mut self.locator, sink };
        self.file_type.check(client, &mut reporter);
        layout::check(client, &mut reporter);
        self.encoding.check(&mut reporter);
    }

    /// Lexes the piece, and reports its lexical errors and misleading tokens.
    #[inline]
    pub fn check_tokens(&mut self, piece: &Piece<'_, D>, sink: &mut dyn Sink) {
        self.lexical.check_tokens(&mut Reporter { piece, locator: &mut self.locator, sink });
    }

    /// Reports one of the piece's sent tokens, if it has a lexical error or is misleading.
    #[inline]
    pub fn check_token(&mut self, piece: &Piece<'_, D>, token: Token, sink: &mut dyn Sink) {
        if token.is_flawed() {
            let mut reporter = Reporter { piece, locator: &mut self.locator, sink };
            self.lexical.report_token(token, &mut reporter);
        }
    }

    /// Applies the read-only policy, reports the piece's notices, and moves past the piece.
    #[inline]
    pub fn end_piece(&mut self, piece: &Piece<'_, D>, sink: &mut dyn Sink) {
        if let Some(guard) = &self.read_only {
            read_only::check(guard, &mut Reporter { piece, locator: &mut self.locator, sink });
        }
        if !piece.notices().is_empty() {
            self.lexical.report_notices(&mut Reporter { piece, locator: &mut self.locator, sink });
        }
        self.locator.leave(piece);
    }

    /// Reports what depends on the whole script. `error` is why reading stopped early, if it did.
    pub fn end_script(mut self, error: Option<&ScriptError>, sink: &mut dyn Sink) {
        self.encoding.conclude(sink);
        // In raw mode the whole input is one query, and the read-only policy requires that query.
        let is_empty_query = self.is_raw && self.statement_count == 0 && error.is_none();
        if is_empty_query && self.read_only.is_some() {
            read_only::report_missing_query(sink);
        }
    }

    /// Locates a span of the current piece's bytes, for a diagnostic of the caller's own.
    pub fn locate(&mut self, piece: &Piece<'_, D>, span: Range<usize>) -> Location {
        self.locator.locate(piece, span)
    }

    /// The position at the start of the current piece.
    #[inline]
    pub fn piece_start(&self) -> PlaceCursor {
        self.locator.piece_start()
    }
}
