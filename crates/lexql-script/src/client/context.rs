//! What a client keeps and changes besides the session.

use std::any::{Any, TypeId};
use std::collections::VecDeque;
use std::fmt;

use lexql_core::internal::AsciiSet;

use crate::Notice;
use crate::notice::Notices;

const MAX_TERMINATOR: usize = 32;

trait Memory: Any + Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe {
    fn copy(&self) -> Box<dyn Memory>;
}

impl<T: Any + Clone + Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe> Memory
    for T
{
    fn copy(&self) -> Box<dyn Memory> {
        Box::new(self.clone())
    }
}

struct Remembered(TypeId, Box<dyn Memory>);

impl Clone for Remembered {
    fn clone(&self) -> Self {
        Self(self.0, (*self.1).copy())
    }
}

/// The script that a [`Client`](super::Client) is reading.
#[derive(Clone)]
pub struct Context {
    terminator: [u8; MAX_TERMINATOR],
    terminator_len: u8,
    /// How the kernel finds it: by its first byte, or by two if the first is a letter.
    pub(crate) terminator_start: AsciiSet,
    pub(crate) terminator_pair: Option<[u8; 2]>,
    memory: Vec<Remembered>,
    keeps_routines: bool,
    pub(crate) notices: Notices,
    /// For each block of data that is due, the line that ends it.
    pub(crate) blocks: VecDeque<Option<&'static [u8]>>,
    pub(crate) replay: Option<Vec<u8>>,
    pub(crate) was_command: bool,
    pub(crate) has_quit: bool,
}

impl Context {
    #[inline]
    pub(crate) fn new(keeps_routines: bool) -> Self {
        Self {
            terminator: [b';'; MAX_TERMINATOR],
            terminator_len: 1,
            terminator_pair: None,
            terminator_start: const { AsciiSet::of(b";") },
            memory: Vec::new(),
            keeps_routines,
            notices: Notices::default(),
            blocks: VecDeque::new(),
            replay: None,
            was_command: false,
            has_quit: false,
        }
    }

    /// The text that ends a statement: `;` at first. It counts at any byte outside quotes and
    /// comments, and wins over one that would open there.
    #[inline]
    pub fn terminator(&self) -> &[u8] {
        &self.terminator[..usize::from(self.terminator_len)]
    }

    /// Changes the terminator to the first 32 bytes of `text`, unless that is empty.
    pub fn set_terminator(&mut self, text: &[u8]) {
        if let len @ 1.. = text.len().min(MAX_TERMINATOR) {
            self.terminator[..len].copy_from_slice(&text[..len]);
            self.terminator_len = len as u8;
            self.terminator_pair = text
                .first_chunk()
                .copied()
                .filter(|[first, second]| first.is_ascii_alphabetic() && *second != 0);
            self.terminator_start =
                AsciiSet::of(&text[..usize::from(self.terminator_pair.is_none())]);
        }
    }

    /// Whether the user asked to [keep routines whole](crate::ScriptOptions::with_routines).
    #[inline]
    pub fn keeps_routines(&self) -> bool {
        self.keeps_routines
    }

    /// The client's value of this type, which lasts as long as the script. `make` makes it the
    /// first time.
    #[inline]
    pub fn remember<T>(&mut self, make: impl FnOnce() -> T) -> &mut T
    where
        T: Any + Clone + Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe,
    {
        if self.recall::<T>().is_none() {
            self.memory.push(Remembered(TypeId::of::<T>(), Box::new(make())));
        }
        self.recall().expect("it is there now")
    }

    /// The client's value of this type, if it has [one](Self::remember).
    #[inline]
    pub fn recall<T: Any>(&mut self) -> Option<&mut T> {
        let found = self.memory.iter_mut().find(|memory| memory.0 == TypeId::of::<T>())?;
        (&mut *found.1 as &mut dyn Any).downcast_mut()
    }

    /// Reports a problem. Its span counts from the stop, or from the start of the statement.
    pub fn notify(&mut self, notice: Notice) {
        self.notices.add(notice);
    }

    /// A block of data starts on the next line, or after those that are due already. It runs through
    /// a line that is exactly `last_line`, or with none to the end of the script.
    pub fn expect_data(&mut self, last_line: Option<&'static [u8]>) {
        self.blocks.push_back(last_line.filter(|line| !line.is_empty()));
    }

    /// Later statements depend on the command or terminator that is being answered for, so a script
    /// that is written from the pieces must have this line in its place.
    pub fn replay(&mut self, line: impl Into<Vec<u8>>) {
        self.replay = Some(line.into());
    }

    /// In [`run`](super::Client::run): the text was a command after all, and no statement.
    pub fn take_as_command(&mut self) {
        self.was_command = true;
    }

    /// In [`run`](super::Client::run): the script ends after the terminator.
    pub fn quit(&mut self) {
        self.has_quit = true;
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terminator = self.terminator().escape_ascii().to_string();
        f.debug_struct("Context").field("terminator", &terminator).finish_non_exhaustive()
    }
}
