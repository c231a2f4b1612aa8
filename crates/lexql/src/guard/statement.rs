//! How a statement starts: its verb, `WITH`, and `EXPLAIN`.

use super::cursor::Cursor;
use crate::{Dialect, Kind, Mark};

pub(super) const QUERY_VERBS: &[&str] = &["SELECT", "VALUES", "TABLE"];

/// The first keyword of a statement in upper case, after any `(`. For `WITH` it is that of the main
/// statement. `None` if it starts with no keyword.
///
/// ```
/// use lexql::Sqlite;
/// use lexql::guard::verb;
///
/// assert_eq!(verb(&Sqlite::default(), "with a as (select 1) delete from t"), Some("DELETE"));
/// ```
pub fn verb<'d>(dialect: &'d impl Dialect, query: &(impl AsRef<[u8]> + ?Sized)) -> Option<&'d str> {
    let mut cursor = Cursor::new(dialect, query.as_ref());
    while cursor.eat_mark(Mark::LeftParen) || skip_with(&mut cursor) {}
    Some(dialect.keywords().get(cursor.ahead?.keyword()?)?.word())
}

/// Moves to the main statement, if a `WITH` comes next that can be followed.
fn skip_with(at: &mut Cursor<'_>) -> bool {
    let mut cursor = at.clone();
    if !take_with(&mut cursor) {
        return false;
    }
    while take_part_head(&mut cursor) && skip_to_closer(&mut cursor) && take_part_tail(&mut cursor)
    {
        if !cursor.eat_mark(Mark::Comma) {
            *at = cursor;
            return true;
        }
    }
    false
}

fn skip_to_closer(cursor: &mut Cursor<'_>) -> bool {
    let mut depth = 1usize;
    while depth > 0
        && let Some(token) = cursor.take()
    {
        depth += usize::from(token.mark() == Some(Mark::LeftParen));
        depth -= usize::from(token.mark() == Some(Mark::RightParen));
    }
    depth == 0
}

/// `WITH [RECURSIVE]`
pub(super) fn take_with(cursor: &mut Cursor<'_>) -> bool {
    let is_with = cursor.eat(&["WITH"]);
    let later = (is_with && cursor.sees(&["RECURSIVE"])).then(|| cursor.later());
    if let Some(later) =
        later.filter(|later| !later.sees(&["AS"]) && !later.sees_mark(Mark::LeftParen))
    {
        *cursor = later;
    }
    is_with
}

fn take_names(cursor: &mut Cursor<'_>) -> bool {
    while cursor.eat_name() {
        if !cursor.eat_mark(Mark::Comma) {
            return true;
        }
    }
    false
}

/// `name [(names)] AS [[NOT] MATERIALIZED] (`
pub(super) fn take_part_head(cursor: &mut Cursor<'_>) -> bool {
    cursor.eat_name()
        && (!cursor.eat_mark(Mark::LeftParen)
            || take_names(cursor) && cursor.eat_mark(Mark::RightParen))
        && cursor.eat(&["AS"])
        && (!cursor.eat(&["NOT"]) | cursor.eat(&["MATERIALIZED"]))
        && cursor.eat_mark(Mark::LeftParen)
}

/// The `SEARCH` and `CYCLE` clauses after a part. Their names can spell verbs, so each word counts.
pub(super) fn take_part_tail(cursor: &mut Cursor<'_>) -> bool {
    let set = |c: &mut Cursor<'_>| c.eat(&["SET"]) && c.eat_name();
    let constant = |c: &mut Cursor<'_>| c.eat_if(|token| token.mark().is_none());
    let search = |c: &mut Cursor<'_>| {
        c.eat(&["DEPTH", "BREADTH"])
            && c.eat(&["FIRST"])
            && c.eat(&["BY"])
            && take_names(c)
            && set(c)
    };
    let values =
        |c: &mut Cursor<'_>| !c.eat(&["TO"]) || constant(c) && c.eat(&["DEFAULT"]) && constant(c);
    let cycle = |c: &mut Cursor<'_>| {
        take_names(c)
            && (c.eat(&["RESTRICT"]) || set(c) && values(c) && c.eat(&["USING"]) && c.eat_name())
    };
    (!cursor.eat(&["SEARCH"]) || search(cursor)) && (!cursor.eat(&["CYCLE"]) || cycle(cursor))
}

/// Whether all that is left is `table [column]`.
pub(super) fn is_described_table(mut cursor: Cursor<'_>) -> bool {
    let is_name = cursor.ahead.is_some_and(|token| !token.is_reserved());
    let is_table =
        is_name && cursor.eat_name() && (!cursor.eat_mark(Mark::Dot) || cursor.eat_name());
    cursor.eat_name();
    is_table && cursor.sees_end()
}

/// Moves past the options of `EXPLAIN`.
pub(super) fn take_explain_options(cursor: &mut Cursor<'_>) {
    let mut inside = cursor.clone();
    if inside.eat_mark(Mark::LeftParen) && !inside.sees(QUERY_VERBS) && !inside.sees(&["WITH"]) {
        while inside.eat_name()
            || inside.eat_mark(Mark::Comma)
            || inside.eat_if(|token| token.kind() == Kind::Integer)
        {}
        if inside.eat_mark(Mark::RightParen) {
            *cursor = inside;
        }
    }
    while cursor.eat(&["ANALYZE", "ANALYSE", "VERBOSE", "EXTENDED", "PARTITIONS", "QUERY", "PLAN"])
        || cursor.eat(&["FORMAT"]) && cursor.eat_mark(Mark::Equal) && cursor.eat_name()
    {}
}
