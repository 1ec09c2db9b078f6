"""Surveyed directions with their uncertainty, and a fitted laser spot."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from closeout.analysis.alignment import Direction
from closeout.analysis.arrays import Matrix
from closeout.analysis.mounting import across
from closeout.studies.optics.alignment import AlignmentStudy, SpotImage
from closeout.studies.plots.style import COLOURS, new_figure

_ELLIPSE_95 = 2.4477
_MOST_LABELS = 10


def alignment_figure(study: AlignmentStudy) -> Figure:
    figure = new_figure(1, 2 if study.camera else 1, height_in=3.8)
    axes, plane = figure.axes[0], across(study.surveys.near)
    for sight, direction in study.directions.items():
        _draw(axes, plane, direction, str(sight), "o")
    if study.camera:
        _draw(axes, plane, study.camera.centre, "camera's centre", "*")
        _draw_errors(figure.axes[1], study)
    frame = study.surveys.prism.to_body.target
    x, y = (_name(row) for row in plane)
    axes.set(xlabel=f"Toward {frame} {x}, deg", ylabel=f"Toward {frame} {y}, deg")
    axes.set_title("Directions, with 95 % ellipses where stated", fontsize=9)
    axes.set_aspect("equal", adjustable="datalim")
    if len(study.directions) <= _MOST_LABELS:
        figure.legend(loc="outside lower center", ncols=2, frameon=False, fontsize=8)
    return figure


def spot_figure(found: SpotImage) -> Figure:
    figure = new_figure(1, 2)
    picture, profile = figure.axes
    (x, y), reach = found.spot.centre_px, 5 * found.spot.widths_px[0] + 4
    picture.imshow(found.image, cmap="gray", interpolation="nearest")
    picture.plot(x, y, "+", color=COLOURS[1], ms=12)
    picture.set(
        xlim=(x - reach, x + reach), ylim=(y + reach, y - reach), xlabel="x, px", ylabel="y, px"
    )
    picture.grid(False)
    row = round(y)
    profile.plot(found.image[row], "o", ms=3, label=f"row {row}")
    columns = np.linspace(x - reach, x + reach, 200)
    profile.plot(columns, found.spot.counts(columns, np.full_like(columns, row)), label="fit")
    profile.set(xlim=(x - reach, x + reach), xlabel="x, px", ylabel="Counts")
    profile.legend(frameon=False, fontsize=8)
    return figure


def _draw(axes: Axes, plane: Matrix, direction: Direction, label: str, marker: str) -> None:
    middle = np.degrees(plane @ direction.vector)
    (point,) = axes.plot(*middle[:, None], marker, ms=9 if marker == "*" else 4, label=label)
    variances, turn = np.linalg.eigh(direction.spread.covariance_rad2)
    around = np.linspace(0, 2 * np.pi, 80)
    ring = np.sqrt(variances.clip(0))[:, None] * np.array([np.cos(around), np.sin(around)])
    offsets = np.degrees(_ELLIPSE_95 * plane @ direction.spread.axes.T @ turn @ ring)
    axes.plot(*(middle[:, None] + offsets), color=point.get_color(), lw=0.8)


def _draw_errors(axes: Axes, study: AlignmentStudy) -> None:
    errors = np.degrees([study.remaining_error_rad(name) for name in study.configurations])
    bars = axes.barh([name[:30] for name in study.configurations], errors, height=0.55)
    axes.bar_label(bars, fmt="%.3f", padding=3, fontsize=8)
    axes.invert_yaxis()
    axes.margins(x=0.25)
    axes.set(xlabel="Error left, deg")
    axes.set_title("Configurations, applied", fontsize=9)


def _name(direction: Matrix) -> str:
    index = int(np.abs(direction).argmax())
    return ("+" if direction[index] > 0 else "−") + "xyz"[index]
