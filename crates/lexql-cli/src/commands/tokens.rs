//! `lexql tokens`

use std::ops::Range;

use anstyle::{AnsiColor, Style};
use lexql::mysql::{HintToken, HintTokens};
use lexql::place::{Place, PlaceCursor};
use lexql::script::{Piece, PieceKind};
use lexql::{AnyDialect, Batch, Kind, Token};

use crate::args::{Format, TokensArgs};
use crate::output::Output;
use crate::run::Run;
use crate::text::{escaped, put_escaped};
use crate::{encoding, json};

pub(crate) fn run(run: &Run, args: &TokensArgs) -> Result<(), String> {
    let setup = args.read.session(&args.dialect)?;
    let mut batch = Batch::new();
    run.each_input(&args.read, |input, source| {
        run.each_piece((input, source), &setup, |piece, report| {
            let printer = Printer { piece, file: input.label(), format: args.read.format };
            let mut cursor = report.cursor();
            let mut lexer = piece.tokens();
            if args.trivia && lexer.peek().is_none() {
                let kind =
                    if piece.kind() == PieceKind::Command { "command" } else { "terminator" };
                let row = Row { kind, server: None, span: 0..piece.bytes().len(), token: None };
                printer.print(&mut run.out(), &row, cursor);
            }
            while let tokens @ [_, ..] = lexer.next_batch(&mut batch)
                && run.out().error().is_none()
            {
                for &token in tokens {
                    if args.trivia || !token.is_trivia() {
                        let server = token.server_name(piece.session(), piece.bytes());
                        let row = Row {
                            kind: token.kind().name(),
                            server,
                            span: token.span(),
                            token: Some(token),
                        };
                        printer.print(&mut run.out(), &row, cursor);
                    }
                    report.token(piece, token);
                    cursor.advance(piece.session(), token.text(piece.bytes()));
                }
            }
            report.notices(piece);
            encoding::check(piece, report);
        })
    });
    Ok(())
}

struct Row<'a> {
    kind: &'a str,
    server: Option<&'a str>,
    span: Range<usize>,
    token: Option<Token>,
}

struct Printer<'a> {
    piece: &'a Piece<'a, AnyDialect>,
    file: Option<&'a str>,
    format: Format,
}

impl Printer<'_> {
    #[inline]
    fn print(&self, out: &mut Output, row: &Row<'_>, mut cursor: PlaceCursor) {
        if self.format == Format::Jsonl {
            return self.json(out, row, cursor.place());
        }
        self.text(out, row, cursor.place());
        let mut at = row.span.start;
        for inner in self.hint_tokens(row).into_iter().flatten() {
            cursor.advance(self.piece.session(), &self.piece.bytes()[at..inner.span().start]);
            at = inner.span().start;
            let row = Row {
                kind: "  in hint",
                server: Some(inner.server_name()),
                span: inner.span(),
                token: None,
            };
            self.text(out, &row, cursor.place());
        }
    }

    fn hint_tokens(&self, row: &Row<'_>) -> Option<HintTokens<'_>> {
        let hint = row.token.filter(|token| token.kind() == Kind::Hint)?;
        let AnyDialect::MySql(session) = self.piece.session() else { return None };
        Some(HintTokens::new(session, self.piece.bytes(), hint))
    }

    fn json(&self, out: &mut Output, row: &Row<'_>, place: Place) {
        let (session, bytes) = (self.piece.session(), self.piece.bytes());
        let offset = |at: usize| self.piece.span().start + at as u64;
        json::row(out, self.file, |object| {
            object.members(|line| {
                line.put(r#""kind":""#).put(row.kind).put(r#"","server":"#);
                match row.server {
                    // The character tokens whose names need an escape.
                    Some(name @ ("\"" | "\\")) => line.put("\"\\").put(name).put("\""),
                    Some(name) => line.put("\"").put(name).put("\""),
                    None => line.put("null"),
                };
                line.put(r#","start":"#)
                    .number(offset(row.span.start))
                    .put(r#","end":"#)
                    .number(offset(row.span.end));
                line.put(r#","line":"#)
                    .number(place.line())
                    .put(r#","column":"#)
                    .number(place.column());
            });
            object.text(["text", "text_hex"], session, &bytes[row.span.clone()]);
            let Some(token) = row.token else { return };
            if matches!(token.kind(), Kind::String | Kind::QuotedName) {
                object.text(
                    ["value", "value_hex"],
                    session,
                    &token.value(session, bytes).unwrap_or_default(),
                );
            } else if token.kind() == Kind::Keyword {
                object.boolean("reserved", token.is_reserved());
            } else if let Some(fault) = token.fault() {
                object.string("error", &fault.to_string());
            } else if let Some(warning) = token.warning() {
                object.string("warning", &warning.to_string());
            } else if let Some(inside) = self.hint_tokens(row) {
                object.objects("hint_tokens", inside, |object, inner: HintToken| {
                    object.string("server", inner.server_name());
                    object
                        .number("start", offset(inner.span().start))
                        .number("end", offset(inner.span().end));
                });
            }
        });
    }

    fn text(&self, out: &mut Output, row: &Row<'_>, place: Place) {
        out.styled(Style::new().dimmed(), |out| {
            if let Some(file) = self.file {
                write!(out, "{}:", escaped(file));
            }
            out.line(|line| {
                _ = line.number(place.line()).put(":").number(place.column()).pad(0, 9)
            });
        });
        out.line(|line| {
            let server_start = line.put(row.kind).pad(0, 13).len();
            line.put(row.server.unwrap_or_default()).pad(server_start, 22);
        });
        let text = &self.piece.bytes()[row.span.clone()];
        out.styled(style(row.token), |out| put_escaped(out, self.piece.session(), text));
        out.put("\n");
    }
}

fn style(token: Option<Token>) -> Style {
    match token.map(Token::kind) {
        Some(Kind::Keyword) => AnsiColor::Blue.on_default().bold(),
        Some(Kind::String | Kind::Blob) => AnsiColor::Green.on_default(),
        Some(Kind::Integer | Kind::Real | Kind::Parameter) => AnsiColor::Magenta.on_default(),
        Some(Kind::QuotedName) => AnsiColor::Cyan.on_default(),
        Some(Kind::Fault) => AnsiColor::Red.on_default().bold(),
        Some(kind) if kind.is_trivia() => Style::new().dimmed(),
        _ => Style::new(),
    }
}
