//! The scanner finds where the next piece of a script ends: a statement, a terminator, a client
//! command, a block of data, or the whitespace and comments between them (trivia).
//!
//! It does not tokenize. A vector routine of `lexql-core`, called *the kernel* here, skips code and
//! quotes 64 bytes at a time. It stops at terminators, comments and the bytes that the dialect's
//! [`Client`](crate::client::Client) wants to see, and the scanner decides what each stop means.
//!
//! # Phases
//!
//! ```text
//! Between ──▶ Statement ──▶ Ending ──▶ Between ──▶ …
//!    ├──▶ Data ──▶ Between      on the line after `COPY t FROM stdin;`
//!    └──▶ AfterQuit             at the first code after `quit`
//! ```
//!
//! In `Between` the scanner returns trivia and commands, until it meets code. In `Statement` it
//! looks for a terminator outside quotes and comments, and returns the statement up to its last
//! token. It has read further than that by then, so in `Ending` it returns the rest: the trivia
//! after the last token, and the terminator. (In `Raw`, the whole input is one statement.)
//!
//! # Pausing
//!
//! The scanner owns no text and reads no file. Each call of [`Scanner::next`] is given the text
//! from the start of the current piece to the last byte that has arrived. Every `usize` position in
//! this module counts from that start.
//!
//! When a decision needs a byte that has not arrived, [`Text::byte`] fails with `PAUSE`, and `?`
//! carries that up to `next`. The fields of [`Scanner`] hold all progress, so the next call goes on
//! at the same position. That is how one implementation serves slices, readers and pushed chunks.
//! It takes two rules:
//!
//! - Look first, then change state. Code that has paused runs again.
//! - Never decide from how much text there is. The pieces must not depend on the chunks.
//!
//! # The client
//!
//! Quotes and comments come from the dialect's class map. For all else the scanner calls the
//! client:
//!
//! | Method | When | The client |
//! | --- | --- | --- |
//! | `rules` | once | lists the bytes that it wants to see, such as `\` |
//! | `at_stop` | at those bytes, and where a statement could start | says what is there, or waits |
//! | `stays_open` | at a terminator | says whether the statement goes on, as a trigger's does |
//! | `run` | when a statement has ended | applies it to the session, as for `SET NAMES` |
//!
//! # An example
//!
//! This MySQL script arrives in two chunks, and the first ends inside the string:
//!
//! ```text
//! DELIMITER //
//! SELECT 'a//b' -- why
//! //
//! ```
//!
//! 1. `Between`: at the `D`, the client sets the terminator and answers that 12 bytes are a
//!    command. That is the first piece. The line feed after it is the second.
//! 2. At the `S` the client has nothing to say, so the phase becomes `Statement`.
//! 3. The kernel gets to the end of the chunk inside a quote. The scanner records the open quote
//!    and pauses. With the second chunk it finds the closing quote, so the `//` in there ends
//!    nothing.
//! 4. The comment is skipped, and the end of the code stays at the closing quote.
//! 5. At `//` the client says that the statement does not stay open, and runs it. The third piece
//!    is `SELECT 'a//b'`.
//! 6. `Ending`: the comment and the terminator are returned without being read again.
//!
//! ```
//! # use lexql::{MySql, script::Splitter};
//! let mut splitter = Splitter::new(&MySql::default());
//! let mut pieces = Vec::new();
//! for chunk in ["DELIMITER //\nSELECT 'a/", "/b' -- why\n//"] {
//!     splitter.push(chunk);
//!     while let Some(piece) = splitter.next_piece()? {
//!         pieces.push(piece.text().into_owned());
//!     }
//! }
//! assert_eq!(pieces, ["DELIMITER //", "\n", "SELECT 'a//b'", " -- why\n", "//"]);
//! # Ok::<(), lexql::script::ScriptError>(())
//! ```
//!
//! # Files
//!
//! Start with `state`, which has the fields, and `driver`, which has the main loop.
//!
//! | File | Job |
//! | --- | --- |
//! | `between`, `statement`, `ending`, `data` | the phases |
//! | `stops` | what happens at a stop inside a statement |
//! | `asking` | calls to the client |
//! | `enclosures` | quotes and comments |
//! | `lexing` | tokens whose end only the lexer can find |
//! | `embedded` | commands and data in the middle of a statement |
//! | `fast_path`, `lookahead` | a shortcut for runs of ordinary statements, with the same result |
//! | `parts` | giving up the start of a very long statement |
//! | `limits` | the bounds on memory |
//! | `input`, `progress` | the types for the text, and for what is known of a statement |

mod asking;
mod between;
mod data;
mod driver;
mod embedded;
mod enclosures;
mod ending;
mod fast_path;
mod input;
mod lexing;
mod limits;
mod lookahead;
mod parts;
mod progress;
mod restart;
mod state;
mod statement;
mod stops;
#[cfg(test)]
mod tests;

pub(crate) use input::{Text, Wanted};
pub(crate) use state::Scanner;
