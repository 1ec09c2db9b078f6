"""A direction from its angles to known axes: where the cones about those axes meet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from closeout.analysis.alignment.propagation import Errors
from closeout.analysis.arrays import Array, Vector, Vectors
from closeout.analysis.errors import AnalysisError
from closeout.analysis.mounting import across, angle_between, unit

_DISAGREEMENT_SIGMAS = 5.0


@dataclass(frozen=True, eq=False)
class Cone:
    """The angle between a surface's outward normal and that of a prism face, `axis`."""

    axis: Vector
    angle_rad: float
    uncertainty_rad: float

    def angles(self, errors: Errors) -> Array:
        return self.angle_rad + self.uncertainty_rad * errors("cone angles", self, 1)[:, 0]


def intersect_cones(cones: Sequence[Cone], near: Vector) -> Vector:
    """Return the unit vector on every cone. Two cones meet twice, and `near` picks between them.

    More than two are fitted by weighted least squares.
    """
    axes = unit(np.array([cone.axis for cone in cones], dtype=float).reshape(-1, 3))
    first, second = _best_pair(axes)
    angles = np.array([cone.angle_rad for cone in cones])
    if np.any((angles < 0) | (angles > np.pi)):
        raise AnalysisError("a cone's angle must be from 0° to 180°.")
    direction = meet(cones, angles[None], near)[0]
    if np.isnan(direction).any():
        a, b = np.degrees(angles[[first, second]])
        apart = np.degrees(angle_between(axes[first], axes[second]))
        raise AnalysisError(
            f"the cones do not meet: no direction is {a:.4f}° and {b:.4f}° from two faces that "
            f"are {apart:.4g}° apart. Check which face each angle belongs to, and the angle unit."
        )
    misses = np.abs(angle_between(axes, direction) - angles)
    if np.any(misses > _DISAGREEMENT_SIGMAS * _deviations(cones) + 1e-7):
        raise AnalysisError(
            f"the {len(cones)} cones do not meet in one direction: the best fit misses one by "
            f"{np.degrees(misses.max()) * 3600:.0f}″, far beyond its uncertainty. "
            "Look for a wrong reading, or a unit that moved between setups."
        )
    return np.asarray(direction)


def meet(cones: Sequence[Cone], angles: Array, near: Vector) -> Vectors:
    """Return the direction for each row of `angles`, or NaN where the cones do not meet."""
    axes = unit(np.array([cone.axis for cone in cones], dtype=float))
    pair = list(_best_pair(axes))
    in_plane = np.cos(angles[:, pair]) @ np.linalg.pinv(axes[pair]).T
    normal = unit(np.cross(*axes[pair]))
    height_squared = 1 - np.sum(in_plane**2, axis=-1, keepdims=True)
    height = np.sqrt(np.where(height_squared >= 0, height_squared, np.nan))
    if abs(normal @ unit(near)) < 0.02:
        raise AnalysisError(
            "the expected direction is in the plane of the two prism faces, so it cannot pick "
            "between the cones' two intersections. Check the faces' names and the mountings, or "
            "state the side that the surface faces: `expected_direction`, or --side for a table."
        )
    directions = in_plane + np.sign(normal @ near) * height * normal
    met = ~np.isnan(directions[:, 0])
    if len(cones) > 2 and met.any():
        directions[met] = _fitted(directions[met], axes, angles[met], 1 / _deviations(cones))
    return np.asarray(directions)


def _deviations(cones: Sequence[Cone]) -> Array:
    return np.maximum([cone.uncertainty_rad for cone in cones], 1e-9)


def _best_pair(axes: Vectors) -> tuple[int, int]:
    """Return the first pair of axes that is well apart."""
    for first, second in combinations(range(len(axes)), 2):
        if np.linalg.norm(np.cross(axes[first], axes[second])) > 0.1:
            return first, second
    raise AnalysisError(
        "a direction needs angles to two prism faces that are not parallel. "
        "Add a setup on a second face."
    )


def _fitted(directions: Vectors, axes: Vectors, angles: Array, weights: Array) -> Vectors:
    plane = across(directions[0])
    for _ in range(4):
        fitted = angle_between(directions[:, None], axes)
        toward = axes - np.cos(fitted)[..., None] * directions[:, None]
        slopes = -(toward @ plane.T) * (weights / np.maximum(np.sin(fitted), 1e-12))[..., None]
        misses = ((angles - fitted) * weights)[..., None]
        step = np.linalg.solve(slopes.mT @ slopes, slopes.mT @ misses)[..., 0]
        directions = unit(directions + step @ plane)
    return directions
