"""The keywords of MySQL and MariaDB, their optimizer hints, and their numbers in a digest.

`information_schema.KEYWORDS` has called reserved words free, so it only supplies candidates.
Each candidate is tried in a statement. A reserved word causes a syntax error, and the
statement's digest text shows any other keyword without the backticks of an identifier.
"""

import hashlib
import re
import struct
from dataclasses import dataclass

from servers import MySql, ServerError
from table import ABSENT, Table

SYNTAX_ERROR = 1064

# More than any token's number. A number is found by hashing each one below this.
TOKEN_NUMBER_LIMIT = 2000


@dataclass
class Keyword:
    """What the server makes of a word."""

    # `reserved`, `nonreserved` or `ABSENT`, as in the tables.
    status: str
    # Whether it is a keyword only directly before `(`, as `COUNT` is.
    is_function: bool = False


@dataclass
class Digest:
    """A statement's digest in `performance_schema`."""

    hash: str
    text: str


def record_digests(server: MySql) -> None:
    """Makes the server keep the digests of recent statements."""
    server.rows("UPDATE performance_schema.setup_consumers SET enabled = 'YES'")


def digest_of(server: MySql, statement: str) -> Digest | None:
    """Runs `statement`, and returns its digest. A syntax error has none."""
    if server.error_code(statement) == SYNTAX_ERROR:
        return None
    [(digest, text)] = server.rows(
        "SELECT digest, digest_text FROM performance_schema.events_statements_history"
        " ORDER BY timer_start DESC LIMIT 1"
    )
    return Digest(digest.decode(), text.decode().strip())


def classify(server: MySql, word: str) -> Keyword:
    """Tries `word` as an alias, and then before `(` as the name of a table."""
    as_alias = digest_of(server, f"SELECT 1 AS {word}")
    if as_alias is None:
        return Keyword("reserved")
    if not as_alias.text.endswith("`"):
        return Keyword("nonreserved")
    # The repeated column keeps the table from being created.
    as_table = digest_of(server, f"CREATE TABLE {word}(a INT, a INT)")
    if as_table is None:
        return Keyword("reserved", is_function=True)
    if not as_table.text.startswith("CREATE TABLE `"):
        return Keyword("nonreserved", is_function=True)
    return Keyword(ABSENT)


def candidate_words(server: MySql) -> set[str]:
    """Every word in the server's own lists and help topics, in upper case."""
    texts = server.words("SELECT name FROM mysql.help_keyword")
    texts += server.words("SELECT name FROM mysql.help_topic")
    for listing in ("information_schema.KEYWORDS", "information_schema.SQL_FUNCTIONS"):
        if server.error_code(f"SELECT * FROM {listing}") is None:
            texts += server.words(f"SELECT * FROM {listing}")
    return {word for text in texts for word in re.findall(r"\b[A-Z][A-Z0-9_]*", text.upper())}


def series_of(server: MySql) -> str:
    """The server's series, such as `8.4`, which names its column."""
    return f"{server.version // 10000}.{server.version // 100 % 100}"


def update_keywords(server: MySql, table: Table, column: str, unsettled: set[str]) -> None:
    """Fills `column` for every word but the `unsettled` ones.

    A server does not tell its internal name for a token, so a new word gets the usual one.
    """
    table.add_column(column)
    for word in sorted((candidate_words(server) | set(table.keys())) - unsettled):
        keyword = classify(server, word)
        rows = table.find(word)
        if not rows and keyword.status != ABSENT:
            rows = [table.insert({"word": word, "token": f"{word}_SYM", "group": "word"})]
        if not rows:
            continue
        # A word has several rows where its token differs between versions.
        row = next((row for row in rows if row[column] != ABSENT), rows[-1])
        row[column] = keyword.status
        if keyword.is_function:
            row["group"] = "function"


def update_oracle_keywords(server: MySql, table: Table, usual: Table, column: str) -> None:
    """Fills `column` for the words that MariaDB reads differently under `sql_mode=ORACLE`."""
    table.add_column(column)
    words = sorted(set(usual.keys()) | set(table.keys()))
    usually = {word: classify(server, word) for word in words}
    server.rows("SET sql_mode = 'ORACLE'")
    for word in words:
        keyword = classify(server, word)
        rows = table.find(word)
        if not rows and keyword != usually[word]:
            rows = [table.insert({"word": word, "token": f"{word}_ORACLE_SYM", "group": "word"})]
        for row in rows:
            row[column] = keyword.status
    server.rows("SET sql_mode = DEFAULT")


def update_hints(server: MySql, table: Table, column: str) -> None:
    """Fills `column` with the words that are keywords inside `/*+ */`."""
    for word in sorted(candidate_words(server) | set(table.keys())):
        digest = digest_of(server, f"SELECT /*+ {word} */ 1")
        if digest is None:
            raise ServerError(f"the hint {word} is a syntax error")
        is_keyword = "`" not in digest.text
        rows = table.find(word)
        if not rows and is_keyword:
            rows = [table.insert({"word": word, "token": f"{word}_HINT"})]
        for row in rows:
            row[column] = "yes" if is_keyword else ABSENT


def update_digest_tokens(server: MySql, keywords: Table, column: str, tables: list[Table]) -> None:
    """Finds the number and text of each keyword that can be an alias.

    The digest of `SELECT 1 AS word` is the SHA-256 of four token numbers, of which only the last
    is unknown. No such statement holds a reserved word, so its row is left as it is. A new token
    goes into the last of `tables`.
    """
    by_token = {row["token"]: row for table in tables for row in table.rows}
    start = [int(by_token[token]["number"]) for token in ("SELECT_SYM", "TOK_GENERIC_VALUE", "AS")]
    number_by_hash = {
        hashlib.sha256(struct.pack("<4H", *start, number)).hexdigest(): number
        for number in range(TOKEN_NUMBER_LIMIT)
    }
    for keyword in keywords.rows:
        if keyword[column] != "nonreserved" or keyword["group"] == "function":
            continue
        digest = digest_of(server, f"SELECT 1 AS {keyword['word']}")
        if digest is None or digest.text.endswith("`"):
            # This patch release does not have the word yet, or still reserves it.
            continue
        if digest.hash not in number_by_hash:
            raise ServerError(f"no token number gives the digest of {digest.text}")
        row = by_token.get(keyword["token"])
        if row is None:
            row = {"token": keyword["token"], "space_after": "yes", "starts_expression": "no"}
            tables[-1].rows.append(row)
        row["number"] = str(number_by_hash[digest.hash])
        row["text"] = digest.text.removeprefix("SELECT ? AS ")
