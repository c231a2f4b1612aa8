//! Loads the files to time, and prepares each in the forms that the contenders need.

use std::path::{Path, PathBuf};
use std::{fs, io};

use lexql::dialect::Syntax;
use lexql::mysql::{Charset, Version};
use lexql::{AnyDialect, Dialect, Kind, Lexer, MySql, Sqlite};
use lexql_bench::Terminated;

/// The dialect for MySQL files. 8.4 would read all that is between two `$$` terminators as one
/// dollar-quoted string, and so have less to do.
pub(crate) const MYSQL: AnyDialect = AnyDialect::MySql(MySql::new(Version::V8_0));

pub(crate) struct File {
    /// The dialect and the file's name, as in `mysql/schema.sql`.
    pub(crate) name: String,
    pub(crate) dialect: AnyDialect,
    /// The texts that each get a new lexer: the whole file, or each line if it `is_short`.
    pub(crate) texts: Vec<Terminated>,
    /// The same texts for `sqlite3GetToken`, with `''` for each `\'`, at which it would end a
    /// string.
    pub(crate) for_reference: Vec<Terminated>,
    /// The same texts for the lexers that take only `str`, if all of them are UTF-8.
    pub(crate) strings: Option<Vec<String>>,
    /// The total length of the texts, in bytes.
    pub(crate) len: usize,
    /// Whether the file is named `short-*`, which means that it has one query on each line.
    pub(crate) is_short: bool,
}

impl File {
    pub(crate) fn new(name: &str, dialect: AnyDialect, bytes: &[u8]) -> Self {
        let is_short = name.starts_with("short-");
        let mut parts = vec![bytes];
        if is_short {
            parts = bytes.split(|&byte| byte == b'\n').collect();
        }
        parts.retain(|part| !part.is_empty());
        let for_reference = |part: &&[u8]| Terminated::new(&with_doubled_quotes(&dialect, part));
        Self {
            name: format!("{}/{name}", dialect.name()),
            texts: parts.iter().map(|part| Terminated::new(part)).collect(),
            for_reference: parts.iter().map(for_reference).collect(),
            strings: parts.iter().map(|part| String::from_utf8(part.to_vec()).ok()).collect(),
            len: parts.iter().map(|part| part.len()).sum(),
            dialect,
            is_short,
        }
    }
}

/// Rewrites `'it\'s'` as `'it''s'`, which has the same length. SQLite has no backslash escapes, and
/// would otherwise lose track of where the strings are.
fn with_doubled_quotes(dialect: &AnyDialect, text: &[u8]) -> Vec<u8> {
    let mut copy = text.to_vec();
    if !dialect.syntax().contains(Syntax::BACKSLASH_ESCAPES) {
        return copy;
    }
    for token in Lexer::new(dialect, text) {
        if token.kind() != Kind::String || !token.has_escapes() {
            continue;
        }
        // The quote is taken from the end, because the string may have a prefix, as in `N'a'`.
        let quote = text[token.end() - 1];
        let mut offset = token.start();
        while offset + 1 < token.end() {
            if text[offset] == b'\\' {
                if text[offset + 1] == quote {
                    copy[offset] = quote;
                }
                offset += 2;
            } else {
                // In GBK, the second byte of a character can look like a backslash.
                offset += dialect.classes().char_len(&text[offset..]);
            }
        }
    }
    copy
}

/// The files and folders that were given for one dialect.
pub(crate) struct Paths<'a> {
    pub(crate) dialect: AnyDialect,
    pub(crate) paths: &'a [PathBuf],
}

/// Reads the files of each dialect, apart from empty ones. With no paths it gives the samples.
pub(crate) fn load(all_paths: &[Paths<'_>]) -> Result<Vec<File>, String> {
    if all_paths.iter().all(|of_dialect| of_dialect.paths.is_empty()) {
        return Ok(samples());
    }
    let mut files = Vec::new();
    for Paths { dialect, paths } in all_paths {
        for path in *paths {
            let read = read_path(dialect, path);
            files.extend(read.map_err(|error| format!("{}: {error}", path.display()))?);
        }
    }
    files.retain(|file| file.len > 0);
    if files.is_empty() { Err("these paths hold no SQL".into()) } else { Ok(files) }
}

/// Reads the file at `path`, or the files directly in it if it is a folder.
fn read_path(dialect: &AnyDialect, path: &Path) -> io::Result<Vec<File>> {
    let paths = if path.is_dir() { files_in(path)? } else { vec![path.to_owned()] };
    let mut files = Vec::new();
    for path in paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        files.push(File::new(&name, session_for(dialect, &name), &fs::read(&path)?));
    }
    Ok(files)
}

/// Lists the files directly in `folder`, in the order of their names.
fn files_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        paths.push(entry?.path());
    }
    paths.retain(|path| path.is_file());
    paths.sort();
    Ok(paths)
}

/// Returns `dialect` in the character set that ends the file's name, if one does: `script-gbk.sql`
/// is read as gbk.
fn session_for(dialect: &AnyDialect, file_name: &str) -> AnyDialect {
    let last_word = file_name.trim_end_matches(".sql").rsplit('-').next().unwrap_or_default();
    if let Ok(charset) = last_word.parse::<Charset>()
        && let Ok(session) = format!("{dialect},{charset}").parse()
    {
        return session;
    }
    dialect.clone()
}

/// Returns the project's samples. They are tiny, so each is repeated until a pass can be timed.
fn samples() -> Vec<File> {
    const REPEATS: usize = 100;
    let sample =
        |name, dialect, text: &str| File::new(name, dialect, text.repeat(REPEATS).as_bytes());
    let sqlite = AnyDialect::from(Sqlite::default());
    let short_queries = include_str!("../../../../../samples/short-queries.sql");
    vec![
        sample("shop.sql", MYSQL, include_str!("../../../../../samples/shop.mysql.sql")),
        sample("short-queries.sql", MYSQL, short_queries),
        sample("shop.sql", sqlite.clone(), include_str!("../../../../../samples/shop.sqlite.sql")),
        sample("short-queries.sql", sqlite, short_queries),
    ]
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_hidden_closing_quote_is_doubled() {
        let doubled = super::with_doubled_quotes(&super::MYSQL, br#"'a\'b\\' "\"\'" `\'`"#);
        assert_eq!(doubled, br#"'a''b\\' """\'" `\'`"#);
    }
}
