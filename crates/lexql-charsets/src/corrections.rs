//! Reads the table of where a server's conversion differs from the web's.
//!
//! Each row has the name of a character set, bytes in hex, and the code point that they mean:
//!
//! ```text
//! sjis    web          Shift_JIS  the encoding that the other rows correct
//! sjis    8160         301C       these two bytes are U+301C
//! greek   A1-A2        02BD       each next sequence is the next code point
//! sjis    8740-879C    -          the server converts none of these
//! ```
//!
//! A set that is like none of the web's corrects `x-user-defined`, which has only ASCII.

use encoding_rs::Encoding;

/// The bytes of one character as a big-endian number: `81 60` is `0x8160`.
pub(crate) type Code = u32;

pub(crate) fn code_of(character: &[u8]) -> Code {
    character.iter().fold(0, |code, &byte| code << 8 | Code::from(byte))
}

/// One row of the table.
#[derive(Debug)]
struct Correction {
    first: Code,
    last: Code,
    /// The code point of `first`, or `None` if the server does not convert these bytes.
    code_point: Option<u32>,
}

/// What a server makes of the bytes of one character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// The same as the web's decoder does.
    AsOnTheWeb,
    Character(char),
    NotConverted,
}

/// The rows of one character set, in the order of their codes.
#[derive(Debug)]
pub(crate) struct Corrections(Vec<Correction>);

/// The last two cells of each row of `charset`.
fn rows_of<'a>(table: &'a str, charset: &'a str) -> impl Iterator<Item = &'a str> {
    table.lines().filter_map(move |row| row.strip_prefix(charset)?.strip_prefix('\t'))
}

/// The encoding that the rows of `charset` correct, if the table has that set.
pub(crate) fn web_encoding(table: &str, charset: &str) -> Option<&'static Encoding> {
    let label = rows_of(table, charset).next()?.strip_prefix("web\t")?;
    Encoding::for_label(label.as_bytes())
}

impl Corrections {
    pub(crate) fn parse(table: &str, charset: &str) -> Self {
        Self(rows_of(table, charset).filter_map(parse_row).collect())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether any ASCII byte is another character, as in the Swedish set `swe7`.
    pub(crate) fn change_ascii(&self) -> bool {
        self.0.first().is_some_and(|correction| correction.first < 0x80)
    }

    pub(crate) fn meaning_of(&self, character: &[u8]) -> Meaning {
        let code = code_of(character);
        let index = self.0.partition_point(|correction| correction.last < code);
        let Some(correction) = self.0.get(index).filter(|found| found.first <= code) else {
            return Meaning::AsOnTheWeb;
        };
        // A row maps consecutive codes to consecutive code points. One without any is not
        // converted.
        let code_point = correction.code_point.map(|first| first + (code - correction.first));
        code_point.and_then(char::from_u32).map_or(Meaning::NotConverted, Meaning::Character)
    }
}

/// Parses the last two cells of a row.
fn parse_row(cells: &str) -> Option<Correction> {
    let from_hex = |digits| u32::from_str_radix(digits, 16).ok();
    let (codes, code_point) = cells.split_once('\t')?;
    let (first, last) = codes.split_once('-').unwrap_or((codes, codes));
    // The `web` row has no codes in hex, and so gives `None`. A code point of `-` is not hex
    // either, which leaves the bytes unconverted.
    Some(Correction {
        first: from_hex(first)?,
        last: from_hex(last)?,
        code_point: from_hex(code_point),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_counts_up_from_its_code_point() {
        let table = "set\t80-82\t0410\nset\t8140-81FF\t-\nset2\t90\t0041\n";
        let corrections = Corrections::parse(table, "set");
        assert_eq!(corrections.meaning_of(b"\x82"), Meaning::Character('В'));
        assert_eq!(corrections.meaning_of(b"\x81\x41"), Meaning::NotConverted);
        assert_eq!(corrections.meaning_of(b"\x90"), Meaning::AsOnTheWeb);
    }
}
