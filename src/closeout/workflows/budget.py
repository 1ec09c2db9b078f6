"""The budgets in one file, whether or not it belongs to a project."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from closeout.records.errors import InputError, Place, did_you_mean
from closeout.records.loading import YAML_SUFFIXES
from closeout.studies.budgets import (
    BudgetResult,
    PointingBudgetResult,
    evaluate_budget,
    sum_pointing_budget,
)
from closeout.studies.faults import blamed_on
from closeout.studies.ledger import Ledger
from closeout.workflows.sources import open_file

_EVALUATORS: dict[str, Callable[[Ledger, str], BudgetResult | PointingBudgetResult]] = {
    "budgets": evaluate_budget,
    "pointing_budgets": sum_pointing_budget,
}


def evaluate_file(path: Path, name: str | None = None) -> list[BudgetResult | PointingBudgetResult]:
    """Evaluate every budget in a file, or the named one.

    A file in a mission's folders can use that mission's parameters and data. Any other stands
    alone, and may hold `parameters` and `data` of its own.
    """
    if path.is_file() and path.suffix.lower() not in YAML_SUFFIXES:
        raise InputError("this is not a YAML file", "Name it `.yaml`.", Place(path.as_posix()))
    mission, file = open_file(path)
    found = [
        (section, key, record.place)
        for section in _EVALUATORS
        for key, record in mission.section(section).items()
        if record.place.file == file
    ]
    chosen = [each for each in found if name in (None, each[1])]
    if not chosen:
        raise InputError(
            f"the file has no budget `{name}`" if found else "the file has no budget",
            did_you_mean(name or "", [key for _, key, _ in found])
            + "Budgets go under `budgets:` or `pointing_budgets:`, each by its name.",
            Place(file),
        )
    results = []
    for section, key, place in chosen:
        with blamed_on(f"the budget `{key}`", place):
            results.append(_EVALUATORS[section](Ledger(mission), key))
    return results


def save_plot(budgets: list[BudgetResult | PointingBudgetResult], path: Path) -> None:
    """Draw the only budget into a PNG file."""
    from closeout.studies.plots.budgets import budget_figure
    from closeout.studies.plots.style import write_png

    if len(budgets) > 1:
        choices = " or ".join(f"--name {budget.name}" for budget in budgets)
        raise InputError("a plot shows one budget, and the file has several", f"Add {choices}.")
    write_png(budget_figure(budgets[0]), path)
