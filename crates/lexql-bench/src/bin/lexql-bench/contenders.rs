//! The contenders, which are the ways of reading a file that are timed against each other.

use std::cell::RefCell;

use lexql::script::{Script, ScriptDialect, ScriptOptions};
use lexql::{AnyDialect, Batch, Dialect, InstructionSet, Lexer};

use crate::consumers::{Branching, Consumer, Tally};
use crate::corpus::File;
use crate::peers;

/// Reads a file once. It returns `None` if the contender stops before the end of the file.
pub(crate) type Pass = Box<dyn Fn(&File) -> Option<Tally>>;

/// The table of the report in which a contender appears.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Table {
    /// lexql's ways of reading, and the reference.
    Lexql,
    /// The other lexers, which have the same reference.
    Peers,
    /// PostgreSQL's own scanner, which lexql is compared with on PostgreSQL's files.
    PostgreSql,
    /// lexql and the reference again, both with the consumer that branches.
    Branching,
}

pub(crate) struct Contender {
    pub(crate) name: String,
    pub(crate) table: Table,
    pub(crate) pass: Pass,
}

impl Contender {
    fn new(name: impl Into<String>, table: Table, pass: Pass) -> Self {
        Self { name: name.into(), table, pass }
    }

    pub(crate) fn is_reference(&self) -> bool {
        self.name == REFERENCE
    }
}

/// The name of the contender that the others are compared with.
pub(crate) const REFERENCE: &str = "sqlite3GetToken";

/// The name of PostgreSQL's own scanner.
pub(crate) const PG_REFERENCE: &str = "pg_query::scan_tokens";

/// Evaluates `$call` with the file's dialect as its concrete type. The code is then compiled for
/// that dialect, as it is in a program that names one.
macro_rules! by_type {
    ($file:ident, $dialect:ident => $call:expr) => {
        match &$file.dialect {
            AnyDialect::MySql($dialect) => Some($call),
            AnyDialect::MariaDb($dialect) => Some($call),
            AnyDialect::PostgreSql($dialect) => Some($call),
            AnyDialect::Sqlite($dialect) => Some($call),
            _ => None,
        }
    };
}

/// Returns the instruction sets in which batches and splitting are timed: AVX2 and AVX-512 if the
/// processor has them, and always its best.
fn timed_instruction_sets() -> Vec<InstructionSet> {
    let is_timed =
        |set: &InstructionSet| set.name().starts_with("avx") || *set == InstructionSet::best();
    InstructionSet::available().filter(is_timed).collect()
}

/// Returns the contenders of every run: lexql and the references.
pub(crate) fn basic() -> Vec<Contender> {
    let mut contenders = vec![
        Contender::new(REFERENCE, Table::Lexql, Box::new(|file| Some(reference::<Tally>(file)))),
        Contender::new("iterator", Table::Lexql, iterator::<Tally>(InstructionSet::best())),
        Contender::new("portable", Table::Lexql, iterator::<Tally>(InstructionSet::portable())),
    ];
    for set in timed_instruction_sets() {
        contenders.push(Contender::new(format!("batch {set}"), Table::Lexql, batch::<Tally>(set)));
    }
    for set in timed_instruction_sets() {
        contenders.push(Contender::new(format!("split {set}"), Table::Lexql, split(set)));
    }
    #[cfg(feature = "pg_query")]
    contenders.push(Contender::new(PG_REFERENCE, Table::PostgreSql, Box::new(scan_tokens)));
    contenders
}

/// Returns the contenders that `--quick` leaves out: the peers, and those with the branching
/// consumer.
pub(crate) fn additional() -> Vec<Contender> {
    let mut contenders = Vec::new();
    for (name, pass) in peers::ALL {
        contenders.push(Contender::new(name, Table::Peers, Box::new(pass)));
    }
    let best = InstructionSet::best();
    let branching_reference = Box::new(|file: &File| Some(reference::<Branching>(file)));
    contenders.extend([
        Contender::new(REFERENCE, Table::Branching, branching_reference),
        Contender::new("iterator", Table::Branching, iterator::<Branching>(best)),
        Contender::new(format!("batch {best}"), Table::Branching, batch::<Branching>(best)),
    ]);
    contenders
}

/// Reads a file with `sqlite3GetToken`.
#[inline(never)]
fn reference<C: Consumer>(file: &File) -> Tally {
    let mut consumer = C::new();
    // These texts have `''` for each `\'`, so that SQLite ends each string where lexql does.
    for text in &file.for_reference {
        for (token_type, span) in text.tokens() {
            consumer.sqlite_token(token_type, span);
        }
    }
    consumer.finish()
}

/// Reads a PostgreSQL file with the server's own scanner. That gives no tokens for a text with a
/// lexical error, so a file is timed only if fewer than 1% of its texts have one.
#[cfg(feature = "pg_query")]
fn scan_tokens(file: &File) -> Option<Tally> {
    if !matches!(file.dialect, AnyDialect::PostgreSql(_)) {
        return None;
    }
    let texts = file.strings.as_ref()?;
    let mut tally = Tally::default();
    let mut errors = 0;
    for text in texts.iter().filter(|text| !text.trim().is_empty()) {
        let Ok(tokens) = pg_query::scan_tokens(text) else {
            errors += 1;
            continue;
        };
        for token in tokens.iter() {
            tally.add((token.token + token.start) as u64, token.end as usize);
        }
    }
    (errors * 100 < texts.len()).then_some(tally)
}

/// Returns a pass that takes the tokens one at a time from lexql's iterator.
pub(crate) fn iterator<C: Consumer>(set: InstructionSet) -> Pass {
    #[inline(never)]
    fn pass<C: Consumer, D: Dialect>(dialect: &D, file: &File, set: InstructionSet) -> Tally {
        let mut consumer = C::new();
        for text in &file.texts {
            for token in Lexer::new(dialect, text.bytes()).with_instruction_set(set) {
                consumer.token(token);
            }
        }
        consumer.finish()
    }
    Box::new(move |file| by_type!(file, dialect => pass::<C, _>(dialect, file, set)))
}

/// Returns a pass that takes the tokens from lexql in batches. All its runs share one buffer.
pub(crate) fn batch<C: Consumer>(set: InstructionSet) -> Pass {
    #[inline(never)]
    fn pass<C: Consumer, D: Dialect>(
        dialect: &D,
        file: &File,
        set: InstructionSet,
        batch: &mut Batch,
    ) -> Tally {
        let mut consumer = C::new();
        for text in &file.texts {
            let mut lexer = Lexer::new(dialect, text.bytes()).with_instruction_set(set);
            while let tokens @ [_, ..] = lexer.next_batch(batch) {
                tokens.iter().for_each(|&token| consumer.token(token));
            }
        }
        consumer.finish()
    }
    let batch = RefCell::new(Batch::new());
    Box::new(
        move |file| by_type!(file, dialect => pass::<C, _>(dialect, file, set, &mut batch.borrow_mut())),
    )
}

/// Returns a pass that splits the file into statements, with the span and line of each, while lexql
/// tracks the session.
pub(crate) fn split(set: InstructionSet) -> Pass {
    #[inline(never)]
    fn pass<D: ScriptDialect>(dialect: &D, file: &File, set: InstructionSet) -> Tally {
        let mut tally = Tally::default();
        let options = ScriptOptions::new().with_instruction_set(set);
        for text in &file.texts {
            let script = Script::with_options(dialect, text.bytes(), options.clone());
            for statement in script.statements().flatten() {
                tally.add(statement.line() + statement.span().start, statement.bytes().len());
            }
        }
        tally
    }
    Box::new(move |file| by_type!(file, dialect => pass(dialect, file, set)))
}
