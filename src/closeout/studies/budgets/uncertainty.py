"""An uncertainty budget, evaluated to first order and checked by Monte Carlo."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from itertools import combinations
from typing import Any

import numpy as np

from closeout.analysis.arrays import Array
from closeout.analysis.uncertainty import Combined, Inputs, Validation, combine, draw, validate
from closeout.records.errors import InputError
from closeout.records.expressions import parse_expression
from closeout.records.models.budgets import Budget, Formula
from closeout.records.units import Quantity, Unit, parse_unit
from closeout.studies.budgets.inputs import BudgetInputs, InputRow, as_difference
from closeout.studies.budgets.shares import Shares, excess_errors, input_errors, weighted
from closeout.studies.faults import blamed_on
from closeout.studies.ledger import Ledger
from closeout.studies.progress import progress

_TRIALS_AT_ONCE = 2**15
_ON_SAMPLES: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in ("abs", "sqrt", "exp", "log", "log10", "atan2")},
    **{name: getattr(np, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan")},
    "hypot": lambda *values: reduce(np.hypot, values, 0.0),
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "radians": np.positive,
    "kelvin": np.positive,
}


@dataclass(frozen=True)
class Measurand:
    """One result. Its figures are in SI units, and `unit` is the one to show them in."""

    formula: str
    unit: Unit
    first_order: Combined
    check: Validation
    histogram: tuple[Array, Array]
    """The trials' density, and the edges of its bins."""
    shares: Shares
    """`uncertainty`, split among independent sources as a quantity's is."""

    @property
    def expanded(self) -> float:
        """First order's expanded uncertainty, unless the trials show that it is too small."""
        return self.check.expanded

    @property
    def uncertainty(self) -> float:
        """The standard uncertainty that goes with `expanded`."""
        return self.expanded / self.first_order.coverage_factor

    @property
    def spread_unit(self) -> Unit:
        return as_difference(self.unit)

    @property
    def widened(self) -> bool:
        return self.expanded > self.first_order.expanded

    def shown(self, value_si: float) -> float:
        """Return a value of this quantity in `unit`."""
        return (value_si - self.unit.offset) / self.unit.scale


@dataclass(frozen=True)
class BudgetResult:
    """An evaluated uncertainty budget."""

    name: str
    title: str
    inputs: Mapping[str, InputRow]
    results: Mapping[str, Measurand]
    correlations: Mapping[tuple[str, str], float]
    """Between each pair of results."""
    warnings: tuple[str, ...]


def evaluate_budget(ledger: Ledger, name: str) -> BudgetResult:
    """Evaluate a record under `budgets`."""
    used = {*ledger.errors, *(r.name for r in ledger.readings if r.kind == "parameter")}
    budget: Budget = ledger.model("budgets", name)
    inputs = BudgetInputs(ledger, budget)
    if not any(row.estimate.uncertainty for row in inputs.rows.values()):
        raise InputError(
            f"no input of the budget `{name}` has an uncertainty",
            "Give `uncertainty`, `half_width` or readings that differ.",
            budget.place,
        )
    with blamed_on(f"the budget `{name}`", budget.place):
        errors = input_errors(ledger, inputs.joint, inputs.sources(name), used)
    # A share of 1 from each input makes the expression return its partial derivatives.
    quantities = {
        key: Quantity(
            row.estimate.value,
            Unit.si(row.unit.dimension, row.unit.sense),
            {key: 1.0} if row.estimate.uncertainty else {},
        )
        for key, row in inputs.rows.items()
    }
    units, combined = {}, {}
    for key, result in budget.results.items():
        with blamed_on(f"the result `{key}`", budget.place_of("results", key)):
            expression = parse_expression(result.formula)
            for typed in expression.literals if expression.names else [result.formula]:
                ledger.literal(str(typed), f"the budget {name}")
            value = expression.evaluate(quantities.__getitem__)
            quantities[key], units[key] = value, _unit_for(result, value, inputs.rows)
            if value.unit.sense == "difference":  # A rise in K must not pass for a temperature.
                units[key] = units[key]._replace(sense="difference")
            combined[key] = combine(
                value.si,
                {str(source): slope for source, slope in value.shares.items()},
                inputs.joint,
                probability=budget.probability,
                coverage_factor=budget.coverage_factor,
            )
    samples = _trials(budget, inputs.joint)
    checks = {key: validate(combined[key], samples[key]) for key in samples}
    widened = {
        key: samples[key] for key in samples if checks[key].expanded > combined[key].expanded
    }
    excess = excess_errors(widened, lambda key: (name, "trials", key))
    results = {}
    for key, check in checks.items():
        first = combined[key]
        parts = [(first.contributions[each].uncertainty, error) for each, error in errors.items()]
        if key in excess:
            whole = check.expanded / first.coverage_factor
            parts.append((math.sqrt(max(whole**2 - first.uncertainty**2, 0.0)), excess[key]))
        histogram = _histogram(samples[key], first.value, check.expanded)
        formula = budget.results[key].formula
        results[key] = Measurand(formula, units[key], first, check, histogram, weighted(*parts))
    correlations = {
        (first, second): combined[first].correlation(combined[second], inputs.joint)
        for first, second in combinations(combined, 2)
    }
    warnings = (*inputs.warnings, *_doubts(results))
    return BudgetResult(name, budget.title or name, inputs.rows, results, correlations, warnings)


def _unit_for(result: Formula, value: Quantity, rows: Mapping[str, InputRow]) -> Unit:
    """Return the unit that is asked for, or else that of an input of the same kind."""
    if result.unit is not None:
        value.unit.require_convertible(parse_unit(result.unit))
        return parse_unit(result.unit)
    kind = (value.unit.dimension, value.unit.sense == "point")
    alike = (
        row.unit
        for row in rows.values()
        if (row.unit.dimension, bool(row.unit.offset)) == kind and any(row.unit.dimension)
    )
    return next(alike, value.unit)


def _trials(budget: Budget, inputs: Inputs) -> dict[str, Array]:
    rng = np.random.default_rng(budget.seed)
    samples = {name: np.empty(budget.trials) for name in budget.results}
    with progress("Monte Carlo trials", budget.trials) as advance, np.errstate(all="ignore"):
        for start in range(0, budget.trials, _TRIALS_AT_ONCE):
            count = min(_TRIALS_AT_ONCE, budget.trials - start)
            values = draw(inputs, count, rng)
            for name, result in budget.results.items():
                values[name] = samples[name][start : start + count] = parse_expression(
                    result.formula
                ).fold(values.__getitem__, lambda number: np.array(number.si), _ON_SAMPLES)
            advance(count)
    return samples


def _histogram(samples: Array, centre: float, expanded: float) -> tuple[Array, Array]:
    reach = max(2 * expanded, 1e-12 * abs(centre)) or 1.0
    counts, edges = np.histogram(samples, 120, (centre - reach, centre + reach))
    return counts / len(samples) / np.diff(edges), edges


def _doubts(results: Mapping[str, Measurand]) -> Iterator[str]:
    for name, result in results.items():
        check, unit = result.check, result.unit
        if check.undefined:
            yield (
                f"`{name}` has no value in {check.undefined:,} of {check.trials:,} trials, which "
                "are left out: an input's distribution reaches outside a function's domain."
            )
        if not check.agrees and check.undefined < check.trials:
            value = result.first_order.value
            below, above = ((end - value) / unit.scale for end in (check.low, check.high))
            claimed = result.first_order.expanded / unit.scale
            yield (
                f"first order misleads for `{name}`: it gives ±{claimed:.3g}, and Monte Carlo "
                f"{below:+.3g} to {above:+.3g} {unit}".rstrip()
                + ". The wider of the two is used."
            )
