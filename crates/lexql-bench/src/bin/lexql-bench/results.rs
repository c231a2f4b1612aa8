//! Times each contender on each file, and computes how much faster it is than its reference.

use lexql::InstructionSet;

use crate::contenders::{Contender, REFERENCE, Table};
use crate::corpus::File;
use crate::timing::Timer;

/// If the token counts of lexql and the reference differ by more than this share, they have not
/// done the same work, and the file is not scored.
const MAX_COUNT_GAP: f64 = 0.15;

/// The result of one contender on one file.
#[derive(Clone, Copy)]
pub(crate) struct Measurement {
    pub(crate) seconds: f64,
    pub(crate) tokens: u64,
}

/// The results of all contenders on one file.
pub(crate) struct FileResults<'a> {
    pub(crate) file: &'a File,
    /// A measurement for each contender, or `None` if it stopped before the end of the file.
    pub(crate) measurements: Vec<Option<Measurement>>,
}

impl<'a> FileResults<'a> {
    fn measure(timer: &mut Timer, file: &'a File, contenders: &[Contender]) -> Self {
        // An untimed pass counts the tokens, and shows which contenders are worth timing.
        let tallies = contenders.iter().map(|contender| (contender, (contender.pass)(file)));
        let tallies: Vec<_> = tallies.collect();
        // A contender that stopped early keeps its index, but is not run again, and gets no result.
        let all_seconds =
            timer.time(
                &tallies,
                |(contender, tally)| {
                    if tally.is_some() { (contender.pass)(file) } else { None }
                },
            );
        let mut measurements = Vec::new();
        for ((_contender, tally), seconds) in tallies.into_iter().zip(all_seconds) {
            measurements.push(tally.map(|tally| Measurement { seconds, tokens: tally.count }));
        }
        Self { file, measurements }
    }

    /// Returns how many times faster `contender` is than `reference`, if both read the whole file.
    pub(crate) fn speedup(&self, contender: usize, reference: usize) -> Option<f64> {
        Some(self.measurements[reference]?.seconds / self.measurements[contender]?.seconds)
    }

    pub(crate) fn megabytes_per_second(&self, measurement: Measurement) -> f64 {
        self.file.len as f64 / measurement.seconds / 1e6
    }
}

/// The contenders of the headline, each with the best instruction set of this processor.
pub(crate) struct Headliners {
    pub(crate) iterator: usize,
    pub(crate) batch: usize,
    pub(crate) split: usize,
}

/// All measurements. A contender is known by its index in `contenders`.
pub(crate) struct Results<'a> {
    pub(crate) contenders: &'a [Contender],
    pub(crate) files: Vec<FileResults<'a>>,
}

impl<'a> Results<'a> {
    pub(crate) fn measure(
        timer: &mut Timer,
        files: &'a [File],
        contenders: &'a [Contender],
    ) -> Self {
        let files = files.iter().map(|file| FileResults::measure(timer, file, contenders));
        Self { contenders, files: files.collect() }
    }

    /// Returns the contender of this name in this table, if it was timed.
    pub(crate) fn find(&self, name: &str, table: Table) -> Option<usize> {
        let is_wanted = |contender: &Contender| contender.name == name && contender.table == table;
        self.contenders.iter().position(is_wanted)
    }

    /// Returns the run of `sqlite3GetToken` that the contenders of `table` are compared with.
    pub(crate) fn reference(&self, table: Table) -> usize {
        let table = if table == Table::Peers { Table::Lexql } else { table };
        self.find(REFERENCE, table).expect("the table has a reference")
    }

    pub(crate) fn headliners(&self) -> Headliners {
        let find = |name: &str| self.find(name, Table::Lexql).expect("it is timed in every run");
        let best = InstructionSet::best();
        Headliners {
            iterator: find("iterator"),
            batch: find(&format!("batch {best}")),
            split: find(&format!("split {best}")),
        }
    }

    /// Returns how many times faster `contender` is than its reference on one file.
    pub(crate) fn ratio(&self, file: &FileResults<'_>, contender: usize) -> Option<f64> {
        file.speedup(contender, self.reference(self.contenders[contender].table))
    }

    /// Returns the contender's ratio for each scored file that it read to its end.
    pub(crate) fn scored_ratios(&self, contender: usize) -> Vec<f64> {
        let scored = self.files.iter().filter(|file| self.is_scored(file));
        scored.filter_map(|file| self.ratio(file, contender)).collect()
    }

    pub(crate) fn geomean(&self, contender: usize) -> Option<f64> {
        geomean(&self.scored_ratios(contender))
    }

    /// Whether the file counts towards the geometric means.
    pub(crate) fn is_scored(&self, file: &FileResults<'_>) -> bool {
        self.count_gap(file) <= MAX_COUNT_GAP
    }

    /// Returns by how much the token counts of lexql and the reference differ, as a share of the
    /// smaller.
    pub(crate) fn count_gap(&self, file: &FileResults<'_>) -> f64 {
        let tokens =
            |contender: usize| file.measurements[contender].map_or(0, |found| found.tokens);
        let theirs = tokens(self.reference(Table::Lexql));
        let ours = tokens(self.headliners().iterator);
        theirs.abs_diff(ours) as f64 / theirs.min(ours).max(1) as f64
    }
}

/// Returns the geometric mean, in which twice as fast on one file cancels half as fast on another.
pub(crate) fn geomean(ratios: &[f64]) -> Option<f64> {
    if ratios.is_empty() {
        return None;
    }
    let sum_of_logs: f64 = ratios.iter().map(|ratio| ratio.ln()).sum();
    Some((sum_of_logs / ratios.len() as f64).exp())
}

#[cfg(test)]
mod tests {
    use super::geomean;

    #[test]
    fn twice_as_fast_cancels_half_as_fast() {
        assert!((geomean(&[2.0, 0.5]).unwrap() - 1.0).abs() < 1e-9);
        assert_eq!(geomean(&[]), None);
    }
}
