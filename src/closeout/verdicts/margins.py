"""Holds one observation against one limit."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from closeout.records.limits import Bound, Limit
from closeout.records.runs import Observation
from closeout.records.units.quantity import NOISE
from closeout.verdicts.binomial import runs_needed
from closeout.verdicts.report import Outcome


@dataclass(frozen=True, slots=True)
class Margin:
    """How an observation stands. Its ends are None where too many runs diverged to give any."""

    outcome: Outcome
    nearest: Bound | None = None
    low_si: float | None = None
    high_si: float | None = None
    failures: int | None = None
    runs_needed: int | None = None

    @property
    def value_si(self) -> float | None:
        return self.low_si if self.nearest and self.nearest.end == "low" else self.high_si

    @property
    def margin_si(self) -> float | None:
        if self.nearest is None or self.low_si is None or self.high_si is None:
            return None
        return self.nearest.margin_si(self.low_si, self.high_si)


def margin_of(seen: Observation, limit: Limit, bounds: Sequence[Bound] | None = None) -> Margin:
    """Return how an observation stands against a limit, or against other `bounds` for it."""
    bounds = bounds or limit.bounds
    ends: tuple[float, float] | None = (seen.low_si, seen.high_si)
    failures = needed = None
    if seen.runs_si:
        failures = sum(not _admitted(value, bounds) for value in seen.runs_si)
        ends = _range_of_best(seen.runs_si, limit.probability or 1.0, bounds)
    if limit.probability is not None:
        needed = runs_needed(failures or 0, limit.probability, limit.confidence)
    if ends is None:
        return Margin("missed", failures=failures, runs_needed=needed)

    guard_si = limit.coverage_factor * seen.uncertainty_si
    outcome: Outcome = "met"
    if not all(bound.admits(*ends) for bound in bounds):
        outcome = "missed"
    elif len(seen.runs_si) < (needed or 0) or not all(_clear(b, ends, guard_si) for b in bounds):
        outcome = "marginal"
    nearest = min(bounds, key=lambda bound: bound.margin_si(*ends))
    return Margin(outcome, nearest, *ends, failures, needed)


def relaxed(limit: Limit, allowances_si: Iterable[float]) -> list[Bound]:
    """Return a limit's bounds, each moved as far as the furthest allowance that lies beyond it."""
    bounds = limit.bounds
    for si in allowances_si:
        # An allowance inside a `covers` range is beyond both bounds, and eases the nearer.
        beyond = [i for i, bound in enumerate(limit.bounds) if not bound.admits(si, si)]
        if beyond:
            index = min(beyond, key=lambda i: abs(limit.bounds[i].si - si))
            if not bounds[index].admits(si, si):
                bounds[index] = bounds[index]._replace(si=si, excluded=False)
    return bounds


def _admitted(value: float | None, bounds: Sequence[Bound]) -> bool:
    return value is not None and all(bound.admits(value, value) for bound in bounds)


def _range_of_best(
    runs: Sequence[float | None], share: float, bounds: Sequence[Bound]
) -> tuple[float, float] | None:
    """Return the range of the best runs. It is inside the limit exactly when `share` of all are."""
    count = math.ceil(share * len(runs) * (1 - NOISE))
    finite = sorted(
        (value for value in runs if value is not None),
        key=lambda v: (_admitted(v, bounds), min(bound.margin_si(v, v) for bound in bounds)),
        reverse=True,
    )
    return (min(finite[:count]), max(finite[:count])) if len(finite) >= count else None


def _clear(bound: Bound, ends: tuple[float, float], guard_si: float) -> bool:
    # The margin is a difference, so its rounding noise is that of the bound, not its own.
    return bound.margin_si(*ends) + NOISE * max(abs(bound.si), guard_si) >= guard_si
