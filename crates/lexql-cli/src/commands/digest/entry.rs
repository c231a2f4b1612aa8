//! One line of the output of `lexql digest`.

use std::borrow::Cow;
use std::ops::Range;

use crate::args::{DigestArgs, Format};
use crate::json;
use crate::output::Output;
use crate::text::{DIMMED, escaped};

/// The text form of `--summary` shows this many bytes of a hash.
const SHORT_HASH: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Hash {
    /// MySQL's digest, which is a SHA-256.
    Digest([u8; 32]),
    /// lexql's own fingerprint, which is an XXH3-128.
    Fingerprint([u8; 16]),
}

impl Hash {
    /// The JSON keys of the hash and of the normalized text.
    fn json_keys(&self) -> (&'static str, &'static str) {
        match self {
            Self::Digest(_) => ("digest", "digest_text"),
            Self::Fingerprint(_) => ("fingerprint", "fingerprint_text"),
        }
    }

    fn bytes(&self) -> &[u8] {
        match self {
            Self::Digest(bytes) => bytes,
            Self::Fingerprint(bytes) => bytes,
        }
    }
}

/// One line of output: a statement, or with `--summary` all statements that share a hash. The
/// position and the query summary are then those of the first.
pub(super) struct Entry<'a> {
    pub(super) hash: Hash,
    /// The normalized text.
    pub(super) text: Cow<'a, str>,
    /// The statement's operations and tables, such as `SELECT orders`. Only JSON has this.
    pub(super) query_summary: String,
    pub(super) span: Range<u64>,
    pub(super) line: u64,
    pub(super) file: Option<Cow<'a, str>>,
    pub(super) count: u64,
}

impl Entry<'_> {
    /// The length of the text that it holds.
    pub(super) fn text_bytes(&self) -> usize {
        self.text.len() + self.query_summary.len() + self.file.as_deref().map_or(0, str::len)
    }

    pub(super) fn into_owned(self) -> Entry<'static> {
        let text = Cow::Owned(self.text.into_owned());
        let file = self.file.map(|file| Cow::Owned(file.into_owned()));
        Entry { text, file, ..self }
    }

    pub(super) fn print(&self, out: &mut Output, args: &DigestArgs) {
        match args.format {
            Format::Jsonl => self.print_json(out, args),
            Format::Text => self.print_text(out, args),
        }
    }

    #[inline]
    fn print_json(&self, out: &mut Output, args: &DigestArgs) {
        let (hash_key, text_key) = self.hash.json_keys();
        json::put_record(out, self.file.as_deref(), |object| {
            object.hex(hash_key, self.hash.bytes()).string(text_key, &self.text);
            object.number("start", self.span.start).number("end", self.span.end);
            object.number("line", self.line);
            if args.summary {
                object.number("count", self.count);
            }
            object.string("summary", &self.query_summary);
        });
    }

    /// Prints the hash and the text. A summary starts with the count, and shortens the hash. The
    /// position follows as a comment, in a summary or if there are several files.
    #[inline]
    fn print_text(&self, out: &mut Output, args: &DigestArgs) {
        if args.summary {
            write!(out, "{:>7}  ", self.count);
            out.styled(DIMMED, |out| out.put_hex(&self.hash.bytes()[..SHORT_HASH]));
        } else {
            out.put_hex(self.hash.bytes());
        }
        out.put("  ");
        out.put(&*escaped(&self.text));
        if args.summary || self.file.is_some() {
            self.end_line_with_position(out);
        } else {
            out.put("\n");
        }
    }

    /// Prints it as the sum of the groups past the limit, which has neither hash nor text.
    pub(super) fn print_as_overflow(&self, out: &mut Output, format: Format) {
        if format == Format::Text {
            write!(out, "{:>7}  (all groups past the limit of --max-groups)", self.count);
            return self.end_line_with_position(out);
        }
        let (hash_key, text_key) = self.hash.json_keys();
        json::put_record(out, self.file.as_deref(), |object| {
            object.null(hash_key).null(text_key).string("group", "rest");
            object.number("start", self.span.start).number("end", self.span.end);
            object.number("line", self.line).number("count", self.count).null("summary");
        });
    }

    /// Ends the line with the position as a comment.
    fn end_line_with_position(&self, out: &mut Output) {
        match &self.file {
            Some(file) => {
                out.styled(DIMMED, |out| write!(out, "  -- {}:{}", escaped(file), self.line));
            }
            None => out.styled(DIMMED, |out| write!(out, "  -- line {}", self.line)),
        }
        out.put("\n");
    }
}
