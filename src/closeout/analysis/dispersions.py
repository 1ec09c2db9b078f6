"""Random draws for Monte Carlo campaigns, and which of them drive a result.

A draw depends on the seed, the run's number and the input's name, and on nothing else. Any run
can be repeated alone, and dispersing one more input leaves the others as they were.
"""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from closeout.analysis.arrays import Array
from closeout.analysis.errors import AnalysisError

__all__ = [
    "Choice",
    "Distribution",
    "Driver",
    "LogUniform",
    "Normal",
    "RandomAttitude",
    "RandomDirection",
    "Uniform",
    "drivers",
    "generator",
]

# A report has dozens of results, so at 5 % most reports would name an innocent input.
_FALSE_ALARM_RATE = 0.01


def generator(seed: int, run: int, name: str) -> np.random.Generator:
    """Return the stream of random numbers that belongs to one name in one run."""
    digest = hashlib.sha256(f"{seed}/{run}/{name}".encode()).digest()
    return np.random.default_rng(int.from_bytes(digest, "little"))


class Distribution(Protocol):
    """Anything that can be drawn from."""

    def draw(self, rng: np.random.Generator) -> Array:
        """Return one value: an array of no dimensions, for a scalar."""


@dataclass(frozen=True)
class Normal:
    """A Gaussian. Each element of an array is drawn on its own."""

    mean: float | Array
    sigma: float | Array

    def __post_init__(self) -> None:
        if not np.all(np.greater_equal(self.sigma, 0)):
            raise AnalysisError("a standard deviation cannot be negative")

    def draw(self, rng: np.random.Generator) -> Array:
        return np.asarray(rng.normal(self.mean, self.sigma))


@dataclass(frozen=True)
class Uniform:
    """Equally likely anywhere between two bounds. Each element of an array is drawn on its own."""

    low: float | Array
    high: float | Array

    def __post_init__(self) -> None:
        if not np.all(np.less_equal(self.low, self.high)):
            raise AnalysisError("the low bound of a uniform distribution is above its high bound")

    def draw(self, rng: np.random.Generator) -> Array:
        return np.asarray(rng.uniform(self.low, self.high))


@dataclass(frozen=True)
class LogUniform:
    """Equally likely in each decade: for a value known only to its order of magnitude."""

    low: float | Array
    high: float | Array

    def __post_init__(self) -> None:
        if not np.all(np.greater(self.low, 0) & np.less_equal(self.low, self.high)):
            raise AnalysisError("a log-uniform distribution needs two positive bounds, low first")

    def draw(self, rng: np.random.Generator) -> Array:
        return np.asarray(np.exp(rng.uniform(np.log(self.low), np.log(self.high))))


@dataclass(frozen=True)
class Choice:
    """One of several values, all equally likely."""

    values: tuple[float | Array, ...]

    def __post_init__(self) -> None:
        if len({np.shape(value) for value in self.values}) != 1:
            raise AnalysisError("a choice needs at least one value, and all of one shape")

    def draw(self, rng: np.random.Generator) -> Array:
        return np.asarray(self.values[rng.integers(len(self.values))], float)


@dataclass(frozen=True)
class RandomDirection:
    """A vector of a given length, pointing anywhere."""

    length: float = 1.0

    def draw(self, rng: np.random.Generator) -> Array:
        return self.length * _on_sphere(rng, 3)


@dataclass(frozen=True)
class RandomAttitude:
    """A unit quaternion, uniform over all rotations."""

    def draw(self, rng: np.random.Generator) -> Array:
        return _on_sphere(rng, 4)


def _on_sphere(rng: np.random.Generator, dimensions: int) -> Array:
    point = rng.standard_normal(dimensions)
    return point / np.linalg.norm(point)


@dataclass(frozen=True)
class Driver:
    """How much one dispersed input explains of a result."""

    name: str
    """The input, with `[i]` for an element of an array."""
    share: float
    """The fraction of the variance of the result's ranks that this input alone explains."""
    correlation: float
    """Spearman's. Near zero, with a large share, where the size matters and the sign does not."""
    significant: bool
    """Whether chance is ruled out at 1 %, allowing for the number of inputs that were tried."""


def drivers(draws: Mapping[str, Array], result: Array) -> list[Driver]:
    """Rank inputs, one row a run, by their share in a result. NaN ranks above every value.

    The result's ranks are fitted by a parabola in each input's ranks. A correlation alone would
    miss the commonest case, in which an error grows with a bias of either sign.
    """
    from scipy import stats  # slow to import, and workers that only draw do not need it

    runs = len(result)
    ranks = stats.rankdata(np.where(np.isnan(result), np.inf, result)) - (runs + 1) / 2
    if runs < 5 or not ranks.any():
        return []
    columns = [(name, column) for name, column in _columns(draws) if np.ptp(column) > 0]
    found = []
    for name, column in columns:
        x = (stats.rankdata(column) - (runs + 1) / 2) / runs
        design = np.column_stack([np.ones(runs), x, x**2])
        coefficients, _, rank, _ = np.linalg.lstsq(design, ranks)
        unexplained = np.sum((ranks - design @ coefficients) ** 2) / (ranks @ ranks)
        chance = stats.beta.cdf(unexplained, (runs - rank) / 2, (rank - 1) / 2)
        found.append(
            Driver(
                name,
                share=max(0.0, float(1 - unexplained * (runs - 1) / (runs - rank))),
                correlation=float(np.corrcoef(x, ranks)[0, 1]),
                significant=bool(chance < _FALSE_ALARM_RATE / len(columns)),
            )
        )
    return sorted(found, key=lambda driver: -driver.share)


def _columns(draws: Mapping[str, Array]) -> Iterator[tuple[str, Array]]:
    for name, values in draws.items():
        for element in np.ndindex(values.shape[1:]):
            yield f"{name}{list(element) or ''}", values[(..., *element)]
