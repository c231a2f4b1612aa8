//! Decodes a request, runs the job that it names, and encodes the answer as JSON.
//!
//! A request is a list of strings: the job, the dialect, and then the job's own arguments.
//!
//! | Job | Arguments |
//! | --- | --- |
//! | `tokens`, `split` | the names of the options that are set, such as `trivia` |
//! | `diff`, `fix` | the target dialect, and then the options that are set |
//! | `refusal` | the functions that the read-only check allows |
//! | `trace`, `redact`, `digest`, `fingerprint` | none |

use lexql::AnyDialect;
use lexql::binding::{Failure, hex, in_utf8};
use lexql::guard::{self, ReadOnly};
use lexql::mysql::Digester;
use lexql::place::Unit;
use lexql::script::ScriptOptions;
use serde::Serialize;

use crate::{scripts, tokens, trace};

/// Separates the strings of a request. This byte never occurs in UTF-8.
const SEPARATOR: u8 = 0xff;

/// The `Digest` of `js/types.ts`.
#[derive(Serialize)]
struct Digest<'a> {
    hash: String,
    text: &'a str,
}

/// Runs `request` on `sql`, and returns the JSON `{"Ok": …}` or `{"Err": …}`.
pub(crate) fn answer(request: &[u8], sql: &[u8]) -> Vec<u8> {
    let fields = request.split(|&byte| byte == SEPARATOR);
    let fields: Vec<_> = fields.map(|field| str::from_utf8(field).unwrap_or_default()).collect();
    run(&fields, sql).unwrap_or_else(|failure| to_json(&Err::<(), _>(failure)))
}

fn to_json(value: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(value).expect("only a map can fail to serialize, and no answer has one")
}

/// Encodes a job's result as `{"Ok": value}`.
fn ok_json(value: impl Serialize) -> Vec<u8> {
    to_json(&Ok::<_, ()>(value))
}

/// Runs the job that `request` names, and returns its result as JSON.
fn run(request: &[&str], sql: &[u8]) -> Result<Vec<u8>, Failure> {
    let [job, dialect, arguments @ ..] = request else { return Err(unknown_job()) };
    let session = &parse_dialect(dialect)?;
    let is_set = |option: &str| arguments.contains(&option);
    // Only `diff` and `fix` call this, and their first argument is the target dialect.
    let target = || parse_dialect(arguments.first().unwrap_or(&""));
    let options = ScriptOptions::new().with_routines(is_set("routines")).with_utf8(true);
    Ok(match *job {
        "tokens" => ok_json(tokens::tokenize(session, sql, is_set("trivia"))?),
        "trace" => ok_json(trace::trace(session, sql, options)?),
        "split" => ok_json(scripts::split(session, sql, options, is_set("everything"))?),
        "diff" => ok_json(scripts::diff(session, &target()?, sql, options)?),
        "fix" => ok_json(scripts::fix(session, &target()?, sql, options)?),
        "redact" => redact(session, sql),
        "digest" => digest(session, sql)?,
        "fingerprint" => fingerprint(session, sql)?,
        "refusal" => ok_json(refusal(session, sql, arguments)),
        _ => return Err(unknown_job()),
    })
}

/// A JavaScript string is already decoded, so the session reads UTF-8 whatever `dialect` says.
fn parse_dialect(dialect: &str) -> Result<AnyDialect, Failure> {
    Ok(in_utf8(dialect.parse()?))
}

fn unknown_job() -> Failure {
    Failure::new("Error", "unknown-job", "lexql.wasm is from another version; reinstall lexql")
}

/// Returns the query without its literals, as JSON.
fn redact(session: &AnyDialect, sql: &[u8]) -> Vec<u8> {
    let mut redacted = Vec::new();
    guard::redact(session, sql, &mut redacted);
    ok_json(String::from_utf8_lossy(&redacted))
}

/// Returns MySQL's digest of the query as JSON. It fails for other families and on a lexical error.
fn digest(session: &AnyDialect, sql: &[u8]) -> Result<Vec<u8>, Failure> {
    let mysql = session.nearest_mysql().ok_or_else(|| Failure::no_digests(session.name()))?;
    // MariaDB and MySQL 5.7 are digested by MySQL 8.0's lexer, and `text_to_digest` respells what
    // that would misread, such as `/*M! , 1 */`.
    match Digester::new().digest(&mysql, &session.text_to_digest(sql)) {
        Ok(digest) => Ok(ok_json(Digest { hash: digest.to_string(), text: digest.text() })),
        Err(_) => Err(Failure::first_lexical_error(session, sql, Unit::Utf16)),
    }
}

/// Returns lexql's own fingerprint of the query as JSON. It fails on a lexical error.
fn fingerprint(session: &AnyDialect, sql: &[u8]) -> Result<Vec<u8>, Failure> {
    match guard::fingerprint(session, sql, &mut String::new()) {
        Some(found) => Ok(ok_json(Digest { hash: hex(&found.hash()), text: found.text() })),
        None => Err(Failure::first_lexical_error(session, sql, Unit::Utf16)),
    }
}

/// Returns why the query is not read-only, or `None` if it is.
fn refusal(session: &AnyDialect, sql: &[u8], allowed_functions: &[&str]) -> Option<Failure> {
    let mut guard = ReadOnly::new();
    for &function in allowed_functions {
        guard = guard.with_allowed_function(function);
    }
    let refusal = guard.check(session, sql).err()?;
    Some(Failure::refused(&refusal, session, sql, Unit::Utf16))
}
