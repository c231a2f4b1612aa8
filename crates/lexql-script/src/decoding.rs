//! Converts a stream from UTF-16 or a legacy encoding to UTF-8, chunk by chunk.

use encoding_rs::{Decoder, DecoderResult, Encoding};

use crate::ScriptError;

/// The decoder gets this much more room than it has input, so that it can always write a character.
const SPARE_BYTES: usize = 16;

/// A conversion in progress. A chunk may end in the middle of a character.
pub(crate) struct Utf8Converter {
    decoder: Decoder,
    /// How many bytes of the stream it has read.
    read_len: u64,
}

impl Utf8Converter {
    /// Starts a conversion from `encoding`, which drops a byte-order mark.
    pub(crate) fn new(encoding: &'static Encoding) -> Self {
        Self { decoder: encoding.new_decoder_with_bom_removal(), read_len: 0 }
    }

    /// Appends `chunk` to `output` as UTF-8. At malformed input it fails, after it has appended the
    /// text before that.
    pub(crate) fn convert(
        &mut self,
        mut chunk: &[u8],
        is_last: bool,
        output: &mut Vec<u8>,
    ) -> Result<(), ScriptError> {
        loop {
            let filled = output.len();
            output.resize(filled + chunk.len() + SPARE_BYTES, 0);
            let room = &mut output[filled..];
            let (result, read, written) =
                self.decoder.decode_to_utf8_without_replacement(chunk, room, is_last);
            output.truncate(filled + written);
            self.read_len += read as u64;
            chunk = &chunk[read..];
            match result {
                DecoderResult::InputEmpty => return Ok(()),
                // UTF-8 can be longer than its input, so the next round makes more room.
                DecoderResult::OutputFull => {}
                // The decoder has read the bad bytes, and `read_after` more after them.
                DecoderResult::Malformed(malformed_len, read_after) => {
                    let encoding = self.decoder.encoding().name();
                    let offset =
                        self.read_len.saturating_sub(u64::from(malformed_len + read_after));
                    return Err(ScriptError::Malformed { encoding, offset });
                }
            }
        }
    }
}
