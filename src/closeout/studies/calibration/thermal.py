"""A gain and bias at each of several temperatures."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from closeout.analysis.calibration import ThermalCalibration, find_plateaus
from closeout.analysis.calibration.model import rms
from closeout.analysis.calibration.thermal import ZERO_CELSIUS_K
from closeout.records.tables.log import Log
from closeout.studies.calibration import gain
from closeout.studies.calibration.outcome import Outcome, Result, Saved, Table, labelled
from closeout.studies.calibration.references import Fitted, fit_log
from closeout.studies.calibration.request import Request
from closeout.studies.faults import blamed_on

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ROOM_K = 293.15
_METHOD = " Between temperatures, G and b are interpolated linearly. They are never extrapolated."
_OTHER_PLATEAU = "at another temperature"


class _Point(NamedTuple):
    temperature_k: float
    low_k: float
    high_k: float
    fitted: Fitted

    @property
    def celsius(self) -> float:
        return round(self.temperature_k - ZERO_CELSIUS_K, 9)


def calibrate_over_temperature(request: Request) -> Outcome:
    logs: list[Log] = []
    points = sorted(_points(request, logs), key=lambda point: point.temperature_k)
    fits, first = [point.fitted.fit for point in points], points[0].fitted
    for point in points:
        first.reading_unit.require_dimension(point.fitted.reading_unit)
    thermal = ThermalCalibration(
        np.array([point.temperature_k for point in points]),
        [fit.calibration for fit in fits],
        (points[0].low_k, points[-1].high_k),
    )
    nearest_room = min(thermal.temperatures_k, key=lambda kelvins: abs(kelvins - _ROOM_K))
    shown_k = request.at.to("K") if request.at else float(nearest_room)
    shown, unit = thermal.at(shown_k), first.output_unit.text

    each = [gain.fit_results(fit, unit) for fit in fits]
    worst = {
        name: (min if name == "coverage" else max)(results[name] for results in each)
        for name in each[0]
        if all(name in results for results in each)
    }
    before, after = (
        rms(np.concatenate(side)) for side in zip(*((f.before, f.after) for f in fits), strict=True)
    )
    low, high = (round(end - ZERO_CELSIUS_K, 9) for end in thermal.range_k)
    results = worst | {
        "rms before": Result(before, unit),
        "rms after": Result(after, unit),
        "outliers": Result(sum(results["outliers"].value for results in each)),
        "temperature": Result(points[0].celsius, "degC", high=points[-1].celsius),
    }
    interpolation = thermal.interpolation_error(max(fit.magnitude for fit in fits))
    if interpolation is not None:
        results["interpolation error"] = Result(interpolation, unit)

    def figure() -> Figure:
        from closeout.studies.plots.calibration import thermal_figure

        return thermal_figure(thermal, first.reading_unit.text)

    facts = gain.calibration_facts(shown) | {
        "temperature_degc": round(shown_k - ZERO_CELSIUS_K, 9),
        "rms_before": before,
        "rms_after": after,
        "unit": unit,
        "reading_unit": first.reading_unit.text,
        "range_degc": [low, high],
        "interpolation_error": interpolation,
        "temperatures": [
            {"temperature_degc": p.celsius, **gain.fit_facts(p.fitted)} for p in points
        ],
    }
    title = f"n = G (m - b) at {shown_k - ZERO_CELSIUS_K:.4g} degC"
    return Outcome(
        f"{', '.join(column.name for column in first.columns)} at {len(points)} temperatures, "
        f"against {first.against}",
        gain.MAGNITUDE_METHOD + _METHOD,
        [*logs, *([first.reference_log] if first.reference_log else [])],
        results,
        [_table(points), gain.calibration_table(shown, first, title)],
        facts,
        _parameters(thermal, first),
        figure,
        thermal,
        first.reading_unit.text,
        unit,
        warnings=[
            f"at {point.celsius:.4g} degC, {warning}"
            for point in points
            for warning in (
                *gain.set_aside(point.fitted),
                *point.fitted.warnings,
                *point.fitted.fit.warnings,
            )
        ],
    )


def _points(request: Request, logs: list[Log]) -> Iterator[_Point]:
    """Yield a fit for each temperature, and add each log, less the rows in no fit, to `logs`."""
    for index, source in enumerate(request.logs):
        log = source.read()
        if request.temperatures:
            kelvins = request.temperatures[index].to("K")
            with blamed_on(f"at {request.temperatures[index]}", log.place):
                fitted = fit_log(log, request)
            logs.append(fitted.log)
            yield _Point(kelvins, kelvins, kelvins, fitted)
            continue
        name = request.temperature or ""
        log = log.complete([name])
        temperatures = log.si([name], "K", default="degC")[:, 0]
        plateaus = find_plateaus(temperatures)
        reasons = {"while the temperature changed": log.lines[~np.any(plateaus, axis=0)].tolist()}
        for plateau in plateaus:
            here, part = temperatures[plateau], log.without(~plateau, _OTHER_PLATEAU)
            with blamed_on(f"at {here.mean() - ZERO_CELSIUS_K:.3g} degC", log.place):
                fitted = fit_log(part, request, part.column(name))
            for reason in fitted.log.left_out.keys() - {_OTHER_PLATEAU}:
                reasons.setdefault(reason, []).extend(fitted.log.left_out[reason])
            yield _Point(float(here.mean()), float(here.min()), float(here.max()), fitted)
        for reason, lines in reasons.items():
            log = log.without(np.isin(log.lines, lines), reason)
        logs.append(log)


def _table(points: list[_Point]) -> Table:
    first = points[0].fitted
    biases = (labelled(name, first.reading_unit.text) for name in ("bx", "by", "bz"))
    rows = [
        [
            f"{point.celsius:.4g}",
            *(
                f"{value:.6g}"
                for value in point.fitted.fit.calibration.parameters[[0, 1, 2, 6, 7, 8]]
            ),
        ]
        for point in points
    ]
    return Table("At each temperature", ["degC", "Gxx", "Gyy", "Gzz", *biases], rows)


def _parameters(thermal: ThermalCalibration, first: Fitted) -> dict[str, Saved]:
    values = np.array([each.parameters for each in thermal.calibrations])
    doubts = np.array([each.uncertainties for each in thermal.calibrations])
    unit = gain.gain_unit(first.output_unit, first.reading_unit)
    return {
        "temperatures": Saved(
            thermal.temperatures_k - ZERO_CELSIUS_K, "degC", "Those of the fits."
        ),
        "gains": Saved(
            values[:, :6], unit, "xx, yy, zz, xy, xz, yz of G at each temperature.", doubts[:, :6]
        ),
        "biases": Saved(
            values[:, 6:], first.reading_unit.text, "b at each temperature.", doubts[:, 6:]
        ),
    }
