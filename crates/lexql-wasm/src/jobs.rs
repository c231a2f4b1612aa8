//! Requests, and the jobs whose answer is a value or two.

use lexql::AnyDialect;
use lexql::binding::{Failure, hex, in_utf8};
use lexql::guard::{ReadOnly, fingerprint, redact};
use lexql::mysql::Digester;
use lexql::place::Unit;
use lexql::script::ScriptOptions;
use serde::Serialize;

use crate::{scripts, tokens, trace};

/// Parts the fields of a request. No UTF-8 holds it.
const SEPARATOR: u8 = 0xff;

#[derive(Serialize)]
struct Digest<'a> {
    hash: String,
    text: &'a str,
}

/// `{"Ok": …}` or `{"Err": …}`.
pub(crate) fn answer(request: &[u8], sql: &[u8]) -> Vec<u8> {
    let fields = request.split(|&byte| byte == SEPARATOR);
    let fields: Vec<_> = fields.map(|field| str::from_utf8(field).unwrap_or_default()).collect();
    run(&fields, sql).unwrap_or_else(|failure| json(&Err::<(), _>(failure)))
}

fn json(value: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(value).expect("no answer has a map")
}

fn ok(value: impl Serialize) -> Vec<u8> {
    json(&Ok::<_, ()>(value))
}

/// After the job and the dialect come the target, the flags that are set, or the allowed functions.
#[expect(clippy::result_large_err, reason = "it is returned once for a call")]
fn run(request: &[&str], sql: &[u8]) -> Result<Vec<u8>, Failure> {
    let unknown = || Failure::new("Error", "unknown-job", "the script and the engine do not match");
    let [job, dialect, rest @ ..] = request else { return Err(unknown()) };
    let session = &in_utf8(dialect.parse::<AnyDialect>()?);
    let target = || rest.first().unwrap_or(&"").parse::<AnyDialect>().map(in_utf8);
    let options = ScriptOptions::new().with_routines(rest.contains(&"routines")).with_utf8(true);
    let fault = || Failure::first_fault(session, sql, Unit::Utf16);
    Ok(match *job {
        "tokens" => ok(tokens::of_query(session, sql, rest.contains(&"trivia"))),
        "trace" => ok(trace::traced(session, sql, options)?),
        "split" => ok(scripts::split(session, sql, options, rest.contains(&"everything"))?),
        "diff" => ok(scripts::diff([session, &target()?], sql, options)?),
        "fix" => ok(scripts::fix([session, &target()?], sql, options)?),
        "redact" => {
            let mut redacted = Vec::new();
            redact(session, sql, &mut redacted);
            ok(String::from_utf8_lossy(&redacted))
        }
        "digest" => {
            let (mysql, mut digester) = (session.nearest_mysql(), Digester::new());
            let mysql = mysql.ok_or_else(|| Failure::no_digests(session.name()))?;
            let digest = digester.digest(&mysql, sql).map_err(|_| fault())?;
            ok(Digest { hash: digest.to_string(), text: digest.text() })
        }
        "fingerprint" => {
            let mut text = String::new();
            let found = fingerprint(session, sql, &mut text).ok_or_else(fault)?;
            ok(Digest { hash: hex(&found.hash()), text: found.text() })
        }
        "refusal" => {
            let guard = rest.iter().copied().fold(ReadOnly::new(), ReadOnly::with_allowed_function);
            let refusal = guard.check(session, sql).err();
            ok(refusal.map(|refusal| Failure::refused(&refusal, session, sql, Unit::Utf16)))
        }
        _ => return Err(unknown()),
    })
}
