"""The recorded cases, through the installed package. `tests/cases/README.md` has their format."""

import codecs
import gzip
import io
import json
import subprocess
import sys
from itertools import takewhile
from pathlib import Path

import lexql
import pytest

CASES = Path(__file__).parents[3] / "tests/cases"
FILES = sorted(CASES.rglob("*.jsonl*"))


def dialect(case, key="dialect"):
    parts = [
        case[key],
        case.get("sql_mode"),
        case.get("charset"),
        case.get("prepare") and "prepare",
    ]
    return ",".join(filter(None, parts))


def check_tokens(case, sql):
    tokens = lexql.tokens(sql, dialect(case))
    found = list(takewhile(lambda token: token.error is None, tokens))
    assert [[t.server, t.start, t.end] for t in found] == [row[:3] for row in case["tokens"]]
    for token, row in zip(found, case["tokens"], strict=True):
        assert row[3:] in ([], [None]) or token.value.hex() == row[3]
    assert (tokens[len(found)].start if found != tokens else None) == case.get("error_at")


def check_statements(case, sql):
    options = {"routines": case.get("routines", False)}
    found = list(lexql.read(io.BytesIO(sql), dialect(case), **options))
    if sql.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        with pytest.raises(lexql.ScriptError, match="UTF-16"):
            lexql.split(sql, dialect(case))
    else:
        assert found == lexql.split(sql, dialect(case), **options)
    if "statements" in case:
        assert [s.text.decode(errors="replace") for s in found] == case["statements"]
    else:
        assert len(found) == case["statement_count"]


def check_session(case, sql):
    left = lexql.split(sql + b"\nSELECT 1;", dialect(case))[-1].dialect
    for name, value in case["leaves"].items():
        if name == "sql_mode":
            lexical = {"ANSI_QUOTES", "IGNORE_SPACE", "NO_BACKSLASH_ESCAPES", "PIPES_AS_CONCAT"}
            assert left.modes & lexical == set(value) & lexical
        elif name == "charset":
            assert left.charset == value
        elif value in ("on", "off"):
            assert (name in left.modes) == (value == "on")


def command_rows(name, case, sql):
    """The JSON rows of the command in the wheel, for a job that has no Python function."""
    command = [Path(sys.executable).with_name("lexql"), name, "--raw", "--format", "jsonl"]
    done = subprocess.run([*command, "-d", dialect(case)], input=sql, capture_output=True)
    return [json.loads(line) for line in done.stdout.splitlines()]


def check(case):
    sql = bytes.fromhex(case["sql_hex"]) if "sql_hex" in case else case["sql"].encode()
    if "tokens" in case:
        check_tokens(case, sql)
    elif "differences" in case:
        found = lexql.diff(sql, dialect(case, "from"), dialect(case, "to"))
        assert [[d.kind, d.start] for d in found if d.meaning] == case["differences"]
    elif "read_only" in case:
        assert lexql.is_read_only(sql, dialect(case)) == case["read_only"]
    elif "redacted" in case:
        redacted = lexql.redact(sql, dialect(case)).decode()
        assert "".join(redacted.split()) == "".join(case["redacted"].split())
    elif "digest" in case:
        assert lexql.digest(sql, dialect(case)) == lexql.Digest(case["digest"], case["digest_text"])
    elif "tables" in case:
        rows = command_rows("tables", case, sql)
        pairs = {(row["table"], access) for row in rows for access in row["access"]}
        assert sorted(map(list, pairs)) == case["tables"]
    elif "summary" in case:
        assert [row["summary"] for row in command_rows("digest", case, sql)] == [case["summary"]]
    elif "leaves" in case:
        check_session(case, sql)
    else:
        check_statements(case, sql)


def test_there_are_cases():
    assert len(FILES) > 40


@pytest.mark.parametrize("path", FILES, ids=lambda path: str(path.relative_to(CASES)))
def test_every_case_agrees(path):
    with (gzip.open if path.suffix == ".gz" else open)(path, "rb") as lines:
        for line in lines:
            try:
                check(json.loads(line))
            except AssertionError as error:
                raise AssertionError(line) from error
