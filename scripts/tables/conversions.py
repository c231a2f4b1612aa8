"""Where a server converts a character set to Unicode differently from the web's decoders.

lexql decodes with `encoding_rs` and then applies these corrections. The format of the table is
described in `crates/lexql-charsets/src/corrections.rs`. Each character set's first row has `web`
in place of bytes, and names the encoding that the other rows correct.
"""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

from servers import MySql, PostgreSql, run
from table import ABSENT, ROOT, Row, Table

# The text that each sequence of bytes is. It is empty where the bytes are not converted.
Texts = list[str]
Converter = Callable[[str, list[bytes]], Texts]

MULTI_BYTE_ENCODINGS = ("Big5", "GBK", "gb18030", "Shift_JIS", "EUC-JP", "EUC-KR")
MYSQL_COLUMNS_PER_QUERY = 4000

# Each of these rare sets has 3,700 characters that the web lacks or maps otherwise. Listing them
# would make the tables ten times as large, so lexql reports them as not converted.
NOT_CORRECTED = ("EUC_JIS_2004", "SHIFT_JIS_2004")


def sequences(web: str) -> list[bytes]:
    """All that may be one character, divided as `Conversion::character_len` divides text."""
    singles = [bytes([byte]) for byte in range(1, 256)]
    if web not in MULTI_BYTE_ENCODINGS:
        return singles
    leads = list(range(0x81, 0xFF))
    if web == "Shift_JIS":
        leads = [byte for byte in leads if not 0xA0 <= byte <= 0xDF and byte < 0xFD]
    found = [single for single in singles if single[0] not in leads]
    high = range(0xA1, 0xFF)
    if web == "EUC-JP":
        leads.remove(0x8F)
        found += map(bytes, itertools.product([0x8F], high, high))
    found += map(bytes, itertools.product(leads, range(0x40, 0xFF)))
    if web in ("GBK", "gb18030"):
        # These cover the Basic Multilingual Plane. Beyond it, both sides compute the code point.
        digits = range(0x30, 0x3A)
        found += map(bytes, itertools.product(range(0x81, 0x85), digits, leads, digits))
    if web == "GBK":
        # The web's GBK decoder is its GB18030 decoder, so it also reads the other planes.
        found += [b"\x90\x30\x81\x30", b"\xe3\x32\x9a\x35"]
    return sorted(found, key=lambda sequence: int.from_bytes(sequence, "big"))


def web_texts(web: str, candidates: list[bytes]) -> Texts:
    """What `encoding_rs` makes of each candidate."""
    manifest = f"--manifest-path={ROOT}/crates/lexql-charsets/Cargo.toml"
    command = ["cargo", "run", "-q", manifest, "--example", "web_decode", web]
    lines = run([*command], "".join(sequence.hex() + "\n" for sequence in candidates))
    return ["".join(chr(int(code, 16)) for code in line.split()) for line in lines.splitlines()]


def mysql_converter(server: MySql) -> Converter:
    """Converts with MySQL or MariaDB, which write `?` or U+FFFD for what they cannot convert."""

    def convert(charset: str, candidates: list[bytes]) -> Texts:
        texts = []
        for start in range(0, len(candidates), MYSQL_COLUMNS_PER_QUERY):
            batch = candidates[start : start + MYSQL_COLUMNS_PER_QUERY]
            values = [f"CONVERT(x'{sequence.hex()}' USING {charset})" for sequence in batch]
            columns = [f"HEX(CONVERT({value} USING utf8mb4)) AS c" for value in values]
            [cells] = server.rows("SELECT " + ", ".join(columns))
            for sequence, cell in zip(batch, cells, strict=True):
                text = bytes.fromhex((cell or b"").decode()).decode(errors="replace")
                is_stand_in = text == "?" and sequence != b"?"
                is_stand_in |= text == "\ufffd" and len(sequence) < 4
                texts.append("" if is_stand_in or len(text) > 1 else text)
        return texts

    return convert


def postgresql_converter(server: PostgreSql) -> Converter:
    """Converts with PostgreSQL, which raises an error for what it cannot convert."""

    def convert(encoding: str, candidates: list[bytes]) -> Texts:
        listed = ",".join(sequence.hex() for sequence in candidates)
        cells = server.words(
            "CREATE FUNCTION pg_temp.try(digits text) RETURNS text LANGUAGE plpgsql AS $$ BEGIN"
            f" RETURN encode(convert(decode(digits, 'hex'), '{encoding}', 'UTF8'), 'hex');"
            " EXCEPTION WHEN OTHERS THEN RETURN ''; END $$;"
            f" SELECT pg_temp.try(unnest('{{{listed}}}'::text[]))"
        )
        return [bytes.fromhex(cell).decode() for cell in cells]

    return convert


@dataclass
class Run:
    """Neighbouring sequences that are corrected in one row."""

    first: bytes
    last: bytes
    text: str

    def continues_with(self, sequence: bytes, text: str) -> bool:
        """Whether `sequence`, which is `text`, can be the new end of this run."""
        if not self.text or not text:
            return self.text == text
        distance = int.from_bytes(sequence, "big") - int.from_bytes(self.first, "big")
        is_adjacent = int.from_bytes(sequence, "big") == int.from_bytes(self.last, "big") + 1
        return is_adjacent and ord(text) == ord(self.text) + distance

    def row(self, charset: str) -> Row:
        """The run as a row of the table."""
        codes = self.first.hex() + (f"-{self.last.hex()}" if self.last != self.first else "")
        code_point = f"{ord(self.text):04X}" if self.text else ABSENT
        return {"charset": charset, "bytes": codes.upper(), "code_point": code_point}


def corrections(charset: str, web: str, convert: Converter) -> list[Row]:
    """The rows of one character set."""
    candidates = sequences(web)
    runs: list[Run] = []
    is_in_run = False
    answers = zip(candidates, convert(charset, candidates), web_texts(web, candidates), strict=True)
    for sequence, text, web_text in answers:
        if text == web_text:
            # A run of sequences that are not converted may span those that nobody converts.
            is_in_run = is_in_run and not text
            continue
        # A row cannot say that one sequence is two code points, so lexql reports such text.
        text = text if len(text) == 1 and charset not in NOT_CORRECTED else ""
        if is_in_run and runs[-1].continues_with(sequence, text):
            runs[-1].last = sequence
        else:
            runs.append(Run(sequence, sequence, text))
        is_in_run = True
    return [found.row(charset) for found in runs]


def update_conversions(table: Table, convert: Converter, lacking: str = "") -> None:
    """Makes the corrections of each character set that has a `web` row.

    The server does not have the set called `lacking`, which keeps its rows.
    """
    rows = []
    for heading in (row for row in table.rows if row["bytes"] == "web"):
        charset = heading["charset"]
        if charset == lacking:
            rows += table.find(charset)
        else:
            rows += [heading, *corrections(charset, heading["code_point"], convert)]
    table.rows = rows
