"""Plots of a Sun sensor's two-axis scan."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from closeout.analysis.arrays import Matrix
from closeout.analysis.sun_sensors import Scan
from closeout.studies.plots.style import COLOURS, new_figure


def scan_figure(scan: Scan, half_angle_rad: float) -> Figure:
    """The intensity map and the error map, with the square over which errors are taken."""
    # One stray spot would take up the whole colour scale, so the square sets it.
    largest = float(np.degrees(scan.errors_within(half_angle_rad).max()))
    maps: list[tuple[str, Matrix, tuple[float, float]]] = [
        ("Error of the Sun vector (deg)", np.degrees(scan.error_rad), (0, largest))
    ]
    if np.isfinite(scan.intensity).any():
        maps.insert(
            0,
            (
                "Intensity of both peaks",
                scan.intensity,
                (np.nanmin(scan.intensity), np.nanmax(scan.intensity)),
            ),
        )
    figure, half = new_figure(1, len(maps), height_in=3.1), np.degrees(half_angle_rad)
    for axes, (title, values, limits) in zip(figure.axes, maps, strict=False):
        mesh = axes.pcolormesh(np.degrees(scan.first_rad), np.degrees(scan.second_rad), values.T)
        mesh.set_clim(*limits)
        figure.colorbar(mesh, ax=axes, shrink=0.8).ax.tick_params(labelsize=8)
        axes.add_patch(Rectangle((-half, -half), 2 * half, 2 * half, fill=False, color=COLOURS[1]))
        axes.title.set_text(title)
        axes.set(xlabel="First angle (deg)", ylabel="Second angle (deg)", aspect=1)
    return figure
