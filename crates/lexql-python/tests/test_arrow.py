"""Columns of queries, against the same functions on one query."""

import struct

import lexql
import polars
import pyarrow as pa
import pytest

QUERIES = ["select a from t where b = 'é'", None, "SELECT 'cut", "", "DROP TABLE t -- x" * 9]
TYPES = [pa.string(), pa.large_string(), pa.string_view(), pa.binary(), pa.large_binary()]


def one(name, query):
    try:
        return None if query is None else getattr(lexql, name)(query)
    except lexql.FaultError:
        return None


@pytest.mark.parametrize("kind", [*TYPES, pa.binary_view()], ids=str)
@pytest.mark.parametrize("shape", ["whole", "sliced", "chunked", "empty"])
def test_a_column_is_as_its_rows(kind, shape):
    whole = pa.array(QUERIES, kind)
    column = {
        "whole": whole,
        "sliced": whole[1:],
        "chunked": pa.chunked_array([whole[3:], whole[:0], whole]),
        "empty": pa.chunked_array([], kind),
    }[shape]
    rows = column.to_pylist()
    for name in "redact", "is_read_only":
        assert getattr(lexql.arrow, name)(column).to_pylist() == [one(name, row) for row in rows]
    for name in "digest", "fingerprint":
        wanted = [one(name, row) for row in rows]
        call = getattr(lexql.arrow, name)
        assert call(column).to_pylist() == [it and it.hash for it in wanted]
        assert call(column, text=True).to_pylist() == [it and it.text for it in wanted]


def test_a_fault_has_a_null_digest():
    hashes = lexql.arrow.digest(pa.array(QUERIES[:3])).to_pylist()
    assert [it and len(it) for it in hashes] == [64, None, None]


def test_a_series_gives_a_series():
    series = lexql.arrow.redact(polars.Series("q", ["SELECT $$a$$", None]), "postgresql")
    assert (series.name, series.to_list()) == ("q", ["SELECT ?", None])


def test_a_column_of_nulls_stays_null():
    assert lexql.arrow.is_read_only(pa.nulls(2)).to_pylist() == [None, None]
    assert lexql.arrow.redact(polars.Series([None, None])).to_list() == [None, None]


def test_a_string_that_is_no_utf8_fails_no_batch():
    column = pa.array([b"SELECT \xff", b"DO 1"]).view(pa.string())
    assert lexql.arrow.redact(column)[1].as_py() == "DO ?"


def test_what_is_no_column_of_text_is_an_error():
    for wrong in ["DO 1"], pa.array([1]), pa.table({"q": ["DO 1"]}):
        with pytest.raises(TypeError):
            lexql.arrow.digest(wrong)


def test_capsules_are_taken_once_and_by_name():
    class Exporter:
        def __init__(self, capsules):
            self.capsules = capsules

        def __arrow_c_array__(self):
            return self.capsules

    capsules = pa.array(["DO 1"]).__arrow_c_array__()
    with pytest.raises(ValueError):
        lexql.arrow.redact(Exporter(capsules[::-1]))
    assert pa.array(lexql.arrow.redact(Exporter(capsules))).to_pylist() == ["DO ?"]
    with pytest.raises(ValueError, match="already taken"):
        lexql.arrow.redact(Exporter(capsules))


def with_garbage(kind, validity):
    """Four rows, of which the middle two point outside the data. `validity` has a bit for each."""
    if kind in (pa.string_view(), pa.binary_view()):
        good, garbage = struct.pack("<i12s", 4, b"DO 1"), struct.pack("<i4sii", 99, b"junk", 7, 999)
        layout = good + garbage + b"\x01" + b"\xff" * 15 + good
    else:
        width = "q" if kind in (pa.large_string(), pa.large_binary()) else "i"
        layout = struct.pack(f"<5{width}", 0, 4, 999, 6, 10)
    buffers = [bytes([validity]), layout, b"DO 1\xff\xfeDO 1"]
    return pa.Array.from_buffers(kind, 4, [pa.py_buffer(buffer) for buffer in buffers])


@pytest.mark.parametrize("kind", [*TYPES, pa.binary_view()], ids=str)
def test_only_a_null_slot_may_hold_garbage(kind):
    column = with_garbage(kind, 0b1001)
    wanted = ["DO ?", None, None, "DO ?"]
    assert lexql.arrow.digest(column, text=True).to_pylist() == wanted
    assert lexql.arrow.digest(column[1:], text=True).to_pylist() == wanted[1:]
    for validity in 0b1011, 0b1101, 0b1111:
        with pytest.raises(ValueError, match="not a valid Arrow array"):
            lexql.arrow.digest(with_garbage(kind, validity))


def test_a_digest_reads_brackets_as_mariadb_does():
    query, wanted = "SELECT [a'b], 'secret', [c'd]", "SELECT `a'b` , ? , `c'd`"
    digest = lexql.digest(query, "mariadb,MSSQL")
    assert digest.text == wanted
    assert lexql.arrow.digest(pa.array([query]), "mariadb,MSSQL").to_pylist() == [digest.hash]
    assert lexql.arrow.digest(pa.array([query]), "mariadb,MSSQL", text=True).to_pylist() == [wanted]
