"""A table as it was saved: sheets of rows of cells, each row with its line."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from datetime import date, datetime, time
from typing import NamedTuple, TypeAlias

from closeout.records.errors import Place

MAX_COLUMNS = 16_384
"""As many as Excel has."""


@dataclass(frozen=True, slots=True)
class Month:
    """A date that its sheet shows without a day."""

    year: int
    month: int


@dataclass(frozen=True, slots=True)
class Shown:
    """A number whose format says more than its value does, such as 1.10, 007 or 5%."""

    value: float
    text: str


@dataclass(frozen=True, slots=True)
class Unreadable:
    """A formula with no stored value, or an error such as #REF!."""

    text: str
    cause: str


Cell: TypeAlias = (
    str | bool | int | float | datetime | date | time | Month | Shown | Unreadable | None
)


def cell_text(cell: Cell) -> str:
    """Return a cell as a person sees it, with dates in ISO 8601."""
    match cell:
        case str():
            return cell
        case None:
            return ""
        case bool():
            return "TRUE" if cell else "FALSE"
        case int() | float():
            return f"{cell:.15g}"
        case Month():
            return f"{cell.year:04}-{cell.month:02}"
        case Shown() | Unreadable():
            return cell.text
    return cell.isoformat()


def column_letters(column: int) -> str:
    """Return "A" for column 0, and "AA" for column 26."""
    quotient, remainder = divmod(column, 26)
    return (column_letters(quotient - 1) if quotient else "") + chr(ord("A") + remainder)


class Row(NamedTuple):
    """The cells of one record, up to its last filled one, and the line on which it starts."""

    line: int
    cells: tuple[Cell, ...]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else None


class Merge(NamedTuple):
    """A range of merged cells, both ends included. Columns count from 0."""

    first_line: int
    last_line: int
    first_column: int
    last_column: int


@dataclass(frozen=True)
class Sheet:
    """One sheet of a workbook, or a text file, whose sheet has no name. No row is blank."""

    file: str
    name: str
    rows: list[Row]
    merged: list[Merge] = field(default_factory=list)
    hidden: bool = False
    struck: set[int] = field(default_factory=set)
    """The lines on which a cell, or some of its text, is struck through."""

    def place(self, line: int = 0) -> Place:
        return Place(f"{self.file}[{self.name}]" if self.name else self.file, line)

    def cell_name(self, line: int, column: int) -> str:
        """Return a cell's name as a spreadsheet writes it, such as "Power!C7"."""
        name = f"{column_letters(column)}{line}"
        return f"{self.name}!{name}" if self.name else name

    def filled(self) -> list[Row]:
        """Return the rows, with each merged value repeated down its range but not across it."""
        rows = list(self.rows)
        lines = [row.line for row in rows]
        filled_to: dict[int, int] = {}
        for merge in sorted(self.merged):
            top, column = bisect_left(lines, merge.first_line), merge.first_column
            overlaps = merge.first_line <= filled_to.get(column, 0)
            if overlaps or top == len(lines) or lines[top] != merge.first_line:
                continue
            filled_to[column] = merge.last_line
            if (value := rows[top].cell(column)) is None:
                continue
            for index in range(top + 1, bisect_right(lines, merge.last_line)):
                line, cells = rows[index]
                padding = (None,) * (column - len(cells))
                rows[index] = Row(line, (*cells[:column], *padding, value, *cells[column + 1 :]))
        return rows
