"""Which directions a log covers, and which motion would add the missing ones."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from closeout.analysis.arrays import Array, Vector, Vectors

REACH_RAD = math.radians(20)
"""A direction counts as covered when a sample lies this near it."""

AXES = "xyz"

_GAP_RAD = math.radians(30)
_FLAT = 0.2
_SMOOTH = 5.0
"""Readings that span this many of their steps show a motion, and not just noise."""


def _spiral(count: int) -> Vectors:
    height = 1 - (2 * np.arange(count) + 1) / count
    longitude = np.arange(count) * math.pi * (3 - math.sqrt(5))
    radius = np.sqrt(1 - height**2)
    return np.column_stack([radius * np.cos(longitude), radius * np.sin(longitude), height])


DIRECTIONS = _spiral(500)
"""Unit vectors spread evenly over the sphere."""


@dataclass(frozen=True)
class Coverage:
    """The share of the sphere that is covered, and the radius and middle of its widest gap."""

    share: float
    gap_rad: float
    gap_direction: Vector

    @property
    def has_gap(self) -> bool:
        return self.gap_rad > _GAP_RAD


def coverage_of(vectors: Vectors) -> Coverage:
    """Return how well the directions of `vectors` cover the sphere."""
    # One sample from each cell of a fine grid is enough, and keeps a long log cheap.
    size = np.sqrt(np.einsum("ij,ij->i", vectors, vectors))
    scale = 20 / np.maximum(size, 1e-300)
    x, y, z = ((axis * scale + 20.5).astype(np.intp) for axis in vectors.T)
    sample_in = np.full(41**3, -1)
    sample_in[(x * 41 + y) * 41 + z] = np.arange(len(size))
    chosen = sample_in[sample_in >= 0]
    chosen = chosen[size[chosen] > 0]
    directions = np.ascontiguousarray(vectors[chosen].T / size[chosen])
    nearest = np.concatenate([(some @ directions).max(axis=1) for some in np.split(DIRECTIONS, 50)])
    return Coverage(
        float(np.mean(nearest >= math.cos(REACH_RAD))),
        math.acos(min(nearest.min(), 1.0)),
        DIRECTIONS[nearest.argmin()],
    )


def direction_name(direction: Vector) -> str:
    """Return "-z" for a direction near that axis, and its components for any other."""
    axis = int(np.abs(direction).argmax())
    if abs(direction[axis]) > 0.94:
        return f"{'+' if direction[axis] > 0 else '-'}{AXES[axis]}"
    return "({:.1f}, {:.1f}, {:.1f})".format(*np.round(direction, 1) + 0.0)


def missing_motion(readings: Vectors, noise: float, reference: Array, step: float) -> str:
    """Say what readings that fit more than one ellipsoid lack.

    `noise` is their scatter about the nearest one, and `step` the usual change between samples.
    """
    variances, axes = np.linalg.eigh(np.cov(readings.T))
    thin, middle, wide = np.sqrt(np.maximum(variances, 0.0))
    steady = reference.std() < 0.1 * reference.mean()
    if wide < 4 * noise and steady:
        if wide > _SMOOTH * step > 0:
            return (
                "what the sensor measures does not keep its length. Give a reference that varies: "
                "the table's rate for a gyro, or the orbit for a magnetometer in flight"
            )
        return (
            "the readings hardly change, so the sensor was not turned. "
            "Turn it through a full circle about each of x, y and z"
        )
    if middle < _FLAT * wide / 2:
        return (
            f"the readings change along {direction_name(axes[:, 2]).lstrip('+-')} only. "
            "Point each axis both ways along the field or the spin, and add tilted poses"
        )
    if thin < _FLAT * middle:
        axis = direction_name(axes[:, 0]).lstrip("+-")
        if axis not in AXES:
            return f"the sensor was turned about {axis} only. Turn it about two other axes too"
        others = " and about ".join(AXES.replace(axis, ""))
        return (
            f"the sensor was turned about its {axis} axis only, or that axis is dead. "
            f"Turn it about {others} too"
        )
    if noise > 0.04 * wide:
        check = (
            "Give a reference that varies if the field or the rate did, as in orbit"
            if steady
            else "Check that the reference and its times are right"
        )
        return (
            f"the readings fit no one ellipsoid clearly. {check}, and turn the sensor through a "
            "full circle about each of x, y and z"
        )
    return (
        "the readings fit more than one ellipsoid, as those of a few poses or of turns about two "
        "axes do. Turn the sensor through a full circle about each of x, y and z, and between them"
    )
