//! Every kernel against its safe twin, and the twins against the obvious loops.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::Token;
use crate::tag::Tag;

fn text() -> impl Strategy<Value = (Vec<u8>, usize)> {
    let byte = prop_oneof![any::<u8>(), prop::sample::select(&b"\\\\'\"aF0_\n\0"[..])];
    let runs = prop::collection::vec((byte, prop_oneof![4 => 1..3usize, 1 => 1..70usize]), 0..30);
    (runs, any::<prop::sample::Index>()).prop_map(|(runs, at)| {
        let text: Vec<u8> = runs.into_iter().flat_map(|(byte, n)| vec![byte; n]).collect();
        let at = at.index(text.len() + 1);
        (text, at)
    })
}

struct CompareMasks<'a>(&'a [u8], usize, u64);

impl Job for CompareMasks<'_> {
    type Output = ();

    fn with_masks<K: Kernels>(self, k: K) {
        let Self(input, at, bits) = self;
        let window = &input[at..input.len().min(at + BLOCK)];
        let mask = |wanted: &dyn Fn(u8) -> bool| {
            window.iter().rev().fold(0, |mask, &byte| mask << 1 | u64::from(wanted(byte)))
        };
        let block = k.load(input, at);
        let set = AsciiSet::of(b"\\aF0\n\x7f\x01");
        assert_eq!(k.equal(block, b'\''), mask(&|byte| byte == b'\''));
        assert_eq!(k.non_ascii(block), mask(&|byte| byte >= 0x80));
        assert_eq!(k.in_set(block, &set), mask(&|byte| b"\\aF0\n\x7f\x01".contains(&byte)));
        assert_eq!(k.in_set(block, &set), mask(&|byte| set.contains(byte)));
        assert_eq!(k.prefix_xor(bits), (0..64).fold(0, |sum, shift| sum ^ bits << shift));

        let edges = bits & mask(&|byte| byte.is_ascii());
        let table =
            ByteTable::new(std::array::from_fn(|byte| (byte as u8 ^ 0x55).wrapping_mul(37)), 0xa6);
        let value = |at: usize| {
            *table.ascii.get(usize::from(input.get(at).copied().unwrap_or(0))).unwrap_or(&0xa6)
        };
        for (bit, plane) in k.planes(block, &table).into_iter().enumerate() {
            assert_eq!(
                plane,
                (0..BLOCK).fold(0, |mask, i| mask | u64::from(value(at + i) >> bit & 1) << i)
            );
        }
        let mut tokens = [Token::UNSET; BLOCK];
        let byte = |offset| input.get(at + offset).copied().unwrap_or(0);
        let tags = std::array::from_fn(|byte| table.ascii[byte % 128]);
        k.write_tokens((block, byte), at, edges, &tags, &mut tokens);
        let offsets: Vec<usize> = (0..64).filter(|i| edges >> i & 1 != 0).map(|i| at + i).collect();
        for (token, pair) in tokens.iter().zip(offsets.windows(2)) {
            let tag = Tag(value(pair[0]).into());
            assert_eq!((token.span(), token.tag), (pair[0]..pair[1], tag));
        }
    }

    fn without_masks(self) {}
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), cases: 3000, ..Default::default() })]

    #[test]
    fn searches_match_plain_loops((input, at) in text()) {
        let first = |stop: &dyn Fn(u8) -> bool| {
            (at..input.len()).find(|&i| stop(input[i])).unwrap_or(input.len())
        };
        let mut plain = at;
        while input.get(plain).is_some_and(|&b| b != b'\'' && (b != b'\\' || plain + 1 < input.len())) {
            plain += if input[plain] == b'\\' { 2 } else { 1 };
        }
        let unescaped = if input.get(plain) == Some(&b'\'') { Ok(plain) } else { Err(plain) };
        for isa in InstructionSet::available() {
            let word_end = first(&|byte| !byte.is_ascii_alphanumeric() && byte != b'_');
            prop_assert_eq!(common_word_end(isa, &input, at), word_end);
            prop_assert_eq!(hex_end(isa, &input, at), first(&|byte| !byte.is_ascii_hexdigit()));
            prop_assert_eq!(find_any(isa, &input, at, [b'"', 0]), first(&|b| b == b'"' || b == 0));
            prop_assert_eq!(find_unescaped(isa, &input, at, b'\''), unescaped);
            prop_assert_eq!(count_lines(isa, &input), input.iter().filter(|&&b| b == b'\n').count());
        }
    }

    #[test]
    fn masks_match_plain_loops((input, at) in text(), bits: u64, dense: bool) {
        for isa in InstructionSet::available().filter(|_| at < input.len()) {
            isa.run(CompareMasks(&input, at, if dense { bits | bits << 7 | bits >> 3 } else { bits }));
        }
    }
}
