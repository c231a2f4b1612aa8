//! One progress bar for all inputs, which any thread may move.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// Work that is done sooner gets no bar.
const LONG_WORK: Duration = Duration::from_millis(300);

pub(crate) struct Progress {
    total: u64,
    read: AtomicU64,
    started: Instant,
    bar: OnceLock<ProgressBar>,
}

impl Progress {
    pub(crate) fn new(total: u64) -> Self {
        Self { total, read: AtomicU64::new(0), started: Instant::now(), bar: OnceLock::new() }
    }

    pub(crate) fn add(&self, bytes: u64) {
        let read = self.read.fetch_add(bytes, Relaxed) + bytes;
        if self.started.elapsed() > LONG_WORK {
            self.bar.get_or_init(|| self.new_bar(read)).set_position(read);
        }
    }

    fn new_bar(&self, position: u64) -> ProgressBar {
        let style = ProgressStyle::with_template("{wide_bar} {bytes}/{total_bytes}, {eta} left");
        ProgressBar::new(self.total)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_position(position)
    }

    /// Takes the bar off the terminal while `write` runs.
    pub(crate) fn hidden<T>(&self, write: impl FnOnce() -> T) -> T {
        match self.bar.get() {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.get().inspect(|bar| bar.finish_and_clear());
    }
}
