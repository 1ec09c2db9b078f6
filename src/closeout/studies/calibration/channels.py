"""Finds a sensor's columns in a log, and the unit that they are in."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from closeout.analysis.arrays import Array
from closeout.records.errors import InputError, shortened
from closeout.records.tables.headers import log_unit
from closeout.records.tables.log import Column, Log
from closeout.records.units import Unit, UnitError, parse_unit

COUNTS = parse_unit("")


def three_named(log: Log, names: str, what: str) -> list[Column]:
    columns = log.named(names)
    if len(columns) != 3:
        raise InputError(
            f"{what} takes three columns, and `{shortened(names)}` names {len(columns)}",
            f"Name those of x, y and z. {log.listing()}",
            log.place,
        )
    return columns


def sensor_columns(
    log: Log, names: str | None, others: Sequence[Column | None] = (), hint: str = ""
) -> list[Column]:
    """Return the sensor's x, y and z. Unnamed, they must be the only choice beside `others`.

    `hint` is the start of a name, such as "mag", that settles a choice among several sensors.
    """
    if names:
        columns = three_named(log, names, "the sensor")
        if shared := [column.name for column in columns if column in others]:
            raise InputError(
                f"the column `{shared[0]}` is named for two things", log.listing(), log.place
            )
        return columns
    triads = {stem: triad for stem, triad in log.triads().items() if not set(triad) & set(others)}
    hinted = [triad for stem, triad in triads.items() if hint and stem.startswith(hint)]
    choices: Sequence[Sequence[Column]] = hinted if len(hinted) == 1 else list(triads.values())
    free = free_columns(log, others)
    if len(choices) == 1 or (not choices and len(free) == 3):
        return list(choices[0]) if choices else free
    if len(free) < 3:
        raise InputError(
            "the log has fewer than three columns of readings", log.listing(), log.place
        )
    examples = [",".join(column.name for column in choice) for choice in choices] or ["X,Y,Z"]
    raise InputError(
        "it is not clear which three columns are the sensor's",
        f"{log.listing()} Choose, as with --columns {' or --columns '.join(examples[:4])}.",
        log.place,
    )


def free_columns(log: Log, others: Sequence[Column | None]) -> list[Column]:
    """Return the columns of numbers that are not the time, nor among `others`."""
    taken = [*others, log.time_column()]
    return [c for c in log.columns if c.kind == "number" and c not in taken]


def time_column(log: Log, name: str | None) -> Column | None:
    return log.column(name) if name else log.time_column()


def required_time(log: Log, name: str | None, purpose: str) -> Column:
    if (column := time_column(log, name)) is None:
        raise InputError(
            f"{purpose} needs the time of each sample",
            f"Name its column with --time. {log.listing()}",
            log.place,
        )
    return column


def in_logged_order(log: Log, time: Column | None) -> Log:
    """Sort a log whose rows are shuffled. One whose clock only restarts is in order as it is."""
    if time is None:
        return log
    steps = np.diff(log.values([time])[:, 0])
    return log.in_time_order(time) if np.mean(steps <= 0) > 0.01 else log


def read_in_one_unit(log: Log, columns: Sequence[Column], unit: str | None) -> tuple[Array, Unit]:
    """Return columns as they were written, and their unit: the headers', or else `unit`."""
    columns = [log.column(column) for column in columns]
    stated = next((column.unit for column in columns if column.unit), "")
    try:
        written = log_unit(stated or unit or "")
    except UnitError as error:
        if not stated:
            raise
        if unit is None:
            raise InputError(
                f"in the header, {error.message}", "Give the unit with --unit.", log.place
            ) from None
        return log.values(columns), log_unit(unit)
    if unit and log_unit(unit)[1:] != written[1:]:
        raise InputError(
            f"the header says {stated}, and the unit given is {unit}",
            "Correct the one that is wrong.",
            log.place,
        )
    if len({column.unit for column in columns} - {""}) < 2:
        return log.values(columns), written
    return (log.si(columns, written.text) - written.offset) / written.scale, written
