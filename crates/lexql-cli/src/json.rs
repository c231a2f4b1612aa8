//! JSON rows, written straight to the output without allocating.

use lexql::Dialect;
use lexql::binding::decodable_chunks;

use crate::line::Line;
use crate::output::Output;
use crate::text::{find, is_unsafe};

/// An object that is being written. Keys must need no escapes.
pub(crate) struct Object<'o> {
    out: &'o mut Output,
    is_empty: bool,
}

/// Writes an object and a line feed. `file` is the first key, if there is one.
#[inline]
pub(crate) fn row(out: &mut Output, file: Option<&str>, fill: impl FnOnce(&mut Object<'_>)) {
    object(out, |row| {
        if let Some(file) = file {
            row.string("file", file);
        }
        fill(row);
    });
    out.put("\n");
}

#[inline]
fn object(out: &mut Output, fill: impl FnOnce(&mut Object<'_>)) {
    out.put("{");
    fill(&mut Object { out, is_empty: true });
    out.put("}");
}

impl Object<'_> {
    #[inline]
    fn key(&mut self, key: &str) -> &mut Output {
        if !std::mem::take(&mut self.is_empty) {
            self.out.put(",");
        }
        self.out.put("\"");
        self.out.put(key);
        self.out.put("\":");
        self.out
    }

    /// Adds members that `write` spells out as JSON.
    #[inline]
    pub(crate) fn members(&mut self, write: impl FnOnce(&mut Line<'_>)) -> &mut Self {
        if !std::mem::take(&mut self.is_empty) {
            self.out.put(",");
        }
        self.out.line(write);
        self
    }

    #[inline]
    pub(crate) fn number(&mut self, key: &str, value: u64) -> &mut Self {
        self.key(key).number(value);
        self
    }

    pub(crate) fn hex(&mut self, key: &str, bytes: &[u8]) -> &mut Self {
        let out = self.key(key);
        out.put("\"");
        out.hex(bytes);
        out.put("\"");
        self
    }

    pub(crate) fn null(&mut self, key: &str) -> &mut Self {
        self.key(key).put("null");
        self
    }

    /// Writes a count of millionths as an exact decimal.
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

    /// Writes `bytes` decoded as `key`, and in hex as `hex_key` unless they are the UTF-8 of that.
    #[inline]
    pub(crate) fn text(
        &mut self,
        [key, hex_key]: [&str; 2],
        dialect: &impl Dialect,
        bytes: &[u8],
    ) -> &mut Self {
        if bytes.len() <= 64
            && bytes.iter().fold(true, |all, &byte| all & IS_VERBATIM[usize::from(byte)])
        {
            return self
                .members(|line| _ = line.put("\"").put(key).put("\":\"").put(bytes).put("\""));
        }
        let out = self.key(key);
        out.put("\"");
        let is_same = put_decoded(out, dialect, bytes);
        out.put("\"");
        if !is_same {
            self.hex(hex_key, bytes);
        }
        self
    }

    pub(crate) fn strings<'a>(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = &'a str>,
    ) -> &mut Self {
        self.array(key, items, put_string)
    }

    pub(crate) fn objects<T>(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = T>,
        fill: impl Fn(&mut Object<'_>, T),
    ) -> &mut Self {
        self.array(key, items, |out, item| object(out, |object| fill(object, item)))
    }

    fn array<T>(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = T>,
        put: impl Fn(&mut Output, T),
    ) -> &mut Self {
        let out = self.key(key);
        out.put("[");
        for (i, item) in items.into_iter().enumerate() {
            out.put(if i == 0 { "" } else { "," });
            put(out, item);
        }
        out.put("]");
        self
    }
}

/// Bytes that need no escape and are the same in every character set. swe7 has letters for the rest.
static IS_VERBATIM: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b' ';
    while byte <= b'z' {
        table[byte as usize] = !matches!(byte, b'"' | b'@' | b'['..=b'^' | b'`');
        byte += 1;
    }
    table
};

/// Whether JSON takes the byte as it is.
#[inline]
pub(crate) fn is_plain(byte: u8) -> bool {
    matches!(byte, b' '..=b'~') & (byte != b'"') & (byte != b'\\')
}

/// `text` as a JSON string.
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

/// True if the bytes were already the UTF-8 that was written.
fn put_decoded(out: &mut Output, dialect: &impl Dialect, bytes: &[u8]) -> bool {
    decodable_chunks(dialect, bytes).fold(true, |is_same, part| {
        let text = dialect.decode_lossy(part);
        escape(&text, |part| out.put(part));
        is_same && text.as_bytes() == part
    })
}

/// Escapes what JSON must, and also what a terminal or a reader of lines would act on.
fn escape(text: &str, mut put: impl FnMut(&str)) {
    // Besides ASCII, only characters that start with these bytes can be unsafe.
    let needs_a_look =
        |byte: u8| byte.is_ascii() & !is_plain(byte) | matches!(byte, 0xc2 | 0xe2 | 0xef);
    let mut rest = text;
    while let Some(at) = find(rest.as_bytes(), needs_a_look) {
        put(&rest[..at]);
        let mut chars = rest[at..].chars();
        match chars.next().unwrap_or_default() {
            '"' => put("\\\""),
            '\\' => put("\\\\"),
            '\n' => put("\\n"),
            '\r' => put("\\r"),
            '\t' => put("\\t"),
            c if is_unsafe(c) => put(&format!("\\u{:04x}", u32::from(c))),
            c => put(c.encode_utf8(&mut [0; 4])),
        }
        rest = chars.as_str();
    }
    put(rest);
}
