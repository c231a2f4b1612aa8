//! Several files on all cores, with their output in order.

use std::sync::Mutex;
use std::sync::mpsc::{SyncSender, channel, sync_channel};
use std::thread;

use crate::console::{Console, Status};
use crate::input::Input;
use crate::output::Part;

/// Each thread holds a statement, and the disk seldom keeps more of them busy.
const MAX_THREADS: usize = 8;
/// So many parts of 64 kB may wait for their turn, in all.
const MAX_WAITING: usize = 256;

enum Message<T> {
    Part(Part),
    News(T),
    End(Status),
}

/// How many threads are worth starting. A pipe is read alone, so that its output does not wait.
pub(crate) fn threads_for(inputs: &[Input<'_>]) -> usize {
    if inputs.len() < 2 || !inputs.iter().all(|input| input.len.is_some()) {
        return 1;
    }
    thread::available_parallelism().map_or(1, usize::from).min(inputs.len()).min(MAX_THREADS)
}

/// Calls `read` on each input with a console of that thread's. What it writes and tells reaches
/// `console` and `merge` as if one input had been read after another.
pub(crate) fn each_input<T: Send + 'static>(
    console: &Console,
    (inputs, threads): (&[Input<'_>], usize),
    read: impl Fn(&Console, &Input<'_>, &mut dyn FnMut(T)) + Sync,
    mut merge: impl FnMut(&Input<'_>, T),
) {
    // A thread says that it has taken an input before another can take the next.
    let (takers, turns) = channel();
    let (queue, read, look) = (&Mutex::new(inputs.iter()), &read, console.look());
    let work = |thread: usize, takers: &dyn Fn(usize) -> bool, sender: SyncSender<Message<T>>| {
        let parts = sender.clone();
        let console =
            Console::relaying(look.clone(), move |part| parts.send(Message::Part(part)).is_ok());
        while let Some(input) =
            queue.lock().ok().and_then(|mut queue| queue.next().filter(|_| takers(thread)))
        {
            read(&console, input, &mut |news| {
                console.out().flush();
                let _ = sender.send(Message::News(news));
            });
            console.out().flush();
            let _ = sender.send(Message::End(console.status()));
        }
    };
    thread::scope(|scope| {
        let start = |thread| {
            let ((sender, receiver), takers, work) =
                (sync_channel(MAX_WAITING / threads), takers.clone(), &work);
            scope.spawn(move || work(thread, &|thread| takers.send(thread).is_ok(), sender));
            receiver
        };
        let receivers: Vec<_> = (0..threads).map(start).collect();
        drop(takers);
        for (input, thread) in inputs.iter().zip(turns) {
            for message in &receivers[thread] {
                match message {
                    Message::Part(Part::Output(bytes)) => console.out().put(bytes),
                    Message::Part(Part::Diagnostic(text)) => console.out().diagnostic(&text),
                    Message::News(news) => merge(input, news),
                    Message::End(status) => {
                        console.raise(status);
                        break;
                    }
                }
                if console.out().error().is_some() {
                    return;
                }
            }
        }
    });
}
