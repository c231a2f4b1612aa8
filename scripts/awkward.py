#!/usr/bin/env python3
"""Times every command on awkward input at 1 MB and 10 MB, to show that time and memory are linear.

usage: scripts/awkward.py target/release/lexql
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

MB = 1_000_000
ALMOST = b"a" * 14

# A name, the text before, the text that repeats, and the text after.
INPUTS: list[tuple[str, bytes, bytes, bytes]] = [
    ("(", b"", b"(", b""),
    ("/*", b"", b"/*", b""),
    ("/*!", b"", b"/*! ", b""),
    ("$a$", b"", b"$a$", b""),
    ("$a", b"", b"$a ", b""),
    ("window", b"", b"window ", b""),
    ("SELECT /*+", b"", b"SELECT /*+ ", b""),
    ("hints", b"", b"SELECT /*+ a */ ", b""),
    ("whitespace, then /*+", b"a" + b" " * (MB // 2), b"/*+*/", b""),
    ("- ", b"", b"- ", b"1"),
    ("+", b"", b"+", b"1"),
    (";", b"", b";", b""),
    ("a;", b"", b"a;", b""),
    ("''", b"", b"'", b""),
    ("\\'", b"'", b"\\'", b""),
    ("a row of strings", b"SELECT ", b"'a' ", b""),
    ("NUL", b"a ", b"\0", b""),
    ("[ NUL", b"a ", b"[\0", b""),
    ("invalid UTF-8", b"a ", b"\xc3\xff ", b""),
    ("lead bytes", b"a ", b"\xc3", b""),
    ("lead bytes and $", b"a ", b"\xc3$", b""),
    ("comment lines", b"", b"-- c\n", b""),
    ("commands in a statement", b"", b"a " + b"\\p" * 20_000 + b";", b""),
    ("nested CONCAT(", b"SET sql_mode=", b"CONCAT(", b""),
    ("many nested SETs", b"", b"SET @a=" + b"CONCAT(" * 3000 + b"1" + b")" * 3000 + b";", b""),
    ("doubling variable", b"SET @a='a';", b"SET @a=CONCAT(@a,@a);", b""),
    ("almost the terminator", b"DELIMITER " + ALMOST + b"b\n", b"a", b""),
    ("open blocks", b"CREATE PROCEDURE p() ", b"BEGIN a;", b""),
]
COMMANDS: list[str] = [
    "tokens --format jsonl",
    "tokens -d sqlite",
    "split",
    "split --routines -d mysql,gbk",
    "split -d sqlite",
    "split -d postgresql",
    "diff --from mysql --to sqlite",
    "digest",
    "check --format concise",
    "check --read-only -d postgresql",
    "diff --fix --from mariadb --to postgresql",
    "redact",
    "tables",
    "digest -d postgresql",
]


def measure(lexql: str, command: str, path: Path) -> tuple[float, int]:
    """The seconds and the peak memory in MB. GNU time reports the command's own peak."""
    started = time.perf_counter()
    done = subprocess.run(
        ["/usr/bin/time", "-f", "%M", lexql, *command.split(), str(path)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        timeout=60,
    )
    if done.returncode not in (0, 1):
        sys.exit(f"{command} failed on {path}: {done.stderr[-300:]!r}")
    return time.perf_counter() - started, int(done.stderr.split()[-1]) // 1000


def main() -> None:
    print(f"{'input':24}{'slowest command':44}{'1 MB':>8}{'10 MB':>8}{'growth':>14}{'peak MB':>9}")
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "1.sql"), Path(folder, "10.sql")
        for name, before, run, after in INPUTS:
            for path, size in ((small, MB), (large, 10 * MB)):
                path.write_bytes(before + run * (size // len(run)) + after)
            rows = [
                (*measure(sys.argv[1], c, large), measure(sys.argv[1], c, small)[0], c)
                for c in COMMANDS
            ]
            slow, _, quick, command = max(rows)
            growth, peak = max(row[0] / row[2] for row in rows), max(row[1] for row in rows)
            print(
                f"{name:24}{command:44}{quick:7.2f}s{slow:7.2f}s{growth:13.1f}x{peak:9}", flush=True
            )


if __name__ == "__main__":
    main()
