"""Dates as plans hold them: a day, or only a month."""

from __future__ import annotations

import datetime
import re

from closeout.records.errors import InputError, shortened

_MONTH_NAMES = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)(?:[-/.](\d\d?)(?:[T ]\d\d?:\d\d\S*)?)?")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4})")


class DateError(InputError, ValueError):
    """A date is unreadable or ambiguous."""


def iso_date(text: str, *, day_first: bool | None = None) -> str:
    """Return `2020-08-05` or, for a month, `2020-08`. Of a range of days, return the last.

    `day_first` settles a date such as 05.08.2020, which is refused without it.
    """
    text = text.strip()
    if match := _YEAR_FIRST.fullmatch(text):
        return _checked(text, *match.groups())
    if match := _YEAR_LAST.fullmatch(text):
        first, second, year = match.groups()
        if day_first is None:
            day_first = _evident_order(text, int(first), int(second), year)
        return _checked(text, year, *((second, first) if day_first else (first, second)))
    return _with_month_name(text)


def _evident_order(text: str, first: int, second: int, year: str) -> bool:
    if first != second and max(first, second) <= 12:
        raise DateError(
            f"the date {text} is ambiguous",
            f"Write it in the ISO form, YYYY-MM-DD: {year}-{second:02}-{first:02} if the day "
            f"comes first, or {year}-{first:02}-{second:02} if the month does.",
        )
    return first > 12


def _with_month_name(text: str) -> str:
    words = re.findall(r"[^\W\d]+|\d+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text[:80].lower()))
    names = [word for word in words if not word.isdecimal()]
    years = [word for word in words if word.isdecimal() and len(word) == 4]
    days = [word for word in words if word.isdecimal() and len(word) != 4]
    if len(names) == len(years) == 1 and len(names[0]) >= 3 and len(days) <= 2:
        for number, month in enumerate(_MONTH_NAMES, 1):
            if month.startswith(names[0]):
                return _checked(text, years[0], str(number), days[-1] if days else None)
    raise _unreadable(text)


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
