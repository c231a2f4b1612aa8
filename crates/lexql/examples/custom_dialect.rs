//! A third dialect from the public API alone: its own class map and keywords, a mode, and a state
//! of its own for comments that nest.
//!
//! `cargo run -p lexql --example custom_dialect`

use std::error::Error;
use std::sync::LazyLock;

use lexql::dialect::{
    ByteClasses, CustomStep, GeneratedTable, Generator, KeywordFlags, KeywordTable, State, Syntax,
};
use lexql::diff::Diff;
use lexql::script::ScriptDialect;
use lexql::{Dialect, Fault, Kind, Lexer, Sqlite};

/// Standard SQL, with `?1` parameters, `^` as an operator, and our own state for `/`.
static CLASSES: ByteClasses = ByteClasses::builder()
    .state(b"?", State::NumberedParameter)
    .state(b"^", State::Char)
    .state(b"/", State::Custom)
    .build();

/// A dialect in a crate of its own would run the generator from its build script instead.
static KEYWORDS: LazyLock<GeneratedTable> = LazyLock::new(|| {
    let mut generator = Generator::new();
    for word in ["SELECT", "FROM", "WHERE", "AND", "OR", "NOT", "ILIKE"] {
        generator.add(word, word, KeywordFlags::RESERVED);
    }
    generator.add("FIRST", "FIRST", KeywordFlags::empty());
    generator.build().expect("the words are distinct")
});

/// The dialect. A value of it is a session.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Nested {
    /// Its one mode: whether `\` hides the next byte of a string.
    pub backslash_escapes: bool,
}

impl Dialect for Nested {
    fn classes(&self) -> &ByteClasses {
        &CLASSES
    }

    fn keywords(&self) -> KeywordTable<'_> {
        KEYWORDS.table()
    }

    fn syntax(&self) -> Syntax {
        if self.backslash_escapes { Syntax::BACKSLASH_ESCAPES } else { Syntax::empty() }
    }

    fn custom_state(&self, rest: &[u8]) -> CustomStep {
        if !rest.starts_with(b"/*") {
            return CustomStep::defer(State::Char);
        }
        let (mut at, mut depth) = (2, 1usize);
        while depth > 0 {
            (at, depth) = match rest[at..] {
                [b'/', b'*', ..] => (at + 2, depth + 1),
                [b'*', b'/', ..] => (at + 2, depth - 1),
                [_, ..] => (at + 1, depth),
                [] => return CustomStep::fault(Fault::UnclosedComment, at),
            };
        }
        CustomStep::token(Kind::Comment, at)
    }
}

/// This is all that splitting and diffing need.
impl ScriptDialect for Nested {}

fn main() -> Result<(), Box<dyn Error>> {
    let sql = r"SELECT 2^?1 /* a /* nested */ comment */ FROM t WHERE a ILIKE 'x\ty'";
    let session = Nested { backslash_escapes: true };
    for token in Lexer::new(&session, sql).filter(|token| token.kind() != Kind::Blank) {
        println!("{:10} {}", token.kind(), &sql[token.span()]);
    }
    for difference in Diff::new(&session, &Sqlite::default(), sql.as_bytes()) {
        println!("{}", difference?.explain("nested", "sqlite"));
    }
    Ok(())
}

#[test]
fn comments_nest_and_the_mode_counts() {
    let spans = |backslash_escapes, sql| -> Vec<_> {
        Lexer::new(Nested { backslash_escapes }, sql).map(|t| (t.kind(), t.end())).collect()
    };
    assert_eq!(spans(false, "/*/**/*//"), [(Kind::Comment, 8), (Kind::Mark, 9)]);
    assert_eq!(spans(false, r"'\'ilike"), [(Kind::String, 3), (Kind::Keyword, 8)]);
    assert_eq!(spans(true, r"'\'ilike"), [(Kind::Fault, 8)]);
}
