//! Tests whether the work on a repeated pattern grows faster than the text.
//!
//! A reader that searched ahead for `*/` at each `/*`, for example, would take quadratic time on
//! `/*/*/*...`. Work is counted by a hook that the compiler inserts, so the result does not depend
//! on the clock.

use std::fmt;
use std::hint::black_box;
use std::io::Read;

use lexql::diff::{Diff, Fixer};
use lexql::log::LogReader;
use lexql::mysql::{Digester, HintTokens};
use lexql::script::{Script, ScriptOptions, ScriptWriter, Splitter, TableFilter};
use lexql::{AnyDialect, Batch, Feed, InstructionSet, Lexer, MySql, guard, tables};

/// The lengths at which work is compared. Each is four times the one before.
const LENGTHS: [usize; 3] = [1500, 6000, 24_000];
/// When the text is quadrupled, the work may grow by at most this factor.
const MAX_GROWTH: u64 = 5;
/// The shortest text of [`Trial::speeds_up_early`].
const EARLY_LEN: usize = 128;
/// The deepest nesting of parentheses that the outline tracks.
const MAX_NESTING: usize = 1000;

/// The name of a job, and the function that does it. That takes two sessions and a text, but only a
/// diff and a fix use the second session.
pub type Job = (&'static str, fn(&[AnyDialect; 2], &[u8]));

/// The job that runs only the lexer.
pub const LEX: Job = ("lex", lex);

/// A job for each part of the library that reads text.
pub const JOBS: [Job; 11] = [
    LEX,
    ("feed", feed),
    ("split", split),
    ("split routines in chunks", split_routines_in_chunks),
    ("diff", diff),
    ("fix", fix),
    ("log", read_logs),
    ("guards", guards),
    // Past the limit on nesting, each token costs a constant factor more. A text that crosses the
    // limit would seem to grow too fast, so each side of it is a job of its own.
    ("tables within the limit on nesting", tables_within_nesting_limit),
    ("tables past the limit on nesting", tables_past_nesting_limit),
    ("digest", digest),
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
    for header in ["", "# Query_time: 1\n", "\t\t 1 Query\t"] {
        let mut reader = LogReader::new(header.as_bytes().chain(text));
        while let Ok(Some(_)) = reader.next_entry() {}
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
    let AnyDialect::MySql(session) = session else { return };
    black_box(Digester::new().digest(session, text).is_ok());
    for token in Lexer::new(session, text) {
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

/// A test of one job on more and more repeats of one pattern.
#[derive(Debug)]
pub struct Trial<'a> {
    /// The job whose work is counted.
    pub job: Job,
    /// The session, and the other side for a diff.
    pub sessions: [AnyDialect; 2],
    /// The text before the repeats, the pattern that repeats, and the text after the repeats.
    pub text: [&'a [u8]; 3],
    /// Returns the work that the program has done so far.
    pub work: fn() -> u64,
}

impl Trial<'_> {
    fn pattern_len(&self) -> usize {
        let [_start, pattern, _end] = self.text;
        pattern.len()
    }

    /// Runs the job on a text with this many repeats of the pattern, and returns the work it took.
    fn work_on(&self, repeats: usize) -> u64 {
        let [start, pattern, end] = self.text;
        let text = [start, &pattern.repeat(repeats), end].concat();
        let (_name, run_job) = self.job;
        let before = (self.work)();
        run_job(&self.sessions, &text);
        (self.work)() - before
    }

    /// Quadruples the text twice, and returns whether the work grows more than fivefold both times.
    /// Reaching a limit or outgrowing a buffer can make it do so once.
    pub fn grows_too_fast(&self) -> bool {
        let mut previous_work = self.work_on(LENGTHS[0] / self.pattern_len());
        for len in &LENGTHS[1..] {
            let work = self.work_on(len / self.pattern_len());
            if work <= MAX_GROWTH * previous_work {
                return false;
            }
            previous_work = work;
        }
        true
    }

    /// Returns whether, on a short text, later repeats cost over a tenth more than earlier ones.
    /// That is a cheap sign that the work may [grow too fast](Self::grows_too_fast).
    pub fn speeds_up_early(&self) -> bool {
        let repeats = EARLY_LEN.div_ceil(self.pattern_len());
        let [single, double, quadruple] = [1, 2, 4].map(|times| self.work_on(times * repeats));
        // Subtracting removes the fixed costs. The second step adds twice as much text as the
        // first.
        let first_step = double.saturating_sub(single);
        let second_step = quadruple.saturating_sub(double);
        10 * second_step > 11 * 2 * first_step
    }

    /// Returns whether both tests catch a job that is known to be quadratic. If they do not, the
    /// program was built without the hook, and `work` counts nothing.
    pub fn sees_quadratic_work(work: fn() -> u64) -> bool {
        let trial = Trial {
            job: ("lex the suffixes", lex_suffixes),
            sessions: [MySql::default().into(), MySql::default().into()],
            text: [b"", b"a ", b""],
            work,
        };
        trial.speeds_up_early() && trial.grows_too_fast()
    }
}

/// Tokenizes `text` again from every 64th byte on, which takes quadratic time on purpose.
fn lex_suffixes(sessions: &[AnyDialect; 2], text: &[u8]) {
    for start in (0..text.len()).step_by(64) {
        lex(sessions, &text[start..]);
    }
}

impl fmt::Display for Trial<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, _run_job) = self.job;
        let [from, to] = &self.sessions;
        let [start, pattern, end] = self.text.map(<[u8]>::escape_ascii);
        write!(f, "{name} in {from} and {to}: `{start}`, `{pattern}` repeated, `{end}`")
    }
}
