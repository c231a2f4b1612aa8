"""Compares lexql's speed with sqlglot's compiled tokenizer and `sqlparse.split`.

    python benchmark.py mysql=FOLDER sqlite=FOLDER

Each side gets the same `str`, and the text of every token or statement is read. A time is the best
of several passes. A file that the other side refuses is not scored.
"""

import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

import lexql
import sqlglot
import sqlparse
from sqlglot.errors import TokenError
from sqlparse.exceptions import SQLParseError

MAX_PASSES = 15
MAX_SECONDS = 3


@dataclass
class Speeds:
    """The speeds of both sides on one file, in MB/s."""

    ours: float
    theirs: float

    @property
    def ratio(self) -> float:
        """How many times faster lexql is."""
        return self.ours / self.theirs


def best_time(work: Callable[[], object]) -> float:
    """Returns the seconds of the shortest pass. No pass is begun after `MAX_SECONDS`."""
    times: list[float] = []
    while len(times) < MAX_PASSES and sum(times) < MAX_SECONDS:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def measure(sql: str, ours: Callable[[], object], theirs: Callable[[], object]) -> Speeds | None:
    """Times both sides on `sql`. Returns None if the other side refuses it."""
    megabytes = len(sql.encode()) / 1e6
    try:
        return Speeds(megabytes / best_time(ours), megabytes / best_time(theirs))
    except (TokenError, SQLParseError):
        return None


def measure_file(sql: str, dialect: str) -> dict[str, Speeds | None]:
    """Times tokenizing against sqlglot, and splitting against sqlparse."""
    other = sqlglot.Dialect.get_or_raise(dialect.replace("postgresql", "postgres"))
    return {
        "sqlglot": measure(
            sql,
            lambda: [token.text for token in lexql.tokens(sql, dialect)],
            lambda: [token.text for token in other.tokenize(sql)],
        ),
        "sqlparse": measure(
            sql,
            lambda: [statement.text for statement in lexql.split(sql, dialect)],
            lambda: sqlparse.split(sql),
        ),
    }


def print_summary(library: str, results: list[Speeds]) -> None:
    """Prints the geometric means over all files, and the worst ratio."""
    ours = geometric_mean(speeds.ours for speeds in results)
    theirs = geometric_mean(speeds.theirs for speeds in results)
    ratios = [speeds.ratio for speeds in results]
    print(
        f"{ours:.0f} MB/s, {library} {theirs:.2f} MB/s:",
        f"{geometric_mean(ratios):.1f}x, worst {min(ratios):.1f}x, on {len(ratios)} files",
    )


def main(arguments: list[str]) -> None:
    """Prints a line for each file, and then a summary for each library."""
    results: dict[str, list[Speeds]] = {"sqlglot": [], "sqlparse": []}
    for argument in arguments:
        dialect, folder = argument.split("=", 1)
        for path in sorted(Path(folder).glob("*.sql")):
            sql = path.read_text("utf-8-sig", errors="replace")
            cells = [f"{dialect}/{path.name}".ljust(34)]
            for library, speeds in measure_file(sql, dialect).items():
                cell = ""
                if speeds is not None:
                    results[library].append(speeds)
                    cell = f"{speeds.ours:7.1f} {speeds.theirs:5.2f} {speeds.ratio:7.1f}x"
                cells.append(cell.ljust(24))
            print(*cells)
    for library, measured in results.items():
        print_summary(library, measured)


if __name__ == "__main__":
    main(sys.argv[1:])
