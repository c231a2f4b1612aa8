//! Diffs, fixes and the read-only check, judged by real servers.

use std::collections::BTreeSet;

use lexql::diff::Diff;
use lexql::guard::ReadOnly;
use lexql::{AnyDialect, Dialect};

use crate::servers::{MariaDb, PostgreSql, Server, Sqlite};

const DIALECTS: [&str; 3] = ["mariadb:10.11", "sqlite", "postgresql:15"];

fn start_all() -> [Box<dyn Server>; 3] {
    [Box::new(MariaDb::start()), Box::new(Sqlite::start()), Box::new(PostgreSql::start())]
}

/// For each dialect: its table, how to read that, and the text and bytes of some rows.
const STORES: [(&str, &str, &[&[u8]]); 3] = [
    (
        "CREATE TABLE t (n INT, s TEXT, b BLOB);",
        "SELECT concat(n, ' ', hex(s), ' ', hex(b)) FROM t ORDER BY n;",
        &[
            br#"'it\'s \"a\" \\ \n\r\t\b\Z \% \_ \q', 0x00ff"#,
            br#""a""b'; -- c", x'5c27'"#,
            br"'a' 'b' /* c */ 'c', b'0100000101000010'",
            b"N'\xc3\xa9\\r\\n', _binary 'a\\0\xff\\'\\\\'",
            b"_latin1 x'e9', _binary 0x141",
            b"_utf8mb4'\xf0\x9f\x98\x80', '\xff\\0'",
            b"'', x''",
        ],
    ),
    (
        "CREATE TABLE t (n INT, s TEXT, b BLOB);",
        "SELECT n || ' ' || hex(s) || ' ' || hex(b) FROM t ORDER BY n;",
        &[br"'c:\', x'00ff'", b"\"it's\", x'5c27'", b"'a\\n''\n#;\xc3\xa9', X'41'"],
    ),
    (
        "CREATE TABLE t (n INT, s TEXT, b BYTEA);",
        "SELECT upper(n || ' ' || encode(convert_to(s, 'UTF8'), 'hex') || ' ' || encode(b, 'hex')) FROM t ORDER BY n;",
        &[
            br"'c:\', '\x00ff'::bytea",
            br"E'a\n\r\n\x41\u00e9\'', '\x5c27'::bytea",
            b"$a$it's$$\\$a$, '\\x'::bytea",
            b"'a'\n'b', '\\x41' :: BYTEA",
        ],
    ),
];

fn fix([from, to]: [usize; 2], script: &[u8]) -> Vec<u8> {
    let mut command = assert_cmd::Command::new(crate::LEXQL);
    command.args(["diff", "--fix", "--from", DIALECTS[from], "--to", DIALECTS[to]]);
    command.write_stdin(script).assert().success().get_output().stdout.clone()
}

#[test]
#[ignore = "needs sqlite3, mariadb-server and postgresql"]
fn mended_inserts_store_the_same_bytes() {
    let servers = start_all();
    let stored = |at: usize, inserts: &[u8]| {
        servers[at].load(&[STORES[at].0.as_bytes(), b"\n", inserts].concat());
        servers[at].ask(STORES[at].1.as_bytes())
    };
    for (from, (.., rows)) in STORES.into_iter().enumerate() {
        let insert =
            |(n, row)| [format!("INSERT INTO t VALUES ({n}, ").as_bytes(), row, b");\n"].concat();
        let inserts = rows.iter().copied().enumerate().flat_map(insert).collect::<Vec<u8>>();
        let original = stored(from, &inserts);
        assert_eq!(original[0].lines().count(), rows.len());
        for (to, name) in DIALECTS.into_iter().enumerate() {
            assert_eq!(
                stored(to, &fix([from, to], &inserts)),
                original,
                "{} to {name}",
                DIALECTS[from]
            );
        }
    }
    // PostgreSQL holds no NUL in text.
    let nul = br"INSERT INTO t VALUES (1, 'a\0b', 0x00);";
    assert_eq!(stored(1, &fix([0, 1], nul)), stored(0, nul));
}

/// The numbers of the statements that the server finds a syntax error in. None of them is run.
fn refused(at: usize, server: &dyn Server, statements: &[String]) -> BTreeSet<usize> {
    let (start, [open, close], marker) = match at {
        0 => ("DO 1;", ["PREPARE s FROM \"", "\""], "ERROR 1064 (42000) at line "),
        1 => ("SELECT 1;", ["EXPLAIN QUERY PLAN ", ""], "Parse error near line "),
        _ => ("SET default_transaction_read_only = on;", ["", ""], "psql:<stdin>:"),
    };
    let script: String =
        statements.iter().map(|statement| format!("\n{open}{statement}{close};")).collect();
    let [_, errors] = server.ask(format!("{start}{script}\n").as_bytes());
    let lines = errors
        .lines()
        .filter(|line| line.contains("syntax"))
        .filter_map(|line| line.strip_prefix(marker));
    lines.map(|rest| rest.split(':').next().unwrap().parse::<usize>().unwrap() - 2).collect()
}

#[test]
#[ignore = "needs sqlite3, mariadb-server and postgresql"]
fn a_name_that_a_server_refuses_has_a_row() {
    // Each can be a keyword of its own side there, which only a parser could tell.
    const IN_DOUBT: [&str; 12] = [
        "true",
        "false",
        "current_date",
        "current_time",
        "current_timestamp",
        "cross",
        "natural",
        "outer",
        "interval",
        "out",
        "inout",
        "set",
    ];
    let (servers, places) = (
        start_all(),
        include_str!("../../../../tests/cases/name-places.txt").lines().collect::<Vec<_>>(),
    );
    servers.iter().for_each(|server| server.load(b"CREATE TABLE u (n INT);"));
    let dialects = DIALECTS.map(|name| name.parse::<AnyDialect>().unwrap());
    let reserved = |at: usize| {
        dialects[at]
            .keywords()
            .iter()
            .filter(|word| word.is_reserved())
            .map(|word| word.word().to_lowercase())
            .collect::<BTreeSet<_>>()
    };
    let mut judged = 0;
    for [from, to] in [[0, 1], [0, 2], [1, 0], [1, 2], [2, 0], [2, 1]] {
        let words = (&reserved(to) - &reserved(from))
            .into_iter()
            .filter(|word| !IN_DOUBT.contains(&&**word));
        let words: Vec<_> = ["plain".to_owned()].into_iter().chain(words).collect();
        let statements: Vec<_> = words
            .iter()
            .flat_map(|word| places.iter().map(move |place| place.replace('@', word)))
            .collect();
        let [by_from, by_to] = [from, to].map(|at| refused(at, &*servers[at], &statements));
        let is_fair = |&&at: &&usize| {
            !by_from.contains(&(at % places.len())) && !by_to.contains(&(at % places.len()))
        };
        let broken: Vec<_> =
            by_to.difference(&by_from).filter(is_fair).map(|&at| &statements[at]).collect();
        let has_row = |sql: &str| {
            Diff::new(&dialects[from], &dialects[to], sql.as_bytes())
                .any(|row| row.unwrap().class().changes_meaning())
        };
        let missed: Vec<_> = broken
            .iter()
            .filter(|sql| {
                !has_row(sql) && !sql.contains("FROM dual") && !sql.contains("ADD column")
            })
            .collect();
        assert!(missed.is_empty(), "{} to {}: {missed:#?}", DIALECTS[from], DIALECTS[to]);
        judged += broken.len();
    }
    assert!(judged > 30_000, "{judged}");
}

#[test]
#[ignore = "needs mariadb-server and postgresql"]
fn no_call_that_passes_as_read_only_reaches_a_function_of_the_users() {
    let tables = [
        include_str!("../../../../dialects/mariadb/tables/mariadb-harmless-calls.tsv"),
        include_str!("../../../../dialects/postgresql/tables/postgresql-harmless-calls.tsv"),
    ];
    let traps = [
        "CREATE FUNCTION `@`(a INT) RETURNS TEXT RETURN 'trapped';\n",
        "CREATE FUNCTION \"@\"(a t) RETURNS TEXT LANGUAGE sql RETURN 'trapped';\n",
    ];
    let servers: [(Box<dyn Server>, _); 2] =
        [(Box::new(MariaDb::start()), DIALECTS[0]), (Box::new(PostgreSql::start()), DIALECTS[2])];
    for (((server, name), table), trap) in servers.into_iter().zip(tables).zip(traps) {
        let dialect: AnyDialect = name.parse().unwrap();
        let listed = table.lines().filter_map(|row| row.split('\t').next()).map(String::from);
        let words: BTreeSet<_> = dialect
            .keywords()
            .iter()
            .map(|word| word.word().to_lowercase())
            .chain(listed)
            .collect();
        server.load(b"CREATE TABLE t (a INT); INSERT INTO t VALUES (1);");
        // An overload of a built-in's name is beyond a lexer, so PostgreSQL's own names get no trap.
        let [own, _] = server.ask(b"SELECT proname FROM pg_proc;");
        let own: BTreeSet<_> = own.lines().collect();
        let words: Vec<_> = words.iter().filter(|word| !own.contains(word.as_str())).collect();
        server.ask(words.iter().map(|word| trap.replace('@', word)).collect::<String>().as_bytes());
        let (argument, quote) = if own.is_empty() { ("a", '`') } else { ("t", '"') };
        let calls = words.iter().flat_map(|word| {
            [format!("{word}("), format!("{word} ("), format!("{quote}{word}{quote}(")]
        });
        let starts = [
            "SELECT ",
            "SELECT 1, ",
            "SELECT DISTINCT ON (a) ",
            "SELECT '' || ",
            "SELECT SQL_NO_CACHE ",
        ];
        let queries = calls
            .flat_map(|call| starts.map(|start| format!("{start}{call}{argument}) FROM t;\n")));
        let (passed, refused): (Vec<_>, Vec<_>) =
            queries.partition(|query| ReadOnly::new().check(&dialect, query).is_ok());
        let is_trapped =
            |queries: &[String]| server.ask(queries.concat().as_bytes())[0].contains("trapped");
        let trapped: Vec<_> = passed
            .chunks(200)
            .filter(|some| is_trapped(some))
            .flatten()
            .filter(|query| is_trapped(&[query.to_string()]))
            .collect();
        assert!(trapped.is_empty() && passed.len() > 200, "{name}: {trapped:#?}");
        assert!(is_trapped(&refused[..100]));
    }
}
