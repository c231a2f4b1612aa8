//! A script of one dialect, spelled for another.

mod comments;
mod encoding;
mod literals;
mod obstacle;
mod rewrite;
mod shortcuts;
mod spelling;

use std::ops::Range;

use lexql_core::DynTokens;

use super::words::Pair;
use crate::script::client::Frame;
use crate::script::{
    Aside, NoticeKind, Piece, PieceKind, ScriptDialect, ScriptOptions, ScriptWriter, Splitter,
};
use crate::{Batch, Dialect, Mark, Token};
pub use encoding::has_decoder;
pub use obstacle::{Obstacle, Unfixed};
pub(super) use spelling::{Speller, Spelling};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
/// A longer statement is taken not to change the session.
const MAX_FOLLOWED: usize = 64 << 10;

/// Writes the pieces of a script so that another dialect reads the same tokens: strings, blobs,
/// names, comments, terminators, and operators that have an equal. All other bytes stay as they
/// are. It mends spelling, and no types, functions or grammar.
///
/// ```
/// use lexql::diff::Fixer;
/// use lexql::script::Script;
/// use lexql::{MySql, Sqlite};
///
/// let (mut fixer, mut script, mut left) = (Fixer::new(&Sqlite::default()), Vec::new(), Vec::new());
/// for piece in Script::new(&MySql::default(), r#"SELECT "it\'s", 0x41, @a # a note"#) {
///     fixer.fix(&piece?, |bytes| script.extend_from_slice(bytes), |unfixed| left.push(unfixed.span()));
/// }
/// assert_eq!(script, b"SELECT 'it''s', x'41', @a -- a note");
/// assert_eq!(left, [22..23]);
/// # Ok::<(), lexql::script::ScriptError>(())
/// ```
#[derive(Debug)]
pub struct Fixer<B> {
    /// It reads the mended statements that may change the session, and so holds that of `to`.
    reader: Splitter<B>,
    speller: Speller,
    batch: Batch,
    /// What ends the last statement in place of its terminator.
    frame: Option<Frame>,
    is_mid_line: bool,
    is_in_data: bool,
}

type Put<'f> = &'f mut dyn FnMut(&[u8]);
type Leave<'f> = &'f mut dyn FnMut(Obstacle, Range<usize>);

impl<B: ScriptDialect> Fixer<B> {
    /// A fixer for a script that starts in the session `to`, and follows its own `SET`s from there.
    pub fn new(to: &B) -> Self {
        let (speller, batch) = Default::default();
        Self {
            reader: Splitter::new(to),
            speller,
            batch,
            frame: None,
            is_mid_line: false,
            is_in_data: false,
        }
    }

    /// As [`new`](Self::new), but it writes UTF-8 whatever character set the script names.
    #[doc(hidden)]
    pub fn in_utf8(to: &B) -> Self {
        let reader = Splitter::with_options(to, ScriptOptions::new().with_utf8(true));
        Self { reader, ..Self::new(to) }
    }

    /// Calls `put` on the bytes to write for the next piece, and `left` on each thing in it that
    /// stays although the sides read it differently. Give it all pieces, in order.
    pub fn fix<A: Dialect>(
        &mut self,
        piece: &Piece<'_, A>,
        mut put: impl FnMut(&[u8]),
        mut left: impl FnMut(Unfixed),
    ) {
        let (from, bytes, mut is_mid_line) = (piece.session(), piece.bytes(), self.is_mid_line);
        let put = &mut |bytes: &[u8]| {
            is_mid_line = bytes.last().map_or(is_mid_line, |&last| last != b'\n');
            put(bytes)
        };
        let leave = &mut |obstacle, span| left(Unfixed { obstacle, span });
        let has_same_client = from.usage().is_same_client(self.reader.session().usage());
        let was_in_data = std::mem::replace(&mut self.is_in_data, piece.kind() == PieceKind::Data);
        match piece.kind() {
            PieceKind::Statement => self.fix_statement(piece, has_same_client, put, leave),
            PieceKind::Trivia
                if has_same_client
                    || bytes == b"\n"
                    || piece.span().start == 0 && bytes == BYTE_ORDER_MARK =>
            {
                put(bytes)
            }
            PieceKind::Trivia => _ = self.fix_tokens(piece, put, leave),
            // Other terminators that start with a backslash do more than send.
            PieceKind::Terminator if !has_same_client && !matches!(bytes, [b'\\', _, _, ..]) => {
                match self.frame.take() {
                    Some(frame) => put(frame.after().as_bytes()),
                    None => put(b";"),
                }
            }
            PieceKind::Command
                if !has_same_client && from.usage().diff().sets_terminator(bytes) => {}
            kind => {
                put(bytes);
                if !has_same_client && !was_in_data {
                    leave(Obstacle::Client, 0..bytes.len());
                } else if has_same_client && (kind == PieceKind::Data || piece.is_needed_command())
                {
                    self.follow(bytes, if kind == PieceKind::Data { "" } else { "\n" });
                }
            }
        }
        self.is_mid_line = is_mid_line;
    }

    fn fix_statement<A: Dialect>(
        &mut self,
        piece: &Piece<'_, A>,
        has_same_client: bool,
        put: Put<'_>,
        leave: Leave<'_>,
    ) {
        let (from, sent) = (piece.session(), piece.sent());
        let verb = DynTokens::new(from, sent).next();
        let has_rows =
            verb.is_some_and(|verb| verb.is_word(sent, "INSERT") || verb.is_word(sent, "REPLACE"));
        let is_semicolon = |token: Token| token.mark() == Some(Mark::Semicolon);
        let has_body = !has_rows
            && memchr::memchr(b';', sent).is_some()
            && piece.sent_tokens().any(is_semicolon);
        if !has_same_client {
            piece.asides().iter().map(Aside::span).for_each(|span| leave(Obstacle::Client, span));
            self.frame = has_body
                .then(|| ScriptWriter::frame(self.reader.session(), sent))
                .filter(|frame| !frame.before().is_empty());
            if let Some(frame) = &self.frame {
                put(if self.is_mid_line { b"\n" } else { b"" });
                put(frame.before().as_bytes());
            }
        }
        let (is_followed, mut mended) =
            (!has_rows && !has_body && sent.len() <= MAX_FOLLOWED, Vec::new());
        let mut put_and_keep = |bytes: &[u8]| {
            mended.extend_from_slice(if is_followed { bytes } else { &[] });
            put(bytes)
        };
        let is_whole = self.fix_tokens(piece, &mut put_and_keep, leave);
        let was_refused = piece.notices().iter().any(|notice| notice.kind() == NoticeKind::Session);
        if is_followed && is_whole && self.follow(&mended, "\n;\n") && !was_refused {
            leave(Obstacle::Setting, 0..piece.bytes().len());
        }
        if let Some(frame) = self.frame.take_if(|_| !piece.has_terminator()) {
            put(frame.after().as_bytes());
        }
    }

    /// Follows the session of `to` through `text`, and says whether it refuses a setting there.
    fn follow(&mut self, text: &[u8], end: &str) -> bool {
        // A line feed first, so that no statement is taken for a compressed file.
        [&b"\n"[..], text, end.as_bytes()]
            .into_iter()
            .skip(usize::from(end.is_empty()))
            .for_each(|part| self.reader.push(part));
        let mut is_refused = false;
        while let Ok(Some(piece)) = self.reader.next_piece() {
            is_refused |= piece.notices().iter().any(|notice| notice.kind() == NoticeKind::Session);
        }
        is_refused
    }

    /// False if something is left.
    fn fix_tokens<A: Dialect>(
        &mut self,
        piece: &Piece<'_, A>,
        put: Put<'_>,
        leave: Leave<'_>,
    ) -> bool {
        let (pair, bytes) = (
            Pair { from: piece.session(), to: self.reader.session(), text: piece.sent() },
            piece.bytes(),
        );
        let (mut lexer, mut written, mut is_whole, mut before) =
            (piece.sent_tokens(), 0, true, None);
        let shortcuts = self.speller.start(pair);
        while let tokens @ [_, ..] = lexer.next_batch(&mut self.batch) {
            for &token in tokens {
                if token.start() < self.speller.absorbs_until
                    || !shortcuts.is_surely_same(pair.text, before, token)
                {
                    let span = piece.span_of_sent(token.span());
                    match self.speller.spell(pair, before, token) {
                        Spelling::Same => {}
                        Spelling::Write(text) => {
                            put(&bytes[written..span.start]);
                            put(text);
                            written = span.end;
                        }
                        Spelling::Cannot(obstacle) => {
                            is_whole = false;
                            leave(obstacle, span);
                        }
                    }
                }
                before = std::hint::select_unpredictable(token.is_trivia(), before, Some(token));
            }
        }
        put(&bytes[written..]);
        is_whole
    }
}
