//! The options of each command. The doc comments of the fields are their text in `--help`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use lexql::diff::Class;

use super::shared::{DialectArg, Format, NamedDialect, ReadArgs};

/// MySQL's default for `max_digest_length`.
const DEFAULT_MAX_DIGEST_LENGTH: usize = 1024;
/// The default of `--max-groups`.
const DEFAULT_MAX_GROUPS: usize = 50_000;

#[derive(Debug, Args)]
pub(crate) struct TokensArgs {
    #[command(flatten)]
    pub(crate) dialect: DialectArg,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
    /// Choose the output format
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
    /// Also print whitespace, comments and client commands.
    ///
    /// This adds all that the server's parser never sees, including the markers that open and close
    /// a version comment, and terminators other than a semicolon.
    #[arg(long)]
    pub(crate) trivia: bool,
    /// Also print the lexer states that read each token.
    ///
    /// The states that MySQL has too go by its names, such as MY_LEX_IDENT.
    #[arg(long)]
    pub(crate) states: bool,
}

#[derive(Debug, Args)]
pub(crate) struct SplitArgs {
    #[command(flatten)]
    pub(crate) dialect: DialectArg,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
    /// Choose the output format
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
    /// End each statement with a NUL byte instead of a terminator, for `xargs -0`.
    ///
    /// A statement that contains a NUL byte is left out, with an error. So is COPY data.
    #[arg(short = 'z', long, conflicts_with_all = ["count", "format"])]
    pub(crate) null: bool,
    /// Print only the number of statements in each file
    #[arg(long)]
    pub(crate) count: bool,
    /// Skip the checks for lexical errors and a wrong encoding.
    ///
    /// Splitting is several times faster without them. Unclosed quotes and comments are still
    /// reported.
    #[arg(long)]
    pub(crate) no_check: bool,
    /// Print each statement with the comments above it
    #[arg(long, conflicts_with = "count")]
    pub(crate) comments: bool,
    /// Extract one table from a dump.
    ///
    /// This keeps the statements about the table, and those that they need in order to load, such
    /// as SET NAMES. It is an error if no statement is about the table.
    #[arg(long, value_name = "NAME")]
    pub(crate) table: Option<String>,
}

#[derive(Debug, Args)]
pub(crate) struct CheckArgs {
    #[command(flatten)]
    pub(crate) dialect: DialectArg,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
    /// Choose the output format.
    ///
    /// The text format shows a repeated warning once, and at most 20 errors and 20 warnings for a
    /// file. The other formats leave none out.
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: CheckFormat,
    /// Exit with status 1 on a warning, as on an error
    #[arg(long)]
    pub(crate) strict: bool,
    /// Report an error for anything that might write.
    ///
    /// This refuses every client command, and every statement that is not known to be read-only,
    /// such as a SELECT that locks rows or calls an unknown function.
    #[arg(long)]
    pub(crate) read_only: bool,
    /// Let --read-only accept calls of this function.
    ///
    /// To allow several, repeat the option or separate them with commas.
    #[arg(long, value_name = "NAME", value_delimiter = ',', requires = "read_only")]
    pub(crate) allow_function: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum CheckFormat {
    /// Show each problem with its line of SQL, for people to read
    #[default]
    Text,
    /// Print one `file:line:column: message` line for each problem, for editors and CI
    Concise,
    /// Print one JSON object on each line, for programs to read
    Jsonl,
}

#[derive(Debug, Args)]
pub(crate) struct TablesArgs {
    #[command(flatten)]
    pub(crate) dialect: DialectArg,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
    /// Choose the output format
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
}

#[derive(Debug, Args)]
pub(crate) struct RedactArgs {
    #[command(flatten)]
    pub(crate) dialect: DialectArg,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
    /// Choose the output format
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
}

#[derive(Debug, Args)]
pub(crate) struct DiffArgs {
    /// Name the dialect that the SQL was written for.
    ///
    /// A dialect is mysql, mariadb, postgresql or sqlite. A version may follow after a colon, and
    /// modes, settings and a character set after commas, as in mysql:8.0,ANSI_QUOTES,latin1.
    #[arg(long, value_name = "DIALECT")]
    pub(crate) from: NamedDialect,
    /// Name the dialect that is to run the SQL, in the same form as for --from.
    ///
    /// Give the exact release, as in mysql:8.4.8. A series such as mysql:8.4 stands for its newest
    /// release, and that allows `manual` and `parallel`, which 8.4.0 to 8.4.10 reserve.
    #[arg(long, value_name = "DIALECT")]
    pub(crate) to: NamedDialect,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
    /// Choose the output format
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
    /// Also show the differences that do not change the meaning.
    ///
    /// These have the classes hint, setting and keyword. The jsonl format always includes them.
    #[arg(long)]
    pub(crate) all: bool,
    /// Leave out the differences of this class.
    ///
    /// To ignore several, repeat the option or separate them with commas. The classes are:
    ///   hint       An optimizer hint is a plain comment in the other dialect.
    ///   setting    A SET in a version comment is skipped by the other dialect.
    ///   comment    Text is a comment in one dialect and code in the other: --1
    ///   statement  Only one dialect sees a terminator or a client command.
    ///   error      Only one dialect finds a lexical error: 'a\'
    ///   boundary   The text is split into different tokens: [a b]
    ///   quote      A string is a quoted identifier in the other dialect: "a"
    ///   value      A string or an identifier has a different value: 'a\n'
    ///   operator   An operator has a different meaning: ||
    ///   reserved   An identifier is a reserved word in the --to dialect.
    ///   keyword    Any other word is read differently.
    ///   kind       Any other token is read differently: 0x41
    #[arg(long, value_name = "CLASS", value_delimiter = ',', verbatim_doc_comment)]
    pub(crate) ignore: Vec<Class>,
    /// Rewrite the script for the --to dialect, and print it to standard output.
    ///
    /// This rewrites literals, identifiers, comments and some operators, but no types, functions or
    /// grammar. The input file is not changed. A difference that cannot be fixed is reported as an
    /// error.
    #[arg(long, conflicts_with_all = ["format", "all", "ignore"])]
    pub(crate) fix: bool,
}

#[derive(Debug, Args)]
pub(crate) struct DigestArgs {
    #[command(flatten)]
    pub(crate) dialect: DialectArg,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
    /// Choose the output format
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
    /// Group the statements by digest, and print the most frequent first.
    ///
    /// Each group has its count and the position of its first statement.
    #[arg(long)]
    pub(crate) summary: bool,
    /// Keep at most N groups in the summary, to limit memory.
    ///
    /// The statements of any further groups are added up as one group, with a warning.
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_GROUPS, requires = "summary")]
    pub(crate) max_groups: usize,
    /// Match the server's max_digest_length, at which it truncates a digest
    #[arg(long, value_name = "BYTES", default_value_t = DEFAULT_MAX_DIGEST_LENGTH)]
    pub(crate) max_digest_length: usize,
}

#[derive(Debug, Args)]
pub(crate) struct LogArgs {
    /// Read these log files or folders as one log, or standard input if there is no path.
    ///
    /// A file may be compressed with gzip. A folder stands for the files under it that have `.log`
    /// in their names, and `-` stands for standard input.
    #[arg(value_name = "PATH")]
    pub(crate) files: Vec<PathBuf>,
    /// Read the queries as this version of mysql or mariadb does.
    ///
    /// By default the version comes from the banner that the server writes into the log when it
    /// starts. A log records no modes or character set, so give those here, as in
    /// mysql:8.0,ANSI_QUOTES,gbk.
    #[arg(short, long)]
    pub(crate) dialect: Option<NamedDialect>,
    /// Choose the output format
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
    /// Print only the first N groups.
    ///
    /// By default the text format prints 10, and jsonl prints all.
    #[arg(long, value_name = "N")]
    pub(crate) top: Option<usize>,
    /// Choose what the groups are ranked by.
    ///
    /// A general query log has no times or rows, so it is always ranked by count.
    #[arg(long, value_enum, default_value_t)]
    pub(crate) sort: LogSort,
    /// Also print the slowest query of each group, which may show passwords.
    ///
    /// The query is printed as it was logged, with its literals.
    #[arg(long)]
    pub(crate) samples: bool,
    /// Keep at most N groups, to limit memory.
    ///
    /// The queries of any further groups are added up as one group, with a warning.
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_GROUPS)]
    pub(crate) max_groups: usize,
    /// Match the server's max_digest_length, at which it truncates a digest
    #[arg(long, value_name = "BYTES", default_value_t = DEFAULT_MAX_DIGEST_LENGTH)]
    pub(crate) max_digest_length: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum LogSort {
    /// Rank by the total time
    #[default]
    Time,
    /// Rank by the number of queries
    Count,
    /// Rank by the mean time
    Mean,
    /// Rank by the 95th percentile of the times
    P95,
    /// Rank by the longest time
    Max,
    /// Rank by the total number of rows examined
    Rows,
}

#[derive(Debug, Args)]
pub(crate) struct KeywordsArgs {
    #[command(flatten)]
    pub(crate) dialect: DialectArg,
    /// Print the number of keywords and the size of their hash table, instead of the list
    #[arg(long)]
    pub(crate) stats: bool,
    /// Choose the output format
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
}
