//! Turns `tables/sqlite-keywords.tsv` into a keyword table and a list of features.
//!
//! Each row has a word, its token, whether the parser can take it for an identifier, and the
//! features of SQLite that use it, such as `CONFLICT|TRIGGER`.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use lexql_keywords::{Features, Generator, KeywordFlags};

const TABLE: &str = "tables/sqlite-keywords.tsv";
/// This keeps SQLite's keyword ids apart from those of the other dialects.
const KEYWORD_ID_SPACE: u8 = 22;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={TABLE}");
    let table = fs::read_to_string(TABLE)?;
    let mut generator = Generator::new();
    generator.in_space(KEYWORD_ID_SPACE);
    let mut feature_bits = FeatureBits::new();
    let mut identifiers_by_id = Vec::new();
    for row in table.lines().skip(1) {
        let [word, token, falls_back, used_by] = row.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("{TABLE}: malformed row {row:?}").into());
        };
        // These pass for identifiers when SQLite looks ahead from `WINDOW` or `OVER`.
        let is_identifier =
            falls_back == "yes" || token == "TK_JOIN_KW" || matches!(word, "WINDOW" | "OVER");
        identifiers_by_id.push(is_identifier);

        let mut flags = KeywordFlags::empty();
        // `FILTER` and `INDEXED` do not pass in that lookahead, but can still name a table.
        flags.set(KeywordFlags::RESERVED, !is_identifier && !matches!(word, "FILTER" | "INDEXED"));
        // `src/window_keywords.rs` decides from their neighbours whether these are keywords.
        flags.set(KeywordFlags::CONTEXTUAL, matches!(word, "WINDOW" | "OVER" | "FILTER"));
        let mut features = Features::empty();
        for name in used_by.split('|') {
            features |= feature_bits.assign(name);
        }
        generator.add_with_features(word, token, flags, features);
    }
    let generated = generator.build()?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("keywords.rs"), generated.to_rust())?;
    fs::write(out.join("keyword_ids.rs"), generated.ids_to_rust())?;
    fs::write(out.join("is_identifier.rs"), format!("&{identifiers_by_id:?}"))?;
    fs::write(out.join("feature_bits.rs"), feature_bits.to_rust())?;
    Ok(())
}

/// Numbers the features in the order in which the table first mentions them.
struct FeatureBits<'a> {
    /// The name of the feature in each bit.
    names: Vec<&'a str>,
}

impl<'a> FeatureBits<'a> {
    /// Bit 0 is [`Features::ALWAYS`].
    fn new() -> Self {
        Self { names: vec!["ALWAYS"] }
    }

    /// Returns the feature with this name, and gives it the next free bit if it is new.
    fn assign(&mut self, name: &'a str) -> Features {
        let bit = self.names.iter().position(|&known| known == name).unwrap_or(self.names.len());
        if bit == self.names.len() {
            self.names.push(name);
        }
        Features::from_bits_retain(1 << bit)
    }

    /// Writes a constant for each feature that can be omitted.
    fn to_rust(&self) -> String {
        let mut source = String::new();
        for (bit, name) in self.names.iter().enumerate().skip(1) {
            source += &format!("pub(crate) const {name}: u32 = 1 << {bit};\n");
        }
        source
    }
}
