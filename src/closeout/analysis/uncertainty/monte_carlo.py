"""Propagation of distributions, and whether it bears out the first-order result (JCGM 101)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from closeout.analysis.arrays import Array
from closeout.analysis.uncertainty.first_order import Combined
from closeout.analysis.uncertainty.inputs import HALF_WIDTH_IN_SIGMAS, Estimate, Inputs

# JCGM 101 asks for agreement to one or two digits of u. This is where those two ranges meet.
_TOLERANCE = 0.05
_SAMPLING_SIGMAS = 4


@dataclass(frozen=True)
class Validation:
    """What the trials gave, beside a first-order result."""

    trials: int
    undefined: int
    """Trials in which the formula has no value. The other figures leave them out."""
    mean: float
    deviation: float
    low: float
    high: float
    """`low` to `high` holds the result's coverage probability, with equal tails."""
    agrees: bool
    """Whether both ends of the first-order interval are within tolerance of these."""
    expanded: float
    """First order's expanded uncertainty, widened to hold this interval if that is needed."""


def draw(inputs: Inputs, trials: int, rng: np.random.Generator) -> dict[str, Array]:
    """Return samples of every input. Correlated ones are joined by a Gaussian copula."""
    samples = {}
    for names, matrix in inputs.groups:
        # Unlike Cholesky's, this root exists for fully correlated inputs too.
        values, vectors = np.linalg.eigh(matrix)
        root = vectors * np.sqrt(np.maximum(values, 0)) @ vectors.T
        normals = root @ rng.standard_normal((len(names), trials))
        # Means of one set of readings share the error in its spread: a multivariate t.
        stretches: dict[float, Array | float] = {math.inf: 1.0}
        for name, normal in zip(names, normals, strict=True):
            estimate = inputs.estimates[name]
            freedom = estimate.degrees_of_freedom
            if freedom not in stretches:
                stretches[freedom] = np.sqrt(freedom / rng.chisquare(freedom, trials))
            error = (
                normal * stretches[freedom]
                if estimate.shape == "normal"
                else _bounded(estimate, normal)
            )
            samples[name] = estimate.value + estimate.uncertainty * error
    return samples


def _bounded(estimate: Estimate, normal: Array) -> Array:
    """Return the same quantiles of a bounded shape that has unit variance."""
    uniform: Array = special.erf(normal / math.sqrt(2))
    if estimate.shape == "triangular":
        uniform = np.sign(uniform) * (1 - np.sqrt(1 - np.abs(uniform)))
    elif estimate.shape == "arcsine":
        uniform = np.sin(uniform * np.pi / 2)
    return HALF_WIDTH_IN_SIGMAS[estimate.shape] * uniform


def validate(combined: Combined, samples: Array) -> Validation:
    """Compare a first-order coverage interval with that of the result's samples."""
    errors = np.sort(samples[np.isfinite(samples)]) - combined.value
    undefined = len(samples) - len(errors)
    if not len(errors):
        nan = math.nan
        return Validation(len(samples), undefined, nan, nan, nan, nan, False, combined.expanded)
    tail = (1 - combined.probability) / 2
    rank = min(int(tail * len(errors)), len(errors) // 2)
    inner = min(rank + math.ceil(_SAMPLING_SIGMAS * math.sqrt(rank + 1)), len(errors) - 1)
    outer = max(2 * rank - inner, 0)
    tolerance = _TOLERANCE * combined.uncertainty + 1e-13 * abs(combined.value)
    # Each end is known only as well as the order statistics around it.
    sides = [(-errors[inner], -errors[outer]), (errors[-1 - inner], errors[-1 - outer])]
    too_narrow = any(least > combined.expanded + tolerance for least, _ in sides)
    too_wide = any(most < combined.expanded - tolerance for _, most in sides)
    low, high = float(errors[rank]), float(errors[-1 - rank])
    return Validation(
        trials=len(samples),
        undefined=undefined,
        mean=combined.value + float(errors.mean()),
        deviation=float(errors.std()),
        low=combined.value + low,
        high=combined.value + high,
        agrees=not (too_narrow or too_wide),
        expanded=max(-low, high) if too_narrow else combined.expanded,
    )
