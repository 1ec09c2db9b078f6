"""Dates as plans hold them: a day, or only a month."""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterable

from closeout.records.errors import InputError, shortened

# The calendar module's names follow the locale, and a plan must read the same everywhere.
_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_LONGEST = 80
_CLOCK = re.compile(r"(?:T|,? +)\d\d?:\d\d[\d:.]* ?(?:[AP]M)? ?(?:Z|UTC|[-+][\d:]+)?$", re.I)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* +", re.I)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.] ?(\d\d?)(?:[-/.] ?(\d\d?))?\.?")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)")
_MONTH_AND_YEAR = re.compile(r"(\d\d?)[-/.](\d{4})")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)\.?")
_SHORT_YEAR = re.compile(r"(\d\d?[-/ ][a-z]{3,9}[-/ ]|[a-z]{3,9}\.? \d\d?, )(\d\d)")


class DateError(InputError, ValueError):
    """A date is unreadable or ambiguous."""


class AmbiguousDateError(DateError):
    """A date reads as one day with the day first, and as another with the month first."""


def iso_date(text: str, *, day_first: bool | None = None) -> str:
    """Return `2020-08-05` or, for a month, `2020-08`. Of a range of days, return the last.

    `day_first` settles a date such as 05.08.2020, which is refused without it.
    """
    text = text.strip()
    bare = _bare(text)
    if match := _YEAR_FIRST.fullmatch(bare) or _COMPACT.fullmatch(bare):
        return _checked(text, *match.groups())
    if match := _MONTH_AND_YEAR.fullmatch(bare):
        return _checked(text, match[2], match[1], None)
    if match := _YEAR_LAST.fullmatch(bare):
        first, second, year = match[1], match[2], _full_year(match[3])
        if day_first is None:
            day_first = _evident_order(text, int(first), int(second), year)
        return _checked(text, year, *((second, first) if day_first else (first, second)))
    return _with_month_name(text, bare.lower())


def day_first_in(column: Iterable[str]) -> bool | None:
    """Tell whether a column's dates put the day first; None if they do not say, or disagree."""
    orders = set()
    for text in column:
        if match := _YEAR_LAST.fullmatch(_bare(text.strip())):
            low, high = sorted((int(match[1]), int(match[2])))
            if low <= 12 < high <= 31:
                orders.add(int(match[1]) == high)
    return orders.pop() if len(orders) == 1 else None


def _bare(text: str) -> str:
    return _WEEKDAY.sub("", _CLOCK.sub("", text)) if len(text) <= _LONGEST else ""


def _full_year(year: str) -> str:
    return year if len(year) == 4 else ("19" if year >= "69" else "20") + year


def _evident_order(text: str, first: int, second: int, year: str) -> bool:
    if first != second and max(first, second) <= 12:
        raise AmbiguousDateError(
            f"the date {text} is ambiguous",
            f"Write it in the ISO form, YYYY-MM-DD: {year}-{second:02}-{first:02} if the day "
            f"comes first, or {year}-{first:02}-{second:02} if the month does.",
        )
    return first > 12


def _with_month_name(text: str, bare: str) -> str:
    if match := _SHORT_YEAR.fullmatch(bare):
        bare = match[1] + _full_year(match[2])
    words = re.findall(r"[^\W\d]+|\d+", re.sub(r"(?<=\d)(st|nd|rd|th)\b|\b(of|to)\b", "", bare))
    months = [_month(word) for word in words if not word.isdecimal()]
    years = [word for word in words if word.isdecimal() and len(word) == 4]
    days = [word for word in words if word.isdecimal() and len(word) != 4]
    if all(months) and 1 <= len(years) <= len(months) <= 2 and len(days) in (0, len(months), 2):
        return _checked(text, years[-1], str(months[-1]), days[-1] if days else None)
    raise _unreadable(text)


def _month(word: str) -> int:
    numbers = (number for number, name in enumerate(_MONTHS, 1) if name.startswith(word))
    return next(numbers, 0) if len(word) >= 3 else 0


def _checked(text: str, year: str, month: str, day: str | None) -> str:
    try:
        date = datetime.date(int(year), int(month), int(day or 1))
    except (ValueError, OverflowError):
        raise _unreadable(text) from None
    return date.isoformat() if day else date.isoformat()[:7]


def _unreadable(text: str) -> DateError:
    return DateError(
        f"`{shortened(text)}` is not a date",
        "Write it in the ISO form: YYYY-MM-DD, or YYYY-MM for a month.",
    )
