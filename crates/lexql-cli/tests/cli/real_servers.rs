//! Checks diffs, fixes and the read-only guard against real servers.

use std::collections::BTreeSet;

use lexql::diff::Diff;
use lexql::guard::ReadOnly;
use lexql::{AnyDialect, Dialect};

use crate::servers::{MariaDb, PostgreSql, Server, Sqlite};

/// The SQL that the tests need for one kind of server.
struct Product {
    dialect: &'static str,
    /// Creates a table `t` with a number, a text and a blob.
    create_table: &'static str,
    /// Prints the rows of `t` in hex, in the same form on every server.
    select_rows: &'static str,
    /// Pairs of a text and a blob, spelled in ways that are peculiar to this dialect.
    literals: &'static [&'static [u8]],
    syntax_check: SyntaxCheck,
}

/// How to have a server check the syntax of statements without changing any data.
struct SyntaxCheck {
    first_line: &'static str,
    before_statement: &'static str,
    after_statement: &'static str,
    /// What the client prints before the line number of an error.
    error_prefix: &'static str,
}

const MARIADB: Product = Product {
    dialect: "mariadb:10.11",
    create_table: "CREATE TABLE t (n INT, s TEXT, b BLOB);",
    select_rows: "SELECT concat(n, ' ', hex(s), ' ', hex(b)) FROM t ORDER BY n;",
    literals: &[
        br#"'it\'s \"a\" \\ \n\r\t\b\Z \% \_ \q', 0x00ff"#,
        br#""a""b'; -- c", x'5c27'"#,
        br"'a' 'b' /* c */ 'c', b'0100000101000010'",
        b"N'\xc3\xa9\\r\\n', _binary 'a\\0\xff\\'\\\\'",
        b"_latin1 x'e9', _binary 0x141",
        b"_utf8mb4'\xf0\x9f\x98\x80', '\xff\\0'",
        b"'', x''",
    ],
    syntax_check: SyntaxCheck {
        first_line: "DO 1;",
        before_statement: "PREPARE s FROM \"",
        after_statement: "\"",
        error_prefix: "ERROR 1064 (42000) at line ",
    },
};

const SQLITE: Product = Product {
    dialect: "sqlite",
    create_table: "CREATE TABLE t (n INT, s TEXT, b BLOB);",
    select_rows: "SELECT n || ' ' || hex(s) || ' ' || hex(b) FROM t ORDER BY n;",
    literals: &[br"'c:\', x'00ff'", b"\"it's\", x'5c27'", b"'a\\n''\n#;\xc3\xa9', X'41'"],
    syntax_check: SyntaxCheck {
        first_line: "SELECT 1;",
        before_statement: "EXPLAIN QUERY PLAN ",
        after_statement: "",
        error_prefix: "Parse error near line ",
    },
};

const POSTGRESQL: Product = Product {
    dialect: "postgresql:15",
    create_table: "CREATE TABLE t (n INT, s TEXT, b BYTEA);",
    select_rows: "SELECT upper(n || ' ' || encode(convert_to(s, 'UTF8'), 'hex') || ' ' || encode(b, 'hex')) FROM t ORDER BY n;",
    literals: &[
        br"'c:\', '\x00ff'::bytea",
        br"E'a\n\r\n\x41\u00e9\'', '\x5c27'::bytea",
        b"$a$it's$$\\$a$, '\\x'::bytea",
        b"'a'\n'b', '\\x41' :: BYTEA",
    ],
    syntax_check: SyntaxCheck {
        first_line: "SET default_transaction_read_only = on;",
        before_statement: "",
        after_statement: "",
        error_prefix: "psql:<stdin>:",
    },
};

/// A running server, with its SQL and lexql's session for it.
struct Database {
    server: Box<dyn Server>,
    product: Product,
    session: AnyDialect,
}

impl Database {
    fn new(server: impl Server + 'static, product: Product) -> Self {
        Self { server: Box::new(server), session: product.dialect.parse().unwrap(), product }
    }

    fn start_all() -> [Self; 3] {
        [
            Self::new(MariaDb::start(), MARIADB),
            Self::new(Sqlite::start(), SQLITE),
            Self::new(PostgreSql::start(), POSTGRESQL),
        ]
    }

    /// Runs `inserts` on a new table `t`, and returns its rows in hex.
    fn stored_rows(&self, inserts: &[u8]) -> String {
        self.server.load(&[self.product.create_table.as_bytes(), b"\n", inserts].concat());
        let answer = self.server.ask(self.product.select_rows.as_bytes());
        assert_eq!(answer.errors, "");
        answer.rows
    }

    /// Returns the indices of the statements in which the server finds a syntax error.
    fn syntax_errors(&self, statements: &[String]) -> BTreeSet<usize> {
        const LINE_OF_FIRST_STATEMENT: usize = 2;
        let SyntaxCheck { first_line, before_statement, after_statement, error_prefix } =
            self.product.syntax_check;
        let mut script = format!("{first_line}\n");
        for statement in statements {
            script += &format!("{before_statement}{statement}{after_statement};\n");
        }
        let mut indices = BTreeSet::new();
        for error in self.server.ask(script.as_bytes()).errors.lines() {
            if error.contains("syntax")
                && let Some(rest) = error.strip_prefix(error_prefix)
            {
                let line: usize = rest.split(':').next().unwrap().parse().unwrap();
                indices.insert(line - LINE_OF_FIRST_STATEMENT);
            }
        }
        indices
    }

    /// Returns the dialect's reserved words, in lower case.
    fn reserved_words(&self) -> BTreeSet<String> {
        let reserved = self.session.keywords().iter().filter(|keyword| keyword.is_reserved());
        reserved.map(|keyword| keyword.word().to_lowercase()).collect()
    }
}

/// Returns what `lexql diff --fix` writes for `script`.
fn fix(from: &Database, to: &Database, script: &[u8]) -> Vec<u8> {
    let mut command = assert_cmd::Command::new(crate::LEXQL);
    command.args(["diff", "--fix", "--from", from.product.dialect, "--to", to.product.dialect]);
    command.write_stdin(script).assert().success().get_output().stdout.clone()
}

#[test]
#[ignore = "needs sqlite3, mariadb-server and postgresql"]
fn fixed_inserts_store_the_same_bytes() {
    let databases = Database::start_all();
    for from in &databases {
        let mut inserts = Vec::new();
        for (number, literals) in from.product.literals.iter().enumerate() {
            let start = format!("INSERT INTO t VALUES ({number}, ");
            inserts.extend([start.as_bytes(), literals, b");\n"].concat());
        }
        let original = from.stored_rows(&inserts);
        assert_eq!(original.lines().count(), from.product.literals.len());
        for to in &databases {
            let stored = to.stored_rows(&fix(from, to, &inserts));
            assert_eq!(stored, original, "{} to {}", from.session, to.session);
        }
    }
    // PostgreSQL cannot store a NUL in text.
    let [mariadb, sqlite, _postgresql] = &databases;
    let nul = br"INSERT INTO t VALUES (1, 'a\0b', 0x00);";
    assert_eq!(sqlite.stored_rows(&fix(mariadb, sqlite, nul)), mariadb.stored_rows(nul));
}

/// In the position of an identifier, each of these can still be a keyword of the `from` dialect.
/// Only a parser could tell.
const AMBIGUOUS_WORDS: [&str; 12] = [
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

/// Returns the statements that `from` accepts and `to` refuses, because they use a word that only
/// `to` reserves as an identifier.
fn statements_broken_by_reserved_words(from: &Database, to: &Database) -> Vec<String> {
    // Each template has `@` where an identifier goes.
    let templates: Vec<_> =
        include_str!("../../../../tests/cases/name-places.txt").lines().collect();
    // The first statements have an ordinary identifier, and so test the templates themselves.
    let mut words = vec!["plain".to_owned()];
    words.extend(&to.reserved_words() - &from.reserved_words());
    words.retain(|word| !AMBIGUOUS_WORDS.contains(&word.as_str()));
    let mut statements = Vec::new();
    for word in &words {
        statements.extend(templates.iter().map(|template| template.replace('@', word)));
    }

    let refused_by_from = from.syntax_errors(&statements);
    let refused_by_to = to.syntax_errors(&statements);
    let mut broken = Vec::new();
    for &index in refused_by_to.difference(&refused_by_from) {
        let template = index % templates.len();
        if !refused_by_from.contains(&template) && !refused_by_to.contains(&template) {
            broken.push(statements[index].clone());
        }
    }
    broken
}

fn differs_in_meaning(from: &Database, to: &Database, sql: &str) -> bool {
    let mut differences = Diff::new(&from.session, &to.session, sql.as_bytes());
    differences.any(|difference| difference.unwrap().class().changes_meaning())
}

#[test]
#[ignore = "needs sqlite3, mariadb-server and postgresql"]
fn an_identifier_that_a_server_refuses_is_a_difference() {
    let databases = Database::start_all();
    for database in &databases {
        database.server.load(b"CREATE TABLE u (n INT);");
    }
    let mut broken_count = 0;
    for from in &databases {
        for to in databases.iter().filter(|to| to.session != from.session) {
            let broken = statements_broken_by_reserved_words(from, to);
            let missed: Vec<_> = broken
                .iter()
                .filter(|sql| !sql.contains("FROM dual") && !sql.contains("ADD column"))
                .filter(|sql| !differs_in_meaning(from, to, sql))
                .collect();
            assert!(missed.is_empty(), "{} to {}: {missed:#?}", from.session, to.session);
            broken_count += broken.len();
        }
    }
    assert!(broken_count > 30_000, "{broken_count}");
}

/// How to define user functions that give themselves away, by returning `trapped` when they are
/// called.
struct Traps {
    /// The dialect's table of the functions that the guard allows.
    harmless_calls: &'static str,
    /// Creates a trap, with `@` for its name.
    definition: &'static str,
    /// An argument of the type that a trap takes.
    argument: &'static str,
    identifier_quote: char,
}

impl Traps {
    /// Creates a trap with the name of each keyword and each allowed function, and returns the
    /// names.
    fn create(&self, database: &Database) -> BTreeSet<String> {
        let keywords = database.session.keywords().iter();
        let mut names: BTreeSet<_> = keywords.map(|word| word.word().to_lowercase()).collect();
        let allowed = self.harmless_calls.lines().filter_map(|row| row.split('\t').next());
        names.extend(allowed.map(String::from));

        database.server.load(b"CREATE TABLE t (a INT); INSERT INTO t VALUES (1);");
        // A lexer cannot see an overload of a built-in function, so PostgreSQL's own get no trap.
        for built_in in database.server.ask(b"SELECT proname FROM pg_proc;").rows.lines() {
            names.remove(built_in);
        }
        let script: String = names.iter().map(|name| self.definition.replace('@', name)).collect();
        database.server.ask(script.as_bytes());
        names
    }

    /// Returns queries that call the function `name` in each spelling and after various tokens.
    fn queries(&self, name: &str) -> Vec<String> {
        const STARTS: [&str; 5] = [
            "SELECT ",
            "SELECT 1, ",
            "SELECT DISTINCT ON (a) ",
            "SELECT '' || ",
            "SELECT SQL_NO_CACHE ",
        ];
        let Self { argument, identifier_quote: quote, .. } = self;
        let mut queries = Vec::new();
        for call in [format!("{name}("), format!("{name} ("), format!("{quote}{name}{quote}(")] {
            queries.extend(STARTS.map(|start| format!("{start}{call}{argument}) FROM t;\n")));
        }
        queries
    }
}

/// Checks that no query that the guard accepts calls a trap.
fn assert_no_trap_is_called(database: &Database, traps: &Traps) {
    let names = traps.create(database);
    let queries = names.iter().flat_map(|name| traps.queries(name));
    let (accepted, refused): (Vec<_>, Vec<_>) =
        queries.partition(|query| ReadOnly::new().check(&database.session, query).is_ok());
    let calls_trap = |queries: &[String]| {
        database.server.ask(queries.concat().as_bytes()).rows.contains("trapped")
    };
    // Starting a client is slow, so queries are run one by one only if their batch calls a trap.
    let mut trapped = Vec::new();
    for batch in accepted.chunks(200).filter(|batch| calls_trap(batch)) {
        trapped.extend(batch.chunks(1).filter(|query| calls_trap(query)));
    }
    assert!(trapped.is_empty() && accepted.len() > 200, "{}: {trapped:#?}", database.session);
    assert!(calls_trap(&refused[..100]), "the traps do not work");
}

#[test]
#[ignore = "needs mariadb-server and postgresql"]
fn no_call_that_passes_as_read_only_reaches_a_function_of_the_users() {
    let mariadb_traps = Traps {
        harmless_calls: include_str!(
            "../../../../dialects/mariadb/tables/mariadb-harmless-calls.tsv"
        ),
        definition: "CREATE FUNCTION `@`(a INT) RETURNS TEXT RETURN 'trapped';\n",
        argument: "a",
        identifier_quote: '`',
    };
    assert_no_trap_is_called(&Database::new(MariaDb::start(), MARIADB), &mariadb_traps);

    let postgresql_traps = Traps {
        harmless_calls: include_str!(
            "../../../../dialects/postgresql/tables/postgresql-harmless-calls.tsv"
        ),
        definition: "CREATE FUNCTION \"@\"(a t) RETURNS TEXT LANGUAGE sql RETURN 'trapped';\n",
        argument: "t",
        identifier_quote: '"',
    };
    assert_no_trap_is_called(&Database::new(PostgreSql::start(), POSTGRESQL), &postgresql_traps);
}
