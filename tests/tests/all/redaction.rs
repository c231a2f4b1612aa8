//! Redaction of passwords, of quoting that is inside out, and of input that is no script.

use lexql::guard::{InputKind, ScriptRedactor, fingerprint, redact};
use lexql::mysql::Digester;
use lexql::script::Script;
use lexql::{AnyDialect, MySql};
use rstest::rstest;

fn redacted(dialect: &str, query: &str) -> String {
    let mut buffer = Vec::new();
    redact(&dialect.parse::<AnyDialect>().unwrap(), query, &mut buffer);
    String::from_utf8(buffer).unwrap()
}

/// The statements that are given out, and why the script was refused, if it was.
fn redacted_script(dialect: &str, script: &[u8]) -> (Vec<String>, Option<InputKind>) {
    let session: AnyDialect = dialect.parse().unwrap();
    let mut redactor = ScriptRedactor::new(&session);
    let mut texts = Vec::new();
    for piece in Script::new(&session, script) {
        let pushed = redactor.push(&piece.unwrap(), |found| texts.push(found.text.clone()));
        if let Err(wrong_input) = pushed {
            return (as_strings(texts), Some(wrong_input.kind));
        }
    }
    redactor.finish(|found| texts.push(found.text.clone()));
    (as_strings(texts), None)
}

fn as_strings(texts: Vec<Vec<u8>>) -> Vec<String> {
    texts.into_iter().map(|text| String::from_utf8(text).unwrap()).collect()
}

/// Each `§` is tried with every spelling of a password.
#[rstest]
#[case("postgresql", "ALTER ROLE app WITH LOGIN ENCRYPTED PASSWORD § VALID UNTIL NULL")]
#[case("postgresql", "CREATE USER password IN ROLE a, b PASSWORD /**/§")]
#[case("postgresql", "CREATE USER MAPPING FOR a SERVER s OPTIONS (password §, b c)")]
#[case("postgresql", "CREATE FOREIGN TABLE t (password text) SERVER s OPTIONS (password §)")]
#[case("postgresql", "ALTER SUBSCRIPTION s CONNECTION §; SELECT password b")]
#[case("mysql,ANSI_QUOTES", "CREATE USER a IDENTIFIED BY §, password IDENTIFIED WITH p AS §")]
#[case(
    "mysql,ANSI_QUOTES",
    "ALTER USER a IDENTIFIED WITH p BY § REPLACE § RETAIN CURRENT PASSWORD"
)]
#[case("mysql,ANSI_QUOTES", "GRANT ALL ON a TO b IDENTIFIED BY PASSWORD §")]
#[case("mysql,ANSI_QUOTES", "SET PASSWORD FOR CURRENT_USER() = §; SET PASSWORD = PASSWORD(§)")]
#[case("mysql,ANSI_QUOTES", "SET PASSWORD TO RANDOM REPLACE §")]
#[case("mysql,ANSI_QUOTES", "CHANGE MASTER TO MASTER_PASSWORD=§, MASTER_USE_GTID=no")]
#[case("mysql,ANSI_QUOTES", "START REPLICA USER=a PASSWORD=§")]
#[case("mysql,ANSI_QUOTES", "CREATE SERVER s FOREIGN DATA WRAPPER mysql OPTIONS (PASSWORD §)")]
#[case("mariadb,ANSI_QUOTES", "CREATE USER a IDENTIFIED VIA p USING PASSWORD(§) OR q USING §")]
#[case("sqlite", "PRAGMA main.key = §; PRAGMA rekey(§); ATTACH a AS b KEY §")]
fn a_password_is_hidden_however_it_is_written(#[case] dialect: &str, #[case] template: &str) {
    let session: AnyDialect = dialect.parse().unwrap();
    let texts = |password| {
        let query = template.replace('§', password);
        let digest = session
            .nearest_mysql()
            .map(|mysql| Digester::new().digest(&mysql, &query).unwrap().text().to_owned());
        let key = fingerprint(&session, &query, &mut String::new()).unwrap().text().to_owned();
        (redacted(dialect, &query), key, digest)
    };
    let of_string = texts("'a'");
    assert_eq!(of_string.0, template.replace('§', "?").replace("/**/", " "));
    for password in ["Tulip9", "\"Tulip 9\"", "Tu-lip,9+a", "select", "@Tulip", "Password+1"] {
        assert_eq!(texts(password), of_string, "{password}");
    }
}

#[rstest]
#[case("postgresql", r#"SELECT password "pw" FROM t WHERE password = "b""#)]
#[case("postgresql", "ALTER TABLE t ALTER role TYPE text, ADD password text")]
#[case("postgresql", "CREATE TABLE options (password text); ALTER ROLE a PASSWORD NULL")]
#[case("postgresql", "ALTER ROLE a PASSWORD $1; SELECT a FROM stdin; SELECT b")]
#[case("mysql", "UPDATE t SET password = PASSWORD(b) WHERE master_password = c")]
#[case("mysql", "ALTER USER a IDENTIFIED BY RANDOM PASSWORD PASSWORD EXPIRE NEVER")]
#[case("mysql", "ALTER USER a DISCARD OLD PASSWORD ACCOUNT LOCK")]
#[case("sqlite", "PRAGMA table_info(key)")]
fn what_is_no_password_is_kept(#[case] dialect: &str, #[case] query: &str) {
    assert_eq!(redacted(dialect, query), query);
}

#[test]
fn the_hash_of_a_digest_does_not_depend_on_a_password() {
    let hash = |query| Digester::new().hash(&MySql::default(), query).unwrap();
    assert_eq!(hash("SET PASSWORD = Tulip9"), hash("SET PASSWORD = 'a'"));
}

#[rstest]
#[case("mysql", "SELECT 'O'Brien', 'D'Arcy'", "SELECT ??")]
#[case("mysql", "select 'cut;\nselect 'secret';", "select ??")]
#[case("sqlite", "select 'cut; select '% secret';", "select ??")]
#[case("sqlite", r#"SELECT a = "O"Brien""#, "SELECT a = ??")]
#[case("postgresql", r"VALUES ('5\' tall', 'a')", "VALUES (? ?")]
#[case("mysql", r"VALUES ('C:\', ' secret')", "VALUES (? ?")]
#[case("mysql", "SELECT CASE WHEN a='b'AND c THEN'd'END", "SELECT CASE WHEN a=?AND c THEN?END")]
#[case("postgresql", r"SELECT 'C:\' AS a, $$b$$c", "SELECT ? AS a, ?c")]
#[case(
    "postgresql",
    "COPY t FROM stdin (FORMAT csv);\nAnn,1\n",
    "COPY t FROM stdin (FORMAT csv);\n?"
)]
#[case("sqlite", "copy t from stdin\nAnn\t1\n", "copy t from stdin\n?")]
fn data_outside_quotes_ends_the_output(
    #[case] dialect: &str,
    #[case] query: &str,
    #[case] expected: &str,
) {
    assert_eq!(redacted(dialect, query), expected);
}

#[test]
fn no_statement_follows_one_whose_quoting_is_inside_out() {
    let (texts, refusal) = redacted_script("mysql", b"SELECT 1; SELECT 'O'Brien; secret; a';");
    assert_eq!((texts, refusal), (vec!["SELECT ?".to_owned(), "SELECT ??".to_owned()], None));
}

#[rstest]
fn a_log_is_refused_before_any_statement(
    #[values("mysql", "postgresql", "sqlite")] dialect: &str,
    #[values(
        "Ann', 'a; b');\n# Time: 1\n# User@Host: a[a] @ b []\nSELECT 1;\n",
        "SELECT 1;\n# Query_time: 0.1  Lock_time: 0.0\nSELECT 2;\n",
        "SELECT 1;\n\t\t    8 Query\tSELECT 2;\n",
        "[7] a@b DETAIL:  Key (e)=(O'Hara) already exists.\n",
        "2026-01-02 03:04:05 CET [7] FEHLER:  Syntaxfehler\n",
        "Ann'\",,,\n2026-01-02,\"a\",3/1,0,LOG,00000,\"statement: SELECT 1\"\n",
        r#"{"pid":7,"error_severity":"LOG","message":"statement: SELECT 1;"}"#
    )]
    log: &str,
) {
    assert_eq!(redacted_script(dialect, log.as_bytes()), (vec![], Some(InputKind::Log)));
}

#[rstest]
#[case("mysql", "--\n-- PostgreSQL database dump\nSELECT 1;", InputKind::Dialect("postgresql"))]
#[case("sqlite", "SELECT 1; /*!40101 SET a = 1 */;", InputKind::Dialect("mysql"))]
#[case("mysql", "PRAGMA foreign_keys=OFF;", InputKind::Dialect("sqlite"))]
#[case("postgresql", r"SELECT 1; INSERT INTO t VALUES ('it\'s');", InputKind::OtherEscapes)]
#[case("mysql", "copy t from stdin with csv;\nAnn;1\n", InputKind::CopyRows)]
#[case("mysql", "\\copy t from stdin\nAnn;1\n", InputKind::CopyRows)]
#[case("sqlite", "\\copy t from stdin\nAnn;Bob\n", InputKind::CopyRows)]
#[case("postgresql", "SELECT 1\nCOPY t FROM stdin;\nAnn\n", InputKind::CopyRows)]
fn another_dialect_is_refused_before_any_statement(
    #[case] dialect: &str,
    #[case] script: &str,
    #[case] kind: InputKind,
) {
    assert_eq!(redacted_script(dialect, script.as_bytes()), (vec![], Some(kind)));
}

#[test]
fn rows_far_into_a_script_are_not_given_out() {
    let start = format!("SELECT '{}';\n", "a".repeat(100_000)).repeat(4);
    let (texts, refusal) =
        redacted_script("mysql", (start + "copy t from stdin;\nAnn;").as_bytes());
    assert_eq!(
        (texts.last().unwrap().as_str(), refusal),
        ("copy t from stdin", Some(InputKind::CopyRows))
    );
}

#[rstest]
#[case("postgresql", "INSERT INTO t VALUES ('a\n[7] LOG:  b');\n-- ERROR:  c\nSELECT 1;")]
#[case("postgresql", "COPY t FROM stdin;\n[7] LOG:  a\n\\.\nSELECT 1;")]
#[case("postgresql", "COPY t FROM stdin; COPY u FROM stdin;\na\n\\.\nb\n\\.\n")]
#[case("mysql", "-- MariaDB dump\n# Time: 10:00:00\nSELECT 1; SELECT 2;")]
fn a_script_that_only_quotes_a_log_is_redacted(#[case] dialect: &str, #[case] script: &str) {
    let (texts, refusal) = redacted_script(dialect, script.as_bytes());
    assert_eq!((texts.len(), refusal), (2, None));
}
