"""The tables of SQLite, from its shell."""

from pathlib import Path

from harmless_calls import BuiltIns, update_harmless_calls
from report import Report
from servers import Sqlite, find_program
from table import Table

# The tokenizer itself makes these identifiers where they start no clause, so no statement shows
# whether the parser would.
CONTEXTUAL_KEYWORDS = ("WINDOW", "OVER", "FILTER")

# Every version has these, but only some builds do.
OPTIONAL_FUNCTIONS = {"soundex"}


def update_keywords(shell: Sqlite, table: Table) -> None:
    """Makes a row for each keyword, and asks whether the parser takes it for an identifier.

    A shell does not tell the name of a token, or the compile-time features that need it. So a
    known word keeps those cells, and a new one gets the usual ones.
    """
    words = shell.words("SELECT candidate FROM completion('') WHERE phase = 1;")
    table.rows = [row for row in table.rows if row["word"] in words]
    for word in set(words) - set(table.keys()):
        table.insert({"word": word, "token": f"TK_{word}", "features": "ALWAYS"})
    for row in table.rows:
        if row["word"] not in CONTEXTUAL_KEYWORDS:
            # Unlike an alias or a column, a collation cannot be named by a join keyword.
            statement = f"SELECT 1 COLLATE {row['word']};"
            row["falls_back_to_id"] = "yes" if shell.accepts(statement) else "no"


def regenerate_sqlite(prefixes: list[Path]) -> Report:
    """Asks each shell."""
    keywords = Table("sqlite", "sqlite-keywords.tsv")
    calls = Table("sqlite", "sqlite-harmless-calls.tsv")
    shells = []
    for prefix in prefixes:
        shell = Sqlite(find_program(prefix, "sqlite3"))
        update_keywords(shell, keywords)
        # The number is that of `sqlite3_libversion_number`. Patch releases add no functions.
        major, minor, *_patch = shell.words("SELECT sqlite_version();")[0].split(".")
        version = int(major) * 1_000_000 + int(minor) * 1000
        names = set(shell.words("SELECT name FROM pragma_function_list;"))
        # Table-valued functions are modules, and `json_each` is registered only on first use.
        names |= set(shell.words("SELECT name FROM pragma_module_list;"))
        names |= {name for name in calls.keys() if shell.accepts(f"EXPLAIN SELECT 1 FROM {name};")}
        shells.append(BuiltIns(version, names | OPTIONAL_FUNCTIONS))
    update_harmless_calls(calls, shells, lambda row: row["kind"] == "function")
    return Report([keywords], calls, shells)
