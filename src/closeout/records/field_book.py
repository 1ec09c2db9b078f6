"""Theodolite readings, from a table as a lab keeps it."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import cast, get_args

from closeout.records.angles import AngleUnit, parse_angle
from closeout.records.errors import InputError, Place, shortened
from closeout.records.tables.grid import Row, Sheet, Shown, cell_text
from closeout.records.tables.headers import key, name_and_unit
from closeout.records.tables.sheets import read_sheets

__all__ = ["Reading", "read_field_book", "readings_in"]

MAX_READINGS = 2000

_LABELS = ("survey", "setup", "theodolite", "target")
_FACES = (("horizontal", "vertical"), ("horizontal_2", "vertical_2"))
_HEADERS = {
    "survey": "survey|campaign",
    "setup": "setup",
    "theodolite": "theodolite|instrument",
    "target": "target",
    "horizontal": "(horizontal|hz|h|azimuth)(angle)?((face)?(1|i))?",
    "vertical": "(vertical|v|zenith)(angle)?((face)?(1|i))?",
    "horizontal_2": "(horizontal|hz|h|azimuth)(angle)?(face)?(2|ii)",
    "vertical_2": "(vertical|v|zenith)(angle)?(face)?(2|ii)",
}
_REQUIRED = ("setup", "theodolite", "target", "horizontal", "vertical")
_UNITS = {"°": "deg", "degree": "deg", "degrees": "deg", "grad": "gon", "dd.mmss": "dms"}
_HEADER_WITHIN_ROWS = 100


@dataclass(frozen=True, slots=True)
class Reading:
    """One pointing of one theodolite, in one face."""

    survey: str
    setup: str
    theodolite: str
    target: str
    horizontal_rad: float
    vertical_rad: float
    place: Place


def read_field_book(
    path: Path, unit: AngleUnit = "deg", *, name: str | None = None
) -> list[Reading]:
    """Return the readings in a CSV or XLSX file. A header's unit comes before `unit`."""
    sheets = [sheet for sheet in read_sheets(path, name=name) if not sheet.hidden]
    readings = [reading for sheet in sheets for reading in _from_sheet(sheet, unit)]
    if not readings:
        raise InputError(
            "the file holds no table of theodolite readings",
            f"Give one row a reading, under the headers {', '.join(_REQUIRED)}.",
            Place(name or path.as_posix()),
        )
    return readings


def readings_in(
    row: Mapping[str, str], units: Mapping[str, AngleUnit], place: Place
) -> Iterator[Reading]:
    """Yield a row's reading, and that of its second face if the row has both."""
    for label in _LABELS[1:]:
        if not row.get(label):
            raise InputError(f"this reading has no {label}", "Fill it in.", place)
    for face in _FACES:
        if any(row.get(column) for column in face):
            angles = (_angle(row.get(column), column, units[column], place) for column in face)
            survey, setup, theodolite, target = (row.get(label, "") for label in _LABELS)
            yield Reading(survey, setup, theodolite, target, next(angles), next(angles), place)


def _angle(text: str | None, column: str, unit: AngleUnit, place: Place) -> float:
    if not text:
        raise InputError(f"this reading has no `{column}`", "Give both of its angles.", place)
    try:
        angle = parse_angle(text, unit)
    except InputError as error:
        raise InputError(f"under `{column}`, {error.message}", error.remedy, place) from None
    if abs(angle) > math.tau:
        raise InputError(
            f"under `{column}`, {shortened(text)} {unit} is more than a full turn",
            "State the unit in the header, as in `horizontal [gon]`.",
            place,
        )
    return angle


def _from_sheet(sheet: Sheet, unit: AngleUnit) -> Iterator[Reading]:
    rows = iter(sheet.filled())
    for header, _ in zip(rows, range(_HEADER_WITHIN_ROWS), strict=False):
        if len(columns := _columns(header, sheet.place(header.line))) >= 3:
            break
    else:
        return
    place = sheet.place(header.line)
    for missing in (column for column in _REQUIRED if column not in columns):
        raise InputError(
            f"there is no column `{missing}`", f"The table needs {', '.join(_REQUIRED)}.", place
        )
    if len(sheet.rows) > MAX_READINGS:
        raise InputError(f"there are over {MAX_READINGS:,} rows", "Split the file.", place)
    stated = {
        column: _unit(cell_text(header.cell(index)), place) if column not in _LABELS else None
        for column, index in columns.items()
    }
    shared = next(filter(None, stated.values()), unit)
    units = {column: stated.get(column) or shared for face in _FACES for column in face}
    above: dict[str, str] = {}
    for row in rows:
        cells = {column: _text(row, index, column in units) for column, index in columns.items()}
        is_remark = not any(cells.get(column) for column in (*units, "target"))
        if is_remark or row.cells == header.cells or cell_text(row.cell(0)).startswith("#"):
            continue
        place = sheet.place(row.line)
        if any(cell_text(cell).strip() for cell in row.cells[len(header.cells) :]):
            raise InputError(
                "this row has more cells than the header",
                "If commas mark decimals, separate the cells with semicolons.",
                place,
            )
        if not any(cells.get(column) for column in units):
            raise InputError("this row has no angles", "Fill them in, or remove the row.", place)
        above = _labels(cells, above)
        yield from readings_in(cells | above, units, place)


def _labels(cells: Mapping[str, str], above: Mapping[str, str]) -> dict[str, str]:
    """A blank label is the same as above, unless a wider one has changed."""
    labels = {}
    for label in _LABELS:
        labels[label] = cells.get(label) or above.get(label, "")
        if labels[label] != above.get(label, ""):
            above = {}
    return labels


def _text(row: Row, index: int, is_angle: bool) -> str:
    cell = row.cell(index)
    return " ".join(cell_text(cell.value if is_angle and isinstance(cell, Shown) else cell).split())


def _columns(header: Row, place: Place) -> dict[str, int]:
    columns: dict[str, int] = {}
    for index, cell in enumerate(header.cells):
        name = key(_name_and_unit(cell_text(cell))[0])
        for column in (each for each, names in _HEADERS.items() if re.fullmatch(names, name)):
            if columns.setdefault(column, index) != index:
                raise InputError(
                    f"two columns hold the {column}",
                    "Call those of the second face `horizontal_2` and `vertical_2`.",
                    place,
                )
    return columns


def _name_and_unit(header: str) -> tuple[str, str]:
    suffixed = re.fullmatch(r"(?i)(.+)[_ ](gon|dms)", header.strip()[:200])
    return (suffixed[1], suffixed[2]) if suffixed else name_and_unit(header.strip())


def _unit(header: str, place: Place) -> AngleUnit | None:
    typed = _name_and_unit(header)[1].lower()
    if typed and _UNITS.get(typed, typed) not in get_args(AngleUnit):
        raise InputError(
            f"the column `{shortened(header)}` is in no unit of a theodolite",
            f"Use one of: {', '.join(get_args(AngleUnit))}.",
            place,
        )
    return cast("AngleUnit", _UNITS.get(typed, typed)) or None
