"""A mirror's spiral, and a grid of tracking vectors."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from closeout.analysis.searches import GridSearch, Spiral
from closeout.studies.plots.style import COLOURS, new_figure

_CLOSE_UP_BEAMS = 3


def spiral_figure(spiral: Spiral, detected_s: float | None = None) -> Figure:
    figure = new_figure(1, 2, height_in=3.3)
    whole, close = figure.axes
    points, width = spiral.points_rad * 1e6, spiral.beam_width_rad * 1e6
    whole.plot(*points[:: len(points) // 50_000 + 1].T, lw=0.4)
    whole.add_patch(Circle((0, 0), spiral.radius_rad * 1e6, fill=False, ls="--", zorder=3))
    whole.set_title("The path, and the disc to be searched", fontsize=9)
    middle = np.zeros(2) if detected_s is None else spiral.offset_at(detected_s)[0] * 1e6
    reach = _CLOSE_UP_BEAMS * width
    for point in points[np.abs(points - middle).max(axis=1) < reach + width][:2000]:
        close.add_patch(Circle(point, width / 2, color=COLOURS[0], alpha=0.18, lw=0))
    close.set(
        xlim=(middle[0] - reach, middle[0] + reach), ylim=(middle[1] - reach, middle[1] + reach)
    )
    close.set_title("The beam at each point", fontsize=9)
    for axes in figure.axes:
        if detected_s is not None:
            axes.plot(*middle, "*", color=COLOURS[1], ms=9)
        axes.set(xlabel="x, µrad", ylabel="y, µrad", aspect="equal")
    return figure


def grid_figure(search: GridSearch) -> Figure:
    figure = new_figure(1, 2)
    grid, found = figure.axes
    offsets = np.degrees(search.offsets_rad)
    grid.plot(*offsets.T, "o", ms=4)
    for number, offset in enumerate(offsets[:49], start=1):
        grid.annotate(str(number), offset, (4, 4), textcoords="offset points", size=8)
    grid.set(xlabel="Offset x, deg", ylabel="Offset y, deg", aspect="equal")
    grid.margins(0.15)
    found.plot(np.arange(len(offsets)) + 1, 100 * search.found_by_pass, "o-", ms=3)
    found.set(xlabel="Pass", ylabel="Beacon found by then, %", ylim=(0, 102))
    return figure
