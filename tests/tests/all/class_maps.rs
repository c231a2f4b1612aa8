//! The fast paths are derived from a class map, so they must agree with the machine for any map.

use lexql::dialect::{ByteClasses, ByteFlags, KeywordTable, State, Syntax};
use lexql::{Dialect, MariaDb, MySql, Sqlite};
use lexql_tests::lexing;
use proptest::prelude::*;
use proptest::sample::select;

use crate::inputs::{query, seeded};

#[derive(Debug)]
struct Mutant {
    classes: ByteClasses,
    syntax: Syntax,
    mysql: MySql,
}

impl Dialect for Mutant {
    fn classes(&self) -> &ByteClasses {
        &self.classes
    }

    fn keywords(&self) -> KeywordTable<'_> {
        self.mysql.keywords()
    }

    fn syntax(&self) -> Syntax {
        self.syntax
    }
}

const STATES: &[State] = {
    use State::*;
    &[
        Char,
        Char,
        Skip,
        Ident,
        Number,
        NumberIdent,
        String,
        UserVariableDelimiter,
        BracketName,
        Comment,
        UserEnd,
        NamedParameter,
        NumberedParameter,
        Operator,
        CmpOp,
        Illegal,
        Custom,
    ]
};
const FLAGS: &[ByteFlags] = &[
    ByteFlags::empty(),
    ByteFlags::empty(),
    ByteFlags::WORD,
    ByteFlags::BLANK,
    ByteFlags::OPERATOR,
];

/// A built-in dialect's map, with other roles for a few bytes.
fn mutant(base: usize, changes: &[(u8, State, ByteFlags)], syntax: u32) -> Mutant {
    let (mysql, mariadb, sqlite) = (MySql::default(), MariaDb::default(), Sqlite::default());
    let mut builder = [mysql.classes(), mariadb.classes(), sqlite.classes()][base].to_builder();
    for &(byte, state, flags) in changes {
        builder = builder.state(&[byte], state).flags(&[byte], flags);
    }
    Mutant { classes: builder.build(), syntax: Syntax::from_bits_truncate(syntax), mysql }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn all_paths_agree_under_any_class_map(
        base in 0..3usize,
        changes in prop::collection::vec((select(&b"'\"`[].-/*<=:@#$(,+Nt1"[..]), select(STATES), select(FLAGS)), 0..3),
        syntax: u32,
        input in query(),
    ) {
        lexing::check_paths(&mutant(base, &changes, syntax), &input);
    }
}
