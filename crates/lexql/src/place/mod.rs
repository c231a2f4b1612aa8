//! Converts between byte offsets and positions, which are lines and columns.
//!
//! A line ends with LF, and so with CRLF. A byte that is not valid in the session's character set
//! is one character. A byte-order mark at the start takes no column, unless columns count bytes.

mod cursor;
mod excerpt;
mod index;
mod position;

pub use cursor::PlaceCursor;
pub use excerpt::Excerpt;
pub use index::LineIndex;
pub(crate) use position::is_utf8_continuation;
pub use position::{Place, Unit};
