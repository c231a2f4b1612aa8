//! Checks the vector kernels against the machine, with no test harness and no input or output, so
//! that it runs on `wasm32-unknown-unknown`. It panics if they differ, or if there are none.

use lexql::InstructionSet;
use lexql::script::ScriptOptions;
use lexql_tests::{dialect_from, lexing, script};

const SAMPLES: [&[u8]; 2] = [
    include_bytes!("../../../samples/shop.mysql.sql"),
    include_bytes!("../../../samples/shop.sqlite.sql"),
];

fn main() {
    assert_ne!(InstructionSet::best(), InstructionSet::portable());
    let mut state = 1u64;
    let mut below = |limit: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % limit
    };
    for _ in 0..3000 {
        let sample = SAMPLES[below(SAMPLES.len())];
        let mut text: Vec<u8> =
            sample.iter().skip(below(sample.len())).take(below(600)).copied().collect();
        for _ in 0..below(6) {
            text.insert(below(text.len() + 1), below(256) as u8);
        }
        let dialect = dialect_from([0; 3].map(|_| below(256) as u8));
        lexing::check(&dialect, &text);
        script::check(&dialect, &ScriptOptions::new(), &text, &[100]);
    }
}
