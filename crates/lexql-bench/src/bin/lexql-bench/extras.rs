//! The smaller benchmarks: digests, redacting, keyword lookup, and time against size.

use std::hint::black_box;

use lexql::guard::redact;
use lexql::mysql::Digester;
use lexql::{AnyDialect, Dialect, InstructionSet, Kind, Lexer, MySql, Sqlite};

use crate::consumers::Tally;
use crate::contenders;
use crate::corpus::File;
use crate::timing::Timer;

pub(crate) fn digests(timer: &mut Timer, files: &[File]) {
    let mut digester = Digester::new();
    for file in files.iter().filter(|file| file.is_short) {
        let AnyDialect::MySql(session) = &file.dialect else { continue };
        let mut pass = || {
            let digest = |text: &lexql_bench::Terminated| {
                digester
                    .digest(session, text.bytes())
                    .ok()
                    .map(|d| d.text().len() + usize::from(d.hash()[0]))
            };
            file.texts
                .iter()
                .filter_map(digest)
                .fold((0u32, 0), |(count, sum), n| (count + 1, sum + n))
        };
        let count = pass().0;
        let seconds = timer.time(1, |_| pass())[0];
        println!(
            "\ndigests (hash and text) of {}: {:.0} a second",
            file.name,
            f64::from(count) / seconds
        );
    }
}

pub(crate) fn redacting(timer: &mut Timer, files: &[File]) {
    let (lex, mut redacted) = (contenders::iterator::<Tally>(InstructionSet::best()), Vec::new());
    for file in files.iter().filter(|file| file.is_short) {
        let seconds = timer.time(2, |way| match way {
            0 => _ = black_box(lex(file)),
            _ => file
                .texts
                .iter()
                .for_each(|text| redact(&file.dialect, text.bytes(), black_box(&mut redacted))),
        });
        println!(
            "redacting {} takes {:.2} times as long as the iterator",
            file.name,
            seconds[1] / seconds[0]
        );
    }
}

type Map = phf::Map<&'static str, u16>;
static PHF_MYSQL: Map = include!(concat!(env!("OUT_DIR"), "/phf_mysql.rs"));
static PHF_SQLITE: Map = include!(concat!(env!("OUT_DIR"), "/phf_sqlite.rs"));

pub(crate) fn keyword_lookup(timer: &mut Timer, files: &[File]) {
    println!("\nkeyword lookup, ns for each word of the files");
    println!("{:10}{:>10}{:>16}{:>16}{:>8}", "table", "words", "in the lexer", "lookup()", "phf");
    compare_lookups(timer, files, "mysql", &MySql::default(), &PHF_MYSQL);
    compare_lookups(timer, files, "sqlite", &Sqlite::default(), &PHF_SQLITE);
}

fn compare_lookups(
    timer: &mut Timer,
    files: &[File],
    family: &str,
    dialect: &impl Dialect,
    map: &Map,
) {
    // Each word, and the 16 bytes from its start that the lexer has at hand.
    let mut words: Vec<(&str, &[u8; 16])> = Vec::new();
    for text in
        files.iter().filter(|file| file.name.starts_with(family)).flat_map(|file| &file.texts)
    {
        let text = text.bytes();
        let tokens =
            Lexer::new(dialect, text).filter(|t| matches!(t.kind(), Kind::Name | Kind::Keyword));
        words.extend(tokens.filter_map(|t| {
            str::from_utf8(t.text(text)).ok().zip(text[t.start()..].first_chunk())
        }));
    }
    if words.is_empty() {
        return;
    }
    let by_phf = |word: &str| {
        let mut upper = [0; 40];
        let upper = upper.get_mut(..word.len())?;
        upper.copy_from_slice(word.as_bytes());
        upper.make_ascii_uppercase();
        map.get(str::from_utf8(upper).ok()?).map(|&id| usize::from(id))
    };
    let seconds = timer.time(3, |way| match way {
        0 => words
            .iter()
            .map(|(word, chunk)| {
                let table = dialect.keywords();
                table.confirm(table.probe(chunk, word.len()), word.as_bytes()) as usize
            })
            .sum(),
        1 => words
            .iter()
            .filter_map(|(word, _)| dialect.keywords().lookup(word))
            .map(|k| k.id().index())
            .sum(),
        _ => words.iter().filter_map(|(word, _)| by_phf(word)).sum::<usize>(),
    });
    let ns = |way: usize| seconds[way] * 1e9 / words.len() as f64;
    println!("{family:10}{:>10}{:>16.1}{:>16.1}{:>8.1}", words.len(), ns(0), ns(1), ns(2));
}

/// Repeats each dialect's largest file of at most 400 kB, or else the start of its first.
pub(crate) fn time_against_size(files: &[File]) {
    const BASE: usize = 400_000;
    println!("\ntime against size, ms for a file repeated");
    println!("{:36}{:>10}{:>10}{:>10}{:>10}", "file", "", "1x", "10x", "100x");
    let set = InstructionSet::best();
    let ways = [
        ("iterator", contenders::iterator::<Tally>(set)),
        ("batch", contenders::batch::<Tally>(set)),
        ("split", contenders::split(set)),
    ];
    for family in ["mysql", "sqlite"] {
        let whole = || files.iter().filter(|file| !file.is_short && file.name.starts_with(family));
        let chosen = whole().filter(|file| file.len <= BASE).max_by_key(|file| file.len);
        let Some(file) = chosen.or(whole().next()) else { continue };
        let base = &file.texts[0].bytes()[..file.len.min(BASE)];
        let sizes =
            [1, 10, 100].map(|times| File::new("", file.dialect.clone(), &base.repeat(times)));
        for (name, pass) in &ways {
            let seconds = Timer::new(1).time(sizes.len(), |size| pass(&sizes[size]));
            let cells: String =
                seconds.iter().map(|seconds| format!("{:>10.3}", seconds * 1e3)).collect();
            println!("{:36}{name:>10}{cells}", file.name);
        }
    }
}
