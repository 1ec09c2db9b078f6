"""Flight configurations compared over a simulated optical pass."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from closeout.studies.optics.acquisition import Comparison
from closeout.studies.plots.style import new_figure


def comparison_figure(comparison: Comparison) -> Figure:
    """Draw the beacon on the sensor in one run, and the spread of both errors over all runs."""
    figure = new_figure(1, 3, height_in=3.4)
    sensor, absolute, relative = figure.axes
    model = comparison.model
    camera, campaign = model.camera, model.simulation.campaign(comparison.seed)
    flown = sorted(set(range(comparison.outcome.runs)) - comparison.outcome.failures.keys())
    shares = 100 * (np.arange(comparison.outcome.runs) + 1) / comparison.outcome.runs
    # Later lines are thinner, so that one which lies on another hides nothing.
    widths = np.linspace(3, 1, len(model.configurations))
    for name, width in zip(model.configurations, widths, strict=True):
        for number in flown[:1]:
            sensor.plot(
                *camera.pixel(model.track(campaign.run(number), name).beacon).T, lw=2 * width
            )
            sensor.set_title(f"The beacon in run {number}", fontsize=9)
        absolute.step(
            np.degrees(np.sort(comparison.absolute_rad(name))), shares, lw=width, label=name[:40]
        )
        relative.step(1e6 * np.sort(comparison.relative_rad(name)), shares, lw=width)
    sensor.add_patch(Rectangle((-0.5, -0.5), *camera.size_px, fill=False))
    sensor.plot(*camera.centre_px, "k+", ms=10, mew=0.6)
    sensor.set(xlabel="x, px", ylabel="y, px", aspect="equal")
    sensor.invert_yaxis()
    _mark(absolute, np.degrees(camera.clear_radius_rad), "nearest edge", "black")
    for label, angle in comparison.others_rad.items():
        _mark(absolute, np.degrees(angle), label[:40], "grey")
    _mark(relative, 1e6 * comparison.beam_width_rad / 2, "half the beam", "black")
    absolute.set(xlabel="Absolute error, deg", ylabel="Runs within it, %")
    relative.set(xlabel="Relative error, µrad")
    for axes in (absolute, relative):
        axes.set(xscale="log", ylim=(0, 102))
        axes.margins(x=0.12)
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("")
    figure.legend(loc="outside lower center", ncols=4, frameon=False, fontsize=8)
    return figure


def _mark(axes: Axes, at: float, label: str, colour: str) -> None:
    axes.axvline(at, color=colour, ls="--", lw=0.8)
    axes.annotate(
        label,
        (at, 2),
        (-1, 0),
        textcoords="offset points",
        rotation=90,
        ha="right",
        size=7,
        color=colour,
    )
