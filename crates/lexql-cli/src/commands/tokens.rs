//! `lexql tokens`

use std::ops::Range;

use anstyle::Style;
use lexql::dialect::Syntax;
use lexql::mysql::{HintToken, HintTokens};
use lexql::place::{Place, PlaceCursor};
use lexql::script::{Aside, Piece};
use lexql::{AnyDialect, Batch, Dialect, Kind, PostgreSql, Token};

use crate::args::{Format, TokensArgs};
use crate::console::Console;
use crate::json;
use crate::output::Output;
use crate::run::{each_input, read_script};
use crate::session::Setup;
use crate::text::{escaped, put_token};

pub(crate) fn run(console: &Console, args: &TokensArgs) -> Result<(), String> {
    let setup = Setup::new(&args.dialect, &args.read)?;
    let mut batch = Batch::new();
    each_input(console, &args.read, |input, source| {
        read_script(console, (input, source), &setup, |piece, report| {
            let mut printer = Printer {
                piece,
                file: input.label(),
                format: args.format,
                at: 0,
                cursor: report.cursor(),
            };
            let (mut lexer, mut asides) = (piece.sent_tokens(), piece.asides());
            if args.trivia && lexer.peek().is_none() {
                printer.print_part(&mut console.out(), piece.kind().name(), 0..piece.bytes().len());
            }
            while let tokens @ [_, ..] = lexer.next_batch(&mut batch)
                && console.out().error().is_none()
            {
                for &token in tokens {
                    if args.trivia || !token.is_trivia() {
                        let (mut span, out) =
                            (piece.span_of_sent(token.span()), &mut *console.out());
                        let mut text = token.text(piece.sent());
                        if args.trivia && !asides.is_empty() {
                            span.start =
                                printer.print_asides(out, &mut asides, token, span.clone());
                            text = if token.kind() == Kind::Blank {
                                &piece.bytes()[span.clone()]
                            } else {
                                text
                            };
                        }
                        let server = token.server_name(piece.session(), piece.sent());
                        printer.print(
                            out,
                            &Row {
                                kind: token.kind().name(),
                                server,
                                span,
                                text,
                                token: Some(token),
                            },
                        );
                    }
                    report.token(piece, token);
                }
            }
        })
    });
    Ok(())
}

struct Row<'a> {
    kind: &'a str,
    server: Option<&'a str>,
    /// In the piece's bytes. `text` lacks any command that stands inside a token.
    span: Range<usize>,
    text: &'a [u8],
    token: Option<Token>,
}

struct Printer<'a> {
    piece: &'a Piece<'a, AnyDialect>,
    file: Option<&'a str>,
    format: Format,
    /// The start of the last row.
    at: usize,
    cursor: PlaceCursor,
}

impl<'a> Printer<'a> {
    #[inline]
    fn place_of(&mut self, at: usize) -> Place {
        self.cursor.advance(self.piece.session(), &self.piece.bytes()[self.at..at]);
        self.at = at;
        self.cursor.place()
    }

    #[inline]
    fn print(&mut self, out: &mut Output, row: &Row<'_>) {
        let place = self.place_of(row.span.start);
        if self.format == Format::Jsonl {
            return self.json(out, row, place);
        }
        self.text(out, row, place);
        for inner in self.hint_tokens(row).into_iter().flatten() {
            let (span, text) =
                (self.piece.span_of_sent(inner.span()), &self.piece.sent()[inner.span()]);
            let place = self.place_of(span.start);
            self.text(
                out,
                &Row {
                    kind: "  in hint",
                    server: Some(inner.server_name()),
                    span,
                    text,
                    token: None,
                },
                place,
            );
        }
    }

    /// Prints text that is no token.
    fn print_part(&mut self, out: &mut Output, kind: &str, span: Range<usize>) {
        let text = &self.piece.bytes()[span.clone()];
        self.print(out, &Row { kind, server: None, span, text, token: None });
    }

    /// Prints the asides before `token`, and those inside it if it is a blank. Returns where the
    /// rest of its `span` starts.
    fn print_asides(
        &mut self,
        out: &mut Output,
        asides: &mut &[Aside],
        token: Token,
        span: Range<usize>,
    ) -> usize {
        let mut start = span.start;
        while let [aside, rest @ ..] = *asides
            && aside.span().start < span.end
        {
            *asides = rest;
            if aside.span().start > start && token.kind() == Kind::Blank {
                self.print_part(out, Kind::Blank.name(), start..aside.span().start);
            } else if aside.span().start > start {
                continue;
            }
            self.print_part(out, aside.kind().name(), aside.span());
            start = start.max(aside.span().end);
        }
        start
    }

    fn hint_tokens(&self, row: &Row<'_>) -> Option<HintTokens<'a>> {
        let hint = row.token.filter(|token| token.kind() == Kind::Hint)?;
        let AnyDialect::MySql(session) = self.piece.session() else { return None };
        Some(HintTokens::new(session, self.piece.sent(), hint))
    }

    fn json(&self, out: &mut Output, row: &Row<'_>, place: Place) {
        let (session, bytes) = (self.piece.session(), self.piece.sent());
        // Such values are in UTF-8, whatever the session's character set.
        let folds = session.syntax().contains(Syntax::FOLDED_VALUES);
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
            object.text(["text", "text_hex"], session, row.text);
            let Some(token) = row.token else { return };
            if folds
                && matches!(token.kind(), Kind::String | Kind::QuotedName | Kind::Name | Kind::Blob)
            {
                object.text(
                    ["value", "value_hex"],
                    &PostgreSql::default(),
                    &token.value(session, bytes).unwrap_or_default(),
                );
            } else if matches!(token.kind(), Kind::String | Kind::QuotedName) {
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
                    let span = self.piece.span_of_sent(inner.span());
                    object.string("server", inner.server_name());
                    object.number("start", offset(span.start)).number("end", offset(span.end));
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
        put_token(out, self.piece.session(), row.token.map(Token::kind), row.text);
        out.put("\n");
    }
}
