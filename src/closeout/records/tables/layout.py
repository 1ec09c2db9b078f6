"""The shape of a log's data, found from a sample of its rows: how wide, and what each column is."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from closeout.analysis.arrays import Array
from closeout.records.errors import InputError, Place
from closeout.records.tables import moments
from closeout.records.tables.headers import is_row_of_units, key, name_and_unit
from closeout.records.tables.numbers import NumberStyle, is_empty, is_number, number_style
from closeout.records.tables.splitting import is_value

MAX_LOG_COLUMNS = 4096

Kind = Literal["number", "date", "clock", "text"]
Cells = Sequence[str]


@dataclass(frozen=True)
class Layout:
    """`widths` holds each count of cells that a whole row may have.

    A column is `plain` if it holds numbers, and nearly all are spelt as a program would.
    """

    widths: frozenset[int]
    kinds: tuple[Kind, ...]
    style: NumberStyle
    day_first: bool | None
    plain: tuple[bool, ...]

    def widened(self, width: int) -> Layout:
        """Return the layout with more columns, which the header names and the sample lacks."""
        more = width - len(self.kinds)
        unseen: tuple[Kind, ...] = tuple("number" for _ in range(more))
        return replace(
            self,
            widths=self.widths | {width},
            kinds=self.kinds + unseen,
            plain=self.plain + (False,) * more,
        )

    def is_data(self, row: Cells) -> bool:
        cells = [cell for cell in self._numeric(row) if not is_empty(cell)]
        return len(row) in self.widths and 2 * sum(map(is_value, cells)) > len(cells)

    def values(self, column: int, cells: Cells) -> Array:
        if self.kinds[column] == "date":
            return moments.date_column(cells, self.day_first)
        if self.kinds[column] == "clock":
            return moments.clock_column(cells)
        return self.style.column(cells)

    def header(self, above: Sequence[Cells]) -> tuple[list[str], range]:
        """Return the header among the rows above the data, and which of them it takes up."""
        for index in reversed(range(len(above))):
            if self._is_header(above[index]):
                if index and is_row_of_units(above[index]) and self._is_header(above[index - 1]):
                    index -= 1
                names = [" ".join(cell.split()) for cell in above[index]]
                below = above[index + 1] if index + 1 < len(above) else []
                if not is_row_of_units(below):
                    return names, range(index, index + 1)
                for column, cell in enumerate(below[: len(names)]):
                    unit = cell.strip()
                    if unit and key(unit) != key(name_and_unit(names[column])[1]):
                        names[column] += f" {unit}" if unit[0] in "([" else f" ({unit})"
                return names, range(index, index + 2)
        return [], range(0)

    def _numeric(self, row: Cells) -> list[str]:
        return [cell for cell, kind in zip(row, self.kinds, strict=False) if kind != "text"]

    def _is_header(self, row: Cells) -> bool:
        names = [cell for cell in self._numeric(row) if any(map(str.isalpha, cell))]
        words = sum(not is_value(name) for name in names)
        numeric = len(self._numeric([""] * min(self.widths)))
        # A separator at the end of each data row adds a column that has no name.
        return len(row) >= min(self.widths) - 1 and 2 * words >= numeric + (numeric < 3)


def find_layout(sample: Sequence[Cells], separator: str, place: Place) -> Layout:
    """Return the layout that most of the sample's values are in."""
    rows_of: Counter[int] = Counter()
    values_of: Counter[int] = Counter()
    for row in sample:
        if len(row) > MAX_LOG_COLUMNS:
            raise InputError(
                f"a row has more than the limit of {MAX_LOG_COLUMNS:,} columns",
                "Give each sample a row of its own.",
                place,
            )
        if values := sum(map(is_value, row)):
            rows_of[len(row)] += 1
            values_of[len(row)] += values
    if not values_of:
        raise InputError(
            "the file holds no rows of numbers",
            "Give a table with a row for each sample, and only a number in each cell.",
            place,
        )
    usual = max(values_of, key=lambda width: (values_of[width], width))
    # Some loggers leave out the empty cells at the end of a row.
    widths = {usual} | {
        width
        for width, count in rows_of.items()
        if count >= max(10, rows_of.total() / 5) and separator != " "
    }
    rows = [row for row in sample if len(row) in widths and any(map(is_value, row))]
    columns = [[row[i] for row in rows if i < len(row)] for i in range(max(widths))]
    kinds = tuple(map(_kind, columns))
    numeric = (cells for cells, kind in zip(columns, kinds, strict=True) if kind == "number")
    dates = [
        cell for cells, kind in zip(columns, kinds, strict=True) if kind == "date" for cell in cells
    ]
    style = number_style(numeric, separator, place)
    plain = tuple(
        kind == "number" and sum(map(style.is_plain, cells)) >= 0.99 * len(cells)
        for cells, kind in zip(columns, kinds, strict=True)
    )
    return Layout(frozenset(widths), kinds, style, moments.day_comes_first(dates), plain)


def _kind(cells: Cells) -> Kind:
    filled = [cell for cell in cells if not is_empty(cell)]
    if 2 * sum(map(is_number, filled)) >= len(filled):
        return "number"
    if 2 * sum(map(moments.is_date, filled)) >= len(filled):
        return "date"
    return "clock" if 2 * sum(map(moments.is_clock, filled)) >= len(filled) else "text"
