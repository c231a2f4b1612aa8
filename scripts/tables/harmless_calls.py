"""Which versions have each function that the read-only check lets through.

A server can say whether a function is built in, but not whether it is harmless. So the script
corrects the versions of the listed functions, and only prints the built-in ones that are not
listed, for someone to judge.
"""

from collections.abc import Callable
from dataclasses import dataclass

from servers import MySql, ServerError
from table import Row, Table

# "FUNCTION db.name does not exist", and the same with a hint about spaces before `(`.
NO_SUCH_STORED_FUNCTION = (1305, 1630)


@dataclass
class BuiltIns:
    """The names that one server takes for built-in when they are called."""

    version: int
    names: set[str]


def is_built_into_mysql(server: MySql, name: str) -> bool:
    """Whether no call of `name` makes the server look for a stored function.

    A syntax error counts as built in: `SELECT cast()` calls nothing.
    """
    calls = [f"SELECT {name}({arguments})" for arguments in ("", "NULL", "NULL, NULL")]
    return not any(server.error_code(call) in NO_SUCH_STORED_FUNCTION for call in calls)


def covers(row: Row, version: int) -> bool:
    """Whether `row` says that `version` has its function."""
    return int(row["since"] or 0) <= version and (not row["until"] or version < int(row["until"]))


def correct_versions(row: Row, servers: list[BuiltIns]) -> None:
    """Narrows the row's versions until they leave out each server that lacks its function."""
    having = [server.version for server in servers if row["name"] in server.names]
    for server in servers:
        if server.version in having or not covers(row, server.version):
            continue
        later = [version for version in having if version > server.version]
        earlier = [version for version in having if version < server.version]
        if later:
            row["since"] = str(min(later))
        elif earlier:
            row["until"] = str(max(earlier) + 1)
        else:
            raise ServerError(
                f"none of these servers has {row['name']}: add one that has it, or delete its row"
            )


def update_harmless_calls(
    table: Table, servers: list[BuiltIns], is_checked: Callable[[Row], bool] = lambda row: True
) -> None:
    """Corrects the versions in each row that `is_checked`."""
    for row in filter(is_checked, table.rows):
        correct_versions(row, servers)


def unlisted(table: Table, servers: list[BuiltIns]) -> list[str]:
    """The built-in functions that the table does not let through on a server that has them."""
    return sorted(
        {
            name
            for server in servers
            for name in server.names
            if not any(covers(row, server.version) for row in table.find(name))
        }
    )
