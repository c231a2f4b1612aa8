"""The tables of PostgreSQL, from its catalog."""

import re
from pathlib import Path

from conversions import postgresql_converter, update_conversions
from harmless_calls import BuiltIns, update_harmless_calls
from report import Report
from servers import PostgreSql, ServerError, start_postgresql
from table import ABSENT, Table

CATEGORIES = {"U": "unreserved", "C": "col_name", "T": "type_func_name", "R": "reserved"}

# More than the number of any encoding.
ENCODING_LIMIT = 64


def update_keywords(server: PostgreSql, table: Table) -> None:
    """Fills the column of the server's major version.

    A server does not tell its internal name for a token, so a new word is its own token.
    """
    column = str(server.version // 10000)
    table.add_column(column)
    for row in table.rows:
        row[column] = ABSENT
    # Before 14, no keyword can be an alias without `AS`.
    bare_label = "barelabel" if server.version >= 140000 else "false"
    query = f"SELECT upper(word), catcode, {bare_label} FROM pg_get_keywords()"
    for word, code, is_bare_label in server.rows(query):
        [row] = table.find(word) or [table.insert({"word": word, "token": word})]
        row[column] = CATEGORIES[code]
        # These two cells describe the latest version that has the word.
        later_columns = table.columns[table.columns.index(column) + 1 :]
        if all(row[later] == ABSENT for later in later_columns):
            row["category"] = CATEGORIES[code]
            row["bare_label"] = "yes" if is_bare_label == "t" else "no"


def is_client_only(server: PostgreSql, encoding: str) -> bool:
    """Whether no database can have `encoding`."""
    try:
        server.rows(f"CREATE DATABASE scratch ENCODING '{encoding}' TEMPLATE no_such_template")
    except ServerError as error:
        return "is not a valid encoding name" in str(error)
    raise ServerError("a database was created from a template that does not exist")


def update_encodings(server: PostgreSql, table: Table) -> None:
    """Makes a row for each encoding. No catalog lists the aliases, so the known ones are tried."""
    names = server.words(f"SELECT pg_encoding_to_char(generate_series(0, {ENCODING_LIMIT}))")
    # lexql does not read MULE_INTERNAL, which cannot be converted to UTF-8.
    names = [name for name in names if name not in ("", "MULE_INTERNAL")]
    candidates = {re.sub("[^a-z0-9]", "", name.lower()) for name in names}
    candidates |= {spelling for row in table.rows for spelling in row["spellings"].split()}
    meanings = server.rows(
        "SELECT spelling, pg_encoding_to_char(pg_char_to_encoding(spelling))"
        f" FROM unnest('{{{','.join(sorted(candidates))}}}'::name[]) spelling"
    )
    table.rows = [
        {
            "name": name,
            "spellings": " ".join(spelling for spelling, meant in meanings if meant == name),
            "client_only": "yes" if is_client_only(server, name) else "no",
        }
        for name in names
    ]


def functions_where(server: PostgreSql, condition: str) -> set[str]:
    """The names of the functions in `pg_catalog` of which an overload meets `condition`."""
    catalog = "SELECT proname FROM pg_proc WHERE pronamespace = 'pg_catalog'::regnamespace"
    return set(server.words(f"{catalog} AND {condition}"))


def volatile_with_one_argument(server: PostgreSql) -> set[str]:
    """The functions with effects that `(value).name` can call, as in `(9).pg_sleep`.

    Those for `pg_upgrade` fail on a server in use, and those for statistics only read.
    """
    return functions_where(
        server,
        "provolatile = 'v' AND pronargs >= 1 AND pronargs - pronargdefaults <= 1"
        " AND proargtypes[0] <> 'internal'::regtype"
        " AND proname !~ '^(binary_upgrade|pg_stat_get)_'",
    )


def regenerate_postgresql(prefixes: list[Path]) -> Report:
    """Asks each server about the column of its major version."""
    keywords = Table("postgresql", "postgresql-keywords.tsv")
    encodings = Table("postgresql", "postgresql-encodings.tsv")
    conversions = Table("postgresql", "postgresql-conversions.tsv")
    fields = Table("postgresql", "postgresql-harmful-fields.txt", columns=["name"])
    calls = Table("postgresql", "postgresql-harmless-calls.tsv")
    servers = []
    for prefix in prefixes:
        with start_postgresql(prefix) as server:
            update_keywords(server, keywords)
            update_encodings(server, encodings)
            update_conversions(conversions, postgresql_converter(server))
            harmful = volatile_with_one_argument(server) - set(calls.keys())
            for name in harmful - set(fields.keys()):
                fields.insert({"name": name})
            # Minor releases add no functions.
            major_release = server.version // 10000 * 10000
            servers.append(BuiltIns(major_release, functions_where(server, "true")))
    # A row of the kind `keyword` is grammar, such as `CAST(`, which is in no catalog.
    update_harmless_calls(calls, servers, lambda row: row["kind"] == "function")
    return Report([keywords, encodings, conversions, fields], calls, servers)
