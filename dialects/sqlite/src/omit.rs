//! Lists the features that a build of SQLite can leave out.
//!
//! In a build with `SQLITE_OMIT_WINDOWFUNC`, for example, `PARTITION` is an identifier.

/// The bit that `build.rs` gave each feature in the keyword table.
mod bit {
    include!(concat!(env!("OUT_DIR"), "/feature_bits.rs"));
}

/// Declares the flags, and their names in a dialect string, from one list.
macro_rules! omit {
    ($(#[$meta:meta])* pub struct Omit; $($name:ident: $doc:literal,)*) => {
        bitflags::bitflags! {
            $(#[$meta])*
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
            pub struct Omit: u32 { $(#[doc = $doc] const $name = bit::$name;)* }
        }

        pub(crate) const OPTIONS: &[&str] = &[$(concat!("OMIT_", stringify!($name))),*];
    };
}

omit! {
    /// Features that a build of SQLite leaves out. A keyword that only they use is an identifier.
    ///
    /// The numbers of the bits may change between releases; the names do not.
    ///
    /// ```
    /// use lexql_core::Dialect;
    /// use lexql_sqlite::{Omit, Sqlite};
    ///
    /// let sqlite = Sqlite::default().with_omitted(Omit::WINDOWFUNC);
    /// assert!(sqlite.keywords().lookup("partition").is_none());
    /// ```
    pub struct Omit;
    ALTER: "`ALTER TABLE`",
    ANALYZE: "`ANALYZE`",
    ATTACH: "`ATTACH` and `DETACH`",
    AUTOINCR: "`AUTOINCREMENT`",
    CAST: "`CAST`",
    COMPOUND: "Compound selects, such as `UNION`",
    CONFLICT: "`ON CONFLICT` clauses",
    CTE: "Common table expressions",
    EXPLAIN: "`EXPLAIN`",
    FKEY: "Foreign keys",
    GENCOL: "Generated columns",
    PRAGMA: "`PRAGMA`",
    REINDEX: "`REINDEX`",
    RETURNING: "`RETURNING`",
    TRIGGER: "Triggers",
    UPSERT: "`DO NOTHING` and `DO UPDATE`",
    VACUUM: "`VACUUM`",
    VIEW: "Views",
    VTAB: "Virtual tables",
    WINDOWFUNC: "Window functions",
}

impl Omit {
    /// Parses an option of a dialect string, in any case. It may have the name of the flag, as in
    /// `OMIT_FKEY`, or that of SQLite's build option, as in `SQLITE_OMIT_FOREIGN_KEY`.
    pub(crate) fn from_option(option: &str) -> Option<Self> {
        let option = option.to_ascii_uppercase();
        let name = option.trim_start_matches("SQLITE_").strip_prefix("OMIT_")?;
        Some(match name {
            "ALTERTABLE" => Self::ALTER,
            "AUTOINCREMENT" => Self::AUTOINCR,
            "COMPOUND_SELECT" => Self::COMPOUND,
            "CONFLICT_CLAUSE" => Self::CONFLICT,
            "FOREIGN_KEY" => Self::FKEY,
            "GENERATED_COLUMNS" => Self::GENCOL,
            "VIRTUALTABLE" => Self::VTAB,
            _ => return Self::from_name(name),
        })
    }
}
