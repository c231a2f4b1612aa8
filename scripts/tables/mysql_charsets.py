"""How MySQL's lexer classifies the bytes of each character set, found by trying every byte."""

import string
from collections.abc import Callable, Set

from mysql_keywords import SYNTAX_ERROR
from servers import MySql
from table import ABSENT, Row, Table

ALL_BYTES = range(256)
ASCII_IDENTIFIER = set((string.ascii_letters + string.digits + "_$").encode())
ASCII_WHITESPACE = set(b"\t\n\v\f\r ")
INVALID_CHARACTER_STRING = 1300

# The bytes that follow the second one in some valid character, for each length and encoding:
# none; EUC's and UTF-8's third byte; UTF-8's and GB18030's third and fourth.
LIKELY_TAILS = (b"", b"\xa1", b"\x80\x80", b"\x81\x30")

# For each byte of a multi-byte character, the values that it may have.
Form = tuple[frozenset[int], ...]


def format_ranges(values: Set[int]) -> str:
    """Writes {0x30, 0x31, 0x7F} as `30-31,7F`."""
    firsts = [value for value in sorted(values) if value - 1 not in values]
    lasts = [value for value in sorted(values) if value + 1 not in values]
    ranges = [
        f"{first:02X}" if first == last else f"{first:02X}-{last:02X}"
        for first, last in zip(firsts, lasts, strict=True)
    ]
    return ",".join(ranges) or ABSENT


def bytes_where(test: Callable[[bytes], bool]) -> set[int]:
    """The bytes that pass `test`."""
    return {value for value in ALL_BYTES if test(bytes([value]))}


# The probes end in `)`, so that a byte that starts a comment or ends the statement is an error.


def is_identifier_byte(server: MySql, byte: bytes) -> bool:
    """Whether `a`, the byte and `b` are one alias. The alias need not be valid text."""
    error = server.error_code(b"DO (SELECT 1 AS a%sb)" % byte)
    return error in (None, INVALID_CHARACTER_STRING)


def is_hostname_byte(server: MySql, byte: bytes) -> bool:
    """Whether `@a`, the byte and `b` are one user variable."""
    return server.error_code(b"DO (@a%sb := 1)" % byte) != SYNTAX_ERROR


def is_whitespace(server: MySql, byte: bytes) -> bool:
    """Whether the byte can separate two keywords."""
    return server.error_code(b"DO (SELECT 1 AS a FROM%sDUAL)" % byte) is None


def starts_comment(server: MySql, byte: bytes) -> bool:
    """Whether `--` and the byte start a comment. A NUL is allowed only at the end of a query."""
    query = b"SELECT 1 AS a --\0" if byte == b"\0" else b"DO (SELECT 1 AS a --%s\n)" % byte
    return server.error_code(query) is None


def is_lead_byte(server: MySql, byte: bytes) -> bool:
    """Whether the byte, with no valid character after it, cannot start an identifier."""
    return server.error_code(b"DO (SELECT 1 AS %s)" % byte) == SYNTAX_ERROR


def single_characters(server: MySql, charset: str, candidates: list[bytes]) -> list[bytes]:
    """The candidates that the server counts as one character."""
    calls = [f"CHAR_LENGTH(CONVERT(x'{text.hex()}' USING {charset}))" for text in candidates]
    [lengths] = server.rows("SELECT " + ", ".join(calls))
    return [text for text, length in zip(candidates, lengths, strict=True) if length == 1]


def values_at(server: MySql, charset: str, example: bytes, index: int) -> frozenset[int]:
    """The values that can replace byte `index` of `example` and leave one character."""
    variants = [example[:index] + bytes([value]) + example[index + 1 :] for value in ALL_BYTES]
    return frozenset(text[index] for text in single_characters(server, charset, variants))


def forms_after(server: MySql, charset: str, lead: int) -> list[Form]:
    """The forms of what may follow `lead` in a valid character."""
    forms = []
    for tail in LIKELY_TAILS:
        candidates = [bytes([lead, second]) + tail for second in ALL_BYTES]
        valid = single_characters(server, charset, candidates)
        if valid:
            positions = range(1, len(valid[0]))
            forms.append(tuple(values_at(server, charset, valid[0], at) for at in positions))
    return forms


def sequences(server: MySql, charset: str, leads: set[int]) -> str:
    """The valid multi-byte characters, as in `C2-DF 80-BF | E0 A0-BF 80-BF`."""
    leads_by_form: dict[Form, set[int]] = {}
    for lead in sorted(leads):
        for form in forms_after(server, charset, lead):
            leads_by_form.setdefault(form, set()).add(lead)
    alternatives = [
        " ".join(map(format_ranges, [form_leads, *form]))
        for form, form_leads in leads_by_form.items()
    ]
    return " | ".join(alternatives) or ABSENT


def probe(server: MySql, charset: str) -> Row:
    """The cells of one character set's row."""
    server.rows(f"SET NAMES {charset}")
    letters = bytes_where(lambda byte: is_identifier_byte(server, byte)) - ASCII_IDENTIFIER
    hostname = bytes_where(lambda byte: is_hostname_byte(server, byte)) - ASCII_IDENTIFIER
    whitespace = bytes_where(lambda byte: is_whitespace(server, byte))
    leads = letters & bytes_where(lambda byte: is_lead_byte(server, byte))
    return {
        "charset": charset,
        "extra_letters": format_ranges(letters),
        "extra_hostname": format_ranges(hostname - set(b".")),
        "extra_space": format_ranges(whitespace - ASCII_WHITESPACE),
        "space_or_control": format_ranges(bytes_where(lambda byte: starts_comment(server, byte))),
        "lead": format_ranges(leads),
        "sequences": sequences(server, charset, leads),
    }


def update_charsets(server: MySql, table: Table) -> None:
    """Makes a row for each character set that a client can use."""
    names = server.words("SELECT character_set_name FROM information_schema.character_sets")
    usable = [name for name in sorted(names) if server.error_code(f"SET NAMES {name}") is None]
    rows = [probe(server, name) for name in usable]
    server.rows("SET NAMES utf8mb4")
    # The order of the alternatives means nothing, so it is no reason to change a row.
    for row in rows:
        for old in table.find(row["charset"]):
            if set(old["sequences"].split(" | ")) == set(row["sequences"].split(" | ")):
                row["sequences"] = old["sequences"]
    table.rows = rows
