"""A first ellipsoid that needs no guess, and the test of whether the readings allow only one.

Taubin's fit gives quadric surfaces in order of their mean squared distance from the readings. If
the second is nearly as close as the first, the motion has not told them apart, however small the
residual. A covariance would not show this, because noise alone passes for information in it.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import eigh

from closeout.analysis.arrays import Array, Mask, Matrix, Vector, Vectors
from closeout.analysis.calibration.coverage import missing_motion
from closeout.analysis.calibration.model import Calibration, lengths, rms
from closeout.analysis.errors import AnalysisError

_SAMPLES = 3000
_CLEARLY_FARTHER = 4.0
"""In mean squared distance, the second surface must be this many times as far as the first."""
_FINEST = 1e-3
"""A difference below this share of the readings' spread tells nothing."""


class UndeterminedError(AnalysisError):
    """The motion in a log does not determine the fit."""


@dataclass(frozen=True)
class _Quadric:
    """zᵀ A z + v · z in centred and scaled readings z, and each one's distance from it.

    `first` and `second` are the mean squared distances, in z, from it and from the next best.
    """

    centre: Vector
    scale: float
    form: Matrix
    linear: Vector
    distances: Array
    first: float
    second: float

    @property
    def noise(self) -> float:
        return self.scale * math.sqrt(max(self.first, 0.0))


def first_ellipsoid(
    readings: Vectors, reference: Array, terms: Array, chosen: NDArray[np.intp]
) -> Calibration:
    """Return a calibration near the best one for the `chosen` rows, unmoved by gross outliers."""
    step = float(np.median(lengths(readings[chosen] - readings[chosen - 1])))
    readings, reference = readings[chosen], reference[chosen]
    from_middle = lengths(readings - np.median(readings, axis=0))
    # Spikes far outside the cloud must go before the first fit, but how many there are is unknown.
    limits = [np.inf, *(1.5 * np.quantile(from_middle, [0.99, 0.95, 0.8]))]
    starts = {int(near.sum()): near for near in (from_middle <= limit for limit in limits)}
    fits = [_reweighted(readings, reference, terms, near) for near in starts.values()]
    floor = 1e-6 * min(quadric.scale for quadric, _ in fits)
    quadric, near = min(fits, key=lambda fit: np.log(fit[0].distances + floor).mean())
    readings, reference = readings[near], reference[near]
    _require_one_surface(readings, reference, terms, step)
    return _as_calibration(quadric, readings, reference, step)


def balanced_sample(readings: Vectors) -> NDArray[np.intp]:
    """Return the indices of a few thousand readings, in which a long rest has no great share."""
    # A fixed seed: a stride could fall in step with the motion.
    count = min(len(readings), 5 * _SAMPLES)
    order = np.random.default_rng(0).choice(len(readings), count, replace=False)
    neighbours = (order[:_SAMPLES, None] + np.arange(7)) % len(readings)
    medians = np.sort(readings[neighbours], axis=1)[:, 3]
    low, high = np.quantile(medians, [0.01, 0.99], axis=0)
    cell = max(float(np.max(high - low)) / 8, 1e-100)
    grid = np.clip((readings[order] - low) / cell + 8, 0, 31).astype(np.int16)
    cells = grid[:, 0] * 1024 + grid[:, 1] * 32 + grid[:, 2]
    by_cell = np.argsort(cells, kind="stable")
    rank = np.empty(len(order), int)
    rank[by_cell] = np.arange(len(order)) - np.searchsorted(cells[by_cell], cells[by_cell])
    return np.sort(order[rank < max(len(order) // 25, 10)][:_SAMPLES])


def _reweighted(
    readings: Vectors, reference: Array, terms: Array, start: Mask
) -> tuple[_Quadric, Mask]:
    """Fit again and again, each time with less weight on the far readings."""
    weights = start.astype(float)
    few = len(readings) < 4 * (len(terms) + 3)
    for _ in range(1 if few else 6):
        quadric = _taubin(readings, reference, terms, weights)
        width = max(3 * float(np.quantile(quadric.distances, 0.7)), 0.01 * quadric.scale)
        last = weights
        weights = start * np.maximum(1 - (quadric.distances / (2 * width)) ** 2, 0) ** 2
        if np.abs(weights - last).max() < 0.01:
            break
    return quadric, start if few else weights > 0


def _design(points: Vectors, terms: Array) -> tuple[Matrix, Array]:
    """Return a quadric's terms at each point, shape (n, p), and their gradients, (n, 3, p)."""
    turned = np.tensordot(points, terms, (1, 2)).transpose(0, 2, 1)
    values = np.hstack([np.einsum("nik,ni->nk", turned, points), points])
    identities = np.broadcast_to(np.eye(3), (len(points), 3, 3))
    return values, np.concatenate([2 * turned, identities], axis=2)


def _taubin(readings: Vectors, reference: Array, terms: Array, weights: Array) -> _Quadric:
    weights = weights / weights.sum()
    centre = weights @ readings
    scale = float(np.sqrt(weights @ lengths(readings - centre) ** 2)) or 1.0
    values, gradients = _design((readings - centre) / scale, terms)
    # The surface's level is free, and so is how it grows with the reference.
    levels = np.column_stack([np.ones(len(readings)), (reference / reference.max()) ** 2])
    root = np.sqrt(weights)[:, None]
    values -= levels @ np.linalg.lstsq(root * levels, root * values, rcond=1e-9)[0]
    slopes = (root[:, None] * gradients).reshape(-1, values.shape[1])
    steepness = slopes.T @ slopes + 1e-9 * np.eye(values.shape[1])
    squares, surfaces = eigh((root * values).T @ (root * values), steepness)
    best = surfaces[:, 0]
    steep = lengths(gradients @ best) + 1e-12
    distances = scale * np.abs(values @ best) / np.maximum(steep, np.median(steep) / 10)
    form = np.tensordot(best[:-3], terms, 1)
    return _Quadric(centre, scale, form, best[-3:], distances, squares[0], squares[1])


def _require_one_surface(readings: Vectors, reference: Array, terms: Array, step: float) -> None:
    count, unknowns = len(readings), len(terms) + 3
    weights = np.ones(count)
    if count >= 10 * unknowns:
        # A few stray readings can tell any two surfaces apart, so the most telling are left out.
        values = _design((readings - readings.mean(axis=0)) / readings.std(), terms)[0]
        basis = np.linalg.qr(values - values.mean(axis=0))[0]
        weights[np.argsort(lengths(basis))[-max(unknowns, count // 100) :]] = 0
    quadric = _taubin(readings, reference, terms, weights)
    spare = max(weights.sum() - unknowns, 1)
    # With few readings to spare, the closest surface is closer than their noise by chance.
    first = max(quadric.first * weights.sum() / spare * (1 + 20 / spare), _FINEST**2)
    if quadric.second < _CLEARLY_FARTHER * first:
        raise UndeterminedError(
            missing_motion(readings[weights > 0], quadric.noise, reference, step)
        )


def _as_calibration(
    quadric: _Quadric, readings: Vectors, reference: Array, step: float
) -> Calibration:
    sign = np.sign(np.trace(quadric.form))
    squares, axes = np.linalg.eigh(sign * quadric.form)
    if squares[0] <= 1e-8 * squares[2]:
        if quadric.second < 0.05**2:
            raise UndeterminedError(missing_motion(readings, quadric.noise, reference, step))
        raise UndeterminedError(
            "the readings do not lie on an ellipsoid. Check that the columns are the three axes "
            "of one sensor and that the field was steady, and turn the sensor about every axis"
        )
    shape = axes * np.sqrt(squares) @ axes.T
    bias = quadric.centre - quadric.scale * np.linalg.solve(quadric.form, quadric.linear) / 2
    return Calibration(shape * rms(reference) / rms(lengths((readings - bias) @ shape)), bias)
