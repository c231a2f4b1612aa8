//! What PostgreSQL's dumps look like.

use lexql_script::client::{Form, Origin};

pub(super) const DUMP_FORMS: &[Form] = &[
    Form::table("COPY ?"),
    Form::table("CREATE [UNLOGGED] [FOREIGN] TABLE [IF] [NOT] [EXISTS] ?"),
    // These would not load without the other table.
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

pub(super) fn recognise(text: &[u8]) -> Option<Origin> {
    const STARTS: [&[u8]; 4] = [
        b"-- PostgreSQL database",
        b"SET statement_timeout",
        b"SET standard_conforming_strings",
        b"SELECT pg_catalog.",
    ];
    let is_copy = text.starts_with(b"COPY ") && {
        let line = text.split(|&byte| matches!(byte, b'\n' | b';')).next().unwrap_or_default();
        line.last_chunk::<10>().is_some_and(|end| end.eq_ignore_ascii_case(b"FROM stdin"))
    };
    (is_copy || STARTS.iter().any(|start| text.starts_with(start))).then_some(Origin::Script)
}
