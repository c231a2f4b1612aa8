//! `lexql tokens`

mod jsonl;
mod places;
mod row;

use std::ops::Range;

use anstyle::Style;
use lexql::dialect::State;
use lexql::script::{Aside, Piece};
use lexql::{AnyDialect, Batch, Kind, Token};

use crate::args::{Format, TokensArgs};
use crate::console::Console;
use crate::input::Input;
use crate::output::Output;
use crate::report::{Checks, Report};
use crate::run::{Job, each_input};
use crate::session::Setup;
use crate::text::{escaped, put_token};
use jsonl::JsonRows;
use places::Places;
use row::{Row, hint_tokens};

pub(crate) fn run(console: &Console, args: &TokensArgs) -> Result<(), String> {
    let setup = Setup::new(&args.dialect, &args.read)?;
    let read = |job: Job<'_>, _: &mut dyn FnMut(())| {
        let (console, file, mut batch) = (job.console, job.input.label(), Batch::new());
        let mut json = (args.format == Format::Jsonl).then(|| JsonRows::new(file));
        let each = job.each_piece(&setup, Checks::BESIDE, |piece, report| {
            if !args.trivia && piece.bytes() == b"\n" {
                return;
            }
            let places = Places::new(piece, report.cursor());
            let mut printer =
                Printer { piece, file, json: json.as_mut(), places, has_trivia: args.trivia };
            if args.trivia && piece.sent_tokens().peek().is_none() {
                printer.print_part(&mut console.out(), piece.kind().name(), 0..piece.bytes().len());
            }
            if args.states {
                printer.print_traced(console, report);
            } else {
                printer.print_piece(console, report, &mut batch);
            }
        });
        each.result
    };
    each_input(console, &Input::all(console, &args.read), read, |_, ()| {});
    Ok(())
}

struct Printer<'a> {
    piece: &'a Piece<'a, AnyDialect>,
    file: Option<&'a str>,
    json: Option<&'a mut JsonRows>,
    places: Places<'a>,
    has_trivia: bool,
}

impl<'a> Printer<'a> {
    fn print_piece(&mut self, console: &Console, report: &mut Report<'_>, batch: &mut Batch) {
        let (piece, mut out) = (self.piece, console.out());
        let (mut lexer, mut asides) = (piece.sent_tokens(), piece.asides());
        let has_asides = !asides.is_empty();
        while let mut tokens @ [_, ..] = lexer.next_batch(batch)
            && out.error().is_none()
        {
            loop {
                if let (Some(json), false) = (&mut self.json, has_asides) {
                    tokens = &tokens[json.print_usual(
                        &mut out,
                        (piece, &mut self.places),
                        (tokens, self.has_trivia),
                    )..];
                }
                let Some(&token) = tokens.split_off_first() else { break };
                self.print_token(&mut out, &mut asides, token, &[]);
                if token.is_flawed() {
                    drop(out);
                    report.token(piece, token);
                    out = console.out();
                }
            }
        }
    }

    fn print_traced(&mut self, console: &Console, report: &mut Report<'_>) {
        let (piece, mut states) = (self.piece, Vec::new());
        let (mut lexer, mut asides) = (piece.sent_tokens(), piece.asides());
        while let Some(token) = lexer.next_traced(|state| states.push(state))
            && console.out().error().is_none()
        {
            self.print_token(&mut console.out(), &mut asides, token, &states);
            report.token(piece, token);
            states.clear();
        }
    }

    #[inline]
    fn print_token(
        &mut self,
        out: &mut Output,
        asides: &mut &[Aside],
        token: Token,
        states: &[State],
    ) {
        if self.has_trivia || !token.is_trivia() {
            let piece = self.piece;
            let (span, text) = if piece.asides().is_empty() {
                (token.span(), token.text(piece.sent()))
            } else {
                self.among_asides(out, asides, token)
            };
            let (kind, server) =
                (token.kind().name(), token.server_name(piece.session(), piece.sent()));
            self.print(out, &Row { kind, server, span, text, token: Some(token), states });
        }
    }

    fn print(&mut self, out: &mut Output, row: &Row<'_>) {
        match self.json {
            Some(_) => {
                jsonl::print(out, (self.piece, self.file), row, self.places.of(row.span.start))
            }
            None => self.print_text(out, row),
        }
    }

    /// Prints text that is no token.
    fn print_part(&mut self, out: &mut Output, kind: &'static str, span: Range<usize>) {
        let text = &self.piece.bytes()[span.clone()];
        self.print(out, &Row { kind, server: None, span, text, token: None, states: &[] });
    }

    fn print_text(&mut self, out: &mut Output, row: &Row<'_>) {
        let (piece, place) = (self.piece, self.places.of(row.span.start));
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
        put_token(out, piece.session(), row.token.map(Token::kind), row.text);
        for (index, state) in row.states.iter().enumerate() {
            let before = if index == 0 { "\t" } else { " > " };
            out.styled(Style::new().dimmed(), |out| write!(out, "{before}{state}"));
        }
        out.put("\n");
        for inner in hint_tokens(piece, row).into_iter().flatten() {
            let (span, text) = (piece.span_of_sent(inner.span()), &piece.sent()[inner.span()]);
            let server = Some(inner.server_name());
            self.print_text(
                out,
                &Row { kind: "  in hint", server, span, text, token: None, states: &[] },
            );
        }
    }

    /// With trivia, prints the asides before `token`, and those inside it if it is a blank. Returns
    /// the span and text of what is left of it.
    #[cold]
    fn among_asides(
        &mut self,
        out: &mut Output,
        asides: &mut &[Aside],
        token: Token,
    ) -> (Range<usize>, &'a [u8]) {
        let (piece, is_blank) = (self.piece, token.kind() == Kind::Blank);
        let Range { mut start, end } = piece.span_of_sent(token.span());
        while let [aside, rest @ ..] = *asides
            && aside.span().start < end
            && self.has_trivia
        {
            *asides = rest;
            if aside.span().start > start && is_blank {
                self.print_part(out, Kind::Blank.name(), start..aside.span().start);
            } else if aside.span().start > start {
                continue;
            }
            self.print_part(out, aside.kind().name(), aside.span());
            start = start.max(aside.span().end);
        }
        (start..end, if is_blank { &piece.bytes()[start..end] } else { token.text(piece.sent()) })
    }
}
