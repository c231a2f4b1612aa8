//! Turns the facts in `tables/` into the keyword table and the list of encodings.

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use lexql_keywords::{Features, Generator, KeywordFlags};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=tables");
    let out = PathBuf::from(env::var("OUT_DIR")?);

    // Each version's feature is the bit of its number.
    let mut generator = Generator::new();
    generator.in_space(20);
    for row in fs::read_to_string("tables/postgresql-keywords.tsv")?.lines().skip(1) {
        let [word, token, _, _, categories @ ..] = &row.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("malformed row {row:?}").into());
        };
        for (i, (version, category)) in
            (15..).zip(categories).filter(|(_, category)| **category != "-").enumerate()
        {
            let mut flags = KeywordFlags::empty();
            flags.set(KeywordFlags::RESERVED, matches!(*category, "reserved" | "type_func_name"));
            let feature = Features::from_bits_retain(1 << version);
            if i == 0 {
                generator.add_with_features(word, token, flags, feature)
            } else {
                generator.or_else(token, flags, feature)
            };
        }
    }
    let generated = generator.build()?;
    fs::write(out.join("keyword_ids.rs"), generated.ids_to_rust())?;
    fs::write(out.join("keyword_table.rs"), generated.to_rust())?;

    let (mut constants, mut facts) = (String::new(), String::new());
    for (i, row) in
        fs::read_to_string("tables/postgresql-encodings.tsv")?.lines().skip(1).enumerate()
    {
        let [name, spellings, client_only] = row.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("malformed row {row:?}").into());
        };
        writeln!(constants, "/// `{name}`\npub const {name}: Self = Self({i});")?;
        write!(facts, "({name:?}, {spellings:?}, {}),", client_only == "yes")?;
    }
    let source = format!(
        "impl Encoding {{ {constants} }}\nstatic FACTS: &[(&str, &str, bool)] = &[{facts}];"
    );
    Ok(fs::write(out.join("encodings.rs"), source)?)
}
