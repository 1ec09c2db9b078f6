"""Dates and clock times in a log's cells, as seconds. A date without a zone is UTC."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from itertools import repeat

import numpy as np

from closeout.analysis.arrays import Array
from closeout.records.dates import DateError, iso_date
from closeout.records.tables.numbers import UNREADABLE, is_empty

_DAY_S = 86_400.0
_CLOCK = r"(\d{1,4}):([0-5]\d)(?::([0-6]\d(?:[.,]\d+)?))?(?: ?([AP])M)?"
_CLOCK_ALONE = re.compile(_CLOCK, re.IGNORECASE)
_MINUTES_ALONE = re.compile(r"(\d\d?):([0-5]\d[.,]\d+)")
_DATE = re.compile(
    r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.] ?\d\d?[-/.] ?\d{4}"
    r"|\d\d?[- ][a-z]{3,9}\.?[- ]\d{4}|[a-z]{3,9}\.? \d\d?,? \d{4})"
    rf"(?:(?:T|,? +|_){_CLOCK} ?(?:Z|(?:UTC|GMT)?(?:([-+])(\d\d):?(\d\d)?)?))?",
    re.IGNORECASE,
)
_YEAR_LAST = re.compile(r"\s*(\d\d?)([-/.]) ?(\d\d?)[-/.] ?\d{4}")


def is_date(cell: str) -> bool:
    return _DATE.fullmatch(cell.strip()) is not None


def is_clock(cell: str) -> bool:
    return math.isfinite(_clock_seconds(cell))


def day_comes_first(cells: Sequence[str]) -> bool | None:
    """Return the order that dates such as 24/08/2023 show, or None if they show none."""
    dates = [found for cell in cells if (found := _YEAR_LAST.match(cell))]
    if any(int(date[3]) > 12 for date in dates):
        return False
    # No country writes the month first with points.
    return any(int(date[1]) > 12 or date[2] == "." for date in dates) or None


def date_column(cells: Sequence[str], day_first: bool | None) -> Array:
    """Return Unix seconds. A date whose order is in doubt raises `DateError`."""
    # Programs write ISO 8601 throughout, which needs no Python for each cell.
    with suppress(ValueError, TypeError, IndexError):
        moments = list(map(datetime.fromisoformat, cells))
        since = map(operator.sub, moments, repeat(_EPOCHS[moments[0].tzinfo is None]))
        return np.fromiter(map(timedelta.total_seconds, since), float, len(cells))
    midnights: dict[str, float] = {}

    def seconds(cell: str) -> float:
        try:
            moment = datetime.fromisoformat(cell)
        except ValueError:
            return spelled_out(cell)
        return (moment - _EPOCHS[moment.tzinfo is None]).total_seconds()

    def spelled_out(cell: str) -> float:
        found = _DATE.fullmatch(cell.strip())
        if found is None:
            return math.nan if is_empty(cell) else UNREADABLE
        day, hours, minutes, second, half, sign, zone_hours, zone_minutes = found.groups()
        if day not in midnights:
            midnights[day] = _midnight(day, day_first)
        zone = 3600 * int(zone_hours or 0) + 60 * int(zone_minutes or 0)
        clock = _since_midnight(hours, minutes, second, half) if hours else 0.0
        return midnights[day] + clock + (zone if sign == "-" else -zone)

    return np.fromiter(map(seconds, cells), float, len(cells))


def clock_column(cells: Sequence[str]) -> Array:
    """Return seconds since midnight."""
    return np.fromiter(map(_clock_seconds, cells), float, len(cells))


def past_midnight(clock_s: Array) -> Array:
    """Return clock times that run on through midnight instead of starting again."""
    known = np.isfinite(clock_s)
    steps = np.diff(clock_s[known], prepend=clock_s[known][:1])
    days = np.cumsum((steps < -0.9 * _DAY_S).astype(int) - (steps > 0.9 * _DAY_S))
    unwrapped = clock_s.copy()
    if known.any() and clock_s[known].max() <= _DAY_S:
        unwrapped[known] += _DAY_S * days
    return unwrapped


_EPOCHS = {True: datetime(1970, 1, 1), False: datetime(1970, 1, 1, tzinfo=UTC)}


def _midnight(day: str, day_first: bool | None) -> float:
    try:
        return (
            datetime.fromisoformat(iso_date(day, day_first=day_first)) - _EPOCHS[True]
        ).days * _DAY_S
    except DateError:
        if day_first is None and _YEAR_LAST.match(day):
            raise
        return UNREADABLE


def _clock_seconds(cell: str) -> float:
    if found := _CLOCK_ALONE.fullmatch(cell.strip()):
        return _since_midnight(*found.groups())
    if found := _MINUTES_ALONE.fullmatch(cell.strip()):
        return _since_midnight("0", found[1], found[2], None)
    return math.nan if is_empty(cell) else UNREADABLE


def _since_midnight(hours: str, minutes: str, seconds: str | None, half: str | None) -> float:
    hour = int(hours) % 12 + 12 * (half in "pP") if half else int(hours)
    return 3600 * hour + 60 * int(minutes) + float((seconds or "0").replace(",", "."))
