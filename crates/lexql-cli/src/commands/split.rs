//! `lexql split`

use std::hash::{BuildHasher, RandomState};

use lexql::script::{Notice, NoticeKind, Piece, PieceKind, Script};
use lexql::{AnyDialect, Batch, Fault};

use crate::args::{Format, SplitArgs};
use crate::output::Output;
use crate::report::{Report, Severity};
use crate::run::Run;
use crate::text::{escaped, put_escaped};
use crate::{encoding, json};

type Statement<'a> = Piece<'a, AnyDialect>;

pub(crate) fn run(run: &Run, args: &SplitArgs) -> Result<(), String> {
    let setup = args.read.session(&args.dialect)?;
    let (mut batch, mut last_session) = (Batch::new(), setup.0.clone());
    let is_runnable = args.read.format == Format::Text && !args.count && !args.null;
    run.each_input(&args.read, |input, source| {
        if is_runnable && std::mem::replace(&mut last_session, setup.0.clone()) != setup.0 {
            let (warning, file) = (Severity::Warning, escaped(&input.name));
            run.out().diagnostic(&format!("{warning}: {file} is read in a new session, but a client that runs this output keeps the sql_mode and character set that the file before it set\n"));
        }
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
            if piece.is_statement() && looks_like_a_command(piece) {
                let message = "the client takes this for SQL, because it does not start its line";
                report.add(Severity::Warning, piece, 0..bytes.len(), message);
            }
            if !args.no_check {
                check(piece, report, &mut batch);
            }
            report.notices(piece);
            last_session.clone_from(piece.session());
        })?;
        if args.count {
            put_count(&mut run.out(), file, count, args.read.format);
        }
        Ok(())
    });
    Ok(())
}

/// Reports the faults and warnings that `lexql tokens` would.
fn check(piece: &Piece<'_, AnyDialect>, report: &mut Report<'_>, batch: &mut Batch) {
    // Where a terminator cuts a version comment, the split is right and a warning says the rest.
    let is_cut = |notice: &Notice| notice.kind() == NoticeKind::VersionCommentCutOpen;
    let excused = piece.notices().iter().any(is_cut).then_some(Fault::UnclosedVersionComment);
    let mut lexer = piece.tokens();
    while let tokens @ [_, ..] = lexer.next_batch(batch) {
        for &token in tokens.iter().filter(|token| excused.is_none() || token.fault() != excused) {
            report.token(piece, token);
        }
    }
    encoding::check(piece, report);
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
    // `delimiter;` is no command, even at the start of a line.
    if !matches!(start, [b'd' | b'D' | b'.' | b'\\', ..])
        || start.eq_ignore_ascii_case(b"delimiter")
    {
        return false;
    }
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
