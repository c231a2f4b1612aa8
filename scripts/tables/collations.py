"""The collation ids that `SET character_set_client` takes, as `mysqlbinlog` writes them."""

from collections import defaultdict

from servers import MySql
from table import Table


def parse_ids(cell: str) -> set[int]:
    """Reads `1,4-6` as {1, 4, 5, 6}."""
    ids: set[int] = set()
    for item in cell.split(","):
        first, _, last = item.partition("-")
        ids.update(range(int(first), int(last or first) + 1))
    return ids


def format_ids(ids: set[int]) -> str:
    """Writes {1, 4, 5, 6} as `1,4-6`."""
    firsts = [number for number in sorted(ids) if number - 1 not in ids]
    lasts = [number for number in sorted(ids) if number + 1 not in ids]
    pairs = zip(firsts, lasts, strict=True)
    return ",".join(str(first) if first == last else f"{first}-{last}" for first, last in pairs)


def update_collations(server: MySql, table: Table) -> None:
    """Adds each id that `server` accepts. The others stay, as a later release may have them."""
    ids = defaultdict(set, {row["charset"]: parse_ids(row["ids"]) for row in table.rows})
    listed = "SELECT id, character_set_name FROM information_schema.collations WHERE id IS NOT NULL"
    for number, name in server.rows(listed):
        if server.error_code(f"SET character_set_client = {number}") is None:
            ids["utf8mb3" if name == b"utf8" else name.decode()].add(number)
        server.rows("SET NAMES utf8mb4")
    table.rows = [{"charset": name, "ids": format_ids(ids[name])} for name in sorted(ids)]
