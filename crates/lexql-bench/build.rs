//! Generates the keyword lists of the `logos` lexer and the `phf` maps from lexql's own tables, so
//! that these peers have the same keywords to look up.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs, io};

/// Reads a dialect's keywords, which are the first column of its table.
fn keywords(dialect: &str) -> io::Result<Vec<String>> {
    let path = format!("../../dialects/{dialect}/tables/{dialect}-keywords.tsv");
    println!("cargo::rerun-if-changed={path}");
    let table = fs::read_to_string(path)?;
    let rows = table.lines().skip(1);
    Ok(rows.filter_map(|row| row.split('\t').next()).map(String::from).collect())
}

/// Returns a call of the `logos_lexer!` macro of `peers.rs`, with a variant for each keyword.
fn logos_lexer(keywords: &[String]) -> String {
    let mut variants = String::new();
    for (index, word) in keywords.iter().enumerate() {
        variants += &format!("#[token({word:?}, ignore(case))] Keyword{index},\n");
    }
    format!("logos_lexer! {{ {variants} }}")
}

/// Returns an expression for a `phf` map from each keyword to its index.
fn phf_map(keywords: &[String]) -> String {
    let mut entries = String::new();
    for (index, word) in keywords.iter().enumerate() {
        entries += &format!("{word:?} => {index}u16,\n");
    }
    format!("phf::phf_map! {{ {entries} }}")
}

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let sqlite = keywords("sqlite")?;
    fs::write(out.join("logos.rs"), logos_lexer(&sqlite))?;
    fs::write(out.join("phf_sqlite.rs"), phf_map(&sqlite))?;
    fs::write(out.join("phf_mysql.rs"), phf_map(&keywords("mysql")?))?;
    Ok(())
}
