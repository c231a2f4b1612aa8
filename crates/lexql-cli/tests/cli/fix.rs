//! `lexql diff --fix`, and the help of a diff.

use crate::lexql;

#[test]
fn what_is_not_fixed_is_reported_with_its_position() {
    let ran = lexql("diff --from mysql --to sqlite --fix", "SELECT \"a\";\nSELECT @b;\n");
    assert_eq!((ran.status, &*ran.out), (1, "SELECT 'a';\nSELECT @b;\n"));
    assert!(ran.err.contains("not fixed") && ran.err.contains(":2:8"), "{}", ran.err);
    assert_eq!(lexql("diff --from mysql --to sqlite --fix", "SELECT \"a\";").status, 0);
}

#[test]
fn the_summary_names_a_setting_that_removes_most_differences() {
    let summary = |sql| lexql("diff --from sqlite --to mysql", sql).out;
    assert!(
        summary(r#"SELECT "a", "b", "c", "d", e == 1"#)
            .ends_with("ANSI_QUOTES in mysql would remove 4 of these differences\n")
    );
    assert!(!summary(r#"SELECT "a", e == 1"#).contains("would remove"));
}

#[test]
fn help_shows_a_line_break_as_no_escape() {
    assert!(
        lexql("diff --from mysql --to sqlite", r"SELECT 'a\nb'")
            .out
            .contains("help: write 'a<LF>b'")
    );
}
