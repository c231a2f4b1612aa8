//! Turns the keyword lists in `tables/` into one keyword table for all versions and modes.
//!
//! Each run of series with the same keywords has two features: one without `sql_mode=ORACLE`, and
//! one with it.
//! `keyword_feature` in `src/dialect.rs` picks the one for a session, and must agree on the bits.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use lexql_keywords::{Features, Generator, KeywordFlags};

/// This keeps MariaDB's keyword ids apart from those of the other dialects.
const KEYWORD_ID_SPACE: u8 = 21;
/// The feature bit of the oldest run of series without `ORACLE`. The later runs follow it.
const FIRST_DEFAULT_BIT: usize = 1;
/// The same with `ORACLE`.
const FIRST_ORACLE_BIT: usize = FIRST_DEFAULT_BIT + RUNS.len();

/// A run of release series with the same keywords.
struct Run {
    /// Which of the tables' columns it starts from: 10.11, 11.4 or 11.8.
    column: usize,
    /// The words that the column reserves, and these series do not reserve yet.
    not_yet_reserved: &'static [&'static str],
    /// The words after which `/*+ */` is an optimizer hint.
    hintable: &'static [&'static str],
}

impl Run {
    const fn of_column(column: usize) -> Self {
        Self { column, not_yet_reserved: &[], hintable: &[] }
    }
}

/// The runs, in the order of `Version::keyword_run`.
const RUNS: [Run; 6] = [
    // 10.5
    Run { not_yet_reserved: &["MINUS", "OFFSET", "ROWNUM", "ROW_NUMBER"], ..Run::of_column(0) },
    // 10.6
    Run { not_yet_reserved: &["ROW_NUMBER"], ..Run::of_column(0) },
    // 10.7 to 10.11
    Run::of_column(0),
    // 11.0 to 11.6
    Run::of_column(1),
    // 11.7 and 11.8
    Run::of_column(2),
    // 12.0 and later
    Run { hintable: &["DELETE", "INSERT", "REPLACE", "SELECT", "UPDATE"], ..Run::of_column(2) },
];

/// What a word is in one series and mode.
struct Form {
    token: String,
    flags: KeywordFlags,
}

/// For each word, its form by feature bit.
type Words = BTreeMap<String, BTreeMap<usize, Form>>;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=tables");
    let mut words = Words::new();
    read_table("tables/mariadb-keywords.tsv", FIRST_DEFAULT_BIT, &mut words)?;
    // `ORACLE` has the same keywords, except where its own table replaces or adds one.
    read_table("tables/mariadb-keywords.tsv", FIRST_ORACLE_BIT, &mut words)?;
    read_table("tables/mariadb-oracle-keywords.tsv", FIRST_ORACLE_BIT, &mut words)?;

    let mut generator = Generator::new();
    generator.in_space(KEYWORD_ID_SPACE);
    for (word, forms) in &words {
        for (index, (bit, form)) in forms.iter().enumerate() {
            let feature = Features::from_bits_retain(1 << bit);
            // The first form adds the word. `or_else` gives that word a further form, which holds
            // in the sessions that have this feature.
            if index == 0 {
                generator.add_with_features(word, &form.token, form.flags, feature);
            } else {
                generator.or_else(&form.token, form.flags, feature);
            }
        }
    }
    let generated = generator.build()?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("keyword_ids.rs"), generated.ids_to_rust())?;
    fs::write(out.join("keyword_table.rs"), generated.to_rust())?;
    Ok(())
}

/// Adds the rows at `path` to `words`, with the features from `first_bit` up.
///
/// A row ends with the word's status in each series, which is `-` where it is no keyword.
fn read_table(path: &str, first_bit: usize, words: &mut Words) -> Result<(), Box<dyn Error>> {
    for row in fs::read_to_string(path)?.lines().skip(1) {
        let [word, token, group, statuses @ ..] = &row.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("{path}: malformed row {row:?}").into());
        };
        for (bit, run) in (first_bit..).zip(&RUNS) {
            let status = statuses[run.column];
            if status == "-" {
                continue;
            }
            let mut flags = KeywordFlags::empty();
            let is_reserved = status == "reserved" && !run.not_yet_reserved.contains(word);
            flags.set(KeywordFlags::RESERVED, is_reserved);
            flags.set(KeywordFlags::HINTABLE, run.hintable.contains(word));
            flags.set(KeywordFlags::FUNCTION, *group == "function");
            let form = Form { token: token.to_string(), flags };
            words.entry(word.to_string()).or_default().insert(bit, form);
        }
    }
    Ok(())
}
