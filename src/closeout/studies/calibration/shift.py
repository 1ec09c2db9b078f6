"""How far a sensor's readings moved across a vacuum or vibration test."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from closeout.analysis.calibration import find_step, measure_shift, sides_of
from closeout.records.errors import InputError, counted
from closeout.records.tables.log import Log
from closeout.records.units import Unit
from closeout.studies.calibration import channels
from closeout.studies.calibration.outcome import (
    Outcome,
    Result,
    Saved,
    Table,
    labelled,
    with_uncertainty,
)
from closeout.studies.calibration.request import Request

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_COLUMNS = 12
_METHOD = (
    "The shift is each column's mean after the event, less its mean before. Its uncertainty "
    "allows for the autocorrelation of the samples."
)


def calibrate_shift(request: Request) -> Outcome:
    logs, parts, units = [], [], []
    for source in request.logs:
        log = source.read()
        time = channels.time_column(log, request.time)
        columns = (
            log.named(request.columns) if request.columns else channels.free_columns(log, [time])
        )
        if not request.columns and len(columns) > 3:
            columns = channels.sensor_columns(log, None, [time])
        if not 0 < len(columns) <= _MOST_COLUMNS:
            raise InputError(
                f"a shift takes 1 to {_MOST_COLUMNS} columns", log.listing(), log.place
            )
        logs.append(channels.in_logged_order(log, time).complete(columns))
        values, unit = channels.read_in_one_unit(logs[-1], columns, request.unit)
        units.append(unit)
        units[0].require_dimension(unit)
        parts.append((values * unit.scale + unit.offset - units[0].offset) / units[0].scale)
    if parts[0].shape[1] != parts[-1].shape[1]:
        raise InputError("the two logs have different columns", "Name them with --columns.")

    readings, warnings = np.vstack(parts), []
    if len(logs) == 2:
        if request.step:
            raise InputError("with two logs, the step lies between them", "Remove its time.")
        before, after = slice(0, len(parts[0])), slice(len(parts[0]), len(readings))
        title = f"From {logs[0].place} to {logs[1].place}"
    else:
        step = _given_step(logs[0], request) if request.step else find_step(readings)
        before, after = sides_of(step, len(readings))
        skipped = after.start - before.stop
        title = f"Across line {logs[0].lines[step]}, without the {skipped:,} samples around it"
    shift = measure_shift(readings[before], readings[after])
    if len(logs) == 1 and not request.step and np.all(np.abs(shift.shift) < 4 * shift.uncertainty):
        warnings.append(
            "no clear step shows, so the largest chance one is given. --step sets its time"
        )
    if shift.outliers:
        warnings.append(f"{counted(shift.outliers, 'sample')} set aside as spikes")

    names, text = [column.name for column in columns], _difference(units[0])
    results = {
        f"shift {name}": Result(float(value), text, float(doubt))
        for name, value, doubt in zip(names, shift.shift, shift.uncertainty, strict=True)
    }
    worst = max(results.values(), key=lambda result: abs(result.value) + 2 * result.uncertainty)
    results["shift"] = worst._replace(value=abs(worst.value))
    rows = [
        [
            name,
            f"{shift.before[i]:.6g}",
            f"{shift.after[i]:.6g}",
            with_uncertainty(shift.shift[i], shift.uncertainty[i]),
            "yes" if shift.significant[i] else "no",
        ]
        for i, name in enumerate(names)
    ]
    header = ["Column", labelled("Before", units[0].text), "After", "Shift", "Significant at 95 %"]

    def figure() -> Figure:
        from closeout.studies.plots.calibration import shift_figure

        return shift_figure(
            readings, (before, after), shift, [labelled(n, units[0].text) for n in names]
        )

    facts = {
        "columns": names,
        "unit": units[0].text,
        "before": shift.before.tolist(),
        "after": shift.after.tolist(),
        "shift": shift.shift.tolist(),
        "shift_uncertainty": shift.uncertainty.tolist(),
        "expanded_uncertainty_95": shift.expanded_uncertainty.tolist(),
        "significant": shift.significant.tolist(),
        "step_line": int(logs[0].lines[step]) if len(logs) == 1 else None,
        "outliers": shift.outliers,
    }
    saved = Saved(shift.shift, text, f"The shift of {', '.join(names)}.", shift.uncertainty)
    return Outcome(
        title,
        _METHOD,
        logs,
        results,
        [Table("Means, and the shift with its standard uncertainty", header, rows)],
        facts,
        {"shift": saved},
        figure,
        assumptions=["The sensor lay in the same pose and the same field before and after."],
        warnings=warnings,
    )


def _given_step(log: Log, request: Request) -> int:
    assert request.step
    if log.rate_hz and channels.time_column(log, request.time) is None:
        times = np.arange(len(log)) / log.rate_hz
    else:
        times = log.seconds(channels.required_time(log, request.time, "a step at a given time"))
    elapsed, step_s = times - np.nanmin(times), request.step.to("s")
    if not 0 < step_s < np.nanmax(elapsed):
        raise InputError(
            f"the step at {request.step} is outside the log, which lasts {np.nanmax(elapsed):g} s",
            "Count it from the first sample.",
            log.place,
        )
    return int(np.argmax(elapsed >= step_s))


def _difference(unit: Unit) -> str:
    return {"degC": "K", "°C": "K", "degF": "degR"}.get(unit.text, unit.text)
