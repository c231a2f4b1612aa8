"""The Spark example, in local mode on loopback, against the command."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet
import pytest

PACKAGE = Path(__file__).parents[1]
BIN = Path(sys.executable).parent


def rows(*command, **options):
    done = subprocess.run(command, stdout=subprocess.PIPE, check=True, **options)
    return [json.loads(line) for line in done.stdout.splitlines() if line.startswith(b"{")]


def test_spark_ranks_as_the_command_does(tmp_path):
    shapes = ["SELECT * FROM t{} WHERE id IN ({}, 1)", "update t{} set note = 'é{}'"]
    timed = [(shapes[n % 2].format(n % 7, n), n / 8) for n in range(3000)]
    log = tmp_path / "slow.log"
    head = "# Time: 2026-01-01T00:00:00.000000Z\n# User@Host: a[a] @ localhost []  Id: 1\n"
    times = "# Query_time: {:.6f}  Lock_time: 0.000000 Rows_sent: 0  Rows_examined: 0\n"
    log.write_text("".join(f"{head}{times.format(s)}SET timestamp=1;\n{q};\n" for q, s in timed))
    wanted = rows(BIN / "lexql", "log", "--format", "jsonl", log)

    queries, seconds = zip(*timed, (None, 0.5), ("SELECT 'cut", 0.25), strict=True)
    table = tmp_path / "queries.parquet"
    pa.parquet.write_table(pa.table({"query": queries, "seconds": seconds}), table)
    local = "--master local[2] --conf spark.ui.enabled=false --conf spark.driver.host=127.0.0.1"
    environment = os.environ | {
        "SPARK_LOCAL_IP": "127.0.0.1",
        "PYSPARK_PYTHON": sys.executable,
        "PYSPARK_SUBMIT_ARGS": f"{local} --conf spark.sql.shuffle.partitions=2 pyspark-shell",
    }
    example = PACKAGE / "examples/rank_with_spark.py"
    *found, faults = rows(sys.executable, example, table, env=environment, cwd=tmp_path)

    assert len(found) == 14
    assert faults == {"digest": None, "text": None, "count": 2, "seconds": 0.75}
    for group, row in zip(found, wanted, strict=True):
        assert (group["digest"], group["text"]) == (row["digest"], row["digest_text"])
        assert (group["count"], group["seconds"]) == (
            row["count"],
            pytest.approx(row["query_time"]),
        )
