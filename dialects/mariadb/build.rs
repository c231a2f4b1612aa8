//! Turns the facts in `tables/` into the keyword table.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::{env, fs};

use lexql_keywords::{Features, Generator, KeywordFlags};

/// Each series has two features: from bit 1 up without `ORACLE`, and from bit 4 up with it.
fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=tables");
    let mut words = BTreeMap::<String, BTreeMap<usize, (String, KeywordFlags)>>::new();
    for (table, first_bits) in [("keywords", &[1, 4][..]), ("oracle-keywords", &[4])] {
        for row in fs::read_to_string(format!("tables/mariadb-{table}.tsv"))?.lines().skip(1) {
            let [word, token, group, statuses @ ..] = &row.split('\t').collect::<Vec<_>>()[..]
            else {
                return Err(format!("{table}: malformed row {row:?}").into());
            };
            for (series, &status) in
                statuses.iter().enumerate().filter(|(_, status)| **status != "-")
            {
                let mut flags = KeywordFlags::empty();
                flags.set(KeywordFlags::RESERVED, status == "reserved");
                flags.set(KeywordFlags::FUNCTION, *group == "function");
                let forms =
                    first_bits.iter().map(|first| (first + series, (token.to_string(), flags)));
                words.entry(word.to_string()).or_default().extend(forms);
            }
        }
    }
    let mut generator = Generator::new();
    generator.in_space(21);
    for (word, forms) in &words {
        for (i, (bit, (token, flags))) in forms.iter().enumerate() {
            let feature = Features::from_bits_retain(1 << bit);
            if i == 0 {
                generator.add_with_features(word, token, *flags, feature)
            } else {
                generator.or_else(token, *flags, feature)
            };
        }
    }
    let (generated, out) = (generator.build()?, PathBuf::from(env::var("OUT_DIR")?));
    fs::write(out.join("keyword_ids.rs"), generated.ids_to_rust())?;
    Ok(fs::write(out.join("keyword_table.rs"), generated.to_rust())?)
}
