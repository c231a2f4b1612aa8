//! Files that are not scripts, odd entries of folders, and output that cannot be written.

use std::process::Command;

use rstest::rstest;

use crate::{LEXQL, lexql};

/// The first bytes of what `pg_dump` 15 writes in its custom and directory formats.
const PG_DUMP_START: &[u8] = b"PGDMP\x01\x0e\0\x04\x08\x01\x01\0\0\0";

#[rstest]
fn a_linked_folder_and_a_fifo_are_skipped_with_a_message(#[values("check", "log")] command: &str) {
    let folder = tempfile::tempdir().unwrap();
    let other = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(other.path(), folder.path().join("linked")).unwrap();
    let fifo = folder.path().join("pipe.log.sql");
    assert!(Command::new("mkfifo").arg(fifo).status().unwrap().success());
    std::fs::write(folder.path().join("empty.log.sql"), "").unwrap();

    let ran = lexql(&format!("{command} {}", folder.path().display()), "");
    assert_eq!(ran.status, 0);
    assert!(ran.err.contains("linked is skipped, because it is a symbolic link"), "{}", ran.err);
    assert!(ran.err.contains("pipe.log.sql is skipped, because it is not a regular file"));
}

#[test]
fn each_format_of_pg_dump_is_named() {
    let mut tar = b"toc.dat".to_vec();
    tar.resize(257, 0);
    tar.extend(b"ustar");
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("toc.dat"), PG_DUMP_START).unwrap();
    let directory = lexql(&format!("check {}", folder.path().display()), "");
    for ran in [lexql("check", PG_DUMP_START), lexql("check", tar), directory] {
        assert!(ran.status == 2 && ran.err.contains("pg_restore"), "{}", ran.err);
    }
}

#[rstest]
#[case("2026-01-01 00:00:00.000 UTC [1] LOG:  statement: SELECT 1", true)]
#[case("2026-01-01 00:00:00.000 UTC,\"ann\",\"shop\",1,,,,,,,0,LOG,00000,\"x\"", true)]
#[case("{\"timestamp\":\"2026-01-01 00:00:00.000 UTC\"}", true)]
#[case("SELECT '2026-01-01 00:00:00.000 UTC [1] LOG:  x';", false)]
#[case("-- 2026-01-01 00:00:00.000 UTC [1] LOG:  x", false)]
fn a_log_of_postgresql_is_not_taken_for_a_script(#[case] text: &str, #[case] is_log: bool) {
    for dialect in ["postgresql", "mysql"] {
        let ran = lexql(&format!("check --format concise -d {dialect}"), text);
        assert_eq!(ran.out.contains("[log-file]"), is_log, "{}", ran.out);
    }
}

#[cfg(target_os = "linux")]
#[rstest]
#[case("--help")]
#[case("--version")]
#[case("help log")]
#[case("split -h")]
#[case("completions bash")]
#[case("keywords")]
#[case("check -e 1")]
#[case("digest --summary -e 1")]
#[case("log /dev/null")]
fn output_that_cannot_be_written_fails_the_run(#[case] arguments: &str) {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let ran = Command::new(LEXQL).args(arguments.split(' ')).stdout(full).output().unwrap();
    assert_eq!(ran.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&ran.stderr).contains("cannot write the output"));
}
