//! The three ways to hand a script to the scanner.

use std::io::Read;
use std::iter::FusedIterator;

use crate::piece::Cut;
use crate::scanner::{Scanner, Text, Wanted};
use crate::source::Source;
use crate::text::TextBuffer;
use crate::{Piece, ScriptDialect, ScriptError, ScriptOptions};

/// The pieces of a script in memory, borrowed from it.
///
/// The bytes are taken as they are. For the contents of a file, which may be UTF-16 or compressed,
/// give the slice to a [`ScriptReader`].
#[derive(Clone, Debug)]
#[must_use = "a script reads nothing until it is iterated"]
pub struct Script<'a, D> {
    scanner: Scanner<D>,
    input: &'a [u8],
}

impl<'a, D: ScriptDialect> Script<'a, D> {
    /// A script that starts in `session`.
    #[inline]
    pub fn new(session: &D, input: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self::with_options(session, input, ScriptOptions::new())
    }

    /// As [`new`](Self::new), with options.
    #[inline]
    pub fn with_options(
        session: &D,
        input: &'a (impl AsRef<[u8]> + ?Sized),
        options: ScriptOptions,
    ) -> Self {
        Self { scanner: Scanner::new(session, options), input: input.as_ref() }
    }

    /// The session after the statements so far.
    pub fn session(&self) -> &D {
        self.scanner.session()
    }

    /// Only the statements. The notices of other pieces, such as a bad `DELIMITER`, are dropped
    /// with them.
    #[inline]
    pub fn statements(mut self) -> impl Iterator<Item = Result<Piece<'a, D>, ScriptError>> {
        std::iter::from_fn(move || self.next_wanted(Wanted::Statements))
    }

    #[inline(always)]
    fn next_wanted(&mut self, wanted: Wanted) -> Option<Result<Piece<'a, D>, ScriptError>> {
        let input = self.input;
        let rest = input.get(self.scanner.offset() as usize..).filter(|rest| !rest.is_empty())?;
        let Some(head) = self.scanner.next(Text { bytes: rest, is_whole: true }, wanted) else {
            self.input = &[];
            return self.scanner.take_error().map(Err);
        };
        let bytes = &input[head.start as usize..][..head.len];
        Some(Ok(Piece { bytes, cut: self.scanner.cut(head) }))
    }
}

impl<'a, D: ScriptDialect> Iterator for Script<'a, D> {
    type Item = Result<Piece<'a, D>, ScriptError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.next_wanted(Wanted::All)
    }
}

impl<D: ScriptDialect> FusedIterator for Script<'_, D> {}

/// Cuts a script that arrives in chunks. However it is chunked, the pieces are the same, and the
/// time is linear. UTF-16 is recognised and converted.
///
/// ```
/// use lexql::Sqlite;
/// use lexql::script::Splitter;
///
/// let mut splitter = Splitter::new(&Sqlite::default());
/// let mut statements = Vec::new();
/// for chunk in [Some("SELECT ';"), Some("'; SELECT 2"), None] {
///     match chunk {
///         Some(chunk) => splitter.push(chunk),
///         None => splitter.finish(),
///     }
///     while let Some(statement) = splitter.next_statement()? {
///         statements.push(statement.bytes().to_vec());
///     }
/// }
/// assert_eq!(statements, [&b"SELECT ';'"[..], b"SELECT 2"]);
/// # Ok::<(), lexql::script::ScriptError>(())
/// ```
#[derive(Debug)]
pub struct Splitter<D> {
    scanner: Scanner<D>,
    text: TextBuffer,
}

impl<D: ScriptDialect> Splitter<D> {
    /// A splitter that starts in `session`.
    pub fn new(session: &D) -> Self {
        Self::with_options(session, ScriptOptions::new())
    }

    /// As [`new`](Self::new), with options.
    pub fn with_options(session: &D, options: ScriptOptions) -> Self {
        Self { text: TextBuffer::new(&options), scanner: Scanner::new(session, options) }
    }

    /// The session after the statements that were taken so far.
    pub fn session(&self) -> &D {
        self.scanner.session()
    }

    /// Adds the next bytes. Take the pieces that are ready after each chunk, to keep memory bounded.
    /// After [`finish`](Self::finish) or an error it does nothing.
    pub fn push(&mut self, chunk: &(impl AsRef<[u8]> + ?Sized)) {
        self.text.release(self.scanner.offset());
        self.text.push(chunk.as_ref(), false);
    }

    /// Says that the script has ended, which makes its last pieces ready.
    pub fn finish(&mut self) {
        self.text.push(&[], true);
    }

    /// The next piece, or `None` if none is ready.
    ///
    /// # Errors
    /// If the input is no SQL text, or a statement is too long.
    pub fn next_piece(&mut self) -> Result<Option<Piece<'_, D>>, ScriptError> {
        Ok(self.text.cut(&mut self.scanner, Wanted::All)?.map(|cut| self.text.piece(cut)))
    }

    /// As [`next_piece`](Self::next_piece), dropping all but statements, and their notices with them.
    ///
    /// # Errors
    /// As for `next_piece`.
    pub fn next_statement(&mut self) -> Result<Option<Piece<'_, D>>, ScriptError> {
        Ok(self.text.cut(&mut self.scanner, Wanted::Statements)?.map(|cut| self.text.piece(cut)))
    }
}

/// Cuts a script that is read from a file, a pipe or any other source, in the memory that its
/// longest statement needs. UTF-16 is recognised and converted, and so is gzip with the `gzip`
/// feature. The source needs no buffering.
///
/// ```
/// use lexql::script::ScriptReader;
/// use lexql::{MySql, SqlMode};
///
/// let file = &b"SET sql_mode = 'NO_BACKSLASH_ESCAPES'; SELECT 'c:\\';"[..];
/// let mut reader = ScriptReader::new(&MySql::default(), file);
/// reader.next_statement()?;
/// let select = reader.next_statement()?.unwrap();
/// assert_eq!(select.session().sql_mode(), SqlMode::NO_BACKSLASH_ESCAPES);
/// assert_eq!(select.tokens().significant().count(), 2);
/// # Ok::<(), lexql::script::ScriptError>(())
/// ```
#[derive(Debug)]
pub struct ScriptReader<D, R> {
    splitter: Splitter<D>,
    source: Source<R>,
}

impl<D: ScriptDialect, R: Read> ScriptReader<D, R> {
    /// A reader that starts in `session`.
    pub fn new(session: &D, source: R) -> Self {
        Self::with_options(session, source, ScriptOptions::new())
    }

    /// As [`new`](Self::new), with options.
    pub fn with_options(session: &D, source: R, options: ScriptOptions) -> Self {
        Self {
            source: Source::new(source, &options),
            splitter: Splitter::with_options(session, options),
        }
    }

    /// The session after the statements that were taken so far.
    pub fn session(&self) -> &D {
        self.splitter.session()
    }

    /// The next piece, or `None` at the end. It reads no more than it needs to find that piece.
    ///
    /// # Errors
    /// If the source fails or is no SQL text, or a statement is too long.
    pub fn next_piece(&mut self) -> Result<Option<Piece<'_, D>>, ScriptError> {
        Ok(self.cut(Wanted::All)?.map(|cut| self.splitter.text.piece(cut)))
    }

    /// As [`next_piece`](Self::next_piece), dropping all but statements, and their notices with them.
    ///
    /// # Errors
    /// As for `next_piece`.
    pub fn next_statement(&mut self) -> Result<Option<Piece<'_, D>>, ScriptError> {
        Ok(self.cut(Wanted::Statements)?.map(|cut| self.splitter.text.piece(cut)))
    }

    /// For the command: as `next_piece`, but unless `is_all` it may drop a `;` with the line ends
    /// after it.
    #[doc(hidden)]
    #[inline]
    pub fn next_notable(&mut self, is_all: bool) -> Result<Option<Piece<'_, D>>, ScriptError> {
        let wanted = if is_all { Wanted::All } else { Wanted::Notable };
        Ok(self.cut(wanted)?.map(|cut| self.splitter.text.piece(cut)))
    }

    #[inline]
    fn cut(&mut self, wanted: Wanted) -> Result<Option<Cut<D>>, ScriptError> {
        let Splitter { scanner, text } = &mut self.splitter;
        loop {
            let cut = text.cut(scanner, wanted)?;
            if cut.is_some() || text.has_ended() {
                return Ok(cut);
            }
            text.release(scanner.offset());
            self.source.read_into(text);
        }
    }
}
