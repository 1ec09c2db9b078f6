"""What a workbook's number formats make of the numbers that it stores."""

from __future__ import annotations

import re
from collections.abc import Callable
from datetime import datetime, time, timedelta
from functools import partial

from closeout.records.tables.grid import Cell, Month, Shown

Formatter = Callable[[float], Cell]

# The formats that a workbook cites by number alone (ECMA-376 part 1, 18.8.30), by their effect.
BUILT_IN = {
    2: "0.00",
    9: "0%",
    10: "0.00%",
    17: "mmm-yy",
    22: "d/m/yy h:mm",
    46: "[h]:mm:ss",
    **dict.fromkeys([14, 15, 16, *range(27, 32), 36, *range(50, 59)], "d/m/yy"),
    **dict.fromkeys([18, 19, 20, 21, 32, 33, 45, 47], "h:mm:ss"),
}
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]|general|am/pm')
_DIGITS = re.compile(r"(0{1,30})(?:\.(0{1,30}))?(%?)")
_DAY_MS = 86_400_000


def formatter(code: str, counts_from_1904: bool) -> Formatter | None:
    """Return what turns a stored number into a cell, or None if the number is the cell."""
    bare = _LITERALS.sub("", code.lower()).split(";")[0]
    if digits := _DIGITS.fullmatch(bare):
        return partial(_shown, len(digits[1]), len(digits[2] or ""), digits[3])
    if re.search("[dmyhs]", bare):
        return partial(_moment, bare, counts_from_1904)
    return None


def _shown(whole_digits: int, decimals: int, percent: str, value: float) -> Cell:
    number = value * 100 if percent else value
    width = whole_digits + (decimals and decimals + 1)
    text = f"{number:0{width}.{decimals}f}"
    # A format that rounds hides digits, and it is the stored value that counts.
    if abs(float(text) - number) > 1e-12 * abs(number):
        text = f"{number:.15g}"
    return value if text + percent == f"{value:.15g}" else Shown(value, text + percent)


def _moment(code: str, counts_from_1904: bool, days: float) -> Cell:
    if not 0 <= days < 2_900_000:
        return days
    elapsed = timedelta(milliseconds=round(days * _DAY_MS))
    if "[" in code:
        minutes, seconds = divmod(elapsed.total_seconds(), 60)
        clock = f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
        return clock.removesuffix(".000")
    # Excel counts a 29 February 1900 that never was.
    epoch = datetime(1899, 12, 30 if days >= 60 else 31)
    moment = (datetime(1904, 1, 1) if counts_from_1904 else epoch) + elapsed
    if days < 1:
        return moment.time()
    if moment.time() != time() or "h" in code:
        return moment
    return moment.date() if "d" in code else Month(moment.year, moment.month)
