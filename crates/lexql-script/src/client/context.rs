//! The state of a script that is no part of the session: the terminator, the notices, and whatever
//! else a client must remember from one call to the next.

use std::any::{Any, TypeId};
use std::collections::VecDeque;
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};

use lexql_core::internal::AsciiSet;

use crate::Notice;
use crate::notice::Notices;

const MAX_TERMINATOR_BYTES: usize = 32;

/// The most blocks of data that may be announced and not yet read.
pub(crate) const MAX_PENDING_BLOCKS: usize = 50_000;

/// A value that a client can [remember](Context::remember). It is `Clone` for a trait object.
trait Memory: Any + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn boxed_clone(&self) -> Box<dyn Memory>;
}

impl<T: Any + Clone + Send + Sync + UnwindSafe + RefUnwindSafe> Memory for T {
    fn boxed_clone(&self) -> Box<dyn Memory> {
        Box::new(self.clone())
    }
}

/// A remembered value. Its type is stored beside it, so that a search makes no indirect call.
struct Remembered {
    type_id: TypeId,
    value: Box<dyn Memory>,
}

impl Clone for Remembered {
    fn clone(&self) -> Self {
        Self { type_id: self.type_id, value: (*self.value).boxed_clone() }
    }
}

/// Where a block of data ends.
#[derive(Clone, Copy)]
pub(crate) enum DataEnd {
    /// After a line that is exactly `last_line`, which is not empty, or else before a line that
    /// starts with one of `commands`.
    Line {
        last_line: &'static [u8],
        commands: &'static [&'static [u8]],
    },
    EndOfScript,
}

/// The state of the script that a [`Client`](super::Client) is reading.
///
/// Through it the client changes the terminator, reports problems, announces data, and keeps state
/// of its own.
#[derive(Clone)]
pub struct Context {
    terminator: [u8; MAX_TERMINATOR_BYTES],
    terminator_len: u8,
    /// The terminator's first byte, at which the kernel stops. It is empty if there is a pair.
    pub(crate) terminator_start: AsciiSet,
    /// The terminator's first two bytes if the first is a letter, which alone is too common a stop.
    pub(crate) terminator_pair: Option<[u8; 2]>,
    memory: Vec<Remembered>,
    keeps_routines: bool,
    pub(crate) notices: Notices,
    /// The blocks of data that have been announced and not yet read, in order.
    pub(crate) pending_data: VecDeque<DataEnd>,
    /// The [replay](Self::replay) line for the current piece.
    pub(crate) replay: Option<Vec<u8>>,
    /// Whether the statement that has just been run was a command.
    pub(crate) was_command: bool,
    pub(crate) has_quit: bool,
}

impl Context {
    #[inline]
    pub(crate) fn new(keeps_routines: bool) -> Self {
        Self {
            terminator: [b';'; MAX_TERMINATOR_BYTES],
            terminator_len: 1,
            terminator_pair: None,
            terminator_start: const { AsciiSet::of(b";") },
            memory: Vec::new(),
            keeps_routines,
            notices: Notices::default(),
            pending_data: VecDeque::new(),
            replay: None,
            was_command: false,
            has_quit: false,
        }
    }

    /// Returns the text that ends a statement, which is `;` at the start of a script.
    ///
    /// It counts at any byte outside quotes and comments, even inside a word, as in `END$$`. It
    /// wins over a quote or comment that would open at the same byte.
    #[inline]
    pub fn terminator(&self) -> &[u8] {
        &self.terminator[..usize::from(self.terminator_len)]
    }

    /// Changes the terminator, as `DELIMITER $$` does. Only the first 32 bytes of `text` count, and
    /// an empty `text` changes nothing.
    pub fn set_terminator(&mut self, text: &[u8]) {
        let len = text.len().min(MAX_TERMINATOR_BYTES);
        if len == 0 {
            return;
        }
        self.terminator[..len].copy_from_slice(&text[..len]);
        self.terminator_len = len as u8;
        // The kernel must stop wherever the terminator may start. For one such as `GO`, it looks
        // for the first two bytes, because a single letter would stop it in many words.
        if let [first, second, ..] = *text
            && first.is_ascii_alphabetic()
            && second != 0
        {
            self.terminator_pair = Some([first, second]);
            self.terminator_start = AsciiSet::of(b"");
        } else {
            self.terminator_pair = None;
            self.terminator_start = AsciiSet::of(&text[..1]);
        }
    }

    #[inline(always)]
    pub(crate) fn has_pending_data(&self) -> bool {
        !self.pending_data.is_empty()
    }

    /// If just one block of data is pending, returns the line that ends it.
    pub(crate) fn last_data_line(&self) -> Option<&'static [u8]> {
        match self.pending_data.front() {
            Some(&DataEnd::Line { last_line, .. }) if self.pending_data.len() == 1 => {
                Some(last_line)
            }
            _ => None,
        }
    }

    /// Returns whether the user asked to [keep routines
    /// whole](crate::ScriptOptions::with_routines).
    #[inline]
    pub fn keeps_routines(&self) -> bool {
        self.keeps_routines
    }

    /// Returns the client's own value of type `T`, which lasts as long as the script. The first
    /// call creates it with `make`.
    ///
    /// Use it for state that does not change how text is read, such as user variables. The session
    /// is cloned for each piece, and this value is not.
    #[inline]
    pub fn remember<T>(&mut self, make: impl FnOnce() -> T) -> &mut T
    where
        T: Any + Clone + Send + Sync + UnwindSafe + RefUnwindSafe,
    {
        if self.recall::<T>().is_none() {
            self.memory.push(Remembered { type_id: TypeId::of::<T>(), value: Box::new(make()) });
        }
        self.recall().expect("the value has just been stored")
    }

    /// Returns the value of type `T` if it has been [created](Self::remember).
    #[inline]
    pub fn recall<T: Any>(&mut self) -> Option<&mut T> {
        let found = self.memory.iter_mut().find(|memory| memory.type_id == TypeId::of::<T>())?;
        (&mut *found.value as &mut dyn Any).downcast_mut()
    }

    /// Reports a problem in the current piece. In [`at_stop`](super::Client::at_stop), the notice's
    /// span counts from the stop. Elsewhere it counts from the start of the statement.
    pub fn notify(&mut self, notice: Notice) {
        self.notices.add(notice);
    }

    /// Announces a block of data, as `COPY t FROM stdin` does. The block starts on the next line,
    /// or after the blocks that were announced before it.
    ///
    /// It ends with a line that is exactly `last_line`, such as `\.`. With `None` it runs to the
    /// end of the script. If one line announces more than 50,000 blocks, the script ends with an
    /// [error](crate::ScriptError::TooManyDataBlocks).
    pub fn expect_data(&mut self, last_line: Option<&'static [u8]>) {
        self.expect_conditional_data(last_line.unwrap_or_default(), &[]);
    }

    /// Announces a block of data that may not be there, because the statement that reads it may not
    /// be run, as under `psql`'s `\if :variable`.
    ///
    /// It ends as in [`expect_data`](Self::expect_data), but at the latest before a line that
    /// starts with one of `commands`, such as `\endif`. Each must have the same first byte as
    /// `last_line`.
    pub fn expect_conditional_data(
        &mut self,
        last_line: &'static [u8],
        commands: &'static [&'static [u8]],
    ) {
        // The scanner ends the script with an error by now, so the queue need not grow.
        if self.has_too_many_pending() {
            return;
        }
        self.pending_data.push_back(match last_line {
            [] => DataEnd::EndOfScript,
            _ => DataEnd::Line { last_line, commands },
        });
    }

    pub(crate) fn has_too_many_pending(&self) -> bool {
        self.pending_data.len() > MAX_PENDING_BLOCKS
    }

    /// Says that later statements depend on the command or terminator that you are answering for,
    /// as they do on `\connect shop`. A [`ScriptWriter`](crate::ScriptWriter) leaves commands out,
    /// but writes `line` in place of this one.
    pub fn replay(&mut self, line: impl Into<Vec<u8>>) {
        self.replay = Some(line.into());
    }

    /// Says that the text given to [`run`](super::Client::run) is a client command and no
    /// statement, as `status;` is for `mysql`. Call it only from `run`.
    pub fn take_as_command(&mut self) {
        self.was_command = true;
    }

    /// Ends the script after the terminator of the current statement, as `exit;` does in `mysql`.
    /// Call it only from [`run`](super::Client::run).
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
