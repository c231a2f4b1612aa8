//! Turns the facts in `tables/` into keyword tables, character sets and token numbers.

use std::collections::{BTreeMap, BTreeSet};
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

fn add_rows(tokens: &mut Vec<(String, String, bool, bool)>, table: &str) -> Result<()> {
    for [number, name, text, space_after, starts_expression] in rows(table)? {
        let number: usize = number.parse()?;
        tokens.resize(tokens.len().max(number + 1), Default::default());
        tokens[number] = (name, text, space_after == "yes", starts_expression == "yes");
    }
    Ok(())
}

/// Returns the number of each token.
fn server_tokens() -> Result<BTreeMap<String, usize>> {
    // A character token's number is its byte.
    let mut tokens: Vec<_> = (0..256)
        .map(|byte| (format!("0x{byte:02X}"), "\u{fffd}".to_owned(), true, false))
        .collect();
    add_rows(&mut tokens, "digest-tokens")?;
    let padded = |(_, text, space_after, starts_expression): &(String, String, bool, bool)| {
        (format!("{text:31} "), text.len() + usize::from(*space_after), *starts_expression)
    };
    let mut texts = [tokens.iter().map(padded).collect::<Vec<_>>(), Vec::new()];
    add_rows(&mut tokens, "digest-tokens-9.7")?;
    // These never stand in a digest, so any number serves.
    for name in ["HINT", "HINT_ARG_FLOATING_POINT_NUMBER"] {
        if !tokens.iter().any(|token| token.0 == name) {
            tokens.push((name.to_owned(), String::new(), false, false));
        }
    }
    texts[1] = tokens.iter().map(padded).collect();
    let newer = texts[1][texts[0].len()..].to_vec();
    texts[0].extend(newer);
    let names: Vec<_> = tokens.iter().map(|token| &token.0).collect();
    emit("token_names.rs", &format!("&{names:?}"))?;
    emit("token_texts.rs", &format!("[&{:?}, &{:?}]", texts[0], texts[1]))?;

    let numbers: BTreeMap<String, usize> = names.into_iter().cloned().zip(0..).collect();
    let mut constants = String::new();
    for (name, number) in numbers.iter().filter(|&(name, &n)| n > 255 && !name.is_empty()) {
        writeln!(constants, "pub(crate) const {}: u16 = {number};", name.to_uppercase())?;
    }
    emit("token_numbers.rs", &constants)?;
    Ok(numbers)
}

/// `tokens` has the name of each word's token from 8.0 on, in the order in which they were added.
fn emit_table(
    name: &str,
    generator: &Generator,
    tokens: &[&str],
    numbers: &BTreeMap<String, usize>,
) -> Result<()> {
    let generated = generator.build()?;
    // A word that only 5.7 has is in no digest.
    let by_id: Vec<_> =
        tokens.iter().map(|&token| numbers.get(token).unwrap_or(&numbers["IDENT"])).collect();
    emit(&format!("{name}_numbers.rs"), &format!("&{by_id:?}"))?;
    emit(&format!("{name}_ids.rs"), &generated.ids_to_rust())?;
    emit(&format!("{name}_table.rs"), &generated.to_rust())
}

/// A release's number, if it is one of 8.0 or 8.4.
fn patch_release(release: &str) -> Option<u32> {
    let (series, patch) = release.strip_prefix("8.")?.split_once('.')?;
    Some(80_000 + series.parse::<u32>().ok()? * 100 + patch.parse::<u32>().ok()?)
}

/// Each run of releases that have the same keywords is an epoch, and each epoch a feature.
fn keywords(numbers: &BTreeMap<String, usize>) -> Result<()> {
    let absent = || "-".to_owned();
    // For each word: its token, its group, its token in 5.7, and what it is in 5.7, 8.0, 8.4 and 9.7.
    let mut words = BTreeMap::new();
    for [word, token, group, in_8_0, in_8_4] in rows("keywords")? {
        words.insert(word, (token, group, absent(), [absent(), in_8_0, in_8_4, absent()]));
    }
    for [word, token, group, in_5_7, in_9_7, old_token] in rows("keywords-5.7-9.7")? {
        let known =
            words.entry(word).or_insert((token, group, absent(), [(); 4].map(|()| absent())));
        (known.2, known.3[0], known.3[3]) = (old_token, in_5_7, in_9_7);
    }
    let changes = rows::<5>("keyword-changes")?;
    let changes: Vec<_> = changes
        .iter()
        .filter_map(|[release, word, was, becomes, _]| {
            Some((patch_release(release)?, word, was, becomes))
        })
        .collect();
    let epochs: BTreeSet<u32> =
        changes.iter().map(|change| change.0).chain([50_700, 80_000, 80_400, 90_700]).collect();
    emit("epochs.rs", &format!("&{:?}", Vec::from_iter(&epochs)))?;
    // Words that came and went within 8.0 are in no column.
    for (_, word, ..) in &changes {
        words.entry((*word).clone()).or_insert((
            format!("{word}_SYM"),
            "word".into(),
            absent(),
            [(); 4].map(|()| absent()),
        ));
    }

    let mut generator = Generator::new();
    generator.in_space(23);
    for (word, (token, group, old_token, [in_5_7, in_8_0, in_8_4, in_9_7])) in &words {
        let own = || changes.iter().filter(|change| change.1 == word);
        let mut is_first = true;
        for (i, &epoch) in epochs.iter().enumerate() {
            let status = match epoch {
                ..80_000 => in_5_7,
                80_000..80_400 => own()
                    .find(|change| (epoch + 1..80_400).contains(&change.0))
                    .map_or(in_8_0, |change| change.2),
                80_400..90_000 => own()
                    .rfind(|change| (80_400..=epoch).contains(&change.0))
                    .map_or(in_8_4, |change| change.3),
                _ => in_9_7,
            };
            let mut flags = KeywordFlags::empty();
            flags.set(KeywordFlags::RESERVED, status == "reserved");
            flags.set(KeywordFlags::FUNCTION, group == "function");
            flags.set(KeywordFlags::HINTABLE, group == "hintable");
            let name = if epoch < 80_000 && old_token != "-" { old_token } else { token };
            let feature = Features::from_bits_retain(2 << i);
            match status != "-" {
                true if std::mem::take(&mut is_first) => {
                    generator.add_with_features(word, name, flags, feature)
                }
                true => generator.or_else(name, flags, feature),
                false => continue,
            };
        }
    }
    let tokens: Vec<&str> = words.values().map(|word| &*word.0).collect();
    emit_table("keyword", &generator, &tokens, numbers)
}

/// Those that 5.7 lacks have the feature 2.
fn hint_keywords(numbers: &BTreeMap<String, usize>) -> Result<()> {
    let (mut generator, mut lists) = (Generator::new(), [String::new(), String::new()]);
    let rows = rows::<4>("hint-keywords")?;
    for [word, token, in_5_7, _] in &rows {
        let is_new = in_5_7 == "-";
        generator.add_with_features(
            word,
            token,
            KeywordFlags::empty(),
            Features::from_bits_retain(1 << u8::from(is_new)),
        );
        lists[usize::from(is_new)..].iter_mut().for_each(|list| *list += &format!("{word} "));
    }
    emit("hint_words.rs", &format!("{lists:?}"))?;
    emit_table("hint", &generator, &rows.iter().map(|row| &*row[1]).collect::<Vec<_>>(), numbers)
}

fn ranges(list: &str) -> Result<Vec<std::ops::RangeInclusive<u8>>> {
    let range = |range: &str| {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        Ok(u8::from_str_radix(first, 16)?..=u8::from_str_radix(last, 16)?)
    };
    list.split(',').filter(|&range| range != "-").map(range).collect()
}

fn forms(sequences: &str) -> Result<String> {
    let mut forms = String::new();
    for form in sequences.split(" | ").filter(|&form| form != "-") {
        let bytes: Result<Vec<_>> =
            form.split(' ').map(|byte| Ok(format!("&{:?}", ranges(byte)?))).collect();
        write!(forms, "&[{}], ", bytes?.join(", "))?;
    }
    Ok(forms)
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
        // 5.7 takes UTF-8's surrogates for characters.
        let (forms, old_forms) =
            (forms(&sequences)?, forms(&sequences.replace("ED 80-9F", "ED 80-BF"))?);
        let upper = name.to_uppercase();
        writeln!(
            source,
            "static {upper}: Facts = facts({name:?}, [{arguments}], &[{forms}], &[{old_forms}]);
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
