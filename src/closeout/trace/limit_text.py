"""Holds a requirement's limits against the figures in its text."""

from __future__ import annotations

import math
from collections.abc import Iterator

from closeout.records.limits import Limit, spread_si
from closeout.records.requirements import Requirement
from closeout.records.units import Quantity, UnitError
from closeout.trace.text_figures import Figure, figures_in

MISMATCH = "limit-text-mismatch"

# Looser than rounding noise, so that 0.1745329 rad is 10°, and far tighter than any typing slip.
_SAME = 1e-6


def mismatched_limits(requirement: Requirement) -> Iterator[tuple[str, list[Quantity]]]:
    """Yield each limit with a bound that the text does not state, with what it does state."""
    if not requirement.limits:
        return
    figures = figures_in(requirement.text, {limit.unit for limit in requirement.limits.values()})
    for name, limit in requirement.limits.items():
        alike = [f for f in figures if f.quantity.unit.shares_dimension(limit.unit)]
        stated = [f.quantity for f in alike if f.quantity.unit.text]
        if stated and not _agrees(limit, _values_si(limit, figures), stated):
            yield name, stated


def _values_si(limit: Limit, figures: list[Figure]) -> list[float]:
    """Return every value of the limit's dimension that the text states, or that its ± gives."""
    values: list[float] = []
    nominal: Quantity | None = None
    for figure in figures:
        quantity = figure.quantity
        # A bare number is no figure of the text, but it does bear out a bare limit.
        fits = quantity.unit.shares_dimension(limit.unit) and bool(
            quantity.unit.text or not limit.unit.text
        )
        if figure.spread and nominal:
            values += _around(nominal, quantity)
        if fits:
            difference = limit.unit.sense == "difference"
            values.append(quantity.si_step if difference else quantity.si)
            if figure.spread:
                mirrored = Quantity(-quantity.magnitude, quantity.unit)
                values += [mirrored.si, quantity.si_step, mirrored.si_step]
            else:
                nominal = quantity
    return values


def _around(nominal: Quantity, spread: Quantity) -> list[float]:
    try:
        half_width = spread_si(spread, nominal)
    except UnitError:
        return []
    return [nominal.si - half_width, nominal.si + half_width]


def _agrees(limit: Limit, values_si: list[float], stated: list[Quantity]) -> bool:
    def is_stated(si: float) -> bool:
        return any(math.isclose(si, value, rel_tol=_SAME) for value in values_si)

    if all(is_stated(bound.si) for bound in limit.bounds):
        return True
    if limit.equals is None:
        return False
    # "3.3 V" alone leaves the tolerance to the limit. "3.3 V, within 0.1 V" does not.
    tolerance_stated = any(math.isclose(q.si_step, limit.tolerance_si) for q in stated)
    if not is_stated(limit.equals.si):
        return limit.equals.magnitude == 0 and tolerance_stated
    alone = all(math.isclose(value, limit.equals.si, rel_tol=_SAME) for value in values_si)
    return alone or tolerance_stated or not limit.tolerance
