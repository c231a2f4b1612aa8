//! Checks that a token is spelled in chunks just as it is in one go.

use super::*;
use crate::diff::testing::{dialect, differences, fix};
use crate::diff::{Class, Fixer};
use crate::script::Script;

/// Spells the token at the offset `start` in one go, as if it were short.
fn spelled_whole(pair: Pair<'_>, start: usize) -> Result<Option<Vec<u8>>, Obstacle> {
    let tokens = Lexer::new(pair.from, pair.text);
    let previous = tokens.clone().filter(|token| token.end() <= start && !token.is_trivia());
    let token = tokens.clone().find(|token| token.start() == start).unwrap();
    match Speller::default().spell_alone(pair, previous.last(), token) {
        Spelling::Same => Ok(None),
        Spelling::Write(spelling) => Ok(Some(spelling.to_vec())),
        Spelling::Cannot(obstacle) => Err(obstacle),
    }
}

fn spelled_in_chunks(pair: Pair<'_>, start: usize) -> Result<Option<Vec<u8>>, Obstacle> {
    let tokens = Lexer::new(pair.from, pair.text);
    let previous = tokens.clone().filter(|token| token.end() <= start && !token.is_trivia());
    let token = tokens.clone().find(|token| token.start() == start).unwrap();
    let plan = LongToken::at(pair, previous.last(), token)
        .unwrap()
        .plan(&mut StatementOutline::default())?;
    Ok(plan.map(|plan| plan.parts().flatten().collect()))
}

/// A kind of long token: its dialect, its delimiters, and the units that its body is made of.
/// The rare units stand in it at most once.
struct Shape {
    from: &'static str,
    opener: &'static str,
    closer: &'static str,
    units: &'static [&'static [u8]],
    rare_units: &'static [&'static [u8]],
}

const ESCAPED: &[&[u8]] =
    &[b"a", b"1", br"\\", br"\'", b"''", br"\n", br"\%", b"\"", b"\xc3\xa9", b"\xf0\x9f\x98\x80"];
const TROUBLE: &[&[u8]] = &[b"", br"\0", br"\r\n", b"\r\n", b"\xff"];
const HEX: &[&[u8]] = &[b"41", b"c3a9", b"27", b"5C"];

const fn shape(
    from: &'static str,
    [opener, closer]: [&'static str; 2],
    units: &'static [&'static [u8]],
    rare_units: &'static [&'static [u8]],
) -> Shape {
    Shape { from, opener, closer, units, rare_units }
}

const SHAPES: &[Shape] = &[
    shape("mysql", ["'", "'"], ESCAPED, TROUBLE),
    shape("mysql", ["N'", "'"], ESCAPED, TROUBLE),
    shape("mysql", ["_binary '", "'"], ESCAPED, TROUBLE),
    shape("mysql,latin1", ["_utf8mb4'", "'"], ESCAPED, TROUBLE),
    shape("mysql,latin1", ["\"", "\""], &[b"\xe9", b"\x80", b"'", br"\t"], TROUBLE),
    shape("mysql,gbk", ["'", "'"], &[b"\xbf\\", b"\xb0\xa1", br"\\", b"a"], &[b"", b"\xbf "]),
    shape("mysql", ["'", "'"], &[b"ab' '", b"''", br"\n", b"c'\n'"], TROUBLE),
    shape("mysql", ["'", "'"], &[br"\0"], &[b""]),
    shape("mysql", ["'", "'"], &[br"\r"], &[b"", br"\n"]),
    shape("mysql", ["0x", ""], HEX, &[b"", b"1"]),
    shape("mysql", ["_utf8mb4 x'", "'"], HEX, &[b"", b"ff", b"00"]),
    shape("mysql", ["b'", "'"], &[b"01000001", b"11111111"], &[b"", b"1"]),
    shape("mysql,latin1", ["#", ""], &[b"a", b"\xe9", b"*/", b"\r "], &[b""]),
    shape("sqlite", ["'", "'"], &[b"a", b"\\", b"''", b"\n", b"\xc3\xa9"], &[b"", b"\r\n"]),
    shape("sqlite", ["/*", " */"], &[b"a", b"/* ", b"* ", b"/ "], &[b""]),
    shape("postgresql", ["$q$", "$q$"], &[b"a", b"'", b"$$", b"\\"], &[b"", b"\r\n"]),
    shape("postgresql", ["E'", "'"], &[br"\x4", b"1", br"\101", br"\xc3\xa9", br"\u00e9"], &[b""]),
    shape("postgresql", [r"'\x", "'::bytea"], HEX, &[b""]),
];

#[test]
fn chunks_give_the_spelling_of_the_whole() {
    let mut seed = 1u32;
    let mut below = |count: usize| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 8) as usize % count
    };
    for shape in SHAPES {
        for rare_unit in shape.rare_units {
            for to in ["sqlite", "postgresql", "mysql", "mariadb,NO_BACKSLASH_ESCAPES"] {
                let mut units: Vec<&[u8]> =
                    (0..2100).map(|_| shape.units[below(shape.units.len())]).collect();
                units.insert(below(units.len()), rare_unit);
                let before = "SELECT 1, ";
                let [opener, closer] = [shape.opener, shape.closer].map(str::as_bytes);
                let text = [before.as_bytes(), opener, &units.concat(), closer].concat();
                let pair = Pair { from: &dialect(shape.from), to: &dialect(to), text: &text };
                let is_joined = shape.units[0].ends_with(b"' '");
                if is_joined && pair.to.usage().diff().joins_strings() {
                    continue;
                }
                assert!(
                    spelled_in_chunks(pair, before.len()) == spelled_whole(pair, before.len()),
                    "{} with {} from {} to {to}: {:?}",
                    shape.opener,
                    rare_unit.escape_ascii(),
                    shape.from,
                    spelled_in_chunks(pair, before.len()).err(),
                );
            }
        }
    }
}

#[test]
fn the_tokens_around_a_long_one_are_fixed_too() {
    let digits = "41".repeat(2000);
    let sql = format!(r"SELECT '\x{digits}' /* c */ ::bytea, $$a$$");
    let fixed = format!("SELECT x'{digits}'/* c */, 'a'");
    assert_eq!(fix("postgresql", "sqlite", &sql).unwrap(), fixed);
    let sql = format!("SELECT {}'b' || 1", "'a' ".repeat(2000));
    let fixed = format!("SELECT '{}b' OR 1", "a".repeat(2000));
    assert_eq!(fix("mysql", "sqlite", &sql).unwrap(), fixed);
}

#[test]
fn what_cannot_be_rewritten_in_chunks_is_left_and_reported_once() {
    let pattern = format!("SELECT a LIKE '{}'", r"\_".repeat(2000));
    let identifier = format!("SELECT `{}`", "a".repeat(3000));
    let mixed_quotes = format!("SELECT {}\"b\"", "'a' ".repeat(2000));
    for sql in [pattern, identifier, mixed_quotes] {
        let mut fixer = Fixer::new(&dialect("sqlite"));
        let mut fixed = Vec::new();
        let mut obstacles = Vec::new();
        for piece in Script::new(&dialect("mysql"), &sql) {
            let write = |bytes: &[u8]| fixed.extend_from_slice(bytes);
            fixer.fix(&piece.unwrap(), write, |unfixed| obstacles.push(unfixed.obstacle()));
        }
        assert_eq!(obstacles, [Obstacle::TooLong]);
        assert!(fixed == sql.as_bytes());
    }
}

#[test]
fn a_diff_finds_one_escape_in_a_long_string() {
    let body = "it''s é ".repeat(500);
    let classes = |to, sql: String| -> Vec<Class> {
        differences("mysql", to, &sql).iter().map(|difference| difference.class()).collect()
    };
    assert_eq!(classes("sqlite", format!("SELECT '{body}{body}'")), []);
    assert_eq!(classes("sqlite", format!(r"SELECT '{body}\n{body}'")), [Class::Value]);
    assert_eq!(classes("mysql", format!(r"SELECT '{body}\n{body}'")), []);
    assert_eq!(classes("mysql,latin1", format!("SELECT '{body}'")), [Class::Value]);
}

#[test]
fn a_long_part_of_a_pattern_is_reported_if_it_has_a_backslash() {
    let query = |unit: &str| format!("SELECT a LIKE CONCAT('%', '{}')", unit.repeat(2000));
    assert_eq!(fix("mysql", "sqlite", &query(r"a\_")), Err(Obstacle::TooLong));
    assert_eq!(fix("mysql", "sqlite", &query("abc")).unwrap(), query("abc"));
}
