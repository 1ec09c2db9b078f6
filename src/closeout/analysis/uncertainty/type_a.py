"""Estimates from repeated readings: their mean, and a straight line through them."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import fft

from closeout.analysis.arrays import Array
from closeout.analysis.errors import AnalysisError
from closeout.analysis.uncertainty.inputs import Estimate

_FEWEST_TO_TEST = 10
_ONE_IN_A_HUNDRED = 2.33
# Fewer effective readings than this share make σ/√N more than 10 % too small.
_WORTH_CORRECTING = 1 / 1.1**2


@dataclass(frozen=True)
class Mean:
    """The mean of readings, and how many independent ones they are worth."""

    estimate: Estimate
    deviation: float
    count: int
    effective_count: float

    @property
    def autocorrelated(self) -> bool:
        return self.effective_count < self.count

    @property
    def naive_uncertainty(self) -> float:
        """σ/√N, which holds for independent readings only."""
        return self.deviation / math.sqrt(self.count)


def mean_of(readings: Array) -> Mean:
    """Return the mean of readings in the order taken, allowing for their autocorrelation."""
    readings = np.asarray(readings, float)
    count = len(readings)
    if count < 2 or not np.isfinite(readings).all():
        raise AnalysisError("a type A uncertainty needs at least two readings, all finite")
    mean = float(readings.mean())
    scatter = readings - mean if np.ptp(readings) else np.zeros(count)
    squares = float(scatter @ scatter)
    effective = _effective_count(scatter) if squares else count
    # Autocorrelation also shrinks the scatter about the mean, hence the effective count less one.
    uncertainty = math.sqrt(squares / count / (effective - 1))
    deviation = math.sqrt(squares / (count - 1))
    return Mean(Estimate(mean, uncertainty, effective - 1), deviation, count, effective)


def _effective_count(scatter: Array) -> float:
    """Return N / (1 + 2 Σ ρ), summed while groups of lags stay positive (Geyer's rule)."""
    count = len(scatter)
    if count < _FEWEST_TO_TEST:
        return count
    # Slow wander under much white noise barely shows at one lag, so sums of lags are tried too.
    lags = {int(max(count // 20, 1) ** (step / 3) + 1e-9) for step in range(4)}
    running = np.concatenate([[0.0], np.cumsum(scatter)])
    before, squares = scatter @ running[:-1], scatter @ scatter
    sums = {lag: (before - scatter[lag:] @ running[: count - lag]) / squares for lag in lags}
    if not any(total > _ONE_IN_A_HUNDRED * math.sqrt(lag / count) for lag, total in sums.items()):
        return count
    size = fft.next_fast_len(2 * count, real=True)
    correlation = fft.irfft(np.abs(fft.rfft(scatter, size)) ** 2, size)[:count] / squares
    total = max(_positive_sum(correlation, width) for width in (2, max(count // 50, 2)))
    effective = count / max(2 * total - 1, 1.0)
    return max(effective, 2.0) if effective < _WORTH_CORRECTING * count else count


def _positive_sum(correlation: Array, width: int) -> float:
    groups = np.add.reduceat(correlation, np.arange(0, len(correlation), width))
    return float(groups[: np.argmax(np.append(groups, 0) <= 0)].sum())


@dataclass(frozen=True)
class Line:
    """y = intercept + slope · x, with the correlation coefficient between the two."""

    intercept: Estimate
    slope: Estimate
    correlation: float


def fit_line(x: Array, y: Array) -> Line:
    """Fit by least squares, taking x as exact and the scatter of y as its only error."""
    x, y = np.asarray(x, float), np.asarray(y, float)
    if x.ndim != 1 or x.shape != y.shape or len(x) < 3 or not np.ptp(x) > 0:
        raise AnalysisError("a line needs three or more pairs of x and y, at more than one x")
    freedom, centre, spread = len(x) - 2, float(x.mean()), float(x.std())
    slope = float(np.mean((x - centre) * (y - y.mean()))) / spread**2
    residuals = y - y.mean() - slope * (x - centre)
    slope_uncertainty = math.sqrt(residuals @ residuals / freedom / len(x)) / spread
    lever = math.hypot(centre, spread)
    return Line(
        Estimate(float(y.mean()) - slope * centre, slope_uncertainty * lever, freedom),
        Estimate(slope, slope_uncertainty, freedom),
        -centre / lever,
    )
