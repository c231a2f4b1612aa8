//! Random input that reaches the awkward rules far more often than random bytes would.

use lexql::AnyDialect;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// `LEXQL_TIMES=20` runs twenty times the cases.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(4),
        cases: cases * std::env::var("LEXQL_TIMES").map_or(1, |times| times.parse().unwrap()),
        max_global_rejects: u32::MAX,
        failure_persistence: None,
        ..Default::default()
    }
}

/// Text that the batch path takes by itself.
const PLAIN: &str = "SELECT¦from¦t¦a1¦count¦over¦window¦as¦filter¦not¦ ¦ ¦ ¦  ¦\n¦,¦(¦)¦(¦)¦.¦1¦23¦4.5¦=¦<¦-¦*¦+¦;¦\
    'a'¦'b c;'¦\"d\"¦`e`¦[f]¦N'g'¦a_word_of_more_than_sixteen_bytes¦current_timestamp";
const AWKWARD: &str = "'¦\"¦`¦[¦]¦\\¦\\'¦''¦--¦-- ¦#¦/*¦*/¦/*!¦/*!50000¦/*!99999 ¦/*!080000 ¦/*+¦/¦!¦>¦|¦&¦:¦@¦@@¦?¦$¦$$¦\
    $a$¦_¦_utf8¦x¦b¦n¦e¦0x¦0b¦1.e¦\0¦\x0b¦\r\n¦é¦表¦😀¦\u{feff}¦{¦^¦/*M!¦..¦\\N¦t.trim(¦]]¦E'¦U&¦'\n'¦%¦~¦\r";
pub(crate) const SCRIPT: &str = "\nDELIMITER $$\n¦\ndelimiter ;\n¦\nDELIMITER //\n¦\nDELIMITER 'a b'\n¦\nDELIMITER\n¦//¦\\G¦\\g¦\
    \nuse db¦\nsource a.sql¦\n.mode ¦\n\\! ¦;SET NAMES gbk;¦;SET sql_mode='ANSI,NO_BACKSLASH_ESCAPES';¦;SET ¦\
    @a=¦sql_mode=¦concat(¦;CREATE TRIGGER ¦;CREATE PROCEDURE p() ¦BEGIN ¦ END¦;END;¦IF ¦ THEN ¦/*!999999\\-¦\
    \\c¦\\p¦\\d¦\\C gbk¦\\x¦\nstatus¦;exit;¦\n# ¦\nGO\n¦+=¦::¦\nsandbox¦;SET STATEMENT sql_mode=ORACLE FOR SET ¦BEGIN NOT ATOMIC ¦;DECLARE ¦;COPY t FROM stdin;¦\n\\.\n¦\\;¦\\r ¦\\copy t from stdin\n¦;SET standard_conforming_strings=off;";
const LEGACY: [&[u8]; 10] = [
    b"\\\x81",
    b"\xb0\xa1",
    b"\x81",
    b"\xbf\\",
    b"\x95`",
    b"\x81\x30",
    b"\x81\x30\x81\x30",
    b"\xa0",
    b"\xff",
    b"\xc3",
];

pub(crate) fn one_of(list: &'static str) -> impl Strategy<Value = Vec<u8>> {
    prop::sample::select(list.split('¦').map(|text| text.as_bytes().to_vec()).collect::<Vec<_>>())
}

/// Up to `len` parts. `plain` weighs how many of them are everyday SQL.
pub(crate) fn text(extra: &'static str, plain: u32, len: usize) -> impl Strategy<Value = Vec<u8>> {
    let part = prop_oneof![
        plain => one_of(PLAIN),
        6 => one_of(AWKWARD),
        4 => one_of(extra),
        1 => prop::sample::select(&LEGACY[..]).prop_map(<[u8]>::to_vec),
        1 => any::<u8>().prop_map(|byte| vec![byte]),
    ];
    prop::collection::vec(part, 0..len).prop_map(|parts| parts.concat())
}

pub(crate) fn query() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![text(" ", 10, 30), text(" ", 200, 150), text(" ", 4000, 900), any::<Vec<u8>>()]
}

/// The rows of a dump, which the splitter has a path of its own for.
pub(crate) fn rows() -> impl Strategy<Value = Vec<u8>> {
    let part = prop_oneof![
        100 => one_of(r#"(1,2.5,NULL),¦'a',¦'b; -- "c" [d]',¦'e\'\'\\',¦'\\\\\\\\',¦''''"#),
        10 => one_of("\n¦'\n'"),
        1 => one_of(AWKWARD),
        1 => one_of(";"),
    ];
    prop::collection::vec(part, 0..200).prop_map(|parts| parts.concat())
}

/// Runs of plain statements, whose ends the splitter finds many at a time.
fn statements() -> impl Strategy<Value = Vec<u8>> {
    let part = prop_oneof![
        60 => one_of("a;¦SELECT 1;\n¦\nDO (1);\r\n¦b ;¦/*!1 c */;\n¦d -- e';\n¦ -- f\n"),
        60 => one_of(r#"g ¦'h;"'¦"i'"¦`j;`¦[k]¦'\''¦(¦)¦-1¦*"#),
        3 => one_of(AWKWARD),
        2 => one_of(SCRIPT),
        6 => prop::sample::select(&LEGACY[..]).prop_map(<[u8]>::to_vec),
    ];
    prop::collection::vec(part, 0..150).prop_map(|parts| parts.concat())
}

pub(crate) fn script() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![text(SCRIPT, 10, 30), text(SCRIPT, 80, 150), rows(), statements()]
}

pub(crate) fn dialect() -> impl Strategy<Value = AnyDialect> {
    any::<[u8; 3]>().prop_map(lexql_tests::dialect_from)
}
