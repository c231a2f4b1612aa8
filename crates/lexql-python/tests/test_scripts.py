"""What `split` and `read` say of the text that they leave out, and the files that `read` takes."""

import gc
import io
import os
import pickle
import weakref

import lexql
import pytest


def read(script, *args, **options):
    return list(lexql.read(io.BytesIO(script.encode()), *args, **options))


def notices(statements, script):
    return [[(n.code, script[n.start : n.end]) for n in s.notices] for s in statements]


@pytest.mark.parametrize(
    ("dialect", "script", "wanted"),
    [
        ("pg", "DO 'é'; COPY t FROM stdin;\né\n\\.\n", [[], [("data-left-out", "é\n\\.\n")]]),
        ("pg", "\\ir é.sql\nDO 1; DO 2", [[("command-left-out", "\\ir é.sql")], []]),
        ("mysql:8.0", "DO 'é';\nDO 2;\nsource a", [[], [("command-left-out", "source a")]]),
        ("sqlite", "DO 1;\n.mode csv\n.read a\nDO 2;", [[("command-left-out", ".read a")], []]),
        ("pg", "DO 1;\n\\quit\nDO 2;", [[("after-quit", "D")]]),
    ],
)
def test_what_is_left_out_has_a_notice(dialect, script, wanted):
    statements = lexql.split(script, dialect)
    assert notices(statements, script) == wanted
    assert pickle.loads(pickle.dumps(statements)) == statements
    assert read(script, dialect) == lexql.split(script.encode(), dialect)
    for piece in lexql.split(script, dialect, everything=True):
        assert not any(notice.code.endswith("left-out") for notice in piece.notices)


@pytest.mark.parametrize("call", [lexql.split, read])
def test_a_script_without_statements_warns(call):
    with pytest.warns(lexql.ScriptWarning, match="offset 5") as caught:
        assert call("-- a\n\\i a.sql\n\\i b.sql\n", "pg") == []
    warning = pickle.loads(pickle.dumps(caught[0].message))
    assert [notice.start for notice in warning.notices] == [5, 14]
    assert caught[0].filename == __file__


def test_a_statement_from_a_pipe_does_not_wait_for_the_next():
    read_end, write_end = os.pipe()
    # Reading too far then fails, instead of blocking.
    os.set_blocking(read_end, False)
    with open(read_end, "rb") as file, open(write_end, "wb", buffering=0) as pipe:
        reader = lexql.read(file, "pg")
        pipe.write(b"COPY t FROM stdin;\n1\n\\.\nSELECT 1;\n")
        assert [notice.code for notice in next(reader).notices] == ["data-left-out"]
        assert next(reader).text == b"SELECT 1"
        pipe.write(b"SELECT 2;\n\\i a.sql\n")
        pipe.close()
        with pytest.warns(lexql.ScriptWarning):
            assert [statement.text for statement in reader] == [b"SELECT 2"]


def test_the_statement_before_an_error_is_not_lost():
    reader = lexql.read(io.BytesIO(b"DO 1; SELECT 1234567890;"), max_statement=10)
    assert next(reader).text == b"DO 1"
    with pytest.raises(lexql.ScriptError):
        next(reader)
    assert list(reader) == []


@pytest.mark.parametrize("base", [object, io.IOBase, io.RawIOBase, io.BufferedIOBase])
def test_a_file_needs_only_read(base):
    data = io.BytesIO(b"DO 1; DO 2")
    file = type("File", (base,), {"read": lambda self, size=-1: data.read(size)})()
    assert [statement.text for statement in lexql.read(file)] == [b"DO 1", b"DO 2"]


def test_a_wrapper_is_not_bypassed():
    class Upper:
        inner = io.BytesIO(b"do 1")

        def read(self, size):
            return self.inner.read(size).upper()

        def __getattr__(self, name):
            return getattr(self.inner, name)

    assert [statement.text for statement in lexql.read(Upper())] == [b"DO 1"]


@pytest.mark.parametrize("has_failed", [False, True])
def test_a_file_that_holds_its_reader_is_freed(has_failed):
    class File:
        def __init__(self):
            self.data = io.BytesIO(b"DO 1;\n-- and then the disk fails\n")

        def read(self, size):
            return self.data.read(size) or 1 / 0

    file = File()
    file.reader, watch = lexql.read(file), weakref.ref(file)
    if has_failed:
        assert next(file.reader).text == b"DO 1"
    del file
    gc.collect()
    assert watch() is None


@pytest.mark.parametrize("sql", ["DO 1", b"DO 1", bytearray(b"DO 1")])
@pytest.mark.parametrize("call", [lexql.tokens, lexql.split])
def test_a_text_that_holds_its_results_is_freed(call, sql):
    class Witness:
        pass

    sql = type("Sql", (type(sql),), {})(sql)
    sql.results, sql.witness = call(sql), Witness()
    watch = weakref.ref(sql.witness)
    del sql
    gc.collect()
    assert watch() is None
