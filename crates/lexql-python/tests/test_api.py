"""What makes the package feel like Python: types, offsets, errors, threads."""

import copy
import gc
import gzip
import io
import pickle
import random
import subprocess
import sys
import threading
import weakref
from pathlib import Path

import lexql
import pytest

SAMPLE = Path(__file__).parents[3] / "samples/shop.mysql.sql"
DIALECTS = ["mysql", "mysql:5.7,gbk", "mariadb,ORACLE", "postgresql", "postgresql,SJIS", "sqlite"]
BITS = [*"'\"`\\;\n#$@.-/*!?:[]() \0é😀\ufeff", "1e", "x'", "--", "/*", "*/", "U&", "E'", "SELECT "]
BITS += ["DELIMITER ", "SET NAMES gbk;", "SET sql_mode='ANSI';", "COPY t FROM stdin;\n", "||"]
BITS += ["\\d 12345678901234é\n"]


def both(text):
    return [text, text.encode()]


def soups():
    rng = random.Random(1)
    for _ in range(3000):
        # With a NUL among its first two bytes it would be UTF-16.
        yield "  " + "".join(rng.choices(BITS, k=rng.randrange(12))), *rng.choices(DIALECTS, k=2)


@pytest.mark.parametrize("sql", both("SELECT '😀''é', `ü` -- c"))
def test_tokens_are_of_the_type_that_was_given(sql):
    tokens = lexql.tokens(sql)
    assert [t.kind for t in tokens] == ["keyword", "string", "mark", "quoted_name"]
    assert [t.server for t in tokens] == ["SELECT_SYM", "TEXT_STRING", ",", "IDENT_QUOTED"]
    assert tokens[1].value in both("😀'é") and type(tokens[1].value) is type(sql)
    assert (tokens[0].reserved, tokens[2].value) == (True, None)
    assert lexql.tokens(sql, trivia=True)[-1].text == sql[-4:]


def test_tokens_are_values():
    first, same, other = (lexql.tokens(sql)[0] for sql in ("'a' b", "'a' c", "'b'"))
    assert first == same != other and first != "'a'" and len({first, same, other}) == 2
    assert lexql.Token[str].__origin__ is lexql.Token
    for misuse in (
        lambda: first < other,
        lambda: lexql.Token(),
        lambda: object.__new__(lexql.Token),
        lambda: type("Derived", (lexql.Token,), {}),
        lambda: lexql.Token.kind.__get__(1),
        lambda: setattr(lexql.Token, "__new__", None),  # noqa: B010
        lambda: delattr(first, "text"),
    ):
        with pytest.raises((TypeError, AttributeError)):
            misuse()


@pytest.mark.parametrize("sql", both("SET sql_mode='ANSI'; DO \\w \"é\" -- c\n + 'open"))
def test_results_can_be_pickled_and_copied(sql):
    tokens, statements = lexql.tokens(sql, trivia=True), lexql.split(sql, everything=True)
    for items in tokens, tokens[3:5], statements, lexql.diff(sql, "mysql", "sqlite"):
        assert pickle.loads(pickle.dumps(items)) == copy.deepcopy(items) == items
        assert copy.copy(items[-1]) == items[-1]


def test_a_token_can_be_read_while_python_ends():
    code = """import lexql, os
class Last:
    def __del__(self, write=os.write): write(1, self.token.kind.encode())
last = Last(); last.token = lexql.tokens("1")[0]"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True)
    assert (done.returncode, done.stdout) == (0, b"integer")


def test_a_subclass_that_holds_its_tokens_is_freed():
    sql = type("Sql", (str,), {})("DO 1")
    sql.tokens, watch = lexql.tokens(sql), weakref.ref(sql)
    del sql
    gc.collect()
    assert watch() is None


def test_tokens_let_go_of_what_they_hold():
    sql = "".join(["SELECT", " 'a'"])
    before = sys.getrefcount(sql), sys.getrefcount(lexql.Token), sys.getallocatedblocks()
    for _ in range(2000):
        assert [(hash(t), repr(t), t.value, t == t) for t in lexql.tokens(sql)]
    after = sys.getrefcount(sql), sys.getrefcount(lexql.Token), sys.getallocatedblocks()
    assert after[:2] == before[:2] and after[2] < before[2] + 500


def test_offsets_slice_what_was_given():
    for text, source, target in soups():
        for sql in both(text):
            tokens = lexql.tokens(sql, source, trivia=True)
            pieces = lexql.split(sql, source, everything=True)
            for parts in tokens, pieces:
                assert sql[:0].join(part.text for part in parts) == sql
            for part in *tokens, *pieces, *lexql.diff(sql, source, target):
                assert sql[part.start : part.end] == part.text
            fixed = lexql.fix(sql, source, target)
            assert type(fixed.text) is type(lexql.redact(sql, source)) is type(sql)
            for part in *fixed.unfixed, *(notice for p in pieces for notice in p.notices):
                assert 0 <= part.start <= part.end <= len(sql)


def test_a_str_has_no_character_set():
    # Read as GBK, the last byte of `中` in UTF-8 would swallow the backslash.
    script = "SET NAMES gbk; SELECT '中\\';'; DO 1"
    assert [s.verb for s in lexql.split(script)] == ["SET", "SELECT", "DO"]
    assert lexql.tokens("'中\\''", "mysql,gbk")[0].value == "中'"
    assert lexql.tokens(b"'\xbf\\'", "mysql,gbk")[0].value == b"\xbf\\"


def test_statements_follow_the_session():
    script = "SET sql_mode = 'ANSI_QUOTES';\nDELIMITER //\nWITH a AS (SELECT 1) DELETE FROM \"t\"//"
    _, statement = lexql.split(script)
    assert (statement.line, statement.verb) == (3, "DELETE")
    assert lexql.tokens(statement.text, statement.dialect)[-1].kind == "quoted_name"


def test_an_open_quote_is_a_notice():
    sql = "DO 1; SELECT 'é', 'b"
    (notice,) = lexql.split(sql)[1].notices
    assert notice.severity == "error" and sql[notice.start] == "'" and notice.start == 18


def test_modes_can_be_toggled():
    session = lexql.Dialect("mysql:8.0,ANSI")
    assert lexql.tokens('"a"', session)[0].kind == "quoted_name"
    other = copy.copy(session)
    session.set_mode("ansi_quotes", False)
    assert lexql.tokens('"a"', session)[0].kind == "string"
    assert "PIPES_AS_CONCAT" in session.modes and "ANSI_QUOTES" in other.modes
    assert pickle.loads(pickle.dumps(session)) == session != other

    session = lexql.Dialect("postgresql")
    session.set_mode("standard_conforming_strings", False)
    assert lexql.tokens(r"'a\''", session)[0].value == "a'"


@pytest.mark.parametrize("name", ["mysql", "postgresql", "sqlite"])
@pytest.mark.parametrize("mode", ["NO_SUCH", "gbk", "", "ANSI,gbk"])
def test_an_unknown_mode_changes_nothing(name, mode):
    session = lexql.Dialect(name)
    with pytest.raises(lexql.DialectError):
        session.set_mode(mode)
    assert session == lexql.Dialect(name)


def test_errors_have_places_and_none_of_the_text():
    with pytest.raises(lexql.FaultError, match="line 2, column 8") as caught:
        lexql.digest("SELECT\n  'é', 'secret")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.code, error.start, error.line, error.column) == ("unclosed-string", 14, 2, 8)
    assert "secret" not in str(error)

    sql = "SELECT 'é', wipe()"
    with pytest.raises(lexql.NotReadOnlyError) as caught:
        lexql.check_read_only(sql)
    assert sql[caught.value.start : caught.value.end] == "wipe"
    lexql.check_read_only(sql, allow={"wipe"})


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (UnicodeEncodeError, lambda: lexql.tokens("SELECT '\ud800'")),
        (UnicodeEncodeError, lambda: lexql.split("\udfff")),
        (UnicodeEncodeError, lambda: lexql.tokens("", "\ud800")),
        (TypeError, lambda: lexql.redact(None)),
        (TypeError, lambda: lexql.tokens("", 8)),
        (TypeError, lambda: lexql.is_read_only("", allow="wipe")),
        (TypeError, lambda: list(lexql.read(io.StringIO("DO 1")))),
        (lexql.DialectError, lambda: lexql.tokens("", "oracle")),
        (lexql.DialectError, lambda: lexql.digest("", "sqlite")),
        (lexql.QuoteError, lambda: lexql.quote_string("\0", "postgresql")),
        (lexql.ScriptError, lambda: lexql.split(gzip.compress(b"DO 1"))),
        (lexql.ScriptError, lambda: lexql.split("DO 1".encode("utf-16"))),
        (lexql.ScriptError, lambda: list(lexql.read(SAMPLE, max_statement=10))),
        (FileNotFoundError, lambda: lexql.read("no such file.sql")),
        (IsADirectoryError, lambda: list(lexql.read(SAMPLE.parent))),
    ],
)
def test_bad_arguments_raise(error, call):
    with pytest.raises(error):
        call()


def test_quoted_values_are_one_token():
    for text, dialect, _ in soups():
        text = text.replace("\0", "")
        (token,) = lexql.tokens(lexql.quote_string(text, dialect), dialect)
        assert token.value == text


def test_the_reader_takes_paths_and_files(tmp_path):
    wanted = [s.text for s in lexql.split(SAMPLE.read_bytes())]
    packed = tmp_path / "shop.sql.gz"
    packed.write_bytes(gzip.compress(SAMPLE.read_bytes()))
    with SAMPLE.open("rb") as file, gzip.open(packed) as unpacked:
        for source in SAMPLE, str(SAMPLE), packed, file, unpacked:
            assert [s.text for s in lexql.read(source)] == wanted
        assert not file.closed


def test_the_reader_is_lazy_and_passes_on_a_files_exception():
    class Failing:
        reads = 0

        def read(self, size):
            self.reads += 1
            if self.reads > 3:
                raise KeyError("the disk")
            return (b"DO 1;   " * size)[: size // 8 * 8]

    file = Failing()
    reader = lexql.read(file)
    assert str(next(reader)) == "DO 1" and file.reads < 3
    with pytest.raises(KeyError, match="the disk"):
        list(reader)
    assert list(reader) == []


def test_a_file_that_calls_its_reader_is_an_error():
    class Nosy:
        def read(self, size):
            return reader.close()

    reader = lexql.read(Nosy())
    with pytest.raises(RuntimeError):
        next(reader)


@pytest.mark.parametrize("call", [lexql.tokens, lexql.split, lexql.redact, lexql.fingerprint])
def test_long_calls_let_other_threads_run(call):
    sql, go, ran = "SELECT a, 'b' FROM t;" * 20_000, threading.Event(), []
    other = threading.Thread(target=lambda: ran.append(go.wait()))
    interval = sys.getswitchinterval()
    other.start()
    # From here on only a call that releases the GIL lets the other thread go on.
    sys.setswitchinterval(1000)
    try:
        go.set()
        assert any(call(sql) and ran for _ in range(200))
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_the_command_is_installed():
    command = [Path(sys.executable).with_name("lexql"), "split", "--count"]
    assert subprocess.run([*command, SAMPLE], capture_output=True).stdout == b"7\n"
    failed = subprocess.run([*command, "--no-such-flag"], capture_output=True)
    assert failed.returncode == 2 and b"Usage: lexql split" in failed.stderr
