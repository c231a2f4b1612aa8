//! The smaller benchmarks: digests, redacting, and how time grows with the size of a file.

use std::hint::black_box;

use lexql::guard::redact;
use lexql::mysql::Digester;
use lexql::{AnyDialect, InstructionSet, MySql};

use crate::consumers::Tally;
use crate::contenders;
use crate::corpus::File;
use crate::timing::Timer;

/// [`time_against_size`] repeats at most this many bytes.
const MAX_BASE_LEN: usize = 400_000;

/// Prints how many digests a second lexql computes, for each MySQL file of short queries.
pub(crate) fn digests(timer: &mut Timer, files: &[File]) {
    let mut digester = Digester::new();
    for file in files.iter().filter(|file| file.is_short) {
        let AnyDialect::MySql(session) = &file.dialect else { continue };
        let count = digest_queries(&mut digester, session, file).count;
        let seconds = timer.time(&[file], |file| digest_queries(&mut digester, session, file))[0];
        let rate = count as f64 / seconds;
        println!("\ndigests (hash and text) of {}: {rate:.0} a second", file.name);
    }
}

/// Computes the hash and the text of each query's digest, and counts the queries that have one.
fn digest_queries(digester: &mut Digester, session: &MySql, file: &File) -> Tally {
    let mut tally = Tally::default();
    for query in &file.texts {
        if let Ok(digest) = digester.digest(session, query.bytes()) {
            tally.add(digest.hash()[0].into(), digest.text().len());
        }
    }
    tally
}

/// Prints how much longer it takes to redact short queries than to tokenize them.
pub(crate) fn redacting(timer: &mut Timer, files: &[File]) {
    let iterate = contenders::iterator::<Tally>(InstructionSet::best());
    let mut redacted = Vec::new();
    for file in files.iter().filter(|file| file.is_short) {
        let redact_all = || {
            for query in &file.texts {
                redact(&file.dialect, query.bytes(), black_box(&mut redacted));
            }
        };
        let [iterator_seconds, redact_seconds] = timer.time_pair(|| iterate(file), redact_all);
        let ratio = redact_seconds / iterator_seconds;
        println!("redacting {} takes {ratio:.2} times as long as the iterator", file.name);
    }
}

/// Prints the time for one file of each dialect, and for that file repeated 10 and 100 times.
pub(crate) fn time_against_size(files: &[File]) {
    println!("\ntime against size, ms for a file repeated");
    println!("{:36}{:>10}{:>10}{:>10}{:>10}", "file", "", "1x", "10x", "100x");
    let set = InstructionSet::best();
    let passes = [
        ("iterator", contenders::iterator::<Tally>(set)),
        ("batch", contenders::batch::<Tally>(set)),
        ("split", contenders::split(set)),
    ];
    for dialect in ["mysql", "sqlite"] {
        let Some(file) = file_to_repeat(files, dialect) else { continue };
        // A file that is not of short queries has just one text, which is all of it.
        let base = &file.texts[0].bytes()[..file.len.min(MAX_BASE_LEN)];
        let repeated =
            [1, 10, 100].map(|times| File::new("", file.dialect.clone(), &base.repeat(times)));
        for (name, pass) in &passes {
            print!("{:36}{name:>10}", file.name);
            for seconds in Timer::new(1).time(&repeated, pass) {
                print!("{:>10.3}", seconds * 1e3);
            }
            println!();
        }
    }
}

/// Returns the dialect's largest script of at most [`MAX_BASE_LEN`] bytes, or else its first.
fn file_to_repeat<'a>(files: &'a [File], dialect: &str) -> Option<&'a File> {
    let mut scripts = files.iter().filter(|file| !file.is_short && file.dialect.name() == dialect);
    let small_enough = scripts.clone().filter(|file| file.len <= MAX_BASE_LEN);
    small_enough.max_by_key(|file| file.len).or(scripts.next())
}
