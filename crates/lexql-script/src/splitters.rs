//! The three ways to give a script to the scanner: [`Script`] borrows a slice, [`Splitter`] takes
//! chunks that the caller pushes, and [`ScriptReader`] pulls chunks from a reader.

use std::io::Read;
use std::iter::FusedIterator;

use crate::buffer::TextBuffer;
use crate::piece::PieceInfo;
use crate::scanner::{Scanner, Text, Wanted};
use crate::source::Source;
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
    /// Creates a script that starts in `session`.
    #[inline]
    pub fn new(session: &D, input: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self::with_options(session, input, ScriptOptions::new())
    }

    /// Does the same as [`new`](Self::new), with options.
    #[inline]
    pub fn with_options(
        session: &D,
        input: &'a (impl AsRef<[u8]> + ?Sized),
        options: ScriptOptions,
    ) -> Self {
        Self { scanner: Scanner::new(session, options), input: input.as_ref() }
    }

    /// Returns the session after the statements so far.
    pub fn session(&self) -> &D {
        self.scanner.session()
    }

    /// Iterates over the statements only. The other pieces are dropped with their notices, such as
    /// the error for a bad `DELIMITER`.
    #[inline]
    pub fn statements(mut self) -> impl Iterator<Item = Result<Piece<'a, D>, ScriptError>> {
        std::iter::from_fn(move || self.next_wanted(Wanted::Statements))
    }

    /// Returns the next piece that is `wanted`, with its bytes borrowed from the input.
    #[inline(always)]
    fn next_wanted(&mut self, wanted: Wanted) -> Option<Result<Piece<'a, D>, ScriptError>> {
        let input = self.input;
        let rest = input.get(self.scanner.offset() as usize..)?;
        if rest.is_empty() {
            return None;
        }
        let Some(located) = self.scanner.next(Text { bytes: rest, is_whole: true }, wanted) else {
            // The iterator is fused: nothing follows the end or an error.
            self.input = &[];
            return self.scanner.take_error().map(Err);
        };
        let bytes = &input[located.start as usize..][..located.len];
        Some(Ok(Piece { bytes, info: self.scanner.take_info(located) }))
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

/// Splits a script that arrives in chunks. The sizes of the chunks do not change the pieces, and
/// the time is linear. UTF-16 is recognised and converted.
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
    /// Creates a splitter that starts in `session`.
    pub fn new(session: &D) -> Self {
        Self::with_options(session, ScriptOptions::new())
    }

    /// Does the same as [`new`](Self::new), with options.
    pub fn with_options(session: &D, options: ScriptOptions) -> Self {
        Self { text: TextBuffer::new(&options), scanner: Scanner::new(session, options) }
    }

    /// Returns the session after the statements that were taken so far.
    pub fn session(&self) -> &D {
        self.scanner.session()
    }

    /// Adds the next bytes. Take the pieces that are ready after each chunk, to keep memory
    /// bounded. After [`finish`](Self::finish) or an error it does nothing.
    pub fn push(&mut self, chunk: &(impl AsRef<[u8]> + ?Sized)) {
        self.text.release(self.scanner.offset());
        self.text.push(chunk.as_ref());
    }

    /// Says that the script has ended, which makes its last pieces ready.
    pub fn finish(&mut self) {
        self.text.finish();
    }

    /// Returns the next piece, or `None` if more text is needed or the script has ended.
    ///
    /// # Errors
    /// Fails if the input is not SQL text, or a statement is too long.
    pub fn next_piece(&mut self) -> Result<Option<Piece<'_, D>>, ScriptError> {
        let info = self.text.scan(&mut self.scanner, Wanted::All)?;
        Ok(info.map(|info| self.text.piece(info)))
    }

    /// Returns the next statement. The pieces before it are dropped with their notices.
    ///
    /// # Errors
    /// Fails as [`next_piece`](Self::next_piece) does.
    pub fn next_statement(&mut self) -> Result<Option<Piece<'_, D>>, ScriptError> {
        let info = self.text.scan(&mut self.scanner, Wanted::Statements)?;
        Ok(info.map(|info| self.text.piece(info)))
    }
}

/// Splits a script that is read from a file, a pipe or any other source, in the memory that its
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
    /// Creates a reader that starts in `session`.
    pub fn new(session: &D, source: R) -> Self {
        Self::with_options(session, source, ScriptOptions::new())
    }

    /// Does the same as [`new`](Self::new), with options.
    pub fn with_options(session: &D, source: R, options: ScriptOptions) -> Self {
        Self {
            source: Source::new(source, &options),
            splitter: Splitter::with_options(session, options),
        }
    }

    /// Returns the session after the statements that were taken so far.
    pub fn session(&self) -> &D {
        self.splitter.session()
    }

    /// Returns the next piece, or `None` at the end. It reads no more than it needs to find that
    /// piece.
    ///
    /// # Errors
    /// Fails if the source fails or is not SQL text, or if a statement is too long.
    pub fn next_piece(&mut self) -> Result<Option<Piece<'_, D>>, ScriptError> {
        Ok(self.read_and_scan(Wanted::All)?.map(|info| self.splitter.text.piece(info)))
    }

    /// Returns the next statement. The pieces before it are dropped with their notices.
    ///
    /// # Errors
    /// Fails as [`next_piece`](Self::next_piece) does.
    pub fn next_statement(&mut self) -> Result<Option<Piece<'_, D>>, ScriptError> {
        Ok(self.read_and_scan(Wanted::Statements)?.map(|info| self.splitter.text.piece(info)))
    }

    /// Does the same as `next_piece`, for the `lexql` command. Unless `is_all`, it may drop a `;`
    /// at the end of a line, and the line ends after it, which is faster.
    #[doc(hidden)]
    #[inline]
    pub fn next_notable(&mut self, is_all: bool) -> Result<Option<Piece<'_, D>>, ScriptError> {
        let wanted = if is_all { Wanted::All } else { Wanted::Notable };
        Ok(self.read_and_scan(wanted)?.map(|info| self.splitter.text.piece(info)))
    }

    /// Reads chunks until the scanner finds a piece that is `wanted`, or the text ends.
    #[inline]
    fn read_and_scan(&mut self, wanted: Wanted) -> Result<Option<PieceInfo<D>>, ScriptError> {
        let Splitter { scanner, text } = &mut self.splitter;
        loop {
            let info = text.scan(scanner, wanted)?;
            if info.is_some() || text.has_ended() {
                return Ok(info);
            }
            text.release(scanner.offset());
            self.source.read_into(text);
        }
    }
}
