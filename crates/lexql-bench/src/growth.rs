//! Whether the work on a repeated pattern grows faster than the text. Work is counted by a hook that
//! the compiler inserts, so the result does not depend on the clock.

use std::fmt;
use std::hint::black_box;

use lexql::diff::{Diff, Fixer};
use lexql::mysql::{Digester, HintTokens};
use lexql::script::{Script, ScriptOptions, ScriptWriter, Splitter, TableFilter};
use lexql::{AnyDialect, Batch, Feed, InstructionSet, Lexer, MySql, guard, tables};

/// Four times the text may take this many times the work.
const MAX_GROWTH: u64 = 5;
const LENGTHS: [usize; 3] = [1500, 6000, 24_000];
/// The most parentheses that the outline follows.
const MAX_NESTING: usize = 1000;

/// A name, and work on a text in one or two sessions.
pub type Job = (&'static str, fn(&[AnyDialect; 2], &[u8]));

/// The lexer alone.
pub const LEX: Job = ("lex", |[session, _], text| {
    Lexer::new(session, text)
        .with_instruction_set(InstructionSet::portable())
        .for_each(|token| _ = black_box(token));
    Lexer::new(session, text).for_each(|token| _ = black_box(token.value(session, text)));
    let (mut lexer, mut batch) = (Lexer::new(session, text), Batch::new());
    while !lexer.next_batch(&mut batch).is_empty() {}
});

/// Everything that reads text.
pub const JOBS: [Job; 11] = [
    LEX,
    ("feed", |[session, _], text| _ = black_box(Feed::new(session, text).count())),
    ("split", |[session, _], text| {
        let (mut writer, mut filter) = (ScriptWriter::new(), TableFilter::new("a"));
        for piece in Script::new(session, text).flatten() {
            writer.write(&piece, b"", |_, bytes| _ = black_box(bytes));
            filter.pass(&piece, |_| {});
        }
    }),
    ("split routines in chunks", |[session, _], text| {
        let mut splitter =
            Splitter::with_options(session, ScriptOptions::new().with_routines(true));
        for chunk in text.chunks(7) {
            splitter.push(chunk);
            while let Ok(Some(_)) = splitter.next_piece() {}
        }
    }),
    ("diff", |[from, to], text| _ = black_box(Diff::new(from, to, text).count())),
    ("fix", |[from, to], text| {
        let mut fixer = Fixer::new(to);
        Script::new(from, text)
            .flatten()
            .for_each(|piece| fixer.fix(&piece, |bytes| _ = black_box(bytes), drop));
    }),
    ("log", |_, text| {
        for start in ["", "# Query_time: 1\n", "\t\t 1 Query\t"] {
            let mut reader =
                lexql::log::LogReader::new(std::io::Read::chain(start.as_bytes(), text));
            while let Ok(Some(_)) = reader.next_entry() {}
        }
    }),
    ("guards", |[session, _], text| {
        let query = &[b"SELECT ", text].concat();
        guard::redact(session, text, &mut Vec::new());
        black_box((
            guard::ReadOnly::new().check(session, query).is_ok(),
            guard::verb(session, text),
        ));
        black_box((
            guard::fingerprint(session, text, &mut String::new()).is_some(),
            guard::quote_string(session, text).is_ok(),
        ));
    }),
    // Past the limit on nesting, each token costs a constant factor more. A text that crosses the
    // limit would seem to grow too fast, so each side of it is a job of its own.
    ("tables within the limit on nesting", |[session, _], text| {
        // The first table of the `UPDATE` grows with the text, and each assignment is compared with it.
        let long_update = format!("UPDATE {} SET ", "t".repeat(text.len()));
        for start in ["SELECT 1 FROM ", "WITH RECURSIVE ", "INSERT INTO t VALUES ", &long_update] {
            find_tables(session, &[start.as_bytes(), shallow_start(text)].concat());
        }
    }),
    ("tables past the limit on nesting", |[session, _], text| {
        find_tables(session, &[&[b'('; MAX_NESTING + 1], text].concat());
    }),
    ("digest", |[session, _], text| {
        if let AnyDialect::MySql(session) = session {
            black_box(Digester::new().digest(session, text).is_ok());
            black_box(
                Lexer::new(session, text)
                    .flat_map(|token| HintTokens::new(session, text, token))
                    .count(),
            );
        }
    }),
];

fn find_tables(session: &AnyDialect, query: &[u8]) {
    black_box((tables::list(session, query).is_ok(), tables::summary(session, query)));
}

/// The start of `text`, up to the byte that would nest too deeply.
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

/// One job on one pattern.
#[derive(Debug)]
pub struct Trial<'a> {
    /// What is done.
    pub job: Job,
    /// The session, and the other side for a diff.
    pub sessions: [AnyDialect; 2],
    /// The start, the pattern that repeats, and the end.
    pub text: [&'a [u8]; 3],
    /// Reads the counter.
    pub work: fn() -> u64,
}

impl Trial<'_> {
    fn work_on(&self, repeats: usize) -> u64 {
        let [start, pattern, end] = self.text;
        let text = [start, &pattern.repeat(repeats), end].concat();
        let before = (self.work)();
        self.job.1(&self.sessions, &text);
        (self.work)() - before
    }

    /// Work that grows too fast at two sizes in a row. A limit or a buffer can make it do so at one.
    pub fn grows_too_fast(&self) -> bool {
        let mut work = LENGTHS.into_iter().map(|len| self.work_on(len / self.text[1].len()));
        let mut last = work.next().unwrap_or_default();
        work.all(|work| work > MAX_GROWTH * std::mem::replace(&mut last, work))
    }

    /// A cheap sign of that, on short text: later repeats cost a tenth more than earlier ones.
    pub fn speeds_up_early(&self) -> bool {
        let repeats = 128usize.div_ceil(self.text[1].len());
        let [one, two, four] = [1, 2, 4].map(|times| self.work_on(times * repeats));
        10 * four.saturating_sub(two) > 22 * two.saturating_sub(one)
    }

    /// Whether both tests catch a job that is known to be quadratic. If not, nothing is counted.
    pub fn sees_quadratic_work(work: fn() -> u64) -> bool {
        let job: Job =
            ("", |pair, text| (0..text.len()).step_by(64).for_each(|at| LEX.1(pair, &text[at..])));
        let sessions = [(); 2].map(|()| MySql::default().into());
        let trial = Trial { job, sessions, text: [b"", b"a ", b""], work };
        trial.speeds_up_early() && trial.grows_too_fast()
    }
}

impl fmt::Display for Trial<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ([from, to], [start, pattern, end]) =
            (&self.sessions, self.text.map(<[u8]>::escape_ascii));
        write!(f, "{} in {from} and {to}: `{start}`, `{pattern}` repeated, `{end}`", self.job.0)
    }
}
