//! Repeats a short input, and fails on work that grows faster than the text.
#![no_main]

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use lexql_bench::growth::{JOBS, Shape, Trial, Work};
use lexql_tests::dialect_from;

static LOADS: AtomicU64 = AtomicU64::new(0);

/// libFuzzer owns the hook for basic blocks, so work is counted in loads from memory.
macro_rules! count {
    ($($hook:ident)*) => {$(
        // SAFETY: the compiler calls functions of these names, and nothing else defines them.
        #[unsafe(no_mangle)]
        extern "C" fn $hook(_address: *const u8) {
            LOADS.store(LOADS.load(Relaxed) + 1, Relaxed);
        }
    )*};
}
count!(__sanitizer_cov_load1 __sanitizer_cov_load2 __sanitizer_cov_load4 __sanitizer_cov_load8 __sanitizer_cov_load16);

/// The allocator is the fuzzer's too, so bytes are left to `scripts/growth`.
fn loads() -> Work {
    Work { steps: LOADS.load(Relaxed), bytes: 0 }
}

libfuzzer_sys::fuzz_target!(init: assert!(Trial::sees_quadratic_steps(loads), "use fuzz/run"), |data: &[u8]| {
    let Some((text, &[job, a, b, c, d, e, f, lens])) = data.split_last_chunk() else { return };
    let (rest, end) = text.split_at(text.len().saturating_sub(usize::from(lens >> 6)));
    let (start, pattern) = rest.split_at(rest.len().saturating_sub(usize::from(lens & 31) + 1));
    let trial = Trial {
        job: JOBS[usize::from(job) % JOBS.len()],
        sessions: [dialect_from([a, b, c]), dialect_from([d, e, f])],
        shape: Shape { start, first: pattern, middle: end, second: b"" },
        work: loads,
    };
    assert!(pattern.is_empty() || !trial.speeds_up_early() || !trial.grows_too_fast(), "{trial}");
});
