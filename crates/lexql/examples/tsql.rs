//! Adds T-SQL as a dialect with only the documented API: its tokens, its client's `GO` command, and a
//! session that tracks `SET QUOTED_IDENTIFIER`.
//!
//! `cargo run -p lexql --example tsql`

use std::error::Error;
use std::sync::LazyLock;

use lexql::dialect::{
    ByteClasses, ByteFlags, Cursor, CustomStep, GeneratedTable, Generator, KeywordFlags,
    KeywordTable, Neighbours, State, Syntax, Usage,
};
use lexql::diff::Diff;
use lexql::script::client::{Client, ClientRules, Context, Statement, Step, Stop, Wait};
use lexql::script::{ScriptDialect, ScriptReader};
use lexql::{Dialect, Fault, Kind, Mark, MySql, tables};

/// The bytes that T-SQL reads differently from standard SQL. `#temp` is one identifier.
static CLASSES: ByteClasses = ByteClasses::builder()
    .state(b"nN", State::IdentOrNchar)
    .state(b"\"", State::StringOrDelimiter)
    .state(b"#", State::Ident)
    .state(b"[@:+-*/%&|^", State::Custom)
    .flags(b"#@$", ByteFlags::WORD)
    .build();

/// A dialect in a crate of its own would run the generator from its build script instead.
static KEYWORDS: LazyLock<GeneratedTable> = LazyLock::new(|| {
    let mut generator = Generator::new();
    let words = "ALTER AND AS BEGIN CREATE DECLARE END FROM FUNCTION INSERT INTO NOT NULL OFF ON OR
        PROC PROCEDURE SELECT SET TABLE TOP TRIGGER UPDATE VALUES WHERE";
    for word in words.split_whitespace() {
        generator.add(word, word, KeywordFlags::RESERVED);
    }
    generator.build().expect("the words are distinct")
});

/// The dialect. A value of it is a session.
#[derive(Clone, Debug, PartialEq)]
pub struct TSql {
    /// Whether `"a"` is an identifier rather than a string.
    pub quoted_identifier: bool,
}

impl Dialect for TSql {
    fn classes(&self) -> &ByteClasses {
        &CLASSES
    }

    fn keywords(&self) -> KeywordTable<'_> {
        KEYWORDS.table()
    }

    fn syntax(&self) -> Syntax {
        let quotes = if self.quoted_identifier { Syntax::ANSI_QUOTES } else { Syntax::empty() };
        Syntax::NESTED_COMMENTS | quotes
    }

    /// Reads the tokens whose first byte has `State::Custom`: `[a b]`, `@v`, `::` and `+=`.
    fn own_state(&self, _: Option<u8>, around: Neighbours<'_>) -> CustomStep {
        match around.rest() {
            rest @ [b'[', ..] => match CLASSES.quote_end(rest, 0, b']') {
                Some(end) => CustomStep::token(Kind::QuotedName, end)
                    .with_escapes(rest[..end - 1].contains(&b']')),
                None => CustomStep::fault(Fault::UnclosedName, rest.len()),
            },
            rest @ [b'@', ..] => CustomStep::token(Kind::Variable, CLASSES.word_end(rest, 1)),
            [b':', b':', ..] => CustomStep::mark(Mark::DoubleColon, 2),
            [b':', ..] => CustomStep::mark(Mark::Colon, 1),
            [_, b'=', ..] => CustomStep::mark(Mark::CompoundAssign, 2),
            [b'/', ..] => CustomStep::defer(State::LongComment),
            _ => CustomStep::defer(State::Char),
        }
    }

    fn usage(&self) -> &Usage {
        const { &Usage::new().with_name_quotes("[]").with_prefix_words("TOP") }
    }
}

/// `GO` ends a batch. In a batch `;` ends a statement, but a routine's body runs to the `GO`.
impl Client for TSql {
    fn rules(&mut self) -> ClientRules {
        ClientRules::new().with_stops(b"gG")
    }

    /// Sends the batch at a `GO` line. The splitter stops at each `g` and `G`, as `rules` asks.
    fn at_stop(&mut self, stop: &Stop<'_>, script: &mut Context) -> Result<Step, Wait> {
        if stop.rest()[0].eq_ignore_ascii_case(&b'g') && stop.starts_line() {
            let line = stop.line()?.trim_ascii_end();
            if is_go_command(line) {
                script.replay(line);
                return Ok(Step::send(line.len()));
            }
        }
        Ok(Step::pass())
    }

    /// Whether the statement goes on after a `;`, as the body of a routine does.
    fn stays_open(&mut self, statement: &Statement<'_>, _: &mut Context) -> bool {
        let routine = "CREATE|ALTER [OR] [ALTER] PROC|PROCEDURE|FUNCTION|TRIGGER";
        statement.later_segment().is_some() || Cursor::new(self, statement.bytes()).at(routine)
    }

    /// Tracks `SET QUOTED_IDENTIFIER ON` and `OFF`.
    fn run(&mut self, statement: &Statement<'_>, _: &mut Context) {
        let mut cursor = Cursor::new(self, statement.bytes());
        if cursor.eat("SET QUOTED_IDENTIFIER") && cursor.at("ON|OFF") {
            self.quoted_identifier = cursor.at("ON");
        }
    }
}

/// Whether `line` is `GO`, alone or with a repeat count: `GO 2`.
fn is_go_command(line: &[u8]) -> bool {
    let Some((word, count)) = line.split_at_checked("GO".len()) else { return false };
    let is_count = count.starts_with(b" ") && count.trim_ascii().iter().all(u8::is_ascii_digit);
    word.eq_ignore_ascii_case(b"GO") && (count.is_empty() || is_count)
}

impl ScriptDialect for TSql {
    fn client(&mut self) -> &mut dyn Client {
        self
    }
}

const SQL: &str = r#"SELECT "a" /* x /* y; */ */ FROM #temp;
SET QUOTED_IDENTIFIER OFF
GO
CREATE PROC p AS SELECT "a", [a]];b], N'c', @@rowcount; SET @v += t::f(1)
GO 2
"#;

fn main() -> Result<(), Box<dyn Error>> {
    let session = TSql { quoted_identifier: true };
    let mut reader = ScriptReader::new(&session, SQL.as_bytes());
    while let Some(statement) = reader.next_statement()? {
        println!("line {}: {}", statement.line(), statement.text());
    }
    for difference in Diff::new(&session, &MySql::default(), SQL.as_bytes()) {
        println!("{}", difference?.explain("T-SQL", "MySQL"));
    }
    for table in tables::list(&session, "SELECT TOP 3 * FROM [dbo].[t] WITH (NOLOCK)")? {
        println!("it reads {}", table.name());
    }
    Ok(())
}
