"""The shift of a sensor at rest across an event, such as a pump-down or a vibration test."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from closeout.analysis.arrays import Array
from closeout.analysis.errors import AnalysisError
from closeout.analysis.uncertainty import mean_of

_FEWEST = 5
_SETTLING = 0.08
"""The share of a log that is left out on each side of a step, as in ESTCube-2's vacuum test."""


@dataclass(frozen=True)
class Shift:
    """Each column's mean before and after, and the standard uncertainty of their difference."""

    before: Array
    after: Array
    uncertainty: Array
    degrees_of_freedom: Array
    outliers: int

    @property
    def shift(self) -> Array:
        return self.after - self.before

    @property
    def expanded_uncertainty(self) -> Array:
        """Half the width of the 95 % interval."""
        return np.asarray(stdtrit(self.degrees_of_freedom, 0.975) * self.uncertainty)

    @property
    def significant(self) -> Array:
        return np.asarray(np.abs(self.shift) > self.expanded_uncertainty)


def measure_shift(before: Array, after: Array) -> Shift:
    """Return the shift between two sets of readings, shape (n, k), each in the order taken.

    Slow wander in either set widens the uncertainty, where σ/√N would not.
    """
    sides = [
        np.asarray(side, float).reshape(len(side), -1) for side in (before, after) if len(side)
    ]
    if len(sides) < 2 or min(map(len, sides)) < _FEWEST or sides[0].shape[1] != sides[1].shape[1]:
        raise AnalysisError(
            f"a shift needs {_FEWEST} or more samples of the same columns on each side"
        )
    kept = [_without_spikes(side) for side in sides]
    means = [[mean_of(column).estimate for column in side.T] for side in kept]
    values = np.array([[mean.value for mean in side] for side in means])
    variances = np.array([[mean.uncertainty**2 for mean in side] for side in means])
    freedoms = np.array([[mean.degrees_of_freedom for mean in side] for side in means])
    shares = (variances + 1e-300) / (variances + 1e-300).sum(axis=0)
    return Shift(
        values[0],
        values[1],
        np.sqrt(variances.sum(axis=0)),
        1 / np.sum(shares**2 / freedoms, axis=0),
        outliers=sum(map(len, sides)) - sum(map(len, kept)),
    )


def find_step(readings: Array) -> int:
    """Return the row at which the columns' means change most clearly."""
    count = len(readings)
    if count < 4 * _FEWEST:
        raise AnalysisError(f"finding a step needs {4 * _FEWEST} samples or more")
    columns = np.asarray(readings, float).reshape(count, -1)
    columns = columns.clip(*np.quantile(columns, [0.02, 0.98], axis=0))
    scaled = (columns - columns.mean(axis=0)) / np.maximum(columns.std(axis=0), 1e-300)
    rows = np.arange(1, count)
    explained = np.sum(np.cumsum(scaled, axis=0)[:-1] ** 2, axis=1) / (rows * (count - rows))
    return int(explained[count // 10 : -(count // 10)].argmax()) + count // 10 + 1


def sides_of(step: int, count: int) -> tuple[slice, slice]:
    """Return the rows before and after a step, without those in which the sensor settles."""
    margin = int(min(_SETTLING * count, step / 2, (count - step) / 2))
    return slice(0, step - margin), slice(step + margin, count)


def _without_spikes(readings: Array) -> Array:
    if not np.isfinite(readings).all():
        raise AnalysisError("some readings are not finite: leave those rows out")
    distances = np.abs(readings - np.median(readings, axis=0))
    usual = np.quantile(distances, 0.9, axis=0)
    # A converter that seldom leaves one code has no usual distance, and its flicker is no spike.
    return readings[np.all((distances <= 6 * usual) | (usual == 0), axis=1)]
