//! Recognises the server's log, which is sometimes mistaken for a script.

/// No more of a line is searched.
const MAX_LINE_BYTES: usize = 512;
/// The severity of a message, in the formats `stderr` and `csvlog`.
const SEVERITIES: [&[u8]; 6] =
    [b"LOG:  ", b"ERROR:  ", b"FATAL:  ", b",LOG,00000,", b",ERROR,", b",FATAL,"];

/// Whether `text` starts with a line of a log in the format `stderr`, `csvlog` or `jsonlog`, such
/// as `2026-01-01 09:30:00 UTC [42] LOG:  checkpoint starting`.
pub(super) fn starts_like_log(text: &[u8]) -> bool {
    if text.starts_with(b"{\"timestamp\":\"") || text.starts_with(b"LOG:  ") {
        return true;
    }
    let mut has_time = false;
    for offset in 0..text.len().min(MAX_LINE_BYTES) {
        match &text[offset..] {
            // SQL can hold such a line only in a string or a comment.
            [b'\n' | b'\'' | b'$' | b'#', ..] | [b'-', b'-', ..] | [b'/', b'*', ..] => break,
            // This may be a quoted identifier. After the time, it may be a field of `csvlog`.
            [b'"', ..] if !has_time => break,
            // This is the `9:30:` of `09:30:00`.
            [b'0'..=b'9', b':', b'0'..=b'9', b'0'..=b'9', b':', ..] => has_time = true,
            rest if has_time && SEVERITIES.iter().any(|sign| rest.starts_with(sign)) => {
                return true;
            }
            _ => {}
        }
    }
    false
}
