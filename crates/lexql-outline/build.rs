//! Turns `words.txt` into the enum `Word`, and a perfect hash table that finds each variant.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use lexql_keywords::{Generator, KeywordFlags};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=words.txt");
    let words = fs::read_to_string("words.txt")?;
    let mut generator = Generator::new();
    let mut variants = String::new();
    let mut by_index = String::new();
    for word in words.split_whitespace() {
        generator.add(word, word, KeywordFlags::empty());
        let (initial, rest) = word.split_at(1);
        let variant = format!("{initial}{}", rest.to_lowercase());
        variants += &format!("/// `{word}`\n{variant},\n");
        by_index += &format!("Word::{variant}, ");
    }
    let table = generator.build()?.to_rust();
    let source = format!(
        "/// A word that the outline knows. It is the same in every dialect, reserved or not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Word {{
/// Any other word, or a token that is no unquoted word.
#[default]
Other,
{variants}}}
const TABLE: lexql_keywords::KeywordTable<'static> = {table};
const WORDS_BY_INDEX: &[Word] = &[{by_index}];
"
    );
    fs::write(PathBuf::from(env::var("OUT_DIR")?).join("words.rs"), source)?;
    Ok(())
}
