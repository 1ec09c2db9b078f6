"""The parts of flown passes' pointing error, and the misalignment against temperature."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from closeout.analysis.arrays import Array
from closeout.analysis.mounting import ARCSEC
from closeout.studies.optics.postpass import PostPass, parts_of
from closeout.studies.plots.style import COLOURS, new_figure

_MOST_POINTS = 2000


def postpass_figure(result: PostPass) -> Figure:
    """Draw the last pass over time, and below it the misalignment of every pass."""
    figure = new_figure(2, 2)
    name, last = list(result.passes.items())[-1]
    warm = result.estimate.trend_rad_k is not None
    for index, axis in enumerate("xy"):
        above, below = figure.axes[index], figure.axes[2 + index]
        for (part, errors), colour in zip(parts_of(last).items(), COLOURS, strict=False):
            _dots(above, last.utc_s - last.utc_s[0], errors[:, index], colour, part)
        above.set(xlabel=f"Time in {name[:30]}, s", ylabel=f"Beacon toward {axis}, arcsec")
        for number, each in enumerate(result.passes.values()):
            kelvins = each.temperature_k if warm else None
            along = each.utc_s - each.utc_s[0] if kelvins is None else kelvins - 273.15
            _dots(below, along, each.misalignment_rad[:, index], ("#444444", "#999999")[number % 2])
        below.set(
            xlabel="All passes: temperature, °C" if warm else "All passes: time, s",
            ylabel=f"Misalignment {axis}, arcsec",
        )
    handles = figure.axes[0].get_legend_handles_labels()
    figure.legend(
        *handles, loc="outside upper center", ncols=4, frameon=False, fontsize=8, markerscale=4
    )
    return figure


def _dots(axes: Axes, along: Array, errors_rad: Array, colour: str, label: str = "") -> None:
    some = np.s_[:: len(along) // _MOST_POINTS + 1]
    axes.plot(along[some], errors_rad[some] / ARCSEC, ".", ms=2, color=colour, label=label)
