//! A job for each part of the library that reads text.

use std::hint::black_box;
use std::io::Read;

use lexql::check::{CheckOptions, check_script};
use lexql::diff::{Diff, Fixer};
use lexql::log::{LogReader, RankOptions, rank};
use lexql::mysql::{Digester, HintTokens, SessionTracker};
use lexql::place::{LineIndex, Unit};
use lexql::script::{Script, ScriptOptions, ScriptWriter, Splitter, TableFilter};
use lexql::{AnyDialect, Batch, Feed, InstructionSet, Lexer, guard, tables};

/// The deepest nesting of parentheses that the outline tracks.
const MAX_NESTING: usize = 1000;
/// What makes a text a whole log, the query of a slow log, or the query of a general log.
const LOG_HEADERS: [&str; 3] = ["", "# Query_time: 1\n", "\t\t 1 Query\t"];

/// Something that the library does with a text.
#[derive(Clone, Copy, Debug)]
pub struct Job {
    pub(super) name: &'static str,
    /// It takes two sessions and the text. Only a diff and a fix use the second session.
    pub(super) run: fn(&[AnyDialect; 2], &[u8]),
    /// The counter of steps loses counts when threads share it, so only bytes are compared then.
    pub(super) uses_threads: bool,
}

impl Job {
    pub(super) const fn new(name: &'static str, run: fn(&[AnyDialect; 2], &[u8])) -> Self {
        Self { name, run, uses_threads: false }
    }
}

/// The job that runs only the lexer.
pub const LEX: Job = Job::new("lex", lex);

/// Every job.
pub const JOBS: [Job; 14] = [
    LEX,
    Job::new("feed", feed),
    Job::new("split", split),
    Job::new("split routines in chunks", split_routines_in_chunks),
    Job::new("check", check),
    Job::new("sessions and positions", sessions_and_positions),
    Job::new("diff", diff),
    Job::new("fix", fix),
    Job::new("read logs", read_logs),
    Job { uses_threads: true, ..Job::new("rank logs", rank_logs) },
    Job::new("guards", guards),
    // Past the limit on nesting, each token costs a constant factor more. A text that crosses the
    // limit would seem to grow too fast, so each side of it is a job of its own.
    Job::new("tables within the limit on nesting", tables_within_nesting_limit),
    Job::new("tables past the limit on nesting", tables_past_nesting_limit),
    Job::new("digest", digest),
];

/// Tokenizes `text` without vector kernels, then with them and each token's value, then in batches.
fn lex([session, _]: &[AnyDialect; 2], text: &[u8]) {
    for token in Lexer::new(session, text).with_instruction_set(InstructionSet::portable()) {
        black_box(token);
    }
    for token in Lexer::new(session, text) {
        black_box(token.value(session, text));
    }
    let mut lexer = Lexer::new(session, text);
    let mut batch = Batch::new();
    while !lexer.next_batch(&mut batch).is_empty() {}
}

/// Reads the tokens as the server's parser would get them.
fn feed([session, _]: &[AnyDialect; 2], text: &[u8]) {
    black_box(Feed::new(session, text).count());
}

/// Splits `text` into pieces, writes them as a script again, and filters them by table.
fn split([session, _]: &[AnyDialect; 2], text: &[u8]) {
    let mut writer = ScriptWriter::new();
    let mut filter = TableFilter::new("a");
    for piece in Script::new(session, text).flatten() {
        writer.write(&piece, b"", |_kind, bytes| discard(bytes));
        filter.pass(&piece, |_kept| {});
    }
}

/// Pushes `text` to a splitter a few bytes at a time, which must not scan a statement again for
/// each.
fn split_routines_in_chunks([session, _]: &[AnyDialect; 2], text: &[u8]) {
    const CHUNK_LEN: usize = 7;
    let mut splitter = Splitter::with_options(session, ScriptOptions::new().with_routines(true));
    for chunk in text.chunks(CHUNK_LEN) {
        splitter.push(chunk);
        while let Ok(Some(_)) = splitter.next_piece() {}
    }
}

fn diff([from, to]: &[AnyDialect; 2], text: &[u8]) {
    black_box(Diff::new(from, to, text).count());
}

fn fix([from, to]: &[AnyDialect; 2], text: &[u8]) {
    let mut fixer = Fixer::new(to);
    for piece in Script::new(from, text).flatten() {
        fixer.fix(&piece, discard, drop);
    }
}

/// Reads `text` as a whole log, as the query of a slow log, and as the query of a general log.
fn read_logs(_sessions: &[AnyDialect; 2], text: &[u8]) {
    for header in LOG_HEADERS {
        let mut reader = LogReader::new(header.as_bytes().chain(text));
        while let Ok(Some(_)) = reader.next_entry() {}
    }
}

/// Ranks `text` as a log, in the same three ways.
fn rank_logs(_sessions: &[AnyDialect; 2], text: &[u8]) {
    for header in LOG_HEADERS {
        let log = Ok(header.as_bytes().chain(text));
        black_box(rank([log], &RankOptions::new().with_samples(true), drop));
    }
}

/// Checks `text` with every rule, the read-only check among them.
fn check([session, _]: &[AnyDialect; 2], text: &[u8]) {
    let options = CheckOptions::new().with_read_only(guard::ReadOnly::new());
    black_box(check_script(session, text, &options, drop).is_ok());
}

/// Tracks MySQL's session as a proxy does, and finds the line and column of each token.
fn sessions_and_positions([session, _]: &[AnyDialect; 2], text: &[u8]) {
    if let AnyDialect::MySql(session) = session {
        black_box(SessionTracker::new(*session).feed(text));
    }
    let index = LineIndex::new(session, text, Unit::Utf16);
    for token in Lexer::new(session, text) {
        black_box(index.place(token.start()));
    }
}

/// Runs the functions of `lexql::guard`.
fn guards([session, _]: &[AnyDialect; 2], text: &[u8]) {
    guard::redact(session, text, &mut Vec::new());
    // Without the `SELECT`, the read-only check would refuse most texts at their first token.
    let query = [b"SELECT ", text].concat();
    black_box(guard::ReadOnly::new().check(session, &query).is_ok());
    black_box(guard::verb(session, text));
    black_box(guard::fingerprint(session, text, &mut String::new()).is_some());
    black_box(guard::quote_string(session, text).is_ok());
}

/// Finds the tables of statements that go on with `text` in various clauses.
fn tables_within_nesting_limit([session, _]: &[AnyDialect; 2], text: &[u8]) {
    // The first table of the `UPDATE` grows with the text, and each assignment is compared with it.
    let long_update = format!("UPDATE {} SET ", "t".repeat(text.len()));
    for start in ["SELECT 1 FROM ", "WITH RECURSIVE ", "INSERT INTO t VALUES ", &long_update] {
        find_tables(session, &[start.as_bytes(), shallow_start(text)].concat());
    }
}

fn tables_past_nesting_limit([session, _]: &[AnyDialect; 2], text: &[u8]) {
    find_tables(session, &[&[b'('; MAX_NESTING + 1], text].concat());
}

/// Computes MySQL's digest, and tokenizes the inside of each optimizer hint.
fn digest([session, _]: &[AnyDialect; 2], text: &[u8]) {
    // The digester and the lexer of hints take only a MySQL session.
    let AnyDialect::MySql(session) = session else { return };
    black_box(Digester::new().digest(session, text).is_ok());
    for token in Lexer::new(session, text) {
        // A token that is not a hint has no tokens inside it.
        black_box(HintTokens::new(session, text, token).count());
    }
}

/// Ignores output, but keeps the compiler from skipping the work of making it.
fn discard(output: &[u8]) {
    black_box(output);
}

fn find_tables(session: &AnyDialect, query: &[u8]) {
    black_box((tables::list(session, query).is_ok(), tables::summary(session, query)));
}

/// Returns the start of `text`, up to the byte that would nest too deeply.
fn shallow_start(text: &[u8]) -> &[u8] {
    let mut depth: usize = 0;
    for (offset, byte) in text.iter().enumerate() {
        match byte {
            b'(' | b'[' | b'{' if depth == MAX_NESTING => return &text[..offset],
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    text
}
