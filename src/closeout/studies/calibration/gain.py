"""The gain and bias of a three-axis sensor, against a magnitude or against a spin."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from closeout.analysis.calibration import PARAMETER_NAMES, Calibration, Fit, Role, fit_centripetal
from closeout.records.errors import InputError
from closeout.records.tables.columns import listed_lines
from closeout.records.units import Unit, parse_unit
from closeout.studies.calibration import channels
from closeout.studies.calibration.outcome import (
    Outcome,
    Result,
    Saved,
    Table,
    labelled,
    with_uncertainty,
)
from closeout.studies.calibration.references import Fitted, fit_log, in_reference_unit
from closeout.studies.calibration.request import Request

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MAGNITUDE_METHOD = (
    "n = G (m - b), with G symmetric and positive, is fitted by least squares on the length of n. "
    "The covariance allows for correlated residuals. The held-out error is that of each twentieth "
    "of the log, or each pose, under a fit to the rest."
)
_SPIN_METHOD = (
    "n = G (m - b), with G symmetric and positive, is fitted by least squares to the acceleration "
    "ω × (ω × r) + dω/dt × r at the accelerometer's place r."
)
_FASTEST_SPIN_RAD_S = 20.0


def calibrate_gain(request: Request) -> Outcome:
    return _outcome(fit_log(request.logs[0].read(), request), MAGNITUDE_METHOD)


def calibrate_centripetal(request: Request) -> Outcome:
    log = request.logs[0].read()
    if not request.reference_columns or len(request.lever_arm or ()) != 3:
        raise InputError(
            "a centripetal fit needs the gyro's columns and the accelerometer's place",
            f'Give them like --reference gx,gy,gz --lever-arm "0.1,0,0.05 m". {log.listing()}',
            log.place,
        )
    gyro = channels.three_named(log, request.reference_columns, "the gyro")
    time = channels.time_column(log, request.time)
    columns = channels.sensor_columns(log, request.columns, [time, *gyro])
    log = (log.in_time_order(time) if time else log).complete([*columns, *gyro])
    readings, unit = channels.read_in_one_unit(log, columns, request.unit)
    rates, lever_arm = log.si(gyro, "rad/s"), request.lever_arm or ()
    if np.quantile(np.abs(rates), 0.9) > _FASTEST_SPIN_RAD_S:
        raise InputError(
            f"the gyro reads {np.abs(rates).max():.3g} rad/s, which no spacecraft spins at",
            "State its unit in the header, as in `gx (deg/s)`.",
            log.place,
        )
    steady = np.arange(len(log)) / log.rate_hz if log.rate_hz else None
    times = log.seconds(time) if time else steady
    fit = fit_centripetal(
        readings,
        rates,
        np.array([part.to("m") for part in lever_arm]),
        times,
        lever_arm_uncertainty_m=max(part.uncertainty("m") for part in lever_arm),
        model=request.model or "full",
    )
    fitted = Fitted(fit, log, columns, unit, parse_unit("m/s^2"), "the spin's acceleration")
    outcome = _outcome(in_reference_unit(fitted), _SPIN_METHOD)
    outcome.assumptions.append("The gyro is calibrated, and its axes are the accelerometer's.")
    if not gyro[0].unit:
        outcome.warnings.append("the gyro's header states no unit, so it is taken as rad/s")
    if times is None:
        outcome.warnings.append("the log has no times, so the spin is taken as steady")
    return outcome


def gain_unit(output: Unit, reading: Unit) -> str:
    """Return the unit of G. A count is a bare number."""
    if not any(reading.dimension):
        return output.text
    if output[1:] == reading[1:]:
        return ""
    below = f"({reading})" if set(reading.text) & set(" */") else reading.text
    return f"{output.text or 1}/{below}"


def calibration_facts(calibration: Calibration) -> dict[str, Any]:
    freedom = calibration.degrees_of_freedom
    return {
        "gain": calibration.gain.tolist(),
        "bias": calibration.bias.tolist(),
        "gain_uncertainty": calibration.gain_uncertainty.tolist(),
        "bias_uncertainty": calibration.bias_uncertainty.tolist(),
        "parameters": list(PARAMETER_NAMES),
        "covariance": calibration.covariance.tolist(),
        "intervals_95": calibration.intervals().tolist(),
        "degrees_of_freedom": float(freedom) if math.isfinite(freedom) else None,
    }


def fit_facts(fitted: Fitted) -> dict[str, Any]:
    fit, clock = fitted.fit, fitted.clock
    facts = calibration_facts(fit.calibration) | {
        "rms_before": fit.rms_before,
        "rms_after": fit.rms_after,
        "rms_used": fit.rms_used,
        "rms_held_out": fit.held_out_rms,
        "worst_uncertainty": fit.worst_uncertainty,
        "unit": fitted.output_unit.text,
        "reading_unit": fitted.reading_unit.text,
        "columns": [column.name for column in fitted.columns],
        "samples": len(fit.roles),
        "used": fit.count(Role.USED),
        "outliers": fit.count(Role.OUTLIER),
        "clipped": fit.count(Role.CLIPPED),
        "moving": fit.count(Role.MOVING),
        "poses": fit.poses,
        "coverage": fit.coverage.share,
        "widest_gap_deg": math.degrees(fit.coverage.gap_rad),
    }
    if clock:
        facts[f"clock_offset_{fitted.clock_unit}"] = clock.clock_offset_s
        facts[f"clock_offset_uncertainty_{fitted.clock_unit}"] = clock.clock_offset_uncertainty_s
    return facts


def fit_results(fit: Fit, unit: str) -> dict[str, Result]:
    results = {"rms before": Result(fit.rms_before, unit), "rms after": Result(fit.rms_after, unit)}
    if not fit.used.all():
        results["rms of fitted samples"] = Result(fit.rms_used, unit)
    if fit.held_out_rms is not None:
        results["held-out error"] = Result(fit.held_out_rms, unit)
        results["relative held-out error"] = Result(100 * fit.held_out_rms / fit.magnitude, "%")
    return results | {
        "calibration uncertainty": Result(fit.worst_uncertainty, unit),
        "relative uncertainty": Result(100 * fit.worst_uncertainty / fit.magnitude, "%"),
        "coverage": Result(100 * fit.coverage.share, "%"),
        "outliers": Result(fit.count(Role.OUTLIER)),
    }


def calibration_table(calibration: Calibration, fitted: Fitted, title: str = "") -> Table:
    gains = np.vectorize(with_uncertainty)(calibration.gain, calibration.gain_uncertainty)
    biases = map(with_uncertainty, calibration.bias, calibration.bias_uncertainty)
    unit = gain_unit(fitted.output_unit, fitted.reading_unit)
    return Table(
        f"{title or 'n = G (m - b)'}, with standard uncertainties",
        ["", labelled("G", unit), "", "", labelled("b", fitted.reading_unit.text)],
        [
            [axis, *map(str, row), bias]
            for axis, row, bias in zip("xyz", gains, biases, strict=True)
        ],
    )


def calibration_parameters(calibration: Calibration, fitted: Fitted) -> dict[str, Saved]:
    unit, reading = gain_unit(fitted.output_unit, fitted.reading_unit), fitted.reading_unit.text
    saved = {
        "gain": Saved(calibration.gain, unit, "G in n = G (m - b).", calibration.gain_uncertainty),
        "bias": Saved(
            calibration.bias, reading, "b in n = G (m - b).", calibration.bias_uncertainty
        ),
    }
    if any(fitted.output_unit.dimension) and not any(fitted.reading_unit.dimension):
        # b is taken out before G is applied, so an error in G leaves no bias, however large b is.
        gain = calibration.gain
        spread = np.sqrt(np.diag(gain @ calibration.covariance[6:, 6:] @ gain.T))
        description = "G b: the bias in the reference's unit, for a sensor's `calibrated_bias`."
        saved["output_bias"] = Saved(
            gain @ calibration.bias, fitted.output_unit.text, description, spread
        )
    return saved


def set_aside(fitted: Fitted) -> list[str]:
    """Say which samples the fit did not use, by their lines."""
    notes = []
    for role, why in ((Role.OUTLIER, "as gross outliers"), (Role.CLIPPED, "as clipped")):
        if count := fitted.fit.count(role):
            lines = listed_lines(fitted.log.lines[fitted.fit.roles == role].tolist())
            notes.append(f"{count:,} of {len(fitted.log):,} samples set aside {why}: {lines}")
    return notes


def _outcome(fitted: Fitted, method: str) -> Outcome:
    fit, unit = fitted.fit, fitted.output_unit.text
    results = fit_results(fit, unit)
    if fit.poses:
        results |= {"poses": Result(fit.poses), "moving samples": Result(fit.count(Role.MOVING))}
    if (clock := fitted.clock) and clock.clock_offset_uncertainty_s is not None:
        name, in_unit = (
            ("clock offset", "s") if fitted.clock_unit == "s" else ("clock offset in rows", "")
        )
        results[name] = Result(clock.clock_offset_s, in_unit, clock.clock_offset_uncertainty_s)

    def figure() -> Figure:
        from closeout.studies.plots.calibration import fit_figure

        return fit_figure(fit, fitted.log.values(fitted.columns), unit)

    names = ", ".join(column.name for column in fitted.columns)
    return Outcome(
        f"{len(fit.roles):,} samples of {names}, against {fitted.against}",
        method,
        [log for log in (fitted.log, fitted.reference_log) if log],
        results,
        [calibration_table(fit.calibration, fitted)],
        fit_facts(fitted),
        calibration_parameters(fit.calibration, fitted),
        figure,
        fit.calibration,
        fitted.reading_unit.text,
        unit,
        warnings=[*set_aside(fitted), *fitted.warnings, *fit.warnings],
    )
