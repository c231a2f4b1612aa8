//! Turns `tables/sqlite-keywords.tsv` into a keyword table and a list of features.

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use lexql_keywords::{Features, Generator, KeywordFlags};

const TABLE: &str = "tables/sqlite-keywords.tsv";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={TABLE}");
    let table = fs::read_to_string(TABLE)?;
    let mut generator = Generator::new();
    generator.in_space(22);
    let mut is_name = Vec::new();
    let mut bits = String::new();
    let mut feature_names = vec!["ALWAYS"];
    for line in table.lines().skip(1) {
        let [word, token, falls_back, used_by] = line.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("{TABLE}: malformed row {line:?}").into());
        };
        let name =
            falls_back == "yes" || token == "TK_JOIN_KW" || matches!(word, "WINDOW" | "OVER");
        let mut flags = KeywordFlags::empty();
        flags.set(KeywordFlags::RESERVED, !name && !matches!(word, "FILTER" | "INDEXED"));
        flags.set(KeywordFlags::CONTEXTUAL, matches!(word, "WINDOW" | "OVER" | "FILTER"));
        let mut features = Features::empty();
        for feature in used_by.split('|') {
            if !feature_names.contains(&feature) {
                writeln!(bits, "pub(crate) const {feature}: u32 = 1 << {};", feature_names.len())?;
                feature_names.push(feature);
            }
            let bit = feature_names.iter().take_while(|&&known| known != feature).count();
            features |= Features::from_bits_retain(1 << bit);
        }
        generator.add_with_features(word, token, flags, features);
        is_name.push(name);
    }
    let generated = generator.build()?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("keywords.rs"), generated.to_rust())?;
    fs::write(out.join("keyword_ids.rs"), generated.ids_to_rust())?;
    fs::write(out.join("is_name.rs"), format!("&{is_name:?}"))?;
    fs::write(out.join("feature_bits.rs"), bits)?;
    Ok(())
}
