"""A budget's results as quantities, still correlated with their inputs and with each other.

A quantity's shares belong to independent sources. So each input's error, in its own deviations, is
written as a mix of such sources that has the correlations which the budget states.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from itertools import combinations

import numpy as np

from closeout.analysis.arrays import Array
from closeout.analysis.uncertainty import Inputs
from closeout.records.errors import InputError
from closeout.studies.ledger import Ledger

Shares = Mapping[Hashable, float]

# Two budgets may find one pair's correlation from slightly different rows of a log.
_SAME_CORRELATION = 0.01


def input_errors(
    ledger: Ledger, inputs: Inputs, sources: Mapping[str, Hashable], used: Collection[Hashable]
) -> dict[str, Shares]:
    """Return each uncertain input's error. Those whose source is `used` keep the one they have."""
    known = inputs.correlations

    def correlation(first: str, second: str) -> float:
        return known.get((first, second), known.get((second, first), 0.0))

    errors = {name: ledger.error_of(source) for name, source in sources.items() if source in used}
    for first, second in combinations(errors, 2):
        before, here = _overlap(errors[first], errors[second]), correlation(first, second)
        if abs(before - here) > _SAME_CORRELATION:
            raise InputError(
                f"`{first}` and `{second}` have a correlation of {here:.2g} here, and of "
                f"{before:.2g} in the steps before",
                "Evaluate first the budget that correlates them, and state the same in any other.",
            )
    for names, _ in inputs.groups:
        for name in (name for name in names if name in sources and name not in errors):
            others = [other for other in names if other in errors]
            wanted = [correlation(name, other) for other in others]
            errors[name] = _mixed(sources[name], [errors[other] for other in others], wanted)
    ledger.errors |= {sources[name]: error for name, error in errors.items()}
    return errors


def excess_errors(
    samples: Mapping[str, Array], source: Callable[[str], Hashable]
) -> dict[str, Shares]:
    """Return errors for what first order misses in some results, correlated as their trials are."""
    defined = np.logical_and.reduce([np.isfinite(each) for each in samples.values()])
    errors: dict[str, Shares] = {}
    for name, own in samples.items():
        wanted = [_correlation(own[defined], samples[other][defined]) for other in errors]
        errors[name] = _mixed(source(name), list(errors.values()), wanted)
    return errors


def weighted(*parts: tuple[float, Shares]) -> dict[Hashable, float]:
    """Return the sum of errors, each times its weight."""
    total: dict[Hashable, float] = {}
    for weight, error in parts:
        for source, share in error.items() if weight else ():
            total[source] = total.get(source, 0.0) + weight * share
    return total


def _mixed(own: Hashable, others: Sequence[Shares], correlations: Sequence[float]) -> Shares:
    """Return an error of unit size with those correlations: one more row of a Cholesky factor."""
    if not others:
        return {own: 1.0}
    among = [[_overlap(first, second) for second in others] for first in others]
    weights = np.linalg.lstsq(among, np.array(correlations), rcond=1e-10)[0].tolist()
    shared = weighted(*zip(weights, others, strict=True))
    return {**shared, own: math.sqrt(max(1 - _overlap(shared, shared), 0.0))}


def _overlap(first: Shares, second: Shares) -> float:
    return sum(share * second.get(source, 0.0) for source, share in first.items())


def _correlation(first: Array, second: Array) -> float:
    varies = len(first) and np.ptp(first) and np.ptp(second)
    return float(np.corrcoef(first, second)[0, 1]) if varies else 0.0
