"""One frame's axes, drawn in another."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from closeout.analysis.mounting import FrameRotation
from closeout.studies.plots.style import COLOURS, new_figure


def axes_figure(rotation: FrameRotation) -> Figure:
    """Draw the source's axes as seen from the target's +z, +x and +y."""
    figure = new_figure(1, 3, height_in=2.6)
    for axes, plane in zip(figure.axes, ([0, 1], [1, 2], [2, 0]), strict=True):
        for name, vector, colour in zip("xyz", rotation.apply(np.eye(3)), COLOURS, strict=False):
            tip = vector[plane]
            axes.plot(*np.column_stack([0 * tip, tip]), "o-", color=colour, markevery=[1], ms=4)
            label = f"{rotation.source} {name}"
            axes.annotate(
                label,
                tuple(tip),
                (0, 5),
                textcoords="offset points",
                ha="center",
                size=8,
                color=colour,
            )
        across, up = (f"{rotation.target} {'xyz'[index]}" for index in plane)
        axes.set(xlabel=across, ylabel=up, xlim=(-1.4, 1.4), ylim=(-1.4, 1.4), aspect="equal")
    return figure
