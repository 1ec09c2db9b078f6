"""Numbers as a table writes them: with a decimal point or comma, and maybe grouped digits."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from closeout.analysis.arrays import Array
from closeout.records.errors import InputError, Place

EMPTY = frozenset({"", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "–", "—"})
"""What people and programs write for "no value"."""

UNREADABLE = math.inf
"""Marks a cell that holds something, but no finite number. An empty one is NaN."""

_TIDY = str.maketrans({"−": "-", "–": "-", "’": "'"})
_ACCOUNTANTS_MINUS = re.compile(r"\(([\d.,' ]+)\)|([\d.,' ]+)-")
_NUMBER = re.compile(
    r"[-+]?(?:(?:\d+|\d{1,3}(?:[ ']\d{3})+)(?:[.,]\d+|\.)?|[.,]\d+)(?:[eEdD][-+]?\d+)?"
    r"|[-+]?\d{1,3}(?:(?:,\d{3})+(?:\.\d*)?|(?:\.\d{3})+(?:,\d+)?)"
    r"|0[xX][0-9a-fA-F]{1,16}"
)
_ONE_GROUP = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_NO_GROUP = re.compile(r"[-+]?\d{1,3}")
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+(?!\d).*") for mark in ".,"}
_PLAIN = {mark: re.compile(rf"[-+]?\d*(?:[{mark}]\d*)?(?<=\d)(?:[eE][-+]?\d+)?") for mark in ".,"}
_OTHER = {".": ",", ",": "."}


def _tidy(cell: str) -> str:
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).translate(_TIDY)
    # Excel guards a cell with a leading apostrophe, or as ="12".
    cell = cell.strip().lstrip("'=").strip('"')
    negative = _ACCOUNTANTS_MINUS.fullmatch(cell) if cell.endswith((")", "-")) else None
    return f"-{negative[1] or negative[2]}" if negative else cell


def is_empty(cell: str) -> bool:
    return cell.strip().lower() in EMPTY


def is_number(cell: str) -> bool:
    """Tell whether a cell is a number in some country's spelling."""
    return len(cell) < 400 and _NUMBER.fullmatch(_tidy(cell)) is not None


class NumberStyle(NamedTuple):
    """A file's decimal mark, and whether the other mark groups thousands in it."""

    decimal: str = "."
    grouped: bool = False

    def is_plain(self, cell: str) -> bool:
        return _PLAIN[self.decimal].fullmatch(cell.strip()) is not None

    def column(self, cells: Sequence[str]) -> Array:
        """Return the cells as numbers: NaN where empty, and `UNREADABLE` where no number."""
        joined = "\n".join(cells)
        # Python would read a garbled 1_2 as 12.
        text = joined.replace("_", "?")
        if self.decimal == ",":
            # Swapping the marks makes a stray point fail, so that it is looked at below.
            text = text.replace(".", "?").replace(",", ".")
        plain = cells if text == joined else text.split("\n")
        try:
            return np.fromiter(map(float, plain), float, len(cells))
        except ValueError:
            return np.fromiter(map(self._number, plain, cells), float, len(cells))

    def _number(self, plain: str, cell: str) -> float:
        if not plain:
            return math.nan
        try:
            return float(plain)
        except ValueError:
            if not is_number(cell):
                return math.nan if is_empty(cell) else UNREADABLE
        text = _tidy(cell).lower()
        if text.startswith("0x"):
            return float(int(text, 16))
        other = _OTHER[self.decimal]
        if self.grouped and _GROUPED[other].fullmatch(text):
            text = text.replace(other, "")
        elif other in text and (self.grouped or _ONE_GROUP.fullmatch(text)):
            return UNREADABLE
        try:
            return float(re.sub("[ ']", "", text).replace(",", ".").replace("d", "e"))
        except ValueError:
            return UNREADABLE


def number_style(columns: Iterable[Sequence[str]], separator: str, place: Place) -> NumberStyle:
    """Return the style that a sample of each column shows. 1,234 alone shows none."""
    decimals, groups = {".": 0, ",": 0}, {".": 0, ",": 0}
    doubtful: dict[str, str] = {}
    any_short = False
    for column in columns:
        cells = [_tidy(cell) for cell in column if is_number(cell)]
        unclear = [cell for cell in cells if _ONE_GROUP.fullmatch(cell)]
        short = sum(_NO_GROUP.fullmatch(cell) is not None for cell in cells)
        # 998 beside 1,002, and never another count of decimals: the mark groups thousands.
        if len(unclear) >= 5 and short and len(unclear) + short == len(cells):
            groups[unclear[0][-4]] += 1
        # A counter's numbers rise throughout, and say nothing of how readings are written.
        any_short |= short == len(cells) > 0 and list(map(int, cells)) != sorted(map(int, cells))
        doubtful |= {cell[-4]: cell for cell in unclear}
        for cell in set(cells).difference(unclear):
            marks = re.findall("[.,]", cell)
            if len(marks) > 1:
                groups[marks[0]] += 1
            if marks and marks.count(marks[-1]) == 1:
                decimals[marks[-1]] += 1
    if any(decimals.values()):
        decimal = max(decimals, key=decimals.__getitem__)
        other = _OTHER[decimal]
        return NumberStyle(decimal, other in doubtful or groups[other] > 0)
    if any(groups.values()):
        return NumberStyle(_OTHER[max(groups, key=groups.__getitem__)], grouped=True)
    # Semicolons go with decimal commas, and so with points between thousands.
    foreign = "." if separator == ";" else ","
    if foreign in doubtful and (foreign == "," or "," in doubtful or any_short):
        raise InputError(
            f"the `{foreign}` in {doubtful[foreign]} may mark decimals or thousands",
            "Save the table with commas between cells, decimal points and no thousands separators.",
            place,
        )
    return NumberStyle("," if "," in doubtful else ".")
