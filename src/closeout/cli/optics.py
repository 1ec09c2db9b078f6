"""Options, typed values and printing that the commands of an optical mission share."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from closeout.cli.common import echo, print_json, print_table, warn
from closeout.records.errors import InputError, shortened

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from closeout.analysis.arrays import Array
    from closeout.studies.optics.summary import Summary

Scale = Literal["UTC", "GPS", "TAI", "TT"]

SourceArgument = Annotated[
    str | None,
    typer.Argument(metavar="[NAME|FILE]", help="Its name in the project, or a YAML file with it."),
]
NameOption = Annotated[
    str | None, typer.Option("--name", metavar="NAME", help="Which one, if the file has several.")
]
PlotOption = Annotated[Path | None, typer.Option(metavar="PNG", help="Draw it into this file.")]
ScaleOption = Annotated[
    Scale, typer.Option(case_sensitive=False, help="The scale of the time that is given.")
]
SatelliteOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="Name or number, if the file has several.")
]


def show(summary: Summary, as_json: bool) -> None:
    if as_json:
        print_json(summary.json | {"warnings": summary.warnings})
    for number, table in enumerate(() if as_json else summary.tables):
        if number:
            echo()
        print_table(table.header, table.rows, title=table.title)
    for warning in summary.warnings:
        warn(warning)


def save_plot(figure: Figure, path: Path) -> None:
    from closeout.records.files import write_atomically
    from closeout.studies.plots.style import png_bytes

    if path.suffix.lower() != ".png":
        raise InputError("--plot writes a PNG file", f"Name it like {path.stem}.png.")
    write_atomically(path, png_bytes(figure))


@contextmanager
def reading(option: str) -> Iterator[None]:
    """Name the option whose value cannot be used."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{option}: {error.message}", error.remedy) from None


def exactly_one(**options: Any) -> None:
    if sum(value is not None for value in options.values()) != 1:
        names = ", ".join(f"--{name.replace('_', '-')}" for name in options)
        raise InputError(f"give exactly one of {names}")


def numbers(option: str, text: str, count: int) -> Array:
    import numpy as np

    try:
        values = np.array(text.strip("[]() ").replace("−", "-").replace(",", " ").split(), float)
    except ValueError:
        values = np.empty(0)
    if len(values) != count or not np.all(np.abs(values) < 1e15):
        raise InputError(
            f"{option}: `{shortened(text)}` is not {count} numbers",
            "Separate them with commas, and use a decimal point.",
        )
    return values


def quantity(option: str, text: str, unit: str) -> float:
    """Return a typed quantity in SI units."""
    from closeout.records.units import Quantity

    with reading(option):
        return Quantity.parse(text).to(unit)


def moment(option: str, text: str, scale: Scale = "UTC") -> float:
    """Return a typed date and time as POSIX seconds of UTC."""
    from closeout.analysis.time_scales import to_utc
    from closeout.records.tables.moments import date_column, day_comes_first

    if text.strip().lower() == "now":
        return time.time()
    with reading(option):
        seconds = date_column([text], day_comes_first([text]))
    if not (math.isfinite(seconds[0]) and -5e8 < seconds[0] < 5e9):
        raise InputError(
            f"{option}: `{shortened(text)}` is not a date and time of the space age",
            "Write it like 2026-03-29T11:02:00Z, or `now`.",
        )
    return float(to_utc(seconds, scale)[0])
