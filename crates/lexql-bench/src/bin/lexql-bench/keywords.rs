//! Times the lookup of keywords in lexql's perfect hash table, beside a map from the `phf` crate.

use lexql::{Dialect, Kind, Lexer, MySql, Sqlite};

use crate::corpus::File;
use crate::timing::Timer;

/// A map from a keyword in upper case to its index. `build.rs` generates one for each dialect.
type PhfMap = phf::Map<&'static str, u16>;
static PHF_MYSQL: PhfMap = include!(concat!(env!("OUT_DIR"), "/phf_mysql.rs"));
static PHF_SQLITE: PhfMap = include!(concat!(env!("OUT_DIR"), "/phf_sqlite.rs"));

/// No keyword is longer than this.
const MAX_KEYWORD_LEN: usize = 40;

/// The ways to look up a word, in the order of the columns.
enum Lookup {
    /// The lexer's own way, which starts from 16 bytes that it has already loaded.
    InLexer,
    /// The public `KeywordTable::lookup`.
    Public,
    Phf,
}

/// An identifier or a keyword of a file.
struct Word<'a> {
    text: &'a str,
    /// The 16 bytes from its start, which the lexer has at hand.
    chunk: &'a [u8; 16],
}

/// Prints the time that each way of looking up takes for a word, in MySQL and in SQLite.
pub(crate) fn compare_lookups(timer: &mut Timer, files: &[File]) {
    println!("\nkeyword lookup, ns for each word of the files");
    println!("{:10}{:>10}{:>16}{:>16}{:>8}", "table", "words", "in the lexer", "lookup()", "phf");
    compare_in_dialect(timer, files, "mysql", &MySql::default(), &PHF_MYSQL);
    compare_in_dialect(timer, files, "sqlite", &Sqlite::default(), &PHF_SQLITE);
}

/// Prints the line of the dialect called `name`, if its files have any words.
fn compare_in_dialect(
    timer: &mut Timer,
    files: &[File],
    name: &str,
    dialect: &impl Dialect,
    map: &PhfMap,
) {
    let mut words = Vec::new();
    for file in files.iter().filter(|file| file.dialect.name() == name) {
        for text in &file.texts {
            collect_words(dialect, text.bytes(), &mut words);
        }
    }
    if words.is_empty() {
        return;
    }
    let lookups = [Lookup::InLexer, Lookup::Public, Lookup::Phf];
    let seconds = timer.time(&lookups, |lookup| look_up_all(lookup, &words, dialect, map));
    let [in_lexer, public, phf] =
        std::array::from_fn(|way| seconds[way] * 1e9 / words.len() as f64);
    println!("{name:10}{:>10}{in_lexer:>16.1}{public:>16.1}{phf:>8.1}", words.len());
}

/// Adds the identifiers and keywords of `sql` to `words`, except any that are not UTF-8 or start in
/// its last 15 bytes.
fn collect_words<'a>(dialect: &impl Dialect, sql: &'a [u8], words: &mut Vec<Word<'a>>) {
    for token in Lexer::new(dialect, sql) {
        if matches!(token.kind(), Kind::Name | Kind::Keyword)
            && let Ok(text) = str::from_utf8(token.text(sql))
            && let Some(chunk) = sql[token.start()..].first_chunk()
        {
            words.push(Word { text, chunk });
        }
    }
}

/// Looks up each word, and returns the sum of the results so that they are not optimised away.
fn look_up_all(lookup: &Lookup, words: &[Word<'_>], dialect: &impl Dialect, map: &PhfMap) -> usize {
    let words = words.iter();
    match lookup {
        Lookup::InLexer => words.map(|word| look_up_as_lexer(dialect, word)).sum(),
        Lookup::Public => {
            let keywords = words.filter_map(|word| dialect.keywords().lookup(word.text));
            keywords.map(|keyword| keyword.id().index()).sum()
        }
        Lookup::Phf => words.filter_map(|word| look_up_in_phf(map, word.text)).sum(),
    }
}

#[inline]
fn look_up_as_lexer(dialect: &impl Dialect, word: &Word<'_>) -> usize {
    let table = dialect.keywords();
    let candidate = table.probe(word.chunk, word.text.len());
    table.confirm(candidate, word.text.as_bytes()) as usize
}

/// Looks up `word` in any case. The map is case-sensitive, so the word is copied in upper case
/// first.
#[inline]
fn look_up_in_phf(map: &PhfMap, word: &str) -> Option<usize> {
    let mut buffer = [0; MAX_KEYWORD_LEN];
    let upper = buffer.get_mut(..word.len())?;
    upper.copy_from_slice(word.as_bytes());
    upper.make_ascii_uppercase();
    map.get(str::from_utf8(upper).ok()?).map(|&index| usize::from(index))
}
