//! Reads several files on worker threads, and prints their output in the order of the files.
//!
//! Each worker claims the next unread file, and sends its output through a bounded channel of its
//! own. The main thread learns from the claims which worker has which file, and drains the channel
//! of one file at a time. A worker that is too far ahead blocks, so memory stays bounded.

use std::slice;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};
use std::thread;

use crate::console::{Console, Status, WorkerSettings};
use crate::input::Input;
use crate::output::Chunk;

/// Each thread holds a statement in memory, and the disk seldom keeps more of them busy.
const MAX_THREADS: usize = 8;
/// This many messages, of at most 64 kB of output each, may wait in all the channels together.
const MAX_WAITING: usize = 256;

/// What a worker sends to the main thread.
enum Message<Event> {
    Output(Chunk),
    /// Something that the command merges across files, such as the counts for a summary.
    Event(Event),
    /// The worker has finished a file, and this is its status so far.
    EndOfInput(Status),
}

/// Returns how many threads are worth starting. If any input is a pipe, that is one, so that its
/// output appears without delay.
pub(crate) fn thread_count(inputs: &[Input<'_>]) -> usize {
    let are_all_regular_files = inputs.iter().all(|input| input.len.is_some());
    if inputs.len() < 2 || !are_all_regular_files {
        return 1;
    }
    let cores = thread::available_parallelism().map_or(1, usize::from);
    cores.min(inputs.len()).min(MAX_THREADS)
}

/// Calls `read` on each input, on `thread_count` threads. What it prints reaches `console`, and the
/// events that it emits reach `merge`, as if the inputs had been read one after another.
pub(crate) fn each_input<Event: Send + 'static>(
    console: &Console,
    inputs: &[Input<'_>],
    thread_count: usize,
    read: impl Fn(&Console, &Input<'_>, &mut dyn FnMut(Event)) + Sync,
    mut merge: impl FnMut(&Input<'_>, Event),
) {
    let unclaimed = Mutex::new(inputs.iter());
    let read = &read;
    thread::scope(|scope| {
        let (claim_sender, claims) = channel();
        let mut channels = Vec::new();
        for index in 0..thread_count {
            let (messages, receiver) = sync_channel(MAX_WAITING / thread_count);
            channels.push(receiver);
            let worker =
                Worker { index, unclaimed: &unclaimed, claims: claim_sender.clone(), messages };
            let settings = console.worker_settings();
            scope.spawn(move || worker.run(settings, read));
        }
        // Now the claims end when the last worker does.
        drop(claim_sender);

        for (input, worker_index) in inputs.iter().zip(claims) {
            receive_one_input(console, &channels[worker_index], |event| merge(input, event));
            if console.out().has_stopped() {
                // Returning drops the receivers, which makes the workers stop too.
                return;
            }
        }
    });
}

/// Passes on a worker's messages, up to the end of its current input or until the output stops.
fn receive_one_input<Event>(
    console: &Console,
    messages: &Receiver<Message<Event>>,
    mut merge: impl FnMut(Event),
) {
    for message in messages {
        match message {
            Message::Output(Chunk::Stdout(bytes)) => console.out().put(bytes),
            Message::Output(Chunk::Stderr(text)) => console.out().put_stderr(&text),
            Message::Event(event) => merge(event),
            Message::EndOfInput(status) => {
                console.raise_status(status);
                return;
            }
        }
        if console.out().has_stopped() {
            return;
        }
    }
}

struct Worker<'queue, 'input, Event> {
    index: usize,
    /// The inputs that no worker has taken yet.
    unclaimed: &'queue Mutex<slice::Iter<'input, Input<'input>>>,
    /// Each worker sends its index here whenever it takes an input.
    claims: Sender<usize>,
    messages: SyncSender<Message<Event>>,
}

impl<'input, Event: 'static> Worker<'_, 'input, Event> {
    /// Reads inputs until none is left, or the main thread has stopped.
    fn run(
        self,
        settings: WorkerSettings,
        read: &impl Fn(&Console, &Input<'_>, &mut dyn FnMut(Event)),
    ) {
        let sender = self.messages.clone();
        let relay = move |chunk| sender.send(Message::Output(chunk)).is_ok();
        let console = Console::for_worker(settings, Box::new(relay));
        while let Some(input) = self.claim_next_input() {
            read(&console, input, &mut |event| self.send(&console, Message::Event(event)));
            self.send(&console, Message::EndOfInput(console.status()));
        }
    }

    /// Takes the next input, and tells the main thread. The lock is held for both steps, so that
    /// the claims arrive in the order of the inputs.
    fn claim_next_input(&self) -> Option<&'input Input<'input>> {
        let mut unclaimed = self.unclaimed.lock().ok()?;
        let input = unclaimed.next()?;
        self.claims.send(self.index).ok()?;
        Some(input)
    }

    /// Sends a message, after all that has been printed before it.
    fn send(&self, console: &Console, message: Message<Event>) {
        console.out().flush();
        // If the main thread has stopped, the next claim or write fails and ends the work.
        let _ = self.messages.send(message);
    }
}
