//! One pass over one file, in each way that is timed.

use std::cell::RefCell;

use lexql::script::{Script, ScriptDialect, ScriptOptions};
use lexql::{AnyDialect, Batch, Dialect, InstructionSet, Lexer};

use crate::consumers::{Branching, Consumer, Tally};
use crate::corpus::File;
use crate::peers;

/// `None` if the contender stopped before the end of the file.
pub(crate) type Pass = Box<dyn Fn(&File) -> Option<Tally>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Table {
    Lexql,
    Peers,
    /// PostgreSQL's own scanner, which lexql is set against on its files.
    PostgreSql,
    /// With the consumer that branches, and against a reference that has it too.
    Branching,
}

pub(crate) struct Contender {
    pub(crate) name: String,
    pub(crate) table: Table,
    pub(crate) pass: Pass,
}

pub(crate) const REFERENCE: &str = "sqlite3GetToken";

pub(crate) const PG_REFERENCE: &str = "pg_query::scan_tokens";

/// Calls a generic function with the file's dialect, as a program that names its type would.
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

/// The instruction sets that have a batch path, or else the best one.
pub(crate) fn block_sets() -> Vec<InstructionSet> {
    let wanted =
        |set: &InstructionSet| set.name().starts_with("avx") || *set == InstructionSet::best();
    InstructionSet::available().filter(wanted).collect()
}

pub(crate) fn all(quick: bool) -> Vec<Contender> {
    let mut all = Vec::new();
    let mut add =
        |name: &str, table, pass: Pass| all.push(Contender { name: name.to_owned(), table, pass });
    let best = InstructionSet::best();
    add(REFERENCE, Table::Lexql, Box::new(|file| Some(reference::<Tally>(file))));
    add("iterator", Table::Lexql, iterator::<Tally>(best));
    add("portable", Table::Lexql, iterator::<Tally>(InstructionSet::portable()));
    for set in block_sets() {
        add(&format!("batch {set}"), Table::Lexql, batch::<Tally>(set));
    }
    for set in block_sets() {
        add(&format!("split {set}"), Table::Lexql, split(set));
    }
    #[cfg(feature = "pg_query")]
    {
        add(PG_REFERENCE, Table::PostgreSql, Box::new(scan_tokens));
    }
    if !quick {
        for (name, pass) in peers::ALL {
            add(name, Table::Peers, Box::new(pass));
        }
        add(REFERENCE, Table::Branching, Box::new(|file| Some(reference::<Branching>(file))));
        add("iterator", Table::Branching, iterator::<Branching>(best));
        add(&format!("batch {best}"), Table::Branching, batch::<Branching>(best));
    }
    all
}

#[inline(never)]
fn reference<C: Consumer>(file: &File) -> Tally {
    let mut consumer = C::new();
    for text in &file.for_reference {
        for (token_type, span) in text.tokens() {
            consumer.sqlite_token(token_type, span);
        }
    }
    consumer.finish()
}

/// It gives no tokens for a text with a fault, so it is timed only on files that have few of those.
#[cfg(feature = "pg_query")]
fn scan_tokens(file: &File) -> Option<Tally> {
    let texts =
        file.strings.as_ref().filter(|_| matches!(file.dialect, AnyDialect::PostgreSql(_)))?;
    let (mut tally, mut faults) = (Tally::default(), 0);
    for text in texts.iter().filter(|text| !text.trim().is_empty()) {
        match pg_query::scan_tokens(text) {
            Ok(tokens) => tokens.iter().for_each(|token| {
                tally.add((token.token + token.start) as u64, token.end as usize)
            }),
            Err(_) => faults += 1,
        }
    }
    (faults * 100 < texts.len()).then_some(tally)
}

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

/// Every statement with its span and line, following the session.
pub(crate) fn split(set: InstructionSet) -> Pass {
    #[inline(never)]
    fn pass<D: ScriptDialect>(dialect: &D, file: &File, set: InstructionSet) -> Tally {
        let mut tally = Tally::default();
        let options = ScriptOptions::new().with_instruction_set(set);
        for text in &file.texts {
            for statement in
                Script::with_options(dialect, text.bytes(), options.clone()).statements().flatten()
            {
                tally.add(statement.line() + statement.span().start, statement.bytes().len());
            }
        }
        tally
    }
    Box::new(move |file| by_type!(file, dialect => pass(dialect, file, set)))
}
