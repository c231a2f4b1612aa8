//! What `split` writes is run by the real clients, and must load to the same data as its input.
//!
//! These need the servers that `.ci/run` installs: `cargo test -p lexql-cli -- --ignored`.

use crate::servers::{MariaDb, PostgreSql, Server, Sqlite};
use crate::{LEXQL, ROOT};

/// Returns what `lexql split` writes for `script`.
fn split(arguments: &str, script: &[u8]) -> Vec<u8> {
    let mut command = assert_cmd::Command::new(LEXQL);
    let command =
        command.args(["split", "--color=never"]).args(arguments.split(' ')).write_stdin(script);
    command.assert().success().get_output().stdout.clone()
}

/// Loads `script`, and returns the dump of `tables`, or of everything, with its bytes escaped.
fn loaded(server: &impl Server, script: &[u8], tables: &[&str]) -> String {
    server.load(script);
    server.dump(tables).escape_ascii().to_string()
}

/// Checks that `script` gives the same database whether or not it goes through `split` first.
#[track_caller]
fn assert_loads_alike(server: &impl Server, arguments: &str, script: &[u8]) {
    let wanted = loaded(server, script, &[]);
    let written = split(arguments, script);
    assert!(wanted.contains("INSERT INTO") || wanted.contains("FROM stdin"));
    assert!(
        loaded(server, &written, &[]) == wanted,
        "{}",
        String::from_utf8_lossy(&written[..written.len().min(4000)])
    );
}

/// Checks that `split --table` extracts each of `tables`, and no other, from the server's own dump
/// of `script`. That dump has `dumped_tables`, or everything if none are named.
fn assert_tables_load(
    server: &impl Server,
    dialect: &str,
    script: &[u8],
    dumped_tables: &[&str],
    tables: &[&str],
) {
    for &table in tables {
        server.load(script);
        let dump = server.dump(dumped_tables);
        let wanted = server.dump(&[table]).escape_ascii().to_string();
        let written = split(&format!("-d {dialect} --table {table}"), &dump);
        assert_eq!(loaded(server, &written, &[table]), wanted);
        let everything = server.dump(&[]);
        assert_eq!(String::from_utf8_lossy(&everything).matches("CREATE TABLE").count(), 1);
    }
}

/// The public dumps, if they are beside the repository.
fn dumps(paths: &[&str]) -> Vec<Vec<u8>> {
    paths.iter().flat_map(|path| std::fs::read(format!("{ROOT}/../shared/{path}.sql"))).collect()
}

const MYSQL_SCRIPT: &[u8] =
    b"CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, v BLOB); CREATE TABLE t2 (v TEXT);
DELIMITER |
-- A body that holds every usual terminator.
CREATE PROCEDURE p() BEGIN DECLARE a$$ INT; INSERT t (v) VALUES ('$$ ;; //'); END|
CREATE TRIGGER tr BEFORE INSERT ON t FOR EACH ROW BEGIN SET NEW.v = CONCAT(NEW.v, ';'); END|
INSERT t2 VALUES ('two'); INSERT t2 VALUES ('in one') /* $$ */|
DELIMITER ;
CALL p();
--a remark; for this client
/*M!100100 INSERT t2 VALUES ('only here') */;
\\w INSERT t (v) VALUES ('after a command');
INSERT t (v) VALUES ('cancelled') \\c
warnings
INSERT t (v) \\W VALUES ('around a command')\\g INSERT t (v) VALUES ('sent')\\G
\\C gbk
INSERT t (v) VALUES ('\xbf\\'); charset utf8mb4;
SET sql_mode = 'NO_BACKSLASH_ESCAPES';
INSERT t (v) VALUES ('c:\\') -- ends in a comment
;
use db
INSERT t2 VALUES ('last');
quit
INSERT t2 VALUES ('never');
";

#[test]
#[ignore = "needs mariadb-server"]
fn the_mariadb_client_runs_what_split_writes() {
    let server = MariaDb::start();
    assert_loads_alike(&server, "-d mariadb:10.11", MYSQL_SCRIPT);
    assert_loads_alike(&server, "-d mariadb:10.11 --comments", MYSQL_SCRIPT);
    assert_loads_alike(
        &server,
        "-d mariadb:10.11",
        include_bytes!("../../../../samples/shop.mysql.sql"),
    );
    for dump in dumps(&["corpus/mysql/dump-chinook", "corpus/mysql/dump-world-bom-crlf"]) {
        assert_loads_alike(&server, "-d mariadb:10.11 --comments", &dump);
    }
    assert_tables_load(&server, "mariadb:10.11", MYSQL_SCRIPT, &["t", "t2"], &["t", "t2"]);

    // A script in UTF-16 must come out in the character set that it declares.
    let text = "SET NAMES latin1; CREATE TABLE t (v TEXT); INSERT t VALUES ('café €');";
    let utf16: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let wanted = loaded(&server, &encoding_rs::WINDOWS_1252.encode(text).0, &[]);
    assert_eq!(loaded(&server, &split("-d mysql", &utf16), &[]), wanted);
}

const SQLITE_SCRIPT: &[u8] = b".mode csv
# It's a comment; for the shell.
CREATE TABLE t (id INTEGER PRIMARY KEY AUTOINCREMENT, v); CREATE TABLE t2 (v); CREATE INDEX i ON t (v);
CREATE TRIGGER tr AFTER INSERT ON t BEGIN UPDATE t SET v = v || ';' WHERE id = NEW.id; END;
INSERT INTO t (v) VALUES ('a
.quit
# b'), (x'00ff') -- ends in a comment
;
INSERT INTO t2 VALUES (1 +
.5
);
.q
INSERT INTO t2 VALUES ('never');
";

#[test]
#[ignore = "needs sqlite3"]
fn the_sqlite_shell_runs_what_split_writes() {
    let server = Sqlite::start();
    assert_loads_alike(&server, "-d sqlite", SQLITE_SCRIPT);
    assert_loads_alike(&server, "-d sqlite --comments", SQLITE_SCRIPT);
    for dump in dumps(&["corpus/sqlite/dump-chinook", "corpus/sqlite/dump-northwind-cp1252"]) {
        assert_loads_alike(&server, "-d sqlite --comments", &dump);
    }
    assert_tables_load(&server, "sqlite", SQLITE_SCRIPT, &[], &["t", "t2"]);
}

const POSTGRESQL_SCRIPT: &[u8] = br#"CREATE SCHEMA s; CREATE TYPE s.mood AS ENUM ('a;b');
CREATE TABLE t (id serial PRIMARY KEY, v text, m s.mood); COMMENT ON COLUMN t.v IS 'it''s';
CREATE TABLE s.t2 (id int GENERATED BY DEFAULT AS IDENTITY, v text); CREATE INDEX ON s.t2 (v);
CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $f$ BEGIN NEW.v := NEW.v || $$;$$; RETURN NEW; END $f$;
CREATE TRIGGER tr BEFORE INSERT ON t FOR EACH ROW EXECUTE FUNCTION f();
CREATE PROCEDURE p() BEGIN ATOMIC INSERT INTO t (v) VALUES (CASE WHEN true THEN E'\';' END); END;
CALL p() /* a /* nested; */ comment */ \g
\set value 'from a variable'
INSERT INTO t (v) \echo in a statement \\ VALUES (:'value') \; INSERT INTO s.t2 (v) VALUES ('joined');
INSERT INTO t (v) VALUES ('cancelled') \r
COPY t (v) FROM stdin; COPY s.t2 (v) FROM stdin; INSERT INTO t (v) -- The rest comes after the data.
it's; data
\.
\N
\.
VALUES ('around the data');
\copy s.t2 (v) from stdin
$$
\.
SELECT 'INSERT INTO t (v) VALUES (''by gexec'')' \gexec
SET standard_conforming_strings = off;
INSERT INTO t (v) VALUES ('a\';b');
\q
INSERT INTO t (v) VALUES ('never');
"#;

#[test]
#[ignore = "needs postgresql"]
fn psql_runs_what_split_writes() {
    let server = PostgreSql::start();
    assert_loads_alike(&server, "-d postgresql:15", POSTGRESQL_SCRIPT);
    assert_loads_alike(&server, "-d postgresql:15 --comments", POSTGRESQL_SCRIPT);
    assert_loads_alike(&server, "-d postgresql:15 --comments", &server.dump(&[]));
    assert_tables_load(&server, "postgresql:15", POSTGRESQL_SCRIPT, &[], &["t", "s.t2"]);
    for dump in dumps(&["dialects/postgresql/corpus/dump-chinook-copy"]) {
        assert_loads_alike(&server, "-d postgresql:15", &dump);
        assert_tables_load(&server, "postgresql:15", &dump, &[], &[r#""Artist""#]);
    }
}
