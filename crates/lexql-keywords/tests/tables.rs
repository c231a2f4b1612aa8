//! Tests the generator and the lookup, and compares them with a search in a plain list of words.

use lexql_keywords::{Features, GenerateError, GeneratedTable, Generator, KeywordFlags};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn generate<S: AsRef<str>>(words: &[S]) -> Result<GeneratedTable, GenerateError> {
    let mut generator = Generator::new();
    for word in words {
        generator.add(word.as_ref(), "T", KeywordFlags::empty());
    }
    generator.build()
}

#[test]
fn bad_lists_are_errors() {
    assert_eq!(generate(&["a", ""]), Err(GenerateError::EmptyWord(1)));
    assert_eq!(generate(&["as", "AS"]), Err(GenerateError::DuplicateWord("AS".into())));
    assert_eq!(generate(&["a b"]), Err(GenerateError::InvalidWord("A B".into())));
    let many: Vec<String> = (0..20_000).map(|n| format!("W{n}")).collect();
    assert_eq!(generate(&many), Err(GenerateError::TooManyWords));
}

#[test]
fn an_empty_table_finds_nothing() {
    let generated = generate::<&str>(&[]).unwrap();
    assert!(generated.table().is_empty());
    assert_eq!(generated.table().lookup(""), None);
    assert_eq!(generated.table().probe(&[b'a'; 16], 1), 0);
}

#[test]
fn text_shares_substrings_and_overlaps() {
    let generated = generate(&["INDEX", "REINDEX", "INDEXED", "DESC", "IN"]).unwrap();
    assert_eq!(generated.table().stats().text_bytes(), "REINDEXEDESC".len());
}

#[test]
fn control_bytes_do_not_fold_into_digits() {
    let generated = generate(&["INT1", "A_B"]).unwrap();
    for word in ["INT\x11", "A\x7fB", "INT1 ", "INT1\0"] {
        assert_eq!(generated.table().lookup(word), None, "{word:?}");
    }
}

#[test]
fn a_word_goes_with_its_last_feature() {
    let [first, second] = [2, 4].map(Features::from_bits_retain);
    let generated = Generator::new()
        .add("KEPT", "T", KeywordFlags::empty())
        .add_with_features("BOTH", "T", KeywordFlags::empty(), first | second)
        .build()
        .unwrap();
    let words = |left_out| -> Vec<_> {
        generated.table().without(left_out).iter().map(|keyword| keyword.word()).collect()
    };
    assert_eq!(words(first), ["KEPT", "BOTH"]);
    assert_eq!(words(Features::all()), ["KEPT"]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 200, ..Default::default() })]

    #[test]
    fn finds_its_words_and_no_others(
        words in prop::collection::btree_set("(SAME_LONG_PREFIX)?[AB1_]{1,6}", 0..200),
        others in prop::collection::vec("(same_long_prefix)?[aAbB1_]{0,6}", 100),
    ) {
        let list: Vec<&String> = words.iter().collect();
        let generated = generate(&list).unwrap();
        prop_assert_eq!(&generated, &generate(&list).unwrap());
        let table = generated.table();
        prop_assert_eq!(table.len(), words.len());
        for word in words.iter().chain(&others) {
            let wanted = list.iter().position(|listed| listed.eq_ignore_ascii_case(word));
            prop_assert_eq!(table.lookup(word).map(|keyword| keyword.id().index()), wanted);
            // The lexer's lookup must ignore the bytes after the word.
            let padded = format!("{word}{}", "x".repeat(16));
            let probed = table.probe(padded.as_bytes().first_chunk().unwrap(), word.len());
            let payload = table.confirm(probed, word.as_bytes());
            prop_assert_eq!((payload != 0).then_some(payload as usize >> 16), wanted);
        }
    }
}
