//! `lexql digest` prints the hash and the normalized text of each statement.
//!
//! `SELECT 1` and `select 'a'` both have the text `SELECT ?`, and so the same hash. MySQL and
//! MariaDB get MySQL's digest, and the other dialects get lexql's own fingerprint. With
//! `--summary`, the statements that share a hash are counted, and printed as one entry at the end.

mod entry;
mod summary;

use std::borrow::Cow;
use std::ops::Range;

use lexql::guard::fingerprint;
use lexql::log::foreign_digests;
use lexql::mysql::{Digester, statements};
use lexql::script::{Piece, ScriptError};
use lexql::{AnyDialect, MySql, tables};

use self::entry::{Entry, Hash};
use self::summary::{Groups, Summary};
use crate::args::{DigestArgs, Format};
use crate::console::Console;
use crate::diagnostic::Severity;
use crate::input::Input;
use crate::listing::Policy;
use crate::report::{Checks, Report};
use crate::run::{OpenScript, each_input_with_events};
use crate::session::Setup;

/// A script hands its groups on once they take this much memory. Only the summary of all scripts
/// knows which of them fit the limit.
const MAX_PENDING_BYTES: usize = 128 << 10;

pub(crate) fn run(console: &Console, args: &DigestArgs) -> Result<(), String> {
    let setup = Setup::new(&args.dialect, &args.read)?;
    // Only MySQL 8.0 and later get their server's own hashes. Other dialects get a note.
    if let Some(note) = foreign_digests(&setup.session) {
        console.message(Severity::Note, note);
    }
    // This stays empty without `--summary`, because each entry is then printed at once.
    let mut summary = Summary::new(args.max_groups);
    each_input_with_events(
        console,
        &Input::scripts(console, &args.read),
        |script, emit| digest_script(script, &setup, args, emit),
        |_input, groups| summary.merge(groups),
    );
    summary.print(console, args);
    Ok(())
}

/// Hashes each statement of a script, and emits the groups that `--summary` has collected.
fn digest_script(
    script: OpenScript<'_>,
    setup: &Setup,
    args: &DigestArgs,
    emit: &mut dyn FnMut(Groups),
) -> Result<(), ScriptError> {
    let mut digester = Digester::new().with_max_digest_length(args.max_digest_length);
    let mut fingerprint_text = String::new();
    let mut groups = Groups::default();
    let console = script.console;
    let file = script.input.label();
    let checks = Checks { policy: Policy::StderrDescribed, ..Checks::STATEMENTS };
    let outcome = script.each_piece(setup, checks, |piece, report| {
        if !piece.is_statement() {
            return;
        }
        let mut recorder = Recorder {
            console,
            file,
            args,
            groups: &mut groups,
            emit,
            piece,
            line: piece.line(),
            line_counted_to: 0,
        };
        // MySQL and MariaDB have a MySQL session to compute digests in, and the others have none.
        match &piece.session().nearest_mysql() {
            Some(mysql) => recorder.add_digests(mysql, &mut digester, report),
            None => recorder.add_fingerprint(&mut fingerprint_text, report),
        }
    });
    emit(groups);
    outcome.result
}

/// Makes the entries for one piece of a script, and prints them or adds them to the groups.
struct Recorder<'a> {
    console: &'a Console,
    file: Option<&'a str>,
    args: &'a DigestArgs,
    groups: &'a mut Groups,
    emit: &'a mut dyn FnMut(Groups),
    piece: &'a Piece<'a, AnyDialect>,
    /// The line at offset `line_counted_to` of the piece's bytes.
    line: u64,
    line_counted_to: usize,
}

impl Recorder<'_> {
    /// Adds the fingerprint of the piece. `buffer` holds its text, and is reused for the next.
    #[inline]
    fn add_fingerprint(&mut self, buffer: &mut String, report: &mut Report<'_>) {
        let sql = self.piece.sent();
        match fingerprint(self.piece.session(), sql, buffer) {
            Some(found) => self.add(Hash::Fingerprint(found.hash()), found.text(), 0..sql.len()),
            None => report_lexical_errors(self.piece, report),
        }
    }

    /// Adds a digest for each statement in the piece. After `DELIMITER //`, the piece `DO 1; DO 2`
    /// has two. With `--raw` the whole query gets one digest.
    #[inline]
    fn add_digests(&mut self, mysql: &MySql, digester: &mut Digester, report: &mut Report<'_>) {
        let piece = self.piece;
        let sql = piece.sent();
        let is_raw = self.args.read.raw;
        // Nearly every piece is plainly one statement, and needs no pass to split it.
        // `text_to_digest` respells what MySQL 8.0's lexer would misread in a query of MariaDB or
        // MySQL 5.7, such as `/*M! , 1 */`. It borrows the text if nothing needs that.
        // `digest_single` gives `None` for a lexical error, or if the text must be split first.
        if matches!(piece.session().text_to_digest(sql), Cow::Borrowed(_))
            && let Some((digest, len_without_semicolon)) = digester.digest_single(mysql, sql)
        {
            let len = if is_raw { sql.len() } else { len_without_semicolon };
            self.add(Hash::Digest(digest.hash()), digest.text(), 0..len);
            return;
        }
        let whole = 0..sql.len();
        let spans = if is_raw { vec![whole] } else { statement_spans(piece.session(), sql) };
        let mut has_lexical_error = false;
        for span in spans {
            match digester.digest(mysql, &piece.session().text_to_digest(&sql[span.clone()])) {
                Ok(digest) => self.add(Hash::Digest(digest.hash()), digest.text(), span),
                Err(_) => has_lexical_error = true,
            }
        }
        if has_lexical_error {
            report_lexical_errors(piece, report);
        }
    }

    /// Adds the entry for the statement at `sent_span` of the bytes that the server gets.
    fn add(&mut self, hash: Hash, text: &str, sent_span: Range<usize>) {
        let piece = self.piece;
        // A summary takes another pass, so it is made only if it will be printed.
        let mut query_summary = String::new();
        if self.args.format == Format::Jsonl && !self.groups.contains(hash) {
            query_summary = tables::summary(piece.session(), &piece.sent()[sent_span.clone()]);
        }
        // The server does not get embedded client commands, so the offsets in the input differ.
        let span = piece.span_of_sent(sent_span);
        let piece_start = piece.span().start;
        let entry = Entry {
            hash,
            text: text.into(),
            query_summary,
            span: piece_start + span.start as u64..piece_start + span.end as u64,
            line: self.line_at(span.start),
            file: self.file.map(Cow::from),
            count: 1,
        };
        if self.args.summary {
            self.groups.add(entry);
            if self.groups.bytes() >= MAX_PENDING_BYTES {
                (self.emit)(std::mem::take(self.groups));
            }
        } else {
            entry.print(&mut self.console.out(), self.args);
        }
    }

    /// Returns the line at `offset` of the piece's bytes. Offsets must not decrease from call to
    /// call.
    #[inline]
    fn line_at(&mut self, offset: usize) -> u64 {
        let uncounted = &self.piece.bytes()[self.line_counted_to..offset];
        self.line += uncounted.iter().filter(|&&byte| byte == b'\n').count() as u64;
        self.line_counted_to = offset;
        self.line
    }
}

/// Splits SQL that the client sends as one query into statements, as MySQL's or MariaDB's server
/// does.
fn statement_spans(session: &AnyDialect, sql: &[u8]) -> Vec<Range<usize>> {
    match session {
        AnyDialect::MySql(session) => statements(session, sql).collect(),
        AnyDialect::MariaDb(session) => statements(session, sql).collect(),
        // The other dialects get fingerprints, and never come here.
        _ => Vec::new(),
    }
}

/// Reports why a statement has no hash.
fn report_lexical_errors(piece: &Piece<'_, AnyDialect>, report: &mut Report<'_>) {
    let mut has_reported = false;
    for token in piece.sent_tokens() {
        if token.fault().is_some() {
            report.check_token(piece, token);
            has_reported = true;
        }
    }
    // MariaDB and MySQL 5.7 are hashed by MySQL 8.0's lexer, which may refuse what theirs accept.
    if !has_reported {
        let message = "this statement has no digest, because MySQL's lexer finds an error in it";
        report.add(Severity::Error, "no-digest", piece, 0..0, message);
    }
}
