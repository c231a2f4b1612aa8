//! `lexql digest`

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

use anstyle::Style;
use lexql::AnyDialect;
use lexql::guard::fingerprint;
use lexql::log::foreign_digests;
use lexql::mysql::{Digester, statements};
use lexql::script::{Piece, ScriptError};
use lexql::tables::summary;

use crate::args::{DigestArgs, Format};
use crate::console::Console;
use crate::diagnostic::Severity;
use crate::input::Input;
use crate::json;
use crate::output::Output;
use crate::report::{Checks, Report};
use crate::run::{Job, each_input};
use crate::session::Setup;
use crate::text::escaped;

/// A summary for people shows so many digits of a digest.
const SHORT_DIGEST: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Hash {
    Digest([u8; 32]),
    Fingerprint([u8; 16]),
}

/// A statement's digest, or all statements that share one.
#[derive(Clone)]
struct Row<'a> {
    hash: Hash,
    text: Cow<'a, str>,
    /// The summary and the position of the first. Only JSON has the summary.
    summary: String,
    span: Range<u64>,
    line: u64,
    file: Option<Cow<'a, str>>,
    count: u64,
}

/// Rows with different hashes, in the order in which they came.
#[derive(Default)]
struct Groups {
    rows: Vec<Row<'static>>,
    index_of: HashMap<Hash, usize>,
}

impl Groups {
    fn add(&mut self, row: Row<'_>) {
        let index = *self.index_of.entry(row.hash).or_insert(self.rows.len());
        match self.rows.get_mut(index) {
            Some(known) => known.count += row.count,
            None => {
                let (text, file) =
                    (row.text.into_owned().into(), row.file.map(|file| file.into_owned().into()));
                self.rows.push(Row { text, file, ..row });
            }
        }
    }
}

/// The statements that one terminator ends.
fn spans(session: &AnyDialect, text: &[u8]) -> Vec<Range<usize>> {
    match session {
        AnyDialect::MySql(session) => statements(session, text).collect(),
        AnyDialect::MariaDb(session) => statements(session, text).collect(),
        _ => Vec::new(),
    }
}

pub(crate) fn run(console: &Console, args: &DigestArgs) -> Result<(), String> {
    let setup = Setup::new(&args.dialect, &args.read)?;
    foreign_digests(&setup.session).into_iter().for_each(|note| console.say(Severity::Note, note));
    let mut all = Groups::default();
    each_input(
        console,
        &Input::all(console, &args.read),
        |job, tell| digest_file(job, tell, (args, &setup)),
        |_, groups: Groups| groups.rows.into_iter().for_each(|row| all.add(row)),
    );
    all.rows.sort_by_key(|group| Reverse(group.count));
    all.rows.iter().for_each(|group| print(&mut console.out(), group, args));
    Ok(())
}

fn digest_file(
    job: Job<'_>,
    tell: &mut dyn FnMut(Groups),
    (args, setup): (&DigestArgs, &Setup),
) -> Result<(), ScriptError> {
    let mut buffer = String::new();
    let mut digester = Digester::new().with_max_digest_length(args.max_digest_length);
    let (console, file, mut groups) = (job.console, job.input.label(), Groups::default());
    let outcome = job.each_piece(setup, Checks::OF_STATEMENTS, |piece, report| {
        if !piece.is_statement() {
            return;
        }
        let (sent, mut line, mut counted, mut has_fault) = (piece.sent(), piece.line(), 0, false);
        let mut add = |hash: Hash, text: &str, span: Range<usize>| {
            let mut query_summary = String::new();
            if args.format == Format::Jsonl && !groups.index_of.contains_key(&hash) {
                query_summary = summary(piece.session(), &sent[span.clone()]);
            }
            let (span, start) = (piece.span_of_sent(span), piece.span().start);
            line += piece.bytes()[counted..span.start].iter().filter(|&&byte| byte == b'\n').count()
                as u64;
            counted = span.start;
            let (text, span) = (text.into(), start + span.start as u64..start + span.end as u64);
            let file = file.map(Cow::from);
            let row = Row { hash, text, summary: query_summary, span, line, file, count: 1 };
            if args.summary { groups.add(row) } else { print(&mut console.out(), &row, args) }
        };
        let Some(session) = &piece.session().nearest_mysql() else {
            return match fingerprint(piece.session(), sent, &mut buffer) {
                Some(found) => add(Hash::Fingerprint(found.hash()), found.text(), 0..sent.len()),
                None => report_faults(piece, report),
            };
        };
        if let Some((digest, len)) = digester.digest_single(session, sent) {
            let len = if args.read.raw { sent.len() } else { len };
            return add(Hash::Digest(digest.hash()), digest.text(), 0..len);
        }
        let whole = std::iter::once(0..sent.len());
        for span in if args.read.raw { whole.collect() } else { spans(piece.session(), sent) } {
            match digester.digest(session, &sent[span.clone()]) {
                Ok(digest) => add(Hash::Digest(digest.hash()), digest.text(), span),
                Err(_) => has_fault = true,
            }
        }
        if has_fault {
            report_faults(piece, report);
        }
    });
    tell(groups);
    outcome.result
}

fn report_faults(piece: &Piece<'_, AnyDialect>, report: &mut Report<'_>) {
    let mut faults = piece.sent_tokens().filter(|token| token.fault().is_some()).peekable();
    if faults.peek().is_none() {
        let message = "MySQL finds a fault in this statement, so it has no digest";
        report.add(Severity::Error, "no-digest", piece, 0..0, message);
    }
    faults.for_each(|token| report.token(piece, token));
}

fn print(out: &mut Output, row: &Row<'_>, args: &DigestArgs) {
    let file = row.file.as_deref();
    let (hash, [key, text_key]) = match &row.hash {
        Hash::Digest(hash) => (&hash[..], ["digest", "digest_text"]),
        Hash::Fingerprint(hash) => (&hash[..], ["fingerprint", "fingerprint_text"]),
    };
    if args.format == Format::Jsonl {
        return json::row(out, file, |object| {
            object.hex(key, hash).string(text_key, &row.text);
            object
                .number("start", row.span.start)
                .number("end", row.span.end)
                .number("line", row.line);
            if args.summary {
                object.number("count", row.count);
            }
            object.string("summary", &row.summary);
        });
    }
    let dimmed = Style::new().dimmed();
    if args.summary {
        write!(out, "{:>7}  ", row.count);
        out.styled(dimmed, |out| out.hex(&hash[..SHORT_DIGEST / 2]));
    } else {
        out.hex(hash);
    }
    out.put("  ");
    out.put(&*escaped(&row.text));
    match file {
        Some(file) => out.styled(dimmed, |out| write!(out, "  -- {}:{}", escaped(file), row.line)),
        None if args.summary => out.styled(dimmed, |out| write!(out, "  -- line {}", row.line)),
        None => {}
    }
    out.put("\n");
}
