"""Makes the tables of a dialect again from running servers, and shows what differs.

It starts each server itself, on a socket in a temporary folder. The exit status is 0 if the
tables agree with the servers or were rewritten, 1 if they differ, and 2 after an error.
"""

import argparse
import sys
from pathlib import Path

from harmless_calls import unlisted
from mysql import regenerate_mariadb, regenerate_mysql
from postgresql import regenerate_postgresql
from servers import ServerError
from sqlite import regenerate_sqlite

DIALECTS = {
    "mysql": regenerate_mysql,
    "mariadb": regenerate_mariadb,
    "postgresql": regenerate_postgresql,
    "sqlite": regenerate_sqlite,
}


def parse_arguments() -> argparse.Namespace:
    """Reads the command line."""
    parser = argparse.ArgumentParser(prog="python scripts/tables", description=__doc__)
    parser.add_argument("dialect", choices=DIALECTS)
    parser.add_argument(
        "prefix", nargs="+", type=Path, help="where a server is installed: the folder above bin/"
    )
    parser.add_argument("--write", action="store_true", help="rewrite the tables that differ")
    parser.add_argument(
        "--unlisted",
        action="store_true",
        help="also print the built-in functions that are not listed as harmless",
    )
    return parser.parse_args()


def main() -> int:
    """Returns the exit status."""
    arguments = parse_arguments()
    try:
        report = DIALECTS[arguments.dialect](arguments.prefix)
    except ServerError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    changed = [table for table in [*report.tables, report.harmless_calls] if table.changes()]
    for table in changed:
        print(table.changes(), end="")
        if arguments.write:
            table.write()
    if arguments.unlisted:
        print(*unlisted(report.harmless_calls, report.built_ins), sep="\n")
    return 1 if changed and not arguments.write else 0


if __name__ == "__main__":
    sys.exit(main())
