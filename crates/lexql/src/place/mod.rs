//! Lines and columns.
//!
//! A line ends with LF, and so with CRLF. A byte that is not valid in the session's character set
//! is one character. A byte-order mark at the start is no character, but is three bytes.

mod cursor;
mod excerpt;
mod index;
mod position;

pub use cursor::PlaceCursor;
pub use excerpt::Excerpt;
pub use index::LineIndex;
pub use position::{Place, Unit};
