"""The law of propagation of uncertainty, with Welch-Satterthwaite's degrees of freedom."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from closeout.analysis.errors import AnalysisError
from closeout.analysis.uncertainty.inputs import Inputs


@dataclass(frozen=True)
class Contribution:
    """One row of a budget."""

    sensitivity: float
    uncertainty: float
    """The sensitivity times the input's standard uncertainty, with its sign."""
    share: float
    """Its part of the variance. Shares sum to 1; a correlation can make one negative."""


@dataclass(frozen=True)
class Combined:
    """A result, with its combined standard uncertainty and its coverage."""

    value: float
    uncertainty: float
    degrees_of_freedom: float
    coverage_factor: float
    probability: float
    contributions: Mapping[str, Contribution]

    @property
    def expanded(self) -> float:
        return self.coverage_factor * self.uncertainty

    def correlation(self, other: "Combined", inputs: Inputs) -> float:
        """Return the correlation coefficient with another result of the same inputs."""
        covariance = sum(
            np.dot(self._parts(names), matrix @ other._parts(names))
            for names, matrix in inputs.groups
        )
        scale = self.uncertainty * other.uncertainty
        return float(np.clip(covariance / scale, -1, 1)) if scale else 0.0

    def _parts(self, names: list[str]) -> list[float]:
        return [self.contributions[name].uncertainty for name in names]


def combine(
    value: float,
    sensitivities: Mapping[str, float],
    inputs: Inputs,
    *,
    probability: float = 0.95,
    coverage_factor: float | None = None,
) -> Combined:
    """Combine the inputs' uncertainties, given the result's partial derivative by each.

    A `coverage_factor` takes the place of `probability`, which then follows from it.
    Welch-Satterthwaite's formula holds for independent terms, so each group of correlated inputs
    enters it as one term, with the fewest degrees of freedom among those that contribute.
    """
    if unknown := sensitivities.keys() - inputs.estimates.keys():
        raise AnalysisError(f"there is no estimate of {', '.join(sorted(unknown))}")
    parts = {
        name: sensitivities.get(name, 0.0) * estimate.uncertainty
        for name, estimate in inputs.estimates.items()
    }
    # Squares are taken of ratios, so that no size of unit can overflow them.
    scale = max(map(abs, parts.values()), default=0.0) or 1.0
    variances: dict[str, float] = {}
    looseness = 0.0
    for names, matrix in inputs.groups:
        scaled = np.array([parts[name] / scale for name in names])
        own = scaled * (matrix @ scaled)
        variances |= zip(names, own.tolist(), strict=True)
        freedoms = [inputs.estimates[name].degrees_of_freedom for name in names if parts[name]]
        looseness += float(own.sum()) ** 2 / min(freedoms, default=math.inf)
    variance = max(math.fsum(variances.values()), 0.0)
    freedom = max(variance**2 / looseness, 1.0) if looseness else math.inf
    contributions = {
        name: Contribution(sensitivities.get(name, 0.0), part, variances[name] / (variance or 1))
        for name, part in parts.items()
    }
    coverage = _coverage(freedom, probability, coverage_factor)
    return Combined(value, scale * math.sqrt(variance), freedom, *coverage, contributions)


def propagate(
    model: Callable[[Mapping[str, float]], Mapping[str, float]], inputs: Inputs
) -> dict[str, Combined]:
    """Combine uncertainties through any smooth model, by central differences, at 95 %."""
    values = {name: estimate.value for name, estimate in inputs.estimates.items()}
    results = model(values)
    slopes: dict[str, dict[str, float]] = {result: {} for result in results}
    for name, estimate in inputs.estimates.items():
        if estimate.uncertainty:
            step = max(estimate.uncertainty / 100, 1e-10 * abs(estimate.value))
            above, below = (model(values | {name: estimate.value + s}) for s in (step, -step))
            for result in results:
                slopes[result][name] = (above[result] - below[result]) / (2 * step)
    return {result: combine(value, slopes[result], inputs) for result, value in results.items()}


def _coverage(freedom: float, probability: float, factor: float | None) -> tuple[float, float]:
    if factor is None:
        if not 0 < probability < 1:
            raise AnalysisError(f"a coverage probability lies between 0 and 1, not {probability:g}")
        return float(special.stdtrit(freedom, (1 + probability) / 2)), probability
    if not factor > 0:
        raise AnalysisError(f"a coverage factor is positive, not {factor:g}")
    return factor, float(2 * special.stdtr(freedom, factor) - 1)
