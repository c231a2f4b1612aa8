//! `lexql digest` prints the hash and the normalized text of each statement.
//!
//! `SELECT 1` and `select 'a'` both have the text `SELECT ?`, and so the same hash. MySQL and
//! MariaDB get MySQL's digest, and the other dialects get lexql's own fingerprint. With
//! `--summary`, the statements that share a hash are counted, and printed as one entry at the end.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

use lexql::guard::fingerprint;
use lexql::log::foreign_digests;
use lexql::mysql::{Digester, statements};
use lexql::script::{Piece, ScriptError};
use lexql::{AnyDialect, MySql, tables};

use crate::args::{DigestArgs, Format};
use crate::console::Console;
use crate::diagnostic::Severity;
use crate::input::Input;
use crate::json;
use crate::output::Output;
use crate::report::{Checks, Report};
use crate::run::{OpenScript, each_input_with_events};
use crate::session::Setup;
use crate::text::{DIMMED, escaped};

/// The text form of `--summary` shows this many bytes of a hash.
const SHORT_HASH: usize = 4;

pub(crate) fn run(console: &Console, args: &DigestArgs) -> Result<(), String> {
    let setup = Setup::new(&args.dialect, &args.read)?;
    if let Some(note) = foreign_digests(&setup.session) {
        console.message(Severity::Note, note);
    }
    // This stays empty without `--summary`, because each entry is then printed at once.
    let mut groups = Groups::default();
    each_input_with_events(
        console,
        &Input::scripts(console, &args.read),
        |script, emit| digest_script(script, &setup, args, emit),
        |_input, script_groups| groups.merge(script_groups),
    );
    groups.entries.sort_by_key(|entry| Reverse(entry.count));
    for entry in &groups.entries {
        entry.print(&mut console.out(), args);
    }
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
    let outcome = script.each_piece(setup, Checks::STATEMENTS, |piece, report| {
        if !piece.is_statement() {
            return;
        }
        let mut recorder = Recorder {
            console,
            file,
            args,
            groups: &mut groups,
            piece,
            line: piece.line(),
            line_counted_to: 0,
        };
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
        if self.args.format == Format::Jsonl && !self.groups.index_of.contains_key(&hash) {
            query_summary = tables::summary(piece.session(), &piece.sent()[sent_span.clone()]);
        }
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

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Hash {
    /// MySQL's digest, which is a SHA-256.
    Digest([u8; 32]),
    /// lexql's own fingerprint, which is an XXH3-128.
    Fingerprint([u8; 16]),
}

impl Hash {
    fn bytes(&self) -> &[u8] {
        match self {
            Self::Digest(bytes) => bytes,
            Self::Fingerprint(bytes) => bytes,
        }
    }
}

/// One line of output: a statement, or with `--summary` all statements that share a hash. The
/// position and the query summary are then those of the first.
struct Entry<'a> {
    hash: Hash,
    /// The normalized text.
    text: Cow<'a, str>,
    /// The statement's operations and tables, such as `SELECT orders`. Only JSON has this.
    query_summary: String,
    span: Range<u64>,
    line: u64,
    file: Option<Cow<'a, str>>,
    count: u64,
}

impl Entry<'_> {
    fn into_owned(self) -> Entry<'static> {
        let text = Cow::Owned(self.text.into_owned());
        let file = self.file.map(|file| Cow::Owned(file.into_owned()));
        Entry { text, file, ..self }
    }

    fn print(&self, out: &mut Output, args: &DigestArgs) {
        match args.format {
            Format::Jsonl => self.print_json(out, args),
            Format::Text => self.print_text(out, args),
        }
    }

    #[inline]
    fn print_json(&self, out: &mut Output, args: &DigestArgs) {
        let (hash_key, text_key) = match self.hash {
            Hash::Digest(_) => ("digest", "digest_text"),
            Hash::Fingerprint(_) => ("fingerprint", "fingerprint_text"),
        };
        json::put_record(out, self.file.as_deref(), |object| {
            object.hex(hash_key, self.hash.bytes()).string(text_key, &self.text);
            object.number("start", self.span.start).number("end", self.span.end);
            object.number("line", self.line);
            if args.summary {
                object.number("count", self.count);
            }
            object.string("summary", &self.query_summary);
        });
    }

    /// Prints the hash and the text. A summary starts with the count, and shortens the hash. The
    /// position follows as a comment, in a summary or if there are several files.
    #[inline]
    fn print_text(&self, out: &mut Output, args: &DigestArgs) {
        if args.summary {
            write!(out, "{:>7}  ", self.count);
            out.styled(DIMMED, |out| out.put_hex(&self.hash.bytes()[..SHORT_HASH]));
        } else {
            out.put_hex(self.hash.bytes());
        }
        out.put("  ");
        out.put(&*escaped(&self.text));
        if let Some(file) = &self.file {
            out.styled(DIMMED, |out| write!(out, "  -- {}:{}", escaped(file), self.line));
        } else if args.summary {
            out.styled(DIMMED, |out| write!(out, "  -- line {}", self.line));
        }
        out.put("\n");
    }
}

/// The entries of `--summary`: one for each hash, in the order in which the hashes first came.
#[derive(Default)]
struct Groups {
    entries: Vec<Entry<'static>>,
    index_of: HashMap<Hash, usize>,
}

impl Groups {
    /// Adds the entry's count to the group of its hash, or keeps the entry if its hash is new.
    fn add(&mut self, entry: Entry<'_>) {
        let index = *self.index_of.entry(entry.hash).or_insert(self.entries.len());
        match self.entries.get_mut(index) {
            Some(group) => group.count += entry.count,
            None => self.entries.push(entry.into_owned()),
        }
    }

    fn merge(&mut self, other: Self) {
        for entry in other.entries {
            self.add(entry);
        }
    }
}
