//! Turns the facts in `tables/` into keyword tables, character sets and token numbers.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use lexql_keywords::{Features, Generator, KeywordFlags};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=tables");
    let numbers = server_tokens()?;
    keywords(&numbers)?;
    hint_keywords(&numbers)?;
    charsets()
}

fn rows<const COLUMNS: usize>(table: &str) -> Result<Vec<[String; COLUMNS]>> {
    let text = fs::read_to_string(format!("tables/mysql-{table}.tsv"))?;
    let row = |line: &str| {
        let cells: Vec<String> = line.split('\t').map(String::from).collect();
        cells.try_into().map_err(|_| format!("{table}: malformed row {line:?}").into())
    };
    text.lines().skip(1).map(row).collect()
}

fn emit(file: &str, source: &str) -> Result<()> {
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join(file), source)?)
}

/// Returns the number of each token.
fn server_tokens() -> Result<BTreeMap<String, usize>> {
    // A character token's number is its byte.
    let mut tokens: Vec<_> = (0..256)
        .map(|byte| (format!("0x{byte:02X}"), "\u{fffd}".to_owned(), true, false))
        .collect();
    for [number, name, text, space_after, starts_expression] in rows("digest-tokens")? {
        let number: usize = number.parse()?;
        tokens.resize(tokens.len().max(number + 1), Default::default());
        tokens[number] = (name, text, space_after == "yes", starts_expression == "yes");
    }
    // These never stand in a digest, so any number serves.
    for name in ["HINT", "HINT_ARG_FLOATING_POINT_NUMBER"] {
        if !tokens.iter().any(|token| token.0 == name) {
            tokens.push((name.to_owned(), String::new(), false, false));
        }
    }
    let names: Vec<_> = tokens.iter().map(|token| &token.0).collect();
    emit("token_names.rs", &format!("&{names:?}"))?;
    let padded = |(_, text, space_after, starts_expression): &(_, String, bool, bool)| {
        (format!("{text:31} "), text.len() + usize::from(*space_after), *starts_expression)
    };
    let texts: Vec<_> = tokens.iter().map(padded).collect();
    emit("token_texts.rs", &format!("&{texts:?}"))?;

    let numbers: BTreeMap<String, usize> = names.into_iter().cloned().zip(0..).collect();
    let mut constants = String::new();
    for (name, number) in numbers.iter().filter(|&(name, &n)| n > 255 && !name.is_empty()) {
        writeln!(constants, "pub(crate) const {}: u16 = {number};", name.to_uppercase())?;
    }
    emit("token_numbers.rs", &constants)?;
    Ok(numbers)
}

fn emit_table(name: &str, generator: &Generator, numbers: &BTreeMap<String, usize>) -> Result<()> {
    let generated = generator.build()?;
    let number = |token| numbers.get(token).ok_or_else(|| format!("{token} has no number"));
    let by_id: std::result::Result<Vec<_>, _> =
        generated.table().iter().map(|keyword| number(keyword.server_name())).collect();
    emit(&format!("{name}_numbers.rs"), &format!("&{:?}", by_id?))?;
    emit(&format!("{name}_ids.rs"), &generated.ids_to_rust())?;
    emit(&format!("{name}_table.rs"), &generated.to_rust())
}

/// Each series is a feature, with the bits that `Version::other_series` knows.
fn keywords(numbers: &BTreeMap<String, usize>) -> Result<()> {
    let mut generator = Generator::new();
    generator.in_space(23);
    for [word, token, group, in_8_0, in_8_4] in rows("keywords")? {
        if in_8_0 != in_8_4 && in_8_0 != "-" && in_8_4 != "-" {
            return Err(
                format!("{word} is reserved in one series only, which needs two tables").into()
            );
        }
        let mut flags = KeywordFlags::empty();
        flags.set(KeywordFlags::RESERVED, in_8_0 == "reserved" || in_8_4 == "reserved");
        flags.set(KeywordFlags::FUNCTION, group == "function");
        flags.set(KeywordFlags::HINTABLE, group == "hintable");
        let series = u32::from(in_8_0 != "-") << 1 | u32::from(in_8_4 != "-") << 2;
        generator.add_with_features(&word, &token, flags, Features::from_bits_retain(series));
    }
    emit_table("keyword", &generator, numbers)
}

fn hint_keywords(numbers: &BTreeMap<String, usize>) -> Result<()> {
    let mut generator = Generator::new();
    for [word, token] in rows("hint-keywords")? {
        generator.add(&word, &token, KeywordFlags::empty());
    }
    emit_table("hint", &generator, numbers)
}

fn ranges(list: &str) -> Result<Vec<std::ops::RangeInclusive<u8>>> {
    let range = |range: &str| {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        Ok(u8::from_str_radix(first, 16)?..=u8::from_str_radix(last, 16)?)
    };
    list.split(',').filter(|&range| range != "-").map(range).collect()
}

fn charsets() -> Result<()> {
    let (mut source, mut all) = (String::new(), Vec::new());
    for [name, letters, hostname, space, control, lead, sequences] in rows("charsets")? {
        let mut arguments = String::new();
        for list in [letters, hostname, space, control, lead] {
            write!(
                arguments,
                "&{:?}, ",
                ranges(&list)?.into_iter().flatten().collect::<Vec<u8>>()
            )?;
        }
        let mut forms = String::new();
        for form in sequences.split(" | ").filter(|&form| form != "-") {
            let bytes: Result<Vec<_>> =
                form.split(' ').map(|byte| Ok(format!("&{:?}", ranges(byte)?))).collect();
            write!(forms, "&[{}], ", bytes?.join(", "))?;
        }
        let upper = name.to_uppercase();
        writeln!(
            source,
            "static {upper}: Facts = Facts {{ name: {name:?}, classes: classes([{arguments}], &[{forms}]) }};
impl Charset {{
    /// `{name}`
    pub const {upper}: Self = Self(&{upper});
}}"
        )?;
        all.push(format!("Charset::{upper}"));
    }
    writeln!(source, "static ALL: &[Charset] = &[{}];", all.join(", "))?;
    emit("charsets.rs", &source)
}
