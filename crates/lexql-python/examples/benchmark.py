"""Sets lexql beside sqlglot's compiled tokenizer and `sqlparse.split`.

    python benchmark.py mysql=FOLDER sqlite=FOLDER

Each side gets the same `str`, and the text of every token or statement is read. A time is the best
of several passes. A file that the other side refuses is not scored.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean

import lexql
import sqlglot
import sqlparse
from sqlglot.errors import TokenError
from sqlparse.exceptions import SQLParseError


def best(work: Callable[[], object]) -> float:
    """The shortest of up to 15 passes. No pass is begun after three seconds."""
    times: list[float] = []
    while len(times) < 15 and sum(times) < 3:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def race(sql: str, ours: Callable[[], object], theirs: Callable[[], object]) -> list[float]:
    """The MB/s of both sides, or nothing if the other one fails."""
    try:
        return [len(sql.encode()) / 1e6 / best(work) for work in (ours, theirs)]
    except (TokenError, SQLParseError):
        return []


def races(sql: str, dialect: str) -> list[list[float]]:
    """The races for tokens and for statements."""
    other = sqlglot.Dialect.get_or_raise(dialect.replace("postgresql", "postgres"))
    return [
        race(
            sql,
            lambda: [token.text for token in lexql.tokens(sql, dialect)],
            lambda: [token.text for token in other.tokenize(sql)],
        ),
        race(
            sql,
            lambda: [statement.text for statement in lexql.split(sql, dialect)],
            lambda: sqlparse.split(sql),
        ),
    ]


def main(folders: list[str]) -> None:
    """Prints a line for each file, and then the geomeans."""
    results = []
    for dialect, folder in (pair.split("=", 1) for pair in folders):
        for path in sorted(Path(folder).glob("*.sql")):
            results.append(races(path.read_text("utf-8-sig", errors="replace"), dialect))
            cells = [
                f"{r[0]:7.1f} {r[1]:5.2f} {r[0] / r[1]:7.1f}x" if r else "" for r in results[-1]
            ]
            print(f"{dialect}/{path.name}".ljust(34), *(cell.ljust(24) for cell in cells))
    for name, column in zip(["sqlglot", "sqlparse"], zip(*results, strict=True), strict=True):
        ours, theirs = zip(*filter(None, column), strict=True)
        ratios = [a / b for a, b in zip(ours, theirs, strict=True)]
        print(
            f"{geometric_mean(ours):.0f} MB/s, {name} {geometric_mean(theirs):.2f} MB/s:",
            f"{geometric_mean(ratios):.1f}x, worst {min(ratios):.1f}x, on {len(ratios)} files",
        )


if __name__ == "__main__":
    main(sys.argv[1:])
