"""What asking the servers of one dialect found."""

from dataclasses import dataclass

from harmless_calls import BuiltIns
from table import Table


@dataclass
class Report:
    """The dialect's tables as the servers would have them."""

    tables: list[Table]
    harmless_calls: Table
    built_ins: list[BuiltIns]
