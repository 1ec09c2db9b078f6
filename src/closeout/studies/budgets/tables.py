"""Budgets as tables for people, and as JSON for programs."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import Any

from closeout.records.runs import Table
from closeout.studies.budgets.inputs import InputRow, ratio_text
from closeout.studies.budgets.pointing import AXES, PointingBudgetResult
from closeout.studies.budgets.uncertainty import BudgetResult, Measurand


def tables(budget: BudgetResult | PointingBudgetResult) -> list[Table]:
    """Return the tables that show a budget."""
    if isinstance(budget, PointingBudgetResult):
        return [_pointing_table(budget, name) for name in budget.sums]
    shown = [_input_table(budget, name) for name in budget.results]
    shown.append(_result_table(budget))
    if budget.correlations:
        rows = [(*pair, f"{value:.3f}") for pair, value in budget.correlations.items()]
        shown.append(_table("Correlations of the results", ("Result", "With", "Coefficient"), rows))
    return shown


def as_json(budget: BudgetResult | PointingBudgetResult) -> dict[str, Any]:
    """Return a budget's figures, each in the unit beside it. Infinity is null."""
    head = {"name": budget.name, "title": budget.title, "warnings": list(budget.warnings)}
    if isinstance(budget, PointingBudgetResult):
        results = [_pointing_json(budget, name) for name in budget.sums]
        interpretation = budget.budget.interpretation
        return head | {"kind": "pointing", "interpretation": interpretation, "results": results}
    return head | {
        "kind": "uncertainty",
        "inputs": [{"name": name, **_input_json(row)} for name, row in budget.inputs.items()],
        "results": [_result_json(budget, name) for name in budget.results],
        "correlations": [
            {"between": list(pair), "coefficient": value}
            for pair, value in budget.correlations.items()
        ],
    }


def _table(title: str, header: Iterable[str], rows: Iterable[Iterable[str]]) -> Table:
    return Table(title=title, header=tuple(header), rows=tuple(map(tuple, rows)))


def _rounded(value: float, uncertainty: float) -> str:
    """Return a value to the second digit of its uncertainty."""
    if not (0 < uncertainty < math.inf and math.isfinite(value)):
        return f"{value:.10g}"
    last = _exponent(float(f"{uncertainty:.1e}")) - 1
    value = round(value, -last) + 0.0
    if -7 < last < 6:
        return f"{value:.{max(-last, 0)}f}"
    return f"{value:.{_exponent(value) - last}e}" if value else "0"


def _exponent(value: float) -> int:
    return int(f"{value:e}".partition("e")[2])


def _freedom(degrees: float) -> str:
    return f"{round(degrees, 1):g}" if degrees < 1e6 else "∞"


def _evaluation(row: InputRow) -> str:
    freedom = row.estimate.degrees_of_freedom
    counted = f", ν = {_freedom(freedom)}" if math.isfinite(freedom) else ""
    return f"{row.evaluation}, {row.estimate.shape}{counted}"


def _input_table(budget: BudgetResult, name: str) -> Table:
    result = budget.results[name]

    def rows() -> Iterator[tuple[str, ...]]:
        for key, row in budget.inputs.items():
            given, part = _input_json(row), _contribution_json(result, key, row)
            spread, exact = given["uncertainty"], not given["uncertainty"]
            yield (
                key,
                f"{_rounded(given['value'], spread)} {row.unit}".strip(),
                "" if exact else _rounded(spread, spread),
                "exact" if exact else _evaluation(row),
                "" if exact else f"{part['sensitivity']:.4g} {ratio_text(result.unit, row.unit)}",
                "" if exact else _rounded(abs(part["uncertainty"]), abs(part["uncertainty"])),
                "" if exact else f"{100 * part['share']:z.1f} %",
            )

    contribution = f"Contribution ({result.unit})" if result.unit.text else "Contribution"
    header = ("Input", "Value", "u", "Type", "Sensitivity", contribution, "Share")
    return _table(f"{budget.title}: {name} = {result.formula}", header, rows())


def _result_table(budget: BudgetResult) -> Table:
    def rows() -> Iterator[tuple[str, ...]]:
        for name, result in budget.results.items():
            first, check = result.first_order, result.check
            spread, expanded = (
                x / result.unit.scale for x in (result.uncertainty, result.expanded)
            )
            low, high = (_rounded(result.shown(end), spread) for end in (check.low, check.high))
            verdict = "agrees" if check.agrees else "sets U" if result.widened else "is narrower"
            yield (
                name,
                f"{_rounded(result.shown(first.value), spread)} {result.unit}".strip(),
                _rounded(spread, spread),
                _freedom(first.degrees_of_freedom),
                f"{first.coverage_factor:.2f}",
                f"{_rounded(expanded, spread)} at {100 * first.probability:.4g} %",
                f"{verdict}: {low} to {high}" if check.undefined < check.trials else "no value",
            )

    header = ("Result", "Value", "u", "ν", "k", "U", "Monte Carlo")
    return _table(f"{budget.title}: results", header, rows())


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _input_json(row: InputRow) -> dict[str, Any]:
    return {
        "value": (row.estimate.value - row.unit.offset) / row.unit.scale,
        "unit": row.unit.text,
        "uncertainty": row.estimate.uncertainty / row.unit.scale,
        "type": row.evaluation,
        "distribution": row.estimate.shape,
        "degrees_of_freedom": _finite(row.estimate.degrees_of_freedom),
    }


def _contribution_json(result: Measurand, name: str, row: InputRow) -> dict[str, Any]:
    part = result.first_order.contributions[name]
    return {
        "input": name,
        "sensitivity": part.sensitivity * row.unit.scale / result.unit.scale + 0.0,
        "uncertainty": part.uncertainty / result.unit.scale,
        "share": part.share,
    }


def _result_json(budget: BudgetResult, name: str) -> dict[str, Any]:
    result = budget.results[name]
    first, check, scale = result.first_order, result.check, result.unit.scale
    return {
        "name": name,
        "value": result.shown(first.value),
        "unit": result.unit.text,
        "uncertainty": result.uncertainty / scale,
        "expanded": result.expanded / scale,
        "coverage_factor": first.coverage_factor,
        "probability": first.probability,
        "degrees_of_freedom": _finite(first.degrees_of_freedom),
        "first_order": {
            "uncertainty": first.uncertainty / scale,
            "expanded": first.expanded / scale,
        },
        "monte_carlo": {
            "trials": check.trials,
            "undefined": check.undefined,
            "mean": _finite(result.shown(check.mean)),
            "deviation": _finite(check.deviation / scale),
            "low": _finite(result.shown(check.low)),
            "high": _finite(result.shown(check.high)),
            "agrees": check.agrees,
        },
        "contributions": [_contribution_json(result, *item) for item in budget.inputs.items()],
    }


def _pointing_table(result: PointingBudgetResult, name: str) -> Table:
    budget, summed = result.budget, result.sums[name]
    choice, totals = budget.results[name], result.totals(name)

    def cells(*vectors: Iterable[float]) -> list[str]:
        return [f"{value:z.4g}" for vector in vectors for value in vector]

    parts = zip(budget.sources, summed.source_means, summed.source_sigmas, strict=True)
    rows = [[key, *cells(mean, sigma)] for key, mean, sigma in parts]
    rows.append(["Sum", *cells(summed.mean, summed.sigma)])
    rows.append([f"|μ| + {summed.sigmas:.3g} σ", "", "", "", *cells(summed.total)])
    doubts = {about: total.uncertainty(result.unit) for about, total in totals.items()}
    if any(doubts.values()):
        rows.append(["u of that total", "", "", "", *cells(doubts[axis] for axis in AXES)])
    if budget.line_of_sight:
        figure, doubt = totals["line of sight"].magnitude, doubts["line of sight"]
        text = f"{figure:.4g}" + (f" ± {doubt:.2g}" if doubt else "")
        sight = [text * (axis == budget.line_of_sight) for axis in AXES]
        rows.append([f"Line of sight, {budget.line_of_sight}", "", "", "", *sight])
    index = choice.index if name == choice.index else f"{name}, {choice.index}"
    index += f" over {choice.window}" if choice.window else ""
    index += f", {choice.separation} apart" if choice.separation else ""
    title = f"{result.title}: {index}, {budget.interpretation} ({result.unit})"
    return _table(title, ["Source", *(f"{s} {a}" for s in "μσ" for a in AXES)], rows)


def _pointing_json(result: PointingBudgetResult, name: str) -> dict[str, Any]:
    summed, totals = result.sums[name], result.totals(name)
    sight = totals.get("line of sight")
    parts = zip(result.budget.sources, summed.source_means, summed.source_sigmas, strict=True)
    return {
        "name": name,
        "index": result.budget.results[name].index,
        "unit": result.unit.text,
        "sigmas": summed.sigmas,
        "mean": summed.mean.tolist(),
        "sigma": summed.sigma.tolist(),
        "total": summed.total.tolist(),
        "total_uncertainty": [totals[axis].uncertainty(result.unit) for axis in AXES],
        "line_of_sight": sight and sight.magnitude,
        "line_of_sight_uncertainty": sight and sight.uncertainty(result.unit),
        "sources": [
            {"name": key, "mean": mean.tolist(), "sigma": sigma.tolist()}
            for key, mean, sigma in parts
        ],
    }
