//! `lexql tokens` prints each token of a script, with its position and its kind.
//!
//! This module walks the tokens, and makes a `Row` of each. `table` prints a row as text and
//! `jsonl` as JSON. Most JSON rows never become a `Row`, because `fast_jsonl` writes them in bulk.

mod fast_jsonl;
mod jsonl;
mod positions;
mod row;
mod table;

use std::ops::Range;

use lexql::dialect::State;
use lexql::script::{Aside, Piece, ScriptError};
use lexql::{AnyDialect, Batch, Kind, Token};

use crate::args::{Format, TokensArgs};
use crate::console::Console;
use crate::input::Input;
use crate::output::Output;
use crate::report::{Checks, Report};
use crate::run::{OpenScript, each_input};
use crate::session::Setup;
use fast_jsonl::FastJsonl;
use positions::Positions;
use row::Row;

pub(crate) fn run(console: &Console, args: &TokensArgs) -> Result<(), String> {
    let setup = Setup::new(&args.dialect, &args.read)?;
    let inputs = Input::scripts(console, &args.read);
    each_input(console, &inputs, |script| print_script(script, &setup, args));
    Ok(())
}

/// Prints the tokens of one script, a piece at a time.
fn print_script(
    script: OpenScript<'_>,
    setup: &Setup,
    args: &TokensArgs,
) -> Result<(), ScriptError> {
    let console = script.console;
    let file = script.input.label();
    let mut batch = Batch::new();
    let mut json = match args.format {
        Format::Jsonl => Some(FastJsonl::new(file, args.trivia)),
        Format::Text => None,
    };
    let outcome = script.each_piece(setup, Checks::EVERY_PIECE, |piece, report| {
        // A lone line feed follows most statements, and is not worth setting up a lexer for.
        if !args.trivia && piece.bytes() == b"\n" {
            return;
        }
        let mut printer = PiecePrinter {
            piece,
            file,
            json: json.as_mut(),
            positions: Positions::new(piece, report.cursor()),
            embedded_commands: piece.asides(),
            shows_trivia: args.trivia,
        };
        // A piece without tokens, such as a client command or `COPY` data, is printed as one row.
        if args.trivia && piece.sent_tokens().peek().is_none() {
            printer.print_non_token(
                &mut console.out(),
                piece.kind().name(),
                0..piece.bytes().len(),
            );
        }
        if args.states {
            printer.print_tokens_with_states(console, report);
        } else {
            printer.print_tokens(console, report, &mut batch);
        }
    });
    outcome.result
}

/// Prints the tokens of one piece of a script.
struct PiecePrinter<'a> {
    piece: &'a Piece<'a, AnyDialect>,
    /// The script's name, if there are several.
    file: Option<&'a str>,
    /// This is `None` if the format is text.
    json: Option<&'a mut FastJsonl>,
    positions: Positions<'a>,
    /// The client commands inside the piece that are still to be printed, such as the `\W` in
    /// `SELECT \W 1`. The client removes them, so they are in no token.
    embedded_commands: &'a [Aside],
    shows_trivia: bool,
}

impl<'a> PiecePrinter<'a> {
    /// Prints the tokens a batch at a time. An error or a warning is reported right after its
    /// token.
    fn print_tokens(&mut self, console: &Console, report: &mut Report<'_>, batch: &mut Batch) {
        let piece = self.piece;
        let mut lexer = piece.sent_tokens();
        loop {
            let mut tokens = lexer.next_batch(batch);
            if tokens.is_empty() || console.out().has_stopped() {
                return;
            }
            while let Some(flawed) = self.print_until_flawed(console, &mut tokens) {
                report.check_token(piece, flawed);
            }
        }
    }

    /// Prints tokens from the front of `tokens`, and removes them. It stops after one that has an
    /// error or a warning, and returns that, so that the output is free for its diagnostic.
    #[inline]
    fn print_until_flawed(&mut self, console: &Console, tokens: &mut &[Token]) -> Option<Token> {
        let out = &mut *console.out();
        // An embedded command shifts the offsets of the tokens, which the fast path cannot handle.
        let is_contiguous = self.piece.asides().is_empty();
        loop {
            if is_contiguous && let Some(json) = &mut self.json {
                let printed =
                    json.print_simple_tokens(out, self.piece, &mut self.positions, tokens);
                *tokens = &tokens[printed..];
            }
            // The next token takes the slow path, after which the fast path is tried again.
            let token = *tokens.split_off_first()?;
            self.print_token(out, token, &[]);
            if token.is_flawed() {
                return Some(token);
            }
        }
    }

    /// Prints the tokens one at a time, each with the lexer states that read it.
    fn print_tokens_with_states(&mut self, console: &Console, report: &mut Report<'_>) {
        let piece = self.piece;
        let mut lexer = piece.sent_tokens();
        let mut states = Vec::new();
        while let Some(token) = lexer.next_traced(|state| states.push(state))
            && !console.out().has_stopped()
        {
            self.print_token(&mut console.out(), token, &states);
            report.check_token(piece, token);
            states.clear();
        }
    }

    /// Prints one token, unless it is trivia that is not wanted.
    #[inline]
    fn print_token(&mut self, out: &mut Output, token: Token, states: &[State]) {
        if token.is_trivia() && !self.shows_trivia {
            return;
        }
        let piece = self.piece;
        let mut span = token.span();
        let mut text = token.text(piece.sent());
        if !piece.asides().is_empty() {
            span = self.print_embedded_commands(out, token);
            // Only the whitespace after the last command is left to print for this token.
            if token.kind() == Kind::Blank {
                text = &piece.bytes()[span.clone()];
            }
        }
        let kind = token.kind().name();
        let server = token.server_name(piece.session(), piece.sent());
        self.print_row(out, &Row { kind, server, span, text, token: Some(token), states });
    }

    /// With `--trivia`, prints the embedded client commands up to the end of `token`. Returns the
    /// span of the piece's bytes that is left for the token itself.
    ///
    /// Whitespace is split around a command, so ` \W ` gives three rows. Any other token stays
    /// whole, and a command inside it gets no row: `a\Wb` is the one identifier `ab`.
    #[cold]
    fn print_embedded_commands(&mut self, out: &mut Output, token: Token) -> Range<usize> {
        let mut span = self.piece.span_of_sent(token.span());
        if !self.shows_trivia {
            return span;
        }
        while let [command, later @ ..] = self.embedded_commands
            && command.span().start < span.end
        {
            self.embedded_commands = later;
            let is_inside_token = command.span().start > span.start;
            if is_inside_token {
                if token.kind() != Kind::Blank {
                    continue;
                }
                self.print_non_token(out, Kind::Blank.name(), span.start..command.span().start);
            }
            self.print_non_token(out, command.kind().name(), command.span());
            span.start = span.start.max(command.span().end);
        }
        span
    }

    /// Prints a row for `span` of the piece's bytes, which is not a token of the server's.
    fn print_non_token(&mut self, out: &mut Output, kind: &'static str, span: Range<usize>) {
        let text = &self.piece.bytes()[span.clone()];
        self.print_row(out, &Row { kind, server: None, span, text, token: None, states: &[] });
    }

    #[inline]
    fn print_row(&mut self, out: &mut Output, row: &Row<'_>) {
        if self.json.is_some() {
            jsonl::print(out, self.file, self.piece, self.positions.at(row.span.start), row);
        } else {
            table::print(out, self.file, self.piece, &mut self.positions, row);
        }
    }
}
