//! Several files are read at once, and the output does not show it.

use serde_json::{Value, json};

use crate::lexql;

/// Writes five scripts that each end with an error, and returns their folder and their paths. The
/// first is long, so that the others are done before it.
fn files() -> (tempfile::TempDir, Vec<String>) {
    let folder = tempfile::tempdir().unwrap();
    let mut paths = Vec::new();
    for (index, repeats) in [20_000, 1, 0, 3_000, 2].into_iter().enumerate() {
        let path = folder.path().join(format!("{index}.sql"));
        std::fs::write(&path, "SELECT a || b;\n".repeat(repeats) + "SELECT x'1';").unwrap();
        paths.push(path.to_str().unwrap().to_owned());
    }
    (folder, paths)
}

#[test]
fn rows_and_diagnostics_keep_the_order_of_the_files() {
    let (_folder, paths) = files();
    for command in ["tokens", "split", "digest", "diff --from mysql --to sqlite"] {
        let run = |paths: &str| lexql(&format!("{command} --format jsonl {paths}"), "");
        let all = run(&paths.join(" "));
        let each: Vec<_> = paths.iter().map(|path| run(path)).collect();
        let starts = each.iter().flat_map(|ran| ran.column("start").as_array().unwrap().clone());
        assert_eq!(all.column("start"), starts.collect::<Value>(), "{command}");
        assert_eq!(all.err, each.iter().map(|ran| &*ran.err).collect::<String>(), "{command}");
        assert_eq!(all.status, 1);
    }
}

#[test]
fn summaries_count_all_files() {
    let (_folder, paths) = files();
    let paths = paths.join(" ");
    let digests = lexql(&format!("digest --summary --format jsonl {paths}"), "");
    assert_eq!(digests.column("count"), json!([23_003]));
    let diff = lexql(&format!("diff --from mysql --to sqlite {paths}"), "");
    assert!(diff.out.contains("(23000 repeats not shown)"), "{}", diff.out);
}

#[test]
fn one_repeat_is_counted_in_the_singular() {
    let diff = lexql("diff --from mysql --to sqlite", "SELECT a || b;".repeat(4));
    assert!(diff.out.contains("(1 repeat not shown)"), "{}", diff.out);
}
