//! The progress bar. There is one for all inputs, and any thread may advance it.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// The bar appears only after this long, so that it does not flash by on small files.
const DELAY: Duration = Duration::from_millis(300);

/// Tracks how much of the inputs has been read.
pub(crate) struct Progress {
    total_bytes: u64,
    bytes_read: AtomicU64,
    started: Instant,
    bar: OnceLock<ProgressBar>,
}

impl Progress {
    pub(crate) fn new(total_bytes: u64) -> Self {
        Self {
            total_bytes,
            bytes_read: AtomicU64::new(0),
            started: Instant::now(),
            bar: OnceLock::new(),
        }
    }

    /// Records that `bytes` more have been read, and shows the bar once the delay has passed.
    pub(crate) fn add(&self, bytes: u64) {
        let position = self.bytes_read.fetch_add(bytes, Relaxed) + bytes;
        if self.started.elapsed() > DELAY {
            self.bar.get_or_init(|| self.new_bar(position)).set_position(position);
        }
    }

    fn new_bar(&self, position: u64) -> ProgressBar {
        let style = ProgressStyle::with_template("{wide_bar} {bytes}/{total_bytes}, {eta} left");
        ProgressBar::new(self.total_bytes)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_position(position)
    }

    /// Takes the bar off the terminal while `write` runs.
    pub(crate) fn hide_during<T>(&self, write: impl FnOnce() -> T) -> T {
        match self.bar.get() {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
    }
}
