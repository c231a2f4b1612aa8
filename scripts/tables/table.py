"""A table of a dialect: a text file with a heading line and tabs between its cells."""

import difflib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# The cell for a word that a version does not have.
ABSENT = "-"

Row = dict[str, str]


class Table:
    """The rows of a file, changed in memory until `write` is called."""

    def __init__(self, dialect: str, name: str, columns: list[str] | None = None) -> None:
        """`columns` names the cells of a file that has no heading line."""
        self.path = ROOT / "dialects" / dialect / "tables" / name
        self.original = self.path.read_text()
        lines = self.original.splitlines()
        self.has_heading = columns is None
        self.columns = columns or lines.pop(0).split("\t")
        self.rows: list[Row] = []
        for line in lines:
            cells = line.split("\t")
            cells += [""] * (len(self.columns) - len(cells))
            self.rows.append(dict(zip(self.columns, cells, strict=True)))

    def keys(self) -> list[str]:
        """The first cell of each row."""
        return [row[self.columns[0]] for row in self.rows]

    def find(self, key: str) -> list[Row]:
        """The rows whose first cell is `key`."""
        return [row for row in self.rows if row[self.columns[0]] == key]

    def insert(self, cells: Row) -> Row:
        """Adds a row in alphabetical order. The cells that are not given are `ABSENT`."""
        row = dict.fromkeys(self.columns, ABSENT) | cells
        position = sum(key < row[self.columns[0]] for key in self.keys())
        self.rows.insert(position, row)
        return row

    def add_column(self, column: str) -> None:
        """Adds a column for a new version, unless the table has it."""
        if column not in self.columns:
            self.columns.append(column)
            for row in self.rows:
                row[column] = ABSENT

    def text(self) -> str:
        """The file as it would be written."""
        lines = ["\t".join(self.columns)] if self.has_heading else []
        lines += ["\t".join(row[column] for column in self.columns) for row in self.rows]
        return "".join(line.rstrip("\t") + "\n" for line in lines)

    def changes(self) -> str:
        """A unified diff from the file to the rows, which is empty if nothing changed."""
        name = str(self.path.relative_to(ROOT))
        before = self.original.splitlines(keepends=True)
        after = self.text().splitlines(keepends=True)
        return "".join(difflib.unified_diff(before, after, name, name, n=0))

    def write(self) -> None:
        """Replaces the file."""
        self.path.write_text(self.text())
