"""Random walk, bias instability and rate random walk, fitted to the Allan variance."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from closeout.analysis.allan.deviation import octaves, overlapping_deviation
from closeout.analysis.allan.scatter import Scatter, unit_variances
from closeout.analysis.arrays import Array, Matrix, Vector
from closeout.analysis.errors import AnalysisError

_FEWEST_FOR_A_FIT = 4
_REWEIGHTINGS = 8
# No sensor follows the model exactly. Without this floor the first point would decide the fit.
_MODEL_ERROR = 0.02
_MISFIT_SIGMAS = 3.0
_OTHER_SHAPE_SIGMAS = 4.0
_RESOLVED_SIGMAS = 2.0
# The bound is the lowest over many points, so each one's is stricter than 95 %.
_BOUND_TAIL = 0.01
# A sensor's own filter shapes the curve below this, and its noise above.
_LONGEST_FILTER_S = 1.0


@dataclass(frozen=True)
class NoiseTerm:
    """A coefficient with its standard uncertainty, or an upper bound where it does not show."""

    value: float
    uncertainty: float | None

    @property
    def resolved(self) -> bool:
        return self.uncertainty is not None


@dataclass(frozen=True)
class NoiseAnalysis:
    """The curve of one channel, in the readings' unit, and the terms fitted to it."""

    tau_s: Array
    deviation: Array
    low: Array
    high: Array
    """`low` to `high` holds the true deviation at the confidence that was asked for."""
    degrees_of_freedom: Array
    fitted: Array
    fitted_from_s: float
    """Shorter times were left out of the fit: a low-pass filter or quantisation shapes them."""
    follows_model: bool
    random_walk: NoiseTerm
    """N, the density of white noise, in the unit times √s."""
    bias_instability: NoiseTerm
    """B, in the unit. The flat part of the curve is at 0.664 B."""
    rate_random_walk: NoiseTerm
    """K, the density of the bias's walk, in the unit per √s."""


def analyse_noise(rates: Array, rate_hz: float, confidence: float = 0.95) -> NoiseAnalysis:
    """Fit σ²(τ) = N²/τ + (0.664 B)² + K² τ/3 to evenly spaced readings of a sensor at rest."""
    if not 0 < rate_hz < math.inf:
        raise AnalysisError(f"a sample rate is positive, not {rate_hz:g} Hz")
    if not 0 < confidence < 1:
        raise AnalysisError(f"a confidence lies between 0 and 1, not at {confidence:g}")
    factors = octaves(len(rates))
    if not factors:
        raise AnalysisError(f"{len(rates)} readings are too few: log the sensor for longer")
    deviation = overlapping_deviation(rates, factors)
    if not np.ptp(rates):
        raise AnalysisError("the readings never change: the channel is dead or saturated")
    tau_s = np.array(factors) / rate_hz
    # Scaled to 1, since the variances are squared once more. Pure alternation averages to 0.
    variances = np.maximum(deviation / deviation[0], 1e-12) ** 2
    design, scatter = unit_variances(np.array(factors, float)), Scatter(len(rates), factors)

    latest = min(int(np.sum(tau_s < _LONGEST_FILTER_S)), len(factors) - _FEWEST_FOR_A_FIT)
    fit = _fit(variances, design, scatter, 0)
    while fit.first < latest and np.abs(fit.misfits[:3]).max() > _MISFIT_SIGMAS:
        fit = _fit(variances, design, scatter, fit.first + 1)

    freedom = scatter.degrees_of_freedom(fit.levels)
    tail = (1 - confidence) / 2
    low, high = (
        deviation * np.sqrt(freedom / special.chdtri(freedom, p)) for p in (tail, 1 - tail)
    )
    scales = deviation[0] * np.array([rate_hz**-0.5, 1, rate_hz**0.5])
    terms = [_term(fit, variances, design, scatter, noise, scales[noise]) for noise in range(3)]
    return NoiseAnalysis(
        tau_s,
        deviation,
        low,
        high,
        freedom,
        deviation[0] * np.sqrt(design @ fit.levels),
        float(tau_s[fit.first]),
        bool(np.abs(fit.misfits).max() < _OTHER_SHAPE_SIGMAS),
        *terms,
    )


@dataclass(frozen=True)
class _Fit:
    first: int
    levels: Vector
    uncertainties: Vector
    misfits: Array


def _fit(variances: Array, design: Matrix, scatter: Scatter, first: int) -> _Fit:
    """Weight by the model's scatter, not the data's: that would favour points that fell low."""
    variances, design = variances[first:], design[first:]
    spread = variances * np.sqrt(design[:, 2])
    for _ in range(_REWEIGHTINGS):
        weighted = design / spread[:, None]
        norms = np.linalg.norm(weighted, axis=0)
        levels = optimize.nnls(weighted / norms, variances / spread)[0] / norms
        covariance = scatter.covariance(levels)[first:, first:]
        covariance += np.diag((_MODEL_ERROR * design @ levels) ** 2)
        spread = np.sqrt(np.diag(covariance))
    # The cube root of a chi-squared variable is nearly Gaussian, in its lower tail too.
    model = design @ levels
    misfits = 3 * (np.cbrt(variances / model) - 1) * model / spread
    if len(variances) < _FEWEST_FOR_A_FIT:
        return _Fit(first, levels, np.full(3, np.inf), misfits)
    gains = np.linalg.pinv(design / spread[:, None] / norms) / spread / norms[:, None]
    excess = max(1.0, misfits @ misfits / (len(misfits) - 3))
    return _Fit(first, levels, np.sqrt(excess * np.diag(gains @ covariance @ gains.T)), misfits)


def _term(
    fit: _Fit, variances: Array, design: Matrix, scatter: Scatter, noise: int, scale: float
) -> NoiseTerm:
    level, uncertainty = fit.levels[noise], fit.uncertainties[noise]
    if level > _RESOLVED_SIGMAS * uncertainty:
        root = math.sqrt(level)
        return NoiseTerm(float(scale * root), float(scale * uncertainty / (2 * root)))
    # No one noise can exceed the whole curve.
    freedom = scatter.degrees_of_freedom(np.eye(3)[noise])
    ceilings = variances * freedom / special.chdtri(freedom, 1 - _BOUND_TAIL) / design[:, noise]
    return NoiseTerm(float(scale * math.sqrt(ceilings[fit.first :].min())), None)
