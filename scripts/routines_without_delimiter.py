#!/usr/bin/env python3
"""Writes MySQL scripts again with `;` alone, and checks that --routines finds the same statements.

usage: scripts/routines_without_delimiter.py target/release/lexql FILE...
"""

import json
import subprocess
import sys
from pathlib import Path


def statements(lexql: str, script: bytes, *flags: str) -> list[str]:
    command = [lexql, "split", "--format", "jsonl", *flags]
    rows = subprocess.run(command, input=script, stdout=subprocess.PIPE, check=True).stdout
    # Under another terminator a statement may end with a `;` of its own.
    return [json.loads(row)["text"].removesuffix(";").rstrip() for row in rows.splitlines()]


def main() -> None:
    lexql, *files = sys.argv[1:]
    for file in files:
        wanted = statements(lexql, Path(file).read_bytes())
        found = statements(lexql, "".join(f"{text};\n" for text in wanted).encode(), "--routines")
        if not wanted or found != wanted:
            sys.exit(
                f"{file}: {len(wanted)} statements, but {len(found)} or other ones under --routines"
            )
        print(f"{file}: the same {len(wanted)} statements under --routines")


if __name__ == "__main__":
    main()
