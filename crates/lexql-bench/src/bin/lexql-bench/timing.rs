//! The method behind every figure.

use std::hint::black_box;
use std::time::Instant;

const PASSES: usize = 15;

pub(crate) struct Timer {
    rounds: usize,
    rng: fastrand::Rng,
}

impl Timer {
    pub(crate) fn new(rounds: usize) -> Self {
        Self { rounds, rng: fastrand::Rng::with_seed(1) }
    }

    /// The seconds of one pass of each of `count` contenders: the median of the rounds, each the
    /// best of 15. The order is shuffled for every pass, so that none keeps the caches and the
    /// branch predictor to itself.
    pub(crate) fn time<T>(&mut self, count: usize, mut pass: impl FnMut(usize) -> T) -> Vec<f64> {
        let mut order: Vec<usize> = (0..count).collect();
        let mut bests = vec![vec![f64::INFINITY; self.rounds]; count];
        for round in (0..self.rounds).flat_map(|round| [round; PASSES]) {
            self.rng.shuffle(&mut order);
            for &contender in &order {
                let started = Instant::now();
                black_box(pass(black_box(contender)));
                bests[contender][round] =
                    bests[contender][round].min(started.elapsed().as_secs_f64());
            }
        }
        let median = |mut rounds: Vec<f64>| {
            rounds.sort_by(f64::total_cmp);
            rounds[rounds.len() / 2]
        };
        bests.into_iter().map(median).collect()
    }
}
