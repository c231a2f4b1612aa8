//! Writes a table as Rust source, so that a build script can generate it at compile time.

use crate::GeneratedTable;
use crate::parts::Parts;

impl GeneratedTable {
    /// Returns the table as a constant expression of type `KeywordTable<'static>`.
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

    /// Returns source with a `pub const` of type `KeywordId` for each word, named after the word.
    /// A word that starts with a digit or `_` gets none.
    pub fn ids_to_rust(&self) -> String {
        let mut source = String::new();
        for keyword in self.table().iter() {
            let word = keyword.word();
            let id = keyword.id().0;
            if word.starts_with(char::is_alphabetic) {
                source += &format!(
                    "/// The keyword `{word}`.\npub const {word}: ::lexql_keywords::KeywordId = \
                     ::lexql_keywords::KeywordId::from_index({id});\n"
                );
            }
        }
        source
    }
}
