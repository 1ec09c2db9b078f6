"""Uncertainty and pointing budgets, from a mission's records."""

from closeout.studies.budgets.pointing import PointingBudgetResult, sum_pointing_budget
from closeout.studies.budgets.uncertainty import BudgetResult, Measurand, evaluate_budget

__all__ = [
    "BudgetResult",
    "Measurand",
    "PointingBudgetResult",
    "evaluate_budget",
    "sum_pointing_budget",
]
