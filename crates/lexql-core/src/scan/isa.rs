//! Choosing kernels at run time.

use std::fmt;
use std::sync::LazyLock;

use super::Job;
#[cfg(lanes)]
use super::lanes::{self, Lanes};
#[cfg(target_arch = "x86_64")]
use super::x86;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Level {
    Portable,
    #[cfg(lanes)]
    Lanes,
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
}

/// A set of scanning kernels that this processor can run. All give the same results, and lexql
/// picks the best by itself; choose one to test or measure it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InstructionSet(Level);

impl InstructionSet {
    /// Safe Rust that runs anywhere.
    #[inline(always)]
    pub const fn portable() -> Self {
        Self(Level::Portable)
    }

    /// The fastest set here.
    #[inline]
    pub fn best() -> Self {
        static BEST: LazyLock<InstructionSet> = LazyLock::new(|| {
            InstructionSet::available().last().unwrap_or(InstructionSet::portable())
        });
        *BEST
    }

    /// Every set that this processor can run, the slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let levels = [
            Some(Level::Portable),
            #[cfg(lanes)]
            Some(Level::Lanes),
            #[cfg(target_arch = "x86_64")]
            x86::Avx2::detect().map(Level::Avx2),
            #[cfg(target_arch = "x86_64")]
            x86::Avx512::detect().map(Level::Avx512),
        ];
        levels.into_iter().flatten().map(Self)
    }

    /// `portable`, `sse2`, `avx2`, `avx512`, `neon` or `simd128`.
    pub const fn name(self) -> &'static str {
        match self.0 {
            Level::Portable => "portable",
            #[cfg(lanes)]
            Level::Lanes => lanes::Vector::NAME,
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => "avx512",
        }
    }

    /// Runs `job` on 64-byte masks if this set has them, and byte by byte if not.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(crate) fn run<J: Job>(self, job: J) -> J::Output {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(kernels) => kernels.run(job),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(kernels) => kernels.run(job),
            // SSE2 has no shuffle of bytes, without which masks do not pay.
            #[cfg(all(lanes, not(target_arch = "x86_64")))]
            Level::Lanes => job.with_masks(lanes::Blocks),
            _ => job.without_masks(),
        }
    }
}

impl Default for InstructionSet {
    fn default() -> Self {
        Self::best()
    }
}

impl fmt::Display for InstructionSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
