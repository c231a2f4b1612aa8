//! The forward pass. `outline` has its state, and `dispatch` sends each token to the function for
//! what is expected at its position. Start reading there.
//!
//! | File | Reads |
//! | --- | --- |
//! | `statements` | the start of a statement, and the blocks of a routine |
//! | `with` | `WITH` lists |
//! | `clauses` | the keywords that start a clause wherever they stand, such as `FROM` |
//! | `table_lists` | tables, their aliases and joins |
//! | `expressions` | operands and operators |
//! | `identifiers` | identifiers and their qualifiers |
//! | `definitions` | `CREATE`, `ALTER` and `DROP` |
//! | `punctuation` | commas, parentheses and symbols |
//! | `calls` | whether the word before a `(` is called |
//! | `quoted` | whether `"a"` may be a string |
//! | `skipping`, `rows` | nothing: they pass over what names no table |
//!
//! The functions are named for what they do to the state:
//!
//! - `read_x` returns the role of the current token, and sets `level.expect` for the next one. If it
//!   leaves that alone, the same thing is still expected, as a table is after `LATERAL`. One that
//!   returns an `Option` gives `None`, and changes nothing, if the token is not an `x`.
//! - `take_x` looks ahead. If it returns true, the later tokens of `x` will be passed as keywords
//!   without being read, as the `BY` of `GROUP BY` is.
//! - `start_x` sets up the level for a new statement or clause.
//!
//! A *phrase* is a pattern for the tokens after the current one, as `take_phrase` and
//! `next_matches` take it. Its steps are separated by spaces, and it ignores ASCII case.
//!
//! | Step | Matches | Example |
//! | --- | --- | --- |
//! | `AS`, `>>` | that unquoted word or that symbol | `TIME ZONE` |
//! | `A\|B` | either of them | `FIRST\|NEXT` |
//! | `[A]` | that word, or nothing | `[NOT] EXISTS` |
//! | `?` | any one token but a parenthesis, a comma or a semicolon | `? AS` matches `w AS` |
//!
//! A dialect lists phrases of its own by `PhraseKind`. Those include the current token, and
//! `take_dialect_phrase` matches them.
//!
//! Two rules keep it safe on syntax that it does not know. Tables are found from reserved words and
//! commas alone, so losing track of an expression hides none. And a word before `(` is a call unless
//! it surely is not.

mod calls;
mod clauses;
mod definitions;
mod dispatch;
mod expressions;
mod identifiers;
mod level;
mod lookahead;
mod outline;
mod punctuation;
mod quoted;
mod rows;
mod skipping;
mod statements;
mod table_lists;
mod window;
mod with;

pub use outline::{MAX_DEPTH, Outline, Unfinished};
pub(crate) use outline::{Suspended, may_quote_strings};
