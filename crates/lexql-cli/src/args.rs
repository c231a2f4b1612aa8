//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use lexql::diff::Class;
use lexql::mysql::Charset;
use lexql::script::ScriptOptions;
use lexql::{AnyDialect, ParseNameError, SqlMode};

/// Cuts SQL into exactly the tokens the database server would.
#[derive(Debug, Parser)]
#[command(
    name = "lexql",
    version,
    propagate_version = true,
    after_help = r#"Examples:
  lexql tokens -e 'SELECT 5--1'
  lexql split --count dump.sql.gz
  lexql diff --from mysql --to sqlite schema.sql
  lexql digest --summary queries.sql

Exit status: 0; 1 for an error in the SQL (diff: a difference in meaning); 2 for wrong usage or I/O."#
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Print the tokens that the server would see
    #[command(after_help = r#"Examples:
  lexql tokens dump.sql
  lexql tokens -d mysql:8.0,ANSI_QUOTES -e 'SELECT "a" /*!80400 + 1 */'
  lexql tokens -d sqlite --raw --format jsonl < query.sql"#)]
    Tokens(TokensArgs),
    /// Cut a script or dump into statements
    #[command(after_help = r#"Examples:
  lexql split --count dump.sql.gz
  lexql split --routines migration.sql | mysql shop
  lexql split -d sqlite -z schema.sql | xargs -0 -n1 sqlite3 shop.db"#)]
    Split(SplitArgs),
    /// Show where two dialects read a file differently
    #[command(after_help = r#"It sees tokens only: not grammar, types or functions.

Examples:
  lexql diff --from mysql --to sqlite dump.sql
  lexql diff --from mysql:8.0 --to mysql:8.4 --ignore comment schema.sql
  lexql diff --from mysql --to mysql,ANSI_QUOTES -e 'SELECT "a"'"#)]
    Diff(DiffArgs),
    /// Print MySQL's digest of each statement
    #[command(after_help = r#"Examples:
  lexql digest -e 'SELECT * FROM t WHERE id IN (1, 2, 3)'
  lexql digest -d mysql:8.0 --summary queries.sql"#)]
    Digest(DigestArgs),
    /// List a dialect's keywords, with the reserved ones marked
    #[command(after_help = r#"Examples:
  lexql keywords -d mysql:8.0
  lexql keywords -d sqlite --stats"#)]
    Keywords(KeywordsArgs),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(lexql completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Debug, Args)]
pub(crate) struct TokensArgs {
    #[command(flatten)]
    pub(crate) dialect: DialectArg,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
    /// Also print blanks, comments, version-comment markers and client commands
    #[arg(long)]
    pub(crate) trivia: bool,
}

#[derive(Debug, Args)]
pub(crate) struct SplitArgs {
    #[command(flatten)]
    pub(crate) dialect: DialectArg,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
    /// End each statement with NUL instead of a terminator, for `xargs -0`
    #[arg(short = 'z', long, conflicts_with_all = ["count", "format"])]
    pub(crate) null: bool,
    /// Print only how many statements there are
    #[arg(long)]
    pub(crate) count: bool,
    /// Do not lex the statements for faults and bad encoding, which is several times faster;
    /// unclosed quotes and comments are still reported
    #[arg(long)]
    pub(crate) no_check: bool,
}

#[derive(Debug, Args)]
pub(crate) struct DiffArgs {
    /// The dialect that the file is written for
    #[arg(long, value_name = "DIALECT")]
    pub(crate) from: NamedDialect,
    /// The dialect that is to read it
    #[arg(long, value_name = "DIALECT")]
    pub(crate) to: NamedDialect,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
    /// Also show differences that change no meaning (jsonl always has them)
    #[arg(long)]
    pub(crate) all: bool,
    /// Leave a class out: hint, comment, statement, error, boundary, quote, value, operator,
    /// reserved, keyword or kind
    #[arg(long, value_name = "CLASS", value_delimiter = ',')]
    pub(crate) ignore: Vec<Class>,
}

#[derive(Debug, Args)]
pub(crate) struct DigestArgs {
    #[command(flatten)]
    pub(crate) dialect: DialectArg,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
    /// Group by digest, the most frequent first, with the count and the first place
    #[arg(long)]
    pub(crate) summary: bool,
    /// The server's max_digest_length
    #[arg(long, value_name = "BYTES", default_value_t = 1024)]
    pub(crate) max_digest_length: usize,
}

#[derive(Debug, Args)]
pub(crate) struct KeywordsArgs {
    #[command(flatten)]
    pub(crate) dialect: DialectArg,
    /// Print the size of the table instead
    #[arg(long)]
    pub(crate) stats: bool,
    /// How to print
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
}

#[derive(Debug, Args)]
pub(crate) struct DialectArg {
    /// mysql (8.4), mysql:8.0, mysql:8.0.37 or sqlite; modes and a character set may follow after
    /// commas
    #[arg(short, long, default_value = "mysql")]
    pub(crate) dialect: NamedDialect,
}

/// A dialect, and the string that chose it.
#[derive(Clone, Debug)]
pub(crate) struct NamedDialect {
    pub(crate) name: String,
    pub(crate) session: AnyDialect,
}

impl std::str::FromStr for NamedDialect {
    type Err = ParseNameError;

    fn from_str(name: &str) -> Result<Self, ParseNameError> {
        Ok(Self { name: name.to_owned(), session: name.parse()? })
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// For people
    #[default]
    Text,
    /// One JSON object a line
    Jsonl,
}

/// What to read, and how.
#[derive(Debug, Args)]
pub(crate) struct ReadArgs {
    /// SQL files, maybe gzipped or in UTF-16; `-` or none is standard input
    #[arg(value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// Read this text instead of a file
    #[arg(
        short = 'e',
        long,
        value_name = "SQL",
        conflicts_with = "files",
        allow_hyphen_values = true
    )]
    pub(crate) execute: Option<OsString>,
    /// MySQL's sql_mode at the start, such as ANSI_QUOTES,NO_BACKSLASH_ESCAPES
    #[arg(long, value_name = "MODES")]
    sql_mode: Option<SqlMode>,
    /// The input's character set, as MySQL spells it [default: utf8mb4]
    #[arg(long, value_parser = charset)]
    charset: Option<Charset>,
    /// Read prepared statements, in which `?` is a parameter
    #[arg(long)]
    prepare: bool,
    /// The input is one query, byte for byte as the server would get it, and no script
    #[arg(long)]
    raw: bool,
    /// Keep the bodies of MySQL routines and triggers whole without DELIMITER
    #[arg(long, conflicts_with = "raw")]
    routines: bool,
    /// Refuse a longer statement; K, M and G multiply by 1024
    #[arg(long, value_name = "BYTES", default_value = "1G", value_parser = size)]
    max_statement: usize,
    /// How to print
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
}

impl ReadArgs {
    /// Applies the options to the dialects that will read the input.
    pub(crate) fn configure(&self, dialects: &mut [NamedDialect]) -> Result<ScriptOptions, String> {
        let mut options = ScriptOptions::new()
            .with_raw(self.raw)
            .with_routines(self.routines)
            .with_max_statement(self.max_statement);
        let is_mysql = |dialect: &NamedDialect| matches!(dialect.session, AnyDialect::MySql(_));
        if self.sql_mode.is_some_and(|mode| !mode.is_empty()) && !dialects.iter().any(is_mysql) {
            return Err("--sql-mode is MySQL's; SQLite has no modes".into());
        }
        // SQLite has no character sets, so the input is converted for it.
        let is_utf8 = |charset| {
            [Charset::UTF8MB4, Charset::UTF8MB3, Charset::BINARY, Charset::ASCII].contains(charset)
        };
        if let Some(charset) =
            self.charset.as_ref().filter(|c| !is_utf8(c) && !dialects.iter().all(is_mysql))
        {
            if self.raw {
                return Err(format!(
                    "SQLite reads only UTF-8, and --raw does not convert from {charset}"
                ));
            }
            let encoding =
                charset.encoding().ok_or(format!("there is no decoder for {charset}"))?;
            options = options.with_encoding(encoding.name()).map_err(|error| error.to_string())?;
        }
        for NamedDialect { name, session } in dialects {
            let named =
                name.split(',').rev().find_map(|option| option.trim().parse::<Charset>().ok());
            if let Some((named, given)) =
                named.zip(self.charset).filter(|(named, given)| named != given)
            {
                return Err(format!("--charset {given} contradicts the {named} in `{name}`"));
            }
            if let AnyDialect::MySql(session) = session {
                session.set_sql_mode(session.sql_mode() | self.sql_mode.unwrap_or_default());
                session.set_charset(self.charset.unwrap_or(session.charset()));
                session.set_prepare(session.prepare() || self.prepare);
            }
        }
        Ok(options)
    }

    /// As [`configure`](Self::configure), for one dialect.
    pub(crate) fn session(
        &self,
        dialect: &DialectArg,
    ) -> Result<(AnyDialect, ScriptOptions), String> {
        let mut dialects = [dialect.dialect.clone()];
        let options = self.configure(&mut dialects)?;
        let [dialect] = dialects;
        Ok((dialect.session, options))
    }
}

/// MySQL's name, or one that editors use, such as `windows-1252`.
fn charset(name: &str) -> Result<Charset, ParseNameError> {
    name.parse().or_else(|error| Charset::for_label(name).ok_or(error))
}

fn size(text: &str) -> Result<usize, &'static str> {
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let shift = match unit.to_ascii_uppercase().as_str() {
        "" | "B" => Some(0),
        "K" | "KB" | "KIB" => Some(10),
        "M" | "MB" | "MIB" => Some(20),
        "G" | "GB" | "GIB" => Some(30),
        _ => None,
    };
    let bytes =
        digits.parse::<usize>().ok().zip(shift).map(|(n, shift)| n.saturating_mul(1 << shift));
    bytes.ok_or("expected a count of bytes, such as 1000000, 64M or 1G")
}
