"""What recorded series say of themselves before any filter runs: their noise, and the gyro's scale.

Medians keep outliers and gaps out of these figures. Each is NaN where the samples are too few.
"""

import math

import numpy as np
from scipy.spatial.transform import Rotation

from closeout.analysis.arrays import Array, Vectors
from closeout.analysis.estimation.series import bridged

__all__ = ["direction_scatter", "gyro_noise_density", "gyro_scale"]

_FEWEST = 20
_MOST = 20_000
# The medians of χ² with two and three degrees of freedom.
_MEDIAN_2, _MEDIAN_3 = 2 * math.log(2), 2.365974
# Slower than this, a bias can outweigh the motion.
_BRISK_RAD_S = math.radians(2)


def gyro_noise_density(time_s: Array, gyro_rad_s: Vectors) -> float:
    """Return the white noise in rad/s/√Hz, from third differences, which remove smooth motion."""
    known = np.isfinite(gyro_rad_s).all(axis=1)
    squares = (np.diff(gyro_rad_s[known], 3, axis=0) ** 2).sum(axis=1)
    return math.sqrt(_median(squares) / (20 * _MEDIAN_3) * _median(np.diff(time_s[known])))


def direction_scatter(time_s: Array, gyro_rad_s: Vectors, measured: Vectors) -> float:
    """Return a sensor's white noise about each axis, as a part of the vector's own unit.

    Each sample is compared with the mean of its neighbours, both turned to its time by the gyro.
    A steady bias and the steady motion of the reference cancel in that mean.
    """
    times, rates, vectors, middle = _samples(time_s, gyro_rad_s, measured)
    if len(middle) < _FEWEST:
        return math.nan
    neighbours = [
        Rotation.from_rotvec(
            (rates[other] + rates[middle]) / 2 * (times[other] - times[middle])[:, None]
        ).apply(vectors[other])
        for other in (middle - 1, middle + 1)
    ]
    across = np.cross(sum(neighbours) / 2 - vectors[middle], _unit(vectors[middle]))
    return math.sqrt(_median((across**2).sum(axis=1)) / (1.5 * _MEDIAN_2))


def gyro_scale(time_s: Array, gyro_rad_s: Vectors, measured: Vectors) -> float:
    """Return how fast a measured direction turns, over how fast the gyro says that it should.

    It is near 1 for a sound log, 1/57 for degrees read as radians and -1 for a reversed gyro.
    """
    times, rates, vectors, middle = _samples(time_s, gyro_rad_s, measured)
    predicted = np.cross(_unit(vectors[middle]), rates[middle])
    speed, span_s = np.linalg.norm(predicted, axis=1), times[middle + 1] - times[middle - 1]
    moved = _unit(vectors[middle + 1]) - _unit(vectors[middle - 1])
    telling = (speed > _BRISK_RAD_S) & (span_s > 0)
    return _median((moved * predicted).sum(axis=1)[telling] / (speed**2 * span_s)[telling])


def _samples(
    time_s: Array, gyro_rad_s: Vectors, measured: Vectors
) -> tuple[Array, Vectors, Vectors, np.ndarray]:
    """Return the rows that hold a direction, and a spread of those that have two neighbours."""
    seen = np.linalg.norm(measured, axis=1) > 0
    middle = np.arange(1, seen.sum() - 1, 1 + seen.sum() // _MOST)
    return time_s[seen], bridged(time_s, gyro_rad_s)[seen], measured[seen], middle


def _unit(vectors: Vectors) -> Vectors:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))


def _median(values: Array) -> float:
    return float(np.median(values)) if len(values) >= _FEWEST else math.nan
