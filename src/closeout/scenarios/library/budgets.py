"""Steps for uncertainty budgets and pointing budgets."""

from __future__ import annotations

from typing import TYPE_CHECKING

from closeout.records.units import Quantity
from closeout.scenarios.steps import Worksheet, when

if TYPE_CHECKING:
    from closeout.studies.budgets import BudgetResult, PointingBudgetResult


@when('the budget "{name}" is evaluated', example='When the budget "alignment" is evaluated')
def evaluate_budget(sheet: Worksheet, name: str) -> None:
    """Evaluates an uncertainty budget. Records each result with its uncertainty, and also
    "RESULT standard uncertainty" and "RESULT expanded uncertainty"."""
    from closeout.studies import budgets

    budget = budgets.evaluate_budget(sheet.ledger, name)
    for key, result in budget.results.items():
        value = result.shown(result.first_order.value)
        sheet.record(key, Quantity(value, result.unit, result.shares))
        for kind, spread in (("standard", result.uncertainty), ("expanded", result.expanded)):
            width = Quantity(spread / result.spread_unit.scale, result.spread_unit)
            sheet.record(f"{key} {kind} uncertainty", width)
    sheet.method(
        "Uncertainties are combined to first order by JCGM 100 (the GUM), with Welch-Satterthwaite "
        "degrees of freedom. A Monte Carlo propagation (JCGM 101) checks the coverage interval, "
        "and widens it where first order is too narrow."
    )
    _attach(sheet, budget)


@when(
    'the pointing budget "{name}" is summed', example='When the pointing budget "imaging" is summed'
)
def sum_pointing_budget(sheet: Worksheet, name: str) -> None:
    """Sums a pointing budget. Records "RESULT x", "RESULT y" and "RESULT z" for each result, and
    "RESULT line of sight" if the budget names one."""
    from closeout.studies import budgets

    summed = budgets.sum_pointing_budget(sheet.ledger, name)
    for key in summed.sums:
        for about, total in summed.totals(key).items():
            sheet.record(f"{key} {about}", total)
    sheet.method(
        f"Error sources are summed by ECSS-E-ST-60-10C, in the {summed.budget.interpretation} "
        "interpretation: means add, and the deviations of uncorrelated sources add in quadrature."
    )
    sheet.assume("The sum of the errors is near enough to Gaussian for |μ| + n σ to bound it.")
    _attach(sheet, summed)


def _attach(sheet: Worksheet, budget: BudgetResult | PointingBudgetResult) -> None:
    from closeout.studies.budgets.tables import tables
    from closeout.studies.plots.budgets import budget_figure

    for table in tables(budget):
        sheet.table(table.title, table.header, table.rows)
    for warning in budget.warnings:
        sheet.assume(f"Warning: {warning}")
    sheet.figure(f"{budget.title}: what drives it", budget_figure(budget))
