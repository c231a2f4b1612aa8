//! Summarizes a query for OpenTelemetry: `SELECT * FROM orders WHERE id = 1` is `SELECT orders`.

use lexql_outline::{Item, Name, Outline, Role, TableCollector, Word};

use crate::{Dialect, Kind, Mark};

/// The most characters that OpenTelemetry allows in a summary.
const MAX_CHARACTERS: usize = 255;

/// The operations and tables of the first statement of `query`, in their order and spelling. It is
/// OpenTelemetry's `db.query.summary`, which names a span and holds no literal.
///
/// For `CREATE`, `ALTER` and `DROP` it is the statement type, the kind of object and its name. It
/// stops before the first item that would take it past 255 characters.
///
/// ```
/// use lexql::Sqlite;
/// use lexql::tables::summary;
///
/// let session = Sqlite::default();
/// let query = "INSERT INTO archive SELECT * FROM [Order Details] d WHERE d.year < 2020";
/// assert_eq!(summary(&session, query), "INSERT archive SELECT [Order Details]");
/// assert_eq!(summary(&session, "CREATE UNIQUE INDEX by_name ON t (name)"), "CREATE INDEX by_name");
/// ```
pub fn summary(dialect: &impl Dialect, query: &(impl AsRef<[u8]> + ?Sized)) -> String {
    summarize(dialect, query.as_ref())
}

fn summarize(dialect: &dyn Dialect, query: &[u8]) -> String {
    let mut outline = Outline::new(dialect, query);
    // Empty statements at the start, as in `; SELECT 1`, do not count as the first.
    while outline.next_is(Mark::Semicolon) {
        outline.next();
    }
    let names = match outline.next_word() {
        Word::Create | Word::Alter | Word::Drop => names_of_definition(&mut outline),
        _ => operations_and_tables(&mut outline),
    };
    join(dialect, query, &names)
}

/// The next item of the current statement.
fn next_item(outline: &mut Outline<'_>) -> Option<Item> {
    outline.next_skipping_operands().filter(|item| item.token.mark() != Some(Mark::Semicolon))
}

/// Collects the summary of a `CREATE`, `ALTER` or `DROP`: `CREATE INDEX by_name`, or
/// `DROP TABLE a b`. Only a `DROP` of tables or views can name more than one object.
fn names_of_definition(outline: &mut Outline<'_>) -> Vec<Name> {
    let Some(statement_type) = outline.next() else { return Vec::new() };
    let mut names = vec![Name::new(statement_type.token)];
    // This is the kind of object, such as `TABLE` or `INDEX`. It is `Other` until that is read.
    let mut kind = Word::Other;
    // Each name takes at least one character, so more names than this could never be shown.
    while names.len() < MAX_CHARACTERS
        && let Some(item) = next_item(outline)
    {
        let has_tables = matches!(kind, Word::Table | Word::Tables | Word::View);
        match item.role {
            Role::ObjectKind => {
                kind = item.word;
                names.push(Name::new(item.token));
            }
            Role::Table(_) | Role::Object if kind != Word::Other => {
                // The table of `CREATE INDEX ON t` is not the object, and a string may be a secret.
                if (has_tables || item.role == Role::Object) && item.token.kind() != Kind::String {
                    names.push(outline.name_of(&item));
                }
                if !has_tables || statement_type.word != Word::Drop {
                    break;
                }
            }
            // A nested statement starts, such as the body of a routine, which is not summarized.
            Role::Operation => break,
            _ => {}
        }
    }
    names
}

/// Collects the summary of any other statement: `INSERT archive SELECT orders`. The tables are known
/// only at its end, so they are sorted in among the operations then.
fn operations_and_tables(outline: &mut Outline<'_>) -> Vec<Name> {
    let mut collector = TableCollector::default();
    let mut names = Vec::new();
    // The first token other than a parenthesis.
    let mut first: Option<Item> = None;
    while let Some(item) = next_item(outline) {
        collector.add(outline, item);
        let is_shown = match first {
            None => is_first_keyword(&item),
            Some(first) => is_later_operation(&item) || belongs_to(&first, &item),
        };
        // Each name takes at least one character, so more names than this could never be shown.
        if is_shown && names.len() < MAX_CHARACTERS {
            names.push(outline.name_of(&item));
        }
        if first.is_none() && item.token.mark().is_none() {
            first = Some(item);
        }
    }
    names.extend(collector.finish(outline).map(|mention| mention.name));
    // From this offset on, the query nests too deeply or names too many tables. What was found
    // there may be no table, so it is left out.
    if let Some(offset) = collector.unsure_at() {
        names.retain(|name| name.span().start < offset);
    }
    names.sort_by_key(|name| name.last().start());
    names
}

/// Whether `item` is a keyword that starts the statement. Any such keyword is shown.
fn is_first_keyword(item: &Item) -> bool {
    let is_keyword = item.token.kind() == Kind::Keyword || item.word != Word::Other;
    item.role == Role::Operation && is_keyword
}

/// Whether `item` starts a subquery, a CTE's body, or the main statement after a `WITH`.
fn is_later_operation(item: &Item) -> bool {
    use Word::{Delete, Insert, Merge, Replace, Select, Table, Update};
    item.role == Role::Operation
        && matches!(item.word, Select | Table | Insert | Replace | Update | Delete | Merge)
}

/// Whether `item` is the `TABLE` of `RENAME TABLE`, or the procedure of `CALL`.
fn belongs_to(first: &Item, item: &Item) -> bool {
    match first.word {
        Word::Rename => {
            item.role == Role::Keyword && matches!(item.word, Word::Table | Word::Tables)
        }
        Word::Call => item.role == Role::Object,
        _ => false,
    }
}

/// Joins as many `names` as fit, each as it is written but without whitespace around its dots.
fn join(dialect: &dyn Dialect, query: &[u8], names: &[Name]) -> String {
    let mut summary = String::new();
    for name in names {
        let len_before = summary.len();
        for (index, part) in name.parts().iter().enumerate() {
            if !summary.is_empty() {
                summary.push(if index == 0 { ' ' } else { '.' });
            }
            // A dot stands in for an omitted part, as in `shop..t`, and has been written already.
            if part.kind() != Kind::Mark {
                summary.push_str(&dialect.decode_lossy(part.text(query)));
            }
        }
        // The length in bytes is a cheap upper bound on the number of characters.
        if summary.len() > MAX_CHARACTERS && summary.chars().count() > MAX_CHARACTERS {
            summary.truncate(len_before);
            break;
        }
    }
    summary
}
