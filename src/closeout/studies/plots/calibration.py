"""Plots of a three-axis calibration."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from closeout.analysis.arrays import Array, Vectors
from closeout.analysis.calibration import Fit, Role, SensorAlignment, Shift, ThermalCalibration
from closeout.analysis.calibration.model import lengths
from closeout.analysis.calibration.thermal import ZERO_CELSIUS_K
from closeout.studies.calibration.outcome import labelled
from closeout.studies.plots.style import COLOURS, new_figure

_MOST_POINTS = 6000
_GREY = "#BBBBBB"
_ROLES = {
    Role.MOVING: ("moving", _GREY),
    Role.USED: ("fitted", COLOURS[0]),
    Role.CLIPPED: ("clipped", COLOURS[4]),
    Role.OUTLIER: ("outlying", COLOURS[1]),
}


def fit_figure(fit: Fit, readings: Vectors, unit: str) -> Figure:
    """Residuals before and after, their distribution, and the directions that were covered."""
    figure = new_figure(2, 2)
    before, after, spread, directions = figure.axes
    _dots(before, np.flatnonzero(fit.roles <= Role.MOVING), fit.before, _GREY)
    before.title.set_text(f"Before: RMS {fit.rms_before:.3g} {unit}")
    before.set(ylabel=labelled("|m| - reference", unit))
    for role, (label, colour) in _ROLES.items():
        if fit.count(role):
            _dots(
                after,
                np.flatnonzero(fit.roles == role),
                fit.after,
                colour,
                f"{fit.count(role):,} {label}",
            )
    after.title.set_text(f"After: RMS {fit.rms_after:.3g} {unit}")
    after.set(ylabel=labelled("|n| - reference", unit))
    if not fit.used.all():
        # Spikes would flatten everything else, so those beyond the frame are only counted.
        reach = 3 * float(np.abs(fit.after[fit.used]).max()) or 1.0
        after.set_ylim(-reach, reach)
        after.legend(
            fontsize=7,
            markerscale=3,
            loc="upper center",
            ncols=3,
            columnspacing=0.5,
            handletextpad=0,
        )
    for axes in (before, after):
        axes.set_xlabel("Sample")

    fitted = fit.after[fit.used]
    reach = max(float(np.abs(fitted).max()), 1e-9 * fit.magnitude)
    spread.hist(fitted, bins=int(np.clip(np.sqrt(len(fitted)), 8, 60)), range=(-reach, reach))
    held_out = "" if fit.held_out_rms is None else f", held out {fit.held_out_rms:.3g}"
    spread.title.set_text(f"Fitted: RMS {fit.rms_used:.3g}{held_out}")
    spread.set(
        xlabel=labelled("Residual", unit),
        ylabel="Samples",
    )

    rows = _thinned(np.flatnonzero(fit.used & (fit.reference > 0.1 * fit.magnitude)))
    vectors = fit.calibration.apply(readings[rows])
    azimuths = np.degrees(np.arctan2(vectors[:, 1], vectors[:, 0]))
    directions.plot(
        azimuths,
        vectors[:, 2] / lengths(vectors),
        ".",
        markersize=_dot_size(len(rows)) + 2 * bool(fit.poses),
        clip_on=False,
    )
    directions.title.set_text(f"Directions: {fit.coverage.share:.0%} of the sphere")
    directions.set(
        xlabel="Azimuth from x (deg)",
        ylabel="z of the unit vector",
        xlim=(-180, 180),
        ylim=(-1, 1),
        xticks=range(-180, 181, 90),
    )
    return figure


def thermal_figure(thermal: ThermalCalibration, reading_unit: str) -> Figure:
    """The change of each axis's gain and bias with temperature, with standard uncertainties."""
    figure = new_figure(1, 2)
    gains, biases = figure.axes
    celsius = thermal.temperatures_k - ZERO_CELSIUS_K
    values = np.array([each.parameters for each in thermal.calibrations])
    doubts = np.array([each.uncertainties for each in thermal.calibrations])
    means = values.mean(axis=0)
    for axis, name in enumerate("xyz"):
        for axes, column, scale in ((gains, axis, 100 / means[axis]), (biases, 6 + axis, 1.0)):
            change = scale * (values[:, column] - means[column])
            axes.errorbar(
                celsius,
                change,
                scale * doubts[:, column],
                marker="o",
                markersize=3,
                capsize=2,
                label=name,
            )
    gains.set(xlabel="Temperature (°C)", ylabel="Gain, from its mean (%)")
    biases.set(xlabel="Temperature (°C)", ylabel=labelled("Bias, from its mean", reading_unit))
    gains.legend(fontsize=8)
    return figure


def shift_figure(
    readings: Array, sides: tuple[slice, slice], shift: Shift, labels: Sequence[str]
) -> Figure:
    """Each column's samples, with its mean before and after."""
    figure = new_figure(len(labels), height_in=0.8 + 1.2 * len(labels), sharex=True)
    for column, axes in enumerate(figure.axes):
        _dots(axes, np.arange(len(readings)), readings[:, column], _GREY)
        for side, means, colour in zip(sides, (shift.before, shift.after), COLOURS, strict=False):
            axes.hlines(means[column], side.start, side.stop - 1, color=colour, zorder=3)
        axes.set_ylabel(labels[column])
    figure.axes[-1].set_xlabel("Sample")
    return figure


def alignment_figure(alignment: SensorAlignment) -> Figure:
    """The angle between the two sensors' vectors, before and after the rotation."""
    figure = new_figure()
    (axes,), rows = figure.axes, np.arange(len(alignment.after_rad))
    _dots(axes, rows, np.degrees(alignment.before_rad), _GREY, "before")
    _dots(axes, rows, np.degrees(alignment.after_rad), COLOURS[0], "after")
    axes.set(xlabel="Pair", ylabel="Angle between the vectors (deg)", ylim=(0, None))
    axes.legend(fontsize=8, markerscale=3)
    return figure


def _thinned(rows: np.ndarray) -> np.ndarray:
    return rows[:: 1 + len(rows) // _MOST_POINTS]


def _dot_size(count: int) -> float:
    return 1.5 if count > 500 else 3.5


def _dots(axes: Axes, rows: np.ndarray, values: Array, colour: str, label: str = "") -> None:
    rows = _thinned(rows)
    axes.plot(rows, values[rows], ".", markersize=_dot_size(len(rows)), color=colour, label=label)
