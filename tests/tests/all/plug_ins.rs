//! Dialects from outside: the T-SQL example, a wrapper, and states of a dialect's own.

use std::sync::Arc;

use lexql::dialect::{ByteClasses, CustomStep, KeywordTable, Neighbours, State, Syntax};
use lexql::diff::{Class, Diff};
use lexql::script::client::{Client, Context, Step, Stop, Wait};
use lexql::script::{PieceKind, Script, ScriptDialect, ScriptOptions, Splitter};
use lexql::{Dialect, DynDialect, Feed, Kind, Lexer, Mark, MySql, Sqlite, Warning, mysql, sqlite};
use lexql_tests::{lexing, script};
use proptest::prelude::*;

use crate::inputs::{seeded, text};
use crate::tsql::TSql;

const TSQL: TSql = TSql { quoted_identifier: true };

fn texts(dialect: &impl ScriptDialect, sql: &str, kind: PieceKind) -> Vec<String> {
    let pieces = Script::new(dialect, sql).map(Result::unwrap);
    pieces.filter(|piece| piece.kind() == kind).map(|piece| piece.text().into_owned()).collect()
}

#[test]
fn tsql_has_its_tokens() {
    let sql = "[a]]b] N'c' #temp @v @@v /* /* */ */ :: += +";
    let tokens: Vec<_> = Lexer::new(TSQL, sql).significant().collect();
    let kinds = [Kind::QuotedName, Kind::String, Kind::Name, Kind::Variable, Kind::Variable];
    assert_eq!(tokens[..5].iter().map(|token| token.kind()).collect::<Vec<_>>(), kinds);
    let marks: Vec<_> = tokens[5..].iter().filter_map(|token| token.mark()).collect();
    assert_eq!(marks, [Mark::DoubleColon, Mark::CompoundAssign, Mark::Plus]);
    assert_eq!([0, 1].map(|at| tokens[at].value_str(&TSQL, sql).unwrap()), ["a]b", "c"]);
}

#[test]
fn tsql_has_its_batches() {
    let routine = "CREATE PROC p AS SELECT [;\nGO\n]; SELECT 1 go /*\ngo\n*/ + 2";
    let sql = format!("SELECT 1\n  go\r\n{routine}\nGO 2\nGOTO a; SELECT 2\nGO");
    assert_eq!(
        texts(&TSQL, &sql, PieceKind::Statement),
        ["SELECT 1", routine, "GOTO a", "SELECT 2"]
    );
    assert_eq!(texts(&TSQL, &sql, PieceKind::Terminator), ["go", "GO 2", ";", "GO"]);
    script::check(&TSQL, &ScriptOptions::new(), sql.as_bytes(), &[2]);
}

#[test]
fn tsql_diffs_under_its_session() {
    let sql = "SELECT \"a\";\nSET QUOTED_IDENTIFIER OFF\nGO\nSELECT \"b\", [c], #t";
    let rows = Diff::new(&TSQL, &MySql::default(), sql.as_bytes()).map(Result::unwrap);
    let rows: Vec<_> = rows.filter(|row| row.class().changes_meaning()).collect();
    assert_eq!(
        rows.iter().map(|row| (row.class(), row.text())).collect::<Vec<_>>(),
        [
            (Class::Quote, "\"a\""),
            (Class::Statement, "GO"),
            (Class::Boundary, "[c]"),
            (Class::Comment, "#t")
        ]
    );
}

/// MySQL, in which `--` needs no whitespace.
#[derive(Clone)]
struct Dashes(MySql);

impl Dialect for Dashes {
    fn base(&self) -> Option<&dyn Dialect> {
        Some(&self.0)
    }

    fn classes(&self) -> &ByteClasses {
        self.0.classes()
    }

    fn keywords(&self) -> KeywordTable<'_> {
        self.0.keywords()
    }

    fn syntax(&self) -> Syntax {
        self.0.syntax() - Syntax::DASH_COMMENT_NEEDS_BLANK
    }
}

impl ScriptDialect for Dashes {
    fn client(&mut self) -> &mut dyn Client {
        self.0.client()
    }
}

#[test]
fn a_wrapper_changes_one_rule_and_keeps_the_rest() {
    let dashes = Dashes(MySql::default());
    let sql = "DELIMITER //\nSET sql_mode = NO_BACKSLASH_ESCAPES//SELECT '\\'; --1//\n2//";
    assert_eq!(texts(&dashes, sql, PieceKind::Statement)[1..], ["SELECT '\\'; --1//\n2"]);
    let fed = Feed::new(&dashes, "/*!80000 _utf8 */ --1\nWITH ROLLUP");
    let names: Vec<_> = fed.map(|item| item.unwrap().server_name()).collect();
    assert_eq!(names, ["UNDERSCORE_CHARSET", "WITH_ROLLUP_SYM", "END_OF_INPUT"]);
    let rows: Vec<_> =
        Diff::new(&dashes, &MySql::default(), &b"a \"b\" --1"[..]).flatten().collect();
    assert_eq!(rows.iter().map(|row| row.class()).collect::<Vec<_>>(), [Class::Comment]);
}

#[test]
fn a_dialect_can_be_boxed_shared_or_chosen_at_run_time() {
    let (sql, session) = ("DELIMITER //\nSET NAMES gbk// a; b//", MySql::default());
    let wanted = ["SET NAMES gbk", "a; b"];
    assert_eq!(texts(&Box::new(session), sql, PieceKind::Statement), wanted);
    assert_eq!(texts(&Arc::new(session), sql, PieceKind::Statement), wanted);
    assert_eq!(texts(&DynDialect::new(TSQL), "a\nGO\nb", PieceKind::Statement), ["a", "b"]);

    let erased = DynDialect::new(session);
    let mut splitter = Splitter::new(&erased);
    splitter.push(sql);
    let first = splitter.next_statement().unwrap().unwrap().into_owned();
    let charset = |dialect: &DynDialect| dialect.downcast_ref::<MySql>().unwrap().charset().name();
    assert_eq!(
        [&erased, first.as_piece().session(), splitter.session()].map(charset),
        ["utf8mb4", "utf8mb4", "gbk"]
    );
}

#[test]
fn keywords_of_different_dialects_differ() {
    let (mysql, sqlite) = (MySql::default(), Sqlite::default());
    assert!(mysql.keywords().iter().all(|word| sqlite.keywords().get(word.id()).is_none()));
    assert_eq!(sqlite::keyword::ABORT.index(), mysql::keyword::ABSENT.index());
    assert_ne!(sqlite::keyword::ABORT, mysql::keyword::ABSENT);
}

/// `%` is a comment where it starts a line, and `{` an index after a name. After any other `{`, up
/// to the next `}`, each `;` is a string.
#[derive(Clone, Debug, PartialEq)]
struct Stateful;

impl Dialect for Stateful {
    fn classes(&self) -> &ByteClasses {
        static CLASSES: ByteClasses = ByteClasses::builder().state(b"%{", State::Custom).build();
        &CLASSES
    }

    fn keywords(&self) -> KeywordTable<'_> {
        TSQL.keywords()
    }

    fn own_state(&self, state: Option<u8>, around: Neighbours<'_>) -> CustomStep {
        match (state, around.rest()[0]) {
            (Some(_), b'}') => CustomStep::mark(Mark::RightBrace, 1),
            (Some(state), b';') => CustomStep::token(Kind::String, 1).then(state),
            (Some(state), _) => CustomStep::by_class_map().then(state),
            (None, b'%') if around.starts_line() => CustomStep::defer(State::Comment),
            (None, b'{') if around.previous_kind() != Some(Kind::Name) => {
                CustomStep::mark(Mark::LeftBrace, 1).then(7)
            }
            (None, b'%') if around.previous_keyword().is_some() => {
                CustomStep::mark(Mark::Percent, 1).with_warning(Warning::StrayByte)
            }
            _ => CustomStep::defer(State::Char),
        }
    }
}

impl ScriptDialect for Stateful {}

#[test]
fn own_states_see_the_keyword_before_and_can_warn() {
    let warnings =
        |sql| Lexer::new(Stateful, sql).filter_map(|it| it.warning()).collect::<Vec<_>>();
    assert_eq!(warnings("SELECT %"), [Warning::StrayByte]);
    assert_eq!(warnings("SELECT a %"), []);
}

#[test]
fn own_states_see_around_them_and_last() {
    let sql = " % a;\nb % c; % d; { e ; } f; g { h; i";
    assert_eq!(
        texts(&Stateful, sql, PieceKind::Statement),
        ["b % c", "% d", "{ e ; } f", "g { h", "i"]
    );
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn the_scanner_ends_a_strangers_statements_at_its_semicolon_tokens(input in text("{¦}¦%¦;¦\n", 30, 80)) {
        lexing::check(&Stateful, &input);
        script::check(&Stateful, &ScriptOptions::new(), &input, &[5]);
        prop_assume!(!input.windows(3).any(|bytes| bytes == "\u{feff}".as_bytes()));
        let pieces = Script::new(&Stateful, &input).map(Result::unwrap);
        let ours = pieces.filter(|p| p.kind() == PieceKind::Terminator).map(|p| p.span().end as usize);
        let tokens = Lexer::new(Stateful, &input).filter(|token| token.mark() == Some(Mark::Semicolon));
        prop_assert!(ours.eq(tokens.map(|token| token.end())), "{}", input.escape_ascii());
    }
}

/// T-SQL, whose `@` and `+` have states of their own, with a command `!text` that sets the
/// terminator.
#[derive(Clone, Debug, PartialEq)]
struct Delimited;

impl Dialect for Delimited {
    fn base(&self) -> Option<&dyn Dialect> {
        Some(&TSQL)
    }

    fn classes(&self) -> &ByteClasses {
        TSQL.classes()
    }

    fn keywords(&self) -> KeywordTable<'_> {
        TSQL.keywords()
    }
}

impl ScriptDialect for Delimited {
    fn client(&mut self) -> &mut dyn Client {
        self
    }
}

impl Client for Delimited {
    fn at_stop(&mut self, stop: &Stop<'_>, script: &mut Context) -> Result<Step, Wait> {
        if !stop.has(0, b"!")? {
            return Ok(Step::pass());
        }
        let line = stop.line()?;
        script.set_terminator(&line[1..]);
        Ok(Step::command(line.len()))
    }
}

#[test]
fn a_terminator_wins_over_a_state_of_the_dialect() {
    for terminator in ["@@", "@", "$$", "@------------------------------"] {
        let sql = "!END\na; 'END' END END b + cEND #dEND e".replace("END", terminator);
        let first = format!("a; '{terminator}'");
        assert_eq!(texts(&Delimited, &sql, PieceKind::Statement), [&first, "b + c", "#d", "e"]);
        script::check(&Delimited, &ScriptOptions::new(), sql.as_bytes(), &[5]);
    }
    let sql = "!$$\nSELECT @a$$ SELECT @b$c";
    assert_eq!(texts(&Delimited, sql, PieceKind::Statement), ["SELECT @a", "SELECT @b$c"]);
}
