"""The Sun's direction in a sensor whose boresight is z, and the two ways to give it by angles."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from closeout.analysis.arrays import Array
from closeout.analysis.errors import AnalysisError


def sun_vector(alpha_rad: ArrayLike, beta_rad: ArrayLike) -> Array:
    """Return the unit vector along (tan α, tan β, 1).

    α and β are what a two-axis sensor reports: the angles of the Sun's projections on the xz and
    the yz plane.
    """
    angles = np.stack(np.broadcast_arrays(alpha_rad, beta_rad), axis=-1).astype(float)
    if np.any(np.abs(angles) >= np.pi / 2):
        raise AnalysisError(
            "a Sun sensor's angles are within 90 deg of its boresight: give radians"
        )
    along = np.concatenate([np.tan(angles), np.ones_like(angles[..., :1])], axis=-1)
    return np.asarray(along / np.linalg.norm(along, axis=-1, keepdims=True))


def angles_from_vector(direction: ArrayLike) -> Array:
    """Undo `sun_vector`: return α and β along the last axis."""
    direction = np.asarray(direction, float)
    return np.asarray(np.arctan2(direction[..., :2], direction[..., 2:]))


def stage_vector(outer_rad: ArrayLike, inner_rad: ArrayLike) -> Array:
    """Return the lamp's direction in a sensor on two rotary stages, one carried by the other.

    The outer stage moves the lamp towards x, and the inner one, which holds the sensor, towards y.
    Off the axes, the outer angle is not α: at 45° and 45°, α is 54.7°.
    """
    outer, inner = np.broadcast_arrays(np.asarray(outer_rad, float), np.asarray(inner_rad, float))
    across = np.cos(outer)
    return np.stack([np.sin(outer), across * np.sin(inner), across * np.cos(inner)], axis=-1)
