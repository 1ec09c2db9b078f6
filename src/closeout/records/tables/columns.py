"""A log once it is read: columns found by name, rows chosen, and units applied."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from closeout.analysis.arrays import Array, Mask
from closeout.records.errors import InputError, Place, counted, did_you_mean, shortened
from closeout.records.tables.headers import key, log_unit, names_a_time, sample_rate_hz
from closeout.records.tables.layout import Kind
from closeout.records.units import UnitError

_NUMBERED = re.compile(r"^(?:#|col(?:umn)? ?)(?=\d+$)", re.IGNORECASE)
_UNIX_RANGE_S = (3e8, 5e9)
"""1979 to 2128. A count of seconds since power-on stays far below it."""


@dataclass(frozen=True, eq=False)
class Column:
    """One column. `values` is NaN where a cell is empty or `unreadable`; dates are Unix seconds."""

    index: int
    header: str
    name: str
    unit: str
    kind: Kind
    values: Array
    unreadable: Mask
    texts: Sequence[str]


@dataclass(frozen=True, eq=False)
class Log:
    """The samples of a file. `lines` gives each one's line, and `left_out` the rest, by reason."""

    place: Place
    columns: tuple[Column, ...]
    lines: NDArray[np.int64]
    preamble: Mapping[str, str] = field(default_factory=dict)
    left_out: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    remarks: tuple[str, ...] = ()
    sha256: str = ""

    def __len__(self) -> int:
        return len(self.lines)

    def listing(self) -> str:
        """Return the columns as a sentence, for a message."""
        names = [
            f"{c.index + 1} ({shortened(c.header, 30)})" if c.header else str(c.index + 1)
            for c in self.columns[:40]
        ]
        more = f", and {len(self.columns) - 40:,} more" if len(self.columns) > 40 else ""
        return f"The columns are: {', '.join(names)}{more}."

    def find(self, *names: str) -> Column | None:
        """Return the column with the first of these names that the log has."""
        for name in names:
            for found in (
                [c for c in self.columns if c.header == name.strip()],
                [c for c in self.columns if key(name) in (key(c.header), key(c.name))],
            ):
                if len(found) > 1 and key(name):
                    raise InputError(
                        f"{len(found)} columns are called `{shortened(name)}`",
                        f"Give the number of the one you mean. {self.listing()}",
                        self.place,
                    )
                if len(found) == 1:
                    return found[0]
        return None

    def column(self, which: str | Column) -> Column:
        """Return a column by its name, or by its number counted from 1: `4` or `col4`."""
        number = str(which.index + 1) if isinstance(which, Column) else which.strip()
        number = _NUMBERED.sub("", number)
        found = None if isinstance(which, Column) else self.find(which)
        found = found or next((c for c in self.columns if str(c.index + 1) == number), None)
        if found is None:
            hint = did_you_mean(number, (column.name for column in self.columns))
            raise InputError(
                f"there is no column `{shortened(number)}`", hint + self.listing(), self.place
            )
        return found

    def named(self, names: str) -> list[Column]:
        """Return the columns in a list such as `mx,my,mz` or `2,3,4`, or those three for `m`."""
        if "," not in names and not self.find(names) and (triad := self.triads().get(key(names))):
            return list(triad)
        columns = [self.column(name) for name in re.split("[,;]", names)]
        if len(set(columns)) < len(columns):
            raise InputError(
                f"`{shortened(names)}` names a column twice", self.listing(), self.place
            )
        return columns

    def triads(self) -> dict[str, tuple[Column, Column, Column]]:
        """Return each set of columns whose names differ only by x, y and z, by what they share."""
        numeric = {key(c.name): c for c in reversed(self.columns) if c.kind == "number"}
        triads = {}
        for column in self.columns:
            name = key(column.name)
            for at in (i for i, letter in enumerate(name[:200]) if letter == "x"):
                y, z = (numeric.get(name[:at] + axis + name[at + 1 :]) for axis in "yz")
                if y and z and column.kind == "number":
                    stem = name[:at] + name[at + 1 :]
                    stem += f"#{column.index + 1}" if stem in triads else ""
                    triads[stem] = (column, y, z)
        return triads

    def time_column(self) -> Column | None:
        """Return the column of dates or clock times, or else the one that is named as a time."""
        timed = [c for c in self.columns if c.kind in ("date", "clock")]
        named = [c for c in self.columns if c.kind == "number" and names_a_time(c.name, c.unit)]
        return next(iter(timed + named), None)

    @property
    def rate_hz(self) -> float | None:
        """The sample rate, if a line above the header states it."""
        return sample_rate_hz(self.preamble)

    def values(self, columns: Iterable[str | Column]) -> Array:
        """Return the columns side by side, in the units that they were written in."""
        return np.column_stack([self._numeric(column).values for column in columns])

    def si(self, columns: Iterable[str | Column], unit: str, default: str | None = None) -> Array:
        """Return columns that measure what `unit` does, in SI.

        A column whose header states no unit is in `default`, or else in `unit`.
        """
        converted = []
        for column in map(self._numeric, columns):
            try:
                written = log_unit(column.unit or default or unit)
                written.require_dimension(log_unit(unit))
            except UnitError as error:
                message = f"in the column `{column.header or column.name}`, {error.message}"
                raise InputError(message, error.remedy, self.place) from None
            converted.append(column.values * written.scale + written.offset)
        return np.column_stack(converted)

    def seconds(self, which: str | Column) -> Array:
        """Return a column of times in seconds. Dates become Unix seconds."""
        column = self._numeric(which)
        if column.kind == "date":
            # Loggers often give the day and the clock a column each.
            clock = next((c for c in self.columns if c.kind == "clock"), None)
            if clock is None or np.any(column.values % 86_400 > 0):
                return column.values
            return np.asarray(column.values + clock.values % 86_400)
        if column.kind == "clock":
            return column.values
        seconds = self.si([column], "s")[:, 0]
        if not column.unit and np.isfinite(seconds).any():
            self._refuse_day_numbers(column)
            for per_second in (1e3, 1e6, 1e9):
                if 3 * _UNIX_RANGE_S[0] < np.nanmedian(seconds) / per_second < _UNIX_RANGE_S[1]:
                    return seconds / per_second
        return seconds

    def unix_seconds(self, which: str | Column) -> Array:
        """Return a column of times that must be absolute, as Unix seconds."""
        column, seconds = self.column(which), self.seconds(which)
        if column.kind == "date" and column.unit:
            raise InputError(
                f"the times in `{column.header}` may not be UTC",
                "Write them in UTC, or each with its offset, as in 2023-08-24T17:44:09+03:00.",
                self.place,
            )
        if not _UNIX_RANGE_S[0] < np.nanmedian(seconds) < _UNIX_RANGE_S[1]:
            raise InputError(
                f"the column `{column.name}` does not tell the date",
                "Give UTC times such as 2023-08-24T14:44:09Z, or Unix seconds.",
                self.place,
            )
        return seconds

    def complete(
        self, required: Iterable[str | Column], optional: Iterable[str | Column] = ()
    ) -> Log:
        """Leave out rows that lack a required value, or hold something else for an optional one."""
        log = self
        for which, needed in [*((c, True) for c in required), *((c, False) for c in optional)]:
            name = log._numeric(which).name
            log = log.without(log.column(which).unreadable, f"unreadable in column {name}")
            if needed:
                log = log.without(np.isnan(log.column(which).values), f"empty in column {name}")
            if not len(log):
                raise InputError(
                    f"no whole row has a number in the column `{name}`", self.listing(), self.place
                )
        return log

    def in_time_order(self, time: str | Column) -> Log:
        """Sort the rows by time, and leave out those that were logged twice."""
        log = self.complete([time])
        seconds = log.seconds(time)
        if late := int(np.sum(np.diff(seconds) < 0)):
            log = log._taken(np.argsort(seconds, kind="stable"))
            log = log._remarking(f"the time steps back {counted(late, 'time')}: rows were sorted")
        same_time = np.diff(log.seconds(time), prepend=np.nan) == 0
        twice = same_time.copy()
        for column in log.columns if same_time.any() else ():
            before = np.roll(column.values, 1)
            twice &= (column.values == before) | (np.isnan(column.values) & np.isnan(before))
        if shared := int(np.sum(same_time & ~twice)):
            log = log._remarking(f"{counted(shared, 'row')} kept with the time of the row before")
        return log.without(twice, "logged twice")

    def without(self, rows: Mask, reason: str) -> Log:
        """Leave out the rows that are marked, and count them under `reason`."""
        if not rows.any():
            return self
        lines = tuple(sorted([*self.left_out.get(reason, ()), *self.lines[rows].tolist()]))
        return replace(
            self._taken(np.flatnonzero(~rows)), left_out={**self.left_out, reason: lines}
        )

    def notes(self) -> list[str]:
        """Return a sentence for each reason that rows were left out or moved."""
        notes = (
            f"{counted(len(lines), 'row')} left out, {reason}: {listed_lines(lines)}"
            for reason, lines in self.left_out.items()
        )
        return [*notes, *self.remarks]

    def _numeric(self, which: str | Column) -> Column:
        column = self.column(which)
        if column.kind == "text":
            row = next((i for i, text in enumerate(column.texts) if text), 0)
            raise InputError(
                f"the column `{column.name}` holds text such as `{shortened(column.texts[row])}`",
                "Give only a number in each cell, with the unit in the header.",
                Place(self.place.file, int(self.lines[row])),
            )
        return column

    def _refuse_day_numbers(self, column: Column) -> None:
        days = np.unique(column.values[np.isfinite(column.values)][:1000])
        if len(days) > 1 and 36_526 < days[0] < 73_051 and np.median(np.diff(days)) < 9e-4:
            raise InputError(
                f"the column `{column.name}` seems to hold a spreadsheet's day numbers",
                f"Format its cells as dates, or give it a unit, as in `{column.name} (s)`.",
                self.place,
            )

    def _remarking(self, remark: str) -> Log:
        return replace(self, remarks=(*self.remarks, remark))

    def _taken(self, rows: NDArray[np.intp]) -> Log:
        columns = tuple(
            replace(
                column,
                values=column.values[rows],
                unreadable=column.unreadable[rows],
                texts=[column.texts[row] for row in rows] if column.texts else (),
            )
            for column in self.columns
        )
        return replace(self, columns=columns, lines=self.lines[rows])


def listed_lines(lines: Sequence[int]) -> str:
    listed = ", ".join(map(str, lines[:8])) + (", ..." if len(lines) > 8 else "")
    return f"line {listed}" if len(lines) == 1 else f"lines {listed}"
