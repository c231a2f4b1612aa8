//! What a caller gives to the scanner: the text so far, and which pieces it wants.

use crate::client::Wait;

/// The result of a step that may need text which has not arrived yet.
pub(super) type Scan<T> = Result<T, Wait>;

/// The scanner cannot go on: it needs more text, or the script has ended.
pub(super) const PAUSE: Wait = Wait(());

/// Which pieces the caller wants to see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    All,
    /// All pieces, except that a `;` at the end of a line may be dropped with its line ends.
    Notable,
    Statements,
}

/// The text from the start of the current piece to the last byte that has arrived.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    pub(crate) bytes: &'a [u8],
    /// Whether the script ends with these bytes.
    pub(crate) is_whole: bool,
}

impl Text<'_> {
    /// Returns the byte at `position`, or `None` past the end of the script. It pauses if the byte
    /// may still arrive.
    #[inline(always)]
    pub(super) fn byte(self, position: usize) -> Scan<Option<u8>> {
        match self.bytes.get(position) {
            None if !self.is_whole => Err(PAUSE),
            byte => Ok(byte.copied()),
        }
    }

    /// Pauses until the byte at `position` has arrived or the script has ended.
    #[inline(always)]
    pub(super) fn wait_for(self, position: usize) -> Scan<()> {
        self.byte(position)?;
        Ok(())
    }

    /// Whether the text has `expected` at `position`. It pauses only if the bytes so far all match.
    #[inline(always)]
    pub(super) fn has(self, position: usize, expected: &[u8]) -> Scan<bool> {
        for (index, &byte) in expected.iter().enumerate() {
            if self.byte(position + index)? != Some(byte) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comparison_pauses_only_if_more_text_could_change_it() {
        let partial = Text { bytes: b"1 -", is_whole: false };
        assert_eq!(partial.has(2, b"--"), Err(PAUSE));
        assert_eq!(partial.has(2, b"/*"), Ok(false));
        assert_eq!(Text { is_whole: true, ..partial }.has(2, b"--"), Ok(false));
    }
}
