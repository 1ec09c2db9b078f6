"""The three-axis sensor model n = G (m - b), and what a fit of it reports."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from closeout.analysis.arrays import Array, Mask, Matrix, Vector, Vectors
from closeout.analysis.calibration.coverage import DIRECTIONS, Coverage

GainModel = Literal["full", "diagonal", "scalar"]
"""Which gains are fitted: all six, one for each axis, or one for all three."""

PARAMETER_NAMES = ("Gxx", "Gyy", "Gzz", "Gxy", "Gxz", "Gyz", "bx", "by", "bz")

_ROWS, _COLUMNS = [0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]


def symmetric(six: Array) -> Matrix:
    """Return the matrix whose elements are xx, yy, zz, xy, xz and yz."""
    matrix = np.empty((3, 3))
    matrix[_ROWS, _COLUMNS] = matrix[_COLUMNS, _ROWS] = six
    return matrix


def gain_terms(model: GainModel) -> Array:
    """Return the matrices, shape (k, 3, 3), of which a model's gain is a weighted sum."""
    terms = np.array([symmetric(row) for row in np.eye(6)])
    return {"full": terms, "diagonal": terms[:3], "scalar": np.eye(3)[None]}[model]


def elements(matrices: Array) -> Array:
    """Undo `symmetric`, along the last two axes."""
    return matrices[..., _ROWS, _COLUMNS]


@dataclass(frozen=True)
class Calibration:
    """n = G (m - b). `covariance` is that of `PARAMETER_NAMES`, in their order."""

    gain: Matrix
    bias: Vector
    covariance: Matrix = field(default_factory=lambda: np.zeros((9, 9)))
    degrees_of_freedom: float = math.inf

    def apply(self, readings: Array) -> Array:
        """Return calibrated vectors, for one reading or for rows of them."""
        # A row for each axis is several times as fast as numpy's loop over rows of three.
        centred = np.subtract(readings, self.bias, order="F")
        return np.asarray((self.gain @ centred.T).T)

    @property
    def parameters(self) -> Array:
        return np.concatenate([elements(self.gain), self.bias])

    @property
    def uncertainties(self) -> Array:
        """The standard uncertainty of each of `parameters`."""
        return np.sqrt(np.diag(self.covariance))

    @property
    def gain_uncertainty(self) -> Matrix:
        return symmetric(self.uncertainties[:6])

    @property
    def bias_uncertainty(self) -> Vector:
        return self.uncertainties[6:]

    def intervals(self, probability: float = 0.95) -> Array:
        """Return the low and high end of each parameter's interval, shape (9, 2)."""
        factor = float(stdtrit(self.degrees_of_freedom, (1 + probability) / 2))
        return self.parameters[:, None] + np.outer(self.uncertainties, [-factor, factor])

    def output_uncertainty(self, outputs: Vectors) -> Array:
        """Return the standard uncertainty, as a length, that the parameters give these outputs."""
        centred = np.linalg.solve(self.gain, outputs.T)
        by_gain = np.einsum("kij,jn->nik", gain_terms("full"), centred)
        by_bias = np.broadcast_to(-self.gain, (len(outputs), 3, 3))
        slopes = np.concatenate([by_gain, by_bias], axis=2)
        variances: Array = np.sum(slopes @ self.covariance * slopes, axis=(1, 2))
        return np.sqrt(np.abs(variances))

    def worst_uncertainty(self, magnitude: float) -> float:
        """Return `output_uncertainty` in the worst direction, at one magnitude."""
        return float(self.output_uncertainty(magnitude * DIRECTIONS).max())

    def largest_difference(self, other: Calibration, magnitude: float) -> float:
        """Return how far `other`'s output can be from this one's, at an output of `magnitude`."""
        outputs = magnitude * DIRECTIONS
        readings = np.linalg.solve(self.gain, outputs.T).T + self.bias
        return float(lengths(other.apply(readings) - outputs).max())


class Role(IntEnum):
    """What a fit did with a sample."""

    USED = 0
    OUTLIER = 1
    CLIPPED = 2
    MOVING = 3


@dataclass(frozen=True)
class Fit:
    """A calibration, and how well it fits. Each array has a value for every sample given.

    `before` and `after` are the length of the raw and of the calibrated vector, less
    `reference`. `held_out_rms` is that of samples which a refit did not see, and is None where
    every part of the log is needed.
    """

    calibration: Calibration
    reference: Array
    before: Array
    after: Array
    roles: NDArray[np.int8]
    held_out_rms: float | None
    coverage: Coverage
    poses: int = 0
    warnings: tuple[str, ...] = ()

    @property
    def used(self) -> Mask:
        return np.asarray(self.roles == Role.USED)

    def count(self, role: Role) -> int:
        return int(np.count_nonzero(self.roles == role))

    @property
    def rms_before(self) -> float:
        return rms(self.before)

    @property
    def rms_after(self) -> float:
        """Over all samples, those set aside included."""
        return rms(self.after)

    @property
    def rms_used(self) -> float:
        return rms(self.after[self.used])

    @property
    def magnitude(self) -> float:
        """The RMS of the reference, against which errors are given as shares."""
        return rms(self.reference[self.used])

    @property
    def worst_uncertainty(self) -> float:
        """The calibrated vector's standard uncertainty at `magnitude`, in the worst direction."""
        return self.calibration.worst_uncertainty(self.magnitude)


def rms(values: Array) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


def rows_of(values: Array, chosen: Mask) -> Array:
    """Return the chosen rows, without a copy where they are one run."""
    first, count = int(chosen.argmax()), int(chosen.sum())
    return values[first : first + count] if chosen[first : first + count].all() else values[chosen]


def lengths(vectors: Vectors) -> Array:
    return np.asarray(np.sqrt(np.einsum("ij,ij->i", vectors, vectors)))
