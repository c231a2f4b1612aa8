"""Times `lexql tables` and sqlglot on a file that has one query on each line.

    python scripts/tables_beside_sqlglot.py target/release/lexql postgresql short-queries.sql

lexql's time is that of the whole command on the file repeated 100 times, so it includes reading,
splitting and checking. sqlglot's is that of parsing each query and walking its tree. Each is the
best of five runs.
"""

import subprocess
import sys
import tempfile
import timeit
from importlib.metadata import version
from pathlib import Path

import sqlglot
from sqlglot import exp
from sqlglot.errors import SqlglotError

REPEATS = 100
RUNS = 5


def lexql_seconds(lexql: str, dialect: str, queries: list[str]) -> float:
    """The seconds that the command takes for all of `queries` once."""
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "queries.sql")
        script.write_text(
            "".join(f"{query.rstrip(';')};\n" for query in queries) * REPEATS, "utf-8"
        )
        command = [lexql, "tables", "--dialect", dialect, str(script)]

        def run() -> None:
            # Status 1 says that some query has a lexical error. The others were still read.
            done = subprocess.run(command, check=False, capture_output=True)
            if done.returncode not in (0, 1):
                sys.exit(done.stderr.decode())

        runs = timeit.repeat(run, number=1, repeat=RUNS)
    return min(runs) / REPEATS


def sqlglot_tables(dialect: str, query: str) -> set[str]:
    """The tables that sqlglot finds, without the CTEs. A query that it cannot parse has none."""
    try:
        tree = sqlglot.parse_one(query, read=dialect.replace("postgresql", "postgres"))
    except SqlglotError:
        return set()
    ctes = {cte.alias for cte in tree.find_all(exp.CTE)}
    return {table.name for table in tree.find_all(exp.Table)} - ctes


def main(lexql: str, dialect: str, path: str) -> None:
    """Prints the time of each side for one query."""
    queries = Path(path).read_text("utf-8").splitlines()
    ours = lexql_seconds(lexql, dialect, queries)
    runs = timeit.repeat(
        lambda: [sqlglot_tables(dialect, query) for query in queries], number=1, repeat=RUNS
    )
    theirs = min(runs)
    print(
        f"lexql {ours * 1e6 / len(queries):.2f} µs a query,",
        f"sqlglot {version('sqlglot')} {theirs * 1e6 / len(queries):.0f} µs: {theirs / ours:.0f}x",
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
