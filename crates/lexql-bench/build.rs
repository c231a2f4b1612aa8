//! Gives the peers that need a keyword list the same one as lexql has.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

fn words(table: &str) -> Result<Vec<String>, Box<dyn Error>> {
    let path = format!("../../dialects/{table}/tables/{table}-keywords.tsv");
    println!("cargo::rerun-if-changed={path}");
    let text = fs::read_to_string(path)?;
    Ok(text.lines().skip(1).filter_map(|row| row.split('\t').next()).map(String::from).collect())
}

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let variant =
        |(i, word): (usize, &String)| format!("#[token({word:?}, ignore(case))] Keyword{i},\n");
    let variants: String = words("sqlite")?.iter().enumerate().map(variant).collect();
    fs::write(out.join("logos.rs"), format!("logos_lexer! {{ {variants} }}"))?;
    for table in ["mysql", "sqlite"] {
        let entry = |(i, word): (usize, &String)| format!("{word:?} => {i}u16,\n");
        let entries: String = words(table)?.iter().enumerate().map(entry).collect();
        fs::write(out.join(format!("phf_{table}.rs")), format!("phf::phf_map! {{ {entries} }}"))?;
    }
    Ok(())
}
