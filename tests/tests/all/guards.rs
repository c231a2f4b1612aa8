//! Redacting, quoting and the read-only check, beyond the recorded cases.

use lexql::dialect::Syntax;
use lexql::guard::{
    QuoteError, ReadOnly, Reason, fingerprint, parameters, quote_blob, quote_name, quote_string,
    redact, verb,
};
use lexql::{AnyDialect, Dialect};
use lexql_tests::guard;
use proptest::prelude::*;
use rstest::rstest;

use crate::inputs::{self, dialect, one_of, seeded};
use crate::tsql::TSql;

fn session(text: &str) -> AnyDialect {
    text.parse().unwrap()
}

/// `»` marks the position of the refusal.
#[rstest]
#[case("mysql", "»", Reason::NotAQuery)]
#[case("mysql", "SELECT 1;»;", Reason::SecondStatement)]
#[case("mysql", "SELECT 1; »/*!99999 DROP TABLE t */", Reason::HiddenCode)]
#[case("mysql", "SELECT »$$a$$", Reason::HiddenCode)]
#[case("mysql", "SELECT »'a", Reason::FlawedToken)]
#[case("mysql", "SELECT @a »:= 1", Reason::Assignment)]
#[case("mysql", "SELECT 1 »INTO @a", Reason::Into)]
#[case("mysql", "EXPLAIN FORMAT=JSON »INTO @a SELECT 1", Reason::NotAQuery)]
#[case("mysql", "SELECT 1 UNION (»)", Reason::Malformed)]
#[case("mysql", "SELECT (1 »", Reason::Malformed)]
#[case("mysql", "SELECT 1») UNION (SELECT 2", Reason::Malformed)]
#[case("mysql", "SELECT »count (a) FROM t", Reason::Function)]
#[case("mysql", "SELECT »`if`(1, 2, 3)", Reason::Function)]
#[case("mysql", "SELECT »db.lower(a)", Reason::Function)]
#[case("mysql", "SELECT {fn »sleep(1)}", Reason::Function)]
#[case("mysql", "SELECT SQL_NO_CACHE »f(1)", Reason::Function)]
#[case("mysql", "SELECT »last_insert_id(5)", Reason::Function)]
#[case("mysql:5.7", "SELECT »regexp_like(a, b)", Reason::Function)]
#[case(
    "mariadb",
    "SELECT * FROM t FOR SYSTEM_TIME FROM TIMESTAMP »f(a) TO NOW()",
    Reason::Function
)]
#[case("mariadb", "SELECT SQL_NO_CACHE »against(1)", Reason::Function)]
#[case("mariadb", "SELECT NOT »ilike(1)", Reason::Function)]
#[case("mariadb", "SELECT a FROM t GROUP BY »cube(a)", Reason::Function)]
#[case("mariadb", "SELECT {time »zone(1)}", Reason::Function)]
#[case("postgresql", "SELECT NOT »ilike(1)", Reason::Function)]
#[case("postgresql", "SELECT 1 GROUP BY a, ARRAY[1, »cube(a)]", Reason::Function)]
#[case(
    "postgresql",
    "SELECT * FROM xmltable('a' PASSING b COLUMNS a int PATH »is(1))",
    Reason::Function
)]
#[case("mariadb", "SELECT »NEXT VALUE FOR s", Reason::Sequence)]
#[case("mariadb,ORACLE", "SELECT s.»nextval", Reason::Sequence)]
#[case("sqlite", "SELECT * FROM »pragma_optimize", Reason::Function)]
#[case("sqlite", "SELECT * FROM »'f'(1)", Reason::Function)]
#[case("sqlite", "»SHOW TABLES", Reason::NotAQuery)]
#[case("sqlite", "EXPLAIN »VACUUM", Reason::NotAQuery)]
#[case(
    "postgresql",
    "SELECT * FROM (WITH d AS (»DELETE FROM t RETURNING a) SELECT 1) s",
    Reason::NotAQuery
)]
#[case(
    "postgresql",
    "WITH a AS (SELECT 1) SEARCH DEPTH FIRST BY set SET values »DELETE FROM t",
    Reason::NotAQuery
)]
#[case("postgresql", "EXPLAIN ANALYZE »EXECUTE p", Reason::NotAQuery)]
#[case("postgresql", "SELECT (9).»pg_sleep", Reason::Function)]
#[case("postgresql", r#"SELECT (9).»U&"pg_sl\0065ep""#, Reason::Function)]
#[case("postgresql", "SELECT DISTINCT ON (a) »filter(b) FROM t", Reason::Function)]
#[case("postgresql", "SELECT a IS DISTINCT FROM b OPERATOR(pg_catalog.+) »f(c)", Reason::Function)]
#[case("postgresql", "SELECT 1 FROM t, LATERAL »f(a)", Reason::Function)]
#[case("postgresql", "SELECT 1 FROM t ORDER BY »rollup(a)", Reason::Function)]
#[case("postgresql", r#"SELECT »"LOWER"(a)"#, Reason::Function)]
#[case("postgresql", r#"SELECT »"coalesce"(a)"#, Reason::Function)]
#[case("postgresql", "SELECT »is(1, 2)", Reason::Function)]
#[case("postgresql", "SELECT »txid_current()", Reason::Function)]
#[case("postgresql", "SELECT 1 FROM t, »join(1)", Reason::Function)]
#[case("postgresql", "SELECT substring('abc' FOR »join(1))", Reason::Function)]
#[case("postgresql", "SELECT xmlroot('<a/>', VERSION »match(1))", Reason::Function)]
#[case("postgresql", "SELECT * FROM ROWS FROM (now(), »operator(1))", Reason::Function)]
#[case("postgresql", "SELECT 1 OPERATOR(+) »escape(1)", Reason::Function)]
#[case(
    "postgresql",
    "SELECT * FROM xmltable(xmlnamespaces(DEFAULT »escape(1)), a)",
    Reason::Function
)]
#[case("postgresql", "SELECT 1 FETCH FIRST »rows(1) ROWS ONLY", Reason::Function)]
#[case("postgresql", "SELECT xmlexists(a PASSING »operator(1))", Reason::Function)]
#[case("mysql", "»{call p()} SELECT 1", Reason::NotAQuery)]
#[case("postgresql", "SELECT a FROM t »FOR NO KEY UPDATE", Reason::Locking)]
#[case("mariadb", "SELECT »DEFAULT(id) FROM t", Reason::Function)]
#[case("sqlite", "SELECT 1 FROM t, main.»bytecode WHERE stmt = 'PRAGMA a=0'", Reason::Function)]
#[case("sqlite", "SELECT 1 IN »'tables_used'", Reason::Function)]
#[case("mysql", "SELECT a, »sql_no_cache(1)", Reason::Function)]
#[case("mysql", "SELECT INTERVAL »value(select.a) DAY + b", Reason::Function)]
#[case("postgresql", "SELECT json_object('k' VALUE »value(1))", Reason::Function)]
#[case("postgresql", "SELECT sum(a) OVER (ROWS »rows(1) PRECEDING)", Reason::Function)]
fn a_refusal_has_its_reason_and_position(
    #[case] dialect: &str,
    #[case] marked: &str,
    #[case] reason: Reason,
) {
    let refusal = ReadOnly::new().check(&session(dialect), &marked.replace('»', "")).unwrap_err();
    assert_eq!((refusal.reason(), Some(refusal.span().start)), (reason, marked.find('»')));
}

#[rstest]
#[case("mysql", "(SELECT 1) UNION (SELECT 2) ORDER BY (1)")]
#[case(
    "mysql",
    "SELECT `lower`(a), CONVERT(a, DECIMAL(9, 2)), INSERT(a, 1, 2, b) FROM t USE INDEX (i) GROUP BY a WITH ROLLUP"
)]
#[case(
    "mysql",
    "SELECT MATCH (a) AGAINST ('b' WITH QUERY EXPANSION), 1 MEMBER OF (j), rank() OVER (PARTITION BY (a)) FROM t"
)]
#[case(
    "mysql",
    "SELECT * FROM JSON_TABLE(j, '$[*]' COLUMNS (a VARCHAR(9) PATH '$')) AS j, (SELECT 1) d (n)"
)]
#[case("mysql", "EXPLAIN FORMAT=TREE SELECT 1")]
#[case("mysql", "DESC db.t 'a%'")]
#[case("mariadb", "SELECT t.nextval FROM t LEFT JOIN (u, v) ON (a) WHERE a = ANY (SELECT 1)")]
#[case(
    "sqlite",
    "EXPLAIN QUERY PLAN SELECT CAST(a AS VARYING CHARACTER(9)) FROM t NATURAL JOIN (SELECT 1) LIMIT (1) OFFSET (2)"
)]
#[case("sqlite", "SELECT name FROM pragma_table_info('t') /*! a comment */")]
#[case(
    "postgresql",
    "SELECT a::numeric(9, 2), b::character varying(9), now() AT TIME ZONE ('UTC'), 1 AS create, t.into FROM t"
)]
#[case(
    "postgresql",
    "SELECT * FROM unnest(a) WITH ORDINALITY u (b, n), t x (c), json_to_record(j) AS r (d varchar(9))"
)]
#[case(
    "postgresql",
    "SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY a) FROM t GROUP BY b, ROLLUP (c), GROUPING SETS (CUBE (d))"
)]
#[case(
    "postgresql",
    "WITH RECURSIVE a AS NOT MATERIALIZED (SELECT 1) CYCLE n SET m USING p, b AS (TABLE a) TABLE b"
)]
#[case("postgresql", "SHOW search_path")]
#[case("postgresql", "SELECT 1 OPERATOR(-) 1 OPERATOR(pg_catalog.+) (2)")]
#[case(
    "postgresql",
    "SELECT 1 FROM groups JOIN (SELECT 1) u ON true, unnest(a) e (v) WHERE content NOT ILIKE ('a')"
)]
#[case("mysql", "SELECT POINT(1, 2) FROM document FORCE INDEX FOR JOIN (i)")]
#[case("mariadb", "SELECT * FROM JSON_TABLE(j, '$' COLUMNS (a INT PATH '$')) AS j")]
#[case("sqlite", "SELECT bytecode FROM t WHERE kind = 'bytecode'")]
#[case("mysql", "SELECT DISTINCT SQL_NO_CACHE (1 + 2) * 3 UNION SELECT SQL_BIG_RESULT (1)")]
#[case("postgresql", "SELECT json_object('k' VALUE (1), name VALUE (SELECT 1)), starts_with(a, b)")]
#[case("postgresql", "SELECT sum(a) OVER (ROWS (1) PRECEDING), xmlexists('a' PASSING (b))")]
#[case("postgresql", "SELECT sum(a) OVER (ORDER BY a DESC RANGE (1) PRECEDING)")]
fn ordinary_reads_pass(#[case] dialect: &str, #[case] query: &str) {
    assert_eq!(ReadOnly::new().check(&session(dialect), query), Ok(()));
}

#[test]
fn nesting_past_the_limit_is_refused_and_hidden() {
    let nested = |depth, inner| format!("SELECT {}{inner}{}", "(".repeat(depth), ")".repeat(depth));
    let sqlite = session("sqlite");
    assert_eq!(ReadOnly::new().check(&sqlite, &nested(1000, "1")), Ok(()));
    let refusal = ReadOnly::new().check(&sqlite, &nested(1001, "1")).unwrap_err();
    assert_eq!((refusal.reason(), refusal.span()), (Reason::TooDeep, 1007..1008));

    let mut redacted = Vec::new();
    redact(&sqlite, &nested(1001, r#""Ann""#), &mut redacted);
    assert_eq!(redacted, nested(1001, "?").as_bytes());
}

#[test]
fn an_allowed_function_is_allowed_with_exactly_its_qualifiers() {
    let guard = ReadOnly::new().with_allowed_function("Tax").with_allowed_function("shop.rate");
    let passes =
        |call: &str| guard.check(&session("postgresql"), &format!("SELECT {call}(1)")).is_ok();
    assert_eq!(["TAX", r#""Tax""#, "shop.Rate"].map(passes), [true; 3]);
    assert_eq!(["x.tax", r#""TAX""#, "rate", r#""shop.rate""#].map(passes), [false; 4]);
}

#[test]
fn a_third_party_dialect_gets_guards_that_fail_closed() {
    let tsql = TSql { quoted_identifier: true };
    let passes = |query| ReadOnly::new().check(&tsql, query).is_ok();
    assert!(passes("SELECT a FROM t WHERE (b = @c)"));
    assert_eq!(
        ["SELECT TOP (1) f(a)", "SELECT a FROM t GROUP BY f(a)", "SELECT 1 UPDATE t SET a = 1"]
            .map(passes),
        [false; 3]
    );
    assert_eq!(quote_name(&tsql, "a]b").unwrap(), b"[a]]b]");
}

#[test]
fn what_cannot_be_quoted_is_an_error() {
    assert_eq!(quote_name(&session("mysql"), "a\0"), Err(QuoteError::Nul));
    assert_eq!(quote_name(&session("mysql,gbk"), b"a\xbf"), Err(QuoteError::Encoding));
    assert_eq!(quote_name(&session("postgresql"), &"a".repeat(64)), Err(QuoteError::NoSpelling));
    assert_eq!(quote_name(&session("mysql"), "a😀"), Err(QuoteError::NoSpelling));
    assert_eq!(quote_name(&session("mariadb"), b"a\xffb"), Err(QuoteError::Encoding));
    assert_eq!(quote_name(&session("sqlite"), "😀").unwrap(), "\"😀\"".as_bytes());
    let empty_is_null = session("mariadb,EMPTY_STRING_IS_NULL");
    assert_eq!(quote_string(&empty_is_null, ""), Err(QuoteError::NoSpelling));
    let blobs = ["mysql", "sqlite", "postgresql"]
        .map(|name| quote_blob(&session(name), b"\0\xff").unwrap());
    assert_eq!(blobs, [&b"x'00ff'"[..], b"x'00ff'", br"'\x00ff'"]);
}

#[rstest]
#[case("insert into t values (1, -2), ('a', NULL)", "INSERT INTO t VALUES (...)")]
#[case(
    "insert into t values (1, now()), (2, now()), (a, 3);",
    "INSERT INTO t VALUES (?, now ()), (a, ?)"
)]
#[case("select a - 1, - - 2, t . b /* c */ where d=-3", "SELECT a - ?, ?, t.b WHERE d = ?")]
#[case("select array[1, 2], N'a'", "SELECT ARRAY [...], ?")]
fn fingerprints_normalize(#[case] query: &str, #[case] text: &str) {
    assert_eq!(
        fingerprint(&session("postgresql"), query, &mut String::new()).unwrap().text(),
        text
    );
}

#[test]
fn the_statement_type_is_that_of_the_main_statement() {
    let mysql = session("mysql");
    assert_eq!(verb(&mysql, "((select 1))"), Some("SELECT"));
    assert_eq!(verb(&mysql, "/*!40101 set a = 1 */"), Some("SET"));
    assert_eq!(
        verb(&mysql, "with a (b) as (select (1)), c as (select 2) update t"),
        Some("UPDATE")
    );
    assert_eq!(verb(&mysql, "with"), Some("WITH"));
    assert_eq!(verb(&mysql, "x"), None);
}

#[test]
fn a_parameter_has_its_number_and_offset() {
    let numbers_and_offsets = |dialect, query| -> Vec<(u64, usize)> {
        let found = parameters(&session(dialect), query);
        found.iter().map(|parameter| (parameter.number(), parameter.span().start)).collect()
    };
    assert_eq!(numbers_and_offsets("mysql", "? '?' ?"), [(1, 0), (2, 6)]);
    assert_eq!(numbers_and_offsets("postgresql", "$2 ? $1"), [(2, 0), (1, 5)]);
}

/// Literals and comments whose data is all `7`s. No other part of a generated query has that
/// digit, so a `7` in the output is a leak.
fn secrets(dialect: &AnyDialect) -> Vec<&'static str> {
    let own = match dialect.name() {
        "sqlite" => {
            r#"= "77"¦LIKE "7" || "7"¦< -"7"¦IN (with, "77")¦VALUES (1), ("77")¦0x77¦7_7¦x'77'"#
        }
        "postgresql" => "E'7\\'7'¦$a$7$7$a$¦'7'\n'7'¦/*7/*7*/7*/¦N'77'¦x'77'",
        _ => "#77\n¦N'77'¦0x77¦x'77'¦_utf8'77'¦/*!99999 '77' */¦/*!1 '77' */¦SELECT /*+ a('77') */",
    };
    let escapes = dialect.syntax().contains(Syntax::BACKSLASH_ESCAPES);
    let common = "'77'¦'7''7'¦77¦7.7¦.77¦77e+77¦7.7e7¦/*7'7*/¦-- 7'7\n";
    own.split('¦')
        .chain(common.split('¦'))
        .chain([if escapes { r"'7\\7'" } else { r"'7\'" }])
        .collect()
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn no_truncation_of_a_query_shows_a_secret(
        dialect in dialect(),
        parts in prop::collection::vec((any::<prop::sample::Index>(), one_of("a¦SELECT¦,¦(¦)¦-¦t.b¦;")), 1..6),
    ) {
        let secrets = secrets(&dialect);
        let mut query = Vec::new();
        for (secret, code) in &parts {
            query.extend([code, &b" "[..], secret.get(&secrets).as_bytes(), b" "].concat());
        }
        let mut redacted = Vec::new();
        let mut text = String::new();
        for len in 0..=query.len() {
            redact(&dialect, &query[..len], &mut redacted);
            prop_assert!(!redacted.contains(&b'7'), "{}", query[..len].escape_ascii());
            prop_assert!(fingerprint(&dialect, &query[..len], &mut text).is_none_or(|found| !found.text().contains('7')));
        }
    }

    #[test]
    fn guards_take_any_bytes(dialect in dialect(), start in one_of("¦SELECT ¦WITH a AS (¦EXPLAIN "), rest in inputs::text(" ", 60, 12)) {
        guard::check(&dialect, &[start, rest].concat());
    }
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn what_is_quoted_reads_back(dialect in dialect(), [value, after] in prop::array::uniform2(inputs::text("'¦\\¦`¦\0", 1, 6))) {
        guard::check_quotes(&dialect, &value, &after);
        guard::check_quotes(&TSql { quoted_identifier: true }, &value, &after);
    }
}
