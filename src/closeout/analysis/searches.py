"""Finding a lost beam: a steering mirror's spiral, and a grid of tracking vectors over passes."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from closeout.analysis.arrays import Array, Vectors
from closeout.analysis.camera import BORESIGHT, Camera
from closeout.analysis.errors import AnalysisError
from closeout.analysis.mounting import FrameRotation, across

__all__ = ["GridSearch", "Spiral", "search_grid"]

_MOST_SPIRAL_POINTS = 2_000_000
_MOST_GRID_RINGS = 12
_SAMPLES = 40_000


@dataclass(frozen=True)
class Spiral:
    """An Archimedean spiral of equal steps, from the centre along +x and turning toward +y."""

    beam_width_rad: float
    step_rad: float
    """Along the path, from one point to the next."""
    overlap: float
    """The share of the beam's width that neighbouring turns have in common."""
    radius_rad: float
    period_s: float
    """The time of one scan, after which the mirror starts again from the centre."""

    def __post_init__(self) -> None:
        sizes = self.beam_width_rad, self.step_rad, self.radius_rad, self.period_s
        if not (min(sizes) > 0 and 0 <= self.overlap < 1):
            raise AnalysisError(
                "a spiral needs a beam width, step, radius and period above zero, "
                "and an overlap from 0 to below 1."
            )
        if self._length_rad / self.step_rad > _MOST_SPIRAL_POINTS:
            raise AnalysisError(
                f"the spiral has over {_MOST_SPIRAL_POINTS:,} points. "
                "Check the units, or take a longer step or a smaller radius."
            )

    @property
    def pitch_rad(self) -> float:
        """The distance between neighbouring turns."""
        return self.beam_width_rad * (1 - self.overlap)

    @property
    def dwell_s(self) -> float:
        """The time spent on each point."""
        return self.period_s / len(self.points_rad)

    @cached_property
    def points_rad(self) -> Array:
        """The mirror's offsets (n, 2), in order. The last turn lies wholly outside the radius."""
        path = np.arange(math.ceil(self._length_rad / self.step_rad) + 1) * self.step_rad
        growth = self.pitch_rad / (2 * np.pi)
        angle = np.sqrt(2 * path / growth)
        for _ in range(8):
            angle -= (self._path_rad(angle) - path) / (growth * np.hypot(1, angle))
        return np.asarray(growth * angle[:, None] * np.stack([np.cos(angle), np.sin(angle)], -1))

    def coverage(self) -> float:
        """Return the share of the disc that comes within half a beam width of some point."""
        distances, _ = KDTree(self.points_rad).query(self.radius_rad * _sunflower(np.sqrt))
        return float(np.mean(distances <= self.beam_width_rad / 2))

    def offset_at(self, time_s: float, clock_uncertainty_s: float = 0.0) -> tuple[Array, float]:
        """Return the offset at a detection `time_s` after the scan began, and its uncertainty.

        The uncertainty is of both axes together. The station may be anywhere in the beam, and a
        clock error moves the answer along the path, or back to the centre as a scan ends.
        """
        if time_s < 0:
            raise AnalysisError("the detection comes before the spiral starts.")
        if not (time_s < 1e7 and 0 <= clock_uncertainty_s < 1e7):
            raise AnalysisError(
                "the detection's time counts from the first scan's start, not from a date, "
                "and its uncertainty cannot be negative."
            )
        deviates = np.linspace(-4, 4, 801)
        weights = np.exp(-(deviates**2) / 2)
        times = np.append(time_s + clock_uncertainty_s * deviates, time_s)
        points = self.points_rad[(times / self.dwell_s).astype(int) % len(self.points_rad)]
        by_clock = np.average(np.sum((points[:-1] - points[-1]) ** 2, axis=-1), weights=weights)
        return points[-1], math.sqrt(by_clock + self.beam_width_rad**2 / 8)

    @property
    def _length_rad(self) -> float:
        return float(self._path_rad(np.array(2 * np.pi * (self.radius_rad / self.pitch_rad + 1))))

    def _path_rad(self, angle: Array) -> Array:
        turns = angle * np.hypot(1, angle) + np.arcsinh(angle)
        return np.asarray(self.pitch_rad / (4 * np.pi) * turns)


@dataclass(frozen=True)
class GridSearch:
    """Tracking vectors to try, one a pass, and what to expect of them."""

    offsets_rad: Array
    """Each vector's offset (n, 2) from the first, across the line of sight."""
    tracking_vectors: Vectors
    """In the body frame, nearest first."""
    coverage: float
    """The probability that some vector brings the beacon into the field."""
    expected_passes: float
    """Until the first detection, if the grid covers the beacon. The grid repeats as needed."""
    found_by_pass: Array
    """The probability of a detection by the end of each pass of the first round."""


def search_grid(
    camera: Camera,
    camera_to_body: FrameRotation,
    step_rad: float,
    rings: int,
    misalignment_rad: float,
    *,
    pointing_error_rad: float = 0.0,
    usable_share: float = 1.0,
) -> GridSearch:
    """Plan a square grid of `rings` rings about the camera's expected line of sight.

    The unknown misalignment is normal, with the deviation `misalignment_rad` about each axis. The
    field is narrowed on every side by `pointing_error_rad`. Only `usable_share` of the passes can
    give a detection at all, and the operator cannot tell which.
    """
    if not (step_rad > 0 and misalignment_rad > 0 and 0 < usable_share <= 1):
        raise AnalysisError(
            "a grid search needs a step and a misalignment above zero, "
            "and a usable share above 0 and at most 1."
        )
    if not (0 <= rings <= _MOST_GRID_RINGS and rings * step_rad < np.pi / 4):
        raise AnalysisError(f"a grid has at most {_MOST_GRID_RINGS} rings, and reaches under 45°.")
    cells: Array = step_rad * (np.indices((2 * rings + 1,) * 2).reshape(2, -1).T - rings).astype(
        float
    )
    bearing = np.arctan2(cells[:, 1], cells[:, 0]) % (2 * np.pi)
    cells = cells[np.lexsort((bearing, np.hypot(*cells.T).round(12)))]

    axis = camera_to_body.apply(BORESIGHT)
    vectors = _tilted(axis, cells).apply(axis)
    offsets = misalignment_rad * _sunflower(lambda share: np.sqrt(-2 * np.log1p(-share)))
    body_to_camera = (_tilted(axis, offsets) * camera_to_body.rotation).inv().as_matrix()
    margin_px = pointing_error_rad / camera.pixel_scale_rad

    missed, passes, found = np.ones(_SAMPLES), np.zeros(_SAMPLES), []
    for number, vector in enumerate(vectors, start=1):
        pixels = camera.pixel(body_to_camera @ vector)
        seen = camera.on_sensor(pixels - margin_px) & camera.on_sensor(pixels + margin_px)
        chance = missed * usable_share * seen
        passes, missed = passes + number * chance, missed - chance
        found.append(1 - missed.mean())
    covered = missed < 1
    if not covered.any():
        raise AnalysisError("the pointing error leaves none of the camera's field to search with.")
    # A round that finds nothing costs its length and starts again: E = passes + missed (n + E).
    expected = (passes + len(vectors) * missed)[covered] / (1 - missed[covered])
    return GridSearch(
        cells, vectors, float(covered.mean()), float(expected.mean()), np.array(found)
    )


def _tilted(axis: Array, offsets_rad: Array) -> Rotation:
    return Rotation.from_rotvec(np.cross(axis, offsets_rad @ across(axis)))


def _sunflower(radius_of_share: Callable[[Array], Array]) -> Array:
    """Return evenly spread points (n, 2) of a round distribution: a quadrature with no seed."""
    index = np.arange(_SAMPLES)
    bearing = index * np.pi * (3 - 5**0.5)
    radius = radius_of_share((index + 0.5) / _SAMPLES)
    return np.asarray(radius[:, None] * np.stack([np.cos(bearing), np.sin(bearing)], axis=-1))
