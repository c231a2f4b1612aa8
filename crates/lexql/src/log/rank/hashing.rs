//! Hashes batches on all cores, and gives them back in the order in which they were submitted.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, Scope};

use super::batch::{BATCH_BYTES, Batch};
use crate::mysql::Digester;

/// The one thread that reads the logs cannot keep more than this many busy.
const MAX_THREADS: usize = 8;
/// This many batches of the usual size may be under way for each thread.
const BATCHES_PER_THREAD: usize = 4;

/// The two ends of a thread, which stops when they are dropped.
struct Worker {
    to_hash: Sender<Batch>,
    hashed: Receiver<Batch>,
}

impl Worker {
    /// Starts a thread that hashes each batch that it receives, and sends it back.
    fn spawn<'scope>(scope: &'scope Scope<'scope, '_>, mut digester: Digester) -> Self {
        let (to_hash, inbox) = channel::<Batch>();
        let (outbox, hashed) = channel();
        scope.spawn(move || {
            for mut batch in inbox {
                batch.hash(&mut digester);
                if outbox.send(batch).is_err() {
                    break;
                }
            }
        });
        Self { to_hash, hashed }
    }
}

/// A batch that is under way.
struct Submission {
    worker: usize,
    /// Its size for the limit on memory. A small batch counts as one of the usual size.
    bytes: usize,
}

/// The workers take turns, and each keeps its own order. So the oldest batch is always the next one
/// that its worker returns.
pub(super) struct HashPool {
    workers: Vec<Worker>,
    next_worker: usize,
    under_way: VecDeque<Submission>,
}

impl HashPool {
    pub(super) fn spawn<'scope>(scope: &'scope Scope<'scope, '_>, digester: &Digester) -> Self {
        let threads = thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS);
        let workers = (0..threads).map(|_| Worker::spawn(scope, digester.clone())).collect();
        Self { workers, next_worker: 0, under_way: VecDeque::new() }
    }

    /// Sends `batch` to the worker whose turn it is, without waiting.
    pub(super) fn submit(&mut self, batch: Batch) {
        let worker = self.next_worker;
        self.next_worker = (worker + 1) % self.workers.len();
        self.under_way.push_back(Submission { worker, bytes: batch.byte_len().max(BATCH_BYTES) });
        // This fails only if the worker has panicked, and then the scope passes the panic on.
        let _ = self.workers[worker].to_hash.send(batch);
    }

    /// Whether a batch must be taken back before more is read.
    pub(super) fn is_overloaded(&self) -> bool {
        let bytes: usize = self.under_way.iter().map(|submission| submission.bytes).sum();
        bytes > self.workers.len() * BATCHES_PER_THREAD * BATCH_BYTES
    }

    /// Waits for the oldest batch. `None` if none is under way.
    pub(super) fn take_oldest(&mut self) -> Option<Batch> {
        let oldest = self.under_way.pop_front()?;
        self.workers[oldest.worker].hashed.recv().ok()
    }
}
