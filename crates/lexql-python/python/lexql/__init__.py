"""Splits SQL into exactly the tokens that MySQL, MariaDB, PostgreSQL or SQLite would.

SQL is `str` or `bytes`, and comes back as the same. A dialect is a string such as
"mysql:8.0,ANSI_QUOTES", or a `Dialect`. `lexql.arrow` works on whole columns.

>>> [statement.verb for statement in split("SELECT ';'; DROP TABLE t", "sqlite")]
['SELECT', 'DROP']
"""

from . import arrow
from ._native import (
    VERSION as __version__,
)
from ._native import (
    Dialect,
    Reader,
    Statement,
    Token,
    check_read_only,
    diff,
    digest,
    fingerprint,
    fix,
    is_read_only,
    quote_blob,
    quote_name,
    quote_string,
    read,
    redact,
    split,
    tokens,
)
from ._types import (
    DialectError,
    Difference,
    Digest,
    Error,
    FaultError,
    Fixed,
    Notice,
    NotReadOnlyError,
    QuoteError,
    Reading,
    ScriptError,
    ScriptWarning,
    Unfixed,
)

__all__ = [
    "Dialect",
    "DialectError",
    "Difference",
    "Digest",
    "Error",
    "FaultError",
    "Fixed",
    "NotReadOnlyError",
    "Notice",
    "QuoteError",
    "Reader",
    "Reading",
    "ScriptError",
    "ScriptWarning",
    "Statement",
    "Token",
    "Unfixed",
    "__version__",
    "arrow",
    "check_read_only",
    "diff",
    "digest",
    "fingerprint",
    "fix",
    "is_read_only",
    "quote_blob",
    "quote_name",
    "quote_string",
    "read",
    "redact",
    "split",
    "tokens",
]
