//! Writes the records of `--format jsonl` straight into the output's buffer, without allocating.
//!
//! A record is one JSON object on a line of its own:
//!
//! ```text
//! put_record(out, Some("a.sql"), |object| { object.number("count", 7); });
//! {"file":"a.sql","count":7}
//! ```

use lexql::Dialect;
use lexql::binding::decodable_chunks;

use crate::output::Output;
use crate::text::{find_byte, is_unsafe};

/// Longer text does not take the fast path of [`Object::sql_text`], so that it fits in a `Line`.
const MAX_VERBATIM_LEN: usize = 64;

/// The two keys under which bytes of SQL are written. JSON strings are Unicode and SQL need not be,
/// so the exact bytes are added in hex if decoding changes them.
#[derive(Clone, Copy)]
pub(crate) struct TextKeys {
    decoded: &'static str,
    hex: &'static str,
}

impl TextKeys {
    pub(crate) const TEXT: Self = Self { decoded: "text", hex: "text_hex" };
    pub(crate) const VALUE: Self = Self { decoded: "value", hex: "value_hex" };
    pub(crate) const SENT: Self = Self { decoded: "sent", hex: "sent_hex" };
}

/// Writes one record, whose members `fill` adds. If there is a `file`, it is the first member.
#[inline]
pub(crate) fn put_record(out: &mut Output, file: Option<&str>, fill: impl FnOnce(&mut Object<'_>)) {
    put_object(out, |object| {
        if let Some(file) = file {
            object.string("file", file);
        }
        fill(object);
    });
    out.put("\n");
}

#[inline]
fn put_object(out: &mut Output, fill: impl FnOnce(&mut Object<'_>)) {
    out.put("{");
    fill(&mut Object { out, is_empty: true });
    out.put("}");
}

/// A JSON object that is being written. Each method adds a member, whose key must need no escapes.
pub(crate) struct Object<'o> {
    out: &'o mut Output,
    is_empty: bool,
}

impl Object<'_> {
    /// Writes the comma that comes before every member but the first.
    #[inline]
    fn start_member(&mut self) {
        if !self.is_empty {
            self.out.put(",");
        }
        self.is_empty = false;
    }

    /// Writes a member up to its colon, and returns the output, to which its value must be written.
    #[inline]
    fn key(&mut self, key: &str) -> &mut Output {
        self.start_member();
        self.out.put("\"");
        self.out.put(key);
        self.out.put("\":");
        self.out
    }

    #[inline]
    pub(crate) fn number(&mut self, key: &str, value: u64) -> &mut Self {
        self.key(key).put_number(value);
        self
    }

    /// Adds `bytes` as a string of hex digits.
    pub(crate) fn hex(&mut self, key: &str, bytes: &[u8]) -> &mut Self {
        let out = self.key(key);
        out.put("\"");
        out.put_hex(bytes);
        out.put("\"");
        self
    }

    pub(crate) fn null(&mut self, key: &str) -> &mut Self {
        self.key(key).put("null");
        self
    }

    /// Adds a count of millionths as an exact decimal: 1,500,000 is written as `1.500000`.
    pub(crate) fn millionths(&mut self, key: &str, count: u64) -> &mut Self {
        write!(self.key(key), "{}.{:06}", count / 1_000_000, count % 1_000_000);
        self
    }

    pub(crate) fn boolean(&mut self, key: &str, value: bool) -> &mut Self {
        self.key(key).put(if value { "true" } else { "false" });
        self
    }

    #[inline]
    pub(crate) fn string(&mut self, key: &str, value: &str) -> &mut Self {
        put_string(self.key(key), value);
        self
    }

    #[inline]
    pub(crate) fn string_or_null(&mut self, key: &str, value: Option<&str>) -> &mut Self {
        match value {
            Some(value) => put_string(self.key(key), value),
            None => self.key(key).put("null"),
        }
        self
    }

    /// Adds `bytes` as a string, decoded from the dialect's character set. If they are not the
    /// UTF-8 of that string, it also adds them in hex: latin1's byte E9 is
    /// `"text":"é","text_hex":"e9"`.
    #[inline]
    pub(crate) fn sql_text(
        &mut self,
        keys: TextKeys,
        dialect: &impl Dialect,
        bytes: &[u8],
    ) -> &mut Self {
        if bytes.len() <= MAX_VERBATIM_LEN && is_verbatim(bytes) {
            self.start_member();
            self.out.put_line(|line| {
                line.put("\"").put(keys.decoded).put("\":\"").put(bytes).put("\"");
            });
            return self;
        }
        let out = self.key(keys.decoded);
        out.put("\"");
        let is_unchanged = put_decoded(out, dialect, bytes);
        out.put("\"");
        if !is_unchanged {
            self.hex(keys.hex, bytes);
        }
        self
    }

    /// Adds an array of strings.
    pub(crate) fn strings<'a>(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = &'a str>,
    ) -> &mut Self {
        self.array(key, items, put_string)
    }

    /// Adds an array with an object for each item, whose members `fill` adds.
    pub(crate) fn objects<T>(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = T>,
        fill: impl Fn(&mut Object<'_>, T),
    ) -> &mut Self {
        self.array(key, items, |out, item| put_object(out, |object| fill(object, item)))
    }

    fn array<T>(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = T>,
        put_item: impl Fn(&mut Output, T),
    ) -> &mut Self {
        let out = self.key(key);
        out.put("[");
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                out.put(",");
            }
            put_item(out, item);
        }
        out.put("]");
        self
    }
}

/// Marks the bytes that need no escape and mean the same in every character set. That excludes some
/// ASCII punctuation, such as `@` and `[`, because MySQL's swe7 has Swedish letters there.
static IS_VERBATIM: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b' ';
    while byte <= b'z' {
        table[byte as usize] = !matches!(byte, b'"' | b'@' | b'['..=b'^' | b'`');
        byte += 1;
    }
    table
};

/// Whether `bytes` can be copied into a JSON string without decoding or escaping them.
#[inline]
fn is_verbatim(bytes: &[u8]) -> bool {
    // Unlike `all`, a fold has no branch for each byte.
    bytes.iter().fold(true, |all, &byte| all & IS_VERBATIM[usize::from(byte)])
}

/// Whether `byte` is printable ASCII that needs no escape in a JSON string. This does not branch.
#[inline]
pub(crate) fn is_plain(byte: u8) -> bool {
    matches!(byte, b' '..=b'~') & (byte != b'"') & (byte != b'\\')
}

/// Returns `text` as a JSON string, with its quotes.
pub(crate) fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    escape(text, |part| quoted.push_str(part));
    quoted + "\""
}

fn put_string(out: &mut Output, text: &str) {
    out.put("\"");
    escape(text, |part| out.put(part));
    out.put("\"");
}

/// Decodes `bytes` from the dialect's character set, and writes them as the inside of a JSON
/// string. Returns whether decoding left them unchanged, which means that they were UTF-8 already.
fn put_decoded(out: &mut Output, dialect: &impl Dialect, bytes: &[u8]) -> bool {
    let mut is_unchanged = true;
    for chunk in decodable_chunks(dialect, bytes) {
        let text = dialect.decode_lossy(chunk);
        escape(&text, |part| out.put(part));
        is_unchanged = is_unchanged && text.as_bytes() == chunk;
    }
    is_unchanged
}

/// Passes `text` to `put` in parts, as the inside of a JSON string. Besides what JSON requires, it
/// escapes what a terminal would obey or a reader would take for a line end.
fn escape(text: &str, mut put: impl FnMut(&str)) {
    let mut rest = text;
    while let Some(offset) = find_byte(rest.as_bytes(), may_need_escape) {
        put(&rest[..offset]);
        let mut characters = rest[offset..].chars();
        match characters.next().unwrap_or_default() {
            '"' => put("\\\""),
            '\\' => put("\\\\"),
            '\n' => put("\\n"),
            '\r' => put("\\r"),
            '\t' => put("\\t"),
            other if is_unsafe(other) => put(&format!("\\u{:04x}", u32::from(other))),
            other => put(other.encode_utf8(&mut [0; 4])),
        }
        rest = characters.as_str();
    }
    put(rest);
}

/// Whether a character whose UTF-8 starts with `byte` may need an escape. This does not branch.
#[inline]
fn may_need_escape(byte: u8) -> bool {
    // Beyond ASCII, `is_unsafe` holds only for U+0080 to U+009F, some of U+2xxx, and U+FEFF.
    (byte.is_ascii() & !is_plain(byte)) | matches!(byte, 0xc2 | 0xe2 | 0xef)
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    #[rstest]
    #[case("é € £", r#""é € £""#)]
    #[case("a\"b\\c\n", r#""a\"b\\c\n""#)]
    #[case::terminal_control("\x1b[2J\u{9b}", r#""\u001b[2J\u009b""#)]
    #[case::line_separator("a\u{2028}b", r#""a\u2028b""#)]
    fn strings_are_escaped(#[case] text: &str, #[case] json: &str) {
        assert_eq!(super::quoted(text), json);
    }
}
