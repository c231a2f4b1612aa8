//! Describes the output of `pg_dump`, to recognize a dump and to extract one table from it.

use lexql_script::client::Form;

/// How the statements of a dump relate to a table. In a pattern, `?` is the name that decides
/// whether the statement is kept. [`Form`] has the rest of the syntax.
pub(super) const DUMP_FORMS: &[Form] = &[
    Form::table("COPY ?"),
    Form::table("CREATE [UNLOGGED] [FOREIGN] TABLE [IF] [NOT] [EXISTS] ?"),
    // A foreign key or an attached partition would not load without the other table.
    Form::table("ALTER TABLE [ONLY] ? ADD CONSTRAINT * FOREIGN KEY * REFERENCES ?"),
    Form::other("ALTER TABLE [ONLY] ? ATTACH"),
    Form::owner("ALTER TABLE [ONLY] ? ALTER * SEQUENCE NAME ?"),
    // Older dumps alter sequences as tables.
    Form::addition("ALTER TABLE ? OWNER"),
    Form::table("ALTER [FOREIGN] TABLE [IF] [EXISTS] [ONLY] ?"),
    Form::table("CREATE [UNIQUE] [CONSTRAINT] INDEX|TRIGGER|POLICY * ON [ONLY] ?"),
    Form::table("COMMENT ON TABLE ?"),
    Form::table("COMMENT ON COLUMN ?."),
    Form::table("GRANT|REVOKE * ON TABLE ?"),
    Form::table("ALTER SEQUENCE * OWNED BY ?."),
    Form::definition(
        "CREATE [OR] [REPLACE] [UNLOGGED] SCHEMA|TYPE|DOMAIN|SEQUENCE|FUNCTION|COLLATION ?",
    ),
    Form::addition("ALTER SCHEMA|TYPE|DOMAIN|SEQUENCE|FUNCTION|COLLATION ?"),
    Form::addition("SELECT pg_catalog . setval ( ?"),
    Form::session("SELECT pg_catalog . set_config"),
    Form::session("CREATE EXTENSION|DATABASE"),
    Form::session("RESET|END"),
];

/// Whether `text` starts with a comment or statement that is a sure sign of a PostgreSQL dump.
pub(super) fn looks_like_dump(text: &[u8]) -> bool {
    const STARTS: [&[u8]; 4] = [
        b"-- PostgreSQL database",
        b"SET statement_timeout",
        b"SET standard_conforming_strings",
        b"SELECT pg_catalog.",
    ];
    is_copy_from_stdin(text) || STARTS.iter().any(|start| text.starts_with(start))
}

/// Whether `text` starts with a line such as `COPY t (a, b) FROM stdin;`.
fn is_copy_from_stdin(text: &[u8]) -> bool {
    const ENDING: &[u8] = b"FROM stdin";
    if !text.starts_with(b"COPY ") {
        return false;
    }
    let line = text.split(|&byte| matches!(byte, b'\n' | b';')).next().unwrap_or_default();
    line[line.len().saturating_sub(ENDING.len())..].eq_ignore_ascii_case(ENDING)
}
