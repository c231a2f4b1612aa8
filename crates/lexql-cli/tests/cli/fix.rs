//! `lexql diff --fix`, and the help of a diff.

use crate::lexql;

#[test]
fn what_is_left_is_reported_with_its_place() {
    let ran = lexql("diff --from mysql --to sqlite --fix", "SELECT \"a\";\nSELECT @b;\n");
    assert_eq!((ran.status, &*ran.out), (1, "SELECT 'a';\nSELECT @b;\n"));
    assert!(ran.err.contains("not mended") && ran.err.contains(":2:8"), "{}", ran.err);
    assert_eq!(lexql("diff --from mysql --to sqlite --fix", "SELECT \"a\";").status, 0);
}

#[test]
fn the_summary_names_a_setting_that_cures_most_rows() {
    let summary = |sql| lexql("diff --from sqlite --to mysql", sql).out;
    assert!(
        summary(r#"SELECT "a", "b", "c", "d", e == 1"#)
            .ends_with("ANSI_QUOTES in mysql would cure 4 of them\n")
    );
    assert!(!summary(r#"SELECT "a", e == 1"#).contains("would cure"));
}

#[test]
fn help_shows_a_line_break_as_no_escape() {
    assert!(
        lexql("diff --from mysql --to sqlite", r"SELECT 'a\nb'")
            .out
            .contains("help: write 'a<LF>b'")
    );
}
