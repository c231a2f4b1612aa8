//! The 95th percentile of many times, in bounded memory.

use std::fmt;

use sketches_ddsketch::{Config, DDSketch};

/// A sketch of even a few times takes kilobytes, and most groups are small. So up to this many
/// times wait in a plain list.
const MAX_BUFFERED: usize = 128;
/// With fewer times than this, the 95th percentile is the longest one.
const MIN_SKETCHED: u64 = 20;

/// The distribution of a group's query times, in microseconds.
#[derive(Clone)]
pub(super) struct TimeDistribution {
    count: u64,
    longest: u64,
    /// It is made when the list first overflows.
    sketch: Option<Box<DDSketch>>,
    /// The times that are not in the sketch yet.
    buffered: Vec<u64>,
}

impl TimeDistribution {
    pub(super) fn new() -> Self {
        Self { count: 0, longest: 0, sketch: None, buffered: Vec::new() }
    }

    pub(super) fn add(&mut self, time: u64) {
        if self.buffered.len() == MAX_BUFFERED {
            let sketch = self.sketch.get_or_insert_with(empty_sketch);
            for earlier in self.buffered.drain(..) {
                sketch.add(earlier as f64);
            }
        }
        self.buffered.push(time);
        self.count += 1;
        self.longest = self.longest.max(time);
    }

    pub(super) fn longest(&self) -> u64 {
        self.longest
    }

    /// The time that 95 in 100 queries do not exceed, to within 1%.
    pub(super) fn p95(&self) -> u64 {
        if self.count < MIN_SKETCHED {
            return self.longest;
        }
        let mut sketch = self.sketch.clone().unwrap_or_else(empty_sketch);
        for &time in &self.buffered {
            sketch.add(time as f64);
        }
        // The percentile's rank is rounded up, and the sketch rounds ranks down. So it is asked for
        // the middle between the wanted rank and the next. Ranks count from 0.
        let rank = (self.count as f64 * 0.95).ceil() - 1.0;
        let last_rank = (self.count - 1) as f64;
        let quantile = ((rank + 0.5) / last_rank).min(1.0);
        let estimate = sketch.quantile(quantile).ok().flatten().unwrap_or_default();
        // The estimate can be up to 1% too high, but must not exceed the longest time.
        (estimate.round() as u64).min(self.longest)
    }
}

fn empty_sketch() -> Box<DDSketch> {
    Box::new(DDSketch::new(Config::defaults()))
}

impl fmt::Debug for TimeDistribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TimeDistribution").field("count", &self.count).finish_non_exhaustive()
    }
}
