//! Turns the files in `tables/` into Rust: the keyword table and the list of encodings.

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use lexql_keywords::{Features, GeneratedTable, Generator, KeywordFlags};

/// This keeps PostgreSQL's keyword ids apart from those of the other dialects.
const KEYWORD_ID_SPACE: u8 = 20;
/// The version in the first of the keyword table's columns for versions.
const FIRST_VERSION: u32 = 13;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=tables");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let keywords = keyword_table()?;
    fs::write(out.join("keyword_ids.rs"), keywords.ids_to_rust())?;
    fs::write(out.join("keyword_table.rs"), keywords.to_rust())?;
    fs::write(out.join("encodings.rs"), encodings_source()?)?;
    Ok(())
}

/// Builds one table for all versions. The keywords of version N have the feature in bit N.
///
/// A row ends with the word's category in each version, which is `-` where it is no keyword.
fn keyword_table() -> Result<GeneratedTable, Box<dyn Error>> {
    let mut generator = Generator::new();
    generator.in_space(KEYWORD_ID_SPACE);
    for row in fs::read_to_string("tables/postgresql-keywords.tsv")?.lines().skip(1) {
        let columns: Vec<&str> = row.split('\t').collect();
        let [word, token, _category, _bare_label, categories @ ..] = &columns[..] else {
            return Err(format!("postgresql-keywords.tsv: malformed row {row:?}").into());
        };
        let mut is_added = false;
        for (version, &category) in (FIRST_VERSION..).zip(categories) {
            let flags = match category {
                "-" => continue,
                // Neither can name a table or a column without quotes.
                "reserved" | "type_func_name" => KeywordFlags::RESERVED,
                _ => KeywordFlags::empty(),
            };
            let feature = Features::from_bits_retain(1 << version);
            // The first version adds the word, and `or_else` adds its form in each later one.
            if is_added {
                generator.or_else(token, flags, feature);
            } else {
                generator.add_with_features(word, token, flags, feature);
                is_added = true;
            }
        }
    }
    Ok(generator.build()?)
}

/// Writes a constant such as `Encoding::UTF8` for each encoding, and the array `FACTS` with its
/// name, its spellings, and whether only a client can have it.
fn encodings_source() -> Result<String, Box<dyn Error>> {
    let table = fs::read_to_string("tables/postgresql-encodings.tsv")?;
    let mut constants = String::new();
    let mut facts = String::new();
    for (index, row) in table.lines().skip(1).enumerate() {
        let [name, spellings, client_only] = row.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("postgresql-encodings.tsv: malformed row {row:?}").into());
        };
        writeln!(constants, "/// `{name}`\npub const {name}: Self = Self({index});")?;
        write!(facts, "({name:?}, {spellings:?}, {}),", client_only == "yes")?;
    }
    Ok(format!(
        "impl Encoding {{ {constants} }}\nstatic FACTS: &[(&str, &str, bool)] = &[{facts}];"
    ))
}
