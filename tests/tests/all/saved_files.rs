//! A script gives the same tokens however it was saved: with a byte-order mark, with CRLF, in
//! UTF-16 or compressed. A file that is not SQL text gets an error that names its format.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use lexql::script::{ScriptError, ScriptOptions, ScriptReader};
use lexql::{AnyDialect, MySql, Sqlite};
use rstest::rstest;

const MYSQL: &str = include_str!("../../../samples/shop.mysql.sql");
const SQLITE: &str = include_str!("../../../samples/shop.sqlite.sql");

/// Reads `file`, and describes each significant token by the line of its piece, the server's name
/// for it, and its decoded value.
fn read(
    dialect: &AnyDialect,
    options: ScriptOptions,
    file: &[u8],
) -> Result<Vec<String>, ScriptError> {
    let mut reader = ScriptReader::with_options(dialect, file, options);
    let mut tokens = Vec::new();
    while let Some(piece) = reader.next_piece()? {
        let session = piece.session();
        let bytes = piece.bytes();
        tokens.extend(piece.tokens().significant().map(|token| {
            format!(
                "{} {:?} {:?}",
                piece.line(),
                token.server_name(session, bytes),
                token.value_str(session, bytes)
            )
        }));
    }
    Ok(tokens)
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[rstest]
fn every_form_reads_alike(
    #[values(("mysql", MYSQL), ("sqlite", SQLITE))] sample: (&str, &str),
    #[values("", "\u{feff}")] byte_order_mark: &str,
    #[values("\n", "\r\n")] line_end: &str,
) {
    let (dialect, sql) = sample;
    let dialect: AnyDialect = dialect.parse().unwrap();
    let clean = read(&dialect, ScriptOptions::new(), sql.as_bytes()).unwrap();
    assert!(clean.iter().any(|token| token.contains("Café crème")));
    let text = byte_order_mark.to_owned() + &sql.replace('\n', line_end);
    for file in
        [text.clone().into_bytes(), utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes)]
    {
        lexql_tests::script::check(&dialect, &ScriptOptions::new(), &file, &[3]);
        let two_members = [gzip(&file[..101]), gzip(&file[101..])].concat();
        for file in [gzip(&file), two_members, file] {
            assert_eq!(read(&dialect, ScriptOptions::new(), &file).unwrap(), clean);
        }
    }
}

#[test]
fn sqlite_reads_a_named_code_page() {
    // The second byte of this character is a backtick.
    let text = "SELECT チ; SELECT 'チ'";
    let sqlite = Sqlite::default().into();
    let options = ScriptOptions::new().with_encoding("shift_jis").unwrap();
    let legacy = read(&sqlite, options, &encoding_rs::SHIFT_JIS.encode(text).0).unwrap();
    assert_eq!(legacy, read(&sqlite, ScriptOptions::new(), text.as_bytes()).unwrap());
}

#[test]
fn utf16_is_read_as_utf8_whatever_set_names_says() {
    let file = utf16("SET NAMES latin1; SELECT 'é'", u16::to_le_bytes);
    let tokens = read(&MySql::default().into(), ScriptOptions::new(), &file).unwrap();
    assert!(tokens.last().unwrap().ends_with("Some(\"é\")"), "{tokens:?}");
}

#[rstest]
#[case(b"PK\x03\x04rest".to_vec(), "zip")]
#[case(b"\x28\xb5\x2f\xfdrest".to_vec(), "zstd")]
#[case(b"\xfd7zXZ\0rest".to_vec(), "xz")]
#[case([&b"a.sql"[..], &[0; 252], b"ustar\0"].concat(), "a tar archive")]
#[case(b"SQLite format 3\0rest".to_vec(), "a SQLite database")]
#[case(b"\xff\xfe\0\0S\0\0\0".to_vec(), "UTF-32")]
#[case(b"\0\0\0S\0\0\0E".to_vec(), "UTF-32")]
#[case(b"\xff\xfea\0;\0\x00\xd8b\0".to_vec(), "byte 6 is not valid UTF-16LE")]
#[case(gzip(MYSQL.as_bytes())[..300].to_vec(), "truncated")]
#[case(gzip(b"SELECT 1;").split_last().unwrap().1.to_vec(), "truncated")]
fn other_files_are_named(#[case] file: Vec<u8>, #[case] wanted: &str) {
    let error =
        read(&MySql::default().into(), ScriptOptions::new(), &file).unwrap_err().to_string();
    assert!(error.contains(wanted), "{error}");
}

#[rstest]
fn an_empty_file_is_no_error(#[values(&b""[..], b"\xef\xbb\xbf", b"\xff\xfe", b"\n")] file: &[u8]) {
    assert!(read(&MySql::default().into(), ScriptOptions::new(), file).unwrap().is_empty());
}
