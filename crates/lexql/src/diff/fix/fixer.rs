//! Fixes a script piece by piece. It translates what belongs to the client, such as `DELIMITER $$`,
//! and tracks the session of the `to` side through statements such as `SET sql_mode = ''`.

use std::hint::select_unpredictable;
use std::ops::Range;

use lexql_core::DynTokens;

use super::obstacle::{Obstacle, Unfixed};
use super::speller::{Speller, Spelling};
use crate::diff::pair::Pair;
use crate::script::client::Frame;
use crate::script::{
    NoticeKind, Piece, PieceKind, ScriptDialect, ScriptOptions, ScriptWriter, Splitter,
};
use crate::{Batch, Dialect, Mark};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
/// A longer statement is assumed not to change the session.
const MAX_TRACKED_BYTES: usize = 64 << 10;
/// The tracker starts afresh if it has waited this long for the end of a statement. SQLite's shell,
/// for example, never finds the end of a trigger that has no `BEGIN` and `END`.
const MAX_OPEN_BYTES: usize = 1 << 20;

/// Rewrites the pieces of a script so that another dialect reads the same tokens.
///
/// It rewrites strings, blobs, identifiers, comments, terminators, and operators that have an
/// equivalent. All other bytes stay as they are: it does not translate types, functions or grammar.
///
/// ```
/// use lexql::diff::Fixer;
/// use lexql::script::Script;
/// use lexql::{MySql, Sqlite};
///
/// let mut fixer = Fixer::new(&Sqlite::default());
/// let mut fixed = Vec::new();
/// let mut unfixed_spans = Vec::new();
/// for piece in Script::new(&MySql::default(), r#"SELECT "it\'s", 0x41, @a # a note"#) {
///     let write = |bytes: &[u8]| fixed.extend_from_slice(bytes);
///     fixer.fix(&piece?, write, |unfixed| unfixed_spans.push(unfixed.span()));
/// }
/// assert_eq!(fixed, b"SELECT 'it''s', x'41', @a -- a note");
/// assert_eq!(unfixed_spans, [22..23]);
/// # Ok::<(), lexql::script::ScriptError>(())
/// ```
#[derive(Debug)]
pub struct Fixer<B> {
    /// It reads the fixed statements that may change the session, and so holds the session of `to`.
    tracker: Splitter<B>,
    tracker_options: ScriptOptions,
    speller: Speller,
    batch: Batch,
    /// The `DELIMITER` commands around the last statement, whose end has yet to be written.
    open_frame: Option<Frame>,
    /// Whether the output so far ends in the middle of a line.
    is_mid_line: bool,
    /// Whether the last piece was inline data. A long block of data comes in several pieces.
    is_in_data: bool,
}

impl<B: ScriptDialect> Fixer<B> {
    /// Creates a fixer whose output starts in the session `to`. From there it tracks the `SET`
    /// statements that it writes.
    pub fn new(to: &B) -> Self {
        Self::with_options(to, ScriptOptions::new())
    }

    fn with_options(to: &B, options: ScriptOptions) -> Self {
        let tracker_options = options.with_max_statement(MAX_OPEN_BYTES);
        Self {
            tracker: Splitter::with_options(to, tracker_options.clone()),
            tracker_options,
            speller: Speller::default(),
            batch: Batch::default(),
            open_frame: None,
            is_mid_line: false,
            is_in_data: false,
        }
    }

    /// Works like [`new`](Self::new), but writes UTF-8 whatever character set the script names.
    #[doc(hidden)]
    pub fn in_utf8(to: &B) -> Self {
        Self::with_options(to, ScriptOptions::new().with_utf8(true))
    }

    /// Fixes the next piece of the script. Give it all pieces, in order.
    ///
    /// It calls `write` with the bytes of the output. It calls `report` for each thing that the
    /// sides read differently and that it has to leave as it is.
    pub fn fix<A: Dialect>(
        &mut self,
        piece: &Piece<'_, A>,
        mut write: impl FnMut(&[u8]),
        mut report: impl FnMut(Unfixed),
    ) {
        let mut output = Output {
            write: &mut write,
            report: &mut report,
            is_mid_line: self.is_mid_line,
            copy: None,
        };
        let has_same_client =
            piece.session().usage().is_same_client(self.tracker.session().usage());
        if has_same_client {
            self.fix_for_same_client(piece, &mut output);
        } else {
            self.fix_for_other_client(piece, &mut output);
        }
        self.is_mid_line = output.is_mid_line;
        self.is_in_data = piece.kind() == PieceKind::Data;
    }

    /// Fixes a piece for a client that splits the script in the same way. Only statements change.
    #[inline]
    fn fix_for_same_client<A: Dialect>(&mut self, piece: &Piece<'_, A>, output: &mut Output<'_>) {
        if piece.kind() == PieceKind::Statement {
            return self.fix_statement(piece, Shape::of(piece), output);
        }
        output.write(piece.bytes());
        // The tracker must see inline data, to find its end, and the commands that later statements
        // depend on, such as `\connect shop`.
        if piece.kind() == PieceKind::Data {
            self.tracker.push(piece.bytes());
            self.run_tracker();
        } else if piece.is_needed_command() {
            self.track(piece.bytes(), b"\n");
        }
    }

    /// Fixes a piece for a different client, which knows none of the commands of the first.
    #[inline]
    fn fix_for_other_client<A: Dialect>(&mut self, piece: &Piece<'_, A>, output: &mut Output<'_>) {
        let bytes = piece.bytes();
        match piece.kind() {
            PieceKind::Statement => {
                let shape = Shape::of(piece);
                self.start_statement_for_other_client(piece, shape, output);
                self.fix_statement(piece, shape, output);
            }
            PieceKind::Trivia => {
                let is_byte_order_mark = piece.span().start == 0 && bytes == BYTE_ORDER_MARK;
                if bytes == b"\n" || is_byte_order_mark {
                    output.write(bytes);
                } else {
                    self.fix_tokens(piece, output);
                }
            }
            // A statement that got a `DELIMITER $$` before it must end with that terminator.
            PieceKind::Terminator if only_ends_statement(bytes) => match self.open_frame.take() {
                Some(frame) => output.write(frame.after().as_bytes()),
                None => output.write(b";"),
            },
            // `DELIMITER $$` is dropped, since each `$$` becomes `;`.
            PieceKind::Command if piece.session().usage().diff().sets_terminator(bytes) => {}
            _ => {
                output.write(bytes);
                // A block of data is reported once, at its first piece.
                if !self.is_in_data {
                    output.report(Obstacle::Client, 0..bytes.len());
                }
            }
        }
    }

    /// Reports the client commands that are embedded in a statement. If the new client would split
    /// its body at a `;`, writes a line such as `DELIMITER $$` before it.
    #[inline]
    fn start_statement_for_other_client<A: Dialect>(
        &mut self,
        piece: &Piece<'_, A>,
        shape: Shape,
        output: &mut Output<'_>,
    ) {
        for command in piece.asides() {
            output.report(Obstacle::Client, command.span());
        }
        self.open_frame = None;
        if shape != Shape::WithBody {
            return;
        }
        let frame = ScriptWriter::frame(self.tracker.session(), piece.sent());
        if frame.before().is_empty() {
            return;
        }
        if output.is_mid_line {
            output.write(b"\n");
        }
        output.write(frame.before().as_bytes());
        self.open_frame = Some(frame);
    }

    /// Fixes the tokens of a statement, and tracks what the result does to the session of `to`.
    fn fix_statement<A: Dialect>(
        &mut self,
        piece: &Piece<'_, A>,
        shape: Shape,
        output: &mut Output<'_>,
    ) {
        // The tracker gets a copy of the fixed text. It gets none of a statement with an unfixed
        // token, which `to` could misread, for example as a string that never ends.
        let may_change_session = shape == Shape::Other && piece.sent().len() <= MAX_TRACKED_BYTES;
        output.copy = may_change_session.then(Vec::new);
        let outcome = self.fix_tokens(piece, output);
        if let Some(fixed) = output.copy.take()
            && outcome == Outcome::AllFixed
        {
            let settings = self.track(&fixed, b"\n;\n");
            // A setting that the `from` side rejects too is no difference.
            if settings == Settings::Rejected && !has_rejected_setting(piece) {
                output.report(Obstacle::Setting, 0..piece.bytes().len());
            }
        }
        // No terminator piece will follow to close the `DELIMITER` frame, so it is closed here.
        if !piece.has_terminator()
            && let Some(frame) = self.open_frame.take()
        {
            output.write(frame.after().as_bytes());
        }
    }

    /// Gives the tracker a statement or a command, with the `ending` that completes it.
    fn track(&mut self, text: &[u8], ending: &[u8]) -> Settings {
        // A line feed comes first, so that no statement is taken for a compressed file.
        for chunk in [b"\n", text, ending] {
            self.tracker.push(chunk);
        }
        self.run_tracker()
    }

    /// Lets the tracker read all that it has been given.
    fn run_tracker(&mut self) -> Settings {
        let mut settings = Settings::Accepted;
        loop {
            match self.tracker.next_piece() {
                Ok(Some(piece)) if has_rejected_setting(&piece) => settings = Settings::Rejected,
                Ok(Some(_)) => {}
                Ok(None) => return settings,
                // The tracker has failed, as on a statement beyond `MAX_OPEN_BYTES`. A new one
                // drops the pending text and keeps the session.
                Err(_) => {
                    let options = self.tracker_options.clone();
                    self.tracker = Splitter::with_options(self.tracker.session(), options);
                }
            }
        }
    }

    /// Writes a piece with each token in its new spelling. The bytes between two rewritten tokens
    /// are written in one call.
    fn fix_tokens<A: Dialect>(&mut self, piece: &Piece<'_, A>, output: &mut Output<'_>) -> Outcome {
        let pair = Pair { from: piece.session(), to: self.tracker.session(), text: piece.sent() };
        let shortcuts = self.speller.start_statement(pair);
        let bytes = piece.bytes();
        let mut lexer = piece.sent_tokens();
        let mut written_until = 0;
        let mut outcome = Outcome::AllFixed;
        let mut previous = None;
        // The tokens before this offset belong to a long one that stays as it is.
        let mut left_until = 0;
        while let tokens @ [_, ..] = lexer.next_batch(&mut self.batch) {
            for &token in tokens {
                // A token that an earlier replacement covers must reach the speller, which deletes
                // it, even if it would otherwise stay.
                if self.speller.has_replaced(token)
                    || !shortcuts.is_surely_same(pair.text, previous, token)
                {
                    let span = piece.span_of_sent(token.span());
                    let spelling = match self.speller.long_token(pair, previous, token) {
                        _ if token.start() < left_until => Spelling::Same,
                        None => self.speller.spell(pair, previous, token),
                        Some(long) => match long.plan(&mut self.speller.outline) {
                            Ok(None) => Spelling::Same,
                            Ok(Some(plan)) => {
                                output.write(&bytes[written_until..span.start]);
                                // A long spelling is written here in parts, and is never held
                                // whole. `Same` then only means that nothing is left to write.
                                plan.parts().for_each(|part| output.write(&part));
                                written_until = span.end;
                                self.speller.replace_until(plan.end);
                                Spelling::Same
                            }
                            Err(obstacle) => {
                                left_until = long.last.end();
                                Spelling::Cannot(obstacle)
                            }
                        },
                    };
                    match spelling {
                        Spelling::Same => {}
                        Spelling::Write(spelling) => {
                            output.write(&bytes[written_until..span.start]);
                            output.write(spelling);
                            written_until = span.end;
                        }
                        Spelling::Cannot(obstacle) => {
                            outcome = Outcome::SomeUnfixed;
                            output.report(obstacle, span);
                        }
                    }
                }
                previous = select_unpredictable(token.is_trivia(), previous, Some(token));
            }
        }
        output.write(&bytes[written_until..]);
        outcome
    }
}

/// Where the results for one piece go.
struct Output<'f> {
    write: &'f mut dyn FnMut(&[u8]),
    report: &'f mut dyn FnMut(Unfixed),
    is_mid_line: bool,
    /// While this is `Some`, it gets a copy of all that is written.
    copy: Option<Vec<u8>>,
}

impl Output<'_> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        if let Some(&last) = bytes.last() {
            self.is_mid_line = last != b'\n';
        }
        if let Some(copy) = &mut self.copy {
            copy.extend_from_slice(bytes);
        }
        (self.write)(bytes);
    }

    /// Reports that `span` of the piece is left unfixed.
    fn report(&mut self, obstacle: Obstacle, span: Range<usize>) {
        (self.report)(Unfixed { obstacle, span });
    }
}

/// What a fix must know of a statement as a whole.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// An `INSERT` or a `REPLACE`. These are most of a dump, and have no body and no settings.
    Rows,
    /// It has a `;` inside, as the body of a trigger does.
    WithBody,
    Other,
}

impl Shape {
    fn of<A: Dialect>(statement: &Piece<'_, A>) -> Self {
        let text = statement.sent();
        if let Some(first) = DynTokens::new(statement.session(), text).next()
            && (first.is_word(text, "INSERT") || first.is_word(text, "REPLACE"))
        {
            return Self::Rows;
        }
        let has_body = memchr::memchr(b';', text).is_some()
            && statement.sent_tokens().any(|token| token.mark() == Some(Mark::Semicolon));
        if has_body { Self::WithBody } else { Self::Other }
    }
}

/// Whether every token of a piece that needed a fix has got one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    AllFixed,
    SomeUnfixed,
}

/// Whether the session of `to` accepts every value that some statements set.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Settings {
    Accepted,
    Rejected,
}

/// Whether `piece` sets a value that its own session rejects.
fn has_rejected_setting<D: Dialect>(piece: &Piece<'_, D>) -> bool {
    piece.notices().iter().any(|notice| notice.kind() == NoticeKind::Session)
}

/// Whether `;` can replace `terminator`. It can replace `$$` and `\G`, but longer backslash
/// commands, such as psql's `\gexec`, do more than send the statement.
#[inline]
fn only_ends_statement(terminator: &[u8]) -> bool {
    !matches!(terminator, [b'\\', _, _, ..])
}
