"""Uncertainty of a vector: by the first-order law, and by Monte Carlo as a check on it.

A model is written once, as a function that asks `Errors` for the error of each input. Inputs are
known by name, so one that two measurements share cancels in their difference.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass

import numpy as np
from scipy.stats import chi2

from closeout.analysis.arrays import Array, Matrix, Vector
from closeout.analysis.errors import AnalysisError
from closeout.analysis.mounting import across

ELLIPSE_PROBABILITY = 0.95
DRAWS = 20_000
_STEP = 1e-3  # of a standard deviation
_AGREEMENT = 0.05


class Errors:
    """Standard normal errors of named inputs, one row for each evaluation of a model."""

    def __init__(self, rows: int, columns: Callable[[int], Array]) -> None:
        self.rows = rows
        self.sources: list[str] = []
        self._columns = columns
        self._drawn: dict[Hashable, Array] = {}

    def __call__(self, source: str, owner: Hashable, count: int) -> Array:
        """Return `count` columns: the errors that `owner` has from `source`."""
        if (source, owner) not in self._drawn:
            first = len(self.sources)
            self.sources += [source] * count
            drawn = [self._columns(first + index) for index in range(count)]
            self._drawn[source, owner] = np.stack(drawn, axis=-1)
        return self._drawn[source, owner]

    @classmethod
    def none(cls) -> Errors:
        return cls(1, lambda _: np.zeros(1))


Model = Callable[[Errors], Array]


@dataclass(frozen=True)
class Spread:
    """The uncertainty of a direction, about the two axes across it."""

    axes: Matrix
    """Two rows: the unit vectors that `covariance_rad2` is written in."""
    covariance_rad2: Matrix
    contributions_rad: dict[str, float]
    """By source, largest first. Their root sum of squares is `total_rad`."""
    monte_carlo_rad: float
    """`total_rad` as the Monte Carlo check finds it."""
    monte_carlo_coverage: float
    """The share of Monte Carlo draws inside the 95 % ellipse."""

    @property
    def total_rad(self) -> float:
        """The standard uncertainty of both axes together."""
        return float(np.sqrt(np.trace(self.covariance_rad2)))

    @property
    def cautious_rad(self) -> float:
        """The larger of `total_rad` and its Monte Carlo check."""
        return max(self.total_rad, self.monte_carlo_rad)

    @property
    def major_rad(self) -> float:
        """The standard uncertainty about the worse axis."""
        return float(np.sqrt(max(np.linalg.eigvalsh(self.covariance_rad2)[-1], 0.0)))

    @property
    def confirmed(self) -> bool:
        """Whether Monte Carlo bears out the first-order law."""
        agrees = abs(self.monte_carlo_rad - self.total_rad) <= _AGREEMENT * self.total_rad + 1e-12
        return agrees and self.monte_carlo_coverage >= ELLIPSE_PROBABILITY - 0.02

    def covers(self, offset: Array) -> Array:
        """Return whether offsets (..., 3) from the estimate are inside the 95 % ellipse."""
        return _inside(offset @ self.axes.T, self.covariance_rad2)


@dataclass(frozen=True)
class Direction:
    """A measured unit vector."""

    vector: Vector
    spread: Spread


def sensitivities(model: Model) -> tuple[Array, Array, list[str]]:
    """Return a model's value, its change for one deviation of each input, and their sources."""
    nominal = Errors.none()
    value = model(nominal)[0]
    count = len(nominal.sources)
    steps = np.concatenate([np.eye(count), -np.eye(count)]) * _STEP
    moved = model(Errors(2 * count, lambda column: steps[:, column]))
    return value, (moved[:count] - moved[count:]) / (2 * _STEP), nominal.sources


def propagate(model: Model, along: Vector | None = None, seed: int = 0) -> tuple[Vector, Spread]:
    """Return a model's vector, and its spread across `along`, by default across itself."""
    value, changes, sources = sensitivities(model)
    if not np.isfinite(changes).all():
        raise AnalysisError(
            "the cones only just touch, so the direction has no finite uncertainty. "
            "Sight prism faces that are nearer to square with the surface's normal."
        )
    axes = across(value if along is None else along)
    changes = changes @ axes.T
    covariance = changes.T @ changes
    variances: dict[str, float] = defaultdict(float)
    for source, change in zip(sources, changes, strict=True):
        variances[source] += float(change @ change)
    ranked = sorted(variances.items(), key=lambda item: -item[1])

    random = np.random.default_rng(seed)
    offsets = (model(Errors(DRAWS, lambda _: random.standard_normal(DRAWS))) - value) @ axes.T
    return value, Spread(
        axes,
        covariance,
        {source: variance**0.5 for source, variance in ranked if variance > 1e-22},
        monte_carlo_rad=float(np.sqrt(np.nanmean(np.sum(offsets**2, axis=-1)))),
        monte_carlo_coverage=float(np.mean(_inside(offsets, covariance))),
    )


def _inside(offsets: Array, covariance: Matrix) -> Array:
    # The floor keeps an exact input from dividing by zero.
    weight = np.linalg.inv(covariance + 1e-20 * np.eye(2))
    distance = np.einsum("...i,ij,...j->...", offsets, weight, offsets)
    return np.asarray(distance <= chi2.ppf(ELLIPSE_PROBABILITY, 2))
