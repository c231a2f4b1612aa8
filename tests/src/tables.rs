//! Checks of the outline, and of the tables that are found with it.

use lexql::dialect::Cursor;
use lexql::{Dialect, Token, tables};
use lexql_outline::{Item, LazyOutline, MAX_DEPTH, Outline};

use crate::assert_same;

/// Any bytes have an outline with one item for each significant token, tables and a summary.
pub fn check(dialect: &impl Dialect, input: &[u8]) {
    let items: Vec<Item> = Outline::new(dialect, input).collect();
    let outlined: Vec<Token> = items.iter().map(|item| item.token).collect();
    let tokens: Vec<Token> = Cursor::new(dialect, input).collect();
    assert_same(&outlined, &tokens, ("the outline's tokens", input));
    assert!(items.iter().all(|item| usize::from(item.depth) <= MAX_DEPTH));

    // Stopping and resuming the outline changes no item.
    let mut lazy = LazyOutline::default();
    for item in items.iter().step_by(3).filter(|item| !item.token.span().is_empty()) {
        assert_eq!(lazy.item_of(dialect, input, item.token), Some(*item));
    }

    let found = tables::list(dialect, input).unwrap_or_else(|unsure| unsure.tables().to_vec());
    for table in &found {
        assert_eq!(table.parts().collect::<Vec<_>>().join("."), table.name());
        assert!(table.accesses().next().is_some());
    }
    assert!(tables::summary(dialect, input).chars().count() <= 255);
}
