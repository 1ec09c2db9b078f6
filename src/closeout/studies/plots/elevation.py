"""The elevation of a body axis over a long span."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from closeout.analysis.elevation import Elevations
from closeout.studies.plots.style import COLOURS, new_figure

_MOST_POINTS = 20_000


def elevation_figure(samples: Elevations) -> Figure:
    """Return each sample against time, with their mean and the horizontal."""
    shown = slice(None, None, 1 + len(samples.elapsed_s) // _MOST_POINTS)
    degrees = np.degrees(samples.elevation_rad)
    figure = new_figure()
    (axes,) = figure.axes
    axes.plot(samples.elapsed_s[shown] / 86_400, degrees[shown], ".", markersize=1, alpha=0.5)
    axes.axhline(degrees.mean(), color=COLOURS[1], label=f"Mean, {degrees.mean():.1f} deg")
    axes.axhline(0, color="black", linewidth=0.8)
    axes.set(xlabel="Time from the start (days)", ylabel="Elevation (deg)")
    figure.legend(loc="outside upper right", frameon=False, fontsize="small")
    return figure
