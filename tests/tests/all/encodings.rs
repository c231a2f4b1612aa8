//! A dialect encodes what it decodes.

use std::borrow::Cow;

use encoding_rs::Encoding;
use lexql::dialect::{ByteClasses, KeywordTable};
use lexql::script::ScriptDialect;
use lexql::{AnyDialect, Dialect, MySql, PostgreSql, Sqlite, mysql, postgresql};
use lexql_tests::diff::fixed;
use rstest::rstest;

/// Every character that `session` decodes from one byte is encoded again. So is each of some letters,
/// or else it is refused.
fn check_round_trips(session: &(impl Dialect + std::fmt::Display)) {
    for byte in 0..=u8::MAX {
        let bytes = [byte];
        let Some(character) = session.decode(&bytes) else { continue };
        let encoded = session.encode(&character);
        let read = encoded.as_deref().and_then(|encoded| session.decode(encoded));
        assert_eq!(read.as_ref(), Some(&character), "{byte:02x} in {session}");
    }
    for letter in ["é", "я", "日", "한", "¥", "😀", "@"] {
        if let Some(encoded) = session.encode(letter) {
            assert_eq!(session.decode(&encoded).as_deref(), Some(letter), "{session}");
        }
    }
}

#[test]
fn every_built_in_character_set_encodes_what_it_decodes() {
    for charset in mysql::Charset::all() {
        check_round_trips(&MySql::default().with_charset(charset));
    }
    for encoding in postgresql::Encoding::all() {
        check_round_trips(&PostgreSql::default().with_encoding(encoding));
    }
}

#[rstest]
#[case("mysql,cp850", "é", Some(&b"\x82"[..]))]
#[case("mariadb,cp852", "ł", Some(&b"\x88"[..]))]
#[case("postgresql,LATIN4", "ā", Some(&b"\xe0"[..]))]
#[case("mysql,sjis", "日", Some(&b"\x93\xfa"[..]))]
#[case("mysql,latin1", "я", None)]
#[case("mysql,swe7", "@", None)]
// GB18030 has four bytes for it, which are no character in GBK.
#[case("mysql,gbk", "😀", None)]
fn a_fix_writes_the_character_set_of_its_target(
    #[case] to: &str,
    #[case] text: &str,
    #[case] encoded: Option<&[u8]>,
) {
    check_fix(&to.parse::<AnyDialect>().unwrap(), text, encoded);
}

fn check_fix(to: &impl ScriptDialect, text: &str, encoded: Option<&[u8]>) {
    let sql = format!("SELECT '{text}'");
    let wanted = [b"SELECT '", encoded.unwrap_or(text.as_bytes()), b"'"].concat();
    let left = usize::from(encoded.is_none());
    assert_eq!(fixed(&Sqlite::default(), to, sql.as_bytes()), Some((wanted, left)));
}

/// SQLite with another decoder, and no encoder to go with it.
#[derive(Clone)]
struct OnlyDecodes(Sqlite, &'static Encoding);

impl Dialect for OnlyDecodes {
    fn base(&self) -> Option<&dyn Dialect> {
        Some(&self.0)
    }
    fn classes(&self) -> &ByteClasses {
        self.0.classes()
    }
    fn keywords(&self) -> KeywordTable<'_> {
        self.0.keywords()
    }
    fn decode<'a>(&self, bytes: &'a [u8]) -> Option<Cow<'a, str>> {
        self.1.decode_without_bom_handling_and_without_replacement(bytes)
    }
}

impl ScriptDialect for OnlyDecodes {}

#[rstest]
#[case(encoding_rs::ISO_8859_4, "aā", Some(&b"a\xe0"[..]))]
#[case(encoding_rs::ISO_8859_4, "я", None)]
#[case(encoding_rs::SHIFT_JIS, "日", Some(&b"\x93\xfa"[..]))]
#[case(encoding_rs::EUC_KR, "한", Some(&b"\xc7\xd1"[..]))]
fn a_decoder_is_enough_for_a_fix(
    #[case] encoding: &'static Encoding,
    #[case] text: &str,
    #[case] encoded: Option<&[u8]>,
) {
    check_fix(&OnlyDecodes(Sqlite::default(), encoding), text, encoded);
}
