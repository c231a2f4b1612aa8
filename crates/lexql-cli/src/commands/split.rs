//! `lexql split`

use std::hash::{BuildHasher, RandomState};

use lexql::AnyDialect;
use lexql::script::{Piece, PieceKind, Script};

use crate::args::{Format, SplitArgs};
use crate::output::Output;
use crate::report::Severity;
use crate::run::Run;
use crate::text::{escaped, put_escaped};
use crate::{encoding, json};

type Statement<'a> = Piece<'a, AnyDialect>;

pub(crate) fn run(run: &Run, args: &SplitArgs) -> Result<(), String> {
    let setup = args.read.session(&args.dialect)?;
    run.each_input(&args.read, |input, source| {
        let file = input.label();
        let mut count = 0;
        run.each_piece((input, source), &setup, |piece, report| {
            let bytes = piece.bytes();
            match piece.kind() {
                PieceKind::Statement if args.count => count += 1,
                PieceKind::Statement if args.null && bytes.contains(&0) => {
                    let nul = bytes.iter().take_while(|&&byte| byte != 0).count();
                    let message =
                        "-z leaves out this statement, because its NUL byte would cut it in two";
                    report.add(Severity::Error, piece, nul..nul + 1, message);
                }
                PieceKind::Statement if args.read.format == Format::Jsonl => {
                    put_json(&mut run.out(), file, piece)
                }
                PieceKind::Statement => put_text(&mut run.out(), file, piece, args.null),
                // The output has `DELIMITER` lines of its own.
                PieceKind::Command if !matches!(bytes, [b'd' | b'D', ..] | [b'\\', b'd', ..]) => {
                    let message =
                        "this is a command of the client, and no statement; it is left out";
                    report.add(Severity::Note, piece, 0..bytes.len(), message);
                }
                _ => {}
            }
            report.notices(piece, |_| true);
            encoding::check(piece, report);
        })?;
        if args.count {
            put_count(&mut run.out(), file, count, args.read.format);
        }
        Ok(())
    });
    Ok(())
}

fn put_count(out: &mut Output, file: Option<&str>, count: u64, format: Format) {
    match (format, file) {
        (Format::Jsonl, _) => json::row(out, file, |object| _ = object.number("count", count)),
        (Format::Text, Some(file)) => writeln!(out, "{count}\t{}", escaped(file)),
        (Format::Text, None) => writeln!(out, "{count}"),
    }
}

fn put_json(out: &mut Output, file: Option<&str>, statement: &Statement<'_>) {
    json::row(out, file, |object| {
        let span = statement.span();
        object.number("start", span.start).number("end", span.end).number("line", statement.line());
        object.text(["text", "text_hex"], statement.session(), statement.bytes());
        if let AnyDialect::MySql(session) = statement.session() {
            object.strings("sql_mode", session.sql_mode().iter_names().map(|(name, _)| name));
            object.string("charset", session.charset().name());
        }
    });
}

/// Writes the statement so that the client reads it back as it is.
fn put_text(out: &mut Output, file: Option<&str>, statement: &Statement<'_>, with_null: bool) {
    let delimiter = if with_null { None } else { own_delimiter(statement) };
    if let Some(delimiter) = &delimiter {
        writeln!(out, "DELIMITER {delimiter}");
    }
    if let Some(file) = file {
        // A block comment, so that `xargs` passes nothing that looks like an option.
        writeln!(out, "/* {}:{} */", escaped(file).replace("*/", "* /"), statement.line());
    }
    if !with_null && looks_like_a_command(statement) {
        out.put("/**/ "); // It did not start its line, where it would be a command.
    }
    if out.is_terminal {
        for (i, line) in statement.bytes().split(|&byte| byte == b'\n').enumerate() {
            out.put(if i == 0 { "" } else { "\n" });
            for (i, cell) in
                line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\t').enumerate()
            {
                out.put(if i == 0 { "" } else { "\t" });
                put_escaped(out, statement.session(), cell);
            }
        }
    } else {
        out.put(statement.bytes());
    }
    match delimiter {
        Some(delimiter) => writeln!(out, "{delimiter}\nDELIMITER ;"),
        None => out.put(if with_null { "\0" } else { ";\n" }),
    }
}

fn looks_like_a_command(statement: &Statement<'_>) -> bool {
    let start = &statement.bytes()[..statement.bytes().len().min("delimiter ".len())];
    let first = Script::new(statement.session(), start).next();
    first.is_some_and(|piece| piece.is_ok_and(|piece| piece.kind() == PieceKind::Command))
}

/// A terminator that the statement does not hold, if a `;` would cut it.
fn own_delimiter(statement: &Statement<'_>) -> Option<String> {
    let bytes = statement.bytes();
    let AnyDialect::MySql(session) = statement.session() else { return None };
    let is_terminator =
        |piece: Result<Piece<'_, _>, _>| piece.is_ok_and(|p| p.kind() == PieceKind::Terminator);
    if !bytes.contains(&b';') || !Script::new(session, bytes).any(is_terminator) {
        return None;
    }
    let is_free = |delimiter: &&str| {
        let delimiter = delimiter.as_bytes();
        !bytes.ends_with(&delimiter[..1]) && !bytes.windows(2).any(|pair| pair == delimiter)
    };
    // No text can be made to hold a random one.
    let random = || format!("~{:016x}", RandomState::new().hash_one(0));
    Some(["$$", ";;", "//"].into_iter().find(is_free).map_or_else(random, String::from))
}
