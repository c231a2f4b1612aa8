"""Digests and guards over a column of queries, without a Python object for each row.

A column is anything that exports strings or bytes through the Arrow PyCapsule interface. PyArrow's
arrays give a `pyarrow.Array`, a Polars series gives a series, and anything else a `Column`. Nulls
stay null, and a bad query never fails the batch. The GIL is released.
"""

import sys
from collections.abc import Iterable
from typing import Any, Protocol

from ._native import Column, Dialect, map_column

__all__ = ["Column", "digest", "fingerprint", "is_read_only", "redact"]


class _Array(Protocol):
    def __arrow_c_array__(self, requested_schema: Any = None) -> Any: ...


class _Stream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = None) -> Any: ...


_Queries = _Array | _Stream


def _map(job: str, queries: _Queries, dialect: str | Dialect, allow: Iterable[str] = ()) -> Any:
    """Computes `job` for each query, and returns a column of the same library as `queries`."""
    column = map_column(job, queries, dialect, allow)
    # Neither library is imported here: whoever has one of their columns has done that.
    pyarrow = sys.modules.get("pyarrow")
    polars = sys.modules.get("polars")
    if pyarrow and isinstance(queries, (pyarrow.Array, pyarrow.ChunkedArray)):
        return pyarrow.array(column)
    if polars and isinstance(queries, polars.Series):
        return polars.Series(column).alias(queries.name)
    return column


def digest(queries: _Queries, dialect: str | Dialect = "mysql", *, text: bool = False) -> Any:
    """MySQL's digest of each query: its hash in hex, or its `text`. A lexical error gives null."""
    return _map("digest_text" if text else "digest", queries, dialect)


def fingerprint(queries: _Queries, dialect: str | Dialect = "mysql", *, text: bool = False) -> Any:
    """Like `digest`, but for any dialect. The result is lexql's own, and matches no server's."""
    return _map("fingerprint_text" if text else "fingerprint", queries, dialect)


def redact(queries: _Queries, dialect: str | Dialect = "mysql") -> Any:
    """Each query with `?` for its literals, and without comments."""
    return _map("redact", queries, dialect)


def is_read_only(
    queries: _Queries, dialect: str | Dialect = "mysql", *, allow: Iterable[str] = ()
) -> Any:
    """Whether each query is known to change nothing. A lexical error gives false."""
    return _map("is_read_only", queries, dialect, allow)
