//! A client's answer at a stop: what starts there, and how long it is.

/// What a [`Step`] tells the scanner. Each is described at the function of `Step` that makes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Pass,
    Code,
    Escape,
    Command,
    CommandAfterUnsent,
    Send,
    Cancel,
    Quit,
    ClientComment,
    BlockComment,
    Statement { comment_end: usize },
    Quote { closer: u8, escapes: bool, doubles: bool },
    DollarQuote,
}

/// A client's answer at a [`Stop`](super::Stop).
///
/// Lengths are in bytes, and count from the stop. A length of 0 is raised to 1, and one that
/// reaches past the text is truncated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub(crate) action: Action,
    pub(crate) len: usize,
}

impl Step {
    /// Nothing special starts here. The scanner reads on as if it had not stopped.
    pub const fn pass() -> Self {
        Self { action: Action::Pass, len: 0 }
    }

    /// The next `len` bytes are plain code, even if they look like a quote or a terminator.
    ///
    /// For the `\N` in MySQL's `SELECT \N`, the answer is `code(2)`.
    pub const fn code(len: usize) -> Self {
        Self { action: Action::Code, len }
    }

    /// This byte is not sent, and the byte after it is plain code.
    ///
    /// For `SELECT 1\; SELECT 2`, `psql` sends `SELECT 1; SELECT 2` as one statement.
    pub const fn escape() -> Self {
        Self { action: Action::Escape, len: 2 }
    }

    /// The next `len` bytes are a client command, such as `DELIMITER $$` or `.mode csv`.
    ///
    /// A statement that has begun goes on after it: for `SELECT \p 1`, `mysql` sends `SELECT  1`.
    pub const fn command(len: usize) -> Self {
        Self { action: Action::Command, len }
    }

    /// The next `len` bytes are a [command](Self::command), and the text between it and the
    /// previous command of the statement is not sent either.
    ///
    /// For `SELECT 1 \if false \\ + (2 \endif`, this answer at `\endif` leaves out the `+ (2`.
    pub const fn command_after_unsent(len: usize) -> Self {
        Self { action: Action::CommandAfterUnsent, len }
    }

    /// The next `len` bytes are a terminator, such as the `\G` of `SELECT 1\G`. It ends the
    /// statement even inside parentheses or the body of a routine.
    pub const fn send(len: usize) -> Self {
        Self { action: Action::Send, len }
    }

    /// The next `len` bytes are a command that discards the statement which has begun, such as the
    /// `\c` of `DROP TABLE t \c`.
    pub const fn cancel(len: usize) -> Self {
        Self { action: Action::Cancel, len }
    }

    /// The next `len` bytes are a command that ends the script, such as `\q` or `.quit`. A
    /// statement that has begun ends before it, and the text after it is skipped.
    pub const fn quit(len: usize) -> Self {
        Self { action: Action::Quit, len }
    }

    /// The next `len` bytes are a comment that only the client knows, such as a line that starts
    /// with `#` in the `sqlite3` shell. Give this answer only where no statement has begun.
    #[doc(alias = "comment")]
    pub const fn remark(len: usize) -> Self {
        Self { action: Action::ClientComment, len }
    }

    /// The `/*` here opens a plain comment, even if it looks like a version comment. MariaDB's
    /// dumps start with one: `/*M!999999\- enable the sandbox mode */`.
    pub const fn block_comment() -> Self {
        Self { action: Action::BlockComment, len: "/*".len() }
    }

    /// The next `len` bytes are a whole statement that needs no terminator, such as MySQL's
    /// `USE db` on a line of its own. Give this answer only where no statement has begun.
    ///
    /// If `remark_end` is greater than `len`, the text between the two is a
    /// [comment of the client's](Self::remark).
    pub const fn statement(len: usize, remark_end: usize) -> Self {
        Self { action: Action::Statement { comment_end: remark_end }, len }
    }

    /// This byte opens a string, which ends at the byte `closer`.
    ///
    /// With `escapes`, a backslash hides the byte after it, as in `E'it\'s'`. With `doubles`, two
    /// closers in a row stand for one, as in `'it''s'`.
    pub const fn quote(closer: u8, escapes: bool, doubles: bool) -> Self {
        Self { action: Action::Quote { closer, escapes, doubles }, len: 1 }
    }

    /// The next `len` bytes open a string, which ends where the same bytes come again.
    ///
    /// For `$fn$ SELECT 1; $fn$`, the answer is `dollar_quote(4)`.
    pub const fn dollar_quote(len: usize) -> Self {
        Self { action: Action::DollarQuote, len }
    }
}
