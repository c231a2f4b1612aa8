//! Groups of queries that differ only in their data.

use std::fmt;
use std::ops::Range;

use twox_hash::XxHash3_128;

use super::redact::{Shown, each_token};
use crate::{Dialect, Kind, Mark, Token};

/// What a [`fingerprint`] gives. It displays as its hash, in 32 hex digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint<'a> {
    hash: [u8; 16],
    text: &'a str,
}

impl<'a> Fingerprint<'a> {
    /// The XXH3-128 of the text. It is quick, and no defence against someone who wants a collision.
    pub const fn hash(&self) -> [u8; 16] {
        self.hash
    }

    /// The folded query, which is as safe to log as a [redacted](super::redact()) one.
    pub const fn text(&self) -> &'a str {
        self.text
    }
}

impl fmt::Display for Fingerprint<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", u128::from_be_bytes(self.hash))
    }
}

/// lexql's own key for grouping queries, which no server has: the [redacted](super::redact()) tokens
/// with keywords in upper case, without signs, and with lists of values and of like rows folded.
/// Its text is kept in `buffer`. `None` if the query has a fault.
///
/// ```
/// use lexql::PostgreSql;
/// use lexql::guard::fingerprint;
///
/// let mut buffer = String::new();
/// let found = fingerprint(&PostgreSql::default(), "select a from t where b in (1,-2, $1);", &mut buffer);
/// assert_eq!(found.unwrap().text(), "SELECT a FROM t WHERE b IN (...)");
/// ```
pub fn fingerprint<'b>(
    dialect: &impl Dialect,
    query: &(impl AsRef<[u8]> + ?Sized),
    buffer: &'b mut String,
) -> Option<Fingerprint<'b>> {
    write(dialect, query.as_ref(), buffer).then(|| Fingerprint {
        hash: XxHash3_128::oneshot(buffer.as_bytes()).to_be_bytes(),
        text: buffer,
    })
}

fn write(dialect: &dyn Dialect, query: &[u8], text: &mut String) -> bool {
    text.clear();
    let mut folder = Folder {
        text,
        groups: Vec::new(),
        unfolded: 0,
        last_group: 0..0,
        signs: None,
        follows_operand: false,
    };
    let mut has_fault = false;
    each_token(dialect, query, |token, shown| {
        has_fault |= token.fault().is_some();
        match (shown, token.kind()) {
            (Shown::Blank | Shown::Nothing, _) | (_, Kind::VersionOpen | Kind::VersionClose) => {}
            (Shown::Value | Shown::Last, _) | (_, Kind::Parameter) => folder.add_value(),
            _ if token.is_word(query, "NULL") && folder.text.ends_with(['(', '[', ',']) => {
                folder.add_value()
            }
            _ => folder.add(token, &dialect.decode_lossy(token.text(query))),
        }
    });
    text.truncate(text.trim_end_matches([';', ' ']).len());
    !has_fault
}

/// Deeper brackets are not folded, which bounds the memory.
const MAX_DEPTH: usize = 1000;

/// An open bracket.
struct Group {
    start: usize,
    has_only_values: bool,
    /// The group that it follows after a comma.
    before: Option<Range<usize>>,
}

struct Folder<'t> {
    text: &'t mut String,
    groups: Vec<Group>,
    /// The brackets that are open inside the last of those.
    unfolded: usize,
    last_group: Range<usize>,
    /// Where the signs start that the text ends with.
    signs: Option<usize>,
    follows_operand: bool,
}

impl Folder<'_> {
    fn put(&mut self, text: &str) {
        if !self.text.is_empty()
            && !self.text.ends_with(['(', '[', '.'])
            && !matches!(text, "," | ")" | "]" | ".")
        {
            self.text.push(' ');
        }
        self.text.push_str(text);
    }

    fn add_value(&mut self) {
        self.text.truncate(self.signs.take().unwrap_or(self.text.len()));
        self.put("?");
        self.follows_operand = true;
    }

    fn add(&mut self, token: Token, text: &str) {
        use Mark::*;
        let (mark, len) = (token.mark(), self.text.len());
        let is_sign = matches!(mark, Some(Plus | Minus)) && !self.follows_operand;
        self.signs = is_sign.then(|| self.signs.unwrap_or(len));
        self.follows_operand = matches!(mark, Some(RightParen | RightBracket))
            || mark.is_none() && !token.is_reserved();
        if let Some(group) = self.groups.last_mut() {
            group.has_only_values &=
                is_sign || matches!(mark, Some(Comma | RightParen | RightBracket));
        }
        let follows_group = self.last_group.end + 1 == len && self.text.ends_with(',');
        self.put(text);
        let start = self.text.len() - text.len();
        match mark {
            Some(LeftParen | LeftBracket) if self.groups.len() == MAX_DEPTH => self.unfolded += 1,
            Some(RightParen | RightBracket) if self.unfolded > 0 => self.unfolded -= 1,
            Some(LeftParen | LeftBracket) => self.groups.push(Group {
                start,
                has_only_values: true,
                before: follows_group.then(|| self.last_group.clone()),
            }),
            Some(RightParen | RightBracket) => self.close(start),
            _ if token.kind() == Kind::Keyword => self.text[start..].make_ascii_uppercase(),
            _ => {}
        }
    }

    fn close(&mut self, closer: usize) {
        let Some(Group { start, has_only_values, before }) = self.groups.pop() else { return };
        if has_only_values
            && self.text[..closer].ends_with('?')
            && self.text.is_char_boundary(start + 1)
        {
            self.text.replace_range(start + 1..closer, "...");
        }
        self.last_group = start..self.text.len();
        if let Some(before) =
            before.filter(|before| self.text.get(before.clone()) == Some(&self.text[start..]))
        {
            self.text.truncate(before.end);
            self.last_group = before;
        }
    }
}
