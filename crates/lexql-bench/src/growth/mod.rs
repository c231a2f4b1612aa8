//! Tests whether the work on a repeated pattern grows faster than the text.
//!
//! A reader that searched ahead for `*/` at each `/*`, for example, would take quadratic time on
//! `/*/*/*...`. One that copied the current database for each entry of a log would allocate
//! quadratically many bytes on a long `use` followed by many entries. Steps and bytes are counted,
//! so the result does not depend on the clock.

mod jobs;

use std::fmt;
use std::hint::black_box;

use lexql::{AnyDialect, MySql};

pub use jobs::{JOBS, Job, LEX};

/// The lengths of the repeats at which work is compared. Each is four times the one before.
const LENGTHS: [usize; 3] = [1500, 6000, 24_000];
/// When the text is quadrupled, the work may grow by at most this factor.
const MAX_GROWTH: u64 = 5;
/// The shortest text of [`Trial::speeds_up_early`].
const EARLY_LEN: usize = 128;

/// What the program has done so far, or in one run of a job.
#[derive(Clone, Copy, Debug)]
pub struct Work {
    /// The steps, as a hook that the compiler inserts counts them. It misses those of `memcpy`.
    pub steps: u64,
    /// All the bytes that were allocated, whether or not they have been freed.
    pub bytes: u64,
}

/// A text that can be made at any length: `start`, repeats of `first`, `middle`, repeats of
/// `second`. In a pattern, `{n}` stands for the number of the repeat, so that names can differ.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shape<'a> {
    /// The text before the repeats.
    pub start: &'a [u8],
    /// The first pattern that repeats.
    pub first: &'a [u8],
    /// The text after the repeats of `first`.
    pub middle: &'a [u8],
    /// The second pattern that repeats. It may be empty.
    pub second: &'a [u8],
}

impl Shape<'_> {
    /// Returns the text in which the repeats of each pattern take about `len` bytes.
    fn text(&self, len: usize) -> Vec<u8> {
        [self.start, &repeats(self.first, len), self.middle, &repeats(self.second, len)].concat()
    }
}

/// Repeats `pattern` to about `len` bytes, with the number of each repeat in place of its `{n}`.
fn repeats(pattern: &[u8], len: usize) -> Vec<u8> {
    let count = len / pattern.len().max(1);
    match str::from_utf8(pattern) {
        Ok(text) if text.contains("{n}") => {
            // The numbers are padded to one width, so that the text grows in step with `count`.
            let numbered = |number| text.replace("{n}", &format!("{number:05}"));
            (0..count).map(numbered).collect::<String>().into_bytes()
        }
        _ => pattern.repeat(count),
    }
}

/// A test of one job on longer and longer texts of one shape.
#[derive(Debug)]
pub struct Trial<'a> {
    /// The job whose work is counted.
    pub job: Job,
    /// The session, and the other side for a diff.
    pub sessions: [AnyDialect; 2],
    /// The text.
    pub shape: Shape<'a>,
    /// Returns the work that the program has done so far.
    pub work: fn() -> Work,
}

impl Trial<'_> {
    /// Runs the job on repeats of about `len` bytes, and returns the work that it took.
    fn work_on(&self, len: usize) -> Work {
        let text = self.shape.text(len);
        let before = (self.work)();
        (self.job.run)(&self.sessions, &text);
        let after = (self.work)();
        // Threads lose counts of steps. With 0, only the bytes can make such a job fail.
        let steps = if self.job.uses_threads { 0 } else { after.steps - before.steps };
        Work { steps, bytes: after.bytes - before.bytes }
    }

    /// Quadruples the text twice, and returns whether the steps or the bytes grow more than
    /// fivefold both times. Reaching a limit or outgrowing a buffer can make them do so once.
    pub fn grows_too_fast(&self) -> bool {
        let mut previous = self.work_on(LENGTHS[0]);
        let mut steps_grow = true;
        let mut bytes_grow = true;
        for &len in &LENGTHS[1..] {
            let work = self.work_on(len);
            steps_grow &= work.steps > MAX_GROWTH * previous.steps;
            bytes_grow &= work.bytes > MAX_GROWTH * previous.bytes;
            if !steps_grow && !bytes_grow {
                return false;
            }
            previous = work;
        }
        true
    }

    /// Returns whether, on a short text, later repeats take over a tenth more steps than earlier
    /// ones. That is a cheap sign that the work may [grow too fast](Self::grows_too_fast).
    pub fn speeds_up_early(&self) -> bool {
        // A whole number of repeats makes the three texts exact multiples of each other.
        let len = EARLY_LEN.next_multiple_of(self.shape.first.len());
        let [single, double, quadruple] = [1, 2, 4].map(|times| self.work_on(times * len).steps);
        // Subtracting removes the fixed costs. The second step adds twice as much text as the
        // first.
        let first_step = double.saturating_sub(single);
        let second_step = quadruple.saturating_sub(double);
        10 * second_step > 11 * 2 * first_step
    }

    /// Returns whether both tests catch a job that takes quadratic time. If they do not, the
    /// program was built without the hook, and `work` counts no steps.
    pub fn sees_quadratic_steps(work: fn() -> Work) -> bool {
        let trial = Trial::of_words(Job::new("lex the suffixes", lex_suffixes), work);
        trial.speeds_up_early() && trial.grows_too_fast()
    }

    /// Returns whether a job that copies its text again and again is caught.
    pub fn sees_quadratic_bytes(work: fn() -> Work) -> bool {
        Trial::of_words(Job::new("copy the suffixes", copy_suffixes), work).grows_too_fast()
    }

    fn of_words(job: Job, work: fn() -> Work) -> Self {
        let sessions = [MySql::default().into(), MySql::default().into()];
        Trial { job, sessions, shape: Shape { first: b"a ", ..Shape::default() }, work }
    }
}

/// Tokenizes `text` again from every 64th byte on, which takes quadratic time on purpose.
fn lex_suffixes([session, _]: &[AnyDialect; 2], text: &[u8]) {
    for start in (0..text.len()).step_by(64) {
        black_box(lexql::Lexer::new(session, &text[start..]).count());
    }
}

/// Copies `text` from every 64th byte on. Its steps are linear, and its bytes are quadratic.
fn copy_suffixes(_sessions: &[AnyDialect; 2], text: &[u8]) {
    for start in (0..text.len()).step_by(64) {
        black_box(text[start..].to_vec());
    }
}

impl fmt::Display for Trial<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [from, to] = &self.sessions;
        let Shape { start, first, middle, second } = self.shape;
        let [start, first, middle, second] =
            [start, first, middle, second].map(<[u8]>::escape_ascii);
        write!(f, "{} in {from} and {to}: ", self.job.name)?;
        write!(f, "`{start}`, `{first}` repeated, `{middle}`, `{second}` repeated")
    }
}
