//! The command line. Every doc comment on a command or an option is also its text in `--help`.
//!
//! The first paragraph is what `-h` shows, and `--help` adds the others. This file describes the
//! commands, `commands` has the options of each, and `shared` has those that several of them take.

mod commands;
mod shared;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{ColorChoice, Parser, Subcommand};

pub(crate) use commands::{
    CheckArgs, CheckFormat, DiffArgs, DigestArgs, KeywordsArgs, LogArgs, LogSort, RedactArgs,
    SplitArgs, TablesArgs, TokensArgs,
};
pub(crate) use shared::{DialectArg, Format, NamedDialect, ReadArgs};

use crate::console::{Status, report_write_error};
use crate::text::escaped;

/// Tokenize SQL exactly as MySQL, MariaDB, PostgreSQL or SQLite does.
///
/// lexql is a lexer: it finds the keywords, identifiers, literals, operators and comments that the
/// server would find. It needs no server and runs no SQL. It is not a parser, so the only syntax
/// errors that it reports are lexical ones, such as a string that is never closed.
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

Run `lexql COMMAND --help` for the options of a command, and more examples.

Exit status:
  0  The command succeeded.
  1  The SQL has an error, or `diff` found a difference in meaning.
  2  The arguments are wrong, an input could not be read, or the output could not be written."#
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Print only results and errors.
    ///
    /// This turns off warnings, notes, summaries and the progress bar.
    #[arg(short, long, global = true, display_order = 100)]
    pub(crate) quiet: bool,
    /// Choose when the output is coloured.
    ///
    /// With `auto`, it is coloured on a terminal unless the NO_COLOR variable is set.
    #[arg(long, global = true, value_name = "WHEN", default_value_t, display_order = 100)]
    pub(crate) color: ColorChoice,
}

impl Cli {
    /// Parses the arguments. It ends the process if they are wrong or ask for help.
    pub(crate) fn from_args(args: impl IntoIterator<Item = OsString>) -> Self {
        match Self::try_parse_from(args) {
            Ok(cli) => cli,
            Err(error) => print_and_exit(&with_missing_command_tip(error)),
        }
    }
}

/// Prints the help, the version or a usage error, and ends the process. Unlike `clap::Error::exit`,
/// it fails if the text cannot be written.
fn print_and_exit(text: &clap::Error) -> ! {
    let printed = text.print().and_then(|()| io::stdout().flush());
    if printed.is_err_and(|error| report_write_error(&error)) {
        std::process::exit(Status::Failed.exit_code().into());
    }
    std::process::exit(text.exit_code())
}

/// Adds a tip to the error if the user gave a file or SQL where the command belongs, as in
/// `lexql dump.sql`. The tip replaces clap's guess at a misspelled command.
fn with_missing_command_tip(mut error: clap::Error) -> clap::Error {
    if error.kind() != ErrorKind::InvalidSubcommand {
        return error;
    }
    let Some(given) = error.get(ContextKind::InvalidSubcommand) else { return error };
    let Some(input) = as_input_argument(&given.to_string()) else { return error };
    let tip = format!(
        "put a command first, as in `lexql tokens {input}`; \
         split, check, diff, tables, redact, digest and log also read SQL"
    );
    error.remove(ContextKind::SuggestedSubcommand);
    error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    error
}

/// Returns how to pass `given` to a command, if it looks like a path or like SQL.
fn as_input_argument(given: &str) -> Option<String> {
    let has_space = given.contains(' ');
    if Path::new(given).exists() || (given.contains(['.', '/']) && !has_space) {
        Some(escaped(given).into_owned())
    } else if has_space {
        Some("-e 'SQL'".to_owned())
    } else {
        None
    }
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Print the tokens of SQL: its keywords, identifiers, literals and operators.
    ///
    /// Each line has a token's position as line:column, its kind, the server's own name for it, and
    /// its text. Among the kinds, `name` is an identifier, `quoted_name` is a quoted identifier,
    /// `mark` is an operator or punctuation, `blank` is whitespace, and `fault` is a lexical error.
    #[command(after_help = r#"Examples:
  Tokenize a file as MySQL 8.4 does:
    lexql tokens dump.sql
  See how a version and a mode change the tokens of a query:
    lexql tokens -d mysql:8.0,ANSI_QUOTES -e 'SELECT "a" /*!80400 + 1 */'
  Get the tokens of one SQLite query as JSON:
    lexql tokens -d sqlite --raw --format jsonl < query.sql"#)]
    Tokens(TokensArgs),

    /// Split a script or a dump into statements.
    ///
    /// Statements end where the database's own client (mysql, mariadb, psql or sqlite3) ends them,
    /// so a semicolon in a string or a comment ends none, and DELIMITER is obeyed. By default the
    /// output is a script that the client can run.
    #[command(after_help = r#"Examples:
  Count the statements of a compressed dump:
    lexql split --count dump.sql.gz
  Restore one table from a dump:
    lexql split --table orders dump.sql.gz | mysql shop
  Run a migration whose stored procedures have no DELIMITER lines:
    lexql split --routines migration.sql | mysql shop
  Run a program once for each statement:
    lexql split -d sqlite -z schema.sql | xargs -0 -n1 sqlite3 shop.db"#)]
    Split(SplitArgs),

    /// Check SQL for lexical syntax errors, and for text that would be misread.
    ///
    /// It reports errors such as an unclosed string, comment or quoted identifier, a malformed
    /// number, or a bad client command. It warns of a truncated file, a wrong encoding, and a file
    /// that was written for another dialect. It does not check grammar, so it finds no syntax error
    /// such as a misspelled keyword or a missing comma.
    #[command(after_help = r#"Examples:
  Check every SQL file in a folder:
    lexql check migrations/
  In CI, print one line for each problem, and fail on warnings too:
    lexql check -d sqlite --strict --format concise schema.sql
  Check that a query only reads:
    lexql check --read-only --allow-function tax --raw -e 'SELECT tax(price) FROM item'"#)]
    Check(CheckArgs),

    /// Show where two dialects, versions or modes read the same SQL differently.
    ///
    /// Use it before an upgrade or a migration. It finds identifiers that become reserved words,
    /// and quotes, escapes, comments and operators that change their meaning. It compares only
    /// tokens, and so knows nothing of grammar, types or functions. The exit status is 1 if any
    /// difference changes the meaning.
    #[command(after_help = r#"Examples:
  Find what an upgrade would break, apart from comments:
    lexql diff --from mysql:8.0 --to mysql:8.4 --ignore comment schema.sql
  See what a mode changes:
    lexql diff --from mysql --to mysql,ANSI_QUOTES -e 'SELECT "a"'
  Rewrite the literals, identifiers and comments of a MySQL dump for SQLite:
    lexql diff --from mysql --to sqlite --fix dump.sql > fixed.sql"#)]
    Diff(DiffArgs),

    /// List the tables that a query or a script reads, writes or defines.
    ///
    /// Each table of a file is printed once, in the order of first mention, with how it is
    /// accessed: `read`, `write`, or `schema` for statements such as CREATE and DROP.
    #[command(after_help = r#"Examples:
  List the tables that each migration touches:
    lexql tables migrations/
  Get the tables of one query as JSON:
    lexql tables -d postgresql --raw --format jsonl -e 'SELECT * FROM shop.orders, items'"#)]
    Tables(TablesArgs),

    /// Hide the literals and comments of each statement, so that it can be logged or shared.
    ///
    /// Each string, number and blob becomes `?`, while keywords and identifiers stay. Comments,
    /// client commands and COPY data are left out. Errors and warnings give only a position and a
    /// code, so that they cannot quote a secret.
    #[command(after_help = r#"Examples:
  Redact a file:
    lexql redact queries.sql
  Redact one PostgreSQL query:
    lexql redact -d postgresql --raw -e "SELECT * FROM t WHERE pin = '4111'""#)]
    Redact(RedactArgs),

    /// Print each statement's normalized text and its hash, to group similar queries.
    ///
    /// Statements that differ only in their literals get the same hash. For MySQL it is the digest
    /// that the server shows in performance_schema. MySQL 5.7 and MariaDB get the digests of MySQL
    /// 8.0. PostgreSQL and SQLite get lexql's own fingerprint, which no server knows.
    #[command(after_help = r#"Examples:
  Get the digest of one query:
    lexql digest -e 'SELECT * FROM t WHERE id IN (1, 2, 3)'
  Find the most frequent queries of a file:
    lexql digest -d postgresql --summary queries.sql"#)]
    Digest(DigestArgs),

    /// Rank the queries in a slow query log or general query log of MySQL or MariaDB.
    ///
    /// Queries are grouped by their digest, and each group is printed with its count, its times and
    /// the rows that it examined. No literal is printed unless you pass --samples.
    #[command(after_help = r#"Examples:
  Show the ten groups of queries that took the most time:
    lexql log /var/log/mysql/slow.log
  Show the three with the worst 95th percentile in two logs, each with its slowest query:
    lexql log --top 3 --sort p95 --samples slow.log slow.log.1.gz
  Get every group as JSON:
    lexql log --format jsonl general.log"#)]
    Log(LogArgs),

    /// List a dialect's keywords, and show which are reserved words.
    ///
    /// A reserved word must be quoted to be used as an identifier. Each line has the keyword,
    /// whether it is reserved, and the server's own name for its token.
    #[command(after_help = r#"Examples:
  List the reserved words of MySQL 8.0:
    lexql keywords -d mysql:8.0 | grep -w reserved
  Show the size of SQLite's keyword table:
    lexql keywords -d sqlite --stats"#)]
    Keywords(KeywordsArgs),

    /// Print a script that makes a shell complete lexql's commands and options.
    ///
    /// Load it from your shell's startup file to have it in every session.
    #[command(after_help = r#"Example:
  Turn on completion in the current bash session:
    source <(lexql completions bash)"#)]
    Completions {
        /// Write the script for this shell
        shell: clap_complete::Shell,
    },
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("dump.sql", Some("dump.sql"))]
    #[case("SELECT t.a FROM t", Some("-e 'SQL'"))]
    #[case("tokns", None)]
    fn a_path_or_sql_is_no_misspelled_command(#[case] given: &str, #[case] input: Option<&str>) {
        assert_eq!(as_input_argument(given).as_deref(), input);
    }

    #[test]
    fn every_command_has_an_example_and_every_option_has_help() {
        for command in Cli::command().get_subcommands() {
            let examples = command.get_after_help().unwrap().to_string();
            assert!(examples.contains(&format!("lexql {}", command.get_name())), "{examples}");
            for option in command.get_arguments() {
                assert!(option.get_help().is_some(), "{command} {}", option.get_id());
            }
        }
    }
}
