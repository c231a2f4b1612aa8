//! The method of timing that is behind every figure.

use std::hint::black_box;
use std::time::Instant;

/// A round takes the best of this many passes.
const PASSES: usize = 15;

pub(crate) struct Timer {
    rounds: usize,
    random: fastrand::Rng,
}

impl Timer {
    pub(crate) fn new(rounds: usize) -> Self {
        Self { rounds, random: fastrand::Rng::with_seed(1) }
    }

    /// Returns how many seconds `pass` takes for each of `contenders`. That is the median of the
    /// rounds, each of which is the best of 15 passes.
    ///
    /// The order is shuffled for every pass, so that no contender keeps the caches and the branch
    /// predictor to itself.
    pub(crate) fn time<C, T>(
        &mut self,
        contenders: &[C],
        mut pass: impl FnMut(&C) -> T,
    ) -> Vec<f64> {
        let mut order: Vec<usize> = (0..contenders.len()).collect();
        let mut rounds_of = vec![Vec::new(); contenders.len()];
        for _ in 0..self.rounds {
            let mut best = vec![f64::INFINITY; contenders.len()];
            for _ in 0..PASSES {
                self.random.shuffle(&mut order);
                for &index in &order {
                    let started = Instant::now();
                    black_box(pass(black_box(&contenders[index])));
                    best[index] = best[index].min(started.elapsed().as_secs_f64());
                }
            }
            for (rounds, seconds) in rounds_of.iter_mut().zip(best) {
                rounds.push(seconds);
            }
        }
        rounds_of.into_iter().map(median).collect()
    }

    /// Returns how many seconds `first` and `second` take, when they are timed against each other.
    pub(crate) fn time_pair<A, B>(
        &mut self,
        mut first: impl FnMut() -> A,
        mut second: impl FnMut() -> B,
    ) -> [f64; 2] {
        let seconds = self.time(&[true, false], |&is_first| {
            if is_first {
                black_box(first());
            } else {
                black_box(second());
            }
        });
        [seconds[0], seconds[1]]
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
