"""Reads the options of `closeout calibrate` that may be a figure or a column."""

from __future__ import annotations

import re
from pathlib import Path

from closeout.records.errors import InputError, shortened
from closeout.records.tables.headers import log_unit
from closeout.records.units import Quantity
from closeout.records.units.quantity import NUMBER
from closeout.studies.calibration import Source

_FIGURES = re.compile(rf"\s*((?:[-+−]?{NUMBER}\s*,\s*)*[-+−]?{NUMBER})\s*([^,]*)")


def source(path: Path | None) -> Source | None:
    return Source(path, path.as_posix()) if path else None


def are_figures(text: str | None) -> bool:
    return text is not None and _FIGURES.fullmatch(text) is not None


def is_value(reference: str | None) -> bool:
    """Tell `9.81` and `50 uT` from a column's name, and from `4,5,6`, which numbers three."""
    return are_figures(reference) and (reference or "").count(",") < 2


def figures(option: str, text: str | None, default: str = "") -> tuple[Quantity, ...] | None:
    """Read `-20,0,20 degC`. A bare number is in `default`, which also sets the dimension."""
    if text is None:
        return None
    try:
        if (found := _FIGURES.fullmatch(text)) is None:
            raise InputError(
                f"`{shortened(text)}` is not a number with its unit", "Write it like `0.5 s`."
            )
        unit = log_unit(found[2] or default)
        if default:
            unit.require_dimension(log_unit(default))
        return tuple(Quantity.parse(f"{number} {unit}") for number in found[1].split(","))
    except InputError as error:
        raise InputError(f"in {option}, {error.message}", error.remedy) from None


def figure(option: str, text: str | None, default: str = "") -> Quantity | None:
    """Read one number with its unit."""
    values = figures(option, text, default)
    if values and len(values) > 1:
        raise InputError(f"{option} takes one number", "Write a decimal point, as in `9.81 m/s^2`.")
    return values[0] if values else None
