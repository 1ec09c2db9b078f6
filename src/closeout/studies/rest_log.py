"""A log of a sensor at rest: its channels, its sample rate, and whether it really was at rest."""

from __future__ import annotations

import numpy as np

from closeout.analysis.allan import longest_still
from closeout.analysis.arrays import Array
from closeout.records.errors import InputError, Place, counted
from closeout.records.tables.log import Column, Log

_GAP_IN_STEPS = 1.75
_RATES_AGREE = 0.02
_MOST_UNREADABLE = 0.05


def varying_columns(log: Log, clock: Column | None, warnings: list[str]) -> list[Column]:
    """Return the columns that could be a sensor's, and say why each other is left out."""
    chosen = []
    for column in log.columns:
        values = column.values[np.isfinite(column.values)]
        if column.kind in ("date", "clock") or column is clock:
            continue
        if column.kind == "text":
            warnings.append(f"the column `{column.name}` is left out: its cells are not numbers")
        elif len(values) < len(log) / 2:
            require_readable(log, column)
            warnings.append(f"the column `{column.name}` is left out: it is mostly empty")
        elif not np.ptp(values):
            warnings.append(f"the column `{column.name}` is left out: it never changes")
        elif np.all(np.diff(values) >= 0):
            warnings.append(f"the column `{column.name}` is left out: it only counts up")
        else:
            chosen.append(column)
    if not chosen:
        raise InputError("; ".join(["no column holds readings", *warnings[:5]]), place=log.place)
    return chosen


def require_readable(log: Log, column: Column) -> None:
    """Many unreadable cells have a cause, such as their sign, and the rest are no fair sample."""
    lines = log.lines[column.unreadable]
    if len(lines) > max(_MOST_UNREADABLE * len(log), 1):
        raise InputError(
            f"{len(lines):,} cells of the column `{column.name}` are not numbers, the first here",
            "Write each as a plain number, such as -1.5, or choose other --columns.",
            Place(log.place.file, int(lines[0])),
        )


def sample_rate(
    log: Log, clock: Column | None, given_hz: float | None, warnings: list[str]
) -> float:
    """Return the rate that is given, or stated above the header, or else that of the clock."""
    rates = {"the rate given": given_hz, "the rate above the header": log.rate_hz}
    steps = np.diff(log.seconds(clock)) if clock else np.zeros(0)
    if clock and steps.any():
        # A clock coarser than the samples mostly stands still, and its ticks are no gaps.
        gaps = steps > _GAP_IN_STEPS * np.median(steps[steps > 0])
        assumed = "" if clock.unit or clock.kind != "number" else ", taken as seconds"
        rates[f"that of the column `{clock.name}`{assumed}"] = 1 / float(steps[~gaps].mean())
        if gaps.any():
            warnings.append(
                f"the log has {counted(int(gaps.sum()), 'gap')}, the longest of "
                f"{steps.max():g} s. The samples on either side are joined."
            )
    known = [(source, rate) for source, rate in rates.items() if rate]
    if not known:
        raise InputError("the log does not tell its sample rate", "Add --rate, in Hz.", log.place)
    (source, rate_hz), *others = known
    if source.endswith("seconds"):
        warnings.append(f"the rate of {rate_hz:.6g} Hz is {source}")
    warnings += [
        f"{source} is {rate_hz:.6g} Hz, and is used; {other} is {other_hz:.6g} Hz"
        for other, other_hz in others
        if abs(other_hz / rate_hz - 1) > _RATES_AGREE
    ]
    return rate_hz


def require_still(log: Log, columns: list[Column], readings: Array, seconds: Array) -> None:
    """Refuse readings with a movement in them, and offer the longest stretch without one."""
    quiet, times = readings, seconds
    # A shorter stretch has quieter blocks to be judged by, so what is offered is tried again.
    while len(times[still := longest_still(quiet)]) < len(times):
        quiet, times = quiet[still], times[still]
    if len(times) == len(seconds):
        return
    moved = [
        column.name
        for column, values in zip(columns, readings.T, strict=True)
        if len(seconds[longest_still(values[:, None])]) < len(seconds)
    ]
    stretch = f"add --start {times[0]:.10g} --end {times[-1]:.10g}, " if len(times) else ""
    raise InputError(
        f"a movement or a knock shows in {', '.join(moved)}, and would be taken for noise",
        f"Log the sensor at rest, {stretch}or choose other --columns.",
        log.place,
    )
