//! What every command prints, and how it ends.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use rstest::rstest;
use serde_json::json;

use crate::{LEXQL, ROOT, lexql};

#[test]
fn a_lexical_error_is_shown_and_the_rest_is_printed() {
    let ran = lexql("tokens", "SELECT 1;\nSELECT 'é', x'1g', \x1b[2J");
    assert_eq!(ran.status, 1);
    insta::assert_snapshot!(ran.err, @r"
    error: this hex string is malformed; write an even number of hex digits in it
     --> <stdin>:2:13
    2 | SELECT 'é', x'1g', \x1b[2J
      |             ^^^^^
    warning: this byte belongs to no identifier or operator; remove it, or put it in quotes
     --> <stdin>:2:20
    2 | SELECT 'é', x'1g', \x1b[2J
      |                    ^^^^
    ");
    assert!(ran.out.ends_with("2J\n") && !ran.out.contains('\x1b'));
}

#[test]
fn diagnostics_are_short_and_few() {
    let ran = lexql("tokens -d sqlite", format!("{} {}", "a".repeat(1 << 20), "^".repeat(5000)));
    assert!(ran.err.len() < 10_000 && ran.err.contains("<stdin>:1:1048578\n"));
    assert!(ran.err.ends_with("5000 errors in total; only the first 20 are shown\n"));
}

#[test]
fn values_come_in_hex_when_they_are_not_their_utf8() {
    let ran = lexql("tokens --format jsonl --charset latin1", b"'\xe9' 'a\\n\"' `\x7f`");
    assert_eq!(ran.column("value"), json!(["é", "a\n\"", "\x7f"]));
    assert_eq!(ran.column("value_hex"), json!(["e9", null, null]));
}

#[test]
fn with_trivia_the_tokens_cover_the_whole_script() {
    let script = "\u{feff}DELIMITER $$\na /*! b */ $$ -- c";
    let ran = lexql("tokens --format jsonl --trivia", script);
    let texts = ran.column("text");
    assert_eq!(
        texts.as_array().unwrap().iter().map(|text| text.as_str().unwrap()).collect::<String>(),
        script
    );
    assert_eq!(lexql("tokens --format jsonl", script).column("text"), json!(["a", "b"]));
}

#[rstest]
#[case("split --count", "SELECT x'1g'", 1, "hex string")]
#[case("split --count --no-check", "SELECT x'1g'; SELECT 'a", 1, "<stdin>:1:22")]
#[case("split", "DO 1 /*!99999 it's */; DO 2", 1, "<stdin>:1:17")]
#[case("split", "delimiter;", 0, "put a space after DELIMITER")]
#[case("split --raw", "SELECT 'a", 1, "never closed")]
#[case("split", "/*! SELECT 1; */", 0, "ends inside this version comment")]
#[case("split", "CREATE PROCEDURE p() BEGIN DO 1; END", 0, "--routines")]
#[case("split", "-- a\rSELECT 1;\r", 0, "a CR alone")]
#[case("split", "SELECT 1; DELIMITER //", 0, "does not start its line")]
#[case("split", "source a.sql", 0, "client command")]
#[case("split -z", "SELECT '\0'", 1, "NUL")]
#[case(
    "split --max-statement 4",
    "\nSELECT 1",
    2,
    "line 2 (byte 1) is over the limit of 4 bytes; raise the limit with --max-statement"
)]
#[case("split -d sqlite --sql-mode ANSI", "", 2, "no modes")]
#[case("split --sql-mode ANSI_QOUTES", "", 2, "did you mean `ANSI_QUOTES`")]
#[case("tokens", "a /*! b", 1, "<stdin>:1:3")]
#[case("digest -d mariadb", "DO 1", 0, "digests of MySQL 8.0; mariadb:11.8 has its own")]
#[case("digest -d mariadb,MSSQL", "SELECT [a'b]", 0, "digests of MySQL 8.0")]
#[case("digest -d mysql:5.7", "DO 1", 0, "digests of MySQL 8.0")]
#[case("digest -d mysql:9.7", "DO 1", 0, "")]
#[case("digest -d sqlite", "", 0, "lexql's own fingerprints")]
#[case("diff --from mysql --to mysql,ANSI", "SET sql_mode = @a; SELECT 'a", 0, "cannot be known")]
#[case("diff --from mysql,latin1 --to mysql,utf8mb4 --charset latin1", "", 2, "contradicts")]
#[case("diff --from mysql --to sqlite", "a || b", 1, "")]
#[case("diff --from mysql --to sqlite --ignore operator", "a || b", 0, "")]
fn status_and_message(
    #[case] arguments: &str,
    #[case] input: &str,
    #[case] status: i32,
    #[case] message: &str,
) {
    let ran = lexql(arguments, input);
    assert_eq!(ran.status, status, "{}", ran.err);
    assert!(ran.err.contains(message) && ran.err.is_empty() == message.is_empty(), "{}", ran.err);
}

#[rstest]
#[case("check --strict -d sqlite:3.40.1", 1)]
#[case("check --strict -q -d sqlite:3.40.1", 0)]
#[case("split -d mysql:8.0.36-28", 0)]
#[case("diff --from mysql:9.6 --to mysql:9.6,ANSI", 1)]
#[case("diff --from postgresql:13 --to postgresql:19", 2)]
fn a_stand_in_is_named_once(#[case] arguments: &str, #[case] notes: usize) {
    let ran = lexql(arguments, "SELECT 1; SELECT 2;");
    assert_eq!((ran.status, ran.err.matches("nearest known release").count()), (0, notes));
}

#[rstest]
fn a_legacy_file_gets_one_warning_that_names_its_charset(
    #[values("mysql", "sqlite")] dialect: &str,
) {
    let file = b"SELECT 'caf\xe9 cr\xe8me'; SELECT 'd\xe9j\xe0';";
    let warned = lexql(&format!("split --count -d {dialect}"), file);
    assert_eq!(warned.err.matches("--charset latin1").count(), 1, "{}", warned.err);
    let fixed = lexql(&format!("split --format jsonl -d {dialect} --charset latin1"), file);
    assert_eq!(
        (fixed.column("text"), &*fixed.err),
        (json!(["SELECT 'café crème'", "SELECT 'déjà'"]), "")
    );
}

#[test]
fn blobs_get_no_warning() {
    assert_eq!(lexql("split --count", b"SELECT _binary '\xff', '\xff\\0\x01'").err, "");
}

#[rstest]
#[case("", include_str!("../../../../samples/shop.mysql.sql"))]
#[case(" --routines", "CREATE PROCEDURE p() BEGIN DO '$$ ;; //'; END; SELECT 1; help\nx")]
#[case(" -d sqlite", include_str!("../../../../samples/shop.sqlite.sql"))]
fn split_output_splits_to_the_same_statements(#[case] flags: &str, #[case] script: &str) {
    let again = lexql(
        &format!("split --format jsonl{}", flags.replace(" --routines", "")),
        lexql(&format!("split{flags}"), script).out,
    );
    assert_eq!(
        again.column("text"),
        lexql(&format!("split --format jsonl{flags}"), script).column("text")
    );
}

#[test]
fn each_file_is_named_and_starts_anew() {
    let folder = tempfile::tempdir().unwrap();
    let [first, missing, last] = ["a.sql", "missing.sql", "b.sql.gz"]
        .map(|name| folder.path().join(name).display().to_string());
    std::fs::write(&first, "SET NAMES gbk; DO 1").unwrap();
    let mut gzip =
        flate2::write::GzEncoder::new(std::fs::File::create(&last).unwrap(), Default::default());
    gzip.write_all(b"DO 2").and_then(|()| gzip.try_finish()).unwrap();
    let ran = lexql(&format!("split --format jsonl {first} {missing} {last}"), "");
    assert_eq!((ran.status, ran.column("file")), (2, json!([first, first, last])));
    assert_eq!(ran.column("charset"), json!(["utf8mb4", "gbk", "utf8mb4"]));
    assert!(ran.err.contains("missing.sql"));
    assert!(lexql(&format!("split {first} {last}"), "").err.contains("new session"));
}

#[test]
fn digests_are_grouped_and_lexical_errors_leak_nothing() {
    let ran =
        lexql("digest --summary --format jsonl", "DO 1; SELECT 1;\nselect 'a'; SELECT 'secret");
    assert_eq!((ran.status, ran.column("count")), (1, json!([2, 1])));
    assert_eq!(
        (ran.column("digest_text"), ran.column("start")),
        (json!(["SELECT ?", "DO ?"]), json!([6, 0]))
    );
}

#[test]
fn repeated_differences_are_counted() {
    let ran = lexql("diff --from mysql --to sqlite", "SELECT \"a\";\n".repeat(1000));
    assert_eq!(ran.out.matches("is a string in mysql but an identifier in sqlite").count(), 3);
    assert!(ran.out.contains("1000  (997 repeats not shown)"), "{}", ran.out);
}

/// Starts the command with pipes for its standard input and standard error.
fn spawn(arguments: &[&str], stdout: Stdio) -> std::process::Child {
    Command::new(LEXQL)
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(stdout)
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

#[test]
fn a_statement_from_a_pipe_is_printed_when_it_ends_and_a_closed_pipe_is_quiet() {
    let mut child = spawn(&["split"], Stdio::piped());
    let mut stdin = child.stdin.take().unwrap();
    let mut line = String::new();
    stdin.write_all(b"SELECT 1;").unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
    assert_eq!(line, "SELECT 1;\n");
    while stdin.write_all(b"SELECT 2;").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[rstest]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error(
    #[values(&["tokens", "-e", "a"][..], &["keywords"], &["completions", "bash"])]
    arguments: &[&str],
) {
    let output = spawn(arguments, std::fs::File::create("/dev/full").unwrap().into())
        .wait_with_output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write the output"));
}

#[test]
fn no_color_wins() {
    let has_colour = |variables: &[(&str, &str)]| {
        let mut command = Command::new(LEXQL);
        command
            .args(["tokens", "-e", "SELECT"])
            .env_remove("NO_COLOR")
            .envs(variables.iter().copied());
        command.output().unwrap().stdout.contains(&0x1b)
    };
    assert!(has_colour(&[("CLICOLOR_FORCE", "1")]));
    assert!(!has_colour(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

/// Each `console` block of the README and the manual is a command and its whole output.
#[rstest]
#[cfg(unix)]
fn the_documented_commands_print_what_is_shown(
    #[files("../../README.md")]
    #[files("../../docs/*.md")]
    page: std::path::PathBuf,
) {
    let text = std::fs::read_to_string(page).unwrap();
    for block in text.split("```console\n").skip(1).filter_map(|rest| rest.split("```").next()) {
        let (command, shown) = block.strip_prefix("$ ").unwrap().split_once('\n').unwrap();
        let script = format!("lexql() {{ '{LEXQL}' \"$@\"; }}; {command}");
        let output = Command::new("sh")
            .args(["-c", &script])
            .current_dir(ROOT)
            .env("NO_COLOR", "1")
            .output()
            .unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout), shown, "{command}");
    }
}

#[test]
fn a_command_inside_a_statement_is_no_token() {
    let script = "SELECT \\W 1\\p, a\\wb;";
    assert_eq!(
        lexql("tokens --format jsonl", script).column("text"),
        json!(["SELECT", "1", ",", "ab", ";"])
    );
    let all = lexql("tokens --format jsonl --trivia", script);
    assert_eq!(all.column("start"), json!([0, 6, 7, 9, 10, 11, 13, 14, 15, 19]));
    assert_eq!(all.column("end"), json!([6, 7, 9, 10, 11, 13, 14, 15, 19, 20]));
}

#[test]
fn statements_under_one_terminator_get_a_digest_each() {
    let ran = lexql(
        "digest --format jsonl",
        "DELIMITER //\nDO 1;\nSELECT 2; CREATE PROCEDURE p() BEGIN DO 1; END//",
    );
    assert_eq!((ran.column("start"), ran.column("line")), (json!([13, 19, 29]), json!([2, 3, 3])));
    assert_eq!(ran.column("digest_text")[1], "SELECT ?");
}

#[rstest]
#[case(&["tokens", "SELECT 1"], "put -e before it")]
#[case(&["samples/shop.mysql.sql"], "`lexql tokens samples/shop.mysql.sql`")]
#[case(&["SELECT 1"], "`lexql tokens -e 'SQL'`")]
#[case(&["tokns"], "'tokens'")]
fn a_mistake_in_the_arguments_gets_a_tip(#[case] arguments: &[&str], #[case] hint: &str) {
    let output = spawn(arguments, Stdio::piped()).wait_with_output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(2) && message.contains(hint), "{message}");
}

#[test]
fn a_folder_is_its_sql_files_in_order() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("b")).unwrap();
    for name in ["c.SQL", "b/z.sql", "a.sql", "notes.txt", ".hidden.sql", "skipped.sql"] {
        std::fs::write(folder.path().join(name), format!("DO '{name}'")).unwrap();
    }
    std::fs::write(folder.path().join(".ignore"), "skipped.sql").unwrap();
    let texts = |flags| {
        lexql(&format!("split --format jsonl {flags}{}", folder.path().display()), "")
            .column("text")
    };
    assert_eq!(texts(""), json!(["DO 'a.sql'", "DO 'b/z.sql'", "DO 'c.SQL'"]));
    assert_eq!(texts("--no-ignore ").as_array().unwrap().len(), 5);
}

#[test]
fn quiet_keeps_only_errors_and_color_is_obeyed() {
    let ran = lexql("split --quiet", "source a\nSELECT !!a, x'1'");
    assert!(ran.err.starts_with("error") && ran.err.lines().count() == 4, "{}", ran.err);
    assert!(lexql("split --color always", "SELECT 1").out.contains("\x1b[34mSELECT"));
    assert!(lexql("check --color always", "'").out.contains('\x1b'));
}

#[test]
fn states_show_the_path_through_the_machine() {
    let ran = lexql("tokens --states --format jsonl", "t.5e3");
    let paths =
        [&["MY_LEX_START", "MY_LEX_IDENT"][..], &["MY_LEX_IDENT_SEP"], &["MY_LEX_IDENT_START"]];
    assert_eq!(ran.column("states"), serde_json::json!(paths));
    assert!(
        lexql("tokens --states -d sqlite", "[a]")
            .out
            .ends_with("[a]\tMY_LEX_START > BRACKET_NAME\n")
    );
}

#[test]
fn a_digest_leaves_out_the_semicolon_after_a_routine() {
    let ran =
        lexql("digest --format jsonl", "DELIMITER //\nCREATE PROCEDURE p() BEGIN DO 1; END;\n//");
    assert_eq!((ran.column("start"), ran.column("end")), ([13].into(), [49].into()));
}
