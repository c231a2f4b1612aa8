"""The exceptions, and the records that hold plain values."""

from dataclasses import dataclass, field
from typing import AnyStr, Generic, Literal


class Error(ValueError):
    """The base of lexql's exceptions.

    `code` is a stable name for the cause, such as "unclosed-string". `start` and `end` slice the
    SQL, and `line` and `column` count from 1; each is None where it is not known.
    """

    def __init__(
        self,
        message: str,
        code: str = "",
        start: int | None = None,
        end: int | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(message)
        self.code = code
        self.start = start
        self.end = end
        self.line = line
        self.column = column


class DialectError(Error):
    """There is no such dialect, version, mode or character set, or it cannot do what was asked."""


class FaultError(Error):
    """The query has a lexical error: a token that the server refuses."""


class NotReadOnlyError(Error):
    """The query is not known to be read-only."""


class QuoteError(Error):
    """The value cannot be written as one token in the given dialect."""


class ScriptError(Error):
    """The input is not SQL text, or exceeds a limit on its size."""


@dataclass(frozen=True, slots=True)
class Digest:
    """A key for grouping queries: a hash in hex digits, and the text without literals."""

    hash: str
    text: str


@dataclass(frozen=True, slots=True)
class Notice:
    """Something wrong, doubtful or left out. `start` and `end` slice the script."""

    code: str
    message: str
    severity: Literal["error", "warning"]
    start: int
    end: int


class ScriptWarning(UserWarning):
    """`split` or `read` has `notices` and no statement to put them on, as for only `source a`."""

    def __init__(self, notices: list[Notice]) -> None:
        super().__init__(notices)
        self.notices = notices

    def __str__(self) -> str:
        first = self.notices[0]
        return f"offset {first.start}: {first.message}"


@dataclass(frozen=True, slots=True)
class Reading:
    """A token, terminator or client command, as one side of a difference reads it."""

    kind: str
    server: str | None
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Difference(Generic[AnyStr]):
    """A region that two dialects read differently.

    `kind` is its class, such as "quote" or "reserved", and `meaning` whether the text means
    something else on the other side. `suggestion` says what to do, and `spelling` is what `fix`
    writes for its first token. `source` and `target` are the first 1,000 readings of each side.
    """

    kind: str
    meaning: bool
    text: AnyStr
    start: int
    end: int
    line: int
    column: int
    message: str
    suggestion: str | None
    spelling: str | None
    source: tuple[Reading, ...] = field(repr=False)
    target: tuple[Reading, ...] = field(repr=False)


@dataclass(frozen=True, slots=True)
class Unfixed:
    """Something that `fix` could not rewrite. `start` and `end` slice the original script."""

    code: str
    message: str
    start: int
    end: int
    line: int


@dataclass(frozen=True, slots=True)
class Fixed(Generic[AnyStr]):
    """A rewritten script, and the parts of it that the two dialects still read differently."""

    text: AnyStr
    unfixed: tuple[Unfixed, ...]
