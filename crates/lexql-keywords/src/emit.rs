//! Tables as Rust source, for build scripts.

use crate::GeneratedTable;
use crate::table::Parts;

impl GeneratedTable {
    /// A constant expression of type `KeywordTable<'static>`.
    ///
    /// Write it to a file in `OUT_DIR` and `include!` that. The including crate must depend on
    /// the same version of `lexql-keywords` as its build script.
    pub fn to_rust(&self) -> String {
        let Parts {
            seed,
            with_tail,
            first_id,
            displacements,
            slots,
            entries,
            forms,
            text,
            server_names,
        } = self.parts();
        format!(
            "{{
    use ::lexql_keywords::raw::{{Entry, Form, Parts, Slot}};
    static DISPLACEMENTS: [u16; {}] = {displacements:?};
    static SLOTS: [Slot; {}] = {slots:?};
    static ENTRIES: [Entry; {}] = {entries:?};
    static FORMS: [Form; {}] = {forms:?};
    ::lexql_keywords::KeywordTable::from_parts(Parts {{
        seed: {seed:?},
        with_tail: {with_tail},
        first_id: {first_id},
        displacements: &DISPLACEMENTS,
        slots: &SLOTS,
        entries: &ENTRIES,
        forms: &FORMS,
        text: {text:?},
        server_names: {server_names:?},
    }})
}}
",
            displacements.len(),
            slots.len(),
            entries.len(),
            forms.len(),
        )
    }

    /// Source for a `pub const` of type `KeywordId` for each word, named after the word.
    /// A word that starts with a digit or `_` gets none.
    pub fn ids_to_rust(&self) -> String {
        let named = self.table().iter().filter(|k| k.word().starts_with(char::is_alphabetic));
        named
            .map(|keyword| {
                let (word, index) = (keyword.word(), keyword.id().0);
                format!(
                    "/// The keyword `{word}`.\npub const {word}: ::lexql_keywords::KeywordId = \
                     ::lexql_keywords::KeywordId::from_index({index});\n"
                )
            })
            .collect()
    }
}
