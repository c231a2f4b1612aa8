//! Warns about a file that was plainly written for another dialect, or is a log and not a script.

use super::advice::Advice;
use super::diagnostic::Finding;
use super::registry;
use super::reporter::Reporter;
use crate::script::client::{Client, Origin};
use crate::{Dialect, Kind};

/// A file shows where it comes from within this many bytes.
const FILE_HEAD: u64 = 256_000;
/// Only this many bytes of a piece are searched for comments.
const PIECE_HEAD: usize = 4096;

/// What a file turns out to be, if it is not a script of the dialect that reads it.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "__any-dialect"), allow(dead_code))]
enum ForeignFile {
    Log,
    Script { dialect: &'static str },
}

/// Asks each dialect's client whether it recognises the start of a statement or a comment, such as
/// the header of a dump. A file gets at most one warning.
#[derive(Debug)]
pub(super) struct FileTypeRules {
    built_ins: BuiltIns,
    has_warned: bool,
}

impl FileTypeRules {
    pub(super) fn new() -> Self {
        Self { built_ins: BuiltIns::new(), has_warned: false }
    }

    /// Searches the current piece, if it is near the start of the file. `client` is that of the
    /// script's dialect.
    #[inline]
    pub(super) fn check(
        &mut self,
        client: &mut dyn Client,
        reporter: &mut Reporter<'_, impl Dialect>,
    ) {
        if reporter.piece.span().start < FILE_HEAD && !self.has_warned {
            self.search_piece(client, reporter);
        }
    }

    /// Looks for a sign at the start of the piece, and then at each of its first comments.
    fn search_piece(&mut self, client: &mut dyn Client, reporter: &mut Reporter<'_, impl Dialect>) {
        let piece = reporter.piece;
        let text = piece.sent();
        if let Some(file) = self.recognise(client, text) {
            return self.warn(file, 0, reporter);
        }
        // Most statements have no block comment, and need not be lexed.
        let head = &text[..text.len().min(PIECE_HEAD)];
        if piece.is_statement() && !has_block_comment_opener(head) {
            return;
        }
        for token in piece.sent_tokens().take_while(|token| token.start() < PIECE_HEAD) {
            if token.kind() == Kind::Comment
                && let Some(file) = self.recognise(client, &text[token.start()..])
            {
                return self.warn(file, token.start(), reporter);
            }
        }
    }

    /// Says what kind of file `text` is a sign of, unless it is a script of the current dialect.
    fn recognise(&mut self, own_client: &mut dyn Client, text: &[u8]) -> Option<ForeignFile> {
        // The script's own dialect goes first, because related dialects share some signs.
        match own_client.recognise(text) {
            Some(Origin::Log) => Some(ForeignFile::Log),
            // It is a script of the dialect that reads it, so all is well.
            Some(_) => None,
            None => self.built_ins.recognise(text),
        }
    }

    /// Reports the rest of the line from `start`, where the sign was found.
    #[cold]
    fn warn(&mut self, file: ForeignFile, start: usize, reporter: &mut Reporter<'_, impl Dialect>) {
        self.has_warned = true;
        let rest = &reporter.piece.sent()[start..];
        let line_len = memchr::memchr2(b'\r', b'\n', rest).unwrap_or(rest.len());
        let span = start..start + line_len;
        match file {
            ForeignFile::Log => {
                let message = "this looks like a server's log, not a SQL script";
                let finding = Finding::new(registry::LOG_FILE, &message);
                reporter.report_sent(finding.with_advice(Advice::ReadAsLog), span);
            }
            ForeignFile::Script { dialect } => {
                let message = format!("this looks like a file for {dialect}");
                let finding = Finding::new(registry::OTHER_DIALECT, &message);
                let advice = Advice::UseDialect { name: dialect };
                reporter.report_sent(finding.with_advice(advice), span);
            }
        }
    }
}

fn has_block_comment_opener(text: &[u8]) -> bool {
    memchr::memchr_iter(b'/', text).any(|slash| text.get(slash + 1) == Some(&b'*'))
}

/// A session of each dialect that is compiled in.
#[derive(Debug)]
struct BuiltIns {
    #[cfg(feature = "__any-dialect")]
    sessions: Vec<crate::AnyDialect>,
}

impl BuiltIns {
    fn new() -> Self {
        Self {
            #[cfg(feature = "__any-dialect")]
            sessions: crate::AnyDialect::NAMES.iter().flat_map(|name| name.parse()).collect(),
        }
    }

    /// Returns the answer of the first dialect whose client recognises `text`.
    #[cfg(feature = "__any-dialect")]
    fn recognise(&mut self, text: &[u8]) -> Option<ForeignFile> {
        use crate::script::ScriptDialect;

        for session in &mut self.sessions {
            match session.client().recognise(text) {
                Some(Origin::Log) => return Some(ForeignFile::Log),
                Some(_) => return Some(ForeignFile::Script { dialect: session.name() }),
                None => {}
            }
        }
        None
    }

    #[cfg(not(feature = "__any-dialect"))]
    fn recognise(&mut self, _text: &[u8]) -> Option<ForeignFile> {
        None
    }
}
