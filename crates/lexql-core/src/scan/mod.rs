//! Scanning kernels. Each has a safe twin in [`portable`], and only the files of single processors hold `unsafe` code.
//!
//! Every function takes the whole input and an offset, and reads nothing outside the input.

mod chunk;
mod isa;
#[cfg(lanes)]
mod lanes;
mod masks;
mod portable;
mod skipping;
mod stops;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86;

pub(crate) use chunk::CHUNK;
pub use chunk::with_chunk;
pub use isa::InstructionSet;
pub use masks::AsciiSet;
use masks::below;
pub(crate) use masks::{BLOCK, ByteTable, Job, Kernels};
pub use stops::{Ends, Skipped, Stops};

/// Calls the kernel on 16-byte vectors, or its portable twin.
macro_rules! inline_kernel {
    ($isa:ident, $name:ident($($arg:expr),*)) => {{
        #[cfg(lanes)]
        if $isa != InstructionSet::portable() {
            return lanes::$name($($arg),*);
        }
        let _ = $isa;
        portable::$name($($arg),*)
    }};
}

/// The end of the ASCII letters, digits and `_` from `at` on.
#[inline(always)]
pub(crate) fn common_word_end(isa: InstructionSet, input: &[u8], at: usize) -> usize {
    inline_kernel!(isa, common_word_end(input, at))
}

/// The end of the hex digits from `at` on.
#[inline]
pub(crate) fn hex_end(isa: InstructionSet, input: &[u8], at: usize) -> usize {
    inline_kernel!(isa, hex_end(input, at))
}

/// The first of `bytes` from `at` on, or else the length of the input.
#[inline(always)]
pub(crate) fn find_any<const N: usize>(
    isa: InstructionSet,
    input: &[u8],
    at: usize,
    bytes: [u8; N],
) -> usize {
    inline_kernel!(isa, find_any(input, at, bytes))
}

/// The first `quote` from `at` on that no backslash hides. Otherwise the length of the input, or
/// the offset of a last backslash that has yet to hide a byte.
pub(crate) fn find_unescaped(
    isa: InstructionSet,
    input: &[u8],
    at: usize,
    quote: u8,
) -> Result<usize, usize> {
    isa.run(masks::FindUnescaped { input, at, quote })
}

/// How many line feeds `input` holds.
#[inline]
pub fn count_lines(isa: InstructionSet, input: &[u8]) -> usize {
    let is_feed = |byte: u8| usize::from(byte == b'\n');
    match *input {
        [] => 0,
        [only] => is_feed(only),
        [first, second] => is_feed(first) + is_feed(second),
        _ => isa.run(masks::CountLines(input)),
    }
}
