"""Reading a table whose cells are fuzzy values."""

from collections.abc import Sequence
from dataclasses import replace

from fuzzyflow_geo.fuzzy.text import Notation
from fuzzyflow_geo.io.tables.table import TableSource, read_table
from fuzzyflow_geo.network.values.fuzzy_columns import ValueTable


def read_value_table(
    source: TableSource, expected: Sequence[str], notation: Notation, encoding: str | None
) -> ValueTable:
    table = read_table(source, expected=expected, encoding=encoding)
    # Semicolons mostly go with decimal commas, where 1.200 is over a thousand.
    notation = replace(notation, decimal_comma=table.decimal_comma, doubtful_point=table.semicolons)
    rows = table.frame.index
    return ValueTable(
        table.frame,
        table.source,
        lambda at: f"{table.source}, row {rows[at]}",
        notation,
        table.notes,
    )
