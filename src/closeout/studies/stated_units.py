"""Columns of a log that no option can give a unit, so that their headers must."""

from collections.abc import Sequence

from closeout.analysis.arrays import Array
from closeout.records.errors import InputError
from closeout.records.tables.log import Column, Log


def stated_si(log: Log, columns: Sequence[str | Column], unit: str) -> Array:
    """Return columns that measure what `unit` does, in SI units."""
    for column in map(log.column, columns):
        if not column.unit:
            raise InputError(
                f"the column `{column.name}` does not state its unit",
                f"Write it in the header, as in `{column.name} ({unit})`.",
                log.place,
            )
    return log.si(columns, unit)
