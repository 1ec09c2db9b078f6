"""Pointing budgets: error sources summed by the rules of ECSS-E-ST-60-10C.

Each source is a size, which varies across the ensemble, times a shape in time. An index filters
the shape, and the interpretation says which of the two variations is taken at its worst.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from scipy import special

from closeout.analysis.arrays import Vector, Vectors
from closeout.analysis.dispersions import Normal, Uniform
from closeout.analysis.errors import AnalysisError
from closeout.analysis.pointing import Index, Interpretation

__all__ = ["ErrorSource", "Kind", "PointingSum", "sigmas_for", "sum_sources"]

Kind: TypeAlias = Literal["bias", "random", "periodic", "drift"]
"""How a source varies in time."""

# A Gaussian has no worst case, so one is agreed.
_WORST_SIGMAS = 3.0


@dataclass(frozen=True)
class ErrorSource:
    """One source of error, about one axis or each of three.

    `size` is a bias's value, a random error's standard deviation, a sinusoid's amplitude, or what
    a drift reaches before it is reset. `time_s` is the correlation time of a random error (0 for
    white noise), the period of a sinusoid, or the time between a drift's resets. Sources that
    name the same `group` may be correlated, so their deviations add.
    """

    kind: Kind
    size: Normal | Uniform
    time_s: float = 0.0
    group: str = ""

    def __post_init__(self) -> None:
        if self.time_s < 0 or (self.kind in ("periodic", "drift") and not self.time_s > 0):
            raise AnalysisError(f"a {self.kind} source needs a positive time")


@dataclass(frozen=True)
class PointingSum:
    """An index about x, y and z. The arrays of `source_` have a row for each source."""

    mean: Vector
    sigma: Vector
    sigmas: float
    source_means: Vectors
    source_sigmas: Vectors

    @property
    def total(self) -> Vector:
        """`|μ|` + n σ: the figure to compare with the limit on each axis."""
        return self.mean + self.sigmas * self.sigma

    def line_of_sight(self, axis: int) -> float:
        """Return the error in the direction of an axis, which the other two make up."""
        across = np.arange(3) != axis
        # Below about 1.2 σ, n would fall short of a Rayleigh distribution's quantile.
        rayleigh = math.sqrt(-special.log_ndtr(-self.sigmas) - math.log(2))
        spread = max(self.sigmas, rayleigh) * math.hypot(*self.sigma[across])
        return math.hypot(*self.mean[across]) + spread


def sigmas_for(probability: float) -> float:
    """Return the n for which ±n σ holds that much of a Gaussian."""
    return float(special.ndtri((1 + probability) / 2))


def sum_sources(
    sources: Sequence[ErrorSource],
    index: Index,
    interpretation: Interpretation,
    sigmas: float,
    *,
    window_s: float = 0.0,
    separation_s: float = 0.0,
) -> PointingSum:
    """Sum sources into one index. The window and separation are those of `index_series`."""
    if not sources:
        raise AnalysisError("a pointing budget needs at least one source")
    if index not in ("APE", "AKE") and not window_s > 0:
        raise AnalysisError(f"{index} needs a window: the time over which the error is averaged")
    if index in ("PDE", "PRE") and not separation_s >= window_s:
        raise AnalysisError(f"{index} needs a separation no shorter than its window")
    terms = np.zeros((len(sources), 3, 3))
    groups: dict[str | int, Vector] = {}
    for number, source in enumerate(sources):
        shape = _SHAPES[source.kind](index, source.time_s, window_s, separation_s)
        for row, term in enumerate(_terms(source, shape, interpretation)):
            terms[number, row] = term
        group = source.group or number
        groups[group] = groups.get(group, np.zeros(3)) + terms[number, 2]
    signed, unsigned, deviations = terms.swapaxes(0, 1)
    return PointingSum(
        mean=np.abs(signed.sum(axis=0)) + unsigned.sum(axis=0),
        sigma=np.linalg.norm(list(groups.values()), axis=0),
        sigmas=sigmas,
        source_means=signed + np.copysign(unsigned, signed),
        source_sigmas=deviations,
    )


class _Shape(NamedTuple):
    """What an index makes, over time, of a source of unit size."""

    mean: float
    rms: float
    peak: float


def _terms(
    source: ErrorSource, shape: _Shape, interpretation: Interpretation
) -> tuple[Vector | float, Vector | float, Vector | float]:
    """Return a mean that may cancel against others, one that may not, and a deviation."""
    mean, sigma, mean_magnitude, worst = _moments(source.size)
    square = mean**2 + sigma**2
    if interpretation == "mixed":
        variance = square * shape.rms**2 - (mean * shape.mean) ** 2
        return mean * shape.mean, 0.0, np.sqrt(np.maximum(variance, 0))
    if interpretation == "temporal":
        deviation = math.sqrt(max(shape.rms**2 - shape.mean**2, 0))
        return mean * shape.mean, (worst - np.abs(mean)) * shape.mean, worst * deviation
    if source.kind == "bias":
        return mean * shape.peak, 0.0, sigma * shape.peak
    spread = np.sqrt(np.maximum(square - mean_magnitude**2, 0))
    return 0.0, mean_magnitude * shape.peak, spread * shape.peak


def _moments(size: Normal | Uniform) -> tuple[Vector, Vector, Vector, Vector]:
    """Return the mean, the deviation, the mean magnitude and the worst magnitude."""
    zero = np.zeros(3)
    with np.errstate(divide="ignore", invalid="ignore"):
        if isinstance(size, Normal):
            mean, sigma = zero + size.mean, zero + size.sigma
            z = mean / sigma / math.sqrt(2)
            folded = sigma * math.sqrt(2 / math.pi) * np.exp(-(z**2)) + mean * special.erf(z)
            worst = np.abs(mean) + _WORST_SIGMAS * sigma
        else:
            low, high = zero + size.low, zero + size.high
            mean, sigma = (low + high) / 2, (high - low) / math.sqrt(12)
            folded = (high * np.abs(high) - low * np.abs(low)) / (2 * (high - low))
            worst = np.maximum(np.abs(low), np.abs(high))
    return mean, sigma, np.where(sigma > 0, folded, np.abs(mean)), worst


def _bias(index: Index, time_s: float, window_s: float, separation_s: float) -> _Shape:
    return _Shape(1, 1, 1) if index[0] in "AM" else _Shape(0, 0, 0)


def _random(index: Index, time_s: float, window_s: float, separation_s: float) -> _Shape:
    """A first-order Gauss-Markov process."""
    kept = shared = 0.0
    if time_s and window_s:
        x = window_s / time_s
        kept = 2 * (x + math.expm1(-x)) / x**2 if x > 1e-5 else 1 - x / 3
        shared = (math.expm1(-x) / x) ** 2 * math.exp(-max(separation_s - window_s, 0) / time_s)
    variance = {"A": 1, "M": kept, "R": 1 - kept, "P": 2 * (kept - shared)}[index[0]]
    rms = math.sqrt(max(variance, 0))
    return _Shape(0, rms, _WORST_SIGMAS * rms)


def _periodic(index: Index, time_s: float, window_s: float, separation_s: float) -> _Shape:
    """A sinusoid. Gains follow their envelopes: no period is known well enough to hit a null."""
    phase = math.pi * window_s / time_s
    kept = math.sin(min(phase, math.pi / 2)) / phase if phase else 1.0
    if index[0] == "R":
        rms = math.sqrt((1 - np.sinc(min(window_s / time_s, 1)) ** 2) / 2)
        return _Shape(0, rms, min(phase, 1 + kept))
    change = 2 * math.sin(math.pi * min(separation_s / time_s, 0.5))
    gain = {"A": 1.0, "M": kept, "P": kept * change}[index[0]]
    return _Shape(0, gain / math.sqrt(2), gain)


def _drift(index: Index, time_s: float, window_s: float, separation_s: float) -> _Shape:
    """A ramp from zero, reset between observation periods and never within one."""
    if index[0] in "AM":
        return _Shape(1 / 2, 1 / math.sqrt(3), 1)
    if index == "PRE":
        return _Shape(0, 1 / math.sqrt(6), 1)
    span_s = window_s + (separation_s if index == "PDE" else 0)
    if span_s > time_s:
        raise AnalysisError(f"a drift that is reset every {time_s:g} s is too short for {index}")
    if index == "PDE":
        return _Shape(*[separation_s / time_s] * 3)
    return _Shape(0, window_s / time_s / math.sqrt(12), window_s / time_s / 2)


_SHAPES = {"bias": _bias, "random": _random, "periodic": _periodic, "drift": _drift}
