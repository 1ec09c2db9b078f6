"""The rotation between two sensors, from one direction seen by both at the same times."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from closeout.analysis.arrays import Array, Mask, Matrix, Vectors
from closeout.analysis.calibration.covariance import score_covariance
from closeout.analysis.calibration.coverage import direction_name
from closeout.analysis.calibration.faults import require_three_axes
from closeout.analysis.calibration.judgement import MOST_OUTLIERS, MOST_RESIDUAL, gross_limit
from closeout.analysis.calibration.model import lengths, rms
from closeout.analysis.errors import AnalysisError

_SHORTEST = 0.05
"""A vector shorter than this share of the usual one, as of a gyro at rest, has no direction."""


@dataclass(frozen=True)
class SensorAlignment:
    """`rotation` takes the sensor's axes to the reference's.

    `covariance_rad2` is that of a small turn about the reference's axes. `before_rad` and
    `after_rad` hold the angle within each pair that is `used`.
    """

    rotation: Rotation
    covariance_rad2: Matrix
    before_rad: Array
    after_rad: Array
    used: Mask

    @property
    def uncertainty_rad(self) -> Array:
        return np.sqrt(np.diag(self.covariance_rad2))

    @property
    def worst_uncertainty_rad(self) -> float:
        return float(np.sqrt(np.linalg.eigvalsh(self.covariance_rad2)[-1]))


def align_sensors(sensor: Vectors, reference: Vectors) -> SensorAlignment:
    """Return the rotation that best turns calibrated `sensor` vectors onto `reference` ones."""
    pair = [require_three_axes(vectors, 4, may_be_flat=True) for vectors in (sensor, reference)]
    if len(pair[0]) != len(pair[1]):
        raise AnalysisError("give one reference vector for each of the sensor's")
    sizes = [lengths(vectors) for vectors in pair]
    used = np.all([size > _SHORTEST * np.quantile(size, 0.9) for size in sizes], axis=0)
    if used.sum() < 4:
        raise AnalysisError("fewer than 4 pairs have a direction: most of the vectors are zero")
    ours, theirs = (v[used] / size[used, None] for v, size in zip(pair, sizes, strict=True))

    rotation, near = _robust_rotation(ours, theirs)
    misfit = rms(lengths(rotation.apply(ours[near]) - theirs[near]))
    mirror, near_mirror = _robust_rotation(-ours, theirs)
    mirrored = rms(lengths(mirror.apply(-ours[near_mirror]) - theirs[near_mirror]))
    if mirrored < misfit / 3 and near_mirror.mean() > 1 - MOST_OUTLIERS and misfit > 1e-6:
        raise AnalysisError(
            "one sensor's axes are a mirror image of the other's, which no rotation mends. "
            "Reverse one axis, or swap two"
        )
    if misfit > MOST_RESIDUAL or near.mean() < 1 - MOST_OUTLIERS:
        raise AnalysisError(
            f"the two sensors do not see the same direction: {np.degrees(misfit):.0f} deg is left "
            "between them. Calibrate each first, and check that each row is of one instant"
        )
    used[used] = near
    ours, theirs = ours[near], theirs[near]
    turned = rotation.apply(ours)
    # Each sensor's noise is its own, so the product of the two holds the true spread alone.
    shared = (turned.T @ theirs + theirs.T @ turned) / 2
    hessian = np.trace(shared) * np.eye(3) - shared
    weakest, axes = np.linalg.eigh(hessian / len(ours))
    if weakest[0] < max(2 * misfit**2, 1e-8):
        axis = direction_name(rotation.inv().apply(axes[:, 0])).lstrip("+-")
        raise AnalysisError(
            f"the vectors all lie along the sensor's {axis}, so the turn about it is unknown. "
            "Turn the sensors until the vector has moved by tens of degrees"
        )
    scores = np.cross(turned, theirs).T
    middle, _ = score_covariance(scores, per_sample=2)
    inverse = np.linalg.inv(hessian)
    before, after = (_angles(vectors, theirs) for vectors in (ours, turned))
    return SensorAlignment(rotation, inverse @ middle @ inverse, before, after, used)


def _robust_rotation(ours: Vectors, theirs: Vectors) -> tuple[Rotation, Mask]:
    near = np.ones(len(ours), bool)
    for _ in range(4):
        # Rotation.align_vectors would warn of parallel vectors, which are judged later.
        left, _, right = np.linalg.svd(theirs[near].T @ ours[near])
        matrix = left * [1, 1, np.linalg.det(left @ right)] @ right
        errors = lengths(ours @ matrix.T - theirs)
        near = errors <= gross_limit(errors, 1.0) / 2
    return Rotation.from_matrix(matrix), near


def _angles(ours: Vectors, theirs: Vectors) -> Array:
    return np.asarray(2 * np.arcsin(np.minimum(lengths(ours - theirs) / 2, 1.0)))
