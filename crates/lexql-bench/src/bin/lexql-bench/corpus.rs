//! The files to time.

use std::fs;
use std::path::{Path, PathBuf};

use lexql::dialect::Syntax;
use lexql::mysql::{Charset, Version};
use lexql::{AnyDialect, Dialect, Kind, Lexer, MySql, Sqlite};
use lexql_bench::Terminated;

pub(crate) struct File {
    pub(crate) name: String,
    pub(crate) dialect: AnyDialect,
    /// What one lexer reads: the whole file, or a line of a file named `short-*`.
    pub(crate) texts: Vec<Terminated>,
    /// What the reference reads: the same with `''` for each `\'`, at which it would end a string.
    pub(crate) for_reference: Vec<Terminated>,
    /// `texts`, if they are all UTF-8.
    pub(crate) strings: Option<Vec<String>>,
    pub(crate) len: usize,
    pub(crate) is_short: bool,
}

impl File {
    pub(crate) fn new(name: &str, dialect: AnyDialect, bytes: &[u8]) -> Self {
        let is_short = name.starts_with("short-");
        let parts = bytes.split(|&byte| is_short && byte == b'\n').filter(|part| !part.is_empty());
        let texts: Vec<_> = parts.map(Terminated::new).collect();
        let for_reference = texts
            .iter()
            .map(|text| Terminated::new(&with_doubled_quotes(&dialect, text.bytes())))
            .collect();
        let strings =
            texts.iter().map(|text| String::from_utf8(text.bytes().to_vec()).ok()).collect();
        let len = texts.iter().map(|text| text.bytes().len()).sum();
        let family = dialect.name();
        Self {
            name: format!("{family}/{name}"),
            dialect,
            texts,
            for_reference,
            strings,
            len,
            is_short,
        }
    }
}

fn with_doubled_quotes(dialect: &AnyDialect, text: &[u8]) -> Vec<u8> {
    let mut copy = text.to_vec();
    if dialect.syntax().contains(Syntax::BACKSLASH_ESCAPES) {
        let strings =
            Lexer::new(dialect, text).filter(|t| t.kind() == Kind::String && t.has_escapes());
        for string in strings {
            let (mut at, quote) = (string.start(), text[string.end() - 1]);
            while at + 1 < string.end() {
                if text[at..].starts_with(&[b'\\', quote]) {
                    copy[at] = quote;
                }
                at += if text[at] == b'\\' { 2 } else { dialect.classes().char_len(&text[at..]) };
            }
        }
    }
    copy
}

/// Reads the files of each dialect.
pub(crate) fn load(groups: &[(AnyDialect, &[PathBuf])]) -> Result<Vec<File>, String> {
    if groups.iter().all(|(_, paths)| paths.is_empty()) {
        return Ok(samples());
    }
    let mut files = Vec::new();
    for (dialect, paths) in groups {
        for path in *paths {
            let failed = |error| format!("{}: {error}", path.display());
            for path in expand(path).map_err(failed)? {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                let dialect = session_for(dialect, &name);
                files.push(File::new(&name, dialect, &fs::read(&path).map_err(failed)?));
            }
        }
    }
    files.retain(|file| file.len > 0);
    if files.is_empty() { Err("these paths hold no SQL".into()) } else { Ok(files) }
}

fn expand(path: &Path) -> std::io::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut paths =
        fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.retain(|path| path.is_file());
    paths.sort();
    Ok(paths)
}

/// A file named `script-gbk.sql` is read as gbk.
fn session_for(dialect: &AnyDialect, name: &str) -> AnyDialect {
    let last = name.trim_end_matches(".sql").rsplit('-').next().unwrap_or_default();
    let named = last
        .parse::<Charset>()
        .ok()
        .and_then(|charset| format!("{dialect},{charset}").parse().ok());
    named.unwrap_or(dialect.clone())
}

/// 8.4 would take all between two `DELIMITER $$` marks for one string, and so have less to do.
pub(crate) const MYSQL: AnyDialect = AnyDialect::MySql(MySql::new(Version::V8_0));

/// The samples are tiny, so each is repeated until a pass can be timed.
fn samples() -> Vec<File> {
    let (mysql, sqlite) = (MYSQL, AnyDialect::from(Sqlite::default()));
    let short = include_str!("../../../../../samples/short-queries.sql");
    [
        ("shop.sql", &mysql, include_str!("../../../../../samples/shop.mysql.sql")),
        ("short-queries.sql", &mysql, short),
        ("shop.sql", &sqlite, include_str!("../../../../../samples/shop.sqlite.sql")),
        ("short-queries.sql", &sqlite, short),
    ]
    .map(|(name, dialect, text)| File::new(name, dialect.clone(), text.repeat(100).as_bytes()))
    .into()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_hidden_closing_quote_is_doubled() {
        let doubled = super::with_doubled_quotes(&super::MYSQL, br#"'a\'b\\' "\"\'" `\'`"#);
        assert_eq!(doubled, br#"'a''b\\' """\'" `\'`"#);
    }
}
