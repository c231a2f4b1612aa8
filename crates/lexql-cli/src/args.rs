//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::error::{ContextKind, ErrorKind};
use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum};
use lexql::diff::Class;
use lexql::{AnyDialect, ParseNameError};

/// Cuts SQL into exactly the tokens the database server would.
#[derive(Debug, Parser)]
#[command(
    name = "lexql",
    version,
    propagate_version = true,
    after_help = r#"Examples:
  lexql tokens -e 'SELECT 5--1'
  lexql split --count dump.sql.gz
  lexql check migrations/
  lexql diff --from mysql --to sqlite schema.sql
  lexql digest --summary queries.sql
  lexql log slow.log

Exit status: 0; 1 for an error in the SQL (diff: a difference in meaning); 2 for wrong usage or I/O."#
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Print no warnings, notes, summaries or progress
    #[arg(short, long, global = true, display_order = 100)]
    pub(crate) quiet: bool,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value_t, display_order = 100)]
    pub(crate) color: ColorChoice,
}

impl Cli {
    /// Exits on wrong usage, and knows that a file or SQL was meant where a command should be.
    pub(crate) fn from_args(args: impl IntoIterator<Item = std::ffi::OsString>) -> Self {
        Self::try_parse_from(args).unwrap_or_else(|mut error| {
            let given = error
                .get(ContextKind::InvalidSubcommand)
                .map(ToString::to_string)
                .unwrap_or_default();
            let is_path = std::path::Path::new(&given).exists()
                || given.contains(['.', '/']) && !given.contains(' ');
            if error.kind() == ErrorKind::InvalidSubcommand && (is_path || given.contains(' ')) {
                let input = if is_path { crate::text::escaped(&given) } else { "-e 'SQL'".into() };
                let tip = format!(
                    "a command comes first: `lexql tokens {input}`, or split, check, diff, tables, redact, digest or log"
                );
                error.remove(ContextKind::SuggestedSubcommand);
                error.insert(
                    ContextKind::Suggested,
                    clap::error::ContextValue::StyledStrs(vec![tip.into()]),
                );
            }
            error.exit()
        })
    }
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
  lexql split --table orders dump.sql.gz | mysql shop
  lexql split -d sqlite -z schema.sql | xargs -0 -n1 sqlite3 shop.db"#)]
    Split(SplitArgs),
    /// Print only the errors and warnings
    #[command(after_help = r#"Examples:
  lexql check migrations/
  lexql check -d sqlite --strict --format concise schema.sql
  lexql check --read-only --allow-function tax --raw -e 'SELECT tax(price) FROM item'"#)]
    Check(CheckArgs),
    /// Show where two dialects read a file differently
    #[command(after_help = r#"It sees tokens only: not grammar, types or functions.

Examples:
  lexql diff --from mysql --to sqlite dump.sql
  lexql diff --from mysql --to sqlite --fix dump.sql > mended.sql
  lexql diff --from mysql:8.0 --to mysql:8.4 --ignore comment schema.sql
  lexql diff --from mysql --to mysql,ANSI_QUOTES -e 'SELECT "a"'"#)]
    Diff(DiffArgs),
    /// List the tables that a query or script reads, writes or defines
    #[command(after_help = r#"Examples:
  lexql tables migrations/
  lexql tables -d postgresql --raw --format jsonl -e 'SELECT * FROM shop.orders JOIN items USING (id)'"#)]
    Tables(TablesArgs),
    /// Print each statement without its literals and comments
    #[command(after_help = r#"Examples:
  lexql redact queries.sql
  lexql redact -d postgresql --raw -e "SELECT * FROM t WHERE pin = '4111'""#)]
    Redact(RedactArgs),
    /// Print MySQL's digest of each statement, or for other servers lexql's own fingerprint
    #[command(after_help = r#"Examples:
  lexql digest -e 'SELECT * FROM t WHERE id IN (1, 2, 3)'
  lexql digest -d mysql:8.0 --summary queries.sql
  lexql digest -d postgresql --summary queries.sql"#)]
    Digest(DigestArgs),
    /// Rank the queries of a slow or general log by the server's own digests
    #[command(after_help = r#"Examples:
  lexql log /var/log/mysql/slow.log
  lexql log --top 3 --sort p95 --samples slow.log slow.log.1.gz
  lexql log --format jsonl general.log"#)]
    Log(LogArgs),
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
    /// How to print
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
    /// Also print blanks, comments, version-comment markers and client commands
    #[arg(long)]
    pub(crate) trivia: bool,
    /// Also print the states of the machine that read each token
    #[arg(long)]
    pub(crate) states: bool,
}

#[derive(Debug, Args)]
pub(crate) struct SplitArgs {
    #[command(flatten)]
    pub(crate) dialect: DialectArg,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
    /// How to print
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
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
    /// Keep the comments above a statement with it
    #[arg(long, conflicts_with = "count")]
    pub(crate) comments: bool,
    /// Keep only this table's statements, and those that they need in order to load
    #[arg(long, value_name = "NAME")]
    pub(crate) table: Option<String>,
}

impl SplitArgs {
    /// Whether the output is for a client to run.
    pub(crate) fn writes_script(&self) -> bool {
        self.format == Format::Text && !self.count && !self.null
    }
}

#[derive(Debug, Args)]
pub(crate) struct CheckArgs {
    #[command(flatten)]
    pub(crate) dialect: DialectArg,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
    /// How to print
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: CheckFormat,
    /// Exit with 1 on a warning too
    #[arg(long)]
    pub(crate) strict: bool,
    /// Refuse client commands, and each statement that is not known to only read
    #[arg(long)]
    pub(crate) read_only: bool,
    /// With --read-only, also allow calls of this function; may be repeated
    #[arg(long, value_name = "NAME", value_delimiter = ',', requires = "read_only")]
    pub(crate) allow_function: Vec<String>,
}

#[derive(Debug, Args)]
pub(crate) struct TablesArgs {
    #[command(flatten)]
    pub(crate) dialect: DialectArg,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
    /// How to print
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
}

#[derive(Debug, Args)]
pub(crate) struct RedactArgs {
    #[command(flatten)]
    pub(crate) dialect: DialectArg,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
    /// How to print
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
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
    /// How to print
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
    /// Also show differences that change no meaning (jsonl always has them)
    #[arg(long)]
    pub(crate) all: bool,
    /// Leave a class out: hint, setting, comment, statement, error, boundary, quote, value, operator,
    /// reserved, keyword or kind
    #[arg(long, value_name = "CLASS", value_delimiter = ',')]
    pub(crate) ignore: Vec<Class>,
    /// Write the script to standard output, spelled for --to, and report what is left
    #[arg(long, conflicts_with_all = ["format", "all", "ignore"])]
    pub(crate) fix: bool,
}

#[derive(Debug, Args)]
pub(crate) struct DigestArgs {
    #[command(flatten)]
    pub(crate) dialect: DialectArg,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
    /// How to print
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
    /// Group by digest, the most frequent first, with the count and the first place
    #[arg(long)]
    pub(crate) summary: bool,
    /// The server's max_digest_length
    #[arg(long, value_name = "BYTES", default_value_t = 1024)]
    pub(crate) max_digest_length: usize,
}

#[derive(Debug, Args)]
pub(crate) struct LogArgs {
    /// Logs, maybe gzipped, or folders of them, read as one; `-` or none is standard input
    #[arg(value_name = "PATH")]
    pub(crate) files: Vec<PathBuf>,
    /// A version of mysql or mariadb, with any modes and character set [default: as the banner says]
    #[arg(short, long)]
    pub(crate) dialect: Option<NamedDialect>,
    /// How to print
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
    /// Print so many groups [default: 10, or all in jsonl]
    #[arg(long, value_name = "N")]
    pub(crate) top: Option<usize>,
    /// What to rank by; a general log has only counts
    #[arg(long, value_enum, default_value_t)]
    pub(crate) sort: LogSort,
    /// Also print each group's slowest query, with its literals and any password in it
    #[arg(long)]
    pub(crate) samples: bool,
    /// Sum all further groups as one
    #[arg(long, value_name = "N", default_value_t = 50_000)]
    pub(crate) max_groups: usize,
    /// The server's max_digest_length
    #[arg(long, value_name = "BYTES", default_value_t = 1024)]
    pub(crate) max_digest_length: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum LogSort {
    /// The summed time
    #[default]
    Time,
    /// How often it ran
    Count,
    /// The mean time
    Mean,
    /// The 95th percentile of the times
    P95,
    /// The longest time
    Max,
    /// The rows examined
    Rows,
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
    /// mysql (8.4), mysql:5.7, mysql:8.0.37, mysql:9.7, mariadb (11.8), mariadb:10.11, postgresql (18),
    /// postgresql:15 or sqlite; modes, settings and a character set may follow after commas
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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum CheckFormat {
    /// For people
    #[default]
    Text,
    /// One `file:line:column:` line each, for editors and CI
    Concise,
    /// One JSON object a line
    Jsonl,
}

/// What to read, and how.
#[derive(Debug, Args)]
pub(crate) struct ReadArgs {
    /// SQL files, maybe gzipped or in UTF-16, or folders of them; `-` or none is standard input
    #[arg(value_name = "PATH")]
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
    /// In folders, also read hidden files and those that .gitignore or .ignore name
    #[arg(long)]
    pub(crate) no_ignore: bool,
    /// MySQL's sql_mode at the start, such as ANSI_QUOTES,NO_BACKSLASH_ESCAPES
    #[arg(long, value_name = "MODES")]
    pub(crate) sql_mode: Option<String>,
    /// The input's character set, as the server or an editor spells it [default: UTF-8]
    #[arg(long)]
    pub(crate) charset: Option<String>,
    /// Read prepared statements, in which `?` is a parameter
    #[arg(long)]
    pub(crate) prepare: bool,
    /// The input is one query, byte for byte as the server would get it, and no script
    #[arg(long)]
    pub(crate) raw: bool,
    /// Keep the bodies of MySQL routines and triggers whole without DELIMITER
    #[arg(long, conflicts_with = "raw")]
    pub(crate) routines: bool,
    /// Refuse a longer statement; K, M and G multiply by 1024
    #[arg(long, value_name = "BYTES", default_value = "1G", value_parser = size)]
    pub(crate) max_statement: usize,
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
