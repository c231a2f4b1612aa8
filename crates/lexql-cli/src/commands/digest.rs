//! `lexql digest`

use std::cmp::Reverse;
use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Range;

use anstyle::Style;
use lexql::mysql::{Digester, Version, statements};
use lexql::{AnyDialect, MySql};

use crate::args::{DigestArgs, Format};
use crate::console::Console;
use crate::diagnostic::Severity;
use crate::json;
use crate::output::Output;
use crate::run::{each_input, read_script};
use crate::session::Setup;
use crate::text::escaped;

/// A summary for people shows so many digits of a digest.
const SHORT_DIGEST: usize = 8;

/// A statement's digest, or all statements that share one.
#[derive(Clone, Default)]
struct Row {
    digest: String,
    text: String,
    /// The place of the first.
    span: Range<u64>,
    line: u64,
    file: String,
    count: u64,
}

fn nearest_mysql(session: &AnyDialect) -> Option<MySql> {
    match session {
        AnyDialect::MySql(session) => Some(*session),
        AnyDialect::MariaDb(session) => Some(session.nearest_mysql()),
        _ => None,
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
    let nearest = nearest_mysql(&setup.session)
        .ok_or(format!("digests are MySQL's, and {} has none; use -d mysql", setup.session))?;
    if setup.session != nearest.into() || nearest.version() <= Version::V5_7 {
        let own =
            format!("{}", setup.session).split(',').next().map(String::from).unwrap_or_default();
        console.say(
            Severity::Note,
            format_args!(
                "these are the digests of MySQL 8.0; {own} has its own, which they do not match"
            ),
        );
    }
    let mut digester = Digester::new().with_max_digest_length(args.max_digest_length);
    let (mut groups, mut group_of) = (Vec::<Row>::new(), HashMap::new());
    let (mut row, names_files) = (Row::default(), args.read.may_be_several());
    each_input(console, &args.read, |input, source| {
        row.file.clone_from(&input.name);
        read_script(console, (input, source), &setup, |piece, report| {
            let Some(session) = &nearest_mysql(piece.session()).filter(|_| piece.is_statement())
            else {
                return;
            };
            let (sent, mut counted) = (piece.sent(), 0);
            let may_be_several = !args.read.raw && sent.contains(&b';');
            let several =
                may_be_several.then(|| spans(piece.session(), sent)).into_iter().flatten();
            let mut has_fault = false;
            row.line = piece.line();
            for span in several.chain((!may_be_several).then_some(0..sent.len())) {
                let Ok(digest) = digester.digest(session, &sent[span.clone()]) else {
                    has_fault = true;
                    continue;
                };
                if let Some(&known) = group_of.get(&digest.hash()) {
                    let group: &mut Row = &mut groups[known];
                    group.count += 1;
                    continue;
                }
                let (span, start) = (piece.span_of_sent(span), piece.span().start);
                row.line +=
                    memchr::memchr_iter(b'\n', &piece.bytes()[counted..span.start]).count() as u64;
                (row.span, row.count, counted) =
                    (start + span.start as u64..start + span.end as u64, 1, span.start);
                row.digest.clear();
                let _ = write!(row.digest, "{digest}");
                digest.text().clone_into(&mut row.text);
                if args.summary {
                    group_of.insert(digest.hash(), groups.len());
                    groups.push(row.clone());
                } else {
                    print(&mut console.out(), &row, args, names_files);
                }
            }
            if !has_fault {
                return;
            }
            let mut faults = piece.sent_tokens().filter(|token| token.fault().is_some()).peekable();
            if faults.peek().is_none() {
                report.add(
                    (Severity::Error, "no-digest"),
                    piece,
                    0..0,
                    "MySQL finds a fault in this statement, so it has no digest",
                );
            }
            faults.for_each(|token| report.token(piece, token));
        })
    });
    groups.sort_by_key(|group| Reverse(group.count));
    groups.iter().for_each(|group| print(&mut console.out(), group, args, names_files));
    Ok(())
}

fn print(out: &mut Output, row: &Row, args: &DigestArgs, names_file: bool) {
    let file = names_file.then_some(row.file.as_str());
    if args.format == Format::Jsonl {
        return json::row(out, file, |object| {
            object.string("digest", &row.digest).string("digest_text", &row.text);
            object
                .number("start", row.span.start)
                .number("end", row.span.end)
                .number("line", row.line);
            if args.summary {
                object.number("count", row.count);
            }
        });
    }
    let dimmed = Style::new().dimmed();
    if args.summary {
        write!(out, "{:>7}  ", row.count);
        out.styled(dimmed, |out| out.put(&row.digest[..SHORT_DIGEST]));
    } else {
        out.put(&row.digest);
    }
    write!(out, "  {}", escaped(&row.text));
    match file {
        Some(file) => out.styled(dimmed, |out| write!(out, "  -- {}:{}", escaped(file), row.line)),
        None if args.summary => out.styled(dimmed, |out| write!(out, "  -- line {}", row.line)),
        None => {}
    }
    out.put("\n");
}
