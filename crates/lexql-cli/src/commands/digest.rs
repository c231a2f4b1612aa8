//! `lexql digest`

use std::cmp::Reverse;
use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Range;

use lexql::AnyDialect;
use lexql::mysql::Digester;

use crate::args::{DigestArgs, Format};
use crate::output::Output;
use crate::run::Run;
use crate::text::escaped;
use crate::{encoding, json};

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

pub(crate) fn run(run: &Run, args: &DigestArgs) -> Result<(), String> {
    let setup = args.read.session(&args.dialect)?;
    if !matches!(setup.0, AnyDialect::MySql(_)) {
        return Err(format!("digests are MySQL's, and {} has none; use -d mysql", setup.0));
    }
    let mut digester = Digester::new().with_max_digest_length(args.max_digest_length);
    let (mut groups, mut group_of) = (Vec::<Row>::new(), HashMap::new());
    let mut row = Row::default();
    run.each_input(&args.read, |input, source| {
        row.file.clone_from(&input.name);
        run.each_piece((input, source), &setup, |piece, report| {
            let digest = match piece.session() {
                AnyDialect::MySql(session) if piece.is_statement() => digester
                    .digest(session, piece.bytes())
                    .inspect_err(|e| report.token(piece, e.token()))
                    .ok(),
                _ => None,
            };
            report.notices(piece);
            encoding::check(piece, report);
            let Some(digest) = digest else { return };
            if let Some(&known) = group_of.get(&digest.hash()) {
                let group: &mut Row = &mut groups[known];
                return group.count += 1;
            }
            row.digest.clear();
            let _ = write!(row.digest, "{digest}");
            digest.text().clone_into(&mut row.text);
            (row.span, row.line, row.count) = (piece.span(), piece.line(), 1);
            if args.summary {
                group_of.insert(digest.hash(), groups.len());
                groups.push(row.clone());
            } else {
                print(&mut run.out(), &row, args);
            }
        })
    });
    groups.sort_by_key(|group| Reverse(group.count));
    groups.iter().for_each(|group| print(&mut run.out(), group, args));
    Ok(())
}

fn print(out: &mut Output, row: &Row, args: &DigestArgs) {
    let file = (args.read.files.len() > 1).then_some(row.file.as_str());
    if args.read.format == Format::Jsonl {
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
    if args.summary {
        write!(out, "{:>8}  ", row.count);
    }
    write!(out, "{}  ", row.digest);
    if args.summary || file.is_some() {
        write!(out, "{}:{:<5}  ", escaped(&row.file), row.line);
    }
    writeln!(out, "{}", escaped(&row.text));
}
