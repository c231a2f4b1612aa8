//! Generates Rust source in `OUT_DIR` from the facts in `tables/`.
//!
//! | Tables | Generated |
//! | --- | --- |
//! | `digest-tokens*` | the server's number and name of each token, and its text in a digest |
//! | `keywords*`, `keyword-changes` | one keyword table for all versions |
//! | `hint-keywords` | the keyword table of optimizer hints |
//! | `charsets` | a constant for each character set |

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::{env, fs};

use lexql_keywords::{Features, Generator, KeywordFlags};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The server's number for each token, by the token's name.
type TokenNumbers = BTreeMap<String, usize>;

/// What the tables have in a cell with no value.
const ABSENT: &str = "-";

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=tables");
    let numbers = generate_tokens()?;
    generate_keywords(&numbers)?;
    generate_hint_keywords(&numbers)?;
    generate_charsets()
}

/// Reads the rows of `tables/mysql-{table}.tsv`, without its header.
fn read_rows<const COLUMNS: usize>(table: &str) -> Result<Vec<[String; COLUMNS]>> {
    let text = fs::read_to_string(format!("tables/mysql-{table}.tsv"))?;
    let mut rows = Vec::new();
    for line in text.lines().skip(1) {
        let cells: Vec<String> = line.split('\t').map(String::from).collect();
        rows.push(cells.try_into().map_err(|_| format!("{table}: malformed row {line:?}"))?);
    }
    Ok(rows)
}

fn write_source(file: &str, source: &str) -> Result<()> {
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join(file), source)?)
}

/// The numbers below this are those of single characters, and equal their bytes.
const FIRST_NAMED_TOKEN: usize = 256;
/// The length that a token's text is padded to. It matches `FIXED_COPY_BYTES` in `digest/entry.rs`.
const PADDED_TEXT_LEN: usize = 32;

/// One of the server's tokens. A number that the server does not use has the default.
#[derive(Clone, Default)]
struct ServerToken {
    name: String,
    digest_text: String,
    space_after: bool,
    starts_expression: bool,
}

/// Generates the names, numbers and digest texts of the server's tokens, and returns the numbers.
fn generate_tokens() -> Result<TokenNumbers> {
    let unprintable_character = |byte| ServerToken {
        name: format!("0x{byte:02X}"),
        digest_text: char::REPLACEMENT_CHARACTER.into(),
        space_after: true,
        starts_expression: false,
    };
    let mut before_9_6: Vec<_> = (0..FIRST_NAMED_TOKEN).map(unprintable_character).collect();
    overlay_tokens(&mut before_9_6, "digest-tokens")?;
    let mut from_9_6 = before_9_6.clone();
    overlay_tokens(&mut from_9_6, "digest-tokens-9.7")?;
    // These never stand in a digest, so any number serves.
    for name in ["HINT", "HINT_ARG_FLOATING_POINT_NUMBER"] {
        if !from_9_6.iter().any(|token| token.name == name) {
            from_9_6.push(ServerToken { name: name.to_owned(), ..ServerToken::default() });
        }
    }
    // Both tables get the same length, so that any number is a valid index in either.
    before_9_6.extend_from_slice(&from_9_6[before_9_6.len()..]);
    write_source("digest_tokens_before_9_6.rs", &digest_table_source(&before_9_6)?)?;
    write_source("digest_tokens_from_9_6.rs", &digest_table_source(&from_9_6)?)?;

    let names: Vec<String> = from_9_6.into_iter().map(|token| token.name).collect();
    write_source("token_names.rs", &format!("&{names:?}"))?;

    let numbers: TokenNumbers = names.into_iter().zip(0..).collect();
    let mut constants = String::new();
    for (name, &number) in &numbers {
        if number >= FIRST_NAMED_TOKEN && !name.is_empty() {
            writeln!(constants, "pub(crate) const {}: u16 = {number};", name.to_uppercase())?;
        }
    }
    write_source("token_numbers.rs", &constants)?;
    Ok(numbers)
}

/// Stores each token of `table` in `tokens` at the index of its number, replacing what is there.
fn overlay_tokens(tokens: &mut Vec<ServerToken>, table: &str) -> Result<()> {
    for [number, name, digest_text, space_after, starts_expression] in read_rows(table)? {
        let number: usize = number.parse()?;
        if number >= tokens.len() {
            tokens.resize(number + 1, ServerToken::default());
        }
        let space_after = space_after == "yes";
        let starts_expression = starts_expression == "yes";
        tokens[number] = ServerToken { name, digest_text, space_after, starts_expression };
    }
    Ok(())
}

/// Returns the source of a slice with a `TokenInfo` for each token.
fn digest_table_source(tokens: &[ServerToken]) -> Result<String> {
    let mut entries = String::new();
    for ServerToken { digest_text, space_after, starts_expression, .. } in tokens {
        // Even a long text gets a space, which `len` may include.
        let padded = format!("{digest_text:width$} ", width = PADDED_TEXT_LEN - 1);
        let len = digest_text.len() + usize::from(*space_after);
        writeln!(
            entries,
            "TokenInfo {{ padded_text: {padded:?}, len: {len}, starts_expression: {starts_expression} }},"
        )?;
    }
    Ok(format!("&[{entries}]"))
}

// The number of the first release of each series.
const V5_6: u32 = 50_600;
const V5_7: u32 = 50_700;
const V8_0: u32 = 80_000;
const V8_1: u32 = 80_100;
const V8_4: u32 = 80_400;
const V9_0: u32 = 90_000;
const V9_7: u32 = 90_700;

/// The range of keyword ids that is MySQL's. Each built-in dialect has its own.
const KEYWORD_SPACE: u8 = 23;
/// The first feature bit that a table is free to use. `version.rs` and `hint.rs` count from it too.
const FIRST_FEATURE: u32 = Features::ALWAYS.bits() << 1;

/// A word that is a keyword in some version. A *status* is `reserved`, `nonreserved` or [`ABSENT`].
struct Keyword {
    /// The name of its token from 8.0 on.
    token: String,
    /// The name of its token in 5.7, or [`ABSENT`] if that is the same.
    token_in_5_7: String,
    /// `word`, `function` or `hintable`.
    group: String,
    status_in_5_7: String,
    /// Its status in the newest 8.0.
    status_in_8_0: String,
    /// Its status in the oldest 8.4.
    status_in_8_4: String,
    status_in_9_7: String,
    /// Its changes in the releases that have no column, the oldest first.
    changes: Vec<StatusChange>,
}

struct StatusChange {
    release: u32,
    before: String,
    after: String,
}

impl Keyword {
    /// Makes a word that is a keyword in no version yet.
    fn new(token: String, group: String) -> Self {
        Self {
            token,
            token_in_5_7: ABSENT.into(),
            group,
            status_in_5_7: ABSENT.into(),
            status_in_8_0: ABSENT.into(),
            status_in_8_4: ABSENT.into(),
            status_in_9_7: ABSENT.into(),
            changes: Vec::new(),
        }
    }

    /// Returns its status in a release. It starts from the nearest column, and undoes or applies
    /// the changes in between.
    fn status_in(&self, release: u32) -> &str {
        let mut changes = self.changes.iter();
        let (column, release_of_column) = match release {
            ..V8_0 => (&self.status_in_5_7, V5_7),
            V8_0..V8_1 => (&self.status_in_8_0, V8_1 - 1),
            V8_1..V8_4 => (&self.status_in_8_4, V8_4),
            V8_4..V9_0 => {
                // Here the column describes the oldest release, so the latest change since applies.
                return changes
                    .rfind(|change| change.release > V8_4 && change.release <= release)
                    .map_or(&self.status_in_8_4, |latest| &latest.after);
            }
            V9_0.. => (&self.status_in_9_7, V9_7),
        };
        // In the other series the column describes this release or a later one. The first change
        // in between records the status before it, which is the one wanted.
        changes
            .find(|change| change.release > release && change.release <= release_of_column)
            .map_or(column, |next| &next.before)
    }

    fn token_in(&self, release: u32) -> &str {
        if release < V8_0 && self.token_in_5_7 != ABSENT { &self.token_in_5_7 } else { &self.token }
    }

    /// Returns its flags in a release, or `None` if it is not a keyword there.
    fn flags_in(&self, release: u32) -> Option<KeywordFlags> {
        let status = self.status_in(release);
        let mut flags = KeywordFlags::empty();
        flags.set(KeywordFlags::RESERVED, status == "reserved");
        flags.set(KeywordFlags::FUNCTION, self.group == "function");
        flags.set(KeywordFlags::HINTABLE, self.group == "hintable" && release >= V5_7);
        (status != ABSENT).then_some(flags)
    }
}

/// Merges the three tables of keywords into one entry for each word.
fn read_keywords() -> Result<BTreeMap<String, Keyword>> {
    let mut keywords = BTreeMap::new();
    for [word, token, group, status_in_8_0, status_in_8_4] in read_rows("keywords")? {
        keywords
            .insert(word, Keyword { status_in_8_0, status_in_8_4, ..Keyword::new(token, group) });
    }
    for [word, token, group, in_5_7, in_9_7, token_in_5_7] in read_rows("keywords-5.7-9.7")? {
        let keyword = keywords.entry(word).or_insert(Keyword::new(token, group));
        keyword.status_in_5_7 = in_5_7;
        keyword.status_in_9_7 = in_9_7;
        keyword.token_in_5_7 = token_in_5_7;
    }
    for [release, word, before, after, _source] in read_rows("keyword-changes")? {
        // A change that is only known to lie in a range of releases cannot start an epoch.
        let Some(release) = release_number(&release) else { continue };
        // A word that came and went within 8.0 is in neither of the other tables.
        let short_lived = Keyword::new(format!("{word}_SYM"), "word".into());
        let keyword = keywords.entry(word).or_insert(short_lived);
        keyword.changes.push(StatusChange { release, before, after });
    }
    Ok(keywords)
}

/// Parses `8.0.37` as 80037. Returns `None` for a range of releases.
fn release_number(release: &str) -> Option<u32> {
    release.split('.').try_fold(0, |number, part| Some(number * 100 + part.parse::<u32>().ok()?))
}

/// Generates one keyword table for all versions.
///
/// A run of releases that have the same keywords is an *epoch*. Each epoch gets a feature bit, and
/// a word has the bits of the epochs in which it is a keyword.
fn generate_keywords(numbers: &TokenNumbers) -> Result<()> {
    let keywords = read_keywords()?;
    let mut epochs = BTreeSet::from([V5_6, V5_7, V8_0, V8_4, V9_0, V9_7]);
    for keyword in keywords.values() {
        epochs.extend(keyword.changes.iter().map(|change| change.release));
    }
    // Each epoch needs one of the bits from `FIRST_FEATURE` up.
    if epochs.len() > FIRST_FEATURE.leading_zeros() as usize + 1 {
        return Err(
            "mysql-keyword-changes.tsv has more releases than there are feature bits".into()
        );
    }
    write_source("epochs.rs", &format!("&{:?}", Vec::from_iter(&epochs)))?;

    let mut generator = Generator::new();
    generator.in_space(KEYWORD_SPACE);
    for (word, keyword) in &keywords {
        let mut is_added = false;
        for (index, &release) in epochs.iter().enumerate() {
            let Some(flags) = keyword.flags_in(release) else { continue };
            let feature = Features::from_bits_retain(FIRST_FEATURE << index);
            // The first epoch adds the word, and `or_else` adds its form in each later one.
            if is_added {
                generator.or_else(keyword.token_in(release), flags, feature);
            } else {
                generator.add_with_features(word, keyword.token_in(release), flags, feature);
                is_added = true;
            }
        }
    }
    let tokens: Vec<&str> = keywords.values().map(|keyword| keyword.token.as_str()).collect();
    write_keyword_table("keyword", &generator, &tokens, numbers)
}

/// Generates the keyword table of optimizer hints, in which the words that 5.7 lacks have a
/// feature.
fn generate_hint_keywords(numbers: &TokenNumbers) -> Result<()> {
    let rows = read_rows("hint-keywords")?;
    let mut generator = Generator::new();
    let mut tokens = Vec::new();
    // `usage.rs` needs the same words as two lists, in which spaces separate them.
    let mut words_in_5_7 = String::new();
    let mut words_from_8_0 = String::new();
    for [word, token, in_5_7, _in_9_7] in &rows {
        if in_5_7 == ABSENT {
            let from_8_0 = Features::from_bits_retain(FIRST_FEATURE);
            generator.add_with_features(word, token, KeywordFlags::empty(), from_8_0);
        } else {
            generator.add(word, token, KeywordFlags::empty());
            write!(words_in_5_7, "{word} ")?;
        }
        write!(words_from_8_0, "{word} ")?;
        tokens.push(token.as_str());
    }
    let constants = format!(
        "const HINT_WORDS_IN_5_7: &str = {words_in_5_7:?};
const HINT_WORDS_FROM_8_0: &str = {words_from_8_0:?};"
    );
    write_source("hint_words.rs", &constants)?;
    write_keyword_table("hint", &generator, &tokens, numbers)
}

/// Writes a keyword table, a constant for each word's id, and the list of the words' token numbers.
/// `tokens` has the name of each word's token from 8.0 on, in the order in which they were added.
fn write_keyword_table(
    file_prefix: &str,
    generator: &Generator,
    tokens: &[&str],
    numbers: &TokenNumbers,
) -> Result<()> {
    let generated = generator.build()?;
    // A word that only 5.7 has is in no digest, and has no number.
    let number_of = |token: &&str| numbers.get(*token).unwrap_or(&numbers["IDENT"]);
    let token_numbers: Vec<_> = tokens.iter().map(number_of).collect();
    write_source(&format!("{file_prefix}_numbers.rs"), &format!("&{token_numbers:?}"))?;
    write_source(&format!("{file_prefix}_ids.rs"), &generated.ids_to_rust())?;
    write_source(&format!("{file_prefix}_table.rs"), &generated.to_rust())
}

/// Generates a `Definition` and a `Charset` constant for each character set, and the list `ALL`.
fn generate_charsets() -> Result<()> {
    let mut source = String::new();
    let mut all = Vec::new();
    for [name, letters, hostname, space, control, lead, sequences] in read_rows("charsets")? {
        let letters = parse_bytes(&letters)?;
        let hostname = parse_bytes(&hostname)?;
        let space = parse_bytes(&space)?;
        let control = parse_bytes(&control)?;
        let lead = parse_bytes(&lead)?;
        // 5.7 accepts the UTF-8 forms of surrogates as characters.
        let sequences_in_5_7 = sequences_source(&sequences.replace("ED 80-9F", "ED 80-BF"))?;
        let sequences = sequences_source(&sequences)?;
        let constant = name.to_uppercase();
        writeln!(
            source,
            "static {constant}: Definition = Definition {{
    name: {name:?},
    classes: class_maps(&CharsetBytes {{
        letters: &{letters:?},
        hostname: &{hostname:?},
        whitespace: &{space:?},
        space_or_control: &{control:?},
        lead: &{lead:?},
        sequences: &[{sequences}],
        sequences_in_5_7: &[{sequences_in_5_7}],
    }}),
}};
impl Charset {{
    /// `{name}`
    pub const {constant}: Self = Self(&{constant});
}}"
        )?;
        all.push(format!("Charset::{constant}"));
    }
    writeln!(source, "static ALL: &[Charset] = &[{}];", all.join(", "))?;
    write_source("charsets.rs", &source)
}

/// Parses a list of hex bytes and ranges, such as `00-20,7F`.
fn parse_ranges(list: &str) -> Result<Vec<RangeInclusive<u8>>> {
    let mut ranges = Vec::new();
    for range in list.split(',').filter(|&range| range != ABSENT) {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        ranges.push(u8::from_str_radix(first, 16)?..=u8::from_str_radix(last, 16)?);
    }
    Ok(ranges)
}

/// Returns every byte in a list such as `00-20,7F`.
fn parse_bytes(list: &str) -> Result<Vec<u8>> {
    Ok(parse_ranges(list)?.into_iter().flatten().collect())
}

/// Returns the source of the `Sequence`s in a cell such as `C2-DF 80-BF | E0 A0-BF 80-BF`. There a
/// `|` separates the forms of a character, and a space separates the bytes of one form.
fn sequences_source(cell: &str) -> Result<String> {
    let mut source = String::new();
    for form in cell.split(" | ").filter(|&form| form != ABSENT) {
        let mut bytes = Vec::new();
        for byte in form.split(' ') {
            bytes.push(format!("&{:?}", parse_ranges(byte)?));
        }
        write!(source, "&[{}], ", bytes.join(", "))?;
    }
    Ok(source)
}
